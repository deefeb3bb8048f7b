"""The frame of a linked view, in pixels from its own corner: its axes, its brush and its marks."""

import math
from dataclasses import dataclass, field

from twotone_vl.charts.guides.margins import ACCENT, EDGE_COLOR, at, box_layer, label_layer
from twotone_vl.charts.lines.view_places import ViewPlace
from twotone_vl.charts.rows.brush import CLEARING_ZONES
from twotone_vl.charts.rows.state import ChartState, NumberSet
from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.layers import GUIDE_COLOR, Spec, expr, inline, mark_layer
from twotone_vl.charts.vega.locale import marks_in_locale
from twotone_vl.charts.vega.stores import over, press, record, while_dragging, write
from twotone_vl.charts.vega.text import text_width

CONTEXT_COLOR = "#8c8c8c99"
TICK_LIMIT = 46

PanelTicks = list[tuple[float, str]]


@dataclass
class PanelGuides:
    """The lines and texts of a panel's axes."""

    boxes: list[Spec] = field(default_factory=list)
    labels: list[Spec] = field(default_factory=list)

    def box(self, x: float, y: float, x2: float, y2: float) -> None:
        self.boxes.append({"x": x, "y": y, "x2": x2, "y2": y2})

    def label(
        self, x: float, y: float, text: str, align: str, limit: float, *, heading: bool = False, dy: int = 0
    ) -> None:
        self.labels.append({"x": x, "y": y, "text": text, "align": align, "limit": limit, "heading": heading, "dy": dy})

    def layers(self, panel: "Panel") -> list[Spec]:
        box = panel.at(**{side: f"datum.{side}" for side in ("x", "x2", "y", "y2")})
        layers = [{"data": inline(self.boxes), **box_layer(box, fill=GUIDE_COLOR)}]
        look: Spec = {"align": expr("datum.align"), "limit": expr("datum.limit")}
        left, top, zoom = panel.place
        for heading in (False, True):
            texts = label_layer(
                marks_in_locale("datum.text"),
                f"{left} + datum.x * {zoom}",
                f"{top} + datum.y * {zoom} + datum.dy",
                heading=heading,
                **look,
            )
            layers.append({"data": inline(label for label in self.labels if label["heading"] == heading), **texts})
        return layers


@dataclass(frozen=True)
class Panel:
    """A box in pixels from the corner of its `place`. Places in it run from 0 to 1, rightwards and upwards."""

    x: int
    y: int
    width: int
    height: int
    place: ViewPlace

    def at(self, **sides: str | float) -> Spec:
        """The encodings for pixels from the corner."""
        x, y, zoom = self.place
        return at(**{side: f"{y if 'y' in side else x} + ({pixel}) * {zoom}" for side, pixel in sides.items()})

    @property
    def right(self) -> int:
        return self.x + self.width

    @property
    def bottom(self) -> int:
        return self.y + self.height

    def across(self, place: str) -> str:
        """The expression for the pixel of a place."""
        return f"({self.x} + {place} * {self.width})"

    def up(self, place: str) -> str:
        return f"({self.bottom} - {place} * {self.height})"

    def heading(self, guides: PanelGuides, text: str) -> None:
        guides.label(self.x, self.y, text, "left", self.width, heading=True, dy=-sized(13))

    def x_axis(self, guides: PanelGuides, ticks: PanelTicks) -> None:
        guides.box(self.x, self.bottom, self.right, self.bottom + 1)
        needed = min(max((text_width(text) for _, text in ticks), default=0), sized(1.6 * TICK_LIMIT)) + 6
        for place, text in _thinned(ticks, needed / self.width):
            x = self.x + min(round(place * self.width), self.width - 1)
            guides.box(x, self.bottom, x + 1, self.bottom + 4)
            guides.label(x + 0.5, self.bottom, text, "center", sized(1.6 * TICK_LIMIT), dy=sized(11))

    def y_axis(self, guides: PanelGuides, ticks: PanelTicks, x: int | None = None, *, right: bool = False) -> None:
        x = self.x - 1 if x is None else x
        guides.box(x, self.y, x + 1, self.bottom + 1)
        for place, text in _thinned(ticks, sized(14) / self.height):
            y = self.bottom - round(place * self.height)
            guides.box(x, y, x + (4 if right else -3), y + 1)
            guides.label(x + (6 if right else -5), y + 0.5, text, "left" if right else "right", sized(TICK_LIMIT))

    def clamped(self, active: str, x: str | None = None, y: str | None = None) -> tuple[Spec, list[Spec]]:
        """The encodings of ranges of pixels, or else of the whole side, and the filter that shows them when active."""
        sides: dict[str, str | float] = {"x": self.x, "x2": self.right, "y": self.y, "y2": self.bottom}
        for name, span, ends in (("x", x, f"{self.x}, {self.right}"), ("y", y, f"{self.y}, {self.bottom}")):
            sides |= {name + end: f"clamp({span}[{i}], {ends})" for i, end in enumerate(("", "2")) if span}
        return self.at(**sides), [{"filter": active}]

    def shade(self, active: str, x: str | None = None, y: str | None = None) -> Spec:
        """The layer that shows a brush."""
        look: Spec = {"fill": "#8c8c8c26", "stroke": EDGE_COLOR, "strokeWidth": 1}
        return {"data": inline([{}]), **box_layer(*self.clamped(active, x, y), **look)}


class Drag:
    """The pixels last dragged over in the zone `part`, and the `__column` pressed. One with a size is `active`."""

    def __init__(self, state: ChartState, part: str, panel: Panel, first: Spec | None = None) -> None:
        name, zone = state.add_store(part, [first] if first else [], [part, *CLEARING_ZONES]), state.named(part)
        held = f"(data('{name}')[0] || {{}})"
        self.x, self.y, self.column = f"[{held}.x, {held}.x2]", f"[{held}.y, {held}.y2]", f"{held}.column"
        self.active = f"({held}.x != {held}.x2 || {held}.y != {held}.y2)"
        zoom = panel.place.zoom
        x, y = (f"({side}(group()) - event.item.{side}) / {zoom} + datum.__{side}" for side in "xy")
        from_pointer = f"dx: {x} - x() / {zoom}, dy: {y} - y() / {zoom}"
        start = f"{{x: {x}, x2: {x}, y: {y}, y2: {y}, {from_pointer}, column: datum.__column}}"
        moved = f"merge({held}, {{x2: x() / {zoom} + {held}.dx, y2: y() / {zoom} + {held}.dy}})"
        state.add_event(f"{part}_press", press(zone), write(name, start))
        state.add_event(f"{part}_drag", while_dragging(zone, "window:pointermove!"), write(name, moved))


def add_bar_brush(state: ChartState, part: str, count: int) -> NumberSet:
    """A set of bars, which are in the zone `part` with their numbers in `__column`. They are chosen as rows are."""
    bars, zone = NumberSet(state.add_store(part, (), [part, *CLEARING_ZONES]), part), state.named(part)
    records = state.add_fact(part, [{part: number} for number in range(count)])
    pressed = {"bar": "datum.__column", "left": "x() - x(group()) + event.item.x", "width": "event.item.width"}
    pressed |= {"time": "event.timeStamp", "kept": f"event.shiftKey ? {bars.records} : []"}
    start = state.add_event(f"{part}_press", press(zone), record(pressed))
    bar = f"clamp({start}.bar + floor((x() - {start}.left) / {start}.width), 0, {count - 1})"
    span = f"slice({records}, min({start}.bar, {bar}), max({start}.bar, {bar}) + 1)"
    dragged = f"{start}.bar != {bar} || {start}.time == {state.result_of(f'{part}_drag')}"
    click = f"event.type == 'pointerup' && {bars.click(bar, span)}"
    events = ", ".join(while_dragging(zone, event) for event in ("window:pointermove!", f"pointerup[{over(zone)}]"))
    choose = bars.choose(span, f"{start}.kept")
    state.add_event(f"{part}_drag", events, f"{dragged} ? {choose} || {start}.time : {click}")
    return bars


def focus_and_context(selected: str, count: int, encoding: Spec, steps: list[Spec], **look: object) -> list[Spec]:
    """A symbol for every line in gray, and in color over that for those that are `selected`."""
    paint, ink = ("fill", 12) if look.get("filled") else ("stroke", 6)
    # The mark's own opacity would make each item a layer of its own in SVG, which is slow.
    look |= {"opacity": 1, f"{paint}Opacity": min(0.9, max(0.08, ink / math.sqrt(count))), "clip": False}
    return [
        mark_layer("point", encoding, steps, **look, **{paint: CONTEXT_COLOR}),
        mark_layer("point", encoding, [*steps, {"filter": selected}], **look | {"tooltip": None, paint: ACCENT}),
    ]


def paths(selected: str, count: int, shape: str, panel: Panel) -> list[Spec]:
    """Polylines as symbols, whose shapes are paths in pixels at this size: one item a line, not one a sample."""
    look = {"shape": expr(shape), "size": expr(f"4 * pow({panel.place.zoom}, 2)"), "strokeWidth": 1}
    look |= {"strokeCap": "round", "strokeJoin": "round"}
    return focus_and_context(selected, count, panel.at(x=panel.x, y=panel.y), [], filled=False, **look)


def path(xs: list[float], ys: list[float | None]) -> str:
    """An SVG path that breaks where y is None. A lone point is a dot."""
    parts, drawing = [], False
    for x, y in zip(xs, ys, strict=True):
        if y is not None:
            parts.append(f"L{x:g} {y:g}" if drawing else f"M{x:g} {y:g}h.1")
        drawing = y is not None
    return "".join(parts) or "M0 0"


def _thinned(ticks: PanelTicks, needed: float) -> PanelTicks:
    """Every so many ticks, at least `needed` apart and with zero among them."""
    if len(ticks) < 2:
        return ticks
    every = math.ceil(needed / (ticks[1][0] - ticks[0][0]))
    anchor = next((i for i, (_, text) in enumerate(ticks) if text == "0"), 0)
    return ticks[anchor % every :: every]
