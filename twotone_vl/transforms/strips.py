"""The numbers of two-tone strips, which `two_tone_table` returns and `two_tone` draws."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from twotone_vl.data.tables.frames import Floats
from twotone_vl.data.tables.samples import Samples
from twotone_vl.data.times.clock import to_datetimes
from twotone_vl.errors import warn_unused
from twotone_vl.options import as_list, check_variables, filled
from twotone_vl.transforms.cells import Cells, cut_cells, cut_inputs
from twotone_vl.transforms.scales.nominal import encode_states
from twotone_vl.transforms.scales.scale import Scale, ScaleOptions
from twotone_vl.transforms.scales.scale_attrs import ScalesByName, scale_attrs
from twotone_vl.transforms.scales.scale_set import Fit, ScaleSet, ValueColors, fit_scales
from twotone_vl.transforms.series.auto_scale import SPLITS, AutoScale
from twotone_vl.transforms.series.channels import SeriesFields
from twotone_vl.transforms.series.data_options import DataOptions
from twotone_vl.transforms.series.prepare import Prepared, Resolution, SeriesOptions, prepare
from twotone_vl.transforms.series.spans import Spans
from twotone_vl.transforms.series.wrap import WrappedRows, fold

UNREDUCED = 10**9  # a width at which no two samples share a pixel


@dataclass(frozen=True)
class StripSamples:
    """Tidy samples and their scales, with the options that made them. With `collapse`, each series is a group's."""

    prepared: Prepared
    scales: ScaleSet
    series_options: SeriesOptions
    scale_options: ScaleOptions
    series_title: str
    collapse: str | None = field(default=None, kw_only=True)

    @property
    def first(self) -> Samples:
        """The first variable, whose series and x are those of all."""
        return self.prepared.variables[0]

    @property
    def columns(self) -> list[str]:
        """The user's column for each variable."""
        return [aggregation.column for aggregation in self.prepared.aggregations]

    def states(self, variable: int) -> tuple[str, ...]:
        """The names that a variable's values stand for, if its scale is nominal."""
        return self.scales.scales[self.scales.index[variable, 0]].states

    def scale_attrs(self, colors: Callable[[Scale], Sequence[str]]) -> dict[str, Any]:
        """The one scale as plain data, or each by the name of its variable or series, given a scale's `colors`."""
        scales, variables = self.scales, self.prepared.variables
        found = [scale_attrs(scale, colors(scale)) for scale in scales.scales]
        if len(found) == 1:
            return found[0]
        each = [
            ScalesByName(zip(self.first.names, (found[number] for number in row), strict=True))
            if scales.by == "series"
            else found[row[0]]
            for row in scales.index
        ]
        return each[0] if len(each) == 1 else dict(zip((samples.variable for samples in variables), each, strict=True))

    def in_rows(self, options: DataOptions, *, drawn: bool = True) -> "StripTable":
        """The samples with what each covers, folded into rows. Unless they are `drawn`, gaps cause no warning."""
        axis, bins, wrap, start = self.first.axis, self.prepared.bins, options.wrap, options.wrap_start
        spans = self.prepared.spans(options.step, wrapped=wrap is not None or not drawn)
        if bins and wrap is not None and not isinstance(wrap, str):  # it counts the samples as given
            rows = replace(fold(axis, replace(spans, step=bins.step), wrap, start), step=bins.length)
        else:
            rows = fold(axis, spans, wrap, start)
        return StripTable(self, spans, rows, width=0)


@dataclass(frozen=True)
class StripTable:
    """The samples as cells of strips that are `width` pixels wide, and the colors of those cells.

    A table that `zooms` is drawn at several widths.
    """

    samples: StripSamples
    spans: Spans
    rows: WrappedRows
    width: int
    zooms: bool = False
    whole: "StripTable | None" = None

    @property
    def unzoomed(self) -> "StripTable":
        """The table that decides the order of the series: the `whole`, if this is a view of one."""
        return self if self.whole is None else replace(self.whole, width=self.width)

    @cached_property
    def cells(self) -> Cells:
        prepared, parts = self.samples.prepared, []
        for i, (samples, each) in enumerate(zip(prepared.variables, prepared.aggregations, strict=True)):
            parts.append(cut_cells(samples, i, self.spans, self.rows, self.width, self.pooling(each.how), each.turn))
        return Cells.join(parts)

    @cached_property
    def inputs(self) -> dict[str, Floats]:
        """For each cell, what its value was made from: an original and a baseline, or the quartiles of a group."""
        prepared, sizes = self.samples.prepared, np.bincount(self.cells.variable, minlength=len(self.samples.columns))
        parts = [
            cut_inputs(samples, self.spans, self.rows, self.width, self.pooling(each.how))
            for samples, each in zip(prepared.variables, prepared.aggregations, strict=True)
        ]
        return joined_inputs(parts, sizes.tolist())

    def pooling(self, how: str) -> str:
        """How samples that share a pixel are combined. Zooming keeps one scale, which sums of more would leave."""
        return "mean" if self.zooms and how == "sum" else how

    @cached_property
    def colors(self) -> ValueColors:
        return self.samples.scales.paint(self.cells.variable, self.cells.series, self.cells.value)

    @property
    def pooled(self) -> bool:
        """Whether some samples share a pixel."""
        return not np.array_equal(self.cells.x, self.cells.until)

    def places(self) -> dict[str, Any]:
        """Each cell's place in the coordinates of a user's layer. Of names, `end` is the last that it covers."""
        rows, axis = self.rows, self.rows.axis
        start, end = rows.places(self.cells.start), rows.places(self.cells.end)
        if rows.wrap is not None:
            return {"start": start.round(9), "end": end.round(9), "row": self.cells.row}
        if axis.kind == "time":
            return {"start": to_datetimes(start * 1e3), "end": to_datetimes(end * 1e3)}
        if axis.kind == "category":
            return {"start": axis.values(np.rint(start)), "end": axis.values(np.rint(end) - 1)}
        return {"start": start, "end": end}


def joined_inputs(parts: Sequence[Mapping[str, Floats]], sizes: Sequence[int]) -> dict[str, Floats]:
    """The inputs of several variables, one after another. Those that a variable lacks are NaN."""
    return {
        name: np.concatenate([part.get(name, np.full(size, np.nan)) for part, size in zip(parts, sizes, strict=True)])
        for name in dict.fromkeys(name for part in parts for name in part)
    }


def state_names(codes: Floats, states: Sequence[str]) -> Any:
    """Each code's state, or None."""
    return np.array([*states, None], dtype=object)[np.nan_to_num(codes, nan=-1).astype(int)]


def read_strips(
    fields: SeriesFields,
    resolution: Resolution | None,
    fit: Fit = fit_scales,
    splits: Collection[str] = SPLITS,
) -> StripSamples:
    """The user's table as tidy samples, reduced to a resolution if there is one, and their scales.

    `splits` are the kinds of `scale_by` that `scale='auto'` may choose.
    """
    auto = AutoScale.of([fields], splits)
    given = fields.options
    data, scale = encode_states(fields.data, fields.roles, given.scale_options(auto.start))
    kinds = {"circle": lambda y: scale.of(y).circle, "nominal": lambda y: scale.of(y).scale == "nominal"}
    series = filled(SeriesOptions, vars(given), **kinds)
    warn_unused("unless style='horizon'", negative=scale.negative != "mirror" and scale.style != "horizon")
    fixed = not scale.dicts and (scale.period is not None or scale.scale == "circular")
    warn_unused("where the period sets the thresholds", scale_by=scale.scale_by == "series" and fixed)
    shaping = {"aggregate": given.aggregate, **vars(series)}
    by_variable = {name: option for name, option in shaping.items() if isinstance(option, Mapping)}
    for name, option in (by_variable := by_variable | scale.dicts).items():
        check_variables(name, option, [str(y) for y in as_list(fields.roles.y)])
    roles = replace(fields.roles, as_variables=bool(by_variable) or scale.scale_by == "variable")
    prepared = prepare(data, roles, given.aggregate, resolution, series)
    title = ", ".join(key.titled(str(key.column)) for key in fields.series) or prepared.variables[0].series_title
    scale = auto.applied(prepared, scale)
    return StripSamples(prepared, fit(prepared, scale), series, scale, title)
