"""A two-tone strip bent along a path (Saito et al. 2005, section 4.4). Everything here is in pixels."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from twotone_vl.color.ramps import ink_on
from twotone_vl.data.tables.frames import Floats
from twotone_vl.errors import TwoToneError
from twotone_vl.limits import MAX_RECTS
from twotone_vl.transforms.scales.scale import ZERO_COLOR, Scale, Status

MITER_LIMIT = 2.5  # a corner reaches at most this many half widths along the path
OVERLAP = 0.75  # each piece reaches this far under those painted after it, so that no seam shows


@dataclass(frozen=True)
class Piece:
    """A polygon of one color."""

    outline: Floats
    color: str


def offsets(points: Floats, half: float, closed: bool) -> Floats:
    """From each point to the ribbon's right edge as seen on screen, with mitered corners.

    A closed path repeats its first point at the end.
    """
    steps = np.diff(points, axis=0)
    lengths = np.hypot(*steps.T)
    heading = steps / lengths[:, None]
    before = np.vstack([heading[-1:] if closed else heading[:1], heading])
    after = np.vstack([heading, heading[:1] if closed else heading[-1:]])
    turn = np.arctan2(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0], np.sum(before * after, axis=1))
    reach = np.tan(turn / 2)
    lean, distance = reach.copy(), np.append(0, np.cumsum(lengths))
    # Near a sharp corner, cross sections lean towards its miter; upright ones would stick out of the inner edge.
    nearest = np.minimum(np.append(lengths[-1], lengths), np.append(lengths, lengths[0]))
    for corner in np.flatnonzero(np.abs(reach) * half > nearest):
        slant = np.clip(reach[corner], -MITER_LIMIT, MITER_LIMIT)
        away = distance - distance[corner]
        lean += np.sign(away) * slant * np.clip(1 - np.abs(away) / (2 * abs(slant) * half), 0, 1)
    across = after[:, ::-1] * [-1, 1] + after * lean[:, None]
    longest = np.hypot(1, MITER_LIMIT)
    return across * half * np.minimum(1, longest / np.hypot(*across.T))[:, None]


def ribbon_pieces(points: Floats, values: Floats, scale: Scale, thickness: float, closed: bool) -> list[Piece]:
    """The polygons to paint, in order. Values change linearly between points; a missing one leaves a gap."""
    moved = np.append(True, np.hypot(*np.diff(points, axis=0).T) > 1e-9)
    across = offsets(points[moved], thickness / 2, closed)[np.cumsum(moved) - 1]
    ends = scale.thresholds[0], scale.thresholds[-1]
    for end in () if scale.repeats else ends:  # clamping starts where the value leaves the scale, between points
        nodes = np.column_stack([points, across, values])
        i = np.flatnonzero(np.sign(values[:-1] - end) * np.sign(values[1:] - end) < 0)
        crossings = nodes[i] + (nodes[i + 1] - nodes[i]) * ((end - values[i]) / (values[i + 1] - values[i]))[:, None]
        crossings[:, 4] = end
        nodes = np.insert(nodes, i + 1, crossings, axis=0)
        points, across, values = nodes[:, :2], nodes[:, 2:4], nodes[:, 4]
    interval, fraction, status = scale.locate(values)
    place = np.where(status == Status.ZERO, -1e-9, interval + fraction)  # just under the scale: a band of its own
    if scale.kind == "periodic" and np.abs(np.diff(place)).sum() > MAX_RECTS:
        raise TwoToneError(f"The colors would change more than {MAX_RECTS:,} times. Use a longer period=.")
    pieces: list[Piece] = []
    for run in _runs(status != Status.MISSING):
        places = np.unwrap(place[run], period=scale.intervals) if scale.kind == "circular" else place[run]
        loop = closed and len(run) == len(points)
        pieces += _bands(np.column_stack([points[run], across[run], places]), scale, thickness, loop)
    for end, share, beyond in ((0, 2 / thickness, values <= ends[0]), (-1, 1 - 4 / thickness, values >= ends[-1])):
        for run in _runs(beyond):  # marked as in a strip
            if np.isin(status[run], [Status.BELOW, Status.ABOVE]).any():
                line = _between(np.column_stack([points[run], across[run]]), share, share + 2 / thickness)
                pieces.append(Piece(line, ink_on(scale.colors[end])))
    return pieces


def _runs(chosen: np.ndarray) -> list[np.ndarray]:
    """The stretches of at least two chosen points."""
    points = np.flatnonzero(chosen)
    return [run for run in np.split(points, np.flatnonzero(np.diff(points) > 1) + 1) if len(run) > 1]


def _bands(nodes: Floats, scale: Scale, thickness: float, loop: bool) -> Iterator[Piece]:
    """Two pieces for each stretch within one interval. A node is x, y, its offset, and its place on the scale."""
    nodes = _subdivided(nodes)
    band = np.floor((nodes[:-1, 4] + nodes[1:, 4]) / 2).astype(int)
    band = band if scale.repeats else np.minimum(band, scale.intervals - 1)
    starts = [0, *(np.flatnonzero(np.diff(band)) + 1).tolist()]
    for start, end in zip(starts, [*starts[1:], len(band)], strict=True):
        own, i = nodes[start : end + 1], int(band[start])
        if end < len(band) or loop:
            onward = nodes[end + 1 if end < len(band) else 1] - own[-1]
            onward[4] = 0
            own = np.vstack([own, own[-1] + onward * min(1, OVERLAP / max(np.hypot(*onward[:2]), 1e-9))])
        if i < 0 and not scale.repeats:
            yield Piece(_between(own, 0, 1), ZERO_COLOR)
            continue
        share, i = np.clip(own[:, 4] - i, 0, 1), i % scale.intervals
        under = np.minimum(2 * OVERLAP / thickness, 8 * (1 - share))
        yield Piece(_between(own, np.maximum(share - under, 0), 1), scale.colors[i])
        yield Piece(_between(own, 0, share), scale.colors[i + 1])


def _subdivided(nodes: Floats) -> Floats:
    """Add a node at each threshold, and at each eighth of an interval so that the overlap can follow the boundary."""
    start, end = 8 * nodes[:-1, 4], 8 * nodes[1:, 4]
    first = np.floor(np.minimum(start, end)) + 1
    counts = np.maximum(np.ceil(np.maximum(start, end)) - first, 0).astype(int)
    step = np.repeat(np.arange(len(start)), counts)
    crossed = first[step] + np.arange(len(step)) - np.repeat(np.cumsum(counts) - counts, counts)
    at = np.sort(np.append(np.arange(len(nodes)), step + (crossed - start[step]) / (end - start)[step]))
    return np.column_stack([np.interp(at, np.arange(len(nodes)), column) for column in nodes.T])


def _between(nodes: Floats, low: Floats | float, high: Floats | float) -> Floats:
    """The outline of what lies between two shares of the width, counted from the right edge."""
    sides = [nodes[:, :2] + nodes[:, 2:4] * (1 - 2 * np.reshape(share, (-1, 1))) for share in (low, high)]
    return np.vstack([sides[0], sides[1][::-1]])
