"""How tall the lines are, and which pixels each gets.

Lines are whole pixels. Those that share a row of pixels are painted with the opacities 1, 1/2, 1/3 and so on, which
makes the row their mean color.
"""

import math
from dataclasses import dataclass, replace

from twotone_vl.charts.guides.margins import BOTTOM, at
from twotone_vl.charts.rows.groups import HEADING_ROOM, Grouping
from twotone_vl.charts.rows.scale import RowScale
from twotone_vl.charts.rows.two_tone_cells import SOLID
from twotone_vl.charts.vega.layers import Spec, expr
from twotone_vl.errors import TwoToneError
from twotone_vl.transforms.rows.groups import RowGroups

NAMED_PITCH = 10  # lines of this height have room for their names
MOST_BLENDED = 16  # browsers blend in 8 bits, and darken by about half a level for each line
TALLEST = 24  # lines are no taller, unless the user says so
SPLIT_PITCH = 14  # a few brushed lines are drawn this tall

_PLACE, _COUNT = "datum.__place", "datum.__count"


@dataclass(frozen=True)
class PixelRows:
    """Lines that share the expression `height`: on the scale `y`, or else from some pixels `below` the plot.

    Strips have a `gap` under them.
    """

    height: str
    y: RowScale | None = None
    below: int = 0
    gap: int = 0

    @property
    def pitch(self) -> str:
        return f"({self.height} / {_COUNT})"

    @property
    def top(self) -> str:
        return f"floor({_PLACE} * {self.pitch} + 1e-6)"

    @property
    def foot(self) -> str:
        return f"max({self.top} + 1, floor(({_PLACE} + 1) * {self.pitch} + 1e-6))"

    @property
    def depth(self) -> str:
        """How many earlier lines are painted in the same pixel.

        Past `MOST_BLENDED` in a pixel, only every so many are painted, and the depth of the others is a fraction.
        """
        earlier = f"min({_PLACE} - ceil({self.top} / {self.pitch} - 1e-6), (datum.__in_group || {_COUNT}) - 1)"
        return f"({self.pitch} >= 1 ? 0 : {earlier} / ceil(1 / {self.pitch} / {MOST_BLENDED}))"

    @property
    def opacity(self) -> Spec:
        return expr(f"1 / (1 + {self.depth})")

    def middle(self) -> Spec:
        """The encoding that centers a mark on its line."""
        if self.y is None:
            return at(y=f"{BOTTOM} + {self.below} + ({self.top} + {self.foot} - {self.gap}) / 2")
        return {"y": {"field": self.y.field, "type": "nominal"}}

    def down(self, *, painted: bool = True, hidden: str = "false") -> tuple[Spec, Spec]:
        """The encodings and the properties that place a mark on its line.

        One that is `painted` and solid reaches a pixel under the next, so that nothing shows between them at any zoom.
        It has no height while the expression `hidden` holds.
        """
        top, foot = self.top, self.foot
        if painted:
            reach = -self.gap or SOLID
            foot = f"({hidden} || {self.depth} % 1 ? {top} : min({foot} + {reach}, {self.height}))"
        if self.y is None:
            return at(y=f"{BOTTOM} + {self.below} + {top}", y2=f"{BOTTOM} + {self.below} + {foot}"), {}
        band = {**self.y.encoding(), "y2": {"field": self.y.field, "bandPosition": 1}}
        offsets = {"yOffset": f"{top} - {_PLACE} * {self.pitch}", "y2Offset": f"{foot} - ({_PLACE} + 1) * {self.pitch}"}
        return band, {name: expr(offset) for name, offset in offsets.items()}


def fit_height(count: int) -> int:
    """A height that gives every line the same whole number of pixels, or every pixel about as many lines."""
    if count <= 70:
        return count * min(TALLEST, max(NAMED_PITCH + 1, 400 // count))
    return count * max(1, 540 // count) if count <= 600 else math.ceil(count / math.ceil(count / 600))


def fit_groups(count: int, groups: RowGroups | None, height: int | None, searched: bool) -> tuple[Grouping, int]:
    """The blank rows among `count` lines, and the height of all. The gaps come out of the user's `height`."""
    gaps = HEADING_ROOM * len(groups.labels) if groups else 0
    if groups and height and height <= gaps:
        raise TwoToneError(
            f"height={height} leaves no room for lines between the headings of {len(groups.labels):,} groups. "
            f"Give more than {gaps:,}, or group by a column with fewer values."
        )
    grouping = Grouping(groups, (height - gaps if height else fit_height(count)) / count)
    places = count + grouping.all_blanks
    height = height or round(grouping.pitch * places)
    if height / places >= NAMED_PITCH:
        return grouping, height
    return replace(grouping, stretch=True, least=searched * math.ceil(height / TALLEST)), height


def split_groups(count: int, groups: RowGroups | None, height: int) -> Grouping:
    """The blank rows of a split view of this height, which take at most half of it."""
    gap = min(HEADING_ROOM, height / 2 / len(groups.labels)) if groups else HEADING_ROOM
    pitch = (height - gap * len(groups.labels if groups else ())) / count
    return Grouping(groups, min(pitch, SPLIT_PITCH) * HEADING_ROOM / gap, stretch=True)


def split_height(count: int, height: int) -> int:
    """Room for a third of the lines as they are, or for a few with their names."""
    return min(height, max(math.ceil(height / 3), min(count, 6) * SPLIT_PITCH))


def split_rows(count: int, height: int, below: int) -> PixelRows:
    """The split view of `count` lines in `height` pixels, where the brushed ones close up."""
    return PixelRows(f"min({split_height(count, height)}, {_COUNT} * {max(SPLIT_PITCH, height // count)})", None, below)
