"""The colors of a data image: those of the cells, and a scale for each strip of side colors."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from twotone_vl.charts.rows.sides import SideColors, side_colors
from twotone_vl.charts.vega.text import literal
from twotone_vl.color.categories import MOST_CATEGORIES
from twotone_vl.color.convert import ink_on, unlike
from twotone_vl.color.logluv import AMBER, chromaticity_of
from twotone_vl.color.makers import logluv
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.errors import TwoToneError
from twotone_vl.transforms.image import DataImage
from twotone_vl.transforms.rows.attributes import read_categories
from twotone_vl.transforms.scales.cell_scale import CELL_STEPS, cell_fills
from twotone_vl.transforms.scales.scale import Scale, Status

MOST_SIDE_COLORS = 60

_FOR_MISSING = ("#9a9a9a", "#b9a37a", "#6f93b8", "#d060c0", "#40b070")
_FOR_ZERO = ("#dcdce0", "#000000", "#7a4a00", "#00e0e0", "#e0e000")


@dataclass(frozen=True)
class ImagePalettes:
    """The options that decide the colors."""

    palette: Any
    chromaticity: Sequence[float] | None
    exposure: float | None


@dataclass(frozen=True)
class CellColors:
    """The scale of the cells' places at each of the `stops` of the slider `name`. There may be just one."""

    scales: list[Scale]
    stops: list[float]
    name: str = ""

    def color_index(self, places: Floats, zero: Any = False) -> Ints:
        """Each cell's color in the palette of any of the scales. `zero` says which cells are zeros on a log scale."""
        return np.where(zero, len(self.scales[0].palette) - 1, self.scales[0].color_index(places))

    @property
    def params(self) -> list[alt.VariableParameter]:
        if len(self.stops) == 1:
            return []
        ends: dict[str, Any] = {"min": self.stops[0], "max": self.stops[-1], "step": self._stride}
        bind = alt.BindRange(input="range", name="Exposure (stops) ", **ends)
        return [alt.VariableParameter(name=self.name, value=self.stops[len(self.stops) // 2], bind=bind)]

    def at_exposure(self, choices: str) -> str:
        """The expression that picks, from a list with an item for each stop, that of the slider."""
        if len(self.stops) == 1:
            return f"{choices}[0]"
        return f"{choices}[clamp(round(({self.name} - {self.stops[0]}) / {self._stride}), 0, {len(self.stops) - 1})]"

    def fill(self, index: str) -> str:
        """The expression for the color with this index."""
        palettes = literal(["".join(scale.palette) for scale in self.scales])
        return f"substring({self.at_exposure(palettes)}, 7 * {index}, 7 * {index} + 7)"

    def ink(self, index: str) -> str:
        """The expression for black or white, whichever reads better on the color with this index."""
        inks = literal(["".join(ink_on(color)[1] for color in scale.palette) for scale in self.scales])
        return f"{self.at_exposure(inks)}[{index}] == 'f' ? '#ffffff' : '#000000'"

    @property
    def _stride(self) -> int:
        return round(self.stops[1] - self.stops[0])


def fit_colors(image: DataImage, given: ImagePalettes, raster: bool) -> CellColors:
    if image.scaled.kind == "logluv":
        return _logluv_colors(image.scaled.ratio, given, raster)
    for option in ("chromaticity", "exposure"):
        if getattr(given, option) is not None:
            raise TwoToneError(f"{option}= belongs to a LogLuv image. Use scale='logluv', or leave it out.")
    colors = cell_fills(image.cell_scale, image.states, given.palette)
    taken = colors if image.states else [*colors[::4], colors[-1]]
    missing = unlike(taken, _FOR_MISSING, 15)
    return CellColors([_scale(colors, missing, unlike([*taken, missing], _FOR_ZERO, 12))], [0])


def _logluv_colors(ratio: float, given: ImagePalettes, raster: bool) -> CellColors:
    """The slider reaches far enough to bring either end of the range to the middle. Images cost more for each stop."""
    if given.palette is not None:
        raise TwoToneError(
            "A LogLuv image has one hue, which chromaticity= sets. Leave palette= out, or use scale='log'."
        )
    reach = 3 if raster else 8
    stride = math.ceil(math.log2(ratio) / 2 / reach)
    reach = math.ceil(math.log2(ratio) / 2 / stride)
    stops = [round((given.exposure or 0) + stride * i, 6) for i in range(-reach, reach + 1)]
    tint = chromaticity_of(AMBER if given.chromaticity is None else given.chromaticity)
    ramps = [logluv(tint, n=CELL_STEPS, ratio=ratio, exposure=stop) for stop in stops]
    missing = unlike([*ramps[0], *ramps[reach], *ramps[-1]][::4], ("#6f93b8", *_FOR_MISSING), 15)
    return CellColors([_scale(ramp, missing, "#000000") for ramp in ramps], stops)


def _scale(fills: Sequence[str], missing: str, zero: str) -> Scale:
    """The first fill is centered on the place 0, and the last on 1."""
    half = 0.5 / max(len(fills) - 1, 1)
    return replace(Scale.between(-half, 1 + half, fills), special={Status.MISSING: missing, Status.ZERO: zero})


def image_sides(image: DataImage, chosen: Mapping[str, Any] | None) -> tuple[list[SideColors], list[SideColors]]:
    """The side colors of the rows, with their cut first, and those of the columns."""
    cut = [] if image.rows.cut is None else [read_categories(pd.Series(image.rows.cut, name="Group"))]
    attributes, taken = [*cut, *image.attributes, *image.column_attributes], 0
    for attribute in attributes:
        if (count := len(attribute.categories)) > MOST_SIDE_COLORS or (taken := taken + count) > MOST_CATEGORIES:
            raise TwoToneError(
                f"{attribute.name!r} has {count:,} distinct values, and side colors can show {MOST_SIDE_COLORS}, or "
                f"{MOST_CATEGORIES} in all. Group them, or move the column to detail=."
            )
    sides = side_colors(attributes, chosen, MOST_SIDE_COLORS)
    sides = [replace(side, title=image.observations.title(side.title)) for side in sides]
    beside = len(cut) + len(image.attributes)
    return sides[:beside], sides[beside:]
