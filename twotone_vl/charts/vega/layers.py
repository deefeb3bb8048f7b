"""Vega-Lite layers as dicts, and the Altair chart that holds them.

Layers are dicts because Altair would validate each object, and lift and rename its selections.
"""

import hashlib
import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import altair as alt
from altair.utils.schemapi import debug_mode

from twotone_vl.charts.vega.box import PADDING, TITLE, current_box, font_properties, in_font, sized
from twotone_vl.charts.vega.hosts import TopData, for_host, layer_class, top_data, vegafusion_params
from twotone_vl.charts.vega.text import BOLD, break_lines, inert, json_bytes, literal, safe_json
from twotone_vl.limits import check_bytes

Spec = dict[str, Any]

GUIDE_COLOR = "#8c8c8c"  # for lines and outlines; it shows on light and on dark themes
IN_BROWSER = "isValid(windowSize()[0])"  # false while a picture is exported
# Vega works an expression out again only when a signal that it names has changed.
CONTAINER_WIDTH = "((containerSize()[0] || 800) + 0 * width)"
_TITLE_WIDTHS = (275, 340, 470, 720, 1150)
PHONE = 560  # pixels; a narrower box or window gets shorter names

# A user's `.encode()` reaches every layer. What only explains the data opts out with this encoding.
UNAFFECTED: Spec = {"opacity": {"value": 1}, "fillOpacity": {"value": 1}, "tooltip": None}
_UNTHEMED: dict[str, Spec] = {"rect": {"stroke": None, "opacity": 1, "cornerRadius": 0}}


def narrower_than(pixels: float = PHONE) -> str:
    """The test of whether the chart's container, or else the window, is narrower than this, by default a phone's."""
    return f"({CONTAINER_WIDTH if current_box().container else 'windowSize()[0] + 0 * width'} < {pixels:g})"


def inline(records: Iterable[Mapping[str, Any]]) -> Spec:
    """Inline data as one JSON string, which has no row limit and costs Altair nothing to validate."""
    return {"values": safe_json(list(records)), "format": {"type": "json"}}


def calculate(**expressions: str) -> list[Spec]:
    return [{"calculate": expression, "as": name} for name, expression in expressions.items()]


def lookup(key: str, records: Iterable[Mapping[str, Any]]) -> Spec:
    """A transform that adds the fields of record number `datum[key]`."""
    numbered = [{"number": number, **record} for number, record in enumerate(records)]
    source = {"data": inline(numbered), "key": "number", "fields": list(numbered[0])[1:]}
    return {"lookup": key, "from": source}


def in_two_steps(step: Spec, name: str) -> tuple[Spec, list[Spec]]:
    """A `lookup` as one that puts the whole record in the field `name`, and the transforms that take its fields out.

    A facet allows lookups only at the top, where those of several layers would write over each other's fields.
    """
    source = dict(step["from"])
    fields = calculate(**{field: f"datum.{name}.{field}" for field in source.pop("fields")})
    return step | {"from": source, "as": name}, fields


def window(
    operations: Sequence[Spec], order: Sequence[str], frame: Sequence[int | None] = (None, 0), by: Sequence[str] = ()
) -> Spec:
    """A window transform over the data sorted by some fields, in groups `by` others.

    Without a `groupby`, it would fail in a facet. Vega forms the groups anew only if a field of the sort changes.
    """
    sort = [{"field": field} for field in (*by, *order)]
    return {"window": list(operations), "sort": sort, "frame": list(frame), "groupby": list(by)}


def expr(expression: str) -> Spec:
    return {"expr": expression}


def mark_layer(mark: str, encoding: Spec, transform: Sequence[Spec] = (), **properties: Any) -> Spec:
    """A layer of the data around it. The pointer passes through it unless it has a tooltip."""
    return {
        **({"transform": list(transform)} if transform else {}),
        "mark": {"type": mark, "aria": False, "tooltip": None, **_UNTHEMED.get(mark, {}), **properties},
        "encoding": encoding,
    }


def unseen_layer(encoding: Spec | None = None, transform: Sequence[Spec] = ()) -> Spec:
    """A layer that shows nothing, to carry scales or selections. With no encoding, it has no data either."""
    if encoding is None:  # a layer without both positions fails in a facet
        return {"data": inline([]), **unseen_layer({"x": {"value": 0}, "y": {"value": 0}})}
    return mark_layer("square", encoding | UNAFFECTED, transform, size=0, clip=True)  # or it takes room when zoomed


def guide_text(heading: bool, **properties: Any) -> Spec:
    """A text mark in a guide style, which themes set. Unless `filled` is off, Vega-Lite paints it black."""
    style = "guide-title" if heading else "guide-label"
    plain = {"baseline": "middle", "aria": False, "filled": False, "strokeWidth": 0, "tooltip": None, "clip": False}
    return {"type": "text", "style": style, **plain, **properties}


def text_layer(encoding: Spec, transform: Sequence[Spec] = (), *, heading: bool = False, **properties: Any) -> Spec:
    """A layer of labels, which zooming does not clip."""
    return {**mark_layer("text", encoding, transform), "mark": guide_text(heading, **properties)}


def content_name(prefix: str, *content: Any) -> str:
    """A name for a selection that differs between charts of different content."""
    return f"{prefix}_{hashlib.sha256(repr(content).encode()).hexdigest()[:8]}x"  # Altair rewrites final digits


def chart_title(title: str | None) -> Any:
    """In a figure of a stated width or in a container, it has as many lines as it needs."""
    if not title:
        return alt.Undefined
    box = current_box()
    size = ((box.themed or {}).get("title") or {}).get("fontSize", box.font * TITLE)

    def lines(width: float) -> list[str]:
        return list(map(inert, break_lines(title, width, size * BOLD)))

    text: Any = inert(title)
    if box.width and len(lines(box.width)) > 1:
        text = lines(box.width)
    elif box.container and len(lines(_TITLE_WIDTHS[0])) > 1:
        text = literal(lines(_TITLE_WIDTHS[0]))
        for narrower, width in itertools.pairwise(_TITLE_WIDTHS):
            if lines(width) != lines(narrower):
                text = f"{CONTAINER_WIDTH} > {width + 2 * PADDING} ? {literal(lines(width))} : {text}"
        text = expr(text)
    return alt.Title(text, anchor="start", offset=sized(10), **font_properties("title", fontSize=TITLE))


def layer_chart(
    layers: Sequence[Spec],
    data: Spec,
    *,
    width: Any,
    height: Any,
    description: str,
    title: str | None,
    lookups: Sequence[Spec] = (),
) -> alt.LayerChart:
    """The chart, with its data at the top, where a user's filter, facet and encodings reach every layer.

    Altair gives a user's selection to the first layer, whose x and y should therefore have the user's names.
    The `lookups` into that data stand at the top too: within a layer, they would break a facet.
    """
    check_bytes(json_bytes([layers, data, lookups]))
    first, *rest = (for_host(in_font(layer)) for layer in layers)
    if (x := first["encoding"].get("x", {})).get("type") == "temporal":
        # This passes all data, and makes Vega-Lite parse x as times, for the user's filters too.
        parse = {"filter": {"or": ["true", {"field": x["field"], "gte": {"year": 1970}}]}}
        steps = list(first.get("transform", []))
        steps.insert(next((i for i, step in enumerate(steps) if step.get("as") == x["field"]), 0), parse)
        first = first | {"transform": steps}
    with debug_mode(False):  # the whole chart is validated when it is written; once is enough
        target = alt.Chart(mark=alt.MarkDef(**first["mark"]), transform=first.get("transform", alt.Undefined))
        target.data = TopData(**first["data"]) if "data" in first else alt.Undefined
        target.encoding = alt.FacetedEncoding(**first["encoding"])
        return layer_class()(
            layer=[target, alt.LayerSpec(layer=rest)] if rest else [target],
            data=top_data(data),
            transform=list(lookups) or alt.Undefined,
            params=vegafusion_params(layers) or alt.Undefined,
            width=width,
            height=height,
            view={"stroke": None},
            description=inert(description),
            title=chart_title(title),
        )
