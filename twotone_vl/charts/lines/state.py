"""The selections of one chart, and the expressions that read them.

Python ranks the lines in every order that they can take, so whether a line is brushed is a test of its own datum
and the selections, which any view can make. Order `2 * key` sorts by a key, and `2 * key + 1` reverses that.
Whatever can be pointed at has a field `zone`, by which a selection knows its own events.

Vega computes fields in place and again on every change, so no `calculate` may read the field that it writes.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from twotone_vl.charts.parts.layers import Spec

RADIX = 36
PRESET, NO_LINE = -1, -2  # in place of the rank that a brush starts from


@dataclass(frozen=True)
class Brush:
    """Expressions for whether a brush is in use, and whether it then holds the line `datum`."""

    active: str
    holds: str


@dataclass
class State:
    """Collects the selections and brushes of the chart `name`, which starts sorted by `first_key`."""

    name: str
    first_key: int
    reverse: bool
    union: bool
    digits: int
    params: list[Spec] = field(default_factory=list)
    brushes: list[Brush] = field(default_factory=list)

    def zone(self, part: str) -> str:
        """The name of a zone, and of its selection."""
        return f"{self.name}_{part}"

    def within(self, *parts: str) -> str:
        """The event filter for some zones."""
        tests = " || ".join(f"event.item.datum.zone == '{self.zone(part)}'" for part in parts)
        return f"event.item && event.item.datum && ({tests})"

    def click(self, part: str, *, toggle: bool = False) -> None:
        """Add a selection of the `key` that was last clicked in a zone."""
        on = f"click[{self.within(part)}]"
        self.point(part, ["key"], on=on, toggle="true" if toggle else False, clear=False)

    def point(self, part: str, fields: Sequence[str], value: Spec | None = None, **select: object) -> str:
        param: Spec = {"name": self.zone(part), "select": {"type": "point", "fields": list(fields), **select}}
        self.params.append(param | ({"value": [value]} if value else {}))
        return self.zone(part)

    def grab(self, part: str, fields: Sequence[str], value: Spec | None = None) -> str:
        """Add a selection that keeps some fields of whatever a drag in a zone started on."""
        return self.point(f"{part}_grab", fields, value, on=self._press(part), toggle=False, clear=self._clear(part))

    def drag(self, part: str, channels: Sequence[str]) -> str:
        """Add a selection of the pixels that a drag in a zone spans. It draws nothing itself."""
        select = {
            "type": "interval",
            "encodings": list(channels),
            "on": f"[{self._press(part)}, window:pointerup] > window:pointermove!",
            "clear": self._clear(part),
            "translate": False,
            "zoom": False,
            "mark": {"fillOpacity": 0, "strokeOpacity": 0},
        }
        self.params.append({"name": self.zone(f"{part}_drag"), "select": select})
        return self.zone(f"{part}_drag")

    def _press(self, part: str) -> str:
        return f"pointerdown[!event.button && {self.within(part)}]"

    def _clear(self, part: str) -> str:
        return f"dblclick[{self.within(*dict.fromkeys([part, 'lines', 'split']))}]"

    @property
    def key(self) -> str:
        return f"({self.name}_sort.key ? {self.name}_sort.key[0] : {self.first_key})"

    @property
    def reversed(self) -> str:
        return self._switch("reverse", self.reverse)

    @property
    def uniting(self) -> str:
        return self._switch("combine", self.union)

    def _switch(self, part: str, first: bool) -> str:
        return f"({self.zone(part)}.key ? {int(not first)} : {int(first)})"

    @property
    def order(self) -> str:
        return f"(2 * {self.key} + {self.reversed})"

    def rank(self, order: str) -> str:
        """The rank of the line `datum` in an order."""
        return unpack("datum.ranks", order, self.digits)

    @property
    def active(self) -> str:
        """Whether any brush is in use."""
        return f"({' || '.join(brush.active for brush in self.brushes)})"

    @property
    def selected(self) -> str:
        """Whether the line `datum` is in the focus, as every line is when no brush is in use."""
        every = " && ".join(f"(!{brush.active} || {brush.holds})" for brush in self.brushes)
        if len(self.brushes) == 1:
            return every
        some = " || ".join(f"({brush.active} && {brush.holds})" for brush in self.brushes)
        return f"({self.uniting} && {self.active} ? !!({some}) : {every})"


def unpack(text: str, index: str, digits: int) -> str:
    """The expression for one of the numbers that `records.pack` wrote into a text."""
    return f"parseInt(substring({text}, {index} * {digits}, {index} * {digits} + {digits}), {RADIX})"
