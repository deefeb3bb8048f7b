"""What contours draw as images: the heatmap, the hatching of holes, and bands or lines too rough for paths."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from twotone_vl.charts.contours.style import ContourStyle
from twotone_vl.charts.planes.plot import PlotSize
from twotone_vl.charts.vega.layers import GUIDE_COLOR, Spec
from twotone_vl.color.ramps import to_rgb
from twotone_vl.data.grids.grid import Grid
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.transforms.contours.colors import ContourColors
from twotone_vl.transforms.contours.tables import Contours
from twotone_vl.transforms.scales.scale import Scale

HATCH = 6  # pixels from one line to the next


def heatmap_layer(grid: Grid, scale: Scale, size: PlotSize, opacity: float) -> Spec:
    nearest = grid.nearest(size.width, size.height)
    values = np.where(nearest < 0, np.nan, grid.values.flat[nearest])
    *rest, top = scale.thresholds
    scale = replace(scale, thresholds=(*rest, top if top > rest[-1] else top + abs(top) + 1))  # a band of one value
    return _image(size, scale.fills, scale.color_index(values), ~np.isnan(values), opacity)


def hole_layer(grid: Grid, size: PlotSize) -> Spec:
    """Hatching over the cells that have a missing corner."""
    lines = np.add.outer(np.arange(size.height), np.arange(size.width)) % HATCH == 0
    holes = np.isnan(_interpolated(grid, size)) & (grid.nearest(size.width, size.height) >= 0)
    return _image(size, [GUIDE_COLOR], np.zeros(lines.shape, dtype=int), holes & lines, 1)


def raster_layer(contours: Contours, colors: ContourColors, size: PlotSize, style: ContourStyle) -> Spec:
    """The band at each pixel, or else the pixels at which the band changes."""
    values = _interpolated(contours.grid, size)
    if style.filled:
        bands = np.searchsorted(contours.bands.edges[1:-1], values, "right")
        return _image(size, colors.scale.fills, bands, ~np.isnan(values), style.opacity)
    above = np.pad(np.searchsorted(contours.bands.levels, values, "right"), (0, 1), "edge")
    present = np.pad(~np.isnan(values), (0, 1), "edge")
    near = np.stack([above[:-1, :-1], above[1:, :-1], above[:-1, 1:]])
    shown = (np.ptp(near, axis=0) > 0) & present[:-1, :-1] & present[1:, :-1] & present[:-1, 1:]
    return _image(size, [*colors.lines, "#000000"], near.min(axis=0), shown & style.lines, 1)


def _interpolated(grid: Grid, size: PlotSize) -> Floats:
    """The value at each pixel from the top left. It is NaN beyond the grid, and in a cell with a missing corner."""
    values = grid.values
    for places in (grid.x.places(size.width), grid.y.places(size.height)[::-1]):
        cells = np.nan_to_num(places).astype(int).clip(max=values.shape[1] - 2)
        values = (values[:, cells] * (cells + 1 - places) + values[:, cells + 1] * (places - cells)).T
    return values


def _image(size: PlotSize, colors: Sequence[str], places: Ints, shown: Any, opacity: float) -> Spec:
    alpha = (shown * round(255 * opacity)).astype(np.uint8)
    return size.image(np.dstack([to_rgb(colors)[places] * shown[..., None], alpha]))
