"""Hierarchical clustering of the rows of a matrix that may have gaps."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.errors import TwoToneError, warn
from twotone_vl.transforms.rows.distances import Metric, distances, nearest

Method = Literal["ward", "average", "complete", "single", "weighted", "centroid", "median"]

MOST_EXACT = 5_000  # the distances alone take 100 MB
SAMPLE = 1_000
AUTO_OPTIMAL, MOST_OPTIMAL = 600, 2_000  # optimal leaf ordering takes cubic time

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

    def tree(self, points: Floats, noun: str, *, most: int | None = None, quiet: bool = False) -> Tree:
        """Cluster the rows of `points`, which messages call `noun`. Of more than the `most`, a sample is clustered."""
        if len(points) <= (most or MOST_EXACT):
            return self._grow(points, np.arange(len(points)), noun)
        if not quiet:
            warn(
                f"{len(points):,} {noun} are more than the {MOST_EXACT:,} that can be clustered exactly, so a sample "
                f"of {SAMPLE:,} was clustered and the rest joined their nearest. For an exact tree, give fewer {noun}."
            )
        sample = np.sort(np.random.default_rng(0).choice(len(points), most or SAMPLE, replace=False))
        leaf_of = nearest(points, sample, self.metric)
        leaf_of[sample] = np.arange(len(sample))
        return self._grow(points[sample], leaf_of, noun)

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
    """The tree of a user's linkage matrix over `count` rows. Messages call the two `option` and `noun`."""
    from scipy.cluster import hierarchy

    try:
        merges = np.array(given, dtype=float)
        if not merges.size and count == 1:
            return Tree.of(np.empty((0, 4)), np.arange(1))
        hierarchy.is_valid_linkage(merges, throw=True, name="matrix")
        children = np.sort(merges[:, :2], axis=None)
        if not np.isfinite(merges).all() or np.any(children != np.arange(len(children))):
            raise ValueError("It must have finite heights, and join each leaf and each cluster once.")
    except (TypeError, ValueError) as error:
        raise TwoToneError(f"{option} must be what scipy.cluster.hierarchy.linkage returns. {error}") from error
    if len(merges) + 1 != count:
        raise TwoToneError(
            f"{option} joins {len(merges) + 1:,} leaves, but the image has {count:,} {noun}. "
            f"Cluster the same {noun}, in the table's order."
        )
    merges[:, 3] = 0  # SciPy trusts these counts, so they are made anew
    for row, children in zip(merges, merges[:, :2].astype(int).tolist(), strict=True):
        row[3] = sum(merges[child - count, 3] if child >= count else 1 for child in children)
    return Tree.of(merges, np.arange(count))
