"""The lines' data and marks: a datum and a rect for each cell, or a datum and an image for each line."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from twotone_vl.charts.lines.layout import PixelRows
from twotone_vl.charts.parts import local_time
from twotone_vl.charts.parts.axes import XScale
from twotone_vl.charts.parts.hover import IMAGE, ImageHover, Tooltip
from twotone_vl.charts.parts.layers import Spec, calculate, expr, lookup, mark_layer, window
from twotone_vl.charts.parts.raster import png_url
from twotone_vl.charts.parts.rows import RANK
from twotone_vl.charts.parts.series_data import FIRST_OF_EACH, shown_values, user_columns, value_expression
from twotone_vl.charts.parts.two_tone_cells import SOLID
from twotone_vl.color.ramps import to_rgb
from twotone_vl.data.frames import Floats, Ints
from twotone_vl.transforms.lines import ColorLines

TURN = {"order": {"field": "__turn", "type": "quantitative"}}  # marks are painted from the top down


@dataclass(frozen=True)
class LineCells:
    """The lines' grid on the scale `x`. The transforms `placed` of its layers give each line its place."""

    lines: ColorLines
    x: XScale
    tooltip: Tooltip

    @cached_property
    def values(self) -> Floats:
        return shown_values(self.lines.table, 0, self.lines.grid.value)

    @cached_property
    def colors(self) -> Ints:
        return self.lines.color_index(np.arange(self.lines.count)[:, None], self.lines.grid.value)

    @cached_property
    def labels(self) -> Ints:
        """Each cell's index into the grid's labels."""
        grid = self.lines.grid
        return np.broadcast_to(np.arange(grid.columns), grid.value.shape) if grid.own is None else grid.own

    def user_columns(self, columns: Ints, values: Floats, *, means: bool = False) -> dict[str, Any]:
        """The data for some columns of every line."""
        series, x = np.repeat(np.arange(self.lines.count), len(columns)), self.lines.grid.x[self.labels[:, columns]]
        return user_columns(self.lines.table, series, x.ravel(), values.ravel(), means=means) | {"__series": series}

    def to_pixel(self, place: str) -> str:
        """The way to the nearest whole pixel on a scale of names. Other scales round by themselves."""
        if self.x.kind != "nominal":
            return "0"
        low, high = self.x.extent
        pixel = f"({place} - {low!r}) * item.mark.group.width / {high - low!r}"
        return f"{'-' * self.x.reversed}(round({pixel}) - {pixel})"


class LineRects(LineCells):
    @property
    def one_each(self) -> list[Spec]:
        """Transforms that leave a datum a line."""
        return list(FIRST_OF_EACH)

    def columns(self) -> dict[str, Any]:
        columns = np.arange(self.lines.grid.columns)
        ours = {"__column": np.tile(columns, self.lines.count), "__color": self.colors.ravel()}
        own = {} if self.lines.grid.own is None else {"__own": self.labels.ravel()}
        return self.user_columns(columns, self.values) | ours | own

    def lookups(self) -> list[Spec]:
        lines, grid = self.lines, self.lines.grid
        pairs = zip(lines.scale.palette, lines.gray_scale.palette, strict=True)
        return [
            lookup("__column", ({"__start": a, "__end": b} for a, b in pairwise(grid.places.tolist()))),
            lookup("__column" if grid.own is None else "__own", ({"__label": label} for label in grid.labels)),
            lookup("__color", ({"__fill": color, "__gray": gray} for color, gray in pairs)),
        ]

    def layers(self, placed: list[Spec], rows: PixelRows, brushed: str, **properties: Any) -> list[Spec]:
        """A solid cell reaches a pixel under the next, so that no seam shows."""
        (down, offsets), columns = rows.down(), self.lines.grid.columns
        solid = f"datum.__column < {columns - 1} && {SOLID}"
        look = {
            "fill": expr("datum.__brushed ? datum.__fill : datum.__gray"),
            "fillOpacity": rows.opacity,
            "xOffset": expr(self.to_pixel("datum.__start")),
            "x2Offset": expr(f"{self.to_pixel('datum.__end')} + ({solid} ? {-1 if self.x.reversed else 1} : 0)"),
            "tooltip": expr(self.tooltip("datum.__label", value_expression(self.lines.table.samples))),
        }
        steps = [*self.x.steps("datum.__start", "datum.__end"), *placed, *calculate(__brushed=brushed)]
        steps += calculate(__turn=f"datum.{RANK} * {columns} + datum.__column")
        return [mark_layer("rect", self.x.encoding() | down | TURN, steps, **look, **offsets, **properties)]

    def each_cell(self) -> list[Spec]:
        """Transforms that give a datum for each cell, with its `__column` and `__value`."""
        return calculate(__value=value_expression(self.lines.table.samples))


@dataclass(frozen=True)
class LineImages(LineCells):
    hover: ImageHover

    @cached_property
    def _pieces(self) -> list[slice]:
        """The columns of each image. A line is one, unless a viewer's change of clocks would shift it by pixels."""
        grid, (low, high) = self.lines.grid, self.x.extent
        uneven = self.x.uneven_places() if local_time.HOUR / (high - low) * self.x.width >= 2 else np.empty(0)
        starts = np.flatnonzero(np.diff(np.searchsorted(uneven, grid.places[:-1], "right"))) + 1
        return [slice(*ends) for ends in pairwise([0, *starts.tolist(), grid.columns])]

    @property
    def one_each(self) -> list[Spec]:
        return list(FIRST_OF_EACH) if len(self._pieces) > 1 else []

    def columns(self) -> dict[str, Any]:
        """The user's x is that of an image's first cell, and the value is the mean of its cells."""
        lines, grid = self.lines, self.lines.grid
        places, pixels = sliding_window_view(grid.places, 2), sliding_window_view(grid.edges, 2)
        palettes, records = [to_rgb(scale.palette) for scale in (lines.scale, lines.gray_scale)], list[Spec]()
        widths = [np.diff(pixels[piece]).ravel() for piece in self._pieces]
        repeats, way = [each // np.gcd.reduce(each) for each in widths], -1 if self.x.reversed else 1
        for values, labels, colors in zip(self.values, self.labels, self.colors, strict=True):
            for piece, repeat in zip(self._pieces, repeats, strict=True):
                row = np.repeat(colors[piece], repeat)[None, ::way]
                record: Spec = {"__url": png_url(palettes[0][row]), "__gray": png_url(palettes[1][row])}
                record |= {"__start": places[piece][0, 0], "__end": places[piece][-1, 1], IMAGE: len(records)}
                records.append(
                    record | self.hover.pack(values[piece], labels[piece], grid.labels, places[piece], pixels[piece])
                )
        starts, known = np.array([piece.start for piece in self._pieces]), ~np.isnan(self.values)
        counts = np.add.reduceat(known, starts, axis=1)
        sums = np.add.reduceat(np.where(known, self.values / grid.columns, 0), starts, axis=1)
        means = sums / np.where(counts, counts, np.nan) * grid.columns
        return self.user_columns(starts, means, means=True) | {
            name: [each[name] for each in records] for name in records[0]
        }

    def lookups(self) -> list[Spec]:
        return self.hover.steps

    def layers(self, placed: list[Spec], rows: PixelRows, brushed: str, **properties: Any) -> list[Spec]:
        """The images, which are not smoothed, and the invisible cells that have their tooltips.

        Vega loads an image anew whenever its URL changes, so a line has its gray image from the start, and hides one.
        Each layer runs `placed` itself, as Vega would copy every datum at each sort if they shared it.
        """
        across = self.x.steps("datum.__start", "datum.__end")
        down, offsets = rows.down(hidden="!datum.__brushed == (datum.__look == '__url')")
        looks = {"fold": ["__url", "__gray"] if rows.y else ["__url"], "as": ["__look", "__shown"]}
        steps = [*across, looks, *placed, *calculate(__brushed=brushed, __turn=f"datum.{RANK}")]
        look = {"aspect": False, "smooth": False, "opacity": rows.opacity, **offsets, **properties}
        encoding = self.x.encoding() | down | TURN | {"url": {"field": "__shown"}}
        images = mark_layer("image", encoding, steps, tooltip=self.hover.image_tooltip(self.tooltip), **look)
        down, offsets = rows.down(painted=False)
        cells = self.hover.cell_layer(placed, across, self.x.encoding() | down, self.tooltip, **offsets, **properties)
        if rows.y is None:  # the split view follows the selections of the main one
            del cells["params"]
        return [images, cells]

    def each_cell(self) -> list[Spec]:
        """Transforms that give a datum for each cell, with its `__column` and `__value`."""
        numbered = window([{"op": "row_number", "as": "__nth_cell"}], ["__start"]) | {"groupby": ["__series"]}
        return [*self.hover.unpack(), numbered, *calculate(__column="datum.__nth_cell - 1")]
