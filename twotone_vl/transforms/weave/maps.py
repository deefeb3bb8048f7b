"""The regions of a map, joined to a table and put on the page."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd
import shapely

from twotone_vl.data.grids.grid import CONTAINER_WIDTH
from twotone_vl.data.grids.grid_source import VALUES, read_values
from twotone_vl.data.tables.fields import read_field
from twotone_vl.data.tables.frames import Floats, Ints, to_pandas
from twotone_vl.errors import TwoToneError, listing, warn, warn_unused
from twotone_vl.geo.geometry import Geometries
from twotone_vl.geo.projection import Projection, ProjectionName, fit_projection
from twotone_vl.geo.regions import match_regions
from twotone_vl.geo.shapes import Shapes, read_shapes
from twotone_vl.limits import check_size
from twotone_vl.transforms.weave.regions import Categories, Regions, name_variables

Unmatched = Literal["outline", "hide"]

MAP_WIDTH, MAP_HEIGHT = 900, 700


@dataclass(frozen=True)
class MapRegions(Regions):
    """The geometries are in pixels, from the largest to the smallest, so that none hides one inside it.

    A region has one of `names`, and one of `keys` if a row of the table is for it. `heading` says what regions are.
    """

    geometries: Geometries
    names: list[str]
    keys: list[str]
    heading: str
    projection: Projection


@dataclass(frozen=True)
class MapSource:
    """The options that join a table to shapes and put them on the page."""

    key: Any
    shape_key: str | None
    layer: str | None
    projection: ProjectionName
    unmatched: Unmatched
    aggregate: str | None
    width: Any
    height: int | None

    def read(self, source: Any, data: Any, variables: Sequence[Any], texture_by: Any) -> MapRegions:
        shapes = read_shapes(source, layer=self.layer, flat=self.projection == "identity")
        if not shapely.area(shapes.geometries).any():
            raise TwoToneError("The shapes are points or lines, and a weave fills areas. Give polygons.")
        frame = pd.DataFrame(shapes.properties, index=range(len(shapes))) if data is None else to_pandas(data)
        key = read_field(self.key, frame, "key")
        of_row: Ints
        of_shape: Ints
        if data is None:
            given = {"key": self.key is not None, "unmatched": self.unmatched != "outline", "aggregate": self.aggregate}
            warn_unused("without a table", **given, shape_key=self.shape_key)
            keys, of_row, of_shape = [""] * len(shapes), np.arange(len(shapes)), np.arange(len(shapes))
        else:
            keys, of_row, of_shape = match_regions(shapes, frame, key.column, self.shape_key)
        columns = [read_values(frame, variable, "variables", VALUES["variables"]) for variable in variables]
        fields = name_variables([field for field, _, _ in columns])
        by_key = [_combined(values, of_row, keys, aggregate or self.aggregate) for _, values, aggregate in columns]
        categories = _one_each(Categories.read(frame, texture_by), of_row, keys)

        kept = np.flatnonzero((of_shape >= 0) | (self.unmatched == "outline"))
        projection, geometries = self._project(shapes.take(kept), of_shape[kept] >= 0)
        order = np.argsort(-shapely.area(geometries), kind="stable")
        order = order[~shapely.is_empty(geometries[order])]
        drawn, matches = shapes.take(kept[order]), of_shape[kept[order]]
        own_keys = [keys[match] if match >= 0 else "" for match in matches]
        return MapRegions(
            rasterize(geometries[order], projection.width, projection.height),
            fields,
            [field.default_title for field, _, _ in columns],
            [np.append(values, np.nan)[matches] for values in by_key],
            replace(categories, codes=np.append(categories.codes, 0)[matches]),
            geometries[order],
            [
                own if own and name == i else name
                for name, i, own in zip(drawn.names(), drawn.ids, own_keys, strict=True)
            ],
            own_keys,
            key.titled("Region"),
            projection,
        )

    def _project(self, shapes: Shapes, matched: Any) -> tuple[Projection, Geometries]:
        container = self.width == "container"
        if container and self.height:
            raise TwoToneError("A map that fills its container is as high as its shape asks. Leave out height=.")
        width = CONTAINER_WIDTH if container else self.width or MAP_WIDTH
        projection = fit_projection(shapes.geometries, projection=self.projection, width=width, height=self.height)
        if self.width is None:  # as wide as the shapes turn out to be, and no higher than a screen
            west, _, east, _ = shapely.total_bounds(projection.shapes(shapes.geometries))
            height = self.height or min(projection.height, MAP_HEIGHT)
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


def _combined(values: Floats, of_row: Ints, keys: list[str], aggregate: str | None) -> Floats:
    """One value for each key."""
    if len(keys) < len(values) and aggregate is None:
        raise TwoToneError(
            f"There is more than one row for {keys[np.bincount(of_row).argmax()]!r}. Filter the table, or "
            "combine them with aggregate='mean' (or min, max or sum)."
        )
    rows = pd.Series(values).groupby(of_row)
    return rows.agg(aggregate or "first").where(rows.count() > 0).to_numpy()


def _one_each(categories: Categories, of_row: Ints, keys: list[str]) -> Categories:
    """One category for each key."""
    rows = pd.Series(categories.codes).groupby(of_row)
    if (mixed := rows.nunique()).max() > 1:
        raise TwoToneError(
            f"The rows for {keys[mixed.idxmax()]!r} differ in {categories.column!r}, but a region has one texture."
        )
    return replace(categories, codes=rows.first().to_numpy())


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
