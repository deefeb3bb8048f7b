"""Where the linked views stand: beside the lines or, where those would get too little of the width, under them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from twotone_vl.charts.guides.margins import BOTTOM, RIGHT
from twotone_vl.charts.vega.box import FIRST_SHARE, current_box, sized
from twotone_vl.charts.vega.layers import CONTAINER_WIDTH

CELL = 250  # the width of a small view, with its axis
LEAST_CELL, PHONE_CELL = 130, 280
AXIS_ROOM = 56  # to the left of each panel
PHONE_ZOOM = 0.5
ROW_GAP = 58
NARROW_WINDOW = 800  # in which a chart of fixed pixels has its views below
WIDE_CONTAINER = 1500  # from which a chart that fills one has them beside it


class ViewPlace(NamedTuple):
    """The expressions for the top left of a view, and for the size at which it is drawn. Its text keeps its size."""

    x: str
    y: str
    zoom: str


@dataclass(frozen=True)
class ViewPlaces:
    """Views stand `beside` pixels to the right of the lines, or else some pixels `below` them and from their names on.

    `names` is the expression for the room of those, and `below` is an expression too.
    """

    beside: int
    below: str
    names: str

    @property
    def _abreast(self) -> int:
        """How many cells a wide view takes."""
        width = current_box().width
        return 1 if width and width < sized(1.5 * CELL) else 2

    @property
    def cell(self) -> int:
        box = current_box()
        if not box.width:
            return min(sized(CELL), PHONE_CELL) if box.container else sized(CELL)
        room = box.width * (FIRST_SHARE if box.left is None else 1)
        return max(int(room - sized(14)) // self._abreast, sized(LEAST_CELL))

    def width(self, wide: bool) -> int:
        return self.cell * (self._abreast if wide else 1)

    def places(self, views: Sequence[tuple[bool, int]]) -> list[ViewPlace]:
        """The place of each view, given whether it is wide, and its height."""
        box = current_box()
        beside = self._in_rows(views, 2, f"{RIGHT} + {self.beside}", "0")

        def below(cells: int) -> list[ViewPlace]:
            left = f"{1 - (box.left or 0)}" if box.width else f"-({self.names})"
            return self._in_rows(views, cells, left, f"{BOTTOM} + {self.below} + {sized(34)}")

        if box.width:
            return below(self._abreast)
        room = CONTAINER_WIDTH if box.container else "windowSize()[0]"
        places = _either(f"{room} >= {2 * self.cell + 50}", below(2), below(1))
        if not box.container:  # in a concatenation or a facet, `width` is 0
            return _either(f"width && {room} < {NARROW_WINDOW}", places, beside)
        places = _either(f"{room} >= {4 * self.cell + 50}", below(4), places)
        return _either(f"{room} >= {sized(WIDE_CONTAINER)}", beside, places)

    def _in_rows(self, views: Sequence[tuple[bool, int]], cells: int, left: str, top: str) -> list[ViewPlace]:
        """In rows of so many cells. A view that is wider than that is drawn smaller."""
        places, x, y, bottom = [], 0, 0, 0
        for wide, height in views:
            if x and x + self.width(wide) > cells * self.cell:
                x, y = 0, bottom
            zoom = PHONE_ZOOM if self.width(wide) > cells * self.cell else 1
            places.append(ViewPlace(f"{left} + {x + sized(AXIS_ROOM * (1 - zoom))}", f"{top} + {y}", str(zoom)))
            x, bottom = x + self.width(wide), max(bottom, y + round(height * zoom) + sized(ROW_GAP + 6 * wide))
        return places


def _either(test: str, these: list[ViewPlace], those: list[ViewPlace]) -> list[ViewPlace]:
    return [
        ViewPlace(*(one if one == other else f"({test} ? {one} : {other})" for one, other in zip(*pair, strict=True)))
        for pair in zip(these, those, strict=True)
    ]
