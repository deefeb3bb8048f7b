"""Which row names the columns, if any does, and where the data starts."""

import itertools
import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from twotone_vl.data.files.cells import kind_of, number
from twotone_vl.data.files.hints import Hints
from twotone_vl.data.files.rows import Body, Row
from twotone_vl.errors import listing, warn

_UNIT = re.compile(
    r"(?i)[(\[].*[)\]]|.*[°%/µ²³$€£].*|[-:=+ ]+|deg.*|(yy|dd|hh).*|[kmcnh]?(m|g|s|l|w|wh|v|a|pa|hz|bar|j|t)|[cfkh]"
    r"|pp[mbt]|mph|kn|in|ft|min|utc|usd|eur|units?|percent|count|degrees.*|met(er|re)s|celsius|avg|smp|tot"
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
    named = hints.header if hints.header is not None else _is_header(first, below, body)
    if hints.header is not False and _commented_names(above, body) and not (named and _is_header(first, below, body)):
        names = [re.sub(r"^[#%/ ]+", "", cell) for cell in above[-1].cells]
        return Header(names[1:] if len(names) > body.width and not names[0] else names, above[-1], first.start)
    if not named:
        while above and body.is_data(above[-1]) and not body.labels(above[-1]) and not above[-1].is_prose:
            first = above.pop()  # a first row with gaps
        return Header([], None, first.start)
    _report_skipped(above, first, body)
    units = list(itertools.takewhile(lambda row: _is_units(row, body), below[:3]))
    upper = above[-1] if above and above[-1].end == first.start and not above[-1].is_prose else None
    names = [re.sub(r"^# +", "", " ".join(name.split())) for name in _with_groups(first, upper)]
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
    best = wide[0]
    if best is not rows[0] and not body.labels(best):
        sparse = [row for row in rows[: rows.index(best)] if row.filled > 1 and _is_labels(row, [], body)]
        if (
            sparse
            and len(sparse[-1].cells) == body.width
            and not sparse[-1].is_prose
            and not _counts_off(best, wide[1:], body)
        ):
            return sparse[-1]  # a header that leaves most columns unnamed
    data: list[Row] = []  # since `best`
    for place, (before, row) in enumerate(itertools.pairwise(wide[:80]), 2):
        if not _is_labels(row, wide[place:], body):
            data += [row] if body.is_data(row) and not body.labels(row) and not row.is_prose else []
        elif row.cells != best.cells and wide[place:] and not (before.end == row.start and _is_units(row, body)):
            wider = _reach(row) > max(_reach(other) for other in wide[: place - 1])
            apart = before.end < row.start and len(data) < min(len(wide) - place, 20)
            if wider or (row.filled >= min(best.filled, body.used) and (apart or not data)):
                best, data = row, []
    return best


def _reach(row: Row) -> int:
    return max(column for column, cell in enumerate(row.cells) if cell)


def _is_corner_header(row: Row, body: Body) -> bool:
    return row.filled == body.used - 1 and not row.cell(min(body.kinds, default=0))


def _is_labels(row: Row, below: list[Row], body: Body) -> bool:
    """Whether a row can be nothing but names or units."""
    return (body.labels(row) > 0 and not body.values(row)) or _are_years(row, below, body)


def _is_header(row: Row, below: list[Row], body: Body) -> bool:
    if not body.typed or body.labels(row) or not body.values(row) or _are_years(row, below, body):
        return True
    keys = [column for column, kind in body.kinds.items() if kind == "text"]
    if "date" in body.kinds.values() and below:
        return False
    if any(row.cell(column) == other.cell(column) != "" for column in keys for other in below):
        return False
    if _counts_off(row, below, body):
        if keys or not row.cells[0]:
            return True
        if body.used > 4 and row.cells[:2] in (["0", "1"], ["1", "2"]) and row.first.isdigit():
            warn(
                "The first row counts the columns, so it was read as a header. Say so with header=True, or header=False."
            )
            return True
    if keys and below:
        warn(
            f"The first row ({listing(filter(None, row.cells), 3)}) looks like data, so the columns are numbered "
            "from 0. Confirm that with header=False, or pass header=True."
        )
    return bool(keys and not below)


def _numbers(row: Row, body: Body) -> np.ndarray:
    """The numbers in a row's first columns of numbers or markers."""
    columns = [column for column, kind in body.kinds.items() if kind != "text"][:60]
    texts = (number(row.cell(column), ".") or number(row.cell(column), ",") for column in columns)
    return np.array([float(text) for text in texts if text])


def _is_ordered(numbers: np.ndarray) -> bool:
    return bool(np.all(numbers[1:] > numbers[:-1]) or np.all(numbers[1:] < numbers[:-1]))


def _is_even(numbers: np.ndarray) -> bool:
    finite = np.isfinite(numbers).all()
    return (
        len(numbers) > 2 and finite and _is_ordered(numbers) and np.allclose(np.diff(numbers), numbers[1] - numbers[0])
    )


def _are_years(row: Row, below: list[Row], body: Body) -> bool:
    """Whether a row's numbers are years in order, and those below it are not of their kind."""
    columns = [c for c, kind in body.kinds.items() if kind_of(row.cell(c)) in ("number", "date") and kind != "text"]
    if not columns or not all(re.fullmatch(r"(1\d|2[0-4])\d\d(\.0)?", row.cell(column)) for column in columns):
        return False
    years = np.array([float(row.cell(column)) for column in columns])
    if len(years) < len(body.typed) - body.labels(row) or not (_is_ordered(years) or len(set(years)) < len(years) > 3):
        return False
    under = [_numbers(other, body) for other in below[:5]]
    yearly = len(years) > 1 and np.all(np.abs(np.diff(years)) == 1) and years.min() > 1700 and years.max() <= 2100
    if yearly:
        return not any(len(n) == len(years) and np.all(np.abs(np.diff(n)) == 1) and n.min() > 1700 for n in under[:1])
    alike = any(np.any((numbers > 500) & (numbers < 5000) & (numbers == numbers.round())) for numbers in under)
    modern = years.min() >= 1900 and years.max() <= 2100 and _is_ordered(years)
    keyed = "text" in body.kinds.values()
    return bool(below) and modern and ((keyed and len(years) > 2 and np.all(years % 5 == 0)) or not alike)


def _counts_off(row: Row, below: list[Row], body: Body) -> bool:
    """Whether a row's numbers run like an axis (hours, depths, wavelengths), and those below it do not."""
    numbers, under = _numbers(row, body), [_numbers(other, body) for other in below[:10]]
    if _is_even(numbers):
        return sum(map(_is_even, under)) <= len(under) / 2
    keyed = "text" in body.kinds.values() or not row.cells[0]
    return keyed and len(numbers) > 4 and _is_ordered(numbers) and not any(map(_is_ordered, under))


def _is_units(row: Row, body: Body) -> bool:
    """Whether a row under the header holds units, or rules it off."""
    if not body.typed or body.values(row):
        return False
    cells = [row.cell(column) for column in body.typed if row.cell(column)]
    keyed = any(kind == "text" and re.search(r"\w", row.cell(column)) for column, kind in body.kinds.items())
    if not body.labels(row):
        return not keyed and bool(cells) and body.used > 1 and all(set(cell) <= set("-:=+") for cell in cells)
    if any(kind_of(cell) == "date" for cell in cells):
        return False
    units = sum(bool(_UNIT.fullmatch(cell)) for cell in cells)
    return units >= len(cells) / 2


def _commented_names(above: list[Row], body: Body) -> bool:
    """Whether the last comment has a name for each column, as numpy.savetxt writes it."""
    if not above or not above[-1].is_comment or above[-1].first.startswith(("```", "sep=")):
        return False
    names = [name for cell in above[-1].cells if (name := cell.lstrip("#%/ "))]
    return len(names) == body.used and not any(":" in name or name.count(" ") > 2 for name in names)


def _report_skipped(above: list[Row], header: Row, body: Body) -> None:
    """Warn if rows above the header could as well be part of the table."""
    alike = [row for row in above if row.filled >= header.filled > 1 and not row.is_prose]
    if alike and (alike[-1].end == header.start or any(map(body.is_data, alike))):
        warn(
            f"Line {header.start + 1} ({listing(filter(None, header.cells), 3)}) was read as the header, and the lines "
            f"above it left out. Confirm that with skip_rows={header.start}, or give another number."
        )


def _with_groups(row: Row, upper: Row | None) -> list[str]:
    """The names, completed from a row of group names where they are blank or repeated."""
    if upper is None or upper.filled < 2:
        return row.cells
    groups = itertools.accumulate((upper.cell(i) for i in range(len(row.cells))), lambda last, cell: cell or last)
    counts = Counter(row.cells)
    return [
        f"{group} {name}".strip() if name and counts[name] > 1 else name or upper.cell(column)
        for column, (group, name) in enumerate(zip(groups, row.cells, strict=True))
    ]
