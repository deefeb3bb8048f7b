"""Reducing a lazy table inside its engine: one pass for its extent, and one for the bins."""

import math
from dataclasses import replace
from functools import cached_property
from typing import Any

import narwhals as nw
import numpy as np
import pandas as pd

from twotone_vl.data import clock as ck
from twotone_vl.data.axis import Axis
from twotone_vl.data.engines import X, collect, find_column, finite, with_numeric_x
from twotone_vl.data.samples import Roles, Samples, read_samples, warn_unplaced
from twotone_vl.errors import TwoToneError
from twotone_vl.options import as_list
from twotone_vl.transforms.series.aggregate import PARTS, Aggregation, finish, tidy
from twotone_vl.transforms.series.reduce import Bins, Extent

DUPLICATES_SOUGHT_IN = 100_000  # rows from the start; a search of all would cost more than the chart


def can_reduce(frame: nw.LazyFrame[Any], roles: Roles) -> bool:
    """Whether x is one column of numbers, dates or timestamps, and y is named."""
    if len(as_list(roles.x)) != 1 or not as_list(roles.y) or roles.columns is not None:
        return False
    dtype = frame.collect_schema()[find_column(frame, as_list(roles.x)[0])]
    return dtype.is_numeric() or dtype in (nw.Datetime, nw.Date)


class LazyTable:
    """The counterpart of `prepare.EagerTable`. An engine keeps no row order, so series come in order of their keys."""

    def __init__(self, frame: nw.LazyFrame[Any], roles: Roles) -> None:
        (self.x,), self.ys, self.keys, self.attributes = (
            list(dict.fromkeys(find_column(frame, name) for name in as_list(names)))
            for names in (roles.x, roles.y, roles.series, roles.attributes)
        )
        self.roles = Roles(self.x, self.ys, self.keys, None, self.attributes, roles.as_variables)
        self.plain = frame.select(*dict.fromkeys([*self.keys, self.x, *self.ys, *self.attributes]))
        self.frame = with_numeric_x(self.plain, self.x)
        self.apart = bool(self.keys) or roles.as_variables or len(self.ys) == 1
        self.variables = self.ys if self.apart else ["value"]

    def _by_series(self, frame: nw.LazyFrame[Any], *totals: nw.Expr) -> pd.DataFrame:
        return collect(frame.group_by(self.keys).agg(*totals) if self.keys else frame.select(*totals))

    @cached_property
    def _totals(self) -> pd.DataFrame:
        x = nw.col(X)
        totals = [x.count().alias("__count"), x.min().alias("__low"), x.max().alias("__high"), nw.len().alias("__rows")]
        for i, name in enumerate(self.attributes):
            totals += [nw.col(name).min().alias(f"__least{i}"), nw.col(name).max().alias(f"__most{i}")]
        found = self._by_series(self.frame, *totals)
        if not found["__count"].sum():
            raise TwoToneError(f"The table has no rows with a value of {self.x!r}. Check the query that it came from.")
        return found

    @cached_property
    def extent(self) -> Extent:
        totals = self._totals[self._totals["__count"] > 0]
        counts, lows, highs = (totals[name].to_numpy(float) for name in ("__count", "__low", "__high"))
        dtype = self.plain.collect_schema()[self.x]
        axis = Axis("number" if dtype.is_numeric() else "time", self.x)
        if zone := getattr(dtype, "time_zone", None):
            axis = replace(axis, clock=ck.Clock.of_zone(pd.Timestamp(0, tz=zone).tz, lows.min(), highs.max()))
        extent = Extent.from_totals(axis, counts.astype(int), lows, highs)
        return extent if self.apart else replace(extent, series=len(self.ys))

    def whole(self) -> list[Samples]:
        rows = collect(self.plain, "Pass resample=, so that it can, or filter it to fewer series.")
        return read_samples(rows.sort_values(self.keys, kind="stable") if self.keys else rows, self.roles)

    def refuse_duplicates(self) -> None:
        groups = self.plain.head(DUPLICATES_SOUGHT_IN).group_by(*self.keys, self.x).agg(nw.len().alias("__rows"))
        found = collect(groups.filter(nw.col("__rows") > 1, ~nw.col(self.x).is_null()).head(1))
        self._refuse(found)

    def _refuse(self, duplicated: pd.DataFrame) -> None:
        """Raise the usual error for the first of these keys and x, if there are any."""
        if len(duplicated):
            twice = duplicated.iloc[[0, 0]].assign(**{self.ys[0]: 0})
            tidy(read_samples(twice, Roles(self.x, self.ys[0], self.keys))[0], None)

    def binned(self, bins: Bins, aggregations: list[Aggregation]) -> list[Samples]:
        unplaced = int(self._totals["__rows"].sum() - self._totals["__count"].sum())
        warn_unplaced(unplaced, self.x)
        jobs = [
            (aggregation, y)
            for aggregation in aggregations
            for y in ([self.ys[aggregation.source]] if self.apart else self.ys)
        ]
        terms, totals = {"__bin": self._bin(bins)}, []
        for i, (aggregation, y) in enumerate(jobs):
            terms[f"__{i}"], value = finite(y), nw.col(f"__{i}")
            for part in ("count", *PARTS[aggregation.how]):
                if part in ("sin", "cos"):
                    terms[f"__{part}{i}"] = getattr(finite(y) * (2 * math.pi / aggregation.turn), part)()
                    totals.append(nw.col(f"__{part}{i}").sum())
                else:
                    totals.append(getattr(value, part)().alias(f"__{part}{i}"))
        if unique := not any(aggregation.given for aggregation in aggregations):
            # Series that were not told apart, one after another in the table, show as duplicates of the first x.
            terms["__first"] = (nw.col(X) == self.extent.low).cast(nw.Int8)
            totals.append(nw.col("__first").sum())
        placed = (self.frame.filter(~nw.col(X).is_null()) if unplaced else self.frame).select(*self.keys, **terms)
        found = collect(placed.group_by(*self.keys, "__bin").agg(*totals)).sort_values([*self.keys, "__bin"])
        if unique:
            first = self.extent.axis.values(np.array([self.extent.low]))[0]
            self._refuse(found[found["__first"] > 1].assign(**{self.x: first}))
        small = found[self.keys].assign(**{X: bins.start(found["__bin"].to_numpy(float), self.extent.axis)})
        for i, (aggregation, _) in enumerate(jobs):
            parts = {p: found[f"__{p}{i}"].to_numpy(float, na_value=np.nan) for p in ("count", *PARTS[aggregation.how])}
            small[f"__{i}"] = finish(parts, aggregation.how, aggregation.turn)
        small = self._with_attributes(small)
        return [
            self._samples(small, {f"__{i}": y for i, (r, y) in enumerate(jobs) if r is aggregation})
            for aggregation in aggregations
        ]

    def _bin(self, bins: Bins) -> nw.Expr:
        """What `Bins.index` computes."""
        x, clock = nw.col(X), self.extent.axis.clock
        if bins.unit == "months":
            time = nw.col(self.x).dt
            x = (time.year().cast(nw.Float64) - 1970) * 12 + time.month().cast(nw.Float64) - 1
        elif bins.unit == "wall" and clock.zone:
            shifts = zip(clock.changes.tolist(), np.diff(clock.offsets).tolist(), strict=True)
            x = nw.sum_horizontal(x + float(clock.offsets[0]), *((x >= at).cast(nw.Float64) * by for at, by in shifts))
        return ((x - bins.origin) / bins.size + bins.NUDGE).floor().cast(nw.Int64)

    def _with_attributes(self, small: pd.DataFrame) -> pd.DataFrame:
        totals = self._totals
        for i, name in enumerate(self.attributes):
            least, most = totals[f"__least{i}"], totals[f"__most{i}"]
            if (least.notna() & (least != most)).any():
                raise TwoToneError(f"{name!r} must have one value for each series. Summarise it for each series first.")
            if name not in self.keys:
                known = totals[self.keys].assign(**{name: least})
                small = small.merge(known, on=self.keys or None, how="left" if self.keys else "cross")
        return small

    def _samples(self, small: pd.DataFrame, ys: dict[str, str]) -> Samples:
        frame = small.assign(**{y: small[column] for column, y in ys.items()})
        (samples,) = read_samples(frame, Roles(X, list(ys.values()), self.keys, None, self.attributes))
        if self.roles.as_variables and not self.keys and len(self.ys) > 1:
            samples = replace(samples, keys=pd.DataFrame({"series": [""]}))
        return replace(samples, axis=self.extent.axis)
