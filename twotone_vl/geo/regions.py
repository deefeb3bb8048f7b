"""The rows of a table matched to shapes by their keys."""

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import MISSING_NAME, Ints, get_column, to_name
from twotone_vl.errors import TwoToneError, listing, warn
from twotone_vl.geo.shapes import Shapes


def match_regions(
    shapes: Shapes, frame: pd.DataFrame, key: Hashable | None, shape_key: str | None
) -> tuple[list[str], Ints, Ints]:
    """The table's distinct keys, each row's place among them, and each shape's place or -1.

    Keys are compared as text; if that fails, without case, surrounding spaces and leading zeros. With no `shape_key`,
    the id or property that clearly fits best is used, but never the shapes' order. Keys that match no shape are named
    in a warning.
    """
    if key is None and frame.index.name is None and frame.index.dtype.kind in "iu":
        raise TwoToneError(f"Name the column that says which region a row is for with key=: {listing(frame.columns)}.")
    column = pd.Series(frame.index) if key is None else get_column(frame, key)
    numbers, distinct = pd.factorize(column.astype(object).map(to_name))
    keys = list(distinct)
    matches = {field: _match(shapes.keys(field), keys) for field in ([shape_key] if shape_key else shapes.own_fields)}
    matches = {field: found for field, found in matches.items() if found.max() >= 0}
    if not matches:
        examples = "; ".join(f"{name} {listing(shapes.keys(name)[:2])}" for name in shapes.own_fields[:6])
        by_order = " To match them by their order, counted from 0, use shape_key='id'." * (
            "id" not in shapes.own_fields
        )
        raise TwoToneError(
            f"No key of the table, such as {listing(keys[:3])}, matches a region. The shapes have: "
            f"{examples or 'no ids and no properties'}. Check key=, shape_key= and, for TopoJSON, layer=.{by_order}"
        )
    field = _best_field(matches, str(column.name))
    strays = [keys[i] for i in np.setdiff1d(np.arange(len(keys)), matches[field])]
    if strays:
        warn(
            f"No region's {field!r} matches {len(strays):,} of the {len(keys):,} keys, so their rows are not drawn: "
            f"{listing(strays, 12)}. Correct them, or choose another property with shape_key=."
        )
    return keys, numbers, matches[field]


def _best_field(matches: dict[str, Ints], column: str) -> str:
    """The field that matches the most keys. One that is named like the table's column wins a tie."""
    counts = {field: len(np.unique(found[found >= 0])) for field, found in matches.items()}
    namesakes = [field for field in matches if field.casefold() == column.casefold()]
    best = max(matches, key=lambda field: (counts[field], field == column, field in namesakes))
    if best in namesakes:
        return best
    rivals = [field for field in matches if counts[field] == counts[best] and (matches[field] != matches[best]).any()]
    for field in namesakes:  # it is likely meant even if it lacks a few keys
        if 2 * counts[field] >= counts[best] and ((matches[field] >= 0) & (matches[field] != matches[best])).any():
            rivals.append(field)
    if rivals:
        raise TwoToneError(
            f"The keys fit the shapes' {listing([best, *rivals])}, which put the rows in different regions. "
            f"Choose one with shape_key=, as in shape_key={rivals[-1]!r}."
        )
    return best


def _match(own: Sequence[str], keys: Sequence[str]) -> Ints:
    exact = {key: i for i, key in enumerate(keys) if key != MISSING_NAME}
    taken = set(own)
    loose = {_loosely(key): i for key, i in exact.items() if key not in taken}
    return np.array([exact.get(key, loose.get(_loosely(key), -1)) for key in own], dtype=int)


def _loosely(key: str) -> str:
    key = key.strip().casefold()
    return key.lstrip("0") or "0" if key.isdigit() else key
