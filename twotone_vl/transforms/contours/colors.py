"""The scale of the bands, and the colors of the lines."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from coloraide import Color

from twotone_vl.color.convert import blend, ink_on, to_hex
from twotone_vl.color.ramps import Ramp
from twotone_vl.errors import warn_unused
from twotone_vl.options import is_list
from twotone_vl.transforms.contours.tables import Contours
from twotone_vl.transforms.scales.fit import BLEND_STEPS, choose_ramp
from twotone_vl.transforms.scales.scale import Scale, ScaleKind, ScaleOptions

LINE_LIGHTNESS = (0.52, 0.71)  # in Oklch; a thin line in this range shows on light and on dark themes


@dataclass(frozen=True)
class ContourColors:
    """The `scale` of the bands or of the heatmap, each level's line, and the color under it if there is a fill."""

    scale: Scale
    lines: list[str]
    under_lines: list[str] | None


def choose_colors(
    contours: Contours, line_color: str | None, filled: bool, heatmap: bool, opacity: float
) -> ContourColors:
    """Colors are dealt to a band below the first level, and one from each level up.

    The values may not reach all of these. So the same levels have the same colors, whatever the data.
    """
    bands, options, origin = contours.bands, contours.options, contours.origin
    levels, given = bands.levels, is_list(options.levels)
    edges, center = levels if given else bands.edges, None
    if origin is not None or edges[0] < 0 < edges[-1] or not edges.any():
        center = float(np.interp(origin or 0, edges, np.arange(len(edges)) + given))
    palette = [*options.palette] * 2 if is_list(options.palette) and len(options.palette) == 1 else options.palette
    dealt = Scale("linear", tuple(range(len(levels) + 2)), (), center)
    ramp = choose_ramp(dealt, ScaleOptions(palette=palette, origin=origin))
    if ramp.kind != "diverging" and palette is not None:
        warn_unused("with this palette=, which has no middle to put there", origin=origin is not None)
    band_ramp = _with_outer_bands(ramp, dealt.intervals) if given else ramp
    plain = _fills(band_ramp, dealt, 1)
    first, steps = int(len(levels) > 0 and bands.edges[0] == levels[0]), BLEND_STEPS if heatmap else 1
    fills = _fills(band_ramp, dealt, steps)[first * steps : (first + len(bands)) * steps]
    kind: ScaleKind = options.scale if bands.edges[0] > 0 else "linear"
    scale = Scale(kind, tuple(bands.edges.tolist()), (), None if center is None else center - first, tuple(fills))
    if line_color is not None:
        return ContourColors(scale, [to_hex(line_color)] * len(levels), None)
    if not (filled or heatmap):
        return ContourColors(scale, _line_colors(ramp, dealt), None)
    under = [blend(("#ffffff", blend(sides, 0.5)), opacity) for sides in pairwise(plain)]
    return ContourColors(scale, list(map(ink_on, under)), under)


def _with_outer_bands(ramp: Ramp, count: int) -> Ramp:
    """A list may have a color from each level up, or one between each two. The outer bands get tints of its ends."""
    if ramp.kind != "list" or count - len(ramp.stops) not in (1, 2):
        return ramp
    below, above = blend((ramp.stops[0], "#ffffff"), 0.55), blend((ramp.stops[-1], "#000000"), 0.35)
    return replace(ramp, stops=(below, *ramp.stops, above)[:count])


def _fills(ramp: Ramp, dealt: Scale, steps: int) -> list[str]:
    count = dealt.intervals * steps
    if count <= 2 and ramp.kind in ("sequential", "diverging"):  # the ends of a ramp alone are harsh
        return ramp.at([0.2, 0.7] if ramp.kind == "sequential" else [0.3, 0.7])[-count:]
    if ramp.kind == "categorical":
        return np.repeat(ramp.colors(dealt.intervals), steps).tolist()
    return ramp.colors(count, None if dealt.center is None else dealt.center * steps - 0.5)


def _line_colors(ramp: Ramp, dealt: Scale) -> list[str]:
    count = dealt.intervals - 1
    if ramp.kind in ("list", "categorical"):
        return ramp.colors(count)
    center = None if dealt.center is None else dealt.center - 1
    return list(map(_visible, ramp.colors(count, center) if count > 1 else ramp.at([0.7] * count)))


def _visible(color: str) -> str:
    parsed = Color(color).convert("oklch")
    parsed["l"] = float(np.interp(parsed["l"], (0.25, 0.95), LINE_LIGHTNESS))
    parsed["c"] *= 1.3
    return parsed.convert("srgb").to_string(hex=True)
