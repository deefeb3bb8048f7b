"""Layers that several parts of the view use."""

from collections.abc import Sequence
from typing import Any

from twotone_vl.charts.parts.canvas import Box, spanning
from twotone_vl.charts.parts.layers import Spec

ACCENT = "#2f6fd0"


def texts(data: Spec | None, transform: Sequence[Spec], *, heading: bool = False, **properties: Any) -> Spec:
    """The field `text` in a guide style, as `canvas.Guides` writes it, for texts that change."""
    style = {"style": "guide-title" if heading else "guide-label", "filled": False, "strokeWidth": 0}
    mark = {"text": {"expr": "datum.text"}, "align": "left", "baseline": "middle", **style, **properties}
    return unit(data, "text", transform, **mark)


def unit(data: Spec | None, mark: str, transform: Sequence[Spec], **properties: Any) -> Spec:
    """A layer of marks at the fields x and y, which the pointer passes through unless they have a tooltip."""
    return {
        **({"data": data} if data else {}),
        "transform": list(transform),
        "mark": {"type": mark, "aria": False, "tooltip": None, **properties},
    }


def zones(data: Spec, transform: Sequence[Spec] = (), cursor: str = "crosshair") -> Spec:
    """Invisible rects that take pointer events. Vega-Lite gives those only to marks with a tooltip, even of null."""
    return spanning(
        data, "rect", transform, fill="transparent", opacity=0, cursor=cursor, tooltip={"expr": "datum.tip"}
    )


def outline(x: float, y: float, x2: float, y2: float, color: str) -> list[Box]:
    """The four sides of a box, as boxes one pixel thick."""
    sides = [(x, y, x2, y + 1), (x, y2 - 1, x2, y2), (x, y + 1, x + 1, y2 - 1), (x2 - 1, y + 1, x2, y2 - 1)]
    return [Box(*side, color) for side in sides]


def brush_line(data: Spec, transform: Sequence[Spec]) -> list[Spec]:
    """A black line from x, y to x2, y2, with a white edge so that it shows on any color."""
    return [
        spanning(data, "rule", transform, stroke=color, strokeWidth=width, strokeCap=cap, opacity=1, tooltip=None)
        for color, width, cap in (("#ffffff", 4, "square"), ("#000000", 2, "butt"))
    ]
