"""From values to the two colors that paint them. Every style is a rule for those colors and their boundary."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from twotone_vl.color.ramps import Ramp
from twotone_vl.data.frames import Floats, Ints
from twotone_vl.transforms.scales.scale import ZERO_COLOR, Scale, Status

Style = Literal["two-tone", "discrete", "continuous", "horizon"]
Negative = Literal["mirror", "hang"]

SHADES = 16  # of an interval in the continuous style


@dataclass(frozen=True)
class Tones:
    """How each value is painted: `lower` up to `fraction` of the height, `upper` above. Both index `colors`."""

    interval: Ints
    fraction: Floats
    status: Ints
    upper: Ints
    lower: Ints
    colors: list[str]


@dataclass(frozen=True)
class ScaleSet:
    """A chart's scales. `index[variable, series]` says which one a strip uses, for its values less `shift`."""

    scales: list[Scale]
    index: Ints
    shift: Floats
    by: str
    style: Style = "two-tone"
    negative: Negative = "mirror"

    def tones(self, variable: Ints, series: Ints, values: Floats) -> Tones:
        """The tones of values in the given strips."""
        return self.tones_on(self.index[variable, series], values - self.shift[variable, series])

    def tones_on(self, numbers: Ints, values: Floats) -> Tones:
        """The tones of values on the scales with the given numbers."""
        size = len(values)
        interval, upper, lower = np.zeros(size, np.int64), np.zeros(size, np.int32), np.zeros(size, np.int32)
        fraction, status = np.zeros(size), np.zeros(size, np.int8)
        colors = {ZERO_COLOR: 0}
        for number, rows in _groups(numbers):
            scale = self.scales[number]
            interval[rows], fraction[rows], status[rows] = scale.locate(values[rows])
            own, above, below, fraction[rows] = self._styled(scale, interval[rows] % scale.intervals, fraction[rows])
            shared = np.array([colors.setdefault(color, len(colors)) for color in own])
            upper[rows], lower[rows] = shared[above], shared[below]
        zero = status == Status.ZERO
        upper[zero] = lower[zero] = 0
        fraction[status == Status.MISSING] = 0
        return Tones(interval, fraction, status, upper, lower, list(colors))

    def _styled(self, scale: Scale, interval: Ints, fraction: Floats) -> tuple[list[str], Ints, Ints, Floats]:
        """The style's colors, each value's upper and lower one among them, and the lower one's share."""
        if self.style in ("discrete", "continuous"):
            shades = 1 if self.style == "discrete" else SHADES
            count = scale.intervals * shades
            shade = interval * shades + np.minimum(fraction * shades, shades - 1).astype(int)
            return Ramp(scale.colors, "list").at((np.arange(count) + 0.5) / count), shade, shade, fraction * 0
        if self.style == "horizon" and self.negative == "mirror":
            under = interval < (scale.center or 0)
            return list(scale.colors), interval + under, interval + ~under, np.where(under, 1 - fraction, fraction)
        return list(scale.colors), interval, interval + 1, fraction


def _groups(numbers: Ints) -> Iterator[tuple[int, Ints | slice]]:
    if numbers.min() == numbers.max():
        yield int(numbers[0]), slice(None)
        return
    order = np.argsort(numbers, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1):
        yield int(numbers[rows[0]]), rows
