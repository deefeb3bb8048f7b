"""Marks around the plot. They stand a number of pixels from its edges, and so stay there at any size and zoom."""

from collections.abc import Sequence
from typing import Any

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.vega.layers import IN_BROWSER, UNAFFECTED, Spec, expr, inline, mark_layer, text_layer

# Vega places a mark again only when a signal that it names has changed.
RIGHT = "(item.mark.group.width + 0 * width)"
BOTTOM = "(item.mark.group.height + 0 * height)"

ACCENT = "#2f6fd0"
EDGE_COLOR = "#8c8c8c80"


def at(**sides: str | float) -> Spec:
    """The encodings that put sides, such as x and y2, at numbers or expressions of pixels."""
    return {side: {"value": expr(pixel) if isinstance(pixel, str) else pixel} for side, pixel in sides.items()}


def box_layer(encoding: Spec, transform: Sequence[Spec] = (), tip: str | None = None, **properties: Any) -> Spec:
    """Rects that a user's encodings do not reach. With the expression for a `tip`, even 'null', they take events."""
    tooltip = {"tooltip": {"value": expr(tip)}} if tip else {}
    unpainted = {"fillOpacity": {"value": 0}} if properties.get("fill") == "transparent" else {}  # which saves time
    return mark_layer("rect", encoding | UNAFFECTED | tooltip | unpainted, transform, **{"clip": False, **properties})


def label_layer(text: str, x: str | float, y: str | float, transform: Sequence[Spec] = (), **properties: Any) -> Spec:
    """The expression `text` in a guide style."""
    encoding = at(x=x, y=y) | UNAFFECTED
    return text_layer(encoding, transform, text=expr(text), **{"align": "left", **properties})


def room_layer(**sides: str | float) -> Spec:
    """Keep room for marks that come later, as a page's canvas does not grow. A picture needs none."""
    return {"data": inline([{}]), **box_layer(at(**sides), [{"filter": IN_BROWSER}], fill="transparent")}


def clip_to_x(x: XScale) -> Spec:
    """The `clip` of marks above or below the plot, which cuts them at its sides when x is zoomed."""
    # In a concatenation the scale has another name, and then the width is not known.
    right = f"(extent(range('x'))[1] || extent(range('child_x'))[1] || {x.full_width if x.clipped else 1e5:g})"
    return expr(f"pathShape('M0,-1e5H' + {right} + 'V1e5H0Z')")
