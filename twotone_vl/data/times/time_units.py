"""Vega-Lite's time units, on the data's wall clock. As in Vega-Lite, weeks start on Sunday."""

import itertools
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import narwhals as nw
import numpy as np
import pandas as pd

from twotone_vl.data.tables.axis import as_categories
from twotone_vl.data.tables.frames import Floats
from twotone_vl.data.times import clock as ck
from twotone_vl.data.times.calendar_names import MONTHS, WEEKDAYS
from twotone_vl.errors import TwoToneError

_TIME = {"hours": ck.HOUR, "minutes": ck.MINUTE, "seconds": ck.SECOND, "milliseconds": 1e3}
_VALUES = {  # from the longest part to the shortest
    **{"year": range(10_000), "quarter": range(1, 5), "month": range(1, 13), "week": range(54)},
    **{"dayofyear": range(1, 367), "day": range(7), "date": range(1, 32)},
    **{"hours": range(24), "minutes": range(60), "seconds": range(60), "milliseconds": range(1000)},
}
_NAME = re.compile("(?:binned)?(?P<utc>utc)?" + "".join(f"(?P<{part}>{part})?" for part in _VALUES))
_DATE_AND_TIME = ("year", "month", "date", *_TIME)
_PERIODS = ("year", "month", "day", "hour", "minute", "second", "millisecond")
_MOST_EMPTY = 100_000  # categories that are kept to show gaps


def is_time_unit(name: str) -> bool:
    """Whether a word is a time unit, such as 'yearmonth' or 'utchours'."""
    match = _NAME.fullmatch(name)
    return bool(match and any(match[part] for part in _VALUES))


@dataclass(frozen=True)
class TimeUnit:
    """The `parts` of a time that are kept. The last is rounded down to a multiple of `step`."""

    name: str
    parts: tuple[str, ...]
    utc: bool = False
    step: int = 1

    @classmethod
    def read(cls, given: str | Mapping[str, Any]) -> "TimeUnit":
        """From a name, or from Vega-Lite's object of unit, step and utc."""
        options: dict[str, Any] = dict(given) if isinstance(given, Mapping) else {"unit": given}
        name, step = str(options.get("unit")), options.get("step", 1)
        match = _NAME.fullmatch(name)
        known = options.keys() <= {"unit", "step", "utc", "binned"} and isinstance(step, int) and step > 0
        if not match or not is_time_unit(name) or not known:
            raise TwoToneError(
                f"{given!r} is not a time unit. Use one such as 'yearmonth', 'month' or 'hours', with a whole step "
                "if any, or use resample=."
            )
        parts = [part for part in _VALUES if match[part]]
        if step > 1 and parts[-1] in ("week", "day"):
            raise TwoToneError(f"The time unit {name!r} takes no step. Use resample=, as in resample='2w'.")
        if "month" in parts and "quarter" in parts:
            parts.remove("quarter")
        if step == 1 and (parts[:2] == ["year", "dayofyear"] or parts[:3] == ["year", "week", "day"]):
            parts = ["year", "month", "date", *(part for part in parts if part in _TIME)]
        return cls(name, tuple(parts), bool(match["utc"] or options.get("utc")), step)

    @property
    def cyclic(self) -> bool:
        """Whether the unit lays the years, or shorter periods, over each other."""
        return self.parts[0] != "year"

    @property
    def period(self) -> str | None:
        """The value of `resample=` that makes the same groups, if there is one."""
        if self.step == 1 and self.parts == ("year", "quarter"):
            return "quarter"
        same = self.step == 1 and self.parts == _DATE_AND_TIME[: len(self.parts)]
        return _PERIODS[len(self.parts) - 1] if same else None

    def code(self, column: str) -> nw.Expr:
        """A number for each time, which is equal within a unit and rises from one unit to the next."""
        parts = _parts_of(column)
        if self.parts == ("year", "week"):  # the week of New Year is one week
            before = parts["year"] - 1
            leap_days = (before / 4).floor() - (before / 100).floor() + (before / 400).floor()
            return before * 365 + leap_days + parts["dayofyear"] - parts["day"]
        last, first = self.parts[-1], _VALUES[self.parts[-1]].start
        parts[last] = ((parts[last] - first) / self.step).floor() * self.step + first
        code = parts[self.parts[0]]
        for part in self.parts[1:]:
            code = code * _VALUES[part].stop + parts[part]
        return code

    def values(self, codes: Floats) -> Any:
        """What codes stand for: times if the unit has a year, else times of day, numbers or ordered names."""
        known = ~np.isnan(codes)
        distinct, places = np.unique(codes[known], return_inverse=True)
        if not self.cyclic:
            found: Any = pd.DatetimeIndex(ck.to_datetimes(self.starts(distinct)))
        elif self.parts[0] == "hours" or (self.parts[0] in _TIME and len(self.parts) > 1):
            found = pd.to_timedelta(_time_of_day(self._split(distinct)), unit="us")
        elif len(self.parts) == 1 and self.parts[0] not in ("quarter", "month", "day"):
            return codes
        else:
            every = self._with_gaps(distinct)
            found = as_categories(np.searchsorted(every, distinct), self.labels(every))
        rows = np.full(len(codes), -1)
        rows[known] = places
        return pd.Series(found).array.take(rows, allow_fill=True)

    def labels(self, codes: Floats) -> list[str]:
        """Codes as a reader would write them: 'Jan', '2013 Q1', 'Mon 06:00'."""
        if self.parts[:2] == ("year", "week"):
            return [str(time).removesuffix(" 00:00:00") for time in self.values(codes)]
        parts = self._split(codes)
        return [_label(dict(zip(parts, row, strict=True))) for row in zip(*parts.values(), strict=True)]

    def _split(self, codes: Floats) -> dict[str, Any]:
        rest, parts = codes.astype(np.int64), {}
        for part in reversed(self.parts):
            rest, parts[part] = np.divmod(rest, _VALUES[part].stop)
        return dict(reversed(parts.items()))

    def starts(self, codes: Floats) -> Floats:
        """The wall time at which each unit starts. As in Vega-Lite, a unit with no year lies in 2012."""
        if self.parts == ("year", "week"):
            return (codes - pd.Timestamp(0).toordinal()) * ck.DAY
        parts = self._split(codes)
        month = parts.get("month", parts.get("quarter", 1) * 3 - 2)
        start = ck.month_start((parts.get("year", 2012) - 1970) * 12 + month - 1)
        days = parts.get("date", parts.get("dayofyear", 1)) - 1
        if "week" in parts or "day" in parts:
            first_sunday = (ck.MONDAY - ck.DAY - start) % ck.WEEK / ck.DAY
            days = first_sunday + (parts.get("week", 1) - 1) * 7 + parts.get("day", 0)
        return start + days * ck.DAY + _time_of_day(parts)

    def _with_gaps(self, codes: Floats) -> Floats:
        """The codes, and those between them that no row has. The time of day keeps the data's own values."""
        parts = self._split(codes)
        choices = [np.unique(parts[p]).tolist() if p in _TIME else _VALUES[p] for p in self.parts]
        if not len(codes) or self.step > 1 or math.prod(map(len, choices)) > _MOST_EMPTY:
            return codes
        grid = dict(zip(self.parts, np.array(list(itertools.product(*choices))).T, strict=True))
        every = np.ravel_multi_index(tuple(grid.values()), [_VALUES[part].stop for part in self.parts])
        if "month" in grid and "date" in grid:
            every = every[grid["date"] <= np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])[grid["month"] - 1]]
        return np.union1d(codes, every[(every > codes[0]) & (every < codes[-1])])


def _parts_of(column: str) -> dict[str, nw.Expr]:
    time = nw.col(column).dt
    found = {
        **{"year": time.year(), "month": time.month(), "date": time.day(), "dayofyear": time.ordinal_day()},
        **{"day": time.weekday() % 7, "hours": time.hour(), "minutes": time.minute(), "seconds": time.second()},
        "milliseconds": time.millisecond(),
    }
    parts = {name: part.cast(nw.Float64) for name, part in found.items()}
    parts["quarter"] = ((parts["month"] + 2) / 3).floor()
    parts["week"] = ((parts["dayofyear"] + 6 - parts["day"]) / 7).floor()
    return parts


def _time_of_day(parts: Mapping[str, Any]) -> Any:
    return sum(parts[part] * int(length) for part, length in _TIME.items() if part in parts)


def _label(parts: Mapping[str, int]) -> str:
    forms = {"quarter": "Q{}", "week": "W{:02}"}
    words = [
        MONTHS[n - 1][:3]
        if part == "month"
        else WEEKDAYS[n - 1][:3]
        if part == "day"
        else forms.get(part, "{}").format(n)
        for part, n in parts.items()
        if part not in _TIME
    ]
    if "year" in parts and "month" in parts:
        words = ["-".join(f"{parts[part]:02}" for part in ("year", "month", "date") if part in parts)]
    clock = ":".join(f"{parts[part]:02}" for part in ("hours", "minutes", "seconds") if part in parts)
    clock += ":00" if "hours" in parts and "minutes" not in parts else ""
    clock += f".{parts['milliseconds']:03}" if "milliseconds" in parts else ""
    return " ".join([*words, clock]).strip()


def read_date_time(given: Mapping[str, Any]) -> pd.Timestamp:
    """Vega-Lite's DateTime object. Without a year it lies in 2012, which starts on a Sunday."""

    def number(part: str, names: tuple[str, ...], default: int) -> int:
        value = given.get(part, default)
        short = [name[:3].lower() for name in names]
        return short.index(value[:3].lower()) + 1 if isinstance(value, str) else value

    try:
        month = number("month", MONTHS, given.get("quarter", 1) * 3 - 2)
        date = given.get("date", number("day", WEEKDAYS, 0) % 7 + 1)
        day = pd.Timestamp(given.get("year", 2012), month, date, tz="UTC" if given.get("utc") else None)
        return day + pd.Timedelta(microseconds=_time_of_day(given))
    except (ValueError, TypeError) as error:
        raise TwoToneError(f"{dict(given)!r} is not a date. Write one such as '2024-03-31'.") from error
