"""The public builder of two-tone strips."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any

import altair as alt

from twotone_vl.charts.strips.draw import Finish, Sheet, draw_strips
from twotone_vl.charts.strips.geometry import Geometry, Layout
from twotone_vl.charts.strips.overview import draw_with_overview
from twotone_vl.charts.strips.words import Words
from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.samples import Roles
from twotone_vl.geo.projection import ProjectionName
from twotone_vl.options import Column, Name, Pixels, Range, Render, as_list, bundle, checked
from twotone_vl.transforms.encoding import Encoding, check_variables
from twotone_vl.transforms.ordering.order import Sort
from twotone_vl.transforms.ordering.series import order_series
from twotone_vl.transforms.scales.scale import (
    Base,
    Breaks,
    Levels,
    Negative,
    Origin,
    Positive,
    ScaleBy,
    ScaleKind,
    Style,
)
from twotone_vl.transforms.series.aggregate import Aggregate
from twotone_vl.transforms.series.periods import Period


@checked
def two_tone(
    data: Any,
    *,
    x: Column | Sequence[Column] | None = None,
    y: Column | Sequence[Column] | None = None,
    series: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    levels: Levels | Mapping[str, Levels] | None = None,
    scale: ScaleKind | Mapping[str, ScaleKind] = "linear",
    base: Base | Mapping[str, Base] | None = None,
    period: Positive | Mapping[str, Positive] | None = None,
    breaks: Breaks | Mapping[str, Breaks] = "round",
    origin: Origin | Mapping[str, Origin] | None = None,
    palette: PaletteLike | Mapping[str, PaletteLike] | None = None,
    scale_by: ScaleBy | None = None,
    style: Style = "two-tone",
    negative: Negative = "mirror",
    aggregate: Aggregate | Sequence[Aggregate] | Mapping[str, Aggregate] | None = None,
    resample: Period | None = None,
    smooth: Period | Mapping[str, Period] | None = None,
    accumulate: Period | Mapping[str, Period] | None = None,
    step: str | Positive | None = None,
    wrap: Period | None = None,
    sort: Sort = "input",
    reverse: bool = False,
    layout: Layout | None = None,
    n_columns: Annotated[int, Range(1, 100)] | None = None,
    longitude: Column | None = None,
    latitude: Column | None = None,
    basemap: Any = None,
    projection: ProjectionName = "auto",
    map_width: Pixels = 1100,
    width: Pixels | None = None,
    strip_height: Annotated[int, Range(2, 400)] | None = None,
    gap: Annotated[int, Range(0, 100)] | None = None,
    title: str | None = None,
    value_title: str | Mapping[str, str] | None = None,
    legend: bool = True,
    cursor: bool = False,
    overview: bool = False,
    render: Render = "auto",
    name: Name | None = None,
) -> alt.LayerChart | alt.VConcatChart:
    """Draw series as two-tone strips, whose values can be read in 12 pixels of height.

    Each sample has two colors, which name an interval; the height of the boundary between them places the
    value within it. The method is by Saito et al. (2005).

    With several variables, the options of a scale, `aggregate`, `smooth`, `accumulate` and `value_title` may each be
    a dict by column.

    Parameters
    ----------
    data
        A pandas, Polars or Arrow table: long, with a column a series, or with a row a series. A Polars LazyFrame,
        DuckDB relation or PySpark DataFrame is reduced in its own engine.
    x
        The column of times, numbers or ordered names along a strip, or the columns of a split date. By default, the
        index.
    y
        The column of values, or several: a series each or, with series, the variables of each.
    series
        The column, or columns, that tell the series apart. With no x and y, each row is a series.
    columns
        With a row a series, the columns that hold its samples. By default, those named like dates, years,
        months or times.
    levels
        About how many intervals to use, at round thresholds (by default 6, or 4 on a circular scale); or the
        thresholds themselves.
    scale
        How values map to intervals. On a log scale, zero has a look of its own. On a periodic one, colors repeat.
        A circular one is for directions.
    base
        The base whose powers are the thresholds of a log scale.
    period
        The span of values after which the colors of a periodic or circular scale repeat. A circle is 360 by default.
    breaks
        How thresholds are chosen: round and even, at quantiles, or round over the range without outliers.
    origin
        The value from which colors diverge and horizon bands grow: a number, or each series' first value, mean,
        median, minimum, or midpoint between its minimum and maximum.
    palette
        A palette's or Vega scheme's name (add '_r' to reverse it), or CSS colors from low to high: one for
        each threshold, or any number to blend through.
    scale_by
        One scale for all strips, one for each series with its range shown beside it, or one for each variable. By
        default, variables have their own and series share.
    style
        Two tones; one color for each interval; blended colors; or a horizon chart.
    negative
        Whether a horizon chart mirrors values below the origin, or hangs them from the top.
    aggregate
        How to combine samples that share an x, which is otherwise an error, or a period or pixel (by default, the
        mean). 'extreme' keeps spikes. A list, such as max and min, gives a strip for each.
    resample
        Combine the samples of each 'hour', 'day', 'week', 'month' or 'year', of a duration such as '6h', or a number
        of them.
    smooth
        A centered moving average over a duration such as '7d', or a number of samples.
    accumulate
        Running totals that restart each period, given as for resample; 'all' for never.
    step
        The longest that a sample lasts, as a distance in x or a duration such as '3d'. Anything longer is a
        gap. By default it is inferred from each series.
    wrap
        Fold each series into rows of a 'day', 'week', 'month' or 'year', a duration such as '2h', or a number
        of samples.
    sort
        The order of the series: as in the input, by name, by a statistic with the lowest first, or a list of
        names, after which the rest follow.
    reverse
        Reverse the order.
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
    width
        The width of one strip in pixels. By default, a whole number of pixels for each sample.
    strip_height
        The height of one strip in pixels: 12 by default, or 8 where a matrix or map stacks many rows.
    gap
        The space between strips in pixels: 2 by default, or 1 within a cell of a matrix or map.
    title
        The chart's title.
    value_title
        What the legend and tooltips call the values, such as 'Temperature (°F)'. By default, the column's name.
    legend
        Show the legend and the line on how to read the chart.
    cursor
        Follow the pointer with a line across all strips that reads out each one's value.
    overview
        Add an overview in which dragging zooms all strips, and a line chart of the hovered one.
    render
        Draw rect marks or images. 'auto' uses images for more than 30,000 cells.
    name
        The name of the chart's selections. By default it is derived from the content.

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
    options = locals()
    encoding, geometry, finish = bundle(Encoding, options), bundle(Geometry, options), bundle(Finish, options)
    check_variables("value_title", value_title, [str(column) for column in as_list(y)])
    prepared, scales = encoding.encode(data, Roles(x, y, series, columns, geometry.attributes), geometry.fit)
    first, words = prepared.variables[0], Words(prepared, encoding, scales, value_title)
    timeline = geometry.timeline(prepared)
    stack = geometry.stack(timeline, order_series(first, sort, reverse), words.strip_names(), words.ranges())
    sheet = Sheet(timeline, stack, geometry.place(stack, first), words, stack.width)
    return draw_with_overview(sheet, finish) if overview else draw_strips(sheet, finish)
