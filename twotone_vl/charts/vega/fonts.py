"""Fonts that are not installed, and characters that no installed font can draw."""

import html
import io
import re

import numpy as np
from PIL import Image

from twotone_vl.charts.vega.characters import printable
from twotone_vl.converter import convert
from twotone_vl.errors import listing, warn

_NO_CHARACTER = "\U0010fffd"  # of private use, so it is drawn as the box of a missing glyph
_CELL, _COLUMNS = 24, 64


def with_fallback_font(svg: str) -> str:
    """A browser falls back on its own font where none of those named is installed. The converter would draw no text."""
    return re.sub(r'(<text\b[^>]*? font-family="[^"]*)(?<!sans-serif)"', r'\1, sans-serif"', svg)


def has_registered_fonts(svg: str) -> bool:
    """Whether an SVG's text looks different in this process, as after `vl_convert.register_font_directory`."""
    sample = html.escape(printable("ag" + "".join(_rare_characters(svg)[:_COLUMNS])))
    fonts = list(dict.fromkeys(re.findall(r'<text\b[^>]*? (font-family="[^"]*")', printable(svg))))[:_COLUMNS]
    texts = "".join(f'<text y="{i * _CELL + 16}" {font}>{sample}</text>' for i, font in enumerate(fonts))
    sheet = with_fallback_font(_sheet(texts, len(fonts)))
    return bool(fonts) and convert("svg_to_png", sheet, here=True) != convert("svg_to_png", sheet)


def warn_of_missing_fonts(svg: str, kind: str) -> None:
    """Name the characters of an SVG's text that would be drawn as boxes."""
    if missing := without_glyph(_rare_characters(svg)):
        warn(
            f"No installed font has {listing(missing, 12)}, so the {kind.upper()} shows boxes in their place. Install "
            "a font that has them, such as one of the Noto family, and run again; or save the chart as HTML or SVG."
        )


def without_glyph(characters: list[str]) -> list[str]:
    """Draw each character and compare it with the box. Only the converter knows which fonts it has found."""
    if not characters:
        return []
    cells = [_NO_CHARACTER, *characters]
    rows = -(-len(cells) // _COLUMNS)
    texts = "".join(
        f'<text x="{i % _COLUMNS * _CELL + 6}" y="{i // _COLUMNS * _CELL + 16}">{html.escape(character)}</text>'
        for i, character in enumerate(cells)
    )
    sheet = convert("svg_to_png", _sheet(texts, rows), here=True)
    ink = np.asarray(Image.open(io.BytesIO(sheet)).getchannel("A"), dtype=int)
    box, *glyphs = ink.reshape(rows, _CELL, _COLUMNS, _CELL).swapaxes(1, 2).reshape(-1, _CELL, _CELL)[: len(cells)]
    # Rounding differs a little from one place on the sheet to the next.
    return [c for c, glyph in zip(characters, glyphs, strict=True) if np.abs(glyph - box).sum() <= 0.05 * box.sum()]


def _rare_characters(svg: str) -> list[str]:
    text = "".join(re.findall(r">([^<]+)</(?:text|tspan)>", svg))
    return [c for c in dict.fromkeys(text) if ord(c) > 255 and not c.isspace()]


def _sheet(texts: str, rows: int) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_COLUMNS * _CELL}" height="{rows * _CELL}" '
        f'font-family="sans-serif" font-size="12">{texts}</svg>'
    )
