"""The stretch of x that each sample covers.

A sample lasts until the next one, unless a gap comes between. A distance is a gap when it is more than
one and a half times the series' usual step. In a series with no usual step, it takes ten times the median
distance. Four equal distances in a row are a change of rate, not gaps. Where series share a grid of x, a sparse
one has the grid's step, unless it keeps a slower rhythm. Monthly samples are measured in months, so that each covers
its own.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.data.tables.samples import Samples
from twotone_vl.data.times import clock as ck
from twotone_vl.transforms.series.extent import at_month_ends, calendar_unit, only_weekdays
from twotone_vl.transforms.series.periods import MONTH, Length, from_unit, to_unit


@dataclass(frozen=True)
class Spans:
    """Where each sample starts and ends, and the finest usual step of any series.

    With `closures`, some samples last through a regular closure.
    """

    start: Floats
    end: Floats
    step: float
    monthly: bool = False
    closures: bool = False


def find_spans(samples: Samples, step: Length | None = None) -> Spans:
    """The spans of tidy samples. A given `step` is the longest that any lasts; a series' last lasts as most do."""
    axis, x = samples.axis, samples.x
    if step is not None or axis.kind == "category":
        return _up_to(samples, step or Length(1.0))
    if axis.kind != "time":
        return _by_series(samples, x, 1.0 if axis.kind == "number" else ck.HOUR)
    wall, unit = axis.clock.wall(x), calendar_unit(axis, samples.series, x)
    if unit == "months" and len(np.unique(wall)) == len(np.unique(months := ck.month_of(wall))):
        spans = _by_series(samples, months.astype(float), 1.0)
        first, last = spans.start, spans.end
        if at_month_ends(wall):  # each names the last day of its period
            first, last = first + 1 - np.minimum(last - first, spans.step), first + 1
            first[1:] = np.where(np.diff(samples.series) == 0, np.maximum(first[1:], last[:-1]), first[1:])
        return Spans(from_unit(first, axis, unit), from_unit(last, axis, unit), spans.step * MONTH, monthly=True)
    days = axis.clock.whole_days(x)
    if days is not None or unit == "wall":  # of which a clock change makes some 23 or 25 hours long
        spans = _by_series(samples, wall if days is None else days, ck.DAY)
        return Spans(x, axis.clock.instant(spans.end), spans.step)
    return _by_series(samples, x, ck.HOUR)


def _up_to(samples: Samples, step: Length) -> Spans:
    axis, x = samples.axis, samples.x
    days = axis.clock.whole_days(x) if step.unit == "wall" else None
    reach = from_unit((to_unit(x, axis, step.unit) if days is None else days) + step.size, axis, step.unit)
    following = samples.next_x()
    end = np.where(following <= np.maximum(reach, x + step.mean) + step.mean * 1e-6, following, reach)
    if step.unit == "months":
        return Spans(x, end, step.mean, monthly=True)
    last = np.isinf(following)
    usual = step.size if last.all() else float(np.median((end - x)[~last]))
    return Spans(x, np.where(last & (usual < step.size * (1 - 1e-6)), x + usual, end), usual)


def skips_weekends(samples: Samples, spans: Spans) -> bool:
    """Whether the samples are daily for four weeks or more, with none on a Saturday or Sunday."""
    return spans.step == ck.DAY and only_weekdays(samples.axis, samples.x)


def _by_series(samples: Samples, x: Floats, lone_step: float) -> Spans:
    """Series too short to have a step of their own take that of all series together."""
    alike: dict[bytes, list[slice]] = {}
    for part in samples.slices():
        if part.stop > part.start:
            alike.setdefault(x[part].tobytes(), []).append(part)
    end, steps, grid = np.empty_like(x), [], _Grid(x, lone_step)
    for parts in alike.values():
        own = x[parts[0]]
        if len(own) < 4:
            ends, step = grid.ends[0][np.searchsorted(grid.places[0], own)], grid.ends[1]
        else:
            ends, step = _ends(own, grid.step_for(own) if len(alike) > 1 else None)
        steps.append(step)
        for part in parts:
            end[part] = ends
    return Spans(x, end, min(steps))


@dataclass(frozen=True)
class _Grid:
    """The x of all series together. It is only looked at if a series is short, or has no rhythm."""

    x: Floats
    lone_step: float

    @cached_property
    def places(self) -> tuple[Floats, Ints]:
        """Each distinct x, and the number of series that have it."""
        return np.unique(self.x, return_counts=True)

    @cached_property
    def ends(self) -> tuple[Floats, float]:
        every = self.places[0]
        if len(every) > 1:
            return _ends(every)
        return every + max(self.lone_step, abs(every[0]) * 1e-12), self.lone_step

    @cached_property
    def regular(self) -> bool:
        return _has_rhythm(self.places[0])

    def step_for(self, own: Floats) -> float | None:
        """The grid's step, if the series with this x is a sparse one on it."""
        if _has_rhythm(own) or not self.regular:
            return None
        (every, counts), step = self.places, self.ends[1]
        shared = np.mean(counts[np.searchsorted(every, own)] > 1) > 0.5
        # In bins that it does not divide, a slower rhythm has distances such as 3, 4, 3, 3.
        return step if shared and not (len(own) > 8 and _has_rhythm(own, slack=step)) else None


def _has_rhythm(x: Floats, slack: float = 0) -> bool:
    """Whether most distances are the usual one, or many are and the others are its multiples."""
    distance = np.diff(x)
    step = float(np.quantile(distance, 0.25, method="lower"))
    usual = np.mean(np.abs(distance - step) <= max(step / 4, slack * 1.01 if step > 1.5 * slack else 0))
    multiples = np.mean(np.abs(distance / step - np.rint(distance / step)) < 0.01)
    return bool(usual >= 0.75 or (usual > 1 / 3 and multiples >= 0.9))


def _ends(x: Floats, grid_step: float | None = None) -> tuple[Floats, float]:
    """The ends of one series' samples, and its usual step."""
    distance = np.diff(x)
    step = float(np.quantile(distance, 0.25, method="lower"))
    usual = np.abs(distance - step) <= step / 4
    if grid_step or usual.mean() > 1 / 3:
        step = grid_step or float(np.median(distance[usual]))
        gap = distance > 1.5 * step
    else:
        step = float(np.median(distance))
        beside = np.minimum(np.append(distance[1:], np.inf), np.append(np.inf, distance[:-1]))
        gap = distance > 10 * np.maximum(step, beside)
    runs = np.cumsum(np.append(0, np.abs(np.diff(distance)) > distance[1:] * 1e-6))
    steady = np.bincount(runs)[runs] >= 4
    gap = np.append(gap & ~steady, True)
    before = np.append(step, np.where(steady, distance, step))
    return np.where(gap, np.minimum(x + before, np.append(x[1:], np.inf)), np.append(x[1:], 0)), step
