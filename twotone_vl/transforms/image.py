"""The order and the scaled values of a data image, and its public tidy table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from twotone_vl.data.frames import Floats, Ints, to_name
from twotone_vl.data.observations import CategoryColumn, Observations, read_observations
from twotone_vl.errors import TwoToneError, unknown
from twotone_vl.options import Column, Range, bundle, checked, is_list
from twotone_vl.transforms.ordering.clustering import Clustering, Method, Metric, Tree
from twotone_vl.transforms.scales.standardize import Scaled, ScaledBy, Scaling, standardize

Order = Literal["cluster", "input", "name", "mean"] | Column | Sequence[Any]
Groups = Annotated[int, Range(2, 40)]

_ORDERS = ("cluster", "input", "name", "mean")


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

    def arranged(self, matrix: Floats) -> Floats:
        """A matrix of the input's shape, as it is drawn."""
        return matrix[np.ix_(self.rows.order, self.columns.order)]

    @property
    def variables(self) -> list[str]:
        """From left to right."""
        return [self.observations.variables[i] for i in self.columns.order]


@dataclass(frozen=True)
class Recipe:
    """The options that decide the numbers and their order."""

    label: Any
    columns: Any
    attributes: Any
    scale: Any
    scale_by: ScaledBy
    sort: Any
    reverse: bool
    sort_columns: Any
    method: Method | None
    metric: Metric
    optimal_ordering: bool | None
    groups: int | None
    column_groups: int | None

    def apply(self, data: Any) -> DataImage:
        clustering = Clustering(self.method, self.metric, self.optimal_ordering)
        seen = read_observations(data, self.label, self.columns, self.attributes)
        scaled = standardize(seen.values, seen.variables, self.scale, self.scale_by)
        by_text = {one.name: _codes(one) for one in seen.attributes + seen.details}
        keys = {seen.label: None, **by_text, **dict(zip(seen.variables, seen.values.T, strict=True))}
        rows = _Axis("rows", "sort", "groups", seen.names, scaled.values)
        columns = _Axis("columns", "sort_columns", "column_groups", seen.variables, scaled.values.T)
        by_row = _is_key(self.sort_columns) and dict(zip(seen.names[::-1], scaled.values[::-1], strict=True))
        row_key, column_key = rows.key(self.sort, keys), columns.key(self.sort_columns, by_row or {})
        return DataImage(
            seen,
            scaled,
            rows.arrange(row_key, self.reverse, self.groups, clustering),
            columns.arrange(column_key, False, self.column_groups, clustering),
            clustering,
        )


def _is_key(sort: Any) -> bool:
    return not is_list(sort) and sort not in _ORDERS


def _codes(attribute: CategoryColumn) -> Floats:
    return np.where(attribute.codes < 0, np.nan, attribute.codes)


@dataclass(frozen=True)
class _Axis:
    """The rows or the columns as `points`, with the words for them and for their options."""

    noun: str
    sort_option: str
    groups_option: str
    names: list[str]
    points: Floats

    def key(self, sort: Any, keys: Mapping[str, Floats | None]) -> Floats | None:
        """What to sort by, or None to cluster. A key of None stands for the names."""
        if is_list(sort):
            listed, known = {to_name(name): place for place, name in enumerate(sort)}, set(self.names)
            if strangers := [name for name in listed if name not in known]:
                raise unknown(f"name in {self.sort_option}=", strangers[0], self.names)
            return np.array([listed.get(name, np.nan) for name in self.names], dtype=float)
        if sort == "cluster":
            return None
        if sort == "input":
            return np.arange(len(self.names), dtype=float)
        if sort == "mean":
            return pd.DataFrame(self.points).mean(axis=1).to_numpy()
        if sort != "name" and to_name(sort) not in keys:
            raise unknown(f"order in {self.sort_option}=", sort, [*_ORDERS, *keys])
        if sort != "name" and (key := keys[to_name(sort)]) is not None:
            return key
        natural = pd.Series(self.names).str.casefold().str.replace(r"\d+", lambda m: m[0].zfill(20), regex=True)
        return pd.factorize(natural, sort=True)[0].astype(float)

    def arrange(self, key: Floats | None, reverse: bool, groups: int | None, clustering: Clustering) -> Arrangement:
        """Low comes first, ties keep their order, and what has no key comes last."""
        if groups and groups > len(self.names):
            raise TwoToneError(
                f"{self.groups_option}={groups} needs as many {self.noun}, but there are {len(self.names)}. Use fewer."
            )
        tree = clustering.tree(self.points, self.noun) if key is None or groups else None
        if tree and reverse:
            tree = tree.reversed()
        cut = tree.groups(groups) if tree and groups else None
        if key is not None:
            return Arrangement(np.argsort(-key if reverse else key, kind="stable"), None, cut)
        assert tree is not None
        return Arrangement(tree.order, tree, cut)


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
    image = bundle(Recipe, locals()).apply(data)
    seen = image.observations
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
    for attribute in seen.attributes + seen.details:
        name = attribute.name
        while name in table:
            name += "_"
        table[name] = attribute.texts(attribute.codes[row])
    return pd.DataFrame(table)
