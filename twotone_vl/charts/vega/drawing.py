"""A chart as Vega draws it without a browser or the network, and the room that it then takes."""

import re
from dataclasses import dataclass
from typing import Any

import altair as alt

from twotone_vl.charts.vega.characters import replace_escapes, with_stand_ins, without_pairs
from twotone_vl.charts.vega.fonts import has_registered_fonts
from twotone_vl.converter import ConverterError, convert

VEGA_LITE = ".".join(alt.VEGALITE_VERSION.split(".")[:2])
CONTAINER = {"continuousWidth": 800, "continuousHeight": 500}  # the box that a size of "container" fills

_ALTAIR_SIZE = 300  # which Altair's default theme puts into every chart
_REACH = 2  # the most pixels by which cells and their outlines reach past a plot
_NUMBER = r"(-?[\d.]+)"
# The size of the picture, the corner of the plot, and the size of its background.
_HEAD = re.compile(
    rf'viewBox="0 0 {_NUMBER} {_NUMBER}".*?translate\({_NUMBER},{_NUMBER}\).*?d="M[^h"]*h{_NUMBER}v{_NUMBER}h'
)


@dataclass(frozen=True)
class Footprint:
    """The pixels of a plot, and of what stands on each side of it."""

    width: float
    height: float
    left: float
    top: float
    right: float
    bottom: float


def measure(spec: dict[str, Any]) -> Footprint:
    """The extent of a chart of one view."""
    vega = _compiled(spec | {"padding": 0, "autosize": "pad"})
    vega["marks"] = [mark for mark in vega.get("marks", []) if not _is_cells(mark)]
    head = _HEAD.search(_drawn_alone(vega))
    assert head
    across, down, left, top, width, height = map(float, head.groups())
    left, right, bottom = (max(margin, _REACH) for margin in (left, across - left - width, down - top - height))
    return Footprint(width, height, left, top, right, bottom)


def _drawn_alone(vega: dict[str, Any]) -> str:
    """A chart may read the selections of one that it will be joined with. Until then, they are empty."""
    while True:
        try:
            return _drawn(vega)
        except ConverterError as error:
            if not (missing := re.search(r'(Undefined data set|Unrecognized signal) name: "(\w+)"', error.cause)):
                raise
            part = "data" if "data" in missing[1] else "signals"
            empty: dict[str, Any] = {} if part == "data" else {"value": {}}
            if any(each["name"] == missing[2] for each in vega.get(part, [])):
                raise
            vega[part] = [{"name": missing[2], **empty}, *vega.get(part, [])]


def _is_cells(mark: dict[str, Any]) -> bool:
    """Whether these are rects or images on both scales, which take long to draw and lie within the plot."""
    place = mark.get("encode", {}).get("update", {})
    return mark["type"] in ("rect", "image") and all("scale" in place.get(side, {}) for side in "xy")


def to_svg(spec: dict[str, Any]) -> str:
    return _drawn(_compiled(spec))


def _compiled(spec: dict[str, Any]) -> Any:
    vega = replace_escapes(convert("vegalite_to_vega", with_stand_ins(spec), vl_version=VEGA_LITE))
    view = spec.get("config", {}).get("view", {})
    box = [size if view.get(key, _ALTAIR_SIZE) == _ALTAIR_SIZE else view[key] for key, size in CONTAINER.items()]
    return _in_container(vega, str(box))


def _drawn(vega: dict[str, Any]) -> str:
    try:
        return _draw(vega)
    except ConverterError as error:
        if "deserialize text info" in error.cause:
            return without_pairs(vega, _draw)
        raise


def _in_container(node: Any, size: str, key: str = "") -> Any:
    if isinstance(node, dict):
        return {name: _in_container(value, size, name) for name, value in node.items()}
    if isinstance(node, list) and key != "values":
        return [_in_container(value, size) for value in node]
    is_expression = isinstance(node, str) and key in ("init", "update", "signal", "expr")
    return node.replace("containerSize()", size) if is_expression else node


def _draw(vega: dict[str, Any]) -> str:
    svg = convert("vega_to_svg", vega, allowed_base_urls=["data:"])
    if has_registered_fonts(svg):  # only this process can measure them, and the chart has now proved harmless
        return convert("vega_to_svg", vega, here=True, allowed_base_urls=["data:"])
    return svg
