"""The layer that carries a legend, and what the user's channel and config may change of it."""

import math
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any

from twotone_vl.charts.vega.box import HEADING, current_box, font_properties, sized
from twotone_vl.charts.vega.layers import (
    Spec,
    unseen_layer,
)
from twotone_vl.charts.vega.text import (
    BOLD,
    break_lines,
    inert,
    literal,
)
from twotone_vl.charts.vega.writing import KEY_FIELD, Configured
from twotone_vl.data.tables.frames import to_name
from twotone_vl.errors import listing, unknown, warn

SPACE = 18  # between keys
PHONE_ROOM = 215
SIDES = ("left", "right")
# The properties of a Vega-Lite legend that only a ramp takes, that only an ordinary legend takes, and that none does.
OF_RAMPS = ("gradientLength", "values")
OF_KEYS = (
    *("clipHeight", "columnPadding", "columns", "direction", "gridAlign", "labelAlign", "labelBaseline", "labelOffset"),
    *("rowPadding", "symbolFillColor", "symbolLimit", "symbolOffset", "symbolSize", "symbolType", "titleOrient"),
    "titlePadding",
)
_OF_NEITHER = (
    *("formatType", "labelExpr", "labelOverlap", "labelPadding", "labelSeparation", "tickCount", "tickMinStep", "type"),
    *("gradientOpacity", "gradientStrokeColor", "gradientStrokeWidth", "gradientThickness"),
)

# From the properties that the user wants to the colors of the entries, and the properties that draw them.
Look = Callable[[Spec], tuple[list[str], Spec]]


def category_legend(
    title: str,
    names: Sequence[str],
    colors: Sequence[str],
    channel: Any = None,
    values: Any = (),
    **properties: Any,
) -> Spec:
    """The layer of an ordinary legend: a square of color for each name.

    `channel` is the user's legend, which may choose among the names, or among the `values` that they stand for.
    """
    legend = {
        "symbolType": "square",
        "symbolOpacity": 1,
        "symbolStrokeWidth": 0,
        "symbolLimit": 0,
        "labelExpr": f"{literal(list(names))}[datum.value]",
        "description": inert(f"Legend of {title or 'values'}: {', '.join(names)}"),
    }
    channel, known = dict(channel or {}), list(map(to_name, values or names))
    if chosen := channel.pop("values", None):
        if absent := [name for name in map(to_name, chosen) if name not in known]:
            raise unknown("value for the legend", absent[0], known)
        legend["values"] = [known.index(to_name(value)) for value in chosen]
    warn_of_unused(channel, OF_RAMPS)
    return carrier(partial(_keys, list(colors), legend), title, properties, channel)


def _keys(colors: list[str], legend: Spec, wanted: Spec) -> tuple[list[str], Spec]:
    """Keys that the user moved to a side stand in one column."""
    return colors, legend | ({"direction": "vertical", "columns": 1} if wanted.get("orient") in SIDES else {})


def carrier(look: Look, title: str, place: Spec, channel: Spec) -> Spec:
    """A layer with no marks, whose color scale nothing else shares: neither the user's layers nor a chart beside it.

    `place` has properties of a Vega-Lite legend, and perhaps the "offsets" that other sides than its own would need.
    The user's `channel` and config may overrule them.
    """
    empty = unseen_layer()
    empty["encoding"]["color"] = Configured(partial(current_box().call, _color_channel, look, title, place, channel))
    return {"layer": [empty], "resolve": {"scale": {"color": "independent"}}}


def _color_channel(look: Look, title: str, place: Spec, channel: Spec, config: Spec) -> Spec:
    wanted = {key: config[key] for key in ("orient", "gradientLength") if key in config} | channel
    colors, drawn = look(wanted)
    place = dict(place)
    field = place.pop("field", KEY_FIELD)
    offsets, orient = place.pop("offsets", {}), wanted.get("orient", place.get("orient"))
    if orient != place.get("orient"):
        place |= {"orient": orient, "offset": offsets.get(str(orient), config.get("offset", sized(SPACE)))}
    # A ramp's shapes depend on how its entries are set, so the user cannot change that.
    fixed = {key: drawn[key] for key in drawn.keys() & {"direction", "columns"}}
    ignored = {*OF_RAMPS, *_OF_NEITHER, *(OF_KEYS if "gridAlign" in drawn else ())}
    given = {key: value for key, value in channel.items() if key not in ignored}
    lines, box = list(map(inert, title_lines(title))), current_box()
    texts = {"title": lines if len(lines) > 1 else lines[0] or None, "titleLimit": 0}
    sizes = {"labelFontSize": 1, "titleFontSize": HEADING, "titlePadding": 0.5, "columnPadding": 1, "labelOffset": 0.4}
    texts |= font_properties("legend", **sizes, symbolSize=box.font, labelLimit=16)
    legend = texts | drawn | place | fixed | given
    if not legend["title"] and "gridAlign" in drawn:  # a ramp is drawn in the padding under its title
        legend |= {"title": " ", "titleFontSize": 0}
    scale = {"domain": list(range(len(colors))), "range": colors}
    hidden = config.get("disable") and not channel  # as in Vega-Lite, a channel's legend shows all the same
    return {"field": field, "type": "nominal", "scale": scale, "legend": None if hidden else legend}


def title_lines(title: str) -> list[str]:
    """A legend's title cannot change with a container, so there it is broken for a phone's."""
    box = current_box()
    return break_lines(title, box.width or (PHONE_ROOM if box.container else math.inf), box.font * HEADING * BOLD)


def warn_of_unused(channel: Spec, unused: Collection[str]) -> None:
    if names := [name for name in channel if name in unused or name in _OF_NEITHER]:
        warn(
            f"This legend cannot take {listing(names)}. Leave that out. A legend takes orient and the looks of its "
            "title and labels; a ramp takes gradientLength, and values if its ticks are values."
        )
