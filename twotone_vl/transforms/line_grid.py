"""Color lines as a matrix: a row a line, and columns of whole pixels that all lines share."""

from dataclasses import dataclass

import numpy as np

from twotone_vl.data.frames import Floats, Ints
from twotone_vl.limits import check_cells
from twotone_vl.transforms.cells import cut_cells
from twotone_vl.transforms.lines import ColorLines
from twotone_vl.transforms.series.reduce import stretch_labels
from twotone_vl.transforms.series.wrap import WrappedRows


@dataclass(frozen=True)
class LineGrid:
    """Column `i` covers pixels `edges[i]` to `edges[i + 1]`, and is called `labels[i]`.

    If the lines have samples at different x, `own` holds each cell's index into `labels`, which is then longer.
    `pooled` says that some cell stands for several samples.
    """

    rows: WrappedRows
    edges: Ints
    value: Floats
    x: Floats
    labels: list[str]
    own: Ints | None
    pooled: bool

    @property
    def columns(self) -> int:
        return len(self.edges) - 1

    def column_at(self, x: float) -> int:
        """The column that shows a position."""
        if (self.x == x).any():
            return int(np.argmax(self.x == x))
        pixel = (x - self.rows.edges[0]) / self.rows.length * self.edges[-1]
        return int(np.searchsorted(self.edges[1:-1], pixel, "right"))


def cut_grid(lines: ColorLines, rows: WrappedRows, width: int) -> LineGrid:
    """Start a column wherever a sample of any line starts or ends."""
    cells = cut_cells(lines.samples, 0, lines.spans, rows, width, lines.aggregation.how, lines.aggregation.turn)
    edges = np.flatnonzero(np.bincount(np.concatenate([cells.left, cells.right, [0, width]])))
    columns = len(edges) - 1
    check_cells(columns * lines.count)
    first = np.searchsorted(edges, cells.left)
    lengths = np.searchsorted(edges, cells.right) - first
    cell = np.repeat(np.arange(len(first)), lengths)
    column = first[cell] + np.arange(len(cell)) - np.repeat(np.cumsum(lengths) - lengths, lengths)
    value = np.full((lines.count, columns), np.nan)
    value[cells.series[cell], column] = cells.value[cell]

    stretches, stretch = np.unique(cells.x + 1j * cells.until, return_inverse=True)
    texts = stretch_labels(lines.samples.axis, lines.bins, stretches.real, stretches.imag)
    named = np.full(columns, len(texts))  # a column is named after the earliest sample that starts in it
    np.minimum.at(named, first, stretch)
    x = np.append(stretches.real, np.nan)[named]
    starts = named < len(texts)
    before = named[np.maximum.accumulate(np.where(starts, np.arange(columns), 0))]
    labels = [texts[i] if start else f"after {texts[i]}" for i, start in zip(before, starts, strict=True)]
    own = None
    if np.any(stretch[cell] != named[column]):
        own = np.tile(np.arange(columns), (lines.count, 1))
        own[cells.series[cell], column] = columns + stretch[cell]
        labels += texts
    return LineGrid(rows, edges, value, x, labels, own, lines.bins is not None or bool(np.any(cells.x != cells.until)))
