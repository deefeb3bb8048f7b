"""The colors of a data image: a shade for each cell, and a color for each category beside it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from twotone_vl.charts.parts.canvas import Spec, calculate, lookup
from twotone_vl.color.categories import MOST_CATEGORIES, categorical
from twotone_vl.color.convert import ink_on
from twotone_vl.color.logluv import AMBER, chromaticity_of
from twotone_vl.color.makers import logluv
from twotone_vl.color.ramps import PaletteLike, get_ramp
from twotone_vl.color.vision import coordinates, delta_e
from twotone_vl.data.frames import Floats, Ints
from twotone_vl.data.observations import CategoryColumn
from twotone_vl.errors import TwoToneError
from twotone_vl.transforms.image import DataImage

SHADES = 256
MISSING, ZERO = SHADES, SHADES + 1
MOST_Z = 3.0

_FOR_MISSING = ("#9a9a9a", "#b9a37a", "#6f93b8", "#d060c0", "#40b070")
_FOR_ZERO = ("#dcdce0", "#000000", "#7a4a00", "#00e0e0", "#e0e000")


@dataclass(frozen=True)
class Coloring:
    """The options that decide the cells' colors."""

    palette: PaletteLike | None
    chromaticity: Sequence[float] | None
    exposure: float | None


@dataclass(frozen=True)
class Looks:
    """`fills` has the color of each shade at each of the slider's `stops`, of which there may be just one.

    Scaled values from `low` to `high` span the ramp.
    """

    fills: list[list[str]]
    stops: list[float]
    low: float
    high: float

    def shades(self, scaled: Floats, zero: np.ndarray) -> Ints:
        place = np.nan_to_num((scaled - self.low) / (self.high - self.low))
        shade = np.rint(np.clip(place, 0, 1) * (SHADES - 1)).astype(np.int16)
        return np.where(np.isnan(scaled), MISSING, np.where(zero, ZERO, shade))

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
        columns = (map(ink_on, fills) if ink else fills for fills in zip(*self.fills, strict=True))
        start = f"7 * {self.step(name)}"
        return [
            lookup("shade", ({"colors": "".join(colors)} for colors in columns)),
            *calculate(color=f"substring(datum.colors, {start}, {start} + 7)"),
        ]


def fit_looks(image: DataImage, coloring: Coloring, raster: bool) -> Looks:
    scaled, values = image.scaled, image.observations.values
    if scaled.kind == "logluv":
        return _logluv_looks(scaled.ratio, coloring, raster)
    for option in ("chromaticity", "exposure"):
        if getattr(coloring, option) is not None:
            raise TwoToneError(f"{option}= belongs to a LogLuv image. Use scale='logluv', or leave it out.")
    low, high, center = 0.0, 1.0, None
    if scaled.kind == "zscore":
        high = min(MOST_Z, max(1, math.ceil(np.nanmax(np.abs(scaled.values)))))
        low, center = -high, (SHADES - 1) / 2
    elif scaled.kind == "range" and scaled.shared and (least := np.nanmin(values) / 2) < 0 < np.nanmax(values):
        center = float(least / (least - np.nanmax(values) / 2)) * (SHADES - 1)
    default = "ember" if center is None else "balance"
    ramp = get_ramp(default if coloring.palette is None else coloring.palette)
    if ramp.kind == "categorical":
        raise TwoToneError("A categorical palette has no order to show numbers in. Use one such as palette='ocean'.")
    colors = ramp.colors(SHADES, center)
    missing = _unlike(colors, _FOR_MISSING)
    return Looks([[*colors, missing, _unlike([*colors, missing], _FOR_ZERO, 12)]], [0], low, high)


def _logluv_looks(ratio: float, coloring: Coloring, raster: bool) -> Looks:
    """The slider reaches far enough to bring either end of the range to the middle. Images cost more for each stop."""
    if coloring.palette is not None:
        raise TwoToneError(
            "A LogLuv image has one hue, which chromaticity= sets. Leave palette= out, or use scale='log'."
        )
    reach = 3 if raster else 8
    stride = math.ceil(math.log2(ratio) / 2 / reach)
    reach = math.ceil(math.log2(ratio) / 2 / stride)
    stops = [round((coloring.exposure or 0) + stride * i, 6) for i in range(-reach, reach + 1)]
    tint = chromaticity_of(AMBER if coloring.chromaticity is None else coloring.chromaticity)
    ramps = [logluv(tint, n=SHADES, ratio=ratio, exposure=stop) for stop in stops]
    missing = _unlike([*ramps[0], *ramps[reach], *ramps[-1]], ("#6f93b8", *_FOR_MISSING))
    return Looks([[*ramp, missing, "#000000"] for ramp in ramps], stops, 0, 1)


def _unlike(taken: Sequence[str], spare: Sequence[str], enough: float = 15) -> str:
    """The first spare color that is far from all that are taken, or else the farthest."""
    apart = delta_e(coordinates(spare)[:, None], coordinates([*taken[::4], *taken[-2:]])[None]).min(axis=1)
    return spare[int(np.minimum(apart, enough).argmax())]


@dataclass(frozen=True)
class Side:
    """A strip of side colors."""

    attribute: CategoryColumn
    colors: Sequence[str]


def side_colors(image: DataImage) -> list[Side]:
    """The groups and then the attributes. No color is used twice."""
    attributes, groups = image.observations.attributes, image.rows.groups
    if groups is not None:
        attributes = [CategoryColumn("Group", [str(i + 1) for i in range(groups.max())], groups - 1), *attributes]
    firsts = np.cumsum([0, *(len(attribute.categories) for attribute in attributes)]).tolist()
    if firsts[-1] > MOST_CATEGORIES:
        raise TwoToneError(
            f"Side colors can show {MOST_CATEGORIES} categories, not {firsts[-1]}. Use fewer attributes=."
        )
    colors = categorical(firsts[-1]) if firsts[-1] else ()
    return [Side(attribute, colors[firsts[i] : firsts[i + 1]]) for i, attribute in enumerate(attributes)]
