"""Reducing a lazy table inside its engine: one pass for its extent, and one for the bins."""

import copy
import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import narwhals as nw
import numpy as np
import pandas as pd

from twotone_vl.data.tables.axis import Axis, read_axis
from twotone_vl.data.tables.engine_names import col, in_engine
from twotone_vl.data.tables.engines import (
    X,
    collect,
    collect_rows,
    dtype_of,
    find_columns,
    has_statistics,
    numbers,
    with_numeric_x,
)
from twotone_vl.data.tables.frames import Floats, Ints, engine_errors, table_size
from twotone_vl.data.tables.samples import Roles, Samples, number_series, read_samples, warn_unplaced
from twotone_vl.data.times import clock as ck
from twotone_vl.errors import TwoToneError
from twotone_vl.limits import MAX_CELLS
from twotone_vl.options import as_list
from twotone_vl.transforms.series import extent as extents
from twotone_vl.transforms.series.aggregate import PARTS, Aggregation, finish, tidy
from twotone_vl.transforms.series.extent import Extent, NoSamplesError
from twotone_vl.transforms.series.reduce import Bins

LARGE = MAX_CELLS  # rows, from which a pass over the table is worth saving
_FAR = 270 * 365 * ck.DAY  # from 1970; nanoseconds can hold no time much further away
_RESAMPLE = "Pass resample=, so that it can, or filter it to fewer series."


class WrongGuessError(Exception):
    """A table is not the full grid of series and steps that its statistics suggested."""


def can_reduce(frame: nw.LazyFrame[Any], roles: Roles) -> bool:
    """Whether x is one column of numbers, dates, timestamps or durations, and y is named."""
    if len(as_list(roles.x)) != 1 or not as_list(roles.y) or roles.columns is not None:
        return False
    dtype = dtype_of(frame, find_columns(frame, as_list(roles.x))[0])
    durations = () if frame.implementation.is_spark_like() else (nw.Duration, nw.Time)
    return dtype.is_numeric() or dtype in (nw.Datetime, nw.Date, *durations)


def is_short_and_wide(frame: nw.LazyFrame[Any], roles: Roles) -> bool:
    """Whether a table is better fetched whole, as DuckDB's time to plan a query grows with the square of its terms."""
    if len(as_list(roles.y)) <= 100 or as_list(roles.series):
        return False
    most = MAX_CELLS // len(frame.collect_schema())
    size = table_size(frame.head(most + 1))
    return size is not None and size[0] <= most


class LazyTable:
    """The counterpart of `EagerTable`. An engine keeps no row order, so series come in order of their keys.

    With `guess`, the extent may come from a file's statistics, and `binned` raises `WrongGuessError` if they misled.
    """

    def __init__(
        self, frame: nw.LazyFrame[Any], roles: Roles, x_range: Sequence[Any] | None = None, *, guess: bool = False
    ) -> None:
        (self.x,), self.ys, self.keys, self.attributes = (
            find_columns(frame, as_list(names)) for names in (roles.x, roles.y, roles.series, roles.attributes)
        )
        self.roles = Roles(self.x, self.ys, self.keys, None, self.attributes, roles.as_variables)
        self.dtype, self.x_range = dtype_of(frame, self.x), x_range
        self._keys = list(map(in_engine, self.keys))
        self._keys_and_x = list(dict.fromkeys([*self._keys, in_engine(self.x)]))
        self._columns = list(dict.fromkeys([*self._keys_and_x, *map(in_engine, self.ys + self.attributes)]))
        with engine_errors():  # an older DuckDB first looks for its files here
            self.frame = with_numeric_x(frame.select(*self._columns), self.x)
        self._values = {y: numbers(self.frame, y) for y in self.ys}
        if x_range is not None:
            self.frame = self._within(x_range)
        self.is_part, self.guess = False, guess and x_range is None and not self.attributes
        self.apart = bool(self.keys) or roles.as_variables or len(self.ys) == 1
        self.variables = self.ys if self.apart else ["value"]

    def _axis(self, low: float, high: float) -> Axis:
        """The axis, with a clock that holds from `low` to `high`."""
        if zone := getattr(self.dtype, "time_zone", None):
            return Axis("time", self.x, clock=ck.Clock.of_zone(pd.Timestamp(0, tz=zone).tz, low, high, self.x))
        if self.dtype.is_numeric():
            return Axis("number", self.x)
        return Axis("time" if self.dtype in (nw.Datetime, nw.Date) else "duration", self.x)

    def _within(self, x_range: Sequence[Any]) -> nw.LazyFrame[Any]:
        given = [read_axis(pd.Series([end])) for end in x_range if end is not None]
        times = [x[0] for axis, x in given if axis.kind == "time" and np.isfinite(x[0])] or [0]
        axis = self._axis(*np.clip([min(times), max(times)], -_FAR, _FAR))
        return self._between(axis, *axis.range(x_range))

    def _between(self, axis: Axis, low: float, high: float) -> nw.LazyFrame[Any]:
        """The rows in a range. The filter is also put on the column as it is stored, so that files can be skipped."""
        tests = []
        for end, side in ((low, -1), (high, 1)):
            bounds = {} if math.isinf(end) else {X: end, self.x: self._stored_bound(axis, end, side)}
            tests += [col(n) >= at if side < 0 else col(n) <= at for n, at in bounds.items() if at is not None]
        return self.frame.filter(*tests) if tests else self.frame

    def _stored_bound(self, axis: Axis, end: float, side: int) -> Any:
        """A value of the column's own type that is at the position `end` or a little to the given side of it."""
        if self.dtype.is_integer() and abs(end) < 2**53:
            return math.ceil(end) if side < 0 else math.floor(end)
        if self.dtype.is_float():
            return end + side * abs(end) * (1e-6 if self.dtype == nw.Float32 else 0)
        if axis.kind != "time" or abs(end) > _FAR:
            return None
        # Spark reads a time with no zone in that of its session.
        loose = self.dtype == nw.Date or self.frame.implementation.is_spark_like()
        beyond = axis.values(np.array([end + side * (ck.DAY if loose else 1e3)]))[0].to_pydatetime()
        if self.dtype == nw.Date:
            return beyond.date()
        if beyond.tzinfo and beyond.replace(fold=0).utcoffset() != beyond.replace(fold=1).utcoffset():
            beyond += dt.timedelta(hours=3 * side)  # an engine may take a repeated hour for its other pass
        return beyond

    def part(self, low: float, high: float) -> "LazyTable":
        """The rows between two positions. Regular samples are not measured again, so they take one query."""
        part = copy.copy(self)
        with engine_errors():
            part.frame, part.is_part = self._between(self.extent.axis, low, high), True
        if self.extent.step.regular:
            part.extent = self.extent.part(low, high)
        else:
            del part.extent, part._totals, part._first_rows
        return part

    @cached_property
    def _totals(self) -> pd.DataFrame:
        x = nw.col(X)
        totals = [x.count().alias("__count"), x.min().alias("__low"), x.max().alias("__high"), nw.len().alias("__rows")]
        for i, name in enumerate(self.attributes):
            totals += [col(name).min().alias(f"__least{i}"), col(name).max().alias(f"__most{i}")]
        found = collect(self.frame.group_by(self._keys).agg(*totals) if self.keys else self.frame.select(*totals))
        if not found["__count"].sum():
            raise self._no_rows()
        return found.sort_values(self.keys) if self.keys else found

    @cached_property
    def _unplaced(self) -> int:
        """The number of rows with no x, which are reported once."""
        count = 0 if self._full_grid else int(self._totals["__rows"].sum() - self._totals["__count"].sum())
        warn_unplaced(count, self.x)
        return count

    def _no_rows(self) -> TwoToneError:
        if self.x_range is not None:
            return NoSamplesError(f"No value of {self.x!r} is within x_range={list(self.x_range)}. Widen it.")
        return NoSamplesError(f"The table has no rows with a value of {self.x!r}. Check the query that it came from.")

    @cached_property
    def _first_rows(self) -> tuple[Ints, Floats]:
        """The series and the x of the rows in which the step is sought."""
        first = collect(self.frame.select(*self._keys, X).head(extents.FIRST_ROWS).filter(~nw.col(X).is_null()))
        series = number_series(first, list(self.keys))[0] if self.keys else np.zeros(len(first), int)
        return series, first[X].to_numpy(float)

    @cached_property
    def _full_grid(self) -> Extent | None:
        """The extent without a pass over the rows, if there are as many as whole series at one step would have."""
        exact = self.dtype.is_integer() or self.dtype in (nw.Datetime, nw.Date)
        if not (self.guess and exact and has_statistics(self.frame)):
            return None
        x = col(self.x)
        totals = self.frame.select(low=x.min(), high=x.max(), count=x.count(), rows=nw.len())
        totals = with_numeric_x(with_numeric_x(totals, "low").rename({X: "first"}), "high")
        low, high, count, rows = collect(totals.select("first", X, "count", "rows")).to_numpy(float, na_value=np.nan)[0]
        if not LARGE < count == rows:
            return None
        extent = Extent.of_full_grid(self._axis(low, high), int(count), (low, high), self._first_rows)
        return extent if extent and (self.keys or extent.series == 1) else None

    @cached_property
    def extent(self) -> Extent:
        extent = self._full_grid or self._measured()
        return extent if self.apart else replace(extent, series=len(self.ys))

    def _measured(self) -> Extent:
        totals = self._totals[self._totals["__count"] > 0]
        counts, lows, highs = (totals[name].to_numpy(float) for name in ("__count", "__low", "__high"))
        return Extent.measure(
            self._axis(lows.min(), highs.max()),
            (counts.astype(int), lows, highs),
            self._first_rows,
            lambda number, distinct: self._earliest(counts[number], lows[number], highs[number], distinct),
        )

    def _earliest(self, count: float, low: float, high: float, distinct: bool) -> Floats:
        """The least values of x in the series that has these totals."""
        totals, rows = self._totals, self.frame.filter(~nw.col(X).is_null())
        own = totals[(totals["__count"] == count) & (totals["__low"] == low) & (totals["__high"] == high)]
        for name in self.keys:
            key = own[name].iloc[:1].tolist()[0]
            key = key.date() if dtype_of(rows, name) == nw.Date and pd.notna(key) else key
            rows = rows.filter(col(name).is_null() if pd.isna(key) else col(name) == nw.lit(key))
        rows = rows.select(X).unique() if distinct else rows.select(X)
        return collect(rows.sort(X).head(extents.FIRST_ROWS))[X].to_numpy(float)

    def refuse_duplicates(self) -> None:
        if self.extent.duplicates:
            for rows in (self.frame.head(extents.FIRST_ROWS), self.frame):
                groups = rows.filter(~nw.col(X).is_null()).group_by(*self._keys_and_x).agg(nw.len().alias("__rows"))
                self._refuse(collect(groups.filter(nw.col("__rows") > 1).head(1)))

    def _refuse(self, duplicated: pd.DataFrame) -> None:
        """Raise the usual error for the first of these keys and x, if there are any."""
        if len(duplicated):
            twice = duplicated.iloc[[0, 0]].assign(**{self.ys[0]: 0})
            tidy(read_samples(twice, Roles(self.x, self.ys[0], self.keys))[0], None)

    def tidy(self, aggregations: list[Aggregation], fix: str = _RESAMPLE) -> list[Samples]:
        """Every sample. `fix` is the advice if there are too many."""
        if all(each.given for each in aggregations) and self.extent.duplicates:
            return self.binned(None, aggregations)
        if not len(rows := collect_rows(self.frame.select(*self._columns), fix)):
            raise self._no_rows()
        whole = read_samples(
            rows.sort_values(self.keys, kind="stable") if self.keys else rows, self.roles, blank_ok=self.is_part
        )
        return [tidy(whole[each.source], each.given, each.turn) for each in aggregations]

    def binned(self, bins: Bins | None, aggregations: list[Aggregation], *, by_x: bool = False) -> list[Samples]:
        """A sample for each bin or, with no bins, for each x. With `by_x`, rows that share an x are combined first."""
        sources = [[self.ys[each.source]] if self.apart else self.ys for each in aggregations]
        jobs = list(enumerate((each, y) for each, ys in zip(aggregations, sources, strict=True) for y in ys))
        rows = self.frame.filter(~nw.col(X).is_null()) if self._unplaced else self.frame
        terms = {name: term for i, (each, y) in jobs for name, term in _terms(i, each, self._values[y]).items()}
        parts = [part for i, (each, _) in jobs for part in _parts(i, each.how)]
        if by_x and self.extent.duplicates:
            rows = rows.select(*self._keys_and_x, X, **terms)
            rows = rows.group_by(*self._keys_and_x, X).agg(*parts)
            terms = {name: term for i, (each, _) in jobs for name, term in _combined_terms(i, each.how).items()}
        terms["__bin"] = nw.col(X) if bins is None else self._bin(bins)
        if unique := not (self.is_part or self._full_grid or any(each.given for each in aggregations)):
            # Series that were not told apart, one after another in the table, show as duplicates of the first x.
            # In a full grid, they show as too few series.
            terms["__first"] = (nw.col(X) == self.extent.low).cast(nw.Int8)
            parts.append(nw.col("__first").sum().cast(nw.Int64))
        groups = rows.select(*self._keys, **terms).group_by(*self._keys, "__bin")
        found = collect(groups.agg(*parts)).sort_values([*self.keys, "__bin"])
        grid = self._full_grid if self.keys and not self.is_part else None
        if grid and len(found[self.keys].drop_duplicates()) != grid.series:
            raise WrongGuessError
        if not len(found):
            raise self._no_rows()
        axis, places = self.extent.axis, found["__bin"].to_numpy(float)
        if unique:
            self._refuse(found[found["__first"] > 1].assign(**{self.x: axis.values(np.array([self.extent.low]))[0]}))
        small = found[self.keys].assign(**{X: places if bins is None else bins.start(places, axis)})
        small = self._with_attributes(small).reset_index(drop=True)
        values = (_finish(found, i, each) for i, (each, _) in jobs)
        return [self._samples(small, {y: next(values) for y in ys}) for ys in sources]

    def _bin(self, bins: Bins) -> nw.Expr:
        """What `Bins.index` computes."""
        x, clock = nw.col(X), self.extent.axis.clock
        if bins.unit == "months":
            time = col(self.x).dt
            x = (time.year().cast(nw.Float64) - 1970) * 12 + time.month().cast(nw.Float64) - 1
        elif bins.unit == "wall" and clock.zone:
            shifts = zip(clock.changes.tolist(), np.diff(clock.offsets).tolist(), strict=True)
            x = nw.sum_horizontal(x + float(clock.offsets[0]), *((x >= at).cast(nw.Float64) * by for at, by in shifts))
        return ((x - bins.origin + bins.slack) / bins.size).floor().cast(nw.Int64)

    def _with_attributes(self, small: pd.DataFrame) -> pd.DataFrame:
        for i, name in enumerate(self.attributes):
            totals = self._totals
            least, most = totals[f"__least{i}"], totals[f"__most{i}"]
            if (least.notna() & (least != most)).any():
                raise TwoToneError(f"{name!r} must have one value for each series. Summarise it for each series first.")
            if name not in self.keys:
                known = totals[self.keys].assign(**{name: least})
                small = small.merge(known, on=self.keys or None, how="left" if self.keys else "cross")
        return small

    def _samples(self, small: pd.DataFrame, values: dict[str, Floats]) -> Samples:
        frame = pd.concat([small.loc[:, ~small.columns.isin(list(values))], pd.DataFrame(values)], axis=1)
        (samples,) = read_samples(
            frame, Roles(X, list(values), self.keys, None, self.attributes), blank_ok=self.is_part
        )
        if self.roles.as_variables and not self.keys and len(self.ys) > 1:
            samples = replace(samples, keys=pd.DataFrame({"series": [""]}))
        return replace(samples, axis=self.extent.axis)


def _terms(job: int, aggregation: Aggregation, value: nw.Expr) -> dict[str, nw.Expr]:
    """What each row adds to an aggregate."""
    if aggregation.how != "circular":
        return {f"__{job}": value}
    angle = value * (2 * math.pi / aggregation.turn)
    return {f"__{job}": angle.sin(), f"__cosine{job}": angle.cos()}


def _parts(job: int, how: str) -> list[nw.Expr]:
    """The count and the `PARTS` of an aggregate, from its terms."""
    term = nw.col(f"__{job}")
    of_angles = {"sin": term.sum(), "cos": nw.col(f"__cosine{job}").sum()}
    return [
        (of_angles[part] if part in of_angles else getattr(term, part)()).alias(f"__{part}{job}")
        for part in ("count", *PARTS[how])
    ]


def _combined_terms(job: int, how: str) -> dict[str, nw.Expr]:
    """What `finish` makes of the parts, as the terms of a second aggregate."""
    count, total, low, high, sin, cos = (nw.col(f"__{p}{job}") for p in ("count", "sum", "min", "max", "sin", "cos"))
    if how == "circular":
        radius = (sin * sin + cos * cos) ** 0.5
        clear = nw.when(radius > count.cast(nw.Float64) * 1e-9)
        return {f"__{job}": clear.then(sin / radius), f"__cosine{job}": clear.then(cos / radius)}
    value = total / count if how == "mean" else nw.col(f"__{how}{job}")
    if how == "extreme":
        value = nw.when((total / count - low) * (1 - 1e-9) > high - total / count).then(low).otherwise(high)
    return {f"__{job}": nw.when(count > 0).then(value)}


def _finish(found: pd.DataFrame, job: int, aggregation: Aggregation) -> Floats:
    parts = {p: found[f"__{p}{job}"].to_numpy(float, na_value=np.nan) for p in ("count", *PARTS[aggregation.how])}
    return finish(parts, aggregation.how, aggregation.turn)
