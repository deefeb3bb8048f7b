"""A date that is split over several columns."""

import datetime as dt
import re
from collections.abc import Hashable, Iterable

import numpy as np
import pandas as pd

from twotone_vl.data.tables.axis import read_axis
from twotone_vl.data.tables.frames import Floats, get_column, to_name, to_numbers
from twotone_vl.data.times import clock as ck
from twotone_vl.data.times.calendar_names import month_number
from twotone_vl.data.times.durations import offsets_of_times, offsets_of_zones
from twotone_vl.errors import TwoToneError, listing

_NAMES = {
    "date": "date|datum|fecha|data",
    "year": "years?|yr|yyyy|yy|jahr|ann[eé]e|a[nñ]o|anno|jaar",
    "quarter": "quarter|qtr|quartal|trimestre",
    "month": "months?|mon?|mnth|mth|monat|mois|mes|mese|maand",
    "week": "(iso)?week|wk|woche|kw|semaine|semana",
    "day of the year": "doy|dayofyear|yday|julianday|jday",
    "day": "day(ofmonth)?|dy|dd|tag|jour|d[ií]a|giorno|dag",
    "time": "time(ofday)?|hhmm|hrmn|zeit|uhrzeit",
    "hour": "hours?|hr|hh|stunde|heure|hora|ora|uur",
    "minute": "minutes?|mn|minuto",
    "second": "seconds?|sec|ss|sekunde",
}
# The parts that may follow each part. The first is assumed for a column whose name does not say.
_NEXT = {
    "date": ("hour", "time"),
    "year": ("month", "quarter", "week", "day of the year"),
    "month": ("day",),
    "day of the year": ("hour", "time"),
    "day": ("hour", "time"),
    "hour": ("minute",),
    "minute": ("second",),
}
# Names that stand for a part only right after the part before it: MM is the month after YY, and the minute after hh.
_BY_PLACE = {
    "year": ("month", ("mm", "m", "period")),
    "month": ("day", ("d",)),
    "hour": ("minute", ("mm", "mi", "min")),
}
_BOUNDS = {
    **{"year": (1, 9999), "quarter": (1, 4), "month": (1, 12), "week": (1, 53), "day of the year": (1, 366)},
    **{"day": (1, 31), "hour": (0, 24), "minute": (0, 59), "second": (0, 60)},
}
_FORMS = "Give a year, month, day, hour and minute (the first two or more), or a date and an hour or a time of day."


def part_named(name: Hashable) -> str | None:
    """The part of a date that a column's name stands for."""
    key = re.sub(r"\(.*\)|\[.*\]|[\W_](utc|gmt|lst|local)$|^(utc|gmt|lst|local)[\W_]|[\W_]", "", str(name).lower())
    return next((part for part, pattern in _NAMES.items() if re.fullmatch(pattern, key)), None)


def find_date_parts(names: Iterable[Hashable]) -> list[Hashable]:
    """The columns whose names make up a date, from the largest part down; none if there are not two."""
    names = list(names)
    parts = [part_named(name) for name in names]
    for place in range(1, len(names)):
        follows = _BY_PLACE.get(parts[place - 1] or "")
        if parts[place] is None and follows and str(names[place]).lower() in follows[1]:
            parts[place] = follows[0]
    named = dict(reversed(list(zip(parts, names, strict=True))))
    chain = [part for part in _NEXT if part in ("date", "year") and part in named][:1]
    while chain and (following := [part for part in _NEXT.get(chain[-1], ()) if part in named]):
        chain.append("time" if "time" in following else following[0])
    return [named[part] for part in chain] if len(chain) > 1 else []


def join_date_parts(columns: list[pd.Series]) -> pd.Series:
    """The times that the columns spell together."""
    if len(columns) == 1:
        return columns[0]
    columns = [column.reset_index(drop=True) for column in columns]
    if (offsets := stated_offsets(columns[-1])) is not None:
        axis, x = read_axis(join_date_parts(columns[:-1]))
        if axis.kind == "time" and not axis.clock.zone:
            return with_offsets(pd.Series(pd.to_datetime(x, unit="us"), name=axis.title), offsets)
    parts = _assign(columns)
    values = {part: _read(part, column) for part, column in parts.items()}
    known = ~np.isnan(np.sum(list(values.values()), axis=0))
    values = {part: numbers[known] for part, numbers in values.items()}
    wall, real = _midnights(values)
    if not real.all():
        row = np.flatnonzero(known)[real.argmin()]
        spelled = ", ".join(f"{column.name} {to_name(column.iloc[row])}" for column in columns)
        raise TwoToneError(f"There is no such date as {spelled}. Correct that row, or drop it.")
    for part, unit in (("time", 1.0), ("hour", ck.HOUR), ("minute", ck.MINUTE), ("second", ck.SECOND)):
        wall = wall + values.get(part, 0) * unit
    times = np.full(len(known), np.datetime64("NaT", "us"))
    times[known] = ck.to_datetimes(wall)
    joined = pd.Series(times, name="time" if values.keys() & {"time", "hour"} else "date")
    return _in_stated_zone(joined, parts["time"]) if "time" in parts and parts["time"].dtype.kind == "O" else joined


def stated_offsets(column: pd.Series) -> Floats | None:
    """Each row's offset from UTC, if the column holds nothing but offsets or names of zones, such as EST and EDT."""
    if column.dtype.kind != "O" or column.hasnans:
        return None
    codes, distinct = pd.factorize(column)
    texts = list(map(str, distinct))
    offsets = offsets_of_zones(texts) if 0 < len(texts) <= 8 else None
    return None if offsets is None else offsets[codes]


def with_offsets(wall: pd.Series, offsets: Floats) -> pd.Series:
    """Wall times with their offsets from UTC. No pandas type holds several, so those are spelled the ISO way."""
    zones = {offset: dt.timezone(dt.timedelta(microseconds=offset)) for offset in np.unique(offsets[wall.notna()])}
    if len(zones) == 1:
        return wall.dt.tz_localize(*zones.values())
    pairs = zip(wall, offsets, strict=True)
    texts = [np.nan if pd.isna(time) else time.replace(tzinfo=zones[offset]).isoformat() for time, offset in pairs]
    return pd.Series(texts, name=wall.name)


def _in_stated_zone(wall: pd.Series, times: pd.Series) -> pd.Series:
    """The joined times, with the offsets that their times of day state, if they do."""
    codes, distinct = pd.factorize(times)
    offsets = offsets_of_times(list(map(str, distinct)))
    return wall if offsets is None else with_offsets(wall, offsets[codes])


def stack_date_parts(frame: pd.DataFrame, x: list[Hashable], columns: list[Hashable]) -> pd.DataFrame:
    """A table whose dates start in the `x` columns and end in the names of `columns`, with a row for each sample.

    The rows are years and the columns months, or months and days, or days and hours. The result has the times in
    'date', the values in 'value', and the other columns as they were.
    """
    values = np.column_stack([to_numbers(get_column(frame, name)) for name in columns]).ravel()
    present = np.flatnonzero(~np.isnan(values))  # February's row has an empty cell for 30 February
    rows, places = np.divmod(present, len(columns))
    parts = [*(get_column(frame, name).iloc[rows] for name in x), pd.Series(columns, name="header").iloc[places]]
    taken = set(map(str, columns))
    rest = frame.loc[:, [str(name) not in taken for name in frame.columns]].iloc[rows].reset_index(drop=True)
    return rest.assign(date=join_date_parts(parts), value=values[present])


def _assign(columns: list[pd.Series]) -> dict[str, pd.Series]:
    """Each column by the part that it holds."""
    if all(part_named(column.name) for column in columns):
        columns = sorted(columns, key=lambda column: list(_NAMES).index(str(part_named(column.name))))
    parts: dict[str, pd.Series] = {}
    allowed: tuple[str, ...] = ("year", "date")
    for column in columns:
        axis, x = read_axis(column)
        part = {"time": "date", "duration": "time"}.get(axis.kind) or part_named(column.name)
        if part is None and allowed:
            part = "date" if not parts and np.any(x > 1e7) else allowed[0]
        if part == "day" and "day of the year" in allowed and np.any(x > 31):
            part = "day of the year"
        if part == "hour" and axis.kind == "number" and np.any(x >= 100):
            part = "time"  # such as 1330
        if part == "month" and not parts:
            raise TwoToneError("A date needs its year. Give x= the year too; wrap='year' then gives each a row.")
        if part is None or part not in allowed:
            raise TwoToneError(f"{listing(c.name for c in columns)} do not make up a date. {_FORMS}")
        parts[part], allowed = column, _NEXT.get(part, ())
    return parts


def _read(part: str, column: pd.Series) -> Floats:
    """A part as its number; a date or a time of day in microseconds."""
    axis, x = read_axis(column)
    if axis.temporal:
        return axis.clock.wall(x) // ck.DAY * ck.DAY if axis.kind == "time" else x
    if axis.kind == "category":
        numbers = [_numbered(part, text, in_header=column.name == "header") for text in axis.categories]
        x = np.array([*numbers, np.nan])[np.nan_to_num(x, nan=-1).astype(int)]
    if part == "date":
        digits = pd.Series(x).map("{:.0f}".format, na_action="ignore")
        times = ck.to_microseconds(pd.to_datetime(digits, format="%Y%m%d", errors="coerce"))
        _check(column, np.isnan(times) & ~np.isnan(x), "a date")
        return times
    if part == "time":
        hours, minutes = np.divmod(x, 100) if np.any(x > 24) else (x, x * 0)  # 1330 is 13:30
        _check(column, (x < 0) | (hours > 24) | (minutes > 59), "a time of day")
        return hours * ck.HOUR + minutes * ck.MINUTE
    low, high = _BOUNDS[part]
    if part == "year" and np.nanmax(x, initial=0) < 100:
        low = 100  # the century is unknown
    whole = part not in ("hour", "minute", "second")
    with np.errstate(invalid="ignore"):
        wrong = (x < low) | (x > high) | (whole & (x % 1 > 0))
    _check(
        column, wrong, "a year in full" if part == "year" else f"a{'n' * (part == 'hour')} {part} from {low} to {high}"
    )
    return x


def _numbered(part: str, text: str, *, in_header: bool) -> float:
    """The number of 'March', 'M03', 'Q2' or 'W07', and in a header also of 'HE01'; infinity for any other text."""
    if part == "month" and (month := month_number(text)):
        return month
    match = re.fullmatch(r"\D*(\d+)\D*" if in_header else rf"(?i)(?:{part[0]}|{part})? ?(\d+)", text.strip())
    return int(match[1]) if match else np.inf


def _check(column: pd.Series, wrong: np.ndarray, expected: str) -> None:
    if wrong.any():
        cell = to_name(column.iloc[int(wrong.argmax())])
        raise TwoToneError(f"{column.name!r} has {cell!r}, which is not {expected}. {_FORMS}")


def _midnights(values: dict[str, Floats]) -> tuple[Floats, np.ndarray]:
    """When each day starts, and whether the calendar has that day."""
    if "date" in values:
        return values["date"], np.ones(len(values["date"]), bool)
    january = (values["year"] - 1970) * 12
    if "week" in values:
        fourth = ck.month_start(january) + 3 * ck.DAY  # always in the first ISO week
        monday = fourth - (fourth - ck.MONDAY) % ck.WEEK + (values["week"] - 1) * ck.WEEK
        return monday, monday + 3 * ck.DAY < ck.month_start(january + 12)
    month = january + values.get("month", 1) - 1 + (values.get("quarter", 1) - 1) * 3
    day = ck.month_start(month) + (values.get("day", values.get("day of the year", 1)) - 1) * ck.DAY
    return day, day < ck.month_start(month + (12 if "day of the year" in values else 1))
