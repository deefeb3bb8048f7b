"""Dense, color-coded displays for Altair and Vega-Lite."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from twotone_vl.errors import TwoToneError, TwoToneWarning

__version__ = "0.1.0"

# Public names load on first use, so that `twotone-vl --help` needs neither Altair nor pandas.
_HOMES = {
    "read_table": "data.files",
    "save": "export",
    "two_tone": "charts.strips.builder",
    "two_tone_table": "transforms.two_tone",
}

__all__ = [
    "TwoToneError",
    "TwoToneWarning",
    "read_table",
    "save",
    "two_tone",
    "two_tone_table",
]

if TYPE_CHECKING:
    from twotone_vl.charts.strips.builder import two_tone
    from twotone_vl.data.files import read_table
    from twotone_vl.export import save
    from twotone_vl.transforms.two_tone import two_tone_table
else:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
