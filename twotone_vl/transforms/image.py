"""The order and the scaled values of a data image, and its public tidy table."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from twotone_vl.data.frames import Floats, Ints, to_name
from twotone_vl.data.observations import Observations, read_observations
from twotone_vl.errors import TwoToneError
from twotone_vl.options import Column, Range, checked, is_list
from twotone_vl.transforms.attributes import Attribute, read_categories
from twotone_vl.transforms.ordering.clustering import Clustering, Method, Metric, Tree
from twotone_vl.transforms.ordering.order import Sortable, sort_order
from twotone_vl.transforms.scales.standardize import Scaled, ScaledBy, Scaling, standardize

Order = Literal["cluster", "input", "name", "mean"] | Column | Sequence[Any]
Groups = Annotated[int, Range(2, 40)]

_OWN_WORDS = ("cluster", "input", "name", "mean")  # these win over a column of the same name


@dataclass(frozen=True)
class Ordering:
    """The options for the order of the rows, or of the columns. `groups` is how many to cut their tree into."""

    sort: Any
    reverse: bool = False
    groups: int | None = None

    @property
    def sort_name(self) -> str | None:
        """The word or the name to sort by, if `sort` is not a list."""
        return None if is_list(self.sort) else to_name(self.sort)


@dataclass(frozen=True)
class Arrangement:
    """Rows, or columns, from first to last. `tree` is there if it gave the order, and `groups` if a cut was asked."""

    order: Ints
    tree: Tree | None
    groups: Ints | None

    @property
    def places(self) -> Ints:
        return np.argsort(self.order)


@dataclass(frozen=True)
class DataImage:
    observations: Observations
    scaled: Scaled
    rows: Arrangement
    columns: Arrangement
    clustering: Clustering
    attributes: list[Attribute]
    details: list[Attribute]

    def arranged(self, matrix: Floats) -> Floats:
        """A matrix of the input's shape, as it is drawn."""
        return matrix[np.ix_(self.rows.order, self.columns.order)]

    @property
    def variables(self) -> list[str]:
        """From left to right."""
        return [self.observations.variables[i] for i in self.columns.order]


def arrange_image(
    seen: Observations, scale: Any, scale_by: ScaledBy, rows: Ordering, columns: Ordering, clustering: Clustering
) -> DataImage:
    """Scale the values, and put the rows and the columns in order."""
    scaled = standardize(seen.values, seen.variables, scale, scale_by)
    attributes, details = ([read_categories(column) for column in part] for part in (seen.attributes, seen.details))
    row_keys = {one.name: one.key for one in attributes + details} | dict(
        zip(seen.variables, seen.values.T, strict=True)
    )
    if rows.sort_name == seen.label and seen.label not in (*row_keys, *_OWN_WORDS):
        rows = replace(rows, sort="name")
    column_keys = dict(zip(seen.names[::-1], scaled.values[::-1], strict=True))
    return DataImage(
        seen,
        scaled,
        _arrange("rows", seen.keys, scaled.values, row_keys, rows, clustering),
        _arrange("columns", pd.DataFrame(seen.variables), scaled.values.T, column_keys, columns, clustering),
        clustering,
        attributes,
        details,
    )


def _arrange(
    noun: str, names: pd.DataFrame, points: Floats, keys: dict[str, Floats], ordering: Ordering, clustering: Clustering
) -> Arrangement:
    """The order of the rows of `points`, which are the image's rows or its columns."""
    sort_option, groups_option = ("sort", "groups") if noun == "rows" else ("sort_columns", "column_groups")
    if ordering.groups and ordering.groups > len(names):
        raise TwoToneError(
            f"{groups_option}={ordering.groups} needs as many {noun}, but there are {len(names)}. Use fewer."
        )

    @functools.cache
    def tree() -> Tree:
        return clustering.tree(points, noun)

    def statistic(name: str) -> Floats:
        table = pd.DataFrame(points)
        if name in ("first", "last"):
            return (table.bfill(axis=1).iloc[:, 0] if name == "first" else table.ffill(axis=1).iloc[:, -1]).to_numpy()
        return getattr(table, name)(axis=1).to_numpy()

    keys = {name: key for name, key in keys.items() if name not in _OWN_WORDS}
    sortable = Sortable("name", names, statistic, lambda: np.argsort(tree().order).astype(float), keys)
    order = sort_order(sortable.key(ordering.sort, sort_option), ordering.reverse)
    clustered = ordering.sort_name in ("cluster", "similarity") and ordering.sort_name not in keys
    if not clustered and not ordering.groups:
        return Arrangement(order, None, None)
    shown = tree().reversed() if ordering.reverse else tree()
    return Arrangement(order, shown if clustered else None, shown.groups(ordering.groups) if ordering.groups else None)


@checked
def data_image_table(
    data: Any,
    *,
    label: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    attributes: Column | Sequence[Column] | None = None,
    scale: Scaling | Mapping[str, Scaling] = "range",
    scale_by: ScaledBy = "variable",
    sort: Order = "cluster",
    reverse: bool = False,
    sort_columns: Order = "cluster",
    method: Method | None = None,
    metric: Metric = "euclidean",
    optimal_ordering: bool | None = None,
    groups: Groups | None = None,
    column_groups: Groups | None = None,
) -> pd.DataFrame:
    """Compute the scaled values of a data image, and the order of its rows and columns.

    The options are those of `data_image`.

    Returns
    -------
    pandas.DataFrame
        A row a cell, by observation and then by variable, both in input order.

        - `row`, `column`, `value`: the observation's label, the variable's name, and the cell.
        - `scaled`: a z-score, or else from 0 to 1. NaN if the value is missing.
        - `row_order`, `column_order`: the place in the picture, from 0 at the top and the left.
        - `group`, `column_group`: only with a cut; numbered from 1 along the dendrogram.
        - `luminance`: only with scale='logluv'; the value over the greatest.
        - The columns of text, under their own names, with '_' added to one that is taken.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> tt.data_image_table({"name": ["a", "b", "c"], "size": [4, 0, 1]}, label="name", sort="size")
      row column  value  scaled  row_order  column_order
    0   a   size    4.0    1.00          2             0
    1   b   size    0.0    0.00          0             0
    2   c   size    1.0    0.25          1             0
    """
    seen = read_observations(data, label, columns, attributes)
    orderings = Ordering(sort, reverse, groups), Ordering(sort_columns, groups=column_groups)
    image = arrange_image(seen, scale, scale_by, *orderings, Clustering(method, metric, optimal_ordering))
    row, column = np.indices(seen.values.shape).reshape(2, -1)
    table = {
        "row": np.array(seen.names, dtype=object)[row],
        "column": np.array(seen.variables, dtype=object)[column],
        "value": seen.values.ravel(),
        "scaled": image.scaled.values.ravel(),
        "row_order": image.rows.places[row],
        "column_order": image.columns.places[column],
    }
    for name, cut, index in (("group", image.rows.groups, row), ("column_group", image.columns.groups, column)):
        if cut is not None:
            table[name] = cut[index]
    if image.scaled.kind == "logluv":
        table["luminance"] = (seen.values / image.scaled.peaks).ravel()
    for attribute in image.attributes + image.details:
        name = attribute.name
        while name in table:
            name += "_"
        table[name] = attribute.texts(attribute.bins[row])
    return pd.DataFrame(table)
