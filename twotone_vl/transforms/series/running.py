"""Moving averages, running totals and derived values of tidy samples. Each series is computed on its own."""

from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.data.tables.samples import Samples
from twotone_vl.errors import TwoToneError, listing, warn
from twotone_vl.transforms.scales.rounding import FLAT, ROUNDING, difference, flattened, is_noise, noise
from twotone_vl.transforms.series.aggregate import finish
from twotone_vl.transforms.series.extent import Extent, calendar_unit
from twotone_vl.transforms.series.periods import Period, read_period
from twotone_vl.transforms.series.reduce import period_bins

Derive = Literal["diff", "percent", "zscore"]
DERIVED = {"diff": "change from the sample before", "percent": "% change from the first value", "zscore": "z-score"}
_USUAL = {"day": "the usual day", "week": "the usual week", "year": "the usual year", "peers": "its peers"}


def derived_words(derive: str | None, baseline: str | None) -> str:
    """What the options make of a value, for a title. Nothing if neither is given."""
    if baseline is None:
        return DERIVED.get(derive or "", "")
    if derive in (None, "percent"):
        return f"{'% above' if derive else 'difference from'} {_USUAL[baseline]}"
    return f"{DERIVED[derive or '']} of the difference from {_USUAL[baseline]}"


def without_noise(samples: Samples, source: Samples | None = None, share: float = FLAT) -> Samples:
    """The samples, with each series made constant that varies by less than this share of its values in `source`."""
    low, high = samples.ranges()
    within = noise(np.fmax(*np.abs((low, high) if source is None else source.ranges())), share)
    if not len(noisy := np.flatnonzero(is_noise(low, high, within))):
        return samples
    value, parts = samples.value.copy(), samples.slices()
    for series in noisy:
        value[parts[series]] = flattened(value[parts[series]], within[series])
    return replace(samples, value=value)


def smooth(samples: Samples, window: Period, turn: float | None) -> Samples:
    """The centered moving average over a duration or a number of samples; of directions, if `turn` is a circle.

    The window shrinks at the ends of a series, and a missing value stays missing.
    """
    value, axis = samples.value, samples.axis
    if isinstance(window, str):
        length = read_period(window, axis, "smooth")
        place, half = samples.x, length.size / 2
        if length.unit == "wall" and calendar_unit(axis, samples.series, place) != "x":
            days = axis.clock.whole_days(place)
            place = axis.clock.wall(place) if days is None else days
    else:
        place, half = np.arange(len(value), dtype=float), window / 2
    first, last = np.empty(len(value), int), np.empty(len(value), int)
    for part in samples.slices():
        first[part], last[part] = part.start + np.searchsorted(place[part], [place[part] - half, place[part] + half])
    last = np.maximum(last, np.arange(len(value)) + 1)
    present = ~np.isnan(value)
    terms = {part: getattr(np, part)(value * 2 * np.pi / turn) for part in ("sin", "cos")} if turn else {"sum": value}
    parts = {name: _window_sums(np.where(present, term, 0), first, last) for name, term in terms.items()}
    counts = np.append(0, np.cumsum(present))
    mean = finish(parts | {"count": counts[last] - counts[first]}, "circular" if turn else "mean", turn or 360)
    changes = np.cumsum(np.append(0, np.diff(value) != 0))
    steady = changes[last - 1] == changes[first]  # exact, so that a run of 0.1 stays on a threshold of 0.1
    return replace(samples, value=np.where(present & ~steady, mean, value))


def _window_sums(terms: Floats, first: Ints, last: Ints) -> Floats:
    """The sums of `terms[first:last]`, each put together from blocks of 1, 2, 4... terms inside its own window.

    A difference of running sums would carry the rounding error of one huge value into all later windows.
    """
    sums, start, lengths = np.zeros(len(first)), first.copy(), last - first
    for bit in range(int(lengths.max()).bit_length()):
        block = 1 << bit
        using = np.flatnonzero(lengths & block)
        sums[using] += terms[start[using]]
        start[using] += block
        terms = terms[:-block] + terms[block:]
    return sums


def accumulate(samples: Samples, period: Period) -> Samples:
    """The running total, from zero again at the start of each period ('all' for never). Gaps add nothing."""
    groups = samples.series.astype(np.int64)
    if period != "all":
        bins = period_bins(Extent.of(samples), period, "accumulate")
        groups = groups * bins.count + bins.index(samples.x, samples.axis)
    return replace(samples, value=pd.Series(samples.value).groupby(groups).cumsum().to_numpy())


def derive(samples: Samples, how: Derive, share: float = ROUNDING) -> Samples:
    """The change from the sample before, the percent change from the first value, or the z-score in the series.

    Rounding may have moved each value by this `share` of it.
    """
    inputs = samples.inputs or {"original": samples.value}
    original = replace(samples, value=inputs["original"])
    samples = without_noise(samples, original, max(share, FLAT)) if how != "diff" else samples
    values = pd.Series(samples.value)
    groups = values.groupby(samples.series)
    if how == "diff":
        changes = replace(samples, value=difference(samples.value, groups.shift().to_numpy(), share))
        derived, needs = pd.Series(without_noise(changes, original, share).value), "two values in a row"
    elif how == "percent":
        first = groups.transform("first")
        derived, needs = 100 * (values - first) / first.abs().where(first != 0), "a first value other than zero"
    else:
        shifted = (values - groups.transform("first")).groupby(samples.series)  # exact zeros if nothing varies
        spread = shifted.transform("std")
        derived = (shifted.obj - shifted.transform("mean")) / spread.where(spread > 0)
        needs = "values that differ"
    if derived.isna().all():
        raise TwoToneError(f"derive={how!r} needs {needs}, and no series of {samples.variable!r} has that.")
    lost = np.setdiff1d(samples.series[values.notna()], samples.series[derived.notna()])
    if len(lost):
        names = samples.names
        warn(
            f"derive={how!r} needs {needs}, so these series are left empty: {listing(names[i] for i in lost)}. "
            "Leave them out, or use another derive=."
        )
    return replace(samples, value=derived.to_numpy(), inputs=inputs)
