"""Color lines in the frame of rows, with their split view and their linked views."""

from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

import altair as alt

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.guides.captions import Captions
from twotone_vl.charts.guides.heading import Notes
from twotone_vl.charts.guides.margins import BOTTOM, clip_to_x, room_layer
from twotone_vl.charts.guides.room import NOTE_WIDTH
from twotone_vl.charts.lines import header, sizes, split
from twotone_vl.charts.lines.paint import choose_cells
from twotone_vl.charts.lines.view_places import ViewPlaces
from twotone_vl.charts.lines.views import MAX_CURVE_POINTS, Views
from twotone_vl.charts.rows.frame import chart_name
from twotone_vl.charts.rows.place import ORDER, PixelRows
from twotone_vl.charts.rows.plan import Header, Painting, RowLayout, RowOptions
from twotone_vl.charts.rows.rail import RAIL
from twotone_vl.charts.rows.scale import RowScale
from twotone_vl.charts.rows.series_data import FIRST_OF_EACH, cell_rows, detail_steps, name_field
from twotone_vl.charts.rows.series_frame import MOST_SORTED_COLUMNS, SeriesFrame
from twotone_vl.charts.rows.sides import LEGEND_GAP, LEGEND_WIDTH
from twotone_vl.charts.rows.zoom import stacked, zoom_levels
from twotone_vl.charts.vega.box import current_box, sized
from twotone_vl.charts.vega.hover import Cell, Pointer
from twotone_vl.charts.vega.layers import IN_BROWSER, Spec, calculate, window
from twotone_vl.charts.vega.text import tooltip
from twotone_vl.errors import TwoToneError
from twotone_vl.limits import AUTO_RECTS, ZOOM_RECTS, check_bytes, check_size, use_raster
from twotone_vl.transforms.lines import ColorLines
from twotone_vl.transforms.rows.line_grid import cut_grid
from twotone_vl.transforms.series.channels import SeriesFields
from twotone_vl.transforms.strips import StripTable

MOST_ATTRIBUTES = 24


@dataclass(frozen=True)
class LineOptions:
    """The user's options that only color lines have. `detail` are the columns that their tooltips add."""

    height: int | None
    split: bool | str
    views: list[str]
    detail: list[object]


class LineChart:
    """The `lines`, painted from a `table` of theirs: their own, or that of a part of x."""

    def __init__(
        self, lines: ColorLines, table: StripTable, fields: SeriesFields, options: RowOptions, own: LineOptions
    ) -> None:
        self.lines, self.fields, self.options, self.own = lines, fields, options, own
        self.groups = len(lines.groups.labels) if lines.groups else 0
        self.placement, self.height = sizes.place_lines(lines.count, self.groups, own.height)
        check_size(table.width, self.height, "Use a smaller width= or height=.")
        levels = zoom_levels(table, self.height) if options.zooms else [table]
        painted = [
            lines if level is lines.table else replace(lines, table=level, make_grid=cache(partial(cut_grid, level)))
            for level in levels
        ]
        render = options.render if self._use_raster(painted) else "rects"

        given, channel = fields.options, fields.series[0] if len(fields.series) == 1 else None
        self.captions = captions = Captions(table.samples, given.value_title, given.value_format, options.label_width)
        pitch = self.height / self.placement.places
        y = RowScale(name_field(table.samples), pitch, pitch)
        labels = captions.labels(channel, sides=len(lines.attributes))
        layout = RowLayout(y, self.placement, table.width, self.height, labels, channel, "line")
        look = lines.scale.thresholds, lines.scale.palette, table.width, captions.title(0), options, own
        name = options.name or chart_name("lines", lines, lines.samples.value, look)
        x = XScale(table.rows, table.width, fields.x)
        self.frame = frame = SeriesFrame(name, lines, options, layout, x, captions, levels)
        self.painters = [choose_cells(each, frame.x, self._tooltip, frame.state, render) for each in painted]
        frame.state.params += [Pointer(name).param] * (render != "rects")
        self.each_row = list(FIRST_OF_EACH) if len(levels) > 1 else self.painters[0].one_each
        self.details = lines.carried[own.detail]

    def draw(self) -> alt.LayerChart:
        frame, painters, rows = self.frame, self.painters, PixelRows(BOTTOM, self.frame.y)
        views = self._views()  # their brushes come first, as every layer tests all brushes
        columns = stacked([each.columns() for each in painters])
        clip = {"clip": True} if frame.x.clipped else {}
        placed = [*frame.state.zone("rows"), *frame.placed, *self._brushed_on_top()]
        split_layers, below = self._split_view()
        room = room_layer(x=0, x2=1, y=BOTTOM, y2=f"{BOTTOM} + {below}")
        painting = Painting(
            columns,
            [*(painters[0].lookups() if len(painters) == 1 else []), *detail_steps(self.details, "__series")],
            self._painted(placed, rows, cursor="crosshair", **clip),
            self.each_row,
            _blended(rows),
            [room, *split_layers, *views.layers(self.each_row)],
            frame.page(painters[-1].lookups(), painters[-1].each_cell()),
            grays=True,
        )
        return frame.draw(painting, replace(self._header(), below=below))

    def _painted(self, placed: list[Spec], rows: PixelRows, **look: object) -> list[Spec]:
        """The lines at each level. Each layer runs `placed` itself, or Vega would copy every datum at each sort."""
        return [
            layer | {"transform": [*self.frame.at_level(i, painter.lookups()), *layer["transform"]]}
            for i, painter in enumerate(self.painters)
            for layer in painter.layers(placed, rows, **look)
        ]

    def _brushed_on_top(self) -> list[Spec]:
        """Where lines share pixels, the brushed ones are painted over the others, so that none vanishes among them."""
        state, steps = self.frame.state, calculate(__brushed=self.frame.state.brushed)
        if self.placement.places <= self.height:
            return steps
        lifted = f"{state.any_brush} && datum.__brushed && datum.__count > {self.height}"
        return [
            *steps,
            *calculate(__pixel=f"{lifted} ? floor(datum.__place * {self.height} / datum.__count + 1e-6) : -1"),
            window([{"op": "dense_rank", "as": "__in_pixel"}], [ORDER], by=["__pixel"]),
            *calculate(__on_top="datum.__pixel < 0 ? 0 : datum.__in_pixel"),
        ]

    def _views(self) -> Views:
        lines, frame = self.lines, self.frame
        views = Views(lines, frame.state, frame.name_tip, frame.on_buttons)
        bounded = current_box().container
        legends = sized(LEGEND_GAP + LEGEND_WIDTH) if lines.attributes and self.options.legend and not bounded else 0
        preset = lines.brush_values and (lines.grid.column_at(lines.brush_values[0]), *lines.brush_values[1:])
        beside = max(frame.outer + legends, 0 if bounded else sized(NOTE_WIDTH + 60) - frame.x.width)
        top, split_view = self._split_top, self._split_height
        live = "true" if self._opens_brushed else IN_BROWSER
        below = f"({live} ? {top + split_view} : {top - sized(18)})"
        views.add(self.own.views, ViewPlaces(beside, below, frame.left_room), self.captions.title(0), preset)
        frame.state.datasets += views.datasets
        return views

    def _split_view(self) -> tuple[list[Spec], int]:
        """The brushed lines again, and how far below the plot they may reach. With none, a page has a frame."""
        frame, state, top = self.frame, self.frame.state, self._split_top
        if not self.own.split:
            return [], top
        shown, hint, strips, height = state.any_brush, "Brushed lines appear here", self._strips, self._split_height
        if strips and frame.search:
            shown, hint = f"({shown} || {frame.search.text})", "Lines that you brush or search for appear here"
        placement = strips.placement if strips else sizes.place_split(self.lines.count, self.groups, height)
        placed = [{"filter": f"{shown} && {state.brushed}"}, *frame.ordered, *placement.steps]
        if strips:
            layers = strips.layers(placed, state.zone("split"), shown, frame.sides.width)
            rows, placed, hint = strips.rows, [*placed, strips.fitting], f"{hint} as strips"
        else:
            rows = sizes.split_rows(self.placement.places, self.height, top)
            layers = self._painted(
                [*state.zone("split"), *placed, *calculate(__brushed="true")], rows, clip=clip_to_x(frame.x)
            )
        beside = [*frame.side_cells(_blended(rows)), frame.names.when_roomy(rows.height, rows.middle())]
        beside += [split.heading_layer(frame.group_label, rows)] if self.groups else []
        events = frame.events.below(rows, [*self.each_row, *placed])
        waiting = split.waiting_layer(hint, shown, top, height)
        return [waiting, *layers, {"transform": [*self.each_row, *placed], "layer": beside}, *events], top + height

    @cached_property
    def _strips(self) -> split.SplitStrips | None:
        if self.own.split != "strips":
            return None
        level = max([0, *(i for i, each in enumerate(self.frame.levels) if each.width <= MOST_SORTED_COLUMNS)])
        painter, keyed = self.painters[level], bool(self.options.legend) and not self.lines.scale.states
        steps = self.frame.only_level(level, painter.lookups())
        return split.SplitStrips(painter, self.captions, self._split_top, keyed, steps, self.frame.left_room)

    @property
    def _split_height(self) -> int:
        if self._strips:
            return self._strips.height
        return sizes.split_height(self.placement.places, self.height) if self.own.split else 0

    @property
    def _opens_brushed(self) -> bool:
        return bool(len(self.lines.brushed) or self.lines.brush_values or self.options.link)

    @property
    def _split_top(self) -> int:
        """The pixels from the plot to the split view, past the bar that sorts and the axis."""
        x = self.frame.x
        if x.on_top:
            return sized(16)
        labels = 0 if x.axis().get("orient") != "bottom" else (26 if x.kind == "temporal" else 14)
        return sized(RAIL) + sized(labels + (18 if labels and x.axis()["title"] else 0) + 18)

    def _header(self) -> Header:
        lines, frame, explained = self.painters[0].lines, self.frame, bool(self.options.legend)
        brushed = self._opens_brushed
        room = max(frame.x.width, sized(NOTE_WIDTH + 40))
        legends = [header.value_legend(lines, self.captions, room, self.fields.y, brushed)] if explained else []
        shown, caption = (
            [" ".join(header.notes(lines, self.captions, frame.y.pitch, keyed)), frame.layout.labels.note]
            for keyed in (explained, False)
        )
        return Header(header.description(self.lines, self.captions), legends, Notes(shown, caption))

    def _tooltip(self, cell: Cell) -> str:
        details = [(str(name), f"datum.__details[{i}]") for i, name in enumerate(self.details)]
        return tooltip([self.frame.name_tip, *details, *cell_rows(self.captions, self.frame.x, cell)])

    def _use_raster(self, levels: list[ColorLines]) -> bool:
        """Settle the way to draw, and refuse what is too large before the work is done."""
        if (count := len(self.lines.attributes)) > MOST_ATTRIBUTES:
            raise TwoToneError(f"attributes= names {count} columns; the limit is {MOST_ATTRIBUTES}.")
        check_bytes(sum(len(each.table.cells.value) for each in levels) * 10)  # about: a value, its colors and a rank
        cells = [each.count * (each.grid.columns + len(each.attributes)) for each in levels]
        if "curves" in self.own.views and cells[0] > MAX_CURVE_POINTS:
            raise TwoToneError(
                f"The curves view would have {cells[0]:,} points; the limit is {MAX_CURVE_POINTS:,}. Leave it out of "
                "views=, or use a smaller width= or fewer series."
            )
        return use_raster(self.options.render, sum(cells), ZOOM_RECTS if levels[0].table.whole else AUTO_RECTS)


def _blended(rows: PixelRows) -> tuple[Spec, Spec]:
    """What puts a rect on its line, and mixes it with the others in its pixel."""
    encoding, properties = rows.box()
    return encoding, properties | {"fillOpacity": rows.opacity}
