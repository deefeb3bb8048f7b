"""Dendrograms."""

from typing import Any

import numpy as np

from twotone_vl.charts.image.layout import Track
from twotone_vl.charts.parts.canvas import inline_numbers, spanning
from twotone_vl.charts.parts.layers import GUIDE_COLOR, Spec
from twotone_vl.transforms.image import Arrangement

ROW_DEPTH, COLUMN_DEPTH = 90, 40


def dendrogram(arrangement: Arrangement, track: Track, base: float, *, beside: bool, **look: Any) -> list[Spec]:
    """The tree, growing away from `base`: leftwards if it is `beside` the rows, else upwards. A cut is dashed."""
    tree = arrangement.tree
    if tree is None or tree.leaves < 2:
        return []
    first, second = tree.merges[:, :2].astype(int).T
    along = track.pixels((tree.starts + tree.stops)[: tree.leaves] / 2).tolist()
    for a, b in zip(first.tolist(), second.tolist(), strict=True):
        along.append((along[a] + along[b]) / 2)
    heights = np.append(np.zeros(tree.leaves), tree.merges[:, 2])
    away = base - heights / (heights.max() or 1) * (ROW_DEPTH if beside else COLUMN_DEPTH)
    at, away, joint = np.floor(along) + 0.5, np.floor(away) - 0.5, slice(tree.leaves, None)
    segments = np.vstack(
        [
            np.column_stack([at[first], away[first], at[first], away[joint]]),
            np.column_stack([at[second], away[second], at[second], away[joint]]),
            np.column_stack([at[first], away[joint], at[second], away[joint]]),
        ]
    )
    layers = [_rules(np.unique(segments, axis=0), beside, strokeCap="square", **look)]
    if arrangement.groups is not None:
        lowest_undone = len(away) - int(arrangement.groups.max()) + 1
        level = np.floor(away[lowest_undone - 1 : lowest_undone + 1].mean()) + 0.5
        layers.append(_rules(np.array([[0, level, track.length, level]]), beside, strokeDash=[2, 3], **look))
    return layers


def _rules(segments: np.ndarray, beside: bool, **look: Any) -> Spec:
    fields = ("y", "x", "y2", "x2") if beside else ("x", "y", "x2", "y2")
    data = inline_numbers(dict(zip(fields, segments.T, strict=True)))
    return spanning(data, "rule", stroke=GUIDE_COLOR, strokeWidth=1, tooltip=None, **look)
