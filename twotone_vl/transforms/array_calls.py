"""A call with xarray's data, as the same call with a table. Dimensions fill the roles, and attributes the titles."""

import functools
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ParamSpec, TypeVar

import numpy as np
import pandas as pd

from twotone_vl.data.tables import data_arrays as xr
from twotone_vl.data.tables.fields import COUNTS, POSITION, ROWS, UNSET, VALUE, Field, read_field, with_title
from twotone_vl.data.tables.frames import to_name
from twotone_vl.errors import TwoToneError, listing, unknown
from twotone_vl.options import as_list, is_list, options_of, pick
from twotone_vl.transforms.series.running import derived_words

P = ParamSpec("P")
R = TypeVar("R")


@dataclass(frozen=True)
class ArrayCall:
    """A Dataset, the options that were given with it, and the names of all that the function has."""

    dataset: Any
    options: dict[str, Any]
    accepted: frozenset[str]

    @functools.cached_property
    def _names(self) -> pd.DataFrame:
        return pd.DataFrame(columns=list(dict.fromkeys([*self.dataset.dims, *self.dataset.variables])))

    def field(self, given: Any, role: str) -> Field:
        """The builder reads the field again, and refuses what its role cannot take."""
        field = read_field(given, self._names, role, POSITION | ROWS | VALUE)
        if field.column is not None and field.column not in self._names.columns:
            raise unknown("variable or coordinate", field.column, self._names.columns)
        return field

    def named(self, *roles: str) -> list[Hashable]:
        """The variables and coordinates that these options name."""
        fields = [self.field(given, role) for role in roles for given in as_list(self.options.get(role))]
        names = [field.column for field in fields]
        names += [field.sort.get("field") for field in fields if isinstance(field.sort, dict)]
        return [name for name in dict.fromkeys(names) if name in self._names.columns]

    def dimensions(self, names: Iterable[Hashable]) -> list[Hashable]:
        return list(dict.fromkeys(dimension for name in names for dimension in self.dataset[name].dims))

    def variables(self, other_than: list[Hashable]) -> list[Hashable]:
        """The variables to draw if none is named, which are not the bounds of a coordinate's cells."""
        described = [each.attrs | each.encoding for each in self.dataset.coords.variables.values()]
        unwanted = {*other_than, *(each.get("bounds") for each in described)}
        found = {name: each for name, each in self.dataset.data_vars.variables.items() if name not in unwanted}
        names = [name for name, each in found.items() if each.ndim]
        if not names:
            raise TwoToneError("The array has no variable with a dimension, so there is nothing to draw.")
        return [name for name in names if found[name].dtype.kind in "fiub"] or names

    def titled(self, *roles: str) -> dict[str, Any]:
        """These options, with the title of each coordinate that has a `long_name` or `units`."""

        def titled(given: Any, role: str) -> Any:
            field = self.field(given, role)
            if field.column is None or field.title is not UNSET or field.time_unit or field.aggregate:
                return given
            title = xr.title_of(self.dataset[field.column])
            return given if title == str(field.column) else with_title(given, title)

        given = {role: self.options[role] for role in roles if self.options.get(role) is not None}
        return {
            role: [titled(one, role) for one in option] if is_list(option) else titled(option, role)
            for role, option in given.items()
        }

    def given(self, **defaults: Any) -> "ArrayCall":
        """The call with these values for the options that the function has and the user left out."""
        wanted = {name: value for name, value in defaults.items() if name in self.accepted and value is not None}
        filled = {name: value for name, value in wanted.items() if self.options.get(name) is None}
        return ArrayCall(self.dataset, self.options | filled, self.accepted)


Reader = Callable[[ArrayCall], tuple[pd.DataFrame, dict[str, Any]]]


def takes_arrays(read: Reader) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Let a function of a table take a DataArray or a Dataset, of which `read` makes a table and options."""

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        @functools.wraps(function)
        def call(data: Any, **options: Any) -> R:
            data, options = table_call(read, function, data, options)
            return function(data, **options)

        return call  # type: ignore[return-value]

    return decorate


def table_call(read: Reader, function: Any, data: Any, options: dict[str, Any]) -> tuple[Any, dict[str, Any]]:
    """The table and the options for a function. Data that is not xarray's comes back as it is."""
    if not (xr.is_data_array(data) or xr.is_dataset(data)):
        return data, options
    return read(ArrayCall(xr.as_dataset(data), options, frozenset(options_of(function))))


def as_series(call: ArrayCall) -> tuple[pd.DataFrame, dict[str, Any]]:
    """For strips and color lines: x runs along time, or else the last dimension, and the series along the other."""
    if call.options.get("columns") is not None:
        raise TwoToneError(
            "columns= is for a table with a row for each series. Name a dimension in x=, variables in y=."
        )
    carried = call.named("attributes", "detail", "group_by", "longitude", "latitude")
    placed, apart = call.named("x"), call.dimensions(call.named("series"))
    ys = call.named("y") or call.variables([*placed, *call.named("series"), *carried])
    whole = max((call.dataset[y] for y in ys), key=lambda array: array.ndim)
    along = call.dimensions(placed) or [_along(whole, apart)]
    if call.options.get("y") is None:
        ys = [y for y in ys if set(along) & set(call.dataset[y].dims)] or ys
    rest = _other_dimensions(call, ys, [*along, *apart], room=0 if apart else 1)
    call = call.given(x=along[0], y=ys if len(ys) > 1 else ys[0], series=next(iter(rest), None))
    dimensions = [*(name for name in [*apart, *rest] if name not in along), *along]
    table = xr.long_table(call.dataset, [*call.named("series", "x", "y"), *carried], dimensions)
    call = _with_value_titles(call)
    return table, call.options | call.titled("x", "series")


def _along(array: Any, apart: list[Hashable]) -> Hashable:
    free = [name for name in array.dims if name not in apart] or array.dims
    if not free:
        raise TwoToneError(f"{array.name!r} is a single value, so there is nothing to draw.")
    free = [name for name in free if array.sizes[name] > 1] or free
    return next((name for name in free if xr.is_time(array[name])), free[-1])


def _other_dimensions(call: ArrayCall, names: list[Hashable], used: list[Hashable], room: int) -> list[Hashable]:
    """The variables' dimensions that have no role yet, of which the chart has room for so many."""
    sizes = call.dataset.sizes
    rest = [name for name in call.dimensions(names) if name not in used and sizes[name] > 1]
    if len(rest) > room:
        shown = [name for name in dict.fromkeys([*call.dimensions(names), *used]) if name in used or name in rest]
        raise xr.too_many_dimensions(shown, rest[: len(rest) - room])
    return rest


def _with_value_titles(call: ArrayCall) -> ArrayCall:
    """Variables get their own titles and scales. Color lines, which show one quantity, can only say its unit."""
    options = call.options
    fields = [call.field(y, "y") for y in as_list(options["y"])]
    arrays = {str(y.column): call.dataset[y.column] for y in fields if y.aggregate not in COUNTS and y.title is UNSET}
    if len(arrays) < len({y.column for y in fields}) or not arrays:
        return call
    titles = {name: _derived_title(array, name, options) for name, array in arrays.items()}
    if len(titles) == 1:
        return call.given(value_title=next(iter(titles.values())))
    if len(fields) > len(titles):  # several aggregates of one variable become columns with other names
        return call
    if "style" in call.accepted:
        if isinstance(own := options.get("value_title"), Mapping):
            call = ArrayCall(call.dataset, options | {"value_title": titles | dict(own)}, call.accepted)
        apart = options.get("series") is not None or options.get("scale_by") in (None, "variable")
        if apart:
            return call.given(value_title=titles, scale_by=None if options.get("series") is not None else "variable")
    units = {xr.units_of(array) for array in arrays.values()}
    if len(units) > 1:
        return call.given(scale_by="series")
    unit = units.pop()
    return call.given(value_title=unit if unit and not (options.get("derive") or options.get("baseline")) else None)


def _derived_title(array: Any, name: str, options: dict[str, Any]) -> str:
    derive = pick(options.get("derive"), name)
    title = xr.title_of(array) if derive in (None, "diff") else xr.name_of(array)
    return f"{title}, {words}" if (words := derived_words(derive, pick(options.get("baseline"), name))) else title


def as_matrix(call: ArrayCall) -> tuple[pd.DataFrame, dict[str, Any]]:
    """For data images: rows run along the first dimension. The columns are the second one, or a Dataset's variables."""
    sides = call.named("label", "attributes", "detail", "group_by")
    variables, chosen = call.variables(sides), as_list(call.options.get("columns"))
    if chosen and (len(variables) > 1 or call.dataset[variables[0]].squeeze().ndim < 2):
        variables = call.named("columns") or variables
    down = call.dimensions(call.named("label") or sides)[:1]
    down = down or [name for name in call.dimensions(variables) if call.dataset.sizes[name] > 1][-2:][:1]
    down = down or call.dimensions(variables)[:1]
    across = _other_dimensions(call, variables, down, room=1)
    if strangers := [name for name in sides if set(call.dataset[name].dims) - set(down)]:
        raise TwoToneError(
            f"The rows run along {down[0]!r}, and {listing(strangers)} does not. Choose the rows with label=, and "
            "give the coordinates of the columns as column_attributes=[...]."
        )
    call = call.given(label=down[0])
    table = xr.long_table(call.dataset, [*call.named("label"), *sides, *([] if across else variables)], down)
    if across:
        call, table = _with_second_dimension(call, table, variables, [*down, *across])
    else:
        call = call.given(columns=variables)
    titles = call.titled("label", "attributes", "detail", "group_by", *([] if across else ["columns"]))
    return table, call.options | titles


def _with_second_dimension(
    call: ArrayCall, rows: pd.DataFrame, variables: list[Hashable], dimensions: list[Hashable]
) -> tuple[ArrayCall, pd.DataFrame]:
    """The table with a column for each step of the second dimension, whose coordinates may be column attributes."""
    matrices = [name for name in variables if set(dimensions) <= set(call.dataset[name].dims)]
    if len(matrices) != 1:
        raise TwoToneError(
            f"A data image shows one variable over {listing(dimensions)}, and the Dataset has {listing(variables)}. "
            f"Choose one, as in dataset[{(matrices or variables)[0]!r}]."
        )
    array, across = call.dataset[matrices[0]], dimensions[1:]
    labels = pd.Index(xr.long_table(call.dataset, across, across)[across[0]])
    cells = pd.DataFrame(xr.values_over(array, dimensions), columns=labels)
    options = dict(call.options)
    if options.get("columns") is not None and list(options["columns"]) == matrices:
        del options["columns"]
    notes, group = options.get("column_attributes"), options.get("column_group_by")
    if isinstance(notes, str | list | tuple) or (notes is None and group is not None):
        names = [call.field(name, "column_attributes").column for name in [*as_list(notes), *as_list(group)]]
        options["column_attributes"] = xr.long_table(call.dataset, names, across).set_axis(labels.map(to_name))
    shared = (
        "all" if options.get("scale", "range") in ("range", "linear", "log") else None
    )  # the cells are of one quantity
    call = ArrayCall(call.dataset, options, call.accepted).given(value_title=xr.title_of(array), scale_by=shared)
    return call, pd.concat([rows, cells], axis=1)


def as_paths(call: ArrayCall) -> tuple[pd.DataFrame, dict[str, Any]]:
    """For ribbons: a path runs along time, or else the last dimension, and the other one tells paths apart."""
    names, apart = call.named("x", "y", "value"), call.dimensions(call.named("series"))
    along = _along(max((call.dataset[name] for name in names), key=lambda array: array.ndim), apart)
    rest = _other_dimensions(call, names, [along, *apart], room=0 if apart else 1)
    call = call.given(series=next(iter(rest), None))
    dimensions = list(dict.fromkeys([*apart, *rest, along]))
    table = xr.long_table(call.dataset, [*call.named("series"), *names], dimensions)
    if len(dimensions) > 1:  # shorter paths are padded at their ends
        known = table[names].notna().any(axis=1).to_numpy().reshape(-1, call.dataset.sizes[along])
        table = table[np.maximum.accumulate(known[:, ::-1], axis=1)[:, ::-1].ravel()]
    value = call.field(call.options["value"], "value")
    call = call.given(value_title=xr.title_of(call.dataset[value.column]) if value.title is UNSET else None)
    return table, call.options | call.titled("x", "y", "series")
