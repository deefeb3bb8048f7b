"""Colors as CSS text and as arrays."""

import functools
from collections.abc import Sequence

import numpy as np
from coloraide import Color
from numpy.typing import ArrayLike, NDArray

from twotone_vl.errors import TwoToneError


def to_hex(color: str) -> str:
    """Any opaque CSS color as '#rrggbb'."""
    if not isinstance(color, str):
        raise _not_a_color(color)
    return _parse(color)


@functools.lru_cache(maxsize=4096)
def _parse(color: str) -> str:
    try:
        parsed = Color(color).convert("srgb")
    except ValueError:
        raise _not_a_color(color) from None
    if parsed.alpha() < 1:
        raise TwoToneError(f"{color!r} is translucent, so it would mix with its neighbours. Use an opaque color.")
    return parsed.to_string(hex=True)


def _not_a_color(color: object) -> TwoToneError:
    return TwoToneError(f"{repr(color)[:80]} is not a color. Write it as CSS, such as '#1f77b4' or 'teal'.")


def to_rgb(colors: Sequence[str]) -> NDArray[np.uint8]:
    """'#rrggbb' colors as an array with a row of three bytes for each."""
    return np.frombuffer(bytes.fromhex("".join(color[1:] for color in colors)), np.uint8).reshape(-1, 3)


def from_rgb(shares: ArrayLike) -> list[str]:
    """Rows of sRGB from 0 to 1 as '#rrggbb' colors."""
    rows = np.rint(np.clip(shares, 0, 1) * 255).astype(np.uint8).reshape(-1, 3)
    return ["#" + row.tobytes().hex() for row in rows]


@functools.lru_cache(maxsize=4096)
def ink_on(color: str) -> str:
    """Black or white, whichever reads better on a color."""
    return "#000000" if Color(color).luminance() > 0.179 else "#ffffff"


@functools.lru_cache(maxsize=8192)
def blend(stops: tuple[str, ...], position: float) -> str:
    """The color at a position from 0 to 1 along evenly spaced stops, mixed in Oklab."""
    place = min(max(position, 0), 1) * (len(stops) - 1)
    below = min(int(place), len(stops) - 2)
    if place in (below, below + 1):
        return to_hex(stops[int(place)])
    mixed = Color(stops[below]).mix(stops[below + 1], place - below, space="oklab")
    return mixed.convert("srgb").to_string(hex=True, fit="clip")


def unlike(taken: Sequence[str], spare: Sequence[str], enough: float, method: str = "2000") -> str:
    """The first spare color that is far enough from all that are taken, or else the farthest.

    `method` is ColorAide's name for the distance: CIEDE2000, or 'ok' for Oklab.
    """
    space = "oklab" if method == "ok" else "lab-d65"
    others, distances = [Color(color).convert(space) for color in taken], []
    for color in (Color(color).convert(space) for color in spare):
        distances.append(min(color.delta_e(other, method=method) for other in others))
        if distances[-1] >= enough:
            break
    return spare[int(np.argmax(distances))]
