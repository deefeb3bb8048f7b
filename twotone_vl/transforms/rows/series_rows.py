"""Series as rows that can be sorted at any x, by their attributes or as wholes, for strips and color lines alike."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import islice
from typing import Any

import numpy as np

from twotone_vl.data.tables.frames import Floats, to_name
from twotone_vl.data.tables.samples import Samples
from twotone_vl.errors import TwoToneError, unknown
from twotone_vl.options import is_list
from twotone_vl.transforms.rows.attributes import Attribute, read_attribute
from twotone_vl.transforms.rows.groups import RowGroups, read_groups
from twotone_vl.transforms.rows.line_grid import LineGrid, cut_grid
from twotone_vl.transforms.rows.order import SORT_WORDS, Sortable, rank
from twotone_vl.transforms.rows.series import sortable_series
from twotone_vl.transforms.strips import StripTable

RowSort = str | float | Sequence[Any]


@dataclass(frozen=True)
class SortKey:
    """What rows are sorted by: a `key` for each, from the position `x`, an `attribute` or the whole series."""

    label: str
    key: Floats
    x: float | None = None
    attribute: int | None = None


@dataclass(frozen=True)
class RowOrder:
    """How the rows stand at first: sorted by `shown`, with `ranks` or `values` brushed in the order of `under`."""

    shown: SortKey
    reverse: bool
    under: SortKey
    ranks: range | None = None
    values: tuple[float, float] | None = None

    def brushed(self, union: bool) -> np.ndarray:
        """Whether each row is in every brush, or in any. With no brush, all are."""
        key, tests = self.under.key, []
        if self.ranks:
            tests.append(np.isin(rank(key, self.reverse), self.ranks))
        if self.values:
            tests.append((self.values[0] <= key) & (key <= self.values[1]))
        return np.asarray((np.any if union else np.all)(tests or [np.ones(len(key), bool)], axis=0))


@dataclass(frozen=True)
class SeriesRows:
    """The series of a table, which are sorted by its first variable and within their `groups`."""

    table: StripTable
    attributes: list[Attribute]
    groups: RowGroups | None = None

    @property
    def samples(self) -> Samples:
        return self.table.samples.first

    @property
    def count(self) -> int:
        return len(self.samples.keys)

    @cached_property
    def grid(self) -> LineGrid:
        return cut_grid(self.table)

    @property
    def sortable(self) -> Sortable:
        samples = self.table.samples
        options = samples.scale_options.of(samples.columns[0])
        return sortable_series(self.samples, self.attributes, options.circle, options.scale == "nominal")

    @cached_property
    def word_key(self) -> Callable[[str], Floats]:
        """The key for one of `SORT_WORDS`. Each is computed once, as clustering is slow."""
        return cache(self.sortable.word_key)

    @property
    def group_key(self) -> Floats | None:
        return self.groups.key if self.groups else None

    def sort_key(self, sort: RowSort, option: str = "sort", *, words_first: bool = False) -> SortKey:
        """Read a `sort=`, which may also be a value of x. The data's own names come before our words.

        With `words_first`, only attributes do, and reversing a list leaves the series that it does not name last.
        """
        samples, spans, names = self.samples, self.table.spans, [attribute.name for attribute in self.attributes]
        if is_list(sort):  # a brush by quantiles needs a place for every row
            key = self.sortable.key(sort, option)
            return SortKey("list", key if words_first else rank(key).astype(float))
        text = to_name(sort)
        if text in names:
            return SortKey(text, self.sortable.key(text), attribute=names.index(text))
        if text in SORT_WORDS and (words_first or text not in samples.axis.categories):
            word = "cluster" if text == "similarity" else text
            return SortKey(word, self.word_key(word))
        try:
            x = samples.axis.position(sort)
        except TwoToneError:
            error = unknown(f"{option}=", sort, [*names, *SORT_WORDS, *samples.axis.categories])
            raise TwoToneError(
                f"{error} It may be any value of {samples.axis.title!r}, or a column that is in attributes=."
            ) from None
        if not spans.start.min() <= x < spans.end.max():
            ends = " to ".join(samples.axis.labels(np.array([samples.x.min(), samples.x.max()])))
            raise TwoToneError(f"{option}={sort!r} is outside the data. Give a {samples.axis.title!r} from {ends}.")
        if self.table.width and self.table.rows.wrap is None:
            return SortKey(text, self.grid.value[:, self.grid.column_at(x)], x=x)
        covering = (spans.start <= x) & (x < spans.end)
        key = np.full(self.count, np.nan)
        key[samples.series[covering]] = samples.value[covering]
        return SortKey(text, key, x=x)


def read_rows(table: StripTable, attributes: Sequence[Any], group_by: Sequence[Any]) -> SeriesRows:
    """The table's series, with some of its carried columns as `attributes`, and one or none to `group_by`."""
    carried = table.samples.first.attributes
    groups = read_groups(carried[group_by[0]]) if group_by else None
    return SeriesRows(table, [read_attribute(carried[name]) for name in attributes], groups)


def by_option(columns: Sequence[Any], options: Sequence[Sequence[Any]]) -> list[list[Any]]:
    """The carried columns, which were read from several `options` in turn, as a list for each without repeats."""
    rest = iter(columns)
    return [list(dict.fromkeys(islice(rest, len(option)))) for option in options]
