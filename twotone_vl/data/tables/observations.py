"""A table as observations by variables, with a place for every column that is not a number."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.tables.field_values import read_columns
from twotone_vl.data.tables.fields import LABEL, Field
from twotone_vl.data.tables.frames import (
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

_ID = re.compile(r"(.*[ _.])?(id|fips|zip)|unnamed: 0", re.IGNORECASE)
_FEWER = "Use fewer columns=, or sample the rows."
_ALLOWS = {
    "label": LABEL | {"timeUnit", "axis"},
    "columns": LABEL | {"aggregate"},
    **dict.fromkeys(("attributes", "detail", "group_by"), LABEL | {"timeUnit", "sort"}),
}


@dataclass(frozen=True)
class ImageRoles:
    """The options of a data image that name columns, as the user gave them."""

    label: Any = None
    columns: Any = None
    attributes: Any = None
    detail: Any = None
    group_by: Any = None


@dataclass(frozen=True)
class Observations:
    """A table's columns by role. `keys` make the rows' `names`, and `cells` are the variables.

    `attributes` get side colors. `details` are shown on hover, as are the `others`, which no option named. `fields`
    has what the user's channels said, by column. With `nominal`, the cells hold states.
    """

    keys: list[pd.Series]
    names: list[str]
    cells: list[pd.Series]
    attributes: list[pd.Series]
    details: list[pd.Series]
    others: list[pd.Series]
    group: pd.Series | None
    fields: dict[str, Field]
    nominal: bool

    @property
    def variables(self) -> list[str]:
        return [to_name(column.name) for column in self.cells]

    @property
    def label(self) -> str:
        return ", ".join(to_name(key.name) for key in self.keys)

    def title(self, name: str) -> str:
        """What the chart calls a column."""
        return self.fields[name].titled(name) if name in self.fields else name


def read_observations(data: Any, roles: ImageRoles, scale: Any = None) -> Observations:
    """Give each column its role. With `roles.columns`, those that are not named anywhere are left out."""
    frame, fields = _read_fields(data, roles)
    names = {role: [field.column for field in own] for role, own in fields.items()}
    keys, group = ([get_column(frame, name) for name in names[role]] for role in ("label", "group_by"))
    attributes, details = (list(map(_as_text, get_columns(frame, names[role]))) for role in ("attributes", "detail"))
    taken, chosen = {str(column.name) for column in keys + group + attributes + details}, roles.columns is not None
    rest = [name for name in frame.columns if str(name) not in taken]
    free = get_columns(frame, dict.fromkeys(names["columns"]) if chosen else rest)
    check_cells(len(frame) * len(free), _FEWER)
    for column in free if chosen else []:
        refuse_nested(column)

    flags = [pd.api.types.infer_dtype(column) == "boolean" for column in free]
    measured = [_is_measured(column, chosen) for column in free]
    nominal = scale == "nominal" or (scale in ("range", "linear", "auto") and any(flags) and not any(measured))
    if nominal:  # all is drawn but the label, or else only the booleans
        measured = [chosen] * len(free) if scale == "nominal" else flags
    cells = [column for column, drawn in zip(free, measured, strict=True) if drawn]
    others = [column for column, drawn in zip(free, measured, strict=True) if not drawn]
    if not keys:
        used = taken | {str(column.name) for column in cells}
        unused = [frame.iloc[:, i] for i in range(frame.shape[1])] if chosen else others
        unused = unused[:1] if scale == "nominal" and not chosen else unused  # a few answers may all differ too
        keys = _find_label(frame, [c for c in unused if str(c.name) not in used and not holds_nested(c)])
        others = [column for column in others if column.name != keys[0].name]
    others = list(map(_as_text, others))
    if scale == "nominal":
        cells, others = cells + others, []
    _warn_of_numbers_as_text(others)
    if all(column.isna().all() for column in cells) or not (nominal or any(map(_has_numbers, cells))):
        raise TwoToneError(
            f"There are no numbers to draw in {listing(column.name for column in free) or 'the table'}. Name numeric "
            "columns=, or use scale='nominal' for categories, or convert them with pandas.to_numeric."
        )

    if roles.attributes is None:
        most = min(AUTO_CATEGORIES, max(2, len(frame) * 2 // 3))
        few = [i for i, column in enumerate(others) if column.nunique() <= most][:4]
        attributes, others = [others[i] for i in few], [c for i, c in enumerate(others) if i not in few]
    labels = [to_name(key) for key in (keys[0] if len(keys) == 1 else zip(*keys, strict=True))]
    said = {
        to_name(field.column): field
        for own in reversed(fields.values())
        for field in own
        if field != Field(field.column)
    }
    return Observations(keys, labels, cells, attributes, details, others, next(iter(group), None), said, nominal)


def _read_fields(data: Any, roles: ImageRoles) -> tuple[pd.DataFrame, dict[str, list[Field]]]:
    """The table with shorthand and channels applied, and each role's fields."""
    if size := table_size(data):
        named = sum(len(as_list(getattr(roles, role))) for role in _ALLOWS)
        drawn = len(size[1]) - named if roles.columns is None else len(roles.columns)
        if not any("(" in str(column) for column in as_list(roles.columns)):  # aggregates make fewer rows
            check_cells(size[0] * drawn, _FEWER)
    frame, fields = to_pandas(data), {}
    for role, allows in _ALLOWS.items():
        frame, fields[role] = read_columns(frame, getattr(roles, role), role, allows)
    if any(field.aggregate for field in fields["columns"]):
        by = [field.column for role in _ALLOWS if role != "columns" for field in fields[role]]
        frame, fields["columns"] = _aggregated(frame, by, fields["columns"], labelled=bool(fields["label"]))
    return frame, fields


def _aggregated(
    frame: pd.DataFrame, by: Sequence[Hashable], fields: list[Field], labelled: bool
) -> tuple[pd.DataFrame, list[Field]]:
    """A row for each label, as 'mean(v)' asks, and the fields under their new names."""
    if not labelled or not all(field.aggregate in ("mean", "median", "min", "max", "sum") for field in fields):
        raise TwoToneError(
            "To combine the rows of each label, give label=, and give every one of columns= a mean, median, min, max, "
            "sum or count, as in 'mean(v)'."
        )
    frame = frame.reset_index(drop=not any(name in frame.index.names for name in by))
    keys, combined = [get_column(frame, name) for name in dict.fromkeys(by)], {}
    names = [str(f.column) if re.match("(Count|Valid|Missing) of ", str(f.column)) else f.default_title for f in fields]
    for name, field in zip(names, fields, strict=True):
        groups = pd.Series(to_numbers(get_column(frame, field.column))).groupby(
            keys, sort=False, dropna=False, observed=True
        )
        combined[name] = groups.agg(field.aggregate).where(groups.count() > 0)
    return pd.DataFrame(combined).reset_index(), [replace(f, column=n) for n, f in zip(names, fields, strict=True)]


def _has_numbers(column: pd.Series) -> bool:
    return not np.isnan(to_numbers(column)).all()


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


def _warn_of_numbers_as_text(columns: list[pd.Series]) -> None:
    if names := [column.name for column in columns if _numbers_as_text(column)]:
        subject, it = ("Column {} holds", "it") if len(names) == 1 else ("Columns {} hold", "them")
        warn(
            f"{subject.format(listing(names, 3))} text that mostly looks like numbers, which is not drawn as a "
            f"variable. Name {it} in attributes=, or convert {it} with pandas.to_numeric(errors='coerce')."
        )


def _as_text(column: pd.Series) -> pd.Series:
    """Cells that hold lists or dicts as text."""
    return column.astype(object).map(str, na_action="ignore") if holds_nested(column) else column
