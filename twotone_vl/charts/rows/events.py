"""Events over rows: a line at a moment or a frame around a span, and labels that do not collide.

Nothing is tinted, since colors are what the reader reads. Labels stand in lanes over the plot, or to the right of
wrapped rows.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.guides.margins import BOTTOM, RIGHT, at, box_layer, clip_to_x
from twotone_vl.charts.rows.place import PixelRows
from twotone_vl.charts.rows.scale import LABEL_PAD, RowScale
from twotone_vl.charts.vega.box import font_size, sized
from twotone_vl.charts.vega.data import datum
from twotone_vl.charts.vega.layers import (
    GUIDE_COLOR,
    UNAFFECTED,
    Spec,
    calculate,
    expr,
    inline,
    mark_layer,
    text_layer,
)
from twotone_vl.charts.vega.text import literal, text_width
from twotone_vl.transforms.rows.events import Event

LANE = 15
MOST_LANES = 8
LONGEST = 220  # pixels of a label
# Black on white shows on any color.
_OUTLINES: list[Spec] = [{"stroke": "#ffffff", "strokeWidth": 3}, {"stroke": "#000000", "strokeWidth": 1}]
_CRISP = {"xOffset": 0.5, "x2Offset": 0.5}


@dataclass(frozen=True)
class EventLayers:
    """Events on the scale `x`, for rows whose names are in the field `name`."""

    events: Sequence[Event]
    x: XScale
    name: str

    @property
    def height(self) -> int:
        """The room that labels take over the plot."""
        wrapped = self.x.rows.wrap is not None
        return 0 if wrapped or not self.events else sized(LANE) * (1 + max(label["lane"] for label in self._labels)) + 3

    def over_rows(self, y: RowScale, each_row: Sequence[Spec], panel: str = "0") -> list[Spec]:
        """The layers for rows that are not wrapped. `each_row` leaves a datum for each, placed in its `panel`."""
        x, layers = self.x, []
        across = x.steps("datum.__start", "datum.__end", "datum.panel" if x.panels > 1 else "0")
        if shared := [self._places(event) for event in self.events if event.series is None]:
            data = inline(places | {"panel": i} for i in range(x.panels) for places in shared)
            outlines = self._outlines(x.encoding() | at(y=-3, y2=f"{BOTTOM} + 2"), across)
            layers.append({"data": data, **outlines})
        if own := [event for event in self.events if event.series is not None]:
            steps = [*each_row, *self._join(own), *x.steps("datum.__start", "datum.__end", panel)]
            layers.append(self._outlines(x.encoding() | y.encoding(), steps, **y.between("-0.5", f"{y.inner + 0.5}")))
        return [*layers, self._lanes(across)] if self.events else []

    def below(self, rows: PixelRows, placed: Sequence[Spec]) -> list[Spec]:
        """The outlines over `rows` under the plot. The transforms `placed` leave a datum for each, with its place."""
        if not self.events:
            return []
        top, shared = f"{BOTTOM} + {rows.below}", "!isValid(datum.__owner)"
        down = at(y=f"{top} + ({shared} ? -2 : {rows.top})", y2=f"{top} + ({shared} ? {rows.height} + 2 : {rows.foot})")
        once = {"filter": f"!({shared}) || datum.__dense == 1"}
        steps = [*placed, *self._join(self.events), once, *self.x.steps("datum.__start", "datum.__end")]
        return [self._outlines(self.x.encoding() | down, steps)]

    def in_wrapped_rows(self, y: RowScale, each_panel: Sequence[Spec], panel: str, top: str) -> list[Spec]:
        """The layers for wrapped rows. `each_panel` leaves a datum for each series, whose first row has the y `top`."""
        if not self.events:
            return []
        down = calculate(**{y.field: f"{top} + datum.__event_row"})
        steps = [*each_panel, *self._join(self.events), *down, *self.x.steps("datum.__start", "datum.__end", panel)]
        outlines = self._outlines(self.x.encoding() | y.encoding(), steps, **y.between("-0.5", f"{y.inner + 0.5}"))
        # Events in rows that are too near for a line of text each are listed together, in order of time.
        near = -int(-(font_size() + 1) // y.pitch)
        labelled = [event for event in self.events if event.first]
        lines = {row * near: "; ".join(map(_text, own)) for row, own in groupby(labelled, lambda e: e.row // near)}
        steps = [
            *each_panel,
            {"filter": f"{panel} == 0"},
            *_spread(__event_row=list(lines), __text=list(lines.values())),
            *down,
        ]
        encoding = at(x=f"{RIGHT} + {sized(LABEL_PAD)}") | y.encoding(ranged=False) | UNAFFECTED
        look: Spec = {"align": "left", "yOffset": expr(y.pixels(f"{y.inner / 2}"))}
        return [outlines, text_layer(encoding, steps, text=expr("datum.__text"), **look)]

    def _places(self, event: Event) -> Spec:
        start, end = self.x.rows.places(np.array([event.start, event.end])).tolist()
        return {"__start": start, "__end": end}

    def _join(self, events: Sequence[Event]) -> list[Spec]:
        """Transforms that make a datum for each of a series' events."""
        columns = {side: [self._places(event)[side] for event in events] for side in ("__start", "__end")}
        spread = _spread(**columns, __event_row=[event.row for event in events], __owner=[e.series for e in events])
        return [*spread, {"filter": f"!isValid(datum.__owner) || datum.__owner == {datum(self.name)}"}]

    def _outlines(self, encoding: Spec, steps: Sequence[Spec], **properties: object) -> Spec:
        look: Spec = {"fill": None, "clip": clip_to_x(self.x), **_CRISP, **properties}
        layers = [mark_layer("rect", encoding | UNAFFECTED, **outline | look) for outline in _OUTLINES]
        return {"transform": list(steps), "layer": layers}

    @cached_property
    def _labels(self) -> list[Spec]:
        """Each label's lane, counted upwards, and the share of a panel that it has there.

        Labels are placed from the right, each above all that its line would cross. So no line runs through a label.
        Past the last lane they start again from the lowest, cut short; the tooltip has them whole.
        """
        width, labels = self.x.width, list[Spec]()
        edge = width + self.x.spacing if self.x.panels > 1 else np.inf
        for event in reversed(self.events):
            left, length = event.start * width, min(text_width(_text(event)), sized(LONGEST)) + 10
            reach = max(left + length, event.end * width + 2)
            lane = 1 + max((other["lane"] for other in labels if other["left"] < reach), default=-1)
            lane %= MOST_LANES
            limit = min((other["left"] for other in labels if other["lane"] >= lane), default=edge)
            room = {"room": (limit - left) / width} if np.isfinite(limit) else {}
            labels.append({"text": _text(event), "when": event.when, "left": left, "lane": lane, **room})
            labels[-1] |= self._places(event)
        return labels

    def _lanes(self, across: list[Spec]) -> Spec:
        """Each label stands on a bar as long as its span, beside a line down to the plot."""
        x, floor = self.x, f"-{sized(LANE)} * datum.lane - 3"
        data = inline(label | {"panel": i} for i in range(x.panels) for label in self._labels)
        start = x.encoding(ranged=False)
        line = start | {"x2": {"value": expr("item.x + 1")}} | at(y=f"{floor} - {sized(LANE) - 3}", y2=-2)
        bar = x.encoding() | at(y=f"{floor} - 1", y2=floor)
        # In a narrower chart, a label is cut short of the next.
        longest = sized(LONGEST)
        limit = f"datum.room ? clamp(datum.room * {RIGHT} * {x.width / x.full_width!r} - 7, 1, {longest}) : {longest}"
        tip = {"tooltip": {"value": expr("datum.text + ': ' + datum.when")}}
        shown = {"text": {"value": expr(f"inrange(item.x, [-1, {RIGHT} + 1]) ? datum.text : ''")}}  # zooming hides some
        encoding = start | at(y=f"{floor} - {sized(7)}") | UNAFFECTED | tip | shown
        text = text_layer(encoding, limit=expr(limit), align="left", dx=4)
        boxes = [box_layer(encoding, fill=GUIDE_COLOR, clip=clip_to_x(x)) for encoding in (line, bar)]
        return {"data": data, "transform": across, "layer": [*boxes, text]}


def _text(event: Event) -> str:
    return event.label if event.series is None else f"{event.series}: {event.label}"


def _spread(**columns: list[object]) -> list[Spec]:
    """Transforms that make of each datum one for each row of some columns."""
    lists = {f"{name}s": literal(values) for name, values in columns.items()}
    return [*calculate(**lists), {"flatten": list(lists), "as": list(columns)}]
