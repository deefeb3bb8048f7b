"""Whether values change slowly enough from pixel to pixel to be read (Saito et al. 2005, section 5)."""

from dataclasses import replace

import numpy as np

from twotone_vl.errors import listing, warn
from twotone_vl.transforms.cells import Cells
from twotone_vl.transforms.scales.scale import Status
from twotone_vl.transforms.scales.scale_set import ScaleSet, ValueColors

MOST_ZIGZAG = 0.1  # in strip heights for each pixel of width
FEWEST_CELLS = 200


def zigzag(cells: Cells, scales: ScaleSet, colors: ValueColors) -> np.ndarray:
    """For each variable, how far the boundary turns back on itself, in strip heights for each pixel."""
    if scales.style != "two-tone":
        colors = replace(scales, style="two-tone").paint(cells.variable, cells.series, cells.value)
    place = colors.interval + colors.fraction
    change = np.diff(np.where(colors.status == Status.OK, place, np.nan))
    change[cells.right[:-1] != cells.left[1:]] = np.nan
    for variable, numbers in enumerate(scales.index):
        if scales.scales[numbers[0]].states:  # they have no boundary
            change[cells.variable[1:] == variable] = 0
        if (scale := scales.scales[numbers[0]]).kind == "circular":  # the short way round
            own = cells.variable[1:] == variable
            change[own] = (change[own] + scale.intervals / 2) % scale.intervals - scale.intervals / 2
    back = np.where(change[:-1] * change[1:] < 0, np.minimum(np.abs(change[:-1]), np.abs(change[1:])), 0)
    size = len(scales.index)
    pixels = np.bincount(cells.variable, cells.right - cells.left, size)
    return np.bincount(cells.variable[1:-1], back, size) / pixels


def warn_if_too_fast(cells: Cells, scales: ScaleSet, colors: ValueColors, names: list[str]) -> None:
    if scales.style in ("discrete", "continuous") or len(cells.value) < FEWEST_CELLS:
        return
    if fast := [name for name, z in zip(names, zigzag(cells, scales, colors), strict=True) if z > MOST_ZIGZAG]:
        warn(
            f"The values of {listing(fast)} alternate too fast to be read at this width. Slow them down with "
            "resample= (with aggregate='max', 'min' or both) or smooth=, or give them room with wrap= or width=."
        )
