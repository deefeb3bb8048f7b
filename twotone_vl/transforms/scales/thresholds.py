"""Thresholds that people can read: round, few, and covering the data."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np

from twotone_vl.data.tables.frames import Floats
from twotone_vl.errors import TwoToneError
from twotone_vl.limits import MAX_INTERVALS
from twotone_vl.transforms.scales.rounding import difference

ROUND_STEPS = ("1", "2", "2.5", "5")
FINE_STEPS = ("1", "1.5", "2", "2.5", "3", "4", "5", "6", "8")


def steps_from(size: float, mantissas: Sequence[str] = ROUND_STEPS) -> Iterator[Decimal]:
    """Round numbers in rising order, from the first that is at least `size`."""
    exponent = math.floor(math.log10(size))
    while True:
        for mantissa in mantissas:
            if (step := Decimal(mantissa).scaleb(exponent)) >= size * (1 - 1e-9):
                yield step
        exponent += 1


def _widened(low: float, high: float) -> tuple[float, float]:
    """The range, or one around it if it is too narrow to divide."""
    if high - low > max(abs(low), abs(high)) * 1e-13 + 1e-300:
        return low, high
    return (0.0, 1.0) if abs(low) < 1e-299 else (low - abs(low) / 10, min(high + abs(high) / 10, 1.79e308))


def _cover(low: float, high: float, step: Decimal) -> range:
    """The multiples of `step` that it takes to cover a range."""
    return range(math.floor(Decimal(repr(low)) / step), math.ceil(Decimal(repr(high)) / step) + 1)


def _multiples(multiples: range, step: Decimal) -> list[float]:
    return np.clip([float(k * step) for k in multiples], -np.finfo(float).max, np.finfo(float).max).tolist()


def round_thresholds(low: float, high: float, count: int) -> list[float]:
    """About `count` equal intervals over a range, with zero as a threshold if it is inside."""
    low, high = _widened(float(low), float(high))
    half = high / 2 - low / 2

    def cost(step: Decimal) -> float:
        intervals = len(_cover(low, high, step)) - 1
        unused = 1 - half / intervals / float(step / 2)
        return abs(math.log(intervals / count)) + 2 * unused + 100 * (intervals > MAX_INTERVALS)

    steps = zip(steps_from(half / count), range(4), strict=False)
    step = min((step for step, _ in steps), key=cost)
    return _multiples(_cover(low, high, step), step)


def exactly(low: float, high: float, count: int) -> list[float]:
    """Exactly `count` equal intervals over a range, as tight as round numbers allow."""
    low, high = _widened(float(low), float(high))
    for step in steps_from(high / count - low / count, FINE_STEPS):
        if count == 1 and low < 0 < high:
            return [low, high]
        if len(cover := _cover(low, high, step)) <= count + 1:
            break
    return _multiples(range(cover.start, cover.start + count + 1), step)


def log_thresholds(low: float, high: float, count: int, base: float | None) -> list[float]:
    """Powers of `base` over a positive range. With no base: powers of ten, or finer round steps."""
    low, high = float(low), float(high)
    if base is None and high < 10 * low:
        linear = round_thresholds(low, high, count)
        if linear[0] > 0:
            return linear
    first = math.floor(round(math.log(low, base or 10), 12))
    last = max(math.ceil(round(math.log(high, base or 10), 12)), first + 1)
    if base is None and last - first < count / 2:
        mantissas = (1, 2, 5) if 3 * (last - first) <= MAX_INTERVALS else (1,)
        steps = [float(f"{m}e{power}") for power in range(first, last + 1) for m in mantissas]
        return steps[np.searchsorted(steps, low, "right") - 1 : int(np.searchsorted(steps, high)) + 1]
    stride = max(round((last - first) / count), math.ceil((last - first) / (MAX_INTERVALS - 1)))
    powers = range(first // stride * stride, last + stride, stride)
    return [min(float(Decimal(repr(float(base or 10))) ** power), 1.79e308) for power in powers]


def quantile_thresholds(values: Floats, count: int, origin: float | None) -> list[float]:
    """Intervals that hold about equal shares of the values, rounded to at most a tenth of the middle half.

    An origin takes the place of the nearest inner threshold.
    """
    low, high = _widened(float(values.min()), float(values.max()))
    spread = float(difference(*np.quantile(values, [0.75, 0.25]))) or high - low
    step = Decimal(1).scaleb(math.floor(math.log10(spread / 10)))
    inner = [float(round(Decimal(q) / step) * step) for q in np.quantile(values, np.arange(1, count) / count)]
    if origin is not None:
        inner = [origin, *sorted(inner, key=lambda threshold: abs(threshold - origin))[1:]]
    cover = _cover(low, high, step)
    return sorted({float(cover.start * step), *inner, float((cover.stop - 1) * step)})


def robust_range(values: Floats) -> tuple[float, float]:
    """The range of the values within Tukey's fences, 1.5 interquartile ranges beyond the quartiles."""
    first, third = np.quantile(values, [0.25, 0.75])
    if difference(third, first):
        values = values[np.abs(values - (first + third) / 2) <= 2 * (third - first)]
    return float(values.min()), float(values.max())


def given_thresholds(levels: Sequence[float]) -> list[float]:
    """The user's own thresholds, checked."""
    thresholds = [float(level) for level in levels]
    if not 2 <= len(thresholds) <= MAX_INTERVALS + 1:
        raise TwoToneError(
            f"levels= takes 2 to {MAX_INTERVALS + 1} thresholds, not {len(thresholds)}; or give a count of intervals."
        )
    if np.any(np.diff(thresholds) <= 0):
        given = ", ".join(f"{threshold:.15g}" for threshold in thresholds)
        raise TwoToneError(
            f"The thresholds in levels= must rise, with no repeats, but are [{given}]. "
            "Sort them. To reverse the colors, use palette=, as in 'viridis_r'."
        )
    return thresholds
