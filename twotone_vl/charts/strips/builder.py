"""The public builder of two-tone strips."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

import altair as alt

from twotone_vl import option_help
from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.guides.captions import Captions
from twotone_vl.charts.rows.series_data import name_field
from twotone_vl.charts.rows.side_columns import SideColumns
from twotone_vl.charts.strips.chart import DrawOptions, StripChart
from twotone_vl.charts.strips.layout import StripLabels, StripLayout, in_columns, in_panels, with_events
from twotone_vl.charts.strips.matrix import in_matrix
from twotone_vl.charts.strips.overview import draw_with_overview
from twotone_vl.charts.strips.records import Records
from twotone_vl.charts.strips.row_tools import RowTools, with_row_tools
from twotone_vl.charts.strips.sizes import LayoutName, MapOptions, SizeOptions, StripSize
from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.tables.fields import UNSET
from twotone_vl.errors import TwoToneError, warn, warn_unused
from twotone_vl.geo.projection import ProjectionName
from twotone_vl.limits import check_size
from twotone_vl.options import (
    Column,
    LegendKind,
    Name,
    Pixels,
    Range,
    Render,
    as_list,
    checked,
    documented,
    filled,
    is_list,
)
from twotone_vl.transforms.array_calls import as_series, takes_arrays
from twotone_vl.transforms.readability import warn_if_too_fast
from twotone_vl.transforms.rows.clustering import Method
from twotone_vl.transforms.rows.distances import Metric
from twotone_vl.transforms.rows.events import read_events
from twotone_vl.transforms.rows.series_rows import STRIPS, RowSort, SeriesRows, collapsed, read_call, read_rows
from twotone_vl.transforms.rows.sortable import Collapse, Groups, Quantiles, RowName
from twotone_vl.transforms.scales.scale import (
    Base,
    Breaks,
    Levels,
    Negative,
    Origin,
    Positive,
    ScaleBy,
    SeriesScale,
    Style,
)
from twotone_vl.transforms.series.aggregate import Aggregate
from twotone_vl.transforms.series.auto_scale import LINEAR, SPLITS
from twotone_vl.transforms.series.baseline import Baseline
from twotone_vl.transforms.series.channels import SeriesFields
from twotone_vl.transforms.series.periods import Period
from twotone_vl.transforms.series.running import Derive
from twotone_vl.transforms.strips import read_strips
from twotone_vl.transforms.zoom import Zoom


@dataclass(frozen=True)
class StripOptions:
    """The options of `two_tone` that decide how its table is drawn."""

    events: Any
    layout: LayoutName | None
    n_columns: int | None
    width: int | Literal["container"] | None
    strip_height: int | None
    gap: int | None
    title: str | None
    label_width: int | None
    search: bool
    controls: bool
    link: str | Sequence[str] | None
    cursor: bool
    overview: bool
    render: Render
    name: str | None


@checked
@takes_arrays(as_series)
@documented(option_help.SERIES)
def two_tone(
    data: Any,
    *,
    x: Column | Sequence[Column] | None = None,
    y: Column | Sequence[Column] | None = None,
    series: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    attributes: Column | Sequence[Column] | None = None,
    group_by: Column | None = None,
    detail: Column | Sequence[Column] | None = None,
    levels: Levels | Mapping[str, Levels] | None = None,
    scale: SeriesScale | Mapping[str, SeriesScale] = LINEAR,
    base: Base | Mapping[str, Base] | None = None,
    period: Positive | Mapping[str, Positive] | None = None,
    breaks: Breaks | Mapping[str, Breaks] = "round",
    origin: Origin | Mapping[str, Origin] | None = None,
    palette: PaletteLike | Mapping[str, PaletteLike | Mapping[str, str]] | None = None,
    scale_by: ScaleBy | None = None,
    style: Style = "two-tone",
    negative: Negative = "mirror",
    aggregate: Aggregate | Sequence[Aggregate] | Mapping[str, Aggregate] | None = None,
    resample: Period | None = None,
    smooth: Period | Mapping[str, Period] | None = None,
    accumulate: Period | Mapping[str, Period] | None = None,
    baseline: Baseline | Mapping[str, Baseline] | None = None,
    derive: Derive | Mapping[str, Derive] | None = None,
    x_range: Sequence[Any] | None = None,
    step: str | Positive | None = None,
    wrap: Period | None = None,
    wrap_start: str | None = None,
    events: Any = None,
    sort: RowSort = "input",
    reverse: bool = False,
    like: RowName | None = None,
    sort_range: Sequence[Any] | None = None,
    groups: Groups | None = None,
    method: Method | None = None,
    metric: Metric = "euclidean",
    collapse: Collapse | None = None,
    dendrograms: bool = False,
    brush: Quantiles | None = None,
    brush_series: Sequence[Any] | None = None,
    brush_sort: RowSort | None = None,
    layout: LayoutName | None = None,
    n_columns: Annotated[int, Range(1, 100)] | None = None,
    longitude: Column | None = None,
    latitude: Column | None = None,
    basemap: Any = None,
    projection: ProjectionName = "auto",
    map_width: Pixels = 1100,
    width: Pixels | Literal["container"] | None = None,
    strip_height: Annotated[int, Range(2, 400)] | None = None,
    gap: Annotated[int, Range(0, 100)] | None = None,
    title: str | None = None,
    value_title: str | Mapping[str, str] | None = None,
    value_format: str | Mapping[str, str] | None = None,
    label_width: Pixels | None = None,
    legend: LegendKind = True,
    search: bool = False,
    controls: bool = False,
    link: Name | Sequence[Name] | None = None,
    cursor: bool = False,
    overview: bool = False,
    render: Render = "auto",
    name: Name | None = None,
) -> alt.LayerChart | alt.VConcatChart:
    """Draw series as two-tone strips, whose values can be read in 12 pixels of height.

    Each sample has two colors, which name an interval; the height of the boundary between them places the
    value within it. The method is by Saito et al. (2005).

    `x`, `y` and `series` take Altair's shorthand and channels. With several variables, the options of a scale,
    `aggregate`, `smooth`, `accumulate`, `baseline`, `derive`, `value_title` and `value_format` may each be a dict by
    column.

    Parameters
    ----------
    layout
        A list of strips; a matrix by the two columns of series; or a map, which longitude and latitude imply.
    n_columns
        How many columns of strips, or of wrapped panels, to lay out. By default, as many as suit a screen.
    longitude
        The column with each series' longitude, for strips on a map.
    latitude
        The column with each series' latitude.
    basemap
        Outlines to draw under a map: the path or dict of GeoJSON or TopoJSON, or anything with __geo_interface__.
    projection
        The projection of a map. By default, one that suits the extent and keeps areas true.
    map_width
        The width of a map in pixels.
    strip_height
        The height of one strip in pixels: 12 by default, or 8 where a matrix or map stacks many rows.
    gap
        The space between strips in pixels: 2 by default, or 1 within a cell of a matrix or map.
    controls
        Add a rail and buttons that sort the strips with a click, and let a drag brush them. See `brushed`. A brush
        at the start implies this.
    cursor
        Follow the pointer with a line across all strips that reads out each one's value.
    overview
        Add an overview in which dragging zooms all strips, and a line chart of the hovered one.

    Returns
    -------
    altair.LayerChart
        With an overview, an `altair.VConcatChart`.

    Notes
    -----
    Strips suit values that change calmly from pixel to pixel. Fast alternation turns into noise, and draws a warning.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> from vega_datasets import local_data
    >>> chart = tt.two_tone(local_data.seattle_temps(), x="date", y="temp", wrap="week")
    """
    return draw_strips(data, locals())


def draw_strips(data: Any, arguments: Mapping[str, Any], zoom: Zoom | None = None) -> alt.LayerChart | alt.VConcatChart:
    """The chart for all `arguments` of `two_tone`. With a `zoom`, it shows the view that is wanted of that."""
    options = filled(StripOptions, arguments)
    places = filled(MapOptions, arguments, width=arguments["map_width"])
    layout, overview = _choose_layout(options.layout, places, len(as_list(arguments["series"]))), options.overview
    call = read_call(data, arguments, places.columns)
    controls = options.controls or call.ordering.brush is not None or bool(as_list(call.ordering.brush_series))
    grouped = call.group_by or as_list(call.ordering.groups)
    fields, tools = call.fields, RowTools(call.attributes, grouped, controls, as_list(options.link), options.search)
    zoomed, wrap = fields.x is not None and fields.x.domain is not None, fields.options.wrap
    one_column = zoomed or zoom is not None or bool(tools.in_one_column)
    sizes = SizeOptions(
        layout,
        wrap,
        options.n_columns,
        options.width,
        options.strip_height,
        options.gap,
        overview,
        one_column,
        fields.options.wrap_start,
    )
    tools.check(sizes)
    fields = _domain_as_range(fields) if zoomed and (sizes.has_panels or overview) else fields
    given = fields.options

    splits = SPLITS if layout == "list" else ["variable"]
    samples = (
        read_strips(fields, sizes.resolution, splits=splits) if zoom is None else zoom.read(fields, sizes.resolution)
    )
    call, samples = collapsed(call, samples)
    count, variables = len(samples.first.keys), len(samples.columns)
    table = samples.in_rows(given)
    table = replace(table, width=sizes.strip_width(table.rows, count, variables), zooms=overview)
    rows = read_rows(call, table.unzoomed, STRIPS, resorts=controls)
    records = Records(table, rows.order, bool(tools.in_one_column) or options.search)
    if count == 1 or layout == "map":
        stacked = table.rows.count * variables > 1 or layout != "map"
        why = "on a map" if layout == "map" else "with one series"
        sort, reverse = arguments["sort"], arguments["reverse"]
        sorts = {"sort": is_list(sort) or sort != "input", "reverse": reverse, "like": call.ordering.like is not None}
        warn_unused(why, **sorts, gap=options.gap is not None and not stacked)
    warn_unused("with one series", n_columns=options.n_columns and count == 1 and layout == "list")

    captions = Captions(samples, given.value_title, given.value_format, options.label_width)
    size = sizes.strip_size(table.rows.count, variables)
    drawn = DrawOptions(
        options.title,
        given.legend,
        options.cursor,
        options.render,
        options.name,
        call.detail,
        options.width == "container",
        {str(each.column): each.legend for each in fields.y if each.legend},
    )
    marked = [] if options.events is None else read_events(options.events, samples.first, table.rows)
    if marked and (layout != "list" or overview):
        raise TwoToneError("events= needs a list of strips, whole or wrapped. Leave out layout= and overview=.")
    placed = with_events(_lay_out(records, size, captions, fields, sizes, places, rows), marked, name_field(samples))
    chart = with_row_tools(StripChart(records, placed, size, captions, drawn), rows, tools)
    if overview:
        if any(map(samples.states, range(variables))):
            raise TwoToneError("The overview draws values as lines, which states are not. Leave out overview=.")
        return draw_with_overview(chart)
    warn_if_too_fast(table.cells, samples.scales, table.colors, captions.strip_names())
    return chart.draw()


def _choose_layout(layout: LayoutName | None, places: MapOptions, keys: int) -> LayoutName:
    layout = layout or ("map" if places.given else "list")
    if layout == "matrix" and keys != 2:
        raise TwoToneError("layout='matrix' needs two columns in series=: the row key and the column key.")
    if layout == "map" and (len(places.columns) < 2 or not keys):
        raise TwoToneError("A map needs longitude=, latitude= and series=.")
    if layout != "map":
        if places.given:
            raise TwoToneError("longitude=, latitude= and basemap= belong to a map. Leave them or layout= out.")
        warn_unused("without a map", projection=places.projection != "auto", map_width=places.width != 1100)
    return layout


def _domain_as_range(fields: SeriesFields) -> SeriesFields:
    """Where strips do not span the plot, its edges cannot cut them to the domain of x, so the data is cut."""
    assert fields.x is not None
    if isinstance(fields.x.domain, dict) or fields.options.x_range is not None:
        raise TwoToneError("Wrapped rows, panels and overviews take one fixed range of x. Give it as x_range= alone.")
    return replace(fields, x=replace(fields.x, domain=None), options=replace(fields.options, x_range=fields.x.domain))


def _lay_out(
    records: Records,
    size: StripSize,
    captions: Captions,
    fields: SeriesFields,
    sizes: SizeOptions,
    places: MapOptions,
    rows: SeriesRows,
) -> StripLayout:
    table, first, order = records.table, records.table.samples.first, records.order
    names, channel = first.names, fields.series[0] if len(fields.series) == 1 else None
    labels = StripLabels(
        name_field(table.samples),
        [names[i] for i in order],
        first.named,
        list(map(captions.variable_labels.of, captions.strip_names())),
        captions.ranges(order),
        channel,
        captions.labels(channel, None if sizes.wrap is None else table.width * 0.8),
        SideColumns(rows.attributes, "").width,
    )
    labelled = sizes.layout == "list" and (first.named or size.variables > 1)
    warn_unused("where no names stand beside the strips", label_width=captions.label_width and not labelled)
    if sizes.layout != "list" and fields.x is not None and fields.x.axis:
        warn(f"The axis of x= has no effect in a {sizes.layout}, which has none. Leave it out.")
    x = XScale(table.rows, table.width, fields.x, zooms=sizes.overview)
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
    if any(key.axis is not UNSET for key in fields.series) and (channel is None or layout.y.field != labels.field):
        warn("The axis of series= has no effect unless one column names one list of strips. Pass n_columns=1.")
    check_size(*layout.size, "Use a smaller strip_height= or width=, another n_columns=, or fewer series.")
    undated = sizes.layout != "list" or (layout.x.on_top and layout.x.panels > 1 and layout.x.kind == "temporal")
    return replace(layout, note=" ".join([captions.extent(table.rows), layout.note]).strip()) if undated else layout
