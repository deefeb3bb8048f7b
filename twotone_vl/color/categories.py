"""Colors for many categories, from staggered rings of hue."""

import functools
from typing import Annotated

import numpy as np
from coloraide import Color
from coloraide.spaces.okhsl import Okhsl

from twotone_vl.color.convert import from_rgb
from twotone_vl.color.palette import Palette, require
from twotone_vl.color.vision import BLINDNESS, VISIONS, coordinates, delta_e
from twotone_vl.errors import TwoToneError
from twotone_vl.options import Range

MOST_CATEGORIES = 256

# Lightness, saturation and number of hues in Okhsl. There is less room near black, white and gray, so fewer hues.
RINGS = (
    (0.22, 0.85, 12),
    (0.29, 0.55, 16),
    (0.33, 0.95, 28),
    (0.40, 0.50, 20),
    (0.44, 0.90, 34),
    (0.50, 0.45, 20),
    (0.54, 0.90, 40),
    (0.60, 0.55, 24),
    (0.64, 0.92, 40),
    (0.70, 0.50, 20),
    (0.74, 0.90, 34),
    (0.80, 0.55, 18),
    (0.84, 0.90, 28),
    (0.90, 0.75, 14),
)
_FIRST = "#2a6db5"  # the palette starts with the color nearest to this
_ON_ANY_GROUND = (35, 82)  # the L* of colors that stand out from white, and from a dark theme's background
_REORDERED = 36  # among this many, those colors come first

MOST_IN_GRAY = 8
_GRAY_HUES = (275, 30, 175, 320, 60, 230, 5)  # in CIE LCh, from the darkest color up; the lightest is yellow


class _Color(Color):
    """Registering a space here leaves ColorAide's own class as it is."""


_Color.register(Okhsl(), silent=True)


def categorical(n: Annotated[int, Range(1, MOST_CATEGORIES)], grayscale: bool = False) -> Palette:
    """Colors for `n` categories, each as far as it can be from all the others.

    They come from rings of hue at several levels of lightness and saturation, each ring turned against the last.
    Distance counts under the three kinds of color blindness too.

    Parameters
    ----------
    n
        How many colors, up to 256. A shorter palette is the start of a longer one.
    grayscale
        Choose up to 8 colors that differ in gray print too. They run from dark to light, and depend on `n`.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> len(set(tt.palettes.categorical(38)))
    38
    """
    require("n", n, Annotated[int, Range(1, MOST_CATEGORIES)])
    require("grayscale", grayscale, bool)
    return Palette(_apart_in_gray(n) if grayscale else _visible_first()[:n], "categorical")


def _apart_in_gray(n: int) -> list[str]:
    """Even steps of lightness, which reach further toward black and white the more of them there are."""
    if n > MOST_IN_GRAY:
        raise TwoToneError(
            f"At most {MOST_IN_GRAY} colors can be told apart in gray, not {n}. Merge some categories, or label them."
        )
    lightness = np.linspace(max(38 - 3 * n, 14), min(78 + 2 * n, 91), n).tolist()
    hues = [*_GRAY_HUES[: max(n - 1, 1)], 92][:n]
    colors = (Color("lch-d65", [level, 55, hue]) for level, hue in zip(lightness, hues, strict=True))
    return [color.convert("srgb").fit(method="lch-chroma", jnd=0).to_string(hex=True) for color in colors]


@functools.cache
def ring_colors() -> list[str]:
    """Every color of every ring."""
    points = [
        [(step + 0.5 * (number % 2) + 0.25 * (number // 2 % 2)) * 360 / hues, saturation, lightness]
        for number, (lightness, saturation, hues) in enumerate(RINGS)
        for step in range(hues)
    ]
    return from_rgb([_Color("okhsl", point).convert("srgb").coords() for point in points])


@functools.cache
def _visible_first() -> list[str]:
    colors, (darkest, lightest) = farthest_first(), _ON_ANY_GROUND
    early = sorted(colors[:_REORDERED], key=lambda color: not darkest <= coordinates([color])[0, 0] <= lightest)
    return early + colors[_REORDERED:]


@functools.cache
def farthest_first() -> list[str]:
    """The colors in the order that keeps each far from those before it, which is what neighbours on a map need."""
    colors = ring_colors()
    seen = {vision: coordinates(colors, vision) for vision in VISIONS}
    apart = {vision: delta_e(lab[:, None], lab[None]) for vision, lab in seen.items()}
    gaps = np.minimum(apart["normal"], 2 * np.min([apart[vision] for vision in BLINDNESS], axis=0))
    # While there is plenty of room, vivid colors of middling lightness go first: they show on any background.
    lightness, chroma, _ = coordinates(colors, space="oklch").T
    enough = 30 - 60 * np.abs(lightness - 0.66) - 100 * np.abs(chroma - 0.15)
    order = [int(delta_e(seen["normal"], coordinates([_FIRST])).argmin())]
    room = gaps[order[0]]
    while len(order) < MOST_CATEGORIES:
        order.append(int(np.argmax(np.minimum(room, np.maximum(enough, 15) + room / 8))))
        room = np.minimum(room, gaps[order[-1]])
    return [colors[i] for i in order]
