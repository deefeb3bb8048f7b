"""The panels of a `facet` and of a `repeat`, and the headers that name a facet's panels."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.charts.vega.hosts import for_host
from twotone_vl.data.tables.field_values import to_categories, unit_codes
from twotone_vl.data.tables.fields import UNSET, Field, read_field
from twotone_vl.data.tables.frames import MISSING_NAME, Ints, get_column, to_name
from twotone_vl.errors import TwoToneError, unknown
from twotone_vl.spec.checks import SpecError, at, step
from twotone_vl.spec.schema import FACET_CHANNELS, OF_A_FACET

View = dict[str, Any]

_LABEL_STYLES = ("Color", "Font", "FontSize", "FontStyle", "FontWeight", "Limit")
_ALLOWED = {"title", "timeUnit", "sort", "header.title", "header.labels", *(f"header.label{s}" for s in _LABEL_STYLES)}
_STATISTICS = {"average": "mean", "count": "size"} | {name: name for name in ("mean", "median", "min", "max", "sum")}


@dataclass(frozen=True)
class Split:
    """The rows of a table in groups: `codes` count into `headers`, which are None where they are hidden."""

    codes: Ints
    headers: list[str | None]
    style: View

    @classmethod
    def of(cls, table: pd.DataFrame, definition: Any, path: str) -> "Split":
        """By a facet's field definition, or as one group if there is none."""
        if definition is None:
            return cls(np.zeros(len(table), int), [None], {})
        with at(path):
            if not isinstance(definition, dict) or "field" not in definition:
                raise TwoToneError('Write a facet as {"field": "name"}.')
            field = read_field(definition, table, "facet", _ALLOWED)
            names = _names(table, field)
            order = _order(table, field, names)
        header = field.axis or {}
        title = field.title
        if title is UNSET:  # 'Jan' and '2013' need no name
            plain = field.time_unit and (not field.time_unit.cyclic or not order[0].isdigit())
            title = None if plain else field.default_title
        prefix = f"{' '.join(title) if isinstance(title, list) else title}: " if title else ""
        shown = field.axis is not None and header.get("labels", True)
        style = {s[0].lower() + s[1:]: header[f"label{s}"] for s in _LABEL_STYLES if f"label{s}" in header}
        codes = pd.Index(order).get_indexer(names.astype(object).fillna(MISSING_NAME))
        return cls(codes, [prefix + name if shown else None for name in order], style)

    def beside(self, row: int) -> View:
        """A view that shows a row's header at the left of its first panel."""
        text = {"type": "text", "style": "guide-title", "filled": False, "align": "right", "baseline": "top"}
        view = {
            "data": {"values": [{"header": self.headers[row]}]},
            "mark": {**text, "x": 0, "y": 0, "fontSize": 13, "stroke": None}
            | {"fill" if key == "color" else key: value for key, value in self.style.items()},
            "encoding": {"text": {"field": "header"}},
            **_NO_PLOT,
        }
        return for_host(view)


_NO_PLOT = {"width": 1, "height": 1, "view": {"stroke": None}}
BLANK = {"data": {"values": []}, "mark": "point", **_NO_PLOT}


def _names(table: pd.DataFrame, field: Field) -> pd.Series:
    """Each row's group, as categories in rising order."""
    column = get_column(table, field.column)
    if field.time_unit is None:
        by_name = column.drop_duplicates().sort_values(key=lambda cells: cells.map(to_name))
        return to_categories(column).cat.reorder_categories(to_categories(by_name).cat.categories)
    codes, distinct = pd.factorize(unit_codes(column, field.time_unit), sort=True)
    return pd.Series(pd.Categorical.from_codes(codes, field.time_unit.labels(distinct)))


def _order(table: pd.DataFrame, field: Field, names: pd.Series) -> list[str]:
    order, sort = list(names.cat.categories), field.sort
    if sort is None:
        order = list(names.dropna().unique())
    elif isinstance(sort, list):
        if strangers := [name for name in map(to_name, sort) if name not in order]:
            raise unknown("value in the facet's sort", strangers[0], order)
        order = list(dict.fromkeys([*map(to_name, sort), *order]))
    elif isinstance(sort, dict):
        if (how := _STATISTICS.get(str(sort.get("op", "min")))) is None:
            raise unknown("op of a facet's sort", sort["op"], _STATISTICS)
        by = get_column(table, read_field({"field": sort.get("field", field.column)}, table, "sort").column)
        totals = by.groupby(names, observed=True).agg(how)
        order = list(totals.sort_values(ascending=sort.get("order") != "descending", kind="stable").index)
    elif sort == "descending":
        order.reverse()
    elif sort not in (UNSET, "ascending"):
        raise unknown("sort of a facet", sort, ["ascending", "descending"])
    return list(dict.fromkeys(order + [MISSING_NAME] * bool(names.isna().any())))


def as_operator(view: View) -> View:
    """A view with row, column or facet channels as the facet operator around the rest of it."""
    encoding = dict(view["encoding"])
    facet = {name: encoding.pop(name) for name in FACET_CHANNELS if name in encoding}
    outer = {key: view[key] for key in ("title", "description", *OF_A_FACET) if key in view}
    for name, definition in facet.items():
        if isinstance(definition, dict):
            grid = {key: definition[key] for key in OF_A_FACET if key in definition}
            facet[name] = {key: value for key, value in definition.items() if key not in grid}
            outer |= grid
    inner = {key: value for key, value in view.items() if key not in outer} | {"encoding": encoding}
    return outer | {"facet": facet["facet"] if facet.keys() == {"facet"} else facet, "spec": inner}


def repeat_lists(repeat: Any, path: str) -> dict[str, list[Any]]:
    """The names that each of 'repeat', 'row', 'column' and 'layer' stands for."""
    lists = {"repeat": repeat} if isinstance(repeat, list) else repeat
    keys = isinstance(repeat, list) or (isinstance(repeat, dict) and repeat.keys() <= {"row", "column", "layer"})
    if not keys or not lists or not all(isinstance(names, list) and names for names in lists.values()):
        raise SpecError(f"At {path}: It must be a list of columns, or an object of such lists: row, column and layer.")
    return lists


def substituted(node: Any, names: dict[str, Any], path: str) -> Any:
    """A spec with each `{"repeat": ...}` as the name that it stands for. Those of an inner repeat are left."""
    if isinstance(node, list):
        return [substituted(item, names, step(path, i)) for i, item in enumerate(node)]
    if not isinstance(node, dict):
        return node
    if node.keys() == {"repeat"} and isinstance(node["repeat"], str):
        return names.get(node["repeat"], node)
    if "repeat" in node and "spec" in node:
        inner = repeat_lists(node["repeat"], step(path, "repeat"))
        names = {key: name for key, name in names.items() if key not in inner}
    return {key: item if key == "data" else substituted(item, names, step(path, key)) for key, item in node.items()}
