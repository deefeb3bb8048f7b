"""The colors of a data image: a scale for the cells, and a color for each category beside it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from twotone_vl.charts.parts.layers import Spec, calculate, lookup
from twotone_vl.color.categories import MOST_CATEGORIES, categorical
from twotone_vl.color.convert import ink_on, unlike
from twotone_vl.color.logluv import AMBER, chromaticity_of
from twotone_vl.color.makers import logluv
from twotone_vl.color.ramps import PaletteLike, get_ramp
from twotone_vl.data.frames import Floats, Ints
from twotone_vl.errors import TwoToneError
from twotone_vl.transforms.attributes import Attribute, read_categories
from twotone_vl.transforms.image import DataImage
from twotone_vl.transforms.scales.scale import Scale, Status

RAMP_STEPS = 256
MISSING, ZERO = RAMP_STEPS, RAMP_STEPS + 1
MOST_Z = 3.0

_FOR_MISSING = ("#9a9a9a", "#b9a37a", "#6f93b8", "#d060c0", "#40b070")
_FOR_ZERO = ("#dcdce0", "#000000", "#7a4a00", "#00e0e0", "#e0e000")


@dataclass(frozen=True)
class CellColorOptions:
    """The options that decide the cells' colors."""

    palette: PaletteLike | None
    chromaticity: Sequence[float] | None
    exposure: float | None


@dataclass(frozen=True)
class CellColors:
    """The scale of the scaled values at each of the slider's `stops`, of which there may be just one."""

    scales: list[Scale]
    stops: list[float]

    def color_index(self, scaled: Floats, zero: np.ndarray) -> Ints:
        """Each cell's color in the palette of any of the scales. `zero` says which cells are zeros on a log scale."""
        return np.where(zero, ZERO, self.scales[0].color_index(scaled)).astype(np.int16)

    @property
    def palettes(self) -> list[list[str]]:
        return [scale.palette for scale in self.scales]

    def slider(self, name: str) -> Spec | None:
        if len(self.stops) == 1:
            return None
        ends = {"min": self.stops[0], "max": self.stops[-1], "step": round(self.stops[1] - self.stops[0])}
        bind = {"input": "range", "name": "Exposure (stops) ", **ends}
        return {"name": f"{name}_exposure", "value": self.stops[len(self.stops) // 2], "bind": bind}

    def step(self, name: str) -> str:
        """The expression for the slider's place among the stops."""
        if len(self.stops) == 1:
            return "0"
        place = f"round(({name}_exposure - {self.stops[0]}) / {round(self.stops[1] - self.stops[0])})"
        return f"clamp({place}, 0, {len(self.stops) - 1})"

    def paint(self, name: str, ink: bool = False) -> list[Spec]:
        """Transforms that give a datum with a `shade` its `color`, or with `ink` the color to write on that."""
        columns = (map(ink_on, fills) if ink else fills for fills in zip(*self.palettes, strict=True))
        start = f"7 * {self.step(name)}"
        return [
            lookup("shade", ({"colors": "".join(colors)} for colors in columns)),
            *calculate(color=f"substring(datum.colors, {start}, {start} + 7)"),
        ]


def fit_colors(image: DataImage, color_options: CellColorOptions, raster: bool) -> CellColors:
    scaled, values = image.scaled, image.observations.values
    if scaled.kind == "logluv":
        return _logluv_colors(scaled.ratio, color_options, raster)
    for option in ("chromaticity", "exposure"):
        if getattr(color_options, option) is not None:
            raise TwoToneError(f"{option}= belongs to a LogLuv image. Use scale='logluv', or leave it out.")
    low, high, center = 0.0, 1.0, None
    if scaled.kind == "zscore":
        high = min(MOST_Z, max(1, math.ceil(np.nanmax(np.abs(scaled.values)))))
        low, center = -high, (RAMP_STEPS - 1) / 2
    elif scaled.kind == "range" and scaled.shared and (least := np.nanmin(values) / 2) < 0 < np.nanmax(values):
        center = float(least / (least - np.nanmax(values) / 2)) * (RAMP_STEPS - 1)
    default = "ember" if center is None else "balance"
    ramp = get_ramp(default if color_options.palette is None else color_options.palette)
    if ramp.kind == "categorical":
        raise TwoToneError("A categorical palette has no order to show numbers in. Use one such as palette='ocean'.")
    colors = ramp.colors(RAMP_STEPS, center)
    missing = unlike(taken := [*colors[::4], colors[-1]], _FOR_MISSING, 15)
    return CellColors([_scale(low, high, colors, missing, unlike([*taken, missing], _FOR_ZERO, 12))], [0])


def _logluv_colors(ratio: float, color_options: CellColorOptions, raster: bool) -> CellColors:
    """The slider reaches far enough to bring either end of the range to the middle. Images cost more for each stop."""
    if color_options.palette is not None:
        raise TwoToneError(
            "A LogLuv image has one hue, which chromaticity= sets. Leave palette= out, or use scale='log'."
        )
    reach = 3 if raster else 8
    stride = math.ceil(math.log2(ratio) / 2 / reach)
    reach = math.ceil(math.log2(ratio) / 2 / stride)
    stops = [round((color_options.exposure or 0) + stride * i, 6) for i in range(-reach, reach + 1)]
    tint = chromaticity_of(AMBER if color_options.chromaticity is None else color_options.chromaticity)
    ramps = [logluv(tint, n=RAMP_STEPS, ratio=ratio, exposure=stop) for stop in stops]
    missing = unlike([*ramps[0], *ramps[reach], *ramps[-1]][::4], ("#6f93b8", *_FOR_MISSING), 15)
    return CellColors([_scale(0, 1, ramp, missing, "#000000") for ramp in ramps], stops)


def _scale(low: float, high: float, fills: Sequence[str], missing: str, zero: str) -> Scale:
    """The first fill is centered on `low`, and the last on `high`."""
    half = (high - low) / (len(fills) - 1) / 2
    return replace(Scale.between(low - half, high + half, fills), special={Status.MISSING: missing, Status.ZERO: zero})


@dataclass(frozen=True)
class SideColors:
    """A strip of side colors."""

    attribute: Attribute
    colors: Sequence[str]


def side_colors(image: DataImage) -> list[SideColors]:
    """The groups and then the attributes. No color is used twice."""
    attributes, groups = image.attributes, image.rows.groups
    if groups is not None:
        attributes = [read_categories(pd.Series(groups, name="Group")), *attributes]
    firsts = np.cumsum([0, *(len(attribute.categories) for attribute in attributes)]).tolist()
    if firsts[-1] > MOST_CATEGORIES:
        raise TwoToneError(
            f"Side colors can show {MOST_CATEGORIES} categories, not {firsts[-1]}. Use fewer attributes=."
        )
    colors = categorical(firsts[-1]) if firsts[-1] else ()
    return [SideColors(attribute, colors[firsts[i] : firsts[i + 1]]) for i, attribute in enumerate(attributes)]
