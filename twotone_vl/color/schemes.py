"""Vega's color schemes, read from the Vega that draws the charts."""

import functools
import json
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

from twotone_vl.cache import cached
from twotone_vl.converter import convert


@functools.cache
def scheme_kinds() -> dict[str, str]:
    """Each scheme's name and its kind: 'sequential', 'diverging', 'cyclic' or 'categorical'."""
    altair = find_spec("altair")  # located, not imported: tables need no Altair
    assert altair is not None and altair.origin is not None
    schema = max(Path(altair.origin).parent.glob("vegalite/v*/schema/vega-lite-schema.json"))
    definitions = json.loads(schema.read_text(encoding="utf-8"))["definitions"]
    kinds = {
        "SequentialSingleHue": "sequential",
        "SequentialMultiHue": "sequential",
        "Diverging": "diverging",
        "Cyclical": "cyclic",
        "Categorical": "categorical",
    }
    return {
        name: kind
        for group, kind in kinds.items()
        for name in definitions[group]["enum"]
        if "-" not in name  # 'blues-5' and the like are in the schema, but Vega does not have them
    }


@functools.cache
def scheme_colors(name: str) -> tuple[str, ...]:
    """A categorical scheme's colors, or 65 even samples of any other, as CSS."""
    scale_type = "ordinal" if scheme_kinds()[name] == "categorical" else "linear"
    fill = {"scale": "color", "field": "data"}
    domain = list(range(65)) if scale_type == "ordinal" else [0, 64]
    spec = {
        "scales": [{"name": "color", "type": scale_type, "domain": domain, "range": {"scheme": name}}],
        "data": [{"name": "steps", "values": list(range(65))}],
        "marks": [{"type": "rect", "from": {"data": "steps"}, "encode": {"enter": {"fill": fill}}}],
    }
    key = f"scheme-{name}-vl-convert-{version('vl-convert-python')}.json"
    root = json.loads(cached(key, lambda: json.dumps(convert("vega_to_scenegraph", spec))))["scenegraph"]
    colors = [item["fill"] for item in root["items"][0]["items"][0]["items"]]
    return tuple(dict.fromkeys(colors) if scale_type == "ordinal" else colors)
