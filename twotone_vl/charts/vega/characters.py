"""Characters that XML forbids, and so a picture cannot hold: most control characters, and halves of surrogate pairs.

vl-convert measures each text as an SVG, so they are replaced before Vega sees them. Texts that differ stay different,
which keeps two series from becoming one.
"""

import json
import re
from collections.abc import Callable
from typing import Any

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FIRST_STAND_IN = 0xFDD0  # of 32 code points that Unicode sets aside for a program's own use
_STAND_INS = re.compile("[\ufdd0-\ufdef]")
_ESCAPE = re.compile(r"\\(?:ud[89ab]\w\w\\ud[c-f]\w\w|u([0-9a-f]{4})|x([0-9a-f]{2})|(.))", re.IGNORECASE)
_PAIR = re.compile(r"(\\{1,2})u(d[89ab]\w\w)\1u(d[c-f]\w\w)")
_SHORT_ESCAPES = {"0": "\0", "b": "\b", "f": "\f", "v": "\v"}
_EXPRESSIONS = {"expr", "init", "signal", "test", "update"}


def printable(text: str) -> str:
    """The text with a space for each control character, and 'U+D800' and the like for other forbidden ones."""
    return _STAND_INS.sub(" ", _with_stand_ins(text))


def with_stand_ins(spec: Any) -> Any:
    """A spec with stand-ins for the forbidden characters that it holds as they are."""
    text = json.dumps(spec, ensure_ascii=False)
    return json.loads(_in_escapes(_with_stand_ins(text)))


def replace_escapes(vega: dict[str, Any]) -> dict[str, Any]:
    """A Vega spec with stand-ins for those that its expressions and its JSON data write with a backslash."""
    data = [
        source | {"values": _in_escapes(source["values"])}
        if isinstance(source.get("values"), str) and source.get("format", {}).get("type", "json").endswith("json")
        else source
        for source in vega.get("data", [])
    ]
    return _in_expressions(vega | {"data": data})


def without_pairs(vega: dict[str, Any], draw: Callable[[dict[str, Any]], str]) -> str:
    """Draw with a stand-in for each emoji and the like, which Vega would cut in half as it shortens a label."""
    text = json.dumps(vega)
    free = (chr(code) for code in range(0xE000, 0xF900) if f"u{code:04x}" not in text)
    stand_ins: dict[str, str] = {}

    def stand_in(pair: re.Match[str]) -> str:
        character = bytes.fromhex(pair[2] + pair[3]).decode("utf-16-be")
        if character not in stand_ins:
            stand_ins[character] = next(free, character)
        return stand_ins[character]

    svg = draw(json.loads(_PAIR.sub(stand_in, text)))
    return svg.translate({ord(short): character for character, short in stand_ins.items()})


def _with_stand_ins(text: str) -> str:
    def stand_in(match: re.Match[str]) -> str:
        code = ord(match[0])
        return chr(_FIRST_STAND_IN + code) if code < 32 else f"U+{code:04X}"

    return _FORBIDDEN.sub(stand_in, text)


def _in_escapes(code: str) -> str:
    def replace(escape: re.Match[str]) -> str:
        digits = escape[1] or escape[2]
        character = chr(int(digits, 16)) if digits else _SHORT_ESCAPES.get(escape[3], "")
        return _with_stand_ins(character) if _FORBIDDEN.match(character) else escape[0]

    return _ESCAPE.sub(replace, code) if re.search(r"\\[ux0bfv]", code) else code


def _in_expressions(node: Any, key: str = "") -> Any:
    if isinstance(node, dict):
        return {name: _in_expressions(value, name) for name, value in node.items()}
    if isinstance(node, list) and key != "values":
        return [_in_expressions(value) for value in node]
    return _in_escapes(node) if isinstance(node, str) and key in _EXPRESSIONS else node
