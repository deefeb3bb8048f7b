"""Focus and context: brushing an overview zooms all strips, and a line chart follows the hovered one.

Strips are drawn at several widths, each reduced properly, and the zoom shows the finest that fits. A single wide
picture would lose samples, spikes among them, when the browser shrank it.
"""

from dataclasses import replace
from typing import Any

import altair as alt
import pandas as pd
from altair.utils.schemapi import debug_mode

from twotone_vl.charts.guides.axes import HIDDEN_AXIS, XScale
from twotone_vl.charts.rows.scale import LABEL_PAD, RANK
from twotone_vl.charts.rows.series_data import VARIABLE, name_field
from twotone_vl.charts.strips.chart import StripChart
from twotone_vl.charts.strips.images import StripImages
from twotone_vl.charts.strips.layout import one_datum_each
from twotone_vl.charts.strips.rects import StripRects
from twotone_vl.charts.strips.sizes import DETAIL
from twotone_vl.charts.vega.data import chart_data, datum
from twotone_vl.charts.vega.hosts import for_host, top_data, vegafusion_params
from twotone_vl.charts.vega.hover import pointed_at
from twotone_vl.charts.vega.layers import (
    GUIDE_COLOR,
    UNAFFECTED,
    Spec,
    calculate,
    chart_title,
    expr,
    inline,
    mark_layer,
    text_layer,
    unseen_layer,
)
from twotone_vl.charts.vega.text import inert, literal
from twotone_vl.limits import MAX_AREA, MAX_SIDE, use_raster

OVERVIEW_HEIGHT = 36
LINE_HEIGHT = 90
LEVEL = "__level"
HINT = "Drag across the overview to zoom, and double-click it to go back. Hover over a strip to see it as a line."


def draw_with_overview(chart: StripChart) -> alt.VConcatChart:
    levels, name, (width, height) = [chart.records], chart.name, chart.layout.size
    while levels[-1].table.pooled and (wider := 2 * levels[-1].table.width) <= min(
        DETAIL * width, MAX_SIDE, MAX_AREA / height
    ):
        levels.append(replace(levels[-1], table=replace(levels[-1].table, width=wider)))
    raster = use_raster(chart.options.render, sum(len(level.table.cells.value) for level in levels))
    strips = [chart.strips(level, raster, f"{name}_{i}x") for i, level in enumerate(levels)]
    data = pd.concat([pd.DataFrame(each.columns()).assign(**{LEVEL: i}) for i, each in enumerate(strips)])
    x = chart.layout.x
    window = f"{name}_zoom[{literal(x.field)}]"
    zoomed = x.guides(whole=True)
    zoomed["scale"]["domainRaw"] = expr(window)
    views: list[tuple[list[Spec], Any]] = [
        (_overview(chart, name), OVERVIEW_HEIGHT),
        (_line(chart, strips[-1], len(strips) - 1, name, zoomed | {"axis": HIDDEN_AXIS}), LINE_HEIGHT),
        (_zoomed_strips(chart, strips, name, zoomed), chart.layout.y.step),
    ]
    with debug_mode(False):
        return alt.VConcatChart(
            data=top_data(chart_data(dict(data.items()))),
            vconcat=[
                alt.LayerSpec(layer=list(map(for_host, layers)), width=width, height=h, view={"stroke": None})
                for layers, h in views
            ],
            params=[*chart.params, *vegafusion_params(views[-1][0])] or alt.Undefined,
            spacing=8,
            description=inert(chart.captions.description(chart.records.order)),
            title=chart_title(chart.options.title),
        )


def _middle(x: XScale) -> tuple[list[Spec], Spec]:
    """The transforms and the x of a mark in the middle of a cell."""
    return x.steps("(datum.__start + datum.__end) / 2"), x.encoding(ranged=False)["x"]


def _overview(chart: StripChart, name: str) -> list[Spec]:
    """The mean of all series as a line, over the band of their range."""
    records, x = chart.records, chart.layout.x
    first = records.cells.variable == 0
    cells = pd.DataFrame(records.places[first], columns=["__start", "__end"]).assign(value=records.cells.value[first])
    totals = cells.groupby(["__start", "__end"], as_index=False).value.agg(["min", "mean", "max"])
    steps, across = _middle(x)
    y = {"type": "quantitative", "scale": {"zero": False, "nice": False, "padding": 2}, "axis": None}
    band = {"x": across | x.guides(whole=True), "y": {"field": "min", **y}, "y2": {"field": "max"}}
    brush = {"type": "interval", "encodings": ["x"], "mark": {"fill": "#4c78a8", "fillOpacity": 0.25}}
    layers = [
        mark_layer("area", band, color=GUIDE_COLOR, opacity=0.3, cursor="crosshair")
        | {"params": [{"name": f"{name}_zoom", "select": brush}]},
        mark_layer("line", {"x": across, "y": {"field": "mean", **y}}, color=GUIDE_COLOR, strokeWidth=1),
    ]
    label = text_layer(
        {"x": {"value": -LABEL_PAD}, "y": {"value": OVERVIEW_HEIGHT / 2}}, text="overview", align="right"
    )
    data = inline(totals.dropna().to_dict("records"))
    return [
        {"data": data, "transform": steps, "layer": layers},
        {"data": {"values": [{}]}, **label},
        *replace(chart, hint=HINT).header(),
    ]


def _line(chart: StripChart, strips: StripRects | StripImages, level: int, name: str, guides: Spec) -> list[Spec]:
    """The hovered strip, or at first the top one, on an ordinary y axis."""
    x, samples = chart.layout.x, chart.records.table.samples
    tests = [f"datum.{field} == ({name}_strip.{field} || [0])[0]" for field in _strip_fields(chart)]
    hovered = {"filter": " && ".join([f"datum.{LEVEL} == {level}", *tests])}
    middle, across = _middle(x)
    steps = [
        hovered,
        *strips.lookups(),
        *strips.each_cell(),
        *middle,
        *calculate(__height="isValid(datum.__value) ? datum.__value : null"),
    ]
    y_axis = {"title": None, "tickCount": 3, "domain": False, "minExtent": 40}
    y = {"field": "__height", "type": "quantitative", "axis": y_axis, "scale": {"zero": False}}
    line = mark_layer(
        "line", {"x": across | guides, "y": y}, [*steps, {"filter": {"param": f"{name}_zoom"}}], strokeWidth=1.25
    )
    line["mark"] |= {"clip": True, "invalid": "break-paths-filter-domains"}
    series = f"{datum(name_field(samples))} + ': ' + " if samples.first.named else ""
    title = f"{series}{literal(chart.captions.tooltip_titles())}[datum.{VARIABLE} || 0]"
    one = [
        hovered,
        {"window": [{"op": "row_number", "as": "__count"}], "groupby": []},
        {"filter": "datum.__count == 1"},
    ]
    caption = text_layer(UNAFFECTED, heading=True, text=expr(title), x=0, y=-10, align="left")
    room = text_layer({}, text=" ", x=0, y=LINE_HEIGHT + 2)  # so that a tick at the very bottom moves nothing
    return [line, {"transform": one, "layer": [caption, room]}]


def _zoomed_strips(chart: StripChart, strips: list[StripRects | StripImages], name: str, guides: Spec) -> list[Spec]:
    layout, (low, high) = chart.layout, chart.layout.x.extent
    window = guides["scale"]["domainRaw"]["expr"]
    length = f"abs(span({window}))"
    level = f"({window} ? clamp(floor(log({high - low!r} / {length}) / LN2 + 1e-9), 0, {len(strips) - 1}) : 0)"
    layers: list[Spec] = []
    for i, each in enumerate(strips):
        shown = [{"filter": f"datum.{LEVEL} == {i}"}, {"filter": f"{level} == {i}"}, *chart.lookups(each)]
        layers += chart.strip_layers(each, shown, f"{name}_{i}x", clip=True)
    # An unseen mark for each series gives the scales their domains, whichever level shows.
    steps = [*one_datum_each(RANK, layout.y.field), *layout.x.steps(repr(low))]
    frame = layout.beneath[0] if layout.beneath else unseen_layer(layout.encoding(ranged=False), steps)
    frame["encoding"]["x"] |= guides
    frame["encoding"]["y"] |= layout.guides["y"]
    over_a_strip = f"pointerover[event.item && event.item.datum && isValid(event.item.datum.{LEVEL})]"
    frame["params"] = [pointed_at(f"{name}_strip", _strip_fields(chart), over_a_strip)]
    layers = [frame, *layers, *layout.layers]
    return [{"transform": list(chart.steps), "layer": layers}] if chart.steps else layers


def _strip_fields(chart: StripChart) -> list[str]:
    return [RANK, VARIABLE] if chart.size.variables > 1 else [RANK]
