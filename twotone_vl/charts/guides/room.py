"""The room over a plot. A live chart may be narrowed, so its guides are laid out for several widths."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from twotone_vl.charts.vega.box import PADDING, current_box, sized
from twotone_vl.charts.vega.layers import CONTAINER_WIDTH, expr, narrower_than

NOTE_WIDTH = 380  # notes may be this wide, however narrow a plot of some pixels is
_MARGINS = 250  # about the most that stands beside a plot
_LEAST, _RATIO = 150, 1.12
_STEPS = tuple(math.floor(_LEAST * _RATIO**i) for i in range(19))


@dataclass(frozen=True)
class Room:
    """The `widths` to lay out for: the first few of `_STEPS`, and perhaps a last one.

    The expression `now` gives the width that there is.
    The room starts at x = `left`, which may be an expression. If it is `bounded`, nothing may reach past it.
    """

    widths: tuple[float, ...]
    now: str = ""
    left: float | str = 0
    bounded: bool = False

    @classmethod
    def over(cls, plot: float, left: float | str = 0, right: float = 0, *, known: bool = False) -> "Room":
        """For a plot of this planned width, whose labels take about so many pixels on its `left` and `right`.

        In a container, the plot gets what its guides leave, so they must not depend on its width. On a phone, they
        start over the labels on the left, if the room of those is `known`.
        """
        box = current_box()
        if box.width:
            return cls((plot,), bounded=True) if box.left is None else cls((box.width - 2,), "", 1 - box.left, True)
        if box.container:
            start = f"({narrower_than()} ? 1 - ({left}) : 0)" if known else 0
            return cls(_STEPS, f"({CONTAINER_WIDTH} - ({left}) - {start} - {2 * PADDING + 2})", start, True)
        widest = max(plot + right, sized(NOTE_WIDTH))
        # A page narrows a plot that is too wide for its window. In a concatenation or a facet, `width` is 0.
        now = f"(width && windowSize()[0] < {widest + _MARGINS:g} ? width + {right:g} : 1e5)"
        return cls((*(step for step in _STEPS if step < widest), widest), now)

    @property
    def most(self) -> float:
        return self.widths[-1]

    def x(self, pixels: float) -> float | str:
        """The place that is some pixels into the room."""
        return f"{self.left} + {pixels:g}" if isinstance(self.left, str) else self.left + pixels

    def expression(self, make: Callable[[float], object]) -> str:
        """The expression that `make` gives for the greatest of the widths that there is room for."""
        texts = [str(make(width)) for width in self.widths]
        if len(distinct := list(dict.fromkeys(texts))) == 1:
            return texts[0]
        step = f"clamp(floor(log(max({self.now}, 1) / {_LEAST}) / {math.log(_RATIO):.6f}), 0, {len(texts) - 1})"
        return f"[{','.join(distinct)}][{[distinct.index(text) for text in texts]}[{step}]]"

    def value(self, make: Callable[[float], object]) -> Any:
        """The same as a property, which is a plain number if it can be."""
        first, *rest = map(make, self.widths)
        return first if not isinstance(first, str) and set(rest) <= {first} else expr(self.expression(make))
