"""What a saved page must know to list the values of a chart of rows. export/page/cells.js reads it."""

from collections.abc import Sequence

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.guides.captions import Captions
from twotone_vl.charts.rows.series_data import x_title
from twotone_vl.charts.vega.layers import Spec
from twotone_vl.transforms.strips import StripTable

_NO_GAP = {"filter": "isValid(datum.__value) || indexof('' + datum.__label, 'after ') != 0"}


def page_facts(
    cells: Sequence[Spec], x: str, values: Sequence[str], reduced: str | None, number: str = "__series"
) -> Spec:
    """The fact `page`, with the titles of `x` and of each variable's `values`, and how those were `reduced`.

    After the chart's own lookups, the transforms `cells` make a datum of each cell, with its `__label`, `__value`,
    `__start` and `__end`. The field `number` has its row's place among the fact `names`.
    """
    return {"cells": list(cells), "x_title": x, "value_titles": list(values), "reduced": reduced, "number": number}


def series_facts(
    table: StripTable, captions: Captions, x: XScale, cells: Sequence[Spec], number: str = "__series"
) -> Spec:
    """The same for a table of series. A value that is a state's code is named from `states`."""
    samples = table.samples
    reduced = " ".join(captions.processing(table)) if table.pooled or samples.prepared.bins else None
    states = [samples.states(variable) or None for variable in range(len(samples.columns))]
    facts = page_facts([*cells, _NO_GAP], x_title(x), captions.tooltip_titles(), reduced, number)
    return facts | {"states": states, "reversed": x.reversed}
