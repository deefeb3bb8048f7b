"""Strips as rects: a datum a cell, drawn as its upper part, its lower part and perhaps a line."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.charts.parts import local_time
from twotone_vl.charts.parts.hover import Tooltip
from twotone_vl.charts.parts.layers import Spec, calculate, expr, lookup, mark_layer
from twotone_vl.charts.parts.series_data import VARIABLE
from twotone_vl.charts.parts.text import literal
from twotone_vl.charts.parts.two_tone_legend import GAP_COLOR, status_line
from twotone_vl.charts.strips.layout import StripLayout
from twotone_vl.charts.strips.records import Records
from twotone_vl.charts.strips.sizes import StripSize
from twotone_vl.color.ramps import ink_on
from twotone_vl.transforms.scales.scale import Status

MARKED = (Status.MISSING, Status.BELOW, Status.ABOVE)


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
        cells, colors = self.records.cells, self.records.colors
        missing = colors.status == Status.MISSING
        followed = np.append((cells.right[:-1] == cells.left[1:]) & ~missing[1:], False)
        followed[cells.strip_starts() - 1] = False
        narrow = (cells.end - cells.start) * self.records.table.width < 1 - 1e-6
        columns = self.records.columns(slice(None), self.records.values) | {
            "__stretch": self._stretches[0],
            "__fraction": colors.fraction.round(4),
            "__upper": np.where(missing, len(colors.colors), colors.upper),
            "__lower": colors.lower,
            "__reach": ((followed | narrow) & ~missing).astype(int),
        }
        return columns | ({"__status": colors.status} if self._marked else {})

    @property
    def _marked(self) -> bool:
        return bool(np.isin(self.records.colors.status, MARKED).any())

    def lookups(self) -> list[Spec]:
        """Transforms that give each datum its `__start`, `__end` and `__label`."""
        return [lookup("__stretch", self._stretches[1])]

    def layers(self, before: list[Spec], tooltip: Tooltip) -> list[Spec]:
        """One rect mark, which draws cell after cell.

        Nothing may show between rects at any zoom, so each reaches a pixel under those that are painted after it:
        the upper part under the lower, and both under the next cell. Faded rects do not, as that would show.
        """
        layout, height, colors = self.layout, self.size.height, self.records.colors.colors
        aligned = not np.any(self.records.places % local_time.BLOCK)
        steps = [*layout.steps, *before]
        steps += layout.x.steps("datum.__start", "datum.__end", layout.panel, aligned=aligned)
        upper, boundary = "datum.__part == '__upper'", f"{height} * (1 - datum.__fraction)"
        shown = f"{upper} ? datum.__fraction < 1 : datum.__fraction > 0"
        top, bottom = f"{upper} ? 0 : {boundary}", f"{upper} ? min({boundary} + {_SOLID}, {height}) : {height}"
        fill = f"{literal([*colors, 'transparent'])}[datum.__color]"
        if self._marked:
            line = "datum.__part == '__status'"
            tops, bottoms = (
                literal(side) for side in zip(*(status_line(each, height) for each in Status), strict=True)
            )
            ink = f"{literal([*map(ink_on, colors), GAP_COLOR])}[datum.__fraction ? datum.__lower : datum.__upper]"
            shown = f"{line} ? inrange(datum.__status, [{min(MARKED):d}, {max(MARKED):d}]) : {shown}"
            top, bottom = f"{line} ? {tops}[datum.__status] : {top}", f"{line} ? {bottoms}[datum.__status] : {bottom}"
            fill = f"{line} ? {ink} : {fill}"
        parts = ["__upper", "__lower", *(["__status"] if self._marked else [])]
        steps += [{"fold": parts, "as": ["__part", "__color"]}, {"filter": shown}]
        look = layout.y.between(*(f"({strip_top(self.size)} + ({side}))" for side in (top, bottom)))
        look |= {"x2Offset": expr(f"{'-' * layout.x.reversed}datum.__reach * {_SOLID}"), "fill": expr(fill)}
        tip = expr(tooltip("datum.__label", self.records.value))
        return [mark_layer("rect", layout.encoding(), steps, tooltip=tip, **look)]

    def value_at(self, place: str) -> str:
        """The expression for the value of a datum at a place that it covers."""
        return self.records.value

    def each_cell(self) -> list[Spec]:
        """Transforms that give a datum for each cell, with its `__value`."""
        return calculate(__value=self.records.value)


_SOLID = "(item.opacity < 1 || item.fillOpacity < 1 ? 0 : 1)"  # Vega sets a mark's opacity before its position
