"""Attributes: side columns of numbers, times or categories, with one value for each row."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.color.categories import categorical
from twotone_vl.color.ramps import get_ramp
from twotone_vl.data.tables.axis import Axis, read_axis
from twotone_vl.data.tables.frames import Floats, Ints, is_numeric, to_name, to_numbers
from twotone_vl.data.times.dates import calendar_order
from twotone_vl.transforms.scales.scale import Scale
from twotone_vl.transforms.scales.thresholds import round_thresholds

MOST_SWATCHES = 10  # more categories than this are shown along a ramp
ATTRIBUTE_RAMPS = ("moss", "plum", "clay", "ocean")
RAMP_STEPS = 32


@dataclass(frozen=True)
class Attribute:
    """`key` holds each row's position on `axis`, NaN where it has none. `edges` cut the range into equal bins."""

    axis: Axis
    key: Floats
    edges: Floats

    @property
    def name(self) -> str:
        return self.axis.title

    @property
    def categorical(self) -> bool:
        return self.axis.kind == "category"

    @property
    def categories(self) -> tuple[str, ...]:
        return self.axis.categories

    @property
    def place(self) -> Floats:
        """Each row's position from 0 to 1."""
        return self.place_of(self.key)

    def place_of(self, keys: Floats) -> Floats:
        return (keys / 2 - self.edges[0] / 2) / (self.edges[-1] / 2 - self.edges[0] / 2)

    @property
    def bins(self) -> Ints:
        """Each row's bin or category, -1 where it has none."""
        found = np.minimum(np.searchsorted(self.edges, self.key, "right"), len(self.edges) - 1) - 1
        return np.where(np.isnan(self.key), -1, found)

    def texts(self, bins: Ints) -> np.ndarray:
        """The category with each number, or None for -1."""
        return np.array([*self.categories, None], dtype=object)[bins]

    def shown(self) -> list[Any]:
        """Each row's value as a number or a text, None where it has none."""
        known = ~np.isnan(self.key)
        values = np.full(len(known), None, dtype=object)
        values[known] = self.key[known].tolist() if self.axis.kind == "number" else self.axis.labels(self.key[known])
        return values.tolist()


def read_attribute(column: pd.Series) -> Attribute:
    """Numbers and times keep their order. Names are in their categories' order, the calendar's or the alphabet's."""
    title = str(column.name)
    if column.isna().all():
        return Attribute(Axis("number", title), np.full(len(column), np.nan), np.array([0.0, 1.0]))
    if is_numeric(column):
        key = to_numbers(column)
        known = key[~np.isnan(key)]
        edges = round_thresholds(known.min(), known.max(), 14) if len(known) else [0.0, 1.0]
        return Attribute(Axis("number", title), key, np.array(edges))
    if column.dtype.kind in "mM" or isinstance(column.dtype, pd.PeriodDtype):
        axis, key = read_axis(column)
        return Attribute(axis, key, np.linspace(np.nanmin(key), max(np.nanmax(key), np.nanmin(key) + 1e6), 13))
    codes, distinct = pd.factorize(column, sort=isinstance(column.dtype, pd.CategoricalDtype))
    names = [to_name(item) for item in distinct]
    order = list(range(len(names)))
    if not (isinstance(column.dtype, pd.CategoricalDtype) and column.cat.ordered):
        calendar = calendar_order(names)
        order.sort(key=lambda i: calendar[0][i] if calendar else names[i].casefold())
    key = np.append(np.argsort(order), np.nan)[codes]
    return _categories(title, [names[i] for i in order], key)


def read_categories(column: pd.Series) -> Attribute:
    """Each distinct value as a category, numbers too, in the order that pandas sorts them in."""
    try:
        codes, distinct = pd.factorize(column, sort=True)
    except TypeError:  # cells that cannot be hashed or compared
        codes, distinct = pd.factorize(column.map(str, na_action="ignore"), sort=True)
    return _categories(to_name(column.name), [to_name(item) for item in distinct], np.where(codes < 0, np.nan, codes))


def _categories(title: str, names: list[str], key: Floats) -> Attribute:
    return Attribute(Axis("category", title, tuple(names)), key, np.arange(len(names) + 1, dtype=np.float64) - 0.5)


def attribute_scale(attribute: Attribute, number: int) -> Scale:
    """The colors for the keys of a chart's attribute with this number: distinct ones, or else a ramp of its own."""
    count = len(attribute.categories)
    if 0 < count <= MOST_SWATCHES:
        fills = list(categorical(count))
    else:
        ramp = get_ramp(ATTRIBUTE_RAMPS[number % len(ATTRIBUTE_RAMPS)])
        fills = ramp.at(np.linspace(0.08, 1, min(count, 2 * RAMP_STEPS) or RAMP_STEPS))
    return Scale.between(attribute.edges[0], attribute.edges[-1], fills)
