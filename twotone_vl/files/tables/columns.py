"""Columns of text as numbers, dates or tidy text."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.times.date_parts import part_named
from twotone_vl.data.times.dates import looks_like_date, parse_iso
from twotone_vl.errors import TwoToneError, unknown
from twotone_vl.files.hints import Hints
from twotone_vl.files.tables.annotations import is_unit
from twotone_vl.files.tables.cells import decimal_mark, is_code, is_key_name, is_marker, kind_of, number, tidy
from twotone_vl.files.tables.dated import read_dates
from twotone_vl.files.tables.marks import Tally, read_marks, without_status
from twotone_vl.files.tables.sentinels import warn_of_sentinels, without_sentinels

_AFTER_NUMBER = re.compile(r"[-+−]?[\d.,]+(?: |(?=°))(\D\S*)")


@dataclass
class _Text:
    """A column as its distinct tidy cells, and which of them each row has (-1 for none)."""

    name: Hashable
    codes: np.ndarray
    cells: list[str]

    @classmethod
    def of(cls, column: pd.Series, hints: Hints) -> "_Text":
        codes, distinct = pd.factorize(column)
        cells, markers = [tidy(str(cell)) for cell in distinct.tolist()], hints.markers
        return cls(column.name, codes, ["" if cell in markers else cell for cell in cells])

    @cached_property
    def marks(self) -> dict[str, str | None]:
        """The decimal mark of each cell that is not missing; nothing if the column is plainly not numbers."""
        head = self.cells[:50]
        words = [cell for cell in head if kind_of(cell) in ("text", "date")]
        if len(words) > max(len(head) / 2, 1) and not read_marks(words, ".", measured=False):
            return {}
        marks = {cell: decimal_mark(cell) for cell in self.cells if cell and not is_marker(cell)}
        return marks | {cell: decimal_mark(without_status(cell)) for cell, mark in marks.items() if mark is None}

    @property
    def is_numbers(self) -> bool:
        """Whether the cells are mostly numbers, and are not keys such as 01001. A month may be 01."""
        numbers = [cell for cell, mark in self.marks.items() if mark is not None]
        keys = all(map(str.isdigit, numbers)) and any(map(is_code, numbers))
        part = part_named(self.name) not in (None, "date") or str(self.name).lower() == "mm"
        padded = part and len(numbers) == len(self.marks)
        words = [cell for cell, mark in self.marks.items() if mark is None]
        mostly = len(numbers) >= len(words) or (len(numbers) > 1 and bool(read_marks(words, ".", measured=False)))
        return bool(numbers) and mostly and (not keys or padded)

    @property
    def unit(self) -> str:
        """The unit that follows every number, as in '21.5 °C', if there are too many numbers for them to be names."""
        unit = _AFTER_NUMBER.fullmatch(next(filter(None, self.cells), ""))
        if not unit or not is_unit(unit[1]) or len(self.cells) < 4 or is_key_name(self.name):
            return ""
        cells = [cell for cell in self.cells if cell and not is_marker(cell)]
        marks = [decimal_mark(cell.removesuffix(unit[1]).strip()) if cell.endswith(unit[1]) else None for cell in cells]
        many = len(cells) > 20 or (any(marks) and len(cells) > len(self.codes) / 2)
        return unit[1] if many and None not in marks else ""

    def as_text(self) -> pd.Series:
        return self.spread([cell or np.nan for cell in self.cells])

    def spread(self, values: list[Any], dtype: Any = None) -> pd.Series:
        """A value for each distinct cell, as a column."""
        spread = np.array([*values, np.nan], dtype=dtype or object)[self.codes]
        return pd.Series(spread if dtype else spread.tolist(), name=self.name)


def read_columns(frame: pd.DataFrame, hints: Hints, decimal: str | None = None, *, typed: bool = False) -> pd.DataFrame:
    """The table with each column in its natural type. In a `typed` format, text is never numbers.

    `decimal` is the mark to assume if neither the caller nor the cells say.
    """
    tally = Tally()
    frame = convert_columns(frame, hints, decimal, tally, typed=typed)
    if hints.for_chart:
        frame.attrs["strays"], tally.strays = tally.strays, {}
    tally.report()
    warn_of_sentinels(frame, hints)
    if tally.units:
        frame.attrs["units"] = tally.units
    return frame


def convert_columns(
    frame: pd.DataFrame, hints: Hints, decimal: str | None, tally: Tally, *, typed: bool = False
) -> pd.DataFrame:
    """What `read_columns` does to each part of a table, without the warnings that are about the whole."""
    labels = [str(label) for label in frame.columns]
    for name in (*hints.text_columns, *hints.date_columns):
        if name not in labels:
            raise unknown("column", name, labels)
    columns: dict[Hashable, pd.Series] = {}
    numeric: list[_Text] = []
    for place, (label, dtype) in enumerate(frame.dtypes.items()):
        if str(label) in hints.text_columns:
            columns[label] = _Text.of(frame[label], hints).as_text()
        elif _holds_text(frame, label, dtype, typed):
            if not any(map(looks_like_date, hints.markers)) and (times := parse_iso(frame[label])) is not None:
                columns[label] = times
            elif (text := _Text.of(frame[label], hints)).is_numbers and not typed:
                numeric.append(text)
            elif not typed and place and (unit := text.unit):
                numeric.append(replace(text, cells=[cell.removesuffix(unit).strip() for cell in text.cells]))
                tally.units[label] = unit
            else:
                columns[label] = text.as_text() if typed else _other(text, first=place == 0)
    if numeric:
        decimal = hints.decimal or _file_decimal(frame, numeric, decimal)
        columns |= {text.name: _numbers(text, decimal, tally) for text in numeric}
    if columns:
        frame = with_columns(frame, pd.DataFrame(columns))
    return read_dates(without_sentinels(frame, hints), hints)


def with_columns(frame: pd.DataFrame, columns: pd.DataFrame) -> pd.DataFrame:
    """The frame with some of its columns replaced."""
    joined = pd.concat([frame.drop(columns=columns.columns), columns], axis=1)
    return joined[frame.columns].set_axis(frame.columns, axis=1)


def _file_decimal(frame: pd.DataFrame, numeric: list[_Text], assumed: str | None) -> str | None:
    """The decimal mark of a whole file; None if its numbers show both."""
    shown = {mark for text in numeric for mark in text.marks.values()} & {".", ","}
    if not shown:
        return assumed
    if assumed and (frame.select_dtypes("float") % 1 > 0).any(axis=None):
        shown.add(assumed)  # by the columns that are numbers already
    return shown.pop() if len(shown) == 1 else None


def _holds_text(frame: pd.DataFrame, label: Hashable, dtype: Any, typed: bool) -> bool:
    if dtype.kind != "O" or isinstance(dtype, pd.CategoricalDtype | pd.PeriodDtype):
        return False
    return not typed or pd.api.types.infer_dtype(frame[label]) == "string"


def _numbers(text: _Text, decimal: str | None, tally: Tally) -> pd.Series:
    """A column of numbers; or, if some cells are not, of text in which the numbers are spelled plainly."""
    marks = list(text.marks.values())
    if "." in marks or "," in marks:
        decimal = max(".,", key=marks.count)
    elif decimal is None and "?" in marks:
        example = next(without_status(cell) for cell, mark in text.marks.items() if mark == "?")
        raise TwoToneError(
            f"In {text.name!r}, {example!r} could be {number(example, '.')} or {number(example, ',')}. "
            "Name the decimal mark with decimal='.' or decimal=','."
        )
    plain = {cell: number(cell, decimal or ".") for cell in text.marks}
    odd = [cell for cell in plain if plain[cell] is None]
    measured = any(marks) or len(plain) > 30
    if odd and not is_key_name(text.name) and (marked := read_marks(odd, decimal or ".", measured=measured)):
        counts = np.bincount(text.codes[text.codes >= 0], minlength=len(text.cells)).tolist()
        for cell, count in zip(text.cells, counts, strict=True):
            if cell in marked:
                plain[cell] = marked[cell][0]
                tally.add(text.name, cell, marked[cell][1], count)
    elif odd:
        if all(map(str.isdigit, plain.keys() - odd)) and len(odd) > len(plain) / 10:
            return text.as_text()  # names such as 1, 2 and 6X
        tally.strays[text.name] = odd
        return text.spread([plain[cell] or cell if cell in plain else np.nan for cell in text.cells])
    column = text.spread([float(plain.get(cell) or "nan") for cell in text.cells], float)
    whole = all(str(cell).removeprefix("-").isdigit() for cell in plain.values())
    return column.astype(np.int64) if whole and (column.abs() < 2**53).all() else column


def _other(text: _Text, *, first: bool) -> pd.Series:
    """A column of nothing, of truth values, or of text."""
    present = set(text.cells) - {""}
    namibia = present in ({"NA"}, {"MM"}) and (is_key_name(text.name) or first)
    if all(kind_of(cell) == "marker" for cell in present) and not namibia:
        return text.spread([np.nan] * len(text.cells), float)
    truth = {"true": True, "false": False}
    if not namibia and all(cell.lower() in truth or is_marker(cell) for cell in present):
        return text.spread([truth.get(cell.lower(), np.nan) for cell in text.cells])
    return text.as_text()
