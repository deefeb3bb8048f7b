"""Choosing the thresholds and the colors of one scale."""

from dataclasses import replace

import numpy as np

from twotone_vl.color.ramps import HUE_FAMILIES, Ramp, get_ramp
from twotone_vl.data.tables.frames import Floats
from twotone_vl.errors import TwoToneError, plural, warn
from twotone_vl.options import is_list
from twotone_vl.transforms.scales import thresholds as th
from twotone_vl.transforms.scales.nominal import nominal_scale
from twotone_vl.transforms.scales.rounding import difference, flattened
from twotone_vl.transforms.scales.scale import Scale, ScaleOptions, Status

BLEND_STEPS = 16  # the fills of an interval in the continuous style
HORIZON_GROUND = "#f2f2f2"


def fit_scale(values: Floats, options: ScaleOptions, name: str) -> Scale:
    """The scale for the values of the variable `name`. An origin that is a word has been subtracted from them.

    With `scale_by='series'`, the scales of different values differ in their thresholds alone.
    """
    if options.scale == "nominal":
        return nominal_scale(options.states, options.palette)
    values, exact = values[~np.isnan(values)], options.scale_by == "series"
    if options.scale == "log":
        check_not_negative(values, name)
        values = values[values > 0]
    if options.style == "horizon":
        options = _horizon_options(values, options)
    origin = 0.0 if isinstance(options.origin, str) else options.origin
    thresholds = _thresholds(flattened(values) if len(values) else np.ones(1), options, origin, exact)
    center = None
    if origin is not None or (options.scale == "linear" and not exact and thresholds[0] < 0 < thresholds[-1]):
        center = float(np.interp(origin or 0, thresholds, np.arange(len(thresholds))))
    scale = Scale(options.scale, tuple(thresholds), (), center)
    ramp = choose_ramp(scale, options)
    scale = _with_fills(replace(scale, colors=_threshold_colors(scale, ramp, options)), ramp, options)
    return _with_ground(scale, options) if options.style == "horizon" else scale


def choose_ramp(scale: Scale, options: ScaleOptions) -> Ramp:
    """The user's palette, or the one that suits the thresholds.

    A list of colors has its middle at an origin, unless it has a color for each of the user's own levels.
    """
    if options.palette is None:
        cyclic = {"periodic": "cycle", "circular": "compass"}
        return get_ramp(cyclic.get(scale.kind, "balance" if scale.center else options.default_palette))
    ramp = get_ramp(options.palette)
    if ramp.kind != "list" or options.origin is None or (is_list(options.levels) and _is_paired(ramp, scale, options)):
        return ramp
    # At an end of the scale, an origin would cost a list from light to dark half of its colors.
    return replace(ramp, kind="diverging") if 0 < (scale.center or 0) < scale.intervals or ramp.turns else ramp


def _is_paired(ramp: Ramp, scale: Scale, options: ScaleOptions) -> bool:
    """Whether there is a color for each threshold or, in the discrete style, for each interval."""
    return len(ramp.stops) - scale.intervals in ((0, 1) if options.style == "discrete" else (1,))


def _threshold_colors(scale: Scale, ramp: Ramp, options: ScaleOptions) -> tuple[str, ...]:
    count = len(scale.thresholds)
    if scale.repeats:
        if scale.intervals < 3:
            raise TwoToneError("Colors that repeat need at least three intervals to be told apart. Use more levels=.")
        closed = ramp.kind == "cyclic" or ramp.stops[0] == ramp.stops[-1]
        colors = ramp.colors(count)[:-1] if closed else ramp.colors(count - 1)
        return (*colors, colors[0])
    if scale.kind == "log" and (options.palette is None or str(options.palette) in HUE_FAMILIES):
        return tuple(ramp.at(np.linspace(0.15, 1, count)))  # the palest colors would pass for zero's
    if ramp.kind == "categorical" and options.style == "discrete" and len(ramp.stops) == scale.intervals:
        return (*ramp.stops, ramp.stops[-1])
    return tuple(ramp.colors(count, scale.center))


def _with_fills(scale: Scale, ramp: Ramp, options: ScaleOptions) -> Scale:
    """Fills are blends of the thresholds' colors. Colors that the user chose one by one are never blended."""
    if options.style == "discrete" and (
        ramp.kind == "categorical" or (ramp.kind == "list" and _is_paired(ramp, scale, options))
    ):
        top = not scale.repeats and (ramp.kind == "list" or is_list(options.levels))
        fills = ramp.stops[: scale.intervals + top]
        return replace(scale, fills=fills, top_fill=len(fills) > scale.intervals)
    count = scale.intervals * (BLEND_STEPS if options.style == "continuous" else 1)
    return replace(scale, fills=tuple(Ramp(scale.colors, "list").at((np.arange(count) + 0.5) / count)))


def _horizon_options(values: Floats, options: ScaleOptions) -> ScaleOptions:
    if options.scale in ("periodic", "circular"):
        raise TwoToneError(f"A horizon chart has an origin, and a {options.scale} scale has none. Leave style= out.")
    if options.origin is None and options.scale_by != "series" and np.any(values < 0):
        return replace(options, origin=0.0)
    return options


def _with_ground(scale: Scale, options: ScaleOptions) -> Scale:
    """The origin of a horizon chart is a threshold, in a color that recedes like a background."""
    center = scale.center or 0
    if center % 1:
        raise TwoToneError("The origin of a horizon chart must be a threshold. Add it to levels=, or change origin=.")
    if is_list(options.palette):
        return scale
    return replace(scale, colors=tuple(HORIZON_GROUND if i == center else c for i, c in enumerate(scale.colors)))


def check_not_negative(values: Floats, name: str) -> None:
    if (negative := values[values < 0]).size:
        raise TwoToneError(
            f"A log scale cannot show negative values, and {name!r} has {len(negative):,}, down to "
            f"{negative.min():g}. Use scale='linear', or mark them as missing."
        )


def _thresholds(values: Floats, options: ScaleOptions, origin: float | None, exact: bool) -> list[float]:
    if is_list(options.levels):
        thresholds = th.given_thresholds(options.levels)
        if options.scale == "log" and thresholds[0] <= 0:
            raise TwoToneError("On a log scale the thresholds in levels= must be above 0. Zero has its own look.")
        return thresholds
    count = options.count
    if period := options.circle or options.period:
        return [float(f"{period * i / count:.15g}") for i in range(count + 1)]
    if options.scale == "periodic":  # about three cycles in all
        return th.exactly(0, np.ptp(values) / 3, count)
    if options.scale == "log":
        thresholds = th.log_thresholds(values.min(), values.max(), count, options.base)
        return np.geomspace(thresholds[0], thresholds[-1], count + 1).tolist() if exact else thresholds
    if options.breaks == "quantile":
        if exact:
            raise TwoToneError("breaks='quantile' needs a legend for each scale, so it cannot have scale_by='series'.")
        return th.quantile_thresholds(values, count, origin)
    low, high = th.robust_range(values) if options.breaks == "robust" else (values.min(), values.max())
    if origin is None:
        return th.exactly(low, high, count) if exact else th.round_thresholds(low, high, count)
    low, high = min(float(difference(low, origin)), 0), max(float(difference(high, origin)), 0)
    if exact and options.origin == "min":  # nothing lies below it
        offsets = th.exactly(0, high, count)
    elif exact:
        half = th.exactly(0, max(-low, high), max(1, count // 2))
        offsets = [-offset for offset in half[:0:-1]] + half
    else:
        offsets = th.round_thresholds(low, high, count)
    return [float(f"{origin + offset:.15g}") if offset else float(origin) for offset in offsets]


def count_outside(scale: Scale, values: Floats, name: str) -> list[str]:
    """In words, the values that a scale clamps, if any."""
    status, (low, *_, high) = scale.locate(values)[2], scale.thresholds
    below, above = int(np.sum(status == Status.BELOW)), int(np.sum(status == Status.ABOVE))
    counts = f"{below:,} below {low:g}, {above:,} above {high:g}"
    return [f"{plural(below + above, 'value')} of {name!r} ({counts})"] if below or above else []


def warn_outside(counts: list[str]) -> None:
    if counts:
        warn(f"Outside levels=, and so clamped and marked: {'; '.join(counts)}. Widen levels= to show them.")
