"""Contours, and the cases of marching squares, as tables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from twotone_vl.data.frames import Floats
from twotone_vl.data.grid import AxisScale, Combine, FirstRow, Grid, GridSource
from twotone_vl.errors import TwoToneError, warn
from twotone_vl.limits import MAX_INTERVALS
from twotone_vl.options import Column, Range, bundle, checked, is_list
from twotone_vl.transforms.marching import Paths, Tracer, cases, whole_cells
from twotone_vl.transforms.scales.fit import fit_scale
from twotone_vl.transforms.scales.scale import Base, Breaks, ScaleOptions

Isovalues = Annotated[int, Range(1, MAX_INTERVALS)] | Sequence[float]
LevelScale = Literal["linear", "log"]

MAX_ISOVALUES = 100
MAX_CASES = 20_000_000


@dataclass(frozen=True)
class Bands:
    """Rising isovalues, and the edges of the bands that they divide the values into.

    The outer edges are round numbers if the levels are, and otherwise the least and the greatest value.
    """

    levels: Floats
    edges: Floats

    def __len__(self) -> int:
        return len(self.edges) - 1

    def limits(self) -> list[tuple[float, float]]:
        """What each band is traced between. The outer ones are open, so the greatest value is inside."""
        return list(pairwise([-np.inf, *self.edges[1:-1].tolist(), np.inf]))


@dataclass(frozen=True)
class Leveling:
    """The options that choose the isovalues."""

    levels: Any = 10
    scale: LevelScale = "linear"
    base: float | None = None
    breaks: Breaks = "round"

    def bands(self, grid: Grid) -> Bands:
        if not whole_cells(grid.values).any():
            raise TwoToneError("No cell of the grid has values at all four corners. Fill the gaps, or coarsen it.")
        low, high = float(np.nanmin(grid.values)), float(np.nanmax(grid.values))
        coloring = ScaleOptions(self.levels, self.scale, self.base, breaks=self.breaks)
        if is_list(self.levels):
            return _given(np.array(self.levels, dtype=float), low, high, grid.title)
        plain = self.scale == "linear" and self.breaks == "round"
        values = np.array([low, high]) if plain else grid.values.ravel()
        edges = np.array(fit_scale(values, coloring, grid.title).thresholds)
        if low == high:
            warn(f"Every value of {grid.title!r} is {low:g}, so there are no contours.")
            band = np.clip(np.searchsorted(edges, low, "right") - 1, 0, len(edges) - 2)
            edges = edges[band : band + 2]
        elif self.levels == 1 or len(edges) < 3:  # one band would have no contour; take a round level near the middle
            inner = np.array(fit_scale(values, replace(coloring, levels=6), grid.title).thresholds[1:-1])
            return _given(
                inner[[len(inner) // 2]] if len(inner) else np.array([low / 2 + high / 2]), low, high, grid.title
            )
        edges = np.unique([*edges, min(low, edges[0]), max(high, edges[-1])])
        return Bands(edges[1:-1], edges)


def _given(levels: Floats, low: float, high: float, title: str) -> Bands:
    if not 1 <= len(levels) <= MAX_ISOVALUES:
        raise TwoToneError(f"levels= takes 1 to {MAX_ISOVALUES} isovalues, not {len(levels):,}; or give a count.")
    levels = np.unique(levels)
    if levels[0] > high or levels[-1] < low:
        warn(f"No level lies within the values of {title!r}, which run from {low:g} to {high:g}. Check levels=.")
    below = [low] if low < levels[0] else []
    above = [high] if high > levels[-1] else []
    edges = np.array([*below, *levels, *above])
    if len(levels) == 1 and not above:  # a lone level at the greatest value, as in a mask, still has a band of its own
        edges = np.append(edges, levels)
    return Bands(levels, edges)


@checked
def contour_table(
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
    closed: bool = False,
    filled: bool = False,
) -> pd.DataFrame:
    """The vertices of a grid's contours, by marching squares with linear interpolation.

    Parameters
    ----------
    data
        A 2-D array; a wide table with y as its index and x as its column names; or a long table.
    x, y, value, extent, first_row, x_scale, y_scale, aggregate, levels, scale, base, breaks
        As for `contours`.
    closed
        Close each line along the border and around missing values, so that it encloses the values at or above it.
    filled
        Give the rings of the bands between the levels instead of lines.

    Returns
    -------
    pandas.DataFrame
        A row a vertex, with the columns level, piece (counted through the whole table), order, x and y. Higher ground
        is on the left of a line, and a ring ends with its first vertex. With `filled`, a piece is a polygon in which
        level <= value < upper, and its ring 0 is its outside, the others its holes.

    Notes
    -----
    A sample that equals a level counts as above it, and so does a saddle whose four corners have that mean.
    A cell with a missing corner has no contour.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> tt.contour_table([[0, 4], [0, 2]], levels=[1])
       level  piece  order     x    y
    0    1.0      0      0  0.50  1.0
    1    1.0      0      1  0.25  0.0
    """
    options = locals()
    grid = bundle(GridSource, options).read(data, value)
    bands = bundle(Leveling, options).bands(grid)
    tracer = Tracer(grid.x.positions, grid.y.positions, grid.values)
    if filled:
        paths, labels = [tracer.band(*limits) for limits in bands.limits()], bands.edges[:-1]
    else:
        paths = [tracer.band(level, np.inf) if closed else tracer.lines(level) for level in bands.levels]
        labels = bands.levels
    paths = paths or [tracer.lines(np.inf)]
    return _vertex_table(grid, paths, labels, bands.edges[1:] if filled else None)


def _vertex_table(grid: Grid, paths: list[Paths], levels: Floats, uppers: Floats | None) -> pd.DataFrame:
    sizes = [len(one.points) for one in paths][: len(levels)]
    lengths = np.concatenate([np.diff(one.starts) for one in paths])
    columns: dict[str, Any] = {"level": np.repeat(levels, sizes)}
    if uppers is None:
        columns["piece"] = np.repeat(np.arange(len(lengths)), lengths)
    else:
        rings = np.concatenate([np.diff(one.shells) for one in paths])
        columns["upper"] = np.repeat(uppers, sizes)
        columns["piece"] = np.repeat(np.arange(len(rings)), rings).repeat(lengths)
        columns["ring"] = _count_within(rings).repeat(lengths)
    x, y = (np.concatenate([one.points[:, i] for one in paths]) for i in (0, 1))
    columns |= {"order": _count_within(lengths), "x": grid.x.column(x), "y": grid.y.column(y)}
    return pd.DataFrame(columns, copy=False)


def _count_within(lengths: Any) -> Any:
    """0, 1, 2... anew for each run."""
    return np.arange(lengths.sum()) - np.repeat(lengths.cumsum() - lengths, lengths)


@checked
def contour_cases(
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
) -> pd.DataFrame:
    """The case of marching squares, from 0 to 15, of each cell of a grid at each level.

    Parameters
    ----------
    data
        A 2-D array; a wide table with y as its index and x as its column names; or a long table.
    x, y, value, extent, first_row, x_scale, y_scale, aggregate, levels, scale, base, breaks
        As for `contours`.

    Returns
    -------
    pandas.DataFrame
        A row for each level and cell: level; row and column, from the lower left; the cell's corners x, y, x2 and y2;
        case; and saddle. A corner at or above the level adds 1 (lower left), 2 (lower right), 4 (upper right) or
        8 (upper left) to the case, which is missing if a corner is. For cases 5 and 10, saddle is 'isthmus' if the mean
        of the corners is at or above the level, which joins the two high corners, and else 'straits'.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> tt.contour_cases([[4, 0], [0, 4]], levels=[1, 3])[["level", "case", "saddle"]]
       level  case   saddle
    0    1.0     5  isthmus
    1    3.0     5  straits
    """
    options = locals()
    grid = bundle(GridSource, options).read(data, value)
    isovalues, whole = bundle(Leveling, options).bands(grid).levels, whole_cells(grid.values)
    if whole.size * len(isovalues) > MAX_CASES:
        raise TwoToneError(
            f"The table would have {whole.size * len(isovalues):,} rows; the limit is {MAX_CASES:,}. "
            "Use fewer levels=, or a part of the grid."
        )
    found = np.array([cases(grid.values, level) for level in isovalues], dtype=np.int8).reshape(-1, 2, whole.size)
    case, joined, missing = found[:, 0].ravel(), found[:, 1].ravel(), np.tile(~whole.ravel(), len(isovalues))
    row, column = (np.tile(places.ravel(), len(isovalues)) for places in np.indices(whole.shape))
    saddle = np.where(np.isin(case, (5, 10)) & ~missing, joined, -1)
    corners = {
        name + suffix: side.column(side.positions[places + step])
        for suffix, step in (("", 0), ("2", 1))
        for name, side, places in (("x", grid.x, column), ("y", grid.y, row))
    }
    return pd.DataFrame(
        {
            "level": isovalues.repeat(whole.size),
            "row": row,
            "column": column,
            **corners,
            "case": pd.arrays.IntegerArray(case, missing),
            "saddle": pd.Categorical.from_codes(saddle, ["straits", "isthmus"]),
        }
    )
