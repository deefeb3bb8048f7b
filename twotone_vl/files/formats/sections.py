"""Several tables in one text, each under a header of its own."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass

from twotone_vl.errors import listing, warn
from twotone_vl.files.formats.dialect import SPACES, split_rows
from twotone_vl.files.tables.cells import kind_of
from twotone_vl.files.tables.rows import Row

_MOST_TRIES = 3000
_MOST_LINES = 12  # between the rows of two tables
_SEEN = 4  # rows of data that are looked at on each side


@dataclass(frozen=True)
class Break:
    """Where in a text one table ends, and the names in the header of the next.

    What comes before may be `settings`: a few lines that say what the next table is, and are no table of their own.
    """

    position: int
    names: list[str]
    settings: bool

    def warn(self, line: int) -> None:
        """`line` is how many lines of the file come before the break."""
        warn(
            f"Read only the table that ends at line {line:,}. Another follows it, with the columns "
            f"{listing(self.names, 6)}. To read that one, pass skip_rows={line}."
        )


def find_breaks(text: str, delimiter: str, known: list[str] | None = None) -> Iterator[Break]:
    """The end of each table that another follows. With `known` names, the text starts amid a table's rows."""
    start = reached = counted = quotes = 0
    names = known
    for position in itertools.islice(_lines_without_values(text, delimiter), _MOST_TRIES):
        if position < reached:
            continue
        rows = _rows(text, position, _MOST_LINES + _SEEN, delimiter)
        between = _before_data(rows)
        reached = position + sum(len(line) + 1 for line in _lines(text, position, between[-1].end if between else 1))
        below = [row for row in rows[len(between) :] if _has_values(row)]
        quotes, counted = quotes + text.count('"', counted, position), position
        if not below or quotes % 2 or not (header := _header(between, below)):
            continue
        above = list(split_rows(_lines_before(text, start, position), delimiter))
        data = [row for row in above if _has_values(row)]
        names = names or (_names_above(text, start, position, delimiter) if data else None)
        if not data or not names:
            continue
        if _is_other(header, between, names, data[-1], below):
            yield Break(position, list(filter(None, _names(header))), not (known or _is_table(data, names, below)))
            start, known, names = position, None, None


def _lines_without_values(text: str, delimiter: str) -> Iterator[int]:
    """Where the lines start that are blank, or have no cell that starts like a number or a date."""
    mark = " \t" if delimiter == SPACES else re.escape(delimiter)
    value = r'[ "]*[-+.]?\d'
    return (match.end() for match in re.finditer(rf"\n(?!{value})(?![^\n]*?[{mark}]{value})", text))


def _lines(text: str, position: int, count: int) -> list[str]:
    end = position
    for _ in range(count):
        end = text.find("\n", end) + 1 or len(text)
    return text[position:end].split("\n")[:count]


def _lines_before(text: str, start: int, position: int) -> list[str]:
    begin = position - 1
    for _ in range(_SEEN + 1):
        begin = max(text.rfind("\n", start, max(begin, start)), start - 1)
    return text[begin + 1 : position].split("\n")


def _rows(text: str, position: int, count: int, delimiter: str) -> list[Row]:
    return list(split_rows(_lines(text, position, count), delimiter))


def _has_values(row: Row) -> bool:
    if row.is_comment or row.is_prose or _has_years(row):
        return False
    return row.filled > 1 and any(kind_of(cell) in ("number", "date") for cell in row.cells[:50])


def _has_years(row: Row) -> bool:
    years = [cell for cell in row.cells[:50] if kind_of(cell) == "number"]
    if len(years) < 3 or not all(re.fullmatch(r"(19|20)\d\d", year) for year in years):
        return False
    return len({int(b) - int(a) for a, b in itertools.pairwise(years)} - {0}) == 1 and len(set(years)) == len(years)


def _before_data(rows: list[Row]) -> list[Row]:
    return list(itertools.takewhile(lambda row: not _has_values(row), rows))


def _names(row: Row) -> list[str]:
    return row.uncommented if row.is_comment else row.cells


def _header(between: list[Row], below: list[Row]) -> Row | None:
    """The first of these rows that has a distinct name for most cells of the rows below."""
    for row in between:
        names = [name for name in _names(row) if name]
        fits = abs(len(_names(row)) - len(below[0].cells)) <= 1 and len(names) >= max(below[0].filled - 1, 2)
        worded = not any(kind_of(name) == "marker" and name != "MM" for name in names)
        if fits and worded and not names[0].endswith(":") and len(set(names)) > len(names) * 0.6:
            return row
    return None


def _names_above(text: str, start: int, end: int, delimiter: str) -> list[str]:
    """The header of the rows that end here."""
    rows = list(split_rows(_lines(text[start : min(end, start + 200_000)], 0, 300), delimiter))
    last = next((row for row in reversed(rows) if _has_values(row)), None)
    alike = (i for i, row in enumerate(rows) if last and _has_values(row) and _shape(row)[:1] == _shape(last)[:1])
    first = next((i for i in alike if last and len(rows[i].cells) == len(last.cells)), 0)
    heading = list(itertools.takewhile(lambda row: not _has_values(row), reversed(rows[:first])))
    header = _header(heading[::-1], [last]) if last else None
    return _names(header) if header else []


def _shape(row: Row) -> list[str]:
    return [kind_of(cell) for cell in row.cells[:50]]


def _is_other(header: Row, between: list[Row], names: list[str], last: Row, below: list[Row]) -> bool:
    """Whether a header starts another table. The same header does so only under a title."""
    above = between[: between.index(header)]
    if list(filter(None, _names(header))) == list(filter(None, names)):
        return any(row.filled == 1 and not row.is_comment for row in above)
    shared = bool((set(names) & set(_names(header))) - {""})
    apart = bool(above) and not header.is_comment and not above[-1].is_comment
    reshaped = len(last.cells) != len(below[0].cells) == len(_names(header))
    return shared or (len(below) > 1 and (apart or reshaped))


def _is_table(data: list[Row], names: list[str], below: list[Row]) -> bool:
    """Whether the rows above a break are data in their own right."""
    shapes = [_shape(row) for row in data]
    if len(data) < 2 or len({len(shape) for shape in shapes[-2:]}) > 1:
        return False
    if all("date" in shape and "number" in shape for shape in shapes) or _has_years(Row(names, 0, 0)):
        return True
    settings = "date" in _shape(below[0]) or any(shape.count("number") < 2 for shape in shapes)
    return len(data) > 2 and not settings
