"""Cells that come with types, from a workbook or JSON, where numbers may be mixed with numbers saved as text."""

import csv
import io
import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from twotone_vl.files.formats.delimited import read_delimited
from twotone_vl.files.formats.source import check_shape
from twotone_vl.files.hints import Hints
from twotone_vl.files.tables.cells import decimal_mark, number, tidy


def read_rows(rows: list[list[Any]], hints: Hints) -> pd.DataFrame:
    """Rows of cells, by the same rules as the CSV file that they would be saved as."""
    check_shape(len(rows), max(map(len, rows), default=0))
    columns = [
        cells if any(str(cell) in hints.text_columns for cell in cells[:100]) else with_points(cells, hints.decimal)
        for cells in itertools.zip_longest(*rows)
    ]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(zip(*columns, strict=True))
    return read_delimited(text.getvalue(), replace(hints, delimiter=",", decimal="."))


def with_points(cells: Sequence[Any], decimal: str | None) -> Sequence[Any]:
    """A column whose texts with a decimal comma are spelled as its true numbers are, which have no mark to settle."""
    texts = {cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)}
    if decimal != "," and not any("," in text for text in texts):
        return cells
    marks = {text: decimal_mark(tidy(text)) for text in texts}
    shown = [mark for mark in marks.values() if mark in (".", ",")]
    if (max(".,", key=shown.count) if shown else decimal) != ",":
        return cells
    plain = {text: number(tidy(text), ",") or text for text, mark in marks.items() if mark}
    return [plain.get(cell, cell) if isinstance(cell, str) else cell for cell in cells]
