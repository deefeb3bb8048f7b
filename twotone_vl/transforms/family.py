"""A family of series, and the orders that its lines can take (Matković et al. 2007, section 3)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from twotone_vl.data.frames import Floats, Ints, to_name
from twotone_vl.data.samples import Roles, Samples
from twotone_vl.errors import TwoToneError, listing, plural, unknown, warn
from twotone_vl.options import Range, is_list
from twotone_vl.transforms.attributes import Attribute, read_attribute
from twotone_vl.transforms.ordering.order import order_series, statistic
from twotone_vl.transforms.ordering.similarity import similarity_ranks
from twotone_vl.transforms.scales.scale import Coloring, Status
from twotone_vl.transforms.scales.shades import Shades, fit_shades
from twotone_vl.transforms.series.aggregate import Aggregation
from twotone_vl.transforms.series.prepare import Resolution, SeriesOptions, prepare
from twotone_vl.transforms.series.reduce import Bins
from twotone_vl.transforms.series.spans import Spans

LineSort = str | float | Sequence[Any]
Quantiles = Sequence[Annotated[float, Range(0, 1)]]

ORDERS = ("input", "name", "similarity")
STATISTICS = ("mean", "median", "min", "max", "first", "last")


@dataclass(frozen=True)
class Criterion:
    """What lines are sorted by: a `key` for each, from the position `x`, an `attribute` or the whole line."""

    label: str
    key: Floats
    x: float | None = None
    attribute: int | None = None


@dataclass(frozen=True)
class Family:
    """Tidy samples of one variable, with what they cover, how they were made and how they are colored."""

    samples: Samples
    spans: Spans
    attributes: list[Attribute]
    shades: Shades
    recipe: Aggregation
    bins: Bins | None

    @property
    def count(self) -> int:
        return len(self.samples.keys)

    def criterion(self, sort: LineSort, option: str = "sort") -> Criterion:
        """Read a `sort=`. The data's own names come before our words."""
        samples, names = self.samples, [attribute.name for attribute in self.attributes]
        if is_list(sort):
            return Criterion("list", np.argsort(order_series(samples, sort)).astype(float))  # type: ignore[arg-type]
        text = to_name(sort)
        if text in names:
            return Criterion(text, self.attributes[names.index(text)].key, attribute=names.index(text))
        if text in (*ORDERS, *STATISTICS) and text not in samples.axis.categories:
            return self.overall(text)
        try:
            x = samples.axis.position(sort)
        except TwoToneError:
            error = unknown(f"{option}=", sort, [*names, *ORDERS, *STATISTICS, *samples.axis.categories])
            raise TwoToneError(
                f"{error} It may be any value of {samples.axis.title!r}, or a column that is in attributes=."
            ) from None
        if not self.spans.start.min() <= x < self.spans.end.max():
            ends = " to ".join(samples.axis.labels(np.array([samples.x.min(), samples.x.max()])))
            raise TwoToneError(f"{option}={sort!r} is outside the data. Give a {samples.axis.title!r} from {ends}.")
        covering = (self.spans.start <= x) & (x < self.spans.end)
        key = np.full(self.count, np.nan)
        key[samples.series[covering]] = samples.value[covering]
        return Criterion(text, key, x=x)

    def overall(self, word: str) -> Criterion:
        """One of `ORDERS` or `STATISTICS`."""
        if word == "similarity":
            scale = self.shades.scale
            return Criterion(word, similarity_ranks(self.samples, np.ptp(scale.thresholds) if scale.repeats else None))
        if word in STATISTICS:
            return Criterion(word, statistic(self.samples, word))
        return Criterion(word, np.argsort(order_series(self.samples, word)).astype(float))


def read_family(
    data: Any,
    roles: Roles,
    aggregate: str | None,
    step: str | float | None,
    coloring: Coloring,
    fit: Resolution | None = None,
) -> Family:
    """The user's table as a family."""
    prepared = prepare(data, roles, aggregate, fit, SeriesOptions(circle=lambda _: coloring.circle))
    if len(prepared.variables) > 1:
        raise TwoToneError(
            f"Color lines show one variable, but y= names {listing(each.variable for each in prepared.variables)}. "
            "Make a chart for each, and combine them with | or &."
        )
    samples = prepared.variables[0]
    shades = fit_shades(samples.value, coloring, samples.variable)
    if outside := int(np.isin(shades.scale.locate(samples.value)[2], [Status.BELOW, Status.ABOVE]).sum()):
        low, *_, high = shades.scale.thresholds
        warn(
            f"{plural(outside, 'value')} of {samples.variable!r} outside levels= ({low:g} to {high:g}) "
            "got the color for out of range. Widen levels= to tell them apart."
        )
    attributes = [read_attribute(column) for _, column in samples.attributes.items()]
    return Family(samples, prepared.spans(step), attributes, shades, prepared.aggregations[0], prepared.bins)


def rank(keys: Floats, reverse: bool = False) -> Ints:
    """Each line's place from the top, for each column of keys. Ties keep input order, and NaN comes last."""
    order = np.argsort(-keys if reverse else keys, axis=0, kind="stable")
    return np.argsort(order, axis=0)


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
