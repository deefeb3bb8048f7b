"""The gray bar along the x axis. A click on it sorts by a column, and a drag by the mean over a stretch of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.guides.margins import ACCENT, at, box_layer, clip_to_x, label_layer
from twotone_vl.charts.rows.scale import LABEL_PAD
from twotone_vl.charts.rows.series_data import VARIABLE
from twotone_vl.charts.rows.sorting import Sorter
from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.layers import IN_BROWSER, Spec, expr, inline, unseen_layer
from twotone_vl.charts.vega.stores import press, while_dragging, write
from twotone_vl.data.tables.frames import Floats

RAIL = 14
TRACK_COLOR = "#8c8c8c45"
LABEL_ROOM = 18  # of an axis, in which a click sorts
DRIFT = 150  # pixels over and under the bar in which a drag goes on
HINT = "Click or drag along the gray bar to sort by that x."


@dataclass(frozen=True)
class Rail:
    """The bar under the expression `edge`, with a part for each column between two `edges` of x.

    `steps` are more transforms for what is clicked.
    """

    sorter: Sorter
    x: XScale
    edges: Floats
    edge: str
    steps: Sequence[Spec]

    def layers(self, cells: Sequence[Spec] | None) -> list[Spec]:
        """A picture shows only the part that the rows are sorted by.

        The transforms `cells` make a datum of each of the chart's cells. Without them, there is no drag.
        """
        sorter, x, edges = self.sorter, self.x, self.edges
        sorter.state.add_click("rail", sorter.state.click_of("sort"))
        # A name stands in the middle of its column, and the label of a number or a time at its start.
        around = edges if self._named else np.concatenate([edges[:1], (edges[:-2] + edges[1:-1]) / 2, edges[-1:]])
        parts = zip(pairwise(edges.tolist()), pairwise(around.tolist()), strict=True)
        data = inline({"__key": i, "__ends": [*own, *near]} for i, (own, near) in enumerate(parts))
        dragged = self._add_drag() if cells else sorter.record
        stretch = f"({dragged} || {sorter.record})"
        current = f"isValid({stretch}.from) ? inrange(datum.__key, [{stretch}.from, {stretch}.to]) : "
        current += f"datum.__key == {sorter.key}"

        way, parted = -1 if x.reversed else 1, np.diff(edges).min() / np.ptp(edges) * x.width >= 6
        apart: Spec = {"xOffset": expr(f"datum.__key ? {way} : 0")} if parted else {}
        wider: Spec = apart or {"xOffset": -way, "x2Offset": way}  # a narrow part is marked a pixel wider on each side
        tip = f"'Sort by ' + {sorter.label_of('datum.__key')}"
        layers = [
            self._parts(1, sized(RAIL), self._clicks, tip=tip, cursor="pointer", fill=TRACK_COLOR, **apart),
            self._parts(1, sized(RAIL), [{"filter": current}], fill=ACCENT, **wider),
            *self._over_labels(),
        ]
        if cells:
            held = [{"filter": f"isValid({dragged})"}, *self._clicks]
            layers.insert(0, self._parts(-DRIFT, DRIFT, held, tip="null", cursor="ew-resize", fill="transparent"))
        middle = f"{self.edge} + {sized(RAIL) / 2 + 0.5}"
        word = label_layer("'sort'", -sized(LABEL_PAD), middle, [{"filter": IN_BROWSER}], align="right")
        return [
            {"data": data, "layer": layers},
            {"data": inline([{}]), **word},
            *([self._means(cells)] if cells else []),
        ]

    @property
    def _named(self) -> bool:
        return self.x.kind == "nominal" or self.x.rows.axis.kind == "category"

    @property
    def _clicks(self) -> list[Spec]:
        return [{"filter": IN_BROWSER}, *self.steps, *self.sorter.state.zone("rail")]

    def _parts(self, top: int, foot: int, steps: Sequence[Spec], ends: int = 0, **look: Any) -> Spec:
        """A rect for each column, between two of its `__ends` from that index on, and some pixels under the edge."""
        x = self.x
        box = x.encoding() | at(y=f"{self.edge} + {top}", y2=f"{self.edge} + {foot}")
        across = x.steps(f"datum.__ends[{ends}]", f"datum.__ends[{ends + 1}]")
        return box_layer(box, [*steps, *across], clip=clip_to_x(x), **look)

    def _over_labels(self) -> list[Spec]:
        """What takes a click on the axis' labels."""
        if not self.x.axis().get("labels", True):
            return []
        top, out = (
            -sized(LABEL_ROOM) if self.x.on_top else sized(RAIL),
            sized(LABEL_ROOM) * (1 if self.x.reversed else -1),
        )
        tip = f"'Click to sort by ' + {self.sorter.label_of('datum.__key')}"
        half = expr(f"datum.__key || {int(self._named)} ? 0 : {out}")  # of the first label
        look: Spec = {"tip": tip, "cursor": "pointer", "fill": "transparent", "xOffset": half}
        return [self._parts(top, top + sized(LABEL_ROOM), self._clicks, 2, **look)]

    def _add_drag(self) -> str:
        """Returns the expression for the columns `from` and `to` while they are dragged over. The release sorts."""
        sorter, state = self.sorter, self.sorter.state
        zone, store = state.named("rail"), state.add_scratch("stretch")
        drag, start = f"data('{store}')[0]", state.add_event("hold", press(zone), "{key: datum.__key, x: x()}")
        ends = f"{start}.key, (datum && datum.__zone == '{zone}' ? datum.__key : {start}.key)"
        extend = write(store, f"{{from: min({ends}), to: max({ends})}}")
        moves = while_dragging(zone, "view:pointermove")
        goes_on = f"({drag} ? datum && datum.__zone == '{zone}' : abs(x() - {start}.x) >= 4)"
        state.add_event("extend", moves, f"{goes_on} && {extend}")
        order = f"{{key: {sorter.ranked_key}, way: {sorter.way}, from: {drag}.from, to: {drag}.to}}"
        sort = f"{write(sorter.ranks, 'null')} || {write(sorter.store, order)} || {write(store, 'null')}"
        state.add_event("let_go", "window:pointerup", f"{drag} && ({sort})")
        return drag

    def _means(self, cells: Sequence[Spec]) -> Spec:
        """The layer that ranks the rows by their means, once the order names a stretch."""
        order, edges = self.sorter.record, self.sorter.state.add_fact("edges", self.edges.tolist())
        margin = float(np.diff(self.edges).min()) / 1e3
        inside = (
            f"datum.__end > {edges}[{order}.from] + {margin!r} && datum.__start < {edges}[{order}.to + 1] - {margin!r}"
        )
        steps = [
            {"filter": f"isValid({order}.from) && !datum.{VARIABLE}"},
            *cells,
            {"filter": f"{inside} && isValid(datum.__value)"},
            {"aggregate": [{"op": "mean", "field": "__value", "as": "__mean"}], "groupby": ["__series"]},
            *self.sorter.ranking("__mean"),
        ]
        return unseen_layer(at(x=0, y=0), steps)
