"""Where rows of series stand once some are filtered out, and `group_by=`: a heading in a gap over each group.

A band scale has no gaps of its own, so a gap is some blank rows.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from twotone_vl.charts.rows.scale import RANK
from twotone_vl.charts.vega.layers import UNAFFECTED, Spec, calculate, expr, text_layer, window
from twotone_vl.charts.vega.text import literal
from twotone_vl.transforms.rows.groups import RowGroups

ORDER = "__order"
HEADING_ROOM = 20


@dataclass(frozen=True)
class Grouping:
    """The `groups`, if any, of rows that are `pitch` pixels apart and have their number in the field `__series`.

    Rows that `stretch` fill the same height after a filter, so that fewer blank ones make a gap. They grow no further
    than to share it among the `least` number of places, of which the last are then blank.
    """

    groups: RowGroups | None = None
    pitch: float = 1
    stretch: bool = False
    least: int = 0

    @property
    def blanks(self) -> int:
        """The blank rows over each group, while no row is filtered out."""
        return math.ceil(HEADING_ROOM / self.pitch - 1e-6) if self.groups else 0

    @property
    def all_blanks(self) -> int:
        return self.blanks * len(self.groups.labels) if self.groups else 0

    def places(self, rank: str = RANK) -> list[Spec]:
        """Transforms that give the rows which are left a `__place` from 0, in the order of a field.

        `__count` is the number of places, blank ones too, and `__rows` that of the rows. `__in_group` counts the
        rows of a group from 1.
        """
        dense = window([{"op": "dense_rank", "as": "__dense"}], [rank])
        count = f"max({self._taken}, {self.least})" if self.least else self._taken
        if not self.groups:
            return [*self._counts, dense, *calculate(__place="datum.__dense - 1", __count=count)]
        return [
            *self._counts,
            dense,
            window([{"op": "dense_rank", "as": "__nth_group"}], ["__group"]),
            window([{"op": "dense_rank", "as": "__in_group"}], [rank]) | {"groupby": ["__group"]},
            *calculate(__place=f"datum.__dense - 1 + {self._blanks_now} * datum.__nth_group", __count=count),
        ]

    def within_group(self, rank: str) -> str:
        """The expression for a rank, kept to those of the datum's group."""
        if not self.groups:
            return rank
        return f"clamp({rank}, {self._starts}[{self._group}], {self._starts}[{self._group} + 1] - 1)"

    def domain_steps(self, field: str, rank: str = f"datum.{RANK}") -> list[Spec]:
        """Transforms for the layer that gives y its domain, from a datum for each row with its name in `field`.

        They add the blank rows, and set `ORDER`, by which the scale must sort. Other fields are not kept on blank rows.
        """
        if not (self.groups or self.least):
            return calculate(**{ORDER: rank})
        # A row has slot 0, the blanks over its group have those from 1, and those after all rows the negative ones.
        # Each blank row's name is its number in two invisible digits.
        over = f"datum.__group * {self.blanks} + datum.__slot" if self.groups else "0"
        number = f"format(datum.__slot > 0 ? {over} : {self.all_blanks} - datum.__slot, 'b')"
        unseen = f"replace(replace({number}, regexp('0', 'g'), '\\u200b'), regexp('1', 'g'), '\\u2060')"
        above = f"{self._starts}[datum.__group] - datum.__slot / {self.blanks + 1}" if self.groups else "0"
        slots = {"key": "__slot", "keyvals": {"start": -self.least, "stop": self.blanks + 1}}
        kept = [*["__group"] * bool(self.groups), "__blanks", "__spare"]
        return [
            *self._counts,
            *calculate(__blanks=self._blanks_now, __spare=f"max({self.least} - {self._taken}, 0)", __slot="0"),
            {"impute": "__blank", "value": 0, **slots, "groupby": kept},
            {"filter": "inrange(datum.__slot, [-datum.__spare, datum.__blanks])"},
            *calculate(**{field: f"datum.__slot ? {unseen} : datum[{literal(field)}]"}),
            *calculate(**{ORDER: f"datum.__slot > 0 ? {above} : datum.__slot ? 1e9 : {rank}"}),
        ]

    def heading_layers(self, domain: Sequence[Spec], field: str) -> list[Spec]:
        """Each group's label, at the foot of its gap. The transforms `domain` end with the `domain_steps`."""
        if not self.groups:
            return []
        place = {"x": {"value": 0}, "y": {"field": field, "type": "nominal", "bandPosition": 1}}
        look = {"text": expr(f"{literal(self.groups.labels)}[datum.__group]"), "align": "left", "dy": -7, "limit": 400}
        return [text_layer(place | UNAFFECTED, [*domain, {"filter": "datum.__slot == 1"}], heading=True, **look)]

    @property
    def _group(self) -> str:
        assert self.groups
        return f"{literal(self.groups.key.astype(int).tolist())}[datum.__series]"

    @property
    def _starts(self) -> str:
        assert self.groups
        return literal(self.groups.starts.tolist())

    @property
    def _counts(self) -> list[Spec]:
        if not self.groups:
            return [_count(__rows="__series")]
        return [*calculate(__group=self._group), _count(__rows="__series", __groups="__group")]

    @property
    def _taken(self) -> str:
        """The expression for the number of rows and of the blank ones over their groups."""
        return f"(datum.__rows + {self._blanks_now} * datum.__groups)" if self.groups else "datum.__rows"

    @property
    def _blanks_now(self) -> str:
        if self.groups and self.stretch:
            return f"ceil({self.blanks} * datum.__rows / {len(self.groups.key)})"
        return str(self.blanks)


def _count(**fields: str) -> Spec:
    """In a facet, Vega-Lite fails on a transform that has no `groupby`."""
    counts = [{"op": "distinct", "field": field, "as": name} for name, field in fields.items()]
    return {"joinaggregate": counts, "groupby": []}
