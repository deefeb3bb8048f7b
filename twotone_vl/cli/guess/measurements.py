"""Which of a table's columns of numbers are measurements."""

import re
from collections.abc import Hashable

import numpy as np
import pandas as pd

from twotone_vl.cli.guess.keys import is_identifier, is_named_key
from twotone_vl.data.tables.frames import Floats, Ints, get_column, to_numbers
from twotone_vl.data.tables.samples import number_series
from twotone_vl.data.times.clock import DAY, UNITS
from twotone_vl.data.times.date_parts import part_named

_COUNTER = re.compile(
    r"(?i)#|no\.?|nr\.?|num(ber)?|i|idx|index|column 1|unnamed: 0|(.*[ _])?id"
    r"|(row|line|rec(ord)?|seq(uence)?|sample|scan|entry|obs(ervation)?|reading)s?[ _.]?(n[or]\.?|num(ber)?|#)?"
)
_CLOCK = re.compile(
    r"(?i)(^|[\W_])(date|time|timestamp|epoch|unix|elapsed|uptime|years?|days|hours|minutes|seconds|ts|m?jd)($|[\W_])"
)
_PLACE = re.compile(r"(?i)lat(itude)?|lo?ng?|longitude")
_COUNTS_ROWS, _IN_STEP, _PART = "counting the rows", "in step with x", "part of the time"
_TIME_UNITS = np.array([*UNITS.values(), 365.25 * DAY])
_FEWEST = 10  # rows, for values alone to show what a column is


def find_measurements(
    frame: pd.DataFrame, numbers: list[Hashable], x: Floats, times: pd.DatetimeIndex | None, keys: list[Hashable]
) -> tuple[list[Hashable], dict[Hashable, str]]:
    """The columns to draw, and why each of the others is left out. `times` are x on the wall clock."""
    placed = ~np.isnan(x)
    series = (number_series(frame, keys)[0] if keys else np.zeros(len(frame), int))[placed]
    frame, x, parts = frame[placed], x[placed], _calendar(None if times is None else times[placed])
    reasons = {name: _reason(frame, name, x, series, parts) for name in numbers}
    drawn = [name for name in numbers if reasons[name] is None]
    if all(_slope(to_numbers(frame[name]), x, series) for name in drawn):  # where all is straight, that tells nothing
        drawn = [name for name in numbers if reasons[name] in (None, _IN_STEP)]
    drawn = drawn or [name for name in numbers if reasons[name] != _COUNTS_ROWS or not _COUNTER.fullmatch(str(name))]
    if (total := _total_of(frame[drawn].iloc[:1000].astype(float))) is not None:
        drawn, reasons[total] = [name for name in drawn if name != total], "the sum of the others"
    return drawn, {name: str(reasons[name]) for name in numbers if name not in drawn}


def _reason(frame: pd.DataFrame, label: Hashable, x: Floats, series: Ints, parts: list[Floats]) -> str | None:
    column = get_column(frame, label)
    name, values = str(label), to_numbers(column)
    if np.isnan(values).all():
        return "empty"
    if part_named(name) and not re.search(r"(?i)[(\[]|(second|minute|hour|day|month|year)s", name):  # not a length
        return _PART
    order, whole = np.argsort(series, kind="stable"), not np.any(values % 1 != 0)
    steps = np.diff(values[order])[np.diff(series[order]) == 0]
    if whole and any(_counts(own, name, label == frame.columns[0]) for own in (np.diff(values), steps)):
        return _COUNTS_ROWS
    if whole and values[0] == 1 and 2 < values[-1] < len(values) / _FEWEST and np.isin(steps, (0, 1)).all():
        return "numbering the parts of x"
    if is_identifier(column, frame) or (is_named_key(column) and column.nunique() <= max(series.max() + 1, 2)):
        return "an identifier"
    if np.count_nonzero(~np.isnan(values)) > 2 and np.nanmin(values) == np.nanmax(values):
        return "constant"
    if len(steps) > 2 * (series.max() + 1) and series.any() and column.groupby(series).nunique().max() == 1:
        return "constant in each series"
    if whole and any(np.array_equal(values, part) for part in parts):
        return _PART
    slope = _slope(values, x, series)
    if slope and _CLOCK.search(name):
        return _PART
    is_clock = slope and (whole or np.isclose(slope * _TIME_UNITS, 1, rtol=0.01).any())
    by_one = np.all(steps == 1) or np.all(np.diff(values) == 1)
    return _IN_STEP if len(steps) >= _FEWEST and (is_clock or by_one) else None


def _total_of(values: pd.DataFrame) -> Hashable | None:
    """The column that adds up three or more others, and is not nearly a copy of one of them."""
    sizes = values.abs().sum().sort_values()
    if len(sizes) < 4 or len(values) < 3 or sizes.iloc[-2] >= 0.95 * sizes.iloc[-1]:
        return None
    parts, total = values[sizes.index[:-1]].sum(axis=1), values[sizes.index[-1]].fillna(0)
    return total.name if np.allclose(parts, total, rtol=1e-3, atol=0) else None


def _calendar(times: pd.DatetimeIndex | None) -> list[Floats]:
    """The numbers that a calendar gives each time, with the weekday in each way of counting it."""
    if times is None or len(times) < _FEWEST:
        return []
    fields = (times.year, times.quarter, times.month, times.day, times.day_of_year, times.hour, times.minute)
    weekdays = (times.day_of_week, times.day_of_week + 1, (times.day_of_week + 1) % 7, (times.day_of_week + 1) % 7 + 1)
    return [np.asarray(field, float) for field in (*fields, times.isocalendar().week, *weekdays)]


def _counts(steps: Floats, name: str, first: bool) -> bool:
    """Whether whole numbers go up by one. Under a counter's name they may skip and restart."""
    if len(steps) and _COUNTER.fullmatch(name):
        return bool(max(np.mean(steps == 1), np.mean(steps == -1)) >= 0.75 or (len(steps) > 2 and np.all(steps > 0)))
    return bool(np.all(steps == 1) and len(steps) >= 3 and first)


def _slope(values: Floats, x: Floats, series: Ints) -> float:
    """How fast a column moves in step with x, in every series; 0 if it strays from that by half of a usual step."""
    known = ~np.isnan(values)
    values, x, series = values[known], x[known], series[known]
    counts = np.maximum(np.bincount(series), 1)
    values, x = (each - (np.bincount(series, each) / counts)[series] for each in (values, x))
    if len(x) < 3 or not x.any() or not (slope := float(values @ x / (x @ x))):
        return 0
    return slope if np.abs(values / slope - x).max() <= np.ptp(x) / max(counts.max(), 50) / 2 else 0


def alike_columns(frame: pd.DataFrame, numbers: list[Hashable]) -> list[Hashable]:
    """Columns that hold one quantity, such as the counts of a gene in each sample; none if there are not three."""
    numbers = [name for name in numbers if not _PLACE.fullmatch(str(name))]
    numbered = [name for name in numbers if re.search(r"\d", str(name))]
    for names, spread in ((numbered, 20), (numbers, 3)):
        if len(names) > 2 and len(names) >= len(numbers) / 2:
            sizes = [np.nanmean(np.abs(to_numbers(get_column(frame, name)))) for name in names]
            if max(sizes) <= spread * min(sizes):
                return names
    return []
