"""The cursor: a line through all strips at the pointer's x, and each one's value beside it."""

from twotone_vl.charts.strips.images import StripImages
from twotone_vl.charts.strips.rects import StripRects, strip_top
from twotone_vl.charts.vega.box import font_size
from twotone_vl.charts.vega.hover import never_empty
from twotone_vl.charts.vega.layers import UNAFFECTED, Spec, calculate, expr, mark_layer
from twotone_vl.charts.vega.stores import carrier_layer, on_event, write


def cursor_layers(strips: StripRects | StripImages, before: list[Spec], name: str, text: str) -> list[Spec]:
    """The layers, whose selection is called `name`. `text` is the expression that writes `datum.__value`."""
    layout, size = strips.layout, strips.size
    cell = "event.item.datum"
    over_a_cell = f"pointermove[event.item && {cell} && isValid({cell}.__rank) && isValid({cell}.__end)]"
    place = f"(length(data('{name}_at')) ? data('{name}_at')[0].place : NaN)"
    covers = f"(datum.__start <= {place} && {place} < datum.__end)"
    steps = [*layout.steps, *before, *never_empty(covers)]
    steps += calculate(
        __shown=covers, __place=f"{covers} ? {place} : datum.__start", __value=strips.value_at("datum.__place")
    )
    nominal = layout.x.kind == "nominal"
    steps += layout.x.steps("floor(datum.__place)" if nominal else "datum.__place", None, layout.panel)
    encoding = layout.encoding(ranged=False) | UNAFFECTED
    encoding["x"] |= {"bandPosition": 0.5} if nominal else {}
    top = strip_top(size)
    reach = layout.y.between(top, f"{top} + {size.height + size.gap}")
    line = mark_layer(
        "rule", encoding | layout.y.encoding(), stroke="#000000", strokeWidth=expr("+datum.__shown"), **reach
    )
    follow = write(f"{name}_at", f"event.type == 'pointerout' ? null : {{place: {strips.pointed_at}}}")
    events = on_event(name, f"{over_a_cell}, pointerout", follow)
    selection = carrier_layer([{"name": f"{name}_at", "values": []}], [events])
    low, high = layout.x.extent
    on_the_left = f"datum.__place > {low + (high - low) / 10!r}"  # the tooltip is on the other side
    look: Spec = {
        "text": expr(f"datum.__shown ? {text} : ''"),
        "align": expr(f"{on_the_left} ? 'right' : 'left'"),
        "dx": expr(f"{on_the_left} ? -5 : 5"),
        "yOffset": expr(layout.y.pixels(f"{top} + {size.height / 2}")),
        **{"baseline": "middle", "fontSize": font_size(), "fill": "#000000"},
    }
    halo: Spec = {"stroke": "#ffffff", "strokeWidth": 4, "strokeJoin": "round"}
    texts = [mark_layer("text", encoding, **look, **halo), mark_layer("text", encoding, **look)]
    return [selection, {"transform": steps, "layer": [line, *texts]}]
