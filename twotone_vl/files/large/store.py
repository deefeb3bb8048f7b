"""The blocks of a large file as Parquet files, with one type for each column."""

import warnings
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from twotone_vl.data.times.dates import AmbiguousDates
from twotone_vl.errors import TwoToneError, warn
from twotone_vl.files.hints import Hints
from twotone_vl.files.tables.columns import convert_columns
from twotone_vl.files.tables.dated import order_shown
from twotone_vl.files.tables.marks import Tally, describe_strays

Blocks = Callable[[Hints], Iterator[pd.DataFrame]]


@dataclass
class Store:
    """Parquet files that make up one table, and what its columns are called in them."""

    files: list[Path] = field(default_factory=list)
    names: dict[Hashable, str] = field(default_factory=dict)
    attrs: dict[str, Any] = field(default_factory=dict)


class _Unlike(Exception):
    """A column is not of the same kind in every block."""


def store_blocks(blocks: Blocks, hints: Hints, decimal: str | None, folder: Path, *, typed: bool) -> Store:
    """Convert and save each block. If one shows that those before it were misread, start again with that known."""
    said: dict[str, None] = {}
    while True:
        tally = Tally()
        try:
            with warnings.catch_warnings(record=True, action="always") as caught:
                frames = (convert_columns(cells, hints, decimal, tally, typed=typed) for cells in blocks(hints))
                store = _save(frames, folder)
            break
        except _Unlike as unlike:
            said |= {describe_strays(tally.strays): None} if tally.strays else {}
            hints = replace(hints, text_columns=(*hints.text_columns, str(unlike)))
        except AmbiguousDates:
            if hints.date_order or not (order := next(filter(None, map(order_shown, blocks(hints))), None)):
                raise
            hints = replace(hints, date_order=order)
        finally:
            said |= dict.fromkeys(str(warning.message) for warning in caught)
    for message in list(said)[:10]:
        warn(message)
    tally.report()
    return replace(store, attrs={"units": tally.units} if tally.units else {})


def _save(frames: Iterator[pd.DataFrame], folder: Path) -> Store:
    import pyarrow as pa
    import pyarrow.parquet as pq

    store = Store()
    kinds: dict[Hashable, str] = {}
    for place, frame in enumerate(frames):
        store.names = store.names or {label: f"c{i}" for i, label in enumerate(frame.columns)}
        columns = {}
        for label, name in store.names.items():
            if label not in frame or frame[label].isna().all():
                columns[name] = pa.nulls(len(frame))
                continue
            if kinds.setdefault(label, kind := _kind(frame[label])) != kind:
                raise _Unlike(label)
            columns[name] = pa.array(frame[label], from_pandas=True)
        if extra := [label for label in frame.columns if label not in store.names and label != "column 1"]:
            raise TwoToneError(f"Its {extra[0]!r} has no name and starts late. Name it in the header, or remove it.")
        store.files.append(folder / f"{place}.parquet")
        try:
            pq.write_table(pa.table(columns), store.files[-1])
        except OSError as error:
            raise TwoToneError(f"There is no room to convert it ({error}). Set TMPDIR to a larger disk.") from error
    if not store.files:
        raise TwoToneError("It has no rows of data.")
    return store


def _kind(column: pd.Series) -> str:
    if column.dtype.kind in "iufM":
        return f"time {column.dt.tz}" if column.dtype.kind == "M" else "number"
    return pd.api.types.infer_dtype(column)
