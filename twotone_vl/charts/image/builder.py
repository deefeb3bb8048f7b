"""The public builder of data images."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any

import altair as alt

from twotone_vl.charts.image.colors import CellColorOptions
from twotone_vl.charts.image.draw import CellLabels, ImageParts, draw_image
from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.observations import read_observations
from twotone_vl.options import Column, Name, Pixels, Range, Render, checked
from twotone_vl.transforms.image import Groups, Order, Ordering, arrange_image
from twotone_vl.transforms.ordering.clustering import Clustering, Method, Metric
from twotone_vl.transforms.scales.standardize import ScaledBy, Scaling


@checked
def data_image(
    data: Any,
    *,
    label: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    attributes: Column | Sequence[Column] | None = None,
    scale: Scaling | Mapping[str, Scaling] = "range",
    scale_by: ScaledBy = "variable",
    sort: Order = "cluster",
    reverse: bool = False,
    sort_columns: Order = "cluster",
    method: Method | None = None,
    metric: Metric = "euclidean",
    optimal_ordering: bool | None = None,
    groups: Groups | None = None,
    column_groups: Groups | None = None,
    palette: PaletteLike | None = None,
    chromaticity: Sequence[float] | None = None,
    exposure: Annotated[float, Range(-24, 24)] | None = None,
    dendrograms: bool = True,
    summary: bool = True,
    cell_labels: CellLabels = "auto",
    width: Pixels | None = None,
    height: Pixels | None = None,
    title: str | None = None,
    value_title: str | None = None,
    legend: bool = True,
    render: Render = "auto",
    name: Name | None = None,
) -> alt.LayerChart:
    """Draw a table of observations by variables as a clustered image, with a color for each cell.

    Rows and columns are ordered so that neighbours are alike. A click on a variable sorts by it, a second reverses
    that, and a third goes back. The display is the data image of Minnotte (1998), after Wegman (1990).

    Parameters
    ----------
    data
        A pandas, Polars or Arrow table with a row for each observation.
    label
        The column, or columns, that name the rows. By default, the index or the first column of distinct names.
    columns
        The variables; other columns are then left out. By default, all columns of numbers but identifiers.
    attributes
        Columns of categories to show as side colors. By default, up to four with at most 12 categories each. Other
        text is shown on hover.
    scale
        How values become colors: by their place in the range, z-score, rank, logarithm, or as LogLuv luminance with
        an exposure slider. A dict by column may mix range, rank and log.
    scale_by
        Scale each variable alone, or all as one if they have the same unit.
    sort
        The order of the rows: clustered, as in the input, by name, by their mean scaled value, by a column with the
        lowest first, or a list of labels, after which the rest follow.
    reverse
        Reverse the order of the rows.
    sort_columns
        The order of the variables, given as for sort; a row's label sorts them by that row's scaled values.
    method
        SciPy's linkage method. By default, ward for the euclidean metric and otherwise average.
    metric
        The distance between rows, and between columns, of scaled values.
    optimal_ordering
        Turn branches so that neighbouring leaves are as alike as possible. By default, for up to 600 leaves.
    groups
        Cut the rows' tree into this many groups, shown by gaps and side colors.
    column_groups
        Cut the columns' tree into this many groups.
    palette
        A palette or its name, or CSS colors from low to high. By default, ember, or balance for signed values.
    chromaticity
        The u' and v' of a LogLuv image; amber by default.
    exposure
        The stops at which the slider of a LogLuv image starts. More shows the low values better.
    dendrograms
        Draw the trees.
    summary
        Show each variable's real range and spread under its column, where there is room.
    cell_labels
        What to write on the cells: their values, the rows' names with a white shadow, or nothing. 'auto' writes the
        values of up to 400 cells if they fit.
    width
        The width of the cells together, in pixels.
    height
        Their height. With more rows than pixels, neighbouring rows are averaged; by default, past 2,000 rows.
    title
        The chart's title.
    value_title
        What the legend and tooltips call the values.
    legend
        Show the legend and the line on how the chart was made.
    render
        Draw rect marks or images. 'auto' uses images for more than 30,000 cells.
    name
        The name of the chart's selections. By default it is derived from the content.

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
    seen = read_observations(data, label, columns, attributes)
    orderings = Ordering(sort, reverse, groups), Ordering(sort_columns, groups=column_groups)
    image = arrange_image(seen, scale, scale_by, *orderings, Clustering(method, metric, optimal_ordering))
    parts = ImageParts(width, height, dendrograms, summary, cell_labels, title, value_title, legend, render, name)
    return draw_image(image, CellColorOptions(palette, chromaticity, exposure), parts)
