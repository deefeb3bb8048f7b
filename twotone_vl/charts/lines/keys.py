"""All that the lines of one chart can be sorted by."""

import numpy as np

from twotone_vl.transforms.family import Criterion, Family
from twotone_vl.transforms.line_grid import Grid

BUTTONS = ("input", "name", "mean", "max", "similarity")


class SortKeys:
    """`matrix` has a key for each line under each of the labels in `columns` (x, then attributes) and `buttons`."""

    def __init__(self, family: Family, grid: Grid, x_title: str | None) -> None:
        self.grid = grid
        self.columns = [f"{x_title} {label}" if x_title else label for label in grid.labels[: grid.columns]]
        self.columns += [attribute.name for attribute in family.attributes]
        self.buttons = list(BUTTONS)
        overall = [family.overall(word).key for word in BUTTONS]
        self.matrix = np.column_stack([grid.value, *(attribute.key for attribute in family.attributes), *overall])

    def number(self, criterion: Criterion) -> int:
        """A criterion's column of the matrix. One that has none gets a button."""
        if criterion.x is not None:
            return self.grid.column_at(criterion.x)
        if criterion.attribute is not None:
            return self.grid.columns + criterion.attribute
        for number, label in enumerate(self.buttons, len(self.columns)):
            if label == criterion.label and np.array_equal(self.matrix[:, number], criterion.key, equal_nan=True):
                return number
        self.buttons.append(criterion.label)
        self.matrix = np.column_stack([self.matrix, criterion.key])
        return self.matrix.shape[1] - 1
