"""Regular closures, such as nights and weekends, which would stripe a reduced chart.

A time of the day or of the week is closed for a series if its bins at that time are nearly always empty, and its
other bins mostly full. A run of empty bins that are all closed is no gap. One with any other bin in it is.
"""

import numpy as np
import pandas as pd

from twotone_vl.data.tables.samples import Samples
from twotone_vl.data.times import clock as ck
from twotone_vl.transforms.series.reduce import Bins

_LEAST_REPEATS = 3
_NEARLY_ALWAYS, _MOSTLY = 0.9, 0.7


def across_closures(variables: list[Samples], bins: Bins) -> tuple[list[Samples], np.ndarray | None]:
    """The samples without the blanks in closures, and whether each is followed by a closure; None if none is."""
    first = variables[0]
    if first.axis.kind != "time" or bins.length >= ck.WEEK:
        return variables, None
    known = np.flatnonzero(np.any([~np.isnan(each.value) for each in variables], axis=0))
    series, place = first.series[known], bins.index(first.x[known], first.axis)
    distance = np.where(np.diff(series) == 0, np.diff(place), 0)
    if np.count_nonzero(distance > 1) < _LEAST_REPEATS:
        return variables, None
    full = np.zeros((len(first.keys), bins.count), bool)
    full[series, place] = True
    brief = (distance > 1) & ((distance - 1) * bins.length < ck.WEEK)  # a longer gap says nothing of the rhythm
    edges = np.zeros(full.shape, np.int8)
    edges[series[:-1][brief], place[:-1][brief] + 1] = 1
    edges[series[1:][brief], place[1:][brief]] = -1
    judged = full | (edges.cumsum(axis=1) > 0)
    wall = first.axis.clock.wall(bins.start(np.arange(bins.count), first.axis))
    closed = _closed(full, judged, wall % ck.DAY) | _closed(full, judged, wall % ck.WEEK)
    closed &= (full.sum(axis=1) >= _MOSTLY * (judged & ~closed).sum(axis=1))[:, None]
    closed &= (full & closed).sum(axis=1, keepdims=True) <= (1 - _NEARLY_ALWAYS) * full.sum(axis=1, keepdims=True)
    opened = (~closed).cumsum(axis=1)
    bridged = brief & (opened[series[1:], place[1:] - 1] == opened[series[:-1], place[:-1]])
    if not bridged.any():
        return variables, None
    lasts, inside = np.zeros(len(first.x), bool), np.zeros(len(first.x), int)
    lasts[known[:-1][bridged]] = True
    inside[known[:-1][bridged] + 1] += 1
    inside[known[1:][bridged]] -= 1
    kept = inside.cumsum() == 0
    return [each.take(kept) for each in variables], lasts[kept]


def _closed(full: np.ndarray, judged: np.ndarray, phase: np.ndarray) -> np.ndarray:
    """For each series and bin, whether the bins of the same phase are nearly always empty."""
    codes = pd.factorize(phase.round(-3))[0]
    order = np.argsort(codes, kind="stable")
    starts = np.flatnonzero(np.diff(codes[order], prepend=-1))
    held, total = (np.add.reduceat(table[:, order], starts, axis=1, dtype=np.int32) for table in (full, judged))
    return ((total >= _LEAST_REPEATS) & (total - held >= _NEARLY_ALWAYS * total))[:, codes]
