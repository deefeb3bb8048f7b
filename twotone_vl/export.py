"""Charts as files: HTML, Vega-Lite JSON, PNG, SVG and PDF."""

import html
import json
import os
import secrets
import shutil
from pathlib import Path
from typing import Annotated, Any

import altair as alt
import vl_convert

from twotone_vl.charts.parts.text import safe_json
from twotone_vl.errors import TwoToneError, listing
from twotone_vl.options import Range, checked

FORMATS = (".html", ".json", ".png", ".svg", ".pdf")

_VEGA_LITE = ".".join(alt.VEGALITE_VERSION.split(".")[:2])
_CDN = {"vega": alt.VEGA_VERSION, "vega-lite": alt.VEGALITE_VERSION, "vega-embed": alt.VEGAEMBED_VERSION}
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>body {{ margin: 16px; font-family: sans-serif; }}</style>
{scripts}
</head>
<body>
<div id="vis"></div>
<script>
const spec = {spec};
const actions = {{export: true, source: false, compiled: false, editor: false}};
window.chart = vegaEmbed("#vis", spec, {{renderer: "canvas", actions}});
chart.then(({{view}}) => document.body.style.background = view.background());
</script>
</body>
</html>
"""


@checked
def save(
    chart: alt.TopLevelMixin,
    path: str | os.PathLike[str],
    *,
    offline: bool = True,
    zoom: Annotated[float, Range(0.1, 8)] = 1,
) -> None:
    """Write any Altair chart to a file. The file appears whole or not at all.

    Parameters
    ----------
    chart
        The chart.
    path
        The file. Its extension picks the format: .html, .json, .png, .svg or .pdf.
    offline
        Put the Vega scripts into an HTML page (about 1 MB). Without this, the page loads them from a CDN.
    zoom
        Image pixels for each chart pixel in a PNG; 2 suits dense screens.
    """
    if not isinstance(chart, alt.TopLevelMixin):
        raise TwoToneError(f"save() takes an Altair chart and then a path, not a {type(chart).__name__}.")
    path = Path(path)
    suffix = check_output(path, FORMATS)
    with alt.data_transformers.enable("default", max_rows=None):  # for the user's own layers, in this call only
        spec = chart.to_dict()
    write_whole(path, _render(spec, suffix, path.stem, offline, zoom))


def check_output(path: Path, formats: tuple[str, ...]) -> str:
    """The path's extension, if it is one of `formats` and its folder exists."""
    if path.suffix.lower() not in formats:
        raise TwoToneError(f"Cannot tell the format of {str(path)!r}. End its name with one of {listing(formats)}.")
    if not path.parent.is_dir():
        raise TwoToneError(f"The folder {str(path.parent)!r} does not exist. Create it first.")
    return path.suffix.lower()


def write_whole(path: Path, content: bytes) -> None:
    """Write beside the file and then move into place, so that a failure leaves the old file as it was."""
    target = path.resolve()
    draft = target.with_name(f".{secrets.token_hex(6)}.tmp")
    try:
        draft.write_bytes(content)
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise TwoToneError(f"Cannot write {str(path)!r}: {error.strerror}. Choose another path.") from error
    finally:
        draft.unlink(missing_ok=True)


def vega_bundle() -> str:
    """Vega, Vega-Lite and vega-embed as one script."""
    return vl_convert.javascript_bundle(vl_version=_VEGA_LITE)  # type: ignore[call-arg]


def _render(spec: dict[str, Any], suffix: str, stem: str, offline: bool, zoom: float) -> bytes:
    if suffix == ".json":
        return json.dumps(spec, indent=1, ensure_ascii=False).encode() + b"\n"
    if suffix == ".html":
        return _page(spec, stem, offline).encode()
    if suffix == ".svg":
        return vl_convert.vegalite_to_svg(spec, vl_version=_VEGA_LITE).encode()
    if suffix == ".pdf":
        return vl_convert.vegalite_to_pdf(spec, vl_version=_VEGA_LITE)
    return vl_convert.vegalite_to_png(spec, vl_version=_VEGA_LITE, scale=zoom)


def _page(spec: dict[str, Any], stem: str, offline: bool) -> str:
    title = spec.get("title")
    title = title.get("text") if isinstance(title, dict) else title
    if offline:
        scripts = f"<script>{vega_bundle()}</script>"
    else:
        scripts = "\n".join(
            f'<script src="https://cdn.jsdelivr.net/npm/{name}@{version}"></script>' for name, version in _CDN.items()
        )
    return _PAGE.format(
        title=html.escape(title if isinstance(title, str) else stem), scripts=scripts, spec=safe_json(spec)
    )
