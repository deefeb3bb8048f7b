"""A sheet of a workbook as a table."""

import datetime as dt
import functools
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterable
from typing import Any

import pandas as pd

from twotone_vl.errors import TwoToneError, listing, unknown, warn
from twotone_vl.files.formats.source import MAX_MARKUP_BYTES, check_bytes, check_shape
from twotone_vl.files.hints import Hints
from twotone_vl.files.tables.cells import kind_of
from twotone_vl.files.tables.mixed import read_rows

_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_UNCOMPUTED = re.compile(rb"</f>(<v ?/>|<v></v>)?</c>")
_LAST_DAY = 2_958_466  # the end of the year 9999
_DAMAGE = (zipfile.BadZipFile, zlib.error, KeyError, IndexError, SyntaxError, TypeError, ValueError, OSError, EOFError)


def read_workbook(content: bytes, hints: Hints, *, xlsx: bool) -> pd.DataFrame:
    """The chosen sheet, by the same rules as the CSV file that it would be saved as."""
    try:
        rows = (_xlsx_rows if xlsx else _calamine_rows)(content, hints)
        _spell_durations(rows)
    except TwoToneError:
        raise
    except _DAMAGE as error:
        raise TwoToneError(f"It is a damaged or incomplete workbook ({error}). Open it and save it again.") from error
    return read_rows(rows, hints)


def _xlsx_rows(content: bytes, hints: Hints) -> list[list[Any]]:
    import openpyxl

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, which hold no data
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        shown = {sheet.title: sheet.sheet_state == "visible" for sheet in book.worksheets}
        sheet = book[_choose(shown, lambda name: _head(book[name]), hints)]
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


def _calamine_rows(content: bytes, hints: Hints) -> list[list[Any]]:
    """The rows of a sheet in any other format than .xlsx."""
    import python_calamine as calamine

    check_bytes(len(content), MAX_MARKUP_BYTES, "Save the sheet as CSV.")
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == calamine.SheetTypeEnum.WorkSheet]
        shown = {sheet.name: sheet.visible == calamine.SheetVisibleEnum.Visible for sheet in sheets}
        name = _choose(shown, lambda name: book.get_sheet_by_name(name).to_python(nrows=100), hints)
        sheet = book.get_sheet_by_name(name)
        check_shape(sheet.total_height + 1, sheet.total_width + 1)
        rows = [list(map(_calamine_value, row)) for row in sheet.to_python(skip_empty_area=False)]
    except calamine.PasswordError as error:
        raise TwoToneError("It is a workbook with a password. Save it without one.") from error
    except calamine.CalamineError as error:
        raise TwoToneError(
            f"It is a damaged or incomplete workbook ({error}), or has a password or too many cells. "
            "Open it and save it again, as CSV if need be."
        ) from error
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        _fill_down(rows[top : bottom + 1], left)
    return rows


def _calamine_value(value: Any) -> Any:
    if type(value) is float:
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    return value if type(value) in (int, dt.timedelta) else _text(value)


def _choose(shown: dict[str, bool], head: Callable[[str], Iterable[Any]], hints: Hints) -> str:
    """The name of the sheet to read, from whether each is visible and from its first rows."""
    if (wanted := hints.sheet) is not None:
        if str(wanted) in shown:
            return str(wanted)
        if isinstance(wanted, int) and 1 <= wanted <= len(shown):
            return list(shown)[wanted - 1]
        raise unknown("sheet", wanted, shown)
    names = [name for name in shown if shown[name]] or list(shown)
    # A cover or a page of notes has next to no numbers.
    numbers = {name: sum(kind_of(str(c)) == "number" for row in head(name) for c in row[:100]) for name in names}
    tables = [name for name in names if numbers[name] > 2] or [max(names, key=numbers.__getitem__)]
    if hints.for_chart:  # and a list of contents has few beside the sheets that it lists
        tables.sort(key=lambda name: numbers[name] < max(numbers.values()) / 4)
    if len(tables) > 1:
        warn(f"Read the sheet {tables[0]!r}, and not {listing(tables[1:], 5)}. Choose one with sheet=.")
    return tables[0]


def _head(sheet: Any) -> Iterable[Any]:
    sheet.reset_dimensions()
    return sheet.iter_rows(max_row=100, max_col=100, values_only=True)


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
