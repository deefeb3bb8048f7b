"""The levels of contours, and the bands between them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Literal

import numpy as np

from twotone_vl.data.tables.frames import Floats
from twotone_vl.errors import TwoToneError, warn
from twotone_vl.limits import MAX_INTERVALS
from twotone_vl.options import Range, is_list
from twotone_vl.transforms.scales.fit import fit_scale
from twotone_vl.transforms.scales.rounding import snapped
from twotone_vl.transforms.scales.scale import ScaleOptions

Isovalues = Annotated[int, Range(1, MAX_INTERVALS)] | Sequence[float]
LevelScale = Literal["linear", "log"]

MAX_ISOVALUES = 100
_LOG_STEPS = (
    (1, 2, 5),
    (1, 1.5, 2, 3, 5, 7),
    (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8),
    (1, 1.1, 1.25, 1.4, 1.6, 1.8, 2, 2.25, 2.5, 2.8, 3.2, 3.6, 4, 4.5, 5, 5.6, 6.3, 7.1, 8, 9),
)


@dataclass(frozen=True)
class Bands:
    """Rising levels, and the edges of the bands that they divide the values into.

    The outer edges are round numbers if the levels are, and otherwise the least and the greatest value.
    """

    levels: Floats
    edges: Floats

    def __len__(self) -> int:
        return len(self.edges) - 1


def choose_bands(values: Floats, options: ScaleOptions, title: str) -> Bands:
    """The bands at the user's own levels, or else at round ones."""
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    options = replace(options, palette=None)  # only the thresholds count here
    if is_list(options.levels):
        return _around(np.array(options.levels, dtype=float), low, high, title)
    values = np.array([low, high]) if (options.scale, options.breaks) == ("linear", "round") else values.ravel()
    edges = np.array(fit_scale(values, options, title).thresholds)
    if options.scale == "log" and options.base is None and low < high < 10 * low:
        edges = _fine_log_edges(low, high, options.count, edges, title)
    if low == high:
        warn(f"Every value of {title!r} is {low:g}, so there are no contours.")
        band = np.clip(np.searchsorted(edges, low, "right") - 1, 0, len(edges) - 2)
        edges = edges[band : band + 2]
    elif options.levels == 1 or len(edges) < 3:  # one band would have no contour; take a round level near the middle
        inner = fit_scale(values, replace(options, levels=6), title).thresholds[1:-1]
        return _around(np.array([inner[len(inner) // 2] if inner else low / 2 + high / 2]), low, high, title)
    edges = np.unique([*edges, min(low, edges[0]), max(high, edges[-1])])
    return Bands(edges[1:-1], edges)


def _fine_log_edges(low: float, high: float, count: int, even: Floats, title: str) -> Floats:
    """About `count` round steps of nearly one ratio over less than a power of ten, or else the `even` ones."""
    choices, power = [], math.floor(math.log10(low))
    for mantissas in _LOG_STEPS:
        steps = np.array([float(f"{m}e{p}") for p in range(power - 1, power + 3) for m in mantissas])
        choices.append(steps[np.searchsorted(steps, low, "right") - 1 : np.searchsorted(steps, high) + 1])
    edges = min(choices, key=lambda each: abs(math.log((len(each) - 1) / count)))
    if len(edges) - 1 >= min(count / 2, 4):
        return edges
    warn(
        f"The values of {title!r} run only from {low:g} to {high:g}, which is too little for round log levels, so the "
        "levels are evenly spaced. Leave scale='log' out, or give levels= a list."
    )
    return even


def _around(levels: Floats, low: float, high: float, title: str) -> Bands:
    if not 1 <= len(levels) <= MAX_ISOVALUES:
        raise TwoToneError(f"levels= takes 1 to {MAX_ISOVALUES} isovalues, not {len(levels):,}; or give a count.")
    levels = np.unique(levels)
    low, high = snapped(np.array([low, high]), levels).tolist()
    if levels[0] > high or levels[-1] < low:
        warn(f"No level lies within the values of {title!r}, which run from {low:g} to {high:g}. Check levels=.")
    below = [low] if low < levels[0] else []
    # A lone level at the greatest value, as in a mask, still has a band of its own.
    above = [high] if high > levels[-1] else levels.tolist() if len(levels) == 1 else []
    return Bands(levels, np.array([*below, *levels, *above]))
