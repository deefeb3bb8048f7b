"""Color lines (Matković et al. 2007, section 3): their scales, their orders, and their public tidy table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.data.tables.samples import Roles
from twotone_vl.errors import TwoToneError, listing, plural, warn_unused
from twotone_vl.options import Column, Pixels, Range, as_list, checked, filled
from twotone_vl.transforms.array_calls import as_series, takes_arrays
from twotone_vl.transforms.rows.order import rank
from twotone_vl.transforms.rows.series_rows import RowOrder, RowSort, SeriesRows, by_option, read_rows
from twotone_vl.transforms.scales.line_scales import fit_line_scales, fit_split_scales, in_gray
from twotone_vl.transforms.scales.scale import Base, Breaks, Levels, Origin, Positive, Scale, ScaleOptions, SeriesScale
from twotone_vl.transforms.series.aggregate import Aggregate
from twotone_vl.transforms.series.channels import SeriesFields, read_series_fields
from twotone_vl.transforms.series.data_options import DataOptions
from twotone_vl.transforms.series.periods import Period
from twotone_vl.transforms.series.prepare import Resolution
from twotone_vl.transforms.series.running import Derive
from twotone_vl.transforms.series.wrap import WrappedRows
from twotone_vl.transforms.strips import UNREDUCED, StripSamples, read_strips, state_names

MAX_LINES = 20_000  # each is an image of its own

Quantiles = Sequence[Annotated[float, Range(0, 1)]]


@dataclass(frozen=True)
class LineWidth:
    """The width to `aim` for, and the `most` that is allowed."""

    aim: int
    most: int

    def fit(self, rows: WrappedRows) -> int:
        """Unless the width is fixed, every sample gets the same whole number of pixels."""
        samples = max(1, round(rows.length / rows.step))
        return self.most if self.aim == self.most else min(self.most, samples * max(1, round(self.aim / samples)))

    def room(self, lines: int, variables: int) -> int:
        if lines > MAX_LINES:
            raise TwoToneError(
                f"The chart would have {lines:,} lines; the limit is {MAX_LINES:,}. Take a sample of the series, or "
                "combine them with a coarser series= and aggregate='mean'."
            )
        return self.most


@dataclass(frozen=True)
class ColorLines(SeriesRows):
    """The numbers that `color_lines_table` returns and `color_lines` draws. A `table` of width 0 is not reduced."""

    @property
    def scale(self) -> Scale:
        """The first scale. Any others differ from it in their thresholds alone."""
        return self.table.samples.scales.scales[0]

    @cached_property
    def gray_scale(self) -> Scale:
        """The same scale for the lines outside a brush."""
        return in_gray(self.scale)

    @cached_property
    def strip_samples(self) -> StripSamples:
        """The same samples on scales for two-tone strips."""
        samples = self.table.samples
        return replace(samples, scales=fit_split_scales(samples.prepared, samples.scale_options, samples.scales))

    def color_index(self, series: Ints, values: Floats) -> Ints:
        """The color of each value of the given series, as an index into the palettes of both scales."""
        index, scales = np.empty(values.size, int), self.table.samples.scales
        for scale, rows, own in scales.split(0, np.broadcast_to(series, values.shape).ravel(), values.ravel()):
            index[rows] = scale.color_index(own)
        return index.reshape(values.shape)


def read_lines(
    fields: SeriesFields, carried: list[list[Any]], step: str | float | None, width: LineWidth | None
) -> ColorLines:
    """The user's table as lines. `carried` has the columns of `attributes=`, `group_by=` and `detail=`."""

    def centered(scale: ScaleOptions) -> ScaleOptions:
        """Among changes, zero has the neutral color."""
        changes = fields.options.derive and scale.origin is None and scale.scale == "linear"
        return replace(scale, origin=0) if changes else scale

    resolution = Resolution(width.room) if width else None
    samples = read_strips(fields, resolution, lambda found, scale: fit_line_scales(found, centered(scale)), ["series"])
    samples = replace(samples, scale_options=centered(samples.scale_options))
    if len(variables := samples.prepared.variables) > 1:
        raise TwoToneError(
            f"Color lines show one variable, but y= names {listing(each.variable for each in variables)}. "
            "Make a chart for each, and combine them with | or &."
        )
    table = samples.in_rows(step, None, 0)
    attributes, group_by, _ = by_option(fields.roles.attributes, carried)
    rows = read_rows(replace(table, width=width.fit(table.rows)) if width else table, attributes, group_by)
    return ColorLines(rows.table, rows.attributes, rows.groups)


def order_lines(
    lines: ColorLines,
    options: DataOptions,
    brush: Quantiles | None,
    brush_values: Sequence[float] | None,
    brush_sort: RowSort | None,
) -> RowOrder:
    """Read the first brushes, and the `options` sort and reverse."""
    shown, reverse = lines.sort_key(options.sort), options.reverse
    if brush_sort is not None and brush is None and brush_values is None:
        raise TwoToneError("brush_sort= says where a preset brush is made. Give brush= or brush_values= too.")
    under = shown if brush_sort is None else lines.sort_key(brush_sort, "brush_sort")
    if brush_values is not None and under.x is None:
        raise TwoToneError(f"brush_values= applies at one x, not to {under.label!r}. Give that x as brush_sort=.")
    ranks = None if brush is None else _quantile_ranks(under.key, brush, reverse)
    values = None if brush_values is None else _check_pair(brush_values, "brush_values", "[40, 70]")
    return RowOrder(shown, reverse, under, ranks, values)


@checked
@takes_arrays(as_series)
def color_lines_table(
    data: Any,
    *,
    x: Column | Sequence[Column] | None = None,
    y: Column | Sequence[Column] | None = None,
    series: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    attributes: Column | Sequence[Column] | None = None,
    group_by: Column | None = None,
    detail: Column | Sequence[Column] | None = None,
    sort: RowSort = "input",
    reverse: bool = False,
    brush: Quantiles | None = None,
    brush_values: Sequence[float] | None = None,
    brush_sort: RowSort | None = None,
    combine: Literal["and", "or"] = "and",
    levels: Levels | None = None,
    scale: SeriesScale = "linear",
    base: Base | None = None,
    period: Positive | None = None,
    breaks: Breaks = "round",
    origin: Origin | None = None,
    palette: PaletteLike | Mapping[str, str] | None = None,
    scale_by: Literal["all", "series"] | None = None,
    aggregate: Aggregate | None = None,
    resample: Period | None = None,
    smooth: Period | None = None,
    accumulate: Period | None = None,
    derive: Derive | None = None,
    x_range: Sequence[Any] | None = None,
    step: str | Positive | None = None,
    width: Pixels | None = None,
) -> pd.DataFrame:
    """Compute the place of each line and the color of each sample.

    The options are those of `color_lines`. With `width`, the table is what a chart of that width draws. Without it, the
    samples are not reduced.

    Returns
    -------
    pandas.DataFrame
        A row for each sample, by series in input order and then by x.

        - `series`, `x`, `value`: the sample.
        - `rank`: its line's place, from 0 at the top. The gaps between groups do not count.
        - `brushed`: whether its line is in the brush. With no brush, every line is.
        - `color`: as it is drawn, so a gray outside the brush; none for a missing value.
        - `start`, `end`: only with `width` or `step`; what the sample covers, on the chart's x.
        - A column for each of `attributes`, `group_by` and `detail`, with '_attribute' after a name that is one of
          the above.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> towns = {"town": ["a", "b", "c"], "Jan": [5, -3, 1], "Feb": [6, 0, 9]}
    >>> table = tt.color_lines_table(towns, series="town", sort="Feb", brush=[0.5, 1], brush_sort="Jan")
    >>> table.query("x == 'Feb'")[["series", "value", "rank", "brushed"]]
      series  value  rank  brushed
    1      a    6.0     1     True
    3      b    0.0     0    False
    5      c    9.0     2    False
    """
    carried = [as_list(attributes), as_list(group_by), as_list(detail)]
    fields = read_series_fields(data, Roles(x, y, series, columns, [*chain(*carried)]), filled(DataOptions, locals()))
    lines = read_lines(fields, carried, step, LineWidth(width, width) if width else None)
    order = order_lines(lines, fields.options, brush, brush_values, brush_sort)
    warn_unused(
        "without both brush= and brush_values=", combine=combine != "and" and not (order.ranks and order.values)
    )

    samples, places = lines.samples, {}
    if width or step is not None:
        drawn_as = lines.table if width else replace(lines.table, width=UNREDUCED)
        cells, places = drawn_as.cells, drawn_as.places()
        samples = replace(samples, series=cells.series, x=cells.x, value=cells.value)
    brushed = order.brushed(combine == "or")[samples.series]
    palettes = np.array([lines.gray_scale.palette, lines.scale.palette], dtype=object)
    colors = palettes[brushed.astype(int), lines.color_index(samples.series, samples.value)]
    table = pd.DataFrame(
        {
            "series": samples.series_column(),
            "x": samples.axis.values(samples.x),
            "value": state_names(samples.value, lines.scale.states) if lines.scale.states else samples.value.copy(),
            "rank": rank(order.shown.key, order.reverse, lines.group_key)[samples.series],
            "brushed": brushed,
            "color": np.where(np.isnan(samples.value), None, colors),
            **places,
        }
    )
    beside = samples.attributes.iloc[samples.series].reset_index(drop=True)
    beside = beside.rename(columns=lambda label: f"{label}_attribute" if label in table else label)
    return pd.concat([table, beside], axis=1)


def _quantile_ranks(key: Floats, quantiles: Sequence[float], reverse: bool) -> range:
    """The ranks of the lines between two quantiles. Lines with no key are in no quantile."""
    low, high = _check_pair(quantiles, "brush", "[0.75, 1] for the top quartile")
    count = int(np.sum(~np.isnan(key)))
    start, stop = int(low * count + 0.5), int(high * count + 0.5)
    if start == stop:
        raise TwoToneError(
            f"brush=[{low:g}, {high:g}] holds none of the {plural(count, 'line')} that have a value to sort by. "
            "Widen it, or sort by something else."
        )
    return range(count - stop, count - start) if reverse else range(start, stop)


def _check_pair(pair: Sequence[float], option: str, example: str) -> tuple[float, float]:
    """The two ends of a range."""
    ends = [float(end) for end in pair]
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise TwoToneError(f"{option}= must be two numbers, the lower first, such as {example}; not {ends}.")
    return ends[0], ends[1]
