"""Focus and context: brushing an overview zooms all strips, and a line chart follows the hovered one.

Strips are drawn at several widths, each reduced properly, and the zoom shows the finest that fits. A single wide
picture would lose samples, spikes among them, when the browser shrank it.
"""

from dataclasses import replace

import altair as alt
import numpy as np
import pandas as pd
from altair.utils.schemapi import debug_mode

from twotone_vl.charts.parts.canvas import Guides, Label, inline_numbers, pixel_layer
from twotone_vl.charts.parts.layers import GUIDE_COLOR, Spec, calculate, chart_title, guide_text, inline
from twotone_vl.charts.parts.text import inert, literal
from twotone_vl.charts.parts.ticks import x_ticks
from twotone_vl.charts.strips.draw import Finish, Sheet
from twotone_vl.charts.strips.geometry import DETAIL
from twotone_vl.charts.strips.layout import TALL
from twotone_vl.limits import MAX_AREA, MAX_SIDE, use_raster

OVERVIEW_HEIGHT = 36
LINE_HEIGHT = 90
HINT = "Drag across the overview to zoom, and double-click it to go back. Hover over a strip to see it as a line."


def draw_with_overview(sheet: Sheet, finish: Finish) -> alt.VConcatChart:
    sheets = [sheet]
    while sheets[-1].pooled and _can_double(sheets[-1], sheet):
        sheets.append(replace(sheet, width=2 * sheets[-1].width))
    finest = sheets[-1]
    name = finest.selection_name(finish)
    window = f"({name}_zoom.x || [0, {sheet.width}])"
    raster = use_raster(finish.render, sum(len(each.cells.value) for each in sheets))
    views = [
        _overview(sheet, finish, name, raster),
        _line(finest, window, name),
        _strips(sheets, finish, window, raster),
    ]
    with debug_mode(False):
        return alt.VConcatChart(
            data=alt.InlineData(**inline(finest.packed.strips)),
            vconcat=[alt.LayerSpec(**view) for view in views],
            spacing=8,
            description=inert(sheet.words.description(sheet.stack)),
            title=chart_title(finish.title),
        )


def _can_double(sheet: Sheet, base: Sheet) -> bool:
    wider = 2 * sheet.width
    return wider <= min(DETAIL * base.width, MAX_SIDE, MAX_AREA / base.placement.height)


def _view(layers: list[Spec], width: int, height: int) -> Spec:
    apart = {"scale": {"x": "independent", "y": "independent"}}
    return {"layer": layers, "width": width, "height": height, "view": {"stroke": None}, "resolve": apart}


def _overview(sheet: Sheet, finish: Finish, name: str, raster: bool) -> Spec:
    """The mean of all series as a line, over the band of their range."""
    cells, first = sheet.cells, sheet.cells.variable == 0
    totals = pd.Series(cells.value[first]).groupby((cells.left + cells.right)[first] / 2).agg(["min", "mean", "max"])
    low, high = totals["min"].min(), totals["max"].max()
    y = (OVERVIEW_HEIGHT - 2 - (totals - low) / (high - low or 1) * (OVERVIEW_HEIGHT - 4)).round(1)
    data = inline_numbers({"x": totals.index, "y": y["mean"], "low": y["min"], "high": y["max"]})
    brush = {"type": "interval", "encodings": ["x"], "mark": {"fill": "#4c78a8", "fillOpacity": 0.25}}
    band = {
        "mark": {"type": "area", "color": GUIDE_COLOR, "opacity": 0.3, "aria": False, "cursor": "crosshair"},
        "encoding": {"y": {"field": "low"}, "y2": {"field": "high"}},
        "params": [{"name": f"{name}_zoom", "select": brush}],
    }
    line = {"mark": {"type": "line", "color": GUIDE_COLOR, "strokeWidth": 1, "aria": False}}
    guides = Guides([Label(-6, OVERVIEW_HEIGHT / 2, "overview", "right")])
    guides.x_axis(
        [(place * sheet.width, text) for place, text in x_ticks(sheet.stack.rows, sheet.width)], OVERVIEW_HEIGHT
    )
    legend = sheet.explain(finish, -8, raster, HINT)
    layers = [{"data": data, "layer": [band, line]}, *legend, *guides.layers()]
    return _view([pixel_layer(layers, sheet.width, OVERVIEW_HEIGHT)], sheet.width, OVERVIEW_HEIGHT)


def _line(sheet: Sheet, window: str, name: str) -> Spec:
    """The hovered strip, or at first the top one, on an ordinary y axis."""
    stack, stretch = sheet.stack, sheet.width / sheet.stack.width
    hovered = {"filter": f"datum.top == ({name}.top || [0])[0]"}
    steps = [
        hovered,
        *sheet.packed.unpack(),
        *calculate(x=f"(datum.x + datum.x2) / {2 * stretch}", y="datum.value == 'nan' ? null : toNumber(datum.value)"),
        {"filter": f"datum.x2 / {stretch} >= {window}[0] && datum.start / {stretch} <= {window}[1]"},
        {"window": [{"op": "lag", "field": "end", "as": "previous"}]},
        *calculate(broken="datum.previous == datum.start ? 0 : 1"),
        {"window": [{"op": "sum", "field": "broken", "as": "run"}]},
    ]
    x_scale = {"domain": [0, stack.width], "domainRaw": {"expr": window}, "nice": False}
    y_axis = {"title": None, "tickCount": 3, "domain": False, "minExtent": 40}
    line = {
        "transform": steps,
        "mark": {"type": "line", "strokeWidth": 1.25, "clip": True, "aria": False},
        "encoding": {
            "x": {"field": "x", "type": "quantitative", "axis": None, "scale": x_scale},
            "y": {"field": "y", "type": "quantitative", "axis": y_axis, "scale": {"zero": False}},
            "detail": {"field": "run", "type": "nominal"},
        },
    }
    series = "datum.name + ': ' + " if stack.named else ""
    title = f"{series}{literal(sheet.readout.titles)}[datum.variable]"
    caption = guide_text(True, text={"expr": title}, x=0, y=-10, align="left")
    room = guide_text(False, text=" ", x=0, y=LINE_HEIGHT + 2)  # so that a tick at the very bottom moves nothing
    return _view(
        [line, {"transform": [hovered], "layer": [{"mark": caption}, {"mark": room}]}], stack.width, LINE_HEIGHT
    )


def _strips(sheets: list[Sheet], finish: Finish, window: str, raster: bool) -> Spec:
    base, finest = sheets[0], sheets[-1]
    width, height = base.width, base.placement.height
    zoom = f"{width} / max(span({window}), 1e-6)"
    layers = []
    for sheet in sheets:
        stretch = sheet.width // width
        shown = _at_zoom(zoom, stretch, last=sheet is finest)
        own = [_restricted(layer, shown) for layer in sheet.paint(raster, tips=False)]
        own += [_restricted(layer) for layer in sheet.hover(finish)] if sheet is finest else []
        layers.append(pixel_layer(own, sheet.width, height, f"[{window}[0] * {stretch}, {window}[1] * {stretch}]"))
    layers.append(pixel_layer(_ticks(base, zoom, window, 4 * finest.width // width), width, height, window))
    if labels := base.placement.guides.layers():
        layers.append(pixel_layer(labels, width, height))
    return _view(layers, width, height)


def _at_zoom(zoom: str, stretch: int, last: bool) -> str:
    return " && ".join([f"{zoom} >= {stretch if stretch > 1 else 0}", *([] if last else [f"{zoom} < {2 * stretch}"])])


def _restricted(layer: Spec, shown: str | None = None) -> Spec:
    """A layer that is clipped to the view, and drawn only while `shown` holds."""
    if "layer" in layer:
        return {**layer, "layer": [_restricted(inner) for inner in layer["layer"]]}
    steps = [*layer.get("transform", []), *([{"filter": shown}] if shown else [])]
    return {**layer, "mark": {**layer["mark"], "clip": True}, "transform": steps}


def _ticks(sheet: Sheet, zoom: str, window: str, most: int) -> list[Spec]:
    """An x axis for each doubling of the zoom."""
    rows, width, height = sheet.stack.rows, sheet.width, sheet.placement.height
    records = []
    for stretch in (2 ** np.arange(most.bit_length())).tolist():
        for place, text in x_ticks(rows, width * stretch):
            lines = [text] if isinstance(text, str) else text
            marks = [(height + 12 + 12 * i, line, height + 1 if i == 0 else None) for i, line in enumerate(lines)]
            marks += [(-12, lines[0], -5)] if height >= TALL else []
            records += [
                {"x": place * width, "y": y, "text": t, "tick": tick, "stretch": stretch} for y, t, tick in marks
            ]
    level = f"clamp(pow(2, floor(log({zoom}) / LN2 + 1e-9)), 1, {most})"
    shown = {"filter": f"datum.stretch == {level} && inrange(datum.x, {window})"}
    tick = {
        "transform": [{"filter": "isValid(datum.tick)"}, *calculate(y="datum.tick", y2="datum.tick + 4")],
        "mark": {"type": "rule", "color": GUIDE_COLOR, "aria": False},
        "encoding": {"y2": {"field": "y2"}},
    }
    label = {"mark": guide_text(False, text={"expr": "datum.text"})}
    return [{"data": inline(records), "transform": [shown], "layer": [label, tick]}]
