"""A NetCDF file as an xarray Dataset, or as a long table."""

import contextlib
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from twotone_vl.data.tables import data_arrays as arrays
from twotone_vl.errors import TwoToneError, listing, unknown, warn
from twotone_vl.files.formats.source import check_shape
from twotone_vl.files.hints import Hints
from twotone_vl.files.tables.sentinels import named_numbers


def looks_like_netcdf(start: bytes) -> bool:
    return start.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF"))


@contextlib.contextmanager
def open_netcdf(source: Path | bytes, hints: Hints) -> Iterator[Any]:
    """The variables of a file, or the one that `sheet` names. Their values are read when they are used."""
    try:
        import netCDF4
        import xarray as xr
    except ImportError as error:
        raise TwoToneError('It is NetCDF, which needs an extra: pip install ".[netcdf]".') from error
    hints.warn_unused("NetCDF")
    with contextlib.ExitStack() as stack:
        try:
            name, memory = ("memory", source) if isinstance(source, bytes) else (str(source.resolve()), None)
            file = stack.enter_context(netCDF4.Dataset(name, memory=memory))
            dataset = xr.open_dataset(xr.backends.NetCDF4DataStore(file), decode_coords="all", decode_timedelta=False)
        except (OSError, ValueError) as error:
            raise TwoToneError(
                f"It is damaged, or is HDF5 but not NetCDF ({str(error).partition('. ')[0]}). Fetch or save it again."
            ) from error
        yield _variables(dataset, hints)


def _variables(dataset: Any, hints: Hints) -> Any:
    names = [name for name, array in dataset.items() if array.ndim]
    if not names:
        raise TwoToneError("It has no variable with a dimension, outside of groups.")
    if hints.sheet is not None and hints.sheet not in names:
        raise unknown("variable", hints.sheet, names)
    dataset = dataset[names if hints.sheet is None else [hints.sheet]]
    for name, index in dataset.indexes.items():
        if calendar := getattr(index, "calendar", None):  # a model's, with no leap days or with months of 30 days
            dataset = dataset.convert_calendar("standard", dim=name, align_on="year", use_cftime=False)
            if calendar == "360_day":
                warn(f"The years of {name!r} have 360 days, which were spread evenly over the real calendar.")
    if missing := named_numbers(hints):
        for name in [name for name, array in dataset.items() if array.dtype.kind in "iuf"]:
            stored = pd.array(missing, "float32" if dataset[name].dtype == "float32" else "float64").to_numpy()
            dataset[name] = dataset[name].where(~dataset[name].isin(stored))
    return dataset


def read_netcdf(content: bytes, hints: Hints) -> pd.DataFrame:
    """A row for each place along the dimensions of the largest variable, and a column for all that vary along them."""
    with open_netcdf(content, hints) as dataset:
        largest = max(dataset.values(), key=lambda array: array.size)
        names = [*largest.dims, *dataset.coords, *dataset]
        names = [name for name in names if set(dataset[name].dims) <= set(largest.dims)]
        if others := [name for name in dataset if name not in names]:
            warn(f"Left out {listing(others, 5)}, with other dimensions than {largest.name!r}. Read one with sheet=.")
        check_shape(math.prod(largest.shape), len(set(names)), "Give the file to the command, or open it with xarray.")
        frame = arrays.long_table(dataset, names, largest.dims)
        units = {name: unit for name in names if (unit := arrays.units_of(dataset[name]))}
        frame.attrs = {key: said for key, said in (("units", units), ("title", dataset.attrs.get("title"))) if said}
    return frame
