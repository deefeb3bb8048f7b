"""Any dataframe as pandas, and its columns as plain numbers or names."""

from collections.abc import Hashable, Mapping
from typing import Any

import narwhals as nw
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from twotone_vl.errors import TwoToneError, unknown

Floats = NDArray[np.float64]
Ints = NDArray[np.integer]

MISSING_NAME = "(missing)"


def to_pandas(data: Any) -> pd.DataFrame:
    """The data as a pandas frame, which may be the caller's own: never change it."""
    if isinstance(data, pd.DataFrame):
        frame = data
    elif isinstance(data, pd.Series):
        frame = data.to_frame("value" if data.name is None else data.name)
    elif isinstance(data, Mapping | list | np.ndarray):
        try:
            frame = pd.DataFrame(data)
        except ValueError as error:
            raise TwoToneError(f"The data is not a table: {error}.") from error
        if list(frame.columns) == [0]:
            frame = frame.set_axis(["value"], axis=1)
    else:
        frame = _from_narwhals(data)
    if frame.empty:
        raise TwoToneError("The table is empty. Check the filter or the file that it came from.")
    return frame


def _from_narwhals(data: Any) -> pd.DataFrame:
    frame = nw.from_native(data, pass_through=True, allow_series=True)
    if isinstance(frame, nw.Series):
        frame = frame.alias(frame.name or "value").to_frame()
    if isinstance(frame, nw.LazyFrame):
        frame = frame.collect()
    if not isinstance(frame, nw.DataFrame):
        raise TwoToneError(
            f"The data must be a pandas, Polars or Arrow table, not {type(data).__name__}. "
            "Read a file with tt.read_table(path)."
        )
    # Column by column, so that dates, decimals and ordered categories come out alike from every library.
    return pd.DataFrame({name: _pandas_column(frame[name]) for name in frame.columns})


def _pandas_column(column: nw.Series[Any]) -> Any:
    dtype = column.dtype
    if isinstance(dtype, nw.Datetime) and dtype.time_zone:
        utc = column.dt.convert_time_zone("UTC").dt.replace_time_zone(None).to_numpy()
        return pd.DatetimeIndex(utc, tz="UTC").tz_convert(dtype.time_zone)
    if dtype in (nw.Enum, nw.Categorical) and nw.is_ordered_categorical(column):
        return pd.Categorical(column.to_list(), column.cat.get_categories().to_list(), ordered=True)
    if dtype.is_integer() and column.null_count():
        return pd.array(column.to_list(), dtype="Int64")
    if dtype.is_float() or dtype.is_integer() or dtype in (nw.Datetime, nw.Date, nw.Duration):
        return column.to_numpy()
    return pd.Series(column.to_list(), dtype=object)


def get_column(frame: pd.DataFrame, name: Hashable) -> pd.Series:
    """A column or an index level by its name."""
    labels = list(frame.columns)
    matches = [i for i, label in enumerate(labels) if label == name]
    matches = matches or [i for i, label in enumerate(labels) if str(label) == str(name)]
    if len(matches) > 1:
        raise TwoToneError(f"The table has {len(matches)} columns named {name!r}. Rename all but one.")
    if matches:
        return frame.iloc[:, matches[0]]
    levels = [level for level in frame.index.names if level is not None]
    if name in levels:
        return pd.Series(frame.index.get_level_values(name), name=name)
    raise unknown("column", name, labels + levels)


def is_numeric(column: pd.Series) -> bool:
    """Whether a column holds numbers (not text that looks like them), of any storage type."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        return is_numeric(pd.Series(column.cat.categories))
    kind = pd.api.types.infer_dtype(column, skipna=True)
    return kind in ("integer", "floating", "mixed-integer-float", "decimal")


def to_numbers(column: pd.Series) -> Floats:
    """A column as floats, with NaN for whatever is missing or infinite. The result may be read-only."""
    if column.dtype.kind in "mMc":
        raise TwoToneError(f"Column {column.name!r} holds {column.dtype} values. Convert it to real numbers.")
    if column.dtype.kind not in "fiub":
        cells = column.astype(object)
        column = pd.to_numeric(cells.where(cells.notna(), None), errors="coerce")
        wrong = [cell for cell in cells[column.isna() & cells.notna()].unique() if str(cell).strip()]
        if wrong:
            raise TwoToneError(
                f"Column {column.name!r} must hold numbers, but has {wrong[0]!r}. "
                "Choose another column, or mark such cells as missing."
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
