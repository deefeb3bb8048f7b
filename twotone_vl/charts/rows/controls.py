"""What a reader clicks: the buttons over a chart of rows, and the bar along its x axis that sorts by a column."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.guides.margins import ACCENT, EDGE_COLOR, at, box_layer, clip_to_x, label_layer
from twotone_vl.charts.rows.scale import LABEL_PAD
from twotone_vl.charts.rows.sorting import Sorter
from twotone_vl.charts.vega.layers import IN_BROWSER, Spec, expr, inline
from twotone_vl.charts.vega.text import literal, text_width
from twotone_vl.data.tables.frames import Floats

RAIL = 14
BUTTON_HEIGHT, BUTTON_PITCH = 17, 21
TRACK_COLOR = "#8c8c8c45"
LABEL_ROOM = 18  # of an axis, in which a click sorts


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
        return round(text_width(self.label)) + (12 if self.zone else 4)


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


def buttons_layer(buttons: Sequence[Button], room: float, above: int, steps: Sequence[Spec]) -> tuple[Spec, int]:
    """The buttons, in lines of `room` pixels that end some pixels `above` the plot, and the height of those lines.

    A picture has none. `steps` are more transforms for what is clicked.
    """
    records, left, line = list[Spec](), 0, 0
    for i, button in enumerate(buttons):
        needed = sum(each.width + 3 for each in buttons[i:]) if button.apart else button.width
        left, line = (0, line + 1) if left and left + needed > room else (left + 8 * (button.apart and left > 0), line)
        records.append({"__number": i, "__left": left, "__right": left + button.width, "__line": line})
        records[-1] |= {"__zone": button.zone, "__tip": button.tip, "__key": button.key}
        left += button.width + 3
    height = (line + 1) * BUTTON_PITCH
    top = f"(datum.__line * {BUTTON_PITCH} - {above + height})"
    box = at(x="datum.__left + 0.5", x2="datum.__right - 0.5", y=f"{top} + 0.5", y2=f"{top} + {BUTTON_HEIGHT - 0.5}")
    lit = f"[{', '.join(button.lit for button in buttons)}][datum.__number]"
    look: Spec = {"fill": expr(f"{lit} ? '{ACCENT}4d' : 'transparent'"), "stroke": EDGE_COLOR, "strokeWidth": 1}
    text = f"[{', '.join(button.text or literal(button.label) for button in buttons)}][datum.__number]"
    x, align = "datum.__zone ? (datum.__left + datum.__right) / 2 : 0", expr("datum.__zone ? 'center' : 'left'")
    layers = [
        box_layer(box, [{"filter": "datum.__zone"}, *steps], "datum.__tip", cursor="pointer", **look),
        label_layer(text, x, f"{top} + {BUTTON_HEIGHT / 2}", align=align),
    ]
    return {"data": inline(records), "transform": [{"filter": IN_BROWSER}], "layer": layers}, height


def rail_layers(sorter: Sorter, x: XScale, edges: Floats, edge: str, steps: Sequence[Spec]) -> list[Spec]:
    """A bar under an `edge`, with a part between each two `edges` of x, whose click sorts by that column.

    So does a click on the axis' labels beyond it. A picture shows only the part that the rows are sorted by. `steps`
    are more transforms for what is clicked.
    """
    # A name stands in the middle of its column, and the label of a number or a time at its start.
    named = x.kind == "nominal" or x.rows.axis.kind == "category"
    around = edges if named else np.concatenate([edges[:1], (edges[:-2] + edges[1:-1]) / 2, edges[-1:]])
    parts = zip(pairwise(edges.tolist()), pairwise(around.tolist()), strict=True)
    data = inline({"__number": i, "__ends": [*own, *near]} for i, (own, near) in enumerate(parts))
    current, way = f"datum.__number == {sorter.key}", -1 if x.reversed else 1
    clicks = [{"filter": IN_BROWSER}, *steps, *sorter.on_click("datum.__number")]
    look: Spec = {"tip": f"'Sort by ' + {sorter.label_of('datum.__number')}", "cursor": "pointer", "clip": clip_to_x(x)}
    bar, across = (
        x.encoding() | at(y=f"{edge} + 1", y2=f"{edge} + {RAIL}"),
        x.steps("datum.__ends[0]", "datum.__ends[1]"),
    )
    parted = np.diff(edges).min() / np.ptp(edges) * x.width >= 6
    apart: Spec = {"xOffset": expr(f"datum.__number ? {way} : 0")} if parted else {}
    wider: Spec = apart or {"xOffset": -way, "x2Offset": way}  # a narrow part is marked a pixel wider on each side
    layers = [
        box_layer(bar, [*clicks, *across], fill=TRACK_COLOR, **look, **apart),
        box_layer(bar, [{"filter": current}, *across], fill=ACCENT, clip=clip_to_x(x), **wider),
    ]
    if x.axis().get("labels", True):
        top = f"{edge} - {LABEL_ROOM}" if x.on_top else f"{edge} + {RAIL}"
        labels = x.encoding() | at(y=top, y2=f"{top} + {LABEL_ROOM}")
        near = x.steps("datum.__ends[2]", "datum.__ends[3]")
        outer: Spec = {
            "xOffset": expr(f"datum.__number || {int(named)} ? 0 : {-way * LABEL_ROOM}")
        }  # the first label's half
        look["tip"] = f"'Click to sort by ' + {sorter.label_of('datum.__number')}"
        layers.append(box_layer(labels, [*clicks, *near], fill="transparent", **look, **outer))
    word = label_layer("'sort'", -LABEL_PAD, f"{edge} + {RAIL / 2 + 0.5}", [{"filter": IN_BROWSER}], align="right")
    return [{"data": data, "layer": layers}, {"data": inline([{}]), **word}]
