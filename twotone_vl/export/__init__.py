"""Charts as files: HTML, Vega-Lite JSON, PNG, SVG and PDF."""

import json
from pathlib import Path
from typing import Annotated, Any, Literal

import altair as alt

from twotone_vl.charts.panels import fit_figures
from twotone_vl.charts.vega.data import chart_spec
from twotone_vl.charts.vega.text import json_bytes
from twotone_vl.errors import TwoToneError, listing, warn
from twotone_vl.export.csp import without_eval
from twotone_vl.export.locale import with_locale
from twotone_vl.export.output import Output, check_output, check_writable, is_path, write, write_whole
from twotone_vl.export.page import page, vega_bundle
from twotone_vl.export.picture import picture
from twotone_vl.limits import MAX_SPEC_BYTES
from twotone_vl.options import Range, checked

__all__ = ["FORMATS", "check_output", "save", "vega_bundle", "write_whole"]

FORMATS = (".html", ".json", ".png", ".svg", ".pdf")


@checked
def save(
    chart: Any,
    path: Output,
    *,
    format: Literal["html", "json", "png", "svg", "pdf"] | None = None,
    offline: bool = True,
    zoom: Annotated[float, Range(0.1, 8)] = 1,
    dpi: Annotated[float, Range(10, 2400)] | None = None,
    csp: bool = False,
) -> None:
    """Write any Altair chart to a file. A file given by its path appears whole or not at all.

    Parameters
    ----------
    chart
        The chart, or a widget that shows one: `explore`'s, or an `alt.JupyterChart`.
    path
        The file's path, or an open file, which is left open. PNG and PDF need a binary one.
    format
        The format. By default, the extension of the file's name: .html, .json, .png, .svg or .pdf.
    offline
        Put the Vega scripts into an HTML page (about 1 MB). Without this, the page loads them from a CDN.
    zoom
        Image pixels for each chart pixel in a PNG; 2 suits dense screens.
    dpi
        The resolution of a PNG, which is also written in the file. A chart's pixel is 1/72 inch, as in a PDF. By
        default 72, or 300 for a figure whose size is a length.
    csp
        Write HTML or JSON that draws under a Content-Security-Policy which forbids eval. It is larger and slower.

    Notes
    -----
    Nothing is fetched, so a PNG, SVG or PDF needs its data in the chart.

    Examples
    --------
    >>> import io, twotone_vl as tt
    >>> tt.save(tt.two_tone({"v": [1, 3, 2]}), file := io.StringIO(), format="svg")
    >>> file.getvalue()[:4]
    '<svg'
    """
    if not isinstance(chart, alt.TopLevelMixin) and isinstance(getattr(chart, "chart", None), alt.TopLevelMixin):
        chart = chart.chart
    if not isinstance(chart, alt.TopLevelMixin):
        raise TwoToneError(f"save() takes an Altair chart and then a path, not a {type(chart).__name__}.")
    name = path if is_path(path) else getattr(path, "name", None)
    name = Path(name if is_path(name) else "")
    check_writable(path, binary=(format or name.suffix[1:].lower()) in ("png", "pdf"))
    kind = _format_of(name, format)
    if zoom != 1 and kind != "png":
        warn(f"zoom= has no effect on {kind.upper()}: it sets the pixels of a PNG. Leave it out.")
    if dpi is not None and kind != "png":
        warn(f"dpi= has no effect on {kind.upper()}: it sets the resolution of a PNG. Leave it out.")
    if csp and kind not in ("html", "json"):
        warn(f"csp=True has no effect on {kind.upper()}: it is for HTML and JSON. Leave it out.")
    if not offline and kind != "html":
        warn(f"offline=False has no effect on {kind.upper()}: it is for the scripts of an HTML page. Leave it out.")

    spec = with_locale(chart_spec(chart))
    fit_figures(spec)
    if csp and kind in ("html", "json"):
        spec = without_eval(spec)
    if kind == "json":
        content = json.dumps(spec, indent=1, ensure_ascii=False).encode(errors="backslashreplace") + b"\n"
    elif kind == "html":
        content = page(spec, name.stem or "Chart", offline).encode()
    else:
        content = picture(spec, kind, zoom, dpi)
    if kind in ("html", "json") and (size := json_bytes(spec)) > MAX_SPEC_BYTES:
        warn(
            f"The chart holds {size / 1e6:,.0f} MB, and past {MAX_SPEC_BYTES / 1e6:.0f} MB a browser may freeze. "
            "Save the charts one by one, or give your own layers less data."
        )
    write(path, content)


def _format_of(name: Path, given: str | None) -> str:
    named = name.suffix[1:].lower() if name.suffix.lower() in FORMATS else None
    if given and named and given != named:
        raise TwoToneError(f"format={given!r} disagrees with the name {name.name!r}. Change one, or leave format= out.")
    if kind := given or named:
        return kind
    if not name.name:
        raise TwoToneError(
            f"The file has no name to tell the format by. Give format=: {listing(f[1:] for f in FORMATS)}."
        )
    raise TwoToneError(
        f"Cannot tell the format of {str(name)!r}. End its name with one of {listing(FORMATS)}, or give format=."
    )
