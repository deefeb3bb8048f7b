"""A chart as SVG, PNG or PDF, drawn without the network.

Vega makes the SVG with no URL allowed. The converter from SVG would fetch images, so they are checked in between.
"""

import html
import os
import re
from typing import Any

import vl_convert

from twotone_vl.errors import TwoToneError, listing, warn
from twotone_vl.export.fonts import warn_of_missing_fonts, with_fallback_font
from twotone_vl.export.page import VEGA_LITE

CONTAINER = {"continuousWidth": 800, "continuousHeight": 500}  # the box that a size of "container" fills

_ALTAIR_SIZE = 300  # which Altair's default theme puts into every chart
_BASE_URL = "https://vega.github.io/vega-datasets/"  # which vl-convert puts before a relative URL
_LINKED_IMAGE = re.compile(r'<image\b[^>]*? xlink:href="(?!data:)([^"]*)"[^>]*?(?:/>|></image>)')


def picture(spec: dict[str, Any], kind: str, zoom: float) -> bytes:
    """The content of a file of this kind: 'svg', 'png' or 'pdf'."""
    svg = _check_images(_svg(spec, kind), kind)
    if kind == "svg":
        return svg.encode()
    warn_of_missing_fonts(svg, kind)
    svg = with_fallback_font(svg)
    return vl_convert.svg_to_pdf(svg) if kind == "pdf" else vl_convert.svg_to_png(svg, scale=zoom)


def _svg(spec: dict[str, Any], kind: str) -> str:
    vega = vl_convert.vegalite_to_vega(spec, vl_version=VEGA_LITE)
    view = spec.get("config", {}).get("view", {})
    box = [size if view.get(key, _ALTAIR_SIZE) == _ALTAIR_SIZE else view[key] for key, size in CONTAINER.items()]
    for signal in vega.get("signals", []):
        for key in signal.keys() & {"init", "update"}:
            signal[key] = signal[key].replace("containerSize()", str(box))
    try:
        return vl_convert.vega_to_svg(vega, allowed_base_urls=["data:"])
    except ValueError as error:
        if not (refused := re.search(r"External data url not allowed: (.*)", str(error))):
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
