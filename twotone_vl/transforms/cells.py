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

    A cell covers pixels `left` to `right` of its strip, and stands for the samples from `x` to `until`.
    """

    variable: Ints
    series: Ints
    row: Ints
    left: Ints
    right: Ints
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
    left = np.minimum(np.floor(start * width + 0.5 + 1e-6), width - 1).astype(np.int32)
    right = np.maximum(np.floor(end * width + 0.5 + 1e-6).astype(np.int32), left + 1)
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
        x[first],
        x[last],
        value,
    )
