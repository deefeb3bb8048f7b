"""xarray's DataArrays and Datasets, with their coordinates, names and units. xarray is never imported."""

import math
import sys
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.errors import TwoToneError, listing, unknown


def is_data_array(data: Any) -> bool:
    return isinstance(data, getattr(sys.modules.get("xarray"), "DataArray", ()))


def is_dataset(data: Any) -> bool:
    return isinstance(data, getattr(sys.modules.get("xarray"), "Dataset", ()))


def as_dataset(data: Any) -> Any:
    """A Dataset, or a DataArray as the one variable of a Dataset. One with no name of its own is called 'value'."""
    if is_dataset(data):
        return data
    return data.to_dataset(name="value" if data.name in (None, *data.dims, *data.coords) else data.name)


def name_of(array: Any, default: str = "value") -> str:
    return str(array.attrs.get("long_name") or (default if array.name is None else array.name))


def units_of(array: Any) -> str:
    """The unit as a reader would write it, or '' for none. Times carry their own."""
    units = "" if array.dtype.kind in "mM" else str(array.attrs.get("units") or "")
    return "" if units == "1" else units.replace("degrees_", "degrees ")


def title_of(array: Any, default: str = "value") -> str:
    """What to call a variable or a coordinate: 'Air temperature (K)'."""
    name, units = name_of(array, default), units_of(array)
    return f"{name} ({units})" if units else name


def is_time(array: Any) -> bool:
    return array.dtype.kind in "mM" or array.attrs.get("axis") == "T" or str(array.name).lower() == "time"


def coordinate(array: Any, name: Hashable) -> pd.Series:
    """The values of a coordinate that runs along one dimension. A dimension that has none counts from 0."""
    return pd.Series(array[name].variable.to_index(), name=name)


def dimension_of(array: Any, name: Hashable) -> Hashable:
    """The dimension that a coordinate runs along."""
    if name not in array.dims and name not in array.coords:
        raise unknown("coordinate", name, dict.fromkeys([*array.dims, *array.coords]))
    if array[name].ndim != 1:
        raise TwoToneError(
            f"The coordinate {name!r} does not run along one dimension. Use one of {listing(array.dims)}."
        )
    return array[name].dims[0]


def with_dimensions(array: Any, most: int, named: Sequence[Hashable] = ()) -> Any:
    """The array without its dimensions of length one. More than `most` others are an error that names the rest."""
    array = array.squeeze([name for name, size in array.sizes.items() if size == 1 and name not in named])
    if array.ndim > most:
        rest = [name for name in array.dims if name not in named][: array.ndim - most]
        raise too_many_dimensions(array.dims, rest)
    return array


def too_many_dimensions(dimensions: Sequence[Hashable], rest: Sequence[Hashable]) -> TwoToneError:
    """The error for the `rest` of the dimensions, for which a chart has no place."""
    return TwoToneError(
        f"The array has the dimensions {listing(dimensions)}, and this chart can show {len(dimensions) - len(rest)}. "
        f"Choose a part of {listing(rest)}, as in .isel({{{rest[0]!r}: 0}}), or reduce it, as in .mean({rest[0]!r})."
    )


def values_over(array: Any, dimensions: Sequence[Hashable]) -> np.ndarray:
    """The values with an axis for each of the dimensions, of length one where the array lacks it."""
    variable = array.variable
    if rest := [name for name, size in variable.sizes.items() if name not in dimensions and size != 1]:
        raise TwoToneError(f"{array.name!r} varies along {listing(rest)}, but may only along {listing(dimensions)}.")
    values = variable.squeeze([name for name in variable.dims if name not in dimensions]).set_dims(dimensions).values
    return np.char.decode(values, errors="replace") if values.dtype.kind == "S" else values


def long_table(dataset: Any, names: Sequence[Hashable], dimensions: Sequence[Hashable]) -> pd.DataFrame:
    """These variables and coordinates as columns, with a row for each place along the dimensions."""
    shape, columns = [dataset.sizes[name] for name in dimensions], {}
    for name in dict.fromkeys(names):
        array = dataset[name]
        values = values_over(array, dimensions)
        # pandas' own types, such as times with a zone and ordered categories, outlive the trip only as an index.
        typed = array.variable.to_index() if array.ndim == 1 and array.dtype.kind != "S" else None
        cells = pd.Series(values.ravel() if typed is None or typed.nlevels > 1 else typed).array
        if values.size < math.prod(shape):
            cells = cells.take(np.broadcast_to(np.arange(values.size).reshape(values.shape), shape).ravel())
        columns[name] = cells
    return pd.DataFrame(columns, copy=False)
