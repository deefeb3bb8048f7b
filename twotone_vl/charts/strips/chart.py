"""The parts of a chart of strips, put together."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np

from twotone_vl.charts.guides.captions import Captions
from twotone_vl.charts.guides.legend import Legend, header_layers
from twotone_vl.charts.guides.two_tone_legend import two_tone_legend
from twotone_vl.charts.rows.scale import RANK
from twotone_vl.charts.rows.series_data import VARIABLE, detail_steps, name_field
from twotone_vl.charts.strips.cursor import cursor_layers
from twotone_vl.charts.strips.images import StripImages
from twotone_vl.charts.strips.layout import StripLayout
from twotone_vl.charts.strips.records import Records
from twotone_vl.charts.strips.rects import StripRects
from twotone_vl.charts.strips.sizes import StripSize
from twotone_vl.charts.vega.data import chart_data, datum
from twotone_vl.charts.vega.hosts import add_params
from twotone_vl.charts.vega.hover import ImageHover
from twotone_vl.charts.vega.layers import Spec, content_name, layer_chart
from twotone_vl.charts.vega.text import tooltip
from twotone_vl.data.tables.fields import Field
from twotone_vl.errors import warn_unused
from twotone_vl.limits import AUTO_RECTS, ZOOM_RECTS, use_raster
from twotone_vl.options import LegendKind
from twotone_vl.transforms.scales.scale import Status


@dataclass(frozen=True)
class DrawOptions:
    """The user's options for how the strips are drawn, and for what is said around them."""

    title: str | None
    legend: LegendKind
    cursor: bool
    render: str
    name: str | None
    detail: Sequence[Any]
    container: bool
    legends: dict[str, Spec]  # what the channels say of them, by column


@dataclass(frozen=True)
class StripChart:
    """`steps` and `params` belong to the chart as a whole, and `hint` tells how to use it. It has room for `buttons`.

    With an expression for whether a datum is `shown`, the images of the others are hidden.
    """

    records: Records
    layout: StripLayout
    size: StripSize
    captions: Captions
    options: DrawOptions
    steps: Sequence[Spec] = ()
    params: Sequence[alt.VariableParameter | alt.TopLevelSelectionParameter] = ()
    hint: str = ""
    buttons: int = 0
    shown: str | None = None

    @property
    def raster(self) -> bool:
        table = self.records.table
        return use_raster(self.options.render, len(table.cells.value), ZOOM_RECTS if table.whole else AUTO_RECTS)

    def draw(self) -> alt.LayerChart:
        layout, raster = self.layout, self.raster
        selects = raster or self.options.cursor or self.params
        warn_unused("without cursor=, overview=, controls=, search= or images", name=self.options.name and not selects)
        strips = self.strips(self.records, raster, self.name)
        data = chart_data(strips.columns())
        before = [{"filter": self.shown}] if self.shown else []
        first, *rest = *layout.beneath, *self.strip_layers(strips, before, self.name, clip=layout.x.clipped)
        for channel, guides in layout.guides.items():
            first["encoding"][channel] |= guides
        if raster and layout.x.panels == 1 and layout.guides and not layout.beneath:
            # No filter shortens an image. And the hover's `flatten` must not give a facet's scale its domain.
            first["encoding"]["x"] |= layout.x.guides(whole=True)
        chart = layer_chart(
            [first, *rest, *layout.layers, *self.header()],
            data,
            width="container" if self.options.container else layout.size[0],
            height=layout.height or layout.y.step,
            description=self.captions.description(self.records.order),
            title=self.options.title,
            lookups=[*self.lookups(strips), *self.steps],
        )
        add_params(chart, self.params)
        return chart

    @property
    def name(self) -> str:
        """What the chart's selections are named after."""
        content = self.captions.description(self.records.order), self.layout.size, self.options
        return self.options.name or content_name("strips", *content)

    def strips(self, records: Records, raster: bool, name: str) -> StripRects | StripImages:
        if raster:
            return StripImages(records, self.layout, self.size, ImageHover(name, self.layout.x.reversed), self.shown)
        return StripRects(records, self.layout, self.size)

    def lookups(self, strips: StripRects | StripImages) -> list[Spec]:
        """The transforms that add to each datum what it shares with many others."""
        return [*strips.lookups(), *self.layout.lookups, *self._details()]

    def strip_layers(
        self, strips: StripRects | StripImages, before: list[Spec], name: str, *, clip: bool
    ) -> list[Spec]:
        """The layers that paint the strips and answer the pointer, for the data that the transforms `before` leave."""
        layers = strips.layers(before, self._tooltip)
        look = ({"clip": True} if clip else {}) | ({"cursor": self.layout.cursor} if self.layout.cursor else {})
        layers = [layer | {"mark": layer["mark"] | look} for layer in layers]
        text = self._by_variable(
            [self.captions.value_text("datum.__value", i, "~g") for i in range(self.size.variables)]
        )
        return layers + (cursor_layers(strips, before, f"{name}_cursor", text) if self.options.cursor else [])

    def header(self) -> list[Spec]:
        """The legends and the notes."""
        table, layout, captions = self.records.table, self.layout, self.captions
        reading = [*captions.reading(table.rows), layout.note] if self.options.legend else []
        reading = [layout.note] if self.options.legend == "ramp" else reading
        notes = [" ".join(filter(None, [*reading, *captions.processing(table)])), layout.subtitle]
        legends, hint = self._legends() if self.options.legend else [], self.hint * (self.options.legend is True)
        room = layout.size[0], layout.above, layout.x.above
        return header_layers(legends, notes, *room, hint=hint, buttons=self.buttons)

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
            legend.properties = self.options.legends.get(self.captions.samples.columns[variables[0]], {})
            legends.append(legend)
        return legends

    def _details(self) -> list[Spec]:
        """The transform that gives each datum its series' `detail=` as texts."""
        details = self.records.table.samples.first.attributes[list(self.options.detail)]
        return detail_steps(details.iloc[self.records.order], RANK)

    def _tooltip(self, label: str, value: str) -> str:
        samples = self.records.table.samples
        rows = (
            [(samples.series_title, self.captions.series_titles.expression(datum(name_field(samples))))]
            if samples.first.named
            else []
        )
        rows += [(str(name), f"datum.__details[{i}]") for i, name in enumerate(self.options.detail)]
        channel: Field | None = self.layout.x.channel
        rows.append((channel.title if channel and isinstance(channel.title, str) else samples.first.axis.title, label))
        titles = enumerate(self.captions.tooltip_titles())
        return self._by_variable([tooltip([*rows, (title, self.captions.value_text(value, i))]) for i, title in titles])

    @staticmethod
    def _by_variable(choices: list[str]) -> str:
        tests = "".join(f"datum.{VARIABLE} == {i} ? ({choice}) : " for i, choice in enumerate(choices[:-1]))
        return f"({tests}({choices[-1]}))"
