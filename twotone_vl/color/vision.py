"""How far apart colors look, with normal vision with each kind of color blindness, and in "grayscale"."""

import functools
from collections.abc import Sequence

import numpy as np
from coloraide import Color
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# ColorAide's filters: Viénot et al. (1999) for the first two kinds, and Brettel et al. (1997) for the third.
BLINDNESS = {"protanopia": "protan", "deuteranopia": "deutan", "tritanopia": "tritan"}
VISIONS = ("normal", *BLINDNESS)


@functools.lru_cache(maxsize=16384)
def _seen(color: str, vision: str) -> Color:
    if vision == "grayscale":  # the gray of the same luminance
        return Color("srgb-linear", [Color(color).luminance()] * 3).convert("srgb")
    return Color(color) if vision == "normal" else Color(color).filter(BLINDNESS[vision], out_space="srgb").clip()


def simulate(colors: Sequence[str], vision: str) -> list[str]:
    """The colors as someone with this vision sees them."""
    return [_seen(color, vision).to_string(hex=True) for color in colors]


@functools.lru_cache(maxsize=16384)
def _coordinates(color: str, vision: str, space: str) -> list[float]:
    return _seen(color, vision).convert(space).coords(nans=False)


def coordinates(colors: Sequence[str], vision: str = "normal", space: str = "lab-d65") -> Floats:
    """A row for each color: CIELAB, unless another of ColorAide's spaces is named."""
    return np.array([_coordinates(color, vision, space) for color in colors])


def distances(colors: Sequence[str], vision: str = "normal") -> Floats:
    """The distance from each color to each other."""
    lab = coordinates(colors, vision)
    return delta_e(lab[:, None], lab[None])


def delta_e(first: Floats, second: Floats) -> Floats:
    """CIEDE2000 between arrays of CIELAB colors, in which about 1 is just noticeable.

    ColorAide has it for one pair at a time, which is too slow for choosing among hundreds of colors.
    """
    (l1, a1, b1), (l2, a2, b2) = np.moveaxis(first, -1, 0), np.moveaxis(second, -1, 0)
    stretch = 1.5 - _vividness((np.hypot(a1, b1) + np.hypot(a2, b2)) / 2) / 2
    c1, c2 = np.hypot(a1 * stretch, b1), np.hypot(a2 * stretch, b2)
    h1, h2 = np.degrees(np.arctan2(b1, a1 * stretch)), np.degrees(np.arctan2(b2, a2 * stretch))
    turn = (h2 - h1 + 180) % 360 - 180
    off_middle, chroma, hue = ((l1 + l2) / 2 - 50) ** 2, (c1 + c2) / 2, (h1 + turn / 2) % 360
    waves = ((-0.17, 1, -30), (0.24, 2, 0), (0.32, 3, 6), (-0.20, 4, -63))
    hue_weight = 1 + sum(size * np.cos(np.radians(times * hue + phase)) for size, times, phase in waves)
    by_lightness = (l2 - l1) / (1 + 0.015 * off_middle / np.sqrt(20 + off_middle))
    by_chroma = (c2 - c1) / (1 + 0.045 * chroma)
    by_hue = 2 * np.sqrt(c1 * c2) * np.sin(np.radians(turn / 2)) / (1 + 0.015 * chroma * hue_weight)
    blue = -2 * _vividness(chroma) * np.sin(np.radians(60 * np.exp(-(((hue - 275) / 25) ** 2))))
    return np.sqrt(by_lightness**2 + by_chroma**2 + by_hue**2 + blue * by_chroma * by_hue)


def _vividness(chroma: Floats) -> Floats:
    return np.sqrt(chroma**7 / (chroma**7 + 25.0**7))
