"""One color for each value, and the gray that stands for it outside a brush."""

from dataclasses import dataclass, replace

import numpy as np
from coloraide import Color

from twotone_vl.color.ramps import Ramp, get_ramp
from twotone_vl.data.frames import Floats, Ints
from twotone_vl.transforms.scales.scale import Coloring, Scale, Status, fit_scale

# Every color of it has a hue, so that none is taken for the gray of the context or for a gap.
BLUE_RED = Ramp(
    ("#232f84", "#2f66b3", "#5aa3d2", "#98d6d6", "#e7dfb4", "#f7b055", "#ec7335", "#c9332a", "#840e28"), "diverging"
)
GRAYS = Ramp(("#d2d2d2", "#4e4e4e"), "sequential")
SHADES = 120  # about this many steps make a ramp look continuous

_QUIET = "#dcb0f5"
_SPARE = ("#ffffff", "#000000", "#ff00ff", "#00e000", "#00ffff", "#7a4a00", "#ffff00", "#0000ff", "#ff0000")


@dataclass(frozen=True)
class Shades:
    """`colors` and `grays` start with the `steps` of the ramp; the looks of the `special` values follow."""

    scale: Scale
    steps: int
    special: tuple[Status, ...]
    colors: list[str]
    grays: list[str]

    def of(self, values: Floats) -> Ints:
        """Each value's index into `colors` and `grays`."""
        interval, fraction, status = self.scale.locate(values.ravel())
        each = self.steps // self.scale.intervals
        shade = interval * each + np.clip(fraction * each, 0, each - 1).astype(int)
        for number, kind in enumerate(self.special):
            shade[status == kind] = self.steps + number
        return shade.reshape(values.shape)


def fit_shades(values: Floats, coloring: Coloring, name: str) -> Shades:
    """A continuous ramp through the thresholds, and colors unlike it for gaps, zeros and values out of range."""
    scale = fit_scale(values, coloring if coloring.levels is not None else _with_default_levels(coloring), name)
    each = SHADES // scale.intervals
    steps = each * scale.intervals
    ramp, center = BLUE_RED if coloring.palette is None else get_ramp(coloring.palette), scale.center
    if scale.repeats or ramp.kind == "categorical":
        ramp = Ramp(scale.colors, "list")
    if coloring.palette is None and center is not None and not 1 / 3 <= center / scale.intervals <= 2 / 3:
        center = None  # a few values past zero should not cost half of the colors
    colors = ramp.colors(steps, None if center is None else center * each - 0.5)
    grays = GRAYS.colors(steps)
    seen = set(scale.locate(values)[2].tolist())
    special = (Status.MISSING, *(kind for kind in (Status.BELOW, Status.ABOVE, Status.ZERO) if kind in seen))
    taken, extra = colors[::4] + colors[-1:], list[str]()
    for kind in special:  # zeros can be most of the picture, so theirs is a quiet color
        quiet = kind == Status.ZERO
        extra.append(_unlike(taken + extra + ([] if quiet else grays[::8]), (_QUIET, *_SPARE) if quiet else _SPARE))
    clamped = {Status.BELOW: grays[0], Status.ZERO: grays[0], Status.ABOVE: grays[-1]}
    return Shades(scale, steps, special, colors + extra, grays + [clamped.get(kind, extra[0]) for kind in special])


def _with_default_levels(coloring: Coloring) -> Coloring:
    return coloring if coloring.scale == "circular" else replace(coloring, levels=12)


def _unlike(taken: list[str], spare: tuple[str, ...]) -> str:
    """The first spare color that is far from all that are taken, or else the farthest."""
    places = np.array([Color(color).convert("oklab").coords() for color in (*spare, *taken)])
    distance = np.linalg.norm(places[: len(spare), None] - places[len(spare) :], axis=2).min(axis=1)
    return spare[int(np.argmax(np.minimum(distance, 0.11)))]
