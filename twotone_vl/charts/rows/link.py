"""Linking the brushes of rows to the user's own charts, and to Python."""

import datetime as dt
import json
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any
from zoneinfo import ZoneInfo

import altair as alt
import numpy as np
import pandas as pd

from twotone_vl.charts.rows.state import SERIES, Brush, ChartState
from twotone_vl.charts.vega.data import chart_spec
from twotone_vl.charts.vega.hosts import in_host
from twotone_vl.charts.vega.layers import Spec, inline
from twotone_vl.charts.vega.stores import record, write
from twotone_vl.charts.vega.text import literal, tooltip
from twotone_vl.converter import convert
from twotone_vl.data.tables.frames import Ints
from twotone_vl.errors import TwoToneError, listing, unknown
from twotone_vl.options import Column, Name, as_list, checked

_STORES = "__stores"
_WALL_TIME = "%Y-%m-%dT%H:%M:%S"
_SERIES = re.compile(rf'"(?:\\.|[^"\\])*"|{re.escape(SERIES)}')  # outside the user's text


@checked
def brushed(chart: Any, *, series: Column | Sequence[Column] | None = None, name: Name | None = None) -> str:
    """Make the test, for your own chart, of whether a row's series is brushed in one of ours.

    Parameters
    ----------
    chart
        The view, which is color lines, a data image or strips with controls, or a chart that holds it. It must be shown
        together with your own.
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
        raise TwoToneError(f"brushed() takes an Altair chart with a brush, not a {type(chart).__name__}.")
    name, _, index = _find(_spec_of(chart), name)
    fields = as_list(series) or index["fields"]
    if len(fields) != len(index["fields"]):
        raise TwoToneError(f"series= needs a column for each of {listing(index['fields'])}.")
    parts = []
    for field, kind in zip(fields, index["kinds"], strict=True):
        value = f"datum[{literal(str(field))}]"
        forms = {"wall": f"timeFormat(toDate({value}), '{_WALL_TIME}')", "instant": f"time(toDate({value}))"}
        parts.append(f"'|' + {forms.get(kind, value)}")
    number = f"data('{name}_index')[0].numbers[{' + '.join(parts)}]"
    return f"(isValid({number}) ? {for_series(index['selected'], number)} : !{index['active']})"


@checked
def brushed_series(widget: Any, chart: Any = None, *, name: Name | None = None) -> list[Any]:
    """Read which series are brushed in a chart that a notebook or an app shows.

    Parameters
    ----------
    widget
        What shows the view, alone or with other charts: an `alt.JupyterChart` or a `mo.ui.altair_chart`. Or what
        `st.altair_chart(chart, on_select="rerun")` returned.
    chart
        The chart that Streamlit shows, as its event does not hold the series. The widgets know their chart.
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
    spec, sent, zone = _read_host(widget, chart)
    name, datasets, index = _find(spec, name)
    stores = json.loads(json.dumps(sent(name) or index["first"]), object_hook=_with_times)
    datasets |= {store: {"name": store, "values": values} for store, values in stores.items()}
    if zone and "wall" in index["linked"]:
        datasets[f"{name}_fields"] = _in_zone(datasets[f"{name}_fields"], index["linked"], zone)
    # The chart's own test, run by Vega, so that the answer cannot differ from the picture.
    steps = [
        {"type": "sequence", "start": 0, "stop": len(index["keys"]), "as": "__key"},
        {"type": "formula", "expr": f"data('{name}_index')[0].rows[datum.__key]", "as": "__series"},
        {"type": "filter", "expr": index["selected"]},
    ]
    spec = {
        "data": [*datasets.values(), {"name": "rows", "transform": steps}],
        "marks": [{"type": "text", "from": {"data": "rows"}, "encode": {"enter": {"text": {"field": "__key"}}}}],
    }
    items = convert("vega_to_scenegraph", spec)["scenegraph"]["items"][0]["items"][0]["items"]
    keys = [
        tuple(_from_plain(value, kind) for value, kind in zip(index["keys"][item["text"]], index["kinds"], strict=True))
        for item in items
    ]
    return [key if len(key) > 1 else key[0] for key in keys]


def _read_host(widget: Any, chart: Any) -> tuple[Spec, Callable[[str], Any], str | None]:
    """The chart's spec, a function from a view's name to the stores that the browser sent, and its time zone."""
    if isinstance(widget, Mapping) and "selection" in widget:  # Streamlit's event
        if not isinstance(chart, alt.TopLevelMixin):
            raise TwoToneError("Streamlit's event does not hold the series. Call brushed_series(event, chart).")
        zone = getattr(getattr(sys.modules.get("streamlit"), "context", None), "timezone", None)
        return _spec_of(chart), lambda name: _sent_to_streamlit(widget["selection"], name), zone
    if not hasattr(widget, "selections"):
        raise TwoToneError(
            "brushed_series() reads a live chart. Pass the alt.JupyterChart or mo.ui.altair_chart that shows it, or "
            "what st.altair_chart(chart, on_select='rerun') returned."
        )
    if chart is not None:
        raise TwoToneError("chart= is for Streamlit's event. A widget knows its chart, so leave it out.")
    if isinstance(widget.selections, Mapping):  # marimo's, which hands on to its chart whatever it lacks
        selections = widget.selections
        return _spec_of(widget), lambda name: selections.get(f"{name}_brush", {}).get(_STORES, [None])[0], None
    return _spec_of(widget.chart), lambda name: getattr(widget.params, f"{name}_state"), widget.local_tz


def _sent_to_streamlit(selections: Mapping[str, Any], name: str) -> Any:
    if f"{name}_brush" not in selections:
        raise TwoToneError(
            f"The event has no selection '{name}_brush'. Pass the chart that Streamlit shows, and put that name in "
            "selection_mode= if you give one."
        )
    points = selections[f"{name}_brush"]
    return points[0][_STORES] if points else None


def _spec_of(chart: Any) -> Spec:
    return chart_spec(chart, validate=False)


def for_series(test: str, number: str) -> str:
    """A test of the row `SERIES`, as one of the row with the expression `number`."""
    return _SERIES.sub(lambda match: number if match[0] == SERIES else match[0], test)


class Link:
    """Makes the user's selections in `links` brushes of a chart, and lets other charts and Python read its brushes.

    The selections may be on any column of the `table` of its rows. `keys` name the user's rows, which are drawn in the
    rows with these `numbers`.
    """

    def __init__(self, state: ChartState, links: list[str], table: pd.DataFrame, keys: pd.DataFrame, numbers: Ints):
        self.state, self.links, self.keys, self.numbers, self.kinds = state, links, keys, numbers, list[str]()
        if not links:
            return
        name, entries = state.named("fields"), []
        known = {str(label): _plain(own) for label, own in table.loc[:, ~table.columns.map(str).duplicated()].items()}
        for i, (label, (kind, _)) in enumerate(known.items()):
            value = f"data('{name}')[{SERIES}].fields[{i}]"
            entries += [f"{literal(label)}: {value if kind == 'plain' else f'toDate({value})'}"] * _allowed(label)
        for link in links:
            test = f"vlSelectionTest('{link}_store', {{{', '.join(entries)}}})"
            state.brushes.append(Brush(f"length(data('{link}_store'))", test))
        self.kinds, columns = [kind for kind, _ in known.values()], [own for _, own in known.values()]
        state.datasets.append({"name": name, **inline({"fields": row} for row in zip(*columns, strict=True))})

    def finish(self) -> list[Any]:
        """After the last brush: add what `brushed` and `brushed_series` read. Returns the chart's own `params`."""
        state = self.state
        kinds, columns = zip(*(_plain(column) for _, column in self.keys.items()), strict=True)
        keys, rows = list(zip(*columns, strict=True)), self.numbers.tolist()
        index = {
            "fields": [str(label) for label in self.keys.columns],
            "kinds": kinds,
            "linked": self.kinds,
            "keys": keys,
            "rows": rows,
            "numbers": {"".join(f"|{_as_script(part)}" for part in key): n for key, n in zip(keys, rows, strict=True)},
            "active": state.any_brush,
            "selected": state.brushed,
            "first": {f"{link}_store": [] for link in self.links},
        }
        state.datasets.append({"name": state.named("index"), **inline([index])})
        return self._mirror()

    def _mirror(self) -> list[Any]:
        """The stores as the one parameter that a JupyterChart watches. It would set several back to stale values.

        Streamlit and marimo tell Python only of selections. There it also writes them into one that no pointer changes.
        """
        state, names = self.state, [*self.state.opening, *(f"{link}_store" for link in self.links)]
        stores = record({name: f"slice(data('{name}'), 0)" for name in names})
        if not in_host("streamlit", "marimo"):
            return [alt.VariableParameter(name=state.named("state"), expr=stores)]
        name = state.named("brush")
        select: Any = {"type": "point", "fields": [_STORES], "on": "dragleave[false]", "toggle": False, "clear": False}
        state.params.append({"name": name, "select": select})
        point = f"{{unit: '', fields: [{{type: 'E', field: '{_STORES}'}}], values: [{stores}]}}"
        # marimo looks for selections only at the top. This one names no view, and so is not made a second time.
        return [
            alt.VariableParameter(name=state.named("state"), expr=f"{write(f'{name}_store', point)} || {stores}"),
            alt.TopLevelSelectionParameter(name=name, select=select, views=["no_view"]),
        ]


def _find(spec: Spec, name: str | None) -> tuple[str, dict[str, Spec], Spec]:
    """A view's name, its named data and its index record."""
    named = {data["name"]: data for data in _named_data(spec)}
    views = [key.removesuffix("_index") for key in named if key.endswith("_index")]
    if not views:
        raise TwoToneError("The chart has no brush. Use color_lines(), data_image() or two_tone(controls=True).")
    if name is None and len(views) > 1:
        raise TwoToneError(f"The chart holds several views with a brush. Choose one with name=: {listing(views)}.")
    if name is not None and name not in views:
        raise unknown("view", name, views)
    name = name or views[0]
    own = {key: data for key, data in named.items() if key.startswith(f"{name}_")}
    return name, own, json.loads(named[f"{name}_index"]["values"])[0]


def _named_data(spec: Spec) -> Iterator[Spec]:
    """What each `carrier_layer` in a chart carries."""
    yield from (step["from"]["data"] for step in spec.get("transform", []) if step.get("lookup") == "__key")
    for kind in ("layer", "hconcat", "vconcat", "concat", "spec"):
        for child in [spec[kind]] if kind == "spec" and kind in spec else spec.get(kind, []):
            yield from _named_data(child)


def _in_zone(data: Spec, kinds: list[str], zone: str) -> Spec:
    """The rows' fields with times read in the browser's zone, as the selections' were."""
    rows = json.loads(data["values"])
    for row in rows:
        for i, (kind, value) in enumerate(zip(kinds, row["fields"], strict=False)):
            if kind == "wall" and value:
                row["fields"][i] = dt.datetime.fromisoformat(value).replace(tzinfo=ZoneInfo(zone)).timestamp() * 1000
    return {**data, **inline(rows)}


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
