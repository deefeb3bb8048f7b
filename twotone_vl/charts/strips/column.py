"""One column of strips in the frame of rows. With an overview, the strip under the pointer is drawn as a line too."""

from dataclasses import replace

import altair as alt

from twotone_vl.charts.guides.margins import ACCENT, EDGE_COLOR, RIGHT, at, box_layer, clip_to_x, label_layer
from twotone_vl.charts.rows.frame import chart_name
from twotone_vl.charts.rows.place import ORDER, Placement
from twotone_vl.charts.rows.plan import Painting, RowLayout
from twotone_vl.charts.rows.scale import LABEL_PAD
from twotone_vl.charts.rows.series_data import FIRST_OF_EACH, VARIABLE
from twotone_vl.charts.rows.series_frame import SeriesFrame
from twotone_vl.charts.rows.state import SERIES
from twotone_vl.charts.rows.zoom import stacked, zoom_levels
from twotone_vl.charts.strips.chart import StripChart
from twotone_vl.charts.strips.images import StripImages
from twotone_vl.charts.strips.layout import StripLabels
from twotone_vl.charts.strips.rects import StripRects
from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.hover import Pointer
from twotone_vl.charts.vega.layers import UNAFFECTED, Spec, calculate, inline, mark_layer, window
from twotone_vl.charts.vega.stores import over, write
from twotone_vl.charts.vega.text import literal
from twotone_vl.limits import check_size
from twotone_vl.transforms.rows.series_rows import SeriesRows

LINE_HEIGHT = 70
LINE_ROOM = LINE_HEIGHT + 26  # with its title


def draw_column(chart: StripChart, rows: SeriesRows, labels: StripLabels) -> alt.LayerChart:
    plain, options, table, y = chart.layout, chart.options, chart.records.table, chart.layout.y
    placement = Placement.with_headings(rows.count, len(rows.groups.labels) if rows.groups else 0, y.pitch)
    height = chart.size.rows_height(placement.places)
    check_size(table.width, height, "Use a smaller strip_height=, or fewer groups or series.")
    noun = "strip" if chart.size.variables == 1 else "row"
    layout = RowLayout(
        y, placement, table.width, height, labels.shown, labels.channel, noun, labels.variables_width, plain.right
    )
    levels = zoom_levels(table, height) if options.zooms else [table]
    look = chart.description, plain.size, options, chart.cursor, chart.records.colors.colors
    name = options.name or chart_name("strips", rows, rows.samples.value, look)
    # Controls stand on top, as the foot may be screens away. And a facet measures its panels without the groups' gaps,
    # so an axis at the foot would cross the strips.
    x = replace(plain.x, on_top=plain.x.on_top or options.controls or bool(rows.groups))
    frame = SeriesFrame(name, rows, options, layout, x, chart.captions, levels)

    zone, pointer = frame.state.zone("rows"), "crosshair" if options.controls else None
    chart = replace(chart, layout=replace(plain, x=frame.x, steps=zone, cursor=pointer))
    raster = chart.raster(sum(len(level.cells.value) for level in levels))
    hidden = frame.shown if raster else None  # an image that a filter brought back would load again
    records = [chart.records, *(replace(chart.records, table=level) for level in levels[1:])]
    painters = [chart.painter(each, raster, name, hidden) for each in records]
    columns = stacked([each.columns() for each in painters])
    frame.state.params += [Pointer(name).param] * raster
    layers = []
    if options.controls:  # a drag may also start between two strips, or where one has no data
        behind = {"fill": "transparent", "cursor": pointer, **y.between("0", f"{y.pitch}")}
        steps = [*([{"filter": hidden}] if hidden else []), *FIRST_OF_EACH, *zone]
        layers.append(box_layer(at(x=0, x2=RIGHT) | y.encoding(), steps, "null", **behind))
    for i, each in enumerate(painters):
        layers += chart.strip_layers(each, frame.at_level(i, chart.lookups(each)), f"{name}_{i}x")
    lookups = chart.lookups(painters[-1])
    painting = Painting(
        columns,
        lookups if len(levels) == 1 else [],
        layers,
        FIRST_OF_EACH,
        (y.encoding(), y.between("0", f"{y.inner}")),
        [*plain.layers, *(_hovered_line(frame, painters[-1]) if options.zooms else [])],
        frame.page(lookups, painters[-1].each_cell()),
        hides=bool(hidden),
    )
    hint = f"Sorting is by {chart.captions.strip_names()[0]}." * (options.controls and chart.size.variables > 1)
    return frame.draw(
        painting,
        replace(
            chart.header,
            description=chart.captions.description(rows.order, rows.groups),
            notes=replace(chart.header.notes, hint=hint),
            above=sized(LINE_ROOM) * options.zooms,
        ),
    )


def _hovered_line(frame: SeriesFrame, strips: StripRects | StripImages) -> list[Spec]:
    """The strip that the pointer last met, or else the top one, as a line from its least value to its greatest."""
    assert frame.overview
    state, x, foot, variable = frame.state, frame.x, -frame.above - 6, f"(datum.{VARIABLE} || 0)"
    events = f"pointerover[{over(state.named('rows'))}], click[{over(state.named('reset'))}]"
    store = state.add_scratch("hovered")
    state.add_event("hover", events, write(store, f"{{row: {SERIES}, variable: {variable}}}"))
    hovered = f"data('{store}')[0]"
    middle = "(datum.__start + datum.__end) / 2"
    previous = [{"op": "lag", "field": f"__{name}", "as": f"__last_{name}"} for name in ("value", "middle")]
    ends = [{"op": op, "field": "__known", "as": f"__{op}"} for op in ("min", "max")]
    steps = [
        *frame.only_level(len(frame.levels) - 1, strips.lookups()),
        *frame.ordered,
        *calculate(
            __other=f"{hovered} && {SERIES} == {hovered}.row && {variable} == {hovered}.variable ? 0 : 1 + {variable}"
        ),
        window([{"op": "dense_rank", "as": "__choice"}], ["__other", ORDER]),
        {"filter": "datum.__choice == 1"},
        *strips.each_cell(),
        *calculate(__middle=middle, __known="isValid(datum.__value) ? datum.__value : null"),
        window(previous, ["__middle"]),
        {"filter": f"{frame.overview.covers('datum.__start')} || {frame.overview.covers('datum.__end')}"},
        window([{"op": "row_number", "as": "__nth"}, *ends], ["__middle"], (None, None)),
    ]

    def pixel(value: str) -> str:
        share = f"datum.__max > datum.__min ? ({value} - datum.__min) / (datum.__max - datum.__min) : 0.5"
        return f"{foot - 2} - clamp({share}, 0, 1) * {sized(LINE_HEIGHT) - 4}"

    joined = "isValid(datum.__last_value) ? datum.__last_{0} : datum.__{0}"
    segment = x.encoding() | at(y=pixel("datum.__value"), y2=pixel(f"({joined.format('value')})")) | UNAFFECTED
    across = [{"filter": "isValid(datum.__value)"}, *x.steps("datum.__middle", f"({joined.format('middle')})")]
    line = mark_layer("rule", segment, across, stroke=ACCENT, strokeWidth=1.25, strokeCap="round", clip=clip_to_x(x))
    captions, first = frame.captions, [{"filter": "datum.__nth == 1"}]
    title = f"{frame.name_tip[1]} + ': ' + " * frame.named + f"{literal(captions.tooltip_titles())}[{variable}]"
    labels = [label_layer(title, 0, foot - sized(LINE_HEIGHT + 8), first, heading=True)]
    for end, y in (("datum.__max", foot - sized(LINE_HEIGHT - 5)), ("datum.__min", foot - sized(5))):
        labels.append(label_layer(captions.value_text(end, 0, ",.4~r"), -sized(LABEL_PAD), y, first, align="right"))
    box = at(x=0.5, x2=f"{RIGHT} - 0.5", y=foot - sized(LINE_HEIGHT) + 0.5, y2=foot - 0.5)
    edge = box_layer(box, fill=None, stroke=EDGE_COLOR, strokeWidth=1)
    return [{"data": inline([{}]), **edge}, {"transform": steps, "layer": [line, *labels]}]
