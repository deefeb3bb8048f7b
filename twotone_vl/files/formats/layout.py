"""How a delimited file is laid out, from its first lines alone."""

import itertools
import os
import warnings
from collections.abc import Collection, Hashable
from dataclasses import dataclass, replace
from typing import Any

from twotone_vl.data.times.date_parts import part_named
from twotone_vl.errors import TwoToneError
from twotone_vl.files.formats.decoding import decode
from twotone_vl.files.formats.dialect import SPACES, find_delimiter, split_rows
from twotone_vl.files.formats.sections import Break, find_breaks
from twotone_vl.files.formats.source import check_shape
from twotone_vl.files.hints import Hints
from twotone_vl.files.tables.cells import decimal_mark, is_code, kind_of
from twotone_vl.files.tables.header import TableHeader, find_header, unique_names
from twotone_vl.files.tables.rows import Body, Row

HEAD = 1 << 20  # characters
_HEAD_LINES = 5000
_HEAD_ROWS = 150


@dataclass(frozen=True)
class Layout:
    """What it takes to read the rows of a delimited file.

    `delimiter` is a space for runs of blanks. `names` is empty if there is no header. `decimal` is None if the
    first rows do not settle it. `missing` has the caller's markers and those seen among numbers; `text_columns`
    has the places of columns that are not numbers, such as keys with leading zeros.
    """

    delimiter: str
    header: TableHeader
    body: Body
    decimal: str | None
    missing: tuple[str, ...]
    text_columns: tuple[int, ...]
    header_lines: tuple[str, ...]
    encoding: str = "utf-8"

    @property
    def usual_decimal(self) -> str | None:
        """The decimal mark to assume. Files with commas between cells come from where it is a point."""
        return self.decimal or ("." if self.delimiter == "," else None)

    @property
    def names(self) -> list[str]:
        return self.header.names

    def described(self, columns: Collection[Hashable]) -> dict[str, Any]:
        """The `attrs` of the table: the units of these columns by name, and the title, where the file has them."""
        with warnings.catch_warnings(action="ignore"):  # of repeated names, which the reader gives
            named = zip(unique_names(self.names), self.header.units, strict=False)
        units = {name: unit for name, unit in named if unit and name in columns}
        return {key: said for key, said in (("units", units), ("title", self.header.title)) if said}

    @property
    def skip_lines(self) -> int:
        """The lines before the first row of data, the header among them."""
        return self.header.start


def sniff_layout(path: str | os.PathLike[str], hints: Hints = Hints()) -> Layout:  # noqa: B008
    """The layout of a CSV file of any size."""
    try:
        with open(path, "rb") as file:
            head = file.read(HEAD)
    except OSError as error:
        raise TwoToneError(f"Cannot read {os.fspath(path)!r}: {error.strerror}.") from error
    if len(head) == HEAD and b"\n" in head:  # end on a whole line, and in UTF-16 on a whole character
        end = head.rindex(b"\n") + 1
        head = head[: end + (end % 2 if head[end : end + 1] == b"\0" else 0)]
    text, encoding = decode(head, hints.encoding)
    return replace(find_layout(first_table(text, hints)[0], hints), encoding=encoding)


def first_table(text: str, hints: Hints) -> tuple[str, Break | None]:
    """The text up to where a second table starts, if one does and the caller has not said where the first ends."""
    if hints.skip_footer is not None or hints.header is False:
        return text, None
    rest = "".join(text.split("\n", hints.skip_rows or 0)[hints.skip_rows or 0 :]) if hints.skip_rows else text
    for cut in find_breaks(rest, find_delimiter(_head_lines(text, hints), hints)):
        first = text[: len(text) - len(rest) + cut.position]
        if not cut.settings:
            return first, cut
        with warnings.catch_warnings(action="ignore"):
            if find_layout(text, hints).skip_lines < first.count("\n"):  # else these lines are left out anyway
                return first, cut
    return text, None


def _head_lines(text: str, hints: Hints) -> list[str]:
    """The first lines, with blank ones in place of those to skip."""
    skip = hints.skip_rows or 0
    rest = "".join(text.split("\n", skip)[skip:])
    rest = rest[:end] if (end := rest.find("\n", HEAD)) > 0 else rest
    return [""] * skip + rest.split("\n", _HEAD_LINES)[:_HEAD_LINES]


def find_layout(text: str, hints: Hints) -> Layout:
    """The layout of a table, from the start of its text."""
    lines = _head_lines(text, hints)
    delimiter = find_delimiter(lines, hints)
    check_shape(1, max(len(line.split()) if delimiter == SPACES else line.count(delimiter) + 1 for line in lines))
    rows = _head_rows(lines, delimiter)
    if not any(row.filled for row in rows):
        raise TwoToneError(
            "There is no table where it should start. Change skip_rows=." if text.strip() else "It is empty."
        )
    body = Body.of(rows, hints.markers)
    header = find_header(rows, body, hints)
    data = [row for row in rows if row.start >= header.start and body.is_data(row)]
    if header.row and len(header.names) == body.width - 1 and data and _has_row_names(lines[data[0].start], data):
        header = replace(header, names=["", *header.names])
    if delimiter == SPACES and header.units and (short := len(header.names) - len(header.units)):
        dated = short > 0 and all(part_named(name) or name.lower() == "mm" for name in header.names[:short])
        header = replace(header, units=[""] * short + list(header.units) if dated else ())  # blanks hide empty cells
    columns = {column: {row.cell(column) for row in data[:50]} for column in body.kinds}
    numeric = [column for column, cells in columns.items() if body.kinds[column] in ("number", "marker")]
    cells = set().union(*(columns[column] for column in numeric))
    marks = {mark for cell in itertools.islice(sorted(cells), 2000) if (mark := decimal_mark(cell)) in (".", ",")}
    return Layout(
        delimiter,
        header,
        body,
        decimal=hints.decimal or (marks.pop() if len(marks) == 1 else None),
        missing=tuple(sorted({cell for cell in cells if kind_of(cell) == "marker"} | hints.markers)),
        text_columns=tuple(c for c in columns if c not in numeric or any(map(is_code, columns[c]))),
        header_lines=tuple(filter(str.strip, lines[header.row.start : header.start])) if header.row else (),
    )


def _head_rows(lines: list[str], delimiter: str) -> list[Row]:
    """The first rows, until enough of them are neither blank nor comments."""
    rows, count = [], 0
    for row in split_rows(lines, delimiter):
        rows.append(row)
        count += bool(row.filled and not row.is_comment)
        if count >= _HEAD_ROWS:
            break
    return rows


def _has_row_names(line: str, data: list[Row]) -> bool:
    """Whether rows start with a quoted name for which the header has no cell, as R writes them."""
    return line.startswith('"') and len({row.cells[0] for row in data}) == len(data) and any(r.cells[-1] for r in data)
