"""A chart as an HTML page."""

import functools
import html
import re
import zlib
from importlib.metadata import version
from importlib.resources import files
from string import Template
from typing import Any

import altair as alt
import numpy as np
import vl_convert

from twotone_vl.cache import cached
from twotone_vl.charts.vega.characters import printable
from twotone_vl.charts.vega.drawing import VEGA_LITE
from twotone_vl.charts.vega.text import safe_json
from twotone_vl.errors import TwoToneError

_CDN = {"vega": alt.VEGA_VERSION, "vega-lite": alt.VEGALITE_VERSION, "vega-embed": alt.VEGAEMBED_VERSION}
_COMPRESSED_FROM = 2_000_000  # bytes of a spec
_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(.*)";\n', re.MULTILINE)


@functools.cache
def vega_bundle() -> str:
    """Vega, Vega-Lite and vega-embed as one script."""
    if VEGA_LITE.removeprefix("v") not in vl_convert.get_vegalite_versions():
        raise TwoToneError(
            f"Altair {alt.__version__} needs Vega-Lite {VEGA_LITE}, which this vl-convert lacks. "
            "Run `pip install --upgrade vl-convert-python`."
        )
    # Given no snippet, vl-convert would start its JavaScript engine, which cannot run where memory is limited.
    # The address names a module that vl-convert holds, and nothing is fetched.
    snippet = (
        f'import * as wholeVega from "https://cdn.jsdelivr.net/npm/vega@{vl_convert.get_vega_version()}/+esm";'
        "window.vegaEmbed=vegaEmbed;window.vega=wholeVega;"
    )
    name = f"vega-lite-{VEGA_LITE}-vl-convert-{version('vl-convert-python')}-{zlib.crc32(snippet.encode()):x}.js"
    return cached(name, lambda: vl_convert.javascript_bundle(snippet, vl_version=VEGA_LITE))


def fit_window(chart: alt.TopLevelMixin, *, narrow: bool) -> Any:
    """The chart, marked so that its page fits it to any small window, and not only to a phone's."""
    theirs = chart.usermeta if chart.usermeta is not alt.Undefined else {}
    theirs = theirs if isinstance(theirs, dict) else theirs.to_dict()
    return chart.properties(usermeta=theirs | {"twotone_vl": {"fit": "narrow" if narrow else "shrink"}})


def page(spec: dict[str, Any], name: str, offline: bool) -> str:
    """The page, which has the chart's title or else `name`."""
    title = spec.get("title")
    title = title.get("text") if isinstance(title, dict) else title
    if offline:
        scripts = f"<script>{vega_bundle()}</script>"
    else:
        scripts = "\n".join(
            f'<script src="https://cdn.jsdelivr.net/npm/{package}@{release}"></script>'
            for package, release in _CDN.items()
        )
    kind, text = _held(spec)
    return Template(_read("page.html")).substitute(
        title=html.escape(printable(title if isinstance(title, str) and title.strip() else name)),
        style=page_style(),
        vega=scripts,
        kind=kind,
        spec=text,
        script=page_script(),
    )


def page_style() -> str:
    return _read("page.css")


@functools.cache
def page_script() -> str:
    """The modules of this folder as one script, which defines `twotone`. A page in a file cannot import them.

    They come to share one scope, so their top-level names must differ.
    """
    sources: dict[str, str] = {}

    def add(name: str) -> None:
        source = _read(name)
        for needed in _IMPORT.findall(source):
            if needed not in sources:
                add(needed)
        sources[name] = re.sub(r"^export ", "", _IMPORT.sub("", source), flags=re.MULTILINE)

    add("page.js")
    return f'window.twotone = (() => {{\n"use strict";\n{"".join(sources.values())}return {{Figure, openPage}};\n}})();'


def _read(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")


def _held(spec: dict[str, Any]) -> tuple[str, str]:
    """The type and the text of the element that holds a spec, as `readSpec` in page.js reads them."""
    text = safe_json(spec)
    if len(text) < _COMPRESSED_FROM:
        return "application/json", text
    packed = zlib.compress(text.encode())
    padding = -len(packed) % 4
    words = np.frombuffer(packed + bytes(padding), ">u4")
    codes = np.stack([(words // 85**place % 85).astype(np.uint8) for place in range(4, -1, -1)], axis=1) + ord("(")
    codes += codes >= ord("<")
    return f"application/x-deflate-base85;padding={padding}", codes.tobytes().decode("ascii")
