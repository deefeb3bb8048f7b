"""The public tidy table of two-tone strips."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.samples import Roles, Samples
from twotone_vl.options import Column, bundle, checked
from twotone_vl.transforms.encoding import Encoding
from twotone_vl.transforms.scales.scale import (
    Base,
    Breaks,
    Levels,
    Negative,
    Origin,
    Positive,
    ScaleBy,
    ScaleKind,
    Status,
    Style,
)
from twotone_vl.transforms.scales.scale_set import ScaleSet
from twotone_vl.transforms.series.aggregate import Aggregate
from twotone_vl.transforms.series.periods import Period


@checked
def two_tone_table(
    data: Any,
    *,
    x: Column | Sequence[Column] | None = None,
    y: Column | Sequence[Column] | None = None,
    series: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    levels: Levels | Mapping[str, Levels] | None = None,
    scale: ScaleKind | Mapping[str, ScaleKind] = "linear",
    base: Base | Mapping[str, Base] | None = None,
    period: Positive | Mapping[str, Positive] | None = None,
    breaks: Breaks | Mapping[str, Breaks] = "round",
    origin: Origin | Mapping[str, Origin] | None = None,
    palette: PaletteLike | Mapping[str, PaletteLike] | None = None,
    scale_by: ScaleBy | None = None,
    style: Style = "two-tone",
    negative: Negative = "mirror",
    aggregate: Aggregate | Sequence[Aggregate] | Mapping[str, Aggregate] | None = None,
    resample: Period | None = None,
    smooth: Period | Mapping[str, Period] | None = None,
    accumulate: Period | Mapping[str, Period] | None = None,
) -> pd.DataFrame:
    """Compute the two colors of each sample and the height of the boundary between them.

    The options are those of `two_tone`. The table is not reduced to a width.

    Returns
    -------
    pandas.DataFrame
        A row a sample, by series in input order and then by x.

        - `series`, `x`, `value`: the sample.
        - `interval`: the i for which threshold i <= value < threshold i + 1.
        - `fraction`: the lower part's share of the height, from 0 to 1.
        - `lower_color`, `upper_color`: in the two-tone style, the colors of thresholds i + 1 and i.
        - `status`: 'ok', 'missing', 'below' or 'above' the levels (clamped), or 'zero' on a log scale.
        - `variable`: only if each series has several.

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
    prepared, scales = bundle(Encoding, locals()).encode(data, Roles(x, y, series, columns))
    tables = [_table(samples, number, scales) for number, samples in enumerate(prepared.variables)]
    if len(tables) == 1:
        return tables[0]
    named = [table.assign(variable=each.variable) for table, each in zip(tables, prepared.variables, strict=True)]
    return pd.concat(named, ignore_index=True)


def _table(samples: Samples, variable: int, scales: ScaleSet) -> pd.DataFrame:
    tones = scales.paint(np.full(len(samples.x), variable), samples.series, samples.value)
    missing = tones.status == Status.MISSING
    unplaced = missing | (tones.status == Status.ZERO)
    colors = np.array([*tones.colors, None], dtype=object)
    return pd.DataFrame(
        {
            "series": samples.series_column(),
            "x": samples.axis.values(samples.x),
            "value": samples.value.copy(),
            "interval": pd.arrays.IntegerArray(tones.interval, unplaced),
            "fraction": np.where(unplaced, np.nan, tones.fraction),
            "lower_color": colors[np.where(missing, -1, tones.lower)],
            "upper_color": colors[np.where(missing, -1, tones.upper)],
            "status": np.array([status.name.lower() for status in Status], dtype=object)[tones.status],
        }
    )
