"""Dates, times of day, and names of months and weekdays, from text."""

import re
import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from twotone_vl.data.clock import HOUR, MINUTE, SECOND
from twotone_vl.data.frames import Floats
from twotone_vl.errors import TwoToneError

MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

_ISO = re.compile(r"\d{4}-\d\d(-\d\d([T ]\d\d(:\d\d(:\d\d(\.\d+)?)?)? ?(Z|[+-]\d\d(:?\d\d)?)?)?)?")
_OFFSET = re.compile(r"(?<=[T ])([\d:.]+) ?(?:Z|[+-]\d\d(?::?\d\d)?)$")
_TIME_OF_DAY = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
_YEAR_LAST = re.compile(r"(\d\d?)([/.-])(\d\d?)\2(\d\d|\d{4})\b.*")
_SPELLED = re.compile(r"\d{4}[/.]\d\d?[/.]\d\d?\b.*|\d{4}-?Q[1-4]|(?=.*\d{4}).*\b[A-Za-z]{3,9}\b.*")


def calendar_order(texts: Sequence[str]) -> tuple[list[int], Sequence[str]] | None:
    """Each text's place among the months or the weekdays, and those names; None if they are neither."""
    for names in (MONTHS, WEEKDAYS):
        places = {name[:length].lower(): i for i, name in enumerate(names) for length in (3, 4, 5, 9)}
        keys = [text.strip().rstrip(".").lower() for text in texts]
        if all(key in places for key in keys):
            return [places[key] for key in keys], names
    return None


def parse_times_of_day(texts: Sequence[str]) -> Floats | None:
    """Microseconds since midnight of texts such as '06:30' or '25:10:00'; None if any is something else."""
    times = []
    for text in texts:
        match = _TIME_OF_DAY.fullmatch(text.strip())
        if not match:
            return None
        times.append(int(match[1]) * HOUR + int(match[2]) * MINUTE + float(match[3] or 0) * SECOND)
    return np.array(times)


def looks_like_date(text: str) -> bool:
    """Whether a text is spelled like a date."""
    text = text.strip()
    if _ISO.fullmatch(text) or _YEAR_LAST.fullmatch(text):
        return True
    words = re.findall(r"[A-Za-z]{3,}", text)
    return bool(_SPELLED.fullmatch(text)) and all(calendar_order([word]) for word in words)


def parse_dates(texts: Sequence[str], name: str) -> tuple[pd.DatetimeIndex, pd.DatetimeIndex | None] | None:
    """The wall times of date texts and, where they state an offset, their instants.

    None if the texts are not dates. An error if only some are, or if day and month could be swapped.
    """
    if sum(map(looks_like_date, texts[:50])) <= len(texts[:50]) / 2:
        return None
    cells = pd.Index(texts, dtype=object).str.strip()
    instants = None
    if _ISO.fullmatch(cells[0]):
        if cells.str.contains(r"[T ][\d:.]+ ?[Z+-]").any():
            instants = pd.to_datetime(cells, format="ISO8601", utc=True, errors="coerce").tz_localize(None)
            cells = cells.str.replace(_OFFSET, r"\1", regex=True)
        wall = pd.to_datetime(cells, format="ISO8601", errors="coerce")
    else:
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # about inferring the format
            wall = pd.to_datetime(cells, dayfirst=_day_first(cells, name), errors="coerce").tz_localize(None)
    if wall.hasnans:
        raise TwoToneError(
            f"{name!r} holds dates, but {texts[int(wall.isna().argmax())]!r} is not one, or is spelled "
            "unlike the others. Correct it, or convert the column with pandas.to_datetime."
        )
    return wall, instants


def _day_first(cells: pd.Index, name: str) -> bool:
    parts = [(int(m[1]), int(m[3]), m[2]) for cell in cells if (m := _YEAR_LAST.fullmatch(cell))]
    if any(first > 12 or separator == "." for first, _, separator in parts):
        return True
    if any(second > 12 for _, second, _ in parts) or all(first == second for first, second, _ in parts):
        return False
    raise TwoToneError(
        f"The dates of {name!r}, such as {cells[0]!r}, could have the day or the month first. "
        "Convert them with pandas.to_datetime(..., dayfirst=True or False)."
    )


def join_date_parts(columns: list[pd.Series]) -> pd.Series:
    """One column of times from a date that is split over several, with NaT where a part is missing.

    The parts are a year and then a month, day, hour, minute and second; a year and a quarter, ISO week or day
    of the year; or a date and then an hour or a time of day. Columns named like their part may be in any order.
    """
    from twotone_vl.data.date_parts import join_date_parts as join

    return join(columns)
