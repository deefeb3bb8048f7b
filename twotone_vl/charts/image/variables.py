"""What is said of each variable: its name above the cells, and its real range and spread below them."""

import math
import re

import numpy as np

from twotone_vl.charts.image.colors import CellColors, SideColors
from twotone_vl.charts.image.layout import LABEL_PITCH, SIDE_WIDTH, ImageLayout
from twotone_vl.charts.image.numbers import digits_for, short
from twotone_vl.charts.image.sorting import ARROW_ROOM
from twotone_vl.charts.parts.canvas import Box, Guides, Label, spanning
from twotone_vl.charts.parts.layers import Spec, inline
from twotone_vl.charts.parts.text import text_width
from twotone_vl.data.frames import Floats
from twotone_vl.transforms.image import DataImage

NAME_LIMIT = 150
CAPTION_WIDTH = 40  # of the words left of the figures
LINE = 12
HISTOGRAM_HEIGHT = 24
_BIN_WIDTH = 4


def statistics(image: DataImage) -> list[dict[str, str]]:
    """The figures of each variable from left to right, as text."""
    return [_statistics(column) for column in image.observations.values.T[image.columns.order]]


def _statistics(column: Floats) -> dict[str, str]:
    known, digits = column[~np.isnan(column)], digits_for(column)
    unit = float(np.abs(known).max(initial=0)) or 1  # so that squares cannot overflow
    high, median, low = (np.quantile(known / 2, [1, 0.5, 0]) * 2).tolist() if len(known) else [math.nan] * 3
    return {
        "max": short(high, digits),
        "median": short(median, digits),
        "min": short(low, digits),
        "SD": short(float((known / unit).std(ddof=1)) * unit if len(known) > 1 else math.nan),
        "missing": f"{len(column) - len(known):,}",
    }


def add_headings(guides: Guides, image: DataImage, layout: ImageLayout, sides: list[SideColors]) -> tuple[int, int]:
    """Write the names, level if all fit and otherwise upright. Returns the top of the variables' and of the sides'."""
    track, names = layout.columns, image.variables
    wrapped = [_wrap(name, track.pitch - 3) for name in names]
    if all(len(lines) <= 5 and max(map(text_width, lines)) <= track.pitch - 3 for lines in wrapped):
        for x, lines in zip(track.middles.tolist(), wrapped, strict=True):
            guides.labels += [
                Label(x, -ARROW_ROOM - (len(lines) - i - 0.5) * LINE, line, "center") for i, line in enumerate(lines)
            ]
        top = -ARROW_ROOM - LINE * max(map(len, wrapped))
    else:
        stride = 1 if track.pitch >= LABEL_PITCH else math.ceil((LABEL_PITCH + 2) / track.pitch)
        top = _upright(guides, track.middles[::stride].tolist(), names[::stride])
        if stride > 1:
            guides.boxes += [Box(int(x), -7, int(x) + 1, -1) for x in track.middles[::stride].tolist()]
    places = [layout.side_x(i) + SIDE_WIDTH / 2 for i in range(len(sides))]
    return top, _upright(guides, places, [side.attribute.name for side in sides])


def _wrap(name: str, width: float) -> list[str]:
    lines = [""]
    for word in re.findall(r"[^ _/-]*[ _/-]*", name):
        if lines[-1] and text_width(lines[-1] + word.rstrip()) > width:
            lines.append("")
        lines[-1] += word
    return [line.strip() for line in lines if line] or [""]


def _upright(guides: Guides, places: list[float], names: list[str]) -> int:
    guides.labels += [
        Label(x, -ARROW_ROOM, name, angle=270, limit=NAME_LIMIT) for x, name in zip(places, names, strict=True)
    ]
    return -ARROW_ROOM - math.ceil(min(NAME_LIMIT, max(map(text_width, names), default=0)))


def heading_zones(image: DataImage, layout: ImageLayout, sides: list[SideColors], tops: tuple[int, int]) -> list[Spec]:
    """The boxes to click, with the figures of each variable as its tooltip."""
    track = layout.columns
    slots = zip(track.starts.tolist(), track.ends.tolist(), image.variables, statistics(image), strict=True)
    zones = [
        {"column": i, "x": x, "x2": x2, "y": tops[0], "y2": 0, "tip": {"variable": name, **figures}}
        for i, (x, x2, name, figures) in enumerate(slots)
    ]
    for i, side in enumerate(sides):
        box = {"x": layout.side_x(i), "x2": layout.side_x(i) + SIDE_WIDTH, "y": tops[1], "y2": 0}
        zones.append({"column": -1 - i, **box, "tip": {"variable": side.attribute.name}})
    return zones


def add_summary(
    guides: Guides, image: DataImage, layout: ImageLayout, cell_colors: CellColors, name: str
) -> list[Spec]:
    """Histograms over a table of figures or, under narrow columns, an upright line of them. Returns the bars' layer."""
    track, figures, top = layout.columns, statistics(image), layout.rows.length + 8
    if max(text_width(text) for one in figures for text in one.values()) + 4 > track.pitch or track.pitch < 26:
        if track.pitch >= LABEL_PITCH:
            for x, one in zip(track.middles.tolist(), figures, strict=True):
                text = "no data" if one["min"] == "–" else f"{one['min']} to {one['max']}, SD {one['SD']}"
                guides.labels.append(Label(x, top - 2, text, "right", angle=270))
        return []
    base = top + HISTOGRAM_HEIGHT
    guides.labels.append(Label(-6, base - 7, "spread", "right"))
    guides.boxes += [
        Box(x + 3, base, x2 - 3, base + 1) for x, x2 in zip(track.starts.tolist(), track.ends.tolist(), strict=True)
    ]
    for row, key in enumerate(key for key in figures[0] if key != "missing" or any(f[key] != "0" for f in figures)):
        y = base + 11 + row * (LINE + 1)
        guides.labels.append(Label(-6, y, key, "right"))
        guides.labels += [
            Label(x, y, one[key], "center") for x, one in zip(track.middles.tolist(), figures, strict=True)
        ]
    bars = [bar for slot in range(len(track)) for bar in _histogram(image, layout, cell_colors, slot, base)]
    look = {"fill": {"expr": "datum.color"}, "stroke": Box.color, "strokeWidth": 0.3}
    return [spanning(inline(bars), "rect", cell_colors.paint(name), **look)]


def _histogram(image: DataImage, layout: ImageLayout, cell_colors: CellColors, slot: int, base: int) -> list[Spec]:
    """Bars from the least value to the greatest, or over the shared range, each in the color of its values."""
    number, track, table = image.columns.order[slot], layout.columns, image.observations.values
    values, logarithmic = table[:, number], image.scaled.logarithmic[number]
    known = values > 0 if logarithmic else ~np.isnan(values)
    if not known.any():
        return []
    span = table[table > 0 if logarithmic else ~np.isnan(table)] if image.scaled.shared else values[known]
    stretch = np.log if logarithmic else lambda part: part / 2
    low, high, count = stretch(span.min()), stretch(span.max()), (track.pitch - 6) // _BIN_WIDTH
    if not logarithmic and 0 < high - low < count / 2 and np.all(span % 1 == 0):  # few whole numbers, evenly apart
        count -= (count - 1) % int(np.ptp(span))
    place = (stretch(values[known]) - low) / (high - low) if high > low else np.full(known.sum(), 0.5)
    bins = np.minimum(place * count, count - 1).astype(int)
    sizes = np.bincount(bins)
    means = np.bincount(bins, image.scaled.values[known, number]) / np.maximum(sizes, 1)
    shades, left = cell_colors.color_index(means, np.zeros(1, bool)), int(track.middles[slot] - count * _BIN_WIDTH / 2)
    return [
        {
            "x": left + i * _BIN_WIDTH,
            "x2": left + (i + 1) * _BIN_WIDTH,
            "y": base - math.ceil(sizes[i] / sizes.max() * HISTOGRAM_HEIGHT),
            "y2": base,
            "shade": int(shades[i]),
        }
        for i in np.flatnonzero(sizes).tolist()
    ]
