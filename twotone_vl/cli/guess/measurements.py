"""Which of a table's columns of numbers are measurements."""

import re
from collections.abc import Hashable

import numpy as np
import pandas as pd

from twotone_vl.cli.guess.keys import is_identifier
from twotone_vl.data.tables.frames import Floats, get_column, to_numbers
from twotone_vl.data.tables.samples import number_series
from twotone_vl.data.times.date_parts import part_named

_COUNTER = re.compile(
    r"(?i)#|no\.?|nr\.?|num(ber)?|i|idx|index|column 1|unnamed: 0|(.*[ _])?id"
    r"|(row|line|rec(ord)?|seq(uence)?|sample|scan|entry|obs(ervation)?|reading)s?[ _.]?(n[or]\.?|num(ber)?|#)?"
)
_CLOCK = re.compile(
    r"(?i)(^|[\W_])(date|time|timestamp|epoch|unix|elapsed|uptime|years?|days|hours|minutes|seconds|ts|m?jd)($|[\W_])"
)
_PLACE = re.compile(r"(?i)lat(itude)?|lo?ng?|longitude")
_COUNTS_ROWS, _CONSTANT = "counting the rows", "constant"


def find_measurements(
    frame: pd.DataFrame, numbers: list[Hashable], x: Floats, keys: list[Hashable]
) -> tuple[list[Hashable], dict[Hashable, str]]:
    """The columns to draw, and why each of the others is left out."""
    placed = ~np.isnan(x)
    series = (number_series(frame, keys)[0] if keys else np.zeros(len(frame), int))[placed]
    reasons = {
        name: _reason(get_column(frame, name)[placed], x[placed], series, first=name == frame.columns[0])
        for name in numbers
    }
    drawn = [name for name in numbers if reasons[name] is None]
    # With nothing better, a constant is still a measurement, and so is a count that is not named as a counter.
    drawn = drawn or [name for name in numbers if reasons[name] != _COUNTS_ROWS or not _COUNTER.fullmatch(str(name))]
    return drawn, {name: str(reasons[name]) for name in numbers if name not in drawn}


def _reason(column: pd.Series, x: Floats, series: np.ndarray, *, first: bool) -> str | None:
    name, values = str(column.name), to_numbers(column)
    if np.isnan(values).all():
        return "empty"
    if part_named(name) and not re.search(r"(?i)[(\[]|(second|minute|hour|day|month|year)s", name):  # not a length
        return "part of the time"
    order = np.argsort(series, kind="stable")
    steps = np.diff(values[order])[np.diff(series[order]) == 0]
    if _counts(np.diff(values), values, name, first) or _counts(steps, values, name, first):
        return _COUNTS_ROWS
    if is_identifier(column) and (column.is_unique or column.nunique() <= max(series.max() + 1, 2)):
        return "an identifier"
    if _CLOCK.search(name) and _follows(values, x):
        return "part of the time"
    if np.count_nonzero(~np.isnan(values)) > 2 and np.nanmin(values) == np.nanmax(values):
        return _CONSTANT
    if len(steps) > 2 * (series.max() + 1) and series.any() and column.groupby(series).nunique().max() == 1:
        return "constant in each series"
    return None


def _counts(steps: Floats, values: Floats, name: str, first: bool) -> bool:
    """Whether a column goes up by one. Under a counter's name it may skip and restart; under any other it may not."""
    if not len(steps) or np.any(values % 1 != 0):
        return False
    if _COUNTER.fullmatch(name):
        return bool(max(np.mean(steps == 1), np.mean(steps == -1)) >= 0.75 or (len(steps) > 2 and np.all(steps > 0)))
    return bool(np.all(steps == 1) and len(steps) >= (3 if first else 20))


def _follows(values: Floats, x: Floats) -> bool:
    """Whether a column is x in other units."""
    known = ~np.isnan(values)
    if known.sum() < 3 or not np.ptp(values[known]) or not np.ptp(x[known]):
        return False
    return bool(np.corrcoef(values[known], x[known])[0, 1] > 0.9999)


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
