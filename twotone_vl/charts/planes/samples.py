"""Tooltips that give the nearest sample of a grid."""

from collections.abc import Mapping, Sequence

import numpy as np

from twotone_vl.charts.planes.plot import Plot
from twotone_vl.charts.vega.data import chart_data
from twotone_vl.charts.vega.layers import Spec, expr, lookup, mark_layer
from twotone_vl.charts.vega.locale import marks_in_locale
from twotone_vl.charts.vega.text import ALL_DIGITS, tooltip, value_text
from twotone_vl.data.grids.grid import Side
from twotone_vl.data.tables.frames import Floats, Ints

MAX_CELLS = 12_000


def number_or_gap(field: str, value_format: str | None = None) -> str:
    """The expression for a value in a tooltip."""
    return f"isValid(datum.{field}) ? {value_text(f'datum.{field}', value_format or ALL_DIGITS)} : 'no data'"


def sample_layer(plot: Plot, columns: Mapping[str, Floats | Ints], rows: Sequence[tuple[str, str]]) -> Spec:
    """Unseen cells whose tooltips give a sample's x and y, then `rows`, which read the grids in `columns`.

    On a fine grid, a cell of a few pixels stands for the sample at its middle.
    """
    width, height = plot.size.width, plot.size.height
    pitch = max(4.0, np.sqrt(width * height / MAX_CELLS))
    (across, xs), (up, ys) = _cells(plot.x, width, pitch), _cells(plot.y, height, pitch)
    row, column = (places.ravel() for places in np.indices((len(up), len(across))))
    data = {"row": row, "column": column, **{name: grid[np.ix_(up, across)].ravel() for name, grid in columns.items()}}
    lefts = zip(xs.tolist(), _labels(plot.x, across), strict=True)
    tops = zip((height - ys).round(2).tolist(), _labels(plot.y, up), strict=True)
    transform = [
        lookup("column", ({"x": x, "x2": x2, "across": label} for (x, x2), label in lefts)),
        lookup("row", ({"y": y, "y2": y2, "up": label} for (y, y2), label in tops)),
    ]
    place = [
        (side.field.titled(side.axis.title), marks_in_locale(label) if side.axis.kind == "number" else label)
        for side, label in ((plot.x, "datum.across"), (plot.y, "datum.up"))
    ]
    tip = expr(tooltip([*place, *rows]))
    encoding = {"x2": {"field": "x2"}, "y2": {"field": "y2"}}
    return {"data": chart_data(data), **mark_layer("rect", encoding, transform, fill="transparent", tooltip=tip)}


def _cells(side: Side, length: int, pitch: float) -> tuple[Ints, Floats]:
    """Samples that are about `pitch` apart, or all if they are further, and the two ends of each one's cell."""
    chosen: Ints = np.arange(len(side.positions))
    if len(chosen) > length / pitch:
        chosen = np.unique(side.nearest(int(np.ceil(length / pitch))).clip(0))
    middles, (first, last) = side.positions[chosen], side.positions[[0, -1]]
    edges = (side.shares(np.array([first, *((middles[1:] + middles[:-1]) / 2), last])) * length).round(2)
    return chosen, np.column_stack([edges[:-1], edges[1:]])


def _labels(side: Side, places: Ints) -> list[str]:
    positions = side.positions[places]
    if side.log:
        return [f"{10**position:.13g}" for position in positions.tolist()]
    if side.axis.kind == "number":  # without the digits that only arithmetic gave them, as in 1e-17 for 0
        digits = 13 - int(np.floor(np.log10(np.abs(side.positions).max())))
        positions = np.array([round(position, digits) + 0.0 for position in positions.tolist()])
    return side.axis.labels(positions)
