"""`step="hold"`: a value lasts until the next, and the last one to the chart's end."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from twotone_vl.data.tables.samples import Samples
from twotone_vl.transforms.series.aggregate import Aggregation, combine_samples
from twotone_vl.transforms.series.eager import EagerTable
from twotone_vl.transforms.series.extent import Extent
from twotone_vl.transforms.series.reduce import Bins
from twotone_vl.transforms.series.spans import Spans

HOLD = "hold"


def filled(samples: Samples, change: Callable[[Samples], Samples] = lambda samples: samples) -> Samples:
    """Tidy samples whose blanks repeat the value before them. `change` is first applied to those that have a value."""
    known = ~np.isnan(samples.value)
    latest = np.maximum(np.cumsum(known) - 1, 0)
    held = change(samples.take(known)).take(latest)
    begun = (held.series == samples.series) & (held.x <= samples.x)
    inputs = {name: np.where(begun, own, np.nan) for name, own in held.inputs.items()}
    return replace(samples, value=np.where(begun, held.value, np.nan), inputs=inputs)


class HeldTable(EagerTable):
    """Filled samples. `end` is where the last ones end, if a part of x that reaches beyond them was asked for."""

    end: float | None = None

    def __init__(self, samples: list[Samples], x_range: Sequence[Any] | None = None) -> None:
        if x_range is not None:
            samples = self._in_force(samples, *samples[0].axis.range(x_range))
        super().__init__(samples, x_range)

    def _in_force(self, variables: list[Samples], low: float, high: float) -> list[Samples]:
        """The samples that last into a part of x. One from before it starts with it."""
        first = variables[0]
        kept = (first.next_x() > low) & (first.x <= high)
        x = np.maximum(first.x[kept], low)
        if np.all(x < high) and np.isfinite(high):
            self.end = min(high + 1, len(first.axis.categories)) if first.axis.kind == "category" else high
        return [replace(each.take(kept), x=x) for each in variables]

    @cached_property
    def extent(self) -> Extent:
        extent = Extent.of(self.samples[0])
        return extent if self.end is None else replace(extent, high=self.end)

    def part(self, low: float, high: float) -> "HeldTable":
        part = HeldTable(self.samples)
        part.samples = part._in_force(self.samples, low, high)
        return part

    def binned(self, bins: Bins, aggregations: list[Aggregation], *, by_x: bool = False) -> list[Samples]:
        """A sample for each bin from a series' first on. Each value counts by how long it lasts in the bin."""
        first = self.samples[0]
        edges = bins.start(np.arange(bins.count + 1), first.axis)
        ends = np.minimum(first.next_x(), np.inf if self.end is None else self.end)
        start = bins.index(first.x, first.axis)
        stop = np.clip(np.searchsorted(edges + bins.slack, ends), start + 1, bins.count)
        # A piece is the part of one sample that lies in one bin.
        counts = stop - start
        sample = np.repeat(np.arange(len(start)), counts)
        place = start[sample] + np.arange(len(sample)) - np.repeat(np.cumsum(counts) - counts, counts)
        left, right = edges[place], edges[place + 1]
        shares = np.maximum((np.minimum(ends[sample], right) - np.maximum(first.x[sample], left)) / bins.length, 1e-12)
        new = np.append(True, np.diff(first.series[sample] * np.int64(bins.count) + place) != 0)
        groups, variables = np.cumsum(new) - 1, []
        for each in aggregations:
            pieces = replace(self.samples[each.source].take(sample), x=left)
            value, inputs = combine_samples(groups, pieces, groups[-1] + 1, each.how, each.turn, shares)
            variables.append(replace(pieces.take(new), value=value, inputs=inputs))
        return variables

    def held(self, samples: Samples, spans: Spans) -> Spans:
        """The usual spans of this table's samples or bins, each drawn out to the next or to the end."""
        end = spans.end.max() if self.end is None else self.end
        return replace(spans, end=np.minimum(replace(samples, x=spans.start).next_x(), end))
