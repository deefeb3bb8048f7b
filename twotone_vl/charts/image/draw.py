"""From an ordered table to the finished data image."""

from dataclasses import dataclass
from typing import Any, Literal

import altair as alt
import numpy as np

from twotone_vl.charts.image import legend
from twotone_vl.charts.image.cells import CellPainter
from twotone_vl.charts.image.colors import CellColorOptions, fit_colors, side_colors
from twotone_vl.charts.image.layout import LABEL_PITCH, ImageLayout, Track, lay_out
from twotone_vl.charts.image.lines import Lines, line_images, make_lines
from twotone_vl.charts.image.numbers import column_labels
from twotone_vl.charts.image.sorting import Sorting
from twotone_vl.charts.image.trees import COLUMN_DEPTH, ROW_DEPTH, dendrogram
from twotone_vl.charts.image.variables import CAPTION_WIDTH, add_headings, add_summary, heading_zones
from twotone_vl.charts.parts.canvas import Guides, assemble, fixed_layer, pixel_layer
from twotone_vl.charts.parts.layers import Spec, content_name, inline
from twotone_vl.charts.parts.text import literal, text_width
from twotone_vl.errors import TwoToneError, plural
from twotone_vl.limits import check_bytes, use_raster
from twotone_vl.transforms.image import DataImage

CellLabels = Literal["auto", "values", "names", "none"]

AUTO_NUMBERS, MOST_NUMBERS = 400, 30_000
_RAMP_BLOCK = 52


@dataclass(frozen=True)
class ImageParts:
    """The options that decide the size of the picture, what is said around it, and how it is drawn."""

    width: int | None
    height: int | None
    dendrograms: bool
    summary: bool
    cell_labels: CellLabels
    title: str | None
    value_title: str | None
    legend: bool
    render: str
    name: str | None


def draw_image(image: DataImage, color_options: CellColorOptions, parts: ImageParts) -> alt.LayerChart:
    seen, sides = image.observations, side_colors(image)
    layout = lay_out(image, len(sides), parts.width, parts.height)
    raster = use_raster(parts.render, len(layout.rows) * len(layout.columns))
    cell_colors = fit_colors(image, color_options, raster)
    lines = make_lines(image, layout, cell_colors, sides)
    content = lines.names, image.variables, lines.shades.tobytes(), cell_colors, parts
    sorting = Sorting(parts.name or content_name("image", *content))
    painter = CellPainter(image, layout, cell_colors, sides, sorting, parts.value_title or "value")

    guides = Guides()
    tops = add_headings(guides, image, layout, sides)
    trees, left, top = _trees(painter, tops, parts.dendrograms)
    layers = [_cells(painter, lines, parts.cell_labels, raster), *trees]
    if parts.summary and (bars := add_summary(guides, image, layout, cell_colors, sorting.name)):
        layers, left = layers + bars, min(left, -CAPTION_WIDTH)
    layers += _explain(painter, lines, parts, left, top - 12)
    layers += [*guides.layers(), *sorting.headings(heading_zones(image, layout, sides, tops))]

    size = layout.columns.length, layout.rows.length
    description = f"A data image of {plural(len(seen.names), 'row')} by {plural(len(seen.variables), 'variable')}."
    frame = {"x": _shared("x", image.variables, layout.columns), "y": _shared("y", lines.names, layout.rows)}
    chart = assemble(frame, pixel_layer(layers, *size), *size, description, parts.title)
    if slider := cell_colors.slider(sorting.name):
        chart.params = [alt.VariableParameter(**slider)]
    return chart


def _cells(painter: CellPainter, lines: Lines, labels: CellLabels, raster: bool) -> Spec:
    """All that moves when the lines are sorted."""
    layout, texts = painter.layout, _cell_texts(lines, painter.layout, labels, painter.image.scaled.shared)
    fields: dict[str, list[Any]] = {"urls": line_images(lines, layout.columns, painter.cell_colors)} if raster else {}
    layers = [*(painter.images() if raster else painter.rects()), *painter.side_strips()]
    if texts or not raster:
        fields["shades"] = lines.shades.tolist()
    if texts:
        fields["texts"] = texts
        layers += painter.numbers()
    if not layout.rows.pooled:
        layers += painter.names(on_cells=labels == "names")
    data = inline(lines.records(layout.rows, **fields))
    check_bytes(len(data["values"]), "Use a smaller height=, or fewer columns=.")
    return {"data": data, "transform": painter.sorting.place(layout.rows), "layer": layers}


def _cell_texts(lines: Lines, layout: ImageLayout, labels: CellLabels, shared: bool) -> list[list[str]]:
    """The values as they are written on the cells, if they are asked for or if there are few and they fit."""
    if labels == "names" and layout.rows.pooled:
        raise TwoToneError("cell_labels='names' needs a line for each row. Use a greater height=, or fewer rows.")
    if labels != "values" and (labels != "auto" or lines.values.size > AUTO_NUMBERS):
        return []
    if lines.values.size > MOST_NUMBERS:
        raise TwoToneError(
            f"cell_labels='values' can label {MOST_NUMBERS:,} cells, not {lines.values.size:,}. Use 'auto'."
        )
    alike = lines.values.T.reshape(1, -1) if shared else lines.values.T
    texts = np.reshape([column_labels(values) for values in alike], lines.values.T.shape).T.tolist()
    needed = int(max(text_width(text) for line in texts for text in line)) + 4
    if needed <= layout.columns.pitch and layout.rows.pitch >= LABEL_PITCH:
        return texts
    if labels == "auto":
        return []
    width, height = (
        track.length + max(0, least - track.pitch) * len(track)
        for track, least in ((layout.columns, needed), (layout.rows, LABEL_PITCH))
    )
    raise TwoToneError(f"The values do not fit on the cells. Use width={width} and height={height}, or fewer cells.")


def _trees(painter: CellPainter, tops: tuple[int, int], shown: bool) -> tuple[list[Spec], int, int]:
    """The dendrograms, and the left and the top of all so far. That of the rows is hidden while a click sorts them."""
    image, layout = painter.image, painter.layout
    if not shown:
        return [], layout.left, min(tops)
    opacity = {"expr": f"{painter.sorting.way} ? 0 : 1"}
    beside = dendrogram(image.rows, layout.rows, layout.left - 2, beside=True, opacity=opacity)
    above = dendrogram(image.columns, layout.columns, tops[0] - 3, beside=False, opacity=1)
    left, top = layout.left - (ROW_DEPTH + 3) * bool(beside), tops[0] - (COLUMN_DEPTH + 3) * bool(above)
    return beside + above, left, min(top, tops[1])


def _explain(painter: CellPainter, lines: Lines, parts: ImageParts, left: int, bottom: int) -> list[Spec]:
    """The legend and the notes, from `left` and ending at `bottom`."""
    image, layout, cell_colors = painter.image, painter.layout, painter.cell_colors
    block, room = Guides(), max(layout.columns.length - left + 40, 400)
    boxes, sentences, height = [], legend.caveats(image, layout), 0
    if parts.legend:
        boxes = legend.add_ramp(block, image, cell_colors, np.unique(lines.shades).tolist(), parts.value_title)
        height = legend.add_keys(block, painter.sides, room, _RAMP_BLOCK)
        sentences = legend.reading(image, layout, painter.stride) + sentences
    top = bottom - legend.add_sentences(block, sentences, room, height)
    guides = Guides()
    guides.add(block, left, top)
    ramps = [legend.ramp_layer(boxes, cell_colors, painter.sorting.name, left, top)] if boxes else []
    return [fixed_layer([*ramps, *guides.layers()])] if guides.labels else []


def _shared(channel: str, names: list[str], track: Track) -> Spec:
    """The encoding that a user's layers share: a band for each name, in the first order.

    Where gaps or repeated names make the slots uneven, each pixel is a band, and a name has the middle one of its slot.
    """
    if len(set(names)) < len(names) or not track.touches_next[:-1].all():
        middles = dict(zip(names[::-1], track.middles[::-1].astype(int).tolist(), strict=True))
        named = {pixel: name for name, pixel in middles.items()}
        names = [named.get(pixel, f"\t{pixel}") for pixel in range(track.length)]
    scale = {"type": "band", "domain": {"expr": literal(names)}, "padding": 0}
    return {"field": channel, "type": "nominal", "axis": None, "scale": scale}
