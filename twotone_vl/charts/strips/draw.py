"""From tidy samples to the finished chart of strips."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import altair as alt
import numpy as np

from twotone_vl.charts.parts.canvas import Guides, assemble, fixed_layer, pixel_layer
from twotone_vl.charts.parts.layers import Spec, content_name, inline
from twotone_vl.charts.parts.text import rounded
from twotone_vl.charts.strips.frame import data_frame
from twotone_vl.charts.strips.geometry import Timeline
from twotone_vl.charts.strips.hover import Packed, Readout, cursor_layers, hover_layers, pack, rect_tips
from twotone_vl.charts.strips.layout import Placement, Stack
from twotone_vl.charts.strips.legend import Entry, add_legend, add_notes
from twotone_vl.charts.strips.paint import Patches, flags, raster_layer, rect_layer
from twotone_vl.charts.strips.words import Words
from twotone_vl.limits import use_raster
from twotone_vl.transforms.calm import warn_if_restless
from twotone_vl.transforms.cells import Cells
from twotone_vl.transforms.scales.scale import Status


@dataclass(frozen=True)
class Finish:
    """The options that decide what is said around the strips, and how they are drawn."""

    title: str | None
    value_title: Any
    legend: bool
    cursor: bool
    render: str
    name: str | None


@dataclass(frozen=True)
class Sheet:
    """The strips cut into cells at one `width`, and the layers that show them."""

    timeline: Timeline
    stack: Stack
    placement: Placement
    words: Words
    width: int

    @cached_property
    def cells(self) -> Cells:
        return self.timeline.cells(self.width)

    @property
    def pooled(self) -> bool:
        return not np.array_equal(self.cells.x, self.cells.until)

    @cached_property
    def patches(self) -> Patches:
        cells, stack = self.cells, self.stack
        left = self.placement.left[cells.series]
        top = self.placement.top[cells.series] + cells.row * stack.pitch + cells.variable * (stack.height + stack.gap)
        tones = self.words.scales.paint(cells.variable, cells.series, cells.value)
        return Patches(left + cells.left, left + cells.right, top, stack.height, tones)

    @cached_property
    def flags(self) -> dict[Status, Any]:
        return flags(self.patches, self.cells.strip_starts())

    @cached_property
    def readout(self) -> Readout:
        prepared, cells = self.timeline.prepared, self.cells
        if self.words.processing(self.pooled):
            parts = np.split(cells.value, np.flatnonzero(np.diff(cells.variable)) + 1)
            cells = replace(cells, value=np.concatenate([rounded(part, 6) for part in parts]))
        return Readout(cells, prepared.variables[0], self.words.tip_titles(), prepared.bins)

    @cached_property
    def packed(self) -> Packed:
        return pack(self.readout, self.patches)

    def selection_name(self, finish: Finish) -> str:
        content = self.words.description(self.stack), self.patches.top[::997].tobytes(), self.width, finish
        return finish.name or content_name("strips", *content)

    def paint(self, raster: bool, tips: bool) -> list[Spec]:
        """Gap lines lie beneath, so that they take no tooltip away."""
        tones = (
            raster_layer(self.patches)
            if raster
            else rect_layer(self.patches, rect_tips(self.readout) if tips else None)
        )
        clamps = self.flags.get(Status.BELOW, []) + self.flags.get(Status.ABOVE, [])
        return [*Guides(boxes=self.flags.get(Status.MISSING, [])).layers(), tones, *Guides(boxes=clamps).layers()]

    def hover(self, finish: Finish) -> list[Spec]:
        """Layers whose data is `packed.strips`."""
        stack, name = self.stack, self.selection_name(finish)
        layers = hover_layers(self.readout, self.packed, stack.height + stack.gap, name, finish.cursor)
        return layers + (cursor_layers(self.packed, self.width, stack.height, stack.gap, name) if finish.cursor else [])

    def explain(self, finish: Finish, bottom: int, raster: bool, hint: str = "") -> list[Spec]:
        """The notes and the legend, ending at `bottom`."""
        words, room, guides = self.words, self.placement.width, Guides()
        reading = [*words.reading(self.stack), self.placement.note, hint] if finish.legend else []
        notes = [" ".join(filter(None, reading)), " ".join(words.processing(self.pooled))]
        bottom = add_notes(guides, notes, room, bottom)
        ramps = add_legend(guides, words.scales, self._entries(), room, bottom, raster) if finish.legend else []
        return [fixed_layer([*ramps, *guides.layers()])] if guides.labels else []

    def _entries(self) -> list[Entry]:
        words, scales, entries = self.words, self.words.scales, []
        for number in dict.fromkeys(scales.index[:, 0].tolist()):
            variables = np.flatnonzero(scales.index[:, 0] == number).tolist()
            statuses = np.bincount(self.patches.tones.status[np.isin(self.cells.variable, variables)])
            seen = {Status(status) for status in np.flatnonzero(statuses).tolist()} - {Status.MISSING}
            if number == scales.index[-1, 0]:
                seen |= self.flags.keys() & {Status.MISSING}
            entries.append(Entry(number, words.legend_title(variables), seen))
        return entries


def draw_strips(sheet: Sheet, finish: Finish) -> alt.LayerChart:
    placement, words = sheet.placement, sheet.words
    raster = use_raster(finish.render, len(sheet.cells.value))
    warn_if_restless(sheet.cells, words.scales, sheet.patches.tones, words.strip_names())
    packed = raster or finish.cursor
    layers = [*placement.beneath, *sheet.paint(raster, tips=not packed)]
    if packed:
        layers.append({"data": inline(sheet.packed.strips), "layer": sheet.hover(finish)})
    layers += sheet.explain(finish, -placement.above - 8, raster)
    size = placement.width, placement.height
    drawing = pixel_layer([*layers, *placement.guides.layers()], *size)
    return assemble(data_frame(sheet.stack, placement), drawing, *size, words.description(sheet.stack), finish.title)
