"""Sorting rows with a click, in Vega-Lite alone.

The state is the number of a *key* and a *way*: 1 for the lowest first, -1 for the highest first, or 0 for the order
that the rows came in. Whatever can be clicked holds the state that a click on it leads to.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from twotone_vl.charts.rows.scale import RANK
from twotone_vl.charts.vega.data import can_encode, public_name
from twotone_vl.charts.vega.layers import GUIDE_COLOR, UNAFFECTED, Spec, calculate, expr, lookup, mark_layer

ARROW_ROOM = 10


def over(*zones: str) -> str:
    """The event filter for marks whose field `__zone` has one of these names."""
    tests = " || ".join(f"event.item.datum.__zone == '{zone}'" for zone in zones)
    return f"event.item && event.item.datum && ({tests})"


def shield(columns: Mapping[Any, pd.Series]) -> list[Spec]:
    """Transforms for marks that are clicked but are no row, such as buttons.

    A user's selection of rows takes a click on any mark, and would then match no row. So these marks get all the values
    of the rows' `columns`, which match every row.
    """
    plain = {public_name(name): own.dropna() for name, own in columns.items() if own.dtype.kind not in "mM"}
    values = {name: _distinct(own) for name, own in plain.items() if can_encode(name) and name != "number"}
    return [*calculate(__shield="0"), lookup("__shield", [values])] if values else []


def _distinct(column: pd.Series) -> list[Any]:
    distinct = column.drop_duplicates().tolist()
    return [item if isinstance(item, int | float) and abs(item) < 2**53 else str(item) for item in distinct]


@dataclass(frozen=True)
class SortState:
    """The selection `name`, and how it stands before the first click. One layer of the chart must have its `param`."""

    name: str
    first_key: int = 0
    first_way: int = 0

    @property
    def param(self) -> Spec:
        select = {"type": "point", "fields": ["__key", "__way"], "toggle": False, "clear": False}
        return {"name": self.name, "select": select | {"on": f"click[{over(self.name)}]"}}

    @property
    def key(self) -> str:
        return f"({self.name}.__key ? {self.name}.__key[0] : {self.first_key})"

    @property
    def way(self) -> str:
        return f"({self.name}.__way ? {self.name}.__way[0] : {self.first_way})"

    def on_click(self, key: str, way: str | None = None, zone: str | None = None) -> list[Spec]:
        """Transforms after which a click on a mark sorts by a key, in the same way unless another is given.

        The mark needs a tooltip, or the pointer passes through it. With another `zone`, it does not sort.
        """
        return calculate(__key=key, __way=way or self.way, __zone=zone or f"'{self.name}'")

    def next_way(self, key: str) -> str:
        """The way for a heading whose clicks lead to the highest first, the lowest first, and back."""
        return f"{key} != {self.key} || !{self.way} ? -1 : {self.way} < 0 ? 1 : 0"

    def arrow(self, key: str, encoding: Spec, **properties: object) -> Spec:
        """The layer that marks, among headings with this `key`, the one that sorts."""
        shape = expr(f"{self.way} < 0 ? 'triangle-down' : 'triangle-up'")
        look = {"shape": shape, "filled": True, "color": GUIDE_COLOR, "size": 70, "clip": False, **properties}
        return mark_layer("point", encoding | UNAFFECTED, [{"filter": f"{self.way} && {key} == {self.key}"}], **look)

    def rank_by(self, value: str, first_order: str, group: str | None = None) -> list[Spec]:
        """Transforms that set `RANK`, from 1, by the expression for a row's `value` under the current key.

        Rows with no value come last. Ties follow the field `first_order`, which differs between rows. The field `group`
        keeps rows together.
        """
        fields = [*([group] if group else []), "__absent", "__signed", first_order]
        return [
            *calculate(
                __sorted=f"{self.way} ? {value} : 0",
                __absent="isValid(datum.__sorted) ? 0 : 1",
                __signed=f"datum.__absent ? 0 : {self.way} * datum.__sorted",
            ),
            {
                "window": [{"op": "dense_rank", "as": RANK}],
                "sort": [{"field": field} for field in fields],
                "groupby": [],
            },
        ]
