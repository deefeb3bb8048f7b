"""From the user's table to tidy samples that fit the chart's width."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

from twotone_vl.data.tables.engines import collect_rows
from twotone_vl.data.tables.samples import Roles, Samples, read_samples
from twotone_vl.data.tables.table import InEngine, InMemory, Table
from twotone_vl.errors import TwoToneError, warn
from twotone_vl.options import as_list, pick
from twotone_vl.transforms.scales.rounding import FLAT, ROUNDING
from twotone_vl.transforms.series import running
from twotone_vl.transforms.series.aggregate import Aggregation
from twotone_vl.transforms.series.baseline import Baseline, less_baseline
from twotone_vl.transforms.series.closures import across_closures
from twotone_vl.transforms.series.eager import EagerTable
from twotone_vl.transforms.series.extent import NoSamplesError
from twotone_vl.transforms.series.hold import HOLD, HeldTable, filled
from twotone_vl.transforms.series.lazy import LazyTable, WrongGuessError, can_reduce, is_short_and_wide
from twotone_vl.transforms.series.periods import Length, Period, read_period
from twotone_vl.transforms.series.rates import at_own_rates
from twotone_vl.transforms.series.reduce import Bins, period_bins, plan_bins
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
    """What is done to the samples, in the order resample, baseline, derive, smooth, accumulate.

    `circle` gives a variable's full turn, if it holds directions. `nominal` says whether it holds the codes of
    states, in a table in memory. `x_range` keeps a part of x, with both its ends; it cuts last,
    though rows that no value within it depends on are not read. `group_by` is the attribute whose groups are peers.
    """

    resample: Period | None = None
    smooth: Period | Mapping[str, Period] | None = None
    accumulate: Period | Mapping[str, Period] | None = None
    circle: Callable[[str], float | None] = field(default=lambda variable: None)
    derive: Derive | Mapping[str, Derive] | None = None
    x_range: Sequence[Any] | None = None
    nominal: Callable[[str], bool] = field(default=lambda variable: False)
    baseline: Baseline | Mapping[str, Baseline] | None = None
    group_by: Hashable = None
    step: str | float | None = None

    @property
    def uses_neighbors(self) -> bool:
        """Whether a value depends on other samples than those of its period."""
        return bool(self.baseline or self.derive or self.smooth or self.accumulate) or self.step == HOLD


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
        held = self.source.table if self.source and isinstance(self.source.table, HeldTable) else None
        step = None if held else step
        if step is not None and not isinstance(step, str) and axis.temporal:
            raise TwoToneError(f"{axis.title!r} holds times, so step= needs a unit, as in '{step:g}d' or '{step:g}h'.")
        longest = read_period(step, axis, "step") if isinstance(step, str) else None if step is None else Length(step)
        if bins and (longest or axis.kind == "category"):
            longest = max(longest or Length(0), Length(bins.size, bins.unit), key=lambda length: length.mean)
        spans = find_spans(samples, longest)
        if held:
            return held.held(samples, spans)
        if self.closures is not None and step is None:
            return replace(spans, end=np.where(self.closures, np.roll(spans.start, -1), spans.end), closures=True)
        if longest is None and not wrapped and skips_weekends(samples, spans):
            warn("Every weekend is a gap. Let Friday's value cover it with step='3d', or keep the gaps with step='1d'.")
        return spans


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
        guesses_gaps = not isinstance(table, HeldTable)
        if guesses_gaps and (resolution or not self.resampled):  # a table of periods keeps those that are empty
            variables = at_own_rates(variables, binned=bins is not None)
        closures = None
        if guesses_gaps and bins and resolution and resolution.wrap is None:  # wrapped rows line their closures up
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
    computes = bool(options.resample) or options.uses_neighbors
    table = _open(data, roles, None if computes else options.x_range, guess)
    aggregations = [
        Aggregation(source, column, given, options.circle(column), options.nominal(column))
        for source, column in enumerate(table.variables)
        for given in as_list(pick(aggregate, column)) or [None]
    ]
    if computes:
        table = _computed(table, aggregations, options)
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


def _computed(table: EagerTable | LazyTable, aggregations: list[Aggregation], options: SeriesOptions) -> EagerTable:
    """A variable for each aggregation, with the options applied."""
    if holds := options.step == HOLD:
        table = _to_hold(table, aggregations, options)
        aggregations = [replace(each, source=i) for i, each in enumerate(aggregations)]
    periods = None
    if options.resample:
        part = None if options.uses_neighbors or options.x_range is None else table.extent.axis.range(options.x_range)
        periods = period_bins(table.extent, options.resample, "resample", part)
        table = table if part is None else _rows_in(table, periods, options.x_range)
    changes = [partial(_apply, options, each, periods.rounding if periods else ROUNDING) for each in aggregations]
    pairs = zip(_gather(table, aggregations, periods), changes, strict=True)
    if holds:
        return HeldTable([filled(samples, change) for samples, change in pairs], options.x_range)
    return EagerTable([change(samples) for samples, change in pairs], options.x_range)


def _to_hold(table: EagerTable | LazyTable, aggregations: list[Aggregation], options: SeriesOptions) -> HeldTable:
    """Every sample, in memory. For `resample`, blanks are filled, and the last values last to the end of `x_range`."""
    if any(each.how == "sum" for each in aggregations):
        raise TwoToneError(
            "With step='hold' a value is a level that lasts, and levels have no sum. Use another aggregate=."
        )
    fix = "step='hold' needs them all. Keep only those in which the value changes, or give step= a duration."
    variables = table.tidy(aggregations, fix) if isinstance(table, LazyTable) else table.tidy(aggregations)
    if not options.resample:
        return HeldTable(variables)
    held, first = HeldTable(list(map(filled, variables))), variables[0]
    end = first.axis.range(options.x_range)[1] if options.x_range else np.inf
    return held.part(-np.inf, end) if end > first.x.max() else held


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


def _apply(options: SeriesOptions, aggregation: Aggregation, rounding: float, samples: Samples) -> Samples:
    column, turn = aggregation.column, aggregation.turn if aggregation.how == "circular" else None
    for name in ("baseline", "derive", "smooth", "accumulate") if aggregation.nominal else ():
        if pick(getattr(options, name), column):
            raise TwoToneError(f"{name}= needs numbers, and {column!r} holds states. Leave it out, or use resample=.")
    baseline, how = pick(options.baseline, column), pick(options.derive, column)
    if turn and (baseline or how):
        name = "baseline" if baseline else "derive"
        raise TwoToneError(f"{name}= has no meaning for the directions in {column!r}. Leave it out for them.")
    if baseline:
        samples = less_baseline(samples, baseline, options.group_by, rounding, percent=how == "percent")
    if how and not (baseline and how == "percent"):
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
