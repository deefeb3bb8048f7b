"""All the scales of a chart of series: one in all, or one for each variable or for each series."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from twotone_vl.color.ramps import HUE_FAMILIES
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.errors import TwoToneError
from twotone_vl.options import is_list
from twotone_vl.transforms.rows.series import statistic
from twotone_vl.transforms.scales.auto_noise import values_to_fit
from twotone_vl.transforms.scales.fit import count_outside, fit_scale, warn_outside
from twotone_vl.transforms.scales.rounding import difference
from twotone_vl.transforms.scales.scale import ZERO_COLOR, Negative, Scale, ScaleOptions, Status, Style
from twotone_vl.transforms.series.prepare import Prepared


@dataclass(frozen=True)
class ValueColors:
    """How each value is painted: `lower` up to `fraction` of the height, `upper` above. Both index `colors`."""

    interval: Ints
    fraction: Floats
    status: Ints
    upper: Ints
    lower: Ints
    colors: list[str]


@dataclass(frozen=True)
class ScaleSet:
    """A chart's scales. `index[variable, series]` says which one a row uses, for its values less `shift`.

    With `families`, the scales are `by` series, but some like series were given the same one.
    """

    scales: list[Scale]
    index: Ints
    shift: Floats
    by: str
    style: Style = "two-tone"
    negative: Negative = "mirror"
    families: bool = False

    def paint(self, variable: Ints, series: Ints, values: Floats) -> ValueColors:
        """The colors of values in the given rows."""
        return self.paint_on(self.index[variable, series], _less(values, self.shift[variable, series]))

    def paint_on(self, numbers: Ints, values: Floats) -> ValueColors:
        """The colors of values on the scales with the given numbers."""
        size = len(values)
        interval, upper, lower = np.zeros(size, np.int64), np.zeros(size, np.int32), np.zeros(size, np.int32)
        fraction, status = np.zeros(size), np.zeros(size, np.int8)
        colors = {ZERO_COLOR: 0}
        for number, rows in _by_number(numbers):
            scale = self.scales[number]
            interval[rows], fraction[rows], status[rows] = scale.locate(values[rows])
            if self.style in ("discrete", "continuous") or scale.kind == "nominal":
                own = scale.palette
                above = below = scale.color_index(values[rows])
                fraction[rows] = 0
            else:
                own, within = list(scale.colors), interval[rows] % scale.intervals
                mirrored = within < ((scale.center or 0) if (self.style, self.negative) == ("horizon", "mirror") else 0)
                above, below = within + mirrored, within + ~mirrored
                fraction[rows] = np.where(mirrored, 1 - fraction[rows], fraction[rows])
            shared = np.array([colors.setdefault(color, len(colors)) for color in own])
            upper[rows], lower[rows] = shared[above], shared[below]
        zero = status == Status.ZERO
        upper[zero] = lower[zero] = 0
        fraction[status == Status.MISSING] = 0
        return ValueColors(interval, fraction, status, upper, lower, list(colors))

    def split(self, variable: Ints | int, series: Ints, values: Floats) -> Iterator[tuple[Scale, Ints | slice, Floats]]:
        """Each scale that the values use, with the places of its values and those values less their origin."""
        values = _less(values, self.shift[variable, series])
        for number, rows in _by_number(self.index[variable, series]):
            yield self.scales[number], rows, values[rows]


Fit = Callable[[Prepared, ScaleOptions], ScaleSet]


def fit_scales(prepared: Prepared, options: ScaleOptions) -> ScaleSet:
    """The scales for tidy samples, with a warning if the user's own levels leave values out."""
    variables, columns = prepared.variables, [aggregation.column for aggregation in prepared.aggregations]
    distinct = list(dict.fromkeys(columns))
    apart = options.dicts or (len(distinct) > 1 and options.scale != "nominal")
    by = options.scale_by or ("variable" if apart else "all")
    shift = np.zeros((len(variables), len(variables[0].keys)))
    index = np.zeros(shift.shape, int)
    groups: dict[tuple[str, int], list[Floats]] = {}  # by column and series, as far as they have their own scales
    for v, (samples, column) in enumerate(zip(variables, columns, strict=True)):
        if isinstance(origin := options.of(column).origin, str):
            shift[v] = np.nan_to_num(statistic(samples, origin))
        values = _less(samples.value, shift[v, samples.series])
        parts = samples.slices() if by == "series" else [slice(None)]
        for s, part in enumerate(parts):
            groups.setdefault((columns[0] if by == "all" else column, s), []).append(values[part])
        for more in prepared.extremes[v : v + 1]:
            for s, part in enumerate(more.slices() if by == "series" else parts):
                groups[columns[0] if by == "all" else column, s].append(_less(more.value, shift[v, more.series])[part])
        index[v] = (0 if by == "all" else distinct.index(column)) * len(parts) + np.arange(len(parts))
    scales, outside = [], []
    joined = {key: np.concatenate(pieces) for key, pieces in groups.items()}
    fitted = values_to_fit(joined, variables[0].names, options.automatic)
    for (column, _), values in fitted.items():
        own = replace(options.of(column), default_palette=HUE_FAMILIES[distinct.index(column) % len(HUE_FAMILIES)])
        if by == "series" and is_list(own.levels):
            raise TwoToneError("scale_by='series' picks thresholds for each series. Give levels= a count.")
        scales.append(fit_scale(values, own, column))
        if is_list(own.levels):
            outside += count_outside(scales[-1], values, column)
    warn_outside(outside)
    families = len(set(map(id, fitted.values()))) < len(fitted)
    return ScaleSet(scales, index, shift, by, options.style, options.negative, families)


def _less(values: Floats, shift: Floats) -> Floats:
    return difference(values, shift) if shift.any() else values


def _by_number(numbers: Ints) -> Iterator[tuple[int, Ints | slice]]:
    if numbers.min() == numbers.max():
        yield int(numbers[0]), slice(None)
        return
    order = np.argsort(numbers, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1):
        yield int(numbers[rows[0]]), rows
