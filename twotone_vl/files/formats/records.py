"""JSON and JSON Lines as a table."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.errors import TwoToneError, listing, warn
from twotone_vl.files.formats.nested import are_times, named_series, unnested
from twotone_vl.files.formats.source import MAX_DEPTH, MAX_MARKUP_BYTES, check_bytes, check_shape
from twotone_vl.files.hints import Hints
from twotone_vl.files.tables.cells import tidy
from twotone_vl.files.tables.columns import read_columns
from twotone_vl.files.tables.header import unique_names
from twotone_vl.files.tables.mixed import read_rows, with_points

_BETWEEN = re.compile(r"(?:[\s\x1e]|(?:```|//|#).*|/\*(?s:.*?)\*/)*+")  # blanks, comments and code fences
_START = re.compile(r"""\{\s*["'}/]|\[\s*(?:[\[{"\]/]|(?:-?[\d.eE+-]+|null)\s*(?:,|\]\s*$))""")


def looks_like_json(text: str) -> bool:
    return bool(_START.match(text, _skip(text, 0)))


def _skip(text: str, position: int) -> int:
    return gap.end() if (gap := _BETWEEN.match(text, position)) else position


def read_json(text: str, hints: Hints) -> pd.DataFrame:
    """The table in one JSON value, or in a value for each line."""
    check_bytes(len(text), MAX_MARKUP_BYTES, "Save it as CSV or Parquet.")
    _check_depth(text)
    values = list(_values(text))
    table = _find_table(values[0], hints) if len(values) == 1 else values
    if isinstance(table, list) and table and all(isinstance(row, list) for row in table):
        if all(table) and not isinstance(table[0][0], str) and len(table) > 2 and are_times([row[0] for row in table]):
            hints = replace(hints, date_columns=(*hints.date_columns, "0")) if not hints.header else hints
        return read_rows(table, hints)
    hints.warn_unused("JSON records")
    columns = _by_column(unnested(table)) if isinstance(table, list) else table
    if not any(columns.values()):
        raise TwoToneError("It has no rows of data.")
    check_shape(max(map(len, columns.values())), len(columns))
    names = unique_names([tidy(str(name)) for name in columns])
    read = {
        name: _column(cells if name in hints.text_columns else with_points(cells, hints.decimal))
        for name, cells in zip(names, columns.values(), strict=True)
    }
    return read_columns(pd.DataFrame(read), replace(hints, decimal="."))


def _check_depth(text: str) -> None:
    """Refuse deep nesting before the parser recurses into it."""
    bare = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(bare.translate(None, bytes(set(range(256)) - set(b'"[]{}'))), np.uint8)
    brackets = marks[(marks != ord('"')) & ~np.logical_xor.accumulate(marks == ord('"'))]
    steps = np.where(np.isin(brackets, list(b"[{")), np.int8(1), np.int8(-1))
    if steps.cumsum(dtype=np.int32).max(initial=0) > MAX_DEPTH:
        raise TwoToneError(
            f"It is nested more than {MAX_DEPTH} levels deep, which is the limit. Save a list of records."
        )


def _values(text: str) -> Iterator[Any]:
    decoder, position = json.JSONDecoder(strict=False), 0
    while (position := _skip(text, position)) < len(text):
        try:
            value, position = decoder.raw_decode(text, position)
        except ValueError as error:
            raise TwoToneError(f"It is not valid JSON. {error}. Correct it there.") from error
        yield value


def _find_table(value: Any, hints: Hints) -> Any:
    """The list of rows or the dict of columns: the value itself, or the one table inside it."""
    tables = dict(_tables(value, ""))
    if hints.sheet is not None and str(hints.sheet) in tables:
        return tables[str(hints.sheet)]
    if len(tables) > 1 and "data" in tables and hints.sheet is None:
        return tables["data"]
    if len(tables) > 1 and hints.sheet is None and (series := named_series(tables)):
        return series
    if len(tables) > 1 or (tables.keys() - {""} and hints.sheet is not None):
        raise TwoToneError(f"Say which of its tables to read with sheet=. The choices are {listing(tables)}.")
    if hints.sheet is not None:
        warn("sheet= has no effect, as the JSON is one table. Leave it out.")
    return next(iter(tables.values()), value if isinstance(value, list) else [value])


def _tables(value: Any, path: str) -> Iterator[tuple[str, Any]]:
    """Each list of rows or dict of columns, with its path."""
    if isinstance(value, list):
        if len(value) == 2 and isinstance(value[0], dict) and isinstance(value[1], list):  # metadata, then the rows
            yield path, value[1]
        elif not path or (value and isinstance(value[0], dict | list)):
            yield path, value
    elif isinstance(value, dict):
        if (table := _as_columns(value)) is not None:
            yield path, table
        else:
            for key, inner in value.items():
                yield from _tables(inner, f"{path}.{key}" if path else key)


def _as_columns(value: dict[str, Any]) -> dict[str, list[Any]] | None:
    """A dict of lists or of dicts, or pandas' 'split' form, as columns."""
    names, rows, index = (value.get(key, ()) for key in ("columns", "data", "index"))
    if (
        _is_flat(names, list)
        and isinstance(rows, list)
        and all(_is_flat(r, list) and len(r) == len(names) for r in rows)
    ):
        columns = {str(name): [row[i] for row in rows] for i, name in enumerate(names)}
        return _with_index(columns, index) if _is_flat(index, list) and len(index) == len(rows) else columns
    if lists := {key: inner for key, inner in value.items() if _is_flat(inner, list) and inner}:
        if any(isinstance(inner, dict | list) and any(_tables(inner, key)) for key, inner in value.items()):
            return None
        if len({len(cells) for cells in lists.values()}) > 1:
            sizes = ", ".join(f"{key!r} has {len(cells):,}" for key, cells in list(lists.items())[:10])
            raise TwoToneError(f"Its columns differ in length: {sizes}. Fill the gaps with null.")
        return lists
    if len(value) > 1 and _is_flat(value, dict) and all(key[:1].isdigit() for key in value):  # a pandas Series
        return _with_index({"value": list(value.values())}, list(value))
    if value and all(_is_flat(inner, dict) for inner in value.values()):
        inner_keys = list(dict.fromkeys(key for inner in value.values() for key in inner))
        check_shape(len(value) * len(inner_keys), 1)
        if all(key[:1].isdigit() for key in inner_keys) and list(value) != [str(i) for i in range(len(value))]:
            return _with_index({name: [cells.get(k) for k in inner_keys] for name, cells in value.items()}, inner_keys)
        return _with_index(_by_column(list(value.values())), list(value))
    return None


def _is_flat(value: Any, kind: type) -> bool:
    items = value.values() if isinstance(value, dict) else value
    return isinstance(value, kind) and not any(isinstance(item, dict | list) for item in items)


def _with_index(columns: dict[str, list[Any]], index: list[Any]) -> dict[str, list[Any]]:
    """The columns, after one of the rows' keys unless those only count the rows."""
    if list(map(str, index)) == list(map(str, range(len(index)))):
        return columns
    unix = all(re.fullmatch(r"\d{12,13}", str(key)) for key in index)
    name = "timestamp" if unix else "index"
    return {f"{name} (key)" if name in columns else name: index, **columns}


def _by_column(rows: list[Any]) -> dict[str, list[Any]]:
    """Records as columns, with dotted names for nested fields. Bare values are one column."""
    if not any(isinstance(row, dict) for row in rows):
        return {"value": rows}
    if strays := [row for row in rows if row is not None and not isinstance(row, dict)]:
        raise TwoToneError(f"Among its records is {json.dumps(strays[0])[:40]}, which is not one. Remove it.")
    records = [dict(_fields(row, "")) if dict in map(type, row.values()) else row for row in rows if row]
    names = dict.fromkeys(name for record in records for name in record)
    check_shape(len(records), len(names))
    return {name: [record.get(name) for record in records] for name in names}


def _fields(record: dict[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _fields(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _column(cells: Sequence[Any]) -> pd.Series:
    """Numbers as they are, and anything else as text for `read_columns` to judge."""
    kinds = set(map(type, cells))
    if kinds <= {int, float, type(None)} and not any(type(cell) is int and abs(cell) >= 1e15 for cell in cells):
        return pd.Series(cells, dtype=np.int64 if kinds == {int} else float)
    texts = [c if c is None or isinstance(c, str) else json.dumps(c, ensure_ascii=False) for c in cells]
    return pd.Series(texts, dtype=object)
