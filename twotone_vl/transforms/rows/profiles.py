"""Series as the rows of a matrix, in which those that look alike in the chart are near each other."""

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.transforms.scales.scale import Scale
from twotone_vl.transforms.series.aggregate import combine
from twotone_vl.transforms.strips import StripTable


def profiles(table: StripTable, kept: Ints | slice, most: int) -> Floats:
    """A row for each series, of the `kept` samples of all variables. Neighbors in x are pooled into `most` columns.

    A value becomes its place on its row's own scale, from 0 to 1. A direction becomes its sine and cosine, and a state
    a flag for each state. A sample fills every column that it covers, and a gap is NaN.
    """
    first, scales = table.samples.first, table.samples.scales
    series, count = first.series[kept], len(first.keys)
    place, distinct = pd.factorize(first.x[kept], sort=True)
    size = min(len(distinct), most)
    column_of = np.arange(len(distinct)) * size // len(distinct)
    cell = series * np.int64(size) + column_of[place]
    starts = distinct[np.searchsorted(column_of, np.arange(size))]
    covered, covering = _covered(cell, table.spans.end[kept], starts, count)

    def pooled(values: Floats) -> Floats:
        means = combine(cell, values, count * size, "mean")
        means[covered] = values[covering]
        return means.reshape(count, size)

    parts = []
    for variable, samples in enumerate(table.samples.prepared.variables):
        values, scale = samples.value[kept], scales.scales[scales.index[variable, 0]]
        if scale.kind == "nominal":
            parts += [pooled(np.where(np.isnan(values), np.nan, values == code)) for code in range(len(scale.states))]
        elif scale.kind == "circular":
            parts += [pooled(wave(values * 2 * np.pi / np.ptp(scale.thresholds))) / 2 for wave in (np.sin, np.cos)]
        else:
            parts.append(part := pooled(values))
            for own, numbers, shift in zip(part, scales.index[variable], scales.shift[variable], strict=True):
                own[:] = _place(scales.scales[numbers], own - shift)
    return np.hstack(parts)


def _covered(cell: Ints, ends: Floats, starts: Floats, count: int) -> tuple[Ints, Ints]:
    """The cells that have no sample of their own but lie under an earlier one, and that sample."""
    latest = np.full(count * len(starts), -1)
    latest[cell] = np.arange(len(cell))
    empty = np.flatnonzero(latest < 0)
    before = np.maximum.accumulate(latest.reshape(count, -1), axis=1).ravel()[empty]
    slack = 1e-9 * (starts[-1] - starts[0])
    under = (before >= 0) & (ends[before] > starts[empty % len(starts)] + slack)
    return empty[under], before[under]


def _place(scale: Scale, values: Floats) -> Floats:
    """How far along a scale each value lies. Values beyond its ends look like the ends, unless its colors repeat."""
    edges = np.array(scale.thresholds) / 2  # halves cannot overflow when subtracted
    if scale.repeats:
        return (values / 2 - edges[0]) / np.ptp(edges)
    values = np.clip(values / 2, edges[0], edges[-1])
    if scale.kind == "log":
        values, edges = np.log(values), np.log(edges)
    return np.interp(values, edges, np.arange(len(edges)) / scale.intervals)
