"""A sheet of an .xlsx workbook as a table."""

import datetime as dt
import functools
import io
import re
import warnings
import zipfile
import zlib
from typing import Any

import pandas as pd

from twotone_vl.errors import TwoToneError, listing, unknown, warn
from twotone_vl.files.cells import kind_of
from twotone_vl.files.hints import Hints
from twotone_vl.files.mixed import read_rows
from twotone_vl.files.source import MAX_MARKUP_BYTES, check_bytes, check_shape, not_a_table

_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_UNCOMPUTED = re.compile(rb"</f>(<v ?/>|<v></v>)?</c>")
_LAST_DAY = 2_958_466  # the end of the year 9999
_DAMAGE = (zipfile.BadZipFile, zlib.error, KeyError, IndexError, SyntaxError, TypeError, ValueError, OSError, EOFError)


def read_workbook(content: bytes, hints: Hints) -> pd.DataFrame:
    """The chosen sheet, by the same rules as the CSV file that it would be saved as."""
    try:
        rows = _sheet_rows(content, hints)
        _spell_durations(rows)
    except TwoToneError:
        raise
    except _DAMAGE as error:
        raise TwoToneError(f"It is a damaged or incomplete workbook ({error}). Open it and save it again.") from error
    return read_rows(rows, hints)


def _sheet_rows(content: bytes, hints: Hints) -> list[list[Any]]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise not_a_table("a zip archive, but not an .xlsx workbook")
        size = sum(member.file_size for member in archive.infolist() if "/media/" not in member.filename)
        check_bytes(size, MAX_MARKUP_BYTES, "That is its size unpacked. Save the sheet as CSV.")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, which hold no data
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheet = _choose(book, hints.sheet)
        book._date_formats = set()  # leave times as numbers, which openpyxl would round to milliseconds
        sheet.reset_dimensions()  # many programs write them wrongly
        rows, width = [], 0
        for cells in sheet.iter_rows():
            rows.append([_value(cell, book.epoch) for cell in cells])
            while rows[-1] and rows[-1][-1] == "":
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


def _value(cell: Any, epoch: dt.datetime) -> Any:
    """A number as it is, a duration or time of day as a timedelta, and anything else as text."""
    value = cell.value
    if type(value) not in (int, float):
        return "" if value is None else _text(value)
    form = cell.number_format or ""
    if (kind := _kind_of_format(form)) and abs(value) < _LAST_DAY:
        if kind == "duration" or -1 < value < 1:
            return dt.timedelta(days=value)
        from openpyxl.utils.datetime import from_excel

        return _text(from_excel(value, epoch)) if value > 0 else value
    return str(value).zfill(len(form)) if type(value) is int and re.fullmatch(r"00+", form) else value  # a padded key


@functools.cache
def _kind_of_format(form: str) -> str | None:
    from openpyxl.styles.numbers import is_date_format, is_timedelta_format

    return "duration" if is_timedelta_format(form) else "date" if is_date_format(form) else None


def _text(value: Any) -> str:
    if isinstance(value, dt.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value).replace("\r", "")


def _spell_durations(rows: list[list[Any]]) -> None:
    """Write durations as text, to the microsecond, unless all are whole seconds that were saved with few digits."""
    micros = {cell: cell // dt.timedelta.resolution for row in rows for cell in row if isinstance(cell, dt.timedelta)}
    whole = {cell: round(count, -6) for cell, count in micros.items()}
    if len(set(whole.values())) == len(whole) and all(abs(whole[cell] - micros[cell]) < 50 for cell in whole):
        micros = whole
    for row in rows if micros else ():
        row[:] = [_clock(micros[cell]) if isinstance(cell, dt.timedelta) else cell for cell in row]


def _clock(micros: int) -> str:
    seconds, fraction = divmod(abs(micros), 1_000_000)
    text = f"{'-' * (micros < 0)}{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return f"{text}.{fraction:06}" if fraction else text


def _fill_down(rows: list[list[Any]], column: int) -> None:
    """Give each row of a merged cell its text."""
    if rows and column < len(rows[0]):
        for row in rows[1:]:
            row.extend([""] * (column + 1 - len(row)))
            row[column] = rows[0][column]
