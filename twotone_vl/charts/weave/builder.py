"""The public builder of weaves."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any

import altair as alt
import narwhals as nw

from twotone_vl import option_help
from twotone_vl.charts.figure import in_box
from twotone_vl.charts.guides.heading import Notes, plane_heading
from twotone_vl.charts.planes.plot import Plot, PlotSize
from twotone_vl.charts.weave.draw import draw_grid, draw_map
from twotone_vl.charts.weave.legend import WeaveLabels, weave_legends
from twotone_vl.charts.weave.small import small_regions, warn_small_cells
from twotone_vl.data.grids.grid_source import AxisScale, Combine, FirstRow, GridSource
from twotone_vl.data.tables.data_arrays import is_dataset
from twotone_vl.errors import TwoToneError, warn_unused
from twotone_vl.geo.projection import ProjectionName
from twotone_vl.options import Column, FontSize, Height, LegendKind, Range, Width, checked, documented
from twotone_vl.transforms.contours.levels import LevelScale
from twotone_vl.transforms.scales.scale import Breaks, Levels
from twotone_vl.transforms.weave.grids import GridCells, read_cells
from twotone_vl.transforms.weave.maps import MapRegions, MapSource, Unmatched
from twotone_vl.transforms.weave.patterns import Angle, Pattern, PatternOptions
from twotone_vl.transforms.weave.picture import Weaving
from twotone_vl.transforms.weave.segments import Foreground
from twotone_vl.transforms.weave.variables import HueOptions, Threshold


@checked
@in_box
@documented(option_help.BOX)
def weave(
    shapes: Any = None,
    data: Any = None,
    *,
    variables: Sequence[Column],
    key: Column | None = None,
    shape_key: str | None = None,
    layer: str | None = None,
    projection: ProjectionName = "auto",
    unmatched: Unmatched = "outline",
    x: Column | None = None,
    y: Column | None = None,
    extent: Sequence[float] | None = None,
    first_row: FirstRow = "bottom",
    x_scale: AxisScale = "linear",
    y_scale: AxisScale = "linear",
    aggregate: Combine | None = None,
    levels: Levels | Mapping[str, Levels] | None = None,
    scale: LevelScale | Mapping[str, LevelScale] = "linear",
    breaks: Breaks | Mapping[str, Breaks] = "round",
    threshold: Threshold | Mapping[str, Threshold] | None = None,
    palette: str | Sequence[str] | Mapping[str, str] | None = None,
    pattern: Pattern | None = None,
    grain: Annotated[int, Range(1, 16)] | None = None,
    angle: Angle = 45,
    texture: str | Sequence[str] | Mapping[str, str] | Any = None,
    texture_by: Column | None = None,
    texture_size: Annotated[int, Range(8, 2048)] | None = None,
    foreground: Foreground = "light",
    seed: Annotated[int, Range(0)] = 0,
    enlarge: bool = False,
    line_color: str | None = None,
    width: Width | None = None,
    height: Height | None = None,
    title: str | None = None,
    value_title: Mapping[str, str] | None = None,
    value_format: str | Mapping[str, str] | None = None,
    legend: LegendKind = True,
    note: str | bool = True,
    font_size: FontSize | None = None,
) -> alt.LayerChart:
    """Weave two to six variables over the regions of a map or the cells of a grid, each in a hue of its own.

    The colors lie side by side in a pattern or a texture, so each can still be read. The method is by Shenas and
    Interrante (2005). `levels`, `scale`, `breaks`, `threshold` and `palette` may each be a dict by variable.

    Parameters
    ----------
    shapes
        The regions: the path or dict of GeoJSON or TopoJSON, or anything with __geo_interface__. For a grid, a long
        table, a dict of 2-D arrays or an xarray Dataset instead.
    data
        A table with a row for each region. By default, the properties of the shapes.
    variables
        The two to six columns to weave. Like the other columns, each may be Altair's shorthand or a channel.
    key
        The column that says which region a row is for. By default, the index.
    shape_key
        The property of the shapes that holds the same keys, or 'id'. By default, the one that clearly fits best.
        For shapes that have no ids, 'id' is their order, counted from 0.
    layer
        The object of a TopoJSON file to draw. By default, the first.
    projection
        'auto' keeps areas true, and gives the United States insets. 'identity' is for projected coordinates.
    unmatched
        Whether regions that have no row are drawn as empty outlines, or left out so that the rest fill the map.
    x
        For a grid in a long table, the column of positions along x.
    y
        The same along y.
    extent
        The x of the arrays' first and last column, then their least and greatest y. By default they count from 0.
    first_row
        Where the arrays' first row goes.
    x_scale, y_scale
        Whether that axis of a grid is linear or logarithmic.
    aggregate
        How to combine rows that share a key, or an x and a y, which is otherwise an error.
    levels
        About how many steps of strength to use, at round thresholds (by default 4); or the thresholds themselves.
    scale
        Whether round thresholds are evenly spaced or powers. On a log scale, zero is gray.
    breaks
        How thresholds are chosen: round and even, at quantiles, or round over the range without outliers.
    threshold
        Show a variable at full strength where it is above this value, and not at all elsewhere. A column of only
        true and false is shown so by default.
    palette
        A CSS color for each variable, or the name of a categorical Vega scheme.
    pattern
        How the area is shared: by noise, by stripes, by a texture's intensity or by its orientations; 'composite'
        blends the colors instead. By default noise; orientation for our textures, and intensity for an image.
    grain
        The size of the noise's squares, or the width of a stripe, in pixels. By default 1 to 4, to suit the regions.
    angle
        The direction of stripes, in degrees counterclockwise from the horizontal.
    texture
        'basket' (two directions), 'parquet' (four), or any image: its path, a Pillow image or an array. With
        texture_by, a list of them or a dict by category.
    texture_by
        A column of categories that chooses each region's texture.
    texture_size
        The width in pixels at which a texture repeats. By default, its threads are at most 7 pixels apart.
    foreground
        Which pixels of a texture take color when it is divided by orientation.
    seed
        The seed of the noise, and of the splitting of ties in a texture's intensity.
    enlarge
        Show regions that are too small for the pattern as swatches below the map, instead of warning about them.
    line_color
        The CSS color of the outlines.
    width
        The width in pixels, 'container' to fill the page's box, or a length such as '89mm' for the whole
        figure. By default a map fits in 900 x 700, and the longer side of a grid is 600.
    height
        The height in pixels, or a length for the whole figure.
    title
        The chart's title.
    value_title
        What the legend and tooltips call each column, as a dict by column.
    value_format
        A d3 format, such as '.1f' or '.0%', for the values in the legend and the tooltips, or a dict of them by column.
    legend
        Show the legend. It has no prose, so 'ramp' is the same as True.

    Returns
    -------
    altair.LayerChart
        A user's layers share its projection, or on a grid its x and y.

    Notes
    -----
    A weave needs area: it suits large regions of one value. From afar the colors blend, and a texture's shading makes
    strengths harder to judge than presence. Where a value is missing, its part of the pattern is left empty.

    Examples
    --------
    >>> import numpy as np
    >>> import twotone_vl as tt
    >>> north, east = np.mgrid[0:40, 0:60]
    >>> chart = tt.weave({"north": north, "east": east}, variables=["north", "east"], texture="basket")
    """
    down: Any = height  # in pixels by now
    source = GridSource(x, y, extent, first_row, aggregate, x_scale, y_scale)
    regions: GridCells | MapRegions
    if _is_grid(shapes, data, x, y):
        given = {"key": key is not None, "projection": projection != "auto", "unmatched": unmatched != "outline"}
        warn_unused("on a grid", **given, shape_key=shape_key, layer=layer, enlarge=enlarge, line_color=line_color)
        regions = read_cells(data if shapes is None else shapes, source, variables, texture_by, width, down)
    elif extent is not None or (first_row, x_scale, y_scale) != ("bottom", "linear", "linear"):
        raise TwoToneError("extent=, first_row=, x_scale= and y_scale= place a grid. Leave them out of a map.")
    else:
        join = MapSource(key, shape_key, layer, projection, unmatched, aggregate, width, down)
        regions = join.read(shapes, data, variables, texture_by)

    hues = HueOptions(levels, scale, breaks, threshold, palette)
    patterns = PatternOptions(pattern, grain, angle, texture_size, foreground, seed)
    weaving = Weaving.of(regions, hues.variables(regions), patterns, texture)

    size = PlotSize(regions.owner.shape[1], regions.owner.shape[0], width == "container", keeps_aspect=True)
    labels = WeaveLabels.of(regions, value_title, value_format)
    caption = f"Each variable has its own hue, which is the stronger the higher its value: {', '.join(labels.titles)}."
    keys = weave_legends(weaving, labels, size.room) if legend else []
    guides = [plane_heading(keys, size.width, Notes(caption=[caption]))]
    if isinstance(regions, GridCells):
        warn_small_cells(weaving)
        return draw_grid(weaving, regions, Plot.of(regions.grid, width, height), labels, guides, title)
    guides += small_regions(weaving, regions, labels, enlarge, size.width)
    return draw_map(weaving, regions, size, labels, guides, title, line_color)


def _is_grid(shapes: Any, data: Any, x: Any, y: Any) -> bool:
    first = data if shapes is None else shapes
    if x is not None or y is not None or is_dataset(first):
        if shapes is not None and data is not None:
            raise TwoToneError("x= and y= are for a grid, which has no shapes. Leave out the shapes, or use key=.")
        return True
    if nw.dependencies.is_into_dataframe(first) and not hasattr(first, "__geo_interface__"):
        raise TwoToneError("A table needs shapes before it, as in weave(shapes, table), or for a grid x= and y=.")
    if getattr(first, "ndim", 1) > 1 and not hasattr(first, "__geo_interface__"):
        raise TwoToneError("Give a grid as a Dataset or a dict of 2-D arrays, one for each name in variables=.")
    return isinstance(first, Mapping) and "type" not in first and (shapes is None or data is None)
