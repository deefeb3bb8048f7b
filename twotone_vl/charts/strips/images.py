"""Strips as images: a datum and a PNG for each, on the same scales as rects."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twotone_vl.charts.guides.two_tone_legend import GAP_COLOR, status_line
from twotone_vl.charts.rows.two_tone_cells import MARKED
from twotone_vl.charts.strips.layout import StripLayout
from twotone_vl.charts.strips.records import Records
from twotone_vl.charts.strips.rects import strip_top
from twotone_vl.charts.strips.sizes import StripSize
from twotone_vl.charts.vega.data import datum
from twotone_vl.charts.vega.hover import ImageCells, Pointer, Tooltip
from twotone_vl.charts.vega.layers import Spec, calculate, expr, mark_layer, window
from twotone_vl.charts.vega.raster import png_url
from twotone_vl.color.ramps import ink_on, to_rgb
from twotone_vl.data.tables.frames import Ints
from twotone_vl.transforms.scales.scale import Status

DENSITY = 2  # rows of an image for each of the chart's, which makes it exact on dense screens
BLENDS = 16  # steps from one color to the next at the boundary; few, so that most images fit a palette
_FLAT = {"yOffset": -0.7, "y2Offset": 0}  # off whole pixels, where the pointer would still meet it


@dataclass(frozen=True)
class StripImages:
    """Images for which the expression `shown` is false stay in the chart, and so stay loaded, but have no height."""

    records: Records
    layout: StripLayout
    size: StripSize
    pointer: Pointer
    shown: str | None = None

    @cached_property
    def _starts(self) -> Ints:
        """Each image's first cell. A strip is one image, unless the scale may change its pace on the way."""
        piece = np.searchsorted(self.layout.x.uneven_places(), self.records.places[:, 0], "right")
        return np.union1d(self.records.cells.strip_starts(), np.flatnonzero(np.diff(piece)) + 1)

    @cached_property
    def _hover(self) -> ImageCells:
        return ImageCells(int(np.diff(self._starts, append=len(self.records.places)).max()), list(self.records.inputs))

    def columns(self) -> dict[str, Any]:
        """The user's x is that of an image's first cell, and the value is the mean of its cells."""
        records, starts = self.records, self._starts
        cells, (label, labels), known = records.cells, records.x_labels, ~np.isnan(records.values)
        stops = np.append(starts[1:], len(label))
        counts = np.add.reduceat(known, starts)
        shares = np.where(known, records.values, 0) / np.repeat(np.maximum(counts, 1), stops - starts)
        columns = records.columns(starts, np.where(counts, np.add.reduceat(shares, starts), np.nan), means=True)
        parts = list(map(slice, starts, stops))
        numbers = [records.values, *records.inputs.values()]
        edges = (np.append(cells.left[p], cells.right[p][-1]) for p in parts)
        packed = [
            self._hover.pack([each[p] for each in numbers], label[p], labels, own)
            for p, own in zip(parts, edges, strict=True)
        ]
        return columns | {
            "__start": records.places[starts, 0],
            "__end": records.places[stops - 1, 1],
            "__url": [png_url(self._paint(part)) for part in parts],
            **{name: [each[name] for each in packed] for name in packed[0]},
        }

    @cached_property
    def _palette(self) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
        """The colors and then that of a gap, and the color of a line on each, as RGBA."""
        colors = self.records.colors.colors
        fills, lines = (np.insert(to_rgb(own), 3, 255, axis=1) for own in (colors, [*map(ink_on, colors), GAP_COLOR]))
        return np.vstack([fills, np.zeros(4, np.uint8)]), lines

    def _paint(self, part: slice) -> NDArray[np.uint8]:
        cells, colors, (fills, lines) = self.records.cells, self.records.colors, self._palette
        height, status, fraction = self.size.height * DENSITY, colors.status[part], colors.fraction[part]
        upper = np.where(status == Status.MISSING, -1, colors.upper[part])
        lower = np.where(fraction > 0, colors.lower[part], upper)
        boundary = (1 - fraction) * height
        edge = np.minimum(boundary.astype(np.int32), height - 1)
        share = np.rint((boundary - edge) * BLENDS)[:, None] / BLENDS
        packed = fills.view(np.uint32)[:, 0]
        pixels = np.where(np.arange(height)[:, None] < edge, packed[upper], packed[lower])
        pixels = pixels.view(np.uint8).reshape(height, -1, 4)
        pixels[edge, np.arange(len(edge))] = np.rint(fills[upper] * share + fills[lower] * (1 - share))
        for marked in MARKED:
            top, bottom = status_line(marked, self.size.height)
            pixels[top * DENSITY : bottom * DENSITY, status == marked] = lines[lower[status == marked]]
        widths = np.diff(cells.left[part], append=cells.right[part][-1])
        pixels = np.repeat(pixels, widths // np.gcd.reduce(widths), axis=1)
        return np.ascontiguousarray(pixels[:, ::-1]) if self.layout.x.reversed else pixels

    def lookups(self) -> list[Spec]:
        return self._hover.lookups

    def layers(self, before: list[Spec], tooltip: Tooltip) -> list[Spec]:
        layout, top = self.layout, strip_top(self.size)
        placed = [*layout.steps, *before]
        across = layout.x.steps("datum.__start", "datum.__end", layout.panel)
        down = layout.y.between(top, f"{top} + {self.size.height}")
        encoding = layout.encoding() | {"url": {"field": "__url"}}
        tip = self.pointer.tooltip(lambda share: tooltip(self._hover.at(share)), layout.x.reversed)
        look = {"aspect": False, "smooth": False, "tooltip": tip}
        if self.shown:
            placed, encoding["y"] = [*placed, *self._hidden()], encoding["y"] | {"field": "__stand_in"}
            down = {side: expr(f"datum.__hidden ? {_FLAT[side]} : {own['expr']}") for side, own in down.items()}
        return [mark_layer("image", encoding, [*placed, *across], **look, **down)]

    def _hidden(self) -> list[Spec]:
        """Transforms that put hidden images in the row of a shown one, as the scale has no place for their own."""
        name = self.layout.y.field
        first = {"__none_shown": "__hidden", "__first_shown": name}
        return [
            *calculate(__hidden=f"{self.shown} ? 0 : 1"),
            window([{"op": "first_value", "field": field, "as": new} for new, field in first.items()], ["__hidden"]),
            {"filter": "!datum.__none_shown"},
            *calculate(__stand_in=f"datum.__hidden ? datum.__first_shown : {datum(name)}"),
        ]

    @property
    def pointed_at(self) -> str:
        """For an event: the place under the pointer."""
        share = f"{'1 - ' * self.layout.x.reversed}(x(group()) - item().x) / item().width"
        return f"lerp([datum.__start, datum.__end], clamp({share}, 0, 0.999999))"

    def value_at(self, place: str) -> str:
        """The expression for the value of a datum at a place that it covers."""
        share = f"({place} - datum.__start) / (datum.__end - datum.__start)"
        return self._hover.at(share).value

    def each_cell(self) -> list[Spec]:
        """Transforms that give a datum for each cell, with its `__value`."""
        return self._hover.each_cell()
