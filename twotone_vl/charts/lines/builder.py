"""The public builder of the color lines view."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any, Literal

import altair as alt

from twotone_vl.charts.lines.chart import LineOptions, draw_lines
from twotone_vl.charts.lines.views import View, choose_views
from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.tables.samples import Roles
from twotone_vl.errors import warn_unused
from twotone_vl.options import (
    Column,
    LegendKind,
    Name,
    Pixels,
    Render,
    Width,
    as_list,
    check_variables,
    checked,
    filled,
)
from twotone_vl.transforms.array_calls import as_series, takes_arrays
from twotone_vl.transforms.lines import LineWidth, Quantiles, order_lines, read_lines
from twotone_vl.transforms.rows.events import read_events
from twotone_vl.transforms.rows.series_rows import RowSort
from twotone_vl.transforms.scales.scale import Base, Breaks, Levels, Origin, Positive, SeriesScale
from twotone_vl.transforms.series.aggregate import Aggregate
from twotone_vl.transforms.series.auto_scale import LINEAR
from twotone_vl.transforms.series.channels import read_series_fields
from twotone_vl.transforms.series.data_options import DataOptions
from twotone_vl.transforms.series.periods import Period
from twotone_vl.transforms.series.running import Derive

WIDTH, WIDTH_BESIDE_VIEWS, CONTAINER_WIDTH = LineWidth(620, 1100), LineWidth(480, 730), LineWidth(1100, 1100)


@checked
@takes_arrays(as_series)
def color_lines(
    data: Any,
    *,
    x: Column | Sequence[Column] | None = None,
    y: Column | Sequence[Column] | None = None,
    series: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    attributes: Column | Sequence[Column] | None = None,
    group_by: Column | None = None,
    detail: Column | Sequence[Column] | None = None,
    sort: RowSort = "input",
    reverse: bool = False,
    brush: Quantiles | None = None,
    brush_values: Sequence[float] | None = None,
    brush_sort: RowSort | None = None,
    split: bool | Literal["strips"] = True,
    search: bool = False,
    views: Literal["all"] | View | Sequence[View] | None = None,
    link: Name | Sequence[Name] | None = None,
    combine: Literal["and", "or"] = "and",
    levels: Levels | None = None,
    scale: SeriesScale = LINEAR,
    base: Base | None = None,
    period: Positive | None = None,
    breaks: Breaks = "round",
    origin: Origin | None = None,
    palette: PaletteLike | Mapping[str, str] | None = None,
    scale_by: Literal["all", "series"] | None = None,
    aggregate: Aggregate | None = None,
    resample: Period | None = None,
    smooth: Period | None = None,
    accumulate: Period | None = None,
    derive: Derive | None = None,
    x_range: Sequence[Any] | None = None,
    step: str | Positive | None = None,
    events: Any = None,
    width: Width | None = None,
    height: Pixels | None = None,
    title: str | None = None,
    value_title: str | Mapping[str, str] | None = None,
    value_format: str | None = None,
    label_width: Pixels | None = None,
    legend: LegendKind = True,
    render: Render = "auto",
    name: Name | None = None,
) -> alt.LayerChart:
    """Draw each series as a line of colors, to be sorted with a click and brushed with a drag.

    Brushed lines stay brushed through any later sort, which shows how values at one x relate to those at
    another. The method is by Matković, Gračanin, Konyha and Hauser (2007).

    `x`, `y` and `series` take Altair's shorthand and channels.

    Parameters
    ----------
    data
        A pandas, Polars or Arrow table: long, with a column for each series, or with a row for each series.
    x
        The column of times, numbers or ordered names along a line, or the columns that a date is split over.
        By default, the index.
    y
        The column of values, or several columns that are a series each.
    series
        The column, or columns, that tell the series apart. With no x and y, each row is a series.
    columns
        With a row for each series, the columns that hold its samples. By default, those named like dates, years,
        months or times.
    attributes
        Columns with one number or name for each series. They are drawn beside the lines, and a click sorts by one.
    group_by
        A column that puts the series in labelled groups. Sorting works within each.
    detail
        More columns to carry in the chart, with one value for each series, for your filters and facets and the tooltip.
    sort
        The first order, with the lowest at the top: a value of x, an attribute, 'input', 'name', 'cluster' (also
        called 'similarity'), 'mean', 'median', 'min', 'max', 'first', 'last', or a list of series, after which the
        rest follow.
    reverse
        Put the highest at the top.
    brush
        Start with the lines between two quantiles of the order brushed, such as 0.75 and 1 for the top quartile.
    brush_values
        Start with the curves between two values brushed, at the x that is sorted by. This adds the curves view.
    brush_sort
        The order in which those brushes are made, if it is not that of `sort`.
    split
        Draw the brushed lines again, beneath. 'strips' draws the first 20 of them as two-tone strips, whose values can
        be read.
    search
        Add a box that keeps the series whose names contain what is typed.
    views
        Linked views to add: the curves, a scatter plot of the first two attributes, a histogram of each, and
        their parallel coordinates.
    link
        The names of selections in your own charts that also brush the lines. See `brushed` for the other way.
    combine
        Whether a line must be in every brush or in any. A button switches this.
    levels
        About how many round thresholds to spread the colors over, or the thresholds themselves.
    scale
        How values map to colors. On a log scale, zero has a color of its own. On a periodic one, colors repeat.
        A circular one is for directions. 'auto' chooses the scale, breaks and scale_by that show each series vary.
        A nominal one gives each state, such as up or down, a color.
    base
        The base whose powers are the thresholds of a log scale.
    period
        The span of values after which the colors of a periodic or circular scale repeat. A circle is 360 by default.
    breaks
        How thresholds are chosen: round and even, at quantiles, or round over the range without outliers.
    origin
        The value from which colors diverge: a number, or each series' first value, mean, median, minimum, or midpoint
        between its minimum and maximum.
    palette
        A palette's or Vega scheme's name (add '_r' to reverse it), or CSS colors from low to high. By default,
        blue to red.
        On a nominal scale, it may be a dict by state.
    scale_by
        One scale for all lines, as by default, or one for each.
    aggregate
        How to combine samples that share an x, which is otherwise an error, or a pixel (by default, the mean).
    resample
        Combine the samples of each period, such as 'day', '6h' or a number of samples, by `aggregate`.
    smooth
        Draw a moving average over this duration or number of samples.
    accumulate
        Draw running totals that start again with each such period.
    derive
        Draw each value's difference from the sample before, its percent change from the series' first value, or its
        z-score within the series.
    x_range
        The first and last x to draw. The rest is cut before any reduction, inside the table's engine if it has one.
    step
        The longest that a sample lasts, as a distance in x or a duration such as '3d'. Anything longer is a
        gap. By default it is inferred from each series.
    events
        Moments and spans to mark: a table, or the path of one, with the columns 'start' and 'label', 'end' for
        spans, and the series' own column for an event of one series.
    width
        The width of the lines in pixels, or 'container' for a chart that fills its box. By default, a whole number of
        pixels for each sample.
    height
        The height of all lines together. They have names if that leaves 10 pixels for each.
    title
        The chart's title.
    value_title
        What the legend and tooltips call the values, such as 'Temperature (°F)'. By default, the column's name.
    value_format
        A d3 format, such as '.1f' or '.0%', for the values in the legend and the tooltips.
    label_width
        The most pixels that a row's name may take: 170 by default. Longer names lose what all of them share, which is
        said once above, and are then shortened so that they stay distinct.
    legend
        Show the legends and the hint on what to click, or with 'ramp' the legends alone.
    render
        Draw a rect for each sample or an image for each line. 'auto' uses images for more than 20,000 cells, or a
        gradient for each line where there are thousands of short ones.
    name
        What the chart's selections are named after. By default it is derived from the content.

    Returns
    -------
    altair.LayerChart

    Notes
    -----
    Sorting always makes a smooth ramp at the sorted x. It is the other columns that tell something.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> from vega_datasets import local_data
    >>> chart = tt.color_lines(local_data.stocks(), x="date", y="price", series="symbol", sort="2008-01-01")
    """
    carried = [as_list(attributes), as_list(group_by), as_list(detail)]
    chosen, links = choose_views(views, len(dict.fromkeys(carried[0])), curves=brush_values is not None), as_list(link)
    warn_unused("without views=, link= or brush_values=", combine=combine != "and" and not (chosen or links))
    fields = read_series_fields(data, Roles(x, y, series, columns, [*chain(*carried)]), filled(DataOptions, locals()))
    check_variables("value_title", fields.options.value_title, [str(y) for y in as_list(fields.roles.y)])
    container = width == "container"
    usual = CONTAINER_WIDTH if container else WIDTH_BESIDE_VIEWS if chosen else WIDTH
    lines = read_lines(
        fields, carried, step, usual if width is None or width == "container" else LineWidth(width, width)
    )
    order = order_lines(lines, fields.options, brush, brush_values, brush_sort)
    marked = [] if events is None else read_events(events, lines.samples, lines.table.rows)
    options = LineOptions(
        container, height, split, search, chosen, links, combine == "or", title, render, name, marked, label_width
    )
    return draw_lines(lines, order, fields, options)
