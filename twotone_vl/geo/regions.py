"""The rows of a table matched to shapes by their keys."""

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd

from twotone_vl.data.frames import MISSING_NAME, Ints, get_column, to_name
from twotone_vl.errors import TwoToneError, listing, warn
from twotone_vl.geo.shapes import Shapes


def match_regions(
    shapes: Shapes, frame: pd.DataFrame, key: Hashable | None, shape_key: str | None
) -> tuple[Ints, Ints]:
    """A number for each row's key, and the same number, or -1, for each shape.

    Keys are compared as text; if that fails, without case, surrounding spaces and leading zeros. With no `shape_key`,
    the id or property that matches the most keys is used. Keys that match no shape are named in a warning.
    """
    if key is None and frame.index.name is None and frame.index.dtype.kind in "iu":
        raise TwoToneError(f"Name the column that says which region a row is for with key=: {listing(frame.columns)}.")
    column = pd.Series(frame.index) if key is None else get_column(frame, key)
    numbers, distinct = pd.factorize(column.astype(object).map(to_name))
    keys = list(distinct)
    fields = [shape_key] if shape_key else sorted(shapes.fields, key=lambda field: field != str(key))
    matches = {field: _match(shapes.keys(field), keys) for field in fields}
    field = max(matches, key=lambda field: len(set(matches[field].tolist()) - {-1}))
    strays = [keys[i] for i in np.setdiff1d(np.arange(len(keys)), matches[field])]
    if len(strays) == len(keys):
        examples = "; ".join(f"{name} {listing(shapes.keys(name)[:2])}" for name in shapes.fields[:6])
        raise TwoToneError(
            f"No key of the table, such as {listing(keys[:3])}, matches a region. The shapes have: {examples}. "
            "Check key=, shape_key= and, for TopoJSON, layer=."
        )
    if strays:
        warn(
            f"No region's {field!r} matches {len(strays):,} of the {len(keys):,} keys, so their rows are not drawn: "
            f"{listing(strays, 12)}. Correct them, or choose another property with shape_key=."
        )
    return numbers, matches[field]


def _match(own: Sequence[str], keys: Sequence[str]) -> Ints:
    exact = {key: i for i, key in enumerate(keys) if key != MISSING_NAME}
    taken = set(own)
    loose = {_loosely(key): i for key, i in exact.items() if key not in taken}
    return np.array([exact.get(key, loose.get(_loosely(key), -1)) for key in own], dtype=int)


def _loosely(key: str) -> str:
    key = key.strip().casefold()
    return key.lstrip("0") or "0" if key.isdigit() else key
