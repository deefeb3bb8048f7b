"""Dendrograms. Each shows only while it is true: with no row hidden and, for the rows, until a click sorts them."""

import numpy as np

from twotone_vl.charts.image.layout import ImageBands, edge
from twotone_vl.charts.image.placing import Placing
from twotone_vl.charts.image.records import SMALLER
from twotone_vl.charts.vega.data import stored
from twotone_vl.charts.vega.layers import GUIDE_COLOR, UNAFFECTED, Spec, calculate, expr, mark_layer
from twotone_vl.data.tables.frames import Floats
from twotone_vl.transforms.rows.arrangement import Arrangement
from twotone_vl.transforms.rows.clustering import Tree

ROW_DEPTH, COLUMN_DEPTH = 90, 40
_FINEST = 3  # pixels between the lines of a tree, below which they run together
_PLAIN, _DASHED, _FAINT = range(3)


def has_tree(arrangement: Arrangement) -> bool:
    return arrangement.clustered and any(tree.leaves > 1 for tree in arrangement.trees)


def dendrogram(arrangement: Arrangement, bands: ImageBands, placing: Placing, base: int, depth: int) -> list[Spec]:
    """The trees, growing `depth` pixels from `base`: leftwards beside the rows, or upwards. A cut is dashed."""
    beside, tallest = bands is placing.rows, max(tree.merges[:, 2].max(initial=0) for tree in arrangement.trees) or 1
    firsts = np.cumsum([0, *(len(tree.order) for tree in arrangement.trees)])
    parts = [_segments(tree, bands, first) for tree, first in zip(arrangement.trees, firsts, strict=False)]
    if arrangement.cut is not None:
        heights = np.append(0, arrangement.trees[0].merges[:, 2])[-int(arrangement.cut.max()) :][:2]
        parts.append(np.array([[0, heights.mean(), bands.count, heights.mean(), _DASHED]]))
    segments = np.vstack(parts)
    segments[:, [0, 2]] = (segments[:, [0, 2]] / bands.count).round(4)
    segments[:, [1, 3]] = np.floor(base - segments[:, [1, 3]] / tallest * depth) - 0.5
    segments = np.unique(segments, axis=0)
    listed, holder = stored(segments.tolist(), SMALLER)

    # A chart that keeps its size must keep the tree's room too.
    steady = placing.rows.thin or placing.search
    steps = [
        *placing.counted,
        *calculate(__segment=f"sequence({'' if steady else '!datum.__whole ? 0 : '}{len(segments)})"),
        {"flatten": ["__segment"]},
        *calculate(__ends=f"{listed}[datum.__segment]"),
    ]
    along, away, size = ("y", "x", "height") if beside else ("x", "y", "width")
    dashed, faint = (f"datum.__ends[4] == {kind}" for kind in (_DASHED, _FAINT))
    look: Spec = {"stroke": GUIDE_COLOR, "strokeWidth": 1, "strokeOpacity": expr(f"{faint} ? 0.35 : 1")}
    look |= {"strokeDash": expr(f"{dashed} ? [2, 3] : null"), "strokeCap": expr(f"{dashed} ? 'butt' : 'square'")}
    for end, i in (("", 0), ("2", 2)):
        look[f"{along}{end}Offset"] = expr(f"floor(datum.__ends[{i}] * item.mark.group.{size}) + 0.5")
        look[f"{away}{end}Offset"] = expr(f"datum.__ends[{i + 1}]")
    true = f"datum.__whole && !{placing.sort.way}" if beside else "datum.__whole"
    encoding = {**edge("x", 0, 0), **edge("y", 0, 0), **UNAFFECTED, "opacity": {"value": expr(f"{true} ? 1 : 0")}}
    return [mark_layer("rule", encoding, steps, **look), holder]


def _segments(tree: Tree, bands: ImageBands, first: int) -> Floats:
    """For each line of a tree whose places start at `first`: the position and the height of either end, and its kind.

    Where leaves crowd, the stems are faint, and a branch too narrow to show is one stem.
    """
    one, other = tree.merges[:, :2].astype(int).T
    middles = bands.at(first + (tree.starts + tree.stops)[: tree.leaves] / 2).tolist()
    for a, b in zip(one.tolist(), other.tolist(), strict=True):
        middles.append((middles[a] + middles[b]) / 2)
    ends: Floats = first + np.array([tree.starts + 0.5, tree.stops - 0.5])
    pixels = np.ptp(bands.at(ends), axis=0) * bands.step
    crowded = pixels.max() < _FINEST * (tree.leaves - 1)
    forks = (np.arange(len(middles)) >= tree.leaves) & (pixels >= _FINEST * crowded)
    forks[-1] = tree.leaves > 1
    at, heights = np.array(middles), np.append(np.zeros(tree.leaves), tree.merges[:, 2]) * forks
    one, other, joint = (each[forks[tree.leaves :]] for each in (one, other, tree.merges[:, 2]))
    kinds = np.where(crowded & ~forks, _FAINT, _PLAIN)
    lines = [(at[child], heights[child], at[child], joint, kinds[child]) for child in (one, other)]
    lines.append((at[one], joint, at[other], joint, np.full(len(joint), _PLAIN)))
    return np.vstack([np.column_stack(line) for line in lines])
