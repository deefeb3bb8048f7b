"""The obvious x, y and series of a table, for a command that was not given them."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.axis import read_axis, x_labels
from twotone_vl.data.calendar_names import calendar_order
from twotone_vl.data.date_parts import find_date_parts, join_date_parts, part_named
from twotone_vl.data.frames import get_column, is_numeric, to_numbers
from twotone_vl.errors import TwoToneError, listing
from twotone_vl.options import as_list

_X_NAMES = {"x", "t", "step", "index", "epoch"}
_ROLES = ("x", "y", "series", "attributes", "longitude", "latitude")


def guess_columns(frame: pd.DataFrame, options: dict[str, Any]) -> dict[str, Any]:
    """The column options to add. Where there is no obvious choice, the error lists the candidates."""
    named = [str(name) for role in _ROLES for name in as_list(options.get(role))]
    free = [name for name in frame.columns if str(name) not in named and get_column(frame, name).notna().any()]
    guessed = _completed_x(frame, options, free)
    if "x" in options and ("y" in options or "columns" in options):
        return guessed
    ys = as_list(options.get("y"))
    if (
        "x" not in options
        and "series" in options
        and len(ys) > 1
        and x_labels(ys) == ys
        and not _repeats(frame, as_list(options["series"]))
    ):
        return {"y": None, "columns": ys}  # months or years that were named as the values of a row
    numbers = [name for name in free if is_numeric(get_column(frame, name))]
    others = [name for name in free if name not in numbers]
    if "x" not in options and "y" not in options and ("columns" in options or _has_a_row_a_series(frame, free, others)):
        spread = {str(name) for name in as_list(options.get("columns")) or x_labels(free)}
        keys, counters = ([name for name in names if str(name) not in spread] for names in (others, numbers))
        if "series" in options:
            return _completed_series(frame, options, keys)
        return {"series": _key(frame, keys, counters[:1], [])} if keys + counters else {}

    if "x" not in options:
        if not (x := _find_x(frame, free, others)):
            return {}
        guessed["x"] = x if len(x) > 1 else x[0]
    x = as_list(guessed.get("x", options.get("x")))
    rest = [name for name in free if name not in x]
    if "series" not in options and "aggregate" not in options and _repeats(frame, x):
        keys = [name for name in rest if name in others]
        years = [name for name in rest if name in numbers and part_named(name) == "year"]
        if keys + years:
            guessed["series"] = _key(frame, keys, years, x)
    if "y" not in options:
        values = [name for name in rest if name in numbers and name not in as_list(guessed.get("series"))]
        values = [name for name in values if not part_named(name)] or values
        wide = "series" not in options | guessed and len(values) > 1
        guessed["y"] = (
            values if wide and ("x" in options or _share_a_scale(frame, values)) else _only(values, "y", free)
        )
    return guessed


def _completed_x(frame: pd.DataFrame, options: dict[str, Any], free: list[Hashable]) -> dict[str, Any]:
    """The rest of a date whose year or day was given as x, if rows would otherwise share an x."""
    x = as_list(options.get("x"))
    if len(x) != 1 or "aggregate" in options or "columns" in options:
        return {}
    parts = _date_parts(frame, [*x, *free])
    return {"x": parts} if parts[:1] == x and _repeats(frame, x + as_list(options.get("series"))) else {}


def _completed_series(frame: pd.DataFrame, options: dict[str, Any], keys: list[Hashable]) -> dict[str, Any]:
    """The rest of the key of a table with a row a series, if the given part does not tell the rows apart."""
    given = as_list(options["series"])
    if "aggregate" in options or not _repeats(frame, given):
        return {}
    rest = next((name for name in keys if not _repeats(frame, [*given, name])), None)
    key = set(map(str, [*given, rest]))
    return {} if rest is None else {"series": [name for name in frame.columns if str(name) in key]}


def _share_a_scale(frame: pd.DataFrame, names: list[Hashable]) -> bool:
    """Whether columns are of sizes that one scale can show."""
    sizes = [np.nanmax(np.abs(to_numbers(get_column(frame, name))), initial=0) for name in names]
    return bool(max(sizes) <= 200 * min(filter(None, sizes), default=0))


def _date_parts(frame: pd.DataFrame, names: list[Hashable]) -> list[Hashable]:
    """The columns that are named like the parts of a date, and hold them."""
    parts = find_date_parts(names)
    while len(parts) > 1:
        try:
            join_date_parts([get_column(frame, name).iloc[:1000] for name in parts])
            return parts
        except TwoToneError:
            parts.pop()
    return []


def _has_a_row_a_series(frame: pd.DataFrame, free: list[Hashable], others: list[Hashable]) -> bool:
    spread = x_labels(free)
    if len(spread) < 2 or not all(str(name).isdigit() for name in spread):
        return len(spread) > 1
    # Plain numbers may be the names of sensors, or stand in for a header that the file does not have.
    return not any(_axis_kind(frame, name) for name in others) and not _counts_up(frame)


def _counts_up(frame: pd.DataFrame) -> bool:
    """Whether a narrow table has no header and a first column that only rises."""
    first = frame.iloc[:, 0]
    narrow = isinstance(frame.columns, pd.RangeIndex) and 1 < frame.shape[1] < len(frame)
    return narrow and is_numeric(first) and first.is_monotonic_increasing and first.is_unique


def _find_x(frame: pd.DataFrame, free: list[Hashable], others: list[Hashable]) -> list[Hashable]:
    """The column or columns of x; none for a table that is nothing but values."""
    kinds = {name: kind for name in others if (kind := _axis_kind(frame, name))}
    parts = _date_parts(frame, free)
    whole = [name for name in kinds if kinds[name] == "time" and name not in parts]
    if parts and len(whole) != 1:
        return parts
    counters = [name for name in free if name not in others and (str(name).lower() in _X_NAMES or part_named(name))]
    if candidates := whole or list(kinds) or counters:
        return [_only(candidates, "x", free)]
    if 0 in free and _counts_up(frame):
        return [0]
    return [] if len(frame.columns) == 1 else [_only([], "x", free)]


def _axis_kind(frame: pd.DataFrame, name: Hashable) -> str | None:
    """The kind of a column of dates, times, months or weekdays; None for any other."""
    axis, _ = read_axis(get_column(frame, name))
    return axis.kind if axis.temporal or calendar_order(axis.categories) else None


def _repeats(frame: pd.DataFrame, names: list[Hashable]) -> bool:
    return bool(pd.concat([get_column(frame, name) for name in names], axis=1).duplicated().any())


def _only(candidates: list[Hashable], role: str, fallback: list[Hashable]) -> Hashable:
    if len(candidates) != 1:
        raise TwoToneError(f"Say which column is {role}=. The choices are {listing(candidates or fallback)}.")
    return candidates[0]


def _key(frame: pd.DataFrame, names: list[Hashable], numbers: list[Hashable], beside: list[Hashable]) -> Any:
    """The first column, or else the first few, that tell the rows apart. Names are better than numbers."""
    choices = [[name] for name in names] + [names[:n] for n in range(2, len(names) + 1)]
    for choice in choices + [[number] for number in numbers] + [[*names, *numbers]]:
        if not _repeats(frame, choice + beside):
            return choice if len(choice) > 1 else choice[0]
    return _only(names or numbers, "series", [])
