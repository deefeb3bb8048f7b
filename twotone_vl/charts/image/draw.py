"""From an ordered table to the finished data image."""

from dataclasses import dataclass, replace
from typing import Any

import altair as alt
import numpy as np

from twotone_vl.charts.guides.captions import spoken_groups
from twotone_vl.charts.guides.heading import Notes
from twotone_vl.charts.guides.legend import category_legend
from twotone_vl.charts.image import notes
from twotone_vl.charts.image.cell_labels import cell_texts
from twotone_vl.charts.image.cells import CellLayers
from twotone_vl.charts.image.colors import ImagePalettes, fit_colors, image_sides
from twotone_vl.charts.image.frame import ImageFrame
from twotone_vl.charts.image.headings import GROUP_ROOM, Headings
from twotone_vl.charts.image.layout import ImageLayout, label_pitch, lay_out
from twotone_vl.charts.image.records import SMALLER, ImageLines
from twotone_vl.charts.image.summary import summary_layers
from twotone_vl.charts.rows.frame import chart_name
from twotone_vl.charts.rows.page import image_likeness, page_facts
from twotone_vl.charts.rows.plan import Header, Painting, RowOptions
from twotone_vl.charts.rows.search import searchable
from twotone_vl.charts.rows.trees import COLUMN_DEPTH, Dendrogram
from twotone_vl.charts.vega.box import current_box, sized
from twotone_vl.charts.vega.data import stored
from twotone_vl.charts.vega.hosts import add_params
from twotone_vl.charts.vega.layers import Spec, calculate
from twotone_vl.charts.vega.text import literal
from twotone_vl.errors import TwoToneError, plural, warn_unused
from twotone_vl.limits import use_raster
from twotone_vl.transforms.image import DataImage
from twotone_vl.transforms.series.aggregate import WORDS

GUIDES_HEIGHT = 300  # about what stands over and under the cells, with the summary
MOST_MEMBER_CELLS = 1_000_000  # a page that held the rows of a larger table too would be slow to open


@dataclass(frozen=True)
class ImageOptions:
    """The user's options that only a data image has, under their public names."""

    height: int | None
    triangle: str | None
    summary: bool
    cell_labels: Any
    enlarge: bool
    value_title: str | None
    value_format: str | None
    collapse: str | None

    @property
    def names_on_cells(self) -> bool:
        return isinstance(self.cell_labels, str) and self.cell_labels == "names"


def draw_image(image: DataImage, palettes: ImagePalettes, options: RowOptions, own: ImageOptions) -> alt.LayerChart:
    _check(image, options, own)
    sides, tops = image_sides(image, options.attribute_colors)
    layout = lay_out(image, None if options.width == "container" else options.width, own.height)
    raster = use_raster(options.render, len(layout.rows) * len(layout.columns))
    colors = fit_colors(image, palettes, raster)
    name = options.name or chart_name("image", image.model, image.values, (image.variables, colors, options, own))
    lines = ImageLines(image, layout.rows.firsts, replace(colors, name=f"{name}_exposure"), sides, own.triangle)
    if lines.pooled and own.triangle:
        raise TwoToneError(f"triangle= needs a line for each row. Use height={len(image.values) + 200}, or fewer rows.")
    on_diagonal = own.triangle == "lower" and options.row_labels is None
    elsewhere = "cells" if own.names_on_cells else "diagonal" if on_diagonal else None
    frame = ImageFrame(name, lines, layout.rows, layout.columns.length, options, own.enlarge, elsewhere)
    headings = Headings(image, layout, tops, own.triangle == "lower", options.label_width)

    texts, needed = cell_texts(lines, layout, own.cell_labels, own.value_format)
    records, members, holders = _records(frame, layout, texts, raster)
    cells = CellLayers(frame, layout, own.value_title or "value", own.value_format)
    on_rows = [*(cells.images() if raster else [cells.rects()]), *([cells.texts(needed)] if texts else [])]
    placed, apart, above = _surroundings(frame, headings, own)
    pooled = next((note for note in notes.caveats(lines) if note.startswith("Each line")), None)
    each_cell = [*frame.record_steps(records, members, always=True), *cells.each_cell()]
    page = page_facts(each_cell, "variable", [cells.title], None if members else pooled)
    page |= {"columns": len(layout.columns), "members": lines.members if members else None}
    page["likeness"] = frame.sorter and image_likeness(image)
    painting = Painting(
        lines.data,
        frame.record_steps(records, members),
        [{"transform": [*frame.state.zone("rows"), *frame.placed], "layer": [*on_rows, *placed]}],
        [],
        cells.box,
        [*apart, *holders, cells.columns[1]],
        page,
    )
    field = lines.public("variable")
    x = {"x": {"field": field, "type": "nominal"} | headings.guides(above)}
    header, beside = _header(frame, headings, own, above)
    painting = replace(painting, guides=[*painting.guides, *beside])
    chart = frame.chart(painting, (x, calculate(**{field: literal(image.variables[0])})), header)
    add_params(chart, lines.cell_colors.params)
    return chart


def _check(image: DataImage, options: RowOptions, own: ImageOptions) -> None:
    if own.triangle and not image.mirrored:
        raise TwoToneError(
            "triangle= needs a square table with the same labels, in the same order, on both sides. "
            "Use sort_columns='rows', or leave it out."
        )
    if image.states and own.value_format:
        raise TwoToneError("States are written as they are. Leave value_format= out.")
    warn_unused("with cell_labels='names'", row_labels=own.names_on_cells and options.row_labels is not None)


def _records(
    frame: ImageFrame, layout: ImageLayout, texts: list[Any], raster: bool
) -> tuple[str, str | None, list[Spec]]:
    """The expressions for the records of the lines and of pooled rows, and the layers that hold those lists."""
    lines = frame.lines
    fields: dict[str, Any] = ({"urls": lines.urls(layout)} if raster else {}) | ({"texts": texts} if texts else {})
    records, holder = stored(lines.records(not lines.values_are_fields, **fields), SMALLER)
    if not (lines.pooled and (frame.enlarges or frame.search)) or lines.image.values.size > MOST_MEMBER_CELLS:
        return records, None, [holder]
    each = replace(lines, firsts=np.arange(len(lines.image.values) + 1))
    searched = {"searched": list(map(searchable, each.names))} if frame.search else {}
    members, other = stored(each.records(True, **searched), SMALLER)
    return records, members, [holder, other]


def _surroundings(frame: ImageFrame, headings: Headings, own: ImageOptions) -> tuple[list[Spec], list[Spec], int]:
    """What stands over and under the cells: layers over the placed lines, others, and the room that they take above."""
    columns, layout, above = frame.lines.image.columns, headings.layout, headings.height
    placed, apart = list[Spec](), headings.attribute_layers(frame.on_buttons)
    if frame.sorter:  # a triangle has none of these
        apart.append(headings.zones(frame.sorter, frame.on_buttons))
        trees = columns.trees if columns.clustered and frame.options.dendrograms else []
        figure = current_box().height
        depth = min(sized(COLUMN_DEPTH), figure // 16) if figure else sized(COLUMN_DEPTH)
        if tree := Dendrogram(
            trees, columns.group_by.starts if columns.group_by else [0], columns.cut, layout.columns.leaves
        ):
            placed.append(tree.layer(frame.state, "top", above + 3, depth, frame.whole, "true"))
            above += depth + 3
        if columns.group_by:
            apart += headings.group_layers(-above - 5)
            above += sized(GROUP_ROOM)
        figures, caption = summary_layers(frame, layout) if own.summary and _has_room_for_summary(layout) else ([], [])
        placed, apart = placed + caption, apart + figures
    return placed, apart, max(above, frame.sides.names_height)


def _has_room_for_summary(layout: ImageLayout) -> bool:
    """In a figure of a stated height, it gives way before the rows lose their names, or half of that height."""
    height = current_box().height
    return not height or height - sized(GUIDES_HEIGHT) >= min(len(layout.rows) * label_pitch(), height / 2)


def _header(frame: ImageFrame, headings: Headings, own: ImageOptions, above: int) -> tuple[Header, list[Spec]]:
    """The notes and the cells' legend, which is a layer on the right instead if it has too many states for a line."""
    lines, image, legend = frame.lines, frame.lines.image, frame.options.legend
    scalings, reading, done = notes.scalings(image), notes.reading(image), notes.caveats(lines)
    if own.collapse:
        done.append(f"Each row is the {WORDS[own.collapse]} of a group, with its number of rows in brackets.")
    shown = [*scalings, *reading * (legend != "ramp"), *done] if legend else done
    shared = list(dict.fromkeys([frame.layout.labels.note, headings.labels.note]))
    hints = [*notes.on_hover(image), *["Click a variable to sort by it."] * bool(frame.sorter)]
    hints += ["A drag over thin rows enlarges them."] * frame.enlarges
    rows, variables = image.values.shape
    header = Header(
        f"A data image of {plural(rows, 'row')} by {plural(variables, 'variable')}{spoken_groups(image.model.groups)}.",
        [key := notes.cell_legend(lines, own.value_title, own.value_format)],
        Notes([" ".join(shown), *shared], [*scalings, *reading, *done, *shared], " ".join(hints)),
        above,
        0 if headings.below else above,
        more_sides=headings.tops,
    )
    box = current_box()
    if box.width or box.container or not (legend and image.states and sized(key.width - 110) > frame.layout.width):
        return header, []
    keys = {entry.label.text: entry.color for entry in key.entries if entry.label}
    return replace(header, legends=[]), [category_legend(key.title, list(keys), list(keys.values()), orient="right")]
