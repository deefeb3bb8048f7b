"""The public builder of two-tone strips."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any

import altair as alt

from twotone_vl import option_help
from twotone_vl.charts.figure import in_box
from twotone_vl.charts.rows.sides import AttributeColors
from twotone_vl.charts.strips.draw import draw_strips
from twotone_vl.charts.strips.sizes import MAP_WIDTH, LayoutName
from twotone_vl.charts.vega.box import current_box
from twotone_vl.color.ramps import PaletteLike
from twotone_vl.geo.projection import ProjectionName
from twotone_vl.options import (
    Column,
    FontSize,
    Height,
    LegendKind,
    Name,
    Pixels,
    Range,
    Render,
    Width,
    checked,
    documented,
)
from twotone_vl.transforms.array_calls import as_series, takes_arrays
from twotone_vl.transforms.rows.clustering import Method
from twotone_vl.transforms.rows.distances import Metric
from twotone_vl.transforms.rows.series_rows import RowSort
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
from twotone_vl.transforms.series.auto_scale import LINEAR
from twotone_vl.transforms.series.baseline import Baseline
from twotone_vl.transforms.series.periods import Period
from twotone_vl.transforms.series.running import Derive


@checked
@takes_arrays(as_series)
@in_box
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
    map_width: Pixels = MAP_WIDTH,
    width: Width | None = None,
    height: Height | None = None,
    strip_height: Annotated[int, Range(2, 400)] | None = None,
    gap: Annotated[int, Range(0, 100)] | None = None,
    title: str | None = None,
    value_title: str | Mapping[str, str] | None = None,
    value_format: str | Mapping[str, str] | None = None,
    label_width: Pixels | None = None,
    legend: LegendKind = True,
    note: str | bool = True,
    font_size: FontSize | None = None,
    row_labels: Sequence[Any] | None = None,
    attribute_colors: AttributeColors | None = None,
    search: bool | str = False,
    controls: bool = False,
    link: Name | Sequence[Name] | None = None,
    cursor: bool = False,
    overview: bool | Sequence[Any] = False,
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
    height
        The height of all strips together in pixels, or a length such as '60mm' for the whole figure.
    strip_height
        The height of one strip in pixels: 12 by default, or 8 where a matrix or map stacks many rows. The default
        follows the size of the font.
    gap
        The space between strips in pixels: 2 by default, or 1 within a cell of a matrix or map.
    controls
        Add a bar and buttons that sort the strips with a click, and let a drag brush them. See `brushed`. A brush
        at the start implies this.
    cursor
        Follow the pointer with a line across all strips that reads out each one's value.

    Returns
    -------
    altair.LayerChart
        With an overview and a size in pixels, an `altair.VConcatChart` whose only panel is that chart.

    Notes
    -----
    Strips suit values that change calmly from pixel to pixel. Fast alternation turns into noise, and draws a warning.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> from vega_datasets import local_data
    >>> chart = tt.two_tone(local_data.seattle_temps(), x="date", y="temp", wrap="week")
    """
    chart = draw_strips(data, locals())
    if overview is False or width == "container" or current_box().width or current_box().height:
        return chart
    return alt.vconcat(chart, description=chart.description)  # the type that released programs expect
