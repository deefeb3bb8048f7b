"""Sorting series: their statistics, and an order in which neighbours are alike."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.data.tables.samples import Samples
from twotone_vl.transforms.rows.attributes import Attribute
from twotone_vl.transforms.rows.clustering import Clustering
from twotone_vl.transforms.rows.order import Sortable
from twotone_vl.transforms.series.aggregate import combine

MOST_FEATURES = 128
MOST_CLUSTERED = 300  # optimal leaf ordering takes cubic time


def sortable_series(
    samples: Samples, attributes: Sequence[Attribute] = (), turn: float | None = None, nominal: bool = False
) -> Sortable:
    """The series of tidy samples as rows to sort. With a `turn` the values are directions, or `nominal` states."""
    columns = {attribute.name: attribute.key for attribute in attributes}
    return Sortable(
        "series",
        samples.keys,
        lambda name: statistic(samples, name),
        lambda: _cluster_key(samples, turn, nominal),
        columns,
    )


def statistic(samples: Samples, name: str) -> Floats:
    """A pandas group statistic of each series, or the 'midpoint' of its range. NaN for one with no value."""
    if name == "midpoint":
        return statistic(samples, "min") / 2 + statistic(samples, "max") / 2
    found = pd.Series(samples.value).groupby(samples.series).agg(name)
    return found.reindex(range(len(samples.keys))).to_numpy(dtype=float)


def _cluster_key(samples: Samples, turn: float | None, nominal: bool) -> Floats:
    """Each series' place in the order, NaN for one with no value.

    The series are clustered by Ward's method and the leaves ordered optimally. Many series are first cut
    along their principal axis, again and again. The end with the lower values comes first.
    """
    profiles = _profiles(samples, turn, nominal)
    present = np.flatnonzero(~np.isnan(profiles[:, 0]))
    profiles = profiles[present]
    order = np.empty(0, np.intp)
    for block in _blocks(profiles, np.arange(len(profiles))):
        block = block[_leaves(profiles[block])]
        ends = profiles[block[[0, -1]]]
        cost = np.linalg.norm(ends - profiles[order[-1]], axis=1) if len(order) else ends.sum(axis=1)
        order = np.append(order, block[::-1] if cost[1] < cost[0] else block)
    ranks = np.full(len(samples.keys), np.nan)
    ranks[present[order]] = np.arange(len(order))
    return ranks


def _profiles(samples: Samples, turn: float | None, nominal: bool) -> Floats:
    """A row of numbers for each series, with gaps bridged for the comparison alone."""
    distinct, place = np.unique(samples.x, return_inverse=True)
    count, size = len(samples.keys), min(len(distinct), MOST_FEATURES)
    groups = samples.series * np.int64(size) + place * size // len(distinct)
    if nominal:  # any two states differ alike, so each has its share of the time
        states = np.unique(samples.value[~np.isnan(samples.value)])
        parts = [np.where(np.isnan(samples.value), np.nan, samples.value == state) for state in states]
    elif turn is None:
        parts = [samples.value / (np.nanmax(np.abs(samples.value)) or 1)]
    else:
        parts = [wave(samples.value * 2 * np.pi / turn) for wave in (np.sin, np.cos)]
    tables = [combine(groups, part, count * size, "mean").reshape(count, size) for part in parts]
    for table in tables:
        known = ~np.isnan(table)
        for row in np.flatnonzero(known.any(axis=1) & ~known.all(axis=1)):
            table[row] = np.interp(np.arange(size), np.flatnonzero(known[row]), table[row, known[row]])
    return np.hstack(tables)


def _blocks(profiles: Floats, members: Ints) -> list[Ints]:
    if len(members) <= MOST_CLUSTERED:
        return [members]
    centered = profiles[members] - profiles[members].mean(axis=0)
    direction = np.linalg.eigh(centered.T @ centered)[1][:, -1]
    score = centered @ (direction if direction.sum() >= 0 else -direction)
    cut = int(np.clip(np.sum(score < 0), len(members) // 8, len(members) * 7 // 8))
    members = members[np.argsort(score, kind="stable")]
    return _blocks(profiles, members[:cut]) + _blocks(profiles, members[cut:])


def _leaves(profiles: Floats) -> Ints:
    if len(profiles) < 3:
        return np.arange(len(profiles))
    return Clustering("ward", optimal_ordering=True).tree(profiles, "series").order
