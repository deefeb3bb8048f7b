"""The band scales of a data image: a band for each variable, and one for each line of cells.

A line is a row of the table or, if there are more rows than pixels, the mean of some. A band scale has no gaps of its
own. So between groups, wide bands give up some pixels, and thin ones are parted by blank bands.
"""

import math
from dataclasses import dataclass

import numpy as np

from twotone_vl.charts.guides.margins import RIGHT
from twotone_vl.charts.rows.sides import SIDE_PITCH
from twotone_vl.charts.rows.trees import Leaves
from twotone_vl.charts.vega.box import current_box, font_size, sized
from twotone_vl.charts.vega.layers import Spec
from twotone_vl.data.tables.frames import Ints
from twotone_vl.errors import TooSmallError
from twotone_vl.limits import check_size
from twotone_vl.transforms.image import DataImage
from twotone_vl.transforms.rows.arrangement import Arrangement

GAP = 3  # between groups
ROW_PITCH = 20  # the most that a row gets unasked
SQUARE_PITCH = 40
MOST_UNPOOLED = 2_000  # by default; more rows share `POOLED_HEIGHT` pixels
POOLED_HEIGHT = 1_000

UNSEEN = "\u2063"  # in a band's name, all from this character on is not shown; it makes blank and repeated names differ
NAME = "__name"


@dataclass(frozen=True)
class ImageBands:
    """Bands over `length` pixels. Band i holds the places from `firsts[i]` up to `firsts[i + 1]`, in `blocks[i]`."""

    firsts: Ints
    blocks: Ints
    length: int

    def __len__(self) -> int:
        return len(self.blocks)

    @property
    def pooled(self) -> bool:
        return bool(self.firsts[-1] > len(self))

    @property
    def blanks(self) -> int:
        """How many blank bands make a gap."""
        return _blanks(self.length // len(self))

    @property
    def thin(self) -> bool:
        return self.blanks > 0

    @property
    def slots(self) -> Ints:
        """Each band's place on the scale, which counts the blank ones."""
        return np.arange(len(self)) + self.blanks * self.blocks

    @property
    def count(self) -> int:
        return int(self.slots[-1]) + 1

    @property
    def step(self) -> float:
        return self.length / self.count

    @property
    def margins(self) -> tuple[Ints, Ints]:
        """The pixels by which each band's cells start late, and reach under the next."""
        after, last = np.diff(self.blocks, prepend=0) > 0, np.diff(self.blocks, append=self.blocks[-1]) > 0
        under = np.where(last, 0 if self.thin else -1, np.arange(len(self)) < len(self) - 1)
        return after * (0 if self.thin else GAP - 1), under

    @property
    def leaves(self) -> Leaves:
        return Leaves(self.firsts, self.slots, self.count, self.length)


def label_pitch() -> int:
    """Thinner bands cannot all be named."""
    return max(math.floor(1.1 * font_size()), math.ceil(font_size()))


def _blanks(step: int) -> int:
    return 0 if step >= label_pitch() else math.ceil(GAP / step)


@dataclass(frozen=True)
class ImageLayout:
    """`tops` strips of side colors stand above the cells."""

    rows: ImageBands
    columns: ImageBands
    tops: int

    @property
    def top(self) -> int:
        return -self.tops * sized(SIDE_PITCH) - (2 if self.tops else 0)

    @property
    def column_step(self) -> str:
        """The expression for a column's real width, in a mark's properties."""
        return f"{RIGHT} / {self.columns.count}"

    def if_roomy(self, needed: float, text: str) -> str:
        """The expression for a text that gives way once the columns are narrowed to less than the `needed` pixels."""
        return f"{self.column_step} < {0.9 * needed:g} ? '' : {text}"


def lay_out(image: DataImage, width: int | None, height: int | None) -> ImageLayout:
    """By default, every band is a whole number of pixels."""
    rows, columns = image.values.shape
    across = int(np.clip(round(720 / columns), sized(12) if columns <= 90 else 1, sized(64)))
    down = int(np.clip(900 // rows, sized(12) if rows <= 100 else 1, sized(ROW_PITCH)))
    if image.mirrored:  # one order for both sides, so square cells
        down = max(width // columns, 1) if width else min(across, sized(SQUARE_PITCH))
        across = across if current_box().container else down
    row_gaps, column_gaps = int(image.rows.blocks[-1]), int(image.columns.blocks[-1])
    width = width or across * (columns + _blanks(across) * column_gaps)
    height = height or down * ((rows if rows <= MOST_UNPOOLED else POOLED_HEIGHT) + _blanks(down) * row_gaps)
    check_size(width, height, "Use fewer columns=, or a smaller width= or height=.")
    for option, size, least in (
        ("width", width, columns + GAP * column_gaps),
        ("height", height, (GAP + 1) * row_gaps + 1),
    ):
        if size < least:
            message = f"{option}={size} is too small for this table. Use {option}={least} or more."
            raise TooSmallError(message, option, least - size)
    return ImageLayout(_bands(image.rows, height), _bands(image.columns, width), len(image.column_attributes))


def _bands(arrangement: Arrangement, length: int) -> ImageBands:
    """A band for each place if there is a pixel for each. No band holds places of two groups."""
    blocks = arrangement.blocks
    cuts, room = np.flatnonzero(np.diff(blocks)) + 1, length - GAP * int(blocks[-1])
    choices = (np.union1d(np.arange(n + 1) * len(blocks) // n, cuts) for n in range(min(len(blocks), room), 0, -1))
    firsts = next(firsts for firsts in choices if len(firsts) <= room + 1)
    return ImageBands(firsts, blocks[firsts[:-1]], length)


def band(channel: str, field: str, place: float | None = None) -> Spec:
    """The encoding of x or y at a place from 0 to 1 in a field's band, or else over all of it."""
    start = {channel: {"field": field, "type": "nominal", "bandPosition": place or 0}}
    return start if place is not None else start | {f"{channel}2": {"field": field, "bandPosition": 1}}


def edge(channel: str, start: float | str, end: float | str | None = None) -> Spec:
    """The encoding of x or y, and perhaps of its end, at pixels or at the plot's 'width' or 'height'."""
    return {channel: {"value": start}} | ({} if end is None else {f"{channel}2": {"value": end}})
