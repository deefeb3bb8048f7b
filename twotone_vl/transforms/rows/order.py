"""The `sort=` option, for the rows of any chart and the columns of a data image."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats, Ints, to_name
from twotone_vl.errors import unknown
from twotone_vl.options import is_list

STATISTICS = ("mean", "median", "min", "max", "first", "last")
SORT_WORDS = ("input", "name", "cluster", "similarity", *STATISTICS)


@dataclass(frozen=True)
class Sortable:
    """Rows to sort, which messages call `noun`. `labels` has a column for each part of their names.

    `statistic` and `cluster` compute a key when one is asked for; `columns` are further keys, by name.
    """

    noun: str
    labels: pd.DataFrame
    statistic: Callable[[str], Floats]
    cluster: Callable[[], Floats]
    columns: Mapping[str, Floats] = field(default_factory=dict)

    def key(self, sort: Any, option: str = "sort") -> Floats:
        """A number for each row, or NaN, from a list of names, a column or a word. A column wins over a word."""
        if is_list(sort):
            names = [to_name(label) for label in self.labels.itertuples(index=False, name=None)]
            listed, known = {to_name(name): place for place, name in enumerate(sort)}, set(names)
            if strangers := [name for name in listed if name not in known]:
                raise unknown(f"{self.noun} in {option}=", strangers[0], names)
            return np.array([listed.get(name, np.nan) for name in names], dtype=float)
        if (word := to_name(sort)) in self.columns:
            return self.columns[word]
        if word not in SORT_WORDS:
            raise unknown(f"order in {option}=", sort, [*SORT_WORDS, *self.columns], most=len(SORT_WORDS) + 20)
        return self.word_key(word)

    def word_key(self, word: str) -> Floats:
        """The key for one of `SORT_WORDS`."""
        if word == "input":
            return np.arange(len(self.labels), dtype=float)
        if word == "name":
            return name_key(self.labels)
        return self.statistic(word) if word in STATISTICS else self.cluster()


def name_key(labels: pd.DataFrame) -> Floats:
    """Numbers and dates by value; text without regard to case, with 'b2' before 'b10'."""

    def natural(column: pd.Series) -> pd.Series:
        if column.dtype.kind in "iufmM":
            return column
        return column.map(to_name).astype(str).str.casefold().str.replace(r"\d+", lambda m: m[0].zfill(20), regex=True)

    parts = pd.DataFrame({i: natural(column) for i, (_, column) in enumerate(labels.items())})
    return parts.groupby(list(parts.columns), dropna=False).ngroup().to_numpy(dtype=float)


def sort_order(key: Floats, reverse: bool = False, groups: Floats | None = None) -> Ints:
    """The rows from first to last, for a key or for each column of keys.

    Low comes first, ties keep input order, and NaN comes last, also in reverse. With a number for each row's group,
    the groups come in rising order, those with NaN last, and the sorting is within each.
    """
    order = np.argsort(-key if reverse else key, axis=0, kind="stable")
    if groups is None:
        return order
    return np.take_along_axis(order, np.argsort(groups[order], axis=0, kind="stable"), axis=0)


def rank(key: Floats, reverse: bool = False, groups: Floats | None = None) -> Ints:
    """Each row's place in `sort_order`, from 0."""
    return np.argsort(sort_order(key, reverse, groups), axis=0)
