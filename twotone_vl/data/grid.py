"""A field on a rectilinear grid, from a 2-D array, a wide table or a long one."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd
from scipy import ndimage

from twotone_vl.data.axis import Axis, read_axis, x_labels
from twotone_vl.data.frames import Floats, Ints, get_column, to_numbers, to_pandas
from twotone_vl.errors import TwoToneError, listing, plural, warn, warn_unused

FirstRow = Literal["bottom", "top"]
AxisScale = Literal["linear", "log"]
Combine = Literal["mean", "min", "max", "sum"]

MAX_SAMPLES = 25_000_000
MANY_COLUMNS = 8  # a table with fewer, and names that are not positions, is more likely long than wide


@dataclass(frozen=True)
class Side:
    """One direction of a grid: its axis, and the rising positions of its samples; with `log`, exponents of 10."""

    axis: Axis
    positions: Floats
    log: bool = False

    def scaled(self, scale: str, option: str) -> "Side":
        if scale == "linear":
            return self
        if self.axis.kind != "number" or self.positions[0] <= 0:
            first = self.axis.labels(self.positions[:1])[0]
            raise TwoToneError(
                f"{option}='log' needs numbers above 0, and {self.axis.title!r} starts at {first}. "
                f"Leave out {option}=, or those samples."
            )
        return replace(self, positions=np.log10(self.positions), log=True)

    def shares(self, positions: Floats) -> Floats:
        """How far positions lie from the first sample (0) to the last (1)."""
        return (positions - self.positions[0]) / np.ptp(self.positions)

    def nearest(self, count: int) -> Ints:
        """The sample that is nearest to the middle of each of `count` equal steps from the first to the last."""
        shares = self.shares(self.positions)
        return np.searchsorted((shares[1:] + shares[:-1]) / 2, (np.arange(count) + 0.5) / count)

    def column(self, positions: Floats) -> Any:
        """Positions for a table: times as times, and ordered names as their places from 0."""
        if self.log:
            return 10**positions
        return self.axis.values(positions) if self.axis.temporal else positions


@dataclass(frozen=True)
class Grid:
    """`values[row, column]` lies at `y.positions[row]`, `x.positions[column]`. What is missing is NaN."""

    x: Side
    y: Side
    values: Floats
    title: str = "value"


@dataclass(frozen=True)
class GridSource:
    """The options that say where in the user's data the grid is."""

    x: Hashable | None = None
    y: Hashable | None = None
    extent: Sequence[float] | None = None
    first_row: FirstRow = "bottom"
    aggregate: Combine | None = None
    x_scale: AxisScale = "linear"
    y_scale: AxisScale = "linear"

    def read(self, data: Any, value: Hashable | None = None) -> Grid:
        if self.x is None and value is None:
            grid = self._wide(data)
        elif self.x is None or self.y is None:
            raise TwoToneError("A long table needs both x= and y=. For a 2-D array, leave out x=, y= and value=.")
        else:
            grid = self._long(to_pandas(data), value)
        if np.isnan(grid.values).all():
            raise TwoToneError(f"Every value of {grid.title!r} is missing. Check the filter or the file.")
        x, values = _with_gaps(grid.x.scaled(self.x_scale, "x_scale"), grid.values, 1)
        y, values = _with_gaps(grid.y.scaled(self.y_scale, "y_scale"), values, 0)
        return Grid(x, y, values, grid.title)

    def _wide(self, data: Any) -> Grid:
        if self.y is None and (isinstance(data, list | tuple) or not hasattr(data, "columns")):
            return self._placed(_matrix(data))
        frame = to_pandas(data)
        if self.y is not None:
            rows = get_column(frame, self.y)
            frame = frame.drop(columns=rows.name, errors="ignore").set_axis(pd.Index(rows))
        _check_header(list(frame.columns), self.y is not None)
        values = np.column_stack([to_numbers(frame.iloc[:, i]) for i in range(frame.shape[1])])
        counted = frame.index.name is None and frame.index.equals(pd.RangeIndex(len(frame)))
        if counted and (frame.columns.equals(pd.RangeIndex(frame.shape[1])) or not x_labels(list(frame.columns))):
            return self._placed(values)
        self._refuse_placing()
        x, columns = _side(pd.Series(frame.columns.to_flat_index(), name=frame.columns.name or "x"))
        y, rows = _side(pd.Series(frame.index.to_flat_index(), name=frame.index.name or "y"))
        return Grid(x, y, self._fill(x, y, np.tile(columns, len(rows)), rows.repeat(len(columns)), values.ravel()))

    def _placed(self, values: Floats) -> Grid:
        _check_shape(*values.shape)
        warn_unused("on an array, which has one value at each position", aggregate=self.aggregate)
        rows, columns = values.shape
        extent = [0, columns - 1, 0, rows - 1] if self.extent is None else list(self.extent)
        if len(extent) != 4 or not (0 < extent[1] - extent[0] < np.inf and 0 < extent[3] - extent[2] < np.inf):
            raise TwoToneError(
                f"extent= is the least and greatest x, then the least and greatest y, not {extent}. "
                "To turn the rows over, use first_row='top'."
            )
        x = Side(Axis("number", "x"), np.linspace(extent[0], extent[1], columns))
        y = Side(Axis("number", "y"), np.linspace(extent[2], extent[3], rows))
        return Grid(x, y, values[::-1] if self.first_row == "top" else values)

    def _refuse_placing(self) -> None:
        if self.extent is not None or self.first_row != "bottom":
            raise TwoToneError(
                "This table has its own x and y. Leave out extent= and first_row=, which place an array."
            )

    def _long(self, frame: pd.DataFrame, value: Hashable | None) -> Grid:
        self._refuse_placing()
        across, up = get_column(frame, self.x), get_column(frame, self.y)
        if across.name == up.name:
            raise TwoToneError(f"x= and y= both name {across.name!r}. A grid needs two columns.")
        others = [name for name in frame.columns if name not in (across.name, up.name)]
        if value is None and len(others) != 1:
            raise TwoToneError(f"Name the column of values with value=. The other columns are: {listing(others)}.")
        values = get_column(frame, others[0] if value is None else value)
        (x, columns), (y, rows) = _side(across), _side(up)
        occupied = np.unique(rows * (len(x.positions) + 1) + columns)
        if np.isin(occupied + 1, occupied).mean() < 0.25:  # few samples have a neighbour in the next column
            raise TwoToneError(
                f"The {len(frame):,} rows have {len(x.positions):,} values of {x.axis.title!r} and "
                f"{len(y.positions):,} of {y.axis.title!r}, so they are scattered, not a grid. Round the positions and "
                "use aggregate='mean', or interpolate them with scipy.interpolate.griddata."
            )
        return Grid(x, y, self._fill(x, y, columns, rows, to_numbers(values)), str(values.name))

    def _fill(self, x: Side, y: Side, columns: Ints, rows: Ints, values: Floats) -> Floats:
        shape = len(y.positions), len(x.positions)
        _check_shape(*shape)
        placed = (columns >= 0) & (rows >= 0)
        if not placed.all():
            warn(f"Left out {plural((~placed).sum(), 'value')} with no {x.axis.title!r} or no {y.axis.title!r}.")
        cells, values = (rows * shape[1] + columns)[placed], values[placed]
        counts = np.bincount(cells)
        if counts.max() > 1:
            if self.aggregate is None:
                row, column = divmod(int(counts.argmax()), shape[1])
                raise TwoToneError(
                    f"There is more than one value at {x.axis.title} = {x.axis.labels(x.positions[[column]])[0]}, "
                    f"{y.axis.title} = {y.axis.labels(y.positions[[row]])[0]}. Filter the table, or combine them "
                    "with aggregate='mean' (or min, max or sum)."
                )
            combined = pd.Series(values, index=cells).dropna().groupby(level=0).agg(self.aggregate)
            cells, values = combined.index.to_numpy(), combined.to_numpy()
        filled = np.full(shape, np.nan)
        filled.flat[cells] = values
        return filled


def _check_header(names: list[Hashable], has_y: bool) -> None:
    """Refuse a wide table in which some column may hold something other than values, such as the rows' depths."""
    positions = x_labels(names)
    if len(positions) == len(names):
        return
    forms = [re.sub(r"\d+", "0", str(name)) if len(str(name)) > 1 else "" for name in names]  # V1, V2... or a, b...
    usual, count = Counter(forms).most_common(1)[0]
    if len(positions) > len(names) / 2:
        odd = [name for name in names if name not in positions]
    else:
        odd = [name for name, form in zip(names, forms, strict=True) if form != usual and count > len(names) / 2]
    if len(names) < MANY_COLUMNS and (odd or not has_y or count < len(names)):
        raise TwoToneError(
            f"The columns {listing(names, 8)} are not all positions along x. For a long table, name its "
            "columns with x=, y= and value=; for a wide one, name the column of row positions with y=."
        )
    fix = "Drop such columns" if has_y else f"Name the rows' positions with y=, as in y={(odd or names)[0]!r}"
    if odd:
        raise TwoToneError(f"Unlike the other columns, {listing(odd, 8)} cannot be a position along x. {fix}.")
    if count < len(names) and not has_y:
        warn(f"All of the columns {listing(names, 4)} are taken as values. Does one hold something else? {fix}.")


def _with_gaps(side: Side, values: Floats, dimension: int) -> tuple[Side, Floats]:
    """Put in missing samples where evenly spaced ones break off, so that nothing is drawn across the break.

    Numbers, such as depths, are often spaced more widely on purpose. Among them, a break is one or two long steps
    after which the usual spacing resumes.
    """
    steps = np.diff(side.positions)
    usual = np.sort(steps)[(len(steps) - 1) // 2]
    even, long = np.abs(steps / usual - 1) < 0.12, steps > 1.5 * usual  # months differ by a tenth
    if side.axis.kind == "number":
        long &= ndimage.binary_closing(even, np.ones(3)) & (np.abs(steps / usual - np.rint(steps / usual)) < 0.12)
    if not long.any() or even.sum() < max(3, 0.6 * len(steps)):
        return side, values
    before, after = side.positions[:-1][long] + usual, side.positions[1:][long] - usual
    absent = np.union1d(before, after[after - before > usual / 2])
    places = np.searchsorted(side.positions, absent)
    positions = np.insert(side.positions, places, absent)
    return replace(side, positions=positions), np.insert(values, places, np.nan, dimension)


def _matrix(data: Any) -> Floats:
    """An array as floats, with NaN for whatever is masked or infinite."""
    try:
        array = np.asanyarray(data)
    except ValueError as error:
        raise TwoToneError("The rows of the array differ in length. Fill the short ones with NaN.") from error
    if array.ndim != 2:
        given = f"one of shape {array.shape}" if array.ndim else f"a {type(data).__name__}"
        raise TwoToneError(
            f"A grid is a 2-D array, not {given}. For a long table, give x=, y= and value=; "
            "read a file with tt.read_table(path)."
        )
    _check_shape(*array.shape)
    hidden, array = np.ma.getmask(array), np.asarray(array)
    if array.dtype.kind not in "fiub" or array.dtype == np.float32:
        array = to_numbers(pd.Series(array.ravel(), name="value")).reshape(array.shape)
    hidden = hidden | np.isinf(array)
    return np.where(hidden, np.nan, array) if hidden.any() else np.asarray(array, dtype=float)


def _side(column: pd.Series) -> tuple[Side, Ints]:
    """The distinct positions in a column, and each row's place among them, or -1."""
    axis, positions = read_axis(column)
    places, distinct = pd.factorize(positions, sort=True)
    if len(distinct) < 2:
        raise TwoToneError(f"A grid needs at least two values of {axis.title!r}, and there are {len(distinct)}.")
    new = np.append(True, np.diff(distinct) > np.ptp(distinct) * 1e-12)  # 0.1 + 0.2 is the grid line at 0.3
    return Side(axis, distinct[new]), np.append(np.cumsum(new) - 1, -1)[places]


def _check_shape(rows: int, columns: int) -> None:
    if min(rows, columns) < 2:
        raise TwoToneError(f"The grid is {rows:,} x {columns:,}; it needs at least two rows and two columns.")
    if rows * columns > MAX_SAMPLES:
        raise TwoToneError(
            f"The grid is {rows:,} x {columns:,}; the limit is {MAX_SAMPLES:,} samples. Take every second or so."
        )
