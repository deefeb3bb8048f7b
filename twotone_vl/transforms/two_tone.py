"""The public tidy table of two-tone strips."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.data.tables.samples import Roles
from twotone_vl.options import Column, Pixels, as_list, checked, filled
from twotone_vl.transforms.array_calls import as_series, takes_arrays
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
from twotone_vl.transforms.series.aggregate import Aggregate
from twotone_vl.transforms.series.channels import read_series_fields
from twotone_vl.transforms.series.data_options import DataOptions
from twotone_vl.transforms.series.periods import Period
from twotone_vl.transforms.series.prepare import Resolution
from twotone_vl.transforms.series.running import Derive
from twotone_vl.transforms.strips import UNREDUCED, StripSamples, read_strips, state_names


@checked
@takes_arrays(as_series)
def two_tone_table(
    data: Any,
    *,
    x: Column | Sequence[Column] | None = None,
    y: Column | Sequence[Column] | None = None,
    series: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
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
    derive: Derive | Mapping[str, Derive] | None = None,
    x_range: Sequence[Any] | None = None,
    step: str | Positive | None = None,
    wrap: Period | None = None,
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
        - The columns of `detail`, with '_' after a name that is taken.

        Missing values and zeros on a log scale have no interval and no fraction.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> table = tt.two_tone_table({"t": [0, 1], "v": [2.5, 17]}, x="t", y="v", levels=[0, 10, 20])
    >>> table[["value", "interval", "fraction"]]
       value  interval  fraction
    0    2.5         0      0.25
    1   17.0         1      0.70
    """
    options = filled(DataOptions, locals())
    fields = read_series_fields(data, Roles(x, y, series, columns, as_list(detail)), options)
    samples = read_strips(fields, Resolution(lambda *_: width, wrap) if width else None)
    if width is None and step is None and wrap is None:
        variables = samples.prepared.variables
        variable = np.repeat(np.arange(len(variables)), [len(each.x) for each in variables])
        numbers, xs, values = (
            np.concatenate([getattr(v, name) for v in variables]) for name in ("series", "x", "value")
        )
        return _frame(samples, variable, numbers, xs, values, {})
    table = samples.in_rows(step, wrap, width or UNREDUCED)
    cells = table.cells
    return _frame(samples, cells.variable, cells.series, cells.x, cells.value, table.places())


def _frame(
    samples: StripSamples, variable: Ints, series: Ints, x: Floats, value: Floats, places: dict[str, Any]
) -> pd.DataFrame:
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
    for name, column in first.attributes.items():
        while name in table:
            name = f"{name}_"
        table[name] = column.array.take(series)
    return pd.DataFrame(table)
