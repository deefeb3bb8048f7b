"""Color lines as a matrix: a row for each line, and columns of whole pixels that all lines share."""

from dataclasses import dataclass

import numpy as np

from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.limits import check_cells
from twotone_vl.transforms.series.reduce import stretch_labels
from twotone_vl.transforms.series.wrap import WrappedRows
from twotone_vl.transforms.strips import StripTable


@dataclass(frozen=True)
class LineGrid:
    """Column `i` covers pixels `edges[i]` to `edges[i + 1]`, and `places[i]` to `places[i + 1]` on the chart's x.

    It is called `labels[i]`, after the sample at `x[i]`. If the lines have samples at different x, `own` holds each
    cell's index into those two, which are then longer. `cell` has each place's index into the table's cells and inputs,
    or -1.
    """

    rows: WrappedRows
    edges: Ints
    places: Floats
    value: Floats
    x: Floats
    labels: list[str]
    own: Ints | None
    cell: Ints

    @property
    def columns(self) -> int:
        return len(self.edges) - 1

    def column_at(self, x: float) -> int:
        """The column that shows a position."""
        if (named := self.x[: self.columns] == x).any():
            return int(np.argmax(named))
        pixel = (x - self.rows.edges[0]) / self.rows.length * self.edges[-1]
        return int(np.searchsorted(self.edges[1:-1], pixel, "right"))


def cut_grid(table: StripTable) -> LineGrid:
    """Start a column wherever a sample of any line starts or ends. Of several variables, the first is taken."""
    cells, width, count = table.cells.first_variable(), table.width, len(table.samples.first.keys)
    edges = np.flatnonzero(np.bincount(np.concatenate([cells.left, cells.right, [0, width]])))
    columns = len(edges) - 1
    check_cells(columns * count)
    first = np.searchsorted(edges, cells.left)
    lengths = np.searchsorted(edges, cells.right) - first
    cell = np.repeat(np.arange(len(first)), lengths)
    column = first[cell] + np.arange(len(cell)) - np.repeat(np.cumsum(lengths) - lengths, lengths)
    index = np.full((count, columns), -1, np.int32)
    index[cells.series[cell], column] = cell
    value = np.append(cells.value, np.nan)[index]

    stretches, stretch = np.unique(cells.x + 1j * cells.until, return_inverse=True)
    texts = stretch_labels(table.rows.axis, table.samples.prepared.bins, stretches.real, stretches.imag)
    named = np.full(columns, len(texts))  # a column is named after the earliest sample that starts in it
    np.minimum.at(named, first, stretch)
    starts = named < len(texts)
    before = named[np.maximum.accumulate(np.where(starts, np.arange(columns), 0))]
    labels = [texts[i] if start else f"after {texts[i]}" for i, start in zip(before, starts, strict=True)]
    x, own = stretches.real[before], None
    if np.any(stretch[cell] != named[column]):
        own = np.tile(np.arange(columns), (count, 1))
        own[cells.series[cell], column] = columns + stretch[cell]
        x, labels = np.append(x, stretches.real), labels + texts
    return LineGrid(table.rows, edges, table.rows.places(_shares(table, edges)), value, x, labels, own, index)


def _shares(table: StripTable, edges: Ints) -> Floats:
    """Each edge as a share of the width: exactly where a sample starts or ends, if that is what it was rounded from."""
    cells, shares = table.cells, np.arange(table.width + 1) / table.width
    for pixels, exact in ((cells.right, cells.end), (cells.left, cells.start)):
        near = np.abs(exact * table.width - pixels) <= 0.5 + 1e-6
        shares[pixels[near]] = exact[near]
    return np.concatenate([[0], shares[edges[1:-1]], [1]])
