"""The public builder of contours."""

from collections.abc import Sequence
from typing import Annotated, Any

import altair as alt

from twotone_vl.charts.contours.colors import Colors
from twotone_vl.charts.contours.draw import ContourRender, Drawing, Hover, Look
from twotone_vl.charts.field import Field
from twotone_vl.charts.parts.canvas import assemble, fixed_layer
from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.grid import AxisScale, Combine, FirstRow, GridSource
from twotone_vl.errors import plural
from twotone_vl.options import Column, Pixels, Range, checked, is_list
from twotone_vl.transforms.contours.levels import Isovalues, LevelScale
from twotone_vl.transforms.contours.tables import Contours
from twotone_vl.transforms.scales.scale import Base, Breaks, ScaleOptions


@checked
def contours(
    data: Any,
    *,
    x: Column | None = None,
    y: Column | None = None,
    value: Column | None = None,
    extent: Sequence[float] | None = None,
    first_row: FirstRow = "bottom",
    x_scale: AxisScale = "linear",
    y_scale: AxisScale = "linear",
    aggregate: Combine | None = None,
    levels: Isovalues = 10,
    scale: LevelScale = "linear",
    base: Base | None = None,
    breaks: Breaks = "round",
    origin: float | None = None,
    palette: PaletteLike | None = None,
    filled: bool | None = None,
    lines: bool = True,
    labels: bool = True,
    heatmap: bool = False,
    closed: bool = False,
    line_color: str | None = None,
    opacity: Annotated[float, Range(0, 1)] = 1,
    hover: Hover | None = None,
    width: Pixels | None = None,
    height: Pixels | None = None,
    title: str | None = None,
    value_title: str | None = None,
    legend: bool = True,
    render: ContourRender = "auto",
) -> alt.LayerChart:
    """Draw the contours of a grid as labelled lines, filled bands, or lines over a heatmap.

    The axes are in data coordinates with y up, and other layers share them.

    Parameters
    ----------
    data
        A 2-D array; a wide table with y as its index and x as its column names; or a long table with a row a sample
        of a rectilinear grid, whose spacing may be uneven.
    x
        The column of a long table with the numbers, times or ordered names along x.
    y
        The same along y. Given alone, it is the column of a wide table with each row's position.
    value
        The column of a long table with the values. By default, the only other one.
    extent
        The x of an array's first and last column, then its least and greatest y. By default they count from 0.
    first_row
        Where an array's first row goes. Pictures and most elevation files start at the top.
    x_scale, y_scale
        Whether that axis is linear or logarithmic. Interpolation follows it.
    aggregate
        How to combine values that share an x and a y, which is otherwise an error.
    levels
        About how many bands to use, between round isovalues; or a list of one or more isovalues.
    scale
        Whether round isovalues are evenly spaced or powers. It does not change how values are interpolated.
    base
        The base whose powers are the isovalues of a log scale.
    breaks
        How isovalues are chosen: round and even, at quantiles, or round over the range without outliers.
    origin
        The value from which colors diverge. By default 0, if there are values on both sides of it.
    palette
        A palette's or Vega scheme's name (add '_r' to reverse it), or CSS colors from low to high: one for each band
        or unfilled line, or any number to blend through.
    filled
        Fill the bands between the levels. By default they are filled, unless there is a heatmap.
    lines
        Draw a line at each level.
    labels
        Write the levels along the lines.
    heatmap
        Draw the samples as a heatmap under the lines.
    closed
        Close each line along the border and around missing values, so that it encloses the values at or above it.
    line_color
        One CSS color for all lines and labels.
    opacity
        The opacity of the bands or the heatmap, for laying them over another chart.
    hover
        What tooltips give: the band or line under the pointer, or the nearest sample. By default, filled contours give
        the band; others give the line, and between lines the sample.
    width
        The width in pixels. By default the longer side is 600, and x and y of a similar range are at one scale.
    height
        The height in pixels.
    title
        The chart's title.
    value_title
        What the legend and tooltips call the values, such as 'Height (m)'. By default, the column's name.
    legend
        Show the legend.
    render
        Draw paths or an image. 'auto' uses an image, with a warning, for more than 120,000 vertices.

    Returns
    -------
    altair.LayerChart

    Notes
    -----
    A sample that equals a level counts as above it, and so does a saddle whose four corners have that mean. A cell
    with a missing corner is a hatched hole. Between samples, a contour is an interpolation and not a measurement.

    Examples
    --------
    >>> import numpy as np
    >>> import twotone_vl as tt
    >>> y, x = np.mgrid[-2:2:60j, -3:3:90j]
    >>> chart = tt.contours(x * np.exp(-(x**2) - y**2), extent=[-3, 3, -2, 2])
    """
    look = Look(filled, lines, labels, heatmap, closed, line_color, opacity, hover, scale, render)
    look.warn_unused(palette is not None, origin is not None)
    grid = GridSource(x, y, extent, first_row, aggregate, x_scale, y_scale).read(data, value)
    traced = Contours.of(grid, ScaleOptions(levels, scale, base, breaks=breaks), heatmap=heatmap)
    grid, bands, field = traced.grid, traced.bands, Field.of(grid, width, height)
    colors = Colors.of(bands, palette, origin, is_list(levels))
    drawing = Drawing(grid, field, bands, colors, look, value_title or grid.title)
    parts = [field.layer(drawing.layers())]
    if legend:
        parts.append(fixed_layer(drawing.legend().layers()))
    description = (
        f"Contours of {drawing.title} over {grid.x.axis.title} and {grid.y.axis.title}, "
        f"at {plural(len(bands.levels), 'level')} between {bands.edges[0]:g} and {bands.edges[-1]:g}."
    )
    return assemble(field.frame(), {"layer": parts}, field.width, field.height, description, title)
