"""What a legend is drawn from: colored paths with labels, and the ticks of a ramp."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np

from twotone_vl.charts.vega.box import STANDARD_FONT, current_box
from twotone_vl.charts.vega.layers import (
    GUIDE_COLOR,
    IN_BROWSER,
)
from twotone_vl.charts.vega.text import (
    BLANK_LINE,
    Caption,
    literal,
    number_captions,
    roundest,
)
from twotone_vl.errors import TwoToneError, warn
from twotone_vl.transforms.scales.scale import Scale

HEIGHT = 14
BOTTOM = -4
TOP = BOTTOM - HEIGHT


@dataclass(frozen=True)
class LegendEntry:
    """A color, the SVG path that it fills, and perhaps a label at `x`. It may be left out of a picture."""

    color: str
    path: str
    label: Caption | None = None
    x: float = 0
    align: str = "center"
    page_only: bool = False
    tick: bool = False
    line: int = 0  # of text, on which its label stands

    @property
    def left(self) -> float:
        """Where its path starts, or else its label."""
        return float(start[1]) if (start := re.match(r"M([-\d.]+)", self.path)) else self.x

    @property
    def text(self) -> str:
        """The expression for its label."""
        if self.label is None:
            return "''"
        text = self.shown(self.label.expression)
        return "[" + f"{literal(BLANK_LINE)}," * self.line + f"{text}]" if self.line else text

    def lowered(self, lines: int) -> "LegendEntry":
        """The entry so many lines of text further down."""
        path = re.sub(r"(?<=[,V])[-\d.]+", lambda y: f"{float(y[0]) + lines * text_pitch():g}", self.path)
        return replace(self, path=path, line=lines)

    def moved(self, move: Callable[[float], float]) -> "LegendEntry":
        """The entry with `move` applied to every x."""
        path = re.sub(r"(?<=[MLH])[-\d.]+", lambda x: f"{move(float(x[0])):g}", self.path)
        return replace(self, path=path, x=move(self.x) if self.label else self.x)

    def shown(self, expression: str) -> str:
        """An expression for a text, or for none where this entry does not show."""
        return f"({IN_BROWSER} ? {expression} : '')" if self.page_only else expression


def text_pitch() -> float:
    """From one line of a label to the next, which Vega sets two pixels apart."""
    return STANDARD_FONT + 2 / current_box().zoom


def box(x: float, y: float, x2: float, y2: float) -> str:
    return f"M{x:g},{y:g}H{x2:g}V{y2:g}H{x:g}Z"


def polygon(points: Any) -> str:
    return "M" + "L".join(f"{x:g},{y:g}" for x, y in np.round(points, 2)) + "Z"


def label_pitch(labels: Sequence[Caption]) -> float:
    """The pixels that labels need from one to the next."""
    return max(label.width for label in labels) + 8


@dataclass(frozen=True)
class RampTicks:
    """The ticks of a ramp that starts at x = 0. Unless it is not `numbered`, its `scale` places any value on it."""

    length: float
    ticks: Sequence[tuple[float, Caption | None]] = ()
    scale: Scale | None = None
    value_format: str | None = None
    numbered: bool = True

    @property
    def takes_values(self) -> bool:
        return self.scale is not None and self.numbered

    @property
    def reach(self) -> float:
        """Where it ends, with its last label."""
        return max([self.length, *(x + label.width / 2 for x, label in self._labels())])

    def warn_of_outside(self, values: Sequence[float]) -> None:
        if self.scale and self.numbered:
            low, high = self.scale.thresholds[0], self.scale.thresholds[-1]
            if outside := [f"{value:g}" for value in values if not low <= value <= high]:
                warn(
                    f"The legend runs from {low:g} to {high:g}, so it has no tick at {', '.join(outside)}. "
                    "Leave that out of its values, or widen the scale with levels=."
                )

    def stretched(self, length: Any, zoom: float = 1) -> "RampTicks":
        if not isinstance(length, Real) or not 1 <= float(length) < math.inf:
            raise TwoToneError(f"The legend's gradientLength must be a number of pixels, not {length!r}.")
        length = max(1, round(float(length) / zoom))
        return replace(self, length=length, ticks=[(x * length / self.length, label) for x, label in self.ticks])

    def ticked(self, values: Sequence[float] | None) -> "RampTicks":
        """With ticks at the user's values in place of its own."""
        if values is None or self.scale is None or not self.numbered:
            return self
        if not isinstance(values, list) or not all(isinstance(value, Real) for value in values):
            raise TwoToneError(f"The legend's values must be a list of numbers, not {values!r}.")
        edges = np.array(self.scale.thresholds)
        inside = sorted({value for value in values if edges[0] <= value <= edges[-1]})
        stretch = np.log if self.scale.kind == "log" else np.asarray
        places = np.interp(stretch(inside), stretch(edges), np.linspace(0, self.length, len(edges))).round(1)
        ticks = list(zip(places.tolist(), number_captions(inside, self.value_format), strict=True))
        return RampTicks(self.length, ticks)

    def entries(self) -> list[LegendEntry]:
        """The marks of all ticks, and the labels that have room."""
        places = [min(round(x), self.length - 1) for x, _ in self.ticks]
        marks = LegendEntry(GUIDE_COLOR, "".join(box(x, BOTTOM, x + 1, BOTTOM + 3) for x in places), tick=True)
        return [marks, *(LegendEntry(GUIDE_COLOR, "", label, x, tick=True) for x, label in self._labels())]

    def _labels(self) -> list[tuple[float, Caption]]:
        """The roundest of the thresholds. Of other ticks, each gives way to the one before it, and to the last."""
        labels = [(x, label) for x, label in self.ticks if label and label.text]
        if self.scale and len(labels) == len(self.scale.thresholds):
            every = math.ceil(label_pitch([label for _, label in labels]) * self.scale.intervals / self.length - 0.1)
            return [labels[i] for i in roundest(self.scale.thresholds, max(1, every), self.scale.center)]
        shown: list[tuple[float, Caption]] = []
        for x, label in labels[:-1]:
            if all(abs(x - at) > (label.width + other.width) / 2 + 3 for at, other in (*shown[-1:], labels[-1])):
                shown.append((x, label))
        return shown + labels[-1:]
