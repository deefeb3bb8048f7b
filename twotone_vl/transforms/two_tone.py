"""The public tidy table of two-tone strips."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.color.ramps import PaletteLike
from twotone_vl.data.samples import Roles, Samples
from twotone_vl.options import Column, checked
from twotone_vl.transforms.aggregate import Aggregate
from twotone_vl.transforms.prepare import prepare
from twotone_vl.transforms.scales import Base, Coloring, Levels, ScaleKind, Status
from twotone_vl.transforms.tones import ScaleBy, ScaleSet, fit_scales


@checked
def two_tone_table(
    data: Any,
    *,
    x: Column | None = None,
    y: Column | Sequence[Column] | None = None,
    series: Column | Sequence[Column] | None = None,
    columns: Sequence[Column] | None = None,
    levels: Levels = 6,
    scale: ScaleKind = "linear",
    base: Base | None = None,
    palette: PaletteLike | None = None,
    scale_by: ScaleBy = "all",
    aggregate: Aggregate | None = None,
) -> pd.DataFrame:
    """Compute the two colors of each sample and the height of the boundary between them.

    The options are those of `two_tone`.

    Returns
    -------
    pandas.DataFrame
        A row a sample, by series in input order and then by x.

        - `series`, `x`, `value`: the sample.
        - `interval`: the i for which threshold i <= value < threshold i + 1.
        - `fraction`: the lower part's share of the height, from 0 to 1.
        - `lower_color`, `upper_color`: the colors of thresholds i + 1 and i.
        - `status`: 'ok', 'missing', 'below' or 'above' the levels (clamped), or 'zero' on a log scale.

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
    variables = prepare(data, Roles(x, y, series, columns), aggregate).variables
    scales = fit_scales(variables, Coloring(levels, scale, base, palette), scale_by)
    tables = [_table(samples, number, scales) for number, samples in enumerate(variables)]
    if len(tables) == 1:
        return tables[0]
    return pd.concat(
        [table.assign(variable=samples.variable) for table, samples in zip(tables, variables, strict=True)],
        ignore_index=True,
    )


def _table(samples: Samples, variable: int, scales: ScaleSet) -> pd.DataFrame:
    tones = scales.tones(np.full(len(samples.x), variable), samples.series, samples.value)
    missing = tones.status == Status.MISSING
    unplaced = missing | (tones.status == Status.ZERO)
    colors = pd.array([*tones.colors, None], dtype=object)
    return pd.DataFrame(
        {
            "series": samples.series_column(),
            "x": samples.axis.values(samples.x),
            "value": samples.value.copy(),
            "interval": pd.arrays.IntegerArray(tones.interval.astype(np.int64), unplaced),
            "fraction": np.where(unplaced, np.nan, tones.fraction),
            "lower_color": colors[np.where(missing, -1, tones.lower)],
            "upper_color": colors[np.where(missing, -1, tones.upper)],
            "status": np.array([status.name.lower() for status in Status], dtype=object)[tones.status],
        }
    )
