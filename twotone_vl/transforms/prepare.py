"""From the user's table to tidy samples that fit the chart's width."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from twotone_vl.data.samples import Roles, Samples, read_samples
from twotone_vl.transforms.aggregate import refuse_duplicates, tidy
from twotone_vl.transforms.reduce import Bins, Extent, plan_bins, reduce_samples
from twotone_vl.transforms.rows import Period


@dataclass(frozen=True)
class Fit:
    """The room that there is: `width(series, variables)` samples for each period of `wrap`."""

    width: Callable[[int, int], int]
    wrap: Period | None = None


@dataclass(frozen=True)
class Prepared:
    """Tidy samples of each variable, with the bins that they were reduced to, if any."""

    variables: list[Samples]
    bins: Bins | None = None


def prepare(data: Any, roles: Roles, aggregate: str | None, fit: Fit | None = None) -> Prepared:
    """Read, check and sort the samples, and reduce them if there are more than `fit` has room for."""
    variables = read_samples(data, roles)
    bins = None
    if fit is not None:
        extent = Extent.of(variables[0])
        bins = plan_bins(extent, fit.wrap, fit.width(extent.series, len(variables)))
    if bins is None:
        return Prepared([tidy(samples, aggregate) for samples in variables])
    if aggregate is None:
        refuse_duplicates(variables[0])
    return Prepared([reduce_samples(samples, bins, aggregate or "mean", 360) for samples in variables], bins)
