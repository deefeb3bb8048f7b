"""What helps to work with many strips: a search box, groups, side columns, and the controls of color lines.

Strips stand on the y scale, so a sort changes only the order of its domain. One unseen layer gives it that.
"""

from dataclasses import dataclass, replace
from typing import Any

from twotone_vl.charts.guides.legend import NOTE_WIDTH
from twotone_vl.charts.guides.margins import RIGHT, at, box_layer
from twotone_vl.charts.rows.controls import BUTTONS_ROOM, RAIL
from twotone_vl.charts.rows.groups import ORDER, Grouping
from twotone_vl.charts.rows.row_controls import RowControls, controls_name
from twotone_vl.charts.rows.scale import RANK
from twotone_vl.charts.rows.search import SearchBox
from twotone_vl.charts.rows.series_data import FIRST_OF_EACH, name_field
from twotone_vl.charts.rows.side_columns import SideColumns
from twotone_vl.charts.strips.chart import StripChart
from twotone_vl.charts.strips.layout import StripLayout
from twotone_vl.charts.strips.sizes import SizeOptions
from twotone_vl.charts.vega.data import datum
from twotone_vl.charts.vega.layers import Spec, calculate, expr, unseen_layer
from twotone_vl.errors import TwoToneError, warn_unused
from twotone_vl.limits import check_size
from twotone_vl.transforms.rows.series_rows import SeriesRows

HINT = "Click the rail to sort{}. Drag across strips to brush; double-click to clear."
CAPTION_ROOM = 18
COUNT_WIDTH = 190
PAGE_COLOR = "background && background != 'transparent' ? background : 'white'"


@dataclass(frozen=True)
class RowTools:
    """The user's options, under their public names."""

    attributes: list[Any]
    group_by: list[Any]
    controls: bool
    link: list[str]
    search: bool

    @property
    def in_one_column(self) -> list[str]:
        """Those that were given of the options which need one column of whole strips."""
        return [f"{option}=" for option in ("controls", "attributes", "group_by") if getattr(self, option)]

    def check(self, sizes: SizeOptions) -> None:
        warn_unused("without controls=True", link=bool(self.link) and not self.controls)
        if self.in_one_column and sizes.has_panels:
            cause = "wrap=" if sizes.layout == "list" and sizes.wrap is not None else "n_columns="
            fix = f"Leave it or {cause} out" if sizes.layout == "list" else f"Leave it out of a {sizes.layout}"
            raise TwoToneError(f"{self.in_one_column[0]} needs one column of whole strips. {fix}.")
        if self.controls and sizes.overview:
            raise TwoToneError(
                "controls= cannot be combined with overview=. To zoom, call .interactive() on the chart."
            )


def with_row_tools(chart: StripChart, rows: SeriesRows, tools: RowTools) -> StripChart:
    if not (given := tools.in_one_column + ["search="] * tools.search):
        return chart
    if not rows.samples.named:
        raise TwoToneError(f"{given[0]} works on the rows of several series. Name their column in series=.")
    if tools.controls and not chart.options.name:
        name = controls_name("strips", rows, (chart.name, tools, chart.records.colors.colors))
        chart = replace(chart, options=replace(chart.options, name=name))
    if chart.layout.left:
        chart = _Column(chart, rows, tools).chart()
    return _with_search(chart, SearchBox(chart.name)) if tools.search else chart


def _with_search(chart: StripChart, search: SearchBox) -> StripChart:
    """The search is a filter like the user's own, so it works in every layout."""
    layout, table = chart.layout, chart.records.table
    layout = replace(layout, layers=[*layout.layers, search.none_found(table.samples.first.names)])
    chart, keep = replace(chart, params=[*chart.params, search.param]), search.keep(datum(name_field(table.samples)))
    if layout.left:  # the strips stay where they are as the longest names come and go
        names = {"minExtent": round(layout.left)} | layout.guides["y"]["axis"]
        layout = replace(layout, guides=layout.guides | {"y": layout.guides["y"] | {"axis": names}})
    if not (layout.left and chart.raster) or table.zooms:
        return replace(chart, layout=layout, steps=[*chart.steps, keep])
    # Images would load again whenever they came back. So they are only hidden, and the filter is for all other layers.
    beneath = [layer | {"transform": [keep, *layer["transform"]]} for layer in layout.beneath]
    layout = replace(layout, beneath=beneath, layers=[{"transform": [keep], "layer": list(layout.layers)}])
    return replace(chart, layout=layout, shown=keep["filter"])


class _Column:
    """One column of strips, with its groups, side columns and controls."""

    def __init__(self, plain: StripChart, rows: SeriesRows, tools: RowTools) -> None:
        self.plain, self.rows, self.y = plain, rows, plain.layout.y
        self.grouping, self.sides = Grouping(rows.groups, self.y.pitch), SideColumns(rows.attributes, "transparent")
        # A facet measures its panels without the groups' gaps, so an axis at the foot would cross the strips.
        on_top = plain.layout.x.on_top or bool(rows.groups and not rows.table.zooms)
        self.layout, self.controls = plain.layout.with_x(whole=True, on_top=on_top), None
        if tools.controls:  # they stand on top, as the foot of the chart may be screens away
            self.layout = self.layout.with_x(on_top=True, lift=self.layout.x.lift + RAIL + 1)
            x, name = self.layout.x, plain.name
            self.controls = RowControls(rows, x, name, tools.link, self.grouping, each_row=f"{name}_each")

    def chart(self) -> StripChart:
        layout, x, controls = self.layout, self.layout.x, self.controls
        rank = controls.sort.rank(controls.sort.order) if controls else f"datum.{RANK}"
        domain = [*FIRST_OF_EACH, *self.grouping.domain_steps(self.y.field, rank)]
        down = layout.guides["y"] | {"sort": {"field": ORDER, "op": "min"}}
        down["axis"] = (controls.faded_names if controls else {}) | down["axis"]
        narrow = self.rows.attributes and x.width < NOTE_WIDTH + 60  # then the notes reach over the side columns
        layout = replace(
            layout,
            guides=layout.guides | {"y": down},
            size=(x.width, layout.size[1] + round(self.grouping.all_blanks * self.y.pitch)),
            beneath=[unseen_layer(layout.encoding(ranged=False), [*domain, *x.steps(repr(x.extent[0]))])],
            layers=[
                *self._side_layers(),
                *self._veil(),
                *layout.layers,
                *self.grouping.heading_layers(domain, self.y.field),
            ],
            above=max(layout.above, x.lift, self._names_lift + self.sides.names_height if narrow else 0),
        )
        check_size(*layout.size, "Use a smaller strip_height=, or fewer groups or series.")
        chart = replace(self.plain, layout=layout, steps=self.sides.lookups("__series"))
        if controls is None:
            return chart
        by = f" by {chart.captions.strip_names()[0]}" if chart.size.variables > 1 else ""
        layout = self._with_controls(layout, controls)
        return replace(chart, layout=layout, params=controls.params, hint=HINT.format(by), buttons=BUTTONS_ROOM - 8)

    @property
    def _names_lift(self) -> int:
        return self.layout.x.lift if self.controls else 0

    def _side_layers(self) -> list[Spec]:
        if not self.rows.attributes:
            return []
        sides, steps, look = (
            self.sides,
            [*FIRST_OF_EACH, *self.sides.cell_steps],
            self.y.between("0", f"{self.y.inner}"),
        )
        if self.controls:
            steps += self.controls.sort.state.on_click(f"{self.rows.grid.columns} + datum.__side")
            look["cursor"] = "pointer"
        name = self.rows.table.samples.series_title, datum(self.y.field)
        legends = sides.legend_layers(self.layout.right) if self.plain.options.legend else []
        return [sides.cell_layer(steps, self.y.encoding(), name, **look), sides.name_layer(self._names_lift), *legends]

    def _veil(self) -> list[Spec]:
        """What fades the rows outside the brush. It leaves the strips' own opacity to the user."""
        if not self.controls:
            return []
        outside = [*FIRST_OF_EACH, {"filter": f"!({self.controls.brushes.selected})"}]
        box = at(x=0, x2=f"{RIGHT} + {self.sides.width}") | self.y.encoding()
        veil = box_layer(box, outside, fill=expr(PAGE_COLOR), **self.y.between("0", f"{self.y.pitch}"))
        veil["encoding"]["fillOpacity"] = {"value": 0.65}
        return [veil]

    def _with_controls(self, layout: StripLayout, controls: RowControls) -> StripLayout:
        brushes, sort, y = controls.brushes, controls.sort, self.y
        zoned = calculate(__zone=f"'{brushes.zone('rows')}'")
        look = {"fill": "transparent", "cursor": "crosshair", **y.between("0", f"{y.pitch}")}
        # A drag may also start between two strips, or where one has no data.
        behind = box_layer(at(x=0, x2=RIGHT) | y.encoding(), [*FIRST_OF_EACH, *zoned], "null", **look)

        line = -layout.above - CAPTION_ROOM // 2
        right = RIGHT if self.plain.options.container else f"max({RIGHT}, {NOTE_WIDTH})"
        noun = "strip" if self.plain.size.variables == 1 else "row"
        count = brushes.caption(list(FIRST_OF_EACH), noun, line, edge="0")
        count["encoding"] |= at(x=right)
        count["mark"]["align"] = "right"
        layers = [
            *controls.brush.layers(list(FIRST_OF_EACH), y.pixels(f"{y.pitch}")),
            *sort.rail(edge=f"{-layout.x.lift - 1}"),
            sort.caption(line, expr(f"max({right} - {COUNT_WIDTH}, 1)"), edge="0"),
            count,
            sort.buttons(brushes.add_switch(), layout.above + CAPTION_ROOM - 5),
            controls.carrier(),
        ]
        return replace(
            layout,
            steps=zoned,
            beneath=[*layout.beneath, behind | {"name": controls.brush.each_row}],
            layers=[*layout.layers, *layers],
            above=layout.above + CAPTION_ROOM,
            cursor="crosshair",
        )
