"""A chart as an HTML page."""

import functools
import html
from importlib.resources import files
from typing import Any

import altair as alt
import vl_convert

from twotone_vl.cache import cached
from twotone_vl.charts.vega.text import safe_json
from twotone_vl.errors import TwoToneError
from twotone_vl.export.characters import printable

VEGA_LITE = ".".join(alt.VEGALITE_VERSION.split(".")[:2])

_CDN = {"vega": alt.VEGA_VERSION, "vega-lite": alt.VEGALITE_VERSION, "vega-embed": alt.VEGAEMBED_VERSION}
# The box shrinks to its chart, which keeps the menu beside it, unless the chart takes its size from the box.
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
body {{ margin: 16px; font-family: sans-serif; }}
#vis.wide, #vis.wide .chart-wrapper {{ display: block; width: 100%; }}
#vis .chart-wrapper:has(input[type=search]) {{ display: flex !important; flex-direction: column-reverse; }}
#vis .chart-wrapper:has(input[type=search]) .marks {{ align-self: start; }}
#vis .vega-bind:has(input[type=search]) {{ margin: 0 5px 6px; font-size: 13px; }}
#vis.tall, #vis.tall .chart-wrapper {{ height: calc(100vh - 40px); }}
#vis.fit {{ max-width: 100%; box-sizing: border-box; }}
#vis.fit canvas.marks {{ max-width: 100%; height: auto !important; }}
@media (max-width: 600px) {{ body {{ margin: 6px; }} #vis.fit {{ padding-right: 0; }} }}
</style>
{scripts}
</head>
<body>
<div id="vis"></div>
<script>
{adapt}
const spec = {spec};
const box = document.getElementById("vis"), text = JSON.stringify({{...spec, data: null, datasets: null}});
box.classList.toggle("wide", /"width":"container"|containerSize\\(\\)\\[0]/.test(text));
box.classList.toggle("tall", /"height":"container"|containerSize\\(\\)\\[1]/.test(text));
const fit = spec.usermeta?.twotone_vl?.fit;
box.classList.toggle("fit", !!fit || matchMedia("(pointer: coarse)").matches);
const actions = {{export: true, source: false, compiled: false, editor: false}};
window.chart = vegaEmbed(box, spec, {{renderer: "canvas", actions}}).then(made => adapt(made, box, fit == "narrow"));
</script>
</body>
</html>
"""


@functools.cache
def vega_bundle() -> str:
    """Vega, Vega-Lite and vega-embed as one script."""
    if VEGA_LITE.removeprefix("v") not in vl_convert.get_vegalite_versions():
        raise TwoToneError(
            f"Altair {alt.__version__} needs Vega-Lite {VEGA_LITE}, which this vl-convert lacks. "
            "Run `pip install --upgrade vl-convert-python`."
        )
    # Given no snippet, vl-convert would start its JavaScript engine, which cannot run where memory is limited.
    snippet = "window.vegaEmbed=vegaEmbed;window.vega=vega;window.vegaLite=vegaLite;"
    name = f"vega-lite-{VEGA_LITE}-vl-convert-{vl_convert.__version__}.js"  # type: ignore[attr-defined]
    return cached(name, lambda: vl_convert.javascript_bundle(snippet, vl_version=VEGA_LITE))


def fit_window(chart: alt.TopLevelMixin, *, narrow: bool) -> Any:
    """The chart, marked so that its page shrinks it to a smaller window. With `narrow`, its plot gives way first."""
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
            f'<script src="https://cdn.jsdelivr.net/npm/{package}@{version}"></script>'
            for package, version in _CDN.items()
        )
    return _PAGE.format(
        title=html.escape(printable(title if isinstance(title, str) else name)),
        scripts=scripts,
        adapt=files("twotone_vl.export").joinpath("page.js").read_text(encoding="utf-8"),
        spec=safe_json(spec),
    )
