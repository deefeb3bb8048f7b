"""A weaving as a chart: one image, with outlines and tooltips over it, and a legend."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np
import shapely

from twotone_vl.charts.field import number_or_gap
from twotone_vl.charts.parts.canvas import assemble, fixed_layer, pixel_layer
from twotone_vl.charts.parts.layers import GUIDE_COLOR, Spec
from twotone_vl.charts.parts.outlines import outline_layer, region_layer
from twotone_vl.charts.parts.raster import image_layer
from twotone_vl.charts.parts.text import literal, tooltip
from twotone_vl.charts.weave.legend import block_layers, enlarged_block, gap_block, texture_block, variable_block
from twotone_vl.color.ramps import to_hex
from twotone_vl.errors import TwoToneError, listing, plural, warn
from twotone_vl.options import pick
from twotone_vl.transforms.weave.picture import Weaving
from twotone_vl.transforms.weave.regions import GridCells, MapRegions

MAX_ENLARGED = 24
FINER = "Use a larger width=, fewer variables, or a smaller grain= or texture_size="


@dataclass(frozen=True)
class Finish:
    """The options for what surrounds the weave."""

    title: str | None
    value_title: Mapping[str, str] | None
    legend: bool
    enlarge: bool
    line_color: str | None
    key: Any
    texture_by: Any

    def call(self, column: Any) -> str:
        return str(pick(self.value_title or {}, str(column), column))


def draw_map(weaving: Weaving, regions: MapRegions, finish: Finish) -> alt.LayerChart:
    height, width = regions.owner.shape
    layers = [
        image_layer(weaving.picture(), 0, 0, width, height),
        _outlines(weaving, regions, finish),
        _region_tooltips(weaving, regions, finish),
    ]
    parts = [pixel_layer(layers, width, height), *_legend(weaving, finish, width)]
    if (small := weaving.too_small()).size:
        parts += _small_regions(weaving, regions, small, finish)
    frame = {name: {"field": name, "type": "quantitative"} for name in ("longitude", "latitude")}
    description = _describe(weaving, finish, plural(len(regions.names), "region"))
    chart = assemble(frame, {"layer": parts}, width, height, description, finish.title)
    chart.layer[0].projection = regions.projection.vega()
    return chart


def draw_grid(weaving: Weaving, regions: GridCells, finish: Finish) -> alt.LayerChart:
    field = regions.field
    shape = len(field.y.positions), len(field.x.positions)
    cells = int(regions.has_data.sum())
    # Small cells do no harm where their neighbours are alike.
    if weaving.restlessness() > 0.3 and (small := len(weaving.too_small())) > cells / 4:
        warn(
            f"{small:,} of the {cells:,} cells are too small for the pattern, and the values change from cell to cell. "
            f"{FINER}; or smooth the grid."
        )
    columns = {f"v{i}": variable.values.reshape(shape) for i, variable in enumerate(weaving.variables)}
    probes = field.probes({**columns, "kind": regions.kinds.reshape(shape)}, _value_rows(weaving, finish))
    image = image_layer(weaving.picture(), 0, 0, field.width, field.height)
    parts = [field.layer([image, probes]), *_legend(weaving, finish, field.width)]
    description = _describe(weaving, finish, f"a grid of {field.x.axis.title} and {field.y.axis.title}")
    return assemble(field.frame(), {"layer": parts}, field.width, field.height, description, finish.title)


def _outlines(weaving: Weaving, regions: MapRegions, finish: Finish) -> Spec:
    """Dark lines over the weave, bolder over a texture, and gray ones around empty regions, which show on any theme."""
    textured = any(tile.shade.size > 1 for tile in weaving.tiles.values())
    weight = 0.25 if len(regions.names) > 400 else 1.4 if textured else 0.8
    colors = [to_hex(finish.line_color or ("#26262b" if filled else GUIDE_COLOR)) for filled in regions.has_data]
    records = [{"color": color} for color in colors]
    return outline_layer(regions.geometries, records, stroke={"expr": "datum.color"}, strokeWidth=weight)


def _describe(weaving: Weaving, finish: Finish, ground: str) -> str:
    return f"{', '.join(finish.call(one.name) for one in weaving.variables)}, each in its own hue, over {ground}."


def _value_rows(weaving: Weaving, finish: Finish) -> list[tuple[str, str]]:
    """The rows of a tooltip, which read the fields v0, v1... and kind."""
    rows = []
    for i, variable in enumerate(weaving.variables):
        flag = f"isValid(datum.v{i}) ? (datum.v{i} ? 'yes' : 'no') : 'no data'"
        rows.append((finish.call(variable.name), flag if variable.is_flag else number_or_gap(f"v{i}")))
    if finish.texture_by is not None:
        category = f"{literal(weaving.regions.categories)}[datum.kind]"
        any_value = " || ".join(f"isValid(datum.v{i})" for i in range(len(weaving.variables)))
        rows.append((finish.call(finish.texture_by), f"{any_value} ? {category} : 'no data'"))
    return rows


def _region_tooltips(weaving: Weaving, regions: MapRegions, finish: Finish) -> Spec:
    values = np.column_stack([variable.values for variable in weaving.variables]).tolist()
    records = [
        {"name": name if key in ("", name) else f"{name} ({key})", "kind": kind}
        | {f"v{i}": value for i, value in enumerate(row) if not np.isnan(value)}
        for name, key, kind, row in zip(regions.names, regions.keys, regions.kinds.tolist(), values, strict=True)
    ]
    return region_layer(
        shapely.simplify(regions.geometries, 0.5),
        records,
        tooltip=tooltip([("Region", "datum.name"), *_value_rows(weaving, finish)]),
    )


def _legend(weaving: Weaving, finish: Finish, room: int) -> list[Spec]:
    if not finish.legend:
        return []
    blocks = [variable_block(weaving, i, finish.call(variable.name)) for i, variable in enumerate(weaving.variables)]
    if finish.texture_by is not None:
        blocks.append(texture_block(weaving, finish.call(finish.texture_by)))
    if any((variable.steps < 0).any() for variable in weaving.variables):
        blocks.append(gap_block())
    return [fixed_layer(block_layers(blocks, room))]


def _small_regions(weaving: Weaving, regions: MapRegions, small: Any, finish: Finish) -> list[Spec]:
    """Swatches under the map for the regions that are too small, or else a warning."""
    names, (height, width) = [regions.names[i] for i in small], regions.owner.shape
    cause = (
        f"{plural(len(small), 'region')} of {regions.has_data.sum():,} {'is' if len(small) == 1 else 'are'} too small "
        f"for the pattern to show every variable: {listing(names, 6)}. {FINER}"
    )
    if not finish.enlarge:
        warn(f"{cause}; or show them below the map with enlarge=True." if len(small) <= MAX_ENLARGED else f"{cause}.")
        return []
    if len(small) > MAX_ENLARGED:
        raise TwoToneError(f"enlarge=True shows up to {MAX_ENLARGED} regions, but {cause}.")
    headings = ["Too small to see", *[""] * (len(small) - 1)]
    blocks = [enlarged_block(weaving, *entry) for entry in zip(small, names, headings, strict=True)]
    return [pixel_layer(block_layers(blocks, width, below=height + 4), width, height)]
