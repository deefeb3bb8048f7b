"""Keys to sort by, and the order that they give, for the rows of any chart and the columns of a data image."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import MISSING_NAME, Floats, Ints, to_name

STATISTICS = ("mean", "median", "min", "max", "first", "last", "std", "range", "trend", "peak")
SORT_WORDS = ("input", "name", "cluster", "similarity", *STATISTICS, "unusual")
YIELDING_WORDS = ("std", "range", "trend", "peak", "unusual")  # a name in the data wins over these in every chart


@dataclass(frozen=True)
class SortKey:
    """What rows are sorted by: a `key` for each, which is NaN where there is none.

    It comes from the position `x`, from the `attribute` or the image's `column` with this input number, or from a
    `word` of `SORT_WORDS`. With none of those, it is a list, a likeness or another column.
    """

    label: str
    key: Floats
    x: float | None = None
    attribute: int | None = None
    column: int | None = None
    word: str | None = None


def name_key(labels: pd.DataFrame) -> Floats:
    """Numbers and dates by value, also numbers in text; other text without regard to case, with 'b2' before 'b10'.

    Ordered categories keep their order.
    """
    parts = pd.DataFrame(dict(enumerate(part for _, column in labels.items() for part in _natural(column))))
    return parts.groupby(list(parts.columns), dropna=False).ngroup().to_numpy(dtype=float)


def _natural(column: pd.Series) -> list[pd.Series]:
    """The columns that sort a column of names."""
    if column.dtype.kind in "iufmM":
        return [column]
    if isinstance(column.dtype, pd.CategoricalDtype) and column.cat.ordered:
        return [column.cat.codes.where(column.notna())]
    names = column.astype(object).map(to_name).astype(str)
    numbers = pd.to_numeric(names.str.replace("\N{MINUS SIGN}", "-"), errors="coerce")
    # Among names that are mostly not numbers, '1.10' is rather a version, and 'Inf' a word.
    by_value = numbers[names != MISSING_NAME].notna().mean() > 0.5
    return [numbers] * bool(by_value) + [names.str.casefold().str.replace(r"\d+", lambda m: m[0].zfill(20), regex=True)]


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
