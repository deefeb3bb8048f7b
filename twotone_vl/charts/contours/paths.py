"""The tables of contours as paths: filled bands, lines, and unseen lines for tooltips."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
import shapely

from twotone_vl.charts.contours.labels import cut_gaps, label_layers, place_labels
from twotone_vl.charts.contours.style import ContourStyle
from twotone_vl.charts.planes.outlines import TOLERANCE, outline_layer, region_layer
from twotone_vl.charts.planes.plot import Plot
from twotone_vl.charts.planes.samples import number_or_gap
from twotone_vl.charts.vega.layers import Spec, expr, unseen_layer
from twotone_vl.charts.vega.text import Caption, tooltip
from twotone_vl.errors import TwoToneError, warn
from twotone_vl.geo.geometry import Geometries
from twotone_vl.transforms.contours.colors import ContourColors
from twotone_vl.transforms.contours.marching import crossings
from twotone_vl.transforms.contours.tables import Contours

AUTO_VERTICES = 120_000  # after simplifying; a page of about 3 MB
MAX_VERTICES = 600_000
MAX_TRACED = 2_000_000
HIT_WIDTH = 7


def lines_in_pixels(contours: Contours, plot: Plot, style: ContourStyle) -> Geometries | None:
    """Each level's lines without the vertices that make no visible difference, or None if an image is to be drawn."""
    if style.render == "raster":
        return None
    levels = contours.bands.levels
    if (count := crossings(contours.grid.values, levels)) <= MAX_TRACED:
        table = contours.lines(style.closed)
        pieces: Any = shapely.linestrings(_pixels(table, plot), indices=table["piece"].to_numpy())
        level_of = table["level"][table["order"] == 0].to_numpy()
        lines = np.array([_simplified(pieces[level_of == level], TOLERANCE) for level in levels], dtype=object)
        count = int(shapely.get_num_coordinates(lines).sum())
        if count <= (AUTO_VERTICES if style.render == "auto" else MAX_VERTICES):
            return lines
    cause = f"The field is so rough that its contours have {count:,} vertices"
    if style.render == "paths":
        raise TwoToneError(f"{cause}; the limit is {MAX_VERTICES:,}. Use render='raster', or fewer levels=.")
    warn(f"{cause}, so they are drawn as an image, with no labels. Smooth the grid, or confirm with render='raster'.")
    return None


def band_layer(
    contours: Contours, plot: Plot, fills: Sequence[str], opacity: float, title: str, value_format: str | None
) -> Spec:
    """Opaque bands reach on under the higher ones, as shapes that only touch would show a seam."""
    table, edges = contours.filled(stacked=opacity == 1), contours.bands.edges
    rings = np.flatnonzero(table["order"] == 0)
    polygons = np.flatnonzero(table["ring"].to_numpy()[rings] == 0)
    bands = np.searchsorted(table["level"].to_numpy()[rings[polygons]], edges[:-1])
    offsets = np.append(rings, len(table)), np.append(polygons, len(rings)), np.append(bands, len(polygons))
    regions = shapely.from_ragged_array(shapely.GeometryType.MULTIPOLYGON, _pixels(table, plot), offsets)
    records = [
        {"level": level, "upper": upper, "color": fill}
        for (level, upper), fill in zip(pairwise(edges.tolist()), fills, strict=True)
    ]
    level, upper = (f"({number_or_gap(field, value_format)})" for field in ("level", "upper"))
    tip = tooltip([(title, f"{level} + (datum.upper > datum.level ? ' to ' + {upper} : '')")])
    layer = region_layer(regions, records, tooltip=tip, fill=expr("datum.color"))
    layer["encoding"]["opacity"] = {"value": opacity}  # under an opacity of the user's, stacked bands would mix
    return layer


def line_layers(
    lines: Geometries,
    levels: Sequence[float],
    texts: Sequence[Caption],
    plot: Plot,
    colors: ContourColors,
    style: ContourStyle,
) -> list[Spec]:
    """The lines, and their labels in gaps. Over a fill they are faint, unless the user chose their color."""
    labels = place_labels(lines, texts, plot.size) if style.labels else []
    stroke: Spec = {"stroke": expr("datum.color"), "strokeWidth": 1.2}
    if colors.under_lines is not None:
        stroke |= {"strokeWidth": 0.7, "strokeOpacity": 0.7 if style.heatmap else 0.4}
    records = [{"level": level, "color": color} for level, color in zip(levels, colors.lines, strict=True)]
    layer = outline_layer(cut_gaps(lines, labels), records, **stroke)
    return [layer, *label_layers(labels, levels, texts, colors, plot.size)]


def line_tooltips(lines: Geometries, levels: Sequence[float], title: str, value_format: str | None) -> Spec:
    """Wide, unseen lines. Vega shows a line's tooltip only near a vertex, so these have one every few pixels."""
    spaced = shapely.segmentize([_simplified(shapely.get_parts(line), 1.5) for line in lines], HIT_WIDTH)
    records, tip = [{"level": level} for level in levels], tooltip([(title, number_or_gap("level", value_format))])
    return outline_layer(spaced, records, tooltip=tip, simplify=False, stroke="transparent", strokeWidth=HIT_WIDTH)


def pointer_to_bands() -> Spec:
    """A selection that never fires. Only in a chart that has one does the pointer pass marks that have no tooltip."""
    idle = {"type": "point", "fields": ["x"], "on": "dblclick[false]", "clear": False}
    return unseen_layer() | {"params": [{"name": "contours_idle", "select": idle}]}


def _pixels(table: pd.DataFrame, plot: Plot) -> Any:
    return plot.pixels(table["x"].to_numpy(), table["y"].to_numpy())


def _simplified(lines: Geometries, tolerance: float) -> Any:
    """Lines as one geometry, without the rings that shrink to a point."""
    lines = np.asarray(shapely.simplify(lines, tolerance, preserve_topology=False), dtype=object)
    return shapely.MultiLineString(lines[shapely.length(lines) > 0].tolist())
