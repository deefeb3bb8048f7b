"""Series that are nested in JSON: each has its names and a list of samples."""

from typing import Any

import numpy as np

from twotone_vl.data.times.date_parts import part_named
from twotone_vl.data.times.dates import looks_like_date
from twotone_vl.files.formats.source import check_shape

Record = dict[str, Any]
Columns = dict[str, list[Any]]


def unnested(records: list[Any]) -> list[Any]:
    """A record for each sample, with the other fields of its series; or the records as they are, if they are flat."""
    if not records or not all(isinstance(record, dict) for record in records):
        return records
    if not any(isinstance(field, list | dict) for field in records[0].values()) or len(records) > 100_000:
        return records
    inner = [key for key, field in records[0].items() if _is_list_of(field, dict) and _split(field[0])]
    if len(inner) == 1 and not _split(records[0]):  # the series are a level further down
        (key,) = inner
        return unnested([_without(record, [key]) | each for record in records for each in record.get(key) or []])
    if not any(map(_split, records[:5])):
        return records
    parts = [_split(record) for record in records]
    if any(part is None and _has_samples(record) for record, part in zip(records, parts, strict=True)):
        return records
    found = list(filter(None, parts))
    check_shape(sum(len(next(iter(samples.values()))) for _, samples in found), sum(map(len, found[0])))
    return [
        {f"series {key}" if key in samples else key: field for key, field in names.items()}
        | dict(zip(samples, row, strict=True))
        for names, samples in found
        for row in zip(*samples.values(), strict=True)
    ]


def named_series(tables: dict[str, Any]) -> list[Record] | None:
    """Lists of pairs under the names of their series, as one table."""
    pairs = {name: _from_rows(rows, None) if _is_list_of(rows, list) else None for name, rows in tables.items()}
    if not all(samples and list(samples) == ["time", "value"] for samples in pairs.values()):
        return None
    return unnested([{"series": name, "samples": rows} for name, rows in tables.items()])


def _split(record: Record) -> tuple[Record, Columns] | None:
    """A series' own fields, and its samples by column."""
    header = record.get("columns")
    found = {key: samples for key, field in record.items() if (samples := _samples(field, header))}
    if len(found) == 1:
        return _without(record, [*found, "columns"]), next(iter(found.values()))
    lists = {key: field for key, field in record.items() if isinstance(field, list) and len(field) > 1}
    flat = not any(isinstance(item, list | dict) for field in lists.values() for item in field[:1])
    if flat and len(lists) > 1 and len(set(map(len, lists.values()))) == 1 and any(map(are_times, lists.values())):
        times = next(key for key in lists if are_times(lists[key]))
        return _without(record, list(lists)), {"time": lists.pop(times), **lists}
    return None


def _samples(field: Any, header: Any) -> Columns | None:
    if _is_list_of(field, list):
        return _from_rows(field, header)
    if _is_list_of(field, dict):
        columns = {key: [row.get(key) for row in field] for key in dict.fromkeys(k for row in field for k in row)}
        timed = any(are_times(cells) or key == "x" or part_named(key) == "year" for key, cells in columns.items())
        return columns if timed and len(columns) > 1 else None
    if isinstance(field, dict) and len(field) > 1:  # the times are the keys
        times = [int(key) if key.isdecimal() and len(key) < 20 else key for key in field]
        return {"time": times, "value": list(field.values())} if are_times(times) else None
    return None


def _from_rows(rows: list[list[Any]], header: Any) -> Columns | None:
    """Pairs or longer rows, of which one place holds the time or a number that only rises."""
    if len(set(map(len, rows))) > 1 or len(rows[0]) < 2 or any(isinstance(cell, list | dict) for cell in rows[0]):
        return None
    columns = list(map(list, zip(*rows, strict=True)))
    if isinstance(header, list) and len(header) == len(columns):
        return dict(zip(map(str, header), columns, strict=True))
    place = next((i for i, cells in enumerate(columns) if are_times(cells)), None)
    if place is None and not (len(rows) > 2 and _are_numbers(columns[0]) and np.all(np.diff(columns[0]) > 0)):
        return None
    x = {"x" if place is None else "time": columns.pop(place or 0)}
    return x | {"value" if len(columns) == 1 else f"value {i}": cells for i, cells in enumerate(columns, 1)}


def are_times(cells: list[Any]) -> bool:
    """Whether cells are dates, or Unix times in order."""
    if all(isinstance(cell, str) for cell in cells):
        return all(map(looks_like_date, cells[:20]))
    if not _are_numbers(cells):
        return False
    numbers = np.array(cells, float)
    steps = np.diff(numbers)
    unix = any(3e8 * scale <= numbers.min() <= numbers.max() < 4.2e9 * scale for scale in (1, 1e3, 1e6, 1e9))
    return bool(unix and (np.all(steps > 0) or np.all(steps < 0)))


def _are_numbers(cells: list[Any]) -> bool:
    return all(type(cell) in (int, float) and abs(cell) < 1e300 for cell in cells)


def _has_samples(record: Record) -> bool:
    return any(_is_list_of(field, list) or _is_list_of(field, dict) for field in record.values())


def _is_list_of(field: Any, kind: type) -> bool:
    return isinstance(field, list) and bool(field) and all(isinstance(item, kind) for item in field)


def _without(record: Record, keys: list[str]) -> Record:
    return {key: field for key, field in record.items() if key not in keys and field != []}
