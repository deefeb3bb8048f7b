"""The user's table of series, in memory or in its engine. `open_table` decides which, and both take the same steps."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import narwhals as nw
import numpy as np
import pandas as pd

from twotone_vl.data.tables.engine_names import col, in_engine
from twotone_vl.data.tables.engines import collect, dtype_of, find_column, finite
from twotone_vl.data.tables.field_values import converted, field_values, number_unit, unit_codes, with_column
from twotone_vl.data.tables.fields import Field
from twotone_vl.data.tables.frames import Floats, as_lazy, get_column, to_pandas
from twotone_vl.data.times.time_units import TimeUnit
from twotone_vl.errors import TwoToneError


@dataclass(frozen=True)
class InMemory:
    """A pandas frame, which may be the caller's own. Each step makes a new table."""

    frame: pd.DataFrame

    def with_zeros(self, name: str) -> "Table":
        return self._with(name, 0)

    def with_values(self, y: Field) -> "Table":
        """The table with a column under the field's default title. For a count, it holds what each row adds."""
        return self._with(y.default_title, field_values(self.frame, y))

    def with_type(self, x: Field) -> "Table":
        return self._with(x.column, converted(get_column(self.frame, x.column), x))

    def with_codes(self, name: str, times: Hashable, unit: TimeUnit) -> "Table":
        """The table with a new column that has the unit's code of each time."""
        return self._with(name, unit_codes(get_column(self.frame, times), unit))

    def with_labels(self, name: str, codes: Floats, labels: list[Any]) -> "Table":
        """The table with a label in place of each code in a column."""
        return self._with(name, self.frame[name].map(dict(zip(codes, labels, strict=True))))

    def codes(self, name: str) -> Floats:
        """The distinct codes in a column, in rising order."""
        return np.sort(self.frame[name].dropna().unique().astype(float))

    def count_missing(self, name: str) -> int:
        return int(self.frame[name].isna().sum())

    def totals(self, column: Hashable, how: str, by: Hashable) -> pd.Series:
        """A statistic of one column, or 'len', for each value of another."""
        groups = get_column(self.frame, column).groupby(get_column(self.frame, by).to_numpy(), sort=False)
        return groups.agg("size" if how == "len" else how)

    def _with(self, name: Hashable, values: Any) -> "InMemory":
        return InMemory(with_column(self.frame, name, values))


@dataclass(frozen=True)
class InEngine:
    """A query, with the steps of `InMemory`. It stays in its engine unless x is text or becomes categories."""

    frame: nw.LazyFrame[Any]

    def with_zeros(self, name: str) -> "Table":
        return self._with(name, nw.lit(0))

    def with_values(self, y: Field) -> "Table":
        value = nw.lit(1.0) if y.aggregate == "count" else col(y.column)
        if y.aggregate in ("valid", "missing"):
            absent = (finite(value) if dtype_of(self.frame, y.column).is_float() else value).is_null()
            value = (absent if y.aggregate == "missing" else ~absent).cast(nw.Float64)
        return self._with(y.default_title, value)

    def with_type(self, x: Field) -> "Table":
        name = find_column(self.frame, x.column)
        dtype, column = dtype_of(self.frame, name), col(name)
        if x.type == "quantitative" and not dtype.is_temporal():
            return self if dtype.is_numeric() else self._with(name, column.cast(nw.Float64))
        if x.type == "temporal" and dtype in (nw.Datetime, nw.Date):
            return self
        if x.type == "temporal" and dtype.is_integer():
            ends = collect(self.frame.select(low=column.min(), high=column.max())).to_numpy(float)
            if number_unit(ends) == "year":
                text = nw.concat_str(column.cast(nw.String), nw.lit("-01-01"))
                return self._with(name, text.str.to_datetime("%Y-%m-%d"))
        fix = "Give x= a column that the engine knows as numbers, dates or timestamps, with no ':O'."
        return open_table(collect(self.frame, fix)).with_type(x)

    def with_codes(self, name: str, times: Hashable, unit: TimeUnit) -> "Table":
        table = self.with_type(Field(times, "temporal"))
        if isinstance(table, InMemory):
            return table.with_codes(name, times, unit)
        time, dtype = col(times), dtype_of(table.frame, times)
        if dtype == nw.Date:
            time = time.cast(nw.Datetime)
        elif unit.utc and getattr(dtype, "time_zone", None) not in (None, "UTC", "Etc/UTC"):
            if not self.frame.implementation.is_polars():
                raise TwoToneError(f"For {unit.name}() in this engine, set its session's time zone to UTC.")
            time = time.dt.convert_time_zone("UTC")
        return table._with(name, time)._with(name, unit.code(in_engine(name)))

    def with_labels(self, name: str, codes: Floats, labels: list[Any]) -> "Table":
        kind = nw.Int64 if labels and isinstance(labels[0], int) else nw.String
        labelled = col(name).replace_strict(codes.tolist(), labels, default=nw.lit(None, kind), return_dtype=kind)
        return self._with(name, labelled)

    def codes(self, name: str) -> Floats:
        return InMemory(collect(self.frame.select(col(name)).unique())).codes(name)

    def count_missing(self, name: str) -> int:
        return int(collect(self.frame.select(col(name).null_count())).iat[0, 0])

    def totals(self, column: Hashable, how: str, by: Hashable) -> pd.Series:
        key, total = find_column(self.frame, by), getattr(col(column), how)().alias("__total")
        return collect(self.frame.group_by(in_engine(key)).agg(total)).set_index(key)["__total"].sort_index()

    def _with(self, name: str, values: nw.Expr) -> "InEngine":
        return InEngine(self.frame.with_columns(values.alias(in_engine(name))))


Table = InMemory | InEngine


def open_table(data: Any) -> Table:
    """Whatever the user passed as the data of strips or color lines."""
    lazy = as_lazy(data)
    return InMemory(to_pandas(data)) if lazy is None else InEngine(lazy)
