"""From tidy samples to the finished chart of strips."""

from dataclasses import dataclass, replace

import altair as alt
import numpy as np

from twotone_vl.charts.canvas import Guides, Spec, assemble, content_name, pixel_layer
from twotone_vl.charts.strips import layout
from twotone_vl.charts.strips.frame import data_frame
from twotone_vl.charts.strips.hover import Readout, hover_layer, rect_tips
from twotone_vl.charts.strips.legend import HOW_TO_READ, add_legend, add_notes
from twotone_vl.charts.strips.paint import Patches, flags, raster_layer, rect_layer
from twotone_vl.charts.text import number_labels
from twotone_vl.data import clock as ck
from twotone_vl.data.frames import Ints
from twotone_vl.errors import plural
from twotone_vl.limits import check_size, use_raster
from twotone_vl.transforms.aggregate import WORDS
from twotone_vl.transforms.cells import Cells, cut_cells
from twotone_vl.transforms.prepare import Prepared
from twotone_vl.transforms.rows import Period, Rows, fixed_length, fold
from twotone_vl.transforms.scales import Status
from twotone_vl.transforms.spans import find_spans
from twotone_vl.transforms.tones import ScaleSet


@dataclass(frozen=True)
class Geometry:
    """The options that decide where strips go and how large they are."""

    wrap: Period | None
    step: str | float | None
    n_columns: int | None
    width: int | None
    strip_height: int
    gap: int

    def widths(self, series: int, variables: int) -> tuple[int, int]:
        """The strip width to aim for, and the most that is allowed."""
        if self.width:
            return self.width, self.width
        wrapped = self.wrap is not None
        return layout.strip_widths(self.n_columns or layout.column_count(series, variables, wrapped), wrapped)


@dataclass(frozen=True)
class Finish:
    """The options that decide what is said around the strips, and how they are drawn."""

    title: str | None
    value_title: str | None
    legend: bool
    render: str
    name: str | None


def draw_strips(
    prepared: Prepared, how: str, scales: ScaleSet, order: Ints, geometry: Geometry, finish: Finish
) -> alt.LayerChart:
    stack, cells = _cut(prepared, how, scales, order, geometry)
    placement = (layout.flow if geometry.wrap is None else layout.side_by_side)(stack, geometry.n_columns)
    width, height, guides = placement.width, placement.height, placement.guides
    check_size(width, height, "Use a smaller strip_height= or width=, another n_columns=, or fewer series.")
    left = placement.left[cells.series]
    top = placement.top[cells.series] + cells.row * stack.pitch + cells.variable * (stack.height + stack.gap)
    tones = scales.tones(cells.variable, cells.series, cells.value)
    patches = Patches(left + cells.left, left + cells.right, top, stack.height, tones)

    titles = [finish.value_title or samples.variable for samples in prepared.variables]
    pooled = prepared.bins is not None or not np.array_equal(cells.x, cells.until)
    tip_titles = [f"{title} ({how})" if prepared.bins else title for title in titles]
    readout = Readout(_rounded(cells) if pooled else cells, prepared.variables[0], tip_titles, prepared.bins)
    description = _describe(prepared, stack, titles)
    if use_raster(finish.render, len(cells.value)):
        name = finish.name or content_name("strips", description, cells.value[:1000].tobytes())
        layers: list[Spec] = [
            raster_layer(patches),
            hover_layer(readout, patches, stack.height + stack.gap, name),
        ]
    else:
        layers = [rect_layer(patches, rect_tips(readout))]

    marks = flags(patches, cells.strip_starts())
    layers[:0] = Guides(boxes=marks.get(Status.MISSING, [])).layers()  # beneath, so that gaps have a tooltip
    guides.boxes += marks.get(Status.BELOW, []) + marks.get(Status.ABOVE, [])
    notes = [" ".join([HOW_TO_READ, *_layout_notes(stack)])] if finish.legend else []
    if prepared.bins:
        notes.append(prepared.bins.note(stack.rows.axis, how))
    elif pooled:
        notes.append(f"Where samples share a pixel, it shows their {WORDS[how]}.")
    bottom = add_notes(guides, notes, width, -placement.above - 8)
    if finish.legend:
        seen = set(marks) | ({Status.ZERO} if np.any(tones.status == Status.ZERO) else set())
        ramps = add_legend(guides, scales, {0: ", ".join(dict.fromkeys(titles))}, {0: seen}, width, bottom)
        layers.append(rect_layer(ramps))
    drawing = pixel_layer([*layers, *guides.layers()], width, height)
    return assemble(data_frame(stack, placement), drawing, width, height, description, finish.title)


def _cut(prepared: Prepared, how: str, scales: ScaleSet, order: Ints, geometry: Geometry) -> tuple[layout.Stack, Cells]:
    """Fold the samples into rows, settle the width, and cut them into cells."""
    variables, bins, wrap = prepared.variables, prepared.bins, geometry.wrap
    first, step = variables[0], geometry.step
    if isinstance(step, str):
        step = fixed_length(step, first.axis, 1, "step")
    if bins and (step or first.axis.kind == "category"):
        step = max(step or 0, bins.size)
    spans = find_spans(first, step)
    if bins and wrap is not None and not isinstance(wrap, str):  # wrap= counts the samples as they were given
        rows = replace(fold(first.axis, replace(spans, step=bins.step), wrap), step=bins.size)
    else:
        rows = fold(first.axis, spans, wrap)
    width = geometry.width or layout.fit_width(rows, *geometry.widths(len(order), len(variables)))
    cells = Cells.join([cut_cells(samples, i, spans, rows, width, how, 360) for i, samples in enumerate(variables)])
    ranges = None
    if scales.by == "series":
        ends = [number_labels(scale.thresholds) for scale in scales.scales]
        ranges = [[f"{ends[i][0]} to {ends[i][-1]}" for i in numbers] for numbers in scales.index]
    names = [samples.variable for samples in variables]
    return layout.Stack(first.names, order, names, rows, width, geometry.strip_height, geometry.gap, ranges), cells


def _rounded(cells: Cells) -> Cells:
    """Computed values without the digits that only arithmetic gave them."""
    value = cells.value.copy()
    for variable in np.unique(cells.variable):
        part = value[cells.variable == variable]
        spread = np.ptp(part[np.isfinite(part) & (part != 0)]) if np.any(np.nan_to_num(part)) else 0
        with np.errstate(all="ignore"):
            unit = 10.0 ** (np.floor(np.log10(np.minimum(np.abs(part), spread or np.inf))) - 5)
            value[cells.variable == variable] = np.where(unit > 1e-300, np.round(part / unit) * unit, part)
    return replace(cells, value=value)


def _layout_notes(stack: layout.Stack) -> list[str]:
    notes = []
    if stack.rows.wrap is not None:
        notes.append(f"Each row is {_period_words(stack.rows)}.")
    if stack.ranges:
        notes.append("Each series has its own scale, with its range given beside it.")
    return notes


def _period_words(rows: Rows) -> str:
    if not isinstance(rows.wrap, str):
        return plural(rows.wrap or 0, "sample")
    return f"one {rows.wrap}" if rows.wrap.isalpha() else ck.duration_words(rows.length)


def _describe(prepared: Prepared, stack: layout.Stack, titles: list[str]) -> str:
    """The chart in words, for screen readers."""
    first, names = prepared.variables[0], stack.names
    start, end = first.axis.labels(np.array([first.x.min(), first.x.max()]))
    shown = ", ".join(names[i] for i in stack.order[:8]) + (" and more" if len(names) > 8 else "")
    sentences = [f"Two-tone strips of {len(names):,} series ({shown}), with {first.axis.title} from {start} to {end}."]
    for title, samples in zip(titles, prepared.variables, strict=True):
        low, high = (
            f"{samples.value[i]:.6g} ({names[samples.series[i]]}, {samples.axis.labels(samples.x[[i]])[0]})"
            for i in (np.nanargmin(samples.value), np.nanargmax(samples.value))
        )
        sentences.append(f"{title} runs from {low} to {high}.")
    return " ".join(sentences + _layout_notes(stack))
