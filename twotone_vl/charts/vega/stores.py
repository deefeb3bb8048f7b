"""Named data that expressions read, and that pointer events write.

A selection keeps only fields of what was pointed at, and an interval on rows is cleared when they are sorted. But a
selection's `toggle` may be any expression, so it can put records of our own in a store.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from twotone_vl.charts.vega.data import can_encode, public_name
from twotone_vl.charts.vega.layers import Spec, calculate, lookup, unseen_layer


def write(store: str, records: str) -> str:
    """The expression that replaces a store's records by one, by a list or, with 'null', by none. It is false."""
    return f"(modify('{store}', {records}, true) && false)"


def record(fields: Mapping[str, str]) -> str:
    """The expression for a record, from those for its fields."""
    return "{" + ", ".join(f"{name}: {value}" for name, value in fields.items()) + "}"


def on_event(name: str, events: str, action: str) -> Spec:
    """A parameter that evaluates an expression at each event, and keeps the result in the signal `name_toggle`.

    Marks and other events can read that signal. Transforms cannot once charts are concatenated, so they read stores.
    """
    select = {"type": "point", "fields": ["__zone"], "on": events, "toggle": action, "clear": False}
    return {"name": name, "select": select}


def over(*zones: str) -> str:
    """The event filter for marks whose field `__zone` has one of these names."""
    tests = " || ".join(f"event.item.datum.__zone == '{zone}'" for zone in zones)
    return f"event.item && event.item.datum && ({tests})"


def press(zone: str) -> str:
    return f"pointerdown[!event.button && {over(zone)}]"


def while_dragging(zone: str, events: str) -> str:
    """The events between a press in a zone and the release."""
    return f"[{press(zone)}, window:pointerup] > {events}"


def first_datum(layer: str) -> str:
    """For an event's action: the datum of a named layer's first mark, in the plot or facet under the pointer."""
    return f"group().items[indexof(pluck(group().items, 'name'), '{layer}_marks')].items[0].datum"


def carrier_layer(datasets: Sequence[Spec], params: Sequence[Spec]) -> Spec:
    """A layer with no marks, which brings named data and parameters into a chart."""
    joins = [{"lookup": "__key", "from": {"data": data, "key": "__key"}, "as": data["name"]} for data in datasets]
    return unseen_layer() | {"transform": joins} | ({"params": list(params)} if params else {})


def match_every_row(columns: Mapping[Any, pd.Series]) -> list[Spec]:
    """Transforms for marks that are clicked but are no row, such as buttons.

    A user's selection of rows takes a click on any mark, and would then match no row. So these marks get all the values
    of the rows' `columns`, which match every row.
    """
    plain = {public_name(name): own.dropna() for name, own in columns.items() if own.dtype.kind not in "mM"}
    values = {name: _distinct(own) for name, own in plain.items() if can_encode(name) and name != "number"}
    return [*calculate(__every="0"), lookup("__every", [values])] if values else []


def _distinct(column: pd.Series) -> list[Any]:
    distinct = column.drop_duplicates().tolist()
    return [item if isinstance(item, int | float) and abs(item) < 2**53 else str(item) for item in distinct]


def clickable_legend(layer: Spec, field: str) -> str:
    """Give the entries of the legend of a `field` the pointer's events, and return those of a click on one.

    Vega-Lite does that only for a legend that a selection is bound to, and names its marks after the field.
    """
    bound = {"name": field, "select": {"type": "point", "fields": [field]}, "bind": {"legend": "dragleave"}}
    layer["layer"][0]["params"] = [bound]
    marks = " || ".join(f"event.item.mark.name == '{field}_legend_{part}'" for part in ("symbols", "labels"))
    return f"view:click[event.item && ({marks})]"
