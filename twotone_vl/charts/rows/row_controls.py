"""The sort, the brush and the links of a chart of series, wired together."""

import hashlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.rows import link
from twotone_vl.charts.rows.brush import Brushes, RowBrush
from twotone_vl.charts.rows.controls import BUTTONS, SortControl, SortKeys
from twotone_vl.charts.rows.groups import Grouping
from twotone_vl.charts.rows.search import SearchBox
from twotone_vl.charts.rows.sorting import SortState, shield
from twotone_vl.charts.vega.layers import Spec, content_name, expr
from twotone_vl.charts.vega.stores import carrier_layer
from twotone_vl.charts.vega.text import literal
from twotone_vl.transforms.rows.order import SortKey, rank
from twotone_vl.transforms.rows.series_rows import SeriesRows


class RowControls:
    """The controls of the chart `name`.

    `links` name the user's selections. See `RowBrush` for `search`, `thin` and `each_row`.
    """

    def __init__(
        self,
        rows: SeriesRows,
        x: XScale,
        name: str,
        links: list[str],
        grouping: Grouping,
        search: SearchBox | None = None,
        *,
        union: bool = False,
        thin: bool = False,
        each_row: str | None = None,
    ) -> None:
        self.samples, self.links, keys = rows.samples, links, _sort_keys(rows)
        shown, preset = _key_number(rows, keys, rows.sort), _preset(rows, keys)
        carried = dict([*self.samples.keys.items(), *self.samples.attributes.items()])
        self.sort = SortControl(keys, SortState(f"{name}_sort", shown, -1 if rows.reverse else 1), x, shield(carried))
        self.brushes = Brushes(name, union)
        self.brush = RowBrush(self.brushes, self.sort, preset, grouping, search, thin=thin, each_row=each_row)
        by_column = dict(zip(rows.grid.labels, rows.grid.value.T, strict=True)) if rows.grid.own is None else {}
        self._linked = link.add_links(self.brushes, links, self.samples, by_column)

    def carrier(self, datasets: Sequence[Spec] = ()) -> Spec:
        """The layer that holds the state, and any other named data. Make it once all brushes have been added."""
        brushes = self.brushes
        own = [self.sort.data, link.index_data(brushes, self.links, self.samples), *self.brush.data(self.samples.names)]
        return carrier_layer(
            [*own, *brushes.stores, *self._linked, *datasets],
            [self.sort.state.param, *brushes.params, *link.messenger(brushes)],
        )

    @property
    def params(self) -> list[Any]:
        """What goes in the chart's own `params`."""
        return link.mirror(self.brushes, self.links)

    @property
    def faded_names(self) -> Spec:
        """The properties of an axis of names that fade those outside the brush."""
        number = f"max(indexof({literal([str(name) for name in self.samples.names])}, '' + datum.value), 0)"
        return {"labelOpacity": expr(f"{link.for_series(self.brushes.selected, number)} ? 1 : 0.5")}


def controls_name(prefix: str, rows: SeriesRows, look: object) -> str:
    """A name that only the same chart has, as charts of one name share their data and selections."""
    samples = rows.samples
    numbers = hashlib.sha256(b"".join(each.tobytes() for each in (samples.value, rows.sort.key, rows.brush_sort.key)))
    texts = [samples.names, rows.grid.labels, rows.table.samples.series_title, list(samples.attributes)]
    carried = samples.attributes.astype(str).to_numpy().tolist()
    first = (
        rows.sort.label,
        rows.brush_sort.label,
        rows.reverse,
        rows.brushed.tolist(),
        getattr(rows, "brush_values", None),
    )
    return content_name(prefix, numbers.digest(), texts, carried, first, rows.groups and rows.groups.title, look)


def _sort_keys(rows: SeriesRows) -> SortKeys:
    grid, axis, names = rows.grid, rows.samples.axis, [each.name for each in rows.attributes]
    titled = axis.kind == "number" and axis.title not in ("x", "year")
    columns = [f"{axis.title} {label}" if titled else label for label in grid.labels[: grid.columns]]
    matrix = np.column_stack([grid.value, *(each.key for each in rows.attributes), *map(rows.word_key, BUTTONS)])
    return SortKeys(matrix, grid.places, columns, names, list(BUTTONS), rows.group_key)


def _preset(rows: SeriesRows, keys: SortKeys) -> tuple[int, range] | None:
    """The brushed rows as a run of ranks in some order."""
    under, ranks = rows.brush_sort, np.sort(rank(rows.brush_sort.key, rows.reverse)[rows.brushed])
    if not len(ranks):
        return None
    if ranks[-1] - ranks[0] >= len(ranks):
        return 2 * keys.button("brushed", 1.0 - np.isin(np.arange(rows.count), rows.brushed)), range(len(ranks))
    return 2 * _key_number(rows, keys, under) + rows.reverse, range(ranks[0], ranks[-1] + 1)


def _key_number(rows: SeriesRows, keys: SortKeys, key: SortKey) -> int:
    if key.x is not None:
        return rows.grid.column_at(key.x)
    return keys.button(key.label, key.key) if key.attribute is None else rows.grid.columns + key.attribute
