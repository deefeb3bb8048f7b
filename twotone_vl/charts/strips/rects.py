"""Strips as rects: a datum for each cell, drawn as its upper part, its lower part and perhaps a line."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.charts.rows.series_data import VARIABLE
from twotone_vl.charts.rows.two_tone_cells import SOLID, TwoToneCells
from twotone_vl.charts.strips.layout import StripLayout
from twotone_vl.charts.strips.records import Records
from twotone_vl.charts.strips.sizes import StripSize
from twotone_vl.charts.vega import local_time
from twotone_vl.charts.vega.hover import Cell, Tooltip
from twotone_vl.charts.vega.layers import Spec, calculate, expr, lookup, mark_layer
from twotone_vl.transforms.scales.scale import Status


def strip_top(size: StripSize) -> str:
    """The expression for how far a strip lies below the top of its row."""
    return f"datum.{VARIABLE} * {size.height + size.gap}" if size.variables > 1 else "0"


@dataclass(frozen=True)
class StripRects:
    records: Records
    layout: StripLayout
    size: StripSize

    @cached_property
    def _stretches(self) -> tuple[Any, list[Spec]]:
        """Each cell's index into the distinct stretches of x, which all series share, and those stretches."""
        label, labels = self.records.x_labels
        index, distinct = pd.MultiIndex.from_arrays([*self.records.places.T, label]).factorize()
        return index, [
            {"__start": float(f"{start:.16g}"), "__end": float(f"{end:.16g}"), "__label": labels[i]}
            for start, end, i in distinct
        ]

    def columns(self) -> dict[str, Any]:
        cells, missing = self.records.cells, self.records.colors.status == Status.MISSING
        followed = np.append((cells.right[:-1] == cells.left[1:]) & ~missing[1:], False)
        followed[cells.strip_starts() - 1] = False
        narrow = (cells.end - cells.start) * self.records.table.width < 1 - 1e-6
        ours = {"__stretch": self._stretches[0], "__reach": ((followed | narrow) & ~missing).astype(int)}
        ours |= {f"__{name}": values for name, values in self.records.inputs.items()}
        return self.records.columns(slice(None), self.records.values) | ours | self._tones.fields()

    @cached_property
    def _tones(self) -> TwoToneCells:
        return TwoToneCells(self.records.colors, self.size.height)

    def lookups(self) -> list[Spec]:
        """Transforms that give each datum its `__start`, `__end` and `__label`."""
        return [lookup("__stretch", self._stretches[1])]

    def layers(self, before: list[Spec], tooltip: Tooltip) -> list[Spec]:
        """One rect mark, which draws cell after cell.

        Nothing may show between cells at any zoom, so each reaches a pixel under the next. Faded cells do not, as that
        would show.
        """
        layout, tones = self.layout, self._tones
        aligned = not np.any(self.records.places % local_time.BLOCK)
        steps = [*layout.steps, *before]
        steps += layout.x.steps("datum.__start", "datum.__end", layout.panel, aligned=aligned)
        steps += tones.steps
        look = layout.y.between(*(f"({strip_top(self.size)} + ({side}))" for side in tones.sides))
        look |= {"x2Offset": expr(f"{'-' * layout.x.reversed}datum.__reach * {SOLID}"), "fill": expr(tones.fill)}
        tip = expr(tooltip(Cell("datum.__label", self.records.value, {n: f"datum.__{n}" for n in self.records.inputs})))
        return [mark_layer("rect", layout.encoding(), steps, tooltip=tip, **look)]

    @property
    def pointed_at(self) -> str:
        """For an event: the middle of the cell under the pointer."""
        return "(datum.__start + datum.__end) / 2"

    def value_at(self, place: str) -> str:
        """The expression for the value of a datum at a place that it covers."""
        return self.records.value

    def each_cell(self) -> list[Spec]:
        """Transforms that give a datum for each cell, with its `__value`."""
        return calculate(__value=self.records.value)
