"""What a weave puts in the shared legend: each variable's steps in its own part of the pattern, and the textures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from twotone_vl.charts.guides.legend import Legend
from twotone_vl.charts.vega.text import Caption, number_captions
from twotone_vl.options import check_variables, pick
from twotone_vl.transforms.scales.channel import merge_value_options
from twotone_vl.transforms.scales.scale import Status
from twotone_vl.transforms.weave.patterns import NEUTRAL, Bytes
from twotone_vl.transforms.weave.picture import Weaving
from twotone_vl.transforms.weave.regions import Regions

HEIGHT = 26  # of a swatch, which has to hold a whole repeat of a texture
BAR = 5  # the plain color under a swatch
STEP, KEY = 24, 36  # the least width of a step, and the width of a key


@dataclass(frozen=True)
class WeaveLabels:
    """Each variable's title and format, and the title of the textures."""

    titles: Sequence[str]
    formats: Sequence[str | None]
    texture_title: str

    @classmethod
    def of(cls, regions: Regions, value_title: Mapping[str, str] | None, value_format: Any) -> "WeaveLabels":
        names, categories = [str(field.column) for field in regions.fields], regions.categories
        check_variables("value_title", value_title, [*names, *filter(None, [categories.column])])
        check_variables("value_format", value_format, names)
        said = merge_value_options(regions.fields, "variables", value_title=value_title, value_format=value_format)
        titles = [pick(said["value_title"], name) for name in names]
        return cls(
            [default if title is None else title for title, default in zip(titles, regions.titles, strict=True)],
            [pick(said["value_format"], name) for name in names],
            pick(value_title or {}, str(categories.column), categories.title),
        )


def weave_legends(weaving: Weaving, labels: WeaveLabels, room: int) -> list[Legend]:
    fields, categories = weaving.regions.fields, weaving.regions.categories
    legends = [_variable_legend(weaving, i, labels, room) for i, field in enumerate(fields) if field.legend is not None]
    if categories.column is not None:
        legends.append(Legend(labels.texture_title, height=HEIGHT))
        for code, tile in weaving.tiles.items():
            legends[-1].add_picture_key(categories.names[code], tile.swatch(_alone(weaving), KEY, HEIGHT))
    if legends and any((variable.steps < 0).any() for variable in weaving.variables):
        legends[-1].add_swatch("no data", "transparent")
    return legends


def _variable_legend(weaving: Weaving, i: int, labels: WeaveLabels, room: int) -> Legend:
    variable, scale = weaving.variables[i], weaving.variables[i].scale
    legend = Legend(labels.titles[i], height=HEIGHT, properties=weaving.regions.fields[i].legend or {})
    tiles = [tile for tile in weaving.tiles.values() if i in tile.carried]

    def swatch(step: int, width: int) -> Bytes:
        """A piece of each texture that shows the variable, side by side, over its plain color."""
        widths = np.diff(np.linspace(0, width, len(tiles) + 1).astype(int))
        pieces = [
            tile.swatch(_alone(weaving, i, step), own, HEIGHT - BAR) for tile, own in zip(tiles, widths, strict=True)
        ]
        bar = np.tile(variable.rgba(np.array(step)), (BAR, width, 1))
        return np.vstack([np.hstack(pieces), bar]) if pieces else bar

    if scale is None:
        above = Caption.join("above ", *number_captions([variable.threshold], labels.formats[i]))
        label = Caption.join("yes" if variable.is_flag else above, "" if tiles else ": nowhere")
        legend.add_picture_key(label, swatch(0, KEY * max(1, len(tiles))))
        return legend
    captions, statuses = number_captions(scale.thresholds, labels.formats[i]), scale.statuses(variable.values)
    captions[0] = Caption.join("≤" * (Status.BELOW in statuses), captions[0])
    captions[-1] = Caption.join("≥" * (Status.ABOVE in statuses), captions[-1])
    legend.add_ramp(scale, captions, room, step=STEP * len(tiles), picture=swatch, value_format=labels.formats[i])
    if Status.ZERO in statuses:
        legend.add_picture_key("0", tiles[0].swatch(_alone(weaving), STEP, HEIGHT))
    return legend


def _alone(weaving: Weaving, variable: int | None = None, step: int = 0) -> Bytes:
    """The colors of a region in which one variable is at a step, and the others are absent."""
    colors = np.tile(np.array([*NEUTRAL, 255], dtype=np.uint8), (len(weaving.variables), 1))
    if variable is not None:
        colors[variable] = weaving.variables[variable].rgba(np.array(step))
    return colors
