"""Moving averages and running totals of tidy samples."""

from dataclasses import replace

import numpy as np
import pandas as pd

from twotone_vl.data.samples import Samples
from twotone_vl.errors import TwoToneError
from twotone_vl.transforms.series.aggregate import finish
from twotone_vl.transforms.series.reduce import Extent, period_bins
from twotone_vl.transforms.series.wrap import CALENDAR, Period, fixed_length


def smooth(samples: Samples, window: Period, turn: float | None) -> Samples:
    """The centered moving average over a duration or a number of samples; of directions, if `turn` is a circle.

    The window shrinks at the ends of a series, and a missing value stays missing.
    """
    if window in CALENDAR:
        raise TwoToneError(f"smooth= needs a fixed length, and a {window} has none. Use a number of days, as in '30d'.")
    value, count = samples.value, len(samples.value)
    first, last = np.empty(count, int), np.empty(count, int)
    for part in samples.slices():
        place = samples.x[part] if isinstance(window, str) else np.arange(part.stop - part.start)
        half = fixed_length(window, samples.axis, 1, "smooth") / 2
        first[part], last[part] = part.start + np.searchsorted(place, [place - half, place + half])
    present = ~np.isnan(value)
    center = 0 if turn else np.nanmedian(value)  # small sums lose less precision
    terms = {"count": present, "sum": value - center}
    if turn:
        terms |= {"sin": np.sin(value * 2 * np.pi / turn), "cos": np.cos(value * 2 * np.pi / turn)}
    sums = {name: np.append(0, np.nancumsum(term)) for name, term in terms.items()}
    parts = {name: total[last] - total[first] for name, total in sums.items()}
    mean = finish(parts, "circular" if turn else "mean", turn or 360) + center
    changes = np.cumsum(np.append(0, np.diff(value) != 0))
    steady = changes[last - 1] == changes[first]  # exact, so that a run of zeros stays zero
    return replace(samples, value=np.where(present & ~steady, mean, value))


def accumulate(samples: Samples, period: Period) -> Samples:
    """The running total, from zero again at the start of each period ('all' for never). Gaps add nothing."""
    groups = samples.series.astype(np.int64)
    if period != "all":
        bins = period_bins(Extent.of(samples), period, "accumulate")
        groups = groups * bins.count + bins.index(samples.x, samples.axis)
    return replace(samples, value=pd.Series(samples.value).groupby(groups).cumsum().to_numpy())
