"""The public tidy table of two-tone strips."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl import option_help
from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.errors import warn_unused
from twotone_vl.options import Column, Pixels, checked, documented, is_list
from twotone_vl.transforms.array_calls import as_series, takes_arrays
from twotone_vl.transforms.rows.clustering import Method
from twotone_vl.transforms.rows.distances import Metric
from twotone_vl.transforms.rows.model import with_columns
from twotone_vl.transforms.rows.series_rows import (
    STRIPS,
    RowSort,
    SeriesRows,
    before_collapse,
    collapsed,
    read_call,
    read_rows,
)
from twotone_vl.transforms.rows.sortable import Collapse, Groups, Quantiles, RowName
from twotone_vl.transforms.scales.scale import (
    Base,
    Breaks,
    Levels,
    Negative,
    Origin,
    Positive,
    ScaleBy,
    SeriesScale,
    Status,
    Style,
)
from twotone_vl.transforms.scales.scale_attrs import blend_at_thresholds
from twotone_vl.transforms.series.aggregate import Aggregate
from twotone_vl.transforms.series.baseline import Baseline
from twotone_vl.transforms.series.periods import Period
from twotone_vl.transforms.series.prepare import Resolution
from twotone_vl.transforms.series.running import Derive
from twotone_vl.transforms.strips import UNREDUCED, joined_inputs, read_strips, state_names

_LEGEND_COLORS = {"discrete": lambda scale: scale.fills, "continuous": blend_at_thresholds}


@checked
@takes_arrays(as_series)
@documented(option_help.SERIES)
def two_tone_table(
    data: Any,
    *,
    x: Column | Sequence[Column] | None = None,
    y: Column | Sequence[Column] | None = None,
    series: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    attributes: Column | Sequence[Column] | None = None,
    group_by: Column | None = None,
    detail: Column | Sequence[Column] | None = None,
    levels: Levels | Mapping[str, Levels] | None = None,
    scale: SeriesScale | Mapping[str, SeriesScale] = "linear",
    base: Base | Mapping[str, Base] | None = None,
    period: Positive | Mapping[str, Positive] | None = None,
    breaks: Breaks | Mapping[str, Breaks] = "round",
    origin: Origin | Mapping[str, Origin] | None = None,
    palette: PaletteLike | Mapping[str, PaletteLike | Mapping[str, str]] | None = None,
    scale_by: ScaleBy | None = None,
    style: Style = "two-tone",
    negative: Negative = "mirror",
    aggregate: Aggregate | Sequence[Aggregate] | Mapping[str, Aggregate] | None = None,
    resample: Period | None = None,
    smooth: Period | Mapping[str, Period] | None = None,
    accumulate: Period | Mapping[str, Period] | None = None,
    baseline: Baseline | Mapping[str, Baseline] | None = None,
    derive: Derive | Mapping[str, Derive] | None = None,
    x_range: Sequence[Any] | None = None,
    step: str | Positive | None = None,
    wrap: Period | None = None,
    wrap_start: str | None = None,
    sort: RowSort = "input",
    reverse: bool = False,
    like: RowName | None = None,
    sort_range: Sequence[Any] | None = None,
    groups: Groups | None = None,
    method: Method | None = None,
    metric: Metric = "euclidean",
    collapse: Collapse | None = None,
    brush: Quantiles | None = None,
    brush_series: Sequence[Any] | None = None,
    brush_sort: RowSort | None = None,
    width: Pixels | None = None,
) -> pd.DataFrame:
    """Compute the two colors of each sample and the height of the boundary between them.

    The options are those of `two_tone`. With `width`, the table is what a chart of that width draws. Without it, the
    samples are not reduced.

    Returns
    -------
    pandas.DataFrame
        A row for each sample, by series in input order and then by x.

        - `series`, `x`, `value`: the sample.
        - `interval`: the i for which threshold i <= value < threshold i + 1.
        - `fraction`: the lower part's share of the height, from 0 to 1.
        - `lower_color`, `upper_color`: in the two-tone style, the colors of thresholds i + 1 and i.
        - `status`: 'ok', 'missing', 'below' or 'above' the levels (clamped), or 'zero' on a log scale.
        - `variable`: only if each series has several.
        - `start`, `end`: only with `width`, `step` or `wrap`; what the sample covers, on the chart's x.
        - `row`: only with `wrap`; the row's number from 0. A sample that crosses the end of a row is in both.
        - `rank`: its series' place, from 0 at the top.
        - `group`: only with `groups`; numbered from 1 at the top.
        - `brushed`: only with a brush; whether its series is in it.
        - `original`: only with `derive` or `baseline`; the value before them. `baseline`: only with that option.
        - `count`, `lower_quartile`, `upper_quartile`: only with `collapse`; the number of series in the group, and
          their quartiles at that x.
        - The columns of `attributes`, `group_by` and `detail`, with '_' after a name that is taken. Where the name
          is one of those from `rank` on, yours keeps it and ours gets the '_'.

        Missing values and zeros on a log scale have no interval and no fraction.

        `attrs["scale"]` has the scale's `kind`, its `thresholds` and their `colors`; in the discrete style there is a
        color for each interval, and a nominal scale has `states`. Several scales are a dict by variable or series.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> table = tt.two_tone_table({"t": [0, 1], "v": [2.5, 17]}, x="t", y="v", levels=[0, 10, 20])
    >>> table[["value", "interval", "fraction"]]
       value  interval  fraction
    0    2.5         0      0.25
    1   17.0         1      0.70
    """
    call = read_call(data, locals())
    resolution = Resolution(lambda *_: width, wrap, wrap_start) if width else None
    samples = read_strips(call.fields, resolution, before_collapse(call))
    call, samples = collapsed(call, samples)
    drawn = not (width is None and step is None and wrap is None and wrap_start is None)
    table = samples.in_rows(call.fields.options, drawn=drawn)
    rows = read_rows(call, replace(table, width=width or 0), STRIPS)
    if rows.count == 1:
        warn_unused("with one series", sort=is_list(sort) or sort != "input", reverse=reverse, like=like is not None)
    if drawn:
        table = rows.table if width else replace(rows.table, width=UNREDUCED)
        cells = table.cells
        return _frame(rows, cells.variable, cells.series, cells.x, cells.value, table.places(), table.inputs)
    variables = rows.table.samples.prepared.variables
    variable = np.repeat(np.arange(len(variables)), [len(each.x) for each in variables])
    numbers, xs, values = (np.concatenate([getattr(v, name) for v in variables]) for name in ("series", "x", "value"))
    inputs = joined_inputs([each.inputs for each in variables], [len(each.x) for each in variables])
    return _frame(rows, variable, numbers, xs, values, {}, inputs)


def _frame(
    rows: SeriesRows,
    variable: Ints,
    series: Ints,
    x: Floats,
    value: Floats,
    places: dict[str, Any],
    inputs: dict[str, Floats],
) -> pd.DataFrame:
    samples = rows.table.samples
    first, variables = samples.first, samples.prepared.variables
    painted = samples.scales.paint(variable, series, value)
    missing = painted.status == Status.MISSING
    unplaced = missing | (painted.status == Status.ZERO)
    colors = np.array([*painted.colors, None], dtype=object)
    if any(samples.states(i) for i in range(len(variables))):
        codes, value = value, value.astype(object)
        for i in filter(samples.states, range(len(variables))):
            value[variable == i] = state_names(codes[variable == i], samples.states(i))
    table = {
        "series": replace(first, series=series).series_column(),
        "x": first.axis.values(x),
        "value": value,
        "interval": pd.arrays.IntegerArray(painted.interval, unplaced),
        "fraction": np.where(unplaced, np.nan, painted.fraction),
        "lower_color": colors[np.where(missing, -1, painted.lower)],
        "upper_color": colors[np.where(missing, -1, painted.upper)],
        "status": np.array([status.name.lower() for status in Status], dtype=object)[painted.status],
    }
    if len(variables) > 1:
        table["variable"] = np.array([each.variable for each in variables], dtype=object)[variable]
    table |= places
    carried = {name: column.array.take(series) for name, column in rows.carried.items()}
    frame = with_columns(table, [*carried.items(), *rows.table_columns(series).items(), *inputs.items()])
    frame.attrs["scale"] = samples.scale_attrs(_LEGEND_COLORS.get(samples.scales.style, lambda scale: scale.colors))
    return frame
