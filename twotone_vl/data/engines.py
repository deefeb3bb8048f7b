"""Tables that stay in their engine: a Polars LazyFrame, a DuckDB relation or a PySpark DataFrame."""

from typing import Any

import narwhals as nw
import pandas as pd

from twotone_vl.data.frames import to_pandas
from twotone_vl.errors import TwoToneError, unknown
from twotone_vl.limits import MAX_CELLS

X = "__x"


def as_lazy(data: Any) -> nw.LazyFrame[Any] | None:
    frame = nw.from_native(data, pass_through=True) if not isinstance(data, pd.DataFrame) else None
    return frame if isinstance(frame, nw.LazyFrame) else None


def find_column(frame: nw.LazyFrame[Any], name: object) -> str:
    names = frame.collect_schema().names()
    if str(name) not in names:
        raise unknown("column", name, names)
    return str(name)


def with_numeric_x(frame: nw.LazyFrame[Any], name: str) -> nw.LazyFrame[Any]:
    """Add x as the float column `X`; dates and times in microseconds since 1970.

    This is the one step that narwhals cannot yet express for every engine.
    """
    dtype, engine, native = frame.collect_schema()[name], frame.implementation, frame.to_native()
    if dtype.is_numeric():
        return frame.with_columns(finite(name).alias(X))
    if engine.is_duckdb():
        quoted = '"' + name.replace('"', '""') + '"'
        return nw.from_native(native.project(f"*, epoch_us({quoted})::DOUBLE AS {X}"))
    if engine.is_spark_like():
        quoted = "`" + name.replace("`", "``") + "`"
        zoneless = f"timestampdiff(MICROSECOND, TIMESTAMP_NTZ '1970-01-01 00:00:00', CAST({quoted} AS TIMESTAMP_NTZ))"
        micros = f"unix_micros({quoted})" if getattr(dtype, "time_zone", None) else zoneless
        return nw.from_native(native.selectExpr("*", f"CAST({micros} AS DOUBLE) AS {X}"))
    return frame.with_columns(nw.col(name).dt.timestamp("us").cast(nw.Float64).alias(X))


def finite(name: str) -> nw.Expr:
    """A column as floats, null where it is NaN or infinite."""
    column = nw.col(name).cast(nw.Float64)
    return nw.when(column.is_finite()).then(column)


def collect(frame: nw.LazyFrame[Any], fix: str = "Filter it to fewer series.") -> pd.DataFrame:
    """Run a query, whose result must be small."""
    try:
        result = frame.head(MAX_CELLS + 1).collect()
    except Exception as error:  # each engine has its own classes
        raise TwoToneError(f"The table's engine failed: {str(error).strip()[:400]}") from error
    if len(result) > MAX_CELLS:
        raise TwoToneError(f"The table has more than {MAX_CELLS:,} rows that its engine cannot reduce. {fix}")
    return to_pandas(result) if len(result) else pd.DataFrame(columns=result.columns)
