"""Dates that leave out their year, as in logs and in tables of a typical year."""

import re

import numpy as np

from twotone_vl.data.times.calendar_names import month_number
from twotone_vl.data.times.dates import AmbiguousDates, DateOrder
from twotone_vl.data.times.durations import parse_times_of_day
from twotone_vl.errors import warn

_NAME = r"[^\W\d]{3,10}"
_YEARLESS = re.compile(
    rf"(?:(?P<a>\d\d?)(?P<mark>[-/.])(?P<b>\d\d?)\.?|(?:\w{{3}},? )?(?P<month>{_NAME})\.?[ -]+(?P<day>\d\d?)"
    rf"|(?P<day_first>\d\d?)\.?[ -](?P<month_last>{_NAME})\.?)(?:(?:,? +|T)(?P<time>\d\d?:.+|\d\d? ?[AaPp][Mm]))?"
)


def is_yearless(text: str) -> bool:
    """Whether a text is a day and a month, perhaps with a time. 1.5 is a number."""
    match = _YEARLESS.fullmatch(text)
    if not match or (match["time"] and parse_times_of_day([match["time"]]) is None):
        return False
    if match["a"]:
        return bool(match["time"]) or match["mark"] != "." or text.endswith(".")
    return month_number(match["month"] or match["month_last"]) is not None


def with_years(texts: list[str], name: str, year: int | None, order: DateOrder | None) -> list[str] | None:
    """Texts in the order of a file as ISO dates, in a new year from each January that follows a December.

    Days with no time of day are names unless `year` is given; times get a stand-in year, with a warning.
    """
    matches = [match for text in texts if is_yearless(text) and (match := _YEARLESS.fullmatch(text))]
    if len(matches) < len(texts) or not (year or any(match["time"] for match in matches)):
        return None
    if (days := _months_and_days(matches, name, order)) is None:
        return None
    months = np.array([month for month, _ in days])
    steps = np.append(0, np.diff(months))
    later = np.cumsum((steps <= -9).astype(int) - (steps >= 9))
    later -= later.min()
    if year is None:
        leap = next((int(later[i]) for i, day in enumerate(days) if day == (2, 29)), None)
        year = 2001 if leap is None else 2000 - leap
        warn(f"The times in {name!r}, such as {texts[0]!r}, have no year, so {year} stands in. Give theirs with year=.")
    return [
        f"{year + more:04}-{month:02}-{day:02} {match['time'] or ''}".strip()
        for (month, day), more, match in zip(days, later, matches, strict=True)
    ]


def _months_and_days(matches: list[re.Match[str]], name: str, order: DateOrder | None) -> list[tuple[int, int]] | None:
    if not any(match["a"] for match in matches):
        return [(month_number(m["month"] or m["month_last"]) or 0, int(m["day"] or m["day_first"])) for m in matches]
    if not all(match["a"] for match in matches):
        return None
    pairs = [(int(match["a"]), int(match["b"])) for match in matches]
    readings = {"mdy": pairs, "dmy": [(b, a) for a, b in pairs]}
    if order or matches[0]["mark"] == ".":
        return readings["dmy" if order in ("dmy", None) else "mdy"]
    fitting = [days for days in readings.values() if all(1 <= month <= 12 for month, _ in days)]
    if len(fitting) == 2 and fitting[0] != fitting[1] and "T" not in matches[0][0]:
        raise AmbiguousDates(
            f"The dates in {name!r}, such as {matches[0][0]!r}, could have the day or the month first. "
            "Read the file with date_order='dmy' or date_order='mdy'."
        )
    return fitting[0] if fitting else None
