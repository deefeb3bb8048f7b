"""The data's wall clock on a browser's time scale.

A browser reads the zoneless times of a user's layer in the viewer's zone, and Vega chooses ticks there too. So our
times are converted in the same way. On the day when the viewer's own clock changes, an hour is missing or doubled on
that scale. The three hours around the change share the room that there is, so that no sample is lost.
"""

import datetime as dt
from zoneinfo import ZoneInfo

import numpy as np

from twotone_vl.data.tables.frames import Floats

HOUR = 3_600_000  # in milliseconds, as all times here
DAY = 24 * HOUR
BLOCK = 3 * HOUR

# One zone for each rule by which clocks change, or did in recent decades.
_ZONES = (
    *("America/New_York", "America/Havana", "America/Mexico_City", "America/Santiago", "America/Asuncion"),
    *("America/Sao_Paulo", "America/Nuuk", "Atlantic/Azores", "Europe/London", "Europe/Berlin", "Europe/Helsinki"),
    *("Asia/Beirut", "Asia/Jerusalem", "Asia/Tehran", "Africa/Cairo", "Africa/Casablanca", "Australia/Sydney"),
    "Pacific/Auckland",
)


def local_time(wall: str, *, aligned: bool = False) -> str:
    """The expression for the viewer's instant at a wall time. `aligned` promises that it starts a `BLOCK`."""

    def offset(time: str) -> str:
        return f"6e4 * timezoneoffset({time} + 6e4 * timezoneoffset({time}))"

    if aligned:
        return f"({wall} + {offset(wall)})"
    start = f"floor({wall} / {BLOCK}) * {BLOCK}"
    return f"({wall} + lerp([{offset(start)}, {offset(f'{start} + {BLOCK}')}], ({wall} - {start}) / {BLOCK}))"


def uneven_blocks(low: float, high: float) -> Floats:
    """The starts and ends of the blocks between two wall times in which some viewer's clock changes."""
    found: list[float] = []
    days = np.arange(low // DAY, high // DAY + 2) * DAY
    for zone in map(ZoneInfo, _ZONES) if days[0] >= 0 and days[-1] < 2**42 else ():
        for day in days[:-1][_changes(zone, days)]:
            blocks = day + np.arange(-1, 10) * BLOCK
            changing = blocks[:-1][_changes(zone, blocks)]
            found += [*(changing - BLOCK), *changing, *(changing + BLOCK)]
    return np.unique(found)


def _changes(zone: ZoneInfo, times: Floats) -> np.ndarray:
    offsets = [zone.utcoffset(dt.datetime(1970, 1, 1) + dt.timedelta(milliseconds=time)) for time in times.tolist()]
    return np.array(offsets[1:]) != np.array(offsets[:-1])
