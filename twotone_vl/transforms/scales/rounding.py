"""Values that differ only by rounding, which a threshold between them would show as a pattern."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from twotone_vl.data.tables.frames import Floats

ROUNDING = 4e-15  # the share of a value by which a few steps of arithmetic may be off
FLAT = 1e-13  # the share of their size within which values are too close to divide into intervals


def noise(size: Any, share: float = ROUNDING) -> Any:
    """How far values of this size may differ by rounding alone. Whole numbers that a float can hold are exact."""
    size = np.abs(size)
    return np.where(size < 2**53, np.minimum(size * share, 0.5), size * share)


def difference(values: Any, others: Any, share: float = ROUNDING) -> Floats:
    """The values less the others, and zero where the two differ only by rounding."""
    found, others = np.asarray(values - others, dtype=float), np.asarray(others)
    most = share * max(np.fmax.reduce(others, axis=None, initial=0), -np.fmin.reduce(others, axis=None, initial=0))
    near = (found <= most) & (found >= -most)  # few, so the closer look is quick
    found[near] = np.where(np.abs(found[near]) <= noise(others[near], share), 0.0, found[near])
    return found


def is_noise(low: Any, high: Any, within: Any = None) -> Any:
    """Whether the ends of a range differ, but by no more than `within`, which by default follows from their size."""
    half = high / 2 - low / 2  # halves cannot overflow when subtracted
    return (half > 0) & (half <= (noise(high, FLAT) if within is None else within) / 2)


def flattened(values: Floats, within: float | None = None) -> Floats:
    """The values, or one round value in their place if they differ only by rounding."""
    low, high = np.nanmin(values), np.nanmax(values)
    if not is_noise(low, high, within):
        return values
    middle, reach = float(np.nanmedian(values)), noise(high, FLAT) if within is None else within
    rounded = [0.0, *(float(f"{middle:.{digits}g}") for digits in range(1, 18))]
    return np.where(np.isnan(values), np.nan, next(near for near in rounded if abs(near - middle) <= reach))


def dense_ranks(table: Floats) -> Floats:
    """For each cell, the number of smaller values in its column. Values that differ only by rounding count as one."""
    order = np.argsort(table, axis=0)
    rising, ranks = np.take_along_axis(table / 2, order, axis=0), np.zeros(table.shape)
    np.put_along_axis(ranks, order[1:], np.cumsum(np.diff(rising, axis=0) > noise(rising[1:] * 2) / 2, axis=0), axis=0)
    return np.where(np.isnan(table), np.nan, ranks)


def snapped(values: Floats, levels: Sequence[float] | Floats) -> Floats:
    """The values, with those that miss a level only by rounding put on it, as 0.1 + 0.2 on 0.3."""
    for level in levels:
        near = (values >= level - abs(level) * ROUNDING) & (values <= level + abs(level) * ROUNDING)
        if near.any():
            values = np.where(near, level, values)
    return values
