"""The chart's data: a record for each line of cells."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.charts.image.colors import CellColors, SideColors
from twotone_vl.charts.image.layout import ImageLayout, Track
from twotone_vl.charts.parts.layers import Spec
from twotone_vl.charts.parts.raster import png_url
from twotone_vl.color.convert import to_rgb
from twotone_vl.data.frames import Floats, Ints
from twotone_vl.errors import plural
from twotone_vl.limits import check_bytes
from twotone_vl.transforms.image import DataImage

_SMALLER = "Use a smaller height=, or fewer columns=."


@dataclass(frozen=True)
class Lines:
    """The lines from the top down, with their columns from left to right. A band has the means of its rows.

    `sides` has the category of each strip of side colors, or -1, and `details` their names and all other text.
    """

    names: list[str]
    values: Floats
    shades: Ints
    sides: Ints
    details: list[list[str | None]]

    def records(self, track: Track, **fields: list[Any]) -> list[Spec]:
        columns = {
            "line": range(len(track)),
            "top": track.starts.tolist(),
            "foot": track.ends.tolist(),
            "under": track.touches_next.tolist(),
            "name": self.names,
            "values": np.where(np.isnan(self.values), None, self.values).tolist(),  # type: ignore[call-overload]
            "sides": self.sides.tolist(),
            "details": self.details,
            **fields,
        }
        return [dict(zip(columns, line, strict=True)) for line in zip(*columns.values(), strict=True)]


def make_lines(image: DataImage, layout: ImageLayout, cell_colors: CellColors, sides: list[SideColors]) -> Lines:
    seen, order, firsts = image.observations, image.rows.order, layout.rows.firsts
    check_bytes(4 * len(layout.rows) * len(layout.columns), _SMALLER)
    names = [seen.names[i] for i in order.tolist()]
    values, scaled = image.arranged(seen.values), image.arranged(image.scaled.values)
    codes = np.array([side.attribute.bins[order] for side in sides], int).reshape(len(sides), len(order)).T
    if layout.rows.pooled:
        band = np.repeat(np.arange(len(layout.rows)), np.diff(firsts))
        values, scaled = (pd.DataFrame(part).groupby(band).mean().to_numpy() for part in (values, scaled))
        values = np.char.mod("%.6g", values).astype(float)
        spans = list(zip(firsts[:-1].tolist(), firsts[1:].tolist(), strict=True))
        names = [names[a] + (f" and {plural(b - a - 1, 'other')}" if b - a > 1 else "") for a, b in spans]
        codes = np.array([[np.bincount(side + 1).argmax() - 1 for side in codes[a:b].T] for a, b in spans], int)
        order = order[firsts[:-1]]
    texts = [side.attribute.texts(codes[:, i]) for i, side in enumerate(sides)]
    texts += [detail.texts(detail.bins[order]) for detail in image.details]
    details = [[column[i] for column in texts] for i in range(len(names))]
    zero = (values == 0) & image.scaled.logarithmic[image.columns.order]
    return Lines(names, values, cell_colors.color_index(scaled, zero), codes, details)


def line_images(lines: Lines, columns: Track, cell_colors: CellColors) -> list[list[str]]:
    """For each line, an image one pixel high at each exposure. Gaps between groups are transparent."""
    unit = int(np.gcd.reduce(np.append(columns.starts, columns.ends)))
    pixels = np.arange(0, columns.length, unit)
    column = np.searchsorted(columns.starts, pixels, "right") - 1
    shades = np.where(pixels < columns.ends[column], lines.shades[:, column], -1)
    tables = [to_rgb(fills) for fills in cell_colors.palettes]
    if not columns.touches_next[:-1].all():
        tables = [np.pad(np.pad(table, ((0, 0), (0, 1)), constant_values=255), ((0, 1), (0, 0))) for table in tables]
    images, size = [], 0
    for line in shades:
        images.append([png_url(table[line][None]) for table in tables])
        check_bytes(size := size + sum(map(len, images[-1])), _SMALLER)
    return images
