"""Tables that stay in their engine: a Polars LazyFrame, a DuckDB relation or a PySpark DataFrame."""

from collections.abc import Iterable
from typing import Any

import narwhals as nw
import pandas as pd

from twotone_vl.data.tables.engine_names import col, from_engine, in_engine
from twotone_vl.data.tables.frames import collected, nested_error, table_size
from twotone_vl.data.tables.samples import read_values
from twotone_vl.errors import TwoToneError, unknown
from twotone_vl.limits import MAX_CELLS

X = "__x"


def find_column(frame: nw.LazyFrame[Any], name: object) -> str:
    return find_columns(frame, [name])[0]


def find_columns(frame: nw.LazyFrame[Any], names: Iterable[object]) -> list[str]:
    """The distinct names, once it is sure that the table has them and that their cells are single values."""
    schema, found = frame.collect_schema(), list(dict.fromkeys(map(str, names)))
    for name in found:
        if in_engine(name) not in schema:
            raise unknown("column", name, list(map(from_engine, schema)))
        if schema[in_engine(name)].is_nested():
            raise nested_error(name)
    return found


def dtype_of(frame: nw.LazyFrame[Any], name: object) -> Any:
    return frame.collect_schema()[in_engine(name)]


def with_numeric_x(frame: nw.LazyFrame[Any], name: str) -> nw.LazyFrame[Any]:
    """Add x as the float column `X`; dates in microseconds since 1970, and durations in microseconds.

    This is the one step that narwhals cannot yet express for every engine.
    """
    dtype, engine, native = dtype_of(frame, name), frame.implementation, frame.to_native()
    if dtype.is_numeric():
        return frame.with_columns(finite(col(name)).alias(X))
    if engine.is_duckdb():
        return nw.from_native(native.project(f'*, epoch_us("{in_engine(name)}")::DOUBLE AS {X}'))
    if engine.is_spark_like():
        quoted = f"`{in_engine(name)}`"
        zoneless = f"timestampdiff(MICROSECOND, TIMESTAMP_NTZ '1970-01-01 00:00:00', CAST({quoted} AS TIMESTAMP_NTZ))"
        micros = f"unix_micros({quoted})" if getattr(dtype, "time_zone", None) else zoneless
        return nw.from_native(native.selectExpr("*", f"CAST({micros} AS DOUBLE) AS {X}"))
    if dtype in (nw.Duration, nw.Time):
        ticks, unit = col(name).cast(nw.Int64).cast(nw.Float64), getattr(dtype, "time_unit", "ns")
        return frame.with_columns((ticks / 1000 if unit == "ns" else ticks * (1000 if unit == "ms" else 1)).alias(X))
    return frame.with_columns(col(name).dt.timestamp("us").cast(nw.Float64).alias(X))


def has_statistics(frame: nw.LazyFrame[Any]) -> bool:
    """Whether the engine can take a column's least and greatest value from a file's statistics."""
    # The plan would see through views too, but in a notebook DuckDB displays it.
    return frame.implementation.is_duckdb() and "parquet" in frame.to_native().sql_query().lower()


def finite(column: nw.Expr) -> nw.Expr:
    """A column as floats, null where it is NaN or infinite."""
    column = column.cast(nw.Float64)
    return nw.when(column.is_finite()).then(column)


def numbers(frame: nw.LazyFrame[Any], name: str) -> nw.Expr:
    """A column of values as floats. Its first cells are read as those of a table in memory are, or refused alike."""
    dtype = dtype_of(frame, name)
    if dtype.is_numeric() or dtype == nw.Boolean:
        return finite(col(name))
    read_values(collect(frame.select(col(name)).drop_nulls().head(1000))[name])
    text = col(name).cast(nw.String).str.strip_chars()
    return finite(nw.when(text != "").then(text))


def collect(frame: nw.LazyFrame[Any], fix: str = "Filter it to fewer series.") -> pd.DataFrame:
    """Run a query, whose result must be small."""
    result = collected(frame.head(MAX_CELLS + 1))
    _check_rows(len(result), fix)
    return result


def collect_rows(frame: nw.LazyFrame[Any], fix: str) -> pd.DataFrame:
    """Fetch a table as it is. Its rows are counted first, so that none of a large one reach Python."""
    if size := table_size(frame.head(MAX_CELLS + 1)):
        _check_rows(size[0], fix)
    return collect(frame, fix)


def _check_rows(count: int, fix: str) -> None:
    if count > MAX_CELLS:
        raise TwoToneError(f"The table has more than {MAX_CELLS:,} rows that its engine cannot reduce. {fix}")
