"""Samples as cells: whole pixels of a strip, so that neighbours meet without a seam."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.data.tables.samples import Samples
from twotone_vl.transforms.series.aggregate import combine, combine_samples
from twotone_vl.transforms.series.spans import Spans
from twotone_vl.transforms.series.wrap import WrappedRows


@dataclass(frozen=True)
class Cells:
    """Parallel arrays, sorted by variable, series, row and position.

    A cell covers pixels `left` to `right` of its strip, or exactly the shares `start` to `end` of its length. It stands
    for the samples from `x` to `until`.
    """

    variable: Ints
    series: Ints
    row: Ints
    left: Ints
    right: Ints
    start: Floats
    end: Floats
    x: Floats
    until: Floats
    value: Floats

    @classmethod
    def join(cls, parts: list["Cells"]) -> "Cells":
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def first_variable(self) -> "Cells":
        count = np.searchsorted(self.variable, 1)
        return Cells(*(getattr(self, field.name)[:count] for field in fields(self)))

    def strip_starts(self) -> Ints:
        """The index of each strip's first cell."""
        changed = np.diff(self.variable) | np.diff(self.series) | np.diff(self.row)
        return np.append(0, np.flatnonzero(changed) + 1)


def cut_cells(
    samples: Samples, variable: int, spans: Spans, rows: WrappedRows, width: int, how: str, turn: float
) -> Cells:
    """Snap spans to pixels. Every sample gets at least one; those that share it are combined by `how`."""
    sample, first, place = _pieces(samples, spans, rows, width, sums=how == "sum")
    x, value = samples.x[sample], samples.value[sample]
    if not first.all():
        value = combine(np.cumsum(first) - 1, value, int(first.sum()), how, turn)
    return Cells(np.full(len(value), variable), **place, x=x[first], until=x[np.append(first[1:], True)], value=value)


def cut_inputs(samples: Samples, spans: Spans, rows: WrappedRows, width: int, how: str) -> dict[str, Floats]:
    """For each cell of `cut_cells`, the 'original' of a derived value and any 'baseline'. Nothing for other values."""
    if not samples.inputs:
        return {}
    sample, first, _ = _pieces(samples, spans, rows, width, sums=how == "sum")
    return combine_samples(np.cumsum(first) - 1, samples.take(sample), int(first.sum()), how, 360)[1]


def _pieces(
    samples: Samples, spans: Spans, rows: WrappedRows, width: int, *, sums: bool
) -> tuple[Ints, np.ndarray, dict[str, Any]]:
    """For each piece of a span in a row, its sample and whether it starts a cell; and where the cells are."""
    sample, row, start, end = rows.split(spans.start, spans.end)
    start, end = start * width, end * width
    if sums:
        lengths = np.bincount(sample, end - start).astype(float)
        sample, row, start, end = _without_slivers(sample, row, start, end)
        start = _in_equal_groups(samples.series[sample], row, start, lengths[sample])
    left = np.minimum(_snap(start), width - 1)
    right = np.maximum(_snap(end), left + 1)
    series = samples.series[sample]
    same_strip = (np.diff(series) | np.diff(row)) == 0
    if not sums:  # a long sample leaves its first pixel to the brief ones before it, and is not blended with them
        left[1:] += same_strip & (np.diff(left) == 0) & (right[1:] > left[1:] + 1)
    right[:-1] = np.where(same_strip, np.minimum(right[:-1], left[1:]), right[:-1])  # the last pixel may be taken
    first = np.append(True, ~same_strip | (np.diff(left) != 0))
    last = np.append(first[1:], True)
    place = {"series": series[first], "row": row[first], "left": left[first], "right": right[last]}
    return sample, first, place | {"start": start[first] / width, "end": end[last] / width}


def _snap(place: Floats) -> Ints:
    return np.floor(place + 0.5 + 1e-6).astype(np.int32)


def _without_slivers(sample: Ints, row: Ints, start: Floats, end: Floats) -> tuple[Ints, Ints, Floats, Floats]:
    """Drop the lesser piece of a sample that a row's end cuts, if it is under a pixel and would add to a neighbour."""
    length, cut = end - start, np.diff(sample) == 0
    at_end = np.append(cut & (length[:-1] < length[1:]), False) & (length < 1)
    at_start = np.append(False, cut & (length[1:] <= length[:-1])) & (length < 1)
    touching = (np.diff(row) == 0) & (np.abs(start[1:] - end[:-1]) < 1e-6)
    start = np.where(np.append(False, touching & at_start[:-1]), np.roll(start, 1), start)
    end = np.where(np.append(touching & at_end[1:], False), np.roll(end, -1), end)
    kept = ~(at_end | at_start)
    return sample[kept], row[kept], start[kept], end[kept]


def _in_equal_groups(series: Ints, row: Ints, start: Floats, length: Floats) -> Floats:
    """One start for every two, three or more evenly spaced samples, if they are narrower than a pixel.

    Pixels that held one and two samples in turn would stripe a sum.
    """
    if length.min() >= 1 - 1e-6:
        return start
    together = (np.diff(series) == 0) & (np.diff(row) == 0)
    alike = together & (np.abs(np.diff(length)) <= length[1:] / 4)
    run = np.cumsum(np.append(False, ~alike))
    usual = np.maximum(np.bincount(run, length) / np.bincount(run), 1e-9)[run]
    size = np.maximum(np.ceil(1 / usual - 1e-6), 1)
    steps = np.cumsum(np.append(0, np.maximum(np.rint(np.diff(start) / usual[1:] - 0.01), 1) * alike))
    steps -= steps[np.searchsorted(run, run)]
    leads = np.append(True, ~alike | (np.diff(steps // size) != 0))
    free = np.append(0, np.where(together, np.minimum(start[:-1] + length[:-1], start[1:]), 0))
    return np.maximum(start - steps % size * usual, free)[leads][np.cumsum(leads) - 1]
