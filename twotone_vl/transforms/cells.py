"""Samples as cells: whole pixels of a strip, so that neighbours meet without a seam."""

from dataclasses import dataclass, fields

import numpy as np

from twotone_vl.data.frames import Floats, Ints
from twotone_vl.data.samples import Samples
from twotone_vl.transforms.series.aggregate import combine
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

    def strip_starts(self) -> Ints:
        """The index of each strip's first cell."""
        changed = np.diff(self.variable) | np.diff(self.series) | np.diff(self.row)
        return np.append(0, np.flatnonzero(changed) + 1)


def cut_cells(
    samples: Samples, variable: int, spans: Spans, rows: WrappedRows, width: int, how: str, turn: float
) -> Cells:
    """Snap spans to pixels. Every sample gets at least one; those that share it are combined by `how`."""
    sample, row, start, end = rows.split(spans.start, spans.end)
    start, end = start * width, end * width
    if how == "sum":
        sample, row, start, end = _in_equal_groups(samples.series, sample, row, start, end)
    left = np.minimum(_snap(start), width - 1)
    right = np.maximum(_snap(end), left + 1)
    series, x, value = samples.series[sample], samples.x[sample], samples.value[sample]
    first = np.append(True, (np.diff(series) | np.diff(row) | np.diff(left)) != 0)
    last = np.append(first[1:], True)
    if not first.all():
        groups = np.cumsum(first) - 1
        value = combine(groups, value, groups[-1] + 1, how, turn)
    return Cells(
        np.full(len(value), variable),
        series[first],
        row[first],
        left[first],
        right[last],
        start[first] / width,
        end[last] / width,
        x[first],
        x[last],
        value,
    )


def _snap(place: Floats) -> Ints:
    return np.floor(place + 0.5 + 1e-6).astype(np.int32)


def _in_equal_groups(
    series: Ints, sample: Ints, row: Ints, start: Floats, end: Floats
) -> tuple[Ints, Ints, Floats, Floats]:
    """Give evenly spaced samples that are narrower than a pixel one start for every two, three or more of them.

    Pixels that held one and two samples in turn would stripe a sum. So would the sliver of a sample that is cut by the
    end of a row, if it added its whole value to a neighbour's.
    """
    length = end - start
    cut = np.diff(sample) == 0
    lesser = np.append(cut & (length[:-1] < length[1:]), False) | np.append(False, cut & (length[1:] <= length[:-1]))
    kept = ~(lesser & (length < 1))
    whole = np.bincount(sample, length)[sample]
    sample, row, start, end, length = sample[kept], row[kept], start[kept], end[kept], np.maximum(whole[kept], 1e-9)
    if length.min() >= 1 - 1e-6:
        return sample, row, start, end
    alike = (np.diff(series[sample]) == 0) & (np.diff(row) == 0) & (np.abs(np.diff(length)) <= length[1:] / 4)
    run = np.cumsum(np.append(False, ~alike))
    usual = (np.bincount(run, length) / np.bincount(run))[run]
    size = np.ceil(1 / usual - 1e-6)
    steps = np.cumsum(np.append(0, np.maximum(np.rint(np.diff(start) / usual[1:]), 1) * alike))
    steps -= steps[np.searchsorted(run, run)]
    leads = np.append(True, ~alike | (np.diff(steps // size) != 0))
    group_start = (start - steps % size * usual)[leads][np.cumsum(leads) - 1]
    return sample, row, np.maximum(group_start, 0), end
