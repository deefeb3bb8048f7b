"""`events=`: labelled moments and spans of x, for all series or for one."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats, get_column, to_name
from twotone_vl.data.tables.samples import Samples
from twotone_vl.errors import TwoToneError, listing, plural, unknown, warn
from twotone_vl.transforms.series.wrap import WrappedRows
from twotone_vl.transforms.side_tables import read_option_table

MOST_EVENTS = 200

_SHAPE = "Give events= a table with the columns 'start' and 'label', 'end' for spans, and the series' for one row."


@dataclass(frozen=True)
class Event:
    """An event in one `row` of wrapped strips, between two shares of its length. `series` is a name, or None for all.

    A span that crosses the end of a row has a piece in each, and only its `first` is labelled.
    """

    label: str
    when: str
    series: str | None
    row: int
    start: float
    end: float
    first: bool


def read_events(table: Any, samples: Samples, rows: WrappedRows) -> list[Event]:
    """The user's events in order of time, cut to the rows. One that lies outside them is left out, with a warning."""
    if not isinstance(table, str) and hasattr(table, "__len__") and not len(table):
        return []
    frame, axis = read_option_table(table, "events"), samples.axis
    if len(frame) > MOST_EVENTS:
        raise TwoToneError(
            f"events= has {len(frame):,} rows; the limit is {MOST_EVENTS}. Draw more as a layer of your own."
        )
    start_name = _find(frame, "start", axis.title, "x", "date", "time")
    label_name, end_name = _find(frame, "label", "name", "event", besides=list(samples.keys)), _find(frame, "end")
    keys = [name for name in samples.keys if name in frame]
    keys = keys if len(keys) == samples.keys.shape[1] else ["series"] * ("series" in frame)
    if start_name is None or label_name is None:
        raise TwoToneError(f"{_SHAPE} It has {listing(frame.columns)}.")
    if unused := [name for name in frame if name not in (start_name, label_name, end_name, *keys)]:
        warn(f"The columns {listing(unused)} of events= have no effect. {_SHAPE}")
    labels = [to_name(label) for label in get_column(frame, label_name)]
    start = _positions(get_column(frame, start_name), samples)
    end = start if end_name is None else _positions(get_column(frame, end_name), samples)
    end = np.where(np.isnan(end), start, end)
    if wrong := [label for label, right in zip(labels, start <= end, strict=True) if not right]:
        raise TwoToneError(f"The events {listing(wrong)} have no start, or end before it. Correct them in events=.")
    ends = axis.labels(np.append(start, end))
    when = [a if a == b else f"{a} to {b}" for a, b in zip(ends, ends[len(start) :], strict=False)]
    if axis.kind == "category":  # a name covers its whole column
        end = end + 1
    inside = np.flatnonzero((rows.place(end) >= rows.edges[0]) & (rows.place(start) <= rows.edges[-1]))
    if outside := [label for i, label in enumerate(labels) if i not in inside]:
        warn(f"Left out {plural(len(outside), 'event')} beyond the data: {listing(outside)}. Take them out of events=.")
    series, inside = _series(frame, keys, samples.names), inside[np.argsort(start[inside], kind="stable")]
    event, row, left, right = rows.split(start[inside], end[inside])
    pieces = zip(
        inside[event].tolist(), row.tolist(), left.tolist(), right.tolist(), np.diff(event, prepend=-1), strict=True
    )
    return [Event(labels[i], when[i], series[i], number, a, max(a, b), bool(new)) for i, number, a, b, new in pieces]


def _find(frame: pd.DataFrame, *names: str, besides: Any = ()) -> Hashable | None:
    """The first of some names that a column has, in any case."""
    labels = {str(label).casefold(): label for label in frame.columns if label not in besides}
    return next((labels[name.casefold()] for name in names if name.casefold() in labels), None)


def _positions(column: pd.Series, samples: Samples) -> Floats:
    return np.array([np.nan if pd.isna(value) or value == "" else samples.axis.position(value) for value in column])


def _series(frame: pd.DataFrame, keys: list[Any], names: list[str]) -> list[str | None]:
    """Each event's series. With all its key columns blank, it belongs to every series."""
    if not keys:
        return [None] * len(frame)
    blank = (frame[keys].isna() | (frame[keys] == "")).all(axis=1)
    found = [
        None if empty else to_name(key)
        for key, empty in zip(frame[keys].itertuples(index=False, name=None), blank, strict=True)
    ]
    if strangers := [name for name in found if name is not None and name not in names]:
        raise unknown("series in events=", strangers[0], names)
    return found
