"""The room over a plot. A live chart may be narrowed, so its guides are laid out for several widths."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from twotone_vl.charts.vega.box import PADDING, current_box, sized
from twotone_vl.charts.vega.layers import CONTAINER_WIDTH, expr

NOTE_WIDTH = 380  # notes may be this wide, however narrow a plot of some pixels is
_MARGINS = 250  # about the most that stands beside a plot
_STEPS = (150, 180, 215, 255, 300, 380, 470, 580, 720, 900, 1150)


@dataclass(frozen=True)
class Room:
    """The `widths` to lay out for, from the least. The expression `now` gives the width that there is.

    The room starts at x = `left`. If it is `bounded`, nothing may reach past it.
    """

    widths: tuple[float, ...]
    now: str = ""
    left: float = 0
    bounded: bool = False

    @classmethod
    def over(cls, plot: float, left: float | str = 0, right: float = 0) -> "Room":
        """For a plot of this planned width, whose labels take about so many pixels on its `left` and `right`.

        In a container, the plot gets what its guides leave, so they must not depend on its width.
        """
        box = current_box()
        if box.width:
            return cls((plot,), bounded=True) if box.left is None else cls((box.width - 2,), "", 1 - box.left, True)
        if box.container:
            return cls(_STEPS, f"({CONTAINER_WIDTH} - ({left}) - {2 * PADDING + 2})", bounded=True)
        widest = max(plot + right, sized(NOTE_WIDTH))
        # A page narrows a plot that is too wide for its window. In a concatenation or a facet, `width` is 0.
        now = f"(width && windowSize()[0] < {widest + _MARGINS:g} ? width + {right:g} : {widest:g})"
        return cls((*(step for step in _STEPS if step < widest), widest), now)

    @property
    def most(self) -> float:
        return self.widths[-1]

    def expression(self, make: Callable[[float], object]) -> str:
        """The expression that `make` gives for the greatest of the widths that there is room for."""
        runs = itertools.groupby(((width, str(make(width))) for width in self.widths), lambda pair: pair[1])
        (_, least), *others = (next(run) for _, run in runs)
        tests = "".join(f"{self.now} >= {width:g} ? {text} : " for width, text in reversed(others))
        return f"({tests}{least})" if others else least

    def value(self, make: Callable[[float], object]) -> Any:
        """The same as a property, which is a plain number if it can be."""
        first, *rest = map(make, self.widths)
        return first if not isinstance(first, str) and set(rest) <= {first} else expr(self.expression(make))
