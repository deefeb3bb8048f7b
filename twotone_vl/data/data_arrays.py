"""xarray's DataArrays and Datasets, with their coordinates, names and units. xarray is never imported."""

import sys
from collections.abc import Hashable, Sequence
from typing import Any

import pandas as pd

from twotone_vl.errors import TwoToneError, listing, unknown


def is_data_array(data: Any) -> bool:
    return isinstance(data, getattr(sys.modules.get("xarray"), "DataArray", ()))


def is_dataset(data: Any) -> bool:
    return isinstance(data, getattr(sys.modules.get("xarray"), "Dataset", ()))


def title_of(array: Any, default: str = "value") -> str:
    """What to call a variable or a coordinate: 'Air temperature (K)'."""
    name = array.attrs.get("long_name") or (default if array.name is None else array.name)
    units = str(array.attrs.get("units", ""))
    return str(name) if units in ("", "1") else f"{name} ({units.replace('degrees_', 'degrees ')})"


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
        raise TwoToneError(
            f"The array has the dimensions {listing(array.dims)}, and this chart can show {most}. Choose a part of "
            f"{listing(rest)}, as in .isel({{{rest[0]!r}: 0}}), or reduce it, as in .mean({rest[0]!r})."
        )
    return array
