"""From values to the two colors that paint them, on one scale or several."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from twotone_vl.data.frames import Floats, Ints
from twotone_vl.data.samples import Samples
from twotone_vl.errors import TwoToneError, plural, warn
from twotone_vl.options import is_list
from twotone_vl.transforms.scales import ZERO_COLOR, Coloring, Scale, Status, fit_scale

ScaleBy = Literal["all", "series"]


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
    """A chart's scales. `index[variable, series]` says which one a strip uses."""

    scales: list[Scale]
    index: Ints
    by: ScaleBy

    def tones(self, variable: Ints, series: Ints, values: Floats) -> Tones:
        """The tones of values in the given strips."""
        return self.tones_on(self.index[variable, series], values)

    def tones_on(self, numbers: Ints, values: Floats) -> Tones:
        """The tones of values on the scales with the given numbers."""
        size = len(values)
        interval, upper, lower = (np.zeros(size, np.int32) for _ in range(3))
        fraction, status = np.zeros(size), np.zeros(size, np.int8)
        colors = {ZERO_COLOR: 0}
        for number, rows in _groups(numbers):
            scale = self.scales[number]
            interval[rows], fraction[rows], status[rows] = scale.locate(values[rows])
            shared = np.array([colors.setdefault(color, len(colors)) for color in scale.colors])
            upper[rows], lower[rows] = shared[interval[rows]], shared[interval[rows] + 1]
        zero = status == Status.ZERO
        upper[zero] = lower[zero] = 0
        return Tones(interval, fraction, status, upper, lower, list(colors))


def _groups(numbers: Ints) -> Iterator[tuple[int, Ints | slice]]:
    if numbers.min() == numbers.max():
        yield int(numbers[0]), slice(None)
        return
    order = np.argsort(numbers, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1):
        yield int(numbers[rows[0]]), rows


def fit_scales(variables: list[Samples], coloring: Coloring, by: ScaleBy) -> ScaleSet:
    """The scales for tidy samples, with one warning for all values that fall outside given levels."""
    shape, name = (len(variables), len(variables[0].keys)), variables[0].variable
    if by == "all":
        groups, index = [np.concatenate([v.value for v in variables])], np.zeros(shape, int)
    elif is_list(coloring.levels):
        raise TwoToneError("scale_by='series' picks thresholds for each series. Give levels= a count, not a list.")
    else:
        groups = [samples.value[part] for samples in variables for part in samples.slices()]
        index = np.arange(len(groups)).reshape(shape)
    scales = [fit_scale(values, coloring, name, exact=by == "series") for values in groups]
    if is_list(coloring.levels):
        status = scales[0].locate(groups[0])[2]
        below, above = int(np.sum(status == Status.BELOW)), int(np.sum(status == Status.ABOVE))
        if below or above:
            low, *_, high = scales[0].thresholds
            warn(
                f"{plural(below + above, 'value')} of {name!r} outside levels= ({below:,} below {low:g}, {above:,} "
                f"above {high:g}): clamped and marked as out of range. Widen levels= to show them."
            )
    return ScaleSet(scales, index, by)
