"""The legends of the values, above the lines, and of the attributes, beside them."""

import math

import numpy as np

from twotone_vl.charts.lines.controls import EDGE_COLOR, LEAST_ROOM
from twotone_vl.charts.lines.layout import ATTRIBUTE_WIDTH, LinesLayout
from twotone_vl.charts.lines.marks import outline
from twotone_vl.charts.parts.canvas import Box, Guides, Label
from twotone_vl.charts.parts.text import number_labels, roundest, text_width
from twotone_vl.transforms.attributes import MOST_SWATCHES, Attribute
from twotone_vl.transforms.scales.scale import Scale, Status
from twotone_vl.transforms.scales.thresholds import round_thresholds

RAMP_HEIGHT, GRAY_HEIGHT = 11, 5
NAME_LIMIT = 110
SIDE_WIDTH = 112  # of an attribute's legend


def add_value_legend(guides: Guides, scale: Scale, gray: Scale, title: str, gaps: bool, bottom: int) -> None:
    """The ramp over its grays, and a key for each special look, ending at `bottom`."""
    labels = number_labels(scale.thresholds)
    width, height = 2 * len(scale.fills), RAMP_HEIGHT + GRAY_HEIGHT
    top = bottom - height - 18
    guides.labels.append(Label(0, top - 10, title, heading=True))
    guides.boxes += _ramp(list(scale.fills), 0, width, top, top + height)
    guides.boxes += _ramp(list(gray.fills), 0, width, top + RAMP_HEIGHT, top + height)
    step = width / scale.intervals
    shown = roundest(scale.thresholds, math.ceil((max(map(text_width, labels)) + 6) / step), scale.center)
    for i, label in enumerate(labels):
        x = min(i * step, width - 1)
        guides.boxes.append(Box(x, top + height, x + 1, top + height + 3))
        if i in shown:
            guides.labels.append(Label(x + 0.5, top + height + 10, label, "center"))
    x = width + 24
    words = {Status.BELOW: f"below {labels[0]}", Status.ABOVE: f"above {labels[-1]}", Status.ZERO: "0"}
    words |= {Status.MISSING: "no data"} if gaps else {}
    keys = [(color, words[status]) for status, color in scale.special.items() if status in words]
    for color, text in [(gray.fills[len(gray.fills) // 3], "not brushed"), *keys]:
        x += _swatch(guides, color, text, x, top + 2) + 14


def add_attribute_names(guides: Guides, attributes: list[Attribute], layout: LinesLayout) -> None:
    """Write each name slanting up from the top of its column."""
    for attribute, left in zip(attributes, layout.lefts[layout.columns :].tolist(), strict=True):
        guides.labels.append(Label(left + ATTRIBUTE_WIDTH / 2 - 1, -6, attribute.name, limit=NAME_LIMIT, angle=-45))


def names_height(attributes: list[Attribute], layout: LinesLayout) -> int:
    """How far the buttons must rise to clear the attributes' names, which they reach if the lines are narrow."""
    if not attributes or layout.width >= LEAST_ROOM + 60:
        return 0
    return round(min(max(text_width(attribute.name) for attribute in attributes), NAME_LIMIT) * 0.71) + 4


def add_attribute_legends(
    guides: Guides, attributes: list[Attribute], ramps: list[list[str]], layout: LinesLayout
) -> int:
    """Stack the legends beside the lines, in as many columns as it takes. Returns where they end on the right."""
    x, y = layout.right + 16, 0
    for attribute, ramp in zip(attributes, ramps, strict=True):
        block, height = _attribute_legend(attribute, ramp)
        if y and y + height > max(layout.split_top, 160):
            x, y = x + SIDE_WIDTH + 16, 0
        guides.add(block, x, y)
        y += height + 12
    return x + SIDE_WIDTH if attributes else layout.right


def attribute_ticks(attribute: Attribute) -> list[tuple[float, str]]:
    """Labels at places from 0 to 1: each category, round numbers, or the first and last time."""
    axis, edges = attribute.axis, attribute.edges
    if attribute.categorical:
        return [((i + 0.5) / len(axis.categories), name) for i, name in enumerate(axis.categories)]
    if axis.kind == "number":
        ticks = [tick for tick in round_thresholds(edges[0], edges[-1], 5) if edges[0] <= tick <= edges[-1]]
        return list(zip(attribute.place_of(np.array(ticks)).tolist(), number_labels(ticks), strict=True))
    return list(zip((0.0, 1.0), axis.labels(edges[[0, -1]]), strict=True))


def _attribute_legend(attribute: Attribute, ramp: list[str]) -> tuple[Guides, int]:
    guides = Guides([Label(0, 6, attribute.name, heading=True, limit=SIDE_WIDTH)])
    if attribute.categorical and len(ramp) <= MOST_SWATCHES:
        for i, (name, color) in enumerate(zip(attribute.axis.categories, ramp, strict=True)):
            _swatch(guides, color, name, 0, 16 + 14 * i)
        return guides, 16 + 14 * len(ramp)
    (_, low), *_, (_, high) = attribute_ticks(attribute)
    if attribute.axis.kind == "number":
        low, high = number_labels(attribute.edges[[0, -1]].tolist())
    guides.boxes += _ramp(ramp, 0, 96, 16, 25)
    drop = 11 if text_width(low + high) > 88 else 0
    guides.labels += [Label(0, 33, low, limit=96), Label(96, 33 + drop, high, "right", limit=96)]
    return guides, 38 + drop


def _ramp(colors: list[str], x: int, x2: int, y: int, y2: int) -> list[Box]:
    """Each color reaches under the next."""
    edges = np.linspace(x, x2, len(colors) + 1).round().tolist()
    return [Box(edges[i], y, min(edges[i + 1] + 1, x2), y2, color) for i, color in enumerate(colors)]


def _swatch(guides: Guides, color: str, text: str, x: float, y: int) -> int:
    """Add a square of color and its text. Returns their width."""
    guides.boxes += [Box(x, y, x + 11, y + 11, color), *outline(x, y, x + 11, y + 11, EDGE_COLOR)]
    guides.labels.append(Label(x + 15, y + 6, text, limit=SIDE_WIDTH - 15))
    return 15 + round(text_width(text))
