"""Painting cells: two stacked rects each, and the marks for gaps and clamped values."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from twotone_vl.charts.parts.canvas import Box, inline_numbers, spanning
from twotone_vl.charts.parts.layers import Spec, calculate, inline
from twotone_vl.charts.parts.raster import image_layer
from twotone_vl.charts.parts.text import literal
from twotone_vl.color.ramps import ink_on, to_rgb
from twotone_vl.data.frames import Ints
from twotone_vl.transforms.ribbon import Piece
from twotone_vl.transforms.scales.scale import Status
from twotone_vl.transforms.scales.scale_set import ValueColors

GAP_COLOR = "#9a9a9a"
DENSITY = 2
BLENDS = 16  # steps from one color to the next at the boundary; few, so that most images fit a palette


@dataclass(frozen=True)
class Patches:
    """Cells on the canvas: each from `left` to `right` and `height` down from `top`, in reading order."""

    left: Ints
    right: Ints
    top: Ints
    height: int
    tones: ValueColors

    @property
    def touches_next(self) -> np.ndarray:
        """Whether a painted cell starts where each one ends."""
        follows = (self.right[:-1] == self.left[1:]) & (self.top[:-1] == self.top[1:])
        painted = self.tones.status != Status.MISSING
        return np.append(follows & painted[1:], False)


@dataclass(frozen=True)
class Tips:
    """Tooltips for rects: further numeric `columns`, `transform` steps that use them, and the expression."""

    columns: dict[str, Any]
    transform: list[Spec]
    tooltip: str


def rect_layer(patches: Patches, tips: Tips | None = None) -> Spec:
    """One rect mark that draws each cell's upper and then its lower part.

    Nothing may show between rects at any zoom, so each reaches one pixel under those that are painted after
    it: the upper part under the lower, and both under the next cell.
    """
    tones, height = patches.tones, patches.height
    columns = {
        "x": patches.left,
        "x2": patches.right + patches.touches_next,
        "top": patches.top,
        "fraction": tones.fraction.round(4),
        "upper": np.where(tones.status == Status.MISSING, len(tones.colors), tones.upper),
        "lower": tones.lower,
        **(tips.columns if tips else {}),
    }
    steps = [
        *(tips.transform if tips else []),
        {"fold": ["upper", "lower"], "as": ["part", "tone"]},
        {"filter": "datum.part == 'upper' ? datum.fraction < 1 : datum.fraction > 0"},
        *calculate(
            boundary=f"datum.top + {height} * (1 - datum.fraction)",
            y="datum.part == 'upper' ? datum.top : datum.boundary",
            y2=f"min(datum.top + {height}, datum.part == 'upper' ? datum.boundary + 1 : MAX_VALUE)",
        ),
    ]
    fill = {"expr": f"{literal([*tones.colors, 'transparent'])}[datum.tone]"}
    tooltip = {"expr": tips.tooltip} if tips else None
    return spanning(inline_numbers(columns), "rect", steps, fill=fill, tooltip=tooltip)


def raster_layer(patches: Patches) -> Spec:
    """The same picture as images, with two rows of pixels for each of ours."""
    tones, height = patches.tones, patches.height * DENSITY
    painted = np.flatnonzero(tones.status != Status.MISSING)
    widths = (patches.right - patches.left)[painted]
    cell = np.repeat(painted, widths)
    left, top, right = int(patches.left.min()), int(patches.top.min()), int(patches.right.max())
    bottom = int(patches.top.max()) + patches.height
    x = patches.left[cell] - left + np.arange(len(cell)) - np.repeat(np.cumsum(widths) - widths, widths)
    colors = np.column_stack([to_rgb(tones.colors), np.full(len(tones.colors), 255, np.uint8)])
    boundary = (1 - tones.fraction) * height
    edge = np.minimum(boundary.astype(np.int32), height - 1)
    share = np.rint((boundary - edge) * BLENDS)[:, None] / BLENDS
    blend = np.rint(colors[tones.upper] * share + colors[tones.lower] * (1 - share)).astype(np.uint8)
    upper, lower = (colors.view(np.uint32)[tone[cell], 0] for tone in (tones.upper, tones.lower))
    pixels = np.zeros(((bottom - top) * DENSITY, right - left), np.uint32)
    flat, stride, edge = pixels.reshape(-1), pixels.shape[1], edge[cell]
    corner = (patches.top[cell].astype(np.int64) - top) * DENSITY * stride + x
    for row in range(height):
        flat[corner + row * stride] = np.where(row < edge, upper, lower)
    flat[corner + edge * stride] = blend.view(np.uint32)[cell, 0]
    return image_layer(pixels.view(np.uint8).reshape(*pixels.shape, 4), left, top, right, bottom)


def piece_layer(pieces: list[Piece]) -> Spec:
    """The polygons of ribbons, in order."""
    records = (
        {"piece": i, "color": piece.color, **dict(zip("xy", piece.outline.round(2).T.tolist(), strict=True))}
        for i, piece in enumerate(pieces)
    )
    fill = {"expr": "datum.color"}
    mark = {"type": "line", "interpolate": "linear-closed", "order": False, "aria": False, "point": False}
    return {
        "data": inline(records),
        "transform": [{"flatten": ["x", "y"]}],
        "mark": {**mark, "fill": fill, "strokeWidth": 0, "opacity": 1, "tooltip": None},
        "encoding": {"detail": {"field": "piece", "type": "nominal"}},
    }


def gap_box(left: float, right: float, top: float, height: int) -> Box:
    """A gap is bare background with a thin line through it, which no palette can imitate."""
    return Box(left, top + height // 2, right, top + height // 2 + 1, GAP_COLOR)


def clamp_box(left: float, right: float, top: float, height: int, color: str, above: bool) -> Box:
    """A clamped value has a contrasting line along the edge by which it left the scale."""
    thickness = 2 if height >= 10 else 1  # and as far from the edge, or it could pass for background
    y = top + thickness if above else top + height - 2 * thickness
    return Box(left, y, right, y + thickness, ink_on(color))


def flags(patches: Patches, strip_starts: Ints) -> dict[Status, list[Box]]:
    """The marks for gaps within strips and for clamped values; a run of cells gets one."""
    left, right, top, tones = patches.left, patches.right, patches.top, patches.tones
    first = np.zeros(len(left), bool)
    first[strip_starts] = True
    joined = ~first & (left == np.roll(right, 1))
    holes = np.flatnonzero(~first & ~joined)
    found = {Status.MISSING: [gap_box(int(right[i - 1]), int(left[i]), int(top[i]), patches.height) for i in holes]}
    starts = np.flatnonzero(~joined | (tones.status != np.roll(tones.status, 1)))
    ends = np.append(starts[1:], len(left)) - 1
    flagged = np.isin(tones.status[starts], [Status.MISSING, Status.BELOW, Status.ABOVE])
    for start, end in zip(starts[flagged], ends[flagged], strict=True):
        status = Status(tones.status[start])
        place = int(left[start]), int(right[end]), int(top[start]), patches.height
        if status == Status.MISSING:
            box = gap_box(*place)
        else:
            color = tones.colors[(tones.lower if tones.fraction[start] else tones.upper)[start]]
            box = clamp_box(*place, color, status == Status.ABOVE)
        found.setdefault(status, []).append(box)
    return {status: boxes for status, boxes in found.items() if boxes}
