"""The order and the scaled values of a data image, and its public tidy table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from twotone_vl import option_help
from twotone_vl.color.logluv import AMBER
from twotone_vl.color.makers import logluv
from twotone_vl.data.tables.frames import Floats, get_column, to_name, to_numbers
from twotone_vl.data.tables.observations import ImageRoles, Observations, read_observations
from twotone_vl.errors import TwoToneError, warn, warn_unused
from twotone_vl.options import Column, DataDefault, Default, checked, documented, filled, is_list
from twotone_vl.transforms.array_calls import ArrayCall, as_matrix, takes_arrays
from twotone_vl.transforms.rows.arrangement import Arrangement, arrange, cut_as_groups
from twotone_vl.transforms.rows.attributes import Attribute, read_attribute, read_categories
from twotone_vl.transforms.rows.clustering import Clustering, Method
from twotone_vl.transforms.rows.collapse import collapse_observations
from twotone_vl.transforms.rows.distances import Metric
from twotone_vl.transforms.rows.groups import read_groups
from twotone_vl.transforms.rows.matrix_rows import IMAGE, SortableMatrix
from twotone_vl.transforms.rows.model import Rows, with_columns
from twotone_vl.transforms.rows.order import SortKey
from twotone_vl.transforms.rows.series_rows import RowSort
from twotone_vl.transforms.rows.sortable import Collapse, Groups, Ordering, Quantiles, RowName
from twotone_vl.transforms.scales.auto import AUTO, report
from twotone_vl.transforms.scales.auto_cells import choose_cell_scale, warn_if_cells_are_flat
from twotone_vl.transforms.scales.cell_scale import CellScale, cell_fills, fit_cell_scale
from twotone_vl.transforms.scales.nominal import encode_columns
from twotone_vl.transforms.scales.scale import Levels
from twotone_vl.transforms.scales.scale_attrs import blend_at_thresholds, scale_attrs
from twotone_vl.transforms.scales.standardize import Scaled, ScaledBy, Scaling, as_range, standardize
from twotone_vl.transforms.side_tables import read_side_table

Order = Literal["cluster", "input", "name", "mean"] | Column | Sequence[Any]
ImageScaleBy = ScaledBy | Literal["series"]

# A square table has other defaults.
BY_VARIABLE: Any = DataDefault("variable")
CLUSTER: Any = DataDefault("cluster")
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
    model: Rows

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


def with_own_names(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments of a data image without the other names that they have, and with a default in place of None."""
    own = dict(arguments)
    if (series := own.pop("series", None)) is not None:
        if own.get("label") is not None:
            raise TwoToneError("series= is another name for label=. Keep one of them.")
        own["label"] = series
    own |= {"scale_by": "row"} if own.get("scale_by") == "series" else {}
    defaults = {"scale_by": BY_VARIABLE, "sort_columns": CLUSTER}
    return own | {name: default for name, default in defaults.items() if own.get(name, default) is None}


def as_image(call: ArrayCall) -> tuple[pd.DataFrame, dict[str, Any]]:
    """An array as the table and the options of a data image."""
    given = {name: value for name, value in call.options.items() if value is not None}
    return as_matrix(ArrayCall(call.dataset, with_own_names(given), call.accepted))


def read_image(data: Any, arguments: Mapping[str, Any], *, square: bool = False) -> DataImage:
    """Read all `arguments` of the builder or the table function. See `arrange_image` for `square`."""
    arguments = with_own_names(arguments)
    rows = Ordering.of(arguments, "cluster")
    if rows.brush_sort is not None and rows.brush is None:
        raise TwoToneError("brush_sort= says where a preset brush is made. Give brush= too.")
    of_columns = {
        name.removeprefix("column_"): value for name, value in arguments.items() if name.startswith("column_")
    }
    columns = filled(ColumnOptions, of_columns, sort=arguments["sort_columns"])
    seen = read_observations(data, filled(ImageRoles, arguments), arguments["scale"])
    scaling = filled(CellScaling, arguments)
    if rows.collapse:
        seen, rows = _collapsed(seen, scaling, rows, rows.collapse)
    return arrange_image(seen, scaling, rows, columns, square=square)


def _collapsed(seen: Observations, scaling: CellScaling, rows: Ordering, how: str) -> tuple[Observations, Ordering]:
    """An observation for each group, and the options for their order. A cut is that of the image as it would be."""
    if rows.groups:
        plain = Ordering("cluster", rows.clustering, rows.groups, rows.linkage)
        cut = arrange_image(seen, scaling, plain, ColumnOptions("input")).rows.cut
        assert cut is not None
        groups = cut_as_groups(cut, rows.groups)
    else:
        assert seen.group is not None
        groups = read_groups(seen.group)
        warn_unused("on the rows that collapse= makes", linkage=rows.linkage is not None)
    return collapse_observations(seen, groups, how), rows.after_collapse(groups)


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
    items = _sortable_rows(seen, scaled.values if scaled.by == "row" else values, scaled, attributes, rows)
    down = arrange(items)
    model = Rows.of(items, down, title=seen.label, carried=_carried(seen), attributes=attributes)
    across = _arrange_columns(seen, scaled, notes, columns, rows, down)

    was_cut = bool(rows.collapsed and rows.collapsed.is_cut)
    by_rows, by_columns = "method" in items.used or was_cut, bool(across.trees) and columns.linkage is None
    by_columns &= across.trees is not down.trees
    warn_unused(
        "where nothing is clustered with it",
        method=own.method is not None and not (by_rows or (by_columns and not columns.method)),
        metric=own.metric != "euclidean"
        and not (by_rows or "metric" in items.used or (by_columns and not columns.metric)),
        optimal_ordering=own.optimal_ordering is not None and not (by_rows or by_columns),
        column_method=columns.method and not by_columns,
        column_metric=columns.metric and not by_columns,
    )
    return DataImage(seen, values, states, scaled, cell_scale, down, across, attributes, column_attributes, model)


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
        if scaling.scale_by == "row":
            raise TwoToneError("A state has one color in every row. Leave scale_by= out.")
        scaling = replace(scaling, scale="nominal", scale_by="all")
    if _in_one_unit(scaling):
        scaling = replace(scaling, scale_by="all")
    own_scales = scaling.scale_by is BY_VARIABLE and not _has_dicts(scaling)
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


def _in_one_unit(scaling: CellScaling) -> bool:
    """Whether levels or an origin in the values' own unit put all variables on one scale."""
    fixed = scaling.levels is not None or scaling.origin is not None
    return fixed and scaling.scale_by == "variable" and scaling.scale != "zscore" and not _has_dicts(scaling)


def _has_dicts(scaling: CellScaling) -> bool:
    return isinstance(scaling.scale, Mapping) or isinstance(scaling.levels, Mapping)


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


def _sortable_rows(
    seen: Observations, values: Floats, scaled: Scaled, attributes: list[Attribute], rows: Ordering
) -> SortableMatrix:
    keys = pd.DataFrame({i: key.array for i, key in enumerate(seen.keys)}).set_axis([k.name for k in seen.keys], axis=1)
    offered = [
        *(SortKey(one.name, one.key, attribute=i) for i, one in enumerate(attributes)),
        *(SortKey(one.name, one.key) for one in map(read_categories, seen.details + seen.others)),
        *(SortKey(name, values[:, i], column=i) for i, name in enumerate(seen.variables)),
    ]
    named = {key.label: key for key in offered}
    if not is_list(rows.sort) and to_name(rows.sort) == seen.label and seen.label not in (*named, *IMAGE.own_words):
        rows = replace(rows, sort="name")
    groups = None if seen.group is None else read_groups(seen.group)
    return SortableMatrix(
        "rows", keys, seen.names, groups, rows, values=scaled.values, nominal=seen.nominal, named=named
    )


def _carried(seen: Observations) -> pd.DataFrame:
    columns = [*seen.attributes, *([] if seen.group is None else [seen.group]), *seen.details, *seen.others]
    return pd.DataFrame({column.name: column.array for column in columns}, index=range(len(seen.names)))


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
    ordering, names = Ordering(columns.sort, clustering, columns.groups, columns.linkage), seen.variables
    cells: dict[str, Any] = {"values": scaled.values.T, "nominal": seen.nominal}
    named = {label: SortKey(label, key) for label, key in keys.items()}
    return arrange(SortableMatrix("columns", pd.DataFrame(names), names, groups, ordering, **cells, named=named))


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
@takes_arrays(as_image)
@documented(option_help.IMAGE)
def data_image_table(
    data: Any,
    *,
    label: Column | Sequence[Column] | None = None,
    series: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    attributes: Column | Sequence[Column] | None = None,
    detail: Column | Sequence[Column] | None = None,
    group_by: Column | None = None,
    column_attributes: Any = None,
    column_group_by: str | None = None,
    scale: Scaling | Literal["auto"] | Mapping[str, Scaling] = "range",
    scale_by: ImageScaleBy | None = BY_VARIABLE,
    levels: Levels | Mapping[str, Sequence[float]] | None = None,
    origin: float | None = None,
    sort: Order = "cluster",
    reverse: bool = False,
    like: RowName | None = None,
    sort_columns: Order | None = CLUSTER,
    method: Method | None = None,
    metric: Metric = "euclidean",
    collapse: Collapse | None = None,
    column_method: Method | None = None,
    column_metric: Metric | None = None,
    linkage: Any = None,
    column_linkage: Any = None,
    optimal_ordering: bool | None = None,
    groups: Groups | None = None,
    column_groups: Groups | None = None,
    brush: Quantiles | None = None,
    brush_series: Sequence[Any] | None = None,
    brush_sort: RowSort | None = None,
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
        - `count`: only with `collapse`; the number of rows in the group.
        - `rank`: the same as `row_order`. `brushed`: only with a brush; whether the row is in it. If you have a column
          of such a name, ours gets the '_'.

        `attrs["linkage"]` and `attrs["column_linkage"]` hold SciPy's linkage matrices as lists, where all rows or
        columns were clustered. With `group_by`, each is a dict of them by group. `attrs["scale"]` has the
        legend's `kind`, its `thresholds` and their default `colors`, or its `states` if it is nominal.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> tt.data_image_table({"name": ["a", "b", "c"], "size": [4, 0, 1]}, label="name", sort="size")
      row column  value  scaled  row_order  column_order  rank
    0   a   size    4.0    1.00          2             0     2
    1   b   size    0.0    0.00          0             0     0
    2   c   size    1.0    0.25          1             0     1
    """
    image = read_image(data, locals())
    table = _tidy(image, with_places=levels is not None or origin is not None)
    for name, side in (("linkage", image.rows), ("column_linkage", image.columns)):
        if side.trees and not any(tree.sampled for tree in side.trees):
            merges = [tree.merges.tolist() for tree in side.trees]
            table.attrs[name] = dict(zip(side.group_by.labels, merges, strict=True)) if side.group_by else merges[0]
    if image.columns.trees is image.rows.trees:  # its leaves are numbered as the rows are
        table.attrs.pop("column_linkage", None)
    table.attrs["scale"] = _scale_attrs(image)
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
    for name, cut, index in (("group", image.model.cut, row), ("column_group", image.columns.cut, column)):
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
    of_rows = [(name, cells) for name, cells in image.model.table_columns(row).items() if name != "group"]
    return with_columns(table, [*carried.items(), *of_columns, *of_rows])


def _scale_attrs(image: DataImage) -> dict[str, Any]:
    """The legend's scale, with the colors that the builder has by default."""
    scale = image.cell_scale.scale
    if image.scaled.kind == "logluv":
        return scale_attrs(scale, list(logluv(AMBER, n=2, ratio=image.scaled.ratio)))
    scale = replace(scale, fills=tuple(cell_fills(image.cell_scale, image.states, None)), states=image.states)
    return scale_attrs(scale, blend_at_thresholds(scale))
