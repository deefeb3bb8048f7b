"""The options that decide where strips go and how large they are, and the cells that follow from them."""

import math
from dataclasses import dataclass, replace
from typing import Any, Literal

from twotone_vl.charts.strips import layout
from twotone_vl.charts.strips.layout import Placement, Stack
from twotone_vl.charts.strips.matrix import CELL_GAP, matrix
from twotone_vl.data.frames import Ints
from twotone_vl.data.samples import Samples
from twotone_vl.errors import TwoToneError
from twotone_vl.limits import MAX_SIDE, check_size
from twotone_vl.options import as_list
from twotone_vl.transforms.cells import Cells, cut_cells
from twotone_vl.transforms.series.periods import Period
from twotone_vl.transforms.series.prepare import Prepared, Resolution
from twotone_vl.transforms.series.spans import Spans
from twotone_vl.transforms.series.wrap import WrappedRows, fold

Layout = Literal["list", "matrix", "map"]

DETAIL = 16  # with an overview, how many times the width is kept for zooming in,
DETAIL_CELLS = 500_000  # as long as that makes no more cells than this


@dataclass(frozen=True)
class Timeline:
    """Samples with their spans and rows, ready to be cut into cells at any width."""

    prepared: Prepared
    spans: Spans
    rows: WrappedRows

    def cells(self, width: int) -> Cells:
        pairs = enumerate(zip(self.prepared.variables, self.prepared.aggregations, strict=True))
        return Cells.join([cut_cells(each, i, self.spans, self.rows, width, r.how, r.turn) for i, (each, r) in pairs])


@dataclass(frozen=True)
class Geometry:
    series: Any
    wrap: Period | None
    step: str | float | None
    layout: Layout | None
    n_columns: int | None
    longitude: Any
    latitude: Any
    basemap: Any
    projection: str
    map_width: int
    width: int | None
    strip_height: int | None
    gap: int | None
    overview: bool

    def __post_init__(self) -> None:
        if self.kind == "matrix" and len(as_list(self.series)) != 2:
            raise TwoToneError("layout='matrix' needs two columns in series=: the row key and the column key.")
        if self.kind == "map" and (self.longitude is None or self.latitude is None or not as_list(self.series)):
            raise TwoToneError("A map needs longitude=, latitude= and series=.")
        if self.kind != "map" and any(option is not None for option in (self.longitude, self.latitude, self.basemap)):
            raise TwoToneError("longitude=, latitude= and basemap= belong to a map. Leave them or layout= out.")
        if self.overview and (self.kind != "list" or self.wrap is not None or (self.n_columns or 1) > 1):
            raise TwoToneError(
                "overview=True zooms one column of whole strips. Leave out wrap=, layout= and n_columns=."
            )

    @property
    def kind(self) -> Layout:
        located = any(option is not None for option in (self.longitude, self.latitude, self.basemap))
        return self.layout or ("map" if located else "list")

    @property
    def attributes(self) -> list[Any]:
        return [self.longitude, self.latitude] if self.kind == "map" else []

    @property
    def fit(self) -> Resolution:
        def room(series: int, variables: int) -> int:
            most = self.widths(series, variables)[1]
            return (
                max(most, min(most * DETAIL, MAX_SIDE, DETAIL_CELLS // (series * variables))) if self.overview else most
            )

        return Resolution(room, self.wrap)

    def widths(self, series: int, variables: int) -> tuple[int, int]:
        """The strip width to aim for, and the most that is allowed."""
        if self.width:
            return self.width, self.width
        if self.kind == "map":
            return (48, 96) if series <= 80 else (36, 48)
        if self.kind == "matrix":  # of which about half may be empty
            aim = min(240, max(24, layout.PAGE_WIDTH // math.ceil(math.sqrt(2 * series)) - CELL_GAP))
            return aim, aim
        wrapped = self.wrap is not None
        columns = 1 if self.overview else self.n_columns or layout.column_count(series, variables, wrapped)
        return layout.strip_widths(columns, wrapped)

    def timeline(self, prepared: Prepared) -> Timeline:
        first, bins = prepared.variables[0], prepared.bins
        spans = prepared.spans(self.step, wrapped=self.wrap is not None)
        if bins and self.wrap is not None and not isinstance(self.wrap, str):  # it counts the samples as given
            rows = replace(fold(first.axis, replace(spans, step=bins.step), self.wrap), step=bins.size)
        else:
            rows = fold(first.axis, spans, self.wrap)
        return Timeline(prepared, spans, rows)

    def stack(self, timeline: Timeline, order: Ints, variables: list[str], ranges: Any) -> Stack:
        first = timeline.prepared.variables[0]
        if ranges and self.kind != "list":
            raise TwoToneError(f"A {self.kind} has no room for each series' range. Leave scale_by='series' out.")
        width = self.width or layout.fit_width(timeline.rows, *self.widths(len(order), len(variables)))
        packed = self.kind != "list" and timeline.rows.count > 1
        height = self.strip_height or (8 if packed and timeline.rows.count > 4 else 12)
        gap = (1 if packed else 2) if self.gap is None else self.gap
        return Stack(first.names, first.named, order, variables, timeline.rows, width, height, gap, ranges)

    def place(self, stack: Stack, samples: Samples) -> Placement:
        if self.kind == "map":
            from twotone_vl.charts.strips.on_map import on_map  # needs SciPy

            placement = on_map(stack, samples, self.basemap, self.projection, self.map_width)
        elif self.kind == "matrix":
            placement = matrix(stack, samples)
        elif self.wrap is None:
            placement = layout.flow(stack, 1 if self.overview else self.n_columns, axes=not self.overview)
        else:
            placement = layout.side_by_side(stack, self.n_columns)
        fix = "Use a smaller strip_height= or width=, another n_columns=, or fewer series."
        check_size(placement.width, placement.height, fix)
        return placement
