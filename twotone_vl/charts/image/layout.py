"""Where the cells of a data image go. The origin is their top left corner."""

from dataclasses import dataclass

import numpy as np

from twotone_vl.data.frames import Floats, Ints
from twotone_vl.errors import TwoToneError
from twotone_vl.limits import check_size
from twotone_vl.transforms.image import Arrangement, DataImage

GAP = 3  # between groups
SIDE_WIDTH, SIDE_PITCH = 12, 15
LABEL_PITCH = 11
MOST_UNPOOLED = 2_000  # by default; more rows share `POOLED_HEIGHT` pixels
POOLED_HEIGHT = 1_000


@dataclass(frozen=True)
class Track:
    """Slots along one direction, in whole pixels. Slot i holds the places from `firsts[i]` up to `firsts[i + 1]`."""

    firsts: Ints
    starts: Ints
    ends: Ints

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def length(self) -> int:
        return int(self.ends[-1])

    @property
    def pitch(self) -> int:
        """The size of the smallest slot."""
        return int(np.min(self.ends - self.starts))

    @property
    def pooled(self) -> bool:
        return bool(self.firsts[-1] > len(self))

    @property
    def touches_next(self) -> Ints:
        return np.append(self.ends[:-1] == self.starts[1:], False).astype(int)

    @property
    def middles(self) -> Floats:
        return (self.starts + self.ends) / 2

    def pixels(self, places: Floats) -> Floats:
        """The positions of fractional places."""
        slot = np.searchsorted(self.firsts, places, "right") - 1
        share = (places - self.firsts[slot]) / np.diff(self.firsts)[slot]
        return share * (self.ends - self.starts)[slot] + self.starts[slot]


@dataclass(frozen=True)
class ImageLayout:
    """A slot of `rows` is a line: one row of the table or, if there are more rows than pixels, a band of them."""

    rows: Track
    columns: Track
    sides: int

    @property
    def left(self) -> int:
        """Where the side colors start."""
        return -self.sides * SIDE_PITCH - (2 if self.sides else 0)

    def side_x(self, number: int) -> int:
        return self.left + number * SIDE_PITCH


def lay_out(image: DataImage, sides: int, width: int | None, height: int | None) -> ImageLayout:
    """By default, all rows have one height and all columns one width."""
    rows, columns = image.observations.values.shape
    row_cuts, column_cuts = _cuts(image.rows), _cuts(image.columns)
    if width is None:
        width = columns * int(np.clip(round(720 / columns), 12 if columns <= 90 else 1, 64)) + GAP * len(column_cuts)
    if height is None:
        pitch = int(np.clip(900 // rows, 12 if rows <= 100 else 1, 20))
        height = (rows * pitch if rows <= MOST_UNPOOLED else POOLED_HEIGHT) + GAP * len(row_cuts)
    check_size(width, height, "Use fewer columns=, or a smaller width= or height=.")
    for option, size, least in (
        ("width", width, columns + GAP * len(column_cuts)),
        ("height", height, (GAP + 1) * len(row_cuts) + 1),
    ):
        if size < least:
            raise TwoToneError(f"{option}={size} is too small for this table. Use {option}={least} or more.")
    return ImageLayout(_track(rows, row_cuts, height), _track(columns, column_cuts, width), sides)


def _cuts(arrangement: Arrangement) -> Ints:
    if arrangement.tree is None or arrangement.groups is None:
        return np.empty(0, int)
    return arrangement.tree.cuts(int(arrangement.groups.max()))


def _track(count: int, cuts: Ints, length: int) -> Track:
    room = length - GAP * len(cuts)
    slots = count if count <= room else room - len(cuts)
    firsts = np.union1d(np.arange(slots + 1) * count // slots, cuts)
    edges = np.arange(len(firsts)) * room // (len(firsts) - 1)
    shift = GAP * np.searchsorted(cuts, firsts[:-1], "right")
    return Track(firsts, edges[:-1] + shift, edges[1:] + shift)
