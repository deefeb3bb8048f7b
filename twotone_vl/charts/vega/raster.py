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
    return "data:image/png;base64," + base64.b64encode(content).decode("ascii")


def _small_png(pixels: NDArray[np.uint8]) -> bytes:
    """A plain PNG. A chart may have thousands, and Pillow takes several times as long to set each up."""
    height, width, channels = pixels.shape
    header = struct.pack(">2I5B", width, height, 8, 2 if channels == 3 else 6, 0, 0, 0)
    rows = np.zeros((height, 1 + width * channels), np.uint8)  # each starts with 0, for no filter
    rows[:, 1:] = pixels.reshape(height, -1)
    chunks = b"IHDR" + header, b"IDAT" + zlib.compress(rows.tobytes(), 3), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks
    )
