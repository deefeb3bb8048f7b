"""Coasts and borders over a grid of longitude and latitude."""

from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from twotone_vl.charts.planes.outlines import outline_layer, simple_parts
from twotone_vl.charts.planes.plot import Plot
from twotone_vl.charts.vega.layers import Spec
from twotone_vl.data.grids.grid import Grid
from twotone_vl.errors import TwoToneError, warn
from twotone_vl.geo.geometry import is_geographic
from twotone_vl.geo.shapes import read_shapes

# Shapes are cut along the edges of the world, where there is no coast.
_SEAMS = shapely.box(-180, -90, 180, 90).boundary.buffer(1e-4)


def on_basemap(grid: Grid, basemap: Any) -> tuple[Grid, Any]:
    """The grid, marked as geographic, and the basemap's lines over it. Its longitudes may run from 0 to 360."""
    (west, east), (south, north) = np.sort(grid.x.ends), np.sort(grid.y.ends)
    linear = all(side.axis.kind == "number" and not side.log for side in (grid.x, grid.y))
    parts, _ = simple_parts(read_shapes(basemap).geometries)
    if not (linear and is_geographic((west, south, east, north)) and is_geographic(shapely.total_bounds(parts))):
        raise TwoToneError(
            f"basemap= needs shapes in degrees, and longitude as x and latitude as y. Here x is {grid.x.axis.title!r} "
            f"and y is {grid.y.axis.title!r}. Check x= and y=, or place an array with extent=."
        )
    lines = np.where(shapely.get_dimensions(parts) == 2, shapely.boundary(parts), parts)
    lines = shapely.difference(lines, _SEAMS)
    turns = [shapely.transform(lines, lambda xy, by=turn: xy + np.array([by, 0])) for turn in (-360, 0, 360)]
    lines = shapely.clip_by_rect(np.concatenate(turns), west, south, east, north)
    if not shapely.length(lines).any():
        warn(f"No line of basemap= lies within longitudes {west:g} to {east:g} and latitudes {south:g} to {north:g}.")
    return replace(grid, geographic=True), lines


def basemap_layers(lines: Any, plot: Plot) -> list[Spec]:
    """Dark lines with a pale edge, which show on any fill and on any theme."""
    lines = shapely.transform(lines, lambda xy: plot.pixels(*xy.T))
    merged = np.array([shapely.line_merge(shapely.union_all(lines))], dtype=object)  # each shared border once
    return [
        outline_layer(merged, stroke="#ffffff", strokeWidth=2, strokeOpacity=0.45),
        outline_layer(merged, stroke="#26262b", strokeWidth=0.7),
    ]
