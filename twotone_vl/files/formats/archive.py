"""What a zip archive holds: a workbook, or a table among other files."""

import io
import re
import zipfile
import zlib
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Literal

from twotone_vl.errors import TwoToneError, listing, unknown
from twotone_vl.files.formats import source
from twotone_vl.files.hints import Hints

_TABLES = {".csv", ".tsv", ".txt", ".tab", ".dat", ".asc", ".json", ".jsonl", ".ndjson", ".parquet", ".gz"}
_TABLES |= {".xlsx", ".xls", ".xlsb", ".ods", ""}
_ABOUT = re.compile(r"(?i)read_?me|licen[cs]e|meta_?dat|codebook|citation|manifest|datapackage")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, NotImplementedError)


def kind_of_zip(content: bytes) -> Literal["xlsx", "other workbook", "archive"]:
    """Workbooks are zip archives too, whose size unpacked is checked here."""
    with _open(content) as archive:
        members = archive.infolist()
    names = {member.filename for member in members}
    if not ({"xl/workbook.xml", "xl/workbook.bin"} & names or {"content.xml", "mimetype"} <= names):
        return "archive"
    size = sum(member.file_size for member in members if not re.search("/media/|^Pictures/", member.filename))
    source.check_bytes(size, source.MAX_MARKUP_BYTES, "That is its size unpacked. Save the sheet as CSV.")
    return "xlsx" if "xl/workbook.xml" in names else "other workbook"


def unpack(content: bytes, hints: Hints) -> tuple[bytes, Hints]:
    """The one table in an archive, or the one that `sheet` names, and the options that are left for it."""
    with _open(content) as archive:
        paths = [PurePosixPath(member.filename) for member in archive.infolist() if not member.is_dir()]
        paths = [path for path in paths if not path.name.startswith(".") and "__MACOSX" not in path.parts]
        tables = [path for path in paths if path.suffix.lower() in _TABLES] or paths
        tables = [path for path in tables if not _ABOUT.search(path.name)] or tables
        if named := [path for path in paths if hints.sheet in (str(path), path.name)]:
            tables, hints = named, replace(hints, sheet=None)
        if not tables:
            raise source.not_a_table("an empty zip archive")
        if len(tables) > 1 and hints.sheet is not None:
            raise unknown("file in the archive", hints.sheet, tables)
        if len(tables) > 1:
            raise TwoToneError(f"Say which of its files to read with sheet=. The choices are {listing(tables)}.")
        member = next(member for member in archive.infolist() if PurePosixPath(member.filename) == tables[0])
        if member.flag_bits & 1:
            raise TwoToneError("It is a zip archive with a password. Unpack it first.")
        source.check_bytes(member.file_size, source.MAX_BYTES, "That is its size unpacked. Unpack it first.")
        try:
            with archive.open(member) as file:
                return source.read_bytes(file), hints
        except _DAMAGE as error:
            raise _damaged(error) from error


def _open(content: bytes) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(io.BytesIO(content))
    except _DAMAGE as error:
        raise _damaged(error) from error


def _damaged(error: Exception) -> TwoToneError:
    return TwoToneError(f"It is a damaged or incomplete workbook or zip archive ({error}). Fetch or save it again.")
