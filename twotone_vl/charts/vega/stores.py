"""Named data that expressions read, and that pointer events write.

A selection keeps only fields of what was pointed at, and an interval on rows is cleared when they are sorted. But a
selection's `toggle` may be any expression, so it can put a record of our own in a store.
"""

from collections.abc import Sequence

from twotone_vl.charts.rows.sorting import over
from twotone_vl.charts.vega.hover import pointed_at
from twotone_vl.charts.vega.layers import Spec, unseen_layer


def store(name: str, first: Spec | None = None) -> Spec:
    """Named data with one record or none."""
    return {"name": name, "values": [first] if first else []}


def write(name: str, record: str) -> str:
    """The expression that replaces a store's record. With 'null', it empties the store."""
    return f"modify('{name}', {record}, true) && false"


def on_event(name: str, events: str, action: str) -> Spec:
    """A parameter that evaluates an expression at each event, and keeps its value in the signal `name_toggle`."""
    return pointed_at(name, ["__zone"], events, toggle=action)


def press(zone: str) -> str:
    return f"pointerdown[!event.button && {over(zone)}]"


def while_dragging(zone: str, events: str) -> str:
    """The events between a press in a zone and the release."""
    return f"[{press(zone)}, window:pointerup] > {events}"


def carrier_layer(datasets: Sequence[Spec], params: Sequence[Spec]) -> Spec:
    """A layer with no marks, which brings named data and parameters into a chart."""
    joins = [{"lookup": "__key", "from": {"data": data, "key": "__key"}, "as": data["name"]} for data in datasets]
    return unseen_layer() | {"transform": joins, "params": list(params)}
