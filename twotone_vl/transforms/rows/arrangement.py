"""The order of a data image's rows, or of its columns, with their groups and dendrograms."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats, Ints, to_name
from twotone_vl.errors import TwoToneError
from twotone_vl.options import is_list
from twotone_vl.transforms.rows.clustering import Clustering, Tree, read_linkage
from twotone_vl.transforms.rows.groups import RowGroups
from twotone_vl.transforms.rows.order import Sortable, sort_order

OWN_WORDS = ("cluster", "input", "name", "mean")  # these win over a column of the same name


@dataclass(frozen=True)
class Ordering:
    """The options for the order of the rows, or of the columns. `groups` is how many to cut their tree into."""

    sort: Any
    clustering: Clustering = field(default_factory=Clustering)
    groups: int | None = None
    linkage: Any = None
    reverse: bool = False

    @property
    def sort_name(self) -> str | None:
        """The word or the name to sort by, if `sort` is not a list."""
        return None if is_list(self.sort) else to_name(self.sort)


@dataclass(frozen=True)
class Arrangement:
    """Rows, or columns, from first to last.

    There is a tree for each group of `group_by`, or else one, if any was needed; with `clustered`, they gave the order.
    `cut` has each row's number from 1 if a cut was asked. `how` says in words where the trees came from.
    """

    order: Ints
    trees: list[Tree]
    clustered: bool
    cut: Ints | None
    group_by: RowGroups | None
    how: str

    @property
    def places(self) -> Ints:
        return np.argsort(self.order)

    @property
    def blocks(self) -> Ints:
        """For each place, the number of gaps before it."""
        if self.group_by:
            return self.group_by.key[self.order].astype(int)
        return self.cut[self.order] - 1 if self.clustered and self.cut is not None else np.zeros(len(self.order), int)


@dataclass(frozen=True)
class Items:
    """The rows, or the columns, to arrange: their names, their scaled values, and further keys to sort them by."""

    noun: str
    labels: pd.DataFrame
    values: Floats
    keys: Mapping[str, Floats]
    group_by: RowGroups | None
    nominal: bool

    def option(self, name: str) -> str:
        """What an option for the rows is called for these."""
        return name if self.noun == "rows" else "sort_columns" if name == "sort" else f"column_{name}"

    def statistic(self, name: str) -> Floats:
        table = pd.DataFrame(self.values)
        if name in ("first", "last"):
            return (table.bfill(axis=1).iloc[:, 0] if name == "first" else table.ffill(axis=1).iloc[:, -1]).to_numpy()
        return getattr(table, name)(axis=1).to_numpy()

    @property
    def points(self) -> Floats:
        """What is clustered. States become a flag each, so that any two of them are equally far apart."""
        if not self.nominal:
            return self.values
        states = np.unique(self.values[~np.isnan(self.values)])
        flags = np.hstack([self.values == state for state in states[len(states) == 2 :]])
        return np.where(np.isnan(np.tile(self.values, flags.shape[1] // self.values.shape[1])), np.nan, flags)


def arrange(items: Items, ordering: Ordering) -> Arrangement:
    """Sort or cluster, within each group if there are any."""
    keys = {name: key for name, key in items.keys.items() if name not in OWN_WORDS}
    clustered = ordering.sort_name in ("cluster", "similarity") and ordering.sort_name not in keys
    _check(items, ordering, clustered)
    group = items.group_by.key if items.group_by else np.zeros(len(items.labels))
    members = [np.flatnonzero(group == number) for number in range(int(group.max()) + 1)]

    @functools.cache
    def trees() -> list[Tree]:
        if ordering.linkage is not None:
            return [read_linkage(ordering.linkage, len(group), items.option("linkage"), items.noun)]
        points = items.points
        return [ordering.clustering.tree(points[own], items.noun) for own in members]

    def cluster() -> Floats:
        return np.argsort(np.concatenate([own[tree.order] for own, tree in zip(members, trees(), strict=True)])).astype(
            float
        )

    key = Sortable("name", items.labels, items.statistic, cluster, keys).key(ordering.sort, items.option("sort"))
    shown = [tree.reversed() if ordering.reverse else tree for tree in trees()] if clustered or ordering.groups else []
    cut = shown[0].groups(ordering.groups) if ordering.groups else None
    how = ordering.clustering.words if ordering.linkage is None else "the given linkage"
    return Arrangement(sort_order(key, ordering.reverse, group), shown, clustered, cut, items.group_by, how)


def _check(items: Items, ordering: Ordering, clustered: bool) -> None:
    groups, linkage, group_by, sort = map(items.option, ("groups", "linkage", "group_by", "sort"))
    if ordering.groups and ordering.groups > len(items.labels):
        raise TwoToneError(
            f"{groups}={ordering.groups} needs as many {items.noun}, but there are {len(items.labels)}. Use fewer."
        )
    if items.group_by and (ordering.groups or ordering.linkage is not None):
        other = groups if ordering.groups else linkage
        raise TwoToneError(f"{other}= needs one tree of all {items.noun}, and {group_by}= parts them. Keep one.")
    if ordering.linkage is not None and not clustered and not ordering.groups:
        raise TwoToneError(f"{linkage}= gives the order of the {items.noun}, and so does {sort}=. Keep one.")
