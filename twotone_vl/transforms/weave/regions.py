"""What a weave is painted on: the regions of a map, or the cells of a grid."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd
import shapely

from twotone_vl.charts.field import Field
from twotone_vl.data.frames import MISSING_NAME, Floats, Ints, get_column, to_name, to_numbers, to_pandas
from twotone_vl.data.grid import Combine, Grid, GridSource
from twotone_vl.errors import TwoToneError, listing, unknown, warn, warn_unused
from twotone_vl.geo.geometry import Geometries
from twotone_vl.geo.projection import Projection, ProjectionName, fit_projection
from twotone_vl.geo.regions import match_regions
from twotone_vl.geo.shapes import Shapes, read_shapes
from twotone_vl.limits import check_size

Unmatched = Literal["outline", "hide"]

MAP_WIDTH = 900


@dataclass(frozen=True)
class Regions:
    """`owner[row, column]` is each pixel's region, or -1.

    Each region has a value in each of `columns`, and a place in `categories` as its `kind`.
    """

    owner: Ints
    columns: dict[str, Floats]
    kinds: Ints
    categories: list[str]

    @property
    def has_data(self) -> Any:
        return ~np.isnan(list(self.columns.values())).all(axis=0)


@dataclass(frozen=True)
class MapRegions(Regions):
    """The geometries are in pixels, from the largest to the smallest, so that none hides one inside it."""

    geometries: Geometries
    names: list[str]
    keys: list[str]
    projection: Projection


@dataclass(frozen=True)
class GridCells(Regions):
    field: Field


@dataclass(frozen=True)
class MapSource:
    """The options that join a table to shapes and put them on the page."""

    key: Hashable | None
    shape_key: str | None
    layer: str | None
    projection: ProjectionName
    unmatched: Unmatched
    aggregate: Combine | None
    texture_by: Hashable | None
    width: int | None
    height: int | None

    def read(self, source: Any, data: Any, variables: Sequence[Hashable]) -> MapRegions:
        shapes = read_shapes(source, layer=self.layer, flat=self.projection == "identity")
        if not shapely.area(shapes.geometries).any():
            raise TwoToneError("The shapes are points or lines, and a weave fills areas. Give polygons.")
        if data is None:
            given = {"key": self.key is not None, "unmatched": self.unmatched != "outline", "aggregate": self.aggregate}
            warn_unused("without a table", **given, shape_key=self.shape_key)
            frame = pd.DataFrame(shapes.properties, index=range(len(shapes)))
            groups: Ints = np.arange(len(shapes))
            matches = groups
            keys = shapes.keys(self.shape_key or "id")
        else:
            frame = to_pandas(data)
            groups, matches = match_regions(shapes, frame, self.key, self.shape_key)
            column = pd.Series(frame.index) if self.key is None else get_column(frame, self.key)
            keys = [to_name(key) for key in column.iloc[np.unique(groups, return_index=True)[1]]]
        codes, categories = np.zeros(len(frame), dtype=int), [""]
        if self.texture_by is not None:
            codes, categories = _categories(get_column(frame, self.texture_by))
        table = self._by_key(frame, variables, groups, keys, codes).reindex(matches)
        kept = np.flatnonzero((matches >= 0) | (self.unmatched == "outline"))
        projection, geometries = self._project(shapes.take(kept), matches[kept] >= 0)
        order = np.argsort(-shapely.area(geometries), kind="stable")
        order = order[~shapely.is_empty(geometries[order])]
        chosen, names = kept[order], shapes.names()
        return MapRegions(
            rasterize(geometries[order], projection.width, projection.height),
            {str(name): table[i].to_numpy()[chosen] for i, name in enumerate(variables)},
            table["kind"].fillna(0).to_numpy(dtype=int)[chosen],
            categories,
            geometries[order],
            [keys[matches[i]] if matches[i] >= 0 and names[i] == shapes.ids[i] else names[i] for i in chosen],
            [keys[matches[i]] if matches[i] >= 0 and data is not None else "" for i in chosen],
            projection,
        )

    def _by_key(
        self, frame: pd.DataFrame, variables: Sequence[Hashable], groups: Ints, keys: list[str], kinds: Ints
    ) -> pd.DataFrame:
        """A row for each key, with the variables by number and the kind."""
        rows = pd.DataFrame({i: to_numbers(get_column(frame, name)) for i, name in enumerate(variables)}).groupby(
            groups
        )
        if len(keys) < len(frame) and self.aggregate is None:
            raise TwoToneError(
                f"There is more than one row for {keys[np.bincount(groups).argmax()]!r}. Filter the table, or "
                "combine them with aggregate='mean' (or min, max or sum)."
            )
        kind = pd.Series(kinds).groupby(groups)
        if (mixed := kind.nunique()).max() > 1:
            raise TwoToneError(
                f"The rows for {keys[mixed.idxmax()]!r} differ in {self.texture_by!r}, but a region has one texture."
            )
        return rows.agg(self.aggregate or "first").where(rows.count() > 0).assign(kind=kind.first())

    def _project(self, shapes: Shapes, matched: Any) -> tuple[Projection, Geometries]:
        projection = fit_projection(
            shapes.geometries, projection=self.projection, width=self.width or MAP_WIDTH, height=self.height
        )
        if self.width is None:  # as wide as the shapes turn out to be, and no higher than a screen
            west, _, east, _ = shapely.total_bounds(projection.shapes(shapes.geometries))
            height = self.height or min(projection.height, 700)
            width = max(8, round((east - west) * height / projection.height) + 2)
            projection = fit_projection(shapes.geometries, projection=self.projection, width=width, height=height)
        check_size(projection.width, projection.height, "Use a smaller width= or height=.")
        geometries = projection.shapes(shapes.geometries)
        if (lost := np.flatnonzero(shapely.is_empty(geometries) & matched)).size:
            warn(
                f"There is no place on the map for {listing(shapes.take(lost).names(), 8)}, whose geometry is empty or "
                f"outside projection={projection.name!r}. Leave out these rows, or use another projection."
            )
        return projection, geometries


def rasterize(geometries: Geometries, width: int, height: int) -> Ints:
    """The last geometry that holds the middle of each pixel, or -1."""
    owner = np.full((height, width), -1, dtype=np.int32)
    parts, owners = shapely.get_parts(geometries, return_index=True)
    corners = np.nan_to_num(shapely.bounds(parts)).clip(0, [width, height] * 2).round().astype(int)
    shapely.prepare(parts)
    for part, number, (left, top, right, bottom) in zip(parts, owners, corners, strict=True):
        inside = shapely.intersects_xy(part, np.arange(left, right) + 0.5, np.arange(top, bottom)[:, None] + 0.5)
        owner[top:bottom, left:right][inside] = number
    return owner


def read_grids(
    data: Any,
    source: GridSource,
    variables: Sequence[Hashable],
    texture_by: Hashable | None,
    size: tuple[int | None, int | None],
) -> GridCells:
    """A long table, or a dict of 2-D arrays by name."""
    if source.x is None and source.y is None:
        grids = [source.read(_array(data, name)) for name in variables]
        if texture_by is not None:
            classes = _array(data, texture_by)
            codes, categories = _categories(pd.Series(np.asarray(classes, dtype=object).ravel()))
            coded: Any = codes.reshape(np.shape(classes))
            if isinstance(classes, pd.DataFrame):
                coded = pd.DataFrame(coded, classes.index, classes.columns)
            grids.append(source.read(coded))
        _check_alike(grids)
    else:
        frame = to_pandas(data)
        grids = [source.read(frame, name) for name in variables]
        if texture_by is not None:
            codes, categories = _categories(get_column(frame, texture_by))
            coded = pd.DataFrame({0: get_column(frame, source.x).array, 1: get_column(frame, source.y).array, 2: codes})
            least, most = (replace(source, x=0, y=1, aggregate=how).read(coded.dropna(), 2) for how in ("min", "max"))
            if (least.values < most.values).any():
                raise TwoToneError(f"Rows at one x and y differ in {texture_by!r}, but a cell has one texture.")
            grids.append(least)
    if texture_by is None:
        kinds, categories = np.zeros(grids[0].values.size, dtype=int), [""]
    else:
        kinds = np.nan_to_num(grids.pop().values).astype(int).ravel()
    field = Field.of(grids[0], *size)
    owner = np.ravel_multi_index(field.nearest(), grids[0].values.shape)
    columns = {str(name): grid.values.ravel() for name, grid in zip(variables, grids, strict=True)}
    return GridCells(owner, columns, kinds, categories, field)


def _array(arrays: Mapping[Hashable, Any], name: Hashable) -> Any:
    if name not in arrays:
        raise unknown("array", name, arrays)
    return arrays[name]


def _check_alike(grids: list[Grid]) -> None:
    if len(sizes := {grid.values.shape for grid in grids}) > 1:
        raise TwoToneError(f"The arrays must be of one shape, not {' and '.join(map(str, sorted(sizes)))}.")
    places = [[side.axis.labels(side.positions) for side in (grid.x, grid.y)] for grid in grids]
    if any(own != places[0] for own in places):
        raise TwoToneError("The tables differ in their index or their column names. Align them, with reindex for one.")


def _categories(column: pd.Series) -> tuple[Ints, list[str]]:
    """Each row's category, in a categorical's own order or else sorted, with the missing ones last."""
    codes, distinct = pd.factorize(column, sort=True)
    names = [to_name(category) for category in distinct]
    return np.where(codes < 0, len(names), codes), names + [MISSING_NAME] * bool((codes < 0).any())
