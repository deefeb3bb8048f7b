"""Pixels as the URL of an image mark."""

import base64
import io
import struct
import zlib

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from PIL import Image

_LARGE = 50_000  # bytes of pixels
_PREFIX = "data:image/png;base64,"
_HEADER = 44  # characters of Base64 up to the end of a PNG's header
_COLOR_TYPES = {1: 3, 3: 2, 4: 6}  # PNG's numbers for indexes, RGB and RGBA, by their channels


def _compact(pixels: NDArray[np.uint8]) -> Image.Image:
    """The image, indexed if it has few colors: a smaller file, which browsers decode sooner."""
    image = Image.fromarray(pixels)
    if image.getcolors(256) is None:
        return image
    codes, colors = pd.factorize(np.frombuffer(image.convert("RGBA").tobytes(), np.uint32))
    indexed = Image.fromarray(codes.astype(np.uint8).reshape(pixels.shape[:2]))
    indexed.putpalette(colors.tobytes(), "RGBA")
    return indexed


def png_url(pixels: NDArray[np.uint8]) -> str:
    """An RGB or RGBA array as a data URL."""
    if pixels.size < _LARGE:
        content = _small_png(pixels)
    else:
        _compact(pixels).save(buffer := io.BytesIO(), "PNG", compress_level=3)
        content = buffer.getvalue()
    return _PREFIX + base64.b64encode(content).decode("ascii")


def _small_png(pixels: NDArray[np.uint8]) -> bytes:
    """A plain PNG. A chart may have thousands, and Pillow takes several times as long to set each up."""
    height, width, channels = pixels.shape
    header = struct.pack(">2I5B", width, height, 8, _COLOR_TYPES[channels], 0, 0, 0)
    rows = np.zeros((height, 1 + width * channels), np.uint8)  # each starts with 0, for no filter
    rows[:, 1:] = pixels.reshape(height, -1)
    chunks = b"IHDR" + header, b"IDAT" + zlib.compress(rows.tobytes(), 3), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(_chunk, chunks))


def _chunk(content: bytes) -> bytes:
    return struct.pack(">I", len(content) - 4) + content + struct.pack(">I", zlib.crc32(content))


def uncolored_png(indexes: NDArray[np.uint8]) -> str:
    """Rows of indexes into a palette, as the text from which `colored_url` makes an image with any palette."""
    return base64.b64encode(_small_png(indexes[:, :, None])).decode("ascii")


def colored_url(uncolored: str, colors: NDArray[np.uint8]) -> str:
    """The expression for a data URL, from that for an `uncolored_png` and at most 256 RGB `colors`.

    A PNG's header and its palette are each a multiple of three bytes, so their texts in Base64 can be joined.
    """
    palette = base64.b64encode(_chunk(b"PLTE" + colors.tobytes())).decode("ascii")
    return f"'{_PREFIX}' + slice({uncolored}, 0, {_HEADER}) + '{palette}' + slice({uncolored}, {_HEADER})"
