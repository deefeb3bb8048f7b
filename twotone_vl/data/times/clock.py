"""Time as numbers: microseconds since 1970, durations, and a zone's wall clock."""

import datetime as dt
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats
from twotone_vl.errors import TwoToneError, plural, warn

SECOND = 1e6
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR
WEEK = 7 * DAY
MONDAY = 4 * DAY  # the first one after the epoch
UNITS = {
    "week": WEEK,
    "day": DAY,
    "hour": HOUR,
    "minute": MINUTE,
    "second": SECOND,
    "millisecond": 1e3,
    "microsecond": 1.0,
    "nanosecond": 1e-3,
}


def to_datetimes(x: Any) -> Any:
    """Microseconds as numpy datetimes."""
    return np.rint(x).astype(np.int64).astype("datetime64[us]")


def to_microseconds(times: Any) -> Floats:
    """Numpy datetimes or timedeltas as microseconds, with NaN for NaT."""
    times = np.asarray(times)
    unit = np.datetime_data(times.dtype)[0]
    if unit not in ("s", "ms", "us", "ns"):
        times, unit = times.astype(f"{times.dtype.kind}8[s]"), "s"
    ticks = times.view(np.int64)
    x = ticks // 1000 + ticks % 1000 / 1000 if unit == "ns" else ticks * {"s": 1e6, "ms": 1e3, "us": 1.0}[unit]
    missing = np.isnat(times)
    return np.where(missing, np.nan, x) if missing.any() else x


def month_of(x: Any) -> Any:
    """The month that holds each time, counted from January 1970."""
    return to_datetimes(x).astype("datetime64[M]").astype(np.int64)


def month_start(months: Any) -> Floats:
    """The time at which each month, counted from January 1970, starts."""
    return to_microseconds(np.asarray(months).astype(np.int64).astype("datetime64[M]"))


def duration_words(duration: float) -> str:
    """A duration in the largest unit that divides it, or of which it holds a hundred."""
    fitting = (name for name, unit in UNITS.items() if duration % unit == 0 or duration >= 100 * unit)
    unit = UNITS[name := next(fitting, "nanosecond")]
    count = duration / unit
    return plural(count if duration % unit == 0 else float(f"{count:.6g}"), name)


def offset_name(offset: float) -> str:
    """'UTC', 'UTC+2' or 'UTC-3:30'."""
    minutes, seconds = divmod(round(abs(offset) / SECOND), 60)
    size = f"{minutes // 60}:{minutes % 60:02}:{seconds:02}".removesuffix(":00").removesuffix(":00")
    return f"UTC{'+' if offset > 0 else '-'}{size}" if offset else "UTC"


def _offset_names(offsets: Floats) -> str:
    return "/".join(map(offset_name, np.unique(offsets)))


@dataclass(frozen=True)
class Clock:
    """A wall clock: it is `offsets[i]` ahead of UTC between `changes[i - 1]` and `changes[i]`."""

    zone: dt.tzinfo | None = None
    changes: Floats = field(default_factory=lambda: np.empty(0))
    offsets: Floats = field(default_factory=lambda: np.zeros(1))
    name: str | None = None

    @classmethod
    def of_zone(cls, zone: dt.tzinfo, first: float, last: float, title: str) -> "Clock":
        """The clock of a time zone around the given instants of the column `title`."""

        def offset(instants: Floats) -> Floats:
            local = pd.DatetimeIndex(to_datetimes(instants), tz="UTC").tz_convert(zone)
            return to_microseconds(local.tz_localize(None)) - instants

        ends = np.array([first // DAY - 367, last // DAY + 367]) * DAY
        years = month_of(ends) // 12 + 1970
        if zone.utcoffset(None) is None and not dt.MINYEAR < years[0] <= years[1] < dt.MAXYEAR:
            stray = np.datetime_as_string(to_datetimes(last if years[1] >= dt.MAXYEAR else first), "D")
            raise TwoToneError(
                f"{title!r} has the date {stray}, which is beyond the rules of its time zone, {zone}. "
                "If it stands for 'unknown' or 'no end', mark it as missing. Otherwise convert the column to UTC."
            )
        days = np.arange(ends[0], ends[1], DAY) if zone.utcoffset(None) is None else np.zeros(1)
        daily = offset(days)
        changing = np.flatnonzero(np.diff(daily))
        before, after = days[changing], days[changing + 1]
        while np.any(after - before > SECOND):  # a zone may change at any second of the day
            middle = (before + after) / 2 // SECOND * SECOND
            changed = offset(middle) != daily[changing]
            before, after = np.where(changed, before, middle), np.where(changed, middle, after)
        offsets = np.append(daily[0], daily[changing + 1])
        name = getattr(zone, "key", None) or getattr(zone, "zone", None)  # of zoneinfo, and of pytz
        held = slice(*(np.searchsorted(after, [first, last], "right") + np.array([0, 1])))
        return cls(zone, after, offsets, "UTC" if name == "Etc/UTC" else name or _offset_names(offsets[held]))

    @classmethod
    def of_offsets(cls, instants: Floats, offsets: Floats, title: str) -> "Clock":
        """The clock of times that each state their offset from UTC. If no one place's clock shows them all, UTC."""
        order = np.lexsort((offsets, instants))
        instants, offsets = instants[order], np.rint(offsets[order])
        changing = np.flatnonzero(np.diff(offsets)) + 1
        changes, years = instants[changing], np.ptp(instants) / (365 * DAY)
        at_once = np.any(changes - instants[changing - 1] < 1) or np.any(np.diff(changes) < 2 * DAY)
        if at_once or len(changes) > 4 * (years + 1):
            warn(
                f"{title!r} mixes the times of different zones ({_offset_names(offsets)}), so all are shown in UTC. "
                "To choose the zone, convert the column with pandas.to_datetime(..., utc=True).dt.tz_convert(zone). "
                "To compare local times, remove the offsets."
            )
            return cls(dt.UTC, name="UTC")
        return cls(dt.UTC, changes, np.append(offsets[0], offsets[changing]), _offset_names(offsets))

    def offset(self, x: Any) -> Any:
        return self.offsets[np.searchsorted(self.changes, x, "right")]

    def wall(self, x: Any) -> Any:
        """What the clock shows at these instants."""
        return x if self.zone is None else x + self.offset(x)

    def instant(self, wall: Any) -> Any:
        """When the clock first shows these times, or jumps over them."""
        stretch = np.searchsorted(self.changes + self.offsets[:-1], wall, "right")
        return np.maximum(wall - self.offsets[stretch], np.append(-np.inf, self.changes)[stretch])

    def whole_days(self, x: Floats) -> Floats | None:
        """The wall times of midnight, if each instant starts a day. A day whose midnight is skipped starts later."""
        midnights = self.wall(x) // DAY * DAY
        return midnights if np.array_equal(self.instant(midnights), x) else None

    def dial(self, x: Floats, *, ends: bool = False) -> Floats:
        """Wall time that never runs backwards: the two passes of a repeated hour get half of it each.

        With `ends`, an instant at which the clock jumps forward keeps the time before the jump.
        """
        wall = x + self.offsets[np.searchsorted(self.changes, x, "left" if ends else "right")]
        for change, before, after in zip(self.changes, self.offsets, self.offsets[1:], strict=False):
            repeated = np.abs(x - change) < before - after
            wall[repeated] = change + (before + after) / 2 + (x[repeated] - change) / 2
        return wall
