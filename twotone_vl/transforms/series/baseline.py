"""`baseline=`: the median that is usual at a sample's time of day, week or year, or among its peers."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Ints
from twotone_vl.data.tables.samples import Samples
from twotone_vl.data.times import clock as ck
from twotone_vl.errors import TwoToneError, listing, plural, warn
from twotone_vl.limits import MAX_CELLS
from twotone_vl.transforms.scales.rounding import difference
from twotone_vl.transforms.series.aggregate import combine

Baseline = Literal["day", "week", "year", "peers"]
LEAST_REPEATS = 3

_PHASES = {"day": 24, "week": 7 * 24, "year": 12}


def baseline_words(kind: Baseline, group_by: Hashable = None) -> str:
    """What is subtracted, in words for a note."""
    if kind == "peers":
        return f"the median of all series{'' if group_by is None else f' with the same {group_by}'} at that point"
    when = {"day": "at that hour of the day", "week": "at that weekday and hour", "year": "in that calendar month"}
    return f"each series' median {when[kind]}"


def less_baseline(samples: Samples, kind: Baseline, group_by: Hashable, rounding: float, *, percent: bool) -> Samples:
    """Tidy samples less their baseline, or as the `percent` above it. The baseline is kept among their `inputs`."""
    groups, size = _peers(samples, group_by) if kind == "peers" else _phases(samples, kind)
    baseline = combine(groups, samples.value, size, "median")[groups]
    value = difference(samples.value, baseline, rounding)
    if percent:
        zero = baseline == 0
        lost = int(np.count_nonzero(~np.isnan(value[zero])))
        value *= 100
        value /= np.where(zero, np.nan, np.abs(baseline))
        _report_zeros(lost, samples.variable, none_left=bool(lost and np.isnan(value).all()))
    return replace(samples, value=value, inputs={"original": samples.value, "baseline": baseline})


def _phases(samples: Samples, kind: Baseline) -> tuple[Ints, int]:
    """A number for each series and hour of the day, hour of the week or month, and how many numbers there are."""
    axis, phases, count = samples.axis, _PHASES[kind], len(samples.keys)
    if axis.kind != "time":
        raise TwoToneError(
            f"baseline={kind!r} needs dates, but {axis.title!r} holds {axis.kind} values. "
            "Use baseline='peers', or convert the column to dates."
        )
    wall = axis.clock.wall(samples.x)
    periods = ck.month_of(wall) if kind == "year" else wall.astype(np.int64) // int(ck.HOUR)
    groups = samples.series - periods // phases  # series * phases + periods % phases, without the slow remainder
    groups *= phases
    groups += periods

    known = ~np.isnan(samples.value)
    periods, seen = (periods, groups) if known.all() else (periods[known], groups[known])
    visits = seen[np.append(True, (periods[1:] != periods[:-1]) | (seen[1:] != seen[:-1]))]
    repeats = np.bincount(visits, minlength=count * phases).reshape(count, phases)
    few = ((repeats > 0) & (repeats < LEAST_REPEATS)).sum(axis=1) > (repeats > 0).sum(axis=1) / 10
    if few.any():
        warn(
            f"baseline={kind!r} is mostly the data itself in {listing(np.array(samples.names)[few], 5)}, with values "
            f"for fewer than three {kind}s. Use more data, a shorter cycle, or baseline='peers'."
        )
    return groups, count * phases


def _peers(samples: Samples, group_by: Hashable) -> tuple[Ints, int]:
    """A number for each group of series and x, and how many numbers there are."""
    groups, places = pd.factorize(samples.x)
    size = len(places)
    if group_by is not None:
        codes, names = pd.factorize(samples.attributes[group_by], use_na_sentinel=False)
        groups, size = groups * len(names) + codes[samples.series], size * len(names)
        if size > MAX_CELLS:  # of which few occur
            groups, size = pd.factorize(groups)[0], len(groups)
    peers = np.bincount(groups[~np.isnan(samples.value)])
    if (few := int(peers[peers < LEAST_REPEATS].sum())) > peers.sum() / 10:
        warn(
            f"baseline='peers' is mostly the data itself for {plural(few, 'value')} of {samples.variable!r}, where "
            f"fewer than three series{'' if group_by is None else ' of a group'} have a value at one "
            f"{samples.axis.title!r}. Use more series, or give them the same x with resample=."
        )
    return groups, size


def _report_zeros(count: int, variable: str, *, none_left: bool) -> None:
    fix = "Leave out derive='percent' to see the differences."
    if none_left:
        raise TwoToneError(f"The baseline of {variable!r} is zero throughout, so there is no percent of it. {fix}")
    if count:
        warn(
            f"A baseline of zero has no percent, which leaves gaps for {plural(count, 'value')} of {variable!r}. {fix}"
        )
