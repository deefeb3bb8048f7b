"""Color lines (Matković et al. 2007, section 3): their scales, their orders, and their public tidy table."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.frames import Floats, Ints, to_name
from twotone_vl.data.samples import Roles, Samples
from twotone_vl.errors import TwoToneError, listing, plural, unknown
from twotone_vl.options import Column, Range, as_list, checked, is_list
from twotone_vl.transforms.attributes import Attribute, read_attribute
from twotone_vl.transforms.ordering.order import SORT_WORDS, Sortable, rank
from twotone_vl.transforms.ordering.series import sortable_series
from twotone_vl.transforms.scales.line_scales import fit_line_scales, in_gray
from twotone_vl.transforms.scales.scale import Levels, Positive, Scale, ScaleOptions
from twotone_vl.transforms.scales.scale_set import ScaleSet
from twotone_vl.transforms.series.aggregate import Aggregate, Aggregation
from twotone_vl.transforms.series.prepare import Resolution, SeriesOptions, prepare
from twotone_vl.transforms.series.reduce import Bins
from twotone_vl.transforms.series.spans import Spans

LineScale = Literal["linear", "log", "circular"]
LineSort = str | float | Sequence[Any]
Quantiles = Sequence[Annotated[float, Range(0, 1)]]


@dataclass(frozen=True)
class SortKey:
    """What lines are sorted by: a `key` for each, from the position `x`, an `attribute` or the whole line."""

    label: str
    key: Floats
    x: float | None = None
    attribute: int | None = None


@dataclass(frozen=True)
class ColorLines:
    """Tidy samples of one variable, with what they cover, how they were made and how they are colored."""

    samples: Samples
    spans: Spans
    attributes: list[Attribute]
    scales: ScaleSet
    aggregation: Aggregation
    bins: Bins | None

    @property
    def count(self) -> int:
        return len(self.samples.keys)

    @property
    def scale(self) -> Scale:
        """The first scale. Any others differ from it in their thresholds alone."""
        return self.scales.scales[0]

    @cached_property
    def gray_scale(self) -> Scale:
        """The same scale for the lines outside a brush."""
        return in_gray(self.scale)

    def color_index(self, series: Ints, values: Floats) -> Ints:
        """The color of each value of the given series, as an index into the palettes of both scales."""
        index = np.empty(values.size, int)
        for scale, rows, own in self.scales.split(0, np.broadcast_to(series, values.shape).ravel(), values.ravel()):
            index[rows] = scale.color_index(own)
        return index.reshape(values.shape)

    @property
    def sortable(self) -> Sortable:
        turn = np.ptp(self.scale.thresholds) if self.scale.repeats else None
        return sortable_series(self.samples, self.attributes, turn, self.scale.kind == "nominal")

    def sort_key(self, sort: LineSort, option: str = "sort") -> SortKey:
        """Read a `sort=`, which may also be a value of x. The data's own names come before our words."""
        samples, names = self.samples, [attribute.name for attribute in self.attributes]
        if is_list(sort):  # every line gets a place, so that any can be brushed
            return SortKey("list", rank(self.sortable.key(sort, option)).astype(float))
        text = to_name(sort)
        if text in names:
            return SortKey(text, self.sortable.key(text), attribute=names.index(text))
        if text in SORT_WORDS and text not in samples.axis.categories:
            return SortKey("cluster" if text == "similarity" else text, self.sortable.word_key(text))
        try:
            x = samples.axis.position(sort)
        except TwoToneError:
            error = unknown(f"{option}=", sort, [*names, *SORT_WORDS, *samples.axis.categories])
            raise TwoToneError(
                f"{error} It may be any value of {samples.axis.title!r}, or a column that is in attributes=."
            ) from None
        if not self.spans.start.min() <= x < self.spans.end.max():
            ends = " to ".join(samples.axis.labels(np.array([samples.x.min(), samples.x.max()])))
            raise TwoToneError(f"{option}={sort!r} is outside the data. Give a {samples.axis.title!r} from {ends}.")
        covering = (self.spans.start <= x) & (x < self.spans.end)
        key = np.full(self.count, np.nan)
        key[samples.series[covering]] = samples.value[covering]
        return SortKey(text, key, x=x)


def read_lines(
    data: Any,
    roles: Roles,
    aggregate: str | None,
    step: str | float | None,
    options: ScaleOptions,
    fit: Resolution | None = None,
) -> ColorLines:
    """The user's table as lines."""
    prepared = prepare(data, roles, aggregate, fit, SeriesOptions(circle=lambda _: options.circle))
    if len(prepared.variables) > 1:
        raise TwoToneError(
            f"Color lines show one variable, but y= names {listing(each.variable for each in prepared.variables)}. "
            "Make a chart for each, and combine them with | or &."
        )
    samples = prepared.variables[0]
    scales = fit_line_scales(prepared, options)
    attributes = [read_attribute(column) for _, column in samples.attributes.items()]
    return ColorLines(samples, prepared.spans(step), attributes, scales, prepared.aggregations[0], prepared.bins)


@checked
def color_lines_table(
    data: Any,
    *,
    x: Column | Sequence[Column] | None = None,
    y: Column | Sequence[Column] | None = None,
    series: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    attributes: Column | Sequence[Column] | None = None,
    sort: LineSort = "input",
    reverse: bool = False,
    brush: Quantiles | None = None,
    brush_values: Sequence[float] | None = None,
    brush_sort: LineSort | None = None,
    combine: Literal["and", "or"] = "and",
    levels: Levels | None = None,
    scale: LineScale = "linear",
    palette: PaletteLike | None = None,
    aggregate: Aggregate | None = None,
    step: str | Positive | None = None,
) -> pd.DataFrame:
    """Compute the place of each line and the color of each sample.

    The options are those of `color_lines`.

    Returns
    -------
    pandas.DataFrame
        A row a sample, by series in input order and then by x.

        - `series`, `x`, `value`: the sample.
        - `rank`: its line's place, from 0 at the top.
        - `brushed`: whether its line is in the brush. With no brush, every line is.
        - `color`: as it is drawn, so a gray outside the brush; none for a missing value.
        - A column for each attribute, with '_attribute' after a name that is one of the above.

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
    roles = Roles(x, y, series, columns, as_list(attributes))
    lines = read_lines(data, roles, aggregate, step, ScaleOptions(levels, scale, palette=palette))
    samples = lines.samples
    shown = lines.sort_key(sort)
    check_brush_sort(brush_sort, brush, brush_values)
    under = shown if brush_sort is None else lines.sort_key(brush_sort, "brush_sort")
    tests = []
    if brush is not None:
        tests.append(np.isin(rank(under.key, reverse), quantile_ranks(under.key, brush, reverse)))
    if brush_values is not None:
        low, high = value_range(brush_values, under)
        tests.append((low <= under.key) & (under.key <= high))
    brushed = (np.all if combine == "and" else np.any)(tests or [np.ones(lines.count, bool)], axis=0)[samples.series]
    palettes = np.array([lines.gray_scale.palette, lines.scale.palette], dtype=object)
    colors = palettes[brushed.astype(int), lines.color_index(samples.series, samples.value)]
    table = pd.DataFrame(
        {
            "series": samples.series_column(),
            "x": samples.axis.values(samples.x),
            "value": samples.value.copy(),
            "rank": rank(shown.key, reverse)[samples.series],
            "brushed": brushed,
            "color": np.where(np.isnan(samples.value), None, colors),
        }
    )
    beside = samples.attributes.iloc[samples.series].reset_index(drop=True)
    beside = beside.rename(columns=lambda label: f"{label}_attribute" if label in table else label)
    return pd.concat([table, beside], axis=1)


def check_brush_sort(brush_sort: LineSort | None, *brushes: object) -> None:
    """Refuse a `brush_sort=` that would do nothing."""
    if brush_sort is not None and all(brush is None for brush in brushes):
        raise TwoToneError("brush_sort= says where a preset brush is made. Give brush= or brush_values= too.")


def value_range(values: Sequence[float], under: SortKey) -> tuple[float, float]:
    """The ends of `brush_values=`, which applies at one x."""
    if under.x is None:
        raise TwoToneError(f"brush_values= applies at one x, not to {under.label!r}. Give that x as brush_sort=.")
    return check_pair(values, "brush_values", "[40, 70]")


def quantile_ranks(key: Floats, quantiles: Sequence[float], reverse: bool) -> range:
    """The ranks of the lines between two quantiles. Lines with no key are in no quantile."""
    low, high = check_pair(quantiles, "brush", "[0.75, 1] for the top quartile")
    count = int(np.sum(~np.isnan(key)))
    start, stop = int(low * count + 0.5), int(high * count + 0.5)
    if start == stop:
        raise TwoToneError(
            f"brush=[{low:g}, {high:g}] holds none of the {plural(count, 'line')} that have a value to sort by. "
            "Widen it, or sort by something else."
        )
    return range(count - stop, count - start) if reverse else range(start, stop)


def check_pair(pair: Sequence[float], option: str, example: str) -> tuple[float, float]:
    """The two ends of a range."""
    ends = [float(end) for end in pair]
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise TwoToneError(f"{option}= must be two numbers, the lower first, such as {example}; not {ends}.")
    return ends[0], ends[1]
