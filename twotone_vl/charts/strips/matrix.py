"""A matrix of strips: a row key by a column key, with a series in each cell (Saito et al. 2005, figure 10)."""

import numpy as np
import pandas as pd

from twotone_vl.charts.parts.canvas import Guides, Label
from twotone_vl.charts.parts.ticks import row_labels
from twotone_vl.charts.strips.layout import LABEL_LIMIT, Placement, Stack, beside, widest
from twotone_vl.data.frames import Ints, to_name
from twotone_vl.data.samples import Samples

CELL_GAP = 6


def matrix(stack: Stack, samples: Samples) -> Placement:
    """Rows by the first key column and columns by the second."""
    (row, row_names), (column, column_names) = (_places(samples.keys.iloc[:, i], stack.order) for i in (0, 1))
    down, across, guides = stack.panel + CELL_GAP, stack.width + CELL_GAP, Guides()
    width, height = len(column_names) * across - CELL_GAP, len(row_names) * down - CELL_GAP
    first = pd.Series(column * across).groupby(row).min().tolist()  # in a triangle, names follow the diagonal
    guides.labels += [beside(first[i], i * down + stack.panel / 2, name) for i, name in enumerate(row_names)]
    outermost = min(x - widest([name]) for x, name in zip(first, row_names, strict=True))
    slanted = widest(column_names) > across
    for i, name in enumerate(column_names):
        middle = i * across + stack.width / 2
        guides.labels.append(
            Label(middle - 8, -7, name, limit=LABEL_LIMIT, angle=-30) if slanted else Label(middle, -9, name, "center")
        )
    above = round(widest(column_names) / 2 + 8 if slanted else 16) + 16
    row_title, column_title = map(str, samples.keys.columns)
    guides.labels.append(Label(width / 2, 7 - above, column_title, "center", heading=True))
    guides.labels.append(
        Label(
            outermost - 12, stack.panel / 2 if any(first) else height / 2, row_title, "center", heading=True, angle=-90
        )
    )
    return Placement(column * across, row * down, width, height, guides, above, note=extent_note(stack, samples))


def _places(keys: pd.Series, order: Ints) -> tuple[Ints, list[str]]:
    """Each series' place among the distinct keys: as an ordered categorical has them, or else as the series come."""
    ordered = isinstance(keys.dtype, pd.CategoricalDtype) and keys.cat.ordered
    places, distinct = pd.factorize(keys.iloc[order], sort=ordered, use_na_sentinel=False)
    return places[np.argsort(order)], [to_name(key) for key in distinct]


def extent_note(stack: Stack, samples: Samples) -> str:
    """What an axis would say, for layouts that have no room for one."""
    if stack.rows.wrap is None:
        first, last = samples.axis.labels(np.array([samples.x.min(), samples.x.max()]))
        return f"Each strip runs from {first} to {last}."
    labels = row_labels(stack.rows)
    return f"The top row of each series starts at {labels[0]}, and the bottom one at {labels[-1]}."
