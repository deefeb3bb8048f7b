"""Dates and times of day from text."""

import datetime as dt
import functools
import itertools
import re
import warnings
from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd

from twotone_vl.data.times.calendar_names import MONTHS, WEEKDAYS, calendar_order, month_number
from twotone_vl.data.times.clock import DAY
from twotone_vl.data.times.durations import (
    CLOCK,
    UNTIL,
    ZONE,
    are_ends,
    named_offsets,
    offset_in,
    parse_times_of_day,
    since_midnight,
    zone_names,
)
from twotone_vl.errors import TwoToneError, listing, warn

__all__ = ["MONTHS", "WEEKDAYS", "calendar_order", "parse_times_of_day"]

DateOrder = Literal["dmy", "mdy", "ymd"]
Day = tuple[int, int, int]

_PLAIN_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d(:\d\d(:\d\d(\.\d+)?)?)?)?")
_TIME_IN_DATE = re.compile(rf"(?:,? (?:at )?|[T_]|(?<=/\d{{4}}):){CLOCK}{ZONE}")
_COMPACT = re.compile(r"^(\d{4})(\d\d)(\d\d)(?:[T ]|:(?=\d{4}$))(?=\d\d)")
_NO_COLONS = re.compile(r"(?<=[-/.]\d\d[T ])([012]\d)([0-5]\d)([0-5]\d)?(?=$|[Z+.]|-\d| ?(?:UTC|GMT))")
_INTERVAL = re.compile(rf"{UNTIL}|(?<=[\dZ])/(?=\d{{4}}-\d\d-|PT?\d)")
_BARE_HOUR = re.compile(r"(?<=-\d\d[T ])(\d\d)(?=$|[Z+-])")
_NUMERIC = re.compile(r"(\d{1,4})([/.-]) ?(\d\d?)\2 ?(\d{1,4})\.?")
_MONTH_AND_TWO_DIGITS = re.compile(r"([^\W\d]{3,4})-(\d\d)")
_PERIODS = {
    "month": (
        r"(?P<y>\d{4})(?:[-/]|-?M)(?P<n>\d\d?)",
        r"(?P<n>\d\d?)[/-](?P<y>\d{4})",
        r"(?P<y>\d{4})年(?P<n>\d\d?)月",
    ),
    "quarter": (r"(?P<y>\d{4})[- ]?Q(?P<n>[1-4])", r"Q(?P<n>[1-4])[- /]?(?P<y>\d{4})"),
    "week": (r"(?P<y>\d{4})-?W(?P<n>\d\d)",),
}


class AmbiguousDates(TwoToneError):
    """The dates can be read in more than one order."""


def looks_like_date(text: str) -> bool:
    """Whether a text is spelled like a date, be it a real one or not."""
    return len(text) < 70 and _spelled_day(_split(text)[0], "dmy") is not None


def parse_dates(
    texts: Sequence[str], name: str, order: DateOrder | None = None
) -> tuple[pd.DatetimeIndex, pd.DatetimeIndex | None] | None:
    """The wall times of date texts and, where they state an offset, their instants.

    None if the texts are not dates. An error if only some are, or if their order is neither given nor evident.
    """
    if sum(map(looks_like_date, texts[:50])) <= len(texts[:50]) / 2 or _only_resemble_dates(texts):
        return None
    if all(map(_PLAIN_ISO.fullmatch, texts)):
        wall = pd.to_datetime(pd.Index(texts, dtype=object), format="ISO8601", errors="coerce")
        if not wall.hasnans:
            return wall, None
    days, times, written = zip(*map(_split, texts), strict=True)
    offsets = _offsets(texts, np.array(times), np.array(written), name)
    order = order or evident_order(list(dict.fromkeys(days)), name) or "dmy"
    midnights = {day: _midnight(day, order) for day in set(days)}
    stated = ~np.isnan(offsets)
    wrong = np.isnan([midnights[day] for day in days]) | (np.array(times) > 2 * DAY)
    if wrong.any():
        cell = texts[int(wrong.argmax())]
        raise TwoToneError(
            f"{name!r} holds dates, but {cell!r} is not one, or is spelled unlike the others. Correct it, "
            f"or name it with missing={cell!r} in read_table, or convert the column with pandas.to_datetime."
        )
    if stated.any() and not stated.all():
        raise TwoToneError(
            f"In {name!r}, {texts[int(stated.argmax())]!r} states its offset from UTC, but "
            f"{texts[int(stated.argmin())]!r} does not. Give all of the times an offset, or none."
        )
    ticks = np.array([midnights[day] for day in days], np.int64) * int(DAY) + np.rint(times).astype(np.int64)
    wall = pd.DatetimeIndex(ticks.astype("datetime64[us]"))
    return wall, wall - offsets.astype("timedelta64[us]") if stated.all() else None


def _offsets(texts: Sequence[str], times: np.ndarray, written: np.ndarray, name: str) -> np.ndarray:
    """Each time's offset from UTC, in digits or by its zone's name; NaN where it has none."""
    if not np.isnan(written).any():
        return written * np.nan if are_ends(times, written) else written
    if not any(zone_names([*texts[:5], *texts[-5:]])):
        return written
    if (named := named_offsets(texts)) is not None:
        return named
    if len(zones := sorted(set(zone_names(texts)) - {""})) > 1 and np.isnan(written).all():
        warn(
            f"The times in {name!r} name the zones {listing(zones, 4)}, but were read as if on one clock. "
            "Write their offsets, such as +01:00, in place of the names."
        )
    return written


def parse_iso(column: pd.Series) -> pd.Series | None:
    """At once, a column of nothing but ISO dates with one offset or none; None for any other."""
    cells = column.dropna()
    if cells.empty or not _PLAIN_ISO.match(str(cells.iloc[0])) or cells.str.len().nunique(dropna=False) > 1:
        return None
    try:
        with warnings.catch_warnings(action="error", category=FutureWarning):  # how pandas 2 refuses mixed offsets
            return pd.to_datetime(column, format="ISO8601").dt.as_unit("us")
    except (ValueError, FutureWarning):
        return None


def evident_order(texts: Sequence[str], name: str) -> DateOrder | None:
    """The order that dates such as 13/04/2020 must be in; None if it makes no difference to these."""
    days = [day for day in dict.fromkeys(_split(text)[0] for text in texts) if _order_matters(day)]
    if not days:
        return None
    orders: list[DateOrder] = ["dmy"] if "." in days[0] else ["dmy", "mdy"]
    if all(re.fullmatch(r"\d\d\D\d\d\D\d\d", day) for day in days):
        orders.append("ymd")
    readings = {order: np.array([_midnight(day, order) for day in days]) for order in orders}
    faults = {order: np.isnan(readings[order]).sum() for order in orders}
    best = [order for order in orders if faults[order] == min(faults.values())]
    if faults[best[0]]:
        return best[0]  # the caller reports the date that does not fit
    if best[-1] == "ymd" and len(best) > 1 and np.ptp(readings["ymd"]) >= min(np.ptp(readings[o]) for o in best[:-1]):
        best.pop()  # a short year first is rare, and would only scatter these dates
    if all(np.array_equal(readings[order], readings[best[0]]) for order in best):
        return best[0] if len(best) == 1 else None
    choices = " or ".join(f"date_order={order!r}" for order in best)
    raise AmbiguousDates(
        f"The dates in {repr(name) if name else 'the header'}, such as {days[0]!r}, could have the day or the "
        f"{'year' if 'ymd' in best else 'month'} first. Read the file with {choices}."
    )


def _only_resemble_dates(texts: Sequence[str]) -> bool:
    """Whether texts are seasons such as 2011-12, or days such as Jan-20 and Jan-21 rather than months."""
    if len(texts) < 2:
        return False
    if all(re.fullmatch(r"\d{4}[-/]\d\d", text) and (int(text[:4]) + 1) % 100 == int(text[5:]) for text in texts):
        return True
    if all(_MONTH_AND_TWO_DIGITS.fullmatch(text) and 1 <= int(text[-2:]) <= 31 for text in texts):
        return sum(a[:-2] == b[:-2] for a, b in itertools.pairwise(texts)) >= (len(texts) - 1) / 2
    return False


def _split(text: str) -> tuple[str, float, float]:
    """A text's day, its time of day, and its offset from UTC or NaN."""
    if len(text) > 11 and text[10] in "T " and (clock := _after_day(text[10:])) and ":" not in text[:10]:
        return text[:10], *clock  # the usual case, in which few days and few times recur
    return _search(text)


@functools.lru_cache(maxsize=4096)
def _after_day(text: str) -> tuple[float, float] | None:
    rest, time, offset = _search(f"day{text}")
    return (time, offset) if rest == "day" else None


def _search(text: str) -> tuple[str, float, float]:
    text = _COMPACT.sub(r"\1-\2-\3 ", _start_of(" ".join(text.split())))
    text = _NO_COLONS.sub(lambda match: ":".join(filter(None, match.groups())), _BARE_HOUR.sub(r"\1:00", text))
    match = _TIME_IN_DATE.search(text)
    if not match:
        return text, 0.0, np.nan
    return text[: match.start()] + text[match.end() :], since_midnight(match), offset_in(match)


def _start_of(text: str) -> str:
    """The start of an interval such as '13.03.2024 00:00 - 13.03.2024 01:00'; any other text as it is."""
    parts = _INTERVAL.split(text)
    if len(parts) != 2:
        return text
    start, end = parts
    if parse_times_of_day([end]) is not None:
        return start if ":" in start else f"{start} {end}"  # '13.03.2024 - 01:00' is one time
    return start if looks_like_date(end) or re.fullmatch(r"P[\dTYMWDHS]+", end) else text


def _order_matters(day: str) -> bool:
    match = _NUMERIC.fullmatch(day)
    return bool(match and len(match[1]) <= 2)


def _midnight(day: str, order: DateOrder) -> float:
    """Days since 1970, or NaN if there is no such day."""
    try:
        return (dt.date(*(_spelled_day(day, order) or (0, 0, 0))) - dt.date(1970, 1, 1)).days
    except ValueError:
        return np.nan


@functools.lru_cache(maxsize=4096)
def _spelled_day(text: str, order: DateOrder) -> Day | None:
    """The year, month and day that a text spells, unchecked. A longer period gives its first day."""
    if match := _NUMERIC.fullmatch(text):
        first, mark, second, third = match.groups()
        if len(first) == 4 and len(third) <= 2:
            return int(first), int(second), int(third)
        version = mark == "." and len(third) < 4 and len(first + second) < 4  # 1.2.10
        if len(first) > 2 or len(third) not in (2, 4) or version:
            return None
        parts = dict(zip(order, (first, second, third), strict=True))
        return _year(parts["y"]), int(parts["m"]), int(parts["d"])
    if match := re.fullmatch(r"(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]", text):
        return int(match[1]), int(match[2]), int(match[3])
    for period, patterns in _PERIODS.items():
        for pattern in patterns:
            if match := re.fullmatch(pattern, text):
                return _period_start(period, int(match["y"]), int(match["n"]))
    return _worded_day(text)


def _period_start(period: str, year: int, number: int) -> Day | None:
    if not 1000 <= year < 2500:
        return None  # a code such as 8471-30
    if period != "week":
        return year, number if period == "month" else 3 * number - 2, 1
    try:
        return dt.date.fromisocalendar(year, number, 1).timetuple()[:3]
    except ValueError:
        return year, 0, 0


def _worded_day(text: str) -> Day | None:
    """'31 Jan 2024', 'Wednesday, January 31st, 2024', '31-Jan-24', 'Jan 2024' or 'Jan-24'."""
    bare = re.sub(r"(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b", "", text)
    words, numbers = re.findall(r"[^\W\d]+", bare), re.findall(r"\d+", bare)
    if len(words) == 2 and (calendar_order(words[:1]) or [(), ()])[1] is WEEKDAYS:
        words = words[1:]
    month = month_number(words[0]) if len(words) == 1 and re.fullmatch(r"[\w ,./-]+", bare) else None
    lengths = [len(number) for number in numbers]
    if month and (lengths == [4] or _MONTH_AND_TWO_DIGITS.fullmatch(text)):
        year = _year(numbers[0])
        return (year, month, 1) if 1000 <= year < 2500 else None
    if month and lengths in ([4, 1], [4, 2]):
        return int(numbers[0]), month, int(numbers[1])
    if month and len(lengths) == 2 and lengths[0] <= 2 and lengths[1] in (2, 4):
        return _year(numbers[1]), month, int(numbers[0])
    return None


def _year(digits: str) -> int:
    """Two digits are a year from 1969 to 2068, as in POSIX."""
    return int(digits) if len(digits) > 2 else 1969 + (int(digits) - 69) % 100
