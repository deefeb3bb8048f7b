"""The box that a chart is being built for: its font, its outer size and its note.

Every guide depends on these, so they hold for the whole of a builder's call, and are not handed from part to part.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, TypeVar

R = TypeVar("R")

STANDARD_FONT = 10  # Vega's size of labels, for which the package's distances are written
PADDING = 5  # which Vega-Lite leaves around a chart
FIRST_SHARE = 0.7  # of a figure, which its plot gets until the guides have been measured
HEADING, TITLE = 1.1, 1.3  # times the size of labels


@dataclass(frozen=True)
class Box:
    """Labels are `font` pixels high, and `spread` times as wide as in a common sans-serif font.

    `themed` is the theme's config if the size comes from there. `width` and `height` are the pixels of the whole figure
    without its padding, where the user gave a length. Then `left` is how far it reaches left of the plot, once that has
    been measured. `note` is the user's option.
    """

    font: float = STANDARD_FONT
    spread: float = 1
    themed: dict[str, Any] | None = field(default_factory=dict)
    width: int | None = None
    height: int | None = None
    left: int | None = None
    container: bool = False
    note: str | bool = True

    @property
    def zoom(self) -> float:
        return self.font / STANDARD_FONT

    def call(self, function: Callable[..., R], /, *args: Any, **kwargs: Any) -> R:
        with within(self):
            return function(*args, **kwargs)


_STANDARD = Box()
_CURRENT: ContextVar[Box] = ContextVar("box")


@contextmanager
def within(box: Box) -> Iterator[None]:
    token = _CURRENT.set(box)
    try:
        yield
    finally:
        _CURRENT.reset(token)


def current_box() -> Box:
    return _CURRENT.get(_STANDARD)


def font_size() -> float:
    return current_box().font


def sized(pixels: float) -> int:
    """A distance that suits the standard font, in whole pixels for the chart's own."""
    return round(pixels * current_box().zoom)


def share_of_box(pixels: float, share: float) -> int:
    """The same, but no more than a share of the width of a figure that has a stated one."""
    width = current_box().width
    return min(sized(pixels), round(share * width)) if width else sized(pixels)


def in_font(layer: dict[str, Any]) -> dict[str, Any]:
    """A layer whose texts and axes have the sizes of the chart's font."""
    if "layer" in layer:
        return layer | {"layer": [in_font(inner) for inner in layer["layer"]]}
    mark, encoding = layer["mark"], dict(layer.get("encoding", {}))
    if mark["type"] == "text":
        style = mark.get("style", "guide-label")
        mark = font_properties(f"style.{style}", fontSize=HEADING if style == "guide-title" else 1) | mark
    for name in encoding.keys() & {"x", "y"}:
        if axis := encoding[name].get("axis"):
            sizes = {"labelFontSize": 1, "titleFontSize": HEADING, "tickSize": 0.5, "titlePadding": 0.4}
            sizes |= {"tickWidth": 0.1, "domainWidth": 0.1} if font_size() < STANDARD_FONT else {}
            encoding[name] = encoding[name] | {"axis": font_properties("axis", **sizes) | axis}
    return layer | {"mark": mark, "encoding": encoding}


def font_properties(part: str, **shares: float) -> dict[str, Any]:
    """Properties of a `part` of the config, as shares of the font's size. Those that a theme has set are left to it."""
    box = current_box()
    if box.themed is not None and box.font == STANDARD_FONT:
        return {}
    theirs = box.themed or {}
    for key in part.split("."):
        theirs = theirs.get(key) or {}
    return {name: round(share * box.font, 2) for name, share in shares.items() if name not in theirs}
