"""Charts as pixels and as Vega scenegraphs, with no browser."""

import io
from functools import cached_property

import numpy as np
import vl_convert
from PIL import Image


def rgb(color):
    return np.array(list(bytes.fromhex(color[1:])), dtype=float)


def decode(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB"), dtype=float)


class Picture:
    """A rendered chart. `pixels` is the whole PNG, and `plot` starts at the origin of the chart's view."""

    def __init__(self, chart, zoom=1):
        self.spec, self.zoom = chart if isinstance(chart, dict) else chart.to_dict(), zoom

    @cached_property
    def _vega(self):
        return vl_convert.vegalite_to_vega(self.spec)

    @cached_property
    def scene(self):
        return vl_convert.vega_to_scenegraph(self._vega)

    @cached_property
    def pixels(self):
        return decode(vl_convert.vega_to_png(self._vega, scale=self.zoom))

    @cached_property
    def plot(self):
        x, y = (round(corner * self.zoom) for corner in self.scene["origin"])
        return self.pixels[y:, x:]

    def items(self, marktype, role=None):
        """Every item of one kind of mark, with x and y from the origin of the view."""

        def walk(mark, x, y):
            for item in mark.get("items", []):
                placed = {**item, "x": x + (item.get("x") or 0), "y": y + (item.get("y") or 0)}
                if mark["marktype"] == marktype and role in (None, mark.get("role")):
                    yield placed
                for child in item.get("items", []) if mark["marktype"] == "group" else []:
                    yield from walk(child, placed["x"], placed["y"])

        return list(walk(self.scene["scenegraph"], 0, 0))

    def texts(self, role=None):
        """Every visible text; the lines of one are joined by a space."""
        texts = (item.get("text") for item in self.items("text", role) if item.get("opacity") != 0)
        return [" ".join(text) if isinstance(text, list) else str(text) for text in texts if text is not None]

    def count(self, color):
        """How many pixels have this color."""
        return int(np.all(np.abs(self.pixels - rgb(color)) <= 1, axis=2).sum())


def read_back(column, colors):
    """A column of two-tone pixels as (place counted in intervals, worst distance from the colors' blend)."""
    best = (np.inf, None)
    for i in range(len(colors) - 1):
        upper, lower = rgb(colors[i]), rgb(colors[i + 1])
        share = np.clip((column - upper) @ (lower - upper) / np.sum((lower - upper) ** 2), 0, 1)
        error = np.abs(upper + share[:, None] * (lower - upper) - column).max()
        if np.all(np.diff(share) > -0.05):  # the lower color lies below
            best = min(best, (error, i + share.mean()), key=lambda pair: pair[0])
    return best[1], best[0]
