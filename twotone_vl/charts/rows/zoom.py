"""`overview=`: a picture of all of x over the rows, in which a drag zooms them.

Rows are painted at several widths, each reduced properly, and the zoom shows the finest that fits. A single wide
picture would lose samples, spikes among them, when the browser shrank it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.guides.margins import ACCENT, EDGE_COLOR, RIGHT, at, box_layer, label_layer
from twotone_vl.charts.guides.ticks import x_ticks
from twotone_vl.charts.rows.scale import LABEL_PAD
from twotone_vl.charts.rows.state import ChartState
from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.layers import GUIDE_COLOR, UNAFFECTED, Spec, inline, mark_layer
from twotone_vl.charts.vega.stores import press, while_dragging, write
from twotone_vl.errors import TwoToneError
from twotone_vl.limits import DETAIL, MAX_AREA, MAX_SIDE
from twotone_vl.transforms.strips import StripTable

LEVEL = "__level"
PICTURE_HEIGHT = 36
OVERVIEW_ROOM = PICTURE_HEIGHT + 26  # with its labels
HINT = "Drag across the overview to zoom."


def zoom_levels(table: StripTable, height: int) -> list[StripTable]:
    """The table at its width, at twice that, and so on while samples share a pixel."""
    levels, most = [table], min(DETAIL * table.width, MAX_SIDE, MAX_AREA / height)
    while levels[-1].pooled and 2 * levels[-1].width <= most:
        levels.append(replace(table, width=2 * levels[-1].width))
    return levels


def stacked(levels: Sequence[Mapping[str, Any]]) -> Mapping[str, Any]:
    """The columns of data of all levels as one table."""
    if len(levels) == 1:
        return levels[0]
    return dict(pd.concat([pd.DataFrame(each).assign(**{LEVEL: i}) for i, each in enumerate(levels)]).items())


class Overview:
    """The zoom of a `table` on the scale `x`: a store with the places `from` and `to`, or with nothing for all of x."""

    def __init__(self, state: ChartState, table: StripTable, x: XScale, opening: Sequence[Any] | None) -> None:
        if any(map(table.samples.states, range(len(table.samples.columns)))):
            raise TwoToneError("The overview draws values as lines, which states are not. Leave out overview=.")
        self.state, self.table, (self.low, self.high) = state, table, x.extent
        self.store = state.add_store("zoom", [] if opening is None else [self._read(opening)], ["overview"])
        self.x = replace(x, zoom=self.store, whole=True)
        self._zoom = f"data('{self.store}')[0]"
        state.facts["extent"] = [self.low, self.high]

        start, zone, way = state.result_of("grip"), state.named("overview"), -1 if x.reversed else 1
        place = f"lerp({[self.low, self.high][::way]}, x(group()) / group().width)"
        held = f"{self._zoom} && inrange({place}, [{self._zoom}.from, {self._zoom}.to]) && {self._zoom}"
        per_pixel = f"{way * (self.high - self.low)!r} / group().width"
        state.add_event("grip", press(zone), f"{{x: x(), place: {place}, per_pixel: {per_pixel}, held: {held}}}")
        moved, held = f"(x() - {start}.x) * {start}.per_pixel", f"{start}.held"
        shift = f"clamp({moved}, {self.low!r} - {held}.from, {self.high!r} - {held}.to)"
        ends = f"{start}.place, clamp({start}.place + {moved}, {self.low!r}, {self.high!r})"
        moved = f"{{from: {held}.from + {shift}, to: {held}.to + {shift}}}"
        zoom = f"{held} ? {moved} : {{from: min({ends}), to: max({ends})}}"
        far = f"({held} || abs(span([{ends}]) / {start}.per_pixel) >= 2)"
        state.add_event("pan", while_dragging(zone, "window:pointermove!"), f"{far} && {write(self.store, zoom)}")

    def _read(self, ends: Sequence[Any]) -> Spec:
        rows, axis = self.table.rows, self.table.rows.axis
        if len(ends) != 2:
            raise TwoToneError(f"overview= must be True, or the first and last x to show; not {list(ends)!r}.")
        try:
            low, high = axis.range(list(ends))
        except TwoToneError as error:
            raise TwoToneError(str(error).replace("x_range=", "overview=")) from None
        low, high = np.clip([low, high + (axis.kind == "category")], *rows.edges[[0, -1]])
        if low >= high:
            x = self.table.samples.first.x
            first, last = axis.labels(np.array([x.min(), x.max()]))
            raise TwoToneError(f"overview={list(ends)!r} shows nothing. Give a stretch of x from {first} to {last}.")
        return dict(zip(("from", "to"), rows.places_of(np.array([low, high])).tolist(), strict=True))

    def shows(self, level: int, levels: int) -> str:
        """Whether one of several levels is the one to show."""
        times = f"{self.high - self.low!r} / ({self._zoom}.to - {self._zoom}.from)"
        return f"({self._zoom} ? clamp(floor(log({times}) / LN2 + 1e-9), 0, {levels - 1}) : 0) == {level}"

    def covers(self, place: str) -> str:
        return f"(!{self._zoom} || inrange({place}, [{self._zoom}.from, {self._zoom}.to]))"

    def layers(self, above: int, steps: Sequence[Spec]) -> list[Spec]:
        """The mean of all series over the band of their range, some pixels `above` the plot.

        `steps` are more transforms for what is dragged.
        """
        foot, cells = -above - 8, self.table.cells.first_variable()
        top = foot - sized(PICTURE_HEIGHT)
        values = pd.Series(cells.value).groupby(((cells.start + cells.end) / 2).round(4))
        totals = values.agg(["min", "mean", "max"]).dropna()
        low, high = totals["min"].min() / 2, totals["max"].max() / 2
        totals = (foot - 2 - (totals / 2 - low) / (high - low or 1) * (sized(PICTURE_HEIGHT) - 4)).round(1)
        across = at(x=self._pixel("datum.share")) | UNAFFECTED
        look: Spec = {"clip": False, "point": False, "order": False, "orient": "vertical"}
        band = mark_layer(
            "area", across | at(y="datum.min", y2="datum.max"), fill=f"{GUIDE_COLOR}4d", line=False, **look
        )
        mean = mark_layer("line", across | at(y="datum.mean"), stroke=GUIDE_COLOR, strokeWidth=1, **look)

        # A narrowed plot has the ticks of the greatest of these widths that it reaches.
        planned = self.x.width
        widths = [*(width for width in (150, 230, 350, 520) if width < 0.8 * planned), round(0.8 * planned)]
        ticks = [
            {"share": share, "text": text if isinstance(text, str) else " ".join(text), "plot": [least, most]}
            for width, least, most in zip(widths, [0, *widths[1:]], [*widths[1:], 1e5], strict=True)
            for share, text in x_ticks(self.table.rows, width * 0.875, one_line=True)
        ]
        tick, used = self._pixel("datum.share"), f"{RIGHT} >= datum.plot[0] && {RIGHT} < datum.plot[1]"
        marks = box_layer(at(x=tick, x2=f"{tick} + ({used} ? 1 : 0)", y=top - 3, y2=top), fill=GUIDE_COLOR)
        down, zone = at(y=top + 0.5, y2=foot - 0.5), [*steps, *self.state.zone("overview")]
        edge: Spec = {"fill": "transparent", "stroke": EDGE_COLOR, "strokeWidth": 1, "cursor": "crosshair"}
        sides = (
            self._pixel(f"({self._zoom}.{end} - {self.low!r}) / {self.high - self.low!r}") for end in ("from", "to")
        )
        window = at(**dict(zip(("x", "x2"), sides, strict=True))) | down
        lit: Spec = {"fill": f"{ACCENT}33", "stroke": ACCENT, "strokeWidth": 1, "cursor": "move"}
        once = [
            label_layer("'overview'", -sized(LABEL_PAD), (top + foot) / 2, align="right"),
            box_layer(at(x=0.5, x2=f"{RIGHT} - 0.5") | down, zone, "null", **edge),
            box_layer(window, [{"filter": f"isValid({self._zoom})"}, *zone], "null", **lit),
        ]
        return [
            {"data": inline(totals.rename_axis("share").reset_index().to_dict("records")), "layer": [band, mean]},
            {
                "data": inline(ticks),
                "layer": [marks, label_layer(f"{used} ? datum.text : ''", tick, top - sized(9), align="center")],
            },
            {"data": inline([{}]), "layer": once},
        ]

    def _pixel(self, share: str) -> str:
        return f"({'1 - ' * self.x.reversed}{share}) * {RIGHT}"
