"""What a command mends in a table of series before it is drawn. Each repair says so in one line."""

import datetime as dt
import zoneinfo
from collections.abc import Hashable
from typing import Any

import click
import pandas as pd

from twotone_vl.cli.titles import units_by_key
from twotone_vl.data.tables.frames import get_column, is_numeric
from twotone_vl.data.times.date_parts import join_date_parts
from twotone_vl.errors import listing, plural
from twotone_vl.options import as_list
from twotone_vl.transforms.scales.auto import are_degrees, names_a_direction

_MOST_QUANTITIES = 12
# These options mean the same whether quantities are series or variables.
_SAME_IF_SPREAD = {
    *("x", "y", "series", "resample", "smooth", "step", "x_range", "wrap", "wrap_start"),
    *("title", "legend", "width", "strip_height", "font_size", "note"),
}


def without_padding(frame: pd.DataFrame) -> pd.DataFrame:
    """Without the rows that hold nothing but a repeat of the first column, with which instruments fill a sheet."""
    if frame.shape[1] < 2 or not (blank := frame.iloc[:, 1:].isna().all(axis=1)).any():
        return frame
    return _without(frame, blank & frame.iloc[:, 0].duplicated(keep=False))


def without_repeats(frame: pd.DataFrame, options: dict[str, Any]) -> pd.DataFrame:
    """The table with one row for each x of a series, where the others are blank or come from a clock change."""
    x, ys, keys = (_labels(frame, options.get(role)) for role in ("x", "y", "series"))
    if not (x and ys) or "aggregate" in options or not (shared := frame.duplicated(x + keys, keep=False)).any():
        return frame
    frame = _without(frame, shared & frame[ys].isna().all(axis=1))
    twice = frame[frame.duplicated(x + keys, keep=False)]
    if twice.empty or len(twice) != 2 * twice.duplicated(x + keys).sum():
        return frame
    times = join_date_parts([twice[name] for name in x]).drop_duplicates()
    if not pd.api.types.is_datetime64_dtype(times) or times.hasnans or not _clocks_go_back(times.tolist()):
        return frame
    click.echo(
        f"The clocks went back on {', '.join(times.dt.strftime('%Y-%m-%d').unique())}, so the hour from "
        f"{times.min():%H:%M} comes twice. Its two passes are averaged; choose otherwise with --aggregate.",
        err=True,
    )
    plain = [y for y in ys if is_numeric(frame[y]) and not names_a_direction(str(y))]  # the others keep the first
    frame = frame.astype(dict.fromkeys(plain, float))
    frame.loc[twice.index, plain] = twice.groupby(x + keys, dropna=False, observed=True)[plain].transform("mean")
    return frame.drop_duplicates(x + keys, ignore_index=True)


def _labels(frame: pd.DataFrame, names: Any) -> list[Hashable]:
    return [get_column(frame, name).name for name in as_list(names) if name is not None]


def _without(frame: pd.DataFrame, blank: pd.Series) -> pd.DataFrame:
    if not blank.any() or blank.all():
        return frame
    click.echo(f"Left out {plural(blank.sum(), 'row')} with no values.", err=True)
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
            click.echo(f"{listing(names, 4)} are unlike quantities. For one scale, pass --scale-by all.", err=True)
            plain = {name: value for name, value in options.items() if name != "series"}
            return wide, plain | {"y": names} | ({"series": rest} if rest else {})
    return frame, options
