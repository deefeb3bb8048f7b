"""A chart as SVG, PNG or PDF, drawn without the network.

Vega makes the SVG with no URL allowed. The converter from SVG would fetch images, so they are checked in between.
"""

import html
import os
import re
from typing import Any

from twotone_vl.charts.panels import on_paper
from twotone_vl.charts.vega.characters import printable
from twotone_vl.charts.vega.drawing import to_svg
from twotone_vl.charts.vega.fonts import warn_of_missing_fonts, with_fallback_font
from twotone_vl.converter import ConverterError, convert
from twotone_vl.errors import TwoToneError, listing, warn

POINTS_PER_INCH = 72  # a chart's pixel is a point on paper, as in its PDF
PRINT_DPI = 300
MAX_PNG_PIXELS = 1_000_000_000

_SIZE = re.compile(r'width="([\d.]+)" height="([\d.]+)"')
_BASE_URL = "https://vega.github.io/vega-datasets/"  # which vl-convert puts before a relative URL
_LINKED_IMAGE = re.compile(r'<image\b[^>]*? xlink:href="(?!data:)([^"]*)"[^>]*?(?:/>|></image>)')


def picture(spec: dict[str, Any], kind: str, zoom: float, dpi: float | None) -> bytes:
    """The content of a file of this kind: 'svg', 'png' or 'pdf'."""
    svg = _check_images(printable(_svg(spec, kind)), kind)
    if kind == "svg":
        return (_SIZE.sub(r'width="\1pt" height="\2pt"', svg, count=1) if on_paper(spec) else svg).encode()
    warn_of_missing_fonts(svg, kind)
    svg = with_fallback_font(svg)
    if kind == "pdf":
        return convert("svg_to_pdf", svg, here=True)  # here, where the program may have registered fonts
    dpi = dpi or (PRINT_DPI if on_paper(spec) else POINTS_PER_INCH)
    _check_pixels(svg, zoom * dpi / POINTS_PER_INCH)
    return convert("svg_to_png", svg, here=True, scale=zoom, ppi=dpi)


def _check_pixels(svg: str, scale: float) -> None:
    size = _SIZE.search(svg)
    width, height = (float(side) * scale for side in size.groups()) if size else (0, 0)
    if width * height > MAX_PNG_PIXELS:
        raise TwoToneError(
            f"The PNG would be {width:,.0f} x {height:,.0f} pixels; the limit is {MAX_PNG_PIXELS:,} in all. "
            "Use a smaller zoom= or dpi=, or save it as PDF."
        )


def _svg(spec: dict[str, Any], kind: str) -> str:
    try:
        return to_svg(spec)
    except ConverterError as error:
        if not (refused := re.search(r"External data url not allowed: (.*)", error.cause)):
            raise
        raise TwoToneError(
            f"The chart's data is at {refused[1].removeprefix(_BASE_URL)!r}, and nothing is fetched for "
            f"{kind.upper()}. Read the data first and give the chart the table, or save it as HTML."
        ) from None


def _check_images(svg: str, kind: str) -> str:
    """Refuse images that would be fetched, and drop the marks that have no URL, which a browser leaves blank too."""
    remote: dict[str, None] = {}

    def check(image: re.Match[str]) -> str:
        url = html.unescape(image[1])
        if url.removeprefix(_BASE_URL) in ("", "null", "undefined"):
            return ""
        if "//" in url or not os.path.isfile(url):
            remote[url.removeprefix(_BASE_URL)] = None
        return image[0]

    svg = _LINKED_IMAGE.sub(check, svg)
    if remote:
        cause = f"The chart has images at {listing(remote, 3)}, and nothing is fetched for {kind.upper()}"
        fix = "Give each image as a 'data:' URL, or save the chart as HTML."
        if kind != "svg":
            raise TwoToneError(f"{cause}. {fix}")
        warn(f"{cause}: the file only links to them. {fix}")
    return svg
