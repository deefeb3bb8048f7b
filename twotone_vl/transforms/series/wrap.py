"""Folding x into rows: the options `wrap=` and `wrap_start=`. An unwrapped chart has one row."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from twotone_vl.data.tables.axis import Axis
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.data.times import clock as ck
from twotone_vl.data.times.calendar_names import WEEKDAYS, calendar_order, month_number
from twotone_vl.data.times.durations import parse_times_of_day
from twotone_vl.errors import TwoToneError, plural
from twotone_vl.limits import MAX_SIDE
from twotone_vl.transforms.series.periods import MONTH, Length, Period, period_origin, read_period
from twotone_vl.transforms.series.reduce import Bins
from twotone_vl.transforms.series.spans import Spans

MAX_ROWS = MAX_SIDE // 4

_NAMES = {Length(12, "months"): "year", Length(1, "months"): "month", Length(ck.WEEK, "wall"): "week"}


@dataclass(frozen=True)
class WrappedRows:
    """Row `i` runs from `edges[i]` to `edges[i + 1]`; `length` is a strip's full width in the same unit.

    The unit is that of x, on the wall clock if the rows wrap, or months if `in_months`.
    """

    axis: Axis
    wrap: Period | None
    edges: Floats
    length: float
    step: float
    in_months: bool = False
    fixed: bool = False  # the edges were asked for, and the samples may not reach them
    shift: float = 0  # rows start so many months after January, or so long after Monday or midnight

    @property
    def count(self) -> int:
        return len(self.edges) - 1

    def place(self, x: Floats, *, ends: bool = False) -> Floats:
        """Positions on the axis in the unit of `edges`."""
        return x if self.wrap is None else _place(x, self.axis, self.in_months, ends)

    def places(self, shares: Floats) -> Floats:
        """Shares of a row's length as positions on a chart's x; see `places_of`.

        In wrapped rows they count from the row's start: hours for a day or less, days for longer periods, months for
        monthly data, and samples for a number.
        """
        if self.wrap is None:
            return self.places_of(self.edges[0] + shares * self.length)
        if not isinstance(self.wrap, str):
            return shares * self.wrap
        return shares * self.length / (1 if self.in_months else ck.DAY if self.length > ck.DAY else ck.HOUR)

    def places_of(self, x: Floats) -> Floats:
        """Positions on an unwrapped chart's x: a wall time in milliseconds, a duration in hours, or else as it is."""
        if self.axis.kind == "time":
            wall = self.axis.clock.dial(np.atleast_1d(np.rint(x))).reshape(np.shape(x))
            return wall / 1e3
        return x / ck.HOUR if self.axis.kind == "duration" else x

    def split(self, start: Floats, end: Floats) -> tuple[Ints, Ints, Floats, Floats]:
        """Cut spans at the ends of rows: each piece's span, its row, and its sides as fractions of `length`."""
        start, end, slack = self.place(start), self.place(end, ends=True), self.step * 1e-6
        first = np.clip(np.searchsorted(self.edges, start + slack, "right") - 1, 0, self.count - 1)
        last = np.clip(np.searchsorted(self.edges, end - slack, "left") - 1, first, self.count - 1)
        pieces = last - first + 1
        span = np.repeat(np.arange(len(start)), pieces)
        row = first[span] + np.arange(len(span)) - np.repeat(np.cumsum(pieces) - pieces, pieces)
        left, right = (np.clip(side[span], self.edges[row], self.edges[row + 1]) for side in (start, end))
        return span, row, (left - self.edges[row]) / self.length, (right - self.edges[row]) / self.length


def fold(axis: Axis, spans: Spans, wrap: Period | None, start: str | None = None) -> WrappedRows:
    """The rows that hold these spans. Each begins at `start`: a month, a weekday or a time of day."""
    shift = _read_start(start, wrap, axis)
    first, last = spans.start.min(keepdims=True), spans.end.max(keepdims=True)
    if wrap is None:
        return WrappedRows(axis, None, np.append(first, last), float((last - first)[0]), spans.step)
    period = read_period(wrap, axis, "wrap") if isinstance(wrap, str) else Length(wrap * spans.step)
    wrap = _NAMES.get(period, wrap) if axis.kind == "time" else wrap
    length, step = period.longest, spans.step
    in_months = spans.monthly and (wrap == "year" or not isinstance(wrap, str))
    low, high = _place(first, axis, in_months, False)[0], _place(last, axis, in_months, True)[0]
    if in_months:
        step = round(step / MONTH)
        length = 12 if isinstance(wrap, str) else wrap * step
    _check_rows((high - low) / length, wrap, axis, np.append(first, spans.start.max()))
    if period.unit == "months":
        low, high = (low, high - 1) if in_months else ck.month_of(np.array([low, high - 1e3]))
        edges: Any = np.arange((low - shift) // period.size, (high - shift) // period.size + 2) * period.size + shift
        if not in_months:
            edges = ck.month_start(edges)
            length = float(np.diff(edges).max())
    else:
        anchor = period_origin(axis, low - shift, length) + shift if isinstance(wrap, str) else low
        origin = anchor + (low - anchor) // length * length
        edges = origin + np.arange(math.ceil((high - origin) / length - 1e-9) + 1) * length
    return WrappedRows(axis, wrap, edges, length, step, in_months, shift=shift)


def aligned_bins(bins: Bins, axis: Axis, wrap: Period | None, start: str | None) -> Bins:
    """The bins, moved back so that one begins where the rows do, if rows hold a whole number of them."""
    if not (shift := _read_start(start, wrap, axis)):
        return bins
    period = read_period(str(wrap), axis, "wrap")
    if (period.unit == "months") != (bins.unit == "months") or period.size % bins.size:
        return bins
    origin = float(axis.clock.wall(bins.origin)) if bins.unit == "x" else bins.origin
    anchor = 0 if period.unit == "months" else period_origin(axis, origin, period.size)
    back = (origin - anchor - shift) % bins.size
    return replace(bins, origin=bins.origin - back, count=bins.count + 1) if back else bins


def _read_start(start: str | None, wrap: Period | None, axis: Axis) -> float:
    """The `shift` of rows that begin at `start`."""
    if start is None:
        return 0
    period = read_period(wrap, axis, "wrap") if isinstance(wrap, str) else None
    if period is None or period == Length(1, "months"):
        raise TwoToneError("wrap_start= needs wrap= to be 'year', 'week', 'day' or a duration. Leave it out otherwise.")
    if period.unit == "months":
        if month := month_number(start):
            return month - 1
        expected = "a month, such as 'Oct'"
    elif axis.kind == "time" and period.size % ck.WEEK == 0:
        if (days := calendar_order([start])) and days[1] is WEEKDAYS:
            return days[0][0] * ck.DAY
        expected = "a weekday, such as 'Sun'"
    else:
        if (times := parse_times_of_day([start])) is not None and 0 <= times[0] < ck.DAY:
            return float(times[0])
        expected = "a time of day, such as '18:00'"
    raise TwoToneError(f"With wrap={wrap!r}, wrap_start= must be {expected}; not {start!r}.")


def _place(x: Floats, axis: Axis, in_months: bool, ends: bool) -> Floats:
    return ck.month_of(axis.clock.wall(x)).astype(float) if in_months else axis.clock.dial(x, ends=ends)


def _check_rows(count: float, wrap: Period, axis: Axis, extent: Floats) -> None:
    if count > MAX_ROWS:
        first, last = axis.labels(extent)
        raise TwoToneError(
            f"wrap={wrap!r} would make {plural(math.ceil(count), 'row')}, as {axis.title!r} runs from {first} to "
            f"{last}; the limit is {MAX_ROWS:,}. Correct a stray value at either end, or use a longer wrap=."
        )
