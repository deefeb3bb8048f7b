"""How tall the lines are, and the split view under them."""

import math
from dataclasses import replace

from twotone_vl.charts.rows.place import HEADING_ROOM, NAMED_PITCH, PixelRows, Placement
from twotone_vl.charts.vega.box import sized
from twotone_vl.errors import TooSmallError

TALLEST = 24  # lines are no taller, unless the user says so
SPLIT_PITCH = 14  # a few brushed lines are drawn this tall


def fit_height(count: int) -> int:
    """A height that gives every line the same whole number of pixels, or every pixel about as many lines."""
    if count <= 70:
        return count * min(sized(TALLEST), max(sized(NAMED_PITCH) + 1, sized(400) // count))
    return count * max(1, sized(540) // count) if count <= 600 else math.ceil(count / math.ceil(count / 600))


def place_lines(count: int, groups: int, height: int | None) -> tuple[Placement, int]:
    """The placement of `count` lines in `groups`, and the height of all. Gaps come out of the user's `height`."""
    gaps = sized(HEADING_ROOM) * groups
    if groups and height and height <= gaps:
        raise TooSmallError(
            f"height={height} leaves no room for lines between the headings of {groups:,} groups. "
            f"Give more than {gaps:,}, or group by a column with fewer values.",
            "height",
            gaps + 1 - height,
        )
    pitch = (height - gaps if height else fit_height(count)) / count
    placement = Placement.with_headings(count, groups, pitch)
    height = height or round(pitch * placement.places)
    if height / placement.places >= sized(NAMED_PITCH):
        return placement, height
    return replace(placement, stretch=True, least=math.ceil(height / sized(TALLEST))), height


def place_split(count: int, groups: int, height: int) -> Placement:
    """The placement in a split view of this height, of which blank rows take at most half."""
    gap = min(sized(HEADING_ROOM), height / 2 / groups) if groups else sized(HEADING_ROOM)
    pitch = min((height - gap * groups) / count, sized(SPLIT_PITCH)) * sized(HEADING_ROOM) / gap
    return replace(Placement.with_headings(count, groups, pitch), stretch=True)


def split_height(count: int, height: int) -> int:
    """Room for a third of the lines as they are, or for a few with their names."""
    return min(height, max(math.ceil(height / 3), min(count, 6) * sized(SPLIT_PITCH)))


def split_rows(count: int, height: int, below: int) -> PixelRows:
    """The split view of `count` lines in `height` pixels, where the brushed ones close up."""
    tallest = max(sized(SPLIT_PITCH), height // count)
    return PixelRows(f"min({split_height(count, height)}, datum.__count * {tallest})", None, below)
