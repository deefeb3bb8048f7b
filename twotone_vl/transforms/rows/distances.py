"""Distances between the rows of a matrix that may have gaps.

Rows with gaps are compared where both have values, scaled up to a whole row, so a gap is neither a zero nor a likeness.
"""

from collections.abc import Callable, Iterator
from typing import Any, Literal

import numpy as np

from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.errors import TwoToneError

Metric = Literal["euclidean", "cityblock", "chebyshev", "cosine", "correlation"] | Callable[..., Any]

NEIGHBORS = 5
BLOCK_CELLS = 8_000_000  # the distances that are held at once
MOST_DIRECT = 600  # with more rows, Euclidean distances come from matrix products, which are quick but less exact
MOST_DOUBLE = 5_000  # with more rows, those products are in single precision

_ANGLES = ("cosine", "correlation")


def distances(points: Floats, metric: Metric) -> Floats:
    """SciPy's condensed distances.

    Where an angle is undefined, as for a constant row's correlation, the distance is 1: unrelated. Rows with nothing
    in common are as far apart as any. A function gets the rows as they are, gaps and all.
    """
    from scipy.spatial.distance import pdist

    if callable(metric):
        return _checked(pdist(points, metric))
    spread = np.fmax.reduce(points) - np.fmin.reduce(points)
    # A constant column adds nothing to a difference, but would make a row with no other value equal to all.
    points = points[:, spread > 0 if metric not in _ANGLES and np.any(spread > 0) else spread >= 0]
    count, found = len(points), pdist(np.nan_to_num(points), metric)
    doubtful = np.isnan(points).any(axis=1) | (np.ptp(points, axis=1) == 0) & (metric == "correlation")
    for rows, block in in_blocks(points, np.flatnonzero(doubtful), metric):
        for i, own in zip(rows, block, strict=True):
            others = np.flatnonzero((np.arange(count) > i) | ~doubtful)
            low, high = np.minimum(others, i), np.maximum(others, i)
            found[count * low + high - (low + 2) * (low + 1) // 2] = own[others]
    unrelated = 1 if metric in _ANGLES else np.nanmax(found, initial=0) or 1
    return np.maximum(np.nan_to_num(found, nan=unrelated, copy=False), 0)


def from_row(row: Floats, others: Floats, metric: Metric) -> Floats:
    """The distance from one row to each of the others, or NaN where the two cannot be compared."""
    if callable(metric):
        return _checked(np.array([metric(row, other) for other in others], dtype=float))
    both = ~np.isnan(others + row)
    first, second, count = np.where(both, row, 0), np.where(both, others, 0), both.sum(axis=1, keepdims=True)
    with np.errstate(invalid="ignore", divide="ignore"):
        if metric == "correlation":
            first, second = (both * (part - part.sum(axis=1, keepdims=True) / count) for part in (first, second))
        if metric in _ANGLES:
            lengths = np.linalg.norm(first, axis=1), np.linalg.norm(second, axis=1)
            return np.where(
                (np.minimum(*lengths) > 1e-12) & (count[:, 0] > 1),
                1 - (first * second).sum(axis=1) / np.prod(lengths, 0),
                np.nan,
            )
        gaps, share = np.abs(first - second), count[:, 0] / len(row)
        if metric == "chebyshev":
            return np.where(share > 0, gaps.max(axis=1), np.nan)
        return gaps.sum(axis=1) / share if metric == "cityblock" else np.sqrt((gaps**2).sum(axis=1) / share)


def unusualness(points: Floats, metric: Metric) -> Floats:
    """Each row's mean distance to its nearest `NEIGHBORS`, or NaN if it can be compared with no other."""
    found, most = np.full(len(points), np.nan), min(NEIGHBORS, len(points))
    for rows, block in in_blocks(points, np.arange(len(points)), metric):
        block[np.arange(len(rows)), rows] = np.nan
        block.partition(most - 1, axis=1)  # NaN goes last
        known = np.sum(~np.isnan(block[:, :most]), axis=1)
        found[rows] = np.nansum(np.sort(block[:, :most]), axis=1, dtype=float) / np.where(known, known, np.nan)
    return found


def in_blocks(points: Floats, rows: Ints, metric: Metric) -> Iterator[tuple[Ints, Floats]]:
    """A few of the `rows` at a time, with their distances to all points, as `from_row` gives them."""
    if not len(rows):
        return
    measure = _measure(points, metric)
    for some in np.array_split(rows, min(len(rows), -(-len(rows) * len(points) // BLOCK_CELLS))):
        yield some, measure(some)


def nearest(points: Floats, sample: Ints, metric: Metric) -> Ints:
    """The nearest of the sample to each point. For this alone, a gap counts as its column's mean."""
    from scipy.spatial.distance import cdist

    filled = np.where(np.isnan(points), _column_means(points), points)
    blocks = np.array_split(filled, -(-len(points) // 4000))
    return np.concatenate([np.fmin(cdist(block, filled[sample], metric), np.inf).argmin(axis=1) for block in blocks])


def _measure(points: Floats, metric: Metric) -> Callable[[Ints], Floats]:
    """The quickest way to the distances from some rows to all."""
    from scipy.spatial.distance import cdist

    if len(points) > MOST_DIRECT and metric == "euclidean":
        return _by_products(points)
    if len(points) > MOST_DIRECT and not callable(metric) and not np.isnan(points).any():
        flat = (np.ptp(points, axis=1) == 0) & (metric == "correlation")
        return lambda rows: np.where(flat | flat[rows, None], np.nan, cdist(points[rows], points, metric))
    return lambda rows: np.array([from_row(row, points, metric) for row in points[rows]])


def _by_products(points: Floats) -> Callable[[Ints], Floats]:
    """Euclidean distances by (a - b)² = a² + b² - 2ab, with each sum over the columns that both rows have."""
    kind = np.float32 if len(points) > MOST_DOUBLE else np.float64
    values = (points - _column_means(points)).astype(kind)
    known = (~np.isnan(values)).astype(kind)
    whole = bool(known.all())
    squares = np.nan_to_num(values, copy=False) ** 2
    if whole:
        squares, known = squares.sum(axis=1, keepdims=True), known[:, :1].copy()
    others = np.hstack([known, squares, values]).T

    def measure(rows: Ints) -> Floats:
        found = np.hstack([squares[rows], known[rows], -2 * values[rows]]) @ others
        if not whole:
            with np.errstate(invalid="ignore"):
                found /= (known[rows] / known.shape[1]) @ known.T
        return np.sqrt(np.maximum(found, 0, out=found), out=found)

    return measure


def _column_means(points: Floats) -> Floats:
    return np.nansum(points, axis=0) / np.maximum(np.sum(~np.isnan(points), axis=0), 1)


def _checked(found: Floats) -> Floats:
    if (wrong := found[~(np.isfinite(found) & (found > -1e-9))]).size:
        raise TwoToneError(
            f"The metric's function returned {wrong[0]:g}. It must return a finite distance of 0 or more, also for "
            "rows that are constant or have NaN for a missing value."
        )
    return np.maximum(found, 0)
