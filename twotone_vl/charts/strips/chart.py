"""The parts of a chart of strips, put together."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import altair as alt
import numpy as np

from twotone_vl.charts.guides.captions import Captions
from twotone_vl.charts.guides.heading import AXIS_ROOM, Heading, Notes
from twotone_vl.charts.guides.legend import Legend
from twotone_vl.charts.guides.room import Room
from twotone_vl.charts.guides.two_tone_legend import two_tone_legend
from twotone_vl.charts.rows.page import series_facts
from twotone_vl.charts.rows.plan import Header, RowOptions
from twotone_vl.charts.rows.scale import RANK
from twotone_vl.charts.rows.search import SearchBox
from twotone_vl.charts.rows.series_data import VARIABLE, cell_rows, detail_steps, name_field
from twotone_vl.charts.rows.state import ChartState
from twotone_vl.charts.strips.cursor import cursor_layers
from twotone_vl.charts.strips.images import StripImages
from twotone_vl.charts.strips.layout import StripLayout
from twotone_vl.charts.strips.records import Records
from twotone_vl.charts.strips.rects import StripRects
from twotone_vl.charts.strips.sizes import StripSize
from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.data import chart_data, datum
from twotone_vl.charts.vega.hover import Cell, Pointer
from twotone_vl.charts.vega.layers import Spec, content_name, layer_chart
from twotone_vl.charts.vega.text import tooltip
from twotone_vl.limits import AUTO_RECTS, ZOOM_RECTS, use_raster
from twotone_vl.transforms.scales.scale import Status


@dataclass(frozen=True)
class StripChart:
    """Strips in any layout. Tooltips give the columns in `detail`. `legends` has the channels' legend properties."""

    records: Records
    layout: StripLayout
    size: StripSize
    captions: Captions
    options: RowOptions
    cursor: bool
    detail: Sequence[Any]
    legends: dict[str, Spec]

    def draw(self) -> alt.LayerChart:
        """The chart with no frame of rows: in panels, or in one column that needs none."""
        layout, options, table = self.layout, self.options, self.records.table
        raster = self.raster(len(table.cells.value))
        state = ChartState(options.name or content_name("strips", self.description, layout.size, options, self.cursor))
        strips = self.painter(self.records, raster, state.name)
        data = chart_data(strips.columns())
        first, *rest = *layout.beneath, *self.strip_layers(strips, [], state.name)
        for channel, guides in layout.guides.items():
            first["encoding"][channel] |= guides
        if raster and layout.x.panels == 1 and layout.guides and not layout.beneath:  # no filter shortens an image
            first["encoding"]["x"] |= layout.x.guides(whole=True)
        header, lookups = self.header, self.lookups(strips)
        room, margins = (
            Room.over(layout.size[0], layout.left or sized(AXIS_ROOM), known=bool(layout.left)),
            {"right": layout.right},
        )
        heading = Heading(header.legends, header.notes, room, lambda *_: layout.above, layout.x.above, margins)
        rest += [*layout.layers, heading.layer()]
        state.params += [Pointer(state.name).param] * raster
        if options.searches:
            search = SearchBox(state, table.samples.first.names, options.search)
            lookups, rest = [{"filter": search.matches()}, *lookups], [*rest, search.none_found()]
        names = [table.samples.first.names[series] for series in self.records.order]
        page = series_facts(table, self.captions, layout.x, strips.each_cell(), RANK)
        state.facts |= {"title": table.samples.series_title, "names": names, "page": page}
        return layer_chart(
            [first, *rest, state.carrier()],
            data,
            width="container" if options.width == "container" else layout.size[0],
            height=layout.height or layout.y.step,
            description=header.description,
            title=options.title,
            lookups=lookups,
        )

    def raster(self, cells: int) -> bool:
        return use_raster(self.options.render, cells, ZOOM_RECTS if self.records.table.whole else AUTO_RECTS)

    @cached_property
    def description(self) -> str:
        return self.captions.description(self.records.order)

    def painter(self, records: Records, raster: bool, name: str, shown: str | None = None) -> StripRects | StripImages:
        if raster:
            return StripImages(records, self.layout, self.size, Pointer(name), shown)
        return StripRects(records, self.layout, self.size)

    def lookups(self, strips: StripRects | StripImages) -> list[Spec]:
        """The transforms that add to each datum what it shares with many others."""
        return [*strips.lookups(), *self.layout.lookups, *self._details()]

    def strip_layers(self, strips: StripRects | StripImages, before: list[Spec], name: str) -> list[Spec]:
        """The layers that paint the strips and answer the pointer, for the data that the transforms `before` leave."""
        layout, layers = self.layout, strips.layers(before, self._tooltip)
        look = ({"clip": True} if layout.x.clipped else {}) | ({"cursor": layout.cursor} if layout.cursor else {})
        layers = [layer | {"mark": layer["mark"] | look} for layer in layers]
        if not self.cursor:
            return layers
        texts = [self.captions.value_text("datum.__value", i, "~g") for i in range(self.size.variables)]
        shown = [{"filter": strips.shown}] if isinstance(strips, StripImages) and strips.shown else []
        return layers + cursor_layers(strips, [*before, *shown], f"{name}_cursor", self._by_variable(texts))

    @property
    def header(self) -> Header:
        """The legends and the notes."""
        table, layout, captions, legend = self.records.table, self.layout, self.captions, self.options.legend
        reading, done = captions.reading(table.rows), captions.processing(table)
        shown = [*reading * (legend != "ramp"), layout.note, *done] if legend else done
        caption = [*reading, layout.note, *done, layout.subtitle]
        notes = Notes([" ".join(filter(None, shown)), layout.subtitle], caption if any(caption) else [self.description])
        return Header(self.description, self._legends() if legend else [], notes)

    def _legends(self) -> list[Legend]:
        """One for each scale, or for each variable if every series has its own. The last has the key for gaps."""
        scales, cells, status = self.records.table.samples.scales, self.records.cells, self.records.colors.status
        numbers, legends = list(dict.fromkeys(scales.index[:, 0].tolist())), []
        for number in numbers:
            variables = np.flatnonzero(scales.index[:, 0] == number).tolist()
            seen = set(map(Status, np.unique(status[np.isin(cells.variable, variables)]))) - {Status.MISSING}
            seen |= {Status.MISSING} if number == numbers[-1] and Status.MISSING in status else set()
            legend = two_tone_legend(
                self.captions.legend_title(variables),
                scales.scales[number],
                seen,
                self.layout.size[0],
                style=scales.style,
                negative=scales.negative,
                value_format=self.captions.format(variables[0]),
                alone=len(numbers) == 1,
                numbered=scales.by != "series",
            )
            legend.properties = self.legends.get(self.captions.samples.columns[variables[0]], {})
            legends.append(legend)
        return legends

    def _details(self) -> list[Spec]:
        """The transform that gives each datum its series' `detail=` as texts."""
        details = self.records.table.samples.first.attributes[list(self.detail)]
        return detail_steps(details.iloc[self.records.order], RANK)

    def _tooltip(self, cell: Cell) -> str:
        samples = self.records.table.samples
        rows = (
            [(samples.series_title, self.captions.series_titles.expression(datum(name_field(samples))))]
            if samples.first.named
            else []
        )
        rows += [(str(name), f"datum.__details[{i}]") for i, name in enumerate(self.detail)]
        each = (cell_rows(self.captions, self.layout.x, cell, i) for i in range(self.size.variables))
        return self._by_variable([tooltip([*rows, *own]) for own in each])

    @staticmethod
    def _by_variable(choices: list[str]) -> str:
        tests = "".join(f"datum.{VARIABLE} == {i} ? ({choice}) : " for i, choice in enumerate(choices[:-1]))
        return f"({tests}({choices[-1]}))"
