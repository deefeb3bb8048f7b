"""Big Parquet and CSV files as DuckDB relations, which are never read into memory."""

import glob
import io
import re
import tempfile
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import pandas as pd

from twotone_vl.errors import TwoToneError
from twotone_vl.files import hints_of, read_table
from twotone_vl.files.layout import HEAD, sniff_layout
from twotone_vl.limits import MAX_CELLS

BIG_CSV_BYTES = 200_000_000
BIG_PARQUET_ROWS = MAX_CELLS
HEAD_ROWS = 20_000

_PLAIN_TIME = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?)?")


@dataclass(frozen=True)
class Scan:
    """A file in DuckDB, and its first rows for choosing columns."""

    connection: Any
    relation: Any
    head: pd.DataFrame


def scan(path: Path, options: dict[str, Any]) -> Scan | None:
    """The file as a relation; None if it is small, DuckDB is absent, or only `read_table` can make sense of it."""
    if not path.is_file() or find_spec("duckdb") is None or options.keys() & {"skip_footer", "date_columns", "sheet"}:
        return None
    try:
        with path.open("rb") as file:
            start = file.read(HEAD)
    except OSError:
        return None
    parquet = start.startswith(b"PAR1")
    if not parquet and (path.stat().st_size < BIG_CSV_BYTES or start.lstrip().startswith((b"{", b"[", b"PK", b"\x1f"))):
        return None
    import duckdb

    settings: Any = {"autoinstall_known_extensions": False, "temp_directory": tempfile.gettempdir()}
    connection = duckdb.connect(config=settings)
    connection.execute("SET TimeZone = 'UTC'; SET enable_progress_bar = true; SET enable_progress_bar_print = false")
    try:
        relation = (_parquet if parquet else _csv)(connection, path, start, options)
        if relation is None:
            return None
        relation = _without_sentinels(relation, hints_of(**options).markers)
        return Scan(connection, relation, relation.limit(HEAD_ROWS).df())
    except duckdb.Error as error:
        raise TwoToneError(f"Cannot read {str(path)!r}: {str(error).strip()[:400]}") from error


def _parquet(connection: Any, path: Path, start: bytes, options: dict[str, Any]) -> Any:
    relation = connection.read_parquet(glob.escape(str(path.resolve())))
    return relation if relation.count("*").fetchall()[0][0] > BIG_PARQUET_ROWS else None


def _csv(connection: Any, path: Path, start: bytes, options: dict[str, Any]) -> Any:
    """The types are those that `read_table` finds in the first lines. A later cell that differs is an error."""
    layout = sniff_layout(path, hints_of(**options))
    if layout.encoding.lower() not in ("utf-8", "utf-8-sig", "ascii") or layout.delimiter == " ":
        return None
    typed = read_table(io.BytesIO(start[: start.rfind(b"\n") + 1]), **options)
    if len(typed.columns) != layout.body.width:
        return None
    raw = connection.read_csv(
        glob.escape(str(path.resolve())),
        auto_detect=False,
        header=False,
        skiprows=layout.skip_lines,
        sep=layout.delimiter,
        quotechar='"',
        escapechar='"',
        columns={f"c{i}": "VARCHAR" for i in range(len(typed.columns))},
    )
    markers = ", ".join(_quoted(marker, "'") for marker in ("", "NA", "NaN", *layout.missing))
    columns = []
    for i, (name, kind) in enumerate(zip(typed.columns, (dtype.kind for dtype in typed.dtypes), strict=True)):
        cell = f"CASE WHEN trim(c{i}) NOT IN ({markers}) THEN trim(c{i}) END"
        if kind == "M":
            sample = raw.limit(100).project(cell).fetchall()
            if not all(_PLAIN_TIME.fullmatch(text) for (text,) in sample if text):
                return None
            cell = f"CAST({cell} AS TIMESTAMP)"
        elif kind in "iuf":
            plain = f"replace(replace({cell}, '.', ''), ',', '.')" if layout.decimal == "," else cell
            cell = f"CAST({plain} AS DOUBLE)"
        else:
            cell = f"trim(c{i})"
        columns.append(f"{cell} AS {_quoted(str(name))}")
    return raw.project(", ".join(columns))


def _without_sentinels(relation: Any, markers: frozenset[str]) -> Any:
    numbers = ", ".join(repr(float(marker)) for marker in markers if re.fullmatch(r"-?\d+\.?\d*", marker))
    if not numbers:
        return relation
    columns = [
        f"CASE WHEN {name} NOT IN ({numbers}) THEN {name} END AS {name}"
        if re.search("INT$|INTEGER|DOUBLE|FLOAT|DECIMAL", str(kind))
        else name
        for name, kind in zip(map(_quoted, relation.columns), relation.types, strict=True)
    ]
    return relation.project(", ".join(columns))


def _quoted(text: str, mark: str = '"') -> str:
    return mark + text.replace(mark, 2 * mark) + mark
