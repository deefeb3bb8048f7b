"""A table as observations by variables, with a place for every column that is not a number."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.frames import (
    Floats,
    get_column,
    get_columns,
    holds_nested,
    is_numeric,
    refuse_nested,
    table_size,
    to_name,
    to_numbers,
    to_pandas,
)
from twotone_vl.errors import TwoToneError, listing, warn
from twotone_vl.limits import check_cells
from twotone_vl.options import as_list

AUTO_CATEGORIES = 12
MOST_CATEGORIES = 60

_ID = re.compile(r"(.*[ _.])?(id|fips|zip)|unnamed: 0", re.IGNORECASE)


@dataclass(frozen=True)
class Observations:
    """`values` has a row for each of `names`. `attributes` get side colors, and `details` are shown on hover."""

    label: str
    names: list[str]
    variables: list[str]
    values: Floats
    attributes: list[pd.Series]
    details: list[pd.Series]
    keys: pd.DataFrame  # the columns that the names are made of


def read_observations(data: Any, label: Any, columns: Sequence[Hashable] | None, attributes: Any) -> Observations:
    """Give each column its role. With `columns`, those that are not named anywhere are left out."""
    fix = "Use fewer columns=, or sample the rows."
    if size := table_size(data):
        rows, names = size
        drawn = set(names) - set(map(str, as_list(label) + as_list(attributes))) if columns is None else set(columns)
        check_cells(rows * len(drawn), fix)
    frame = to_pandas(data)
    keys = [get_column(frame, name) for name in as_list(label)]
    sides = [_as_text(c) if holds_nested(c) else c for c in get_columns(frame, as_list(attributes))]
    if columns is None:
        taken = {str(column.name) for column in keys + sides}
        free = get_columns(frame, [name for name in frame.columns if str(name) not in taken])
    else:
        free = get_columns(frame, list(dict.fromkeys(columns)))
    check_cells(len(frame) * len(free), fix)
    for column in free if columns is not None else []:
        refuse_nested(column)
    measured = [_is_measured(column, chosen=columns is not None) for column in free]
    variables = [column for column, number in zip(free, measured, strict=True) if number]
    others = [column for column, number in zip(free, measured, strict=True) if not number]
    if not keys:
        unused = [frame.iloc[:, i] for i in range(frame.shape[1])] if columns is not None else others
        used = {column.name for column in variables + sides}
        keys = _find_label(frame, [c for c in unused if c.name not in used and not holds_nested(c)])
        others = [column for column in others if column.name != keys[0].name]
    others = [_as_text(column) if holds_nested(column) else column for column in others]
    for column in others:
        _warn_if_numbers(column)
    values = np.column_stack([to_numbers(column) for column in variables] or [np.full(len(frame), np.nan)])
    if np.isnan(values).all():
        raise TwoToneError(
            f"There are no numbers to draw in {listing(column.name for column in free) or 'the table'}. "
            "Name numeric columns=, or convert them with pandas.to_numeric."
        )
    shown = [_side(column) for column in sides]
    details: list[pd.Series] = []
    for column in others:
        few = column.nunique() <= min(AUTO_CATEGORIES, max(2, len(frame) * 2 // 3))
        (shown if few and attributes is None and len(shown) < 4 else details).append(column)
    title = ", ".join(to_name(key.name) for key in keys)
    names = [to_name(key) for key in (keys[0] if len(keys) == 1 else zip(*keys, strict=True))]
    parts = pd.DataFrame({i: key.array for i, key in enumerate(keys)})
    return Observations(title, names, [to_name(column.name) for column in variables], values, shown, details, parts)


def _is_measured(column: pd.Series, chosen: bool) -> bool:
    """Whether a column is a variable. Unless it was chosen, one of categories or of identifiers is not."""
    if column.isna().all():
        return True
    if chosen:
        return is_numeric(column) or pd.api.types.infer_dtype(column) == "boolean"
    if isinstance(column.dtype, pd.CategoricalDtype) or not is_numeric(column):
        return False
    return not (_ID.fullmatch(str(column.name)) and column.is_unique and np.all(to_numbers(column) % 1 == 0))


def _find_label(frame: pd.DataFrame, candidates: list[pd.Series]) -> list[pd.Series]:
    """An index that means something, else a column of nearly distinct names, else row numbers."""
    index = frame.index
    if any(name is not None for name in index.names) or index.dtype.kind not in "iu":
        return [pd.Series(index.get_level_values(i), name=name or "row") for i, name in enumerate(index.names)]
    named = [c for c in candidates if (not is_numeric(c) or _ID.fullmatch(str(c.name))) and not _numbers_as_text(c)]
    distinct = [column for column in named if column.astype(str).nunique() >= 0.9 * len(frame)]
    distinct.sort(key=lambda column: (is_numeric(column), "name" not in str(column.name).lower()))
    return distinct[:1] or [pd.Series(index, name="row")]


def _numbers_as_text(column: pd.Series) -> bool:
    """Whether most of a column of text reads as numbers that are not codes."""
    if (
        column.dtype.kind not in "OU"
        or isinstance(column.dtype, pd.CategoricalDtype)
        or _ID.fullmatch(str(column.name))
    ):
        return False
    cells = column.dropna().iloc[:1000].astype(str)
    return bool(pd.to_numeric(cells, errors="coerce").notna().mean() > 0.5 and not cells.str.match(r"0\d").any())


def _warn_if_numbers(column: pd.Series) -> None:
    if _numbers_as_text(column):
        warn(
            f"Column {column.name!r} holds text that mostly looks like numbers, so it is not drawn as a variable. "
            "Convert it with pandas.to_numeric(errors='coerce'), or name it in attributes=."
        )


def _as_text(column: pd.Series) -> pd.Series:
    return column.astype(object).map(str, na_action="ignore")


def _side(column: pd.Series) -> pd.Series:
    if (count := column.nunique()) > MOST_CATEGORIES:
        raise TwoToneError(
            f"{to_name(column.name)!r} has {count:,} distinct values, and side colors can show "
            f"{MOST_CATEGORIES}. Group them, or take the column out of attributes=."
        )
    return column
