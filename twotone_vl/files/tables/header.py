"""Which row names the columns, if any does, and where the data starts."""

import itertools
import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass

from twotone_vl.errors import listing, warn
from twotone_vl.files.hints import Hints
from twotone_vl.files.tables.annotations import describes_columns, is_heading, is_labelled, says_units, units_in
from twotone_vl.files.tables.cells import is_key_name, kind_of
from twotone_vl.files.tables.numeric_header import are_years, counts_off
from twotone_vl.files.tables.rows import Body, Row

_MOST_DESCRIBING_ROWS = 12


@dataclass(frozen=True)
class TableHeader:
    """The columns' names (none in a file with no header), the row that has them, and the first line of data.

    `units` has a text for each column if a row gives them, and `title` is a lone line above the table.
    """

    names: list[str]
    row: Row | None
    start: int
    units: Sequence[str] = ()
    title: str = ""


def find_header(rows: list[Row], body: Body, hints: Hints) -> TableHeader:
    """The header among a file's first rows, which must not all be empty."""
    filled = [row for row in rows if row.filled]
    first = _first_of_table(filled, body) if hints.skip_rows is None else _first_after_skipped(filled, body, hints)
    above, below = filled[: filled.index(first)], filled[filled.index(first) + 1 :]
    if hints.header is not False and (commented := _commented_header(above, first, below, body)):
        return commented
    if not (_is_header(first, below, body) if hints.header is None else hints.header):
        return TableHeader([], None, _start_of_data(rows[: rows.index(first) + 1], body))
    described = _describing(below, body)
    uppers = _adjoining(above, first, lambda row: not row.is_prose)
    labelled = [row for row in above if is_labelled(row, body)]
    names, used = first.cells, 0
    for lower in (row for row in described if _is_subheader(row, body) and _repeat(first.cells)):
        names = [f"{name} {lower.cell(column)}".strip() for column, name in enumerate(names)]
    for upper in uppers:  # the nearest completes blank names too; those further up only tell repeated ones apart
        if (used == 0 or _repeat(names)) and not is_labelled(upper, body):
            names, used = _with_groups(names, upper), used + 1
    if described and _names_the_keys(described[-1], body):
        names = [described[-1].cell(column) or name for column, name in enumerate(names)]
    elif not _repeat(first.cells) or _repeat(names):
        _report_skipped([row for row in above if row not in labelled], first, body)
    units = units_in([row for row in described if not _names_the_keys(row, body)] + labelled, body)
    names = [" ".join(name.split()) for name in names]
    return TableHeader(names, first, (described or [first])[-1].end, units, _title(above))


def _first_after_skipped(rows: list[Row], body: Body, hints: Hints) -> Row:
    """The first row, unless it is a title or a header in a comment, as where another table starts."""
    if hints.header is not None or not (rows[0].is_comment or rows[0].filled == 1 < body.used - 1):
        return rows[0]
    return _first_of_table(rows, body) if rows[0].filled == 1 or rows[0].first[:2] in ("#", "# ") else rows[0]


def _adjoining(above: list[Row], row: Row, fits: Callable[[Row], bool]) -> list[Row]:
    """The rows that fit and lie right above one, from the nearest up."""
    found = [row]
    for upper in reversed(above[-_MOST_DESCRIBING_ROWS:]):
        if upper.end != found[-1].start or not fits(upper):
            break
        found.append(upper)
    return found[1:]


def _describing(below: list[Row], body: Body) -> list[Row]:
    """The rows between the header and the data."""
    rows = below[: min(_MOST_DESCRIBING_ROWS, len(below) - 1)]
    valueless = list(itertools.takewhile(lambda row: is_labelled(row, body) or not body.values(row), rows))
    labelled = max((place for place, row in enumerate(valueless, 1) if is_labelled(row, body)), default=0)
    kinds = (describes_columns, _names_the_keys, _is_subheader)
    return [*rows[:labelled], *itertools.takewhile(lambda row: any(fits(row, body) for fits in kinds), rows[labelled:])]


def _is_subheader(row: Row, body: Body) -> bool:
    """Whether a row goes on with the names of some columns: it has only words, and none where the rows' dates are."""
    undated = body.kinds.get(0) == "date" and not row.cell(0) and not row.is_comment
    return undated and body.labels(row) > 0 and not body.values(row) and not describes_columns(row, body)


def _names_the_keys(row: Row, body: Body) -> bool:
    """Whether a row only names the first columns, as pandas writes under a header of several rows."""
    named = [column for column, cell in enumerate(row.cells) if cell]
    dated = [column for column in named if body.kinds.get(column) == "date"]
    lone = len(row.cells) == body.width > len(named) and named == list(range(len(named))) and not row.is_prose
    return lone and len(named) < 3 and bool(dated) and body.labels(row) == len(dated) and not body.values(row)


def _repeat(names: list[str]) -> bool:
    return len(set(filter(None, names))) < len(list(filter(None, names)))


def _title(above: list[Row]) -> str:
    lone = len(above) == 1 and above[0].filled == 1 and not above[0].is_comment
    return above[0].first if lone and len(above[0].first) <= 60 else ""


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
        under = not data and _is_labels(best, below, body) and not is_labelled(best, body)
        if not data and before is best and below and _takes_over(row, before, body):
            best = row
            continue
        if (
            under
            and len(best.cells) == len(row.cells)
            and is_labelled(row, body)
            and rows[rows.index(row) - 1].end == row.start
        ):
            continue
        if not _is_labels(row, below, body):
            data += _is_clean(row, body)
        elif row.cells != best.cells and below and not _describes(row, before, body):
            wider = body.width > _reach(row) > max(_reach(other) for other in wide[: place - 1])
            fresh = before.end < row.start or _is_clean(best, body)  # after a gap, or the first names of all
            as_full = row.filled >= min(best.filled, body.used) and not _is_mistyped(row, below, body)
            if wider or (as_full and (not data or (fresh and data < min(len(below), 20)))):
                best, data = row, 0
    return best


def _takes_over(row: Row, upper: Row, body: Body) -> bool:
    """Whether a row that starts like a note on the columns, as with 'source', is the header under a title line.

    No table has the same note twice, and its notes are in the same case as a header that names no key.
    """
    word, above = row.cell(0), upper.cell(0)
    again = word.casefold() == above.casefold().rstrip(":")
    unlike = word.islower() and above[:1].isupper() and is_heading(above)
    return is_labelled(row, body) and not says_units(word) and not body.values(row) and (again or unlike)


def _describes(row: Row, upper: Row, body: Body) -> bool:
    return upper.end == row.start and len(upper.cells) > _reach(row) and describes_columns(row, body)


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


def _commented_header(above: list[Row], first: Row, below: list[Row], body: Body) -> TableHeader | None:
    """The header of a table that has it in a comment, as numpy.savetxt writes, perhaps over comments with units."""
    comments = _adjoining(above[:-1], above[-1], lambda row: row.is_comment) if above else []
    rows = [row for row in [*above[-1:], *comments] if any(cell.strip("#%/-= ") for cell in row.cells)]
    fitting = list(itertools.takewhile(lambda row: _commented_names(row, first, below, body), rows))
    if not fitting:
        return None
    place = next((i for i, row in enumerate(fitting) if not describes_columns(row, body)), len(fitting) - 1)
    names = _commented_names(fitting[place], first, below, body)
    return TableHeader(names, fitting[place], first.start, units_in(fitting[:place][::-1], body))


def _commented_names(comment: Row, first: Row, below: list[Row], body: Body) -> list[str]:
    """The names in a comment that has one for each column of a table with no other header."""
    names = comment.uncommented
    names = ["", *names] if len(names) == body.width - 1 == len(comment.cells) - 1 else names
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


def _with_groups(names: list[str], upper: Row) -> list[str]:
    """The names, completed from a row of group names where they are blank or repeated."""
    if upper.filled < 2:
        return names
    groups = [upper.cell(column) for column in range(len(names))]
    for column in range(1, len(groups)):
        groups[column] = groups[column] or groups[column - 1]
    counts = Counter(names)
    return [
        f"{group} {name}".strip() if name and counts[name] > 1 else name or upper.cell(column)
        for column, (group, name) in enumerate(zip(groups, names, strict=True))
    ]
