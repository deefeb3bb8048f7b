"""Scales for color lines, where a value has one color and a line has no room for any other mark."""

from dataclasses import replace

from twotone_vl.color.convert import unlike
from twotone_vl.color.ramps import Ramp
from twotone_vl.transforms.scales.fit import choose_ramp
from twotone_vl.transforms.scales.nominal import MOST_STATES
from twotone_vl.transforms.scales.scale import Scale, ScaleOptions, Status
from twotone_vl.transforms.scales.scale_set import ScaleSet, fit_scales
from twotone_vl.transforms.series.prepare import Prepared

# Every color of it has a hue, so that none is taken for the gray of the context or for a gap.
BLUE_RED = Ramp(
    ("#232f84", "#2f66b3", "#5aa3d2", "#98d6d6", "#e7dfb4", "#f7b055", "#ec7335", "#c9332a", "#840e28"), "diverging"
)
GRAYS = Ramp(("#f0f0f0", "#b8b8b8"), "sequential")  # light, so that a few brushed lines stand out
STEPS = 120  # about this many make a ramp look continuous
DEFAULT_LEVELS = 12

_QUIET = "#dcb0f5"
_SPARE = ("#ffffff", "#000000", "#ff00ff", "#00e000", "#00ffff", "#7a4a00", "#ffff00", "#0000ff", "#ff0000")


def fit_line_scales(prepared: Prepared, options: ScaleOptions) -> ScaleSet:
    """A continuous ramp through the thresholds, and colors unlike it for gaps, zeros and values out of range."""
    if options.levels is None and options.scale not in ("circular", "nominal"):
        options = replace(options, levels=DEFAULT_LEVELS)
    fitted, samples = fit_scales(prepared, options), prepared.variables[0]
    seen = {
        status for scale, _, own in fitted.split(0, samples.series, samples.value) for status in scale.statuses(own)
    }
    fills = _fills(fitted.scales[0], options)
    special = _special_colors(fills, seen)
    return replace(fitted, scales=[replace(scale, fills=fills, special=special) for scale in fitted.scales])


def fit_split_scales(prepared: Prepared, options: ScaleOptions, of_lines: ScaleSet) -> ScaleSet:
    """The scales for the same samples as strips: with the strips' usual thresholds, and by default the lines' hues."""
    fitted = fit_scales(prepared, options) if options.levels is None else of_lines
    first = fitted.scales[0]
    if options.palette is not None or first.repeats or first.kind == "nominal":
        return fitted
    center = None if _center(of_lines.scales[0], options) is None else first.center
    colors = tuple(BLUE_RED.colors(len(first.thresholds), center))
    return replace(fitted, scales=[replace(scale, colors=colors) for scale in fitted.scales])


def in_gray(scale: Scale) -> Scale:
    """The same steps in gray. A gap keeps its color, and any other value off the scale has the nearest gray."""
    grays = GRAYS.colors(len(scale.fills))
    nearest = {Status.BELOW: grays[0], Status.ZERO: grays[0], Status.ABOVE: grays[-1]}
    special = {status: nearest.get(status, color) for status, color in scale.special.items()}
    return replace(scale, fills=tuple(grays), special=special)


def _fills(scale: Scale, options: ScaleOptions) -> tuple[str, ...]:
    if scale.kind == "nominal":
        return scale.fills
    each, center = STEPS // scale.intervals, _center(scale, options)
    ramp = BLUE_RED if options.palette is None else choose_ramp(scale, options)
    if scale.repeats or ramp.kind == "categorical":
        ramp = Ramp(scale.colors, "list")
    return tuple(ramp.colors(each * scale.intervals, None if center is None else center * each - 0.5))


def _center(scale: Scale, options: ScaleOptions) -> float | None:
    """Where the colors diverge. A few values past zero should not cost half of the default ones."""
    chosen = options.palette is not None or options.origin is not None
    return scale.center if chosen or 0.2 <= (scale.center or 0) / scale.intervals <= 0.8 else None


def _special_colors(fills: tuple[str, ...], seen: set[Status]) -> dict[Status, str]:
    stride = 4 if len(fills) > MOST_STATES else 1  # a ramp is judged by a sample of its steps
    taken = [*fills[::stride], fills[-1]]
    special: dict[Status, str] = {}
    for status in sorted({Status.MISSING, *seen} - {Status.OK}):
        quiet = status == Status.ZERO  # zeros can be most of the picture
        special[status] = unlike([*taken, *special.values()], (_QUIET, *_SPARE) if quiet else _SPARE, 0.11, "ok")
    return special
