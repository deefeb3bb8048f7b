"""What a command mends in a table of series before it is drawn. Each repair says so in one line."""

import datetime as dt
import itertools
import re
import zoneinfo
from collections.abc import Collection, Hashable
from typing import Any

import click
import numpy as np
import pandas as pd

from twotone_vl.cli.guess.keys import steadiness
from twotone_vl.cli.guess.x import is_unix_time
from twotone_vl.cli.titles import units_by_key
from twotone_vl.data.tables.axis import read_axis
from twotone_vl.data.tables.frames import get_column, holds_nested, is_numeric
from twotone_vl.data.tables.samples import number_series
from twotone_vl.data.times.clock import DAY, HOUR
from twotone_vl.data.times.date_parts import join_date_parts
from twotone_vl.data.times.durations import parse_times_of_day
from twotone_vl.errors import listing, plural
from twotone_vl.files.tables.cells import is_marker
from twotone_vl.files.tables.dated import from_numbers
from twotone_vl.options import as_list
from twotone_vl.transforms.scales.auto import are_degrees, names_a_direction

_AMOUNT = re.compile(r"-?\d+(\.\d+)? ?[kKMB]?")
_SUFFIXES = {"k": 1e3, "K": 1e3, "M": 1e6, "B": 1e9}
_MOST_QUANTITIES = 12
# These options mean the same whether quantities are series or variables.
_SAME_IF_SPREAD = {
    *("x", "y", "series", "resample", "smooth", "step", "x_range", "wrap", "wrap_start"),
    *("title", "legend", "width", "strip_height", "font_size", "note"),
}


def before_guessing(
    frame: pd.DataFrame, options: dict[str, Any], as_text: Collection[str]
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The table and the options, after the repairs that need no roles. Columns to keep `as_text` stay as they are."""
    if frame.shape[1] < 2:
        return frame, options
    blank = frame.iloc[:, 1:].isna().all(axis=1)  # instruments fill a sheet with such rows
    frame = _without(frame, blank & frame.iloc[:, 0].duplicated(keep=False)) if blank.any() else frame
    frame = _with_numbers(_with_keys_filled(frame, as_text), as_list(options.get("y")), as_text)
    if options.keys() & {"x", "columns"}:
        return frame, options
    return _stacked(_with_unix_time(frame), options)


def after_guessing(frame: pd.DataFrame, options: dict[str, Any]) -> pd.DataFrame:
    """The table after the repairs that need its x, y and series."""
    x, ys, keys = (_labels(frame, options.get(role)) for role in ("x", "y", "series"))
    if not (x and ys) or "aggregate" in options:
        return frame
    return _without_repeats(_past_midnight(frame, x[0], keys) if len(x) == 1 else frame, x, ys, keys)


def _with_keys_filled(frame: pd.DataFrame, as_text: Collection[str]) -> pd.DataFrame:
    """A pivot table names each group in its first row only, before a column of names that recur in the groups."""
    for outer, inner in itertools.pairwise(frame.columns[:4]):
        groups, names = frame[outer], frame[inner]
        if groups.dtype.kind != "O" or holds_nested(groups) or holds_nested(names) or is_numeric(names):
            break
        sparse = pd.notna(groups.iloc[0]) and groups.isna().mean() >= 0.5 and groups.count() > 1
        if sparse and str(outer) not in as_text and names.dropna().duplicated().mean() > 0.3:
            pairs = pd.concat([groups.notna().cumsum(), names], axis=1).dropna()
            if not pairs.duplicated().any():
                _say(f"Each blank in {outer!r} is read as the name above it. Undo that with --text-columns.")
                frame = _replaced(frame, outer, groups.ffill())
    return frame


def _with_numbers(frame: pd.DataFrame, ys: list[Any], as_text: Collection[str]) -> pd.DataFrame:
    """With amounts such as 1.2M as numbers; and durations as hours, if they are y or there is nothing else to draw."""
    kinds = [dtype.kind for dtype in frame.dtypes]
    nothing_else = not ys and kinds[0] == "M" and not {*kinds} & {*"iuf"} and frame.iloc[:, 0].is_unique
    examples = {}
    for name, column in frame.iloc[:, 1:].items():
        if column.dtype.kind != "O" or str(name) in as_text or pd.api.types.infer_dtype(column) != "string":
            continue
        cells = [cell for cell in column.dropna().unique() if not is_marker(cell)]
        amounts = len(cells) > len(column) / 2 and all(map(_AMOUNT.fullmatch, cells))
        if amounts and any("." in cell and cell[-1] in _SUFFIXES for cell in cells):
            numbers = [float(cell.rstrip("kKMB ")) * _SUFFIXES.get(cell[-1], 1) for cell in cells]
        elif (str(name) in ys or nothing_else) and cells and (times := parse_times_of_day(cells)) is not None:
            numbers = list(times / HOUR)
            frame.attrs["units"] = frame.attrs.get("units", {}) | {name: "hours"}
        else:
            continue
        examples[name] = f"{cells[0]!r} is {numbers[0]:,.7g}"
        frame = _replaced(frame, name, column.map(dict(zip(cells, numbers, strict=True))).astype(float))
    if examples:
        example = next(iter(examples.values()))
        _say(f"Read {listing(examples, 3)} as numbers, so that {example}. Undo that with --text-columns.")
    return frame


def _with_unix_time(frame: pd.DataFrame) -> pd.DataFrame:
    """In a table with no dates, numbers that rise steadily, and count the seconds or milliseconds since 1970."""
    if any(dtype.kind == "M" for dtype in frame.dtypes):
        return frame
    for name, column in frame.iloc[:, :20].select_dtypes("number", exclude="timedelta").items():
        if is_unix_time(column):
            steps = np.diff(np.unique(column.dropna()))
            if len(steps) >= 10 and steadiness(steps) > 0.8 and np.mean(column.diff() < 0) < 0.25:
                _say(f"{name!r} is read as Unix time, as with --date-columns. To keep its numbers, pass only --x.")
                return _replaced(frame, name, from_numbers(column, asked=True))
    return frame


def _stacked(frame: pd.DataFrame, options: dict[str, Any]) -> tuple[pd.DataFrame, dict[str, Any]]:
    """Pairs of columns, each a series with times of its own under like names, as one long table."""
    times, values = frame.iloc[:, ::2], frame.iloc[:, 1::2]
    paired = times.shape[1] == values.shape[1] > 1 and times.dtypes.nunique() == 1 and times.dtypes.iloc[0].kind == "M"
    if not paired or options.keys() & {"y", "series"} or not all(is_numeric(column) for _, column in values.items()):
        return frame, options
    words = [set(re.findall(r"[^\W\d_]+", str(name))) for name in times]
    if not set.intersection(*words) or times.eq(times.iloc[:, 0], axis=0).all(axis=None):
        return frame, options
    _say(f"Each of {listing(values, 3)} is drawn at the times before it. For one column of times, name it with --x.")
    pairs = zip(times, values, strict=True)
    long = pd.concat(pd.DataFrame({"time": frame[x], "series": y, "value": frame[y]}) for x, y in pairs)
    return long.dropna(subset="time", ignore_index=True), options | {"x": "time", "y": "value", "series": "series"}


def _past_midnight(frame: pd.DataFrame, x: Hashable, keys: list[Hashable]) -> pd.DataFrame:
    """Times of day that only run forward, but for starting again at midnight, as 24:00, 25:00 and so on."""
    if frame[x].dtype.kind != "O" or parse_times_of_day(list(map(str, frame[x].dropna()[:5]))) is None:
        return frame
    axis, places = read_axis(frame[x])
    series = number_series(frame, keys)[0] if keys else np.zeros(len(frame))
    steps = pd.Series(places, frame.index).groupby(series).diff()
    back = steps < 0
    if axis.kind != "duration" or not back.any() or np.nanmax(places) > DAY or steps[back].max() > -DAY / 2:
        return frame
    _say(f"{x!r} passes midnight, so later times go on from 24:00. To fold the days, pass --aggregate mean.")
    return _replaced(frame, x, pd.to_timedelta(places + back.groupby(series).cumsum() * DAY, unit="us"))


def _without_repeats(frame: pd.DataFrame, x: list[Hashable], ys: list[Hashable], keys: list[Hashable]) -> pd.DataFrame:
    """The table with one row for each x of a series, where the others are blank or come from a clock change."""
    if not (shared := frame.duplicated(x + keys, keep=False)).any():
        return frame
    frame = _without(frame, shared & frame[ys].isna().all(axis=1))
    twice = frame[frame.duplicated(x + keys, keep=False)]
    if twice.empty or len(twice) != 2 * twice.duplicated(x + keys).sum():
        return frame
    times = join_date_parts([twice[name] for name in x]).drop_duplicates()
    if not pd.api.types.is_datetime64_dtype(times) or times.hasnans or not _clocks_go_back(times.tolist()):
        return frame
    _say(
        f"The clocks went back on {', '.join(times.dt.strftime('%Y-%m-%d').unique())}, so the hour from "
        f"{times.min():%H:%M} comes twice. Its two passes are averaged; choose otherwise with --aggregate."
    )
    plain = [y for y in ys if is_numeric(frame[y]) and not names_a_direction(str(y))]  # the others keep the first
    frame = frame.astype(dict.fromkeys(plain, float))
    frame.loc[twice.index, plain] = twice.groupby(x + keys, dropna=False, observed=True)[plain].transform("mean")
    return frame.drop_duplicates(x + keys, ignore_index=True)


def _say(note: str) -> None:
    click.echo(note, err=True)


def _replaced(frame: pd.DataFrame, name: Hashable, column: pd.Series) -> pd.DataFrame:
    frame = frame.copy(deep=False)
    frame[name] = column
    return frame


def _labels(frame: pd.DataFrame, names: Any) -> list[Hashable]:
    return [get_column(frame, name).name for name in as_list(names) if name is not None]


def _without(frame: pd.DataFrame, blank: pd.Series) -> pd.DataFrame:
    if not blank.any() or blank.all():
        return frame
    _say(f"Left out {plural(blank.sum(), 'row')} with no values.")
    return frame[~blank].reset_index(drop=True)


def _clocks_go_back(times: list[pd.Timestamp]) -> bool:
    """Whether the clocks of some zone show each of these times twice. A time may name the end of its interval."""

    def is_repeated(time: dt.datetime, zone: dt.tzinfo) -> bool:
        return time.replace(tzinfo=zone).timestamp() < time.replace(tzinfo=zone, fold=1).timestamp()

    walls = [time.floor("s").to_pydatetime() for time in times]
    zones = map(zoneinfo.ZoneInfo, zoneinfo.available_timezones())
    earlier = (dt.timedelta(0), dt.timedelta(seconds=1))
    return any(all(is_repeated(wall - by, zone) for wall in walls) for zone in zones for by in earlier)


def with_quantities_apart(frame: pd.DataFrame, options: dict[str, Any]) -> tuple[pd.DataFrame, dict[str, Any]]:
    """A long table whose series are unlike quantities, by their units or as directions, with a column for each."""
    x, ys, keys = (_labels(frame, options.get(role)) for role in ("x", "y", "series"))
    others = [value for name, value in options.items() if name not in _SAME_IF_SPREAD]
    by_variable = all(isinstance(value, dict) or value == "variable" for value in others)
    if not (x and keys and by_variable) or len(ys) != 1 or not is_numeric(frame[ys[0]]):
        return frame, options
    for key in (key for key in keys if 1 < frame[key].nunique() <= _MOST_QUANTITIES):
        ends = frame.groupby(key, sort=False, observed=True)[ys[0]].agg(["min", "max"]).dropna()
        directed = [names_a_direction(str(name)) and are_degrees(*own) for name, own in ends.iterrows()]
        units, rest = units_by_key(frame, key), [other for other in keys if other != key]
        unlike = len(set(units.values())) > 1 or (any(directed) and not all(directed))
        tidy = not (frame[x + keys].isna().any(axis=None) or frame.duplicated(x + keys).any())
        if unlike and tidy and not {*map(str, ends.index)} & {*map(str, x + rest)}:
            wide = frame.pivot(index=x + rest, columns=key, values=ys[0])[ends.index].rename(columns=str)
            wide = frame[x + rest].drop_duplicates().join(wide, on=x + rest).reset_index(drop=True)
            wide.attrs, names = {"units": units}, list(map(str, ends.index))
            _say(f"{listing(names, 4)} are unlike quantities. For one scale, pass --scale-by all.")
            plain = {name: value for name, value in options.items() if name != "series"}
            return wide, plain | {"y": names} | ({"series": rest} if rest else {})
    return frame, options
