"""The rows, or the columns, of a data image as things to sort."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats, to_name
from twotone_vl.errors import unknown
from twotone_vl.transforms.rows.groups import RowGroups
from twotone_vl.transforms.rows.order import SORT_WORDS, SortKey
from twotone_vl.transforms.rows.series import row_statistic
from twotone_vl.transforms.rows.sortable import Ordering, Policy, Sortable

IMAGE = Policy(own_words=("cluster", "input", "name", "mean"), cut_groups=False)


class SortableMatrix(Sortable):
    """Each has a row of scaled `values`, which are the codes of states if they are `nominal`.

    `named` are the keys that the data offers, by their labels.
    """

    def __init__(
        self,
        noun: str,
        keys: pd.DataFrame,
        names: list[str],
        group_by: RowGroups | None,
        ordering: Ordering,
        *,
        values: Floats,
        nominal: bool,
        named: Mapping[str, SortKey],
    ) -> None:
        super().__init__(noun, keys, names, group_by, ordering, IMAGE)
        self.values, self.nominal = values, nominal
        self.named = {label: key for label, key in named.items() if label not in IMAGE.own_words}

    def statistic(self, name: str) -> Floats:
        row, x = np.indices(self.values.shape).reshape(2, -1)
        return row_statistic(name, row, x.astype(float), self.values.ravel(), len(self.values))

    def points(self) -> Floats:
        """States become a flag each, so that any two of them are equally far apart."""
        if not self.nominal:
            return self.values
        states = np.unique(self.values[~np.isnan(self.values)])
        flags = np.hstack([self.values == state for state in states[len(states) == 2 :]])
        return np.where(np.isnan(np.tile(self.values, flags.shape[1] // self.values.shape[1])), np.nan, flags)

    def named_key(self, sort: Any, option: str) -> SortKey | None:
        if (text := to_name(sort)) not in self.named and text not in SORT_WORDS:
            raise unknown(f"order in {option}=", sort, [*SORT_WORDS, *self.named], most=len(SORT_WORDS) + 20)
        return self.named.get(text)
