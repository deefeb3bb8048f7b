"""The public builder of the color lines view."""

from collections.abc import Sequence
from typing import Any, Literal

import altair as alt

from twotone_vl.charts.lines.draw import Parts, Start, check_count, draw_lines
from twotone_vl.charts.lines.views import View, choose_views
from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.samples import Roles
from twotone_vl.options import Column, Name, Pixels, Render, as_list, checked
from twotone_vl.transforms.lines import LineScale, LineSort, Quantiles, read_lines
from twotone_vl.transforms.scales.scale import Levels, Positive, ScaleOptions
from twotone_vl.transforms.series.aggregate import Aggregate
from twotone_vl.transforms.series.prepare import Resolution


@checked
def color_lines(
    data: Any,
    *,
    x: Column | Sequence[Column] | None = None,
    y: Column | Sequence[Column] | None = None,
    series: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    attributes: Column | Sequence[Column] | None = None,
    sort: LineSort = "input",
    reverse: bool = False,
    brush: Quantiles | None = None,
    brush_values: Sequence[float] | None = None,
    brush_sort: LineSort | None = None,
    split: bool = True,
    views: Literal["all"] | View | Sequence[View] | None = None,
    link: Name | Sequence[Name] | None = None,
    combine: Literal["and", "or"] = "and",
    levels: Levels | None = None,
    scale: LineScale = "linear",
    palette: PaletteLike | None = None,
    aggregate: Aggregate | None = None,
    step: str | Positive | None = None,
    width: Pixels | None = None,
    height: Pixels | None = None,
    title: str | None = None,
    value_title: str | None = None,
    legend: bool = True,
    render: Render = "auto",
    name: Name | None = None,
) -> alt.LayerChart:
    """Draw each series as a line of colors, to be sorted with a click and brushed with a drag.

    Brushed lines stay brushed through any later sort, which shows how values at one x relate to those at
    another. The method is by Matković, Gračanin, Konyha and Hauser (2007).

    Parameters
    ----------
    data
        A pandas, Polars or Arrow table: long, with a column a series, or with a row a series.
    x
        The column of times, numbers or ordered names along a line, or the columns that a date is split over.
        By default, the index.
    y
        The column of values, or several columns that are a series each.
    series
        The column, or columns, that tell the series apart. With no x and y, each row is a series.
    columns
        With a row a series, the columns that hold its samples. By default, those named like dates, years,
        months or times.
    attributes
        Columns with one number or name for each series. They are drawn beside the lines, and a click sorts by one.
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
        Draw the brushed lines again, beneath.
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
        How values map to colors. On a log scale, zero has a color of its own. Circular is for degrees.
    palette
        A palette's or Vega scheme's name (add '_r' to reverse it), or CSS colors from low to high. By default,
        blue to red.
    aggregate
        How to combine samples that share an x, which is otherwise an error, or a pixel (by default, the mean).
    step
        The longest that a sample lasts, as a distance in x or a duration such as '3d'. Anything longer is a
        gap. By default it is inferred from each series.
    width
        The width of the lines in pixels. By default, a whole number of pixels for each sample.
    height
        The height of all lines together. They have names if that leaves 10 pixels for each.
    title
        The chart's title.
    value_title
        What the legend and tooltips call the values, such as 'Temperature (°F)'. By default, the column's name.
    legend
        Show the legends and the hint on what to click.
    render
        Draw a rect for each sample or an image for each line. 'auto' uses images for more than 20,000 cells.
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
    roles = Roles(x, y, series, columns, list(dict.fromkeys(as_list(attributes))))
    chosen = choose_views(views, len(roles.attributes))
    if brush_values is not None and "curves" not in chosen:
        chosen.append("curves")
    parts = Parts(width, height, split, chosen, as_list(link), title, value_title, legend, render, name)

    def room(count: int, variables: int) -> int:
        check_count(count)
        return parts.widths[1]

    lines = read_lines(data, roles, aggregate, step, ScaleOptions(levels, scale, palette=palette), Resolution(room))
    return draw_lines(lines, Start(sort, reverse, brush, brush_values, brush_sort, combine), parts)
