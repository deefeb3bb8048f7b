"""What a chart does differently for the programs that show it."""

import csv
import io
import json
import re
import sys
from collections.abc import Sequence
from typing import Any

import altair as alt

from twotone_vl.charts.vega.box import font_size
from twotone_vl.charts.vega.writing import BuiltChart
from twotone_vl.errors import warn

# A field in y2 would state the domain of y twice, which Vega-Lite warns of.
FROM_Y: dict[str, Any] = {"y2": {"value": {"expr": "item.y"}}}

_INK = {"expr": "luminance(background) < 0.2 ? '#d5dae5' : '#555867'"}  # grays of Streamlit's two themes
_NAMES = ("nominal", "ordinal")
_OF_THE_TOP = (
    "$schema",
    "autosize",
    "background",
    "config",
    "datasets",
    "description",
    "padding",
    "params",
    "usermeta",
)
_NO_NEED = "The chart has no need of it: call alt.data_transformers.enable('default'), or use tt.save."
_FROM_CSV: dict[str, Any] = {"number": float, "boolean": "true".__eq__}


def in_host(*packages: str) -> bool:
    """Whether the program has imported one of these hosts."""
    return any(package in sys.modules for package in packages)


class TopData(alt.InlineData):
    """A chart's top-level data, which is one string. Altair reads these properties whenever it writes the chart.

    Streamlit and Panel take that data out of the chart to send it as a table, so they get it as records.
    """

    @property
    def values(self) -> Any:
        return _records(self["values"], self["format"]) if self._as_records else self["values"]

    @property
    def format(self) -> Any:
        return {"type": "json"} if self._as_records else self["format"]

    @property
    def _as_records(self) -> bool:
        return isinstance(self["values"], str) and in_host("streamlit", "panel")


class PlainData(TopData):
    """The data of a chart that was built without VegaFusion, and so lacks what `vegafusion_params` adds."""

    @property
    def values(self) -> Any:
        if with_vegafusion():
            warn(f"VegaFusion was enabled after this chart was built, and may fail to draw it. {_NO_NEED}")
        return super().values


def top_data(data: dict[str, Any]) -> TopData:
    return TopData(**data) if with_vegafusion() else PlainData(**data)


def with_vegafusion() -> bool:
    return alt.data_transformers.active == "vegafusion"


def _records(text: str, form: dict[str, Any]) -> Any:
    if form["type"] == "json":
        return json.loads(text)
    names, *rows = csv.reader(io.StringIO(text, newline=""))
    readers = [_FROM_CSV.get(form["parse"].get(name), str) for name in names]
    return [
        {name: read(cell) if cell else None for name, read, cell in zip(names, readers, row or [""], strict=True)}
        for row in rows
    ]


def layer_class() -> type[alt.LayerChart]:
    return StreamlitChart if in_host("streamlit") else BuiltChart


def add_params(chart: alt.LayerChart, params: Sequence[Any]) -> None:
    """Add top-level parameters as they are. Altair's method would give a selection to the first layer."""
    if params:
        chart.params = [*(chart.params if isinstance(chart.params, list) else []), *params]


def vegafusion_params(layers: Sequence[dict[str, Any]]) -> list[alt.VariableParameter]:
    """If VegaFusion is enabled, warn of what it breaks, and return the parameter without which it fails."""
    if not with_vegafusion():
        return []
    if re.search(r"item\.|'params'", str(layers)):
        warn(
            "VegaFusion is enabled, and it rewrites this chart, which may then fail, lose labels, or not respond to "
            f"sorting, brushing and hovering. {_NO_NEED}"
        )
    return [alt.VariableParameter(name="item", value=0)]  # it takes the `item` of an expression for a parameter


def for_host(layer: dict[str, Any]) -> dict[str, Any]:
    """A layer as the host at hand needs it."""
    if "layer" in layer:
        return layer | {"layer": [for_host(inner) for inner in layer["layer"]]}
    layer = _for_streamlit(layer) if in_host("streamlit") else layer
    return _for_vegafusion(layer) if with_vegafusion() else layer


def _for_vegafusion(layer: dict[str, Any]) -> dict[str, Any]:
    """VegaFusion shuffles a mark's properties, so its y2 cannot start from its y."""
    mark, encoding = layer["mark"], layer.get("encoding", {})
    if encoding.get("y2") != FROM_Y["y2"]:
        return layer
    offsets = (mark.get(side, 0) for side in ("yOffset", "y2Offset"))
    offset = " + ".join(f"({own['expr'] if isinstance(own, dict) else own})" for own in offsets)
    y2 = {key: own for key, own in encoding["y"].items() if key in ("field", "bandPosition", "value")}
    return layer | {"mark": mark | {"y2Offset": {"expr": offset}}, "encoding": encoding | {"y2": y2}}


class StreamlitChart(BuiltChart):
    """A chart that keeps its height in Streamlit, which fits legends and axes into it unless `autosize` is set.

    That is set only as the chart is written on its own, since Altair refuses to combine a chart that has it.
    """

    __module__ = BuiltChart.__module__

    def to_dict(self, *args: Any, **kwargs: Any) -> dict[str, Any]:
        spec = super().to_dict(*args, **kwargs)
        if "$schema" not in spec or "layer" not in spec or "autosize" in spec:
            return spec
        if spec.get("width") == "container" or _has_rows(spec):
            return spec | {"autosize": {"type": "fit-x", "contains": "padding"}}
        # Streamlit would stretch a map out of shape. It leaves a concatenation at its own size.
        top = {key: spec.pop(key) for key in _OF_THE_TOP if key in spec}
        return top | {"hconcat": [spec], "autosize": {"type": "pad"}}


def _has_rows(spec: dict[str, Any]) -> bool:
    while "layer" in spec:
        spec = spec["layer"][0]
    return spec.get("encoding", {}).get("y", {}).get("type") in _NAMES


def _for_streamlit(layer: dict[str, Any]) -> dict[str, Any]:
    """A layer that stays legible in Streamlit's theme, which has no guide styles and drops names that stand close."""
    mark, encoding = layer["mark"], dict(layer.get("encoding", {}))
    if mark.get("style") in ("guide-label", "guide-title"):
        mark = {"fill": _INK} | mark
    for name in encoding.keys() & {"x", "y"}:
        channel = encoding[name]
        if channel.get("axis"):
            names = {"labelSeparation": 0, "labelFlush": False} if channel.get("type") in _NAMES else {}
            encoding[name] = channel | {
                "axis": {"labelFontSize": font_size(), "labelPadding": 5} | names | channel["axis"]
            }
    return layer | {"mark": mark, "encoding": encoding}
