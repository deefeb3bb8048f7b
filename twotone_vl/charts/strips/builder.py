"""The public builder of two-tone strips."""

from collections.abc import Sequence
from typing import Annotated, Any

import altair as alt

from twotone_vl.charts.strips.draw import Finish, Geometry, draw_strips
from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.samples import Roles
from twotone_vl.options import Column, Name, Pixels, Range, Render, checked
from twotone_vl.transforms.aggregate import Aggregate
from twotone_vl.transforms.order import Sort, order_series
from twotone_vl.transforms.prepare import Fit, prepare
from twotone_vl.transforms.rows import Period
from twotone_vl.transforms.scales import Base, Coloring, Levels, ScaleKind
from twotone_vl.transforms.tones import ScaleBy, fit_scales


@checked
def two_tone(
    data: Any,
    *,
    x: Column | None = None,
    y: Column | Sequence[Column] | None = None,
    series: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    levels: Levels = 6,
    scale: ScaleKind = "linear",
    base: Base | None = None,
    palette: PaletteLike | None = None,
    scale_by: ScaleBy = "all",
    aggregate: Aggregate | None = None,
    step: str | Annotated[float, Range(1e-300)] | None = None,
    wrap: Period | None = None,
    sort: Sort = "input",
    reverse: bool = False,
    n_columns: Annotated[int, Range(1, 100)] | None = None,
    width: Pixels | None = None,
    strip_height: Annotated[int, Range(2, 400)] = 12,
    gap: Annotated[int, Range(0, 100)] = 2,
    title: str | None = None,
    value_title: str | None = None,
    legend: bool = True,
    render: Render = "auto",
    name: Name | None = None,
) -> alt.LayerChart:
    """Draw series as two-tone strips, whose values can be read in 12 pixels of height.

    Each sample has two colors, which name an interval; the height of the boundary between them places the
    value within it. The method is by Saito et al. (2005).

    Parameters
    ----------
    data
        A pandas, Polars or Arrow table: long, with a column a series, or with a row a series.
    x
        The column of times, numbers or ordered names along a strip. By default, the index.
    y
        The column of values, or several columns that are a series each.
    series
        The column, or columns, that tell the series apart. With no x and y, each row is a series.
    columns
        With a row a series, the columns that hold its samples. By default, those named like dates, years,
        months or times.
    levels
        About how many intervals to use, at round thresholds; or the thresholds themselves.
    scale
        How values map to intervals. On a log scale, zero has a look of its own.
    base
        The base whose powers are the thresholds of a log scale.
    palette
        A palette's or Vega scheme's name (add '_r' to reverse it), or CSS colors from low to high: one for
        each threshold, or any number to blend through.
    scale_by
        One scale for all strips, or one for each series with its range shown beside it.
    aggregate
        How to combine samples that share an x, which is otherwise an error, or a pixel (by default, the mean).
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
    n_columns
        How many columns of strips, or of wrapped panels, to lay out. By default, as many as suit a screen.
    width
        The width of one strip in pixels. By default, a whole number of pixels for each sample.
    strip_height
        The height of one strip in pixels.
    gap
        The space between strips in pixels.
    title
        The chart's title.
    value_title
        What the legend and tooltips call the values, such as 'Temperature (°F)'. By default, the column's name.
    legend
        Show the legend and the line on how to read the chart.
    render
        Draw rect marks or images. 'auto' uses images for more than 30,000 cells.
    name
        The name of the chart's selections. By default it is derived from the content.

    Returns
    -------
    altair.LayerChart

    Notes
    -----
    Strips suit values that change calmly from pixel to pixel. Fast alternation turns into noise.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> from vega_datasets import local_data
    >>> chart = tt.two_tone(local_data.seattle_temps(), x="date", y="temp", wrap="week")
    """
    geometry = Geometry(wrap, step, n_columns, width, strip_height, gap)
    coloring = Coloring(levels, scale, base, palette)
    fit = Fit(lambda count, variables: geometry.widths(count, variables)[1], wrap)
    prepared = prepare(data, Roles(x, y, series, columns), aggregate, fit)
    scales = fit_scales(prepared.variables, coloring, scale_by)
    order = order_series(prepared.variables[0], sort, reverse)
    finish = Finish(title, value_title, legend, render, name)
    return draw_strips(prepared, aggregate or "mean", scales, order, geometry, finish)
