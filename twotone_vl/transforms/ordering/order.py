"""The order of series: the `sort=` option."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd

from twotone_vl.data.frames import Floats, Ints, to_name
from twotone_vl.data.samples import Samples
from twotone_vl.errors import unknown

Sort = Literal["input", "name", "mean", "median", "min", "max", "first", "last"] | Sequence[Any]


def statistic(samples: Samples, name: str) -> Floats:
    """A pandas group statistic of each series of tidy samples, NaN for one with no value."""
    found = pd.Series(samples.value).groupby(samples.series).agg(name)
    return found.reindex(range(len(samples.keys))).to_numpy(dtype=float)


def order_series(samples: Samples, sort: Sort, reverse: bool = False) -> Ints:
    """The series from first to last. Low comes first, ties keep input order, and empty series come last."""
    names = samples.names
    if not isinstance(sort, str):
        listed = {to_name(key): place for place, key in enumerate(sort)}
        if strangers := [name for name in listed if name not in names]:
            raise unknown("series in sort=", strangers[0], names)
        key = np.array([listed.get(name, np.nan) for name in names], dtype=float)
    elif sort == "input":
        key = np.arange(len(names), dtype=float)
    elif sort == "name":
        key = _name_ranks(samples.keys)
    else:
        key = statistic(samples, sort)
    return np.argsort(-key if reverse else key, kind="stable")


def _name_ranks(keys: pd.DataFrame) -> Floats:
    """Numbers and dates by value; text without regard to case, with 'b2' before 'b10'."""

    def natural(column: pd.Series) -> pd.Series:
        if column.dtype.kind in "iufmM":
            return column
        return column.map(to_name).astype(str).str.casefold().str.replace(r"\d+", lambda m: m[0].zfill(20), regex=True)

    return np.argsort(keys.sort_values(list(keys.columns), key=natural, kind="stable").index).astype(float)
