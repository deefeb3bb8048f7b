"""The x of a series as plain numbers, with what it takes to show them as the user wrote them."""

import datetime as dt
import re
from calendar import monthrange
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats, exact_times_of_day, is_numeric, refuse_nested, to_name, to_numbers
from twotone_vl.data.times import clock as ck
from twotone_vl.data.times.calendar_names import calendar_order, months_among
from twotone_vl.data.times.dates import looks_like_date, parse_dates, parse_times_of_day
from twotone_vl.errors import TwoToneError, unknown, warn

_AS_GIVEN = "__categories"


@dataclass(frozen=True)
class Axis:
    """What the numbers in an x array mean.

    A `time` is an instant in microseconds since 1970, a `duration` (or time of day) is in microseconds,
    and a `category` is a place in `categories`.
    """

    kind: Literal["number", "time", "duration", "category"]
    title: str
    categories: tuple[str, ...] = ()
    clock: ck.Clock = field(default_factory=ck.Clock)

    @property
    def temporal(self) -> bool:
        return self.kind in ("time", "duration")

    @property
    def zone_name(self) -> str | None:
        """The clock that times are shown on: 'America/New_York', 'UTC+2', 'UTC-5/UTC-4' or 'UTC'. None without one."""
        return self.clock.name

    def values(self, x: Floats) -> Any:
        """Positions as a column of their natural type."""
        if self.kind == "time":
            times = pd.DatetimeIndex(ck.to_datetimes(x))
            return times.tz_localize("UTC").tz_convert(self.clock.zone) if self.clock.zone else times
        if self.kind == "duration":
            whole, part = np.divmod(x, 1)
            if not part.any():
                return pd.TimedeltaIndex(whole.astype(np.int64).astype("m8[us]"))
            return pd.TimedeltaIndex(
                (whole.astype(np.int64) * 1000 + np.rint(part * 1000).astype(np.int64)).view("m8[ns]")
            )
        if self.kind == "category":
            return np.array(self.categories, dtype=object).take(x.astype(int), mode="clip")  # a last bin may overhang
        return x.astype(np.int64) if np.all((x % 1 == 0) & (np.abs(x) < 2**53)) else x

    def labels(self, x: Floats) -> list[str]:
        """Positions as text, all with the least precision that loses nothing."""
        if self.kind == "category":
            return list(self.values(x))
        if self.kind == "number":
            return [f"{number:.15g}" for number in x]
        if self.kind == "duration":
            return _duration_labels(x)
        days = self.clock.whole_days(x)
        wall = self.clock.wall(x) if days is None else days
        unit: Any = next(
            (
                u
                for u, size in (("D", ck.DAY), ("m", ck.MINUTE), ("s", ck.SECOND), ("ms", 1e3))
                if not np.any(wall % size)
            ),
            "us",
        )
        if unit == "D" and len(np.unique(x)) > 1 and np.array_equal(ck.month_start(ck.month_of(wall)), wall):
            unit = "M"
        labels = [text.replace("T", " ") for text in np.datetime_as_string(ck.to_datetimes(wall), unit).tolist()]
        if unit not in "DM" and len(self.clock.changes):  # tell the two passes of a repeated hour apart
            offsets = self.clock.offset(x).tolist()
            names = {offset: ck.offset_name(offset) for offset in set(offsets)}
            labels = [f"{label} {names[offset]}" for label, offset in zip(labels, offsets, strict=True)]
        return labels

    def position(self, value: object) -> float:
        """Where one value, written as the user would, lies on this axis."""
        if self.kind == "category":
            if to_name(value) not in self.categories:
                raise unknown(f"value of {self.title}", value, self.categories)
            return float(self.categories.index(to_name(value)))
        axis, x = read_axis(pd.Series([value], name=self.title))
        if axis.kind != self.kind:
            raise TwoToneError(f"{value!r} is not a {self.kind}, as the values of {self.title!r} are.")
        return float(x[0] if axis.clock.zone else self.clock.instant(x[0]))

    def range(self, ends: Sequence[object]) -> tuple[float, float]:
        """The positions of the ends of an `x_range=`, of which one may be None for no end."""
        if len(ends) == 2:
            low, high = (
                side * np.inf if end is None else self.position(end) for end, side in zip(ends, (-1, 1), strict=True)
            )
            if low <= high:
                return low, high
        raise TwoToneError(f"x_range= must be two values of {self.title!r}, the lower first; not {list(ends)}.")


def _duration_labels(x: Floats) -> list[str]:
    minutes, rest = np.divmod(np.abs(x), ck.MINUTE)
    carried, nanoseconds = np.divmod(np.rint(rest * 1000), 60e9)
    sizes = ((0, 60e9), (3, 1e9), (7, 1e6), (10, 1e3))
    letters = next((n for n, size in sizes if not np.any(nanoseconds % size)), 13)
    return [
        f"{'−' if time < 0 else ''}{whole // 60:02.0f}:{whole % 60:02.0f}" + f":{part / 1e9:012.9f}"[:letters]
        for time, whole, part in zip(x, minutes + carried, nanoseconds, strict=True)
    ]


def reads_as_x(label: object) -> bool:
    """Whether a column's name is a date, a number such as a year, a month, a weekday or a time."""
    if not isinstance(label, str):
        return isinstance(label, int | float | np.number | dt.date | dt.time | dt.timedelta | pd.Period)
    return bool(
        re.fullmatch(r"-?\d+(\.\d+)?", label.strip())
        or looks_like_date(label)
        or calendar_order([label])
        or parse_times_of_day([label]) is not None
    )


def x_labels(labels: Sequence[Hashable]) -> list[Hashable]:
    """The column names that read as x, with months in other languages if most of a year is there."""
    months = set(months_among([label for label in labels if isinstance(label, str)]))
    return [label for label in labels if label in months or reads_as_x(label)]


def as_categories(codes: Any, labels: Sequence[str]) -> pd.Categorical:
    """Ordered names that `read_axis` keeps as they are, even if they look like numbers or no row has them."""
    return pd.Categorical.from_codes(codes, pd.Index(labels, name=_AS_GIVEN), ordered=True)


def read_axis(column: pd.Series) -> tuple[Axis, Floats]:
    """A column's axis and each row's position on it, NaN where it has none."""
    title = "x" if column.name is None else str(column.name)
    if isinstance(column.dtype, pd.CategoricalDtype) and column.cat.categories.name == _AS_GIVEN:
        return Axis("category", title, tuple(column.cat.categories)), np.where(column.isna(), np.nan, column.cat.codes)
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.start_time
    if column.dtype.kind == "M":
        times = pd.DatetimeIndex(column)
        x = _microseconds(times.tz_convert(None) if times.tz else times, title)
        if times.tz is None or np.isnan(x).all():
            return Axis("time", title), x
        return Axis("time", title, clock=ck.Clock.of_zone(times.tz, np.nanmin(x), np.nanmax(x), title)), x
    if column.dtype.kind == "m":
        return Axis("duration", title), _microseconds(pd.TimedeltaIndex(column), title)
    if is_numeric(column):
        return Axis("number", title), to_numbers(column)
    column = exact_times_of_day(column)
    if column.dtype.kind == "m":
        return read_axis(column)
    refuse_nested(column)
    if column.dtype == object and pd.api.types.infer_dtype(column) == "datetime":
        # Python takes one instant in two zones for equal, and so the two passes of a repeated hour.
        typed = pd.Series(column.tolist(), name=title)
        return read_axis(typed if typed.dtype != object else typed.map(str, na_action="ignore"))
    ordered = isinstance(column.dtype, pd.CategoricalDtype) and column.cat.ordered
    codes, distinct = pd.factorize(column, sort=ordered)
    axis, places = _read_distinct(list(distinct), title, ordered)
    return axis, np.append(places, np.nan)[codes]


def _microseconds(times: pd.DatetimeIndex | pd.TimedeltaIndex, title: str) -> Floats:
    """Times as numbers, which hold dates to the microsecond and durations of up to 100 days to the nanosecond."""
    if times.unit != "ns" or not np.any(times.dropna().asi8 % 1000):
        return ck.to_microseconds(times)
    x = ck.to_microseconds(times.floor("us") if times.dtype.kind == "M" else times)
    if pd.Series(x).nunique() < times.nunique():
        warn(
            f"Some values of {title!r} are less than a microsecond apart, and count as the same time. "
            "To keep the nanoseconds, subtract the first value, so that the column holds short durations."
        )
    return x


def _read_distinct(items: list[Any], title: str, ordered: bool) -> tuple[Axis, Floats]:
    if not items:
        return Axis("number", title), np.empty(0)
    if isinstance(items[0], dt.date | dt.timedelta | pd.Period | np.datetime64 | np.timedelta64):
        typed = pd.Series(items, name=title)
        if typed.dtype != object:
            return read_axis(typed)
    if hasattr(items[0], "calendar"):  # cftime's dates, as climate models write them
        _refuse_unreal_days(items, title)
    texts = [to_name(item) for item in items]
    if all(re.fullmatch(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*", text) for text in texts):
        return Axis("number", title), np.array([float(text) for text in texts])
    if (times := parse_times_of_day(texts)) is not None:
        return Axis("duration", title), times
    if dates := parse_dates(texts, title):
        wall = ck.to_microseconds(dates[0])
        if dates[1] is None:
            return Axis("time", title), wall
        instants = ck.to_microseconds(dates[1])
        return Axis("time", title, clock=ck.Clock.of_offsets(instants, wall - instants, title)), instants
    categories, places = (texts, list(range(len(texts)))) if ordered else _order_categories(texts)
    return Axis("category", title, tuple(categories)), np.array(places, dtype=float)


def _refuse_unreal_days(dates: list[Any], title: str) -> None:
    for date in dates:
        if date.day > monthrange(date.year, date.month)[1]:
            raise TwoToneError(
                f"{title!r} is on the calendar {date.calendar!r}, which has days such as {str(date)[:10]}. "
                f"Convert it with xarray: .convert_calendar('standard', dim={title!r}, align_on='year')."
            )


def _order_categories(texts: list[str]) -> tuple[list[str], list[int]]:
    """Calendar order with absent names filled in; number order for 'W1', 'W2'; else as first seen."""
    if calendar := calendar_order(texts):
        places, names = calendar
        typed, length = dict(zip(places, texts, strict=True)), 3 if len(max(texts, key=len)) <= 4 else None
        first, last = min(places), max(places)
        return [typed.get(i, names[i][:length]) for i in range(first, last + 1)], [i - first for i in places]
    categories = list(dict.fromkeys(texts))
    if len({re.sub(r"\d+", "0", text) for text in texts}) == 1:
        categories.sort(key=lambda text: [int(digits) for digits in re.findall(r"\d+", text)])
    place = {text: i for i, text in enumerate(categories)}
    return categories, [place[text] for text in texts]
