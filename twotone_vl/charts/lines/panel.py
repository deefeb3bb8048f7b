"""The frame of a linked view: its place, its axes, and the marks that all such views have."""

import math
from dataclasses import dataclass

from twotone_vl.charts.lines.controls import EDGE_COLOR
from twotone_vl.charts.lines.marks import ACCENT, unit
from twotone_vl.charts.lines.state import State
from twotone_vl.charts.parts.canvas import Box, Guides, Label, spanning
from twotone_vl.charts.parts.layers import Spec, calculate, inline
from twotone_vl.charts.parts.text import text_width

CONTEXT_COLOR = "#8c8c8c99"
TICK_LIMIT = 46

Ticks = list[tuple[float, str]]


@dataclass(frozen=True)
class Panel:
    """A box in pixels. Places in it run from 0 to 1, rightwards and upwards."""

    x: int
    y: int
    width: int
    height: int

    @property
    def box(self) -> Spec:
        return {"x": self.x, "x2": self.x + self.width, "y": self.y, "y2": self.bottom}

    @property
    def bottom(self) -> int:
        return self.y + self.height

    def across(self, place: str) -> str:
        """The expression for the pixel of a place."""
        return f"({self.x} + {place} * {self.width})"

    def up(self, place: str) -> str:
        return f"({self.bottom} - {place} * {self.height})"

    def heading(self, guides: Guides, text: str) -> None:
        guides.labels.append(Label(self.x, self.y - 13, text, heading=True, limit=self.width))

    def x_axis(self, guides: Guides, ticks: Ticks) -> None:
        guides.boxes.append(Box(self.x, self.bottom, self.x + self.width, self.bottom + 1))
        needed = min(max(text_width(text) for _, text in ticks), 1.6 * TICK_LIMIT) + 6
        for place, text in _thinned(ticks, needed / self.width):
            x = self.x + min(round(place * self.width), self.width - 1)
            guides.boxes.append(Box(x, self.bottom, x + 1, self.bottom + 4))
            guides.labels.append(Label(x + 0.5, self.bottom + 11, text, "center", limit=1.6 * TICK_LIMIT))

    def y_axis(self, guides: Guides, ticks: Ticks, x: int | None = None, *, right: bool = False) -> None:
        x = self.x - 1 if x is None else x
        guides.boxes.append(Box(x, self.y, x + 1, self.bottom + 1))
        for place, text in _thinned(ticks, 14 / self.height):
            y = self.bottom - round(place * self.height)
            guides.boxes.append(Box(x, y, x + (4 if right else -3), y + 1))
            guides.labels.append(
                Label(x + (6 if right else -5), y + 0.5, text, "left" if right else "right", limit=TICK_LIMIT)
            )

    def shade(self, active: str, x: str | None = None, y: str | None = None) -> Spec:
        """The layer that shows a brush over ranges of pixels, or else over the whole side."""
        sides: dict[str, str] = {}
        for name, span, low, high in (("x", x, self.x, self.x + self.width), ("y", y, self.y, self.bottom)):
            if span:
                sides |= {name + end: f"clamp({span}[{i}], {low}, {high})" for i, end in enumerate(("", "2"))}
        steps = [{"filter": active}, *calculate(**sides)]
        return spanning(inline([self.box]), "rect", steps, fill="#8c8c8c26", stroke=EDGE_COLOR, strokeWidth=1)


def focus_and_context(
    state: State, count: int, steps: list[Spec], tooltip: Spec | None = None, **look: object
) -> list[Spec]:
    """A symbol for every line in gray, and in color over that for those in the focus."""
    paint, ink = ("fill", 12) if look.get("filled") else ("stroke", 6)
    # The mark's own opacity would make each item a layer of its own in SVG, which is slow.
    look |= {"opacity": 1, f"{paint}Opacity": min(0.9, max(0.08, ink / math.sqrt(count)))}
    return [
        unit(None, "point", steps, tooltip=tooltip, **look, **{paint: CONTEXT_COLOR}),
        unit(None, "point", [*steps, {"filter": state.selected}], **look, **{paint: ACCENT}),
    ]


def paths(state: State, count: int, field: str, panel: Panel) -> list[Spec]:
    """Polylines as symbols, whose shapes are paths in pixels at this size: one item a line, not one a sample."""
    steps = calculate(x=str(panel.x), y=str(panel.y))
    look = {
        "shape": {"expr": f"datum.{field}"},
        "size": 4,
        "strokeWidth": 1,
        "strokeCap": "round",
        "strokeJoin": "round",
    }
    return focus_and_context(state, count, steps, None, filled=False, **look)


def path(xs: list[float], ys: list[float | None]) -> str:
    """An SVG path that breaks where y is None. A lone point is a dot."""
    parts, drawing = [], False
    for x, y in zip(xs, ys, strict=True):
        if y is not None:
            parts.append(f"L{x:g} {y:g}" if drawing else f"M{x:g} {y:g}h.1")
        drawing = y is not None
    return "".join(parts) or "M0 0"


def _thinned(ticks: Ticks, needed: float) -> Ticks:
    """Every so many ticks, at least `needed` apart and with zero among them."""
    if len(ticks) < 2:
        return ticks
    every = math.ceil(needed / (ticks[1][0] - ticks[0][0]))
    anchor = next((i for i, (_, text) in enumerate(ticks) if text == "0"), 0)
    return ticks[anchor % every :: every]
