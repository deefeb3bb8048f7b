"""The marks that a declarative spec adds to Vega-Lite, and the builder behind each."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import twotone_vl
from twotone_vl.options import Option, options_of


@dataclass(frozen=True)
class Mark:
    """`value` is the channel whose title is the builder's `value_title`; `files` are options that may be paths.

    `leading` is a builder's argument before the data, which a spec gives as a property of the mark.
    """

    builder_name: str
    value: str | None
    files: tuple[str, ...] = ()
    leading: Option | None = None

    @property
    def builder(self) -> Callable[..., Any]:
        return getattr(twotone_vl, self.builder_name)

    @property
    def channels(self) -> dict[str, Option]:
        return {name: option for name, option in options_of(self.builder).items() if option.names_columns}

    @property
    def properties(self) -> dict[str, Option]:
        own = {name: option for name, option in options_of(self.builder).items() if not option.names_columns}
        return {self.leading.name: self.leading, **own} if self.leading else own


MARKS = {
    "twotone": Mark("two_tone", "y", ("basemap",)),
    "ribbon": Mark("two_tone_ribbon", "value"),
    "colorlines": Mark("color_lines", "y"),
    "dataimage": Mark("data_image", None),
    "contours": Mark("contours", "value"),
    "weave": Mark(
        "weave",
        "variables",
        ("shapes", "texture"),
        Option("shapes", Any, None, "The regions: GeoJSON or TopoJSON, or the path of a file. Leave out for a grid."),
    ),
}


def mark_type(view: dict[str, Any]) -> Any:
    mark = view.get("mark")
    return mark.get("type") if isinstance(mark, dict) else mark
