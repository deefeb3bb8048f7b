"""The marks that a declarative spec adds to Vega-Lite, and the builder behind each."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, get_origin

import pandas as pd

import twotone_vl
from twotone_vl.options import Option, forms, options_of


@dataclass(frozen=True)
class Mark:
    """`value` is the channel whose title is the builder's `value_title`; `files` are options that may be paths.

    `leading` is a builder's argument before the data, which a spec gives as a property of the mark. `tables` are
    options that may be a table, or its path.
    """

    builder_name: str
    value: str | None
    files: tuple[str, ...] = ()
    leading: Option | None = None
    tables: tuple[str, ...] = ()

    @property
    def builder(self) -> Callable[..., Any]:
        return getattr(twotone_vl, self.builder_name)

    @property
    def channels(self) -> dict[str, Option]:
        return {name: option for name, option in options_of(self.builder).items() if option.names_columns}

    @property
    def properties(self) -> dict[str, Option]:
        """An option that takes words as well as a column, as `sort` does, is both a property and a channel."""
        options = options_of(self.builder).values()
        own = {option.name: option for option in options if not option.names_columns or _takes_words(option)}
        return {self.leading.name: self.leading, **own} if self.leading else own

    def arguments(self, encoding: dict[str, Any]) -> dict[str, Any]:
        """The builder's arguments for these channels: a column's name, or its definition if that says more."""
        arguments: dict[str, Any] = {}
        for name, channel in encoding.items():
            several = isinstance(channel, list)
            fields = [{k: v for k, v in each.items() if k != "type"} for each in (channel if several else [channel])]
            if name == self.value and all(
                each.keys() <= {"field", "title"} and each.get("title", 1) for each in fields
            ):
                titles = {each["field"]: each.pop("title") for each in fields if "title" in each}
                arguments |= {"value_title": titles if several else titles[channel["field"]]} if titles else {}
            columns = [each["field"] if each.keys() == {"field"} else each for each in fields]
            arguments[name] = columns if several else columns[0]
        return arguments


def _takes_words(option: Option) -> bool:
    return any(get_origin(form) is Literal for form in forms(option.annotation))


@dataclass(frozen=True)
class Call:
    """A mark's builder, with the table and the options to call it with."""

    mark: Mark
    table: pd.DataFrame
    options: dict[str, Any]


MARKS = {
    "twotone": Mark("two_tone", "y", ("basemap",), tables=("events",)),
    "ribbon": Mark("two_tone_ribbon", "value"),
    "colorlines": Mark("color_lines", "y", tables=("events",)),
    "dataimage": Mark("data_image", None, tables=("column_attributes", "cell_labels")),
    "contours": Mark("contours", "value", ("basemap",)),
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
