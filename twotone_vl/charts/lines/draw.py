"""From the lines to the finished color lines view."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

import altair as alt
import numpy as np

from twotone_vl.charts.lines import layout as places
from twotone_vl.charts.lines import legend, link, records
from twotone_vl.charts.lines.controls import LEAST_ROOM, Controls, add_rank_brush
from twotone_vl.charts.lines.frame import x_encoding
from twotone_vl.charts.lines.keys import SortKeys
from twotone_vl.charts.lines.layout import LinesLayout
from twotone_vl.charts.lines.marks import unit, zones
from twotone_vl.charts.lines.paint import Film, LinePainter, packed_shades
from twotone_vl.charts.lines.state import State
from twotone_vl.charts.lines.views import CURVES_HEIGHT, WIDTH, Views, axis_ticks
from twotone_vl.charts.parts.canvas import Guides, Label, assemble, fixed_layer, pixel_layer
from twotone_vl.charts.parts.layers import Spec, content_name, inline
from twotone_vl.charts.parts.text import LINE_HEIGHT, break_lines, text_width
from twotone_vl.errors import TwoToneError, plural
from twotone_vl.limits import check_bytes, check_size, use_raster
from twotone_vl.transforms.line_grid import LineGrid, cut_grid
from twotone_vl.transforms.lines import ColorLines, LineSort, SortKey, check_brush_sort, quantile_ranks, value_range
from twotone_vl.transforms.series.aggregate import WORDS
from twotone_vl.transforms.series.wrap import fold

MAX_LINES = 20_000  # each is an image of its own
MAX_ATTRIBUTES = 24
MAX_CURVE_POINTS = 400_000
AUTO_RECTS = 20_000  # every rect is placed again at each step of a drag
HINT = "Click the rail under the lines to sort. Drag across lines to brush; double-click to clear."


@dataclass(frozen=True)
class Start:
    """The options that decide how the view stands at first."""

    sort: LineSort
    reverse: bool
    brush: Sequence[float] | None
    brush_values: Sequence[float] | None
    brush_sort: LineSort | None
    combine: str


@dataclass(frozen=True)
class Parts:
    """The options that decide what the view has, and how large it is."""

    width: int | None
    height: int | None
    split: bool
    views: list[str]
    links: list[str]
    title: str | None
    value_title: str | None
    legend: bool
    render: str
    name: str | None

    @property
    def widths(self) -> tuple[int, int]:
        """The width to aim for, and the most that is allowed."""
        return (self.width, self.width) if self.width else (480, 730) if self.views else (620, 1100)


def check_count(lines: int) -> None:
    """Refuse more lines than a browser can sort."""
    if lines > MAX_LINES:
        raise TwoToneError(
            f"The chart would have {lines:,} lines; the limit is {MAX_LINES:,}. Take a sample of the series, or "
            "combine them with a coarser series= and aggregate='mean'."
        )


def draw_lines(lines: ColorLines, start: Start, parts: Parts) -> alt.LayerChart:
    grid, layout, raster = _cut(lines, parts)
    keys, paints = SortKeys(lines, grid, _x_title(lines)), records.mix_paints(lines, grid)
    shown = lines.sort_key(start.sort)
    first_key, (rank_preset, value_preset) = keys.number(shown), _presets(lines, keys, start, shown)
    name = parts.name or _name(lines, keys, paints, start, parts)
    state = State(name, first_key, start.reverse, start.combine == "or", records.digits_for(lines.count))
    title, guides = parts.value_title or lines.samples.variable, Guides()

    brush, views = add_rank_brush(state, layout, rank_preset), Views(lines, grid, state, guides)
    width, names_end = _add_sides(guides, lines, grid, paints, layout, parts), _names_end(lines, layout)
    if parts.views:
        beside_split = parts.views != ["curves"] or layout.split_top < CURVES_HEIGHT + 30
        left = max(width, LEAST_ROOM + 60, names_end if beside_split else 0)
        views.add(parts.views, left, title, value_preset)
        width = left + WIDTH
    linked = link.add_links(state, parts.links, lines, grid)
    controls = Controls(keys, layout, state, guides, -legend.names_height(lines.attributes, layout))
    _add_top(controls.header, lines, grid, layout, title, parts.legend, controls.top)
    width, height = max(width, names_end), max(layout.bottom, views.bottom)
    check_size(width, height, "Use a smaller width= or height=.")

    film = Film.fitting(layout, width)
    looks = {"url": film.urls(paints, layout)} if raster else {"shades": packed_shades(paints)}
    data = records.line_data(f"{name}_data", lines, grid, keys.matrix, {**looks, **views.fields, **linked})
    painter = LinePainter(
        lines, grid, paints, layout, state, f"{title} ({lines.aggregation.how})" if lines.bins else title
    )
    painted = painter.images(film) if raster else painter.rects()
    # The selections lie beneath all else, in a layer of their own, so that their invisible brushes block nothing.
    carrier = unit(link.index_data(state, parts.links, lines), "point", [{"filter": "false"}])
    layers: list[Spec] = [
        {"layer": [{**carrier, "params": state.params}]},
        _room(layout, state, width),
        controls.rail_zones(),
        *views.zone_layers(),
        *([painter.tiles()] if raster else []),
        *Guides(boxes=guides.boxes).layers(),
        *(controls.empty_split() if layout.split else []),
        {"data": data, "layer": [*painted, *painter.labels(), controls.caption(), *views.layers()]},
        *controls.markers(brush),
        *views.overlays,
        *Guides(labels=guides.labels).layers(),
        fixed_layer(controls.header_layers()),
    ]
    x = {"field": "x", "axis": None, **x_encoding(grid.rows)}
    if width != layout.width:
        x["scale"]["range"] = [0, layout.width]
    description = _describe(lines, title, shown)
    chart = assemble({"x": x}, pixel_layer(layers, width, height), width, height, description, parts.title)
    chart.params = [link.mirror(state, parts.links)]
    return chart


def _cut(lines: ColorLines, parts: Parts) -> tuple[LineGrid, LinesLayout, bool]:
    """Settle the size and the way to draw, and refuse what is too large before the work is done."""
    count, rows = lines.count, fold(lines.samples.axis, lines.spans, None)
    if len(lines.attributes) > MAX_ATTRIBUTES:
        raise TwoToneError(f"attributes= names {len(lines.attributes)} columns; the limit is {MAX_ATTRIBUTES}.")
    width, height = parts.width or places.fit_width(rows, *parts.widths), parts.height or places.fit_height(count)
    check_size(width, height, "Use a smaller width= or height=.")
    grid = cut_grid(lines, rows, width)
    cells = count * (grid.columns + len(lines.attributes))
    raster = use_raster(parts.render, cells) or (parts.render == "auto" and cells > AUTO_RECTS)
    check_bytes(cells * (10 + 2 * records.digits_for(count)))  # about: a value, its colors and two ranks
    if "curves" in parts.views and cells > MAX_CURVE_POINTS:
        raise TwoToneError(
            f"The curves view would have {cells:,} points; the limit is {MAX_CURVE_POINTS:,}. Leave it out of views=, "
            "or use a smaller width= or fewer series."
        )
    axis_height = 12 * max(
        (1 if isinstance(text, str) else len(text) for _, text in axis_ticks(grid, width)), default=1
    )
    split_top = height + places.RAIL + axis_height + (14 if _x_title(lines) else 0) + 46
    split = places.split_height(count, height) if parts.split else 0
    return grid, LinesLayout(count, grid.edges, len(lines.attributes), height, split_top, split), raster


def _presets(
    lines: ColorLines, keys: SortKeys, start: Start, shown: SortKey
) -> tuple[tuple[int, range] | None, tuple[int, float, float] | None]:
    """The first brushes: an order with ranks in it, and a column with a range of values."""
    check_brush_sort(start.brush_sort, start.brush, start.brush_values)
    under = shown if start.brush_sort is None else lines.sort_key(start.brush_sort, "brush_sort")
    key, ranks, values = keys.number(under), None, None
    if start.brush is not None:
        ranks = (2 * key + start.reverse, quantile_ranks(keys.matrix[:, key], start.brush, start.reverse))
    if start.brush_values is not None:
        values = (key, *value_range(start.brush_values, under))
    return ranks, values


def _name(lines: ColorLines, keys: SortKeys, paints: records.Paints, *options: object) -> str:
    """A name that only the same chart has, as charts of one name share their data and selections."""
    samples, numbers = lines.samples, hashlib.sha256(keys.matrix.tobytes() + paints.shade.tobytes()).digest()
    words = [samples.variable, samples.series_title, samples.names]
    words += [list(attribute.axis.categories) for attribute in lines.attributes]
    return content_name("lines", numbers, words, keys.columns, paints.colors, options)


def _x_title(lines: ColorLines) -> str | None:
    axis = lines.samples.axis
    return axis.title if axis.kind == "number" and axis.title not in ("x", "year") else None


def _add_sides(
    guides: Guides, lines: ColorLines, grid: LineGrid, paints: records.Paints, layout: LinesLayout, parts: Parts
) -> int:
    """Add the x axis and what explains the attributes. Returns where that ends on the right."""
    guides.x_axis(axis_ticks(grid, layout.width), layout.height + places.RAIL)
    if title := _x_title(lines):
        guides.labels.append(Label(layout.width / 2, layout.height + places.RAIL + 26, title, "center", True))
    legend.add_attribute_names(guides, lines.attributes, layout)
    right = layout.right
    if parts.legend:
        right = legend.add_attribute_legends(guides, lines.attributes, paints.ramps, layout)
    return right


def _names_end(lines: ColorLines, layout: LinesLayout) -> int:
    """Where the names in the split view may end, if they are on its right."""
    if layout.labelled or not layout.split:
        return layout.right
    return layout.right + 6 + round(min(max(map(text_width, lines.samples.names)), places.LABEL_LIMIT))


def _add_top(
    guides: Guides, lines: ColorLines, grid: LineGrid, layout: LinesLayout, title: str, explained: bool, bottom: int
) -> None:
    """Add the notes and the legend above the buttons."""
    notes = [HINT] if explained else []
    if lines.bins:
        notes.append(lines.bins.note(lines.samples.axis, lines.aggregation.how))
    elif grid.pooled:
        notes.append(f"Where samples share a pixel, it shows their {WORDS[lines.aggregation.how]}.")
    if layout.count > layout.height:
        share = layout.count / layout.height
        mix = "the mean color of" if share <= places.MOST_BLENDED else "the mean color of an even sample of"
        about = f"{share:.2g}" if share < 10 else f"{share:.0f}"
        notes.append(f"Each row of pixels is {mix} about {about} lines; sorting and brushing use them all.")
    texts = [line for note in notes for line in break_lines(note, max(layout.width, LEAST_ROOM + 40))]
    top = bottom - 5 - len(texts) * LINE_HEIGHT
    guides.labels += [Label(0, top + (i + 0.5) * LINE_HEIGHT, line) for i, line in enumerate(texts)]
    if explained:
        gaps = any(np.isnan(values).any() for values in (grid.value, *(each.key for each in lines.attributes)))
        legend.add_value_legend(guides, lines.scale, lines.gray_scale, title, gaps, top - 3)


def _room(layout: LinesLayout, state: State, right: int) -> Spec:
    """Zones that keep room for texts that come later, as the canvas does not grow, and take the split view's clicks."""
    texts = {"x": 0, "x2": max(right, LEAST_ROOM), "y": layout.split_top - 34, "y2": layout.split_top}
    split = {"x": 0, "x2": layout.width, "y": layout.split_top, "y2": layout.bottom, "zone": state.zone("split")}
    return zones(inline([texts, split]), cursor="default")


def _describe(lines: ColorLines, title: str, shown: SortKey) -> str:
    """The chart in words, for screen readers."""
    samples = lines.samples
    first, last = samples.axis.labels(np.array([samples.x.min(), samples.x.max()]))
    return (
        f"Color lines of {plural(lines.count, 'series')}, with {samples.axis.title} from {first} to {last}, "
        f"at first sorted by {shown.label}. {title} runs from {np.nanmin(samples.value):.6g} to "
        f"{np.nanmax(samples.value):.6g}."
    )
