"""Several samples as one, and samples in order with no two at one x."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from twotone_vl.data.frames import Floats, Ints
from twotone_vl.data.samples import Samples
from twotone_vl.errors import TwoToneError

Aggregate = Literal["mean", "median", "min", "max", "sum", "extreme", "circular"]

# What each aggregate is made from. Every engine computes these parts; `finish` does the rest.
PARTS = {
    "mean": ("sum",),
    "median": ("median",),
    "min": ("min",),
    "max": ("max",),
    "sum": ("sum",),
    "extreme": ("sum", "min", "max"),
    "circular": ("sin", "cos"),
}
WORDS = {
    "mean": "mean",
    "median": "median",
    "min": "minimum",
    "max": "maximum",
    "sum": "sum",
    "extreme": "most extreme value",
    "circular": "circular mean",
}


@dataclass(frozen=True)
class Aggregation:
    """How one variable of a chart is made from variable number `source` of the table.

    `given` is the user's aggregate, and `circle` a full turn if the values are directions.
    """

    source: int
    column: str
    given: str | None = None
    circle: float | None = None

    @property
    def how(self) -> str:
        return self.given or ("circular" if self.circle else "mean")

    @property
    def turn(self) -> float:
        return self.circle or 360


def combine(groups: Ints, values: Floats, size: int, how: str, turn: float = 360) -> Floats:
    """The aggregate of each of `size` groups, NaN for one with no value. `turn` is a full circle."""
    missing = np.isnan(values)
    if missing.any():
        groups, values = groups[~missing], values[~missing]
    parts: dict[str, Any] = {"count": np.bincount(groups, minlength=size)}
    for part in PARTS[how]:
        if part == "median":
            parts[part] = pd.Series(values).groupby(groups).median().reindex(range(size)).to_numpy()
        elif part in ("min", "max"):
            parts[part] = np.full(size, np.inf if part == "min" else -np.inf)
            (np.minimum if part == "min" else np.maximum).at(parts[part], groups, values)
        else:
            terms = values if part == "sum" else getattr(np, part)(values * (2 * np.pi / turn))
            parts[part] = np.bincount(groups, terms, size)
    return finish(parts, how, turn)


def finish(parts: dict[str, Any], how: str, turn: float = 360) -> Floats:
    """An aggregate from its `PARTS` and the count of values."""
    count = np.where(parts["count"] > 0, parts["count"], np.nan)
    if how == "mean":
        result = parts["sum"] / count
    elif how == "extreme":  # the minimum or the maximum, whichever is further from the mean
        mean = parts["sum"] / count
        result = np.where((mean - parts["min"]) * (1 - 1e-9) > parts["max"] - mean, parts["min"], parts["max"])
    elif how == "circular":  # directions that cancel out have no mean
        angle = np.round(np.arctan2(parts["sin"], parts["cos"]) * turn / (2 * np.pi), 10) % turn
        result = np.where(np.hypot(parts["sin"], parts["cos"]) > 1e-9 * count, angle, np.nan)
    else:
        result = parts[how]
    return np.where(np.isnan(count), np.nan, result)


def tidy(samples: Samples, how: str | None, turn: float = 360) -> Samples:
    """The samples sorted by series and x, with duplicates combined by `how` or, without it, refused."""
    if _rising(samples.series, samples.x):
        return samples
    samples = samples.take(np.lexsort((samples.x, samples.series)))
    first = np.append(True, (np.diff(samples.series) != 0) | (np.diff(samples.x) != 0))
    if first.all():
        return samples
    if how is None:
        row = int(first.argmin())
        raise TwoToneError(
            f"{samples.names[samples.series[row]]!r} has more than one sample at {samples.axis.title} = "
            f"{samples.axis.labels(samples.x[[row]])[0]}. Name the column that "
            "tells them apart with series=, or combine them with aggregate='mean' (or min, max or sum)."
        )
    groups = np.cumsum(first) - 1
    return replace(samples.take(first), value=combine(groups, samples.value, groups[-1] + 1, how, turn))


def without_duplicates(samples: Samples, how: str | None, turn: float = 360) -> Samples:
    """Like `tidy`, but in any order, so that a table in the order of x need not be sorted."""
    return samples if _rising(samples.x, samples.series) else tidy(samples, how, turn)


def _rising(major: Any, minor: Any) -> bool:
    """Whether the pairs are in strictly rising order."""
    return bool(np.all((major[1:] > major[:-1]) | ((major[1:] == major[:-1]) & (minor[1:] > minor[:-1]))))
