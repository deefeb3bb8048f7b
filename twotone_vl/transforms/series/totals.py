"""Counts, sums and extremes by group."""

import numpy as np

from twotone_vl.data.tables.frames import Floats, Ints


class GroupTotals:
    """Totals for `size` numbered groups. Where the numbers are sorted, each is one slice, which is far quicker."""

    def __init__(self, groups: Ints, size: int) -> None:
        self._groups, self._size = groups, size
        self._starts = None
        if len(groups) > size and np.all(groups[1:] >= groups[:-1]):
            self._starts = np.append(0, np.flatnonzero(groups[1:] != groups[:-1]) + 1)

    def count(self) -> Ints:
        if self._starts is None:
            return np.bincount(self._groups, minlength=self._size)
        counts = np.zeros(self._size, np.int64)
        counts[self._groups[self._starts]] = np.diff(self._starts, append=len(self._groups))
        return counts

    def sum(self, values: Floats) -> Floats:
        with np.errstate(over="ignore", invalid="ignore"):
            return self._fold(np.add, values, 0.0)

    def min(self, values: Floats) -> Floats:
        return self._fold(np.minimum, values, np.inf)

    def max(self, values: Floats) -> Floats:
        return self._fold(np.maximum, values, -np.inf)

    def _fold(self, join: np.ufunc, values: Floats, of_nothing: float) -> Floats:
        totals = np.full(self._size, of_nothing)
        if self._starts is None:
            join.at(totals, self._groups, values)
        else:
            totals[self._groups[self._starts]] = join.reduceat(values, self._starts)
        return totals
