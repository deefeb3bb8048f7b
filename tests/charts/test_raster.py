import base64
import io

import numpy as np
import pytest
from PIL import Image

from twotone_vl.charts.vega.raster import png_url


@pytest.mark.parametrize("channels", [3, 4])
@pytest.mark.parametrize(("count", "indexed"), [(2, True), (256, True), (257, False)])
def test_images_lose_nothing_by_being_indexed(channels, count, indexed):
    random = np.random.default_rng(0)
    colors = random.integers(256, size=(count, channels), dtype=np.uint8)
    pixels = colors[random.integers(count, size=(300, 200))].swapaxes(0, 1)
    image = Image.open(io.BytesIO(base64.b64decode(png_url(pixels).partition(",")[2])))
    assert (image.mode == "P") == indexed
    assert np.array_equal(np.asarray(image.convert("RGBA"))[..., :channels], pixels)


@pytest.mark.parametrize("shape", [(1, 1, 3), (1, 50, 4), (24, 7, 3), (5, 9, 4)])
def test_pillow_reads_the_small_images_that_we_write(shape):
    pixels = np.random.default_rng(0).integers(256, size=shape, dtype=np.uint8)[:, ::-1]
    image = Image.open(io.BytesIO(base64.b64decode(png_url(pixels).partition(",")[2])))
    assert np.array_equal(np.asarray(image), pixels)
