"""The data of a chart of strips: a datum for each cell for rects, or a datum for each strip for images."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.charts.rows.scale import RANK
from twotone_vl.charts.rows.series_data import shown_inputs, shown_values, user_columns, value_expression
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.transforms.cells import Cells
from twotone_vl.transforms.scales.scale import Status
from twotone_vl.transforms.scales.scale_set import ValueColors
from twotone_vl.transforms.series.reduce import stretch_labels
from twotone_vl.transforms.strips import StripTable

ROW, Y = "__row", "__y"


@dataclass(frozen=True)
class Records:
    """A table's cells as they are drawn, with the series in `order`. A gap between two samples is a cell too.

    If they are `numbered`, each has its series' number in `__series`.
    """

    table: StripTable
    order: Ints
    numbered: bool = False

    @cached_property
    def _gaps(self) -> Ints:
        """The table's cells that follow a gap."""
        cells = self.table.cells
        apart = np.append(False, cells.left[1:] > cells.right[:-1])
        apart[cells.strip_starts()] = False
        return np.flatnonzero(apart)

    def _with_gaps(self, values: Any, in_gaps: Any) -> Any:
        return np.insert(values, self._gaps, in_gaps) if len(self._gaps) else values

    @cached_property
    def cells(self) -> Cells:
        cells, after = self.table.cells, self._gaps
        gaps = {each.name: getattr(cells, each.name)[after - 1] for each in fields(cells)}
        gaps |= {"left": gaps["right"], "right": cells.left[after], "start": gaps["end"], "end": cells.start[after]}
        gaps["value"] = np.nan
        return Cells(**{name: self._with_gaps(getattr(cells, name), gap) for name, gap in gaps.items()})

    @cached_property
    def colors(self) -> ValueColors:
        colors = self.table.colors
        gaps = {"interval": 0, "fraction": 0, "status": Status.MISSING, "upper": 0, "lower": 0}
        return replace(colors, **{name: self._with_gaps(getattr(colors, name), gap) for name, gap in gaps.items()})

    @cached_property
    def places(self) -> Floats:
        """Each cell's start and end on the x scale."""
        return np.column_stack([self.table.rows.places(side) for side in (self.cells.start, self.cells.end)])

    @cached_property
    def x_labels(self) -> tuple[Ints, list[str]]:
        """Each cell's index into the distinct texts for x, and those texts."""
        cells, samples, pooled = self.table.cells, self.table.samples, self.table.pooled
        which, pairs = pd.factorize(cells.x + 1j * cells.until if pooled else cells.x)
        texts = stretch_labels(samples.first.axis, samples.prepared.bins, pairs.real, pairs.imag if pooled else pairs)
        before, gaps = np.unique(which[self._gaps - 1], return_inverse=True)
        return self._with_gaps(which, gaps + len(texts)), texts + [f"after {texts[i]}" for i in before]

    @cached_property
    def values(self) -> Floats:
        """The cells' values, with means cut to the digits that tell something."""
        values = self.cells.value.copy()
        for variable in range(len(self.table.samples.columns)):
            own = self.cells.variable == variable
            values[own] = shown_values(self.table, variable, values[own])
        return values

    @cached_property
    def inputs(self) -> dict[str, Floats]:
        return {name: self._with_gaps(values, np.nan) for name, values in shown_inputs(self.table).items()}

    @property
    def value(self) -> str:
        """The expression for the value of a datum of `columns`."""
        return value_expression(self.table.samples)

    def columns(self, chosen: Any, values: Floats, *, means: bool = False) -> dict[str, Any]:
        """The user's columns, and those of ours that place a strip, for some cells with the given values."""
        cells, series = self.cells, self.cells.series[chosen]
        columns = user_columns(self.table, series, cells.x[chosen], values, cells.variable[chosen], means=means)
        columns[RANK] = np.argsort(self.order)[series]
        if self.table.rows.wrap is not None:  # a facet counts its rows by this y, before the layout has moved any
            columns |= dict.fromkeys((ROW, Y), cells.row[chosen])
        return columns | ({"__series": series} if self.numbered else {})
