"""The parts of a color lines view, put together."""

from dataclasses import dataclass

import altair as alt

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.guides.captions import Captions
from twotone_vl.charts.guides.legend import NOTE_WIDTH, header_layers
from twotone_vl.charts.guides.margins import (
    BOTTOM,
    RIGHT,
    at,
    clip_to_x,
    label_layer,
    room_layer,
)
from twotone_vl.charts.lines import header, layout, split
from twotone_vl.charts.lines.layout import NAMED_PITCH, PixelRows
from twotone_vl.charts.lines.paint import TURN, choose_cells
from twotone_vl.charts.lines.views import MAX_CURVE_POINTS, Views
from twotone_vl.charts.rows.controls import BUTTONS_ROOM, RAIL
from twotone_vl.charts.rows.events import EventLayers
from twotone_vl.charts.rows.groups import ORDER
from twotone_vl.charts.rows.row_controls import RowControls, controls_name
from twotone_vl.charts.rows.scale import LABEL_PAD, RANK, RowScale, label_width
from twotone_vl.charts.rows.search import SearchBox
from twotone_vl.charts.rows.series_data import detail_steps, name_field
from twotone_vl.charts.rows.side_columns import LEGEND_GAP, LEGEND_WIDTH, SideColumns
from twotone_vl.charts.vega.data import chart_data, datum
from twotone_vl.charts.vega.hosts import add_params
from twotone_vl.charts.vega.layers import (
    UNAFFECTED,
    Spec,
    calculate,
    expr,
    layer_chart,
    text_layer,
    unseen_layer,
)
from twotone_vl.charts.vega.text import tooltip
from twotone_vl.errors import TwoToneError
from twotone_vl.limits import check_bytes, check_size, use_raster
from twotone_vl.transforms.lines import ColorLines
from twotone_vl.transforms.rows.events import Event
from twotone_vl.transforms.scales.scale import Status
from twotone_vl.transforms.series.channels import SeriesFields

MAX_ATTRIBUTES = 24


@dataclass(frozen=True)
class LineOptions:
    """The user's options for what the view has, and how it is drawn."""

    container: bool
    height: int | None
    split: bool | str
    search: bool
    views: list[str]
    links: list[str]
    union: bool
    title: str | None
    render: str
    name: str | None
    events: list[Event]
    label_width: int | None


def draw_lines(lines: ColorLines, fields: SeriesFields, options: LineOptions) -> alt.LayerChart:
    chart = LineChart(lines, fields, options)
    data = chart_data(chart.cells.columns())
    layers = [
        chart.target(),
        *chart.controls(),
        *chart.main_view(),
        *chart.events.over_rows(chart.y, chart.cells.one_each),
        *chart.split_view(),
        *chart.beside(),
        *chart.above(),
    ]
    drawn = layer_chart(
        layers,
        data,
        width="container" if options.container else chart.x.width,
        height=chart.y.step if chart.named else chart.height,
        description=header.description(lines, chart.captions),
        title=options.title,
        lookups=chart.lookups(),
    )
    add_params(drawn, [*chart.wiring.params, *([chart.search.param] if chart.search else [])])
    return drawn


class LineChart:
    """The scales, the sort and the brushes of one view. Its methods give the layers."""

    def __init__(self, lines: ColorLines, fields: SeriesFields, options: LineOptions) -> None:
        self.lines, self.fields, self.options = lines, fields, options
        self.grouping, self.height = layout.fit_groups(lines.count, lines.groups, options.height, options.search)
        self.places = lines.count + self.grouping.all_blanks
        raster = _use_raster(lines, self.height, options)
        said = fields.options.value_title, fields.options.value_format
        self.captions = Captions(lines.table.samples, *said, options.label_width)
        self.labels = self.captions.labels(fields.series[0] if len(fields.series) == 1 else None)
        self.x = XScale(lines.table.rows, lines.table.width, fields.x)
        pitch = self.height / self.places
        self.y = RowScale(name_field(lines.table.samples), pitch, pitch, ORDER)
        self.events = EventLayers(options.events, self.x, self.y.field)
        self.named = self.y.pitch >= NAMED_PITCH
        self.sides = SideColumns(lines.attributes, lines.scale.special[Status.MISSING])
        self.details = lines.samples.attributes.iloc[:, len(lines.attributes) :]

        look = (lines.scale.thresholds, lines.scale.palette, self.x.width, self.captions.title(0), options)
        name = options.name or controls_name("lines", lines, look)
        self.search = SearchBox(name) if options.search else None
        self.wiring = RowControls(
            lines, self.x, name, options.links, self.grouping, self.search, union=options.union, thin=True
        )
        self.control, self.brushes, self.brush = self.wiring.sort, self.wiring.brushes, self.wiring.brush

        self.views = Views(lines, self.brushes, self._series_tip, self.control.shield)
        legends = LEGEND_GAP + LEGEND_WIDTH if lines.attributes and fields.options.legend else 0
        left = max(self.sides.width + legends, NOTE_WIDTH + 60 - self.x.width)
        values = lines.brush_values and (lines.grid.column_at(lines.brush_values[0]), *lines.brush_values[1:])
        self.views.add(options.views, left, self.captions.title(0), values)
        self.switches = self.brushes.add_switch()

        self.cells = choose_cells(lines, self.x, self._tooltip, name, options.render if raster else "rects")
        keyed = bool(fields.options.legend) and not lines.scale.states  # states look the same in strips
        self.strips = (
            split.SplitStrips(self.cells, self.captions, self._split_top, keyed) if options.split == "strips" else None
        )

    def lookups(self) -> list[Spec]:
        """The transforms of all layers: those that add what many data share, and the search."""
        shared = [*self.cells.lookups(), *self.sides.lookups("__series"), *detail_steps(self.details, "__series")]
        return [*shared, *([self.search.keep(datum(self.y.field))] if self.search else [])]

    def target(self) -> Spec:
        """An invisible layer that has the scales and axes, and gets the user's selections."""
        channel = self.fields.series[0] if len(self.fields.series) == 1 else None
        names: Spec = self.y.name_axis(channel) | {"values": []}
        if self.named:
            names = self.wiring.faded_names | self.y.name_axis(channel, labels=self.labels)
        encoding, x = self.x.encoding(ranged=False) | self.y.encoding(ranged=False), self.x.guides(whole=True)
        if x["axis"].get("orient") == "bottom":
            x["axis"] |= {"offset": RAIL - 1 + x["axis"]["offset"]}
        encoding["x"] |= x
        encoding["y"] |= self.y.guides(names)
        return unseen_layer(encoding, [*self._domain_steps, *self.x.steps(repr(self.x.extent[0]))])

    def controls(self) -> list[Spec]:
        """The state of the sort and the brushes, the rail, and the two captions."""
        brushes, control = self.brushes, self.control
        room = max(self.x.width, NOTE_WIDTH)
        left = 0 if self.named else -label_width(list(map(self.labels.of, self.lines.samples.names)), self.labels.limit)
        bottom = self._split_top + self._split_height
        return [
            self.wiring.carrier(self.views.datasets),
            room_layer(x=left, x2=NOTE_WIDTH, y=BOTTOM, y2=f"{BOTTOM} + {bottom}"),
            *control.rail(),
            control.caption(self._split_top - 26, room),
            brushes.caption(self.cells.one_each, "line", self._split_top - 11),
        ]

    def main_view(self) -> list[Spec]:
        clip = {"clip": True} if self.x.clipped else {}
        rows, placed = PixelRows(BOTTOM, self.y), [*self.control.steps, *self.grouping.places()]
        return [
            *self.cells.layers([*self._zone("rows"), *placed], rows, self.brushes.selected, cursor="crosshair", **clip),
            *self._attributes_and_names(rows, placed),
            *self.grouping.heading_layers(self._domain_steps, self.y.field),
            *self.brush.layers(self.cells.one_each),
            *self._search_notes(placed),
        ]

    def split_view(self) -> list[Spec]:
        """The brushed lines again. Until there are some, a page has a frame for them, and a picture has nothing."""
        if not self.options.split:
            return []
        lines, strips, top, height = self.lines, self.strips, self._split_top, self._split_height
        shown, hint = self.brushes.active, "Brushed lines appear here"
        if strips and self.search:
            shown, hint = f"({shown} || {self.search.text})", "Lines that you brush or search for appear here"
        grouping = strips.grouping if strips else layout.split_groups(lines.count, lines.groups, height)
        placed = [{"filter": f"{shown} && {self.brushes.selected}"}, *self.control.steps, *grouping.places()]
        if strips:
            layers = strips.layers(placed, self._zone("split"), shown, self.sides.width)
            rows, placed, hint = strips.rows, [*placed, strips.fitting], f"{hint} as strips"
        else:
            rows = layout.split_rows(self.places, self.height, top)
            layers = self.cells.layers([*self._zone("split"), *placed], rows, "true", clip=clip_to_x(self.x))
        return [
            split.waiting_layer(hint, shown, top, height, self.x.width - 8),
            *layers,
            *self._attributes_and_names(rows, placed),
            *split.heading_layers(grouping, [*self.cells.one_each, *placed], rows),
        ]

    def beside(self) -> list[Spec]:
        """What explains the attributes, and the linked views."""
        names = [self.sides.name_layer()] if self.lines.attributes else []
        legends = self.sides.legend_layers() if self.fields.options.legend else []
        return [*names, *legends, *self.views.layers(self.cells.one_each)]

    def above(self) -> list[Spec]:
        """The buttons, which must clear the attributes' names if the lines are narrow, under the notes and legend."""
        lines, explained, room = self.lines, self.fields.options.legend, max(self.x.width, NOTE_WIDTH + 40)
        axis = self.x.above + (12 if self.x.above and self.x.kind == "temporal" else 0)  # dates take two lines
        above = max(axis, self.events.height, self.sides.names_height if self.x.width < NOTE_WIDTH + 60 else 0)
        brushed = bool(len(lines.brushed) or lines.brush_values or self.options.links)
        legends = [header.value_legend(lines, self.captions, room, self.fields.y, brushed)] if explained else []
        notes = [" ".join(header.notes(lines, self.captions, self.y.pitch, bool(explained))), self.labels.note]
        hint = header.HINT if explained and explained != "ramp" else ""
        buttons = self.control.buttons(self.switches, above)
        return [buttons, *header_layers(legends, notes, room, above, axis, hint=hint, buttons=BUTTONS_ROOM - 3)]

    def _attributes_and_names(self, rows: PixelRows, placed: list[Spec]) -> list[Spec]:
        """The attributes of the lines that the transforms `placed` place, and their names unless an axis has them."""
        control, lines, layers = self.control, self.lines, []
        if lines.attributes:
            (down, offsets), key = rows.down(), f"{lines.grid.columns} + datum.__side"
            steps = [*self.cells.one_each, *self.sides.cell_steps, *placed, *control.state.on_click(key)]
            look = {"fillOpacity": rows.opacity, "cursor": "pointer", **offsets}
            steps += calculate(__turn=f"datum.{RANK}")
            layers.append(self.sides.cell_layer(steps, down | TURN, self._series_tip, **look))
        if not (self.named and rows.y):
            roomy = {"filter": f"datum.__count * {NAMED_PITCH} <= {self.height if rows.y else rows.height}"}
            steps = [*self.cells.one_each, *placed, roomy]
            names = text_layer(at(x=-LABEL_PAD) | rows.middle() | UNAFFECTED, steps, align="right")
            names["mark"] |= {"text": expr(self.labels.expression(datum(self.y.field))), "limit": self.labels.cut_at}
            layers.append(names)
        return layers

    def _search_notes(self, placed: list[Spec]) -> list[Spec]:
        """What is said when a search finds no line, or too many to name."""
        if not self.search:
            return []
        crowded = f"{self.search.text} && datum.__dense == 1 && datum.__count * {NAMED_PITCH} > {self.height}"
        steps, y = [*self.cells.one_each, *placed, {"filter": crowded}], f"{BOTTOM} + {self._split_top - 11}"
        more = label_layer("'Too many to name. Type more.'", f"max({RIGHT}, {NOTE_WIDTH})", y, steps, align="right")
        return [self.search.none_found(self.lines.samples.names), *([] if self.named else [more])]

    def _zone(self, part: str) -> list[Spec]:
        return calculate(__zone=f"'{self.brushes.zone(part)}'")

    @property
    def _domain_steps(self) -> list[Spec]:
        """The transforms that leave a datum for each band of y."""
        return [*self.cells.one_each, *self.control.steps, *self.grouping.domain_steps(self.y.field)]

    @property
    def _split_height(self) -> int:
        if self.strips:
            return self.strips.height
        return layout.split_height(self.places, self.height) if self.options.split else 0

    @property
    def _split_top(self) -> int:
        """The pixels from the plot to the split view, past the rail, the axis and the captions."""
        axis = self.x.axis()
        labels = 0 if axis.get("orient") != "bottom" else (26 if self.x.kind == "temporal" else 14)
        return RAIL + labels + (18 if labels and axis["title"] else 0) + 46

    @property
    def _series_tip(self) -> tuple[str, str]:
        return (
            self.lines.table.samples.series_title,
            f"'' + {self.captions.series_titles.expression(datum(self.y.field))}",
        )

    def _tooltip(self, label: str, value: str) -> str:
        details = [(str(name), f"datum.__details[{i}]") for i, name in enumerate(self.details)]
        x_title = self.lines.samples.axis.title
        at_x = (self.fields.x.titled(x_title) if self.fields.x else x_title, label)
        text = self.captions.value_text(value, 0)
        return tooltip([self._series_tip, *details, at_x, (self.captions.tooltip_titles()[0], text)])


def _use_raster(lines: ColorLines, height: int, options: LineOptions) -> bool:
    """Settle the way to draw, and refuse what is too large before the work is done."""
    if len(lines.attributes) > MAX_ATTRIBUTES:
        raise TwoToneError(f"attributes= names {len(lines.attributes)} columns; the limit is {MAX_ATTRIBUTES}.")
    check_size(lines.table.width, height, "Use a smaller width= or height=.")
    cells = lines.count * (lines.grid.columns + len(lines.attributes))
    check_bytes(cells * 16)  # about: a value, its colors and two ranks
    if "curves" in options.views and cells > MAX_CURVE_POINTS:
        raise TwoToneError(
            f"The curves view would have {cells:,} points; the limit is {MAX_CURVE_POINTS:,}. Leave it out of views=, "
            "or use a smaller width= or fewer series."
        )
    return use_raster(options.render, cells)
