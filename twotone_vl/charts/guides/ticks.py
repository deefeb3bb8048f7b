"""Ticks for an x axis, and the labels of wrapped rows. Positions are fractions of a strip's width."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.text import number_labels, text_width
from twotone_vl.data.tables.axis import Axis
from twotone_vl.data.tables.frames import Floats
from twotone_vl.data.times import clock as ck
from twotone_vl.data.times.dates import MONTHS, WEEKDAYS
from twotone_vl.transforms.scales.thresholds import steps_from
from twotone_vl.transforms.series.wrap import WrappedRows

Ticks = list[tuple[float, str | list[str]]]

_CLOCK_STEPS = [
    *(n * 10**power for power in range(6) for n in (1, 2, 5)),
    *(n * unit for unit in (ck.SECOND, ck.MINUTE) for n in (1, 2, 5, 10, 15, 30)),
    *(n * ck.HOUR for n in (1, 2, 3, 6, 12)),
]


def x_ticks(rows: WrappedRows, width: float, *, one_line: bool = False) -> Ticks:
    """The finest ticks whose labels do not crowd a strip of this width, even if each is written in `one_line`."""
    named = rows.axis.kind == "category" or rows.wrap in ("week", "year")
    spacing = sized(6) if named else min(sized(26), width / 12)
    for number, ticks in enumerate(_candidates(rows, max(2, width / sized(18)))):
        labels = ([text] if isinstance(text, str) else [" ".join(text)] if one_line else text for _, text in ticks)
        half = np.array([max(map(text_width, lines)) / 2 for lines in labels])
        room = np.diff([place * width for place, _ in ticks]) - half[1:] - half[:-1]
        if np.all(room >= spacing) or number > 60:
            return ticks
    return []


def _candidates(rows: WrappedRows, most: float) -> Iterator[Ticks]:
    """Sets of ticks from fine to coarse, starting near `most` of them."""
    axis, low, length = rows.axis, float(rows.edges[0]), rows.length
    finest = max(length / most, rows.step * 0.99)
    if rows.wrap is None or (rows.count == 1 and not axis.temporal):
        if axis.kind == "time":
            wall = axis.clock.wall(rows.edges)
            for times, labels in _dates(wall[0], wall[1], finest):
                yield _within((axis.clock.instant(times) - low) / length, labels)
        elif axis.kind == "category":
            for stride in range(max(1, int(finest / 2)), len(axis.categories) + 1):
                places: Any = np.arange(0, len(axis.categories), stride)
                names = [name if len(name) <= 24 else name[:23] + "…" for name in axis.categories[::stride]]
                yield _within((places + 0.5 - low) / length, names)
        else:
            yield from _plain(axis, low, length, finest)
    elif rows.wrap == "week":
        for letters, stride in ((3, 1), (1, 1), (3, 2), (3, 3), (3, 7)):
            weekdays = np.roll(WEEKDAYS, -round(rows.shift / ck.DAY))[::stride]
            yield _within(np.arange(0, 7, stride) / 7, [day[:letters] for day in weekdays])
    elif rows.wrap == "month":
        for stride in (1, 2, 7, 14):
            days = np.arange(0, round(length / ck.DAY), stride)
            yield _within(days * ck.DAY / length, [str(day + 1) for day in days])
    elif rows.wrap == "year":
        months = np.arange(12) + round(rows.shift)
        starts = ck.month_start(months)
        places = (np.arange(12) + 0.5) / 12 if rows.in_months else (starts - starts[0]) / length
        for stride in (1, 2, 3, 6):
            yield _within(places[::stride], [MONTHS[month % 12][:3] for month in months[::stride]])
    elif isinstance(rows.wrap, str) and length == ck.DAY:
        for step in (step for step in _CLOCK_STEPS if step >= finest):
            times = _multiples(step, 0, length) + (rows.shift if step >= ck.HOUR else rows.shift // step * step)
            yield _within((times - rows.shift) / length, Axis("duration", "").labels(times % ck.DAY))
        yield _within([0], Axis("duration", "").labels(np.array([rows.shift])))
    elif isinstance(rows.wrap, str):
        for ticks in _plain(Axis("duration", ""), 0, length, finest):
            yield [(place, f"+{label}") for place, label in ticks]
    else:
        for ticks in _plain(Axis("number", ""), 0, rows.wrap, max(1, rows.wrap / most)):
            yield [(place, f"+{label}") for place, label in ticks]


def _within(places: Any, labels: list[Any]) -> Ticks:
    return [(float(p), label) for p, label in zip(places, labels, strict=True) if -1e-9 <= p < 1 - 1e-9]


def _multiples(step: float, low: float, high: float) -> Floats:
    return np.arange(math.ceil(low / step - 1e-9), math.floor(high / step) + 1, dtype=np.float64) * step


def _plain(axis: Axis, low: float, length: float, finest: float) -> Iterator[Ticks]:
    """Ticks at round numbers or round durations."""
    unit = 1.0
    if axis.kind == "duration":
        for step in (step for step in _CLOCK_STEPS if step >= finest):
            times = _multiples(step, low, low + length)
            yield _within((times - low) / length, axis.labels(times))
        unit, finest = ck.DAY, max(finest, ck.DAY)
    for size in steps_from(finest / unit, ("1", "2", "5")):
        numbers = _multiples(float(size), low / unit, (low + length) / unit)
        labels = [f"{n:.0f} d" for n in numbers] if unit > 1 else _numbers(numbers)
        yield _within((numbers * unit - low) / length, labels)


def _numbers(numbers: Floats) -> list[str]:
    years = np.all((numbers >= 1000) & (numbers < 2500) & (numbers % 1 == 0))
    return [f"{year:.0f}" for year in numbers] if years else number_labels(numbers.tolist())


def _dates(low: float, high: float, finest: float) -> Iterator[tuple[Floats, list[Any]]]:
    """Round wall times with labels; a second line gives the day or the year wherever that changes."""
    for step in (step for step in _CLOCK_STEPS if step >= finest):
        times = _multiples(step, low, high)
        days = [f"{_day(date)}, {date.year}" for date in _as_dates(times)]
        yield times, _with_context(Axis("duration", "").labels(times % ck.DAY), days)
    for step, anchor in ((ck.DAY, 0), (2 * ck.DAY, 0), (ck.WEEK, ck.MONDAY), (2 * ck.WEEK, ck.MONDAY)):
        if step >= finest:
            times = _multiples(step, low - anchor, high - anchor) + anchor
            dates = _as_dates(times)
            yield times, _with_context([_day(date) for date in dates], [str(date.year) for date in dates])
    first, last = ck.month_of(np.array([low - 1e3, high])) + 1970 * 12
    for months in (1, 2, 3, 6, *(12 * n * 10**power for power in range(4) for n in (1, 2, 5))):
        if months * 31 * ck.DAY >= finest:
            counts = _multiples(months, first + 1, last).astype(int)
            years = [str(count // 12) for count in counts]
            labels = years if months >= 12 else _with_context([MONTHS[n % 12][:3] for n in counts], years)
            yield ck.month_start(counts - 1970 * 12), labels


def _as_dates(times: Floats) -> list[Any]:
    return list(ck.to_datetimes(times).tolist())


def _day(date: Any) -> str:
    return f"{MONTHS[date.month - 1][:3]} {date.day}"


def _with_context(labels: list[str], contexts: list[str]) -> list[Any]:
    return [
        label if i and context == contexts[i - 1] else [label, context]
        for i, (label, context) in enumerate(zip(labels, contexts, strict=True))
    ]


def row_labels(rows: WrappedRows) -> list[str]:
    """What each wrapped row starts with. A year or a day that stays the same is not repeated."""
    starts, axis = rows.edges[:-1], rows.axis
    if axis.kind == "number":
        return _numbers(starts)
    if axis.kind != "time":
        return axis.labels(starts)
    starts = ck.month_start(starts) if rows.in_months else starts
    dates = _as_dates(starts)
    if rows.wrap == "year":
        return [f"{date.year}/{(date.year + 1) % 100:02}" if rows.shift else str(date.year) for date in dates]
    if rows.wrap == "month" or rows.in_months:
        labels, contexts = [MONTHS[date.month - 1][:3] for date in dates], [str(date.year) for date in dates]
    elif np.any(starts % ck.DAY) and not (rows.shift and rows.length == ck.DAY):  # else the axis has the time
        labels, contexts = Axis("duration", "").labels(starts % ck.DAY), [_day(date) for date in dates]
    else:
        labels, contexts = [_day(date) for date in dates], [str(date.year) for date in dates]
    return [t if isinstance(t, str) else f"{t[1]}  {t[0]}" for t in _with_context(labels, contexts)]
