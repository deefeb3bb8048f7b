"""The public builder of data images."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal

import altair as alt

from twotone_vl.charts.image.cell_labels import CellLabels
from twotone_vl.charts.image.colors import ImagePalettes
from twotone_vl.charts.image.draw import ImageParts, ImageTitles, draw_image
from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.tables.observations import ImageRoles, read_observations
from twotone_vl.options import Column, LegendKind, Name, Pixels, Range, Render, Width, checked
from twotone_vl.transforms.array_calls import as_matrix, takes_arrays
from twotone_vl.transforms.image import (
    BY_VARIABLE,
    CLUSTER,
    RANGE,
    CellScaling,
    ColumnOptions,
    Groups,
    Order,
    arrange_image,
)
from twotone_vl.transforms.rows.arrangement import Ordering
from twotone_vl.transforms.rows.clustering import Clustering, Method, Metric
from twotone_vl.transforms.scales.scale import Levels
from twotone_vl.transforms.scales.standardize import ScaledBy, Scaling


@checked
@takes_arrays(as_matrix)
def data_image(
    data: Any,
    *,
    label: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    attributes: Column | Sequence[Column] | None = None,
    detail: Column | Sequence[Column] | None = None,
    group_by: Column | None = None,
    column_attributes: Any = None,
    column_group_by: str | None = None,
    scale: Scaling | Literal["auto"] | Mapping[str, Scaling] = RANGE,
    scale_by: ScaledBy = BY_VARIABLE,
    levels: Levels | Mapping[str, Sequence[float]] | None = None,
    origin: float | None = None,
    sort: Order = "cluster",
    reverse: bool = False,
    sort_columns: Order = CLUSTER,
    method: Method | None = None,
    metric: Metric = "euclidean",
    column_method: Method | None = None,
    column_metric: Metric | None = None,
    linkage: Any = None,
    column_linkage: Any = None,
    optimal_ordering: bool | None = None,
    groups: Groups | None = None,
    column_groups: Groups | None = None,
    palette: PaletteLike | Mapping[str, str] | None = None,
    attribute_colors: Mapping[str, PaletteLike | Mapping[str, str]] | None = None,
    chromaticity: Sequence[float] | None = None,
    exposure: Annotated[float, Range(-24, 24)] | None = None,
    triangle: Literal["lower", "upper"] | None = None,
    dendrograms: bool = True,
    summary: bool = True,
    cell_labels: CellLabels | Any = "auto",
    row_labels: Sequence[Any] | None = None,
    search: bool = False,
    enlarge: bool = True,
    width: Width | None = None,
    height: Pixels | None = None,
    title: str | None = None,
    value_title: str | None = None,
    value_format: str | None = None,
    label_width: Pixels | None = None,
    legend: LegendKind = True,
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
        Aggregates such as 'mean(v)' combine the rows of each label.
    attributes
        Columns to show as side colors: categories in distinct colors, numbers and times along a ramp. By default, up
        to four columns of at most 12 categories each. Other text is shown on hover.
    detail
        More columns to carry, for your filters and facets and for the tooltip.
    group_by
        A column that puts the rows in labelled groups. Sorting and clustering work within each.
    column_attributes
        A table with a row for each variable, or its file. Its columns are drawn as strips of color above the cells.
    column_group_by
        A column of column_attributes that puts the variables in labelled groups.
    scale
        How values become colors: by their place in the range, z-score, rank, logarithm, or as LogLuv luminance with
        an exposure slider. 'nominal' gives each state, such as an answer, a color. A dict by column may mix range,
        rank and log. 'auto' takes a log scale where a range would be flat, and one scale for columns that are times.
        'linear' is another name for 'range'.
    scale_by
        Scale each variable alone, each row alone, or all as one if they have the same unit. A square table with the
        same labels on both sides, and one with levels or an origin in its own unit, is by default scaled as one.
    levels
        The values at the ends of the color scale, or all its thresholds, or about how many round intervals it has.
        With scale='zscore' they are z-scores. A dict gives variables ranges of their own. Values beyond the ends have
        the ends' colors.
    origin
        The value that has the neutral color in the middle of a diverging palette.
    sort
        The order of the rows: clustered, as in the input, by name, by their mean scaled value, by a column with the
        lowest first, or a list of labels, after which the rest follow.
    reverse
        Reverse the order of the rows.
    sort_columns
        The order of the variables, given as for sort; a row's label sorts them by that row's scaled values. 'rows'
        gives them the rows' order, which is the default for a square table with the same labels on both sides.
    method
        SciPy's linkage method. By default, ward for the euclidean metric and otherwise average.
    metric
        The distance between rows, and between columns, of scaled values. In Python it may be a function of two arrays.
    column_method
        The linkage method for the columns, if it is not that of the rows.
    column_metric
        The distance between columns, if it is not that between rows.
    linkage
        A SciPy linkage matrix of your own for the rows, whose leaves are numbered in the table's order.
    column_linkage
        The same for the variables.
    optimal_ordering
        Turn branches so that neighbouring leaves are as alike as possible. By default, for up to 600 leaves,
        except with z-scores by row, which keep the order of seaborn's clustermap.
    groups
        Cut the rows' tree into this many groups, shown by gaps and side colors.
    column_groups
        Cut the columns' tree into this many groups.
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
    dendrograms
        Draw the trees.
    summary
        Show each variable's real range and spread under its column, where there is room.
    cell_labels
        What to write on the cells: their values, the rows' names with a white shadow, or nothing. 'auto' writes the
        values of up to 400 cells if they fit. A second table with the same labels, or its file, gives any text.
    row_labels
        Name only these rows. Where rows are thin, a line leads from each to its name.
    search
        Add a box that keeps the rows whose names contain its text.
    enlarge
        Where rows are too thin to name, let a drag over some enlarge them.
    width
        The width of the cells together, in pixels, or 'container' to fill the page's box.
    height
        Their height. With more rows than pixels, neighbouring rows are averaged; by default, past 2,000 rows.
    title
        The chart's title.
    value_title
        What the legend and tooltips call the values.
    value_format
        A d3 format, such as '.1%', for the values in tooltips, on the cells and in a legend of their unit.
    label_width
        The most pixels that a name may take: 220 by default. Longer names lose what all of them share, which is
        said once above, and are then shortened so that they stay distinct.
    legend
        Show the legend and the line on how the chart was made, or with 'ramp' the legend alone.
    render
        Draw rect marks or images. 'auto' uses images for more than 20,000 cells.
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
    image = arrange_image(
        read_observations(data, ImageRoles(label, columns, attributes, detail, group_by), scale),
        CellScaling(scale, scale_by, levels, origin, palette),
        Ordering(sort, Clustering(method, metric, optimal_ordering), groups, linkage, reverse),
        ColumnOptions(
            sort_columns,
            column_groups,
            column_linkage,
            column_method,
            column_metric,
            column_attributes,
            column_group_by,
        ),
        square=True,
    )
    return draw_image(
        image,
        ImagePalettes(palette, attribute_colors, chromaticity, exposure),
        ImageParts(
            width, height, triangle, dendrograms, summary, cell_labels, row_labels, search, enlarge, render, name
        ),
        ImageTitles(title, value_title, value_format, legend, label_width),
    )
