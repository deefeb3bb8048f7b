"""Where the linked views stand: beside the lines or, where those would get too little of the width, under them."""

from collections.abc import Sequence
from dataclasses import dataclass

from twotone_vl.charts.guides.margins import BOTTOM, RIGHT
from twotone_vl.charts.vega.box import FIRST_SHARE, PADDING, current_box, sized
from twotone_vl.charts.vega.layers import CONTAINER_WIDTH

CELL = 250  # the width of a small view, with its axis
PHONE_CELL, LEAST_CELL = 270, 130
ROW_GAP = 58
NARROW_WINDOW = 800  # in which a chart of fixed pixels has its views below
WIDE_CONTAINER = 1500  # from which a chart that fills one has them beside it

Corner = tuple[str, str]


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
        """How many cells a wide view takes. In a container, any view must fit a phone."""
        box = current_box()
        return 1 if box.container or (box.width and box.width < sized(1.5 * CELL)) else 2

    @property
    def cell(self) -> int:
        box = current_box()
        if not box.width:
            return PHONE_CELL if box.container else sized(CELL)
        room = box.width * (FIRST_SHARE if box.left is None else 1)
        return max(int(room - sized(14)) // self._abreast, sized(LEAST_CELL))

    def width(self, wide: bool) -> int:
        return self.cell * (self._abreast if wide else 1)

    def corners(self, views: Sequence[tuple[bool, int]]) -> list[Corner]:
        """The expressions for the top left of each view, given whether it is wide, and its height."""
        box = current_box()

        def beside() -> list[Corner]:
            return [(f"{RIGHT} + {self.beside + x}", str(y)) for x, y in self._in_rows(views, 2)]

        def below(cells: int) -> list[Corner]:
            left = f"{1 - (box.left or 0)}" if box.width else f"-({self.names})"
            top = f"{BOTTOM} + {self.below} + {sized(34)}"
            return [(f"{left} + {x}", f"{top} + {y}") for x, y in self._in_rows(views, cells)]

        if box.width:
            return below(self._abreast)
        if not box.container:
            return _either(f"width && windowSize()[0] < {NARROW_WINDOW}", below(1), beside())
        corners = below(1)
        for cells in (2, 3, 4):
            corners = _either(f"{CONTAINER_WIDTH} >= {cells * self.cell + 2 * PADDING + 20}", below(cells), corners)
        return _either(f"{CONTAINER_WIDTH} >= {WIDE_CONTAINER}", beside(), corners)

    def _in_rows(self, views: Sequence[tuple[bool, int]], cells: int) -> list[tuple[int, int]]:
        corners, x, top, bottom = [], 0, 0, 0
        for wide, height in views:
            if x and x + self.width(wide) > cells * self.cell:
                x, top = 0, bottom
            corners.append((x, top))
            x, bottom = x + self.width(wide), max(bottom, top + height + sized(ROW_GAP + 6 * wide))
        return corners


def _either(test: str, these: list[Corner], those: list[Corner]) -> list[Corner]:
    return [(f"({test} ? {x} : {x2})", f"({test} ? {y} : {y2})") for (x, y), (x2, y2) in zip(these, those, strict=True)]
