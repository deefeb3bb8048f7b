"""Ordered palettes: lines in HSV and LogLuv, the classic four, and even ramps through given colors."""

from collections.abc import Sequence

import numpy as np
from coloraide import Color

from twotone_vl.color.convert import from_rgb, to_hex
from twotone_vl.color.logluv import AMBER, Ratio, Stops, chromaticity_of, decode_logluv, encode_logluv, tone_map
from twotone_vl.color.palette import Count, Palette, require
from twotone_vl.color.vision import Floats, coordinates, delta_e
from twotone_vl.errors import TwoToneError
from twotone_vl.options import checked, is_list

NEUTRAL = "#ebe8e2"
_FINE = 200  # samples by which the length of a ramp is measured


@checked
def hsv(low: Sequence[float] = (222, 0.25, 1), high: Sequence[float] = (222, 0.85, 1), *, n: Count = 256) -> Palette:
    """Evenly spaced colors on the straight line between two points in HSV.

    Parameters
    ----------
    low, high
        Hue in degrees, and saturation and value from 0 to 1. Hue is not wrapped: from 300 to 420 passes through red,
        and from 300 to 60 through blue and green.
    n
        How many colors.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> tt.palettes.hsv((0, 0.25, 1), (0, 0.85, 0.8), n=3)
    ('#ffbfbf', '#e66767', '#cc1f1f')
    """
    for name, point in (("low", low), ("high", high)):
        require(name, point, Sequence[float])
        if len(point) != 3 or not all(0 <= part <= 1 for part in list(point)[1:]):
            raise TwoToneError(f"{name} must be a hue in degrees, then saturation and value from 0 to 1, not {point}.")
    points = np.linspace(np.array(low, float), np.array(high, float), n).tolist()
    return Palette(from_rgb([Color("hsv", point).convert("srgb").coords() for point in points]))


@checked
def logluv(
    chromaticity: Sequence[float] = AMBER, *, n: Count = 256, ratio: Ratio = 10_000, exposure: Stops = 0
) -> Palette:
    """Even steps of log luminance at one chromaticity, from dark to bright, as LogLuv pixels tone-mapped to sRGB.

    Parameters
    ----------
    chromaticity
        CIE 1976 u' and v'. The default is amber; (0.198, 0.468) is gray and (0.175, 0.41) is blue.
    n
        How many colors.
    ratio
        The luminance of the last color over that of the first.
    exposure
        Stops by which to brighten, as in `tone_map`.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> len(tt.palettes.logluv((0.175, 0.41), exposure=1))
    256
    """
    require("chromaticity", chromaticity, Sequence[float])
    pixels = encode_logluv(np.geomspace(1 / ratio, 1, n), *chromaticity_of(chromaticity))
    return Palette(from_rgb(tone_map(*decode_logluv(pixels), ratio=ratio, exposure=exposure)))


def rainbow(n: Count = 256) -> Palette:
    """`n` hues from blue to red at full saturation. It fails `check`, and is here to be compared with.

    >>> rainbow(3)
    ('#0000ff', '#00ff00', '#ff0000')
    """
    return Palette(_through(("blue", "cyan", "lime", "yellow", "red"), n))


def blue_white_red(n: Count = 256) -> Palette:
    """`n` colors from pure blue through white to pure red.

    >>> blue_white_red(3)
    ('#0000ff', '#ffffff', '#ff0000')
    """
    return Palette(_through(("blue", "white", "red"), n), "diverging")


def heat(n: Count = 256) -> Palette:
    """`n` colors from black through red and yellow to white.

    >>> heat(4)
    ('#000000', '#ff0000', '#ffff00', '#ffffff')
    """
    return Palette(_through(("black", "red", "yellow", "white"), n))


def grayscale(n: Count = 256) -> Palette:
    """`n` grays from black to white.

    >>> grayscale(3)
    ('#000000', '#808080', '#ffffff')
    """
    return Palette(_through(("black", "white"), n))


def _through(corners: Sequence[str], n: int) -> list[str]:
    """Straight lines in sRGB."""
    require("n", n, Count)
    return from_rgb(_along(coordinates(corners, space="srgb"), np.linspace(0, 1, n)))


@checked
def sequential(colors: Sequence[str], *, n: Count = 256) -> Palette:
    """A ramp through a few colors whose steps all look the same size.

    Parameters
    ----------
    colors
        Two or more CSS colors from low to high.
    n
        How many colors.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> tt.palettes.check(tt.palettes.sequential(["lightyellow", "teal", "navy"], n=7)).passed
    True
    """
    return Palette(_evenly(_anchors(colors, 2), np.linspace(0, 1, n)))


@checked
def diverging(colors: Sequence[str], *, n: Count = 255) -> Palette:
    """Two arms that meet in the middle, each with steps that look the same size.

    Parameters
    ----------
    colors
        CSS colors from low to high. Of an odd number, the middle one is the center; an even number gets a pale gray.
    n
        How many colors.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> tt.palettes.diverging(["teal", "brown"], n=3)
    ('#008080', '#ebe8e2', '#a52a2a')
    """
    anchors = _anchors(colors, 2)
    half, places = len(anchors) // 2, np.linspace(0, 2, n)
    if len(anchors) % 2 == 0:
        anchors.insert(half, NEUTRAL)
    arms = _evenly(anchors[: half + 1], places[places < 1]) + _evenly(anchors[half:], places[places >= 1] - 1)
    return Palette(arms, "diverging")


@checked
def cyclic(colors: Sequence[str], *, n: Count = 256) -> Palette:
    """A loop through a few colors and back to the first, whose steps all look the same size.

    Parameters
    ----------
    colors
        Three or more CSS colors.
    n
        How many colors. The first is not repeated at the end.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> len(set(tt.palettes.cyclic(["navy", "crimson", "khaki", "teal"], n=12)))
    12
    """
    anchors = _anchors(colors, 3)
    return Palette(_evenly([*anchors, anchors[0]], np.arange(n) / n), "cyclic")


def _anchors(colors: Sequence[str], least: int) -> list[str]:
    anchors = [to_hex(color) for color in colors] if is_list(colors) else []
    if len(set(anchors)) < least:
        raise TwoToneError(f"This ramp needs a list of at least {least} different colors, not {repr(colors)[:80]}.")
    return anchors


def _evenly(anchors: list[str], shares: Floats) -> list[str]:
    """The colors at shares of the perceived length of a path, which is straight in Oklab between its anchors."""
    corners = coordinates(anchors, space="oklab")

    def colors_at(places: Floats) -> list[Color]:
        return [Color("oklab", point).convert("srgb").clip() for point in _along(corners, places).tolist()]

    fine = np.linspace(0, 1, (len(anchors) - 1) * -(-_FINE // (len(anchors) - 1)) + 1)
    lab = np.array([color.convert("lab-d65").coords() for color in colors_at(fine)])
    length = np.append(0, np.cumsum(delta_e(lab[:-1], lab[1:])))
    return from_rgb([color.coords() for color in colors_at(np.interp(shares * length[-1], length, fine))])


def _along(corners: Floats, places: Floats) -> Floats:
    return np.column_stack([np.interp(places, np.linspace(0, 1, len(corners)), axis) for axis in corners.T])
