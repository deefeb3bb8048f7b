"""Values along curves, as two-tone ribbons (Saito et al. 2005, figure 12)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import altair as alt
import numpy as np
import pandas as pd

from twotone_vl.charts.field import number_or_gap
from twotone_vl.charts.parts.canvas import Box, Guides, Label, assemble, fixed_layer, inline_numbers, pixel_layer
from twotone_vl.charts.parts.layers import Spec, lookup
from twotone_vl.charts.parts.text import number_labels, text_width, tooltip
from twotone_vl.charts.strips.legend import Entry, add_legend, add_notes
from twotone_vl.charts.strips.paint import GAP_COLOR, piece_layer
from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.frames import Floats, get_column, to_name, to_numbers, to_pandas
from twotone_vl.data.samples import number_series
from twotone_vl.errors import TwoToneError, listing, plural
from twotone_vl.limits import MAX_RECTS, check_size
from twotone_vl.options import Column, Pixels, Range, as_list, checked, is_list
from twotone_vl.transforms.ribbon import ribbon_pieces
from twotone_vl.transforms.scales.fit import count_outside, fit_scale, warn_outside
from twotone_vl.transforms.scales.scale import Base, Levels, Positive, Scale, ScaleKind, ScaleOptions, Status
from twotone_vl.transforms.scales.scale_set import ScaleSet
from twotone_vl.transforms.scales.thresholds import round_thresholds

EXACT = {"zero": False, "nice": False}
HOW_TO_READ = "The two colors give the interval; the share of the width that the higher one fills gives the value."


@checked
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
    width: Pixels = 600,
    height: Pixels | None = None,
    strip_height: Annotated[int, Range(2, 400)] = 14,
    axes: bool = True,
    title: str | None = None,
    value_title: str | None = None,
    legend: bool = True,
) -> alt.LayerChart:
    """Draw the values along 2-D paths as two-tone ribbons.

    The higher color rises from the right-hand edge, looking along the path: on a path from left to right, from
    the bottom, as in a strip.

    Parameters
    ----------
    data
        A table with a row for each point, in the order of its path.
    x
        The column of horizontal coordinates.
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
        The width of the plot in pixels.
    height
        The height of the plot in pixels. By default x and y have the same scale, in at most a square.
    strip_height
        The thickness of a ribbon in pixels.
    axes
        Show the x and y axes.
    title
        The chart's title.
    value_title
        What the legend and tooltips call the values. By default, the column's name.
    legend
        Show the legend and the line on how to read the chart.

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
    points = _read_points(to_pandas(data), x, y, value, as_list(series))
    fitted = fit_scale(points.value.to_numpy(), ScaleOptions(levels, scale, base, palette, period), str(value))
    warn_outside(count_outside(fitted, points.value.to_numpy(), str(value)) if is_list(levels) else [])
    view = _View.around(points, width, height, margin=strip_height + 4)
    points[["across", "down"]] = np.column_stack([view.across(points.x), view.down(points.y)])
    guides, name = Guides(), value_title or str(value)
    layers = _ribbons(points, fitted, strip_height, closed)
    layers.append(_tips(points, [", ".join(map(str, as_list(series))), str(x), str(y), name], strip_height))
    if axes:
        view.add_axes(guides, str(x), str(y))
    if legend:
        scales = ScaleSet([fitted], np.zeros((1, 1), int), np.zeros((1, 1)), "all")
        seen = set(map(Status, np.unique(fitted.locate(points.value.to_numpy())[2])))
        header = Guides()
        bottom = add_notes(header, [HOW_TO_READ], view.width, -8)
        ramps = add_legend(header, scales, [Entry(0, name, seen)], view.width, bottom)
        layers.append(fixed_layer([*ramps, *header.layers()]))
    description = (
        f"Two-tone ribbons of {name}, from {points.value.min():.6g} to {points.value.max():.6g}, "
        f"along {plural(points.path.nunique(), 'path')} in {x} and {y}."
    )
    drawing = pixel_layer([*layers, *guides.layers()], view.width, view.height)
    return assemble(view.frame(), drawing, view.width, view.height, description, title)


def _read_points(frame: pd.DataFrame, x: Column, y: Column, value: Column, series: list[Column]) -> pd.DataFrame:
    if len(frame) > MAX_RECTS:
        raise TwoToneError(f"{len(frame):,} points are too many; the limit is {MAX_RECTS:,}. Thin the paths first.")
    roles = {"x": x, "y": y, "value": value}
    points = pd.DataFrame({role: to_numbers(get_column(frame, name)) for role, name in roles.items()})
    if unplaced := int(points[["x", "y"]].isna().any(axis=1).sum()):
        raise TwoToneError(f"{x!r} or {y!r} is missing in {unplaced:,} of the rows. Drop them, or fill them in.")
    if points.value.isna().all():
        raise TwoToneError(f"Every value of {value!r} is missing, so there is nothing to draw.")
    points["path"], keys = number_series(frame, series) if series else (0, pd.DataFrame({"series": ["the path"]}))
    points["name"] = np.array([to_name(key) for key in keys.itertuples(index=False, name=None)])[points.path]
    spots = points.drop_duplicates(["path", "x", "y"]).drop_duplicates("path", keep=False).name
    if len(spots):
        raise TwoToneError(f"A path needs at least two different points, and {listing(spots)} has one. Leave it out.")
    return points


@dataclass(frozen=True)
class _View:
    """The plot's size, and the ranges of x and y that it shows."""

    width: int
    height: int
    xs: list[float]
    ys: list[float]

    @classmethod
    def around(cls, points: pd.DataFrame, width: int, height: int | None, margin: int) -> "_View":
        low, high = points[["x", "y"]].min().to_numpy(), points[["x", "y"]].max().to_numpy()
        room = np.maximum(np.array([width, height or width]) - 2 * margin, 1)
        unit = (high - low) / room
        unit = np.where(unit > 0, unit, unit.max()) if height else np.full(2, unit.max())
        size = np.array([width, height] if height else np.rint((high - low) / unit) + 2 * margin).astype(int)
        check_size(size[0], size[1], "Use a smaller width= or height=.")
        start, end = (low + high - size * unit) / 2, (low + high + size * unit) / 2
        return cls(*size.tolist(), *np.column_stack([start, end]).tolist())

    def across(self, x: Any) -> Floats:
        return np.interp(x, self.xs, [0, self.width])

    def down(self, y: Any) -> Floats:
        return np.interp(y, self.ys, [self.height, 0])

    def frame(self) -> Spec:
        return {
            name: {"field": name, "type": "quantitative", "axis": None, "scale": {"domain": ends, **EXACT}}
            for name, ends in (("x", self.xs), ("y", self.ys))
        }

    def add_axes(self, guides: Guides, x_title: str, y_title: str) -> None:
        xs, ys = (
            [tick for tick in round_thresholds(low, high, min(12, max(2, size // 70))) if low <= tick <= high]
            for (low, high), size in ((self.xs, self.width), (self.ys, self.height))
        )
        guides.boxes += [Box(-1, 0, 0, self.height), Box(-1, self.height, self.width, self.height + 1)]
        guides.x_axis(zip(self.across(xs).tolist(), number_labels(xs), strict=True), self.height)
        for y, text in zip(np.rint(self.down(ys)).tolist(), number_labels(ys), strict=True):
            guides.boxes.append(Box(-5, y, 0, y + 1))
            guides.labels.append(Label(-8, y + 0.5, text, "right"))
        left = -18 - max(map(text_width, number_labels(ys)), default=0)
        guides.labels.append(Label(self.width / 2, self.height + 27, x_title, "center", heading=True))
        guides.labels.append(Label(left, self.height / 2, y_title, "center", heading=True, angle=-90))


def _ribbons(points: pd.DataFrame, scale: Scale, thickness: int, closed: bool) -> list[Spec]:
    """The painted pieces, with a thin line where values are missing and a line along the edge where clamped."""
    pieces, gaps = [], []
    for _, path in points.groupby("path"):
        nodes = path[["across", "down", "value"]].to_numpy()
        returns = len(nodes) > 2 and np.hypot(*(nodes[0, :2] - nodes[-1, :2])) < 1e-6
        nodes = np.vstack([nodes, nodes[:1]]) if closed and not returns else nodes
        pieces += ribbon_pieces(nodes[:, :2], nodes[:, 2], scale, thickness, closed or returns)
        steps = np.hstack([nodes[:-1, :2], nodes[1:, :2]])[np.isnan(nodes[:-1, 2] + nodes[1:, 2])]
        gaps += [Box(x, y, x2, y2, GAP_COLOR) for x, y, x2, y2 in steps.tolist()]
    return [*Guides(lines=gaps).layers(), piece_layer(pieces)]


def _tips(points: pd.DataFrame, titles: list[str], thickness: int) -> Spec:
    """An invisible dot on each point."""
    columns = {"x": "across", "y": "down", "path": "path", "data_x": "x", "data_y": "y", "value": "value"}
    table = points.round({"across": 1, "down": 1})
    rows = list(zip(titles, ["datum.name", *map(number_or_gap, ("data_x", "data_y", "value"))], strict=True))
    tip = {"expr": tooltip(rows if titles[0] else rows[1:])}
    return {
        "data": inline_numbers({field: table[column] for field, column in columns.items()}),
        "transform": [lookup("path", ({"name": name} for name in table.groupby("path").name.first()))],
        "mark": {"type": "circle", "size": thickness**2, "fill": "transparent", "aria": False, "tooltip": tip},
    }
