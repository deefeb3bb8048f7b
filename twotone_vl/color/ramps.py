"""From `palette=` to the colors that a chart draws."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from coloraide import Color
from numpy.typing import ArrayLike

from twotone_vl.color.convert import blend, ink_on, to_hex, to_rgb
from twotone_vl.color.named import MAKERS, make, maker_name
from twotone_vl.color.palette import Palette
from twotone_vl.color.schemes import scheme_colors, scheme_kinds
from twotone_vl.errors import TwoToneError, unknown
from twotone_vl.options import is_list

__all__ = ["HUE_FAMILIES", "RAMPS", "PaletteLike", "Ramp", "get_ramp", "ink_on", "to_hex", "to_rgb"]

PaletteLike = str | Sequence[str]

# Lightness runs one way along each ramp (along each arm of balance), so that order and
# neighbours survive color blindness. None reaches white, which is the look of a gap.
RAMPS = {
    "ember": ("sequential", ("#f7efad", "#f7c45c", "#ef8c45", "#d9534f", "#a62d6c", "#662578", "#29205c")),
    "ocean": ("sequential", ("#d5f0ee", "#8fd0e0", "#4ba3d3", "#2a70b8", "#24448f", "#1a1f55")),
    "moss": ("sequential", ("#e9f2bb", "#b7da85", "#7dbd66", "#50a05a", "#2c8553", "#1b6a4b", "#104e3e", "#0b3330")),
    "plum": ("sequential", ("#f3e0f0", "#d9b0e0", "#b47fd0", "#8753b8", "#58328c", "#2c1852")),
    "clay": ("sequential", ("#f3e5cd", "#e4c69a", "#cfa46a", "#b58447", "#9b6932", "#7d5125", "#5b391b", "#382212")),
    "slate": ("sequential", ("#e0e5ec", "#b6c0cd", "#93a0b2", "#768499", "#5e6c83", "#465268", "#2c3548", "#131826")),
    "balance": (
        "diverging",
        (
            *("#1b2a63", "#2559a6", "#4a92cb", "#9ac5e3", "#ebe8e2"),
            *("#f2b48a", "#dd7048", "#ad302f", "#5f1025"),
        ),
    ),
    # For gray print: it diverges in hue, and grows lighter from end to end.
    "dawn": (
        "diverging",
        (
            *("#0a1b5c", "#173c94", "#2f5fae", "#5f7ba8", "#919294"),
            *("#c2a274", "#eab356", "#fdcf55", "#fff08a"),
        ),
    ),
    "cycle": ("cyclic", ("#f1ecc8", "#7cc6b8", "#2f7dbb", "#33246b", "#ad3a73", "#f0954f", "#f1ecc8")),
    # North is cold, east rainy, south hot and west sunny, after Saito et al. (2005).
    "compass": (
        "cyclic",
        ("#4fb0de", "#386cc2", "#33277a", "#8a2c76", "#d6402f", "#f2953f", "#f7e27a", "#9bd6b2", "#4fb0de"),
    ),
}
HUE_FAMILIES = ("ember", "ocean", "moss", "plum", "clay", "slate")


@dataclass(frozen=True)
class Ramp:
    """Evenly spaced colors, and their kind: sequential, diverging, cyclic, categorical or a plain list."""

    stops: tuple[str, ...]
    kind: str

    @property
    def turns(self) -> bool:
        """Whether the middle is lighter, darker or grayer than both ends, as in a diverging palette."""
        low, middle, high = (Color(color).convert("oklch") for color in self.at([0, 0.5, 1]))
        peak = (middle["l"] - low["l"]) * (middle["l"] - high["l"]) > 0
        return len(self.stops) > 2 and (peak or middle["c"] < min(low["c"], high["c"]) / 2)

    def at(self, positions: ArrayLike) -> list[str]:
        """The colors at positions from 0 to 1, mixed in Oklab."""
        return [blend(self.stops, round(float(position), 9)) for position in np.asarray(positions)]

    def colors(self, count: int, center: float | None = None) -> list[str]:
        """`count` colors from end to end. A diverging ramp has its middle at index `center`."""
        if self.kind == "list" and count == len(self.stops):
            return list(self.stops)
        if self.kind == "categorical":
            if count > len(self.stops):
                raise TwoToneError(
                    f"The palette has {len(self.stops)} colors, but {count} are needed. "
                    "Use fewer levels=, or an ordered palette=."
                )
            return list(self.stops[:count])
        if center is not None and self.kind == "diverging":
            return self.at(0.5 + (np.arange(count) - center) / (2 * max(center, count - 1 - center)))
        return self.at(np.linspace(0, 1, count))


def get_ramp(palette: PaletteLike) -> Ramp:
    """The ramp of a `Palette`, a list of CSS colors, or a name, which '_r' reverses.

    A name is one of our ramps, a palette function with or without arguments, or a Vega scheme.
    """
    if isinstance(palette, Palette) and (len(palette) > 1 or palette.kind == "categorical"):
        return Ramp(palette.stops, palette.kind)
    if not isinstance(palette, str):
        if not is_list(palette) or len(palette) < 2:
            raise TwoToneError("palette= needs at least two colors, or a name such as 'viridis'.")
        return Ramp(tuple(map(to_hex, palette)), "list")
    name = palette.lower().removesuffix("_r")
    if name in RAMPS:
        kind, stops = RAMPS[name]
    elif maker_name(name) in MAKERS or "(" in name:
        made = make(name)
        kind, stops = made.kind, made.stops
    elif name in scheme_kinds():
        kind, stops = scheme_kinds()[name], tuple(map(to_hex, scheme_colors(name)))
    else:
        suffix = "_r" * palette.lower().endswith("_r")  # or a suggestion would turn the colors round
        raise unknown("palette", palette, [known + suffix for known in (*RAMPS, *MAKERS, *scheme_kinds())])
    return Ramp(stops[::-1] if palette.lower().endswith("_r") else stops, kind)
