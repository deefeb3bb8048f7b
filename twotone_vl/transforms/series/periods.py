"""The periods that options take: 'day', '15min', '3 months', or a number of samples."""

import re
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np

from twotone_vl.data.tables.axis import Axis
from twotone_vl.data.tables.frames import Floats
from twotone_vl.data.times import clock as ck
from twotone_vl.errors import TwoToneError, plural
from twotone_vl.options import Range

Period = str | Annotated[int, Range(1)]

# Lengths are in x itself; in x on the wall clock, where a day is a day whatever the clocks do; or in months.
Unit = Literal["x", "wall", "months"]

MONTH = 365.25 / 12 * ck.DAY

_MONTHS = {"month": 1, "quarter": 3, "year": 12}
_WORDS = {
    **dict(zip(("w", "d", "h", "min", "s", "ms", "us", "ns"), ck.UNITS, strict=True)),
    **{"mo": "month", "µs": "microsecond"},
    **{name + ending: name for name in (*ck.UNITS, *_MONTHS) for ending in ("", "s")},
}
_CASED = {"MS": "month", "QS": "quarter", "YS": "year", "q": "quarter", "y": "year"}  # of pandas, and of Polars
_REFUSED = {
    "m": "is a minute in Polars and a month elsewhere. Write '{n}min' or '{n}mo'",
    "Ms|mS": "could be milliseconds or months. Write '{n}ms' or '{n}mo'",
    "M|ME": "names months by their last day, and here they are named by their first. Write '{n}MS' or '{n}mo'",
    "Q|QE": "names quarters by their last day, and here they are named by their first. Write '{n}QS' or '{n}q'",
    "Y|YE|A": "names years by their last day, and here they are named by their first. Write '{n}YS' or '{n}y'",
}


@dataclass(frozen=True)
class Length:
    """A length along x."""

    size: float
    unit: Unit = "x"

    @property
    def mean(self) -> float:
        """The length in the unit of x, with months at their mean."""
        return self.size * MONTH if self.unit == "months" else self.size

    @property
    def longest(self) -> float:
        """The length in the unit of x, with months and years at their longest."""
        return (self.size // 12 * 366 + self.size % 12 * 31) * ck.DAY if self.unit == "months" else self.size


def to_unit(x: Any, axis: Axis, unit: Unit) -> Any:
    """Positions on the axis in the given unit."""
    if unit == "x":
        return x
    return ck.month_of(axis.clock.wall(x)).astype(float) if unit == "months" else axis.clock.wall(x)


def from_unit(places: Any, axis: Axis, unit: Unit) -> Floats:
    """The inverse of `to_unit`; a month gives its start."""
    if unit == "x":
        return places
    return axis.clock.instant(ck.month_start(places) if unit == "months" else places)


def read_period(text: str, axis: Axis, option: str) -> Length:
    """The length of the period that an option spells, if the axis and the option can take it."""
    if not axis.temporal:
        raise _needs_dates(text, axis, option)
    length = _parse(text, option)
    if length.unit != "months":
        return length
    if axis.kind != "time":
        raise _needs_dates(text, axis, option)
    if option in ("smooth", "step"):
        samples = ", or a number of samples" if option == "smooth" else ""
        raise TwoToneError(
            f"{option}={text!r} needs a fixed length, and a month or a year has none. "
            f"Use a number of days, as in '30d'{samples}."
        )
    if option == "wrap" and length.size not in (1, 12):
        raise TwoToneError(f"wrap={text!r} is neither one month nor one year. Use one of those, or a number of days.")
    return length


def period_words(period: Period, *, each: bool = False) -> str:
    """'one week' or '2 hours'; with `each`, 'each week' or 'each 2 hours'."""
    if period == "all":
        return "the series"
    words = length_words(_parse(period, "period")) if isinstance(period, str) else plural(period, "sample")
    if words.startswith("1 "):
        return f"{'each' if each else 'one'} {words[2:]}"
    return f"each {words}" if each else words


def length_words(length: Length) -> str:
    """A length of time: '3 months' or '90 minutes'."""
    if length.unit != "months":
        return ck.duration_words(length.size)
    return plural(length.size, "month") if length.size % 12 else plural(length.size / 12, "year")


def period_origin(axis: Axis, wall: float, length: float) -> float:
    """The wall time from which periods of a fixed length count: the first midnight, or for weeks a Monday."""
    return ck.MONDAY if axis.kind == "time" and length % ck.WEEK == 0 else float(np.floor(wall / ck.DAY)) * ck.DAY


def _parse(text: str, option: str) -> Length:
    match = re.fullmatch(r"(\d+\.?\d*)?\s*([^\W\d]+)", text.strip())
    number, spelled = (match[1] or "", match[2]) if match else ("", "")
    for spellings, reason in _REFUSED.items():
        if spelled in spellings.split("|"):
            raise TwoToneError(f"{option}={text!r} {reason.format(n=number or 1)}.")
    count, word = float(number or 1), _CASED.get(spelled) or _WORDS.get(spelled.lower(), "")
    if word in _MONTHS and count and count * _MONTHS[word] % 1 == 0:
        return Length(count * _MONTHS[word], "months")
    if word in ck.UNITS and (size := round(count * ck.UNITS[word], 3)):
        return Length(size, "wall" if word in ("day", "week") and size % ck.DAY == 0 else "x")
    calendar = "" if option in ("step", "smooth") else ", 'month', 'year'"
    raise TwoToneError(
        f"{option}={text!r} is not a period. Use 'hour', 'day', 'week'{calendar}, "
        "a duration such as '15min', '2h' or '10 days', or a number."
    )


def _needs_dates(text: str, axis: Axis, option: str) -> TwoToneError:
    return TwoToneError(
        f"{option}={text!r} needs dates, but {axis.title!r} holds {axis.kind} values. "
        f"Give {option}= a number of samples, or convert the column to dates."
    )
