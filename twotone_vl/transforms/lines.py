"""The public tidy table of the color lines view."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd

from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.samples import Roles
from twotone_vl.errors import TwoToneError
from twotone_vl.options import Column, as_list, checked
from twotone_vl.transforms.family import Criterion, LineSort, Quantiles, check_pair, quantile_ranks, rank, read_family
from twotone_vl.transforms.scales.scale import Coloring, Levels, Positive
from twotone_vl.transforms.series.aggregate import Aggregate

LineScale = Literal["linear", "log", "circular"]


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
    family = read_family(data, roles, aggregate, step, Coloring(levels, scale, palette=palette))
    samples, shades = family.samples, family.shades
    shown = family.criterion(sort)
    check_brush_sort(brush_sort, brush, brush_values)
    under = shown if brush_sort is None else family.criterion(brush_sort, "brush_sort")
    tests = []
    if brush is not None:
        tests.append(np.isin(rank(under.key, reverse), quantile_ranks(under.key, brush, reverse)))
    if brush_values is not None:
        low, high = value_range(brush_values, under)
        tests.append((low <= under.key) & (under.key <= high))
    brushed = (np.all if combine == "and" else np.any)(tests or [np.ones(family.count, bool)], axis=0)[samples.series]
    colors = np.array([shades.grays, shades.colors], dtype=object)[brushed.astype(int), shades.of(samples.value)]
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


def value_range(values: Sequence[float], under: Criterion) -> tuple[float, float]:
    """The ends of `brush_values=`, which applies at one x."""
    if under.x is None:
        raise TwoToneError(f"brush_values= applies at one x, not to {under.label!r}. Give that x as brush_sort=.")
    return check_pair(values, "brush_values", "[40, 70]")
