"""What a file calls its values, with their units, for the legend and the tooltips."""

import re
from collections.abc import Hashable
from typing import Any

import pandas as pd

from twotone_vl.charts.guides.labels import shared_words
from twotone_vl.data.tables.frames import get_column, holds_nested, is_numeric
from twotone_vl.files.tables.annotations import is_unit
from twotone_vl.options import as_list
from twotone_vl.transforms.scales.auto import names_a_direction
from twotone_vl.transforms.scales.auto_noise import WITH_UNIT

_VAGUE = re.compile(r"(?i)_?(obs[ _]?)?(values?|val|wert|valeur|valor|result|reading|state|y|v|data)")
_QUANTITY = re.compile(
    r"(?i)(.*\.)?_*(name__|(indicator|series|variable|parameter|metric|measure(ment)?|quantity|element|field)"
    r"([ _]?name)?)"
)
_UNITS = re.compile(r"(?i)(.*[ _.])?(units?|uom|einheit)([ _](of[ _])?measure(ment)?|[ _]?name)?")
_ANY_FILE = re.compile(
    r"(?i)data(set)?|daten|export(ed)?|download|file|table|sheet|book|query|results?|report|output|out|input|in|te?mp"
    r"|test|untitled|copy|final|new|raw|values?|chart|csv|saved|generated|created|printed|updated|on|at"
)


def value_title(
    frame: pd.DataFrame, options: dict[str, Any], *, by_column: bool, file_name: str = ""
) -> str | dict[str, str] | None:
    """A better `value_title` than the chart's own; None if the file has none.

    With `by_column`, it may be a dict, for columns whose units differ.
    """
    ys = [str(y) for y in as_list(options.get("y"))]
    of_all = _said(frame, _QUANTITY) or _as_title(frame.attrs.get("title", "")) or _of_file_name(file_name)
    if not ys or (len(ys) == 1 and _VAGUE.fullmatch(ys[0])):
        units = {unit for name, unit in frame.attrs.get("units", {}).items() if name in ys or not ys}
        unit = _said(frame, _UNITS) or (units.pop() if len(units) == 1 else "")
        return _titled(of_all or "".join(y for y in ys if unit and y.lower() != "value"), unit) or None
    named = {y: _name_and_unit(frame, y) for y in ys}
    units = {unit for _, unit in named.values()}
    apart = bool(options.get("series")) or options.get("scale_by") == "variable"
    if len(ys) > 1 and len(units) == 1 and not apart:
        names = [name for name, _ in named.values()]
        if any(map(names_a_direction, names)):  # they will have a legend each
            return None
        return _titled(shared_words(names) or of_all, units.pop() or _said(frame, _UNITS)) or None
    titles = {y: _titled(*named[y]) for y in ys if y in frame.attrs.get("units", {})}
    if len(ys) == 1:
        unit = "" if named[ys[0]][1] else _said(frame, _UNITS)
        return _titled(ys[0], unit) if unit else titles.get(ys[0])
    return titles if titles and by_column else None


def units_differ(frame: pd.DataFrame, ys: list[Hashable]) -> bool:
    """Whether the file gives these columns different units."""
    return len({_name_and_unit(frame, str(y))[1] for y in ys} - {""}) > 1


def units_by_key(frame: pd.DataFrame, key: Hashable) -> dict[str, str]:
    """The unit of each name in a key, if a column gives one to each."""
    for label in frame.columns:
        if label != key and frame[label].dtype.kind == "O" and not holds_nested(frame[label]):
            pairs = frame[[key, label]].dropna().drop_duplicates().astype(str)
            if pairs[key].is_unique and (_UNITS.fullmatch(str(label)) or pairs[label].map(is_unit).mean() > 0.6):
                return dict(pairs.to_numpy().tolist())
    return {}


def _as_title(text: str) -> str:
    """The text, unless it says no more than 'data', 'Export 3' or 'Saved 2023/06/20' do."""
    words = [word + digits for word, digits in re.findall(r"([^\W\d_]+)(\d*)", text) if not _ANY_FILE.fullmatch(word)]
    return text if any(len(word) > 2 or not word.isascii() for word in words) else ""


def _of_file_name(name: str) -> str:
    """The words of a file's name, without its extensions, stamps and codes."""
    words = re.split(r"[\W_]+", re.sub(r"(\.[A-Za-z]\w{0,6})+$", "", name))
    text = " ".join(word for word in words if re.fullmatch(r"\D+\d{0,2}", word) and not _ANY_FILE.fullmatch(word))
    return _as_title(text) if len(text) <= 40 else ""


def _name_and_unit(frame: pd.DataFrame, y: str) -> tuple[str, str]:
    if unit := frame.attrs.get("units", {}).get(y):
        return y, unit
    match = WITH_UNIT.fullmatch(y)
    return (match[1], match[2]) if match and (is_unit(match[2]) or y.endswith("]")) else (y, "")


def _titled(name: str, unit: str) -> str:
    return f"{name} ({unit})" if name and unit and f"({unit})" not in name else name or unit


def _said(frame: pd.DataFrame, pattern: re.Pattern[str]) -> str:
    """The one text of the first column that is named like this and has only one."""
    for label in frame.columns:
        if pattern.fullmatch(str(label)) and (text := _only_text(frame, label)):
            return text
    return ""


def _only_text(frame: pd.DataFrame, label: Hashable) -> str:
    column = get_column(frame, label)
    distinct = [] if is_numeric(column) else column.dropna().astype(str).unique()
    return distinct[0] if len(distinct) == 1 else ""
