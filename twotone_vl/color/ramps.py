"""From `palette=` to the colors that a chart draws."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from coloraide import Color
from numpy.typing import ArrayLike, NDArray

from twotone_vl.color.schemes import scheme_colors, scheme_kinds
from twotone_vl.errors import TwoToneError, unknown

PaletteLike = str | Sequence[str]

# Lightness runs one way along each ramp (along each arm of the diverging one), so that order and
# neighbours survive color blindness. None reaches white, which is the look of a gap.
RAMPS = {
    "ember": ("sequential", ("#f7efad", "#f7c45c", "#ef8c45", "#d9534f", "#a62d6c", "#662578", "#29205c")),
    "ocean": ("sequential", ("#d5f0ee", "#8fd0e0", "#4ba3d3", "#2a70b8", "#24448f", "#1a1f55")),
    "moss": ("sequential", ("#e9f2bb", "#b2d880", "#6cb55f", "#2f8a54", "#135f47", "#0b3330")),
    "plum": ("sequential", ("#f3e0f0", "#d9b0e0", "#b47fd0", "#8753b8", "#58328c", "#2c1852")),
    "clay": ("sequential", ("#f3e5cd", "#dfbc88", "#c19050", "#98662f", "#69421e", "#382212")),
    "slate": ("sequential", ("#dde3ea", "#b0bbc9", "#8391a5", "#5b6980", "#394459", "#1b2130")),
    "balance": (
        "diverging",
        (
            *("#1b2a63", "#2559a6", "#4a92cb", "#9ac5e3", "#ebe8e2"),
            *("#f2b48a", "#dd7048", "#ad302f", "#5f1025"),
        ),
    ),
    "cycle": ("cyclic", ("#f1ecc8", "#7cc6b8", "#2f7dbb", "#33246b", "#ad3a73", "#f0954f", "#f1ecc8")),
    # North is cold, east rainy, south hot and west sunny, after Saito et al. (2005).
    "compass": ("cyclic", ("#23358c", "#5cb8b2", "#c8372d", "#f7dc6a", "#23358c")),
}
HUE_FAMILIES = ("ember", "ocean", "moss", "plum", "clay", "slate")


@dataclass(frozen=True)
class Ramp:
    """Evenly spaced colors, and their kind: sequential, diverging, cyclic, categorical or a plain list."""

    stops: tuple[str, ...]
    kind: str

    def at(self, positions: ArrayLike) -> list[str]:
        """The colors at positions from 0 to 1, mixed in Oklab."""
        return [_mix(self.stops, round(float(position), 9)) for position in np.asarray(positions)]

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
    """The ramp of one of our names, a Vega scheme (either reversed by '_r') or a list of CSS colors."""
    if not isinstance(palette, str):
        if len(palette) < 2:
            raise TwoToneError("palette= needs at least two colors, or a name such as 'viridis'.")
        return Ramp(tuple(map(to_hex, palette)), "list")
    name = palette.lower().removesuffix("_r")
    if name in RAMPS:
        kind, stops = RAMPS[name]
    elif name in scheme_kinds():
        kind, stops = scheme_kinds()[name], tuple(map(to_hex, scheme_colors(name)))
    else:
        raise unknown("palette", palette, [*RAMPS, *scheme_kinds()])
    return Ramp(stops[::-1] if palette.lower().endswith("_r") else stops, kind)


@functools.lru_cache(maxsize=4096)
def to_hex(color: str) -> str:
    """Any opaque CSS color as '#rrggbb'."""
    try:
        parsed = Color(color).convert("srgb")
    except ValueError:
        raise TwoToneError(f"{color!r} is not a color. Write it as CSS, such as '#1f77b4' or 'teal'.") from None
    if parsed.alpha() < 1:
        raise TwoToneError(f"{color!r} is translucent, so it would mix with its neighbours. Use an opaque color.")
    return parsed.to_string(hex=True)


def to_rgb(colors: Sequence[str]) -> NDArray[np.uint8]:
    """'#rrggbb' colors as an array with a row of three bytes for each."""
    return np.frombuffer(bytes.fromhex("".join(color[1:] for color in colors)), np.uint8).reshape(-1, 3)


@functools.lru_cache(maxsize=4096)
def ink_on(color: str) -> str:
    """Black or white, whichever reads better on a color."""
    return "#000000" if Color(color).luminance() > 0.179 else "#ffffff"


@functools.lru_cache(maxsize=8192)
def _mix(stops: tuple[str, ...], position: float) -> str:
    place = min(max(position, 0), 1) * (len(stops) - 1)
    below = min(int(place), len(stops) - 2)
    mixed = Color(stops[below]).mix(stops[below + 1], place - below, space="oklab")
    return mixed.convert("srgb").to_string(hex=True, fit="clip")
