"""The obvious x, y and series of a table, for a command that was not given them."""

from collections.abc import Hashable
from typing import Any

import pandas as pd

from twotone_vl.data.axis import read_axis, reads_as_x
from twotone_vl.data.dates import calendar_order
from twotone_vl.data.frames import get_column, is_numeric
from twotone_vl.errors import TwoToneError, listing
from twotone_vl.options import as_list

_X_NAMES = {"x", "t", "time", "year", "month", "week", "day", "hour", "step", "index", "epoch"}
_OTHER_ROLES = ("x", "y", "series", "attributes", "longitude", "latitude")


def guess_columns(frame: pd.DataFrame, options: dict[str, Any]) -> dict[str, Any]:
    """The column options to add. Where there is no obvious choice, the error lists the candidates."""
    if "x" in options and "y" in options:
        return {}
    named = [str(name) for role in _OTHER_ROLES for name in as_list(options.get(role))]
    free = [name for name in frame.columns if str(name) not in named]
    numbers = [name for name in free if is_numeric(get_column(frame, name))]
    others = [name for name in free if name not in numbers and get_column(frame, name).notna().any()]
    spread = [name for name in free if reads_as_x(name)]
    dated = [name for name in others if _is_dated(get_column(frame, name))]
    by_rows = len(spread) > 1 and not (dated and all(str(name).isdigit() for name in spread))
    if "x" not in options and "y" not in options and ("columns" in options or by_rows):
        if "series" in options:
            return {}
        keys = others + [name for name in numbers if name not in spread][:1]
        return {"series": _key(frame, keys, [])} if keys else {}

    guessed: dict[str, Any] = {}
    if "x" not in options:
        counters = [name for name in numbers if str(name).lower() in _X_NAMES]
        if not (dated or counters) and len(frame.columns) == 1:
            return {}
        guessed["x"] = _only(dated or counters, "x", free)
    x = options.get("x", guessed.get("x"))
    if "series" not in options and get_column(frame, x).duplicated().any() and "aggregate" not in options:
        keys = [name for name in others if name != x]
        if keys:
            guessed["series"] = _key(frame, keys, [x])
    if "y" not in options:
        values = [name for name in numbers if name != x]
        wide = "series" not in options | guessed and len(values) > 1
        guessed["y"] = values if wide else _only(values, "y", free)
    return guessed


def _is_dated(column: pd.Series) -> bool:
    axis, _ = read_axis(column)
    return axis.temporal or (axis.kind == "category" and calendar_order(axis.categories) is not None)


def _only(candidates: list[Hashable], role: str, fallback: list[Hashable]) -> Hashable:
    if len(candidates) != 1:
        raise TwoToneError(f"Say which column is {role}=. The choices are {listing(candidates or fallback)}.")
    return candidates[0]


def _key(frame: pd.DataFrame, candidates: list[Hashable], beside: list[Hashable]) -> Any:
    """The first column, or else the first few, that tell the rows apart."""
    choices = [[name] for name in candidates] + [candidates[:n] for n in range(2, len(candidates) + 1)]
    for choice in choices:
        if not pd.concat([get_column(frame, name) for name in choice + beside], axis=1).duplicated().any():
            return choice if len(choice) > 1 else choice[0]
    return _only(candidates, "series", candidates)
