"""From the user's table to tidy samples that fit the chart's width."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from twotone_vl.data.engines import as_lazy, collect
from twotone_vl.data.samples import Roles, Samples, read_samples
from twotone_vl.errors import TwoToneError, warn
from twotone_vl.options import as_list, pick
from twotone_vl.transforms.series import running
from twotone_vl.transforms.series.aggregate import Aggregation, refuse_duplicates, tidy
from twotone_vl.transforms.series.lazy import LazyTable, can_reduce
from twotone_vl.transforms.series.reduce import Bins, Extent, period_bins, plan_bins, reduce_samples
from twotone_vl.transforms.series.spans import Spans, find_spans, skips_weekends
from twotone_vl.transforms.series.wrap import Period, fixed_length


@dataclass(frozen=True)
class Resolution:
    """The room that there is: `width(series, variables)` samples for each period of `wrap`."""

    width: Callable[[int, int], int]
    wrap: Period | None = None


@dataclass(frozen=True)
class SeriesOptions:
    """What is done to the samples before they are drawn, in this order. `circle` gives a variable's full turn."""

    resample: Period | None = None
    smooth: Period | Mapping[str, Period] | None = None
    accumulate: Period | Mapping[str, Period] | None = None
    circle: Callable[[str], float | None] = field(default=lambda variable: None)


@dataclass(frozen=True)
class Prepared:
    """Tidy samples of each variable, how each was made, and the bins that they were reduced to, if any."""

    variables: list[Samples]
    aggregations: list[Aggregation]
    bins: Bins | None = None

    def spans(self, step: str | float | None, *, wrapped: bool = False) -> Spans:
        """What each sample covers, given the option `step=`."""
        samples, axis = self.variables[0], self.variables[0].axis
        if isinstance(step, str):
            step = fixed_length(step, axis, 1, "step")
        elif step is not None and axis.temporal:
            raise TwoToneError(f"{axis.title!r} holds times, so step= needs a unit, as in '{step:g}d' or '{step:g}h'.")
        if self.bins and (step or axis.kind == "category"):
            step = max(step or 0, self.bins.size)
        spans = find_spans(samples, step)
        if step is None and not wrapped and skips_weekends(samples, spans):
            warn("Every weekend is a gap. Let Friday's value cover it with step='3d', or keep the gaps with step='1d'.")
        return spans


class EagerTable:
    """Samples in memory."""

    def __init__(self, samples: list[Samples]) -> None:
        self.samples, self.variables = samples, [each.variable for each in samples]

    @cached_property
    def extent(self) -> Extent:
        return Extent.of(self.samples[0])

    def whole(self) -> list[Samples]:
        return self.samples

    def refuse_duplicates(self) -> None:
        refuse_duplicates(self.samples[0])

    def binned(self, bins: Bins, aggregations: list[Aggregation]) -> list[Samples]:
        return [
            reduce_samples(self.samples[aggregation.source], bins, aggregation.how, aggregation.turn)
            for aggregation in aggregations
        ]


def prepare(
    data: Any, roles: Roles, aggregate: Any, resolution: Resolution | None = None, options: SeriesOptions | None = None
) -> Prepared:
    """Read, check, sort and shape the samples, and reduce them if there are more than `resolution` has room for.

    `aggregate` is one name, a list that makes a variable of each, or a dict by variable.
    """
    table, options = _open(data, roles), options or SeriesOptions()
    aggregations = [
        Aggregation(source, column, given, options.circle(column))
        for source, column in enumerate(table.variables)
        for given in as_list(pick(aggregate, column)) or [None]
    ]
    if options.resample or options.smooth or options.accumulate:
        variables = _gather(
            table, aggregations, options.resample and period_bins(table.extent, options.resample, "resample")
        )
        table = EagerTable([_shape(*pair, options) for pair in zip(variables, aggregations, strict=True)])
        aggregations = [
            replace(
                aggregation, source=i, given="max" if pick(options.accumulate, aggregation.column) else aggregation.how
            )
            for i, aggregation in enumerate(aggregations)
        ]
    bins = (
        plan_bins(table.extent, resolution.wrap, resolution.width(table.extent.series, len(aggregations)))
        if resolution
        else None
    )
    variables = _gather(table, aggregations, bins)
    if len(aggregates := as_list(pick(aggregate, ""))) > 1:
        lone = len(aggregates) == len(variables)
        names = [
            how if lone else f"{r.column} {how}"
            for r, how in zip(aggregations, aggregates * len(aggregations), strict=False)
        ]
        variables = [replace(samples, variable=name) for samples, name in zip(variables, names, strict=True)]
    return Prepared(variables, aggregations, bins)


def _open(data: Any, roles: Roles) -> EagerTable | LazyTable:
    if (frame := as_lazy(data)) is not None:
        if can_reduce(frame, roles):
            return LazyTable(frame, roles)
        data = collect(frame, "Pass y=, and as x= one column that the engine knows as numbers, dates or timestamps.")
    return EagerTable(read_samples(data, roles))


def _gather(table: EagerTable | LazyTable, aggregations: list[Aggregation], bins: Any) -> list[Samples]:
    if not bins:
        whole = table.whole()
        return [tidy(whole[aggregation.source], aggregation.given, aggregation.turn) for aggregation in aggregations]
    if not any(aggregation.given for aggregation in aggregations):
        table.refuse_duplicates()
    variables = table.binned(bins, aggregations)
    for samples in variables:
        if np.isnan(samples.value).all():
            raise TwoToneError(
                f"The directions of {samples.variable!r} cancel out. Use a shorter resample= or a wrap=."
            )
    return variables


def _shape(samples: Samples, aggregation: Aggregation, options: SeriesOptions) -> Samples:
    if window := pick(options.smooth, aggregation.column):
        samples = running.smooth(samples, window, aggregation.turn if aggregation.how == "circular" else None)
    if period := pick(options.accumulate, aggregation.column):
        samples = running.accumulate(samples, period)
    return samples
