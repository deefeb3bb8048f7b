"""Labels that lie along contour lines, in gaps cut for them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from twotone_vl.charts.planes.plot import PlotSize
from twotone_vl.charts.vega.box import font_size, sized
from twotone_vl.charts.vega.layers import Spec, expr, inline, text_layer
from twotone_vl.charts.vega.text import Caption, literal, text_width
from twotone_vl.data.tables.frames import Floats
from twotone_vl.geo.geometry import Geometries
from twotone_vl.transforms.contours.colors import ContourColors

APART = 46  # pixels between any two labels
APART_ON_A_LEVEL = 210
MOST_SPOTS = 1500  # tried on each level


@dataclass(frozen=True)
class LineLabel:
    """The text of level number `level`, turned by `angle` degrees about its center, within `box`."""

    level: int
    text: str
    x: float
    y: float
    angle: float
    box: shapely.Polygon


def place_labels(lines: Geometries, captions: Sequence[Caption], size: PlotSize) -> list[LineLabel]:
    """Label each level's lines, in pixels, where they run straight and clear of the other levels.

    Every level gets its best free spot before any gets a second.
    """
    width, height, texts = size.width, size.height, [caption.text for caption in captions]
    inside = shapely.box(2, 2, width - 2, height - 2)
    shapely.prepare(lines)
    candidates = []
    for level, (line, text) in enumerate(zip(lines, texts, strict=True)):
        middles, directions, bends = _spots(line, text_width(text) + 6)
        along, across = directions * (text_width(text) / 2 + 2), directions[:, ::-1] * [-1, 1] * font_size() / 2
        corners = [middles + along * a + across * b for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        boxes = shapely.polygons(np.stack(corners, axis=1))
        crossed = sum(shapely.intersects(lines[i], boxes) for i in (level - 1, level + 1) if 0 <= i < len(lines))
        margins = np.minimum(middles, np.array([width, height]) - middles).min(axis=1)
        costs = bends + 0.12 * crossed + 0.08 * np.abs(directions[:, 1]) + 0.1 * np.exp(-margins.clip(0) / 40)
        angles = (np.degrees(np.arctan2(directions[:, 1], directions[:, 0])) + 90) % 180 - 90
        usable = np.flatnonzero(shapely.contains(inside, boxes) & (bends < 0.45))
        candidates += [
            (costs[i], LineLabel(level, text, middles[i, 0], middles[i, 1], angles[i], boxes[i])) for i in usable
        ]
    return _choose(sorted(candidates, key=lambda candidate: candidate[0]))


def _spots(line: shapely.Geometry, length: float) -> tuple[Floats, Floats, Floats]:
    """Stretches as long as a label: their middles, their unit directions, and how far they are from straight."""
    pieces = shapely.get_parts(line)
    pieces = pieces[shapely.length(pieces) > 3 * length]
    pieces = pieces[~shapely.is_closed(pieces) | (shapely.area(shapely.convex_hull(pieces)) > 3 * length * font_size())]
    step = max(5, shapely.length(pieces).sum() / MOST_SPOTS)
    found = [np.empty((0, 5, 2))]
    for piece in pieces:
        points = shapely.get_coordinates(piece)
        walked = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
        stops = np.arange(length / 2, walked[-1] - length / 2, step)[:, None] + np.linspace(-0.5, 0.5, 5) * length
        found.append(np.stack([np.interp(stops, walked, points[:, i]) for i in (0, 1)], axis=2))
    stretches = np.concatenate(found)
    chords = stretches[:, -1] - stretches[:, 0]
    spans = np.maximum(np.hypot(*chords.T), 1e-9)
    return stretches.mean(axis=1), chords / spans[:, None], 1 - spans / length


def _choose(candidates: list[tuple[float, LineLabel]]) -> list[LineLabel]:
    costs, x, y, levels = np.array([(cost, one.x, one.y, one.level) for cost, one in candidates]).reshape(-1, 4).T
    free, chosen = np.ones(len(costs), dtype=bool), []
    unlabelled = free.copy()
    while (open_spots := free & unlabelled).any() or (open_spots := free & (costs < 0.2)).any():
        label = candidates[int(open_spots.argmax())][1]
        chosen.append(label)
        apart = max(sized(APART), text_width(label.text) + 16)
        free &= np.hypot(x - label.x, y - label.y) > np.where(levels == label.level, sized(APART_ON_A_LEVEL), apart)
        unlabelled &= levels != label.level
    return chosen


def cut_gaps(lines: Geometries, labels: list[LineLabel]) -> Geometries:
    """The lines without what would run through a label."""
    gaps = shapely.union_all([label.box for label in labels])
    shapely.prepare(gaps)
    cut = []
    for line in lines:
        pieces = shapely.get_parts(line)
        hit = shapely.intersects(gaps, pieces)
        kept = np.append(pieces[~hit], shapely.get_parts(shapely.difference(pieces[hit], gaps)))
        cut.append(shapely.MultiLineString(kept[~shapely.is_empty(kept)].tolist()))
    return np.array(cut, dtype=object)


def _least_width(label: LineLabel, better: Sequence[LineLabel], size: PlotSize) -> int:
    """How far the plot may be narrowed before a label touches an edge or one of the `better` ones, and gives way."""
    half = text_width(label.text) / 2 + 1
    edge = min(label.x, size.width - label.x, label.y, size.height - label.y)
    shares = [(half + text_width(one.text) / 2) / math.hypot(label.x - one.x, label.y - one.y) for one in better]
    return math.floor(min(max([half / edge, *shares]), 0.95) * size.width)


def label_layers(
    labels: list[LineLabel], levels: Sequence[float], captions: Sequence[Caption], colors: ContourColors, size: PlotSize
) -> list[Spec]:
    """The texts in their line's color. A halo gives each one background where it would straddle two."""
    data = inline(
        {
            "x": round(one.x, 1),
            "y": round(one.y, 1),
            "angle": round(one.angle),
            "i": one.level,
            "level": levels[one.level],
            "least": _least_width(one, labels[:i], size),
        }
        for i, one in enumerate(labels)
    )
    angle = "datum.angle"
    if size.container and not size.keeps_aspect:  # the lines are stretched, and their slopes change
        angle = f"atan(tan({angle} * PI / 180) * {size.width} / max(width, 1)) * 180 / PI"
    text = f"width && width < datum.least ? '' : [{','.join(one.expression for one in captions)}][datum.i]"
    placed: Spec = {"angle": expr(angle), "text": expr(text)}
    layers = [text_layer({}, **placed, fill=expr(f"{literal(colors.lines)}[datum.i]"))]
    if colors.under_lines is not None:
        halo = expr(f"{literal(colors.under_lines)}[datum.i]")
        layers.insert(0, text_layer({}, **placed, fill=halo, stroke=halo, strokeWidth=3, strokeJoin="round"))
    return [{"data": data, **layer} for layer in layers if labels]
