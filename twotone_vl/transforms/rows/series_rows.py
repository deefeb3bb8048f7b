"""Series as rows that can be sorted at any x, by their attributes or as wholes, for strips and color lines alike."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice
from typing import Any

import numpy as np

from twotone_vl.data.tables.frames import Floats, Ints, to_name
from twotone_vl.data.tables.samples import Roles, Samples
from twotone_vl.errors import TwoToneError, held_warnings, unknown, warn_unused
from twotone_vl.options import Moment, as_list, check_variables, filled
from twotone_vl.transforms.rows.arrangement import arrange, groups_to_collapse
from twotone_vl.transforms.rows.attributes import read_attribute
from twotone_vl.transforms.rows.clustering import Tree
from twotone_vl.transforms.rows.collapse import collapse_columns, collapse_series
from twotone_vl.transforms.rows.groups import read_groups
from twotone_vl.transforms.rows.line_grid import LineGrid, cut_grid
from twotone_vl.transforms.rows.model import Rows
from twotone_vl.transforms.rows.order import SORT_WORDS, YIELDING_WORDS, SortKey
from twotone_vl.transforms.rows.profiles import profiles
from twotone_vl.transforms.rows.series import row_statistic
from twotone_vl.transforms.rows.sortable import Ordering, Policy, Sortable
from twotone_vl.transforms.scales.scale import ScaleOptions
from twotone_vl.transforms.scales.scale_set import Fit, ScaleSet, fit_scales
from twotone_vl.transforms.series.channels import SeriesFields, read_series_fields
from twotone_vl.transforms.series.data_options import DataOptions
from twotone_vl.transforms.series.hold import HOLD
from twotone_vl.transforms.series.prepare import Prepared
from twotone_vl.transforms.strips import UNREDUCED, StripSamples, StripTable

RowSort = str | float | Moment | Sequence[Any]

STRIPS = Policy(own_words=tuple(word for word in SORT_WORDS if word not in YIELDING_WORDS))
LINES = Policy(whole_lists=True, row="line")

# Series are compared at every x, unless that needs more cells or more steps than these. Then neighbors in x are pooled.
MOST_CELLS, MOST_STEPS = 10_000_000, 2_000_000_000
FEWEST_COLUMNS = 128
QUICK_LEAVES = 300  # of a tree that no option asked for, which only waits for a click on a button


@dataclass(frozen=True)
class SeriesCall:
    """A call of strips or color lines, with its shorthand read. The lists name columns that the samples carry."""

    fields: SeriesFields
    ordering: Ordering
    attributes: list[Any]
    group_by: list[Any]
    detail: list[Any]
    dendrograms: bool


def read_call(data: Any, arguments: Mapping[str, Any], more: Sequence[Any] = ()) -> SeriesCall:
    """Read all `arguments` of a builder or a table function. The columns in `more` are carried too, and come last."""
    options = [as_list(arguments[name]) for name in ("attributes", "group_by", "detail")]
    roles = filled(Roles, arguments, attributes=[*chain(*options), *more])
    fields = read_series_fields(data, roles, filled(DataOptions, arguments))
    for option in ("value_title", "value_format"):
        check_variables(option, getattr(fields.options, option), [str(y) for y in as_list(fields.roles.y)])
    ordering = Ordering.of(arguments, "input")
    if ordering.brush_sort is not None and ordering.brush is None and arguments.get("brush_values") is None:
        brushes = "brush= or brush_values=" if "brush_values" in arguments else "brush="
        raise TwoToneError(f"brush_sort= says where a preset brush is made. Give {brushes} too.")
    ordering = replace(ordering, sort=fields.options.sort, reverse=fields.options.reverse)
    columns = iter(fields.roles.attributes)
    attributes, group_by, detail = (list(dict.fromkeys(islice(columns, len(option)))) for option in options)
    return SeriesCall(fields, ordering, attributes, group_by, detail, bool(arguments.get("dendrograms")))


def before_collapse(call: SeriesCall, fit: Fit = fit_scales) -> Fit:
    """How to fit the scales of the series as they are read. With `collapse=`, those serve only to cluster them."""
    if call.ordering.collapse is None:
        return fit

    def fit_members(prepared: Prepared, options: ScaleOptions) -> ScaleSet:
        with held_warnings():  # they are about values that are not drawn
            return fit(prepared, replace(options, levels=None) if call.ordering.collapse == "sum" else options)

    return fit_members


def collapsed(call: SeriesCall, samples: StripSamples, fit: Fit = fit_scales) -> tuple[SeriesCall, StripSamples]:
    """The call and its samples with a series for each group, if `collapse=` asks for that. `fit` makes their scales."""
    if (how := call.ordering.collapse) is None:
        return call, samples
    table = samples.in_rows(call.fields.options, drawn=False)
    groups = groups_to_collapse(SortableSeries(call, replace(table, width=UNREDUCED), STRIPS))
    carried = collapse_columns(samples.first.attributes, groups, how)
    prepared = collapse_series(samples.prepared, table.spans, groups, how, carried)
    scales = fit(prepared, samples.scale_options)
    ordering, detail = call.ordering.after_collapse(groups), [*call.detail, carried.columns[-1]]
    return (
        replace(call, ordering=ordering, group_by=[], detail=detail),
        replace(samples, prepared=prepared, scales=scales, series_title=groups.title, collapse=how),
    )


@dataclass(frozen=True)
class SeriesRows(Rows):
    """The series of a table. Statistics and the sort at an x take its first variable, and distances take all."""

    table: StripTable
    make_grid: Callable[[], LineGrid]

    @property
    def samples(self) -> Samples:
        return self.table.samples.first

    @property
    def grid(self) -> LineGrid:
        return self.make_grid()


def read_rows(call: SeriesCall, table: StripTable, policy: Policy, *, resorts: bool = False) -> SeriesRows:
    """The table's series in their opening order. With `resorts`, a reader can sort them in other ways."""
    items, clustering = SortableSeries(call, table, policy), call.ordering.clustering
    rows = SeriesRows.of(
        items,
        arrange(items),
        title=table.samples.series_title,
        carried=items.samples.attributes,
        attributes=items.attributes,
        table=table,
        make_grid=lambda: items.grid,
        stretch="" if call.ordering.sort_range is None else f" from {items.extent(items.compared)}",
    )
    warn_unused("unless sort='cluster'", dendrograms=call.dendrograms and not rows.trees)
    given = {
        "method": clustering.method is not None,
        "metric": clustering.metric != "euclidean",
        "sort_range": call.ordering.sort_range is not None,
    }
    used = resorts or (call.ordering.collapsed and call.ordering.collapsed.is_cut)
    warn_unused("in this order", **{name: not used and name not in items.used for name in given if given[name]})
    return rows


class SortableSeries(Sortable):
    """The series of a table as things to sort."""

    def __init__(self, call: SeriesCall, table: StripTable, policy: Policy) -> None:
        self.call, self.table, self.samples = call, table, table.samples.first
        carried = self.samples.attributes
        group_by = read_groups(carried[call.group_by[0]]) if call.group_by else None
        super().__init__("series", self.samples.keys, self.samples.names, group_by, call.ordering, policy)
        self.attributes = [read_attribute(carried[name]) for name in call.attributes]
        self.compared = self._in_sort_range()

    @cached_property
    def grid(self) -> LineGrid:
        return cut_grid(self.table)

    def statistic(self, name: str) -> Floats:
        scale, own = self.table.samples.scales.scales[0], self.samples.take(self.compared)
        start, turn = (scale.thresholds[0], np.ptp(scale.thresholds)) if scale.kind == "circular" else (0, None)
        values = own.value - start if start else own.value
        found = row_statistic(name, own.series, own.x, values, len(self.names), turn)
        return found + start if name in ("mean", "median", "min", "max", "first", "last") else found

    def points(self, most: int = MOST_CELLS) -> Floats:
        return profiles(self.table, self.compared, max(FEWEST_COLUMNS, min(most, MOST_CELLS // len(self.names))))

    def grow_trees(self) -> list[Tree]:
        """Series with no value are left out, and the end with the lower values comes first."""
        ordering, count = self.ordering, len(self.names)
        shown = bool(ordering.groups) or self.call.dendrograms
        opening = any(to_name(sort) in ("cluster", "similarity") for sort in (ordering.sort, ordering.brush_sort))
        quick = not (shown or opening) and count > QUICK_LEAVES
        points, trees = self.points(0 if quick else MOST_STEPS // count**2), []
        for members in self.members:
            own = points[members]
            present = np.flatnonzero(~np.isnan(own).all(axis=1) | np.isnan(own).all())
            tree = ordering.clustering.tree(
                own[present], "series", most=QUICK_LEAVES if quick else None, quiet=not shown
            )
            tree = replace(tree, order=present[tree.order])
            first, last = (np.nansum(end) / max(1, np.sum(~np.isnan(end))) for end in own[tree.order[[0, -1]]])
            trees.append(tree.reversed() if last < first else tree)
        return trees

    def named_key(self, sort: Any, option: str) -> SortKey | None:
        """An attribute, or a value of x."""
        axis, text, names = self.samples.axis, to_name(sort), [attribute.name for attribute in self.attributes]
        if text in names:
            return SortKey(text, self.attributes[names.index(text)].key, attribute=names.index(text))
        if text in SORT_WORDS and (text in self.policy.own_words or text not in axis.categories):
            return None
        try:
            x = axis.position(sort)
        except TwoToneError:
            error = unknown(f"{option}=", sort, [*names, *SORT_WORDS, *axis.categories], most=len(SORT_WORDS) + 10)
            raise TwoToneError(
                f"{error} It may be any value of {axis.title!r}, or a column that is in attributes=."
            ) from None
        if not self.table.spans.start.min() <= x < self.table.spans.end.max():
            raise TwoToneError(f"{option}={sort!r} is outside the data. Give a {axis.title!r} from {self.extent()}.")
        return SortKey(text, self._values_at(x), x=x)

    def _values_at(self, x: float) -> Floats:
        if self.table.width and self.table.rows.wrap is None:
            return self.grid.value[:, self.grid.column_at(x)]
        covering = (self.table.spans.start <= x) & (x < self.table.spans.end)
        key = np.full(len(self.names), np.nan)
        key[self.samples.series[covering]] = self.samples.value[covering]
        return key

    def _in_sort_range(self) -> Ints | slice:
        """The samples that statistics and distances use. Of bins and held values, all that reach into the range."""
        if (ends := self.ordering.sort_range) is None:
            return slice(None)
        try:
            low, high = self.samples.axis.range(ends)
        except TwoToneError as error:
            raise TwoToneError(str(error).replace("x_range=", "sort_range=")) from None
        x, lasting = self.samples.x, self.table.samples.prepared.bins or self.call.fields.options.step == HOLD
        inside = ((self.table.spans.end > low) if lasting else (x >= low)) & (x <= high)
        if np.isnan(self.samples.value[inside]).all():
            raise TwoToneError(f"No value is within sort_range={list(ends)}. The data run from {self.extent()}.")
        return np.flatnonzero(inside)

    def extent(self, part: Ints | slice = slice(None)) -> str:
        """The first and the last x of some samples, in words."""
        x = self.samples.x[part]
        return " to ".join(self.samples.axis.labels(np.array([x.min(), x.max()])))
