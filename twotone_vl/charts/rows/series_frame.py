"""The frame of strips and color lines: rows of series, with the sort bar, the events and the zoom along x."""

from collections.abc import Sequence
from dataclasses import replace

import altair as alt
import numpy as np
import pandas as pd

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.guides.captions import Captions
from twotone_vl.charts.guides.margins import BOTTOM
from twotone_vl.charts.guides.room import NOTE_WIDTH
from twotone_vl.charts.rows import rail, zoom
from twotone_vl.charts.rows.events import EventLayers
from twotone_vl.charts.rows.frame import Frame
from twotone_vl.charts.rows.page import series_facts, series_likeness
from twotone_vl.charts.rows.plan import Header, Painting, RowLayout, RowOptions
from twotone_vl.charts.rows.sides import side_colors
from twotone_vl.charts.rows.sorting import Sorter
from twotone_vl.charts.vega.box import current_box, sized
from twotone_vl.charts.vega.layers import Spec, in_two_steps
from twotone_vl.options import as_list, is_list
from twotone_vl.transforms.rows.events import read_events
from twotone_vl.transforms.rows.line_grid import LineGrid, cut_grid
from twotone_vl.transforms.rows.series_rows import SeriesRows
from twotone_vl.transforms.strips import StripTable

MOST_SORTED_COLUMNS = 1500
MOST_LINKED_COLUMNS = 100


class SeriesFrame(Frame):
    """The rows are painted from the `levels` of a table: one, or with an overview several. `x` is their scale."""

    def __init__(
        self,
        name: str,
        rows: SeriesRows,
        options: RowOptions,
        layout: RowLayout,
        x: XScale,
        captions: Captions,
        levels: Sequence[StripTable],
    ) -> None:
        super().__init__(name, rows, options, layout, side_colors(rows.attributes, options.attribute_colors))
        self.name_tip = rows.title, f"'' + {captions.series_titles.expression(self.names.name)}"
        self.captions, self.named, self.levels, self.overview = captions, rows.samples.named, levels, None
        self._lookups: dict[str, Spec] = {}  # of all levels, which stand at the top of the chart
        if options.zooms:
            opening = as_list(options.overview) if is_list(options.overview) else None
            self.overview = zoom.Overview(self.state, levels[0], x, opening)
            x = self.overview.x
        marked = [] if options.events is None else read_events(options.events, levels[0].samples.first, levels[0].rows)
        orient = ((x.channel and x.channel.axis) or {}).get("orient")
        on_top = orient == "top" if orient else x.on_top or options.zooms
        self.events = EventLayers(marked, x, self.y.field)
        self.x = replace(
            x, whole=True, on_top=on_top, lift=self.events.height, rail=(sized(rail.RAIL) + 1) * options.controls
        )
        self.x = replace(self.x, flush=bool(rows.attributes))
        if options.controls:  # a picture of the bar has only the mark for the x by which the rows are sorted
            on_paper = current_box().width or current_box().height
            self.x = replace(self.x, rail_in_picture=not on_paper or rows.sort.x is not None)
            finer = [level for level in levels[1:] if level.width <= MOST_SORTED_COLUMNS]
            self._add_controls(rows, cut_grid(finer[-1]) if finer else rows.grid)

    def _add_controls(self, rows: SeriesRows, grid: LineGrid) -> None:
        """Series with their own times cut x into far more columns than any has samples. Only some of those sort."""
        axis, sort = rows.samples.axis, rows.sort
        most = max(2 * len(rows.samples.x) // rows.count, 48)
        starts = np.unique(np.linspace(0, grid.columns, min(grid.columns, most) + 1).astype(int))
        columns, opening = (starts[:-1] + starts[1:] - 1) // 2, sort.attribute
        values = grid.value[:, columns]
        if sort.x is not None:
            opening = int(np.searchsorted(starts, grid.column_at(sort.x), "right")) - 1
            columns[opening], values[:, opening] = grid.column_at(sort.x), sort.key
        elif opening is not None:
            opening += len(columns)
        title = f"{axis.title} " * (axis.kind == "number" and axis.title not in ("x", "year"))
        self.sorter = Sorter(self.state, rows, [title + grid.labels[i] for i in columns], values, opening)
        self._edges = grid.places[starts]
        self.state.facts["edges"] = self._edges.tolist()
        few = grid.own is None and grid.columns <= MOST_LINKED_COLUMNS
        by_column = pd.DataFrame(grid.value, columns=grid.labels) if few else None
        table = pd.concat([rows.keys.reset_index(drop=True), rows.carried.reset_index(drop=True), by_column], axis=1)
        self.add_brush(table, rows.keys, np.arange(rows.count))

    def name_axis(self) -> Spec:
        return super().name_axis() if self.named else self.y.guides()["axis"]

    def only_level(self, level: int, lookups: Sequence[Spec]) -> list[Spec]:
        """The transforms that leave the data of one level, given the lookups of its painter."""
        if len(self.levels) == 1:
            return []
        steps: list[Spec] = [{"filter": f"datum.{zoom.LEVEL} == {level}"}]
        for step in lookups:
            name = f"{step['from']['fields'][0]}_at_{level}"
            self._lookups[name], fields = in_two_steps(step, name)
            steps += fields
        return steps

    def at_level(self, level: int, lookups: Sequence[Spec]) -> list[Spec]:
        """The same, which leave it only while the zoom shows that level."""
        steps = self.only_level(level, lookups)
        return [*steps, {"filter": self.overview.shows(level, len(self.levels))}] if self.overview and steps else []

    def page(self, lookups: Sequence[Spec], each_cell: Sequence[Spec]) -> Spec:
        """See `Painting`. The `lookups` and the transforms for `each_cell` are those of the finest level."""
        cells = [*self.only_level(len(self.levels) - 1, lookups), *each_cell]
        likeness = self.sorter and series_likeness(self.levels[-1], self.rows.ordering)
        return series_facts(self.levels[-1], self.captions, self.x, cells) | {"likeness": likeness}

    @property
    def above(self) -> int:
        """The pixels that the axis, the bar and the events take over the rows."""
        return max(self.x.above, self.events.height)

    def draw(self, painting: Painting, header: Header) -> alt.LayerChart:
        """The chart. The header's `above` are pixels that the painter takes between the axis and the overview."""
        x, above, hints = self.x, self.above + header.above, [header.notes.hint]
        guides = [*painting.guides, *self.events.over_rows(self.y, painting.each_row)]
        if self.sorter:
            edge = f"{-x.lift - x.rail - 1}" if x.on_top else BOTTOM
            cells = None if self.levels[0].samples.states(0) else painting.page["cells"]  # states have no mean
            guides += rail.Rail(self.sorter, x, self._edges, edge, self.on_buttons).layers(cells)
            hints.insert(0, rail.HINT if cells else rail.HINT.replace(" or drag along", ""))
        if self.overview:
            guides += self.overview.layers(above, self.on_buttons)
            above, hints = above + sized(zoom.OVERVIEW_ROOM), [zoom.HINT, *hints]
        if x.width < sized(NOTE_WIDTH + 60) or current_box().width or current_box().container:
            # Then the notes reach over the side columns.
            above = max(above, self.sides.names_height)
        across = x.encoding(ranged=False)["x"] | x.guides()
        notes = replace(header.notes, hint=" ".join(filter(None, hints)))
        header = replace(header, above=above, axis=x.above, notes=notes)
        painting = replace(painting, guides=guides, lookups=[*painting.lookups, *self._lookups.values()])
        return self.chart(painting, ({"x": across}, x.steps(repr(x.extent[0]))), header)
