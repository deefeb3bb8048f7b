"""The data of a chart of strips: a datum a cell for rects, or a datum a strip for images."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.charts.parts.data import can_encode, datum, public_name
from twotone_vl.charts.parts.rows import RANK
from twotone_vl.charts.parts.text import rounded
from twotone_vl.data.clock import to_datetimes
from twotone_vl.data.frames import Floats, Ints
from twotone_vl.options import pick
from twotone_vl.transforms.cells import Cells
from twotone_vl.transforms.scales.scale import Status
from twotone_vl.transforms.scales.scale_set import ValueColors
from twotone_vl.transforms.series.reduce import stretch_labels
from twotone_vl.transforms.strips import StripSamples, StripTable

NAME, VARIABLE, ROW, Y = "__name", "__variable", "__row", "__y"


def name_field(samples: StripSamples) -> str:
    """The field with each series' name: the user's own column if that holds the names as they are."""
    keys = samples.first.keys
    name = public_name(keys.columns[0])
    own = keys.shape[1] == 1 and can_encode(name) and keys.iloc[:, 0].tolist() == samples.first.names
    return name if own and all(samples.first.names) and name not in _sample_fields(samples) else NAME


def _sample_fields(samples: StripSamples) -> list[str]:
    """What the data calls x, and then each variable's values."""
    x = public_name(samples.first.axis.title)
    return [x, *(f"{name}_" if name == x else name for name in map(public_name, samples.columns))]


@dataclass(frozen=True)
class Records:
    """A table's cells as they are drawn, with the series in `order`. A gap between two samples is a cell too."""

    table: StripTable
    order: Ints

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
        samples, values = self.table.samples, self.cells.value.copy()
        options = samples.series_options
        combined = samples.prepared.bins or options.resample or self.table.pooled
        for i, aggregation in enumerate(samples.prepared.aggregations):
            averaged = combined and aggregation.how in ("mean", "circular")
            if averaged or pick(options.smooth, aggregation.column) or pick(options.derive, aggregation.column):
                own = self.cells.variable == i
                values[own] = rounded(values[own], 6)
        return values

    @property
    def value(self) -> str:
        """The expression for the value of a datum of `columns`."""
        names = _sample_fields(self.table.samples)[1:]
        return datum(names[0]) if len(set(names)) == 1 else f"[{', '.join(map(datum, names))}][datum.{VARIABLE}]"

    def columns(self, chosen: Any, values: Floats) -> dict[str, Any]:
        """The user's columns, and those of ours that place a strip, for some cells with the given values."""
        samples, cells = self.table.samples, self.cells
        first, series, variable = samples.first, cells.series[chosen], cells.variable[chosen]
        rank, (x_name, *value_names) = np.argsort(self.order)[series], _sample_fields(samples)
        carried = [*first.keys.items(), *first.attributes.items()]
        columns: dict[str, Any] = {public_name(name): column.array.take(series) for name, column in carried}
        x, axis = cells.x[chosen], first.axis
        if axis.temporal:
            columns[x_name] = to_datetimes(axis.clock.wall(x)) if axis.kind == "time" else self.table.rows.places_of(x)
        else:
            columns[x_name] = axis.values(x)
        for name in dict.fromkeys(value_names):
            columns[name] = np.where(np.equal(value_names, name)[variable], values, np.nan)
        columns[RANK] = rank
        if self.table.rows.wrap is not None:  # a facet counts its rows by this y, before the layout has moved any
            columns |= dict.fromkeys((ROW, Y), cells.row[chosen])
        if name_field(samples) == NAME:
            columns[NAME] = np.array(first.names, dtype=object)[series]
        return columns | ({VARIABLE: variable} if len(value_names) > 1 else {})
