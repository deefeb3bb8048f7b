"""Which row names the columns, if any does, and where the data starts."""

import itertools
import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass

from twotone_vl.errors import listing, warn
from twotone_vl.files.cells import is_key_name, kind_of
from twotone_vl.files.hints import Hints
from twotone_vl.files.numeric_header import are_years, counts_off
from twotone_vl.files.rows import Body, Row

_UNIT = re.compile(
    r"[(\[].*[)\]]|.*[°%/µ²³$€£].*|[-:=+ ]+|[kmchMG]?(?:m|g|s|l|L|W|Wh|V|A|Pa|Hz|bar|J)|[CFKh]"
    r"|(?i:deg.*|(yy|dd|hh).*|pp[mbt]|mph|kn|in|ft|utc|usd|eur|units?|percent|met(er|re)s|celsius|avg|smp|tot)"
)


@dataclass(frozen=True)
class Header:
    """The columns' names (none in a file with no header), the row that has them, and the first line of data."""

    names: list[str]
    row: Row | None
    start: int


def find_header(rows: list[Row], body: Body, hints: Hints) -> Header:
    """The header among a file's first rows, which must not all be empty."""
    filled = [row for row in rows if row.filled]
    first = filled[0] if hints.skip_rows is not None else _first_of_table(filled, body)
    above, below = filled[: filled.index(first)], filled[filled.index(first) + 1 :]
    if hints.header is not False and above and (names := _commented_names(above[-1], first, below, body)):
        return Header(names, above[-1], first.start)
    if not (_is_header(first, below, body) if hints.header is None else hints.header):
        return Header([], None, _start_of_data(rows[: rows.index(first) + 1], body))
    _report_skipped(above, first, body)
    units = list(itertools.takewhile(lambda row: _is_units(row, body), below[:3]))
    upper = above[-1] if above and above[-1].end == first.start and not above[-1].is_prose else None
    names = [" ".join(name.split()) for name in _with_groups(first, upper)]
    return Header(names, first, (units or [first])[-1].end)


def unique_names(names: list[str]) -> list[Hashable]:
    """The names, with a number for each that is blank or repeated."""
    names = [name or f"column {place}" for place, name in enumerate(names, 1)]
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        warn(
            f"Several columns are named {listing(repeated, 5)}. The second is now {f'{repeated[0]} (2)'!r}, and so on."
        )
    taken, counts = set(names), Counter[str]()
    unique: list[Hashable] = []
    for name in names:
        counts[name] += 1
        while counts[name] > 1 and f"{name} ({counts[name]})" in taken:
            counts[name] += 1
        unique.append(name if counts[name] == 1 else f"{name} ({counts[name]})")
    return unique


def _first_of_table(rows: list[Row], body: Body) -> Row:
    """The header, or with none the first full row: what is above it is titles, comments and metadata."""
    rows = [row for row in rows if not row.is_comment] or rows
    wide = [row for row in rows if row.filled > body.used / 2 or _is_corner_header(row, body)] or rows
    if not body.typed:
        return next(row for row in wide if row.filled >= min(body.used, max(other.filled for other in wide)))
    if sparse := _sparse_header(rows[: rows.index(wide[0])], wide, body):
        return sparse
    best, data = wide[0], 0  # the rows of data since `best`
    for place, (before, row) in enumerate(itertools.pairwise(wide[:80]), 2):
        below = wide[place:]
        if not _is_labels(row, below, body):
            data += _is_clean(row, body)
        elif row.cells != best.cells and below and not (before.end == row.start and _is_units(row, body)):
            wider = body.width > _reach(row) > max(_reach(other) for other in wide[: place - 1])
            fresh = before.end < row.start or _is_clean(best, body)  # after a gap, or the first names of all
            as_full = row.filled >= min(best.filled, body.used) and not _is_mistyped(row, below, body)
            if wider or (as_full and (not data or (fresh and data < min(len(below), 20)))):
                best, data = row, 0
    return best


def _sparse_header(above: list[Row], wide: list[Row], body: Body) -> Row | None:
    """A header that leaves most columns unnamed, if the first full row is data."""
    if body.labels(wide[0]) or are_years(wide[0], wide[1:], body) or counts_off(wide[0], wide[1:], body):
        return None
    fitting = (row for row in reversed(above) if row.filled > 1 and len(row.cells) == body.width and not row.is_prose)
    return next((row for row in fitting if _is_labels(row, [], body)), None)


def _start_of_data(rows: list[Row], body: Body) -> int:
    """In a file with no header, the line of the first of the rows with gaps that lead up to the last row."""
    leading = itertools.takewhile(lambda row: _may_lead(row, body), reversed(rows[:-1]))
    rest = [rows[-1], *leading]
    titled = len(rest) < len(rows)  # so that the empty rows belong to the title
    return min(row.start for row in rest if row.filled or not titled)


def _may_lead(row: Row, body: Body) -> bool:
    note = row.is_prose or body.labels(row) or (row.filled == 1 and not body.values(row))
    return len(row.cells) == body.width and not note


def _is_clean(row: Row, body: Body) -> bool:
    return body.is_data(row) and not body.labels(row) and not row.is_prose


def _is_mistyped(row: Row, below: list[Row], body: Body) -> bool:
    """Whether a row with no values is data all the same: its key recurs, or it has cells such as 'about 5'."""
    return _key_recurs(row, below, body) or all(
        re.fullmatch(r"(\D+ |[<>~≈])[\d.,-]+|[\d.,-]+ ?[^\d/.:-]+", row.cell(c)) for c in body.typed
    )


def _key_recurs(row: Row, below: list[Row], body: Body) -> bool:
    return any(row.cell(column) == other.cell(column) != "" for column in body.keys for other in below)


def _reach(row: Row) -> int:
    return max(column for column, cell in enumerate(row.cells) if cell)


def _is_corner_header(row: Row, body: Body) -> bool:
    return row.filled == body.used - 1 and not row.cell(min(body.kinds, default=0))


def _is_labels(row: Row, below: list[Row], body: Body) -> bool:
    """Whether a row can be nothing but names or units."""
    return (body.labels(row) > 0 and not body.values(row)) or are_years(row, below, body)


def _is_header(row: Row, below: list[Row], body: Body) -> bool:
    """Whether a table's first row is its header."""
    labels, values = body.labels(row), body.values(row)
    if not body.typed or are_years(row, below, body) or any(is_key_name(row.cell(column)) for column in body.keys):
        return True
    if labels:  # but one odd cell inside a row of a grid is not a name
        inner = labels == 1 and kind_of(row.cells[0]) == "number" and values > 2 and not body.keys
        return not inner or counts_off(row, below, body)
    if "date" in body.kinds.values() or _key_recurs(row, below, body) or not values:
        return False
    counted = counts_off(row, below, body)
    if counted and (body.keys or not row.cells[0]):
        return True
    if counted and body.used > 4 and row.cells[:2] in (["0", "1"], ["1", "2"]):
        warn(
            "The first row counts the columns, so it was read as a header. Say which with header=True or header=False."
        )
        return True
    if body.keys:
        warn(
            f"The first row ({listing(filter(None, row.cells), 3)}) looks like data, so the columns are numbered "
            "from 0. Confirm that with header=False, or pass header=True."
        )
    return False


def _is_units(row: Row, body: Body) -> bool:
    """Whether a row under the header holds units, or rules it off."""
    if not body.typed or body.values(row):
        return False
    cells = [row.cell(column) for column in body.typed if row.cell(column)]
    keyed = any(re.search(r"\w", row.cell(column)) for column in body.keys)
    if not body.labels(row):
        return not keyed and bool(cells) and body.used > 1 and all(set(cell) <= set("-:=+") for cell in cells)
    if any(kind_of(cell) == "date" for cell in cells):
        return False
    units = sum(bool(_UNIT.fullmatch(cell)) for cell in cells)
    return units >= len(cells) / 2


def _commented_names(comment: Row, first: Row, below: list[Row], body: Body) -> list[str]:
    """The names in a comment that has one for each column of a table with no header, as numpy.savetxt writes."""
    names = [comment.cell(0).lstrip("#%/ "), *comment.cells[1:]]
    names = names[1:] if len(names) > body.width and not names[0] else names
    if not comment.is_comment or len(names) != body.width or not comment.first.startswith(("#", "%", "//")):
        return []
    named = body.labels(first) or are_years(first, below, body) if body.typed else comment.first[1:2] == " "
    prose = any(":" in name or name.count(" ") > 2 for name in names) or (body.width == 1 and " " in names[0])
    return [] if named or prose or sum(map(bool, names)) < body.used or body.values(Row(names, 0, 0)) else names


def _report_skipped(above: list[Row], header: Row, body: Body) -> None:
    """Warn if rows above the header could as well be part of the table."""
    alike = [
        row for row in above if row.filled == header.filled > 1 and _reach(row) == _reach(header) and not row.is_prose
    ]
    rival = alike and alike[-1].end == header.start and not body.values(alike[-1])
    if rival or any(_is_clean(row, body) for row in alike):
        warn(
            f"Line {header.start + 1} ({listing(filter(None, header.cells), 3)}) was read as the header, and the lines "
            f"above it left out. Confirm that with skip_rows={header.start}, or give another number."
        )


def _with_groups(row: Row, upper: Row | None) -> list[str]:
    """The names, completed from a row of group names where they are blank or repeated."""
    if upper is None or upper.filled < 2:
        return row.cells
    groups = [upper.cell(column) for column in range(len(row.cells))]
    for column in range(1, len(groups)):
        groups[column] = groups[column] or groups[column - 1]
    counts = Counter(row.cells)
    return [
        f"{group} {name}".strip() if name and counts[name] > 1 else name or upper.cell(column)
        for column, (group, name) in enumerate(zip(groups, row.cells, strict=True))
    ]
