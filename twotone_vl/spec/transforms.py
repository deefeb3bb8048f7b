"""The transforms that a spec may apply to our marks, run in Python: `filter` by field predicates, and `fold`."""

import operator
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.tables.axis import read_axis
from twotone_vl.data.tables.field_values import to_times, unit_codes, with_column
from twotone_vl.data.tables.fields import read_field
from twotone_vl.data.tables.frames import Floats, get_column, is_numeric, to_name, to_numbers
from twotone_vl.data.times import clock as ck
from twotone_vl.data.times.dates import looks_like_date
from twotone_vl.data.times.time_units import TimeUnit, read_date_time
from twotone_vl.errors import TwoToneError, listing
from twotone_vl.limits import check_cells
from twotone_vl.spec.checks import SpecError, at, check_transform, step

COMPARISONS = {"equal": operator.eq, "lt": operator.lt, "lte": operator.le, "gt": operator.gt, "gte": operator.ge}
TESTS = (*COMPARISONS, "range", "oneOf", "valid")


def transformed(table: pd.DataFrame, transforms: Any, path: str) -> pd.DataFrame:
    """The table after each of a view's transforms."""
    if not isinstance(transforms, list):
        raise SpecError(f"At {path}: It must be a list of transforms.")
    for i, transform in enumerate(transforms):
        check_transform(transform, step(path, i))
        with at(step(path, i)):
            if "fold" in transform:
                table = _folded(table, transform["fold"], *transform.get("as", ["key", "value"]))
            elif (kept := _holds(table, transform["filter"], step(path, i, "filter"))).any():
                table = rows_of(table, kept)
            else:
                raise TwoToneError("The filter leaves no rows. Check its values against the data.")
    return table


def rows_of(table: pd.DataFrame, rows: Any) -> pd.DataFrame:
    """Some of a table's rows, numbered anew."""
    return table.iloc[rows].reset_index(drop=True)


def _column(table: pd.DataFrame, name: Any) -> pd.Series:
    return get_column(table, read_field({"field": name}, table, "field").column)


def _folded(table: pd.DataFrame, names: list[Any], key: str, value: str) -> pd.DataFrame:
    """As in Vega-Lite, each row becomes a row for each name, and keeps all its columns."""
    check_cells(len(table) * len(names), "Fold fewer columns.")
    columns = [_column(table, name) for name in names]
    rows, which = np.divmod(np.arange(len(table) * len(columns)), len(columns))
    values = pd.concat(columns, ignore_index=True).iloc[which * len(table) + rows]
    keys = np.array([to_name(column.name) for column in columns], dtype=object)[which]
    return with_column(with_column(rows_of(table, rows), key, keys), value, values)


def _holds(table: pd.DataFrame, predicate: Any, path: str) -> Any:
    """Whether each row meets a predicate. A missing value meets no comparison."""
    if "not" in predicate:
        return ~_holds(table, predicate["not"], step(path, "not"))
    for word, combine in (("and", np.all), ("or", np.any)):
        if word in predicate:
            return combine([_holds(table, each, step(path, word, i)) for i, each in enumerate(predicate[word])], axis=0)
    with at(path):
        tests = [name for name in TESTS if name in predicate]
        if len(tests) != 1:
            raise TwoToneError(f"A predicate needs exactly one of {listing(TESTS)}. Join several with 'and'.")
        unit = TimeUnit.read(predicate["timeUnit"]) if "timeUnit" in predicate else None
        return _meets(_column(table, predicate["field"]), unit, tests[0], predicate[tests[0]])


def _meets(column: pd.Series, unit: TimeUnit | None, test: str, given: Any) -> Any:
    known = column.notna().to_numpy()
    if test == "valid":
        return (known & ~column.isin([np.inf, -np.inf]).to_numpy()) == given
    listed = given if isinstance(given, list) else [given]
    if not (values := [value for value in listed if value is not None]):
        return known if test == "range" else ~known
    cells, values = _comparable(column[known], values, unit)
    met = np.full(len(column), test == "oneOf" and None in listed)
    if test == "oneOf":
        met[known] = np.isin(cells, values)
    elif test != "range":
        met[known] = COMPARISONS[test](cells, values[0])
    elif None in listed:
        met[known] = cells <= values[0] if listed[0] is None else cells >= values[0]
    else:
        met[known] = (cells >= min(values)) & (cells <= max(values))
    return met


def _comparable(column: pd.Series, values: list[Any], unit: TimeUnit | None) -> tuple[Any, list[Any]]:
    """The cells and the predicate's values as one kind of thing: times, numbers or text."""
    if unit is not None:
        return unit.starts(unit_codes(column, unit)), [_unit_start(value, unit) for value in values]
    spelled = all(isinstance(value, str) and looks_like_date(value) for value in values)
    if column.dtype.kind in "mM" or isinstance(values[0], dict) or (spelled and read_axis(column)[0].kind == "time"):
        axis, x = read_axis(to_times(column))
        times = [read_date_time(value) if isinstance(value, dict) else value for value in values]
        return x, [axis.position(to_times(pd.Series([time], name=column.name))[0]) for time in times]
    if all(isinstance(value, bool) for value in values):
        return column.map(to_name).str.lower().isin(["true", "1"]).to_numpy(), values
    if is_numeric(column) or not any(isinstance(value, str) for value in values):
        return to_numbers(column), to_numbers(pd.Series(values, name=column.name, dtype=object)).tolist()
    return column.map(to_name).to_numpy(dtype=object), [to_name(value) for value in values]


def _unit_start(value: Any, unit: TimeUnit) -> float:
    """Where a value lies among `TimeUnit.starts`. It is a date or, for a unit of one part, a number or a name."""
    part: str = unit.parts[0]
    if len(unit.parts) == 1 and not isinstance(value, dict) and not looks_like_date(str(value)):
        if part in ("week", "dayofyear"):
            return float(unit.starts(to_numbers(pd.Series([value], name=part)))[0])
        value = {part: int(value) if str(value).isdigit() else value}
    if isinstance(value, dict):
        value = read_date_time(value).tz_localize(None)
    axis, x = read_axis(to_times(pd.Series([value], name="the predicate")))
    wall: Floats = axis.clock.wall(x)
    return float(unit.starts(unit_codes(pd.Series(ck.to_datetimes(wall)), unit))[0] if unit.cyclic else wall[0])
