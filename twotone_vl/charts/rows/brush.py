"""Brushes of whole rows: the drag across rows, and how it combines with any others.

Whether a row is brushed is a test of its number and some stores, which any view can make, and which no sort changes.
"""

from dataclasses import dataclass, field

from twotone_vl.charts.guides.margins import BOTTOM, RIGHT, at, box_layer, clip_to_x, label_layer
from twotone_vl.charts.rows.controls import SERIES, SortControl, Switch
from twotone_vl.charts.rows.groups import Grouping
from twotone_vl.charts.rows.scale import RANK
from twotone_vl.charts.rows.search import SearchBox
from twotone_vl.charts.rows.side_columns import SIDE_WIDTH, side_left
from twotone_vl.charts.rows.sorting import over
from twotone_vl.charts.vega.layers import Spec, calculate, inline
from twotone_vl.charts.vega.stores import on_event, press, store, while_dragging, write
from twotone_vl.charts.vega.text import literal

# A black line with a white edge, which shows on any color. It is a rect with no width.
BRUSH_LINE: Spec = {"fill": "#000000", "stroke": "#ffffff", "strokeWidth": 1, "xOffset": -1.5, "x2Offset": 1.5}


@dataclass(frozen=True)
class Brush:
    """Expressions for whether a brush is in use, and whether it then holds the row `SERIES`."""

    active: str
    holds: str


@dataclass
class Brushes:
    """Collects the brushes of the chart `name`, with their stores and parameters. They combine by OR with `union`."""

    name: str
    union: bool = False
    brushes: list[Brush] = field(default_factory=list)
    stores: list[Spec] = field(default_factory=list)
    params: list[Spec] = field(default_factory=list)

    def zone(self, part: str) -> str:
        return f"{self.name}_{part}"

    def add_store(self, part: str, first: Spec | None) -> str:
        """Add a store that a double-click empties, in its own zone or on the rows. Returns its name."""
        name, zones = self.zone(f"{part}_held"), map(self.zone, dict.fromkeys([part, "rows", "split"]))
        self.stores.append(store(name, first))
        self.params.append(on_event(self.zone(f"{part}_clear"), f"dblclick[{over(*zones)}]", write(name, "null")))
        return name

    def add_switch(self) -> list[Switch]:
        """Add the button between AND and OR, if there are several brushes by now."""
        if len(self.brushes) == 1:
            return []
        name, zone = self.zone("union"), self.zone("combine")
        self.stores.append(store(name, {"on": True} if self.union else None))
        self.params.append(
            on_event(zone, f"click[{over(zone)}]", write(name, f"{self._uniting} ? null : {{on: true}}"))
        )
        text = f"{self._uniting} ? 'brushes: OR' : 'brushes: AND'"
        return [Switch(text, "brushes: AND", "Switch between AND and OR", zone)]

    @property
    def _uniting(self) -> str:
        return f"length(data('{self.zone('union')}'))"

    @property
    def active(self) -> str:
        """Whether any brush is in use."""
        return f"({' || '.join(brush.active for brush in self.brushes)})"

    @property
    def selected(self) -> str:
        """Whether the row `SERIES` is brushed, as every row is when no brush is in use."""
        every = " && ".join(f"(!{brush.active} || {brush.holds})" for brush in self.brushes)
        if len(self.brushes) == 1:
            return every
        some = " || ".join(f"({brush.active} && {brush.holds})" for brush in self.brushes)
        return f"({self._uniting} && {self.active} ? !!({some}) : {every})"

    def caption(self, steps: list[Spec], noun: str, below: int, edge: str = BOTTOM) -> Spec:
        """The layer that counts the brushed rows, some pixels `below` an edge. `steps` leave a datum for each row."""
        rows = f"format(datum.rows, ',') + (datum.rows == 1 ? ' {noun}' : ' {noun}s')"
        share = "format(datum.held / datum.rows, datum.held * 1000 < datum.rows ? '.2~%' : '.1~%')"
        text = f"{self.active} ? format(datum.held, ',') + ' of ' + {rows} + ' brushed (' + {share} + ')' : {rows}"
        counts = {"aggregate": [{"op": "sum", "field": "__held", "as": "held"}, {"op": "count", "as": "rows"}]}
        steps = [*steps, *calculate(__held=f"{self.selected} ? 1 : 0"), counts]
        return label_layer(text, 0, f"{edge} + {below}", steps, heading=True)


class RowBrush:
    """A drag across rows, or a click on one. It keeps the order of that moment, and the first and last rank in it.

    Rows between those ranks may have been hidden. So it also keeps what was typed in the `search` box, or which rows
    the layer named `each_row` had marks for. That knows of any filter and facet, but is too slow for very many rows.

    The rows' marks need the `__zone` 'rows' of `brushes`. If they may be `thin`, they need their `RANK` and the places
    of `grouping` too. `preset` is an order and the ranks in it.
    """

    def __init__(
        self,
        brushes: Brushes,
        control: SortControl,
        preset: tuple[int, range] | None,
        grouping: Grouping,
        search: SearchBox | None,
        *,
        thin: bool,
        each_row: str | None = None,
    ) -> None:
        first = {"order": preset[0], "first": preset[1][0], "last": preset[1][-1]} if preset else None
        if first and grouping.groups:  # its ranks are among all rows, and its line is drawn in the order `seen`
            control.keys.ungrouped = first["seen"] = first["order"]
            first["order"] = control.keys.last_order
        self.control, name, zone = control, brushes.add_store("rows", first), brushes.zone("rows")
        self.held, self.active = f"data('{name}')[0]", f"length(data('{name}'))"
        self.holds = f"inrange({control.rank(f'{self.held}.order')}, [{self.held}.first, {self.held}.last])"
        self.grouping, self._names = grouping, brushes.zone("names") if search else None
        if search:
            matched = search.matches(f"data('{self._names}')[{SERIES}].name", f"({self.held}.text || '')")
            self.holds = f"({self.holds} && {matched})"
        self.each_row, kept = each_row, f", text: {search.text}" if search else ""
        if each_row:
            marks = f"group().items[indexof(pluck(group().items, 'name'), '{each_row}_marks')].items"
            shown = f", shown: pluck({marks}, 'datum.__series')"
            kept += f", shown: {zone}_press_toggle.shown"
            self.holds = f"({self.holds} && indexof({self.held}.shown, {SERIES}) >= 0)"
        brushes.brushes.append(Brush(self.active, self.holds))

        low, high = map(grouping.within_group, _ranks_in_pixel()) if thin else [control.rank(control.order)] * 2
        plot = "top: y() - y(group()), bottom: y() - y(group()) + group().height"
        pressed = (
            f"{{first: {low}, last: {high}, x: x(), y: y(), {plot}, time: event.timeStamp{shown if each_row else ''}}}"
        )
        start = f"{zone}_press_toggle"

        def hold(first: str, last: str) -> str:
            ranks = f"order: {control.order}, first: {first}, last: {last}"
            return write(name, f"{{{ranks}, time: {start}.time{kept}}}")

        # A level drag is left to the user's own zoom or interval.
        dx, dy = f"abs(x() - {start}.x)", f"abs(y() - {start}.y)"
        meant = f"event.type == 'pointerup' ? {dx} < 4 : {dy} >= 2 && {dx} < 3 * {dy}"
        meant = f"({self.active} && {self.held}.time == {start}.time || ({meant}))"
        inside = hold(f"min({start}.first, {low})", f"max({start}.last, {high})")
        up, down = f"y() < {start}.top", f"y() >= {start}.bottom"
        beyond = hold(f"{up} ? 0 : {start}.first", f"{up} ? {start}.last : {len(control.keys.matrix)}")
        on_rows = ", ".join(while_dragging(zone, f"{event}[{over(zone)}]") for event in ("pointermove", "pointerup"))
        anywhere = while_dragging(zone, "window:pointermove!")
        brushes.params += [
            on_event(f"{zone}_press", press(zone), pressed),
            on_event(f"{zone}_drag", on_rows, f"{meant} && {inside}"),
            on_event(f"{zone}_beyond", anywhere, f"({up} || {down}) && {meant} && {beyond}"),
        ]

    def data(self, names: list[str]) -> list[Spec]:
        """The named data that the brush reads, from the rows' names."""
        return [{"name": self._names, **inline({"name": name} for name in names)}] if self._names else []

    def layers(self, steps: list[Spec], pitch: str = f"{BOTTOM} / datum.__count") -> list[Spec]:
        """The black line left where the brush was made. `steps` leave a datum for each row, `pitch` pixels apart."""
        control, x, keys = self.control, self.control.x, self.control.keys
        ends = [{"op": op, "field": "__place", "as": op} for op in ("min", "max")]
        order, grouped = f"{self.held}.order", self.grouping.groups is not None
        order = f"(isValid({self.held}.seen) ? {self.held}.seen : {order})" if grouped else order
        steps = [
            *steps,
            {"filter": self.active},
            *calculate(__then=f"{self.active} ? {control.rank(order)} : 0"),
            *self.grouping.places("__then"),
            {"filter": f"{self.active} && {self.holds}"},
            {"aggregate": ends, "groupby": ["__count", *["__group"] * grouped]},
            *calculate(key=f"{self.active} ? floor({order} / 2) : 0"),
        ]
        top, foot = (f"floor({place} * {pitch} + 1e-6)" for place in ("datum.min", "(datum.max + 1)"))
        down = at(y=f"{top} - 0.5", y2=f"max({foot}, {top} + 1) + 0.5")
        columns, sides = len(keys.columns), len(keys.attributes)
        middles = (keys.edges[:-1] + keys.edges[1:] - (x.kind == "nominal")) / 2
        along = [{"filter": f"datum.key < {columns}"}, *calculate(middle=f"{literal(middles.tolist())}[datum.key]")]
        middle = {"field": x.field, **({"bandPosition": 0.5} if x.kind == "nominal" else {})}
        on_x = {"x": {**middle, "type": x.kind}, "x2": middle}
        side = f"{RIGHT} + {side_left(f'(datum.key - {columns})')} + {SIDE_WIDTH / 2}"
        beside = f"datum.key < {columns + sides} ? {side} : -3"
        layers = [
            box_layer(on_x | down, [*along, *x.steps("datum.middle")], clip=clip_to_x(x), **BRUSH_LINE),
            box_layer(at(x=beside, x2=beside) | down, [{"filter": f"datum.key >= {columns}"}], **BRUSH_LINE),
        ]
        return [{"transform": steps, "layer": layers}]


def _ranks_in_pixel() -> tuple[str, str]:
    """The first and the last rank in a datum's row of pixels, as rows that share one are taken together."""
    each = "datum.__count / group().height"
    pixel = f"floor(datum.__place / ({each}) + 1e-6)"
    low = f"datum.{RANK} - max(datum.__place - ceil({pixel} * {each} - 1e-6), 0)"
    high = f"datum.{RANK} + max(ceil(({pixel} + 1) * {each} - 1e-6) - 1 - datum.__place, 0)"
    return low, high
