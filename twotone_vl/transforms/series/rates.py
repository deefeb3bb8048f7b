"""Series that are sampled more slowly than the rows of their table.

Blank cells at a steady rhythm are no gaps: each value lasts until the next is due. A value that is due and absent
is still a gap. A few values are a rate only if they run through the whole series; otherwise they are the few that
were measured.
"""

from dataclasses import replace

import numpy as np

from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.data.tables.samples import Samples

_LEAST_VALUES, _MANY_VALUES = 4, 12
_STEADY = 0.75  # the share of distances between values that must be the usual one


def at_own_rates(variables: list[Samples], *, binned: bool) -> list[Samples]:
    """Tidy samples without such blanks. Where every x must stay, the value that lasts is repeated in them."""
    if binned or len(variables) > 1:
        return [replace(each.take(_sources(each, binned)), x=each.x) for each in variables]
    (samples,) = variables
    resting, kept = _sources(samples, binned) != np.arange(len(samples.x)), np.ones(len(samples.x), bool)
    for part in samples.slices() if resting.any() else ():
        if resting[part].any():
            kept[part] = _due(~np.isnan(samples.value[part]), resting[part])
    return variables if kept.all() else [samples.take(kept)]


def _due(known: np.ndarray, resting: np.ndarray) -> np.ndarray:
    """Which rows of a slower series have a value, or were due to have one."""
    places, filled = np.arange(len(known)), np.flatnonzero(known)
    stride = int(np.median(np.diff(filled)))
    after = np.searchsorted(filled, places)
    since, until = places - filled[np.maximum(after - 1, 0)], np.append(filled, np.inf)[after] - places
    return known | (~resting & (since % stride == 0) & (until >= 0.75 * stride))


def _sources(samples: Samples, binned: bool) -> Ints:
    """For each sample, the one whose value is in force."""
    sources, blank = np.arange(len(samples.x)), np.isnan(samples.value)
    for part in samples.slices() if blank.any() else ():
        x, filled = samples.x[part], np.flatnonzero(~blank[part])
        if not _LEAST_VALUES <= len(filled) < len(x):
            continue
        if rhythm := _rhythm_of_bins(filled) if binned else _rhythm(x, filled):
            step, longest = rhythm
            places = np.arange(len(x))
            x = places.astype(float) if binned else x
            unfilled = max(x[filled[0]] - x[0], x[-1] - x[filled[-1]])
            if len(filled) < _MANY_VALUES and unfilled > longest:
                continue
            previous = np.maximum(np.searchsorted(filled, places, side="right") - 1, 0)
            since, until_next = x - x[filled[previous]], np.append(np.diff(x[filled]), np.inf)[previous]
            lasts = (since >= 0) & ((until_next <= longest) | (since < step * (1 - 1e-6)))
            sources[part] = np.where(lasts, filled[previous], places) + part.start
    return sources


def _rhythm(x: Floats, filled: Ints) -> tuple[float, float] | None:
    """The usual distance between values and the longest that is no gap, if it is steady and has blanks in it."""
    distances = np.diff(x[filled])
    step = float(np.quantile(distances, 0.5, method="lower"))
    steady = (np.abs(distances - step) <= step / 4) & (np.diff(filled) > 1)
    return (step, 1.25 * step) if steady.mean() >= _STEADY else None


def _rhythm_of_bins(filled: Ints) -> tuple[float, float] | None:
    """The same in bins, which a slower rate does not divide: distances of 3, 4, 3, 3 or of 1, 1, 2, 1, 1, 2."""
    distances = np.diff(filled)
    step = max(int(np.quantile(distances, 0.25, method="lower")), 1)
    if step > 1:
        return (step, step + 1) if np.isin(distances, (step, step + 1)).mean() >= _STEADY else None
    beats = np.diff(filled[1:][distances == 2])
    return (1, 2) if len(beats) >= 8 and np.mean(np.abs(beats - np.median(beats)) <= 1) >= 0.9 else None
