"""The stretch of x that each sample covers.

A sample lasts until the next one, unless a gap comes between. A distance is a gap when it is more than
one and a half times the series' usual step. In a series with no usual step, it takes ten times the median
distance. Four equal distances in a row are a change of rate, not gaps. Monthly samples are measured in
months, so that each covers its own.
"""

from dataclasses import dataclass

import numpy as np

from twotone_vl.data import clock as ck
from twotone_vl.data.frames import Floats
from twotone_vl.data.samples import Samples


@dataclass(frozen=True)
class Spans:
    """Where each sample starts and ends, and the finest usual step of any series."""

    start: Floats
    end: Floats
    step: float
    monthly: bool = False


def find_spans(samples: Samples, step: float | None = None) -> Spans:
    """The spans of tidy samples. A given `step` is the longest that any lasts; a series' last lasts as most do."""
    axis, x = samples.axis, samples.x
    if axis.kind == "category" and step is None:
        step = 1.0
    if step is not None:
        following = np.append(np.where(np.diff(samples.series) == 0, x[1:], np.inf), np.inf)
        end = np.where(following <= x + step * (1 + 1e-6), following, x + step)
        last = np.isinf(following)
        usual = step if last.all() else float(np.median((end - x)[~last]))
        return Spans(x, np.where(last & (usual < step * (1 - 1e-6)), x + usual, end), usual)
    if axis.kind != "time":
        return _by_series(samples, x, 1.0 if axis.kind == "number" else ck.HOUR)
    wall = axis.clock.wall(x)
    if np.all(np.abs(np.diff(wall))[np.diff(samples.series) == 0] >= 28 * ck.DAY):
        months = ck.month_of(wall)
        days = (wall - ck.month_start(months)) // ck.DAY
        month_ends = np.all(ck.month_of(wall + ck.DAY) > months)
        distinct = len(np.unique(months))
        if distinct > 1 and len(np.unique(wall)) == distinct and (month_ends or np.ptp(days) <= 2):
            spans = _by_series(samples, months.astype(float), 1.0)
            length = spans.end - spans.start
            first = months + 1 - np.minimum(length, spans.step) if month_ends else months  # a period's last day
            last = months + 1 if month_ends else spans.end
            start, end = (axis.clock.instant(ck.month_start(edge)) for edge in (first, last))
            return Spans(start, end, spans.step * 365.25 / 12 * ck.DAY, monthly=True)
    if not np.any(wall % ck.DAY):  # whole days, of which a clock change makes some 23 or 25 hours long
        spans = _by_series(samples, wall, ck.DAY)
        return Spans(x, axis.clock.instant(spans.end), spans.step)
    return _by_series(samples, x, ck.HOUR)


def skips_weekends(samples: Samples, spans: Spans) -> bool:
    """Whether the samples are daily for four weeks or more, with none on a Saturday or Sunday."""
    if samples.axis.kind != "time" or spans.step != ck.DAY or np.ptp(samples.x) < 4 * ck.WEEK:
        return False
    return bool(np.all((samples.axis.clock.wall(samples.x) - ck.MONDAY) % ck.WEEK < 5 * ck.DAY))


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
