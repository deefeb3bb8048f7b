"""Rows of text, and how to tell the table's own from titles, labels and notes."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from twotone_vl.errors import warn
from twotone_vl.files.hints import Hints
from twotone_vl.files.tables.cells import Kind, kind_of, number

_COMMENT = re.compile(r'\s*"?(?:#[ \t]|##[^#]|[#%][\s",;]*$|#{3,}[^,;\t#]|#+$|//|%%|```|sep=)')
_NOTE = re.compile(
    r"(?i)[*†‡©]+ ?\w|\(\w\) |\[\w\] |\d\) |[¹²³]|\(\d+ rows?\b|(data )?(sources?|notes?|quelle|fuente|stand)\b.*:"
    r"|(last updated|generated|exported|downloaded|copyright)\b"
)
_TOTAL = re.compile(r"(?i)((grand )?totale?s?|sum|summe|gesamt|insgesamt|totaal|average|mean):?")
_JUDGED = 60  # of a very wide row, the cells at each end that are looked at


def is_comment(line: str) -> bool:
    """Whether a line is a comment, unlike '#ff0000,3', '#,name' and '% change,year'."""
    if _COMMENT.match(line):
        return not re.match(r'"?# of |#\t', line)
    if line.startswith("% "):
        return not re.search(r"\S[,;\t]\S", line)
    tagged = line.startswith("#") and re.match(r"#[^,;\t|]", line) and not re.match(r"#N/A|#[A-Z/0]+[!?]", line)
    return bool(tagged) and not any(kind_of(cell.strip(' "')) == "number" for cell in re.split(r"[,;\t|]", line)[1:20])


@dataclass
class Row:
    """The tidy cells of the lines from `start` up to `end`."""

    cells: list[str]
    start: int
    end: int
    is_comment: bool = False

    @cached_property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @cached_property
    def first(self) -> str:
        return next(filter(None, self.cells), "")

    @property
    def uncommented(self) -> list[str]:
        """The cells without the mark that starts a comment, which among blanks may be a cell of its own."""
        first = self.cell(0).lstrip("#%/ ")
        return [first, *self.cells[1:]] if first or not self.cell(0) else self.cells[1:]

    @property
    def is_prose(self) -> bool:
        return self.is_comment or bool(_NOTE.match(self.first)) or ": " in f"{self.first} " or self.first.count(" ") > 4

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Body:
    """What the table's own rows are like: how many cells they have, and what each column in use holds."""

    width: int
    used: int
    kinds: dict[int, Kind]
    markers: Collection[str]

    @classmethod
    def of(cls, rows: list[Row], markers: Collection[str]) -> "Body":
        rows = [row for row in rows if row.filled and not row.is_comment] or rows
        several = [row for row in rows if row.filled > 1]
        if len(several) > 1 or len(several) * 3 > len(rows):
            rows = several
        lengths = Counter(len(row.cells) for row in rows)
        width = max(lengths, key=lambda length: (lengths[length] ** 2 * length, length))
        rows = [row for row in rows if len(row.cells) == width]
        valued = [row for row in rows[1:] if any(kind_of(cell) in ("number", "date") for cell in row.cells)]
        rows = valued[len(valued) // 3 if len(valued) > 8 else 0 :][-30:] or rows[1:][-30:] or rows
        used = [column for column in range(width) if any(row.cells[column] for row in rows)]
        kinds: dict[int, Kind] = {}
        for column in sorted({*used[:_JUDGED], *used[-_JUDGED:]}):
            seen = Counter(kind_of(row.cells[column], markers) for row in rows)
            kinds[column] = (
                max(("number", "date", "text"), key=seen.__getitem__) if seen.keys() - {"empty", "marker"} else "marker"
            )
        return cls(width, len(used), kinds, markers)

    @property
    def typed(self) -> list[int]:
        """The columns of numbers or dates."""
        return [column for column, kind in self.kinds.items() if kind in ("number", "date")]

    @property
    def keys(self) -> list[int]:
        """The columns of text."""
        return [column for column, kind in self.kinds.items() if kind == "text"]

    def values(self, row: Row) -> int:
        """How many cells hold the number or date that their column calls for."""
        return sum(kind_of(row.cell(column), self.markers) == self.kinds[column] for column in self.typed)

    def labels(self, row: Row) -> int:
        """How many cells hold something else where a number or date belongs."""
        fitting = ("empty", "marker")
        return sum(kind_of(row.cell(c), self.markers) not in (*fitting, self.kinds[c]) for c in self.typed)

    def is_data(self, row: Row) -> bool:
        if row.is_comment:
            return False
        return self.values(row) > 0 if self.typed else row.filled >= min(2, self.used)


def find_end(rows: list[Row], body: Body, hints: Hints) -> int:
    """How many of a table's last rows come before its footnotes and totals."""
    end = len(rows)
    while end and not rows[end - 1].filled:
        end -= 1
    if hints.skip_footer is not None:
        return max(end - hints.skip_footer, 0)
    last = end
    while last and _may_be_note(rows[last - 1], body):
        last -= 1
    if last:
        end = next((i for i in range(last, end) if _starts_footer(rows[i], body)), end)
    label = rows[end - 1].first if end > 2 else ""
    if label and _is_summary(rows[end - 1], rows[: end - 1], body):
        warn(f"Left out the last row, {label!r}, as a summary of the others. Keep it with skip_footer=0.")
        return end - 1
    return end


def _is_summary(row: Row, above: list[Row], body: Body) -> bool:
    """Whether a row is named like a total, has a word where the others have dates, or is the sum of the others."""
    if kind_of(row.first) != "text" or any(other.first == row.first for other in above):
        return False
    undated = body.kinds.get(0) == "date" and re.fullmatch(r"\D+", row.cell(0)) and body.values(row)
    if undated or _TOTAL.fullmatch(row.first):
        return True
    columns = [column for column in body.typed if body.kinds[column] == "number"]
    *parts, total = ([_amount(other.cell(column)) for column in columns] for other in [*above, row])
    sums = [sum(column) for column in zip(*parts, strict=True)]
    return len(above) > 2 and sum(map(bool, total)) > 1 and np.allclose(sums, total, rtol=1e-3, atol=0)


def _amount(cell: str) -> float:
    return float(number(cell, ".") or number(cell, ",") or 0)


def _may_be_note(row: Row, body: Body) -> bool:
    worded = bool(_NOTE.match(row.first)) and row.filled < max(body.used, 3)
    return worded or not body.is_data(row) or body.labels(row) >= max(body.values(row), 1)


def _starts_footer(row: Row, body: Body) -> bool:
    """Whether a row is surely not the table's, as a series with no values or with a mistyped one is."""
    if not row.filled:
        return body.used > 1
    if body.is_data(row):
        return bool(_NOTE.match(row.first)) and ":" in row.first
    misplaced = body.used > 1 and row.filled == 1 and body.labels(row) > 0
    return row.is_prose or misplaced or (len(row.cells) != body.width and kind_of(row.first) == "text")
