"""The lines' data and marks: a datum and a rect for each cell, or a datum and a picture for each line."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.lines.layout import PixelRows
from twotone_vl.charts.rows.scale import RANK
from twotone_vl.charts.rows.series_data import FIRST_OF_EACH, shown_values, user_columns, value_expression
from twotone_vl.charts.rows.two_tone_cells import SOLID
from twotone_vl.charts.vega import local_time
from twotone_vl.charts.vega.data import Packing
from twotone_vl.charts.vega.hover import IMAGE, ImageHover, Tooltip
from twotone_vl.charts.vega.layers import Spec, calculate, expr, lookup, mark_layer, window
from twotone_vl.charts.vega.raster import png_url
from twotone_vl.charts.vega.text import literal
from twotone_vl.color.ramps import to_rgb
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.transforms.lines import ColorLines

TURN = {"order": {"field": "__turn", "type": "quantitative"}}  # marks are painted from the top down
FEWEST_GRADIENTS, MOST_STEPS = 1000, 32

_ON_A_GRADIENT = "rect:pointerover[event.item && event.item.fill && event.item.fill.gradient]"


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
        """Transforms that leave a datum for each line."""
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
        grid = self.lines.grid
        places, pixels = sliding_window_view(grid.places, 2), sliding_window_view(grid.edges, 2)
        records, pictures = list[Spec](), zip(*map(self._pictures, self._pieces), strict=True)
        for values, labels, own in zip(self.values, self.labels, pictures, strict=True):
            for piece, record in zip(self._pieces, own, strict=True):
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

    def _pictures(self, piece: slice) -> Iterator[Spec]:
        """For each line, the fields that paint some of its columns."""
        colored, gray = (to_rgb(scale.palette) for scale in (self.lines.scale, self.lines.gray_scale))
        widths, way = np.diff(self.lines.grid.edges)[piece], -1 if self.x.reversed else 1
        for row in np.repeat(self.colors[:, None, piece], widths // np.gcd.reduce(widths), axis=2)[:, :, ::way]:
            yield {"__url": png_url(colored[row]), "__gray": png_url(gray[row])}

    def lookups(self) -> list[Spec]:
        return self.hover.steps

    def layers(self, placed: list[Spec], rows: PixelRows, brushed: str, **properties: Any) -> list[Spec]:
        """The lines, and the invisible cells that have their tooltips.

        Each layer runs `placed` itself, as Vega would copy every datum at each sort if they shared it.
        """
        across, tooltip = self.x.steps("datum.__start", "datum.__end"), self.hover.image_tooltip(self.tooltip)
        placed_and_brushed = [*placed, *calculate(__brushed=brushed, __turn=f"datum.{RANK}")]
        images = self._painted(across, placed_and_brushed, rows, tooltip=tooltip, **properties)
        down, offsets = rows.down(painted=False)
        cells = self.hover.cell_layer(placed, across, self.x.encoding() | down, self.tooltip, **offsets, **properties)
        if rows.y is None:  # the split view follows the selections of the main one
            del cells["params"]
        return [images, cells]

    def _painted(self, across: list[Spec], placed: list[Spec], rows: PixelRows, **properties: Any) -> Spec:
        """Vega loads an image anew if its URL changes, so a line has its gray one from the start, and hides one."""
        down, offsets = rows.down(hidden="!datum.__brushed == (datum.__look == '__url')")
        looks = {"fold": ["__url", "__gray"] if rows.y else ["__url"], "as": ["__look", "__shown"]}
        look = {"aspect": False, "smooth": False, "opacity": rows.opacity, **offsets, **properties}
        encoding = self.x.encoding() | down | TURN | {"url": {"field": "__shown"}}
        return mark_layer("image", encoding, [*across, looks, *placed], **look)

    def each_cell(self) -> list[Spec]:
        """Transforms that give a datum for each cell, with its `__column` and `__value`."""
        numbered = window([{"op": "row_number", "as": "__nth_cell"}], ["__start"]) | {"groupby": ["__series"]}
        return [*self.hover.unpack(), numbered, *calculate(__column="datum.__nth_cell - 1")]


class LineGradients(LineImages):
    """Each image as a rect whose gradient steps from color to color.

    A browser takes far longer to load thousands of small images than to paint as many gradients of a few steps.
    """

    @property
    def _packing(self) -> Packing:
        return Packing(len(self.lines.scale.palette))

    def _pictures(self, piece: slice) -> Iterator[Spec]:
        return ({"__colors": text} for text in self._packing.pack(self.colors))

    def _painted(self, across: list[Spec], placed: list[Spec], rows: PixelRows, **properties: Any) -> Spec:
        lines, (down, offsets) = self.lines, rows.down()
        colors = (f"datum.__palette[{self._packing.read('datum.__colors', str(i))}]" for i in range(lines.grid.columns))
        steps = enumerate(pairwise((lines.grid.edges / lines.grid.edges[-1]).tolist()))
        stops = ", ".join(f"{{offset: {edge!r}, color: datum.__steps[{i}]}}" for i, ends in steps for edge in ends)
        way = "x1: 1, x2: 0" if self.x.reversed else "x1: 0, x2: 1"
        gradient = calculate(
            __palette=f"datum.__brushed ? {literal(lines.scale.palette)} : {literal(lines.gray_scale.palette)}",
            __steps=f"[{', '.join(colors)}]",
            __gradient=f"{{gradient: 'linear', {way}, y1: 0, y2: 0, stops: [{stops}]}}",
        )
        look = {"fill": expr("datum.__gradient"), "fillOpacity": rows.opacity, **offsets, **properties}
        return mark_layer("rect", self.x.encoding() | down | TURN, [*across, *placed, *gradient], **look)


def choose_cells(lines: ColorLines, x: XScale, tooltip: Tooltip, name: str, render: str) -> LineRects | LineImages:
    """The way to paint the lines of the chart `name`. With 'auto', they are too many for rects."""
    if render == "rects":
        return LineRects(lines, x, tooltip)
    images = LineImages(lines, x, tooltip, ImageHover(f"{name}_hover", x.reversed))
    short = lines.count >= FEWEST_GRADIENTS and lines.grid.columns <= MOST_STEPS and not images.one_each
    if render == "auto" and short:
        return LineGradients(lines, x, tooltip, replace(images.hover, entered=_ON_A_GRADIENT))
    return images
