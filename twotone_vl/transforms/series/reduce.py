"""More samples than pixels: equal bins of x, chosen from a few totals so that every engine gets the same."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from twotone_vl.data import clock as ck
from twotone_vl.data.axis import Axis
from twotone_vl.data.frames import Floats, Ints
from twotone_vl.data.samples import Samples
from twotone_vl.errors import plural
from twotone_vl.limits import check_cells
from twotone_vl.transforms.scales.thresholds import FINE_STEPS, steps_from
from twotone_vl.transforms.series.aggregate import WORDS, combine
from twotone_vl.transforms.series.wrap import CALENDAR, Period, fixed_length, period_origin

_CLOCK_SIZES = [
    *(n * unit for unit in (ck.SECOND, ck.MINUTE) for n in (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 30, 40)),
    *(n * ck.HOUR for n in (1, 1.5, 2, 3, 4, 6, 8, 12)),
    *(n * ck.DAY for n in (1, 2, 3, 4, 5, 7, 10, 14)),
]


@dataclass(frozen=True)
class Extent:
    """How far x runs, how many series there are, and the mean step of the densest."""

    axis: Axis
    series: int
    low: float
    high: float
    step: float

    @classmethod
    def from_totals(cls, axis: Axis, counts: Ints, lows: Floats, highs: Floats) -> "Extent":
        """From each series' count, least x and greatest x."""
        spread = highs > lows
        step = np.min((highs - lows)[spread] / (counts[spread] - 1)) if spread.any() else math.inf
        return cls(axis, len(counts), float(lows.min()), float(highs.max()), float(f"{step:.12g}"))

    @classmethod
    def of(cls, samples: Samples) -> "Extent":
        size = len(samples.keys)
        lows, highs = np.full(size, np.inf), np.full(size, -np.inf)
        np.minimum.at(lows, samples.series, samples.x)
        np.maximum.at(highs, samples.series, samples.x)
        return cls.from_totals(samples.axis, np.bincount(samples.series, minlength=size), lows, highs)


@dataclass(frozen=True)
class Bins:
    """`count` bins, each `size` long, from `origin`; the data had a sample about every `step`.

    Origin and size are in the `unit` of x, of x on the wall clock (so that days start at midnight), or in months.
    """

    origin: float
    size: float
    count: int
    step: float
    unit: Literal["x", "wall", "months"] = "x"

    NUDGE = 1e-9  # keeps a sample on a bin's edge, such as 0.3 in bins of 0.1, from falling short of it

    def index(self, x: Floats, axis: Axis) -> Ints:
        """The bin of each x."""
        x = x if self.unit == "x" else axis.clock.wall(x)
        place = (ck.month_of(x) if self.unit == "months" else x) - self.origin
        place /= self.size
        place += self.NUDGE
        return place.astype(np.int64)

    def start(self, index: Any, axis: Axis) -> Floats:
        """The x at which each bin starts."""
        start = self.origin + index * self.size
        if self.unit == "x":
            return start
        return axis.clock.instant(ck.month_start(start) if self.unit == "months" else start)

    def note(self, axis: Axis, *hows: str) -> str:
        """What a reader needs to know about the reduction."""
        samples = self.size / self.step
        count = plural(round(samples), "sample")
        count = count if abs(samples - round(samples)) < 1e-6 else f"about {count}"
        span = f"{ck.duration_words(self.size)} ({count})" if axis.temporal else count
        return f"Reduced to fit: each column is the {' or '.join(WORDS[how] for how in hows)} of {span}."


def stretch_labels(axis: Axis, bins: Bins | None, first: Floats, last: Floats) -> list[str]:
    """The x of cells that stand for the samples, or the bins, from `first` to `last`."""
    if bins is not None:
        last = last + bins.size - (0 if axis.temporal else min(bins.step, bins.size))
    if np.array_equal(first, last):
        return axis.labels(first)
    labels = axis.labels(np.append(first, last))
    return [a if a == b else f"{a} to {b}" for a, b in zip(labels, labels[len(first) :], strict=False)]


def plan_bins(extent: Extent, wrap: Period | None, width: int) -> Bins | None:
    """Bins of which a strip has at most `width`, or None if the samples fit as they are."""
    axis, step = extent.axis, extent.step
    if math.isinf(step):
        return None
    length = extent.high - extent.low + step if wrap is None else fixed_length(wrap, axis, step, "wrap")
    if length / step <= width * (1 + 1e-9):
        return None
    if wrap is not None and not isinstance(wrap, str):
        least = math.ceil(wrap / width)
        size = next((n * step for n in range(least, min(2 * least, least + 1000)) if wrap % n == 0), length / width)
        return _checked(_bins_from(extent.low, size, extent), extent)
    for size in _sizes(axis, length / width, step):
        bins = _aligned(extent, size)
        if wrap is not None or bins.count <= width:
            break
    return _checked(bins, extent)


def period_bins(extent: Extent, period: Period, option: str) -> Bins:
    """Bins of a calendar period, a duration or a number of samples, for the named option."""
    axis = extent.axis
    size = fixed_length(period, axis, extent.step if math.isfinite(extent.step) else 1, option)
    if not isinstance(period, str):
        return _checked(_bins_from(extent.low, size, extent), extent)
    if period not in CALENDAR:
        return _checked(_aligned(extent, size), extent)
    months = CALENDAR[period][0]
    first, last = (ck.month_of(axis.clock.wall(np.array([extent.low, extent.high]))) // months).tolist()
    return _checked(Bins(float(first * months), months, last - first + 1, extent.step, "months"), extent)


def _aligned(extent: Extent, size: float) -> Bins:
    """Bins that start with the data or, for times, with its first day or week."""
    axis = extent.axis
    if not axis.temporal:
        return _bins_from(extent.low, size, extent)
    wall = float(axis.clock.wall(extent.low))
    origin = period_origin("", axis, wall, size)
    if size % ck.DAY == 0:
        return _bins_from(origin, size, extent, "wall")
    return _bins_from(extent.low - (wall - origin), size, extent)


def _bins_from(origin: float, size: float, extent: Extent, unit: Literal["x", "wall"] = "x") -> Bins:
    high = extent.high if unit == "x" else float(extent.axis.clock.wall(extent.high))
    return Bins(origin, size, int((high - origin) / size + Bins.NUDGE) + 1, extent.step, unit)


def _checked(bins: Bins, extent: Extent) -> Bins:
    first, last = extent.axis.labels(np.array([extent.low, extent.high]))
    check_cells(
        bins.count * extent.series,
        f"It has {extent.series:,} series, and {extent.axis.title!r} runs from {first} to {last}. Correct a stray "
        "value at either end, or use a smaller width=, a longer wrap= or resample=, or fewer series.",
    )
    return bins


def _sizes(axis: Axis, least: float, step: float) -> Iterator[float]:
    """Bin sizes from `least` up: round ones, and whole numbers of steps if the step is itself round."""
    even = step == float(f"{step:.4g}") or (axis.temporal and step % ck.SECOND == 0)
    if axis.temporal:
        for size in _CLOCK_SIZES if least >= ck.SECOND else []:
            if least <= size <= 2 * least and (size % step == 0 or not even):
                yield size
        step = ck.DAY if least > ck.DAY > step or (least > ck.DAY and not even) else step
        even = even or step == ck.DAY
    if even or axis.kind == "category":
        step = step if even else 1
        for multiple in steps_from(least / step, FINE_STEPS):
            yield math.ceil(multiple) * step
    for rounded in steps_from(least, FINE_STEPS):
        yield float(rounded)


def reduce_samples(samples: Samples, bins: Bins, how: str, turn: float) -> Samples:
    """Tidy samples, one for each bin that holds any."""
    groups = bins.index(samples.x, samples.axis)
    groups += samples.series * np.int64(bins.count)
    size = len(samples.keys) * bins.count
    held = np.zeros(size, bool)
    held[groups] = True
    series, place = np.divmod(np.flatnonzero(held), bins.count)
    value = combine(groups, samples.value, size, how, turn)[held]
    return replace(samples, series=series, x=bins.start(place, samples.axis), value=value)
