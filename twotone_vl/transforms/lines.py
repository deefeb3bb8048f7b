"""Color lines (Matković et al. 2007, section 3): their scales, their orders, and their public tidy table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from twotone_vl import option_help
from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.errors import TwoToneError, listing, warn_unused
from twotone_vl.limits import detail_width
from twotone_vl.options import Column, Pixels, checked, documented
from twotone_vl.transforms.array_calls import as_series, takes_arrays
from twotone_vl.transforms.rows.clustering import Method
from twotone_vl.transforms.rows.distances import Metric
from twotone_vl.transforms.rows.model import read_pair, with_columns
from twotone_vl.transforms.rows.series_rows import (
    LINES,
    RowSort,
    SeriesCall,
    SeriesRows,
    before_collapse,
    collapsed,
    read_call,
    read_rows,
)
from twotone_vl.transforms.rows.sortable import Collapse, Groups, Quantiles, RowName
from twotone_vl.transforms.scales.line_scales import fit_line_scales, fit_split_scales, in_gray
from twotone_vl.transforms.scales.scale import Base, Breaks, Levels, Origin, Positive, Scale, ScaleOptions, SeriesScale
from twotone_vl.transforms.scales.scale_attrs import blend_at_thresholds
from twotone_vl.transforms.scales.scale_set import ScaleSet
from twotone_vl.transforms.series.aggregate import Aggregate
from twotone_vl.transforms.series.baseline import Baseline
from twotone_vl.transforms.series.periods import Period
from twotone_vl.transforms.series.prepare import Prepared, Resolution
from twotone_vl.transforms.series.running import Derive
from twotone_vl.transforms.series.wrap import WrappedRows
from twotone_vl.transforms.strips import UNREDUCED, StripSamples, StripTable, read_strips, state_names
from twotone_vl.transforms.zoom import Zoom

MAX_LINES = 20_000  # each is an image of its own


@dataclass(frozen=True)
class LineWidth:
    """The width to `aim` for, and the `most` that is allowed. A chart that `zooms` keeps more samples than that."""

    aim: int
    most: int
    zooms: bool = False

    def fit(self, rows: WrappedRows) -> int:
        """Unless the width is fixed, every sample gets the same whole number of pixels."""
        samples = max(1, round(rows.length / rows.step))
        return self.most if self.aim == self.most else min(self.most, samples * max(1, round(self.aim / samples)))

    def room(self, lines: int) -> int:
        if lines > MAX_LINES:
            raise TwoToneError(
                f"The chart would have {lines:,} lines; the limit is {MAX_LINES:,}. Take a sample of the series, or "
                "draw a line for each of some groups with collapse='median'."
            )
        return detail_width(self.most, lines) if self.zooms else self.most


@dataclass(frozen=True)
class ColorLines(SeriesRows):
    """The numbers that `color_lines_table` returns and `color_lines` draws. A `table` of width 0 is not reduced.

    `brush_values` is a second brush, beside that of the rows: an x, and the least and the greatest value there.
    """

    brush_values: tuple[float, float, float] | None

    def in_brushes(self, union: bool) -> np.ndarray:
        """Whether each line is in every brush at first, or in any. With no brush, all are."""
        tests = [np.isin(np.arange(self.count), self.brushed)] if len(self.brushed) else []
        if self.brush_values:
            (_, low, high), key = self.brush_values, self.brush_sort.key
            tests.append((low <= key) & (key <= high))
        return np.asarray((np.any if union else np.all)(tests or [np.ones(self.count, bool)], axis=0))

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
    call: SeriesCall,
    brush_values: Sequence[float] | None,
    width: LineWidth | None,
    *,
    resorts: bool = False,
    zoom: Zoom | None = None,
) -> tuple[ColorLines, StripTable]:
    """The user's table as lines. With `resorts`, a reader can sort them in other ways.

    The table to paint is theirs, or with a `zoom` that of its view.
    """
    fields = call.fields

    def centered(scale: ScaleOptions) -> ScaleOptions:
        """Among changes, zero has the neutral color."""
        changes = (
            (fields.options.derive or fields.options.baseline) and scale.origin is None and scale.scale == "linear"
        )
        return replace(scale, origin=0) if changes else scale

    def fit(prepared: Prepared, scale: ScaleOptions) -> ScaleSet:
        return fit_line_scales(prepared, centered(scale))

    resolution = Resolution(lambda lines, _: width.room(1 if call.ordering.collapse else lines)) if width else None
    samples = (zoom.read if zoom else read_strips)(fields, resolution, before_collapse(call, fit), ["series"])
    samples = replace(samples, scale_options=centered(samples.scale_options))
    if len(variables := samples.prepared.variables) > 1:
        raise TwoToneError(
            f"Color lines show one variable, but y= names {listing(each.variable for each in variables)}. "
            "Make a chart for each, and combine them with | or &."
        )
    call, samples = collapsed(call, samples, fit)
    table = samples.in_rows(fields.options)
    table = replace(table, width=width.fit(table.rows), zooms=width.zooms) if width else table
    rows = read_rows(call, table.unzoomed, LINES, resorts=resorts)
    if brush_values is None:
        return ColorLines(**vars(rows), brush_values=None), table
    if (x := rows.brush_sort.x) is None:
        raise TwoToneError(
            f"brush_values= applies at one x, not to {rows.brush_sort.label!r}. Give that x as brush_sort=."
        )
    return ColorLines(**vars(rows), brush_values=(x, *read_pair(brush_values, "brush_values", "[40, 70]"))), table


@checked
@takes_arrays(as_series)
@documented(option_help.SERIES)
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
    like: RowName | None = None,
    sort_range: Sequence[Any] | None = None,
    groups: Groups | None = None,
    method: Method | None = None,
    metric: Metric = "euclidean",
    collapse: Collapse | None = None,
    brush: Quantiles | None = None,
    brush_series: Sequence[Any] | None = None,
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
    baseline: Baseline | None = None,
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
        - `group`: only with `groups`; numbered from 1 at the top. If you have a column of that name, it is `group_`.
        - `original`, `baseline`, `count`, `lower_quartile`, `upper_quartile`: as in `two_tone_table`.

        `attrs["scale"]` has the scale's `kind`, its `thresholds` and their `colors`, or its `states` if it is nominal.
        With a scale for each series, it is a dict of those by name.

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
    lines, _ = read_lines(read_call(data, locals()), brush_values, LineWidth(width, width) if width else None)
    both = len(lines.brushed) and lines.brush_values
    warn_unused("without both brush= and brush_values=", combine=combine != "and" and not both)

    samples, places = lines.samples, {}
    if width or step is not None:
        drawn_as = lines.table if width else replace(lines.table, width=UNREDUCED)
        cells, places = drawn_as.cells, drawn_as.places()
        samples = replace(samples, series=cells.series, x=cells.x, value=cells.value, inputs=drawn_as.inputs)
    brushed = lines.in_brushes(combine == "or")[samples.series]
    palettes = np.array([lines.gray_scale.palette, lines.scale.palette], dtype=object)
    colors = palettes[brushed.astype(int), lines.color_index(samples.series, samples.value)]
    table = pd.DataFrame(
        {
            "series": samples.series_column(),
            "x": samples.axis.values(samples.x),
            "value": state_names(samples.value, lines.scale.states) if lines.scale.states else samples.value.copy(),
            "rank": lines.rank[samples.series],
            "brushed": brushed,
            "color": np.where(np.isnan(samples.value), None, colors),
            **places,
        }
    )
    beside = samples.attributes.iloc[samples.series].reset_index(drop=True)
    beside = beside.rename(columns=lambda label: f"{label}_attribute" if label in table else label)
    cut = [] if lines.cut is None else [("group", lines.cut[samples.series])]
    table = with_columns(dict(table.items()), [*beside.items(), *cut, *samples.inputs.items()])
    table.attrs["scale"] = lines.table.samples.scale_attrs(blend_at_thresholds)
    return table
