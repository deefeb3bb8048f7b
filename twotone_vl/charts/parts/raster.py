"""Pixels as the URL of an image mark."""

import base64
import io

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from PIL import Image


def _compact(pixels: NDArray[np.uint8]) -> Image.Image:
    """The image, indexed if it is large and has few colors: a smaller file, which browsers decode sooner."""
    image = Image.fromarray(pixels)
    if pixels.size < 50_000 or image.getcolors(256) is None:
        return image
    codes, colors = pd.factorize(np.frombuffer(image.convert("RGBA").tobytes(), np.uint32))
    indexed = Image.fromarray(codes.astype(np.uint8).reshape(pixels.shape[:2]))
    indexed.putpalette(colors.tobytes(), "RGBA")
    return indexed


def png_url(pixels: NDArray[np.uint8]) -> str:
    """An RGB or RGBA array as a data URL."""
    buffer = io.BytesIO()
    _compact(pixels).save(buffer, "PNG", compress_level=3)
    return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode("ascii")
