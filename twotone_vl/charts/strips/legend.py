"""The legend: a ramp in the chart's own encoding, keys for special looks, and notes."""

from dataclasses import dataclass, field

import numpy as np

from twotone_vl.charts.canvas import Box, Guides, Label
from twotone_vl.charts.strips.paint import Patches, clamp_box, gap_box
from twotone_vl.charts.text import LINE_HEIGHT, break_lines, number_labels, text_width
from twotone_vl.data.frames import Floats
from twotone_vl.transforms.scales import Scale, Status
from twotone_vl.transforms.tones import ScaleSet

HEIGHT = 14
KEY_WIDTH = 14
BLOCK_HEIGHT = 50

HOW_TO_READ = "The two colors give the interval; the height of their boundary gives the value within it."


@dataclass
class _Block:
    """One scale's part of the legend, drawn from x = 0. `columns` are (x, value) of its one-pixel cells."""

    width: float = 0
    guides: Guides = field(default_factory=Guides)
    columns: list[tuple[int, float]] = field(default_factory=list)

    def key(self, text: str, value: float | None = None) -> int:
        """Add a swatch of a value, or room for one, with its text. Returns the swatch's x."""
        left = round(self.width) + 20
        if value is not None:
            self.columns += [(left + i, value) for i in range(KEY_WIDTH)]
        self.guides.labels.append(Label(left + KEY_WIDTH + 5, HEIGHT / 2, text))
        self.width = left + KEY_WIDTH + 5 + text_width(text)
        return left


def add_notes(guides: Guides, notes: list[str], room: float, bottom: int) -> int:
    """Write notes that end at `bottom`. Returns where they start."""
    lines = [line for note in notes for line in break_lines(note, max(room, 380))]
    top = bottom - len(lines) * LINE_HEIGHT
    guides.labels += [Label(0, top + (i + 0.5) * LINE_HEIGHT, line) for i, line in enumerate(lines)]
    return top


def add_legend(
    guides: Guides,
    scales: ScaleSet,
    titles: dict[int, str],
    seen: dict[int, set[Status]],
    room: float,
    bottom: int,
) -> Patches:
    """Draw a block for each scale in `titles`, ending at `bottom`. Returns the ramps, to be painted."""
    blocks = {
        number: _block(scales.scales[number], title, seen[number], room, generic=scales.by == "series")
        for number, title in titles.items()
    }
    corners, x, y = [], 0, 0
    for block in blocks.values():
        if x and x + block.width > room:
            x, y = 0, y + BLOCK_HEIGHT
        corners.append((x, y))
        x += round(block.width) + 36
    cells: list[tuple[int, int, int, float]] = []
    for (number, block), (x, offset) in zip(blocks.items(), corners, strict=True):
        top = bottom - y + offset - HEIGHT - 20
        guides.add(block.guides, x, top)
        cells += [(x + column, top, number, value) for column, value in block.columns]
    left, tops, numbers, values = map(np.array, zip(*cells, strict=True))
    return Patches(left, left + 1, tops, HEIGHT, scales.tones_on(numbers, values))


def _block(scale: Scale, title: str, seen: set[Status], room: float, generic: bool) -> _Block:
    labels = number_labels(scale.thresholds)
    if generic:
        labels = ["low", *[""] * (scale.intervals - 1), "high"]
    needed = max(map(text_width, labels)) + 8
    step = int(max(14, min(max(40, needed), max(room - 120, 280) / scale.intervals)))
    block = _Block(step * scale.intervals)
    places = (np.arange(step * scale.intervals) + 0.5) / step
    block.columns = list(enumerate(_values_at(scale, places).tolist()))
    block.guides.labels.append(Label(0, -10, title, heading=True))
    every, anchor = int(np.ceil(needed / step)), int(scale.center or 0)
    for i, label in enumerate(labels):
        x = min(i * step, block.width - 1)
        block.guides.boxes.append(Box(x, HEIGHT, x + 1, HEIGHT + 3))
        if generic or (i - anchor) % every == 0:
            block.guides.labels.append(Label(x + 0.5, HEIGHT + 10, label, "center"))
    block.width += max(0, text_width(labels[-1]) / 2 - 10)
    if not generic and scale.kind != "log" and block.width + 200 < room:
        middle = scale.intervals // 2
        half = float(_values_at(scale, np.array([middle + 0.5]))[0])
        text = number_labels([half, *scale.thresholds])[0]
        block.key(f"{text}: halfway from {labels[middle]} to {labels[middle + 1]}", half)
    if Status.ZERO in seen:
        block.key("0", 0.0)
    for status, end, word in ((Status.BELOW, 0, "below"), (Status.ABOVE, -1, "above")):
        if status in seen:
            x = block.key(f"{word} {labels[end]}", scale.thresholds[end])
            block.guides.boxes.append(clamp_box(x, x + KEY_WIDTH, 0, HEIGHT, scale.colors[end], bool(end)))
    if Status.MISSING in seen:
        x = block.key("no data")
        block.guides.boxes.append(gap_box(x, x + KEY_WIDTH, 0, HEIGHT))
    block.width = max(block.width, text_width(title, 12))
    return block


def _values_at(scale: Scale, places: Floats) -> Floats:
    """The values at places counted in intervals."""
    edges = np.log(scale.thresholds) if scale.kind == "log" else np.array(scale.thresholds) / 2
    values = np.interp(places, np.arange(len(edges)), edges)
    return np.exp(values) if scale.kind == "log" else values * 2
