"""The values that a field stands for: its column, converted to its type or cut to its time unit."""

from collections.abc import Collection, Hashable
from dataclasses import replace
from typing import Any

import narwhals as nw
import numpy as np
import pandas as pd

from twotone_vl.data.tables.axis import as_categories, read_axis
from twotone_vl.data.tables.fields import COUNTS, LABEL, Field, read_field
from twotone_vl.data.tables.frames import Floats, get_column, is_numeric, to_name, to_numbers, to_pandas
from twotone_vl.data.times import clock as ck
from twotone_vl.data.times.time_units import TimeUnit
from twotone_vl.errors import TwoToneError, unknown
from twotone_vl.options import as_list, is_list


def read_columns(data: Any, given: Any, role: str, allows: Collection[str] = LABEL) -> tuple[Any, list[Field]]:
    """The fields of an option that names any number of columns, and a table in which `Field.column` has their values.

    The table is `data` itself unless something had to be converted. An aggregate is left for the caller to apply,
    and a count becomes a sum.
    """
    fields = [read_field(item, data, role, allows) for item in as_list(given)]
    for i, field in enumerate(fields):
        if field.type or field.time_unit or field.aggregate in COUNTS or is_list(field.sort):
            frame = to_pandas(data)
            name = field.default_title if field.time_unit or field.aggregate in COUNTS else field.column
            data = with_column(frame, name, field_values(frame, field))
            fields[i] = replace(field, column=name, aggregate="sum" if field.aggregate in COUNTS else field.aggregate)
    return data, fields


def with_column(frame: pd.DataFrame, name: Hashable, values: Any) -> pd.DataFrame:
    """A copy of the frame with one column set."""
    frame = frame.copy(deep=False)
    frame[name] = values.array if isinstance(values, pd.Series) else values
    return frame


def field_values(frame: pd.DataFrame, field: Field) -> pd.Series:
    """A field's value in each row. For a count, it is what the row adds."""
    if field.aggregate == "count":
        return pd.Series(np.ones(len(frame)))
    column = get_column(frame, field.column)
    if field.aggregate in COUNTS:
        return (column.isna() == (field.aggregate == "missing")).astype(float)
    if field.time_unit:
        column = pd.Series(field.time_unit.values(unit_codes(column, field.time_unit)), name=column.name)
        return to_categories(column, field.sort) if is_list(field.sort) else column
    return converted(column, field)


def converted(column: pd.Series, field: Field) -> pd.Series:
    """A column as the field's type."""
    if is_list(field.sort) or (field.discrete and not field.aggregate):
        return to_categories(column, field.sort)
    if field.type == "temporal":
        return to_times(column)
    if field.type == "quantitative" and (not is_numeric(column) or isinstance(column.dtype, pd.CategoricalDtype)):
        return pd.Series(to_numbers(column), name=column.name)
    return column


def to_times(column: pd.Series) -> pd.Series:
    """A column that reads as times. Numbers are whole years or, as in Vega-Lite, milliseconds since 1970."""
    if column.dtype.kind in "mM":
        return column
    axis, x = read_axis(column)
    if axis.temporal:
        return column
    known = ~np.isnan(x)
    if axis.kind == "number" and (unit := number_unit(x[known])):
        times = np.full(len(x), np.datetime64("NaT", "us"))
        times[known] = ck.to_datetimes(ck.month_start((x[known] - 1970) * 12) if unit == "year" else x[known] * 1e3)
        return pd.Series(times, name=column.name)
    raise TwoToneError(
        f"Column {column.name!r} must hold dates or years, but has {to_name(column.dropna().iloc[0])!r}. "
        "Leave out ':T' and the time unit, or convert it with pandas.to_datetime."
    )


def number_unit(numbers: Floats) -> str | None:
    """Whether numbers that are said to be times are a 'year' or 'ms'; None if they could be seconds or days."""
    if np.all((numbers % 1 == 0) & (numbers >= 1000) & (numbers <= 9999)):
        return "year"
    return "ms" if 1e10 < np.abs(numbers).max() < 1e14 else None


def to_categories(column: pd.Series, first: Any = None) -> pd.Series:
    """A column as ordered names: those in the list `first`, then the rest in their natural order."""
    codes, distinct = pd.factorize(column)
    axis, places = read_axis(pd.Series(distinct, name=column.name))
    names = (
        axis.labels(places) if axis.kind == "duration" and column.dtype.kind == "m" else list(map(to_name, distinct))
    )
    order = [names[i] for i in np.argsort(places, kind="stable")]
    listed = [to_name(item) for item in first] if is_list(first) else []
    if strangers := [name for name in listed if name not in names]:
        raise unknown(f"value in the sort of {column.name}", strangers[0], order)
    labels = pd.Index(list(dict.fromkeys(listed + order)))
    return pd.Series(as_categories(np.append(labels.get_indexer(names), -1)[codes], list(labels)), name=column.name)


def unit_codes(column: pd.Series, unit: TimeUnit) -> Floats:
    """`TimeUnit.code` of each time, NaN where there is none."""
    axis, x = read_axis(to_times(column))
    if axis.kind == "duration" and unit.parts[0] not in ("hours", "minutes", "seconds", "milliseconds"):
        raise TwoToneError(f"{unit.name}() needs dates, but {column.name!r} holds times of day. Use hours().")
    known, codes = ~np.isnan(x), np.full(len(x), np.nan)
    wall = pd.DataFrame({"time": ck.to_datetimes(x[known] if unit.utc else axis.clock.wall(x[known]))})
    codes[known] = nw.from_native(wall).select(code=unit.code("time"))["code"].to_numpy()
    return codes
