"""How far x runs and in what steps, found from little enough data that every engine gives the same answer."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from twotone_vl.data.tables.axis import Axis
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.data.tables.samples import Samples
from twotone_vl.data.times import clock as ck
from twotone_vl.errors import TwoToneError
from twotone_vl.transforms.series.periods import Length, Unit, to_unit
from twotone_vl.transforms.series.totals import GroupTotals

FIRST_ROWS = 100_000  # in which steps and duplicates are sought; a search of all would cost more than the chart
MOST_SERIES = 200  # whose steps are looked at


class NoSamplesError(TwoToneError):
    """A table, or the part of it that was asked for, has no rows."""


@dataclass(frozen=True)
class Step(Length):
    """The usual distance between the samples of the densest series or, if they are not `regular`, the mean one.

    Regular samples may have gaps, and may be early or late by `jitter`. `others` are the steps of slower series,
    and `weekdays` says that weekends have no samples.
    """

    regular: bool = False
    jitter: float = 0
    others: tuple[float, ...] = ()
    weekdays: bool = False


@dataclass(frozen=True)
class Extent:
    """The least and greatest x, the number of series, their step, and whether samples were seen to share an x."""

    axis: Axis
    series: int
    low: float
    high: float
    step: Step
    duplicates: bool

    @classmethod
    def of(cls, samples: Samples) -> "Extent":
        series, x = samples.series, samples.x
        totals = GroupTotals(series, len(samples.keys))
        return cls.measure(
            samples.axis,
            (totals.count(), totals.min(x), totals.max(x)),
            (series[:FIRST_ROWS], x[:FIRST_ROWS]),
            lambda number, distinct: (np.unique if distinct else np.sort)(x[series == number])[:FIRST_ROWS],
        )

    @classmethod
    def of_full_grid(
        cls, axis: Axis, count: int, ends: tuple[float, float], first_rows: tuple[Ints, Floats]
    ) -> "Extent | None":
        """The extent, if `count` samples make whole series from end to end at the step of the first rows."""
        (low, high), (step, duplicates) = ends, _find_step(axis, *first_rows)
        if duplicates or not step.regular or step.unit != "x" or step.others or step.jitter or (high - low) % step.size:
            return None
        series, rest = divmod(count, round((high - low) / step.size) + 1)
        return None if rest else cls(axis, series, low, high, step, duplicates=False)

    def part(self, low: float, high: float) -> "Extent":
        """The extent of regular samples between two positions, without a look at them. It starts on a whole step."""
        low = max(low, self.low)
        if self.step.unit == "x":
            low = self.low + (low - self.low) // self.step.size * self.step.size
        return replace(self, low=low, high=max(min(high, self.high), low))

    @classmethod
    def measure(
        cls,
        axis: Axis,
        totals: tuple[Ints, Floats, Floats],
        first_rows: tuple[Ints, Floats],
        earliest: Callable[[int, bool], Floats],
    ) -> "Extent":
        """From each series' count, least x and greatest x, and the series and x of the table's first rows.

        Where those rows may mislead, as when they are shuffled, `earliest(series, distinct)` is asked for the least
        values of x in the densest series.
        """
        (counts, lows, highs), (series, x) = totals, first_rows
        step, duplicates = _find_step(axis, series, x)
        means = np.where(highs > lows, (highs - lows) / np.maximum(counts - 1, 1), np.inf)
        if counts.sum() > len(x) and np.isfinite(mean := float(means.min())):
            if duplicates or not step.regular or mean < 0.99 * step.mean or len(x) < 4 * len(np.unique(series)):
                more = earliest(int(means.argmin()), duplicates)
                step, duplicates = _find_step(axis, np.append(series, np.full(len(more), -1)), np.append(x, more))
            if not duplicates and axis.kind != "category" and (not step.regular or mean < 0.75 * step.mean):
                step = Step(float(f"{mean:.12g}"))
            elif step.regular:
                step = replace(step, others=tuple(sorted({*step.others, *_multiples_among(means, step)})))
        return cls(axis, len(counts), float(lows.min()), float(highs.max()), step, duplicates)


def calendar_unit(axis: Axis, series: Ints, x: Floats) -> Unit:
    """'months' if tidy samples come monthly or slower, 'wall' if at one time of day in a zone, and else 'x'."""
    if axis.kind != "time":
        return "x"
    wall = axis.clock.wall(x)
    if np.all(np.diff(wall)[np.diff(series) == 0] >= 28 * ck.DAY - 2 * ck.HOUR):
        months = ck.month_of(wall)
        days, distinct = (wall - ck.month_start(months)) // ck.DAY, len(np.unique(months))
        if distinct > 1 and (np.ptp(days) <= 2 or at_month_ends(wall)):
            return "months"
    if len(axis.clock.changes) and (not np.ptp(wall % ck.DAY) or axis.clock.whole_days(x) is not None):
        return "wall"
    return "x"


def at_month_ends(wall: Floats) -> bool:
    """Whether each time is on the last day of a month."""
    return bool(np.all(ck.month_of(wall + ck.DAY) > ck.month_of(wall)))


def only_weekdays(axis: Axis, x: Floats) -> bool:
    """Whether times run for four weeks or more, with none on a Saturday or Sunday."""
    if axis.kind != "time" or np.ptp(x) < 4 * ck.WEEK:
        return False
    return bool(np.all((axis.clock.wall(x) - ck.MONDAY) % ck.WEEK < 5 * ck.DAY))


def _find_step(axis: Axis, series: Ints, x: Floats) -> tuple[Step, bool]:
    """The step of samples in any order, and whether two of them share a series and an x."""
    order = np.lexsort((x, series))
    series, x = series[order], x[order]
    new = np.append(True, (np.diff(series) != 0) | (np.diff(x) != 0))[: len(x)]
    series, x, duplicates = series[new], x[new], not new.all()
    if axis.kind == "category":
        return Step(1.0, regular=True), duplicates
    starts = np.append(0, np.flatnonzero(np.diff(series)) + 1)
    stops = np.append(starts[1:], len(x))
    starts, stops = starts[stops - starts > 1], stops[stops - starts > 1]
    if not len(starts):
        return Step(math.inf), duplicates
    unit = calendar_unit(axis, series, x)
    place = to_unit(x, axis, unit) // ck.DAY * ck.DAY if unit == "wall" else to_unit(x, axis, unit)
    by_density = np.argsort((place[stops - 1] - place[starts]) / (stops - starts - 1), kind="stable")
    chosen = by_density[:: math.ceil(len(starts) / MOST_SERIES)]
    distinct = {(own := place[starts[i] : stops[i]]).tobytes(): own for i in chosen}
    steps = [_step_of(own) for own in distinct.values()]
    finest = min(steps, key=lambda step: step.size * (0.75 if step.regular else 1))
    if unit != "x" and not finest.regular:  # whole months or days, whichever of them are there
        finest = Step(1.0 if unit == "months" else ck.DAY, regular=True)
    others = sorted({step.size for step in steps if step.regular and step.size > 1.1 * finest.size})
    weekdays = unit != "months" and finest.size <= ck.DAY and only_weekdays(axis, x)
    return replace(finest, unit=unit, others=tuple(others), weekdays=weekdays), duplicates


def _step_of(x: Floats) -> Step:
    """The step of one series' rising x."""
    distance = np.diff(x)
    noise = 4 * float(np.spacing(np.abs(x).max())) if np.any(x % 1) else 0.0
    rough = float(distance.min())
    steps = np.rint(distance / rough)
    multiples = np.all(np.abs(distance - steps * rough) <= noise * (steps + 1))
    usual = steps == 1
    if not (multiples and usual.mean() >= 0.1 and (np.median(steps) <= 4 or usual.sum() >= 4)):
        quartile = np.quantile(distance, 0.25, method="lower")
        usual = np.abs(distance - quartile) <= quartile / 4
    irregular = Step(float(f"{distance.mean():.12g}"))
    if usual.sum() < 2 and np.median(steps) > 4:
        return irregular
    places = np.append(0, np.cumsum(np.maximum(np.rint(distance / distance[usual].mean()), 1)))

    def jitter(size: float) -> float:
        return float(np.abs(x - x[0] - places * size).max())

    fitted = float((x[-1] - x[0]) / places[-1])
    if (least := jitter(fitted)) < fitted / 5 and (multiples or usual.mean() > 1 / 3):
        size = _roundest(fitted, lambda size: jitter(size) <= min(2.5 * least + noise, fitted / 5))
        return Step(size, regular=True, jitter=jitter(size) + noise)
    common = float(np.quantile(distance[usual], 0.5, method="lower"))  # with extra samples between, or a new start
    if np.sum(np.abs(distance - common) <= noise) > max(1, len(distance) / 3):
        return Step(_roundest(common, lambda size: abs(size - common) <= noise), regular=True, jitter=noise)
    return irregular


def _roundest(number: float, fits: Callable[[float], bool]) -> float:
    return next((near for digits in range(1, 16) if fits(near := float(f"{number:.{digits}g}"))), number)


def _multiples_among(means: Floats, step: Step) -> list[float]:
    """The steps of slower series, as far as their mean steps show them."""
    ratios = means[np.isfinite(means)] / step.mean
    whole = np.rint(ratios)
    return (np.unique(whole[(whole > 1) & (np.abs(ratios - whole) < 0.05)]) * step.size).tolist()
