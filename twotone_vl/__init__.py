"""Dense, color-coded displays for Altair and Vega-Lite."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from twotone_vl.errors import TwoToneError, TwoToneWarning

__version__ = "0.2.0"

# Public names load on first use, so that `twotone-vl --help` needs neither Altair nor pandas.
_HOMES = {
    "brushed": "charts.rows.link",
    "brushed_series": "charts.rows.link",
    "caption": "charts.caption",
    "color_lines": "charts.lines.builder",
    "color_lines_table": "transforms.lines",
    "contour_cases": "transforms.contours.tables",
    "contour_table": "transforms.contours.tables",
    "contours": "charts.contours.builder",
    "data_image": "charts.image.builder",
    "data_image_table": "transforms.image",
    "example_file": "examples",
    "explore": "notebook",
    "weave": "charts.weave.builder",
    "from_spec": "spec",
    "read_table": "files",
    "save": "export",
    "save_logluv": "tiff",
    "two_tone": "charts.strips.builder",
    "two_tone_ribbon": "charts.ribbon",
    "two_tone_table": "transforms.two_tone",
}

__all__ = [
    "TwoToneError",
    "TwoToneWarning",
    "brushed",
    "brushed_series",
    "caption",
    "color_lines",
    "color_lines_table",
    "contour_cases",
    "contour_table",
    "contours",
    "data_image",
    "data_image_table",
    "example_file",
    "explore",
    "from_spec",
    "palettes",
    "read_table",
    "save",
    "save_logluv",
    "two_tone",
    "two_tone_ribbon",
    "two_tone_table",
    "weave",
]

if TYPE_CHECKING:
    from twotone_vl import palettes
    from twotone_vl.charts.caption import caption
    from twotone_vl.charts.contours.builder import contours
    from twotone_vl.charts.image.builder import data_image
    from twotone_vl.charts.lines.builder import color_lines
    from twotone_vl.charts.ribbon import two_tone_ribbon
    from twotone_vl.charts.rows.link import brushed, brushed_series
    from twotone_vl.charts.strips.builder import two_tone
    from twotone_vl.charts.weave.builder import weave
    from twotone_vl.examples import example_file
    from twotone_vl.export import save
    from twotone_vl.files import read_table
    from twotone_vl.notebook import explore
    from twotone_vl.spec import from_spec
    from twotone_vl.tiff import save_logluv
    from twotone_vl.transforms.contours.tables import contour_cases, contour_table
    from twotone_vl.transforms.image import data_image_table
    from twotone_vl.transforms.lines import color_lines_table
    from twotone_vl.transforms.two_tone import two_tone_table
else:

    def __getattr__(name: str) -> Any:
        if name == "palettes":
            return import_module(f"{__name__}.palettes")
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
