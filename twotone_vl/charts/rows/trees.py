"""Dendrograms. One shows only while it is true: with no row hidden and, beside rows, until a click sorts them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from twotone_vl.charts.guides.margins import BOTTOM, RIGHT, at
from twotone_vl.charts.rows.state import ChartState
from twotone_vl.charts.vega.box import current_box
from twotone_vl.charts.vega.layers import GUIDE_COLOR, IN_BROWSER, UNAFFECTED, Spec, calculate, expr, mark_layer
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.transforms.rows.clustering import Tree

ROW_DEPTH, COLUMN_DEPTH = 90, 40
_FINEST = 3  # pixels between the lines of a tree, below which they run together
_PLAIN, _DASHED, _FAINT = range(3)


@dataclass(frozen=True)
class Leaves:
    """Where the leaves of trees lie along `length` pixels, which are cut into `count` bands.

    The band in `slots[i]` holds the leaves from `firsts[i]` up to `firsts[i + 1]`, and fills a share `inner` of its
    step.
    """

    firsts: Ints
    slots: Ints
    count: int
    length: int
    inner: float = 1

    def band_of(self, places: Floats | Ints) -> Ints:
        return np.searchsorted(self.firsts, places, "right") - 1

    def shares(self, places: Floats) -> Floats:
        """Fractional places among the leaves, as shares of the length."""
        band = self.band_of(places)
        within = (places - self.firsts[band]) / np.diff(self.firsts)[band]
        return (self.slots[band] + within * self.inner) / (self.count - 1 + self.inner)


@dataclass(frozen=True)
class Dendrogram:
    """Some `trees` side by side from the leaves `firsts` on, with a dashed line where one is `cut` into groups."""

    trees: Sequence[Tree]
    firsts: Sequence[int] | Ints
    cut: Ints | None
    leaves: Leaves

    def __bool__(self) -> bool:
        return any(tree.leaves > 1 for tree in self.trees)

    def layer(
        self, state: ChartState, side: str, base: int, depth: int | str, whole: str, true: str, *, picks: bool = False
    ) -> Spec:
        """Over placed rows: the trees, `depth` pixels deep from `base` pixels off the plot's 'left', 'right' or 'top'.

        The expression `whole` says that no row is hidden, and `true` that the order is that of the trees. If it
        `picks`, a click on a branch brushes its rows.
        """
        segments = self._segments()
        listed = state.add_fact(f"{side}_tree", np.unique(segments.round(4), axis=0).tolist())
        steps = [
            {"filter": f"datum.__dense == 1 && ({IN_BROWSER} || {whole})"},  # a page keeps the room for it
            *calculate(__segment=listed),
            {"flatten": ["__segment"]},
        ]
        along, away, length = ("x", "y", RIGHT) if side == "top" else ("y", "x", BOTTOM)
        ends = {}
        for end, i in (("", 0), ("2", 2)):
            ends[along + end] = f"floor(datum.__segment[{i}] * {length}) + 0.5"
            out = f"(floor({base} + datum.__segment[{i + 1}] * {depth}) + 0.5)"
            ends[away + end] = f"{RIGHT} + {out}" if side == "right" else f"-{out}"
        dashed, faint = (f"datum.__segment[4] == {kind}" for kind in (_DASHED, _FAINT))
        look: Spec = {"stroke": GUIDE_COLOR, "strokeWidth": min(current_box().zoom, 1)}
        look["strokeOpacity"] = expr(f"{faint} ? 0.35 : 1")
        look |= {"strokeDash": expr(f"{dashed} ? [2, 3] : null"), "strokeCap": expr(f"{dashed} ? 'butt' : 'square'")}
        shown = {"opacity": {"value": expr(f"{whole} && {true} ? 1 : 0")}}
        layers = [mark_layer("rule", at(**ends) | UNAFFECTED | shown, clip=False, **look)]
        if picks:
            branches = [{"filter": f"{IN_BROWSER} && {whole} && {true} && !({dashed})"}, *state.zone("pick")]
            branches += calculate(__first="datum.__segment[5]", __stop="datum.__segment[6]")
            encoding = at(**ends) | UNAFFECTED | {"tooltip": {"value": "Brush this branch"}}
            wide: Spec = {"stroke": "transparent", "strokeWidth": 5, "cursor": "pointer", "clip": False}
            layers.append(mark_layer("rule", encoding, branches, **wide))
        return {"transform": steps, "layer": layers}

    def _segments(self) -> Floats:
        """For each line: the place and height of either end, from 0 to 1, its kind, and the span of bands under it."""
        parts = [self._lines(tree, first) for tree, first in zip(self.trees, self.firsts, strict=False)]
        if self.cut is not None:
            height = np.append(0, self.trees[0].merges[:, 2])[-int(self.cut.max()) :][:2].mean()
            parts.append(np.array([[0, height, 1, height, _DASHED, 0, 0]]))
        segments = np.vstack(parts)
        segments[:, [1, 3]] /= max(tree.merges[:, 2].max(initial=0) for tree in self.trees) or 1
        return segments

    def _lines(self, tree: Tree, first: int) -> Floats:
        """Where leaves crowd, the stems are faint, and a branch too narrow to show is one stem."""
        leaves, (one, other) = self.leaves, tree.merges[:, :2].astype(int).T
        middles = leaves.shares(first + (tree.starts + tree.stops)[: tree.leaves] / 2).tolist()
        for a, b in zip(one.tolist(), other.tolist(), strict=True):
            middles.append((middles[a] + middles[b]) / 2)
        pixels = np.ptp(leaves.shares(first + np.array([tree.starts + 0.5, tree.stops - 0.5])), axis=0) * leaves.length
        crowded = pixels.max() < _FINEST * (tree.leaves - 1)
        forks = (np.arange(len(middles)) >= tree.leaves) & (pixels >= _FINEST * crowded)
        forks[-1] = tree.leaves > 1
        place, heights = np.array(middles), np.append(np.zeros(tree.leaves), tree.merges[:, 2]) * forks
        fork, one, other = np.flatnonzero(forks), one[forks[tree.leaves :]], other[forks[tree.leaves :]]
        kinds = np.where(crowded & ~forks, _FAINT, _PLAIN)
        starts, stops = leaves.band_of(first + tree.starts), leaves.band_of(first + tree.stops - 1) + 1
        lines = [(place[c], heights[c], place[c], heights[fork], kinds[c], starts[c], stops[c]) for c in (one, other)]
        lines.append((place[one], heights[fork], place[other], heights[fork], kinds[fork], starts[fork], stops[fork]))
        return np.vstack([np.column_stack(line) for line in lines])
