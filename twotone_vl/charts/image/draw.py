"""From an ordered table to the finished data image."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from twotone_vl.charts.guides.labels import Labels, fit_labels
from twotone_vl.charts.guides.legend import category_legend, header_layers
from twotone_vl.charts.image import names, notes
from twotone_vl.charts.image.cell_labels import cell_texts
from twotone_vl.charts.image.cells import CellLayers
from twotone_vl.charts.image.colors import ImagePalettes, fit_colors, side_colors
from twotone_vl.charts.image.dendrograms import COLUMN_DEPTH, ROW_DEPTH, dendrogram, has_tree
from twotone_vl.charts.image.headings import GROUP_ROOM, Headings
from twotone_vl.charts.image.layout import ImageLayout, lay_out
from twotone_vl.charts.image.placing import Placing, member_fields
from twotone_vl.charts.image.records import SMALLER, ImageLines
from twotone_vl.charts.image.summary import summary_layers
from twotone_vl.charts.rows.search import SearchBox
from twotone_vl.charts.rows.sorting import shield
from twotone_vl.charts.vega.data import stored
from twotone_vl.charts.vega.hosts import add_params
from twotone_vl.charts.vega.layers import UNAFFECTED, Spec, content_name, inline, layer_chart, mark_layer
from twotone_vl.data.tables.frames import to_name
from twotone_vl.errors import TwoToneError, plural, warn_unused
from twotone_vl.limits import use_raster
from twotone_vl.options import LegendKind
from twotone_vl.transforms.image import DataImage

MOST_MEMBER_CELLS = 1_000_000  # a page that held the rows of a larger table too would be slow to open


@dataclass(frozen=True)
class ImageParts:
    """The options that decide the picture's size, which parts it has, and how it is drawn."""

    width: Any
    height: int | None
    triangle: str | None
    dendrograms: bool
    summary: bool
    cell_labels: Any
    row_labels: Sequence[Any] | None
    search: bool
    enlarge: bool
    render: str
    name: str | None


@dataclass(frozen=True)
class ImageTitles:
    """The options that decide what is said around the picture."""

    title: str | None
    value_title: str | None
    value_format: str | None
    legend: LegendKind
    label_width: int | None


def draw_image(image: DataImage, palettes: ImagePalettes, parts: ImageParts, titles: ImageTitles) -> alt.LayerChart:
    _check(image, parts, titles)
    sides, tops = side_colors(image, palettes.attribute_colors)
    layout = lay_out(image, len(sides), None if parts.width == "container" else parts.width, parts.height)
    raster = use_raster(parts.render, len(layout.rows) * len(layout.columns))
    colors = fit_colors(image, palettes, raster)
    content = image.observations.names, image.variables, image.arranged(image.values).tobytes(), colors, parts, titles
    name = parts.name or content_name("image", *content)
    lines = ImageLines(image, layout.rows.firsts, replace(colors, name=f"{name}_exposure"), sides, parts.triangle)
    if lines.pooled and parts.triangle:
        raise TwoToneError(f"triangle= needs a line for each row. Use height={len(image.values) + 200}, or fewer rows.")
    search = SearchBox(name) if parts.search else None
    placing = Placing(lines, layout.rows, name, search, parts.enlarge and layout.rows.thin)
    headings = Headings(image, layout, sides, tops, parts.triangle == "lower", titles.label_width)
    seen = image.observations
    labels = fit_labels(seen.names, titles.label_width or names.NAME_LIMIT, seen.fields.get(seen.label))

    texts = cell_texts(lines, layout, parts.cell_labels, titles.value_format)
    (records, holder), (members, other) = (
        stored(own, SMALLER) for own in _records(placing, layout, parts, texts, raster, labels)
    )
    cells = CellLayers(lines, layout, name, titles.value_title or "value", titles.value_format)
    on_rows = [*(cells.images() if raster else cells.rects()), *cells.sides(), *([cells.texts()] if texts else [])]
    on_rows += _row_names(placing, cells, parts, labels, members if lines.pooled else records)
    beside_rows, apart, above = _surroundings(placing, headings, parts)

    steps = placing.steps(records, members if lines.pooled else None)
    apart += [holder, cells.columns[1], *[other] * lines.pooled]
    placed = {"transform": steps, "layer": [*on_rows, *beside_rows, *placing.drag_layers()]}
    rows, variables = image.values.shape
    chart = layer_chart(
        [
            _target(lines, headings.guides(above)),
            placed,
            *apart,
            *_legends(placing, headings, parts, titles, labels, above),
        ],
        lines.data(),
        width="container" if parts.width == "container" else layout.columns.length,
        height=placing.height,
        description=f"A data image of {plural(rows, 'row')} by {plural(variables, 'variable')}.",
        title=titles.title,
    )
    add_params(chart, [*lines.cell_colors.params, *([search.param] if search else [])])
    return chart


def _check(image: DataImage, parts: ImageParts, titles: ImageTitles) -> None:
    if parts.triangle and not image.mirrored:
        raise TwoToneError(
            "triangle= needs a square table with the same labels, in the same order, on both sides. "
            "Use sort_columns='rows', or leave it out."
        )
    if image.states and titles.value_format:
        raise TwoToneError("States are written as they are. Leave value_format= out.")
    on_cells = isinstance(parts.cell_labels, str) and parts.cell_labels == "names"
    warn_unused("with cell_labels='names'", row_labels=on_cells and parts.row_labels is not None)


def _target(lines: ImageLines, guides: Spec) -> Spec:
    """The first layer, from which a user's selection takes the fields of x and y. It has the x scale, and no marks.

    It leaves the chart's data to the placed layers alone. Vega-Lite then places the rows before it splits a facet,
    where a flatten would break a shared scale.
    """
    x, y = ({"field": field, "type": "nominal"} for field in (lines.public("variable"), lines.label_field))
    return {"data": inline([]), **mark_layer("rect", {"x": x | guides, "y": y, **UNAFFECTED})}


def _row_names(placing: Placing, cells: CellLayers, parts: ImageParts, labels: Labels, records: str) -> list[Spec]:
    """The y scale, and the rows' names: on its axis, on the cells, beside chosen rows, or along the diagonal."""
    on_cells, chosen = isinstance(parts.cell_labels, str) and parts.cell_labels == "names", parts.row_labels is not None
    layers = []
    if on_cells:
        layers = cells.names()
    elif chosen:
        layers = names.chosen_layers(placing.rows, labels)
    elif parts.triangle == "lower":
        layers = [names.diagonal_layer(placing.lines, labels)]
    axis = names.row_axis(placing, records, labels, not layers, chosen)
    if placing.rows.pooled and not chosen:
        layers = [names.pooled_layer(placing.lines, labels)]
    return [placing.scale_layer(axis), *layers]


def _surroundings(placing: Placing, headings: Headings, parts: ImageParts) -> tuple[list[Spec], list[Spec], int]:
    """Headings, trees, groups and summary: layers over the placed lines, others, and the room that they take above."""
    lines, image, layout, whole = placing.lines, placing.lines.image, headings.layout, not parts.triangle
    guard = shield({name: pd.Series(own) for name, own in lines.columns.items() if name not in image.variables})
    apart = [*headings.side_names(), *headings.attribute_layers(guard), *headings.zones(placing.sort, guard, whole)]
    placed, left, above = [], layout.left, headings.height
    if parts.dendrograms and has_tree(image.rows):
        depth = ROW_DEPTH // 2 if image.rows.group_by else ROW_DEPTH
        placed += dendrogram(image.rows, layout.rows, placing, left - 2, depth)
        left -= depth + 3
    if parts.dendrograms and has_tree(image.columns) and whole:
        placed += dendrogram(image.columns, layout.columns, placing, -above - 3, COLUMN_DEPTH)
        above += COLUMN_DEPTH + 3
    if image.rows.group_by:
        placed += names.group_layers(image.rows.group_by, left - 4)
    if image.columns.group_by and whole:
        apart += headings.group_layers(-above - 5)
        above += GROUP_ROOM
    figures, caption = summary_layers(placing, layout) if parts.summary and whole else ([], [])
    return placed + caption, apart + figures, max(above, headings.side_height)


def _records(
    placing: Placing, layout: ImageLayout, parts: ImageParts, texts: list[list[Any]], raster: bool, labels: Labels
) -> tuple[list[Spec], list[Spec]]:
    """The records of the lines, and those of their rows if a drag or a search may bring these into view."""
    lines, rows = placing.lines, []
    fields: dict[str, Any] = {"urls": lines.urls(layout)} if raster else {}
    fields |= {"texts": texts} if texts else {}
    if parts.row_labels is not None:
        fields["chosen"] = names.chosen_names(lines, layout.rows, parts.row_labels, labels)
    if lines.pooled:
        fields |= member_fields(lines, with_names=bool(placing.search))
        if (placing.enlarge or placing.search) and lines.image.values.size <= MOST_MEMBER_CELLS:
            each = replace(lines, firsts=np.arange(len(lines.image.values) + 1))
            wanted = set(map(to_name, () if parts.row_labels is None else parts.row_labels))
            rows = each.records(True, **({"chosen": [n if n in wanted else "" for n in each.names]} if wanted else {}))
    return lines.records(not lines.values_are_fields, **fields), rows


def _legends(
    placing: Placing, headings: Headings, parts: ImageParts, titles: ImageTitles, labels: Labels, above: int
) -> list[Spec]:
    """The cells' legend over the notes, and the side colors' legends beside it or on the right."""
    lines, room, taken = placing.lines, headings.layout.columns.length + 110, 0 if headings.below else above
    sentences = notes.caveats(lines)
    if titles.legend:
        reading = notes.reading(placing, parts.row_labels is not None)
        sentences = notes.scalings(lines.image) + reading * (titles.legend != "ramp") + sentences
    said = [" ".join(sentences), *dict.fromkeys([labels.note, headings.labels.note])]
    if not titles.legend:
        return header_layers([], said, room, above)
    hint = notes.hint(placing, not parts.triangle) * (titles.legend != "ramp")
    legend, strips = notes.cell_legend(lines, titles.value_title, titles.value_format), headings.tops + headings.sides
    if lines.image.states and legend.width > room:  # too many for a line
        keys = {entry.label.text: entry.color for entry in legend.entries if entry.label}
        listed = category_legend(legend.title, list(keys), list(keys.values()), orient="right")
        return [*header_layers([], said, room, above, hint=hint), listed, *notes.side_legends(strips, 0)]
    header = header_layers([legend], said, room, above, taken, hint=hint)
    return [*header, *notes.side_legends(strips, room - legend.width)]
