"""The state of a chart of rows: its order, its brushes and its zoom, each in a store that a click or a drag rewrites.

A row is known by its number, `SERIES`. Whether it is brushed is a test of that number, which any view can make, and
which no sort, search or filter changes.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from twotone_vl.charts.vega.layers import Spec, calculate, inline
from twotone_vl.charts.vega.stores import carrier_layer, on_event, over, write

SERIES = "datum.__series"


@dataclass(frozen=True)
class Brush:
    """Expressions for whether a brush is in use, and whether it then holds the row `SERIES`."""

    active: str
    holds: str


@dataclass(frozen=True)
class NumberSet:
    """A store with a record for each of some numbers, such as rows. It may hold one twice.

    Sets that are tested in one expression must differ in their `field`, as Vega tells its indexes apart by that.
    """

    store: str
    field: str = "row"

    @property
    def active(self) -> str:
        return f"length(data('{self.store}'))"

    @property
    def records(self) -> str:
        return f"slice(data('{self.store}'), 0)"

    def holds(self, number: str) -> str:
        return f"indata('{self.store}', '{self.field}', {number})"

    def choose(self, records: str, kept: str | None = None) -> str:
        """The action that leaves these records and the `kept` ones: by default, with Shift, those that it had."""
        kept = kept or f"(event.shiftKey ? {self.records} : [])"
        return f"({write(self.store, kept)} || modify('{self.store}', {records}) && false)"

    def click(self, number: str, records: str) -> str:
        """The action of a click on a number, which chooses some records. With Shift, it takes a chosen one out."""
        remove = f"modify('{self.store}', null, {{{self.field}: {number}}}) && false"
        return f"(event.shiftKey && {self.holds(number)} ? {remove} : {self.choose(records)})"


@dataclass
class ChartState:
    """Collects what the tools of the chart `name` need in the browser. Its `carrier` then holds all of it.

    `opening` has each store's first records. `facts` are lists and tables that expressions look things up in.
    """

    name: str
    opening: dict[str, list[Spec]] = field(default_factory=dict)
    facts: dict[str, Any] = field(default_factory=dict)
    datasets: list[Spec] = field(default_factory=list)
    params: list[Spec] = field(default_factory=list)
    brushes: list[Brush] = field(default_factory=list)
    _clicks: dict[str, str] = field(default_factory=dict)
    _cleared: dict[str, list[str]] = field(default_factory=dict)

    def named(self, part: str) -> str:
        """The name of one of this chart's stores, zones or parameters."""
        return f"{self.name}_{part}"

    def zone(self, part: str) -> list[Spec]:
        """The transform that tells events which part of this chart a mark belongs to."""
        return calculate(__zone=f"'{self.named(part)}'")

    def add_store(self, part: str, first: Iterable[Spec] = (), cleared_in: Iterable[str] = ()) -> str:
        """Add a store, which a double-click in some zones empties. Returns its name."""
        self.opening[name := self.named(part)] = list(first)
        for zone in cleared_in:
            self._cleared.setdefault(self.named(zone), []).append(name)
        return name

    def add_scratch(self, part: str) -> str:
        """Add an empty store for what follows from the state, or lasts only through a drag. Returns its name."""
        self.datasets.append({"name": self.named(part), "values": []})
        return self.named(part)

    def add_fact(self, key: str, value: Any) -> str:
        """Returns the expression for the value."""
        self.facts[key] = value
        return f"data('{self.named('facts')}')[0].{key}"

    def add_event(self, part: str, events: str, action: str) -> str:
        """Returns the signal that keeps the action's last result."""
        self.params.append(on_event(self.named(part), events, action))
        return self.result_of(part)

    def result_of(self, part: str) -> str:
        return f"{self.named(part)}_toggle"

    def add_click(self, zone: str, action: str) -> None:
        self._clicks[self.named(zone)] = action

    def click_of(self, zone: str) -> str:
        return self._clicks[self.named(zone)]

    @property
    def any_brush(self) -> str:
        """Whether any brush is in use."""
        return f"({' || '.join(brush.active for brush in self.brushes) or 'false'})"

    @property
    def uniting(self) -> str:
        """Whether a row need be in only one of several brushes."""
        return f"length(data('{self.named('union')}'))"

    @property
    def brushed(self) -> str:
        """Whether the row `SERIES` is brushed, as every row is when no brush is in use."""
        every = " && ".join(f"(!{brush.active} || {brush.holds})" for brush in self.brushes)
        if len(self.brushes) < 2:
            return every or "true"
        some = " || ".join(f"({brush.active} && {brush.holds})" for brush in self.brushes)
        return f"({self.uniting} && {self.any_brush} ? !!({some}) : {every})"

    def carrier(self) -> Spec:
        """The layer with all stores, facts and events. A click in the zone 'reset' puts every store back."""
        clicks, params = dict(self._clicks), list(self.params)
        if self.opening:
            opening = self.add_fact("opening", self.opening)
            clicks[self.named("reset")] = " || ".join(write(store, f"{opening}.{store}") for store in self.opening)
        clears = {zone: " || ".join(write(store, "null") for store in own) for zone, own in self._cleared.items()}
        for event, actions in (("click", clicks), ("dblclick", clears)):
            action = "".join(f"datum.__zone == '{zone}' ? ({own}) : " for zone, own in actions.items())
            params += [on_event(self.named(event), f"{event}[{over(*actions)}]", f"{action}false")] * bool(actions)
        stores = [{"name": name, "values": records} for name, records in self.opening.items()]
        return carrier_layer([{"name": self.named("facts"), **inline([self.facts])}, *stores, *self.datasets], params)
