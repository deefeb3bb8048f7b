"""From the user's table to tidy samples that fit the chart's width."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from twotone_vl.data.tables.engines import collect_rows
from twotone_vl.data.tables.samples import Roles, Samples, read_samples
from twotone_vl.data.tables.table import InEngine, InMemory, Table
from twotone_vl.errors import TwoToneError, warn
from twotone_vl.options import as_list, pick
from twotone_vl.transforms.scales.rounding import FLAT, ROUNDING
from twotone_vl.transforms.series import running
from twotone_vl.transforms.series.aggregate import Aggregation, tidy, without_duplicates
from twotone_vl.transforms.series.closures import across_closures
from twotone_vl.transforms.series.extent import Extent, NoSamplesError
from twotone_vl.transforms.series.lazy import LazyTable, WrongGuessError, can_reduce, is_short_and_wide
from twotone_vl.transforms.series.periods import Length, Period, read_period
from twotone_vl.transforms.series.rates import at_own_rates
from twotone_vl.transforms.series.reduce import Bins, period_bins, plan_bins, reduce_samples
from twotone_vl.transforms.series.running import Derive
from twotone_vl.transforms.series.spans import Spans, find_spans, skips_weekends
from twotone_vl.transforms.series.wrap import aligned_bins


@dataclass(frozen=True)
class Resolution:
    """The room that there is: `width(series, variables)` samples for each period of `wrap`, from `wrap_start`."""

    width: Callable[[int, int], int]
    wrap: Period | None = None
    wrap_start: str | None = None


@dataclass(frozen=True)
class SeriesOptions:
    """What is done to the samples, in the order resample, derive, smooth, accumulate.

    `circle` gives a variable's full turn, if it holds directions. `nominal` says whether it holds the codes of
    states, in a table in memory. `x_range` keeps a part of x, with both its ends; it cuts last,
    though rows that no value within it depends on are not read.
    """

    resample: Period | None = None
    smooth: Period | Mapping[str, Period] | None = None
    accumulate: Period | Mapping[str, Period] | None = None
    circle: Callable[[str], float | None] = field(default=lambda variable: None)
    derive: Derive | Mapping[str, Derive] | None = None
    x_range: Sequence[Any] | None = None
    nominal: Callable[[str], bool] = field(default=lambda variable: False)


@dataclass(frozen=True)
class Prepared:
    """Tidy samples of each variable, how each was made, and the bins that they were reduced to, if any.

    `closures` says of each sample whether a regular closure follows it, if any does.
    `source` can give them again for a part of x. `extremes` are more samples of each variable for its scale to cover.
    """

    variables: list[Samples]
    aggregations: list[Aggregation]
    bins: Bins | None = None
    closures: np.ndarray | None = None
    source: "SeriesSource | None" = None
    extremes: Sequence[Samples] = ()

    def spans(self, step: str | float | None, *, wrapped: bool = False) -> Spans:
        """What each sample covers, given the option `step=`."""
        samples, axis, bins = self.variables[0], self.variables[0].axis, self.bins
        if step is not None and not isinstance(step, str) and axis.temporal:
            raise TwoToneError(f"{axis.title!r} holds times, so step= needs a unit, as in '{step:g}d' or '{step:g}h'.")
        longest = read_period(step, axis, "step") if isinstance(step, str) else None if step is None else Length(step)
        if bins and (longest or axis.kind == "category"):
            longest = max(longest or Length(0), Length(bins.size, bins.unit), key=lambda length: length.mean)
        spans = find_spans(samples, longest)
        if self.closures is not None and step is None:
            return replace(spans, end=np.where(self.closures, np.roll(spans.start, -1), spans.end), closures=True)
        if longest is None and not wrapped and skips_weekends(samples, spans):
            warn("Every weekend is a gap. Let Friday's value cover it with step='3d', or keep the gaps with step='1d'.")
        return spans


class EagerTable:
    """Samples in memory, of the part of x in `x_range` if there is one."""

    def __init__(self, samples: list[Samples], x_range: Sequence[Any] | None = None) -> None:
        self.samples = samples if x_range is None else [each.within(x_range) for each in samples]
        self.variables = [each.variable for each in samples]

    @cached_property
    def extent(self) -> Extent:
        return Extent.of(self.samples[0])

    def part(self, low: float, high: float) -> "EagerTable":
        """The samples between two positions. All series stay, and a variable may be blank."""
        part = EagerTable([each.take((each.x >= low) & (each.x <= high)) for each in self.samples])
        if not len(part.samples[0].x):
            raise NoSamplesError("No sample is in this range.")
        if self.extent.step.regular:
            part.extent = self.extent.part(low, high)
        return part

    def refuse_duplicates(self) -> None:
        without_duplicates(self.samples[0], None)

    def tidy(self, aggregations: list[Aggregation]) -> list[Samples]:
        return [tidy(self.samples[each.source], each.given and each.how, each.turn) for each in aggregations]

    def binned(self, bins: Bins, aggregations: list[Aggregation], *, by_x: bool = False) -> list[Samples]:
        """A sample for each bin. With `by_x`, rows that share an x are combined first."""
        variables = []
        for each in aggregations:
            samples = self.samples[each.source]
            samples = without_duplicates(samples, each.how, each.turn) if by_x else samples
            variables.append(reduce_samples(samples, bins, each.how, each.turn))
        return variables


@dataclass(frozen=True)
class SeriesSource:
    """Samples with the options applied, before any reduction to a width. `hows` are the aggregates that name them."""

    table: EagerTable | LazyTable
    aggregations: list[Aggregation]
    hows: list[str]
    resampled: bool
    is_part: bool = False

    def part(self, low: float, high: float) -> "SeriesSource":
        return replace(self, table=self.table.part(low, high), is_part=True)

    def reduced(self, resolution: Resolution | None) -> Prepared:
        """The samples, in bins if they exceed the resolution."""
        table, aggregations, bins = self.table, self.aggregations, None
        if resolution:
            sums = any(each.how == "sum" for each in aggregations)
            width = resolution.width(table.extent.series, len(aggregations))
            bins = plan_bins(table.extent, resolution.wrap, width, sums=sums)
            bins = bins and aligned_bins(bins, table.extent.axis, resolution.wrap, resolution.wrap_start)
        by_x = any(each.given not in (None, "min", "max", "sum") for each in aggregations)  # to those it is the same
        variables = _gather(table, aggregations, bins, by_x=by_x, blank_ok=self.is_part)
        if resolution or not self.resampled:  # a table of periods keeps those that are empty
            variables = at_own_rates(variables, binned=bins is not None)
        closures = None
        if bins and resolution and resolution.wrap is None:  # wrapped rows line their closures up
            variables, closures = across_closures(variables, bins)
        return Prepared(_name_by_aggregate(variables, aggregations, self.hows), aggregations, bins, closures, self)

    def extremes(self) -> list[Samples]:
        """For each variable, the least and the greatest sample of each series, in one pass over the table."""
        extent = self.table.extent
        one_bin = Bins(extent.low, 2 * (extent.high - extent.low) + 1, 1, extent.step.mean)
        ends = [Aggregation(each.source, each.column, how) for each in self.aggregations for how in ("min", "max")]
        found = self.table.binned(one_bin, ends)
        return [
            replace(low, series=low.series.repeat(2), x=low.x.repeat(2), value=np.c_[low.value, high.value].ravel())
            for low, high in zip(found[::2], found[1::2], strict=True)
        ]


def prepare(
    data: Table,
    roles: Roles,
    aggregate: Any,
    resolution: Resolution | None = None,
    options: SeriesOptions | None = None,
) -> Prepared:
    """Read, check and sort the samples, apply the options, and reduce the samples if they exceed the resolution.

    `aggregate` is one name, a list that makes a variable of each, or a dict by variable.
    """
    options = options or SeriesOptions()
    try:
        return _source(data, roles, aggregate, options, guess=True).reduced(resolution)
    except WrongGuessError:
        return _source(data, roles, aggregate, options, guess=False).reduced(resolution)


def _source(data: Table, roles: Roles, aggregate: Any, options: SeriesOptions, *, guess: bool) -> SeriesSource:
    uses_neighbours = bool(options.derive or options.smooth or options.accumulate)
    table = _open(data, roles, None if options.resample or uses_neighbours else options.x_range, guess)
    aggregations = [
        Aggregation(source, column, given, options.circle(column), options.nominal(column))
        for source, column in enumerate(table.variables)
        for given in as_list(pick(aggregate, column)) or [None]
    ]
    if options.resample or uses_neighbours:
        periods = None
        if options.resample:
            part = None if uses_neighbours or options.x_range is None else table.extent.axis.range(options.x_range)
            periods = period_bins(table.extent, options.resample, "resample", part)
            table = table if part is None else _rows_in(table, periods, options.x_range)
        pairs = zip(_gather(table, aggregations, periods), aggregations, strict=True)
        rounding = periods.rounding if periods else ROUNDING
        table = EagerTable([_apply(options, *pair, rounding) for pair in pairs], options.x_range)
        aggregations = [
            replace(each, source=i, given="max" if pick(options.accumulate, each.column) else each.how)
            for i, each in enumerate(aggregations)
        ]
    return SeriesSource(table, aggregations, as_list(pick(aggregate, "")), bool(options.resample))


def _open(data: Table, roles: Roles, x_range: Sequence[Any] | None, guess: bool) -> EagerTable | LazyTable:
    if isinstance(data, InEngine):
        if can_reduce(data.frame, roles) and not is_short_and_wide(data.frame, roles):
            return LazyTable(data.frame, roles, x_range, guess=guess)
        fix = "Pass y=, and as x= one column that the engine knows as numbers, dates, timestamps or durations."
        data = InMemory(collect_rows(data.frame, fix))
    return EagerTable(read_samples(data.frame, roles), x_range)


def _rows_in(table: EagerTable | LazyTable, bins: Bins, x_range: Any) -> EagerTable | LazyTable:
    """The rows of the bins around `x_range`, of which the last is spare. No others need be read."""
    low, high = bins.start(np.array([0, bins.count - 1]), table.extent.axis)
    try:
        return table.part(low - bins.slack, high)
    except NoSamplesError as error:
        raise NoSamplesError(f"No value is within x_range={list(x_range)}. Widen it.") from error


def _gather(
    table: EagerTable | LazyTable,
    aggregations: list[Aggregation],
    bins: Bins | None,
    *,
    by_x: bool = False,
    blank_ok: bool = False,
) -> list[Samples]:
    if bins is None:
        return table.tidy(aggregations)
    if not any(each.given for each in aggregations):
        table.refuse_duplicates()
    variables = table.binned(bins, aggregations, by_x=by_x)
    for samples in () if blank_ok else variables:
        if np.isnan(samples.value).all():
            raise TwoToneError(
                f"The directions of {samples.variable!r} cancel out. Use a shorter resample= or a wrap=."
            )
    return [_sums_without_noise(table, bins, *pair) for pair in zip(variables, aggregations, strict=True)]


def _sums_without_noise(table: EagerTable | LazyTable, bins: Bins, samples: Samples, each: Aggregation) -> Samples:
    """Sums and means that are constant, if only the rounding of many additions tells them apart."""
    if each.how not in ("mean", "sum"):
        return samples
    size = np.fmax(*np.abs(samples.ranges()))
    if np.any((size > 0) & (size < 1e-6)):  # all that may be left of larger values that cancel out, as a day of tides
        (terms,) = table.binned(bins, [replace(each, given="extreme")])
        count = bins.length / bins.step if each.how == "sum" else 1
        cancelled = np.abs(samples.value) <= 1e-12 * count * np.abs(terms.value)
        samples = replace(samples, value=np.where(cancelled, 0.0, samples.value))
    return running.without_noise(samples, share=max(bins.rounding, FLAT))


def _apply(options: SeriesOptions, samples: Samples, aggregation: Aggregation, rounding: float) -> Samples:
    column, turn = aggregation.column, aggregation.turn if aggregation.how == "circular" else None
    for name in ("derive", "smooth", "accumulate") if aggregation.nominal else ():
        if pick(getattr(options, name), column):
            raise TwoToneError(f"{name}= needs numbers, and {column!r} holds states. Leave it out, or use resample=.")
    if how := pick(options.derive, column):
        if turn:
            raise TwoToneError(f"derive= has no meaning for the directions in {column!r}. Leave it out for them.")
        samples = running.derive(samples, how, rounding)
    if window := pick(options.smooth, column):
        samples = running.smooth(samples, window, turn)
    if period := pick(options.accumulate, column):
        if options.resample and not aggregation.given:
            warn(
                f"accumulate= adds up the means that resample={options.resample!r} takes of {column!r}. "
                "For totals of the samples, pass aggregate='sum'; to keep the means, aggregate='mean'."
            )
        samples = running.accumulate(samples, period)
    return samples


def _name_by_aggregate(variables: list[Samples], aggregations: list[Aggregation], hows: list[str]) -> list[Samples]:
    """With a list of aggregates, each variable is called by its own."""
    if len(hows) < 2:
        return variables
    named = zip(variables, aggregations, hows * len(variables), strict=False)
    lone = len(hows) == len(variables)
    return [replace(samples, variable=how if lone else f"{each.column} {how}") for samples, each, how in named]
