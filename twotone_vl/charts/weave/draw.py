"""A weave as a chart: one image, with outlines and tooltips over it."""

from collections.abc import Sequence

import altair as alt
import numpy as np
import shapely

from twotone_vl.charts.guides.margins import room_layer
from twotone_vl.charts.planes.outlines import outline_layer, region_layer
from twotone_vl.charts.planes.plot import Plot, PlotSize
from twotone_vl.charts.planes.samples import number_or_gap, sample_layer
from twotone_vl.charts.vega.layers import GUIDE_COLOR, Spec, expr
from twotone_vl.charts.vega.text import literal, tooltip
from twotone_vl.charts.weave.legend import WeaveLabels
from twotone_vl.color.ramps import to_hex
from twotone_vl.errors import plural
from twotone_vl.transforms.weave.grids import GridCells
from twotone_vl.transforms.weave.maps import MapRegions
from twotone_vl.transforms.weave.picture import Weaving


def draw_grid(
    weaving: Weaving, cells: GridCells, plot: Plot, labels: WeaveLabels, guides: Sequence[Spec], title: str | None
) -> alt.LayerChart:
    columns = {f"v{i}": one.values for i, one in enumerate(weaving.variables)} | {"category": cells.categories.codes}
    grids = {name: column.reshape(cells.grid.values.shape) for name, column in columns.items()}
    layers = [plot.size.image(weaving.picture(), pattern=True), sample_layer(plot, grids, _value_rows(weaving, labels))]
    return plot.chart(
        layers, guides, _describe(labels, f"a grid of {plot.x.axis.title} and {plot.y.axis.title}"), title
    )


def draw_map(
    weaving: Weaving,
    regions: MapRegions,
    size: PlotSize,
    labels: WeaveLabels,
    guides: Sequence[Spec],
    title: str | None,
    line_color: str | None,
) -> alt.LayerChart:
    """The map has scales of its own. A user's layers share its projection instead."""
    records, tip = region_tooltips(weaving, regions, labels)
    layers = [
        size.image(weaving.picture(), pattern=True),
        _outlines(weaving, regions, line_color),
        region_layer(shapely.simplify(regions.geometries, 0.5), records, tooltip=tip),
    ]
    exact = {"nice": False, "zero": False, "padding": 0}
    encoding: Spec = {
        name: {"field": name, "type": "quantitative", "axis": None, "scale": {"domain": ends, **exact}}
        for name, ends in (("x", [0, size.width]), ("y", [size.height, 0]))
    }
    zoom = f"min(width / {size.width}, height / {size.height})" if size.container else None
    if zoom:  # the aspect holds even where something else sets the height; one layer states the ranges for all
        for name, channel in encoding.items():
            ends = [expr(f"{end} * {zoom}") for end in channel["scale"]["domain"]]
            layers[0]["encoding"][name] = {"field": name, "scale": {**channel["scale"], "range": ends}}
        # Outlines reach past the plot by a pixel or two as it is scaled. Unless the margins are steady, Vega may stop
        # following the container, and cut off what stands over and under the map.
        guides = [*guides, room_layer(x=-3, x2="width + 3", y=0, y2=0)]
    resolve = {"scale": {"x": "independent", "y": "independent"}}
    drawing = {"layer": [{"layer": layers, "encoding": encoding}], "resolve": resolve}
    frame = {name: {"field": name, "type": "quantitative"} for name in ("longitude", "latitude")}
    chart = size.chart(frame, [drawing, *guides], _describe(labels, plural(len(regions.names), "region")), title)
    chart.layer[0].projection = regions.projection.vega(zoom)
    return chart


def _outlines(weaving: Weaving, regions: MapRegions, line_color: str | None) -> Spec:
    """Dark lines over the weave, bolder over a texture, and gray ones around empty regions, which show on any theme."""
    textured = any(tile.shade.size > 1 for tile in weaving.tiles.values())
    weight = 0.25 if len(regions.names) > 400 else 1.4 if textured else 0.8
    records = [{"color": to_hex(line_color or ("#26262b" if filled else GUIDE_COLOR))} for filled in regions.has_data]
    return outline_layer(regions.geometries, records, stroke=expr("datum.color"), strokeWidth=weight)


def _describe(labels: WeaveLabels, ground: str) -> str:
    return f"{', '.join(labels.titles)}, each in its own hue, over {ground}."


def _value_rows(weaving: Weaving, labels: WeaveLabels) -> list[tuple[str, str]]:
    """The rows of a tooltip, which read the fields v0, v1... and category."""
    rows, categories = [], weaving.regions.categories
    for i, variable in enumerate(weaving.variables):
        flag = f"isValid(datum.v{i}) ? (datum.v{i} ? 'yes' : 'no') : 'no data'"
        rows.append((labels.titles[i], flag if variable.is_flag else number_or_gap(f"v{i}", labels.formats[i])))
    if categories.column is not None:
        any_value = " || ".join(f"isValid(datum.v{i})" for i in range(len(rows)))
        rows.append((labels.texture_title, f"{any_value} ? {literal(categories.names)}[datum.category] : 'no data'"))
    return rows


def region_tooltips(weaving: Weaving, regions: MapRegions, labels: WeaveLabels) -> tuple[list[Spec], str]:
    """A record for each region, and the expression that makes a tooltip of one."""
    values = np.column_stack([variable.values for variable in weaving.variables]).tolist()
    records = [
        {"name": name if key in ("", name) else f"{name} ({key})", "category": code}
        | {f"v{i}": value for i, value in enumerate(row) if not np.isnan(value)}
        for name, key, code, row in zip(
            regions.names, regions.keys, regions.categories.codes.tolist(), values, strict=True
        )
    ]
    return records, tooltip([(regions.heading, "datum.name"), *_value_rows(weaving, labels)])
