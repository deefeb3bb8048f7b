"""The public builder of data images."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal

import altair as alt

from twotone_vl import option_help
from twotone_vl.charts.figure import in_box
from twotone_vl.charts.image.cell_labels import CellLabels
from twotone_vl.charts.image.colors import ImagePalettes
from twotone_vl.charts.image.draw import ImageOptions, draw_image
from twotone_vl.charts.rows.plan import RowOptions
from twotone_vl.charts.rows.sides import AttributeColors
from twotone_vl.color.ramps import PaletteLike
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
    filled,
    fits,
)
from twotone_vl.transforms.array_calls import takes_arrays
from twotone_vl.transforms.image import (
    BY_VARIABLE,
    CLUSTER,
    RANGE,
    ImageScaleBy,
    Order,
    as_image,
    read_image,
)
from twotone_vl.transforms.rows.clustering import Method
from twotone_vl.transforms.rows.distances import Metric
from twotone_vl.transforms.rows.series_rows import RowSort
from twotone_vl.transforms.rows.sortable import Collapse, Groups, Quantiles, RowName
from twotone_vl.transforms.scales.scale import Levels
from twotone_vl.transforms.scales.standardize import Scaling


@checked
@takes_arrays(as_image)
@in_box
@documented(option_help.IMAGE)
def data_image(
    data: Any,
    *,
    label: Column | Sequence[Column] | None = None,
    series: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    attributes: Column | Sequence[Column] | None = None,
    detail: Column | Sequence[Column] | None = None,
    group_by: Column | None = None,
    column_attributes: Any = None,
    column_group_by: str | None = None,
    scale: Scaling | Literal["auto"] | Mapping[str, Scaling] = RANGE,
    scale_by: ImageScaleBy | None = BY_VARIABLE,
    levels: Levels | Mapping[str, Sequence[float]] | None = None,
    origin: float | None = None,
    sort: Order = "cluster",
    reverse: bool = False,
    like: RowName | None = None,
    sort_columns: Order | None = CLUSTER,
    method: Method | None = None,
    metric: Metric = "euclidean",
    collapse: Collapse | None = None,
    column_method: Method | None = None,
    column_metric: Metric | None = None,
    linkage: Any = None,
    column_linkage: Any = None,
    optimal_ordering: bool | None = None,
    groups: Groups | None = None,
    column_groups: Groups | None = None,
    brush: Quantiles | None = None,
    brush_series: Sequence[Any] | None = None,
    brush_sort: RowSort | None = None,
    palette: PaletteLike | Mapping[str, str] | None = None,
    attribute_colors: AttributeColors | None = None,
    chromaticity: Sequence[float] | None = None,
    exposure: Annotated[float, Range(-24, 24)] | None = None,
    triangle: Literal["lower", "upper"] | None = None,
    dendrograms: bool = True,
    summary: bool = True,
    cell_labels: CellLabels | Any = "auto",
    row_labels: Sequence[Any] | None = None,
    search: bool | str = False,
    link: Name | Sequence[Name] | None = None,
    enlarge: bool = True,
    width: Width | None = None,
    height: Height | None = None,
    title: str | None = None,
    value_title: str | None = None,
    value_format: str | None = None,
    label_width: Pixels | None = None,
    legend: LegendKind = True,
    note: str | bool = True,
    font_size: FontSize | None = None,
    render: Render = "auto",
    name: Name | None = None,
) -> alt.LayerChart:
    """Draw a table of observations by variables as a clustered image, with a color for each cell.

    Rows and columns are ordered so that neighbours are alike. A click on a variable sorts by it, a second reverses
    that, and a third goes back. A drag brushes rows. The display is the data image of Minnotte (1998), after
    Wegman (1990).

    Parameters
    ----------
    palette
        A palette or its name, or CSS colors from low to high. By default, ember, or balance for signed values.
        States take a dict of colors too.
    attribute_colors
        The colors of attributes of rows or columns, by name: for each a palette, or a dict of colors by category.
    chromaticity
        The u' and v' of a LogLuv image; amber by default.
    exposure
        The stops at which the slider of a LogLuv image starts. More shows the low values better.
    triangle
        Show only this half of a square table, with its diagonal.
    summary
        Show each variable's real range and spread under its column, where there is room.
    cell_labels
        What to write on the cells: their values, the rows' names with a white shadow, or nothing. 'auto' writes the
        values of up to 400 cells if they fit. A second table with the same labels, or its file, gives any text.
    enlarge
        Where rows are too thin to name, let a drag that brushes some also enlarge them.
    width
        The width of the cells together, in pixels; 'container' to fill the page's box; or a length such as '89mm' for
        the whole figure.
    height
        Their height, or a length for the whole figure. With more rows than pixels, neighbouring rows are averaged; by
        default, past 2,000 rows.

    Returns
    -------
    altair.LayerChart

    Notes
    -----
    Clustering finds groups in any table, even in noise, and other scales or methods find others. Past 5,000 rows it
    is approximate, and both the chart and a warning say so.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> from vega_datasets import local_data
    >>> chart = tt.data_image(local_data.iris(), scale="zscore", groups=3)
    """
    arguments = dict(locals())
    if fits(cell_labels, bool | None):
        arguments["cell_labels"] = "values" if cell_labels else "none"
    image = read_image(data, arguments, square=True)
    palettes, options = filled(ImagePalettes, arguments), filled(RowOptions, arguments)
    return draw_image(image, palettes, options, filled(ImageOptions, arguments))
