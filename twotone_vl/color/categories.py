"""Colors for many categories, from staggered rings of hue."""

import functools
from typing import Annotated

import numpy as np
from coloraide import Color
from coloraide.spaces.okhsl import Okhsl

from twotone_vl.color.convert import from_rgb
from twotone_vl.color.palette import Palette, require
from twotone_vl.color.vision import BLINDNESS, VISIONS, coordinates, delta_e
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


class _Color(Color):
    """Registering a space here leaves ColorAide's own class as it is."""


_Color.register(Okhsl(), silent=True)


def categorical(n: Annotated[int, Range(1, MOST_CATEGORIES)]) -> Palette:
    """Colors for `n` categories, each as far as it can be from all the others.

    They come from rings of hue at several levels of lightness and saturation, each ring turned against the last.
    Distance counts under the three kinds of color blindness too.

    Parameters
    ----------
    n
        How many colors, up to 256. A shorter palette is the start of a longer one.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> len(set(tt.palettes.categorical(38)))
    38
    """
    require("n", n, Annotated[int, Range(1, MOST_CATEGORIES)])
    return Palette(_farthest_first()[:n], "categorical")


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
def _farthest_first() -> list[str]:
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
