"""A frame whose columns have several levels, as `pivot` makes, as a table with a column for each series."""

from collections.abc import Hashable
from dataclasses import dataclass

import pandas as pd

from twotone_vl.data.tables.frames import to_name
from twotone_vl.errors import unknown


@dataclass(frozen=True)
class VariableColumns:
    """The columns of one variable, numbered from 0, and the key of each one's series."""

    variable: str
    values: pd.DataFrame
    keys: pd.DataFrame


def flattened(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with each column's levels joined into one name. ('Date', '') becomes 'Date'."""
    names = [" ".join(to_name(part) for part in label if part != "") for label in frame.columns]
    return frame.set_axis(names, axis=1)


def by_variable(frame: pd.DataFrame, x: list[Hashable], ys: list[Hashable]) -> list[VariableColumns]:
    """The columns under each y that is a name in one level, such as Close; or else the named columns, or all."""
    frame = frame.loc[:, [not {name, label} & {*x} for name, label in zip(flattened(frame), frame, strict=True)]]
    labels = frame.columns
    level = next((i for i in range(labels.nlevels) if ys and set(ys) <= set(labels.get_level_values(i))), None)
    if level is not None:
        parts = [frame.xs(y, axis=1, level=level) for y in ys]
        series = parts[0].columns.append([part.columns for part in parts[1:]]).unique()
        return [_columns(to_name(y), part.reindex(columns=series)) for y, part in zip(ys, parts, strict=True)]
    if ys:
        names = list(flattened(frame).columns)
        places = {name: i for i, label in enumerate(labels) for name in (label, names[i])}
        if wrong := [y for y in ys if y not in places]:
            raise unknown("column", wrong[0], [*labels.unique(0), *names])
        frame = frame.iloc[:, [places[y] for y in ys]]
    same = [i for i in range(labels.nlevels) if len(frame.columns.unique(i)) == 1][: labels.nlevels - 1]
    variable = " ".join(to_name(frame.columns[0][i]) for i in same)
    return [_columns(variable or "value", frame.droplevel(same, axis=1))]


def _columns(variable: str, frame: pd.DataFrame) -> VariableColumns:
    keys = frame.columns.to_frame(index=False)
    unnamed = ["series"] if keys.shape[1] == 1 else [f"level {i}" for i in range(keys.shape[1])]
    keys.columns = [name or other for name, other in zip(frame.columns.names, unnamed, strict=True)]
    return VariableColumns(variable, frame.set_axis(range(frame.shape[1]), axis=1), keys)
