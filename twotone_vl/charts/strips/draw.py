"""From the arguments of `two_tone` to its chart: check them, compute the table, lay the strips out and draw them."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import altair as alt

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.guides.captions import Captions
from twotone_vl.charts.rows.place import HEADING_ROOM
from twotone_vl.charts.rows.plan import RowOptions
from twotone_vl.charts.rows.series_data import name_field
from twotone_vl.charts.rows.sides import sides_width
from twotone_vl.charts.strips.chart import StripChart
from twotone_vl.charts.strips.column import draw_column
from twotone_vl.charts.strips.layout import StripLabels, StripLayout, in_columns, in_panels, with_events
from twotone_vl.charts.strips.matrix import in_matrix
from twotone_vl.charts.strips.records import Records
from twotone_vl.charts.strips.sizes import MAP_WIDTH, LayoutName, MapOptions, SizeOptions, StripSize
from twotone_vl.charts.vega.box import current_box, sized
from twotone_vl.data.tables.fields import UNSET
from twotone_vl.errors import TooSmallError, TwoToneError, held_warnings, warn, warn_unused
from twotone_vl.limits import check_size
from twotone_vl.options import as_list, filled, is_list
from twotone_vl.transforms.readability import warn_if_too_fast
from twotone_vl.transforms.rows.events import read_events
from twotone_vl.transforms.rows.series_rows import STRIPS, SeriesRows, before_collapse, collapsed, read_call, read_rows
from twotone_vl.transforms.series.auto_scale import SPLITS
from twotone_vl.transforms.series.channels import SeriesFields
from twotone_vl.transforms.strips import StripTable, read_strips
from twotone_vl.transforms.zoom import Zoom

# The options that work on the rows of several series, in one column of whole strips.
_OF_ROWS = (
    "controls",
    "brush",
    "brush_series",
    "attributes",
    "attribute_colors",
    "group_by",
    "groups",
    "dendrograms",
    "row_labels",
)


def draw_strips(data: Any, arguments: Mapping[str, Any], zoom: Zoom | None = None) -> alt.LayerChart:
    """The chart for all `arguments` of `two_tone`. With a `zoom`, it shows the view that is wanted of that."""
    places = filled(MapOptions, arguments, width=arguments["map_width"])
    layout = _choose_layout(arguments["layout"], places, len(as_list(arguments["series"])))
    if layout == "map" and current_box().width:  # which is the width of the whole, and not of a strip
        warn_unused("where width= is a length", map_width=places.width != MAP_WIDTH)
        places, arguments = replace(places, width=arguments["width"]), {**arguments, "width": None}
    if arguments["collapse"] and layout != "list":
        raise TwoToneError(f"collapse= leaves no series to place in a {layout}. Leave one of them out.")
    call = read_call(data, arguments, places.columns)
    tools = [name for name in _OF_ROWS if arguments[name] is not False and as_list(arguments[name])]
    tools = [name for name in tools if not (arguments["collapse"] and name in ("group_by", "groups"))]
    controls = bool({"controls", "brush", "brush_series"} & {*tools})
    options = filled(RowOptions, arguments, controls=controls, legend=call.fields.options.legend)
    fields, framed = call.fields, bool(tools) or options.zooms
    zoomed = fields.x is not None and fields.x.domain is not None
    one_column = zoomed or zoom is not None or framed
    sizes = filled(SizeOptions, arguments, layout=layout, overview=options.zooms, one_column=one_column)
    _check_tools(tools, options, sizes)
    fields = _domain_as_range(fields) if zoomed and (sizes.has_panels or options.zooms) else fields

    splits = SPLITS if layout == "list" else ["variable"]
    samples = (zoom.read if zoom else read_strips)(fields, sizes.resolution, before_collapse(call), splits)
    call, samples = collapsed(call, samples)
    table, variables = samples.in_rows(fields.options), len(samples.columns)
    table = replace(table, width=sizes.strip_width(table.rows, len(samples.first.keys), variables), zooms=options.zooms)
    rows = read_rows(call, table.unzoomed, STRIPS, resorts=controls)
    _check_rows(tools + ["search"] * options.searches, arguments, table, layout)

    records = Records(table, rows.order, framed or options.searches)
    captions = Captions(samples, fields.options.value_title, fields.options.value_format, options.label_width)
    size, labels = sizes.strip_size(table.rows.count, variables), _labels(rows, captions, fields, sizes, table.width)
    lay_out = partial(_lay_out, records, labels=labels, captions=captions, fields=fields, sizes=sizes, places=places)
    height = sizes.height if layout != "map" else None
    if height:
        with held_warnings():
            size = _in_height(size, lay_out(size).size[1], rows, sizes)
    placed = lay_out(size)
    if not framed and options.events is not None and (events := read_events(options.events, samples.first, table.rows)):
        if layout != "list":
            raise TwoToneError("events= needs a list of strips, whole or wrapped. Leave out layout=.")
        placed = with_events(placed, events, labels.field)
    legends = {str(each.column): each.legend for each in fields.y if each.legend}
    chart = StripChart(records, placed, size, captions, options, arguments["cursor"], call.detail, legends)
    if not options.zooms:
        warn_if_too_fast(table.cells, samples.scales, table.colors, captions.strip_names())
    drawn = draw_column(chart, rows, labels) if framed else chart.draw()
    drawn.height = height or drawn.height  # which stretches the strips by less than a pixel each
    return drawn


def _in_height(size: StripSize, planned: int, rows: SeriesRows, sizes: SizeOptions) -> StripSize:
    """The size at which strips fill the user's height, from one at which they are `planned` pixels high."""
    assert sizes.height
    headings = sized(HEADING_ROOM) * len(rows.groups.labels) if rows.groups else 0
    whole, gap = planned + size.gap, sizes.gap or 0
    least = headings + math.ceil(whole * (2 + gap) / (size.height + size.gap))
    if sizes.height < least:
        message = f"height={sizes.height} leaves a strip less than 2 pixels. Use height={least} or more."
        raise TooSmallError(message, "height", least - sizes.height)
    return size.resized((sizes.height - headings + 1e-6) / whole, sizes.gap)


def _check_tools(tools: list[str], options: RowOptions, sizes: SizeOptions) -> None:
    warn_unused("without controls=True", link=bool(as_list(options.link)) and not options.controls)
    if tools and sizes.has_panels:
        cause = "wrap=" if sizes.layout == "list" and sizes.wrap is not None else "n_columns="
        fix = f"Leave it or {cause} out" if sizes.layout == "list" else f"Leave it out of a {sizes.layout}"
        raise TwoToneError(f"{tools[0]}= needs one column of whole strips. {fix}.")


def _check_rows(tools: list[str], arguments: Mapping[str, Any], table: StripTable, layout: LayoutName) -> None:
    """Refuse or warn of the options that need several series."""
    first = table.samples.first
    if tools and not first.named:
        raise TwoToneError(f"{tools[0]}= works on the rows of several series. Name their column in series=.")
    if len(first.keys) == 1 or layout == "map":
        stacked = table.rows.count * len(table.samples.columns) > 1 or layout != "map"
        sort, reverse, like, gap = (arguments[name] for name in ("sort", "reverse", "like", "gap"))
        given = {"sort": is_list(sort) or sort != "input", "reverse": reverse, "like": like is not None}
        warn_unused("on a map" if layout == "map" else "with one series", **given, gap=gap is not None and not stacked)
    warn_unused("with one series", n_columns=arguments["n_columns"] and len(first.keys) == 1 and layout == "list")


def _choose_layout(layout: LayoutName | None, places: MapOptions, keys: int) -> LayoutName:
    layout = layout or ("map" if places.given else "list")
    if layout == "matrix" and keys != 2:
        raise TwoToneError("layout='matrix' needs two columns in series=: the row key and the column key.")
    if layout == "map" and (len(places.columns) < 2 or not keys):
        raise TwoToneError("A map needs longitude=, latitude= and series=.")
    if layout != "map":
        if places.given:
            raise TwoToneError("longitude=, latitude= and basemap= belong to a map. Leave them or layout= out.")
        warn_unused("without a map", projection=places.projection != "auto", map_width=places.width != MAP_WIDTH)
    return layout


def _domain_as_range(fields: SeriesFields) -> SeriesFields:
    """Where strips do not span the plot, its edges cannot cut them to the domain of x, so the data is cut."""
    assert fields.x is not None
    if isinstance(fields.x.domain, dict) or fields.options.x_range is not None:
        raise TwoToneError("Wrapped rows, panels and overviews take one fixed range of x. Give it as x_range= alone.")
    return replace(fields, x=replace(fields.x, domain=None), options=replace(fields.options, x_range=fields.x.domain))


def _labels(rows: SeriesRows, captions: Captions, fields: SeriesFields, sizes: SizeOptions, width: int) -> StripLabels:
    samples, channel = captions.samples, fields.series[0] if len(fields.series) == 1 else None
    labelled = sizes.layout == "list" and (samples.first.named or len(samples.columns) > 1)
    warn_unused("where no names stand beside the strips", label_width=captions.label_width and not labelled)
    return StripLabels(
        name_field(samples),
        [rows.names[i] for i in rows.order],
        samples.first.named,
        list(map(captions.variable_labels.of, captions.strip_names())),
        ranges := captions.ranges(rows.order),
        channel,
        captions.labels(channel, None if sizes.wrap is None else width * 0.8, len(rows.attributes) + 3 * bool(ranges)),
        sides_width(len(rows.attributes)),
    )


def _lay_out(
    records: Records,
    size: StripSize,
    labels: StripLabels,
    captions: Captions,
    fields: SeriesFields,
    sizes: SizeOptions,
    places: MapOptions,
) -> StripLayout:
    table, first, order = records.table, records.table.samples.first, records.order
    if sizes.layout != "list" and fields.x is not None and fields.x.axis:
        warn(f"The axis of x= has no effect in a {sizes.layout}, which has none. Leave it out.")
    x = XScale(table.rows, table.width, fields.x)
    if sizes.layout == "list":
        layout = (in_columns if sizes.wrap is None else in_panels)(x, size, labels, sizes)
        layout = replace(layout, subtitle=" ".join(filter(None, [labels.shown.note, captions.variable_labels.note])))
    elif labels.ranges:
        raise TwoToneError(f"A {sizes.layout} has no room for each series' range. Leave scale_by='series' out.")
    elif sizes.layout == "matrix":
        layout = in_matrix(x, size, labels, first.keys.iloc[order])
    else:
        from twotone_vl.charts.strips.on_map import on_map  # needs SciPy

        layout = on_map(x, size, labels, first.attributes[fields.roles.attributes[-2:]].iloc[order], places)
    if any(key.axis is not UNSET for key in fields.series) and (not labels.channel or layout.y.field != labels.field):
        warn("The axis of series= has no effect unless one column names one list of strips. Pass n_columns=1.")
    check_size(*layout.size, "Use a smaller strip_height= or width=, another n_columns=, or fewer series.")
    if sizes.layout == "list":
        return layout
    return replace(layout, note=" ".join([captions.extent(table.rows), layout.note]).strip())
