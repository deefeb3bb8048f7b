"""Bins of x, for `resample=` and for more samples than pixels. A bin is a whole number of steps or of periods."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from twotone_vl.data.tables.axis import Axis
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.data.tables.samples import Samples
from twotone_vl.data.times import clock as ck
from twotone_vl.errors import plural, warn
from twotone_vl.limits import check_cells
from twotone_vl.transforms.scales.rounding import ROUNDING
from twotone_vl.transforms.scales.thresholds import FINE_STEPS, steps_from
from twotone_vl.transforms.series.aggregate import WORDS, combine_samples
from twotone_vl.transforms.series.extent import Extent, Step
from twotone_vl.transforms.series.periods import (
    MONTH,
    Length,
    Period,
    Unit,
    from_unit,
    length_words,
    period_origin,
    read_period,
    to_unit,
)

_CLOCK_SIZES = [
    *(n * unit for unit in (ck.SECOND, ck.MINUTE) for n in (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 30, 40)),
    *(n * ck.HOUR for n in (1, 1.5, 2, 3, 4, 6, 8, 12)),
    *(n * ck.DAY for n in (1, 2, 3, 4, 5, 7, 10, 14)),
]
_BLOCK = 50_000  # samples whose working arrays stay in the processor's cache
_MANY = 200  # samples in a bin, among which one more or less does not show


@dataclass(frozen=True)
class Bins:
    """`count` bins, each `size` long, from `origin`, both in the given `unit`. The data had a sample every `step` of x.

    A sample that falls short of a bin by `slack`, as 0.3 does among bins of 0.1, counts as in it. With
    `weekdays`, the data had no samples on weekends.
    """

    origin: float
    size: float
    count: int
    step: float
    unit: Unit = "x"
    slack: float = 0
    weekdays: bool = False

    @property
    def length(self) -> float:
        """A bin's length in the unit of x; of months, the mean."""
        return Length(self.size, self.unit).mean

    @property
    def rounding(self) -> float:
        """The share of a bin's sum by which adding up its samples may be off."""
        return ROUNDING + self.length / self.step * 2**-52

    def around(self, low: float, high: float, axis: Axis) -> "Bins":
        """The bins from the one before `low` to the one after `high`."""
        first, last = self.index(np.clip([low, high], *self.start(np.array([0, self.count]), axis)), axis).tolist()
        first = max(first - 1, 0)
        return replace(self, origin=self.origin + first * self.size, count=last + 2 - first)

    def index(self, x: Floats, axis: Axis) -> Ints:
        """The bin of each x."""
        place = to_unit(x, axis, self.unit) - self.origin
        place += self.slack
        place /= self.size
        return np.maximum(place, 0, out=place).astype(np.int64)

    def start(self, index: Any, axis: Axis) -> Floats:
        """The x at which each bin starts."""
        return from_unit(self.origin + index * self.size, axis, self.unit)

    def note(self, axis: Axis, *hows: str) -> str:
        """What a reader needs to know about the reduction."""
        samples = self.length / self.step * (5 / 7 if self.weekdays and self.length % ck.WEEK == 0 else 1)
        count = plural(round(samples), "sample")
        count = count if abs(samples - round(samples)) < 1e-6 else f"about {count}"
        span = f"{length_words(Length(self.size, self.unit))} ({count})" if axis.temporal else count
        return f"Reduced to fit: each column is the {' or '.join(WORDS[how] for how in hows)} of {span}."


def stretch_labels(axis: Axis, bins: Bins | None, first: Floats, last: Floats) -> list[str]:
    """The x of cells that stand for the samples, or the bins, from `first` to `last`."""
    if bins is not None and bins.unit == "months":
        last = from_unit(to_unit(last, axis, "months") + bins.size - 1, axis, "months")
    elif bins is not None and bins.unit == "wall":
        last = bins.start(bins.index(last, axis) + 1, axis)
    elif bins is not None:
        last = last + bins.size - (0 if axis.temporal else min(bins.step, bins.size))
    if np.array_equal(first, last):
        return axis.labels(first)
    labels = axis.labels(np.append(first, last))
    return [a if a == b else f"{a} to {b}" for a, b in zip(labels, labels[len(first) :], strict=False)]


def plan_bins(extent: Extent, wrap: Period | None, width: int, *, sums: bool = False) -> Bins | None:
    """Bins of which a strip has at most `width`, or None if the samples fit as they are.

    For `sums` of weekdays, bins longer than a day are whole weeks, so that all hold the same number of weekends.
    """
    axis, step = extent.axis, extent.step
    if math.isinf(step.size):
        return None
    if wrap is None:
        steps = float(np.ptp(_ends(extent, step.unit))) / step.size + 1
    elif isinstance(wrap, str):
        row = read_period(wrap, axis, "wrap")
        steps = row.size / step.size if row.unit == step.unit else row.longest / step.mean
    else:
        steps = wrap
    if (steps := round(steps) if step.regular else steps) <= width * (1 + 1e-9):
        return None
    if isinstance(wrap, int | np.integer):
        least = math.ceil(wrap / width)
        count = next((n for n in range(least, min(2 * least, least + 1000)) if wrap % n == 0), least)
        return _checked(_of_steps(extent, count), extent)
    shortest = steps / width * step.size
    lengths = _lengths(axis, step, shortest)
    if sums and step.weekdays and step.mean <= ck.DAY < shortest:
        lengths = (Length(math.ceil(n) * ck.WEEK, "wall") for n in steps_from(shortest / ck.WEEK, FINE_STEPS))
    for length in lengths:
        bins = _allow_jitter(_aligned(extent, length), extent)
        if wrap is not None or bins.count <= width:
            break
    return _checked(bins, extent)


def period_bins(extent: Extent, period: Period, option: str, part: tuple[float, float] | None = None) -> Bins:
    """Bins of a calendar period, a duration or a number of samples, for the named option, around a `part` of x."""
    if isinstance(period, str):
        bins = _aligned(extent, read_period(period, extent.axis, option))
    else:
        bins = _of_samples(extent, period, option)
    return _checked(bins if part is None else bins.around(*part, extent.axis), extent)


def _of_samples(extent: Extent, period: int, option: str) -> Bins:
    if math.isinf(extent.step.size):
        extent = replace(extent, step=Step(1.0, regular=True))
    if not extent.step.regular:
        warn(
            f"{extent.axis.title!r} has no regular step, so {option}={period} means {period} times the mean distance "
            "between samples, and periods hold unequal numbers of them. Give a duration, or number the rows for x=."
        )
    return _of_steps(extent, period)


def reduce_samples(samples: Samples, bins: Bins, how: str, turn: float) -> Samples:
    """Tidy samples, one for each bin that holds any."""
    size = len(samples.keys) * bins.count
    groups, held = np.empty(len(samples.x), np.int64), np.zeros(size, bool)
    for start in range(0, len(groups), _BLOCK):
        part = slice(start, start + _BLOCK)
        groups[part] = bins.index(samples.x[part], samples.axis) + samples.series[part] * np.int64(bins.count)
        held[groups[part]] = True
    series, place = np.divmod(np.flatnonzero(held), bins.count)
    value, inputs = combine_samples(groups, samples, size, how, turn)
    inputs = {name: own[held] for name, own in inputs.items()}
    return replace(samples, series=series, x=bins.start(place, samples.axis), value=value[held], inputs=inputs)


def _ends(extent: Extent, unit: Unit) -> Floats:
    return to_unit(np.array([extent.low, extent.high]), extent.axis, unit)


def _of_steps(extent: Extent, count: int) -> Bins:
    """Bins of so many steps, from the first sample."""
    step, low = extent.step, np.array([extent.low])
    midnight = extent.axis.clock.whole_days(low) if step.unit == "wall" else None
    origin = _ends(extent, step.unit)[0] if midnight is None else midnight[0]
    return _allow_jitter(_bins_from(origin, Length(count * step.size, step.unit), extent), extent)


def _aligned(extent: Extent, length: Length) -> Bins:
    """Bins that start with the data or, for times, with its first day, week or month."""
    axis, size = extent.axis, length.size
    if not axis.temporal:
        return _bins_from(extent.low, length, extent)
    if length.unit == "months":
        anchor = -1970.0 * 12  # so that decades start in round years
    else:
        anchor = period_origin(axis, float(axis.clock.wall(extent.low)), size)
        anchor = anchor if length.unit == "wall" else float(axis.clock.instant(anchor))
    return _bins_from(anchor + (_ends(extent, length.unit)[0] - anchor) // size * size, length, extent)


def _bins_from(origin: float, length: Length, extent: Extent, slack: float = 0) -> Bins:
    axis = extent.axis
    if axis.kind == "number":
        slack = max(slack, 1e-6 * min(length.size, extent.step.size))
    else:  # half the finest difference of x, as Polars' division can leave a sample on an edge just short of it
        slack = max(slack, 5e-4 if axis.kind == "duration" else 0.5)
    last = extent.high
    if length.unit != "x":  # a clock that is set back may have shown a later time just before
        changes = axis.clock.changes
        last = to_unit(np.append(changes[changes <= last][-1:] - 1, last), axis, length.unit).max()
    count = int((last - origin + slack) / length.size) + 1
    return Bins(float(origin), length.size, count, extent.step.mean, length.unit, slack, extent.step.weekdays)


def _allow_jitter(bins: Bins, extent: Extent) -> Bins:
    """If samples are due on the edges of the bins, those that come a little early still belong to the later bin."""
    step = extent.step
    if not step.jitter or "months" in (bins.unit, step.unit):
        return bins
    past = (_ends(extent, bins.unit)[0] - bins.origin) % step.size
    if min(past, step.size - past) > step.jitter:
        return bins
    return _bins_from(bins.origin, Length(bins.size, bins.unit), extent, max(bins.slack, 2.25 * step.jitter))


def _checked(bins: Bins, extent: Extent) -> Bins:
    first, last = extent.axis.labels(np.array([extent.low, extent.high]))
    check_cells(
        bins.count * extent.series,
        f"It has {extent.series:,} series, and {extent.axis.title!r} runs from {first} to {last}. Correct a stray "
        "value at either end, or use a smaller width=, a longer wrap= or resample=, or fewer series.",
    )
    return bins


def _lengths(axis: Axis, step: Step, least: float) -> Iterator[Length]:
    """Lengths from `least` up, in the step's unit. First come those that suit the slower series too."""
    if step.unit == "months":
        yield from _months(least, step.size)
    some_monthly = any(
        other > 27 * ck.DAY and abs(other / MONTH - round(other / MONTH)) < 0.02 for other in step.others
    )
    if axis.kind == "time" and some_monthly and least > 2 * ck.WEEK and ck.DAY % step.size == 0:
        yield from _months(least / MONTH, 1)
    near = list(itertools.takewhile(lambda size: size <= 2 * least, _round_sizes(axis, step, least)))
    near += sorted(n * step.size for n in range(math.ceil(least / step.size), math.ceil(least / step.size) + 60))
    shared = [size for size in near if size <= 4 * least and all(_suits(size, other) for other in step.others)]
    for size in itertools.chain(shared if step.others else [], _round_sizes(axis, step, least)):
        # Days of 23 or 25 hours would hold more or fewer of a few samples that keep to UTC.
        on_wall = axis.temporal and size % ck.DAY == 0 and (step.unit == "wall" or step.size <= ck.HOUR)
        yield Length(size, "wall" if on_wall or (axis.temporal and not step.regular and size % ck.DAY == 0) else "x")


def _months(least: float, step: float) -> Iterator[Length]:
    years = (12 * math.ceil(n) for n in steps_from(max(1, least / 12), ("1", "2", "3", "4", "5")))
    sizes = itertools.chain((1, 2, 3, 4, 6), years) if 12 % step == 0 else itertools.count(int(step), int(step))
    return (Length(float(size), "months") for size in sizes if size >= least and size % step == 0)


def _round_sizes(axis: Axis, step: Step, least: float) -> Iterator[float]:
    """Round sizes from `least` up, which are whole numbers of steps if there is a regular one."""
    unit = step.size if step.regular else None
    if axis.temporal:
        for size in _CLOCK_SIZES if least >= ck.SECOND else []:
            if least <= size <= 2 * least and (unit is None or _suits(size, unit)):
                yield size
        if least > ck.DAY and (unit is None or ck.DAY % unit == 0 or least >= _MANY * unit):
            unit = ck.DAY
    if unit is None:
        return (yield from map(float, steps_from(least, FINE_STEPS)))
    for multiple in steps_from(least / unit, FINE_STEPS):
        yield math.ceil(multiple) * unit


def _suits(size: float, step: float) -> bool:
    """Whether samples at this step fill bins of this size evenly."""
    ratio = max(size / step, step / size)
    return abs(ratio - round(ratio)) < 1e-9 * ratio or size >= _MANY * step
