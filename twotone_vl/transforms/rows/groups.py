"""The `group_by=` option: rows in labelled groups, sorted within each."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import MISSING_NAME, Floats, Ints, to_name
from twotone_vl.transforms.rows.attributes import read_attribute


@dataclass(frozen=True)
class RowGroups:
    """`key` has each row's group, as a place among the `labels`. Pass it to `sort_order` or `rank` as `groups`.

    With `is_cut`, the groups were cut from a tree.
    """

    title: str
    labels: list[str]
    key: Floats
    is_cut: bool = False

    @property
    def starts(self) -> Ints:
        """Each group's first place in any order of the rows, and then the number of rows."""
        return np.append(0, np.cumsum(np.bincount(self.key.astype(int))))


def read_groups(column: pd.Series) -> RowGroups:
    """A group for each distinct value, in an attribute's order. Rows with no value are the last group."""
    attribute = read_attribute(column)
    _, firsts, key = np.unique(attribute.key, return_index=True, return_inverse=True)
    shown = attribute.shown()
    labels = [MISSING_NAME if shown[i] is None else to_name(shown[i]) for i in firsts]
    return RowGroups(attribute.name, labels, key.astype(float))
