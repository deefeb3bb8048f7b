"""`collapse=`: one row for each group, by an aggregate of its rows."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats, Ints, is_numeric, to_numbers
from twotone_vl.data.tables.observations import Observations
from twotone_vl.errors import TwoToneError
from twotone_vl.limits import MAX_CELLS
from twotone_vl.transforms.rows.groups import RowGroups
from twotone_vl.transforms.rows.series import row_statistic
from twotone_vl.transforms.series.aggregate import combine
from twotone_vl.transforms.series.prepare import Prepared
from twotone_vl.transforms.series.spans import Spans

QUARTILES = {"lower_quartile": 0.25, "upper_quartile": 0.75}


def group_names(groups: RowGroups) -> list[str]:
    """Each group's label, with its number of rows."""
    return [f"{label} ({size:,})" for label, size in zip(groups.labels, np.diff(groups.starts), strict=True)]


def collapse_series(prepared: Prepared, spans: Spans, groups: RowGroups, how: str, carried: pd.DataFrame) -> Prepared:
    """A series for each group, with a sample wherever one of its members has one, and the members' quartiles there.

    `carried` has the columns that the groups get, from `collapse_columns`.
    """
    first = prepared.variables[0]
    place, xs = pd.factorize(first.x, sort=True)
    offset = groups.key.astype(np.int64)[first.series] * len(xs)
    start, cells = pd.factorize(offset + place, sort=True)
    # A member counts at every x of its group that its sample lasts through.
    stop = np.searchsorted(cells, offset + np.searchsorted(xs, spans.end - 1e-9 * (xs[-1] - xs[0])))
    counts = np.maximum(stop - start, 1)
    if counts.sum() > max(len(counts), 4 * MAX_CELLS):
        raise TwoToneError("These series have too many different x for collapse=. Bring them together with resample=.")
    sample = np.repeat(np.arange(len(counts)), counts)
    cell = start[sample] + np.arange(len(sample)) - np.repeat(np.cumsum(counts) - counts, counts)

    keys, variables = pd.DataFrame({groups.title: group_names(groups)}), []
    for samples, each in zip(prepared.variables, prepared.aggregations, strict=True):
        _refuse_states(each.nominal)
        values = samples.value[sample]
        value = _combined(cell, values, len(cells), how, each.circle)
        inputs = {} if each.circle else quartiles(cell, values, len(cells))
        series, x = cells // len(xs), xs[cells % len(xs)]
        variables.append(
            replace(samples, series=series, x=x, value=value, keys=keys, attributes=carried, inputs=inputs)
        )
    closures = None if prepared.closures is None else np.bincount(start, prepared.closures, len(cells)) > 0
    return replace(prepared, variables=variables, closures=closures, extremes=())


def collapse_observations(seen: Observations, groups: RowGroups, how: str) -> Observations:
    """An observation for each group. Its `details` end with its number of rows."""
    _refuse_states(seen.nominal)
    group, size = groups.key.astype(int), len(groups.labels)
    names = group_names(groups)
    details = [_carried(column, groups, how) for column in seen.details]
    taken = [column.name for column in [*seen.cells, *seen.attributes, *details]]
    return replace(
        seen,
        keys=[pd.Series(names, name=groups.title)],
        names=names,
        cells=[pd.Series(combine(group, to_numbers(cells), size, how), name=cells.name) for cells in seen.cells],
        attributes=_known([_carried(column, groups, how) for column in seen.attributes]),
        details=[*details, pd.Series(np.diff(groups.starts), name=free_name("count", taken))],
        others=_known([_carried(column, groups, how) for column in seen.others]),
        group=None,
    )


def collapse_columns(carried: pd.DataFrame, groups: RowGroups, how: str) -> pd.DataFrame:
    """The columns with a value for each row as columns with one for each group, and then its number of rows."""
    columns = {name: _carried(column, groups, how) for name, column in carried.items()}
    return pd.DataFrame(columns | {free_name("count", list(columns)): np.diff(groups.starts)})


def quartiles(groups: Ints, values: Floats, size: int) -> dict[str, Floats]:
    """`QUARTILES` of each of `size` groups, by linear interpolation."""
    found = pd.Series(values).groupby(groups).quantile(np.array([*QUARTILES.values()])).unstack().reindex(range(size))
    return {name: found[share].to_numpy(float) for name, share in QUARTILES.items()}


def free_name(name: str, taken: list[Hashable]) -> str:
    while name in taken:
        name += "_"
    return name


def _combined(groups: Ints, values: Floats, size: int, how: str, turn: float | None) -> Floats:
    if turn is None:
        return combine(groups, values, size, how)
    if how not in ("mean", "median"):
        raise TwoToneError(f"Directions have no {how}. Use collapse='mean' or 'median'.")
    return row_statistic(how, groups, values, values, size, turn)


def _carried(column: pd.Series, groups: RowGroups, how: str) -> pd.Series:
    """The value that a group's rows share. Where they differ, numbers are combined, and anything else is missing."""
    group = groups.key.astype(int)
    column = column.reset_index(drop=True)
    shared = (column.groupby(group).nunique(dropna=False) == 1).to_numpy()
    if not shared.all() and is_numeric(column):
        return pd.Series(combine(group, to_numbers(column), len(shared), how), name=column.name)
    return column.iloc[np.unique(group, return_index=True)[1]].reset_index(drop=True).where(shared)


def _known(columns: list[pd.Series]) -> list[pd.Series]:
    return [column for column in columns if column.notna().any()]


def _refuse_states(nominal: bool) -> None:
    if nominal:
        raise TwoToneError("collapse= combines numbers, which states are not. Leave it out.")
