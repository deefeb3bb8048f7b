"""Rows around a header that describe its columns: their units, types and formats."""

import re

from twotone_vl.files.tables.cells import kind_of
from twotone_vl.files.tables.rows import Body, Row

_SYMBOL = r"[kmchuMG]?(?:m|g|s|l|L|W|Wh|V|A|Pa|Hz|bar|J|mol)|[CFKh]|mb|[KMGT]i?B|dB[Am]?|NTU|PSU|psi|rpm"
_UNIT = re.compile(
    rf"[(\[].*[)\]]|.*[°%/µμ²³$€£‰].*|(?:{_SYMBOL})(?:(?:[ .*](?:{_SYMBOL}))+\^?-?\d|\^?-\d)?"
    r"|(?i:deg.*|pp[mbt]v?|mph|kn|kts?|knots|in|ft|nmi|usd|eur|gbp|units?|per ?cent|met(er|re)s|celsius|fahrenheit)"
)
# These are units or types among others, but as likely the names of columns by themselves.
_UNIT_OR_NAME = re.compile(
    r"[NSBdt]|m[23]|pH|(?i:lux|volts?|amps?|watts?|bytes|counts?|seconds|minutes|hours|days|inches|feet|kelvin"
    r"|millions?|thousands?)"
)
_TYPE = re.compile(
    r"(?i)yr|mo|dy|hr|mn|ts|rn|string|text|char|str|double|long|real|numeric|number|(float|u?int(eger)?)\d*"
    r"|bool(ean)?|date(_?time\b.*)?|object|category|\d+[sdn]|%[\d.]*[sdfge]|[FIAE]\d+\.\d+|<\w+>|#[a-z_]+( ?\+\w+)*"
)
_FORMAT = re.compile(r"(?i)(yy|dd|hh).*|utc|avg|smp|tot|[-:=+ ]+")
_SAYS_UNITS = re.compile(r"(?i)#? ?(units?|einheit|unit[eé]|unidad)( of measure(ment)?)?:?")
_SAYS_OTHER = re.compile(
    r"(?i)#? ?((unit )?multiplier|currency|(data ?|series )?types?|formats?|description|frequency|decimals|source"
    r"|last update.*|release date|next release|series (start|end|id)|no\. obs|(important )?notes|comments?|cdid|preunit"
    r"|unique identifier|collection month|group|default):?"
)


def is_labelled(row: Row, body: Body) -> bool:
    """Whether a row's first cell, where a date belongs, says what the row tells of each column."""
    said = _SAYS_UNITS.fullmatch(row.cell(0)) or _SAYS_OTHER.fullmatch(row.cell(0))
    return bool(said) and body.kinds.get(0) == "date"


def says_units(cell: str) -> bool:
    return bool(_SAYS_UNITS.fullmatch(cell))


def is_heading(cell: str) -> bool:
    """Whether a line that starts with this cell could tell of the whole file, as 'Source' or 'Title' does."""
    return bool(_SAYS_OTHER.fullmatch(cell) or re.fullmatch(r"(?i)title|name|station|site|author|.*:", cell))


def describes_columns(row: Row, body: Body) -> bool:
    """Whether a row under the header holds units, types or formats, or rules the header off."""
    if not body.typed or is_labelled(row, body):
        return bool(body.typed)
    row = Row(row.uncommented, row.start, row.end) if row.is_comment else row
    if body.values(row) > sum(row.cell(column) == "1" for column in body.typed):  # 1 is the unit of a ratio
        return False
    cells = [row.cell(column) for column in body.typed if row.cell(column)]
    keyed = any(re.search(r"\w", row.cell(column)) for column in body.keys)
    if not body.labels(row):
        return not keyed and bool(cells) and body.used > 1 and all(set(cell) <= set("-:=+") for cell in cells)
    if any(kind_of(cell) == "date" for cell in cells):
        return False
    known = [cell for cell in cells if _UNIT.fullmatch(cell) or _FORMAT.fullmatch(cell)]
    possible = [cell for cell in cells if _UNIT_OR_NAME.fullmatch(cell)] if known else []
    types = all(_TYPE.fullmatch(cell) or cell in known for cell in row.cells if cell)
    sure = row.filled > 2 or any(re.search(r"(?i)[\d%#<]|str|float|double", cell) for cell in cells)
    return len(known + possible) >= len(cells) / 2 or (types and sure)


def units_in(rows: list[Row], body: Body) -> list[str]:
    """Each column's unit, or '', from the rows that describe the columns."""
    for row in sorted(rows, key=lambda row: not _SAYS_UNITS.fullmatch(row.cell(0))):
        cells = row.uncommented if row.is_comment else row.cells
        units = [
            _bare(cell) if kind_of(cell) == "text" and not (_FORMAT.fullmatch(cell) or _TYPE.fullmatch(cell)) else ""
            for cell in cells
        ]
        if _SAYS_UNITS.fullmatch(row.cell(0)):
            factors = next((other for other in rows if "multiplier" in other.cell(0).lower()), Row([], 0, 0))
            return ["", *(_multiplied(unit, factors.cell(column)) for column, unit in enumerate(units[1:], 1))]
        if not is_labelled(row, body) and any(unit and is_unit(cell) for unit, cell in zip(units, cells, strict=True)):
            return units
    return []


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(text) or _UNIT_OR_NAME.fullmatch(text))


def _multiplied(unit: str, factor: str) -> str:
    return unit if factor.lower() in ("", "1", "one", "units") or not unit else f"{unit} × {factor}"


def _bare(unit: str) -> str:
    return unit[1:-1].strip() if re.fullmatch(r"\([^()]*\)|\[[^\[\]]*\]", unit) else unit
