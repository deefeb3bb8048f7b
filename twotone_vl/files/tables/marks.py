"""What publishers write on or in place of a number: status letters, and values beyond a limit."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from twotone_vl.errors import listing, plural, warn
from twotone_vl.files.tables.cells import number

Mark = Literal["status", "limit", "withheld"]

_LIMIT = re.compile(
    r"(?i)(?:[<>]=?|[≤≥]) ?(?:[-+]?[\d.,]+(?:e[-+]?\d+)?|[a-z]{2,4})|high|low|hi|lo|trace"
    r"|tr|bdl|nd|b?l?lo[dq]|bql|o[fv]?l|ov[fr]"
    r"|(?:over|under|out of)[ _-]?(?:range|flow|load)|over|under|(?:above|below) \w+(?: limit)?|not detected|tntc"
)
_WITHHELD = re.compile(
    r": ?[a-z]{1,3}|[(\[][A-Za-z]{1,2}[)\]]|(?i:suppressed|withheld|confidential|unavailable|not available|undefined"
    r"|offline|timeout|err(or)?|fault|invalid|no (value|signal|reading))"
)
_LONE_LETTERS: dict[str, Mark] = {"T": "limit", "M": "withheld", "x": "withheld", "X": "withheld"}
# Not k, M, bn, m or g, which change what the number is; nor a lone b that touches it.
_STATUS = re.compile(
    r"(?P<number>.*\d)(?: ?(?:[*†‡#]{1,3}|\([A-Za-z]{1,3}\)|\[[A-Za-z]{1,3}\])| (?!bn|ns|us)[bcdefinprsuvz]{1,3}"
    r"| [AEPRU]|(?P<touching>[eprsEPR]))"
)


def read_marks(cells: list[str], decimal: str, *, measured: bool) -> dict[str, tuple[str | None, Mark]] | None:
    """The number, if any, and the kind of mark in each cell that is not a bare number; None if any has neither.

    Unless the column is plainly `measured`, a letter alone or right after digits is part of a name.
    """
    read: dict[str, tuple[str | None, Mark]] = {}
    for cell in cells:
        status = _STATUS.fullmatch(cell)
        if _LIMIT.fullmatch(cell):
            read[cell] = None, "limit"
        elif _WITHHELD.fullmatch(cell):
            read[cell] = None, "withheld"
        elif measured and cell in _LONE_LETTERS:
            read[cell] = None, _LONE_LETTERS[cell]
        elif status and (measured or not status["touching"]) and (plain := number(status["number"], decimal)):
            read[cell] = plain, "status"
        else:
            return None
    return read


def without_status(cell: str) -> str:
    """A cell such as '6.2 p' as '6.2'."""
    return match["number"] if (match := _STATUS.fullmatch(cell)) else cell


def describe_strays(strays: Mapping[Hashable, list[str]]) -> str:
    """One message for all the columns of numbers that have other cells too."""
    cells = list(dict.fromkeys(cell for own in strays.values() for cell in own))
    was, its, it = ("were", "their", "they have") if len(strays) > 1 else ("was", "its", "it has")
    named = "" if len(cells) > 5 else repr(cells if len(cells) > 1 or "," in cells[0] else cells[0])
    return (
        f"{listing(strays, 3)} {was} read as text, because among {its} numbers {it} {listing(cells, 3)}. "
        f"Correct such cells, leave them out with missing={named}, or name columns of text with text_columns=."
    )


@dataclass
class Tally:
    """The marked cells of a table, counted so that each kind is reported once, and the units that followed numbers.

    `strays` are the cells that keep each column of numbers as text.
    """

    units: dict[Hashable, str] = field(default_factory=dict)
    strays: dict[Hashable, list[str]] = field(default_factory=dict)
    cells: dict[Mark, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    columns: dict[Mark, dict[Hashable, None]] = field(default_factory=lambda: defaultdict(dict))

    def add(self, column: Hashable, cell: str, mark: Mark, count: int) -> None:
        self.cells[mark][cell] += count
        self.columns[mark][column] = None

    def report(self) -> None:
        if self.strays:
            warn(describe_strays(self.strays))
        for mark, cells in self.cells.items():
            where = f"{plural(cells.total(), 'cell')} in {listing(self.columns[mark], 3)}"
            if mark == "status":
                warn(
                    f"Left out the status marks of {where}, as in {next(iter(cells))!r}, and kept the numbers. "
                    "To keep the marks, name the columns with text_columns=."
                )
                continue
            counts = ", ".join(f"{count:,} {cell!r}" for cell, count in cells.most_common(4))
            why = "lie beyond a limit" if mark == "limit" else "have a mark and no number"
            warn(
                f"Read as missing {where}, which {why}: {counts}{' and others' * (len(cells) > 4)}. "
                "Confirm that by naming such cells with missing=."
            )
