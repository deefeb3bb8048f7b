"""Variables of any unit on one scale."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats
from twotone_vl.errors import TwoToneError, unknown
from twotone_vl.transforms.scales.rounding import dense_ranks, is_noise

Scaling = Literal["range", "linear", "zscore", "rank", "log", "logluv", "nominal"]
ScaledBy = Literal["variable", "all", "row"]

LEAST_RATIO, MOST_RATIO = 10.0, 1e18


def as_range(scale: Any) -> Any:
    """A `scale=` with 'range' in place of 'linear', which is what the other charts call it."""
    if isinstance(scale, Mapping):
        return {name: as_range(own) for name, own in scale.items()}
    return "range" if scale == "linear" else scale


@dataclass(frozen=True)
class Scaled:
    """`values` are z-scores or the codes of states, or else run from 0 to 1. `kinds` has each variable's scaling.

    With 'logluv', luminance is a value over its cell in `peaks`, and `values` place its logarithm between
    1 / `ratio` and 1.
    """

    values: Floats
    kinds: list[str]
    by: ScaledBy
    peaks: Floats
    ratio: float

    @property
    def kind(self) -> str:
        """The scaling of all variables, or 'mixed'."""
        return self.kinds[0] if len(set(self.kinds)) == 1 else "mixed"

    @property
    def logarithmic(self) -> np.ndarray:
        return np.isin(self.kinds, ["log", "logluv"])


def standardize(
    values: Floats,
    variables: list[str],
    scale: Scaling | Mapping[str, Scaling],
    by: ScaledBy,
    ranges: Mapping[str, Sequence[float]],
) -> Scaled:
    """Scale each variable, each row, or all as one. What is constant is in the middle; zero on a log scale is at 0.

    `ranges` take the place of some variables' own least and greatest values.
    """
    kinds = _kinds(variables, scale, by)
    for i in np.flatnonzero(np.isin(kinds, ["log", "logluv"]) & (values < 0).any(axis=0)):
        raise TwoToneError(
            f"A log scale cannot show negative values, and {variables[i]!r} goes down to {np.nanmin(values[:, i]):g}. "
            "Use scale='range' or scale='rank', or mark them as missing."
        )
    table = {"variable": values, "row": values.T, "all": values.reshape(-1, 1)}[by]
    peaks = np.fmax.reduce(table)
    if (flat := is_noise(np.fmin.reduce(table), peaks)).any():
        table = np.where(flat & ~np.isnan(table), peaks, table)
    peaks, ratio = np.where(peaks > 0, peaks, 1), LEAST_RATIO
    if kinds[0] == "logluv":
        decades = _logs(table) - np.log10(peaks)
        ratio = float(10 ** np.clip(np.nan_to_num(-np.fmin.reduce(decades, axis=None)), 1, np.log10(MOST_RATIO)))
        scaled = np.where(table == 0, 0, np.maximum(1 + decades / np.log10(ratio), 0))
    else:
        scaled = np.empty(table.shape)
        for kind in set(kinds):
            own = np.equal(kinds, kind) if by == "variable" else slice(None)
            scaled[:, own] = _SCALINGS[kind](table[:, own])
    for name, ends in ranges.items():
        number = _ranged_variable(str(name), ends, variables, kinds, by)
        clamped = np.append(np.clip(values[:, number], ends[0], ends[1]), np.array(ends))
        scaled[:, number] = _SCALINGS[kinds[number]](clamped[:, None])[:-2, 0]
    if by == "row":
        return Scaled(scaled.T, kinds, by, np.broadcast_to(peaks[:, None], values.shape), ratio)
    return Scaled(scaled.reshape(values.shape), kinds, by, np.broadcast_to(peaks, values.shape), ratio)


def _kinds(variables: list[str], scale: Scaling | Mapping[str, Scaling], by: ScaledBy) -> list[str]:
    if not isinstance(scale, Mapping):
        return [scale] * len(variables)
    named = {str(name): kind for name, kind in scale.items()}
    if strangers := [name for name in named if name not in variables]:
        raise unknown("variable in scale=", strangers[0], variables)
    kinds: list[str] = [named.get(name, "range") for name in variables]
    if (len(set(kinds)) > 1 and (by != "variable" or {"zscore", "logluv"} & set(kinds))) or "nominal" in kinds:
        raise TwoToneError(
            "Only 'range', 'rank' and 'log' can share a legend, and only with scale_by='variable'. "
            "Give scale= one name for all variables."
        )
    return kinds


def _ranged_variable(name: str, ends: Sequence[float], variables: list[str], kinds: list[str], by: ScaledBy) -> int:
    if name not in variables:
        raise unknown("variable in levels=", name, variables)
    kind = kinds[i := variables.index(name)]
    if by != "variable" or kind not in ("range", "log"):
        raise TwoToneError("A dict in levels= needs scale_by='variable', and a range or log scale. Give it a list.")
    if len(ends) != 2 or not (0 if kind == "log" else -np.inf) < ends[0] < ends[1]:
        raise TwoToneError(
            f"levels= must give {name!r} a low and a higher value, above 0 on a log scale, not {list(ends)}."
        )
    return i


def _by_range(table: Floats) -> Floats:
    low, high = np.fmin.reduce(table) / 2, np.fmax.reduce(table) / 2  # halves cannot overflow when subtracted
    return np.where(high > low, (table / 2 - low) / np.where(high > low, high - low, 1), table * 0 + 0.5)


def _by_zscore(table: Floats) -> Floats:
    unit = pd.DataFrame(_by_range(table))
    spread = unit.std()
    return ((unit - unit.mean()) / spread.where(spread > 0, 1)).to_numpy()


def _by_rank(table: Floats) -> Floats:
    """Ties share their mean rank."""
    count = np.sum(~np.isnan(table), axis=0)
    ranks = pd.DataFrame(dense_ranks(table)).rank().to_numpy()
    return np.where(count > 1, (ranks - 1) / np.maximum(count - 1, 1), table * 0 + 0.5)


def _by_log(table: Floats) -> Floats:
    return np.where(table == 0, 0, _by_range(_logs(table)))


def _logs(table: Floats) -> Floats:
    return np.log10(np.where(table > 0, table, np.nan))


_SCALINGS: dict[str, Callable[[Floats], Floats]] = {
    "range": _by_range,
    "zscore": _by_zscore,
    "rank": _by_rank,
    "log": _by_log,
    "nominal": np.asarray,
}
