"""The stretch of x that each sample covers.

A sample lasts until the next one, unless a gap comes between. A distance is a gap when it is more than
one and a half times the series' usual step. In a series with no usual step, it takes ten times the median
distance. Four equal distances in a row are a change of rate, not gaps. Monthly samples are measured in
months, so that each covers its own.
"""

from dataclasses import dataclass

import numpy as np

from twotone_vl.data.tables.frames import Floats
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
    following = np.append(np.where(np.diff(samples.series) == 0, x[1:], np.inf), np.inf)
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
    end, steps = np.empty_like(x), []
    known: dict[bytes, tuple[Floats, float]] = {}
    parts = [part for part in samples.slices() if part.stop > part.start]
    short = [part for part in parts if part.stop - part.start < 4]
    for part in parts:
        if part.stop - part.start >= 4:
            key = x[part].tobytes()
            if key not in known:
                known[key] = _ends(x[part])
            end[part], step = known[key]
            steps.append(step)
    if short:
        every = np.unique(x)
        ends, step = _ends(every) if len(every) > 1 else (every + max(lone_step, abs(every[0]) * 1e-12), lone_step)
        for part in short:
            end[part] = ends[np.searchsorted(every, x[part])]
        steps.append(step)
    return Spans(x, end, min(steps))


def _ends(x: Floats) -> tuple[Floats, float]:
    """The ends of one series' samples, and its usual step."""
    distance = np.diff(x)
    step = float(np.quantile(distance, 0.25, method="lower"))
    usual = np.abs(distance - step) <= step / 4
    if usual.mean() > 1 / 3:
        step = float(np.median(distance[usual]))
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
