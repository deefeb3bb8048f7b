"""Any dataframe as pandas, and its columns as plain numbers or names."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import narwhals as nw
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from twotone_vl.data.tables import data_arrays as xr
from twotone_vl.data.tables.engine_names import from_engine, with_engine_names
from twotone_vl.errors import TwoToneError, unknown

Floats = NDArray[np.float64]
Ints = NDArray[np.integer]

MISSING_NAME = "(missing)"
MAX_COLLECTED = 25_000_000  # rows of a lazy table, for any chart


@contextmanager
def engine_errors() -> Iterator[None]:
    """Report the failure of a lazy table's query, such as a missing file, as our own error."""
    try:
        yield
    except TwoToneError:
        raise
    except Exception as error:  # each engine has its own classes
        raise TwoToneError(f"The table's engine failed: {str(error).strip()[:400]}") from error


def as_lazy(data: Any) -> nw.LazyFrame[Any] | None:
    """A table that stays in its engine, with columns that can be read and `engine_names`; None for any other."""
    with engine_errors():
        frame = None if isinstance(data, pd.DataFrame) else nw.from_native(data, pass_through=True)
        if not isinstance(frame, nw.LazyFrame):
            return None
        frame.head(0).collect_schema()  # any new query makes DuckDB look for its files again
        return with_engine_names(frame)


def collected(frame: nw.LazyFrame[Any]) -> pd.DataFrame:
    """The result of a query, under the user's names."""
    with engine_errors():
        result = frame.collect()
    table = _pandas_frame(result)
    for name, dtype in frame.collect_schema().items():
        if isinstance(dtype, nw.Enum):  # DuckDB hands these over without their order
            table[name] = table[name].cat.set_categories(dtype.categories, ordered=True)
    return table.rename(columns=from_engine)


def table_size(data: Any) -> tuple[int, list[str]] | None:
    """The number of rows and the column names of a table that is not yet pandas, found without converting it."""
    if (lazy := as_lazy(data)) is not None:
        with engine_errors():
            return int(lazy.select(nw.len()).collect().item()), list(map(from_engine, lazy.collect_schema()))
    frame = None if isinstance(data, pd.DataFrame) else nw.from_native(data, pass_through=True)
    return (len(frame), frame.columns) if isinstance(frame, nw.DataFrame) else None


def to_pandas(data: Any) -> pd.DataFrame:
    """The data as a pandas frame, which may be the caller's own: never change it."""
    if isinstance(data, pd.DataFrame):
        frame = data
    elif isinstance(data, pd.Series):
        frame = data.to_frame("value" if data.name is None else data.name)
    elif isinstance(data, Mapping | list | np.ndarray):
        frame = _from_python(data)
    elif xr.is_data_array(data):
        return to_pandas(xr.with_dimensions(data, 2).to_pandas())
    else:
        frame = _from_narwhals(data)
    refuse_empty(frame)
    return frame


def refuse_empty(frame: pd.DataFrame) -> None:
    if frame.empty:
        raise TwoToneError("The table is empty. Check the filter or the file that it came from.")


def _from_python(data: Any) -> pd.DataFrame:
    try:
        frame = pd.DataFrame(data)
    except ValueError as error:
        raise TwoToneError(f"The data is not a table: {error}.") from error
    # Beside a None, pandas makes floats of whole numbers, and so the same float of two long ids.
    floats = frame.select_dtypes("float64")
    if len(rounded := floats.columns[(floats.abs() >= 2**53).any()]):
        exact = pd.DataFrame(data, dtype=object)
        for name in rounded:
            if pd.api.types.infer_dtype(exact[name].dropna()) == "integer":
                frame[name] = exact[name]
    return frame.set_axis(["value"], axis=1) if list(frame.columns) == [0] else frame


def _from_narwhals(data: Any) -> pd.DataFrame:
    if (lazy := as_lazy(data)) is not None:
        if (size := table_size(lazy)) and size[0] > MAX_COLLECTED:
            raise TwoToneError(
                f"The table has {size[0]:,} rows; the limit is {MAX_COLLECTED:,}. Filter or summarise it in its engine."
            )
        return collected(lazy)
    frame = nw.from_native(data, pass_through=True, allow_series=True)
    if isinstance(frame, nw.Series):
        frame = frame.alias(frame.name or "value").to_frame()
    if not isinstance(frame, nw.DataFrame):
        raise TwoToneError(
            f"The data must be a pandas, Polars or Arrow table, not {type(data).__name__}. "
            "Read a file with tt.read_table(path)."
        )
    return _pandas_frame(frame)


def _pandas_frame(frame: nw.DataFrame[Any]) -> pd.DataFrame:
    """Column by column, so that dates, decimals and ordered categories come out alike from every library."""
    return pd.DataFrame({column.name: _pandas_column(column) for column in frame.iter_columns()})


def _pandas_column(column: nw.Series[Any]) -> Any:
    dtype = column.dtype
    if isinstance(dtype, nw.Datetime) and dtype.time_zone:
        utc = _finite_times(column.to_arrow().to_numpy(zero_copy_only=False))
        return pd.DatetimeIndex(utc, tz="UTC").tz_convert(dtype.time_zone)
    if dtype in (nw.Datetime, nw.Date):
        return _finite_times(column.to_numpy())
    if dtype in (nw.Enum, nw.Categorical):
        cells = column.to_arrow().to_pandas().array
        return cells if cells.ordered else cells.reorder_categories(cells.categories.sort_values())
    if dtype.is_integer() and (column.null_count() or dtype in (nw.Int128, nw.UInt128)):
        kind = object if dtype in (nw.Int128, nw.UInt128) else "UInt64" if dtype == nw.UInt64 else "Int64"
        return pd.Series(column.to_list(), dtype=kind)
    if dtype.is_float() or dtype.is_integer() or dtype == nw.Duration:
        return column.to_numpy()
    if dtype == nw.String:
        return pd.Series(column.to_numpy(), dtype=object)
    if dtype == nw.Time:
        times = exact_times_of_day(pd.Series(pd.arrays.ArrowExtensionArray(column.to_arrow())))
        if times.dtype.kind == "m":
            return times
    cells = column.to_list()
    if dtype == nw.Unknown and str(getattr(column.to_native(), "type", "")) == "month_day_nano_interval":
        return pd.Series([None if cell is None else _duration(*cell) for cell in cells], dtype=object).infer_objects()
    return pd.Series(cells, dtype=object)


def _finite_times(times: np.ndarray) -> np.ndarray:
    """The times with NaT for SQL's 'infinity' and '-infinity', which are the greatest counts that a type can hold."""
    greatest = np.iinfo(np.int32 if times.dtype == "M8[D]" else np.int64).max
    endless = np.abs(times.view(np.int64)) == greatest
    return np.where(endless, np.array("NaT", times.dtype), times) if endless.any() else times


def _duration(months: int, days: int, nanoseconds: int) -> pd.Timedelta:
    """An SQL interval, whose months are 30 days long, as they are in DuckDB's own arithmetic."""
    rest = np.timedelta64(nanoseconds, "ns") if nanoseconds % 1000 else np.timedelta64(nanoseconds // 1000, "us")
    return pd.Timedelta(np.timedelta64(30 * months + days, "D") + rest)


def exact_times_of_day(column: pd.Series) -> pd.Series:
    """Arrow's times of day as durations if they have nanoseconds, which Python's times lack. Else the column."""
    if str(column.dtype) != "time64[ns][pyarrow]":
        return column
    ticks = column.astype("int64[pyarrow]")
    if not np.any(ticks.dropna().to_numpy(np.int64) % 1000):
        return column
    return pd.Series(ticks.to_numpy(np.int64, na_value=np.iinfo(np.int64).min).view("m8[ns]"), name=column.name)


def get_column(frame: pd.DataFrame, name: Hashable) -> pd.Series:
    """A column or an index level by its name. Its cells must be single values."""
    (column,) = get_columns(frame, [name])
    refuse_nested(column)
    return column


def get_columns(frame: pd.DataFrame, names: Iterable[Hashable]) -> list[pd.Series]:
    """Columns or index levels by their names, whatever they hold. A name may be the text of a label such as 2020."""
    columns: list[pd.Series] = []
    by_text: dict[str, list[int]] = {}
    for name in names:
        if (place := _place_of(frame.columns, name)) is not None:
            columns.append(frame.iloc[:, place])
            continue
        if not by_text:
            for i, label in enumerate(frame.columns):
                by_text.setdefault(str(label), []).append(i)
        places, levels = by_text.get(str(name), []), [level for level in frame.index.names if level is not None]
        if len(places) > 1:
            raise TwoToneError(f"The table has {len(places)} columns named {name!r}. Rename all but one.")
        if not places and name not in levels:
            raise unknown("column", name, [*frame.columns, *levels])
        columns.append(frame.iloc[:, places[0]] if places else pd.Series(frame.index.get_level_values(name), name=name))
    return columns


def _place_of(labels: pd.Index, name: Hashable) -> int | None:
    """Where the one label that equals a name is, found by its hash."""
    if isinstance(labels, pd.MultiIndex) and not (isinstance(name, tuple) and len(name) == labels.nlevels):
        return None
    with suppress(KeyError, TypeError, ValueError, pd.errors.InvalidIndexError):
        if labels.is_unique and isinstance(place := labels.get_loc(name), int | np.integer) and labels[place] == name:
            return int(place)
    return None


def holds_nested(column: pd.Series) -> bool:
    """Whether any cell is a list, an array, a set or a dict."""
    if isinstance(column.dtype, pd.ArrowDtype):
        return column.dtype.type in (list, dict)
    if column.dtype != object or not pd.api.types.infer_dtype(column).startswith(("mixed", "unknown")):
        return False
    return any(issubclass(kind, list | set | Mapping | np.ndarray | pd.Series) for kind in set(map(type, column)))


def refuse_nested(column: pd.Series) -> None:
    """Raise the error for cells that hold several values, if there are any."""
    if holds_nested(column):
        raise nested_error(column.name)


def nested_error(name: object) -> TwoToneError:
    """The error for a column whose cells hold several values."""
    return TwoToneError(
        f"Column {name!r} holds lists or dicts, and each cell must be one value. Give each item a row of its own, "
        "as DataFrame.explode does, or choose another column."
    )


def is_numeric(column: pd.Series) -> bool:
    """Whether a column holds numbers (not text that looks like them), of any storage type."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        return is_numeric(pd.Series(column.cat.categories))
    kind = pd.api.types.infer_dtype(column, skipna=True)
    return kind in ("integer", "floating", "mixed-integer-float", "decimal")


def to_numbers(column: pd.Series, advice: str = "") -> Floats:
    """A column as floats, with NaN for whatever is missing or infinite. The result may be read-only."""
    if column.dtype.kind in "mMc":
        kind = {"m": "durations", "M": "dates", "c": "complex numbers"}[column.dtype.kind]
        raise TwoToneError(f"Column {column.name!r} must hold numbers, but has {kind}. Convert it to real numbers.")
    if column.dtype.kind not in "fiub":
        refuse_nested(column)
        cells = column.astype(object)
        column = pd.to_numeric(cells.where(cells.notna(), None), errors="coerce")
        wrong = [cell for cell in cells[column.isna() & cells.notna()].unique() if str(cell).strip()]
        if wrong:
            raise TwoToneError(
                f"Column {column.name!r} must hold numbers, but has {wrong[0]!r}. "
                "Choose another column, or mark such cells as missing." + advice
            )
    values = column.to_numpy(dtype=np.float64, na_value=np.nan)
    if str(column.dtype).lower() in ("float32", "float[pyarrow]") and len(values) <= 200_000:
        values = values.astype(np.float32).astype(str).astype(np.float64)  # 0.1, not 0.10000000149
    infinite = np.isinf(values)
    return np.where(infinite, np.nan, values) if infinite.any() else values


def to_name(key: object) -> str:
    """A key as a reader would write it."""
    if isinstance(key, tuple):
        return ", ".join([name for part in key if (name := to_name(part)) != MISSING_NAME] or [MISSING_NAME])
    if pd.isna(key) is True:
        return MISSING_NAME
    if isinstance(key, float) and key.is_integer():
        return f"{key:.0f}"
    return str(key).removesuffix(" 00:00:00") if isinstance(key, pd.Timestamp) else str(key)
