"""Strips for one part of x after another, with the rows and the scales of the whole."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.data.tables.samples import Samples
from twotone_vl.errors import TwoToneError
from twotone_vl.transforms.scales.scale_set import Fit, fit_scales
from twotone_vl.transforms.series.auto_scale import SPLITS
from twotone_vl.transforms.series.channels import SeriesFields
from twotone_vl.transforms.series.data_options import DataOptions
from twotone_vl.transforms.series.extent import NoSamplesError
from twotone_vl.transforms.series.hold import HOLD
from twotone_vl.transforms.series.periods import read_period
from twotone_vl.transforms.series.prepare import Prepared, Resolution, SeriesSource
from twotone_vl.transforms.series.spans import Spans
from twotone_vl.transforms.series.wrap import WrappedRows
from twotone_vl.transforms.strips import StripSamples, StripTable, read_strips

MARGIN = 5  # steps fetched beyond each end, for the sample that reaches in and to tell steps from gaps

View = tuple[float, float]  # positions on the axis


@dataclass(frozen=True)
class ViewSamples(StripSamples):
    """The samples that reach into a view, with what each covers."""

    whole: StripTable
    spans: Spans
    view: View

    def in_rows(self, options: DataOptions, *, drawn: bool = True) -> StripTable:
        low, high = self.view
        rows = WrappedRows(self.first.axis, None, np.array(self.view), high - low, self.spans.step, fixed=True)
        return StripTable(self, self.spans, rows, width=0, whole=self.whole)


class Zoom:
    """A reader of strips that remembers: the first chart reads the whole table, and later ones only a view.

    `earlier` is the whole of the same data before it changed. Set `wanted` before each chart; `shown` is then what the
    chart has.
    """

    step: str | float | None
    whole: StripSamples
    bounds: View
    reversed: bool
    shown: ViewSamples

    def __init__(self, earlier: StripSamples | None = None) -> None:
        self.earlier = earlier
        self.wanted: View | None = None

    def read(
        self,
        fields: SeriesFields,
        resolution: Resolution | None,
        fit: Fit = fit_scales,
        splits: Collection[str] = SPLITS,
    ) -> StripSamples:
        """What `read_strips` gives, for the wanted view."""
        if not hasattr(self, "whole"):
            self._read_whole(fields, resolution, fit, splits)
        whole, view = self.whole, self._allowed(self.wanted or self.bounds)
        part = whole.prepared if view == self.bounds else self._fetch(view, resolution)
        spans = part.spans(self.step) if len(part.variables[0].x) else Spans(np.empty(0), np.empty(0), self._usual_step)
        variables, spans = _in_view(whole.prepared.variables, part.variables, spans, view)
        prepared = replace(part, variables=variables, closures=None)
        self.shown = ViewSamples(**vars(replace(whole, prepared=prepared)), whole=self._table, spans=spans, view=view)
        return self.shown

    def _read_whole(
        self, fields: SeriesFields, resolution: Resolution | None, fit: Fit, splits: Collection[str]
    ) -> None:
        if fields.x and fields.x.domain is not None:
            raise TwoToneError("Zooming sets the domain of x. Leave it out, and set the widget's x_range instead.")
        self.step = fields.options.step
        whole = read_strips(fields, resolution, lambda found, options: fit(_with_extremes(found), options), splits)
        self._table = whole.in_rows(fields.options)
        low, high = self._table.rows.edges.tolist()
        self.bounds, self.reversed = (low, high), bool(fields.x and fields.x.reverse)
        if self.earlier and self.earlier.first.axis.kind != whole.first.axis.kind:
            self.wanted = None
        if self.earlier and _covers(self.earlier, whole):
            whole = replace(whole, scales=self.earlier.scales)
        self.whole, self.earlier = whole, None

    @property
    def _source(self) -> SeriesSource:
        assert self.whole.prepared.source is not None
        return self.whole.prepared.source

    @property
    def _usual_step(self) -> float:
        step = self._source.table.extent.step.mean
        return step if math.isfinite(step) else self.bounds[1] - self.bounds[0]

    @property
    def finest_step(self) -> float:
        """The least distance between samples that is known so far."""
        shown = self.shown.first
        distances = np.diff(shown.x)[np.diff(shown.series) == 0]
        return min(self._usual_step, float(distances.min(initial=math.inf)))

    def _allowed(self, view: View) -> View:
        """The nearest view of that length within the data. Names are shown whole."""
        (first, last), (low, high) = self.bounds, view
        low, high = (first if math.isinf(low) else low), (last if math.isinf(high) else high)
        if self.whole.first.axis.kind == "category":
            low, high = round(low), max(round(high), round(low) + 1)
        length = high - low if high > low else self._usual_step
        if length >= last - first:
            return self.bounds
        if low < first or low + length > last:
            return (first, first + length) if low < first else (last - length, last)
        return low, high if high > low else low + length

    def _fetch(self, view: View, resolution: Resolution | None) -> Prepared:
        """The samples in and around a view, of which there may be none."""
        (low, high), whole, step = view, self.whole.prepared, self._source.table.extent.step
        margin = MARGIN * self._usual_step
        if self.step != HOLD and high - low < 100 * self._usual_step:  # a long sample may then fill the view
            axis = self.whole.first.axis
            longest = read_period(self.step, axis, "step").mean if isinstance(self.step, str) else self.step
            margin = max(margin, longest or 0, *step.others)
        try:
            return self._source.part(low - margin, high + margin).reduced(resolution)
        except NoSamplesError:
            return replace(whole, variables=[each.take(slice(0)) for each in whole.variables], bins=None, closures=None)


def _with_extremes(prepared: Prepared) -> Prepared:
    """Scales must reach as far as the samples do, which a zoom will show, and not only as far as their means."""
    return replace(prepared, extremes=prepared.source.extremes()) if prepared.bins and prepared.source else prepared


def _covers(earlier: StripSamples, later: StripSamples) -> bool:
    """Whether the earlier scales can serve for the later samples."""
    old, new = earlier.scales, later.scales
    if (earlier.columns, earlier.first.names) != (later.columns, later.first.names):
        return False
    return np.array_equal(old.shift, new.shift) and all(
        (a.kind, a.states) == (b.kind, b.states)
        and a.thresholds[0] <= b.thresholds[0]
        and a.thresholds[-1] >= b.thresholds[-1]
        for a, b in zip(old.scales, new.scales, strict=True)
    )


def _in_view(whole: list[Samples], part: list[Samples], spans: Spans, view: View) -> tuple[list[Samples], Spans]:
    """The samples that reach into a view, numbered as in the whole. A series with none there gets one blank."""
    (low, high), names = view, whole[0].names
    slack = 1e-9 * (high - low)
    series = _numbers(names, part[0].names)[part[0].series]
    kept = (spans.end > low + slack) & (spans.start < high - slack) & (series >= 0)
    absent = np.setdiff1d(np.arange(len(names)), series[kept])
    order = np.argsort(series := np.append(series[kept], absent), kind="stable")

    def filled(values: Floats, blank: float) -> Floats:
        return np.append(values[kept], np.full(len(absent), blank))[order]

    x = filled(part[0].x, np.floor(low))
    variables = [
        replace(
            each,
            series=series[order],
            x=x,
            value=filled(own.value, np.nan),
            inputs={name: filled(values, np.nan) for name, values in own.inputs.items()},
        )
        for each, own in zip(whole, part, strict=True)
    ]
    return variables, replace(spans, start=filled(spans.start, low), end=filled(spans.end, high))


def _numbers(names: list[str], some: list[str]) -> Ints:
    """The place of some names among all, or -1 for a series that has come into the table since it was read."""
    if some == names:
        return np.arange(len(names))
    places = {name: i for i, name in enumerate(names)}
    return np.array([places.get(name, -1) for name in some])
