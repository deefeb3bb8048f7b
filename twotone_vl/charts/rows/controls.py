"""The buttons over a chart of rows."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from twotone_vl.charts.guides.margins import ACCENT, EDGE_COLOR, at, box_layer, label_layer
from twotone_vl.charts.guides.room import Room
from twotone_vl.charts.rows.sorting import Sorter
from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.layers import Spec, calculate, expr, inline
from twotone_vl.charts.vega.text import literal, text_width

BUTTON_HEIGHT, BUTTON_PITCH = 17, 21


@dataclass(frozen=True)
class Button:
    """A `label`, which is a button if its clicks have a `zone`. `lit` and `text` are expressions that may change it.

    One that stands `apart` starts a set, which goes on the next line if it does not fit. `key` is what it sorts by.
    """

    label: str
    zone: str | None = None
    tip: str | None = None
    lit: str = "false"
    text: str | None = None
    key: int | None = None
    apart: bool = False

    @property
    def width(self) -> int:
        return round(text_width(self.label)) + sized(12 if self.zone else 4)


def sort_buttons(sorter: Sorter) -> list[Button]:
    zone = sorter.state.named
    words = [
        Button(
            text, zone("word"), f"Sort by {text}" + " order" * (text == "original"), f"{sorter.key} == {key}", key=key
        )
        for text, key in sorter.buttons.items()
    ]
    reverse = Button("reverse", zone("reverse"), "Reverse the order", f"{sorter.way} < 0", apart=True)
    return [Button("Sort by"), *words, reverse]


def in_lines(buttons: Sequence[Button], width: float) -> list[tuple[int, int]]:
    """The left side and the line of each button."""
    places, left, line = [], 0, 0
    for i, button in enumerate(buttons):
        together = sum(each.width + 3 for each in buttons[i:]) if button.apart else math.inf
        needed = together if together <= width else button.width
        left, line = (0, line + 1) if left and left + needed > width else (left + 8 * (button.apart and left > 0), line)
        places.append((left, line))
        left += button.width + 3
    return places


def buttons_height(buttons: Sequence[Button], width: float) -> int:
    return (in_lines(buttons, width)[-1][1] + 1) * sized(BUTTON_PITCH)


def buttons_layer(
    buttons: Sequence[Button], room: Room, above: Callable[[float], int], steps: Sequence[Spec], shown: str
) -> Spec:
    """The buttons, in lines that end some pixels `above` the plot in a room of some width.

    They are there while the expression `shown` holds. `steps` are more transforms for what is clicked.
    """

    def corners(width: float) -> list[list[int]]:
        top = -above(width) - buttons_height(buttons, width)
        return [[left, top + line * sized(BUTTON_PITCH)] for left, line in in_lines(buttons, width)]

    records = [
        {"__number": i, "__width": button.width, "__zone": button.zone, "__tip": button.tip, "__key": button.key}
        for i, button in enumerate(buttons)
    ]
    corner = f"{room.expression(corners)}[datum.__number]"
    placed = calculate(
        __left=f"{room.left} + {corner}[0]", __top=f"{corner}[1]", __right="datum.__left + datum.__width"
    )
    top, height = "datum.__top", sized(BUTTON_HEIGHT)
    box = at(x="datum.__left + 0.5", x2="datum.__right - 0.5", y=f"{top} + 0.5", y2=f"{top} + {height - 0.5}")
    lit = f"[{', '.join(button.lit for button in buttons)}][datum.__number]"
    look: Spec = {"fill": expr(f"{lit} ? '{ACCENT}4d' : 'transparent'"), "stroke": EDGE_COLOR, "strokeWidth": 1}
    text = f"[{', '.join(button.text or literal(button.label) for button in buttons)}][datum.__number]"
    x, align = (
        "datum.__zone ? (datum.__left + datum.__right) / 2 : datum.__left",
        expr("datum.__zone ? 'center' : 'left'"),
    )
    layers = [
        box_layer(box, [{"filter": "datum.__zone"}, *steps], "datum.__tip", cursor="pointer", **look),
        label_layer(text, x, f"{top} + {height / 2}", align=align),
    ]
    return {"data": inline(records), "transform": [{"filter": shown}, *placed], "layer": layers}
