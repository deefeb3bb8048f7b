"""Hierarchical clustering of the rows of a matrix that may have gaps."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.errors import TwoToneError, warn

Method = Literal["ward", "average", "complete", "single", "weighted", "centroid", "median"]
Metric = Literal["euclidean", "cityblock", "chebyshev", "cosine", "correlation"] | Callable[..., Any]

MOST_EXACT = 5_000  # the distances alone take 100 MB
SAMPLE = 1_000
AUTO_OPTIMAL, MOST_OPTIMAL = 600, 2_000  # optimal leaf ordering takes cubic time

_ANGLES = ("cosine", "correlation")
_AFTER_PEOPLE = ("ward", "euclidean", "chebyshev")


@dataclass(frozen=True)
class Tree:
    """A dendrogram over the rows in `order`.

    `merges` is SciPy's linkage matrix. Node i, a leaf or else a merge, covers the places from `starts[i]` up to
    `stops[i]` in the order. A leaf covers several if only a sample was clustered.
    """

    order: Ints
    merges: Floats
    starts: Ints
    stops: Ints

    @classmethod
    def of(cls, merges: Floats, leaf_of: Ints) -> "Tree":
        """The tree of a linkage matrix, given each row's leaf."""
        from scipy.cluster import hierarchy

        place = np.argsort(hierarchy.leaves_list(merges)) if len(merges) else np.zeros(1, int)
        edges = np.append(0, np.cumsum(np.bincount(place[leaf_of])))
        starts, stops = edges[place].tolist(), edges[place + 1].tolist()
        for first, second in merges[:, :2].astype(int).tolist():
            starts.append(min(starts[first], starts[second]))
            stops.append(max(stops[first], stops[second]))
        return cls(np.argsort(place[leaf_of], kind="stable"), merges, np.array(starts), np.array(stops))

    @property
    def leaves(self) -> int:
        return len(self.merges) + 1

    @property
    def sampled(self) -> bool:
        return self.leaves < len(self.order)

    def reversed(self) -> "Tree":
        count = len(self.order)
        return replace(self, order=self.order[::-1], starts=count - self.stops, stops=count - self.starts)

    def cuts(self, groups: int) -> Ints:
        """The places at which a new group starts when the last merges are undone."""
        children = self.merges[self.leaves - groups :, :2].astype(int)
        return np.sort(self.starts[children].max(axis=1))

    def groups(self, count: int) -> Ints:
        """Each row's group, numbered from 1 along the order."""
        return np.searchsorted(self.cuts(count), np.argsort(self.order), "right") + 1


@dataclass(frozen=True)
class Clustering:
    """The options that decide a tree."""

    method: Method | None = None
    metric: Metric = "euclidean"
    optimal_ordering: bool | None = None

    def __post_init__(self) -> None:
        if self.method in ("ward", "centroid", "median") and self.metric != "euclidean":
            raise TwoToneError(f"method={self.method!r} needs metric='euclidean'. Use method='average' instead.")

    @property
    def words(self) -> str:
        names = self.linkage, "custom" if callable(self.metric) else self.metric
        linkage, metric = (name.title() if name in _AFTER_PEOPLE else name for name in names)
        return f"{linkage} linkage of {metric} distances"

    @property
    def linkage(self) -> str:
        return self.method or ("ward" if self.metric == "euclidean" else "average")

    def tree(self, points: Floats, noun: str) -> Tree:
        """Cluster the rows of `points`, which messages call `noun`."""
        if len(points) <= MOST_EXACT:
            return self._grow(points, np.arange(len(points)), noun)
        warn(
            f"{len(points):,} {noun} are more than the {MOST_EXACT:,} that can be clustered exactly, so a sample of "
            f"{SAMPLE:,} was clustered and the rest joined their nearest. For an exact tree, give fewer {noun}."
        )
        sample = np.sort(np.random.default_rng(0).choice(len(points), SAMPLE, replace=False))
        nearest = _nearest(points, sample, self.metric)
        nearest[sample] = np.arange(SAMPLE)
        return self._grow(points[sample], nearest, noun)

    def _grow(self, leaves: Floats, leaf_of: Ints, noun: str) -> Tree:
        from scipy.cluster import hierarchy

        count = len(leaves)
        if self.optimal_ordering and count > MOST_OPTIMAL:
            raise TwoToneError(
                f"optimal_ordering=True would take minutes for {count:,} {noun}; the limit is {MOST_OPTIMAL:,}. "
                "Leave it out."
            )
        if count < 2:
            return Tree.of(np.empty((0, 4)), leaf_of)
        optimal = count <= AUTO_OPTIMAL if self.optimal_ordering is None else bool(self.optimal_ordering)
        return Tree.of(
            hierarchy.linkage(distances(leaves, self.metric), self.linkage, optimal_ordering=optimal), leaf_of
        )


def read_linkage(given: Any, count: int, option: str, noun: str) -> Tree:
    """The tree of a user's linkage matrix over `count` rows, which messages call `noun`."""
    from scipy.cluster import hierarchy

    try:
        merges = np.array(given, dtype=float)
        hierarchy.is_valid_linkage(merges, throw=True, name="matrix")
        children = np.sort(merges[:, :2], axis=None)
        if not np.isfinite(merges).all() or np.any(children != np.arange(len(children))):
            raise ValueError("It must have finite heights, and join each leaf and each cluster once.")
    except (TypeError, ValueError) as error:
        raise TwoToneError(f"{option}= must be what scipy.cluster.hierarchy.linkage returns. {error}") from error
    if len(merges) + 1 != count:
        raise TwoToneError(
            f"{option}= joins {len(merges) + 1:,} leaves, but the image has {count:,} {noun}. "
            f"Cluster the same {noun}, in the table's order."
        )
    merges[:, 3] = 0  # SciPy trusts these counts, so they are made anew
    for row, children in zip(merges, merges[:, :2].astype(int).tolist(), strict=True):
        row[3] = sum(merges[child - count, 3] if child >= count else 1 for child in children)
    return Tree.of(merges, np.arange(count))


def distances(points: Floats, metric: Metric) -> Floats:
    """SciPy's condensed distances. Rows with gaps are compared where both have values, scaled up to a whole row.

    Where an angle is undefined, as for a constant row's correlation, the distance is 1: unrelated. Rows with nothing
    in common are as far apart as any. A function gets the rows as they are, gaps and all.
    """
    from scipy.spatial.distance import pdist

    if callable(metric):
        found = pdist(points, metric)
        if (wrong := found[~(np.isfinite(found) & (found > -1e-9))]).size:
            raise TwoToneError(
                f"The metric's function returned {wrong[0]:g}. It must return a finite distance of 0 or more, also for "
                "rows that are constant or have NaN for a missing value."
            )
        return np.maximum(found, 0)
    spread = np.fmax.reduce(points) - np.fmin.reduce(points)
    # A constant column adds nothing to a difference, but would make a row with no other value equal to all.
    points = points[:, spread > 0 if metric not in _ANGLES and np.any(spread > 0) else spread >= 0]
    count, found = len(points), pdist(np.nan_to_num(points), metric)
    doubtful = np.isnan(points).any(axis=1) | (np.ptp(points, axis=1) == 0) & (metric == "correlation")
    for i in np.flatnonzero(doubtful):
        others = np.flatnonzero((np.arange(count) > i) | ~doubtful)
        low, high = np.minimum(others, i), np.maximum(others, i)
        found[count * low + high - (low + 2) * (low + 1) // 2] = _from_row(points[i], points[others], metric)
    unrelated = 1 if metric in _ANGLES else np.nanmax(found, initial=0) or 1
    return np.maximum(np.nan_to_num(found, nan=unrelated, copy=False), 0)


def _from_row(row: Floats, others: Floats, metric: str) -> Floats:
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


def _nearest(points: Floats, sample: Ints, metric: Metric) -> Ints:
    """The nearest of the sample to each point. For this alone, a gap counts as its column's mean."""
    from scipy.spatial.distance import cdist

    gaps = np.isnan(points)
    filled = np.where(gaps, np.nansum(points, axis=0) / np.maximum(np.sum(~gaps, axis=0), 1), points)
    blocks = np.array_split(filled, -(-len(points) // 4000))
    return np.concatenate([np.fmin(cdist(block, filled[sample], metric), np.inf).argmin(axis=1) for block in blocks])
