"""The colors of bands, of lines and of the heatmap."""

from dataclasses import dataclass

import numpy as np
from coloraide import Color

from twotone_vl.color.convert import blend
from twotone_vl.color.ramps import PaletteLike, Ramp, get_ramp, ink_on, to_hex
from twotone_vl.data.frames import Floats
from twotone_vl.errors import warn_unused
from twotone_vl.options import is_list
from twotone_vl.transforms.contours.levels import Bands

SHADES = 16  # of the heatmap within one band
LINE_LIGHTNESS = (0.52, 0.71)  # in Oklch; a thin line in this range shows on light and on dark themes


@dataclass(frozen=True)
class Colors:
    """Colors are chosen for `count` bands, of which the chart has those from `first` on.

    With the user's own levels there is a band below and one above them, whether or not any value lies there, so that
    the colors do not depend on the data. `center` is the place among the edges from which the colors diverge.
    """

    bands: Bands
    ramp: Ramp
    center: float | None
    first: int
    count: int
    given: bool = False

    @classmethod
    def of(cls, bands: Bands, palette: PaletteLike | None, origin: float | None, given: bool) -> "Colors":
        edges, center = bands.levels if given else bands.edges, None
        if origin is not None or edges[0] < 0 < edges[-1] or not edges.any():
            center = float(np.interp(origin or 0, edges, np.arange(len(edges)) + given))
        if is_list(palette) and len(palette or ()) == 1:
            palette = [*(palette or ())] * 2
        ramp = get_ramp(("balance" if center else "ember") if palette is None else palette)
        if ramp.kind not in ("diverging", "list"):
            warn_unused("with a palette that does not diverge", origin=origin is not None and palette is not None)
        if not given:
            return cls(bands, ramp, center, 0, len(bands))
        return cls(bands, ramp, center, int(bands.edges[0] == bands.levels[0]), len(bands.levels) + 1, given)

    def fills(self, shades: int = 1) -> list[str]:
        """A color for each band, or several."""
        ramp, count, start = self.ramp, self.count * shades, self.first * shades
        if ramp.kind == "list" and self.given and 0 < self.count - len(ramp.stops) < 3:
            # The list has a color from each level up, or one between each two. The outer bands get tints of its ends.
            ends = blend((ramp.stops[0], "#ffffff"), 0.55), blend((ramp.stops[-1], "#000000"), 0.35)
            ramp = Ramp((ends[0], *ramp.stops, ends[1])[: self.count], "list")
        if count <= 2 and ramp.kind in ("sequential", "diverging"):  # the ends of a ramp alone are harsh
            colors = ramp.at([0.2, 0.7] if ramp.kind == "sequential" else [0.3, 0.7])[-count:]
        elif ramp.kind == "categorical":
            colors = np.repeat(ramp.colors(self.count), shades).tolist()
        else:
            colors = ramp.colors(count, None if self.center is None else self.center * shades - 0.5)
        return colors[start : start + len(self.bands) * shades]

    def shade_of(self, values: Floats, log: bool) -> Floats:
        """Each value's place among `fills(SHADES)`."""
        edges = self.bands.edges
        if log and edges[0] > 0:
            values, edges = np.log(values), np.log(edges)
        places = np.interp(np.nan_to_num(values / 2), edges / 2, np.arange(len(edges)) * SHADES)
        return np.minimum(places.astype(int), len(self.bands) * SHADES - 1)

    def under_lines(self) -> list[str]:
        """For each level, the color halfway between those of the bands on its two sides."""
        fills, places = self.fills(), np.searchsorted(self.bands.edges, self.bands.levels)
        sides = np.clip([places - 1, places], 0, len(fills) - 1).T
        return [Ramp((fills[below], fills[above]), "list").at([0.5])[0] for below, above in sides]

    def lines(self, over_color: bool, chosen: str | None) -> list[str]:
        """A color for each level: the user's; black or white over a fill; or else the palette's."""
        levels = self.bands.levels
        if chosen is not None:
            return [to_hex(chosen)] * len(levels)
        if over_color:
            return [ink_on(color) for color in self.under_lines()]
        if self.ramp.kind in ("list", "categorical"):
            return self.ramp.colors(len(levels))
        if len(levels) < 2:
            return [_visible(color) for color in self.ramp.at([0.7] * len(levels))]
        center = None if self.center is None else self.center - 1
        return [_visible(color) for color in self.ramp.colors(len(levels), center)]


def _visible(color: str) -> str:
    parsed = Color(color).convert("oklch")
    parsed["l"] = float(np.interp(parsed["l"], (0.25, 0.95), LINE_LIGHTNESS))
    parsed["c"] *= 1.3
    return parsed.convert("srgb").to_string(hex=True)
