"""The legend: a ramp in the chart's own encoding, keys for special looks, and notes."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from twotone_vl.charts.parts.canvas import Box, Guides, Label
from twotone_vl.charts.parts.layers import Spec
from twotone_vl.charts.parts.text import LINE_HEIGHT, break_lines, number_labels, roundest, text_width
from twotone_vl.charts.strips.paint import Patches, clamp_box, gap_box, piece_layer, raster_layer, rect_layer
from twotone_vl.transforms.ribbon import Piece, ribbon_pieces
from twotone_vl.transforms.scales.scale import Scale, Status
from twotone_vl.transforms.scales.scale_set import ScaleSet

HEIGHT = 14
KEY_WIDTH = 14
BLOCK_HEIGHT = 52
COMPASS = {0: "N", 90: "E", 180: "S", 270: "W", 360: "N"}


@dataclass(frozen=True)
class Entry:
    """A scale to explain: its number in the chart's set, its title, and the special looks that the chart has."""

    number: int
    title: str
    seen: Collection[Status]


@dataclass
class _Block:
    """One scale's part of the legend, drawn from x = 0. `columns` are (x, value) of its one-pixel cells."""

    width: float = 0
    guides: Guides = field(default_factory=Guides)
    columns: list[tuple[int, float]] = field(default_factory=list)
    pieces: list[Piece] = field(default_factory=list)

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
    lines = [line for note in notes if note for line in break_lines(note, max(room, 380))]
    top = bottom - len(lines) * LINE_HEIGHT
    guides.labels += [Label(0, top + (i + 0.5) * LINE_HEIGHT, line) for i, line in enumerate(lines)]
    return top


def add_legend(
    guides: Guides, scales: ScaleSet, entries: list[Entry], room: float, bottom: int, raster: bool = False
) -> list[Spec]:
    """Add a block for each entry, ending at `bottom`. Returns the layers that paint the ramps, as rects or an image."""
    blocks = [_block(scales, entry, room, alone=len(entries) == 1) for entry in entries]
    corners, x, y = [], 0, 0
    for block in blocks:
        if x and x + block.width > room:
            x, y = 0, y + BLOCK_HEIGHT
        corners.append((x, y))
        x += round(block.width) + 36
    cells: list[tuple[int, int, int, float]] = []
    pieces: list[Piece] = []
    for entry, block, (x, offset) in zip(entries, blocks, corners, strict=True):
        top = bottom - y + offset - HEIGHT - 20
        guides.add(block.guides, x, top)
        cells += [(x + column, top, entry.number, value) for column, value in block.columns]
        pieces += [Piece(piece.outline + np.array([x, top]), piece.color) for piece in block.pieces]
    left, tops, numbers, values = map(np.array, zip(*cells, strict=True))
    patches = Patches(left, left + 1, tops, HEIGHT, scales.paint_on(numbers, values))
    ramps = raster_layer(patches) if raster else rect_layer(patches)
    return [ramps, piece_layer(pieces)] if pieces else [ramps]


def _block(scales: ScaleSet, entry: Entry, room: float, alone: bool) -> _Block:
    scale, generic = scales.scales[entry.number], scales.by == "series"
    labels = number_labels(scale.thresholds)
    compass = scale.kind == "circular" and (scale.thresholds[0], scale.thresholds[-1]) == (0, 360)
    if compass:
        labels = [
            f"{COMPASS.get(int(t), '')} {text}°".strip() for t, text in zip(scale.thresholds, labels, strict=True)
        ]
    elif generic:
        labels = ["low", *[""] * (scale.intervals - 1), "high"]
    block = _ramp(scale, labels, room, 40 if alone else 30)
    block.guides.labels.append(Label(0, -10, entry.title, heading=True))
    if compass:
        _add_compass(block, scale)
    elif alone and not generic and scales.style == "two-tone" and scale.kind != "log" and block.width + 200 < room:
        middle = scale.intervals // 2
        half = float(scale.values_at(middle + 0.5))
        block.key(
            f"{number_labels([half, *scale.thresholds])[0]}: halfway from {labels[middle]} to {labels[middle + 1]}",
            half,
        )
    if scale.top_fill:
        block.key(labels[-1], scale.thresholds[-1])
    if Status.ZERO in entry.seen:
        block.key("0", 0.0)
    for status, end, word in ((Status.BELOW, 0, "below"), (Status.ABOVE, -1, "above")):
        if status in entry.seen:
            x = block.key(f"{word} {'the range' if generic else labels[end]}", scale.thresholds[end])
            block.guides.boxes.append(clamp_box(x, x + KEY_WIDTH, 0, HEIGHT, scale.colors[end], bool(end)))
    if Status.MISSING in entry.seen:
        x = block.key("no data")
        block.guides.boxes.append(gap_box(x, x + KEY_WIDTH, 0, HEIGHT))
    block.width = max(block.width, text_width(entry.title, 12))
    return block


def _ramp(scale: Scale, labels: list[str], room: float, usual: int) -> _Block:
    """Every value from the first threshold to the last. Where labels would crowd, only some are shown."""
    needed = max(map(text_width, labels)) + 8
    step = int(max(14, min(max(usual, needed), max(room - 120, 280) / scale.intervals)))
    block = _Block(step * scale.intervals)
    block.columns = list(enumerate(scale.values_at((np.arange(step * scale.intervals) + 0.5) / step).tolist()))
    shown = roundest(scale.thresholds, int(np.ceil(needed / step - 0.1)) if all(labels) else 1, scale.center)
    for i, label in enumerate(labels):
        x = min(i * step, block.width - 1)
        block.guides.boxes.append(Box(x, HEIGHT, x + 1, HEIGHT + 3))
        if label and i in shown:
            block.guides.labels.append(Label(x + 0.5, HEIGHT + 10, label, "center"))
    block.width += max(0, text_width(labels[-1]) / 2 - 10)
    return block


def _add_compass(block: _Block, scale: Scale) -> None:
    """The same ramp bent into a ring, with north at the top."""
    center, degrees = np.array([block.width + 50, 4]), np.linspace(0, 360, 73)
    outward = np.column_stack([np.sin(np.radians(degrees)), -np.cos(np.radians(degrees))])
    block.pieces = ribbon_pieces(center + 12 * outward, degrees, scale, 9, closed=True)
    for direction, name in zip(outward[:-1:18], "NESW", strict=True):
        x, y = (center + 23 * direction).tolist()
        block.guides.labels.append(Label(x, y, name, "center"))
    block.width += 76
