"""Numbers and dates that Python wrote, as expressions that follow the locale in which the chart is shown."""

import json
import re

from twotone_vl.data.times.dates import MONTHS, WEEKDAYS

POINT = "slice(format(0.5, '.1f'), 1, -1)"
_COMMA = "slice(format(1000, ','), 1, -3)"

_NAMES = {month[:3]: f"monthAbbrevFormat({i})" for i, month in enumerate(MONTHS)}
_NAMES |= {day[:3]: f"dayAbbrevFormat({(i + 1) % 7})" for i, day in enumerate(WEEKDAYS)}
_PART = re.compile(rf"((?<![\d:])\d+(?:,\d{{3}})*[.,]\d+|\b(?:{'|'.join(_NAMES)})\b)")


def in_locale(text: str) -> str:
    """The expression for one of our own labels, such as '1,250.5' or 'Mar 5'. It is not for the user's texts."""
    parts = [_part(part) if i % 2 else json.dumps(part) for i, part in enumerate(_PART.split(text)) if part]
    return " + ".join(parts) or '""'


def _part(part: str) -> str:
    decimals = len(part.partition(".")[2])
    return _NAMES.get(part) or f"format({part.replace(',', '')}, '{',' * (',' in part)}.{decimals}f')"


def marks_in_locale(text: str) -> str:
    """From an expression for a text, the same with the locale's point and separator if it is a number or a range."""
    groups = f"replace({text}, regexp(',(?=[0-9])', 'g'), '|')"
    marked = f"join(split(join(split({groups}, '.'), {POINT}), '|'), {_COMMA})"
    return f"(test(regexp('^[−-]?[0-9][0-9,.e−-]*[kMGT]?($| to )'), {text}) ? {marked} : {text})"
