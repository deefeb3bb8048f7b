"""Gray textures: the user's images, and the two that the package draws itself."""

import os
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageOps

from twotone_vl.data.tables.frames import Floats
from twotone_vl.errors import TwoToneError

MAX_PIXELS = 50_000_000
LONGEST_SIDE = 768  # a larger image is scaled down to this
FORMATS = ("PNG", "JPEG", "TIFF", "GIF", "BMP", "WEBP", "PPM")

# The direction of the threads in each square of a repeat, in degrees counterclockwise from the horizontal.
BUILT_IN = {"basket": ((90, 0), (0, 90)), "parquet": ((90, 45), (135, 0))}
_SQUARE, _REPEATS, _DETAIL = 12, 2, 4  # pixels on a map; repeats in a tile; drawn pixels for each of the map's


@dataclass(frozen=True)
class Texture:
    """Grays from 0 to 1. A `seamless` texture is one of ours, and is meant to be `size` pixels wide on a map."""

    name: str
    gray: Floats
    seamless: bool = False
    size: int | None = None

    def resized(self, width: int) -> Floats:
        height = max(1, round(width * self.gray.shape[0] / self.gray.shape[1]))
        method = Image.Resampling.BOX if width <= self.gray.shape[1] else Image.Resampling.BILINEAR
        return np.asarray(Image.fromarray(self.gray.astype(np.float32)).resize((width, height), method), dtype=float)


def read_texture(source: Any) -> Texture:
    """A texture by name, or from an image's path, a Pillow image or an array. Colors become their grays."""
    if isinstance(source, str) and source in BUILT_IN:
        return Texture(source, _threads(BUILT_IN[source]), True, _SQUARE * 2 * _REPEATS)
    is_path = isinstance(source, str | os.PathLike)
    name = Path(source).name if is_path else "the image"
    gray = _grays(_open(Path(source)) if is_path else source)
    if min(gray.shape) < 8:
        raise TwoToneError(f"The texture is {gray.shape[1]} x {gray.shape[0]} pixels; it needs at least 8 x 8.")
    texture = Texture(name, (gray - gray.min()) / (np.ptp(gray) or 1))
    shrink = min(1, LONGEST_SIDE / max(gray.shape))
    return texture if shrink == 1 else Texture(name, texture.resized(max(8, round(gray.shape[1] * shrink))))


def _open(path: Path) -> Image.Image:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            with Image.open(path.expanduser(), formats=FORMATS) as image:
                if image.width * image.height > MAX_PIXELS:
                    raise Image.DecompressionBombError
                return ImageOps.exif_transpose(image)
    except Image.DecompressionBombError as error:
        raise TwoToneError(f"The texture {str(path)!r} has more than {MAX_PIXELS:,} pixels. Crop it.") from error
    except (OSError, ValueError, SyntaxError) as error:
        cause = getattr(error, "strerror", None) or "It is not a whole image"
        raise TwoToneError(
            f"Cannot read the texture {str(path)!r}. {cause}. Give 'basket', 'parquet', or a PNG, JPEG or TIFF file."
        ) from error


def _grays(source: Any) -> Floats:
    if isinstance(source, Image.Image) and source.mode[0] not in "IF":  # those have more than 8 bits of gray
        source = Image.alpha_composite(Image.new("RGBA", source.size, "white"), source.convert("RGBA")).convert("L")
    try:
        array = np.asarray(source, dtype=float)
    except (TypeError, ValueError):
        array = np.empty(0)
    if array.ndim == 3 and array.shape[2] in (3, 4):
        array = array[..., :3] @ [0.299, 0.587, 0.114]
    if array.ndim != 2 or not np.isfinite(array).all():
        raise TwoToneError("texture= must be 'basket', 'parquet', an image or its path, or a 2-D array of grays.")
    return array


def _threads(directions: tuple[tuple[int, int], ...]) -> Floats:
    """Squares of rounded threads, three or four to a square, that darken where they dive under the next square."""
    side = _SQUARE * _DETAIL
    down, right = (np.indices((side, side)) + 0.5) / side
    across = {90: 3 * right, 0: 3 * down, 45: 2 * (right + down) + 0.5, 135: 2 * (right - down) + 2.5}
    for direction in (90, 0):  # so that a groove falls on a pixel, not between two
        across[direction] = np.minimum(across[direction] + 0.1, 3)
    edge = np.minimum(np.minimum(right, 1 - right), np.minimum(down, 1 - down))
    sheens = np.random.default_rng(0)

    def square(direction: int) -> Floats:
        thread, place = np.divmod(across[direction], 1)
        sheen = sheens.uniform(0.88, 1, 6)[thread.astype(int)]
        return np.sin(np.pi * place) ** 0.7 * sheen * (0.7 + 0.3 * np.minimum(edge * 8, 1))

    return np.block([[square(direction) for direction in row * _REPEATS] for row in directions * _REPEATS])
