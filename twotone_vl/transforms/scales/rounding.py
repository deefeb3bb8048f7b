"""Values that differ only by rounding, which a threshold between them would show as a pattern."""

from collections.abc import Sequence

import numpy as np

from twotone_vl.data.tables.frames import Floats

ROUNDING = 4e-15  # the share of a value by which a few steps of arithmetic may be off


def flattened(values: Floats) -> Floats:
    """The values, or one value in their place if they differ only by rounding."""
    low, high = np.nanmin(values), np.nanmax(values)
    if not 0 < high / 2 - low / 2 <= abs(high) * 5e-14:
        return values
    return np.where(np.isnan(values), np.nan, float(f"{np.nanmedian(values):.14g}"))


def snapped(values: Floats, levels: Sequence[float] | Floats) -> Floats:
    """The values, with those that miss a level only by rounding put on it, as 0.1 + 0.2 on 0.3."""
    for level in levels:
        near = (values >= level - abs(level) * ROUNDING) & (values <= level + abs(level) * ROUNDING)
        if near.any():
            values = np.where(near, level, values)
    return values
