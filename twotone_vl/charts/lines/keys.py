"""All that the lines of one chart can be sorted by."""

import numpy as np

from twotone_vl.transforms.line_grid import LineGrid
from twotone_vl.transforms.lines import ColorLines, SortKey

BUTTONS = ("input", "name", "mean", "max", "cluster")


class SortKeys:
    """`matrix` has a key for each line under each of the labels in `columns` (x, then attributes) and `buttons`."""

    def __init__(self, lines: ColorLines, grid: LineGrid, x_title: str | None) -> None:
        self.grid = grid
        self.columns = [f"{x_title} {label}" if x_title else label for label in grid.labels[: grid.columns]]
        self.columns += [attribute.name for attribute in lines.attributes]
        self.buttons = list(BUTTONS)
        overall = [lines.sortable.word_key(word) for word in BUTTONS]
        self.matrix = np.column_stack([grid.value, *(attribute.key for attribute in lines.attributes), *overall])

    def number(self, sort_key: SortKey) -> int:
        """A sort_key's column of the matrix. One that has none gets a button."""
        if sort_key.x is not None:
            return self.grid.column_at(sort_key.x)
        if sort_key.attribute is not None:
            return self.grid.columns + sort_key.attribute
        for number, label in enumerate(self.buttons, len(self.columns)):
            if label == sort_key.label and np.array_equal(self.matrix[:, number], sort_key.key, equal_nan=True):
                return number
        self.buttons.append(sort_key.label)
        self.matrix = np.column_stack([self.matrix, sort_key.key])
        return self.matrix.shape[1] - 1
