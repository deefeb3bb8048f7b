"""Values along curves, as two-tone ribbons (Saito et al. 2005, figure 12)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, Any

import altair as alt
import numpy as np
import pandas as pd
import shapely

from twotone_vl import option_help
from twotone_vl.charts.figure import in_box
from twotone_vl.charts.guides.heading import Notes, plane_heading
from twotone_vl.charts.guides.two_tone_legend import GAP_COLOR, two_tone_legend
from twotone_vl.charts.planes.outlines import outline_layer
from twotone_vl.charts.planes.plot import Plot, PlotSize
from twotone_vl.charts.planes.samples import number_or_gap
from twotone_vl.charts.vega.data import chart_data
from twotone_vl.charts.vega.layers import Spec, expr, inline, lookup, mark_layer
from twotone_vl.charts.vega.text import tooltip
from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.grids.grid import CONTAINER_WIDTH, Side
from twotone_vl.data.grids.paths import PathPoints, read_paths
from twotone_vl.errors import plural
from twotone_vl.limits import check_size
from twotone_vl.options import Column, FontSize, Height, LegendKind, Range, Width, checked, documented, is_list
from twotone_vl.transforms.array_calls import as_paths, takes_arrays
from twotone_vl.transforms.ribbon import ribbon_pieces
from twotone_vl.transforms.scales.channel import merge_value_options
from twotone_vl.transforms.scales.fit import count_outside, fit_scale, warn_outside
from twotone_vl.transforms.scales.scale import Base, Levels, Positive, Scale, ScaleKind, ScaleOptions

HOW_TO_READ = "The two colors give the interval; the share of the width that the higher one fills gives the value."


@checked
@takes_arrays(as_paths)
@in_box
@documented(option_help.BOX)
def two_tone_ribbon(
    data: Any,
    *,
    x: Column,
    y: Column,
    value: Column,
    series: Column | Sequence[Column] | None = None,
    closed: bool = False,
    levels: Levels | None = None,
    scale: ScaleKind = "linear",
    base: Base | None = None,
    period: Positive | None = None,
    palette: PaletteLike | None = None,
    width: Width = 600,
    height: Height | None = None,
    strip_height: Annotated[int, Range(2, 400)] = 14,
    axes: bool = True,
    title: str | None = None,
    value_title: str | None = None,
    value_format: str | None = None,
    legend: LegendKind = True,
    note: str | bool = True,
    font_size: FontSize | None = None,
) -> alt.LayerChart:
    """Draw the values along 2-D paths as two-tone ribbons.

    The higher color rises from the right-hand edge, looking along the path: on a path from left to right, from
    the bottom, as in a strip.

    Parameters
    ----------
    data
        A table with a row for each point, in the order of its path.
    x
        The column of horizontal coordinates. Like the other columns, it may be Altair's shorthand or a channel.
    y
        The column of vertical coordinates, which grow upwards.
    value
        The column of values. They change linearly from point to point, and a missing one leaves a gap.
    series
        The column, or columns, that tell paths apart.
    closed
        Join each path's last point to its first. A path that ends where it starts is closed anyway.
    levels
        About how many intervals to use, at round thresholds; or the thresholds themselves.
    scale
        How values map to intervals.
    base
        The base whose powers are the thresholds of a log scale.
    period
        The span of values after which the colors of a periodic or circular scale repeat.
    palette
        A palette's or Vega scheme's name, or CSS colors from low to high.
    width
        The width of the plot in pixels, 'container' to fill the page's box, or a length such as '89mm' for the whole
        figure.
    height
        The height of the plot in pixels, or a length for the whole figure. By default x and y have the same scale, in
        at most a square.
    strip_height
        The thickness of a ribbon in pixels.
    axes
        Show the x and y axes.
    title
        The chart's title.
    value_title
        What the legend and tooltips call the values. By default, the column's name.
    value_format
        A d3 format, such as '.1f' or '.0%', for the values in the legend and the tooltips.
    legend
        Show the legend and the line on how to read the chart, or with 'ramp' the legend alone.

    Returns
    -------
    altair.LayerChart
        Layers added to it are placed in data coordinates.

    Notes
    -----
    Where a path bends more tightly than half the ribbon's thickness, the ribbon folds over itself.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> square = {"east": [0, 1, 1, 0], "north": [0, 0, 1, 1], "speed": [10, 25, 40, 25]}
    >>> chart = tt.two_tone_ribbon(square, x="east", y="north", value="speed", closed=True)
    """
    paths = read_paths(data, x, y, value, series)
    values, column = paths.points["value"].to_numpy(), str(paths.value.column)
    given = {"levels": levels, "scale": scale, "base": base, "palette": palette, "breaks": "round", "origin": None}
    options = ScaleOptions(**merge_value_options([paths.value], "value", **given), period=period)
    fitted = fit_scale(values, options, column)
    warn_outside(count_outside(fitted, values, column) if is_list(options.levels) else [])
    said = merge_value_options(
        [paths.value], "value", value_title=value_title, value_format=value_format, legend=legend
    )
    name, value_format = said["value_title"] or column, said["value_format"]

    plot = _plot_around(paths, width, height, margin=strip_height + 4, axes=axes)
    points = paths.points.copy()
    points[["across", "down"]] = plot.pixels(points["x"].to_numpy(), points["y"].to_numpy())
    layers = [
        *_ribbons(points, fitted, strip_height, closed),
        _tooltips(points, paths, strip_height, name, value_format),
    ]
    keys = []
    if said["legend"]:
        heading = "" if name == "value" and not said["value_title"] else name
        key = two_tone_legend(heading, fitted, fitted.statuses(values), plot.size.room, value_format=value_format)
        key.properties = paths.value.legend or {}
        keys = [key]
    notes = Notes([HOW_TO_READ] * bool(keys and legend != "ramp"), [HOW_TO_READ])
    description = (
        f"Two-tone ribbons of {name}, from {np.nanmin(values):.6g} to {np.nanmax(values):.6g}, "
        f"along {plural(len(paths.names), 'path')} in {paths.x.axis.title} and {paths.y.axis.title}."
    )
    return plot.chart(layers, [plane_heading(keys, plot.size.width, notes)], description, title)


def _plot_around(paths: PathPoints, width: Any, height: Any, margin: int, axes: bool) -> Plot:
    """A plot with a margin around the paths, except where the user gave a domain."""
    sides, container = (paths.x, paths.y), width == "container"
    width = CONTAINER_WIDTH if container else width
    low, high = np.sort([side.ends for side in sides]).T
    margins = np.array([0 if isinstance(side.field.domain, list) else 2 * margin for side in sides])
    unit = (high - low) / np.maximum(np.array([width, height or width]) - margins, 1)
    unit = np.where(unit > 0, unit, unit.max()) if height else np.full(2, unit.max())
    size = np.array([width, height] if height else np.rint((high - low) / unit) + margins).astype(int).clip(8)
    size[0] = width if container and margins[0] else size[0]
    check_size(size[0], size[1], "Use a smaller width= or height=.")
    ends = np.column_stack([low + high - size * unit, low + high + size * unit]) / 2
    x, y = (
        Side(side.axis, own, field=side.field if axes else replace(side.field, axis=None))
        for side, own in zip(sides, ends, strict=True)
    )
    return Plot(x, y, PlotSize(int(size[0]), int(size[1]), container, keeps_aspect=height is None))


def _ribbons(points: pd.DataFrame, scale: Scale, thickness: int, closed: bool) -> list[Spec]:
    """A thin line where values are missing, and the painted pieces in order."""
    pieces, gaps = [], []
    for _, path in points.groupby("path"):
        nodes = path[["across", "down", "value"]].to_numpy()
        returns = len(nodes) > 2 and np.hypot(*(nodes[0, :2] - nodes[-1, :2])) < 1e-6
        nodes = np.vstack([nodes, nodes[:1]]) if closed and not returns else nodes
        pieces += ribbon_pieces(nodes[:, :2], nodes[:, 2], scale, thickness, closed or returns)
        gaps += np.stack([nodes[:-1, :2], nodes[1:, :2]], axis=1)[np.isnan(nodes[:-1, 2] + nodes[1:, 2])].tolist()
    records = (
        {"piece": i, "color": piece.color, **dict(zip(("xs", "ys"), piece.outline.round(2).T.tolist(), strict=True))}
        for i, piece in enumerate(pieces)
    )
    polygon = {"interpolate": "linear-closed", "order": False, "point": False, "strokeWidth": 0, "opacity": 1}
    encoding, flatten = {"detail": {"field": "piece", "type": "nominal"}}, {"flatten": ["xs", "ys"], "as": ["x", "y"]}
    painted = {"data": inline(records), **mark_layer("line", encoding, [flatten], fill=expr("datum.color"), **polygon)}
    bare = outline_layer(np.array([shapely.MultiLineString(gaps)]), stroke=GAP_COLOR, strokeWidth=1)
    return [bare, painted] if gaps else [painted]


def _tooltips(points: pd.DataFrame, paths: PathPoints, thickness: int, name: str, value_format: str | None) -> Spec:
    """An invisible dot on each point."""
    columns = {"x": points["across"].round(1), "y": points["down"].round(1), "path": points["path"]}
    columns |= {"own_x": points["x"], "own_y": points["y"], "value": points["value"]}
    rows = [
        (side.field.titled(side.axis.title), number_or_gap(f"own_{xy}"))
        for xy, side in zip("xy", (paths.x, paths.y), strict=True)
    ]
    rows = [(paths.series_title, "datum.name")] * bool(paths.series_title) + [
        *rows,
        (name, number_or_gap("value", value_format)),
    ]
    names = lookup("path", ({"name": name} for name in paths.names))
    dots = mark_layer("circle", {}, [names], size=thickness**2, fill="transparent", tooltip=expr(tooltip(rows)))
    return {"data": chart_data(columns), **dots}
