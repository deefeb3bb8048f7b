"""The lines' data and marks: a datum and a rect for each cell, or a datum and a picture for each line."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.rows.place import PixelRows
from twotone_vl.charts.rows.series_data import FIRST_OF_EACH, shown_inputs, shown_values, user_columns, value_expression
from twotone_vl.charts.rows.state import ChartState
from twotone_vl.charts.rows.two_tone_cells import SOLID
from twotone_vl.charts.vega import local_time
from twotone_vl.charts.vega.data import Packing
from twotone_vl.charts.vega.hover import Cell, ImageCells, Pointer, Tooltip
from twotone_vl.charts.vega.layers import Spec, calculate, expr, lookup, mark_layer
from twotone_vl.charts.vega.raster import colored_url, uncolored_png
from twotone_vl.charts.vega.text import literal
from twotone_vl.color.ramps import to_rgb
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.transforms.lines import ColorLines

_TURN = "datum.__place + (datum.__on_top ? 1e6 : 0)"
TURN = {"order": {"field": "__turn", "type": "quantitative"}}  # marks are painted from the top down
FEWEST_GRADIENTS, MOST_STEPS = 1000, 32


@dataclass(frozen=True)
class LineCells:
    """The lines' grid on the scale `x`. The transforms `placed` of its layers give each line its place, and say
    whether it is `__brushed`.
    """

    lines: ColorLines
    x: XScale
    tooltip: Tooltip

    @cached_property
    def values(self) -> Floats:
        return shown_values(self.lines.table, 0, self.lines.grid.value)

    @cached_property
    def inputs(self) -> dict[str, Floats]:
        cell = self.lines.grid.cell
        return {name: np.append(values, np.nan)[cell] for name, values in shown_inputs(self.lines.table).items()}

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

    @property
    def cell(self) -> Cell:
        """That of a datum of `each_cell`."""
        inputs = {name: f"datum.__{name}" for name in self.inputs}
        return Cell("datum.__label", value_expression(self.lines.table.samples), inputs)

    def columns(self) -> dict[str, Any]:
        columns = np.arange(self.lines.grid.columns)
        ours = {"__column": np.tile(columns, self.lines.count), "__color": self.colors.ravel()}
        own = {} if self.lines.grid.own is None else {"__own": self.labels.ravel()}
        inputs = {f"__{name}": values.ravel() for name, values in self.inputs.items()}
        return self.user_columns(columns, self.values) | ours | own | inputs

    def lookups(self) -> list[Spec]:
        lines, grid = self.lines, self.lines.grid
        pairs = zip(lines.scale.palette, lines.gray_scale.palette, strict=True)
        return [
            lookup("__column", ({"__start": a, "__end": b} for a, b in pairwise(grid.places.tolist()))),
            lookup("__column" if grid.own is None else "__own", ({"__label": label} for label in grid.labels)),
            lookup("__color", ({"__fill": color, "__gray": gray} for color, gray in pairs)),
        ]

    def layers(self, placed: list[Spec], rows: PixelRows, **properties: Any) -> list[Spec]:
        """A solid cell reaches a pixel under the next, so that no seam shows."""
        (down, offsets), columns = rows.box(), self.lines.grid.columns
        solid = f"datum.__column < {columns - 1} && {SOLID}"
        look = {
            "fill": expr("datum.__brushed ? datum.__fill : datum.__gray"),
            "fillOpacity": rows.opacity,
            "xOffset": expr(self.to_pixel("datum.__start")),
            "x2Offset": expr(f"{self.to_pixel('datum.__end')} + ({solid} ? {-1 if self.x.reversed else 1} : 0)"),
            "tooltip": expr(self.tooltip(self.cell)),
        }
        steps = [*self.x.steps("datum.__start", "datum.__end"), *placed]
        steps += calculate(__turn=f"({_TURN}) * {columns} + datum.__column")
        return [mark_layer("rect", self.x.encoding() | down | TURN, steps, **look, **offsets, **properties)]

    def each_cell(self) -> list[Spec]:
        """Transforms that give a datum for each cell, with its `__column` and `__value`."""
        return calculate(__value=value_expression(self.lines.table.samples))


@dataclass(frozen=True)
class LineImages(LineCells):
    state: ChartState

    @cached_property
    def _hover(self) -> ImageCells:
        return ImageCells(self.lines.grid.columns, list(self.inputs))

    @property
    def cell(self) -> Cell:
        """That of a datum of `each_cell`."""
        return self._hover.numbered()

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

    @cached_property
    def _images(self) -> tuple[list[Spec], list[Spec]]:
        """The record of each image, and the lookups for what they share."""
        grid = self.lines.grid
        records, pictures = list[Spec](), zip(*map(self._pictures, self._pieces), strict=True)
        for line, own in enumerate(pictures):
            for piece, record in zip(self._pieces, own, strict=True):
                record |= {"__start": grid.places[piece.start], "__end": grid.places[piece.stop]}
                records.append(record | self._packed(line, np.arange(piece.start, piece.stop)))
        return records, self._hover.lookups

    def columns(self) -> dict[str, Any]:
        """The user's x is that of an image's first cell, and the value is the mean of its cells."""
        grid, records = self.lines.grid, self._images[0]
        starts, known = np.array([piece.start for piece in self._pieces]), ~np.isnan(self.values)
        counts = np.add.reduceat(known, starts, axis=1)
        sums = np.add.reduceat(np.where(known, self.values / grid.columns, 0), starts, axis=1)
        means = sums / np.where(counts, counts, np.nan) * grid.columns
        return self.user_columns(starts, means, means=True) | {
            name: [each[name] for each in records] for name in records[0]
        }

    def _packed(self, line: int, columns: Ints) -> Spec:
        """Some columns of a line, for its tooltips. Those that show one sample, or one gap, are one cell."""
        grid, values, labels, stop = self.lines.grid, self.values[line], self.labels[line], columns[-1] + 1
        if grid.own is not None:
            shown = np.where(np.isnan(values[columns]), -1, labels[columns])
            columns = columns[np.diff(shown, prepend=-2) != 0]
        numbered = columns if grid.own is not None or len(self._pieces) > 1 else None
        edges = grid.edges[np.append(columns, stop)]
        numbers = [values[columns], *(each[line, columns] for each in self.inputs.values())]
        return self._hover.pack(numbers, labels[columns], grid.labels, edges, numbered)

    def _pictures(self, piece: slice) -> Iterator[Spec]:
        """For each line, the fields that paint some of its columns."""
        widths, way = np.diff(self.lines.grid.edges)[piece], -1 if self.x.reversed else 1
        for row in np.repeat(self.colors[:, None, piece], widths // np.gcd.reduce(widths), axis=2)[:, :, ::way]:
            yield {"__pixels": uncolored_png(row.astype(np.uint8))}

    def lookups(self) -> list[Spec]:
        return self._images[1]

    def layers(self, placed: list[Spec], rows: PixelRows, **properties: Any) -> list[Spec]:
        tooltip = Pointer(self.state.name).tooltip(lambda share: self.tooltip(self._hover.at(share)), self.x.reversed)
        across, placed = self.x.steps("datum.__start", "datum.__end"), [*placed, *calculate(__turn=_TURN)]
        return [self._painted(across, placed, rows, tooltip=tooltip, **properties)]

    def _painted(self, across: list[Spec], placed: list[Spec], rows: PixelRows, **properties: Any) -> Spec:
        """Vega loads an image anew if its URL changes, so while there is a brush a line has both, and hides one."""
        down, offsets = rows.box(hidden="!datum.__brushed == (datum.__look == '__url')")
        scales = {"__url": self.lines.scale} | ({"__gray": self.lines.gray_scale} if rows.y else {})
        looks = [
            *calculate(**{name: colored_url("datum.__pixels", to_rgb(own.palette)) for name, own in scales.items()}),
            {"fold": list(scales), "as": ["__look", "__shown"]},
            {"filter": f"datum.__look == '__url' || {self.state.any_brush}"},
        ]
        look = {"aspect": False, "smooth": False, "opacity": rows.opacity, **offsets, **properties}
        encoding = self.x.encoding() | down | TURN | {"url": {"field": "__shown"}}
        return mark_layer("image", encoding, [*across, *looks, *placed], **look)

    def each_cell(self) -> list[Spec]:
        """Transforms that give a datum for each cell, with its `__column` and `__value`."""
        return self._hover.each_cell()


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
        lines, (down, offsets) = self.lines, rows.box()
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


def choose_cells(
    lines: ColorLines, x: XScale, tooltip: Tooltip, state: ChartState, render: str
) -> LineRects | LineImages:
    """The way to paint the lines. With 'auto', they are too many for rects."""
    if render == "rects":
        return LineRects(lines, x, tooltip)
    images = LineImages(lines, x, tooltip, state)
    short = lines.count >= FEWEST_GRADIENTS and lines.grid.columns <= MOST_STEPS and not images.one_each
    return LineGradients(lines, x, tooltip, state) if render == "auto" and short else images
