"""Several samples as one, and samples in order with no two at one x."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import MISSING_NAME, Floats, Ints
from twotone_vl.data.tables.samples import Samples
from twotone_vl.errors import TwoToneError
from twotone_vl.transforms.series.totals import GroupTotals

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
    "commonest": "commonest state",
    "rarest": "rarest state",
}


@dataclass(frozen=True)
class Aggregation:
    """How one variable of a chart is made from variable number `source` of the table.

    `given` is the user's aggregate, and `circle` a full turn if the values are directions. `nominal` values are
    the codes of states, which are picked and never averaged.
    """

    source: int
    column: str
    given: str | None = None
    circle: float | None = None
    nominal: bool = False

    def __post_init__(self) -> None:
        if self.nominal and self.given not in (None, "extreme", "commonest", "rarest"):
            raise TwoToneError(
                f"The states in {self.column!r} have no {WORDS[self.given or '']}. Leave out aggregate= for the "
                "commonest state, or use 'extreme' for the rarest."
            )

    @property
    def how(self) -> str:
        if self.nominal:
            return "rarest" if self.given in ("extreme", "rarest") else "commonest"
        return self.given or ("circular" if self.circle else "mean")

    @property
    def turn(self) -> float:
        return self.circle or 360


def combine(
    groups: Ints, values: Floats, size: int, how: str, turn: float = 360, weights: Floats | None = None
) -> Floats:
    """The aggregate of each of `size` groups, NaN for one with no value. `turn` is a full circle."""
    if how in ("commonest", "rarest"):
        return pick_state(groups, values, size, how == "rarest", weights)
    groups, values, weights = _known(groups, values, weights)
    if how == "median":
        return _median(groups, values, size, weights)
    totals = GroupTotals(groups, size)
    parts: dict[str, Any] = {"count": totals.count() if weights is None else totals.sum(weights)}
    for part in PARTS[how]:
        if part in ("min", "max"):
            parts[part] = totals.min(values) if part == "min" else totals.max(values)
        else:
            terms = values if part == "sum" else getattr(np, part)(values * (2 * np.pi / turn))
            parts[part] = totals.sum(terms if weights is None else terms * weights)
    return finish(parts, how, turn)


def combine_samples(
    groups: Ints, samples: Samples, size: int, how: str, turn: float, weights: Floats | None = None
) -> tuple[Floats, dict[str, Floats]]:
    """The aggregate of each group, and its `inputs`: those of the sample that was picked, or else their mean or sum."""
    value = combine(groups, samples.value, size, how, turn, weights)
    if not samples.inputs:
        return value, {}
    picks = how in ("min", "max", "extreme")
    unused = samples.value != value[groups] if picks else np.isnan(samples.value)
    if unused.any():
        unused &= ~np.isnan(value)[groups]  # a gap, as at a baseline of zero, still has an original
    inputs = {name: np.where(unused, np.nan, own) if unused.any() else own for name, own in samples.inputs.items()}
    return value, {
        name: combine(groups, own, size, "mean" if picks else how, turn, weights) for name, own in inputs.items()
    }


def _known(groups: Ints, values: Floats, weights: Floats | None) -> tuple[Ints, Floats, Floats | None]:
    if not np.isnan(values).any():
        return groups, values, weights
    known = ~np.isnan(values)
    return groups[known], values[known], None if weights is None else weights[known]


def _median(groups: Ints, values: Floats, size: int, weights: Floats | None) -> Floats:
    if weights is None:  # pandas need not look for the groups of a categorical
        known = pd.Categorical.from_codes(groups, pd.RangeIndex(size), validate=False)
        return pd.Series(values, copy=False).groupby(known, observed=False).median().to_numpy()
    order = np.lexsort((values, groups))
    groups, values, weights = groups[order], values[order], weights[order]
    shares = weights / np.bincount(groups, weights)[groups]
    upto = pd.Series(shares).groupby(groups).cumsum().to_numpy()
    middle = (upto >= 0.5 - 1e-9) & (upto - shares <= 0.5 + 1e-9)  # one value, or the two that meet at the half
    return combine(groups[middle], values[middle], size, "mean")


def pick_state(groups: Ints, codes: Floats, size: int, rarest: bool = False, weights: Floats | None = None) -> Floats:
    """The commonest or the rarest state in each of `size` groups, NaN for one with none.

    Of two that are tied in a group, the one that is rarer among all the codes wins, so that it is not hidden.
    """
    groups, codes, weights = _known(groups, codes, weights)
    states = codes.astype(np.int64)
    totals = np.bincount(states, weights, 1)
    pair, pairs = pd.factorize(groups * np.int64(len(totals)) + states)
    counts = np.bincount(pair, weights)
    group, state = np.divmod(pairs, len(totals))
    order = np.lexsort((state, totals[state], counts if rarest else -counts, group))
    winners = order[np.diff(group[order], prepend=-1) > 0]
    picked = np.full(size, np.nan)
    picked[group[winners]] = state[winners]
    return picked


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
    if _rising(samples.x, samples.series):  # a stable sort of small numbers is far quicker than one by two keys
        series = samples.series.astype(np.min_scalar_type(len(samples.keys)))
        order, series = np.argsort(series, kind="stable"), np.sort(series, kind="stable").astype(samples.series.dtype)
        return replace(samples, series=series, x=samples.x.take(order), value=samples.value.take(order))
    samples = samples.take(np.lexsort((samples.x, samples.series)))
    first = np.append(True, (np.diff(samples.series) != 0) | (np.diff(samples.x) != 0))
    if first.all():
        return samples
    if how is None:
        row = int(first.argmin())
        if samples.names[samples.series[row]] == MISSING_NAME:
            raise TwoToneError(
                f"{samples.series_title!r} is blank in the rows of more than one series. Fill it in, or name a "
                "column that tells them apart with series=."
            )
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
    return bool(np.all(major[1:] >= major[:-1]) and np.all((major[1:] > major[:-1]) | (minor[1:] > minor[:-1])))
