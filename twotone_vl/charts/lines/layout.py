"""Where the parts of a color lines view go, in pixels from the top left corner of the lines."""

import math
from dataclasses import dataclass

import numpy as np

from twotone_vl.charts.parts.layers import Spec, calculate
from twotone_vl.data.frames import Ints
from twotone_vl.transforms.series.wrap import WrappedRows

RAIL = 14
ATTRIBUTE_GAP = 8
ATTRIBUTE_WIDTH = 14
ATTRIBUTE_PITCH = 17
LABEL_PITCH = 10  # lines of this height have room for their names
LABEL_LIMIT = 150
MOST_BLENDED = 16  # browsers blend in 8 bits, and darken by about half a level for each line
SPLIT_PITCH = 14  # a few brushed lines are drawn this tall


@dataclass(frozen=True)
class LinesLayout:
    """`count` lines in `height` pixels, with columns between `edges` and then the attributes' columns.

    The split view is `split` pixels tall, from `split_top`.
    """

    count: int
    edges: Ints
    attributes: int
    height: int
    split_top: int
    split: int

    @property
    def width(self) -> int:
        return int(self.edges[-1])

    @property
    def columns(self) -> int:
        """How many columns of samples there are."""
        return len(self.edges) - 1

    @property
    def lefts(self) -> Ints:
        """The left side of every column, of samples and then of attributes."""
        return np.append(self.edges[:-1], self.width + ATTRIBUTE_GAP + ATTRIBUTE_PITCH * np.arange(self.attributes))

    @property
    def rights(self) -> Ints:
        return np.append(self.edges[1:], self.lefts[self.columns :] + ATTRIBUTE_WIDTH)

    @property
    def right(self) -> int:
        return int(self.rights[-1])

    @property
    def bottom(self) -> int:
        return self.split_top + self.split

    @property
    def labelled(self) -> bool:
        return self.height >= LABEL_PITCH * self.count

    def main_rows(self) -> list[Spec]:
        """Transforms that place a line by its `rank`."""
        return _rows("datum.rank", str(self.count), str(self.height), 0)

    def split_rows(self) -> list[Spec]:
        """Transforms that keep the lines that are `selected`, and close them up in the split view."""
        pitch = max(SPLIT_PITCH, self.height // self.count)
        return [
            {"window": [{"op": "dense_rank", "as": "place"}], "sort": [{"field": "rank"}]},
            {"joinaggregate": [{"op": "max", "field": "place", "as": "count"}]},
            *_rows("(datum.place - 1)", "datum.count", f"min({self.split}, datum.count * {pitch})", self.split_top),
        ]


def _rows(place: str, count: str, height: str, top: int) -> list[Spec]:
    """Lines are whole pixels, from `y` to `foot`, and `depth` says how many earlier ones are painted in the pixel.

    A line reaches one pixel under the next, to `y2`, so that nothing shows between them at any zoom. Past
    `MOST_BLENDED` lines in a pixel, only every so many are painted; the others' depth is a fraction.
    """
    stride = f"ceil({count} / {height} / {MOST_BLENDED})"
    return calculate(
        y=f"{top} + floor({place} * {height} / {count})",
        foot=f"max(datum.y + 1, {top} + floor(({place} + 1) * {height} / {count}))",
        depth=f"({place} - ceil((datum.y - {top}) * {count} / {height})) / {stride}",
        y2=f"datum.depth % 1 ? datum.y : min(datum.foot + (datum.depth ? 0 : 1), {top} + {height})",
    )


def fit_width(rows: WrappedRows, aim: int, most: int) -> int:
    """A width near `aim` that gives every sample the same whole number of pixels."""
    samples = max(1, round(rows.length / rows.step))
    return min(most, samples * max(1, round(aim / samples)))


def fit_height(count: int) -> int:
    """A height that gives every line the same whole number of pixels, or every pixel about as many lines."""
    if count <= 70:
        return count * min(24, max(LABEL_PITCH + 1, 400 // count))
    return count * max(1, 540 // count) if count <= 600 else math.ceil(count / math.ceil(count / 600))


def split_height(count: int, height: int) -> int:
    """Room for a third of the lines as they are, or for a few with their names."""
    return min(height, max(math.ceil(height / 3), min(count, 6) * SPLIT_PITCH))
