"""Which columns of a table tell its series apart."""

import re
from collections.abc import Hashable

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats, Ints, get_column, is_numeric, to_numbers
from twotone_vl.data.times.calendar_names import calendar_order
from twotone_vl.data.times.date_parts import part_named
from twotone_vl.errors import TwoToneError, listing

_SOURCE = re.compile(
    r"(?i)(.*[ _.])?(series|station|stn|site|sensor|device|probe|channel|meter|logger|gauge|room|location|city|country"
    r"|region|entity|host(name)?|server|node|instance|pod|symbol|ticker|metric|variable|parameter|subject|patient"
    r"|trial|trip|run)"
    r"([ _.]?(id|name|code|no|nr|number))?"
)
_ID = re.compile(r"(.*[ _.])?(?i:id|key|code|fips|zip)|.*[a-z]I[dD]")
_MOST_CANDIDATES = 12


def is_identifier(column: pd.Series, frame: pd.DataFrame) -> bool:
    """Whether a column of numbers names the rows: they are whole and unique, and unrelated to the other numbers.

    So are many counts. It must also be named like a key, or come first and either rise or be of one great length.
    """
    if column.hasnans or not column.is_unique or np.any(to_numbers(column) % 1):
        return False
    if is_named_key(column):
        return True
    if column.name != frame.columns[0] or len(column) < 6:
        return False
    steps, lengths = np.diff(to_numbers(column)), {len(f"{end:.0f}") for end in (column.min(), column.max())}
    if not (np.all(steps > 0) or (len(lengths) == 1 and min(lengths) > 5)):
        return False
    others = frame.iloc[:2000, 1:200].select_dtypes("number")
    related = others.loc[:, others.nunique() > 1].rank().corrwith(column.iloc[:2000].rank()).abs()
    return bool(np.all(steps == 1) or not (related > min(0.8, 0.2 + 2.5 / np.sqrt(len(others)))).any())


def is_named_key(column: pd.Series) -> bool:
    """Whether a column of whole numbers is named like a key."""
    named = _SOURCE.fullmatch(str(column.name)) or _ID.fullmatch(str(column.name))
    return bool(named) and not np.any(to_numbers(column) % 1 > 0)


def repeats(frame: pd.DataFrame, names: list[Hashable]) -> bool:
    return bool(pd.concat([get_column(frame, name) for name in names], axis=1).duplicated().any())


def only(candidates: list[Hashable], role: str) -> Hashable:
    if len(candidates) != 1:
        raise TwoToneError(f"Say which column is {role}=. The choices are {listing(candidates)}.")
    return candidates[0]


def row_key(frame: pd.DataFrame, names: list[Hashable], numbers: list[Hashable]) -> list[Hashable]:
    """The first column, or else the first few, that tell all rows apart; none if they cannot."""
    return next((choice for choice in _choices(names, numbers) if not repeats(frame, choice)), [])


def _choices(names: list[Hashable], numbers: list[Hashable]) -> list[list[Hashable]]:
    """Names are better than numbers, and one column is better than several."""
    several = [names[:n] for n in range(2, len(names) + 1)]
    choices = [*([name] for name in names), *several, *([number] for number in numbers), [*names, *numbers]]
    return list(filter(None, choices))


def find_series(
    frame: pd.DataFrame, x: Floats, free: list[Hashable], ys: list[Hashable], *, aggregated: bool
) -> list[Hashable]:
    """The columns that tell apart the series of a long table, whether or not the series share their x."""
    placed = ~np.isnan(x)
    if placed.sum() < 2:
        return []
    columns = {name: get_column(frame, name)[placed] for name in free}
    x, numeric = x[placed], [name for name in free if is_numeric(columns[name])]
    codes = {name: _codes(columns[name]) for name in free if name not in numeric}
    names = [name for name in codes if codes[name].any()][:_MOST_CANDIDATES]
    numbers = [name for name in numeric if _may_be_key(columns[name], x)][:_MOST_CANDIDATES]
    numbers = numbers if ys or len(numbers) < len(numeric) else numbers[:-1]
    codes |= {name: _codes(columns[name]) for name in numbers}
    keys = _by_shared_x(x, codes, names, numbers, aggregated)
    drawn = [get_column(frame, y)[placed] for y in ys] or [columns[n] for n in numeric if n not in numbers]
    values = [to_numbers(column) for column in drawn[:_MOST_CANDIDATES] if is_numeric(column)]
    for name in (names + numbers) * 2:  # one part of a key may show only within another
        within = _combined([codes[key] for key in keys], len(x))
        if name not in keys and _takes_turns(columns[name], codes[name], within, x, values):
            keys.append(name)
    if not keys and not aggregated and len(names) > 1 and len(np.unique(x)) < 0.9 * len(x):
        only(names, "series")
    return keys


def _codes(column: pd.Series) -> Ints:
    return pd.factorize(column, use_na_sentinel=False)[0]


def _combined(columns: list[Ints], length: int) -> Ints:
    codes = np.zeros(length, np.int64)
    for column in columns:
        codes = pd.factorize(codes * (int(column.max()) + 1) + column)[0]
    return codes


def _may_be_key(column: pd.Series, x: Floats) -> bool:
    """Whether numbers are named like a key, or are a few, such as depths, that recur at or around each x."""
    distinct = column.nunique()
    if distinct < 2 or column.hasnans:
        return False
    if part_named(column.name) == "year" or is_named_key(column):
        return True
    places, cells = len(np.unique(x)), column.to_numpy()
    if distinct <= len(x) / 4 and np.mean(cells[distinct:] == cells[:-distinct]) > 0.9 and places > len(x) / 2:
        return steadiness(np.diff(x)) < 0.8  # they come round in turn, in bursts
    if places < 3 or not 0.9 * len(x) <= distinct * places <= 1.25 * len(x):
        return False
    return bool(pd.DataFrame({"x": x, "key": column.to_numpy()}).duplicated().mean() < 0.1)


def _by_shared_x(
    x: Floats, codes: dict[Hashable, Ints], names: list[Hashable], numbers: list[Hashable], aggregated: bool
) -> list[Hashable]:
    """The key under which the fewest rows share an x. A reading that was saved twice does not hide it."""
    places = pd.factorize(x)[0]
    shared = len(x) - places.max() - 1
    if not shared:
        return []
    left, splinters = {}, set()
    for choice in _choices(names, numbers):
        series = _combined([codes[name] for name in choice], len(x))
        count = len(x) - _combined([series, places], len(x)).max() - 1
        if places.max() == 0 or series.max() + 1 <= len(x) / (3 if count else 2 if aggregated else 1):
            left[tuple(choice)] = count
        if (sizes := np.bincount(series)).min() < 3 and np.median(sizes) >= 8:
            splinters.add(tuple(choice))
    best = min(left.values(), default=shared)
    if best > shared / 5:
        return []
    if shared < len(x) / 20 and aggregated:
        return []  # a few repeats, which a flag or a note happens to tell apart
    exact = next(choice for choice, count in left.items() if count == best)
    slack = max(shared / 20, 1) if best or exact in splinters else 0  # a note on the second reading is no key
    return list(next(choice for choice, count in left.items() if count <= best + slack))


def _takes_turns(column: pd.Series, codes: Ints, within: Ints, x: Floats, values: list[Floats]) -> bool:
    """Whether a column names several sources, and not the changing state of one, such as its weather or quality."""
    parts = _combined([within, codes], len(x))
    if (
        parts.max() == within.max()
        or np.median(np.bincount(parts)) < 2
        or (part_named(column.name) and is_numeric(column))
    ):
        return False
    if _SOURCE.fullmatch(str(column.name)):
        return True
    distinct = column.dropna().unique()
    if column.hasnans or calendar_order(list(map(str, distinct[:20]))) or np.median(np.bincount(parts)) < 3:
        return False
    together, apart = np.lexsort((x, within)), np.lexsort((x, parts))
    if _beat_apart(x, parts, together, within):
        return True
    if np.mean(_steps(codes, together, within) != 0) < 0.25:
        return False  # one after another, as the phases of one series are
    steady, steady_apart = (steadiness(_steps(x, *pair)) for pair in ((together, within), (apart, parts)))
    if steady > 0.8 > steady_apart:
        return False
    if steady_apart > 0.8 and steady < 0.75 * steady_apart:
        return True
    if _ID.fullmatch(str(column.name)):
        return True
    if column.ne(column.shift()).sum() <= parts.max() + 1 and np.all(np.diff(x)[np.diff(parts) == 0] >= 0):
        return True  # saved one after another, each from its start
    return any(_roughness(_steps(v, apart, parts)) < _roughness(_steps(v, together, within)) / 3 for v in values)


def _beat_apart(x: Floats, parts: Ints, together: Ints, within: Ints) -> bool:
    """Whether each part keeps a steady rate of its own, and their samples fall between each other's."""
    if parts.max() >= 200:
        return False
    steps = [step for part in range(parts.max() + 1) if len(step := np.diff(np.sort(x[parts == part]))) > 1]
    switches = _steps(x, together, within)[_steps(parts, together, within) != 0]
    if not steps or len(switches) < 2 * len(steps) or min(map(steadiness, steps)) < 0.8:
        return False
    return bool(np.quantile(switches, 0.25) < 0.4 * min(map(np.median, steps)) and steadiness(switches) < 0.8)


def _steps(values: np.ndarray, order: Ints, groups: Ints) -> Floats:
    """The changes from row to row inside each group."""
    return np.diff(values[order].astype(float))[np.diff(groups[order]) == 0]


def steadiness(steps: Floats) -> float:
    """The share of steps that are about the usual one."""
    usual = np.median(steps)
    return float(np.mean(np.abs(steps - usual) <= usual / 5)) if usual else 0.0


def _roughness(steps: Floats) -> float:
    known = steps[~np.isnan(steps)]
    return float(np.abs(known).mean()) if len(known) else np.nan
