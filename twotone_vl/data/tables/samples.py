"""The three table shapes as one: samples that each have a series, an x and a value."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.tables.axis import Axis, read_axis, x_labels
from twotone_vl.data.tables.frames import (
    Floats,
    Ints,
    get_column,
    get_columns,
    is_numeric,
    refuse_empty,
    refuse_nested,
    to_name,
    to_numbers,
)
from twotone_vl.data.tables.levels import by_variable, flattened
from twotone_vl.data.times.date_parts import join_date_parts, stack_date_parts
from twotone_vl.errors import TwoToneError, listing, plural, warn
from twotone_vl.options import as_list


@dataclass(frozen=True)
class Roles:
    """The columns that the user named. `attributes` have one value for each series.

    Several `y` with no `series` are a series each or, with `as_variables`, the variables of one series.
    """

    x: Any = None
    y: Any = None
    series: Any = None
    columns: Sequence[Hashable] | None = None
    attributes: Sequence[Hashable] = ()
    as_variables: bool = False


@dataclass(frozen=True)
class Samples:
    """One variable's samples, in parallel arrays. `series` counts into the rows of `keys` and `attributes`.

    `inputs` are the arrays that a derived value was computed from: its 'original', and any 'baseline'.
    """

    series: Ints
    x: Floats
    value: Floats
    axis: Axis
    variable: str
    keys: pd.DataFrame
    attributes: pd.DataFrame
    inputs: Mapping[str, Floats] = field(default_factory=dict)

    @cached_property
    def names(self) -> list[str]:
        """Each series' name. Keys that read alike, as 1 and '1' do, are numbered, since a name stands for one row."""
        names, seen = [], Counter[str]()
        for name in map(to_name, self.keys.itertuples(index=False, name=None)):
            seen[name] += 1
            names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
        return names

    @property
    def named(self) -> bool:
        """Whether the series have names worth showing, as a lone column's own name is not."""
        return len(self.keys) > 1 or self.keys.columns[0] != "series" or self.names[0] not in ("", self.variable)

    @property
    def series_title(self) -> str:
        return ", ".join(map(str, self.keys.columns))

    def series_column(self) -> pd.Index:
        """Each sample's series for a public table: its key, or its name if the key has several columns."""
        keys = self.keys.iloc[:, 0].tolist() if self.keys.shape[1] == 1 else self.names
        index = pd.Index(keys, tupleize_cols=False)
        if index.dtype.kind == "f" and index.max() >= 2**53:  # long ids beside a missing one
            index = pd.Index(keys, dtype=object)
        return index.take(self.series)

    def take(self, rows: Any) -> "Samples":
        inputs = {name: own[rows] for name, own in self.inputs.items()}
        return replace(self, series=self.series[rows], x=self.x[rows], value=self.value[rows], inputs=inputs)

    def within(self, x_range: Sequence[Any]) -> "Samples":
        """The samples from one x to another, without the series that have none there."""
        low, high = self.axis.range(x_range)
        kept = self.take((self.x >= low) & (self.x <= high))
        if np.isnan(kept.value).all():
            raise TwoToneError(f"No value of {self.variable!r} is within x_range={list(x_range)}. Widen it.")
        held = np.bincount(kept.series, minlength=len(self.keys)) > 0
        keys, attributes = (table[held].reset_index(drop=True) for table in (self.keys, self.attributes))
        return replace(kept, series=(np.cumsum(held) - 1)[kept.series], keys=keys, attributes=attributes)

    def ranges(self) -> tuple[Floats, Floats]:
        """The least and the greatest value of each series, NaN for one with none. The samples are sorted by series."""
        starts, ends = np.flatnonzero(np.diff(self.series, prepend=-1)), np.full((2, len(self.keys)), np.nan)
        ends[:, self.series[starts]] = np.fmin.reduceat(self.value, starts), np.fmax.reduceat(self.value, starts)
        return ends[0], ends[1]

    def next_x(self) -> Floats:
        """For tidy samples, the x of the next in each one's series, and infinity after the last."""
        return np.append(np.where(np.diff(self.series) == 0, self.x[1:], np.inf), np.inf)

    def slices(self) -> list[slice]:
        """Where each series lies in samples that are sorted by series."""
        edges = np.searchsorted(self.series, np.arange(len(self.keys) + 1)).tolist()
        return list(map(slice, edges[:-1], edges[1:]))


def read_samples(frame: pd.DataFrame, roles: Roles, *, blank_ok: bool = False) -> list[Samples]:
    """The samples in input order: one `Samples`, or one for each `y` if there are several and a `series`."""
    refuse_empty(frame)
    ys, keys = as_list(roles.y), as_list(roles.series)
    levelled = isinstance(frame.columns, pd.MultiIndex) and not (keys or roles.columns or roles.attributes)
    if roles.columns is not None and roles.x is not None and not ys:  # such as years down and months across
        stacked = stack_date_parts(frame, as_list(roles.x), list(roles.columns))
        return read_samples(stacked, replace(roles, x="date", y="value", columns=None))
    if roles.columns is not None and ys:
        raise TwoToneError("columns= names the x of a table with a row for each series. Leave out y=, or columns=.")
    if levelled:
        found = _levels(frame, roles)
    elif roles.x is None and not ys and (keys or roles.columns is not None):
        found = [_row_a_series(frame, roles)]
    elif keys:
        found = _long(frame, roles)
    elif roles.as_variables and len(ys) > 1:
        nameless = pd.DataFrame({"series": [""]})
        found = [replace(_column_a_series(frame, replace(roles, y=y)), keys=nameless) for y in ys]
    else:
        found = [_column_a_series(frame, roles)]
    found = _without_unplaced(found)
    for samples in () if blank_ok else found:
        if np.isnan(samples.value).all():
            raise TwoToneError(f"Every value of {samples.variable!r} is missing, so there is nothing to draw.")
    return found


def _long(frame: pd.DataFrame, roles: Roles) -> list[Samples]:
    axis, x = read_axis(_x_column(frame, roles))
    codes, keys = number_series(frame, as_list(roles.series))
    if roles.x is None and isinstance(frame.index, pd.RangeIndex):
        x = pd.Series(codes).groupby(codes).cumcount().to_numpy(dtype=float)
    attributes = _attributes(frame, roles, codes, keys)
    return [
        Samples(codes, x, read_values(get_column(frame, y)), axis, str(y), keys, attributes)
        for y in _value_columns(frame, roles)
    ]


def _column_a_series(frame: pd.DataFrame, roles: Roles) -> Samples:
    axis, x = read_axis(_x_column(frame, roles))
    ys = _value_columns(frame, roles)
    values = [read_values(column) for column in get_columns(frame, ys)]
    keys = pd.DataFrame({"series": [to_name(y) for y in ys]})
    if len(ys) > 1 and roles.attributes:
        raise TwoToneError(
            f"A table with a column for each series has no place for {listing(roles.attributes)}. "
            "Reshape it to a row for each series, or to a long table, and pass series=."
        )
    codes = np.repeat(np.arange(len(ys), dtype=np.int32), len(frame))
    attributes = _attributes(frame, roles, codes, keys)
    if len(ys) == 1:
        return Samples(codes, x, values[0], axis, str(ys[0]), keys, attributes)
    return Samples(codes, np.tile(x, len(ys)), np.concatenate(values), axis, "value", keys, attributes)


def _levels(frame: pd.DataFrame, roles: Roles) -> list[Samples]:
    x_names = [name for name in as_list(roles.x) if name not in list(frame.columns)]
    axis, x = read_axis(_x_column(flattened(frame) if x_names else frame, roles))
    found = []
    for part in by_variable(frame, as_list(roles.x), as_list(roles.y)):
        values = [read_values(column.rename(to_name(tuple(part.keys.loc[i])))) for i, column in part.values.items()]
        codes, attributes = np.repeat(np.arange(len(values)), len(x)), pd.DataFrame(index=part.keys.index)
        x_of_all = np.tile(x, len(values))
        found.append(Samples(codes, x_of_all, np.concatenate(values), axis, part.variable, part.keys, attributes))
    return found


def _row_a_series(frame: pd.DataFrame, roles: Roles) -> Samples:
    named = [*as_list(roles.series), *roles.attributes]
    codes, keys = number_series(frame, as_list(roles.series))
    labels = as_list(roles.columns) or x_labels([label for label in frame.columns if label not in named])
    if not labels:
        raise TwoToneError(
            "No column is named like a date, year, month or time. Name the columns that make up a series "
            f"with columns=, or pass x= and y= for a long table. The columns are {listing(frame.columns)}."
        )
    values = np.column_stack([read_values(column) for column in get_columns(frame, labels)])
    axis, x = read_axis(pd.Series(labels, name=frame.columns.name))
    if axis.kind == "number" and frame.columns.name is None and np.all((x >= 1000) & (x < 2500) & (x % 1 == 0)):
        axis = replace(axis, title="year")
    attributes = _attributes(frame, roles, codes, keys)
    return Samples(np.repeat(codes, len(x)), np.tile(x, len(frame)), values.ravel(), axis, "value", keys, attributes)


def read_values(column: pd.Series) -> Floats:
    """A column that is to be drawn, as numbers."""
    return to_numbers(column, " If it holds states, pass scale='nominal'.")


def _x_column(frame: pd.DataFrame, roles: Roles) -> pd.Series:
    if parts := [get_column(frame, name) for name in as_list(roles.x)]:
        return parts[0] if len(parts) == 1 else join_date_parts(parts)
    levels = [i for i, name in enumerate(frame.index.names) if name not in as_list(roles.series)]
    if len(levels) != 1:
        raise TwoToneError(f"Pass x=. The choices are {listing([*frame.index.names, *frame.columns])}.")
    return pd.Series(frame.index.get_level_values(levels[0]))


def _value_columns(frame: pd.DataFrame, roles: Roles) -> list[Hashable]:
    if ys := as_list(roles.y):
        return list(dict.fromkeys(ys))
    named = [*as_list(roles.x), *as_list(roles.series), *roles.attributes]
    rest = [label for label in frame.columns if label not in named]
    doubtful = [label for label, dtype in frame.dtypes.items() if dtype.kind not in "iuf" and label not in named]
    other = [column.name for column in get_columns(frame, doubtful) if not (is_numeric(column) or column.isna().all())]
    if other or not rest:
        raise TwoToneError(
            (f"Not every column holds numbers ({listing(other)}). " if other else "No column is left to draw. ")
            + f"Say which to use with x=, y= and series=. The columns are {listing(frame.columns)}."
        )
    return rest


def number_series(frame: pd.DataFrame, names: list[Hashable]) -> tuple[Ints, pd.DataFrame]:
    """Each row's series, numbered in order of appearance, and each series' key."""
    columns = [get_column(frame, name) for name in names] or [pd.Series(frame.index, name=frame.index.name or "series")]
    refuse_nested(columns[0])
    codes, distinct = _factorize(columns[0])
    keys = pd.DataFrame({columns[0].name: distinct})
    for column in columns[1:]:
        inner, distinct = _factorize(column)
        codes, pairs = pd.factorize(codes * len(distinct) + inner)
        keys = keys.iloc[pairs // len(distinct)].reset_index(drop=True)
        keys[column.name] = distinct.take(pairs % len(distinct))
    return codes, keys


def _factorize(column: pd.Series) -> tuple[Ints, pd.Index]:
    """Where a name fills many rows in a run, only its first is looked up: comparing texts is quicker than hashing."""
    if not isinstance(column.dtype, pd.StringDtype) or len(column) < 1000 or column.iloc[:20].nunique(False) > 1:
        return pd.factorize(column, use_na_sentinel=False)
    differs = pd.Series(column.array[1:] != column.array[:-1], copy=False).to_numpy(bool, na_value=True)
    starts = np.append(0, np.flatnonzero(differs) + 1)
    codes, distinct = pd.factorize(column.iloc[starts], use_na_sentinel=False)
    return np.repeat(codes, np.diff(starts, append=len(column))), distinct


def _attributes(frame: pd.DataFrame, roles: Roles, codes: Ints, keys: pd.DataFrame) -> pd.DataFrame:
    attributes = pd.DataFrame(index=keys.index)
    for name in roles.attributes:
        groups = get_column(frame, name).groupby(codes)
        varying = groups.nunique() > 1
        if varying.any():
            raise TwoToneError(
                f"{name!r} must have one value for each series, but varies within "
                f"{to_name(tuple(keys.iloc[varying.idxmax()]))!r}. Summarise it for each series first."
            )
        attributes[name] = groups.first()
    return attributes


def _without_unplaced(found: list[Samples]) -> list[Samples]:
    unplaced, title = np.isnan(found[0].x), found[0].axis.title
    if not unplaced.any():
        return found
    if unplaced.all():
        raise TwoToneError(f"Every value of {title!r} is missing. Choose another column for x=.")
    warn_unplaced(int(sum(np.isfinite(samples.value[unplaced]).sum() for samples in found)), title)
    return [samples.take(~unplaced) for samples in found]


def warn_unplaced(count: int, title: str) -> None:
    """Report values that have no x."""
    if count:
        warn(f"Left out {plural(count, 'value')} with no {title!r}. Fill in {title!r}, or drop those rows.")
