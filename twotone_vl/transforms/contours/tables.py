"""Contours, and the cases of marching squares, as tables."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.grids.grid import Grid
from twotone_vl.data.grids.grid_source import AxisScale, Combine, FirstRow, GridSource
from twotone_vl.data.tables.frames import Floats
from twotone_vl.errors import TwoToneError, warn_unused
from twotone_vl.options import Column, checked, is_list
from twotone_vl.transforms.contours.levels import Bands, Isovalues, LevelScale, choose_bands
from twotone_vl.transforms.contours.marching import Paths, Tracer, cases, whole_cells
from twotone_vl.transforms.scales.channel import merge_value_options
from twotone_vl.transforms.scales.rounding import flattened, snapped
from twotone_vl.transforms.scales.scale import Base, Breaks, ScaleOptions

DEFAULT_LEVELS = 10
MAX_CASES = 20_000_000


@dataclass(frozen=True)
class Contours:
    """A grid with its levels. Its tables are those of `contour_table`, with x and y still as positions on the axes."""

    grid: Grid
    bands: Bands
    options: ScaleOptions
    origin: float | None

    @classmethod
    def read(
        cls, data: Any, value: Any, source: GridSource, options: ScaleOptions, origin: float | None = None
    ) -> "Contours":
        """`options` and `origin` are filled in from the channel of the values."""
        grid = source.read(data, value)
        if not whole_cells(grid.values).any():
            raise TwoToneError("No cell of the grid has values at all four corners. Fill the gaps, or coarsen it.")
        warn_unused("beside the aggregate in value=", aggregate=grid.field.aggregate and source.aggregate)
        given = {name: getattr(options, name) for name in ("levels", "scale", "base", "breaks", "palette")}
        if grid.field.domain and not is_list(options.levels) and len(grid.field.domain) > 2:
            given["levels"] = None if options.levels == DEFAULT_LEVELS else options.levels
        merged = merge_value_options([grid.field], "value", **given, origin=origin)
        origin, options = merged.pop("origin"), replace(options, **merged)
        if is_list(options.levels):
            unused = options.scale != "linear" and options.style != "continuous" and grid.field.domain is None
            warn_unused("with a list of levels=", scale=unused, base=options.base)
        values = flattened(grid.values)
        bands = choose_bands(values, options, grid.title)
        return cls(replace(grid, values=snapped(values, bands.levels)), bands, options, origin)

    def lines(self, closed: bool) -> pd.DataFrame:
        levels = self.bands.levels
        return _vertices((self._tracer.band(at, np.inf) if closed else self._tracer.lines(at) for at in levels), levels)

    def filled(self, stacked: bool = False) -> pd.DataFrame:
        """`stacked` bands reach on under the higher ones."""
        edges = self.bands.edges
        floors = np.append(-np.inf, edges[1:-1])  # the outer bands are open, so that no value is left out
        ceilings = np.full(len(floors), np.inf) if stacked else np.append(floors[1:], np.inf)
        return _vertices(map(self._tracer.band, floors, ceilings), edges[:-1], edges[1:])

    @cached_property
    def _tracer(self) -> Tracer:
        return Tracer(self.grid.x.positions, self.grid.y.positions, self.grid.values)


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
    levels: Isovalues = DEFAULT_LEVELS,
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
        A row for each vertex, with the columns level, piece (counted through the whole table), order, x and y.
        Higher ground is on the left of a line, and a ring ends with its first vertex. With `filled`, a piece is a
        polygon in which level <= value < upper, and its ring 0 is its outside, the others its holes.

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
    warn_unused("with filled=True, whose rings are always closed", closed=closed and filled)
    source = GridSource(x, y, extent, first_row, aggregate, x_scale, y_scale)
    contours = Contours.read(data, value, source, ScaleOptions(levels, scale, base, breaks=breaks))
    grid, table = contours.grid, contours.filled() if filled else contours.lines(closed)
    table["x"], table["y"] = grid.x.column(table["x"].to_numpy()), grid.y.column(table["y"].to_numpy())
    return table


def _vertices(traced: Iterable[Paths], levels: Floats, uppers: Floats | None = None) -> pd.DataFrame:
    paths = list(traced) or [Paths.none()]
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
    return pd.DataFrame({**columns, "order": _count_within(lengths), "x": x, "y": y}, copy=False)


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
    levels: Isovalues = DEFAULT_LEVELS,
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
    source = GridSource(x, y, extent, first_row, aggregate, x_scale, y_scale)
    contours = Contours.read(data, value, source, ScaleOptions(levels, scale, base, breaks=breaks))
    grid, isovalues, whole = contours.grid, contours.bands.levels, whole_cells(contours.grid.values)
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
