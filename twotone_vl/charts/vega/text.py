"""Text in a chart: how wide it is, how numbers are written, and how it is kept from becoming code."""

import itertools
import json
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from twotone_vl.charts.vega.box import STANDARD_FONT, current_box, font_size
from twotone_vl.charts.vega.locale import POINT, in_locale
from twotone_vl.data.tables.frames import Floats
from twotone_vl.errors import TwoToneError

LINE_HEIGHT = 14
BLANK_LINE = "\u200b"  # in SVG, an empty line takes no room
BOLD = 1.06  # times as wide

# Vega's expression parser takes these for identifiers, even in quotes.
_RESERVED = re.compile(
    r"if|then|__\w+__|constructor|hasOwnProperty|isPrototypeOf|propertyIsEnumerable|toLocaleString|toString|valueOf"
)

ALL_DIGITS = ",.15~g"  # the format for every digit of a number, in groups of three
_D3_FORMAT = re.compile(r"(?:.?[<>=^])?[+\-( ]?[$#]?0?\d*,?(?:\.\d+)?~?[bcdefgnoprsxX%]?")


@dataclass(frozen=True)
class Caption:
    """A text for a guide. If the browser writes it, from the expression `source`, `text` is a likeness."""

    text: str
    source: str | None = None

    @classmethod
    def join(cls, *parts: "Caption | str") -> "Caption":
        captions = [cls(part) if isinstance(part, str) else part for part in parts]
        source = " + ".join(each.expression for each in captions) if any(each.source for each in captions) else None
        return cls("".join(each.text for each in captions), source)

    @property
    def expression(self) -> str:
        return self.source or literal(self.text)

    @property
    def width(self) -> float:
        """In the standard font, for which legends are drawn."""
        return text_width(self.text, STANDARD_FONT)


def safe_json(value: Any) -> str:
    """Compact JSON that is inert inside a page's <script>."""
    return json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def json_bytes(value: Any) -> int:
    """The bytes that a part of a spec takes in a page, where quotes and letters outside ASCII are escaped."""
    text = json.dumps(value, separators=(",", ":"), default=str)
    return len(text) + 5 * text.count("<")


def nullable(numbers: Floats) -> list[Any]:
    """An array as lists for JSON, with None for NaN."""
    return np.where(np.isnan(numbers), None, numbers).tolist()  # type: ignore[call-overload]


def literal(value: Any) -> str:
    """A text, a number or a list of them as a Vega expression."""

    def quoted(match: re.Match[str]) -> str:
        return f'("{match[1][0]}"+"{match[1][1:]}")' if _RESERVED.fullmatch(match[1]) else match[0]

    return re.sub(r'"((?:[^"\\]|\\.)*)"', quoted, safe_json(value))


def inert(text: str) -> str:
    """Text for a spec property such as a title, which Altair's own `save` writes into a <script> as it is.

    An invisible word joiner after '<' keeps it from opening or closing a tag, and after one of JavaScript's own words
    keeps Vega from reading it as code.
    """
    return text + "\u2060" if _RESERVED.fullmatch(text) else text.replace("</", "<\u2060/").replace("<!", "<\u2060!")


def tooltip(rows: Iterable[tuple[str, str]]) -> str:
    """The expression for a tooltip with rows of (the user's title, our expression)."""
    taken = {"title", "image"}  # vega-tooltip shows these keys as a heading and as a picture
    entries = []
    for title, expression in rows:
        # A trailing space does not show. It keeps numbers in order and JavaScript's own names out.
        while title in taken or title.isdigit() or _RESERVED.fullmatch(title):
            title += " "
        taken.add(title)
        entries.append(f"{literal(title)}: {expression}")
    return "{" + ", ".join(entries) + "}"


def text_width(text: str, size: float | None = None) -> float:
    """About how many pixels wide a text is in the chart's font; more often over than under."""
    return (size or font_size()) * current_box().spread * sum(map(_em, text))


@cache
def _em(character: str) -> float:
    if character in " .,:;'|!iIjlft()[]-/r":
        return 0.32
    if character in "mwMW%@—" or unicodedata.east_asian_width(character) in "WF":
        return 0.95
    return 0.72 if character.isupper() else 0.57


def break_lines(text: str, width: float, size: float | None = None) -> list[str]:
    """Break a text into lines of at most `width` pixels: at spaces, and within a word that is longer than a line."""
    lines = [""]
    for word in text.split(" "):
        if lines[-1] and text_width(f"{lines[-1]} {word}", size) > width:
            lines.append("")
        while len(word) > 1 and text_width(word, size) > width:
            ends = itertools.accumulate(text_width(letter, size) for letter in word)
            fitting = max(1, sum(end <= width for end in ends))
            lines[-1:], word = [word[:fitting], ""], word[fitting:]
        lines[-1] += f" {word}" if lines[-1] else word
    return lines


def number_labels(numbers: Sequence[float]) -> list[str]:
    """Round numbers in the shortest common style that is true to a thousandth of their spacing."""
    ordered = sorted(set(map(float, numbers)))
    slack = [(b / 2 - a / 2) / 500 for a, b in itertools.pairwise(ordered)] or [math.inf]
    pairs = list(zip(ordered, [slack[0], *slack], strict=False))
    digits = next((n for n in (6, 9, 12) if all(abs(float(f"{x:.{n}g}") - x) <= most for x, most in pairs)), 15)
    large = max(map(abs, numbers), default=0) >= 1e6
    return [_number_label(float(number), digits, large).replace("-", "−") for number in numbers]


def number_captions(numbers: Sequence[float], value_format: str | None = None) -> list[Caption]:
    """Round numbers as `number_labels` writes them, or in the user's d3 format."""
    labels = number_labels(numbers)
    if value_format is None:
        return [Caption(label, in_locale(label)) for label in labels]
    captions = []
    for number, label in zip(map(float, numbers), labels, strict=True):
        try:  # Python's formats are much like d3's
            label = format(
                round(number) if value_format.endswith("d") else number, value_format.replace("~", "").replace("$", "")
            ) + "$" * ("$" in value_format)
        except ValueError:
            label += "0"
        captions.append(Caption(label, value_text(repr(number), value_format)))
    return captions


def value_text(value: str, value_format: str | None = None) -> str:
    """The expression that writes a value in the user's d3 format, or else with all its digits."""
    if value_format is None:
        return f"replace('' + {value}, regexp('^(-?[0-9]+)[.](?=[0-9e+-]+$)'), '$1' + {POINT})"
    if not _D3_FORMAT.fullmatch(value_format):
        raise TwoToneError(f"value_format={value_format!r} is not a d3 format. Write one such as '.1f', ',d' or '.0%'.")
    return f"format({value}, {literal(value_format)})"


def _number_label(number: float, digits: int, large: bool) -> str:
    if number == 0:
        return "0"
    if not 1e-4 <= abs(number) < 1e15:
        mantissa, exponent = f"{number:.{digits - 1}e}".split("e")
        return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"
    for size, suffix in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")):
        if large and digits == 6 and abs(number) >= size:
            return f"{number / size:.6g}{suffix}"
    return f"{float(f'{number:.{digits}g}'):,.15g}"


def roundest(numbers: Sequence[float], apart: int, kept: float | None = None) -> range:
    """The places of the numbers to label: evenly spaced, at least `apart`, and with as few digits as may be.

    The place `kept`, such as that of a diverging scale's middle, is among them.
    """
    digits = [len(f"{abs(number):.11e}".partition("e")[0].replace(".", "").rstrip("0")) for number in numbers]
    choices = [
        range(first, len(numbers), every)
        for every in range(apart, apart + 3 if apart > 1 else 2)
        for first in range(min(every, len(numbers)))
        if not kept or (int(kept) - first) % every == 0
    ]
    return min(choices, key=lambda some: (len(some) < 2, np.mean([digits[i] for i in some]) + some.step / apart))


def rounded(values: Floats, digits: int) -> Floats:
    """Computed values without the digits that only arithmetic gave them.

    They keep more if they vary little, and always three decimals.
    """
    with np.errstate(all="ignore"):
        spread = np.fmax.reduce(values, axis=None) - np.fmin.reduce(values, axis=None) or np.inf
        places = np.maximum(digits - 1 - np.floor(np.log10(np.minimum(np.abs(values), spread))), 3)
        return np.where(
            (places <= 22) & (np.abs(values) < 1e12), np.round(values * 10.0**places) / 10.0**places, values
        )
