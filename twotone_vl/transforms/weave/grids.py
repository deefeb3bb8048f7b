"""The cells of a grid as the regions of a weave."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.grids.grid import Grid
from twotone_vl.data.grids.grid_source import GridSource
from twotone_vl.data.tables.data_arrays import is_data_array, is_dataset
from twotone_vl.data.tables.field_values import with_column
from twotone_vl.data.tables.fields import read_field
from twotone_vl.data.tables.frames import to_pandas
from twotone_vl.errors import TwoToneError, unknown
from twotone_vl.transforms.weave.regions import Categories, Regions, name_variables


@dataclass(frozen=True)
class GridCells(Regions):
    grid: Grid


def read_cells(
    data: Any, source: GridSource, variables: Sequence[Any], texture_by: Any, width: Any, height: int | None
) -> GridCells:
    """Read a long table, a dict of 2-D arrays by name, or a Dataset."""
    read = _read_arrays if is_dataset(data) or (source.x is None and source.y is None) else _read_long
    grids, categories = read(data, source, variables, texture_by)
    fields, titles = name_variables([grid.field for grid in grids]), [grid.title for grid in grids]
    owner = grids[0].nearest(*grids[0].size(width, height))
    return GridCells(owner, fields, titles, [grid.values.ravel() for grid in grids], categories, grids[0])


def _read_long(data: Any, source: GridSource, variables: Sequence[Any], by: Any) -> tuple[list[Grid], Categories]:
    frame = to_pandas(data)
    grids, categories = [source.read(frame, name, "variables") for name in variables], Categories.read(frame, by)
    if by is None:
        return grids, Categories.none(grids[0].values.size)
    coded = with_column(frame, "__category", categories.codes)
    least, most = (replace(source, aggregate=how).read(coded, "__category").values for how in ("min", "max"))
    if (least < most).any():
        raise TwoToneError(f"Rows at one x and y differ in {categories.title!r}, but a cell has one texture.")
    return grids, replace(categories, codes=np.nan_to_num(least).astype(int).ravel())


def _read_arrays(
    arrays: Mapping[Any, Any], source: GridSource, variables: Sequence[Any], by: Any
) -> tuple[list[Grid], Categories]:
    grids = [source.read_array(arrays, name, "variables") for name in variables]
    _check_alike(grids)
    if by is None:
        return grids, Categories.none(grids[0].values.size)
    name = read_field(by, pd.DataFrame(columns=list(arrays)), "texture_by", {"title", "sort"}).column
    if name not in arrays:
        raise unknown("array", name, arrays)
    classes = arrays[name]
    categories = Categories.read(pd.DataFrame({name: np.asarray(classes, dtype=object).ravel()}), by)
    coded: Any = categories.codes.reshape(np.shape(classes))
    if isinstance(classes, pd.DataFrame):
        coded = pd.DataFrame(coded, classes.index, classes.columns)
    placed = source.read(classes.copy(data=coded) if is_data_array(classes) else coded)
    _check_alike([grids[0], placed])
    return grids, replace(categories, codes=np.nan_to_num(placed.values).astype(int).ravel())


def _check_alike(grids: list[Grid]) -> None:
    if len(sizes := {grid.values.shape for grid in grids}) > 1:
        raise TwoToneError(f"The arrays must be of one shape, not {' and '.join(map(str, sorted(sizes)))}.")
    places = [[side.axis.labels(side.positions) for side in (grid.x, grid.y)] for grid in grids]
    if any(own != places[0] for own in places):
        raise TwoToneError("The arrays differ in their index or their column names. Align them, with reindex for one.")
