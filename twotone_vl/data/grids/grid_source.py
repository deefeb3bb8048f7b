"""Reading a grid from a 2-D array, a DataArray, a wide table or a long one."""

import re
from collections import Counter
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

import numpy as np
import pandas as pd

from twotone_vl.data.grids.grid import Grid, Side, across_the_seam, with_gaps
from twotone_vl.data.tables import data_arrays as xr
from twotone_vl.data.tables.axis import Axis, read_axis, x_labels
from twotone_vl.data.tables.field_values import field_values, read_columns
from twotone_vl.data.tables.fields import COUNTS, POSITION, VALUE, Field, read_field
from twotone_vl.data.tables.frames import Floats, Ints, as_lazy, get_column, to_numbers, to_pandas
from twotone_vl.errors import TwoToneError, listing, plural, unknown, warn, warn_unused

FirstRow = Literal["bottom", "top"]
AxisScale = Literal["linear", "log"]
Combine = Literal["mean", "median", "min", "max", "sum"]

# What the channels can take. Each woven variable has one hue, so its channel cannot choose colors.
GRID_AXIS = POSITION | {"scale.type"}
_COLORS = {f"scale.{name}" for name in ("domainMid", "base", "scheme", "range", "reverse")}
VALUES = {"value": VALUE, "variables": VALUE - _COLORS}

MAX_SAMPLES = 25_000_000
MANY_COLUMNS = 8  # a table with fewer, and names that are not positions, is more likely long than wide


@dataclass(frozen=True)
class GridSource:
    """The options that say where in the user's data the grid is."""

    x: Any = None
    y: Any = None
    extent: Sequence[float] | None = None
    first_row: FirstRow = "bottom"
    aggregate: Combine | None = None
    x_scale: AxisScale = "linear"
    y_scale: AxisScale = "linear"

    def read(self, data: Any, value: Any = None, role: str = "value") -> Grid:
        """The grid of `value`, which was given as the option `role`."""
        if xr.is_dataset(data):
            if value is None and len(data) != 1:
                raise TwoToneError(f"Name one of the Dataset's variables with value=: {listing(data)}.")
            return self.read_array(data, next(iter(data)) if value is None else value, role)
        if xr.is_data_array(data):
            if value is not None:
                return self.read_array({"value" if data.name is None else data.name: data}, value, role)
            grid = self._data_array(data)
        elif self.x is None and value is None:
            grid = self._wide(data)
        elif self.x is None or self.y is None:
            raise TwoToneError("A long table needs both x= and y=. For a 2-D array, leave out x=, y= and value=.")
        else:
            grid = self._long(to_pandas(data), value, role)
        if np.isnan(grid.values).all():
            raise TwoToneError(f"Every value of {grid.title!r} is missing. Check the filter or the file.")
        x, values = with_gaps(*across_the_seam(grid.x.shown_as(grid.x.field, self.x_scale, "x"), grid.values), 1)
        y, values = with_gaps(grid.y.shown_as(grid.y.field, self.y_scale, "y"), values, 0)
        return replace(grid, x=x, y=y, values=values)

    def read_array(self, arrays: Mapping[Any, Any], value: Any, role: str) -> Grid:
        """The grid of one of several arrays by name."""
        field = read_field(value, pd.DataFrame(columns=list(arrays)), role, VALUES[role] - {"aggregate"})
        if field.column not in arrays:
            raise unknown("array", field.column, arrays)
        _check_numeric(field)
        array = arrays[field.column]
        title = xr.title_of(array, str(field.column)) if xr.is_data_array(array) else str(field.column)
        return replace(self.read(array), title=title, field=field)

    def _data_array(self, array: Any) -> Grid:
        """By default x is the longitude, or else the last dimension."""
        if self.extent is not None or self.first_row != "bottom":  # the user places it as a bare array
            return replace(self._placed(_matrix(xr.with_dimensions(array, 2).to_numpy())), title=xr.title_of(array))
        names = pd.DataFrame(columns=list(dict.fromkeys([*array.dims, *array.coords])))
        given = {role: name for role, name in (("x", self.x), ("y", self.y)) if name is not None}
        chosen = {role: read_field(name, names, role, GRID_AXIS).column for role, name in given.items()}
        along = {role: xr.dimension_of(array, name) for role, name in chosen.items()}
        array = xr.with_dimensions(array, 2, list(along.values()))
        if array.ndim < 2 or len(set(along.values())) < len(along):
            raise TwoToneError(
                f"A grid needs two dimensions, one for x and one for y. There are: {listing(array.dims)}."
            )
        free = sorted(
            (d for d in array.dims if d not in along.values()), key=lambda d: str(d).lower().startswith("lon")
        )
        placed = []
        for role in "xy":
            along[role] = along[role] if role in along else free.pop()
            name = chosen.get(role, along[role])
            side, places = _read_side(xr.coordinate(array, name).to_frame(), given.get(role, name), role)
            title = side.axis.title if side.field.time_unit else xr.title_of(array[name])
            placed.append((replace(side, axis=replace(side.axis, title=title)), places))
        (x, columns), (y, rows) = placed
        values = _matrix(array.transpose(along["y"], along["x"]).to_numpy()).ravel()
        filled = _fill(x, y, np.tile(columns, len(rows)), rows.repeat(len(columns)), values, self.aggregate)
        return Grid(x, y, filled, xr.title_of(array), Field("value" if array.name is None else array.name))

    def _wide(self, data: Any) -> Grid:
        if self.y is None and as_lazy(data) is None and not hasattr(data, "columns"):
            return self._placed(_matrix(data))
        frame = whole = to_pandas(data)
        if self.y is not None:
            heading = get_column(frame, read_field(self.y, frame, "y", GRID_AXIS).column)
            frame = frame.drop(columns=heading.name, errors="ignore").set_axis(pd.Index(heading))
        _check_header(list(frame.columns), self.y is not None)
        values = np.column_stack([to_numbers(frame.iloc[:, i]) for i in range(frame.shape[1])])
        counted = frame.index.name is None and frame.index.equals(pd.RangeIndex(len(frame)))
        if counted and (frame.columns.equals(pd.RangeIndex(frame.shape[1])) or not x_labels(list(frame.columns))):
            return self._placed(values)
        self._refuse_placing()
        x, columns = _side(frame.columns.to_flat_index().to_series(name=frame.columns.name or "x"))
        index = pd.Series(frame.index.to_flat_index(), name=frame.index.name or "y")
        y, rows = _side(index) if self.y is None else _read_side(whole, self.y, "y")
        columns, rows = np.tile(columns, len(rows)), rows.repeat(len(columns))
        return Grid(x, y, _fill(x, y, columns, rows, values.ravel(), self.aggregate))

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
            raise TwoToneError("The data has its own x and y. Leave out extent= and first_row=, which place an array.")

    def _long(self, frame: pd.DataFrame, value: Any, role: str) -> Grid:
        self._refuse_placing()
        (x, columns), (y, rows) = _read_side(frame, self.x, "x"), _read_side(frame, self.y, "y")
        if x.axis.title == y.axis.title:
            raise TwoToneError(f"x= and y= both name {x.axis.title!r}. A grid needs two columns.")
        others = [name for name in frame.columns if str(name) not in (str(x.field.column), str(y.field.column))]
        if value is None and len(others) != 1:
            raise TwoToneError(f"Name the column of values with value=. The other columns are: {listing(others)}.")
        field, values, aggregate = read_values(frame, others[0] if value is None else value, role, VALUES[role])
        occupied = np.unique(rows * (len(x.positions) + 1) + columns)
        if np.isin(occupied + 1, occupied).mean() < 0.25:  # few samples have a neighbour in the next column
            raise TwoToneError(
                f"The {len(frame):,} rows have {len(x.positions):,} values of {x.axis.title!r} and "
                f"{len(y.positions):,} of {y.axis.title!r}, so they are scattered, not a grid. Round the positions and "
                "use aggregate='mean', or interpolate them with scipy.interpolate.griddata."
            )
        return Grid(x, y, _fill(x, y, columns, rows, values, aggregate or self.aggregate), field.default_title, field)


def read_values(frame: pd.DataFrame, given: Any, role: str, allows: Collection[str]) -> tuple[Field, Floats, Any]:
    """A field of numbers, its value in each row, and how it asks for rows to be combined, if it does."""
    field = read_field(given, frame, role, allows)
    _check_numeric(field)
    aggregate = "sum" if field.aggregate in COUNTS else field.aggregate
    if aggregate not in (None, *get_args(Combine)):
        raise TwoToneError(
            f"{role}= cannot take {aggregate!r} here. Use count() or one of {listing(get_args(Combine))}."
        )
    return field, to_numbers(field_values(frame, field)), aggregate


def _check_numeric(field: Field) -> None:
    if field.type not in (None, "quantitative") and not field.aggregate:
        raise TwoToneError(f"{field.column!r} is given as {field.type}, but this chart shows numbers. Use ':Q'.")


def _read_side(frame: pd.DataFrame, given: Any, role: str) -> tuple[Side, Ints]:
    field = read_field(given, frame, role, GRID_AXIS)
    frame, (converted,) = read_columns(frame, [given], role, GRID_AXIS)
    side, places = _side(get_column(frame, converted.column))
    return replace(side, field=field), places


def _fill(x: Side, y: Side, columns: Ints, rows: Ints, values: Floats, aggregate: str | None) -> Floats:
    shape = len(y.positions), len(x.positions)
    _check_shape(*shape)
    placed = (columns >= 0) & (rows >= 0)
    if not placed.all():
        warn(f"Left out {plural((~placed).sum(), 'value')} with no {x.axis.title!r} or no {y.axis.title!r}.")
    cells, values = (rows * shape[1] + columns)[placed], values[placed]
    counts = np.bincount(cells)
    if counts.max() > 1:
        if aggregate is None:
            row, column = divmod(int(counts.argmax()), shape[1])
            raise TwoToneError(
                f"There is more than one value at {x.axis.title} = {x.axis.labels(x.positions[[column]])[0]}, "
                f"{y.axis.title} = {y.axis.labels(y.positions[[row]])[0]}. Filter the table, or combine them "
                "with aggregate='mean' (or min, max or sum)."
            )
        combined = pd.Series(values, index=cells).dropna().groupby(level=0).agg(aggregate)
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
