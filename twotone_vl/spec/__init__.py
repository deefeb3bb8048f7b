"""Declarative specs: our charts as marks in Vega-Lite's own grammar."""

import os
from pathlib import Path
from typing import Any

import altair as alt
from altair.utils.schemapi import debug_mode

from twotone_vl.charts.vega.hosts import layer_class
from twotone_vl.spec.checks import chart_class, check_outline, check_vega_lite
from twotone_vl.spec.expand import Expansion, Inherited
from twotone_vl.spec.schema import TOP_LEVEL
from twotone_vl.spec.sources import Sources, read_json


def from_spec(spec: dict[str, Any] | str | os.PathLike[str]) -> alt.TopLevelMixin:
    """Expand a declarative spec into a plain Altair chart, with all its data inline.

    The marks are 'twotone', 'ribbon', 'colorlines', 'dataimage', 'contours' and 'weave'. A builder's columns are
    encoding channels, and its other options are properties of the mark. They may stand in a layer, a concat, a
    facet or a repeat beside Vega-Lite's own, after the transforms 'filter' (by field predicates) and 'fold'.

    Parameters
    ----------
    spec
        The spec, or the path of its JSON file. The files that it names are relative to that file, or else to the
        working folder.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> chart = tt.from_spec(
    ...     {
    ...         "data": {"values": [{"t": 0, "v": 3}, {"t": 1, "v": 8}]},
    ...         "mark": {"type": "twotone", "levels": 4},
    ...         "encoding": {"x": {"field": "t"}, "y": {"field": "v"}},
    ...     }
    ... )
    """
    return expand_spec(spec)[0]


def expand_spec(source: Any) -> tuple[alt.TopLevelMixin, list[Path]]:
    """The chart, and the files that it was read from."""
    is_file = isinstance(source, str | os.PathLike)
    spec = read_json(Path(source)) if is_file else source
    check_outline(spec)
    sources = Sources(Path(source).parent if is_file else Path(), spec.get("datasets"))
    top = {key: spec[key] for key in TOP_LEVEL if key in spec and key not in ("$schema", "datasets")}
    check_vega_lite({**top, "hconcat": []}, "$")
    expansion = Expansion(sources, spec.get("config"))
    plain = expansion.view({key: value for key, value in spec.items() if key not in TOP_LEVEL}, "$", Inherited()) | top
    if expansion.params:
        plain["params"] = plain.get("params", []) + expansion.params
    with debug_mode(False):
        kind = layer_class() if "layer" in plain else chart_class(plain)
        return kind.from_dict(plain, validate=False), sources.files
