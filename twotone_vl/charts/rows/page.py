"""What a saved page must know to list and compare the values of a chart of rows. The scripts in export/page read it."""

from collections.abc import Sequence

import numpy as np

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.guides.captions import Captions
from twotone_vl.charts.rows.series_data import x_title
from twotone_vl.charts.vega.layers import Spec
from twotone_vl.data.tables.frames import Floats
from twotone_vl.transforms.image import DataImage
from twotone_vl.transforms.rows.sortable import Ordering
from twotone_vl.transforms.strips import StripTable

MOST_THRESHOLDS = 65  # that stand for a scale which is not a straight line
MOST_SAMPLED = 2000  # rows from which those are taken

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
    along = {"reversed": x.reversed, "x_kind": table.rows.axis.kind, "binned": bool(samples.prepared.bins)}
    return facts | {"states": states} | along


def series_likeness(table: StripTable, ordering: Ordering) -> Spec | None:
    """What likeness.js needs to order series as `like=` does.

    The scale of a variable and a row is in `index`, for its values less `shift`. What all rows share stands once.
    """
    own, within = table.samples.scales, None
    if ordering.sort_range is not None:
        ends = np.clip(table.rows.axis.range(ordering.sort_range), *table.rows.edges[[0, -1]])
        within = table.rows.places_of(ends).tolist()
    scales = [
        {"kind": scale.kind, **({"states": scale.states} if scale.states else {"thresholds": scale.thresholds})}
        for scale in own.scales
    ]
    index, shift = (
        [(row if np.ptp(row) else row[:1]).tolist() for row in rows] for rows in (own.index, np.nan_to_num(own.shift))
    )
    return _likeness(ordering, scales=scales, index=index, shift=shift, within=within)


def image_likeness(image: DataImage) -> Spec | None:
    """The same for an image, which has one scale or one for each column. Cells scaled by row bring their `__scaled`."""
    values, scaled = image.values, image.scaled.values
    if image.states:
        scales = [{"kind": "nominal", "states": image.states}]
    elif image.scaled.by == "variable":
        scales = [_traced(values[:, column], scaled[:, column]) for column in image.columns.order]
    else:
        scales = [_traced(values.ravel(), scaled.ravel())] if image.scaled.by == "all" else []
    return _likeness(image.model.ordering, scales=scales)


def _likeness(ordering: Ordering, **facts: object) -> Spec | None:
    """A page cannot run a metric that is a function."""
    metric = ordering.clustering.metric
    return None if callable(metric) else {"metric": metric, **facts}


def _traced(values: Floats, scaled: Floats) -> Spec:
    """A scale that takes some of the values, its `thresholds`, to their `places` among the scaled ones."""
    known = np.flatnonzero(~np.isnan(scaled))
    if not len(known):
        return {"kind": "linear", "thresholds": [0, 1]}
    ends = known[[values[known].argmin(), values[known].argmax()]]
    some = np.append(known[:: -(-len(known) // MOST_SAMPLED)], ends)
    if not np.allclose(np.interp(values[some], values[ends], scaled[ends]), scaled[some]):
        some = some[np.unique(values[some], return_index=True)[1]]
        ends = some[np.linspace(0, len(some) - 1, min(len(some), MOST_THRESHOLDS)).round().astype(int)]
    return {"kind": "linear", "thresholds": values[ends].tolist(), "places": scaled[ends].round(6).tolist()}
