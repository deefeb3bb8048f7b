"""Contours as layers in pixels: paths or, for a field too rough for them, an image."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal

import numpy as np
import shapely

from twotone_vl.charts.contours.colors import SHADES, Colors
from twotone_vl.charts.contours.labels import cut_gaps, label_layers, place_labels
from twotone_vl.charts.contours.legend import add_gap_key, bar_legend, line_legend
from twotone_vl.charts.field import Field, exact, number_or_gap
from twotone_vl.charts.parts.canvas import Guides
from twotone_vl.charts.parts.layers import Spec
from twotone_vl.charts.parts.outlines import TOLERANCE, outline_layer, region_layer
from twotone_vl.charts.parts.raster import image_layer
from twotone_vl.charts.parts.text import number_labels, tooltip
from twotone_vl.color.ramps import to_rgb
from twotone_vl.data.frames import Floats
from twotone_vl.data.grid import Grid, Side
from twotone_vl.errors import TwoToneError, warn, warn_unused
from twotone_vl.geo.geometry import Geometries
from twotone_vl.transforms.contours.levels import Bands
from twotone_vl.transforms.contours.marching import Paths, Tracer, crossings, whole_cells

ContourRender = Literal["auto", "paths", "raster"]
Hover = Literal["contours", "samples"]

AUTO_VERTICES = 120_000  # after simplifying; a page of about 3 MB
MAX_VERTICES = 600_000
MAX_TRACED = 2_000_000
HIT_WIDTH = 7


@dataclass(frozen=True)
class Look:
    """The options that say what is drawn."""

    filled: bool | None
    lines: bool
    labels: bool
    heatmap: bool
    closed: bool
    line_color: str | None
    opacity: float
    hover: Hover | None
    scale: str
    render: ContourRender

    def __post_init__(self) -> None:
        if self.filled and self.heatmap:
            raise TwoToneError("Filled bands would hide the heatmap. Leave out filled= or heatmap=.")
        if not (self.colored or self.lines):
            raise TwoToneError("With no lines and no fill there is nothing to draw. Leave out lines= or filled=.")

    def warn_unused(self, palette: bool, origin: bool) -> None:
        if not self.lines:
            warn_unused("with lines=False", closed=self.closed, line_color=self.line_color, labels=not self.labels)
        elif self.render == "raster":
            warn_unused("with render='raster'", closed=self.closed, labels=not self.labels)
        if self.render == "raster" or not (self.lines or self.banded):
            warn_unused("on an image, where tooltips give samples", hover=self.hover == "contours")
        if not self.colored:
            warn_unused("with no fill and no heatmap", opacity=self.opacity != 1)
            if self.line_color is not None:
                warn_unused("on unfilled lines of one line_color=", palette=palette, origin=origin)

    @property
    def banded(self) -> bool:
        return not self.heatmap if self.filled is None else self.filled

    @property
    def colored(self) -> bool:
        return self.banded or self.heatmap


@dataclass(frozen=True)
class Drawing:
    grid: Grid
    field: Field
    bands: Bands
    colors: Colors
    look: Look
    title: str

    def layers(self) -> list[Spec]:
        """From the bottom up. Of the marks under the pointer, the topmost gives the tooltip."""
        look, lines = self.look, self._lines()
        layers = []
        if look.heatmap:
            shades = self.colors.shade_of(self.grid.values[self.field.nearest()], look.scale == "log")
            layers.append(
                self._image(self.colors.fills(SHADES), shades, ~np.isnan(self.grid.values)[self.field.nearest()])
            )
        if lines is None:
            return [*layers, self._raster(), *self._gaps(), self._probes()]
        layers += self._gaps()
        if look.banded:
            layers.append(self._fills())
        if look.lines:
            layers += self._strokes(lines)
        if look.hover == "samples" or (look.hover is None and not look.banded):
            layers.append(self._probes())
        if look.lines and look.hover != "samples" and not look.banded:
            layers.append(self._hit_lines(lines))
        return layers

    def legend(self) -> Guides:
        if self.look.colored:
            fills = self.colors.fills(SHADES if self.look.heatmap else 1)
            fills = [fill + f"{round(255 * self.look.opacity):02x}".removesuffix("ff") for fill in fills]
            guides = bar_legend(self.bands, self._edge_texts, fills, self.title, self.field.width)
        else:
            guides = line_legend(self._level_texts, self._inks, self.title, self.field.width)
        if np.isnan(self.grid.values).any():
            add_gap_key(guides)
        return guides

    @cached_property
    def _edge_texts(self) -> list[str]:
        """Edges of more than six digits are cut to four, if that hardly moves them."""
        edges = self.bands.edges.tolist()
        short = [edge if edge == float(f"{edge:.6g}") else float(f"{edge:.4g}") for edge in edges]
        near = np.all(np.abs(np.subtract(short, edges)) <= np.diff(edges).min() / 20)
        return number_labels(short if near else edges)

    @cached_property
    def _level_texts(self) -> list[str]:
        return [self._edge_texts[i] for i in np.searchsorted(self.bands.edges, self.bands.levels)]

    @cached_property
    def _inks(self) -> list[str]:
        return self.colors.lines(self.look.colored, self.look.line_color)

    @cached_property
    def _tracer(self) -> Tracer:
        return Tracer(self.grid.x.positions, self.grid.y.positions, self.grid.values)

    def _line(self, paths: Paths) -> Any:
        """Paths in pixels, without the vertices that make no visible difference."""
        numbers = np.repeat(np.arange(len(paths.starts) - 1), np.diff(paths.starts))
        lines = shapely.linestrings(self.field.pixels(paths.points), indices=numbers)
        return _simplified(lines, TOLERANCE)

    def _region(self, low: float, high: float) -> Any:
        paths = self._tracer.band(low, high)
        offsets = (paths.starts, paths.shells, np.array([0, len(paths.shells) - 1]))
        return shapely.from_ragged_array(shapely.GeometryType.MULTIPOLYGON, self.field.pixels(paths.points), offsets)[0]

    def _lines(self) -> Geometries | None:
        """Each level's lines, or None if an image is to be drawn instead."""
        render, levels = self.look.render, self.bands.levels
        if render == "raster":
            return None
        if (count := crossings(self.grid.values, levels)) <= MAX_TRACED:
            traced = (self._tracer.band(at, np.inf) if self.look.closed else self._tracer.lines(at) for at in levels)
            lines = np.array([self._line(paths) for paths in traced], dtype=object)
            count = int(shapely.get_num_coordinates(lines).sum())
            if count <= (AUTO_VERTICES if render == "auto" else MAX_VERTICES):
                return lines
        cause = f"The field is so rough that its contours have {count:,} vertices"
        if render == "paths":
            raise TwoToneError(f"{cause}; the limit is {MAX_VERTICES:,}. Use render='raster', or fewer levels=.")
        warn(
            f"{cause}, so they are drawn as an image, with no labels. Smooth the grid, or confirm with render='raster'."
        )
        return None

    def _fills(self) -> Spec:
        """Opaque bands reach on under the higher ones, as shapes that only touch would show a seam."""
        stacked, texts = self.look.opacity == 1, [exact(edge) for edge in self.bands.edges]
        regions = np.array(
            [self._region(low, np.inf if stacked else high) for low, high in pairwise([*self.bands.floors, np.inf])]
        )
        spans = [low if low == high else f"{low} to {high}" for low, high in pairwise(texts)]
        records = [{"color": color, "span": span} for color, span in zip(self.colors.fills(), spans, strict=True)]
        tip = tooltip([(self.title, "datum.span")])
        return region_layer(regions, records, tooltip=tip, fill={"expr": "datum.color"}, opacity=self.look.opacity)

    def _strokes(self, lines: Geometries) -> list[Spec]:
        look, inks = self.look, self._inks
        labels = place_labels(lines, self._level_texts, self.field.width, self.field.height) if look.labels else []
        faint = look.colored and look.line_color is None
        style: Spec = {"stroke": {"expr": "datum.color"}, "strokeWidth": 1.2}
        if faint:
            style |= {"strokeWidth": 0.7, "strokeOpacity": 0.7 if look.heatmap else 0.4}
        layers = [outline_layer(cut_gaps(lines, labels), [{"color": ink} for ink in inks], **style)]
        halos = self.colors.under_lines() if faint else None
        return [*layers, *label_layers(labels, inks, halos)]

    def _hit_lines(self, lines: Geometries) -> Spec:
        """Wide, unseen lines. Vega shows a line's tooltip only near a vertex, so these have one every few pixels."""
        spaced = shapely.segmentize([_simplified(shapely.get_parts(line), 1.5) for line in lines], HIT_WIDTH)
        records, tip = [{"text": exact(level)} for level in self.bands.levels], tooltip([(self.title, "datum.text")])
        return outline_layer(spaced, records, tooltip=tip, simplify=False, stroke="transparent", strokeWidth=HIT_WIDTH)

    def _probes(self) -> Spec:
        return self.field.probes({"value": self.grid.values}, [(self.title, number_or_gap("value"))])

    def _gaps(self) -> list[Spec]:
        """Hatching over the cells that have a missing corner."""
        if not np.isnan(self.grid.values).any():
            return []
        width, height = self.field.width, self.field.height
        rows, columns = _cells_of(self.grid.y, height)[0][::-1], _cells_of(self.grid.x, width)[0]
        hatched = ~whole_cells(self.grid.values)[np.ix_(rows, columns)]
        hatched &= np.add.outer(np.arange(height), np.arange(width)) % 6 == 0
        return [self._image(["#8c8c8c"], np.zeros((height, width), dtype=int), hatched)]

    def _raster(self) -> Spec:
        """The bands of the interpolated field at each pixel, or the pixels at which the band changes."""
        (rows, up), (columns, right) = (
            _cells_of(self.grid.y, self.field.height),
            _cells_of(self.grid.x, self.field.width),
        )
        values = self.grid.values[:, columns] * (1 - right) + self.grid.values[:, columns + 1] * right
        values = (values[rows] * (1 - up[:, None]) + values[rows + 1] * up[:, None])[::-1]
        if self.look.banded:
            bands = np.searchsorted(self.bands.edges[1:-1], values, "right")
            return self._image(self.colors.fills(), bands, ~np.isnan(values))
        above = np.pad(np.searchsorted(self.bands.levels, values, "right"), (0, 1), "edge")
        present = np.pad(~np.isnan(values), (0, 1), "edge")
        near = np.stack([above[:-1, :-1], above[1:, :-1], above[:-1, 1:]])
        shown = (np.ptp(near, axis=0) > 0) & present[:-1, :-1] & present[1:, :-1] & present[:-1, 1:]
        return self._image([*self._inks, "#000000"], near.min(axis=0), shown & self.look.lines)

    def _image(self, colors: list[str], places: Any, shown: Any) -> Spec:
        alpha = (shown * round(255 * self.look.opacity)).astype(np.uint8)
        pixels = np.dstack([to_rgb(colors)[places] * shown[..., None], alpha])
        return image_layer(pixels, 0, 0, self.field.width, self.field.height)


def _simplified(lines: Geometries, tolerance: float) -> Any:
    """Lines as one geometry, without the rings that shrink to a point."""
    lines = np.asarray(shapely.simplify(lines, tolerance, preserve_topology=False), dtype=object)
    return shapely.MultiLineString(lines[shapely.length(lines) > 0].tolist())


def _cells_of(side: Side, length: int) -> tuple[Any, Floats]:
    """The cell that the middle of each pixel lies in, and how far through it."""
    places = np.interp((np.arange(length) + 0.5) / length, side.shares(side.positions), np.arange(len(side.positions)))
    return places.astype(int), places % 1
