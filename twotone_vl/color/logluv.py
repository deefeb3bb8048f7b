"""Larson's 32-bit LogLuv pixels (1998), and their tone mapping to sRGB."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from coloraide.spaces.srgb_linear import XYZ_TO_RGB
from numpy.typing import ArrayLike, NDArray

from twotone_vl.color.vision import Floats
from twotone_vl.errors import TwoToneError
from twotone_vl.options import Range, checked

WHITE = (0.19783, 0.46832)  # D65
AMBER = (0.262, 0.528)
UV_STEPS = 410

Ratio = Annotated[float, Range(1.01, 1e18)]
Stops = Annotated[float, Range(-64, 64)]

_SIGN, _LEVELS = 0x8000, 0x7FFF
_CONTRAST = 1.9  # with no exposure, the ends of the range have a lightness of 13 and 87


def encode_logluv(luminance: ArrayLike, u: ArrayLike = WHITE[0], v: ArrayLike = WHITE[1]) -> NDArray[np.uint32]:
    """Pack pixels as a sign bit, 15 bits of floor(256 * (log2 Y + 64)), and 8 bits each of 410 u' and 410 v'.

    Parameters
    ----------
    luminance
        Y. Sizes below 2**-64 become zero, and those above 2**64 are clamped. NaN is stored as a zero with the
        sign bit set.
    u, v
        The CIE 1976 chromaticity u', v'; white by default.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> hex(tt.palettes.encode_logluv(1.0))
    '0x400051c0'
    """
    luminance, u, v = _arrays(luminance, u, v)
    if not np.all((u >= 0) & (v >= 0) & (np.maximum(u, v) < 256 / UV_STEPS)):
        raise TwoToneError("u' and v' must be from 0 to 0.624, which covers all visible colors.")
    with np.errstate(divide="ignore"):
        level = np.clip(np.floor(256 * (np.log2(np.abs(luminance)) + 64)), 0, _LEVELS)
    high = np.where(np.isnan(luminance), _SIGN, level + _SIGN * ((luminance < 0) & (level > 0)))
    return (high * 65536 + np.floor(u * UV_STEPS) * 256 + np.floor(v * UV_STEPS)).astype(np.uint32)


def decode_logluv(pixels: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """Unpack pixels into luminance, u' and v', each at the middle of its step. Luminance is within 0.14%.

    Parameters
    ----------
    pixels
        Unsigned 32-bit numbers.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> [round(float(part), 3) for part in tt.palettes.decode_logluv(0x400051C0)]
    [1.001, 0.199, 0.47]
    """
    codes = np.asarray(pixels)
    if codes.dtype.kind not in "iu" or np.any(codes < 0) or np.any(codes > 0xFFFFFFFF):
        raise TwoToneError("LogLuv pixels are whole numbers from 0 to 2**32 - 1, as encode_logluv gives them.")
    codes = codes.astype(np.int64)
    level, negative = codes >> 16 & _LEVELS, codes >> 16 >= _SIGN
    size = np.where(level > 0, np.exp2((level + 0.5) / 256 - 64), np.where(negative, np.nan, 0))
    return size * (1 - 2 * negative), ((codes >> 8 & 255) + 0.5) / UV_STEPS, ((codes & 255) + 0.5) / UV_STEPS


@checked
def tone_map(
    luminance: ArrayLike,
    u: ArrayLike = WHITE[0],
    v: ArrayLike = WHITE[1],
    *,
    ratio: Ratio = 10_000,
    exposure: Stops = 0,
) -> Floats:
    """Fit a wide range of luminance into sRGB, as an array with a last axis of three numbers from 0 to 1.

    Lightness is an S-shaped function of log luminance, so nothing is clipped and order is kept. A color too vivid for
    the screen is mixed with the gray of its own lightness.

    Parameters
    ----------
    luminance
        Y, with 1 at the top of the range. Zero, negative and NaN are black.
    u, v
        The CIE 1976 chromaticity u', v'; white by default.
    ratio
        The top of the range over its bottom.
    exposure
        Stops: each doubles the luminance, which brings darker values to the steep part of the curve.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> (tt.palettes.tone_map([0.0001, 0.01, 1])[:, 0] * 255).round()
    array([ 34., 119., 218.])
    """
    luminance, u, v = _arrays(luminance, u, v)
    if not np.all((v > 0) & np.isfinite(u + v)):
        raise TwoToneError("u' must be a number and v' must be above 0. White is u' = 0.198, v' = 0.468.")
    with np.errstate(divide="ignore"):
        place = 1 + 2 * (np.log2(np.fmax(luminance, 0)) + exposure) / np.log2(ratio)
    lightness = 50 + 50 * np.tanh(_CONTRAST * place / 2)
    gray = np.where(lightness > 8, ((lightness + 16) / 116) ** 3, lightness * 27 / 24389)[..., None]
    xyz = np.stack([9 * u / (4 * v), np.ones_like(u), (12 - 3 * u - 20 * v) / (4 * v)], axis=-1)
    tint = gray * (xyz @ np.array(XYZ_TO_RGB).T - 1)
    room = np.where(tint > 0, 1 - gray, gray) / np.maximum(np.abs(tint), 1e-12)
    linear = np.clip(gray + tint * np.minimum(room.min(axis=-1, keepdims=True), 1), 0, 1)
    return np.where(linear > 0.0031308, 1.055 * linear ** (1 / 2.4) - 0.055, 12.92 * linear)


def chromaticity_of(pair: Sequence[float]) -> tuple[float, float]:
    """The option `chromaticity=` as u' and v'."""
    if len(pair) != 2 or not all(0 < part < 0.624 for part in pair):
        raise TwoToneError("chromaticity= takes u' and v', each from 0 to 0.624, such as chromaticity=[0.18, 0.42].")
    u, v = pair
    return u, v


def _arrays(*parts: ArrayLike) -> tuple[Floats, ...]:
    try:
        return tuple(np.broadcast_arrays(*(np.asarray(part, dtype=float) for part in parts)))
    except (TypeError, ValueError):
        raise TwoToneError("Luminance, u' and v' must be numbers, or arrays of numbers of one shape.") from None
