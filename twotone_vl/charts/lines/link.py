"""Linking a color lines view to the user's own charts, and to Python."""

import datetime as dt
import json
import re
from collections.abc import Iterator, Sequence
from typing import Any
from zoneinfo import ZoneInfo

import altair as alt
import numpy as np
import pandas as pd

from twotone_vl.charts.lines.state import Brush, State
from twotone_vl.charts.parts.layers import Spec, inline
from twotone_vl.charts.parts.text import literal, tooltip
from twotone_vl.errors import TwoToneError, listing, unknown
from twotone_vl.options import Column, Name, as_list, checked
from twotone_vl.transforms.line_grid import LineGrid
from twotone_vl.transforms.lines import ColorLines

MOST_LINKED_COLUMNS = 100
_WALL_TIME = "%Y-%m-%dT%H:%M:%S"
_DATUM = re.compile(r'"(?:\\.|[^"\\])*"|\bdatum\b')  # outside the user's text


@checked
def brushed(chart: Any, *, series: Column | Sequence[Column] | None = None, name: Name | None = None) -> str:
    """Make the test, for your own chart, of whether a row's series is brushed in a color lines view.

    Parameters
    ----------
    chart
        The color lines view, or a chart that holds it. It must be shown together with your own.
    series
        Your chart's column, or columns, with the series. By default, those that the view was made with.
    name
        Which view is meant, if the chart holds several.

    Returns
    -------
    str
        A Vega expression for `alt.when`, `alt.condition` or `transform_filter`. With no brush, all rows pass.

    Examples
    --------
    >>> import altair as alt
    >>> import twotone_vl as tt
    >>> from vega_datasets import local_data
    >>> stocks = local_data.stocks()
    >>> lines = tt.color_lines(stocks, x="date", y="price", series="symbol")
    >>> mine = alt.Chart(stocks).mark_bar().encode(x="symbol", y="max(price)")
    >>> chart = lines | mine.transform_filter(tt.brushed(lines))
    """
    if not isinstance(chart, alt.TopLevelMixin):
        raise TwoToneError(f"brushed() takes the chart that color_lines() made, not a {type(chart).__name__}.")
    with alt.data_transformers.enable("default", max_rows=None):
        name, _, index, selected = _find(chart.to_dict(validate=False), name)
    fields = as_list(series) or index["fields"]
    if len(fields) != len(index["fields"]):
        raise TwoToneError(f"series= needs a column for each of {listing(index['fields'])}.")
    parts = []
    for field, kind in zip(fields, index["kinds"], strict=True):
        value = f"datum[{literal(str(field))}]"
        forms = {"wall": f"timeFormat(toDate({value}), '{_WALL_TIME}')", "instant": f"time(toDate({value}))"}
        parts.append(f"'|' + {forms.get(kind, value)}")
    number = f"data('{name}_index')[0].numbers[{' + '.join(parts)}]"
    line = f"data('{name}_data')[{number}]"
    test = _DATUM.sub(lambda match: line if match[0] == "datum" else match[0], selected)
    return f"(isValid({number}) ? {test} : !{index['active']})"


@checked
def brushed_series(widget: Any, *, name: Name | None = None) -> list[Any]:
    """Read which series are brushed in a color lines view that a notebook shows.

    Parameters
    ----------
    widget
        The `alt.JupyterChart` that shows the view, alone or with other charts.
    name
        Which view is meant, if it shows several.

    Returns
    -------
    list
        The series in input order, as tuples if several columns name them. With no brush, all of them.

    Examples
    --------
    >>> import altair as alt
    >>> import twotone_vl as tt
    >>> towns = {"town": ["a", "b", "c"], "Jan": [5, -3, 1], "Feb": [6, 0, 9]}
    >>> widget = alt.JupyterChart(tt.color_lines(towns, series="town", sort="Jan", brush=[0.3, 1]))
    >>> tt.brushed_series(widget)
    ['a', 'c']
    """
    import vl_convert

    if not hasattr(widget, "selections"):
        raise TwoToneError("brushed_series() reads a live chart. Show alt.JupyterChart(chart), and pass that.")
    name, data, index, selected = _find(widget.spec or widget.chart.to_dict(validate=False), name)
    state = getattr(widget.params, f"{name}_state") or index["first"]
    stores = json.loads(json.dumps(state["stores"]), object_hook=_with_times)
    if widget.local_tz and "wall" in index["linked"]:
        data = _in_zone(data, index["linked"], widget.local_tz)
    # The chart's own test, run by Vega, so that the answer cannot differ from the picture.
    spec = {
        "signals": [{"name": signal, "value": value} for signal, value in state["signals"].items()],
        "data": [
            *({"name": store, "values": values} for store, values in stores.items()),
            {**data, "transform": [{"type": "filter", "expr": selected}]},
        ],
        "marks": [{"type": "text", "from": {"data": data["name"]}, "encode": {"enter": {"text": {"field": "line"}}}}],
    }
    items = vl_convert.vega_to_scenegraph(spec)["scenegraph"]["items"][0]["items"][0]["items"]
    keys = [
        tuple(_from_plain(value, kind) for value, kind in zip(index["keys"][item["text"]], index["kinds"], strict=True))
        for item in items
    ]
    return [key if len(key) > 1 else key[0] for key in keys]


def add_links(state: State, links: list[str], lines: ColorLines, grid: LineGrid) -> dict[str, list[Any]]:
    """Make the user's selections brushes of the view. Returns what each line's record needs for that."""
    if not links:
        return {}
    labels = grid.labels if grid.own is None and grid.columns <= MOST_LINKED_COLUMNS else []
    entries, columns = {label: f"datum.values[{i}]" for i, label in enumerate(labels)}, []
    for i, (label, column) in enumerate(_linkable(lines).items()):
        kind, values = _plain(column)
        entries[str(label)] = f"datum.fields[{i}]" if kind == "plain" else f"toDate(datum.fields[{i}])"
        columns.append(values)
    row = "{" + ", ".join(f"{literal(label)}: {value}" for label, value in entries.items() if _allowed(label)) + "}"
    for link in links:
        state.brushes.append(Brush(f"length(data('{link}_store'))", f"vlSelectionTest('{link}_store', {row})"))
    return {"fields": [list(row) for row in zip(*columns, strict=True)]}


def index_data(state: State, links: list[str], lines: ColorLines) -> Spec:
    """A record with what `brushed` and `brushed_series` need to know of a view."""
    kinds, columns = zip(*(_plain(column) for _, column in lines.samples.keys.items()), strict=True)
    keys = list(zip(*columns, strict=True))
    first = {
        param["name"]: {field: [value] for field, value in param.get("value", [{}])[0].items()}
        for param in state.params
    }
    record = {
        "fields": [str(label) for label in lines.samples.keys.columns],
        "kinds": kinds,
        "linked": [_plain(column)[0] for _, column in _linkable(lines).items()] if links else [],
        "keys": keys,
        "numbers": {"".join(f"|{_as_script(part)}" for part in key): number for number, key in enumerate(keys)},
        "active": state.active,
        "selected": state.selected,
        "first": {"signals": first, "stores": {f"{link}_store": [] for link in links}},
    }
    return {"name": f"{state.name}_index", **inline([record])}


def mirror(state: State, links: list[str]) -> alt.VariableParameter:
    """The brushes as the one parameter that a JupyterChart watches. It would set several back to stale values."""
    signals = ", ".join(f"{name}: {name}" for param in state.params if (name := param["name"]) != state.zone("look"))
    stores = ", ".join(f"{link}_store: slice(data('{link}_store'), 0)" for link in links)
    return alt.VariableParameter(name=state.zone("state"), expr=f"{{signals: {{{signals}}}, stores: {{{stores}}}}}")


def _find(spec: Spec, name: str | None) -> tuple[str, Spec, Spec, str]:
    """A view's name, its lines' data, its index record and its test."""
    named = {data["name"]: data for data in _named_data(spec)}
    views = [key.removesuffix("_index") for key in named if key.endswith("_index") and key[:-6] + "_data" in named]
    if not views:
        raise TwoToneError("The chart holds no color lines view. Pass what color_lines() returned.")
    if name is None and len(views) > 1:
        raise TwoToneError(f"The chart holds several color lines views. Choose one with name=: {listing(views)}.")
    if name is not None and name not in views:
        raise unknown("view", name, views)
    name = name or views[0]
    index = json.loads(named[f"{name}_index"]["values"])[0]
    return name, named[f"{name}_data"], index, index["selected"]


def _named_data(spec: Spec) -> Iterator[Spec]:
    if {"name", "values"} <= set(spec.get("data") or {}):
        yield spec["data"]
    for kind in ("layer", "hconcat", "vconcat", "concat"):
        for child in spec.get(kind, []):
            yield from _named_data(child)


def _linkable(lines: ColorLines) -> pd.DataFrame:
    return pd.concat([lines.samples.keys, lines.samples.attributes], axis=1)


def _in_zone(data: Spec, kinds: list[str], zone: str) -> Spec:
    """The lines' data with times read in the browser's zone, as the selections' were."""
    lines = json.loads(data["values"])
    for line in lines:
        for i, (kind, value) in enumerate(zip(kinds, line["fields"], strict=True)):
            if kind == "wall" and value:
                line["fields"][i] = dt.datetime.fromisoformat(value).replace(tzinfo=ZoneInfo(zone)).timestamp() * 1000
    return {**data, **inline(lines)}


def _plain(column: pd.Series) -> tuple[str, list[Any]]:
    """A column's kind and its values as a browser gets them from Altair: times without a zone are local."""
    present = column.notna().to_numpy()
    if column.dtype.kind != "M":
        values = [value.item() if isinstance(value, np.generic) else value for value in column.tolist()]
        kind, values = "plain", [value if _is_json(value) else str(value) for value in values]
    elif column.dt.tz is None:
        kind, values = "wall", column.dt.strftime(_WALL_TIME).tolist()
    else:
        kind, values = "instant", [time.value // 10**6 for time in column]
    return kind, [value if known else None for value, known in zip(values, present, strict=True)]


def _allowed(label: str) -> bool:
    """Whether Vega takes a name as an object's key: it refuses JavaScript's own."""
    return label in ("title", "image") or label.isdigit() or tooltip([(label, "")]) == f"{{{literal(label)}: }}"


def _is_json(value: object) -> bool:
    return isinstance(value, str | int) or (isinstance(value, float) and bool(np.isfinite(value)))


def _from_plain(value: Any, kind: str) -> Any:
    if kind == "plain":
        return value
    return pd.Timestamp(value) if kind == "wall" else pd.Timestamp(value, unit="ms", tz="UTC")


def _as_script(value: Any) -> str:
    """A value as JavaScript joins it to a text."""
    return value if isinstance(value, str) else json.dumps(value).removesuffix(".0")


def _with_times(entry: Spec) -> Spec:
    """A selection's entry, with the dates that became text on their way to Python as milliseconds again."""

    def restored(value: Any) -> Any:
        if isinstance(value, list):
            return [restored(item) for item in value]
        dated = isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z", value)
        return pd.Timestamp(value).value // 10**6 if dated else value

    return {**entry, "values": restored(entry["values"])} if "values" in entry else entry
