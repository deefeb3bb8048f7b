"""A file's bytes, within the size limits, and the format that they are in."""

import gzip
import io
import os
import re
import sys
import zlib
from pathlib import Path
from typing import IO, Any

from twotone_vl.errors import TwoToneError

MAX_BYTES = 500_000_000
MAX_MARKUP_BYTES = 100_000_000  # JSON and unpacked xlsx, which take many times their size in memory
MAX_TABLE_CELLS = 100_000_000
MAX_COLUMNS = 20_000
MAX_DEPTH = 32

BIG = 'The command scans larger CSV and Parquet files without loading them, after pip install ".[big]".'
Source = str | os.PathLike[str] | IO[Any]

_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"SQLite format": "a database",
    b"ARROW1": "an Arrow file",
    b"\xfd7zXZ": "an xz archive",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive",
}


def name_of(source: Source) -> str:
    """What messages call the source."""
    if isinstance(source, str | os.PathLike):
        return "standard input" if os.fspath(source) == "-" else repr(os.fspath(source))
    return "the file"


def read_bytes(source: Source) -> bytes:
    """All of a file, a stream or standard input, unpacked if it is gzip."""
    try:
        content = _read(source)
        if content.startswith(b"\x1f\x8b"):
            content = _read(gzip.GzipFile(fileobj=io.BytesIO(content)))
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise TwoToneError("It is a damaged or incomplete gzip file. Fetch or save it again.") from error
    except OSError as error:
        raise TwoToneError(f"{error.strerror or error}.") from error
    for magic, kind in _OTHER_FORMATS.items():
        if content.startswith(magic):
            raise not_a_table(kind)
    return content


def _read(source: Any) -> bytes:
    if isinstance(source, str | os.PathLike):
        if os.fspath(source) == "-":
            return _read(getattr(sys.stdin, "buffer", sys.stdin))
        if re.match(r"(https?|ftp|s3|gs):/", os.fspath(source)):
            raise TwoToneError("Nothing is fetched from the network. Download the file, and give its path.")
        path = Path(os.path.expanduser(source) if isinstance(source, str) else source)
        check_bytes(path.stat().st_size, MAX_BYTES, BIG)
        with path.open("rb") as file:
            return _read(file)
    if not hasattr(source, "read"):
        raise TwoToneError(f"Give a path or an open file, not a {type(source).__name__}.")
    chunks, size = [], 0
    while chunk := source.read(1 << 24):
        chunks.append(chunk.encode(errors="replace") if isinstance(chunk, str) else chunk)
        size += len(chunks[-1])
        check_bytes(size, MAX_BYTES, BIG)
    return b"".join(chunks)


def not_a_table(kind: str) -> TwoToneError:
    return TwoToneError(f"It is {kind}. Save the table as CSV, TSV, JSON, JSON Lines, Parquet or a workbook.")


def check_bytes(size: int, limit: int, fix: str) -> None:
    if size > limit:
        raise TwoToneError(f"It holds more than the limit of {limit / 1e6:,.0f} MB. {fix}")


def check_shape(rows: int, columns: int, fix: str = BIG) -> None:
    """Refuse a table that would not fit in memory, before it is built."""
    if columns > MAX_COLUMNS:
        raise TwoToneError(
            f"It has {columns:,} columns; the limit is {MAX_COLUMNS:,}. Save it with a row for each sample."
        )
    if rows * columns > MAX_TABLE_CELLS:
        raise TwoToneError(f"It has {rows:,} rows of {columns:,} cells; the limit is {MAX_TABLE_CELLS:,} cells. {fix}")
