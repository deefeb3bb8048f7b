"""The statistics of each series."""

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.data.tables.samples import Samples
from twotone_vl.transforms.series.aggregate import combine


def statistic(samples: Samples, name: str) -> Floats:
    """`row_statistic` of tidy samples."""
    return row_statistic(name, samples.series, samples.x, samples.value, len(samples.keys))


def row_statistic(name: str, row: Ints, x: Floats, value: Floats, count: int, turn: float | None = None) -> Floats:
    """One of `STATISTICS`, or the 'midpoint' of the range, for each of `count` rows. NaN for one with too few values.

    The values come in order of x within each row. With a full `turn` they are directions, which lie around their mean.
    """
    known = ~np.isnan(value)
    if not known.all():
        row, x, value = row[known], x[known], value[known]

    def of(values: Floats, how: str) -> Floats:
        return pd.Series(values).groupby(row).agg(how).reindex(range(count)).to_numpy(dtype=float)

    if turn and name in ("mean", "median", "std", "range", "trend"):
        mean = combine(row, value, count, "circular", turn)
        if name == "mean":
            return mean
        center = np.nan_to_num(mean)[row]
        found = row_statistic(name, row, x, center + (value - center + turn / 2) % turn - turn / 2, count)
        return found % turn if name == "median" else found
    if name == "midpoint":
        return of(value, "min") / 2 + of(value, "max") / 2
    if name == "range":
        return of(value, "max") - of(value, "min")
    if name == "peak":
        return of(np.where(value == of(value, "max")[row], x, np.nan), "min")
    if name == "trend":
        along, above = x - of(x, "mean")[row], value - of(value, "first")[row]
        spread = of(along**2, "sum")
        return of(along * above, "sum") / np.where(spread > 0, spread, np.nan)
    return of(value, name)
