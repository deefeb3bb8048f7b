"""CSV and its kin as a table."""

import io
import re
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.errors import TwoToneError, plural, warn
from twotone_vl.files.formats.dialect import SPACES, split_rows
from twotone_vl.files.formats.layout import Layout, find_layout, first_table
from twotone_vl.files.formats.source import check_shape
from twotone_vl.files.hints import Hints
from twotone_vl.files.tables.cells import is_marker
from twotone_vl.files.tables.columns import read_columns, with_columns
from twotone_vl.files.tables.header import unique_names
from twotone_vl.files.tables.rows import find_end

_UNEVEN = (pd.errors.ParserError, pd.errors.ParserWarning)
_TAIL_LINES = 200
_USUAL_MARKERS = ("NA", "N/A", "NaN", "nan", "null", "NULL", "-", "#N/A")  # for speed: `read_columns` knows the rest


def read_delimited(text: str, hints: Hints) -> pd.DataFrame:
    """The table in a text, without what surrounds it."""
    text, cut = first_table(text, hints)
    layout = find_layout(text, hints)
    rows = without_footer(f"{text}\n".split("\n", layout.skip_lines)[-1], layout, hints)
    frame = with_key_parts(split_cells(rows, layout, hints), layout)
    if frame.empty:
        raise TwoToneError("It has no rows of data. If its only row is data, pass header=False.")
    if cut:
        cut.warn(text.count("\n"))
    frame = read_columns(frame, hints, layout.usual_decimal)
    frame.attrs |= layout.described(frame.columns)
    return frame


def split_cells(rows: str, layout: Layout, hints: Hints) -> pd.DataFrame:
    """Lines from below the header as named columns, of plain numbers or of text."""
    rows = _without_asides(rows, layout)
    width = max(len(layout.names), layout.body.width)
    check_shape(rows.count("\n"), width)
    frame = _read_cells(rows, layout, width, hints) if rows.strip() else pd.DataFrame()
    if layout.names:
        places = [place for place in frame.columns if place < len(layout.names)]
        if len(places) < frame.shape[1]:
            raise _too_many_cells(rows, layout, len(layout.names))
        frame.columns = pd.Index(unique_names([layout.names[place] for place in places]))
    else:
        frame.columns = pd.RangeIndex(frame.shape[1])
    return frame


def with_key_parts(frame: pd.DataFrame, layout: Layout) -> pd.DataFrame:
    """With a further column for each part of a key such as 'A,PC,AT', under a name such as 'freq,unit,geo\\time'."""
    name = layout.names[0] if layout.names and layout.delimiter != "," else ""
    parts = name.partition("\\")[0].split(",")
    if len(parts) < 2 or not re.fullmatch(r"\w+(,\w+)+(\\\w+)?", name) or set(parts) & set(frame.columns):
        return frame
    if name not in frame or frame[name].dtype.kind != "O" or (frame[name].str.count(",") != len(parts) - 1).any():
        return frame
    return pd.concat([frame, frame[name].str.split(",", expand=True).set_axis(parts, axis=1)], axis=1)


def without_footer(text: str, layout: Layout, hints: Hints) -> str:
    """The last lines of a table, up to its footnotes and totals."""
    count = (_TAIL_LINES if layout.body.width < 200 else _TAIL_LINES // 8) + (hints.skip_footer or 0)
    tail = text.rstrip("\n").rsplit("\n", count)
    start = [tail.pop(0)] if len(tail) > count else []
    while start and tail and sum(line.count('"') for line in tail) % 2 and len(start) < 20:
        start.append(tail.pop(0))  # the cut fell inside a quoted cell
    last = list(split_rows(tail, layout.delimiter))
    end = find_end(last, layout.body, hints)
    return "\n".join([*start, *tail[: last[end - 1].end if end else 0], ""])


def _without_asides(text: str, layout: Layout) -> str:
    """The lines, with blank ones in place of comments and repeats of the header."""
    text = f"\n{text}"
    for line in layout.header_lines:
        text = text.replace(f"\n{line}\n", "\n\n")

    def blank_comment(match: re.Match[str]) -> str:
        row = next(split_rows([match[1]], layout.delimiter))
        crossed_out = 0 in layout.body.typed and not is_marker(row.first)
        return "\n" if (row.is_comment or crossed_out) and match[1].count('"') % 2 == 0 else match[0]

    return (re.sub(r"\n(#.*)", blank_comment, text) if "\n#" in text else text)[1:]


def _read_cells(rows: str, layout: Layout, width: int, hints: Hints) -> pd.DataFrame:
    """The cells, as numbers where pandas cannot mistake them, and otherwise as text."""
    unsettled = layout.decimal is None and layout.delimiter != ","
    as_text = unsettled and ("," in rows or (layout.delimiter == ";" and "." in rows))
    types = {"dtype": object} if as_text else {"decimal": layout.decimal or "."}
    content = rows.encode(errors="replace")
    try:
        frame = _parse(content, layout, width, **types)
    except _UNEVEN:
        content, frame = _parse_trimmed(rows, layout, width, **types)
    _check_rows(frame, rows, layout)
    filled = frame.notna().to_numpy()
    texts = frame.select_dtypes(exclude=["number", "bool"])
    markers = [*_USUAL_MARKERS, *filter(is_marker, layout.missing)]
    if not as_text and texts.isin(markers).any(axis=None):
        marked = _parse(content, layout, width, markers, **types)[texts.columns]
        frame = with_columns(frame, marked.select_dtypes("number").dropna(axis=1, how="all"))
    if codes := _possible_codes(frame, rows, layout, hints):
        frame = with_columns(frame, _parse(content, layout, width, dtype=dict.fromkeys(codes, object))[codes])
    return _without_padding(frame, filled, layout)


def _parse(content: bytes, layout: Layout, width: int, missing: Sequence[str] = (), **options: Any) -> pd.DataFrame:
    with warnings.catch_warnings(action="error", category=pd.errors.ParserWarning):
        return pd.read_csv(
            io.BytesIO(content),
            sep=r"\s+" if layout.delimiter == SPACES else layout.delimiter,
            names=range(width),
            skipinitialspace=True,
            skip_blank_lines=width > 1,  # in a single column, a blank line is a missing value
            keep_default_na=False,
            na_values=["", *missing],
            index_col=False,
            low_memory=False,
            **options,
        )


def _parse_trimmed(rows: str, layout: Layout, width: int, **options: Any) -> tuple[bytes, pd.DataFrame]:
    """Parse rows that may be too long only by their trailing separators, or say what else is wrong."""
    content = "\n".join(line.rstrip(f" {layout.delimiter}") for line in rows.split("\n")).encode(errors="replace")
    try:
        return content, _parse(content, layout, width, **options)
    except _UNEVEN as error:
        if "EOF inside string" in str(error):
            raise _open_quote(rows, layout) from error
        raise _too_many_cells(rows, layout, len(layout.names) or width) from error


def _possible_codes(frame: pd.DataFrame, rows: str, layout: Layout, hints: Hints) -> list[int]:
    """The columns that were read as numbers but may be keys, whose digits matter."""
    names = layout.names or [str(place) for place in frame.columns]
    codes = [place for place, name in enumerate(names) if name in hints.text_columns]
    numbers = frame.select_dtypes("number")
    values = numbers.to_numpy(dtype=float)
    whole = np.all(np.isnan(values) | (values == np.floor(values)), axis=0)
    mark = r"[ \t]" if layout.delimiter == SPACES else re.escape(layout.delimiter)
    if whole.any() and any(
        re.search(rf'{start}[ "]{{0,40}}0\d+[ "]*(?:{mark}|\n)', f"\n{rows}") for start in ("\n", mark)
    ):
        return sorted({*codes, *numbers.columns[whole]})
    return sorted({*codes, *numbers.columns[whole & np.any(np.abs(values) >= 1e15, axis=0)]})


def _without_padding(frame: pd.DataFrame, filled: np.ndarray, layout: Layout) -> pd.DataFrame:
    """Without empty rows, unnamed empty columns and pandas' row numbers. A bare grid loses only those at its end."""
    rows, columns = np.logical_or.reduce(filled, axis=1), np.logical_or.reduce(filled, axis=0)
    grid = not layout.names and not layout.text_columns
    if grid or layout.body.width == 1:
        rows = np.maximum.accumulate(rows[::-1])[::-1]
    if grid:
        columns = np.maximum.accumulate(columns[::-1])[::-1]
    named = np.array([place < len(layout.names) and bool(layout.names[place]) for place in frame.columns], bool)
    frame = frame.loc[rows, columns | named].reset_index(drop=True)
    if not rows.all():  # the empty rows made whole numbers into floats
        floats = frame.select_dtypes("float")
        whole = floats.columns[((floats.round() == floats) & (floats.abs() < 2**53)).all()]
        frame = with_columns(frame, floats[whole].astype(np.int64))
    unnamed = layout.names[:1] == [""] and frame.shape[1] > 1 and 0 in frame
    return frame.drop(columns=0) if unnamed and (frame[0].astype(str) == frame.index.astype(str)).all() else frame


def _check_rows(frame: pd.DataFrame, rows: str, layout: Layout) -> None:
    """Warn of what shifts cells into other rows or columns."""
    if layout.delimiter == SPACES and (short := (frame.iloc[:, -1].isna() & frame[0].notna()).sum()):
        warn(
            f"Cells are missing from {plural(short, 'row')}. With only blanks between cells, they were taken to be the "
            "last ones. If they are not, write NA in the gaps."
        )
    if '"' in rows and len(frame) < rows.count("\n") and layout.body.width > 1:
        swallowed = (
            rf"\n(?:[^\n{re.escape(layout.delimiter)}]*{re.escape(layout.delimiter)}){{{layout.body.width - 1}}}.*\n"
        )
        for _, column in frame.select_dtypes(exclude=["number", "bool"]).items():
            for cell in column.dropna().unique():
                if isinstance(cell, str) and "\n" in cell and re.search(swallowed, cell):
                    warn(f"The quoted cell that starts {cell[:30]!r} holds whole rows. Check that its quote is closed.")
                    return


def _too_many_cells(rows: str, layout: Layout, width: int) -> TwoToneError:
    found = (row for row in split_rows(rows.split("\n"), layout.delimiter) if any(row.cells[width:]))
    row = next(found, None)
    where = f"Line {layout.skip_lines + row.start + 1:,} has {len(row.cells)} cells" if row else "A line has more cells"
    return TwoToneError(
        f"{where}, but the table has {plural(width, 'column')}. Put quotes around cells that contain "
        f"{layout.delimiter!r}, or say how the file is laid out with delimiter= and skip_rows=."
    )


def _open_quote(rows: str, layout: Layout) -> TwoToneError:
    line = next((i for i, line in enumerate(rows.split("\n")) if line.count('"') % 2), 0)
    return TwoToneError(f"A quote on line {layout.skip_lines + line + 1:,} is never closed. Close it, or remove it.")
