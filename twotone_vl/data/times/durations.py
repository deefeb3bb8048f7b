"""Times of day, durations and offsets from UTC, from text."""

import re
from collections.abc import Sequence

import numpy as np

from twotone_vl.data.tables.frames import Floats
from twotone_vl.data.times.clock import DAY, HOUR, MINUTE, SECOND

CLOCK = r"(?P<h>\d{1,7})(?::(?P<m>[0-5]\d)(?::(?P<s>[0-5]\d(?:[.,]\d+)?))?|(?=\s?[AaPp]\.?[Mm]\b))"
CLOCK += r"(?:\s?(?P<half>[AaPp])\.?[Mm]\.?)?"
ZONE = r"(?: ?(?P<utc>Z|UTC|GMT))?(?: ?(?P<sign>[+-])(?P<oh>\d\d?):?(?P<om>\d\d)?)?"
ZONE += r"(?: \(?(?P<zone>[A-Z]{1,3}T|MES?Z)\b\)?| Uhr\b| \([A-Za-z ]+\)|\[[\w/+-]+\])?"
UNTIL = r"\s+(?:-|to|bis)\s+|\s*[–—]\s*"

_TIME_OF_DAY = re.compile(CLOCK + ZONE)
_MILITARY = re.compile(r"([01]\d|2[0-4])([0-5]\d) ?(?:(UTC|GMT|Z)|hrs)|([01]?\d|2[0-4])h([0-5]\d)")
_WITH_DAYS = re.compile(rf"(?:(?P<days>-?\d+) days?,? ?\+?|(?P<minus>[-−]))(?:{CLOCK})?")
_MINUTES = re.compile(r"(\d+):([0-5]\d[.,]\d+)")
_ISO_DURATION = re.compile(r"(-?)P(?:(-?\d+)D)?T(?=\d)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?")
# Names tell offsets only among others of their region: CST is also the time of China and of Cuba.
_REGIONS = (
    {"GMT": 0, "UTC": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2, "EET": 2, "EEST": 3},
    {"UTC": 0, "AST": -4, "ADT": -3, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6}
    | {"PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "HST": -10},
    {"UTC": 0, "AWST": 8, "ACST": 9.5, "ACDT": 10.5, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13},
    {"GMT": 0, "IST": 1},
)
_ZONE_NAME = re.compile(r"\b([A-Z]{1,3}T|MES?Z|UTC)\b")


def parse_times_of_day(texts: Sequence[str]) -> Floats | None:
    """Microseconds of texts such as '06:30', '6 PM', '0630 UTC', '25:10:00' or '2 days 01:00:00.5'.

    An interval gives its start. None if any text is something else.
    """
    times = []
    for text in texts:
        if (time := _duration(text.strip())) is None:
            return None
        times.append(time)
    return np.array(times)


def offsets_of_times(texts: Sequence[str]) -> Floats | None:
    """The offsets from UTC of times of day; None unless all state one."""
    matches = [_time_of_day(text.strip()) for text in texts]
    offsets = np.array([offset_in(match) if match else np.nan for match in matches])
    if np.isnan(offsets).any():
        return named_offsets(texts)
    return None if are_ends(np.array([since_midnight(match) for match in matches if match]), offsets) else offsets


def offsets_of_zones(texts: Sequence[str]) -> Floats | None:
    """The offsets that a column of its own states, as '+01:00' or as several names; None if it holds anything else."""
    matches = [re.fullmatch(ZONE, text) if re.search(r"[+-]\d\d:?\d\d|UTC|GMT", text) else None for text in texts]
    offsets = np.array([offset_in(match) if match else np.nan for match in matches])
    if not np.isnan(offsets).any():
        return offsets
    return named_offsets(texts) if all(map(_ZONE_NAME.fullmatch, texts)) else None


def are_ends(times: Floats, offsets: Floats) -> bool:
    """Whether what reads as offsets are the ends of intervals, as in 00:00-01:00 and 01:00-02:00."""
    lengths = (-offsets - times) % DAY
    distinct = len(np.unique(offsets))
    return bool(np.all(offsets <= 0) and (distinct > 8 or (distinct > 1 and np.ptp(lengths) == 0)))


def zone_names(texts: Sequence[str]) -> list[str]:
    """The abbreviation of a time zone in each text, or ''."""
    return [match[1] if (match := _ZONE_NAME.search(text)) else "" for text in texts]


def named_offsets(texts: Sequence[str]) -> Floats | None:
    """The offsets of texts that name several zones, such as CET and CEST; None if any is unknown or unnamed."""
    names = zone_names(texts)
    distinct = set(names)
    region = next((region for region in _REGIONS if distinct <= region.keys()), None)
    return np.array([region[name] * HOUR for name in names]) if region and len(distinct) > 1 else None


def since_midnight(match: re.Match[str]) -> float:
    """The microseconds of a match of `CLOCK`."""
    hour = int(match["h"])
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"] in "Pp")
    return hour * HOUR + int(match["m"] or 0) * MINUTE + _seconds(match["s"])


def offset_in(match: re.Match[str]) -> float:
    """The microseconds of a match of `ZONE`, or NaN if it states no offset."""
    if match["sign"]:
        return int(f"{match['sign']}1") * (int(match["oh"]) * HOUR + int(match["om"] or 0) * MINUTE)
    return 0.0 if match["utc"] else np.nan


def _seconds(text: str | None) -> float:
    return round(float((text or "0").replace(",", ".")) * 1e9) / (1e9 / SECOND)


def _time_of_day(text: str) -> re.Match[str] | None:
    if match := _MILITARY.fullmatch(text):
        text = f"{match[1] or match[4]}:{match[2] or match[5]}{match[3] or ''}"
    return _TIME_OF_DAY.fullmatch(text)


def _duration(text: str) -> float | None:
    if match := _time_of_day(text):
        return since_midnight(match)
    if (match := _WITH_DAYS.fullmatch(text)) and (match["h"] or match["days"]):
        time = since_midnight(match) if match["h"] else 0.0
        return -time if match["minus"] else int(match["days"]) * DAY + time
    if match := _MINUTES.fullmatch(text):
        return int(match[1]) * MINUTE + _seconds(match[2])
    if match := _ISO_DURATION.fullmatch(text):
        days, hours, minutes = (int(part or 0) for part in match.groups()[1:4])
        return int(f"{match[1]}1") * (days * DAY + hours * HOUR + minutes * MINUTE + _seconds(match[5]))
    ends = [_time_of_day(part) for part in re.split(f"{UNTIL}|-", text)] if len(text) < 40 else []
    return since_midnight(ends[0]) if len(ends) == 2 and ends[0] and ends[1] else None
