"""The public builder of the color lines view."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal

import altair as alt

from twotone_vl import option_help
from twotone_vl.charts.figure import in_box
from twotone_vl.charts.lines.chart import LineChart, LineOptions
from twotone_vl.charts.lines.views import View, choose_views
from twotone_vl.charts.rows.plan import RowOptions
from twotone_vl.charts.rows.sides import AttributeColors
from twotone_vl.color.ramps import PaletteLike
from twotone_vl.errors import TwoToneError, warn_unused
from twotone_vl.options import (
    Column,
    FontSize,
    Height,
    LegendKind,
    Name,
    Pixels,
    Render,
    Width,
    as_list,
    checked,
    documented,
    filled,
)
from twotone_vl.transforms.array_calls import as_series, takes_arrays
from twotone_vl.transforms.lines import LineWidth, read_lines
from twotone_vl.transforms.rows.clustering import Method
from twotone_vl.transforms.rows.distances import Metric
from twotone_vl.transforms.rows.series_rows import RowSort, read_call
from twotone_vl.transforms.rows.sortable import Collapse, Groups, Quantiles, RowName
from twotone_vl.transforms.scales.scale import Base, Breaks, Levels, Origin, Positive, SeriesScale
from twotone_vl.transforms.series.aggregate import Aggregate
from twotone_vl.transforms.series.auto_scale import LINEAR
from twotone_vl.transforms.series.baseline import Baseline
from twotone_vl.transforms.series.periods import Period
from twotone_vl.transforms.series.running import Derive
from twotone_vl.transforms.zoom import Zoom

WIDTH, WIDTH_BESIDE_VIEWS, CONTAINER_WIDTH = LineWidth(620, 1100), LineWidth(480, 730), LineWidth(1100, 1100)


@checked
@takes_arrays(as_series)
@in_box
@documented(option_help.SERIES)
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
    like: RowName | None = None,
    sort_range: Sequence[Any] | None = None,
    groups: Groups | None = None,
    method: Method | None = None,
    metric: Metric = "euclidean",
    collapse: Collapse | None = None,
    dendrograms: bool = False,
    brush: Quantiles | None = None,
    brush_series: Sequence[Any] | None = None,
    brush_values: Sequence[float] | None = None,
    brush_sort: RowSort | None = None,
    split: bool | Literal["strips"] = True,
    row_labels: Sequence[Any] | None = None,
    attribute_colors: AttributeColors | None = None,
    search: bool | str = False,
    overview: bool | Sequence[Any] = False,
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
    baseline: Baseline | None = None,
    derive: Derive | None = None,
    x_range: Sequence[Any] | None = None,
    step: str | Positive | None = None,
    events: Any = None,
    width: Width | None = None,
    height: Height | None = None,
    title: str | None = None,
    value_title: str | Mapping[str, str] | None = None,
    value_format: str | None = None,
    label_width: Pixels | None = None,
    legend: LegendKind = True,
    note: str | bool = True,
    font_size: FontSize | None = None,
    render: Render = "auto",
    name: Name | None = None,
) -> alt.LayerChart:
    """Draw each series as a line of colors, to be sorted with a click and brushed with a drag.

    Brushed lines stay brushed through any later sort, which shows how values at one x relate to those at
    another. The method is by Matković, Gračanin, Konyha and Hauser (2007).

    `x`, `y` and `series` take Altair's shorthand and channels.

    Parameters
    ----------
    split
        Draw the brushed lines again, beneath. 'strips' draws the first 20 of them as two-tone strips, whose values can
        be read.
    views
        Linked views to add: the curves, a scatter plot of the first two attributes, a histogram of each, and
        their parallel coordinates.
    height
        The height of all lines together in pixels, or a length for the whole figure. Lines have names if each is as
        high as the font.
    render
        Draw a rect for each sample or an image for each line. 'auto' uses images for more than 20,000 cells, or a
        gradient for each line where there are thousands of short ones.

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
    return draw_lines(data, locals())


def draw_lines(data: Any, arguments: Mapping[str, Any], zoom: Zoom | None = None) -> alt.LayerChart:
    """The chart for all `arguments` of `color_lines`. With a `zoom`, it shows the view that is wanted of that."""
    call, values, width = read_call(data, arguments), arguments["brush_values"], arguments["width"]
    options = filled(RowOptions, arguments, legend=call.fields.options.legend)
    views = choose_views(arguments["views"], len(call.attributes), curves=values is not None)
    several = views or as_list(options.link)
    warn_unused("without views=, link= or brush_values=", combine=options.combine != "and" and not several)
    if options.zooms and call.fields.x and call.fields.x.domain is not None:
        raise TwoToneError("overview= zooms x, and so does the domain of x=. Give overview=[first, last] alone.")
    room = WIDTH_BESIDE_VIEWS if views else WIDTH
    room = CONTAINER_WIDTH if width == "container" else LineWidth(width, width) if width else room
    lines, table = read_lines(call, values, replace(room, zooms=options.zooms), resorts=True, zoom=zoom)
    detail = list(dict.fromkeys([*call.detail, *call.group_by]))
    return LineChart(
        lines, table, call.fields, options, filled(LineOptions, arguments, views=views, detail=detail)
    ).draw()
