"""The shorthand and channels of x, y and series, as the plain columns and options that `prepare` takes."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.tables.field_values import to_categories
from twotone_vl.data.tables.fields import COUNTS, POSITION, ROWS, UNSET, VALUE, Field, column_names, read_field
from twotone_vl.data.tables.frames import to_name
from twotone_vl.data.tables.samples import Roles, warn_unplaced
from twotone_vl.data.tables.table import Table, open_table
from twotone_vl.data.times.time_units import TimeUnit
from twotone_vl.errors import TwoToneError
from twotone_vl.options import as_list, is_list, pick
from twotone_vl.transforms.scales.channel import merge_option, merge_value_options
from twotone_vl.transforms.scales.nominal import encode_states
from twotone_vl.transforms.scales.scale import ScaleOptions
from twotone_vl.transforms.series.aggregate import Aggregation
from twotone_vl.transforms.series.data_options import DataOptions
from twotone_vl.transforms.series.prepare import SeriesOptions, prepare

_STATISTICS = {"mean": "mean", "average": "mean", "median": "median", "min": "min", "max": "max"}
_GROUP = "__group"


@dataclass(frozen=True)
class SeriesFields:
    """The `data` and `roles` to prepare, the call's `options` with what the channels said, and the fields.

    Each field's `column` names a column of `data`. `x` is None unless it is one column.
    """

    data: Table
    roles: Roles
    options: DataOptions
    x: Field | None
    y: list[Field]
    series: list[Field]


def read_series_fields(given: Any, roles: Roles, options: DataOptions) -> SeriesFields:
    """Open the user's table, and read the roles' shorthand and channels. Plain labels change no option."""
    data = open_table(given)
    xs = [read_field(x, data.frame, "x", POSITION if len(as_list(roles.x)) == 1 else ()) for x in as_list(roles.x)]
    ys = [read_field(y, data.frame, "y", VALUE) for y in as_list(roles.y)]
    keys = [read_field(key, data.frame, "series", ROWS) for key in as_list(roles.series)]
    carried = [read_field(name, data.frame, "attributes", ()).column for name in roles.attributes]
    if options.group_by is not None:  # whose groups may be the peers
        options = replace(options, group_by=read_field(options.group_by, data.frame, "group_by", ()).column)
        carried += [options.group_by] if options.baseline and options.group_by not in carried else []
    x = xs[0] if len(xs) == 1 else None
    data, ys, aggregate = _read_values(data, ys, options.aggregate)
    options = DataOptions(**merge_value_options(ys, "y", **vars(replace(options, aggregate=aggregate))))
    for i, key in enumerate(keys):
        data, keys[i], names = _read_key(data, key)
        options = _with_row_order(data, keys[i], names, ys, options, alone=len(keys) == 1)
    roles = replace(roles, y=_labels(ys, roles.y), series=_labels(keys, roles.series), attributes=carried)
    roles = replace(roles, x=_labels(xs, roles.x))
    if x is not None:
        x = _with_direction(x)
        if x.time_unit:
            data, roles, options = _by_time_unit(data, roles, options, x, x.time_unit)
        elif x.type or is_list(x.sort):
            data = data.with_type(x)
        x = replace(x, column=as_list(roles.x)[0])
    return SeriesFields(data, roles, options, x, ys, keys)


def _labels(fields: Sequence[Field], given: Any) -> Any:
    labels = [field.column for field in fields]
    return labels if is_list(given) else labels[0] if labels else None


def _read_values(data: Table, ys: list[Field], given: Any) -> tuple[Table, list[Field], Any]:
    """The table with a column for each count, the fields of y, and the option `aggregate`."""
    if any(y.type == "temporal" for y in ys):
        raise TwoToneError("y= holds the values, which cannot be times. Give the times as x=.")
    if not any(y.aggregate for y in ys):
        return data, ys, given
    columns = [y.column for y in ys]
    one_column = len(set(columns)) == 1 and all(y.aggregate not in (None, *COUNTS) for y in ys)
    if one_column and len(hows := list(dict.fromkeys(y.aggregate for y in ys))) > 1:
        return data, ys, merge_option("aggregate", given, hows, "y")
    found, said = [], {}
    for y in ys:
        how = "sum" if y.aggregate in COUNTS else y.aggregate
        if how and (y.aggregate in COUNTS or columns.count(y.column) > 1):
            data, y = data.with_values(y), replace(y, column=y.default_title)
        mine = pick(given, str(y.column))
        said[str(y.column)] = merge_option("aggregate", mine, how, "y") if how else mine
        found.append(y)
    first, *rest = said.values()
    return data, found, first if all(how == first for how in rest) else {k: how for k, how in said.items() if how}


def _read_key(data: Table, key: Field) -> tuple[Table, Field, list[Any]]:
    """The table with a column of names for a time unit of series, its field, and those names in order."""
    if key.time_unit is None:
        return data, key, []
    unit, name = key.time_unit, key.default_title
    data = data.with_codes(name, key.column, unit)
    codes = data.codes(name)
    names: list[Any] = unit.labels(codes)
    names = [int(text) for text in names] if all(text.isdigit() for text in names) else names
    return data.with_labels(name, codes, names), replace(key, column=name), names


def _with_row_order(
    data: Table, key: Field, names: list[Any], ys: list[Field], options: DataOptions, *, alone: bool
) -> DataOptions:
    """The options with `sort` and `reverse` as the channel of series sets them."""
    if key.domain is not None:
        raise TwoToneError("series= cannot take a domain. Order the rows with sort=, and filter the table to choose.")
    if key.sort is not UNSET and not alone:
        raise TwoToneError("One of several columns of series= cannot have a sort of its own. Use sort=.")
    sort, reverse = key.sort, key.reverse
    if isinstance(sort, str) and sort not in ("ascending", "descending"):
        sort = {"encoding": sort.removeprefix("-"), "order": "descending" if sort[:1] == "-" else "ascending"}
    if isinstance(sort, dict):
        reverse ^= sort.get("order") == "descending"
        sort = _sort_by_field(data, key, sort, ys)
    elif isinstance(sort, str):
        sort, reverse = names or "name", reverse ^ (sort == "descending")
    if sort is not UNSET:
        options = replace(options, sort=merge_option("sort", options.sort, sort or "input", "series"))
    elif names and alone and isinstance(options.sort, str) and options.sort in ("input", "name"):
        options = replace(options, sort=names)
    return replace(options, reverse=not options.reverse) if reverse else options


def _sort_by_field(data: Table, key: Field, sort: Mapping[str, Any], ys: list[Field]) -> Any:
    """A statistic of the values, or the series in order of another column."""
    if sort.get("encoding") in ("y", "color"):
        return _STATISTICS.get(ys[0].aggregate or "", "mean") if ys else "mean"
    how = (_STATISTICS | {"sum": "sum", "count": "len"}).get(sort.get("op", "min"))
    if "encoding" in sort or how is None or ("field" not in sort and how != "len"):
        raise TwoToneError(f"series= cannot be sorted by {sort!r}. Use sort='mean' (or median, min, max or a list).")
    column = read_field({"field": sort.get("field", key.column)}, data.frame, "sort").column
    totals = data.totals(column, how, by=key.column)
    return [to_name(name) for name in totals.dropna().sort_values(kind="stable").index]


def _with_direction(x: Field) -> Field:
    """The field of x with a descending sort as `reverse`."""
    if isinstance(x.sort, dict) or (isinstance(x.sort, str) and x.sort not in ("ascending", "descending")):
        raise TwoToneError(f"x= cannot be sorted by {x.sort!r}. List its values in order, or use sort= for the rows.")
    return replace(x, reverse=not x.reverse, sort=UNSET) if x.sort == "descending" else x


def _by_time_unit(
    data: Table, roles: Roles, options: DataOptions, x: Field, unit: TimeUnit
) -> tuple[Table, Roles, DataOptions]:
    """Leave a unit to `resample` if that makes the same groups, and else combine its samples now."""
    if unit.period and not unit.utc and not is_list(x.sort):
        resample = merge_option("resample", options.resample, unit.period, "x")
        return data.with_type(Field(x.column, "temporal")), roles, replace(options, resample=resample)
    if options.resample is not None:
        raise TwoToneError(f"x= has the time unit {unit.name!r}, and resample= was given too. Keep one of them.")
    keys = as_list(roles.series)
    named = {*map(str, (x.column, *keys, *roles.attributes))}
    ys = list(dict.fromkeys(as_list(roles.y))) or [name for name in column_names(data.frame) if str(name) not in named]
    data = data.with_codes(_GROUP, x.column, unit)
    table, hows = _combined(data, replace(roles, x=f"{x.column} by {unit.name}"), ys, options)
    if 0 < table[_GROUP].isna().sum() < len(table):
        warn_unplaced(data.count_missing(_GROUP) * len(ys), str(x.column))
        table = table.dropna(subset=_GROUP, ignore_index=True)
    name = x.default_title if unit.cyclic else x.column
    values = pd.Series(unit.values(table.pop(_GROUP).to_numpy(float, na_value=np.nan)), name=name)
    table[name] = to_categories(values, x.sort) if is_list(x.sort) else values
    if len(hows) > len(ys):  # a variable for each aggregate, on the scale of its column
        each = {key: _by_variable(option, hows) for key, option in vars(options).items()}
        each["aggregate"] = {variable: how for variable, (_, how) in hows.items()}
        each["scale_by"] = options.scale_by or ("all" if len(ys) == 1 else None)
        return open_table(table), replace(roles, x=name, y=list(hows)), DataOptions(**each)
    return open_table(table), replace(roles, x=name), options


def _by_variable(option: Any, hows: Mapping[Hashable, tuple[Hashable, str]]) -> Any:
    if not isinstance(option, Mapping):
        return option
    return {name: value for name, (y, _) in hows.items() if (value := pick(option, str(y))) is not None}


def _combined(
    data: Table, roles: Roles, ys: list[Hashable], options: DataOptions
) -> tuple[pd.DataFrame, dict[Hashable, tuple[Hashable, str]]]:
    """A row for each series and `_GROUP`, and the column and aggregate that each of its variables was made from.

    `prepare` does the grouping, with the group as part of the series and a constant in the new column `roles.x`.
    """
    groups = Roles(roles.x, ys, [*as_list(roles.series), _GROUP], attributes=roles.attributes)
    scales = ScaleOptions(scale=options.scale, period=options.period)
    data, scales = encode_states(data.with_zeros(roles.x), groups, scales)
    shaping = SeriesOptions(1, circle=lambda y: scales.of(y).circle, nominal=lambda y: scales.of(y).scale == "nominal")
    aggregate = {
        y: pick(options.aggregate, y) or Aggregation(0, y, None, shaping.circle(y), shaping.nominal(y)).how
        for y in map(str, ys)
    }
    variables = prepare(data, groups, aggregate, None, shaping).variables
    table = variables[0].keys.copy()
    for name, column in variables[0].attributes.items():
        table[name] = column
    hows: dict[Hashable, tuple[Hashable, str]] = {}
    for y in ys:
        each = as_list(aggregate[str(y)])
        hows |= {y if len(each) == 1 else how if len(ys) == 1 else f"{y} {how}": (y, how) for how in each}
    for (name, (y, _)), samples in zip(hows.items(), variables, strict=True):
        table[name] = pd.Series(samples.value, index=samples.series)
        if shaping.nominal(str(y)):
            states = pick(scales.states, str(y))
            table[name] = pd.Categorical.from_codes(table[name].fillna(-1).astype(int), states, ordered=True)
    return table, hows
