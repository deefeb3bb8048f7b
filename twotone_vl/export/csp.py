"""Specs for pages whose Content-Security-Policy forbids eval, which Vega uses for expressions and to read CSV."""

import re
from typing import Any

from twotone_vl.charts.vega.text import safe_json

_DELIMITERS = {"csv": ",", "tsv": "\t", "dsv": None}


def without_eval(spec: dict[str, Any]) -> dict[str, Any]:
    """The spec with its inline CSV as JSON, and with the option by which vega-embed interprets expressions."""
    datasets = dict(spec.get("datasets", {}))

    def rewrite(node: Any) -> Any:
        if isinstance(node, list):
            return [rewrite(item) for item in node]
        if not isinstance(node, dict):
            return node
        form = node.get("format")
        if not isinstance(form, dict) or form.get("type") not in _DELIMITERS:
            return {key: part if key in ("values", "datasets") else rewrite(part) for key, part in node.items()}
        text = node.get("values", spec.get("datasets", {}).get(node.get("name")))
        if not isinstance(text, str):
            return node
        values = safe_json(_records(text, _DELIMITERS[form["type"]] or form["delimiter"]))
        node = node | {"format": {key: form[key] for key in form.keys() & {"parse"}} | {"type": "json"}}
        if "values" in node:
            return node | {"values": values}
        datasets[node["name"]] = values
        return node

    plain = rewrite(spec)
    meta = spec.get("usermeta", {})
    meta = meta | {"embedOptions": meta.get("embedOptions", {}) | {"ast": True}}
    return plain | {"usermeta": meta} | ({"datasets": datasets} if datasets else {})


def _records(text: str, delimiter: str) -> list[dict[str, str]]:
    """Every cell as text, as Vega reads it. The module `csv` refuses cells as long as an image."""
    between = re.escape(delimiter)
    cells = re.finditer(
        rf'(?:"((?:[^"]+|"")*+)"|([^{between}\r\n]*))({between}|\r\n?|\n|\Z)', re.sub(r"\r?\n\Z", "", text)
    )
    rows: list[list[str]] = [[]]
    for cell in cells:
        rows[-1].append(cell[2] if cell[1] is None else cell[1].replace('""', '"'))
        if not cell[3]:
            break
        if cell[3] != delimiter:
            rows.append([])
    return [dict(zip(rows[0], row + [""] * len(rows[0]), strict=False)) for row in rows[1:]]
