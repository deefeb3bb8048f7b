"""Marks placed in pixels, as plain Vega-Lite layers.

Python decides where everything goes, so a picture is the same in every time zone. The positions pass through
scales of their own, which keeps `.properties(width=...)` working and leaves the chart's x and y to the
user's layers. Ticks are marks too, as Vega-Lite would mix a real axis up with those of the user's
layers. Layers are dicts: Altair would validate each object, and lift and rename their selections.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import altair as alt
import numpy as np
from altair.utils.schemapi import debug_mode

from twotone_vl.charts.parts.layers import GUIDE_COLOR, Spec, chart_title, guide_text, inline
from twotone_vl.charts.parts.text import inert

_UNTHEMED: dict[str, Spec] = {"rect": {"stroke": None, "opacity": 1, "cornerRadius": 0, "tooltip": None}}


def inline_numbers(columns: Mapping[str, Any]) -> Spec:
    """Long columns of numbers as inline CSV, the most compact form. NaN becomes null."""
    table = np.column_stack(list(columns.values()))
    rows = ((",".join(["%.15g"] * len(columns)) + "\n") * len(table)) % tuple(table.ravel().tolist())
    parse = dict.fromkeys(columns, "number")
    return {
        "values": ",".join(columns) + "\n" + rows.replace("nan", ""),
        "format": {"type": "csv", "parse": parse},
    }


@dataclass(frozen=True)
class Label:
    """A text, centered on `y`. It is cut with an ellipsis at `limit` pixels, unless that is 0."""

    x: float
    y: float
    text: str
    align: str = "left"
    heading: bool = False
    limit: float = 0
    angle: float = 0


@dataclass(frozen=True)
class Box:
    x: float
    y: float
    x2: float
    y2: float
    color: str = GUIDE_COLOR


@dataclass
class Guides:
    """Whatever explains the data: texts, filled boxes, and lines from corner to corner of a `Box`."""

    labels: list[Label] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    lines: list[Box] = field(default_factory=list)

    def add(self, other: "Guides", x: float, y: float) -> None:
        """Take in the labels, boxes and lines of `other`, moved by x and y."""
        self.labels += [replace(label, x=label.x + x, y=label.y + y) for label in other.labels]
        for mine, theirs in ((self.boxes, other.boxes), (self.lines, other.lines)):
            mine += [Box(box.x + x, box.y + y, box.x2 + x, box.y2 + y, box.color) for box in theirs]

    def x_axis(self, ticks: Iterable[tuple[float, str | list[str]]], y: float, *, above: bool = False) -> None:
        """Add ticks that start at `y`, with labels of one or more lines."""
        way = -1 if above else 1
        for x, text in ticks:
            self.boxes.append(Box(round(x), y, round(x) + 1, y + 4 * way))
            for i, line in enumerate([text] if isinstance(text, str) else text):
                self.labels.append(Label(round(x) + 0.5, y + (11 + 12 * i) * way, line, "center"))

    def layers(self) -> list[Spec]:
        layers = []
        if self.boxes:
            layers.append(spanning(inline(map(vars, self.boxes)), "rect", fill={"expr": "datum.color"}))
        if self.lines:
            layers.append(spanning(inline(map(vars, self.lines)), "rule", stroke={"expr": "datum.color"}))
        for heading in (False, True):
            if labels := [label for label in self.labels if label.heading == heading]:
                placed = {name: {"expr": f"datum.{name}"} for name in ("text", "align", "limit", "angle")}
                layers.append({"data": inline(map(vars, labels)), "mark": guide_text(heading, **placed)})
        return layers


def spanning(data: Spec | None, mark: str, transform: Sequence[Spec] = (), **properties: Any) -> Spec:
    """A layer of marks that reach from the fields x, y to the fields x2, y2."""
    return {
        **({"data": data} if data else {}),
        **({"transform": list(transform)} if transform else {}),
        "mark": {"type": mark, "aria": False, **_UNTHEMED.get(mark, {}), **properties},
        "encoding": {"x2": {"field": "x2"}, "y2": {"field": "y2"}},
    }


def pixel_layer(layers: Sequence[Spec], width: float, height: float, window: str | None = None) -> Spec:
    """Layers whose fields x and y are pixels from the top left, with scales that nothing outside shares.

    They stretch with the chart, apart from what lies above it or to its left. `window` is an expression for the
    range of x to zoom to.
    """

    plain = {"nice": False, "zero": False}
    scales: Spec = {"x": {"domain": [-1, 0, width], **plain}, "y": {"domain": [-1, 0, height], **plain}}
    ranges = {"x": [-1, 0, "width"], "y": [-1, 0, "height"]}
    if window:
        scales["x"] |= {"domain": [0, width], "domainRaw": {"expr": window}}
        ranges["x"] = [0, "width"]
    # Vega-Lite takes 'width' in the ranges of two units for a conflict, so one empty unit has them for all.
    ruler = {
        "data": inline([]),
        "mark": {"type": "rule", "aria": False},
        "encoding": {xy: {"field": xy, "scale": {**scales[xy], "range": ranges[xy]}} for xy in "xy"},
    }
    encoding = {xy: {"field": xy, "type": "quantitative", "scale": scales[xy], "axis": None} for xy in "xy"}
    inner = {"layer": [*layers, ruler], "encoding": encoding}
    return {"layer": [inner], "resolve": {"scale": {"x": "independent", "y": "independent"}}}


def fixed_layer(layers: Sequence[Spec]) -> Spec:
    """Layers in pixels that use no scale, for legends and buttons, which keep their size when the chart is resized.

    Unlike a `pixel_layer`, it has no hidden axes to clash with a field's real ones.
    """
    return {
        "layer": [{**layer, "mark": {**layer["mark"], "clip": False}} for layer in layers],  # zooming would clip them
        "encoding": {xy: {"field": xy, "type": "quantitative", "scale": None} for xy in "xy"},
    }


def assemble(
    frame: Spec, drawing: Spec, width: float, height: float, description: str, title: str | None
) -> alt.LayerChart:
    """The chart: a `drawing` from `pixel_layer`, and the `frame` of x and y encodings that users' layers share."""
    # Vega-Lite crashes if a layer with no axis lies over one that has an axis, so ours is only made invisible.
    unseen = {"title": None, **dict.fromkeys(("aria", "domain", "grid", "labels", "ticks"), False)}
    frame = {xy: {**own, "axis": unseen} if own.get("axis", unseen) is None else own for xy, own in frame.items()}
    with debug_mode(False):  # the whole chart is validated when it is written; once is enough
        anchor = alt.Chart(alt.InlineData(values=[]), mark=alt.MarkDef("rect", aria=False))
        anchor.encoding = alt.FacetedEncoding(**frame)
        return alt.LayerChart(
            layer=[anchor, alt.LayerSpec(**drawing)],
            width=width,
            height=height,
            view={"stroke": None},
            description=inert(description),
            title=chart_title(title),
        )
