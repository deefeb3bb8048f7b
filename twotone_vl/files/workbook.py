"""A sheet of an .xlsx workbook as a table."""

import csv
import datetime as dt
import io
import re
import warnings
import zipfile
import zlib
from dataclasses import replace
from typing import Any

import pandas as pd

from twotone_vl.errors import TwoToneError, listing, unknown, warn
from twotone_vl.files.cells import kind_of
from twotone_vl.files.delimited import read_delimited
from twotone_vl.files.hints import Hints
from twotone_vl.files.source import MAX_MARKUP_BYTES, check_bytes, check_shape, not_a_table

_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_UNCOMPUTED = re.compile(rb"</f>(<v ?/>|<v></v>)?</c>")
_DAMAGE = (zipfile.BadZipFile, zlib.error, KeyError, IndexError, SyntaxError, TypeError, ValueError, OSError, EOFError)


def read_workbook(content: bytes, hints: Hints) -> pd.DataFrame:
    """The chosen sheet, by the same rules as the CSV file that it would be saved as."""
    try:
        rows = _sheet_rows(content, hints)
    except TwoToneError:
        raise
    except _DAMAGE as error:
        raise TwoToneError(f"It is a damaged or incomplete workbook ({error}). Open it and save it again.") from error
    width = max(map(len, rows), default=0)
    check_shape(len(rows), width)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(row + [""] * (width - len(row)) for row in rows)
    return read_delimited(text.getvalue(), replace(hints, delimiter=",", decimal=hints.decimal or "."))


def _sheet_rows(content: bytes, hints: Hints) -> list[list[str]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise not_a_table("a zip archive, but not an .xlsx workbook")
        size = sum(member.file_size for member in archive.infolist() if "/media/" not in member.filename)
        check_bytes(size, MAX_MARKUP_BYTES, "That is its size unpacked. Save the sheet as CSV.")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, which hold no data
        sheet = _choose(openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True), hints.sheet)
        sheet.reset_dimensions()  # many programs write them wrongly
        rows, width = [], 0
        for cells in sheet.iter_rows():
            rows.append([_text(cell) for cell in cells])
            while rows[-1] and not rows[-1][-1]:
                rows[-1].pop()
            width = max(width, len(cells))
            check_shape(len(rows), max(width, 1))
    with sheet._get_source() as source:  # the streaming reader reports neither merges nor formulas
        markup = source.read()
    if any(
        b't="str"' not in markup[markup.rfind(b"<c ", 0, m.start()) : m.start()] for m in _UNCOMPUTED.finditer(markup)
    ):
        warn("Some formulas have no saved result, and were read as missing. Open the workbook and save it again.")
    while rows and not rows[-1]:
        rows.pop()
    for letters, top, bottom in _MERGED.findall(markup):
        _fill_down(rows[int(top) - 1 : int(bottom)], openpyxl.utils.column_index_from_string(letters.decode()) - 1)
    return rows


def _choose(book: Any, wanted: str | int | None) -> Any:
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if wanted is not None:
        if str(wanted) in sheets:
            return sheets[str(wanted)]
        if isinstance(wanted, int) and 1 <= wanted <= len(sheets):
            return book.worksheets[wanted - 1]
        raise unknown("sheet", wanted, sheets)
    shown = [name for name, sheet in sheets.items() if sheet.sheet_state == "visible"] or list(sheets)
    numbers = {name: _count_numbers(sheets[name]) for name in shown}
    tables = [name for name in shown if numbers[name] > 2] or [max(shown, key=numbers.__getitem__)]
    if len(tables) > 1:
        warn(f"Read the sheet {tables[0]!r}, and not {listing(tables[1:], 5)}. Choose one with sheet=.")
    return sheets[tables[0]]


def _count_numbers(sheet: Any) -> int:
    """How many numbers a sheet starts with: a cover or a page of notes has next to none."""
    sheet.reset_dimensions()
    rows = sheet.iter_rows(max_row=100, max_col=100, values_only=True)
    return sum(kind_of(str(cell)) == "number" for row in rows for cell in row if cell is not None)


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, dt.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    if type(value) is int and re.fullmatch(r"00+", cell.number_format or ""):  # a key shown with leading zeros
        return str(value).zfill(len(cell.number_format))
    return str(value).replace("\r", "")


def _fill_down(rows: list[list[str]], column: int) -> None:
    """Give each row of a merged cell its text."""
    if rows and column < len(rows[0]):
        for row in rows[1:]:
            row.extend([""] * (column + 1 - len(row)))
            row[column] = rows[0][column]
