"""Which columns of a table are its x."""

import itertools
import re
import warnings
from collections.abc import Hashable

import numpy as np
import pandas as pd

from twotone_vl.cli.guess.keys import is_named_key, only
from twotone_vl.data.tables.axis import Axis, read_axis, x_labels
from twotone_vl.data.tables.frames import Floats, get_column, is_numeric
from twotone_vl.data.times.calendar_names import calendar_order
from twotone_vl.data.times.clock import DAY
from twotone_vl.data.times.date_parts import find_date_parts, join_date_parts, part_named, stated_offsets
from twotone_vl.errors import TwoToneError, warn
from twotone_vl.files.tables.yearless import is_yearless

_X_NAMES = {"x", "t", "step", "index", "epoch"}
_TIME_NAME = re.compile(r"(?i)(^|[\W_])(time|year|period|date|ts|dt|elapsed|seconds?|secs?|millis)($|[\W_])")
_IN_TIME_UNITS = re.compile(r"[(\[/_] ?(m?s|min|h)[)\]]?$")


def find_x(frame: pd.DataFrame, free: list[Hashable], others: list[Hashable]) -> list[Hashable]:
    """The column or columns of x, or none."""
    zones = [name for name in others if _is_changing_zone(frame, name)]
    x = _find_clock(frame, [name for name in free if name not in zones], [n for n in others if n not in zones])
    if x and zones and pd.api.types.is_datetime64_dtype(get_column(frame, x[0])):
        return [*x, zones[0]]
    return x


def _is_changing_zone(frame: pd.DataFrame, name: Hashable) -> bool:
    offsets = stated_offsets(get_column(frame, name))
    return offsets is not None and bool(np.ptp(offsets))


def _find_clock(frame: pd.DataFrame, free: list[Hashable], others: list[Hashable]) -> list[Hashable]:
    kinds = {name: kind for name in others if (kind := _axis_kind(frame, name))}
    parts = max(date_parts(frame, free), _unnamed_date_parts(frame, free), key=len)
    whole = _varying(frame, [name for name in kinds if kinds[name] == "time" and name not in parts])
    if parts and (len(whole) != 1 or _is_finer(frame, parts, whole)):
        return parts
    if whole:
        return _with_time_of_day(frame, _first_of(frame, whole), free)
    numbers = [name for name in free if name not in others]
    usual = [name for name in numbers if part_named(name) or str(name).lower() in _X_NAMES]
    named = [n for n in numbers if (n in usual or _TIME_NAME.search(str(n))) and _is_ordered(frame, n)]
    named = [name for name in named if str(name).lower() != "index"] or named or usual
    if candidates := _varying(frame, list(kinds)) or _varying(frame, named):
        return [_first_of(frame, candidates)]
    if len(frame.columns) == 1:
        return []
    days = [name for name in others if part_named(name) or _holds_days(get_column(frame, name))]
    first = [name for name in numbers[:1] if _runs_along(frame, name, others)]
    timed = [
        name for name in numbers if first and _IN_TIME_UNITS.search(str(name)) and _runs_along(frame, name, others)
    ]
    return days[:1] or timed[:1] or first


def _read(frame: pd.DataFrame, x: list[Hashable]) -> tuple[Axis, Floats]:
    with warnings.catch_warnings(action="ignore"):  # the chart gives them
        return read_axis(join_date_parts([get_column(frame, name) for name in x]))


def positions(frame: pd.DataFrame, x: list[Hashable]) -> Floats:
    """Where each row lies along x."""
    return _read(frame, x)[1]


def wall_times(frame: pd.DataFrame, x: list[Hashable]) -> pd.DatetimeIndex | None:
    """What the clock shows in each row, if x is a time."""
    axis, places = _read(frame, x)
    return pd.DatetimeIndex(axis.clock.wall(places).astype("M8[us]")) if axis.kind == "time" else None


def date_parts(frame: pd.DataFrame, names: list[Hashable]) -> list[Hashable]:
    """The columns that are named like the parts of a date, and hold them."""
    parts = find_date_parts(names)
    while len(parts) > 1:
        try:
            join_date_parts([get_column(frame, name).iloc[:1000] for name in parts])
            return parts
        except TwoToneError:
            parts.pop()
    return []


def _unnamed_date_parts(frame: pd.DataFrame, free: list[Hashable]) -> list[Hashable]:
    """Neighboring columns that count years, months and perhaps days as a calendar does, and then a time of day."""

    def counts(names: list[Hashable], low: int, high: int) -> bool:
        column = frame[names[0]] if names else pd.Series()
        return column.dtype.kind in "iu" and low <= column.min() and column.max() <= high

    for place in (place for place, name in enumerate(free[:20]) if counts([name], 1700, 2200)):
        year, month, day = free[place], free[place + 1 : place + 2], free[place + 2 : place + 3]
        if not counts(month, 1, 12):
            continue
        for parts in ([year, *month, *day], [year, *month])[not counts(day, 1, 31) :]:
            try:
                steps = np.diff(np.unique(positions(frame, parts))) / DAY
            except TwoToneError:
                continue
            if len(steps) > 5 and np.median(steps) <= (7 if len(parts) == 3 else 31) and steps.max() < 100:
                after = free[place + 3 : place + 4] if len(parts) == 3 else []
                return parts + [name for name in after if _holds_times_of_day(frame, name)]
    return []


def dates_across(frame: pd.DataFrame, free: list[Hashable]) -> dict[str, list[Hashable]]:
    """`x` and `columns`, if the header counts the hours of each row's day, or the days of its month."""
    forms: dict[str, dict[Hashable, int]] = {}
    for name in free:
        if match := re.fullmatch(r"(\D*)(\d\d?)(?:\.0)?(\D*)", str(name)):
            forms.setdefault(match[1] + match[3], {})[name] = int(match[2])
    form, header = max(forms.items(), key=lambda item: len(item[1]), default=("", {}))
    if list(header.values()) not in ([*range(24)], [*range(1, 25)], [*range(1, 32)]):
        return {}
    rest = [name for name in free if name not in header]
    x = find_x(frame, rest, [name for name in rest if not is_numeric(get_column(frame, name))])
    times = wall_times(frame, x) if x else None
    if times is None or times.hour.max() > 0 or (len(header) == 31 and (len(x) != 2 or times.day.max() > 1)):
        return {}
    shorter = form.strip(" _").lower() in ("", "h", "he", "d") or part_named(form) or not form.isascii()
    values = frame[list(header)].select_dtypes("number")
    # Under any other name they may be 24 sensors, unless each row ends about where the next one starts.
    if not shorter and not (values.shape[1] == len(header) and _wraps_around(values.to_numpy(float))):
        return {}
    return {"x": x, "columns": list(header)}


def _wraps_around(values: Floats) -> bool:
    with warnings.catch_warnings(action="ignore"):  # of rows that are all missing
        across = np.nanmean(np.abs(values[1:, 0] - values[:-1, -1]))
        return bool(across < 0.7 * np.nanmean(np.abs(values[1:, 0] - values[:-1, 0])))


def has_a_row_a_series(frame: pd.DataFrame, free: list[Hashable], others: list[Hashable]) -> bool:
    spread = x_labels(free)
    if len(spread) < 2 or not all(re.fullmatch(r"-?[\d.]+", str(name)) for name in spread):
        return len(spread) > 1
    # Plain numbers may be the names of sensors or of buckets, or stand in for a header that the file does not have.
    return not any(_axis_kind(frame, name) for name in others) and not _counts_up(frame)


def warn_of_numbered_dates(frame: pd.DataFrame, x: Hashable) -> None:
    """Warn if x, under a name that does not say so, looks like a spreadsheet's dates or like Unix time."""
    column = get_column(frame, x)
    if not is_numeric(column) or part_named(x) in ("time", "date"):
        return
    if is_unix_time(column) or 32e3 < column.min() <= column.max() < 55e3:
        what = "Unix time" if is_unix_time(column) else "a spreadsheet's dates"
        warn(
            f"{x!r} has numbers such as {column.min():.13g}, which may be {what}. If so, pass date_columns={str(x)!r}."
        )


def is_unix_time(column: pd.Series) -> bool:
    """Whether numbers could count the seconds, or parts of seconds, from 1970 to the years 1998 to 2039."""
    return any(9e8 * unit < column.min() <= column.max() < 2.2e9 * unit for unit in (1, 1e3, 1e6, 1e9))


def _holds_days(column: pd.Series) -> bool:
    return all(is_yearless(str(cell)) for cell in column.dropna().iloc[:50])


def _counts_up(frame: pd.DataFrame) -> bool:
    """Whether a narrow table has no header and a first column that only rises."""
    first = frame.iloc[:, 0]
    narrow = isinstance(frame.columns, pd.RangeIndex) and 1 < frame.shape[1] < len(frame)
    return narrow and is_numeric(first) and first.is_monotonic_increasing and first.is_unique


def _is_ordered(frame: pd.DataFrame, name: Hashable) -> bool:
    """Whether a column seldom turns back, unlike a measurement such as a response time."""
    steps = get_column(frame, name).diff().dropna()
    return bool(min((steps > 0).mean(), (steps < 0).mean()) < 0.25 and (steps != 0).any() and len(steps) > 2)


def _runs_along(frame: pd.DataFrame, name: Hashable, others: list[Hashable]) -> bool:
    """Whether a column only rises or falls, as depths and wavelengths do, in the table or in each of its series."""
    if isinstance(frame.columns, pd.RangeIndex):
        return name == 0 and _counts_up(frame)
    column = get_column(frame, name)
    keys = [get_column(frame, key) for key in others[:3]]
    if len(frame) < 4 or any(key.nunique() > len(frame) / 2 for key in keys):
        return False  # rows that have names of their own are things, in whatever order
    steps = [column.diff(), *(column.groupby(key, observed=True).diff() for key in keys)]
    return any((step.dropna() > 0).all() or (step.dropna() < 0).all() for step in steps if step.count())


def _axis_kind(frame: pd.DataFrame, name: Hashable) -> str | None:
    """The kind of a column of dates, times, months or weekdays; None for any other."""
    axis, _ = _read(frame, [name])
    return axis.kind if axis.temporal or calendar_order(axis.categories) else None


def _varying(frame: pd.DataFrame, names: list[Hashable]) -> list[Hashable]:
    return [name for name in names if get_column(frame, name).nunique() > 1] or names[:1]


def _is_finer(frame: pd.DataFrame, parts: list[Hashable], whole: list[Hashable]) -> bool:
    return len(np.unique(positions(frame, parts))) > len(np.unique(positions(frame, whole)))


def _first_of(frame: pd.DataFrame, names: list[Hashable]) -> Hashable:
    """The first and finest of several clocks that agree on the order of the rows, such as a start and an end."""
    places = {name: positions(frame, [name]) for name in names} if len(names) > 1 else {}
    pairs = itertools.pairwise(np.sign(np.diff(x)) for x in places.values())
    if not places or not all(np.mean(a * b >= 0) > 0.95 for a, b in pairs):
        return only(names, "x")
    counts = {name: len(np.unique(x)) for name, x in places.items()}
    finest = [name for name in names if counts[name] > 0.9 * max(counts.values())]
    return next((name for name in finest if not re.search(r"(?i)(\b|_)(end|stop|to)(\b|_)", str(name))), finest[0])


def _with_time_of_day(frame: pd.DataFrame, date: Hashable, free: list[Hashable]) -> list[Hashable]:
    """A date, with the time of day that stands next to it under any name, if its days repeat."""
    if not get_column(frame, date).duplicated().any() or np.any(positions(frame, [date]) % DAY > 0):
        return [date]
    place = frame.columns.get_loc(date)
    beside = [name for name in frame.columns[max(place - 1, 0) : place + 2][::-1] if name in free and name != date]
    return [date, *[name for name in beside if _holds_times_of_day(frame, name)][:1]]


def _holds_times_of_day(frame: pd.DataFrame, name: Hashable) -> bool:
    """Whether a column has times such as 06:30, or numbers that go evenly round the clock: 0 to 23, or 0 to 2330."""
    if _axis_kind(frame, name) == "duration":
        times = positions(frame, [name])
        return not np.any((times < 0) | (times > DAY))
    column = get_column(frame, name)
    marks = np.unique(pd.to_numeric(column.dropna().astype(str).unique(), errors="coerce"))
    if len(marks) < 2 or np.any(marks % 1 != 0) or is_named_key(column):
        return False
    minutes = marks * 60 if marks[-1] <= 24 else marks // 100 * 60 + marks % 100
    step = minutes[1] - minutes[0]
    even = np.all(np.diff(minutes) == step) and 0 <= minutes[0] <= step and len(marks) * step == 24 * 60
    return bool(even and (marks[-1] >= 100 or len(marks) == 24) and np.all(marks % 100 < 60))
