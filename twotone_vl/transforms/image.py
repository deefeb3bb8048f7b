"""The order and the scaled values of a data image, and its public tidy table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from twotone_vl.data.tables.frames import Floats, get_column, to_name, to_numbers
from twotone_vl.data.tables.observations import ImageRoles, Observations, read_observations
from twotone_vl.errors import TwoToneError, warn, warn_unused
from twotone_vl.options import Column, Default, Range, checked
from twotone_vl.transforms.array_calls import as_matrix, takes_arrays
from twotone_vl.transforms.rows.arrangement import OWN_WORDS, Arrangement, Items, Ordering, arrange
from twotone_vl.transforms.rows.attributes import Attribute, read_attribute, read_categories
from twotone_vl.transforms.rows.clustering import Clustering, Method, Metric
from twotone_vl.transforms.rows.groups import read_groups
from twotone_vl.transforms.scales.auto import AUTO, report
from twotone_vl.transforms.scales.auto_cells import choose_cell_scale, warn_if_cells_are_flat
from twotone_vl.transforms.scales.cell_scale import CellScale, fit_cell_scale
from twotone_vl.transforms.scales.nominal import encode_columns
from twotone_vl.transforms.scales.scale import Levels
from twotone_vl.transforms.scales.standardize import Scaled, ScaledBy, Scaling, as_range, standardize
from twotone_vl.transforms.side_tables import read_side_table

Order = Literal["cluster", "input", "name", "mean"] | Column | Sequence[Any]
Groups = Annotated[int, Range(2, 40)]

# A square table has other defaults.
BY_VARIABLE: Any = Default("variable")
CLUSTER: Any = Default("cluster")
RANGE: Any = Default("range")  # of the builder, which warns where it is flat


@dataclass(frozen=True)
class CellScaling:
    """The options that decide the scaled values. A `palette` by state decides the states' order."""

    scale: Any
    scale_by: ScaledBy
    levels: Any = None
    origin: float | None = None
    palette: Any = None


@dataclass(frozen=True)
class ColumnOptions:
    """The options for the columns. Their `method` and `metric` are the rows' unless they are given."""

    sort: Any
    groups: int | None = None
    linkage: Any = None
    method: Method | None = None
    metric: Metric | None = None
    attributes: Any = None
    group_by: str | None = None


@dataclass(frozen=True)
class DataImage:
    """Matrices are in the input's order. `values` are the cells' numbers, or the codes of their `states`."""

    observations: Observations
    values: Floats
    states: tuple[str, ...]
    scaled: Scaled
    cell_scale: CellScale
    rows: Arrangement
    columns: Arrangement
    attributes: list[Attribute]
    column_attributes: list[Attribute]

    def arranged(self, matrix: Any) -> Any:
        """A matrix of the input's shape, as it is drawn."""
        return matrix[np.ix_(self.rows.order, self.columns.order)]

    @property
    def variables(self) -> list[str]:
        """From left to right."""
        return [to_name(self.observations.cells[i].name) for i in self.columns.order]

    @property
    def mirrored(self) -> bool:
        """Whether the rows and the columns have the same names, in the same order."""
        return is_square(self.observations) and self.variables == [self.observations.names[i] for i in self.rows.order]

    @property
    def titles(self) -> list[str]:
        """What the chart calls the variables, from left to right."""
        return list(map(self.observations.title, self.variables))


def arrange_image(
    seen: Observations, scaling: CellScaling, rows: Ordering, columns: ColumnOptions, *, square: bool = False
) -> DataImage:
    """Scale the values, and put the rows and the columns in order.

    With `square`, a table with the same labels on both sides gets one scale and one order unless the options say
    otherwise. Without it, a warning names the options for that.
    """
    scaling = replace(scaling, scale=as_range(scaling.scale))
    values, states = _values(seen, scaling)
    scaling, columns = _settle(seen, values, scaling, columns, square)
    scaling = _chosen(values, seen.variables, scaling)
    ranges, levels = (scaling.levels, None) if isinstance(scaling.levels, Mapping) else ({}, scaling.levels)
    scaled = standardize(values, seen.variables, scaling.scale, scaling.scale_by, ranges)
    cell_scale = fit_cell_scale(values, scaled, levels, scaling.origin, len(states))
    attributes = list(map(_attribute, seen.attributes))
    notes = _column_notes(seen, columns)
    column_attributes = [_attribute(notes.iloc[:, i]) for i in range(notes.shape[1])]

    own = rows.clustering
    if scaled.by == "row" and scaled.kind == "zscore" and own.optimal_ordering is None:  # as clustermap(z_score=0)
        rows = replace(rows, clustering=replace(own, optimal_ordering=False))
    down = _arrange_rows(seen, scaled.values if scaled.by == "row" else values, scaled, attributes, rows)
    across = _arrange_columns(seen, scaled, notes, columns, rows, down)

    by_rows, by_columns = bool(down.trees) and rows.linkage is None, bool(across.trees) and columns.linkage is None
    by_columns &= across.trees is not down.trees
    warn_unused(
        "where nothing is clustered with it",
        method=own.method is not None and not (by_rows or (by_columns and not columns.method)),
        metric=own.metric != "euclidean" and not (by_rows or (by_columns and not columns.metric)),
        optimal_ordering=own.optimal_ordering is not None and not (by_rows or by_columns),
        column_method=columns.method and not by_columns,
        column_metric=columns.metric and not by_columns,
    )
    return DataImage(seen, values, states, scaled, cell_scale, down, across, attributes, column_attributes)


def is_square(seen: Observations) -> bool:
    """Whether the rows and the variables have the same names."""
    return len(seen.names) == len(seen.cells) > 1 and set(seen.names) == set(seen.variables)


def _values(seen: Observations, scaling: CellScaling) -> tuple[Floats, tuple[str, ...]]:
    if not seen.nominal:
        return np.column_stack([to_numbers(column) for column in seen.cells]), ()
    frame = pd.DataFrame({name: column.array for name, column in zip(seen.variables, seen.cells, strict=True)})
    states = encode_columns(frame, list(frame.columns), scaling.palette)
    return frame.to_numpy(float), states


def _settle(
    seen: Observations, values: Floats, scaling: CellScaling, columns: ColumnOptions, square: bool
) -> tuple[CellScaling, ColumnOptions]:
    """The options with the defaults that suit this table."""
    if seen.nominal:
        if scaling.scale_by is not BY_VARIABLE and scaling.scale_by != "all":
            raise TwoToneError("A state has one color in every row and variable. Leave scale_by= out.")
        scaling = replace(scaling, scale="nominal", scale_by="all")
    own_scales = scaling.scale_by is BY_VARIABLE and not any(
        isinstance(o, Mapping) for o in (scaling.scale, scaling.levels)
    )
    if own_scales and scaling.scale != "zscore" and (scaling.levels is not None or scaling.origin is not None):
        scaling, own_scales = replace(scaling, scale_by="all"), False
    if not is_square(seen):
        return scaling, columns
    numbered = seen.names == list(map(str, range(len(seen.names))))  # as both sides of any array are
    if numbered and not (np.allclose(values, values.T, equal_nan=True) and len(np.unique(values)) > 2):
        return scaling, columns
    own_order = columns.sort is CLUSTER and columns.linkage is None
    own_order &= not (columns.groups or columns.method or columns.metric or columns.group_by)
    if square:
        scaling = replace(scaling, scale_by="all") if own_scales else scaling
        return scaling, replace(columns, sort="rows") if own_order else columns
    if fixes := ["scale_by='all'"] * own_scales + ["sort_columns='rows'"] * own_order:
        warn(
            "This table has the same labels on both sides, so data_image gives it one scale and one order. For that "
            f"result here, add {' and '.join(fixes)}. To treat each side alone, give the defaults by name."
        )
    return scaling, columns


def _chosen(values: Floats, variables: list[str], scaling: CellScaling) -> CellScaling:
    """The scaling that 'auto' stands for. Thresholds or an origin leave no choice."""
    free = scaling.levels is None and scaling.origin is None
    if scaling.scale is RANGE and free:
        warn_if_cells_are_flat(values, variables, scaling.scale_by)
    if scaling.scale != AUTO:
        return scaling
    report(chosen := choose_cell_scale(values, variables, scaling.scale_by) if free else {})
    options: dict[str, Any] = {"scale": "range"} | chosen
    return replace(scaling, **options)


def _attribute(column: pd.Series) -> Attribute:
    """Numbers and times lie along a ramp. All else is categories."""
    ordered = column.dtype.kind in "iufmM" or column.isna().all()
    return read_attribute(column) if ordered else read_categories(column)


def _column_notes(seen: Observations, columns: ColumnOptions) -> pd.DataFrame:
    if columns.attributes is not None:
        return read_side_table(columns.attributes, seen.variables, "column_attributes", "variable")
    if columns.group_by is not None:
        raise TwoToneError("column_group_by= names a column of column_attributes=. Give that table too.")
    return pd.DataFrame()


def _arrange_rows(
    seen: Observations, values: Floats, scaled: Scaled, attributes: list[Attribute], rows: Ordering
) -> Arrangement:
    keys = {one.name: one.key for one in [*attributes, *map(read_categories, seen.details + seen.others)]}
    keys |= dict(zip(seen.variables, values.T, strict=True))
    if rows.sort_name == seen.label and seen.label not in (*keys, *OWN_WORDS):
        rows = replace(rows, sort="name")
    labels = pd.DataFrame({i: key.array for i, key in enumerate(seen.keys)})
    groups = None if seen.group is None else read_groups(seen.group)
    return arrange(Items("rows", labels, scaled.values, keys, groups, seen.nominal), rows)


def _arrange_columns(
    seen: Observations, scaled: Scaled, notes: pd.DataFrame, columns: ColumnOptions, rows: Ordering, down: Arrangement
) -> Arrangement:
    if isinstance(columns.sort, str) and columns.sort == "rows" and "rows" not in seen.names:
        return _as_the_rows(seen, columns, down)
    keys = {to_name(name): _attribute(get_column(notes, name)).key for name in notes.columns}
    keys |= dict(zip(seen.names[::-1], scaled.values[::-1], strict=True))
    groups = None if columns.group_by is None else read_groups(get_column(notes, columns.group_by))
    own, metric = rows.clustering, columns.metric or rows.clustering.metric
    clustering = Clustering(columns.method or own.method, metric, own.optimal_ordering)
    items = Items("columns", pd.DataFrame(seen.variables), scaled.values.T, keys, groups, seen.nominal)
    return arrange(items, Ordering(columns.sort, clustering, columns.groups, columns.linkage))


def _as_the_rows(seen: Observations, columns: ColumnOptions, down: Arrangement) -> Arrangement:
    """The columns of a square table, with the order, the groups and the trees of its rows."""
    if not is_square(seen):
        strangers = sorted(set(seen.names) ^ set(seen.variables)) or seen.names
        raise TwoToneError(
            f"sort_columns='rows' needs the same labels on both sides, but {', '.join(map(repr, strangers[:8]))} "
            "are on one side only, or repeated. Use another order."
        )
    if columns.groups or columns.group_by or columns.linkage is not None:
        raise TwoToneError(
            "With sort_columns='rows', the columns have the rows' tree and groups. "
            "Leave out column_groups=, column_group_by= and column_linkage=."
        )
    row_of = pd.Index(seen.names).get_indexer(pd.Index(seen.variables))
    cut = None if down.cut is None else down.cut[row_of]
    group_by = down.group_by and replace(down.group_by, key=down.group_by.key[row_of])
    return replace(down, order=np.argsort(down.places[row_of]), cut=cut, group_by=group_by)


@checked
@takes_arrays(as_matrix)
def data_image_table(
    data: Any,
    *,
    label: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    attributes: Column | Sequence[Column] | None = None,
    detail: Column | Sequence[Column] | None = None,
    group_by: Column | None = None,
    column_attributes: Any = None,
    column_group_by: str | None = None,
    scale: Scaling | Literal["auto"] | Mapping[str, Scaling] = "range",
    scale_by: ScaledBy = BY_VARIABLE,
    levels: Levels | Mapping[str, Sequence[float]] | None = None,
    origin: float | None = None,
    sort: Order = "cluster",
    reverse: bool = False,
    sort_columns: Order = CLUSTER,
    method: Method | None = None,
    metric: Metric = "euclidean",
    column_method: Method | None = None,
    column_metric: Metric | None = None,
    linkage: Any = None,
    column_linkage: Any = None,
    optimal_ordering: bool | None = None,
    groups: Groups | None = None,
    column_groups: Groups | None = None,
) -> pd.DataFrame:
    """Compute the scaled values of a data image, and the order of its rows and columns.

    The options are those of `data_image`.

    Returns
    -------
    pandas.DataFrame
        A row for each cell, by observation and then by variable, both in input order.

        - `row`, `column`, `value`: the observation's label, the variable's name, and the cell.
        - `scaled`: a z-score, the number of a state, or else from 0 to 1. NaN if the value is missing.
        - `row_order`, `column_order`: the place in the picture, from 0 at the top and the left.
        - `group`, `column_group`: only with a cut; numbered from 1 along the dendrogram.
        - `luminance`: only with scale='logluv'; the value over the greatest.
        - `place`: only with `levels` or `origin`; from 0 at the legend's left end to 1 at its right.
        - The other columns, under their own names, with '_' added to one that is taken. Those of `detail` keep their
          type, and the rest are text.

        `attrs["linkage"]` and `attrs["column_linkage"]` hold SciPy's linkage matrices as lists, where all rows or
        columns were clustered. With `group_by`, each is a dict of them by group.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> tt.data_image_table({"name": ["a", "b", "c"], "size": [4, 0, 1]}, label="name", sort="size")
      row column  value  scaled  row_order  column_order
    0   a   size    4.0    1.00          2             0
    1   b   size    0.0    0.00          0             0
    2   c   size    1.0    0.25          1             0
    """
    image = arrange_image(
        read_observations(data, ImageRoles(label, columns, attributes, detail, group_by), scale),
        CellScaling(scale, scale_by, levels, origin),
        Ordering(sort, Clustering(method, metric, optimal_ordering), groups, linkage, reverse),
        ColumnOptions(
            sort_columns,
            column_groups,
            column_linkage,
            column_method,
            column_metric,
            column_attributes,
            column_group_by,
        ),
    )
    table = _tidy(image, with_places=levels is not None or origin is not None)
    for name, side in (("linkage", image.rows), ("column_linkage", image.columns)):
        if side.trees and not any(tree.sampled for tree in side.trees):
            merges = [tree.merges.tolist() for tree in side.trees]
            table.attrs[name] = dict(zip(side.group_by.labels, merges, strict=True)) if side.group_by else merges[0]
    if image.columns.trees is image.rows.trees:  # its leaves are numbered as the rows are
        table.attrs.pop("column_linkage", None)
    return table


def _tidy(image: DataImage, with_places: bool) -> pd.DataFrame:
    seen, (row, column) = image.observations, np.indices(image.values.shape).reshape(2, -1)
    codes = np.nan_to_num(image.values.ravel(), nan=-1).astype(int) if seen.nominal else None
    table: dict[str, Any] = {
        "row": np.array(seen.names, dtype=object)[row],
        "column": np.array(seen.variables, dtype=object)[column],
        "value": image.values.ravel() if codes is None else np.array([*image.states, None], dtype=object)[codes],
        "scaled": image.scaled.values.ravel(),
        "row_order": image.rows.places[row],
        "column_order": image.columns.places[column],
    }
    for name, cut, index in (("group", image.rows.cut, row), ("column_group", image.columns.cut, column)):
        if cut is not None:
            table[name] = cut[index]
    if image.scaled.kind == "logluv":
        table["luminance"] = (image.values / image.scaled.peaks).ravel()
    if with_places:
        table["place"] = image.cell_scale.places.ravel()
    texts = map(read_categories, [*seen.attributes, *seen.others, *([] if seen.group is None else [seen.group])])
    carried = {one.name: one.texts(one.bins[row]) for one in texts}
    carried |= {to_name(detail.name): detail.array[row] for detail in seen.details}
    of_columns = [(one.name, np.array(one.shown(), dtype=object)[column]) for one in image.column_attributes]
    for name, cells in [*carried.items(), *of_columns]:
        while name in table:
            name += "_"
        table[name] = cells
    return pd.DataFrame(table)
