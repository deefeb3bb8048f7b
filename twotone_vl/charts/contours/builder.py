"""The public builder of contours."""

from collections.abc import Sequence
from typing import Annotated, Any

import altair as alt
import numpy as np

from twotone_vl import option_help
from twotone_vl.charts.contours.basemap import basemap_layers, on_basemap
from twotone_vl.charts.contours.images import heatmap_layer, hole_layer, raster_layer
from twotone_vl.charts.contours.legend import contour_legend, level_captions
from twotone_vl.charts.contours.paths import band_layer, line_layers, line_tooltips, lines_in_pixels, pointer_to_bands
from twotone_vl.charts.contours.style import ContourRender, ContourStyle, Hover
from twotone_vl.charts.figure import in_box
from twotone_vl.charts.guides.heading import Notes, plane_heading
from twotone_vl.charts.planes.plot import Plot
from twotone_vl.charts.planes.samples import number_or_gap, sample_layer
from twotone_vl.charts.vega.hosts import with_vegafusion
from twotone_vl.charts.vega.layers import Spec
from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.grids.grid_source import AxisScale, Combine, FirstRow, GridSource
from twotone_vl.errors import plural, warn_unused
from twotone_vl.options import Column, FontSize, Height, LegendKind, Range, Width, checked, documented
from twotone_vl.transforms.contours.colors import ContourColors, choose_colors
from twotone_vl.transforms.contours.levels import Isovalues, LevelScale
from twotone_vl.transforms.contours.tables import DEFAULT_LEVELS, Contours
from twotone_vl.transforms.scales.channel import merge_value_options
from twotone_vl.transforms.scales.scale import Base, Breaks, ScaleOptions


@checked
@in_box
@documented(option_help.BOX)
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
    levels: Isovalues = DEFAULT_LEVELS,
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
    basemap: Any = None,
    width: Width | None = None,
    height: Height | None = None,
    title: str | None = None,
    value_title: str | None = None,
    value_format: str | None = None,
    legend: LegendKind = True,
    note: str | bool = True,
    font_size: FontSize | None = None,
    render: ContourRender = "auto",
) -> alt.LayerChart:
    """Draw the contours of a grid as labelled lines, filled bands, or lines over a heatmap.

    The axes are in data coordinates with y up, and other layers share them.

    Parameters
    ----------
    data
        A 2-D array; an xarray DataArray or Dataset; a wide table with y as its index and x as its column names; or a
        long table with a row for each sample of a rectilinear grid, whose spacing may be uneven.
    x
        The column of a long table with the numbers, times or ordered names along x, or a DataArray's coordinate.
        Like y and value, it may be Altair's shorthand or a channel.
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
        the band, and a heatmap gives the sample; lines alone give their level, and between them the sample.
    basemap
        Coasts or borders to draw over a grid of longitude and latitude: the path or dict of GeoJSON or TopoJSON, or
        anything with __geo_interface__.
    width
        The width in pixels, 'container' to fill the page's box, or a length such as '89mm' for the whole
        figure. By default the longer side is 600, and x and y of a similar range are at one scale.
    height
        The height in pixels, or a length for the whole figure.
    title
        The chart's title.
    value_title
        What the legend and tooltips call the values, such as 'Height (m)'. By default, the column's name.
    value_format
        A d3 format, such as '.1f' or '.0%', for the values in the legend, the labels and the tooltips.
    legend
        Show the legend. It has no prose, so 'ramp' is the same as True.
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
    filled = not heatmap if filled is None else filled
    style = ContourStyle(filled, heatmap, lines, labels, closed, line_color, opacity, hover, render)
    if line_color is not None and not style.colored:
        warn_unused("on unfilled lines of one line_color=", palette=palette is not None, origin=origin is not None)
    source = GridSource(x, y, extent, first_row, aggregate, x_scale, y_scale)
    options = ScaleOptions(levels, scale, base, palette, breaks=breaks, style="continuous" if heatmap else "discrete")

    traced = Contours.read(data, value, source, options, origin)
    grid, bands = traced.grid, traced.bands
    said = merge_value_options([grid.field], "value", value_title=value_title, value_format=value_format, legend=legend)
    name, value_format = said["value_title"] or grid.title, said["value_format"]
    colors = choose_colors(traced, line_color, filled, heatmap, opacity)
    grid, borders = (grid, None) if basemap is None else on_basemap(grid, basemap)

    plot = Plot.of(grid, width, height)
    map_layers = [] if borders is None else basemap_layers(borders, plot)
    layers = _layers(traced, plot, colors, style, map_layers, name, value_format)
    heading = "" if name == "value" and not said["value_title"] else name  # the stand-in says nothing
    keys = [contour_legend(traced, colors, style, heading, value_format, plot.size.room)] if said["legend"] else []
    description = (
        f"Contours of {name} over {grid.x.axis.title} and {grid.y.axis.title}, "
        f"at {plural(len(bands.levels), 'level')} between {bands.edges[0]:g} and {bands.edges[-1]:g}."
    )
    guides = [plane_heading(keys, plot.size.width, Notes(caption=[description]))]
    guides += [pointer_to_bands()] if filled and not with_vegafusion() else []
    return plot.chart(layers, guides, description, title)


def _layers(
    traced: Contours,
    plot: Plot,
    colors: ContourColors,
    style: ContourStyle,
    basemap: list[Spec],
    name: str,
    value_format: str | None,
) -> list[Spec]:
    """From the bottom up. Of the marks under the pointer, the topmost gives the tooltip."""
    grid, levels, lines = traced.grid, traced.bands.levels.tolist(), lines_in_pixels(traced, plot, style)
    layers = [heatmap_layer(grid, colors.scale, plot.size, style.opacity)] if style.heatmap else []
    if np.isnan(grid.values).any():
        layers.append(hole_layer(grid, plot.size))
    if lines is None:
        layers.append(raster_layer(traced, colors, plot.size, style))
    elif style.filled:
        layers.append(band_layer(traced, plot, colors.scale.fills, style.opacity, name, value_format))
    layers += basemap
    if lines is not None and style.lines:
        layers += line_layers(lines, levels, level_captions(traced.bands, value_format), plot, colors, style)
    if lines is None or style.hover == "samples" or (style.hover is None and not style.filled):
        layers.append(sample_layer(plot, {"value": grid.values}, [(name, number_or_gap("value", value_format))]))
    on_lines = style.hover == "contours" or (style.hover is None and not style.heatmap)
    if lines is not None and style.lines and not style.filled and on_lines:
        layers.append(line_tooltips(lines, levels, f"{name}, contour line", value_format))
    return layers
