"""A chart's top-level data: the user's columns under the user's names, and our own under names that start with '__'."""

import re
import sys
import threading
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import altair as alt
import narwhals.stable.v1 as nw
import numpy as np
import pandas as pd
from altair.utils.data import is_data_type

from twotone_vl.charts.vega.hosts import TopData
from twotone_vl.charts.vega.layers import UNAFFECTED, Spec, content_name, inline, mark_layer
from twotone_vl.charts.vega.text import json_bytes, literal, safe_json
from twotone_vl.data.tables.frames import Ints
from twotone_vl.limits import check_bytes

# Vega-Lite pastes field names into expressions and paths, where these characters do not survive.
_UNSAFE = re.compile(r"""["'\\<\x00-\x1f\u2028\u2029]|^\s*$""")
_DIGITS = np.frombuffer(b"0123456789abcdefghijklmnopqrstuvwxyz", np.uint8)
_QUOTED = re.compile(r'[",\r\n]')
_PATH = re.compile(r"[.\[\]]")
_NESTING = {"layer", "hconcat", "vconcat", "concat", "spec", "transform", "from"}  # where a chart may hold more data
_WRITING = threading.Lock()  # whenever Altair copies a chart, it switches a global flag off and then back


def public_name(column: object) -> str:
    """What the chart's data calls a user's column: its own name, with a '_' after one that looks like ours."""
    name = str(column)
    return f"{name}_" if name.startswith("__") else name


def can_encode(name: str) -> bool:
    """Whether a channel can name this field. Any other can still be read with `datum`."""
    return not _UNSAFE.search(name) and not _PATH.search(name) and literal(name) == safe_json(name)


def datum(name: str) -> str:
    """The expression for a field of any name."""
    return f"datum[{literal(name)}]"


def chart_data(columns: Mapping[str, Any]) -> Spec:
    """Columns as inline data in one string, which has no row limit and costs Altair nothing to validate.

    Times are written on their wall clock, which is how a browser reads the times of any Altair chart.
    """
    typed = {name: _typed(pd.Series(column)) for name, column in columns.items()}
    # Vega-Lite takes a parse here to cover the user's layers too, whose times would then stay text. See `layer_chart`.
    kinds = {name: kind for name, (kind, _, _) in typed.items() if kind != "date"}
    if all(can_encode(name) and _fits_csv(kind, distinct) for name, (kind, _, distinct) in typed.items()):
        cells = [_spread(_csv_cells(kind, distinct), codes, "") for kind, codes, distinct in typed.values()]
        text = "\n".join([",".join(_csv_cells("string", list(typed))), *map(",".join, zip(*cells, strict=True))])
        data = {"values": text, "format": {"type": "csv", "parse": kinds}}
    else:
        cells = [_spread(distinct, codes, None) for _, codes, distinct in typed.values()]
        text = safe_json([dict(zip(typed, row, strict=True)) for row in zip(*cells, strict=True)])
        data = {"values": text, "format": {"type": "json"}}
    check_bytes(json_bytes(text))
    return data


def stored(items: list[Any], fix: str) -> tuple[str, Spec]:
    """The expression for a list that may be long, and the layer that must be in the chart to hold it.

    This takes the place of a lookup transform, which Vega-Lite cannot compile inside a facet. `fix` is
    the advice if the list is too large.
    """
    data = inline([{"items": items}])
    check_bytes(json_bytes(data["values"]), fix)
    name, corner = content_name("list", data["values"]), {"x": {"value": 0}, "y": {"value": 0}}
    holder = mark_layer("square", corner | UNAFFECTED, [{"filter": "false"}])
    return f"data('{name}')[0].items", {"data": {"name": name, **data}, **holder}


def chart_spec(chart: Any, *, validate: bool = True) -> Spec:
    """Any chart as Vega-Lite with all its rows inline, whichever data transformer is enabled. No setting changes."""
    with _WRITING:
        return _with_values(chart, None, {}).to_dict(validate=validate, context={"pre_transform": False})


def _with_values(node: Any, table: Any, written: dict[int, Any]) -> Any:
    """A copy of a chart or a part of one, with values in place of tables, so that no data transformer is asked.

    Altair takes the types of fields from the nearest `table`, so the encodings are settled while that is at hand.
    """
    if isinstance(node, list):
        return [_with_values(item, table, written) for item in node]
    if not isinstance(node, alt.SchemaBase):
        return node
    node = node.copy(deep=False)
    data = node._get("data")
    if isinstance(data, TopData) and data["name"] is alt.Undefined:
        node["data"], table = {"values": data["values"], "format": data["format"]}, None
    elif is_data_type(data) and not isinstance(data, dict):
        if id(data) not in written:
            written[id(data)] = alt.default_data_transformer(
                nw.to_native(data, pass_through=True), max_rows=sys.maxsize
            )
        node["data"], table = written[id(data)], data
    elif data is not alt.Undefined:
        table = None
    for key, part in list(node._kwds.items()):
        if key in _NESTING:
            node[key] = _with_values(part, table, written)
        elif key == "encoding" and table is not None and isinstance(part, alt.SchemaBase):
            node[key] = part.copy(deep=False)
            node[key]._kwds.update(_with_types(part, table))
        elif key in ("encoding", "facet") and table is not None:
            node[key] = _with_types(part, table)
    return node


def _with_types(channels: Any, table: Any) -> Any:
    if isinstance(channels, dict):
        return {key: _with_types(channel, table) for key, channel in channels.items()}
    if isinstance(channels, list):
        return [_with_types(channel, table) for channel in channels]
    if isinstance(channels, alt.SchemaBase):
        return channels.to_dict(validate=False, context={"data": table})
    return channels


@dataclass(frozen=True)
class Packing:
    """Whole numbers from 0 to less than `count` in a text, with the same number of digits for each."""

    count: int

    def pack(self, numbers: Ints) -> list[str]:
        """A text for each row of the numbers."""
        powers = len(_DIGITS) ** np.arange(self._digits)[::-1]
        codes = np.stack([_DIGITS[numbers // power % len(_DIGITS)] for power in powers], axis=2)
        return [row.tobytes().decode("ascii") for row in codes]

    def read(self, text: str, index: str) -> str:
        """The expression for one of the numbers in a text."""
        return f"parseInt(slice(slice({text}, {index} * {self._digits}), 0, {self._digits}), {len(_DIGITS)})"

    @property
    def _digits(self) -> int:
        return len(np.base_repr(self.count - 1, len(_DIGITS)))


def _typed(column: pd.Series) -> tuple[str, Any, list[Any]]:
    """A column's type in Vega's words, each cell's index into its distinct values or -1, and those values."""
    codes, distinct = pd.factorize(column.astype(object) if isinstance(column.dtype, pd.CategoricalDtype) else column)
    distinct = pd.Index(list(distinct), tupleize_cols=False) if distinct.dtype == object else distinct
    if distinct.inferred_type == "date":
        distinct = pd.DatetimeIndex(distinct)
    if distinct.dtype.kind == "M":
        times = pd.DatetimeIndex(distinct).tz_localize(None).to_numpy()
        unit: Any = "s" if np.all(times == times.astype("datetime64[s]")) else "ms"
        return "date", codes, np.datetime_as_string(times, unit).tolist()
    if distinct.dtype.kind == "b":
        return "boolean", codes, distinct.tolist()
    if distinct.dtype.kind in "iu" and np.all(np.abs(distinct.to_numpy(float)) < 2**53):
        return "number", codes, distinct.tolist()
    if distinct.dtype.kind == "f":
        return "number", np.where(np.isinf(column.to_numpy(float, na_value=0)), -1, codes), distinct.tolist()
    return "string", codes, [str(item) for item in distinct]


def _fits_csv(kind: str, distinct: list[Any]) -> bool:
    """CSV cannot tell an empty text from none, nor keep '<' from a page's parser."""
    return kind != "string" or not any("<" in text or not text for text in distinct)


def _csv_cells(kind: str, items: list[Any]) -> list[str]:
    if kind in ("number", "boolean"):
        return ",".join([*map(repr, items), ""]).lower().replace(".0,", ",").split(",")[:-1]
    return ['"' + item.replace('"', '""') + '"' if _QUOTED.search(item) else item for item in items]


def _spread(distinct: list[Any], codes: Any, missing: Any) -> list[Any]:
    return list(np.array([*distinct, missing], dtype=object)[codes])
