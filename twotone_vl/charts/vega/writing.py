"""What a chart settles only as Altair writes it: what the user has configured, encoded or faceted since it was built.

Vega's expressions cannot read a config, and Vega-Lite hands a chart's encodings down to every one of its layers.
"""

import inspect
from collections.abc import Callable, Iterator
from typing import Any, ClassVar

import altair as alt
from altair.utils.schemapi import debug_mode

from twotone_vl.errors import warn

KEY_FIELD = "entry"  # of the layers that carry legends

_COLORS = "Give the builder palette=, as in palette='viridis'."
_INSTEAD = {
    "color": _COLORS,
    "fill": _COLORS,
    "x": "Give the builder that channel, as in x=alt.X('time').axis(format='%b').",
    "y": "Give the builder that channel: y=alt.Y(...), or for rows series=alt.Y('name').axis(...) and sort=.",
}


def being_written() -> list[Any]:
    """The charts whose `to_dict` is running, from the outermost in. Altair tells a part nothing of those around it."""
    frame, charts = inspect.currentframe(), {}
    while frame := frame and frame.f_back:
        if frame.f_code is alt.TopLevelMixin.to_dict.__code__:
            charts[id(frame)] = frame.f_locals["self"]
    return list(charts.values())[::-1]


class Configured(alt.SchemaBase):
    """A part of a spec that is made by a function of `config.legend`, as the theme and the outermost chart set it.

    Whoever writes a chart for a larger spec can pass that spec's "config" in the context of `to_dict`.
    """

    _schema: ClassVar[Any] = {}
    _class_is_valid_at_instantiation = False

    def __init__(self, make: Callable[[dict[str, Any]], dict[str, Any]]) -> None:
        super().__init__(make)

    def to_dict(self, validate: bool = True, *, ignore: Any = None, context: Any = None) -> dict[str, Any]:
        theme: Any = alt.theme.get()
        configs = [theme().get("config"), (context or {}).get("config"), *(c.config for c in being_written()[:1])]
        legend: dict[str, Any] = {}
        for config in configs:
            legend |= _given(_given(config).get("legend"))
        return dict(self._args[0](legend))


class BuiltChart(alt.LayerChart):
    """A builder's chart. Colors and positions that the user encodes on it reach only the layers that the user added."""

    __module__ = alt.LayerChart.__module__  # by which Shiny and Streamlit know an Altair chart

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle would look for the class in that module."""
        return _empty_chart, (type(self).__name__,), vars(self)

    def to_dict(self, *args: Any, **kwargs: Any) -> dict[str, Any]:
        around = being_written()
        spec = alt.LayerChart.to_dict(self._shielded(around), *args, **kwargs)
        if len(around) == 1 and isinstance(around[0], alt.FacetChart):
            _share_legends(spec)
        return spec

    def _shielded(self, around: list[Any]) -> Any:
        encodings = [_given(chart.encoding) for chart in (*around, self) if isinstance(chart, alt.LayerChart)]
        channels = {name: channel for each in encodings for name, channel in each.items() if name in _INSTEAD}
        first, *rest = self.layer
        if not channels or not isinstance(first, alt.Chart):  # the layers of a spec file may share their encodings
            return self
        added = [layer for layer in rest if isinstance(layer, alt.TopLevelMixin)]
        shared = bool(added) or len(encodings) > 1
        for name, channel in channels.items():
            if not (shared and name in ("x", "y") and _given(channel).keys() <= {"shorthand", "field", "type"}):
                warn(f".encode({name}=...) has no effect on what twotone_vl drew. {_INSTEAD[name]}")
        chart: Any = self.copy(deep=False)
        with debug_mode(False):
            if shared:  # an empty channel on a layer stops the one from above
                own = [first, *(layer for layer in rest if not isinstance(layer, alt.TopLevelMixin))]
                empty: dict[str, Any] = {name: {} for name in channels}
                chart.layer = [alt.LayerSpec(layer=own, encoding=alt.SharedEncoding(**empty)), *added]
            else:
                kept = {name: channel for name, channel in encodings[-1].items() if name not in channels}
                chart.encoding = alt.FacetedEncoding(**kept) if kept else alt.Undefined
        return chart


def _empty_chart(kind: str) -> BuiltChart:
    kinds: list[type[BuiltChart]] = [BuiltChart, *BuiltChart.__subclasses__()]
    return object.__new__(next(each for each in kinds if each.__name__ == kind))


def _given(properties: Any) -> dict[str, Any]:
    """The properties that are set in an Altair object or a dict."""
    properties = getattr(properties, "_kwds", properties)
    return {k: v for k, v in properties.items() if v is not alt.Undefined} if isinstance(properties, dict) else {}


def _share_legends(spec: dict[str, Any]) -> None:
    """Let a facet show the legend once. It has one color scale for all its panels, which no other layer may need."""
    scaled = [
        (parent, layer["encoding"][name])
        for parent in _layers(spec)
        for layer in parent.get("layer", [])
        for name in ("color", "fill")
        if "field" in str(channel := layer.get("encoding", {}).get(name, {})) and channel.get("scale", True)
    ]
    if len(scaled) == 1 and scaled[0][1].get("field") == KEY_FIELD:
        carrier, color = scaled[0]
        carrier.pop("resolve", None)
        if color["legend"]:  # it now stands outside all panels, with their notes and labels
            color["legend"].pop("offset", None)
            color["legend"] |= {"orient": "top"} if color["legend"].get("orient") == "none" else {}


def _layers(spec: dict[str, Any]) -> Iterator[dict[str, Any]]:
    yield spec
    for layer in spec.get("layer", []):
        yield from _layers(layer)
