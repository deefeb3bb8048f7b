"""Reducing a table that is in memory."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from twotone_vl.data.tables.samples import Samples
from twotone_vl.transforms.series.aggregate import Aggregation, tidy, without_duplicates
from twotone_vl.transforms.series.extent import Extent, NoSamplesError
from twotone_vl.transforms.series.reduce import Bins, reduce_samples


class EagerTable:
    """Samples in memory, of the part of x in `x_range` if there is one."""

    def __init__(self, samples: list[Samples], x_range: Sequence[Any] | None = None) -> None:
        self.samples = samples if x_range is None else [each.within(x_range) for each in samples]
        self.variables = [each.variable for each in samples]

    @cached_property
    def extent(self) -> Extent:
        return Extent.of(self.samples[0])

    def part(self, low: float, high: float) -> "EagerTable":
        """The samples between two positions. All series stay, and a variable may be blank."""
        part = EagerTable([each.take((each.x >= low) & (each.x <= high)) for each in self.samples])
        if not len(part.samples[0].x):
            raise NoSamplesError("No sample is in this range.")
        if self.extent.step.regular:
            part.extent = self.extent.part(low, high)
        return part

    def refuse_duplicates(self) -> None:
        without_duplicates(self.samples[0], None)

    def tidy(self, aggregations: list[Aggregation]) -> list[Samples]:
        return [tidy(self.samples[each.source], each.given and each.how, each.turn) for each in aggregations]

    def binned(self, bins: Bins, aggregations: list[Aggregation], *, by_x: bool = False) -> list[Samples]:
        """A sample for each bin. With `by_x`, rows that share an x are combined first."""
        variables = []
        for each in aggregations:
            samples = self.samples[each.source]
            samples = without_duplicates(samples, each.how, each.turn) if by_x else samples
            variables.append(reduce_samples(samples, bins, each.how, each.turn))
        return variables
