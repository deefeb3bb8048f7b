"""The colors of a data image: those of the cells, and a scale for each strip of side colors."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from twotone_vl.charts.vega.text import literal
from twotone_vl.color.categories import MOST_CATEGORIES, categorical
from twotone_vl.color.convert import ink_on, unlike
from twotone_vl.color.logluv import AMBER, chromaticity_of
from twotone_vl.color.makers import logluv
from twotone_vl.color.ramps import get_ramp
from twotone_vl.data.tables.frames import Floats, Ints, to_name
from twotone_vl.errors import TwoToneError, listing, unknown
from twotone_vl.transforms.image import DataImage
from twotone_vl.transforms.rows.attributes import RAMP_STEPS, Attribute, attribute_scale, read_categories
from twotone_vl.transforms.scales.cell_scale import CELL_STEPS, cell_fills
from twotone_vl.transforms.scales.nominal import nominal_scale
from twotone_vl.transforms.scales.scale import Scale, Status

MOST_SIDE_COLORS = 60

_FOR_MISSING = ("#9a9a9a", "#b9a37a", "#6f93b8", "#d060c0", "#40b070")
_FOR_ZERO = ("#dcdce0", "#000000", "#7a4a00", "#00e0e0", "#e0e000")


@dataclass(frozen=True)
class ImagePalettes:
    """The options that decide the colors."""

    palette: Any
    attribute_colors: Mapping[str, Any] | None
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


@dataclass(frozen=True)
class SideColors:
    """A strip of colors beside the rows or above the columns."""

    title: str
    attribute: Attribute
    scale: Scale

    def colors(self, keys: Floats) -> list[str]:
        return list(
            np.where(np.isnan(keys), "transparent", np.array(self.scale.fills)[self.scale.color_index(keys)]).tolist()
        )


def side_colors(image: DataImage, chosen: Mapping[str, Any] | None) -> tuple[list[SideColors], list[SideColors]]:
    """The strips of the rows, with their groups first, and those of the columns. No default color is used twice."""
    cut = [] if image.rows.cut is None else [read_categories(pd.Series(image.rows.cut, name="Group"))]
    attributes = [*cut, *image.attributes, *image.column_attributes]
    chosen = {to_name(name): palette for name, palette in (chosen or {}).items()}
    for name in chosen.keys() - {attribute.name for attribute in attributes}:
        raise unknown("attribute in attribute_colors=", name, [attribute.name for attribute in attributes])
    strips, taken, ramps = [], 0, 0
    for attribute in attributes:
        count, name = len(attribute.categories), attribute.name
        if count > MOST_SIDE_COLORS or taken + count > MOST_CATEGORIES:
            raise TwoToneError(
                f"{name!r} has {count:,} distinct values, and side colors can show {MOST_SIDE_COLORS}, or "
                f"{MOST_CATEGORIES} in all. Group them, or move the column to detail=."
            )
        if name in chosen:
            scale = _chosen_scale(attribute, chosen[name])
        elif count:
            scale, taken = nominal_scale(attribute.categories, None), taken + count
            scale = replace(scale, fills=tuple(categorical(taken))[-count:])
        else:
            scale, ramps = attribute_scale(attribute, ramps), ramps + 1
        strips.append(SideColors(image.observations.title(name), attribute, scale))
    beside = len(cut) + len(image.attributes)
    return strips[:beside], strips[beside:]


def _chosen_scale(attribute: Attribute, palette: Any) -> Scale:
    if isinstance(palette, Mapping):
        if not attribute.categories:
            raise TwoToneError(
                f"{attribute.name!r} holds numbers or times, so attribute_colors= needs a palette's name or a list of "
                "colors for it. To color each value alone, make the column categorical."
            )
        if left_out := [name for name in attribute.categories if name not in map(to_name, palette)]:
            raise TwoToneError(
                f"attribute_colors= has no color for {listing(left_out)} of {attribute.name!r}. Give one for each."
            )
    try:
        if attribute.categories:
            return nominal_scale(attribute.categories, palette)
        return Scale.between(
            attribute.edges[0], attribute.edges[-1], get_ramp(palette).at(np.linspace(0, 1, RAMP_STEPS))
        )
    except TwoToneError as error:
        raise TwoToneError(str(error).replace("palette=", f"attribute_colors= for {attribute.name!r}")) from error
