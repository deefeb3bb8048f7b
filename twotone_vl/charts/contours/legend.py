"""The legend of contours: a bar of the bands, or a key for each line."""

from collections.abc import Sequence

import numpy as np

from twotone_vl.charts.parts.canvas import Box, Guides, Label
from twotone_vl.charts.parts.text import roundest, text_width
from twotone_vl.transforms.contours.levels import Bands

BAR = 12
ROW = 16
CLEARANCE = 12  # above the plot


def bar_legend(bands: Bands, texts: Sequence[str], fills: Sequence[str], title: str, room: int) -> Guides:
    """The bands at equal widths, each in one or several of `fills`, with the `texts` of their edges."""
    needed, shades = max(map(text_width, texts)) + 8, len(fills) // len(bands)
    step = int(max(3, min(max(36, needed, 130 / len(bands)), max(room - 90, 160) / len(bands))))
    top, end = -CLEARANCE - 16 - BAR, step * len(bands)
    guides = Guides([Label(0, top - 10, title, heading=True)])
    xs = [round(i * step / shades) for i in range(len(fills) + 1)]
    guides.boxes += [Box(xs[i], top, xs[i + 1], top + BAR, fill) for i, fill in enumerate(fills)]
    edges = bands.edges.tolist()
    for i in roundest(edges, int(np.ceil(needed / step)), edges.index(0) if 0 in edges else None):
        x = min(i * step, end - 1)
        guides.boxes.append(Box(x, top + BAR, x + 1, top + BAR + 3))
        guides.labels.append(Label(x + 0.5, top + BAR + 10, texts[i], "center"))
    return guides


def line_legend(texts: Sequence[str], colors: Sequence[str], title: str, room: int) -> Guides:
    """A stroke and a text for each level, in rows."""
    keys, x, y = Guides(), 0.0, 0
    for text, color in zip(texts, colors, strict=True):
        if x and x + 18 + text_width(text) > max(room - 80, 160):
            x, y = 0, y + ROW
        keys.boxes.append(Box(round(x), y - 1, round(x) + 14, y + 1, color))
        keys.labels.append(Label(round(x) + 18, y, text))
        x += 30 + text_width(text)
    keys.labels.append(Label(0, -ROW, title, heading=True))
    guides = Guides()
    guides.add(keys, 0, -CLEARANCE - 4 - y)
    return guides


def add_gap_key(guides: Guides) -> None:
    """Add the hatching of missing values to the right of the keys."""
    last = max(guides.boxes, key=lambda box: box.x2, default=Box(0, -CLEARANCE - BAR, 0, -CLEARANCE))
    left, middle = round(last.x2) + 44, (last.y + last.y2) / 2
    guides.lines += [Box(left + i, middle + BAR / 2, left + i + 8, middle - BAR / 2) for i in (0, 5, 10)]
    guides.labels.append(Label(left + 23, middle, "no data"))
