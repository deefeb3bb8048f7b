"""The opening order of a chart's rows, or of an image's columns, with their groups and dendrograms."""

from dataclasses import dataclass

import numpy as np

from twotone_vl.data.tables.frames import Ints
from twotone_vl.errors import TwoToneError
from twotone_vl.transforms.rows.clustering import Tree
from twotone_vl.transforms.rows.groups import RowGroups
from twotone_vl.transforms.rows.order import SortKey, sort_order
from twotone_vl.transforms.rows.sortable import Sortable, two_kinds_of_groups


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
    sort: SortKey

    @property
    def places(self) -> Ints:
        return np.argsort(self.order)

    @property
    def blocks(self) -> Ints:
        """For each place, the number of gaps before it."""
        if self.group_by:
            return self.group_by.key[self.order].astype(int)
        return self.cut[self.order] - 1 if self.clustered and self.cut is not None else np.zeros(len(self.order), int)


def arrange(items: Sortable) -> Arrangement:
    """Sort or cluster, within each group if there are any."""
    ordering, groups = items.ordering, items.group_by
    if groups and ordering.groups:
        raise two_kinds_of_groups(items.option("groups"), items.option("group_by"), items.noun)
    sort = items.opening_key()
    clustered = sort.word == "cluster"
    if ordering.linkage is not None and not clustered and not ordering.groups:
        other = items.option("sort" if ordering.like is None else "like")
        raise TwoToneError(
            f"{items.option('linkage')}= gives the order of the {items.noun}, and so does {other}=. Keep one."
        )
    trees = items.trees if clustered or ordering.groups else []
    trees = [tree.reversed() if ordering.reverse else tree for tree in trees]
    cut = _cut(items, trees[0], ordering.groups) if ordering.groups else None
    if cut is not None and ordering.groups and items.policy.cut_groups:
        groups = cut_as_groups(cut, ordering.groups)
    how = ordering.clustering.words if ordering.linkage is None else "the given linkage"
    order = sort_order(sort.key, ordering.reverse, groups.key if groups else None)
    return Arrangement(order, trees, clustered, cut, groups, how, sort)


def cut_as_groups(cut: Ints, groups: int) -> RowGroups:
    """The cut into so many `groups`, with labels."""
    labels = [f"Group {number}" if number <= groups else "No values" for number in range(1, cut.max() + 1)]
    return RowGroups("Group", labels, (cut - 1).astype(float), is_cut=True)


def groups_to_collapse(items: Sortable) -> RowGroups:
    """The groups of `group_by=`, or the cut of `groups=`."""
    count = items.ordering.groups or 0
    return items.group_by or cut_as_groups(_cut(items, items.trees[0], count), count)


def _cut(items: Sortable, tree: Tree, groups: int) -> Ints:
    """Each row's group, numbered from 1 along the tree. Rows that the tree lacks are one more group."""
    if groups > tree.leaves:
        raise TwoToneError(
            f"{items.option('groups')}={groups} needs as many {items.noun}, but there are {tree.leaves}. Use fewer."
        )
    cut = np.full(len(items.names), groups + 1)
    cut[tree.order] = np.searchsorted(tree.cuts(groups), np.arange(len(tree.order)), "right") + 1
    return cut
