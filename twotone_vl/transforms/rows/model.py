"""The one model of rows, which strips, color lines and data images all draw."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.errors import TwoToneError, plural
from twotone_vl.transforms.rows.arrangement import Arrangement
from twotone_vl.transforms.rows.attributes import Attribute
from twotone_vl.transforms.rows.clustering import Tree
from twotone_vl.transforms.rows.groups import RowGroups
from twotone_vl.transforms.rows.order import SortKey, rank, sort_order
from twotone_vl.transforms.rows.sortable import Ordering, Sortable

R = TypeVar("R", bound="Rows")


@dataclass(frozen=True)
class Rows:
    """A chart's rows, in the input's order, and how they stand when it opens.

    The `names` are called `title`, and are made of the columns of `keys`. `carried` has all other columns with one
    value for each row. Every sort works within the labelled `groups`. `cut` has each row's number from 1 in the cut of
    `groups=`.

    There are `trees` only if they gave the opening order: one for each group of `group_by=`, or else one for all. A
    series with no value is in no tree, and comes last. `how` says in words where the trees came from.

    `brushed` has the input numbers of the rows that are brushed at first; a brush by quantiles was made in the order of
    `brush_sort`. `word_key` gives the key for one of `SORT_WORDS`, and computes each once. If statistics and
    distances use a part of x, `stretch` says which, as in ' from 1990 to 1995'.
    """

    title: str
    names: list[str]
    keys: pd.DataFrame
    carried: pd.DataFrame
    attributes: list[Attribute]
    sort: SortKey
    reverse: bool
    groups: RowGroups | None
    cut: Ints | None
    trees: list[Tree]
    how: str
    brushed: Ints
    brush_sort: SortKey
    word_key: Callable[[str], Floats]
    ordering: Ordering
    stretch: str = field(default="", kw_only=True)

    @classmethod
    def of(cls: type[R], items: Sortable, arranged: Arrangement, **more: Any) -> R:
        """The rows of an arrangement. `more` has title, carried, attributes, and the fields of a subclass."""
        ordering = items.ordering
        under = arranged.sort if ordering.brush_sort is None else items.sort_key(ordering.brush_sort, "brush_sort")
        return cls(
            names=items.names,
            keys=items.keys,
            sort=arranged.sort,
            reverse=bool(ordering.reverse),
            groups=arranged.group_by,
            cut=np.arange(len(items.names)) + 1 if ordering.collapsed and ordering.collapsed.is_cut else arranged.cut,
            trees=arranged.trees if arranged.clustered else [],
            how=arranged.how,
            brushed=_brushed(items, under),
            brush_sort=under,
            word_key=items.word_key,
            ordering=ordering,
            **more,
        )

    @property
    def count(self) -> int:
        return len(self.names)

    @property
    def group_key(self) -> Floats | None:
        return self.groups.key if self.groups else None

    @cached_property
    def order(self) -> Ints:
        """The input numbers of the rows, from the top down."""
        return sort_order(self.sort.key, self.reverse, self.group_key)

    @cached_property
    def rank(self) -> Ints:
        """Each row's place, from 0 at the top."""
        return np.argsort(self.order)

    def table_columns(self, row: Ints) -> dict[str, Any]:
        """The columns that every tidy table has, for records of these rows: rank, and group and brushed if any."""
        columns: dict[str, Any] = {"rank": self.rank[row]}
        if self.cut is not None:
            columns["group"] = self.cut[row]
        if len(self.brushed):
            columns["brushed"] = np.isin(np.arange(self.count), self.brushed)[row]
        return columns


def with_columns(table: dict[Any, Any], more: Iterable[tuple[Any, Any]]) -> pd.DataFrame:
    """A table with more columns, in turn. A name that is taken gets '_' after it."""
    table = dict(table)
    for name, column in more:
        while name in table:
            name = f"{name}_"
        table[name] = column
    return pd.DataFrame(table)


def _brushed(items: Sortable, under: SortKey) -> Ints:
    """The rows that are between the quantiles of `brush=`, or that `brush_series=` names."""
    ordering, inside = items.ordering, np.zeros(len(items.names), bool)
    if ordering.brush_series is not None:
        named = {items.names[row] for row in items.numbers(ordering.brush_series, "brush_series")}
        inside |= [name in named for name in items.names]
    if ordering.brush is not None:
        inside |= np.isin(rank(under.key, ordering.reverse), _ranks(items, under.key, ordering.brush))
    return np.flatnonzero(inside)


def _ranks(items: Sortable, key: Floats, quantiles: Sequence[float]) -> range:
    """The ranks of the rows between two quantiles. Rows with no key are in no quantile."""
    low, high = read_pair(quantiles, "brush", "[0.75, 1] for the top quartile")
    count = int(np.sum(~np.isnan(key)))
    start, stop = int(low * count + 0.5), int(high * count + 0.5)
    if start == stop:
        raise TwoToneError(
            f"brush=[{low:g}, {high:g}] holds none of the {plural(count, items.policy.row)} that have a value to "
            "sort by. Widen it, or sort by something else."
        )
    return range(count - stop, count - start) if items.ordering.reverse else range(start, stop)


def read_pair(pair: Sequence[float], option: str, example: str) -> tuple[float, float]:
    """The two ends of a range."""
    ends = [float(end) for end in pair]
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise TwoToneError(f"{option}= must be two numbers, the lower first, such as {example}; not {ends}.")
    return ends[0], ends[1]
