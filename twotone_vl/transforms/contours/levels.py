"""The levels of contours, and the bands between them."""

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
    if low == high:
        warn(f"Every value of {title!r} is {low:g}, so there are no contours.")
        band = np.clip(np.searchsorted(edges, low, "right") - 1, 0, len(edges) - 2)
        edges = edges[band : band + 2]
    elif options.levels == 1 or len(edges) < 3:  # one band would have no contour; take a round level near the middle
        inner = fit_scale(values, replace(options, levels=6), title).thresholds[1:-1]
        return _around(np.array([inner[len(inner) // 2] if inner else low / 2 + high / 2]), low, high, title)
    edges = np.unique([*edges, min(low, edges[0]), max(high, edges[-1])])
    return Bands(edges[1:-1], edges)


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
