"""What the text of one cell stands for."""

import functools
import re
import unicodedata
from collections.abc import Collection
from typing import Literal

from twotone_vl.data.times.dates import looks_like_date, parse_times_of_day
from twotone_vl.files.tables.yearless import is_yearless

Kind = Literal["empty", "marker", "number", "date", "text"]

# These are missing only in a column of numbers or dates: elsewhere NA is Namibia.
_MARKER = re.compile(
    r"(?i)n/?a|n\.a\.?|n/d|n\.d\.?|k\.a\.|\(na\)|<na>|-?nan|nat|null|none|nil|missing|no data|\\N"
    r"|[-–—−_]+|\.+|…|\*+|\?+|:|#{3,}|#[A-Z/0]{3,}[!?]|#N/?[AVD]|(?-i:MM)"
)
_KEY_NAME = re.compile(
    r"(?i)(.*[ _/])?(id|key|code|iso\d?|name|label|series|sample|station|site|sensor|country|land|region|continent)"
)
# A number or a colon with status letters. A lone s or d is as likely the unit in a header such as '10 s'.
_FLAGGED = re.compile(r"(-?\d[\d.,]*|:) (?![sd]$)[bcdefnprsuz]{1,3}")
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\x00\u200b\ufeff\ud800-\udfff]")
_PLAIN_FORMS = str.maketrans("−–－＋．，’\u2009\u202f\xa0０１２３４５６７８９", "---+.,'   0123456789")  # noqa: RUF001
_PLAIN = re.compile(r"-?(?:\d+\.?\d*|\.\d+)", re.ASCII)
_UNIT = r"(?:(?:US|R)?[$€£¥₹] ?)?"
_DRESSED = re.compile(rf"(\()?([-+]?){_UNIT}([-+]?)([\d.,' ]*?\d[.,]?(?:[eE][-+]?\d+)?) ?(-?) ?[%$€£¥₹]?(?(1)\))")
_DIGITS = {
    mark: re.compile(
        rf"(?:\d*|[1-9]\d{{0,2}}([{group}' ])\d{{3}}(?:\1\d{{3}})*{lakhs})(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?", re.ASCII
    )
    for mark, group, lakhs in ((".", ",", r"|[1-9]\d?(?:,\d\d)+,\d{3}"), (",", ".", ""))
}
_BARE = {".": str.maketrans("", "", ",' "), ",": str.maketrans(",", ".", ".' ")}


def tidy(text: str) -> str:
    """Text without padding, invisible characters or Excel's ="..." wrapper, and with composed accents."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).replace("\xa0", " ")
    text = text.strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def is_marker(text: str) -> bool:
    """Whether a text is a usual way to write that a number is missing."""
    return len(text) < 20 and bool(_MARKER.fullmatch(text))


def is_key_name(name: object) -> bool:
    """Whether a name is a usual one for a column of keys."""
    return bool(_KEY_NAME.fullmatch(str(name)))


def is_code(text: str) -> bool:
    """Whether a text is digits that a number would not keep: a leading zero, or too many of them."""
    return text.isdigit() and len(text) > 1 and (text[0] == "0" or len(text) > 15)


def number(text: str, decimal: str) -> str | None:
    """A number such as '(1.234,5 €)' as Python spells it; None if it is not one with this decimal mark."""
    if decimal == "." and _PLAIN.fullmatch(text):
        return text
    match = _DRESSED.fullmatch(text if text.isascii() else text.translate(_PLAIN_FORMS)) if len(text) < 60 else None
    if not match:
        return text if re.fullmatch(r"(?i)[-+]?inf(inity)?", text) else None
    signs = (match[1] or "") + match[2] + match[3] + match[5]
    if len(signs) > 1 or not _DIGITS[decimal].fullmatch(match[4]):
        return None
    return ("-" if signs in ("(", "-") else "") + match[4].translate(_BARE[decimal])


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a number shows: '.' or ',', '?' for 1,234 and 1.234, or '' for none.

    None if the text is not a number.
    """
    if text[-4:-3] != "." and _PLAIN.fullmatch(text):
        return "." if "." in text else ""
    point, comma = number(text, "."), number(text, ",")
    if point is None or comma is None:
        return "." if point else "," if comma else None
    return "" if point == comma else "?"


def kind_of(text: str, markers: Collection[str] = ()) -> Kind:
    """What a tidy cell holds. A time of day counts as a date."""
    return "marker" if text and text in markers else _kind_of(text)


@functools.lru_cache(maxsize=4096)
def _kind_of(text: str) -> Kind:
    if not text:
        return "empty"
    if is_marker(text):
        return "marker"
    if decimal_mark(text) is not None:
        return "number"
    if flagged := _FLAGGED.fullmatch(text):
        return "marker" if flagged[1] == ":" else "number"
    dated = any(map(str.isdigit, text[:60])) and (
        looks_like_date(text) or parse_times_of_day([text]) is not None or (":" in text and is_yearless(text))
    )
    return "date" if dated else "text"
