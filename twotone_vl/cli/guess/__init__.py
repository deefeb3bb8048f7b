"""The obvious x, y and series of a table, for a command that was not given them."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from twotone_vl.cli.guess.keys import find_series, is_identifier, only, repeats, row_key
from twotone_vl.cli.guess.measurements import alike_columns, find_measurements
from twotone_vl.cli.guess.x import (
    date_parts,
    dates_across,
    find_x,
    has_a_row_a_series,
    positions,
    wall_times,
    warn_of_numbered_dates,
)
from twotone_vl.data.tables.axis import x_labels
from twotone_vl.data.tables.frames import get_column, holds_nested, is_numeric
from twotone_vl.data.tables.samples import number_series
from twotone_vl.errors import TwoToneError, listing, plural, warn
from twotone_vl.options import as_list

_ROLES = ("x", "y", "series", "attributes", "longitude", "latitude")
_MOST_STRIPS = 400  # with several series, further variables are left out past this many strips


@dataclass
class Guess:
    """The column options to add, and why each column of numbers that is not drawn was left out."""

    options: dict[str, Any] = field(default_factory=dict)
    left_out: dict[Hashable, str] = field(default_factory=dict)


def guess_columns(frame: pd.DataFrame, options: dict[str, Any], *, variables: bool = True) -> Guess:
    """Where there is no obvious choice, the error lists the candidates.

    `variables` is whether the chart can show several variables of each series.
    """
    named = [str(name) for role in _ROLES for name in as_list(options.get(role))]
    usable = (name for name, column in frame.items() if column.notna().any() and not holds_nested(column))
    free = [name for name in usable if str(name) not in named]
    guessed = _completed_x(frame, options, free)
    if len(given := as_list(options.get("x"))) == 1 and given[0] is not None:
        warn_of_numbered_dates(frame, given[0])
    if "x" in options and ("y" in options or "columns" in options):
        if "y" in options and "series" not in options:
            _warn_of_merging(frame, options | guessed, free)
        elif "y" in options:
            _check_blank_keys(frame, options | guessed, free)
        return Guess(guessed)
    ys, keys = as_list(options.get("y")), as_list(options.get("series"))
    if "x" not in options and keys and len(ys) > 1 and x_labels(ys) == ys and not repeats(frame, keys):
        return Guess({"y": None, "columns": ys})  # months or years that were named as the values of a row
    numbers = [name for name in free if is_numeric(get_column(frame, name))]
    others = [name for name in free if name not in numbers]
    if not ys and "columns" not in options and (across := dates_across(frame, [*as_list(options.get("x")), *free])):
        return _with_dates_across(frame, options, across, free)
    if "x" not in options and not ys and ("columns" in options or has_a_row_a_series(frame, free, others)):
        spread = as_list(options.get("columns")) or x_labels(free)
        key = _key_of_rows(frame, options, spread, others, numbers)
        unused = [name for name in numbers if name not in (*spread, *as_list(key.get("series")))]
        return Guess(key, {} if "columns" in options else dict.fromkeys(unused, "not named like a time"))
    if "x" not in options:
        if not (x := find_x(frame, free, others)):
            return _without_x(frame, options, numbers, others)
        guessed["x"] = _one_or_all(x)
        warn_of_numbered_dates(frame, x[0])
    x = as_list(guessed.get("x", options.get("x")))
    rest, places = [name for name in free if name not in x], positions(frame, x)
    keyed = rest[:-1] if options.get("scale") == "nominal" and not ys else rest  # the last column holds states
    if not keys and (keys := find_series(frame, places, keyed, ys, aggregated="aggregate" in options)):
        guessed["series"] = _one_or_all(keys)
    _check_blank_keys(frame, options | {"x": x}, rest)
    if ys:
        return Guess(guessed)
    if options.get("scale") == "nominal" and (states := [n for n in rest if n in others and n not in keys]):
        return Guess(guessed | {"y": _one_or_all(states)})
    values = _values(frame, x, keys, rest, _MOST_STRIPS if variables else 1)
    return Guess(guessed | values.options, values.left_out)


def _values(frame: pd.DataFrame, x: list[Hashable], keys: list[Hashable], rest: list[Hashable], strips: int) -> Guess:
    """The measurements among the `rest` of the columns. With several series, as many as fit in so many strips."""
    numbers = [name for name in rest if name not in keys and is_numeric(get_column(frame, name))]
    values, left_out = find_measurements(frame, numbers, positions(frame, x), wall_times(frame, x), keys)
    if not values:
        hint = " For states, add scale='nominal'." * (len(numbers) < len(rest))
        choices = f"Say which is y=. The choices are {listing(rest)}.{hint}" if rest else "Only x has any values."
        raise TwoToneError(f"No column holds measurements. {choices}")
    most = max(strips // len(number_series(frame, keys)[1]), 1) if keys else len(values)
    return Guess({"y": _one_or_all(values[:most])}, left_out | dict.fromkeys(values[most:], "no room"))


def _with_dates_across(
    frame: pd.DataFrame, options: dict[str, Any], across: dict[str, list[Hashable]], free: list[Hashable]
) -> Guess:
    """For a table whose times start in the columns `x`, and end in the names of `columns`."""
    x, columns = across["x"], across["columns"]
    rest = [name for name in free if name not in (*x, *columns)]
    keys = [] if "series" in options else find_series(frame, positions(frame, x), rest, columns[:1], aggregated=False)
    chosen = {"x": x, "series": keys, "columns": columns}
    return Guess(
        {role: _one_or_all(names) for role, names in chosen.items() if names and role not in options},
        {name: "not one of the times" for name in rest if is_numeric(frame[name]) and name not in keys},
    )


def guess_label(frame: pd.DataFrame, options: dict[str, Any]) -> Guess:
    """For a data image: numbers that name the rows are their label or, beside names, a detail."""
    if options.keys() & {"columns", "detail"} or options.get("scale") == "nominal":
        return Guess()
    named = [str(name) for role in ("label", "series", "attributes", "group_by") for name in as_list(options.get(role))]
    free = [column for name, column in frame.items() if str(name) not in named and not holds_nested(column)]
    numbers = [column for column in free if is_numeric(column)]
    ids = [column.name for column in numbers if not x_labels([column.name]) and is_identifier(column, frame)]
    if not ids or len(ids) == len(numbers):
        return Guess()
    if options.keys() & {"label", "series"} or any(
        not is_numeric(column) and column.nunique() >= 0.9 * len(frame) for column in free
    ):
        return Guess({"detail": _one_or_all(ids)})
    return Guess({"label": ids[0]} | ({"detail": _one_or_all(ids[1:])} if ids[1:] else {}))


def _one_or_all(names: list[Hashable]) -> Any:
    return names if len(names) > 1 else names[0]


def _without_x(frame: pd.DataFrame, options: dict[str, Any], numbers: list[Hashable], others: list[Hashable]) -> Guess:
    """A lone column needs no x, and nor does a table with a row for each name and a column for each sample."""
    if len(frame.columns) == 1:
        return Guess()
    if "y" not in options and (others or "series" in options) and (columns := alike_columns(frame, numbers)):
        left_out = {name: "unlike the other columns" for name in numbers if name not in columns}
        return Guess(_key_of_rows(frame, options, columns, others, []) | {"columns": columns}, left_out)
    hint = "If its rows are in no order, use the image command. " * (len(numbers) > 2)
    free = [name for name in frame.columns if name in numbers or name in others]
    raise TwoToneError(f"{hint}Say which column is x=. The choices are {listing(free)}.")


def _key_of_rows(
    frame: pd.DataFrame, options: dict[str, Any], spread: list[Hashable], names: list[Hashable], numbers: list[Hashable]
) -> dict[str, Any]:
    """The key of a table with a row for each series, or the rest of it if the given part leaves rows alike."""
    taken = set(map(str, spread))
    names, numbers = ([name for name in group if str(name) not in taken] for group in (names, numbers))
    if not (given := as_list(options.get("series"))):
        if not names + numbers:
            return {}
        names.sort(key=lambda name: "," in str(name))  # a key of several parts comes after those parts
        key = row_key(frame, names, [name for name in numbers if name == frame.columns[0] or not names][:1]) or [
            only(names or numbers[:1], "series")
        ]
        return {"series": _one_or_all(key)}
    if "aggregate" in options or not repeats(frame, given):
        return {}
    rest = next((name for name in names if not repeats(frame, [*given, name])), None)
    whole = set(map(str, [*given, rest]))
    return {} if rest is None else {"series": [name for name in frame.columns if str(name) in whole]}


def _completed_x(frame: pd.DataFrame, options: dict[str, Any], free: list[Hashable]) -> dict[str, Any]:
    """The rest of a date whose year or day was given as x, if rows would otherwise share an x."""
    x = as_list(options.get("x"))
    if len(x) != 1 or "aggregate" in options or "columns" in options:
        return {}
    parts = date_parts(frame, [*x, *free])
    return {"x": parts} if parts[:1] == x and repeats(frame, x + as_list(options.get("series"))) else {}


def _check_blank_keys(frame: pd.DataFrame, options: dict[str, Any], free: list[Hashable]) -> None:
    """Refuse a given key that is blank for several series, or with an aggregate warn of it."""
    keys, x = as_list(options.get("series")), as_list(options["x"])
    if len(keys) != 1 or not (blank := get_column(frame, keys[0]).isna()).any() or not repeats(frame[blank], x):
        return
    names = [name for name in free if name not in x and not is_numeric(get_column(frame, name))]
    better = [name for name in names if not repeats(frame[blank], [*x, name])]
    better.sort(key=lambda name: repeats(frame, [*x, name]))
    if better:
        whole = [better[0], *keys][: 1 + repeats(frame, [*x, better[0]])]
        message = (
            f"{keys[0]!r} is blank in {plural(blank.sum(), 'row')}, which belong to several series. "
            f"{better[0]!r} tells them apart: use series={','.join(map(str, whole))!r}."
        )
        if "aggregate" not in options:
            raise TwoToneError(message)
        warn(message)


def _warn_of_merging(frame: pd.DataFrame, options: dict[str, Any], free: list[Hashable]) -> None:
    """With x and y both named, nothing is added to them. But series that run together without an error are named."""
    x, ys = as_list(options["x"]), as_list(options["y"])
    rest = [name for name in free if name not in x]
    if not rest or None in (*x, *ys) or ("aggregate" not in options and repeats(frame, x)):
        return
    if keys := find_series(frame, positions(frame, x), rest, ys, aggregated=True):
        warn(
            f"The rows of every {' and '.join(repr(str(key)) for key in keys)} are drawn as one series. "
            f"To draw them apart, add series={','.join(map(str, keys))!r}."
        )
