"""Where rows stand after any sort, search or filter, and which pixels each then gets.

The browser works this out from the field `ORDER`, and the band scale of y follows, so a user's layer stays on its row.
A band scale has no gaps of its own, so a gap between groups is some blank rows.
"""

import math
from dataclasses import dataclass

from twotone_vl.charts.guides.margins import BOTTOM, at
from twotone_vl.charts.rows.scale import RowScale
from twotone_vl.charts.rows.two_tone_cells import SOLID
from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.layers import Spec, calculate, expr, window
from twotone_vl.charts.vega.text import literal

ORDER = "__order"
GROUP_STRIDE = 10**10  # a row's `ORDER` is this many times the number of its `__group`, and less than as much more
HEADING_ROOM = 20
NAMED_PITCH = 10  # rows of this height have room for their names
MOST_BLENDED = 16  # browsers blend in 8 bits, and darken by about half a level for each row

_PLACE, _COUNT = "datum.__place", "datum.__count"


@dataclass(frozen=True)
class Placement:
    """How `count` rows fill a height. In `groups`, there are `blanks` rows between two, and over the first if `headed`.

    Rows that `stretch` fill the same height after a filter, so that fewer blank ones make a gap. They grow no further
    than to share it among the `least` number of places, of which the last are then blank.
    """

    count: int
    groups: int = 0
    blanks: int = 0
    headed: bool = True
    stretch: bool = False
    least: int = 0

    @classmethod
    def with_headings(cls, count: int, groups: int, pitch: float) -> "Placement":
        """Rows that are `pitch` pixels apart, with room for a heading over each group."""
        return cls(count, groups, math.ceil(sized(HEADING_ROOM) / pitch - 1e-6) if groups else 0)

    @property
    def places(self) -> int:
        """The number of rows and of blank ones, while none is filtered out."""
        return self.count + self.blanks * max(self.groups - (not self.headed), 0)

    @property
    def steps(self) -> list[Spec]:
        """Transforms that number the rows which are left: `__dense` from 1, and `__place` from 0 with the blank ones.

        `__rows` and `__count` are how many there are of each. In groups, `__in_group` counts the rows of one from 1 to
        its `__group_size`, and `__nth_group` counts the groups.
        """
        steps, place = _numbered(ORDER, "__dense", "__rows"), "datum.__dense - 1"
        if self.groups:
            steps += _numbered("__group", "__nth_group", "__groups")
            steps += _numbered(ORDER, "__in_group", "__group_size", "__group")
            place += f" + {self._blanks_now} * (datum.__nth_group - {int(not self.headed)})"
        return [*steps, *calculate(__place=place, __count=f"max({self._taken}, {self.least})")]

    def domain_steps(self, field: str) -> list[Spec]:
        """Transforms for the layer that gives y its domain, from a datum for each row with its name in `field`.

        They add the blank rows, which have no other fields than that and `__band`, by which the scale must sort.
        """
        if not (self.blanks or self.least):
            return calculate(__band=f"datum.{ORDER}")
        # A row has slot 0, the blanks over its group have those from 1, and those after all rows the negative ones.
        # Each blank row's name is its number in two invisible digits.
        over = f"datum.__group * {self.blanks} + datum.__slot"
        number = f"format(datum.__slot > 0 ? {over} : {self.blanks * self.groups} - datum.__slot, 'b')"
        unseen = f"replace(replace({number}, regexp('0', 'g'), '\\u200b'), regexp('1', 'g'), '\\u2060')"
        above = f"datum.__group * {GROUP_STRIDE} - datum.__slot"
        slots = {"key": "__slot", "keyvals": {"start": -self.least, "stop": self.blanks + 1}}
        counts = [{"op": "count", "as": "__rows"}, {"op": "min", "field": "__group", "as": "__top_group"}]
        blanks = self._blanks_now if self.headed else f"datum.__group > datum.__top_group ? {self._blanks_now} : 0"
        return [
            *_numbered("__group", "__nth_group", "__groups") * bool(self.groups),
            {"joinaggregate": counts, "groupby": []},  # in a facet, Vega-Lite fails on a transform with no `groupby`
            *calculate(__blanks=blanks, __spare=f"max({self.least} - {self._taken}, 0)", __slot="0"),
            {"impute": "__blank", "value": 0, **slots, "groupby": ["__group", "__blanks", "__spare"]},
            {"filter": "inrange(datum.__slot, [-datum.__spare, datum.__blanks])"},
            *calculate(**{field: f"datum.__slot ? {unseen} : datum[{literal(field)}]"}),
            *calculate(__band=f"datum.__slot > 0 ? {above} : datum.__slot ? 1e15 : datum.{ORDER}"),
        ]

    @property
    def _taken(self) -> str:
        """The expression for the number of rows and of the blank ones between them."""
        gaps = f"(datum.__groups - {int(not self.headed)})"
        return f"(datum.__rows + {self._blanks_now} * {gaps})" if self.groups else "datum.__rows"

    @property
    def _blanks_now(self) -> str:
        return f"ceil({self.blanks} * min(datum.__rows / {self.count}, 1))" if self.stretch else str(self.blanks)


def _numbered(field: str, number: str, count: str, *within: str) -> list[Spec]:
    """Transforms that `number` the distinct values of a field from 1, and `count` them, `within` some others.

    Vega's own operation 'distinct' would go through all the data again for each datum.
    """
    ranks = window([{"op": "dense_rank", "as": number}], [field], by=within)
    return [ranks, {"joinaggregate": [{"op": "max", "field": number, "as": count}], "groupby": list(within)}]


@dataclass(frozen=True)
class PixelRows:
    """Placed rows on whole pixels of the expression `height`: on the scale `y`, or from some pixels `below` the plot.

    Rows that share a row of pixels are painted with the opacities 1, 1/2, 1/3 and so on, which makes it their mean
    color. Those with a number `__on_top` from 1 are blended by that, among themselves. Strips have a `gap` under them.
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
        """How many earlier rows are painted in the same pixel.

        Past `MOST_BLENDED` in a pixel, only every so many are painted, and the depth of the others is a fraction.
        """
        earlier = f"min({_PLACE} - ceil({self.top} / {self.pitch} - 1e-6), (datum.__in_group || {_COUNT}) - 1)"
        earlier = f"(datum.__on_top ? datum.__on_top - 1 : {earlier})"
        return f"({self.pitch} >= 1 ? 0 : {earlier} / ceil(1 / {self.pitch} / {MOST_BLENDED}))"

    @property
    def opacity(self) -> Spec:
        return expr(f"1 / (1 + {self.depth})")

    def middle(self) -> Spec:
        """The encoding that centers a mark on its row."""
        if self.y is None:
            return at(y=f"{BOTTOM} + {self.below} + ({self.top} + {self.foot} - {self.gap}) / 2")
        return self.y.middle()

    def box(self, hidden: str = "false") -> tuple[Spec, Spec]:
        """The encodings and the properties that place a mark on its row, with no height while it is `hidden`.

        A solid one reaches a pixel under the next, so that nothing shows between them at any zoom.
        """
        top = self.top
        foot = f"({hidden} || {self.depth} % 1 ? {top} : min({self.foot} + {-self.gap or SOLID}, {self.height}))"
        if self.y is None:
            return at(y=f"{BOTTOM} + {self.below} + {top}", y2=f"{BOTTOM} + {self.below} + {foot}"), {}
        offsets = {"yOffset": f"{top} - {_PLACE} * {self.pitch}", "y2Offset": f"{foot} - ({_PLACE} + 1) * {self.pitch}"}
        return self.y.band(), {name: expr(offset) for name, offset in offsets.items()}
