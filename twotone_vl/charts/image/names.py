"""The names of a data image's rows, and of their groups."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from twotone_vl.charts.guides.axes import HIDDEN_AXIS
from twotone_vl.charts.guides.labels import Labels
from twotone_vl.charts.image.layout import LABEL_PITCH, NAME, UNSEEN, ImageBands, band, edge
from twotone_vl.charts.image.placing import LABEL, NAMED, Placing
from twotone_vl.charts.image.records import ImageLines
from twotone_vl.charts.rows.scale import RowScale, label_width
from twotone_vl.charts.vega.layers import (
    GUIDE_COLOR,
    UNAFFECTED,
    Spec,
    calculate,
    expr,
    mark_layer,
    text_layer,
    window,
)
from twotone_vl.charts.vega.text import literal
from twotone_vl.data.tables.frames import to_name
from twotone_vl.errors import TwoToneError, listing, unknown
from twotone_vl.transforms.rows.groups import RowGroups

NAME_LIMIT = 220
_LEADER = 24  # the width of the lines that lead to chosen names
_CHOSEN_PITCH = 12


def stride(rows: ImageBands) -> int:
    """Every how many thin rows there is a name. Vega halves the names until they are few enough."""
    return 2 ** math.ceil(math.log2(len(rows) / _most_names(rows)))


def _most_names(rows: ImageBands) -> int:
    return max(rows.length // LABEL_PITCH, 1)


def row_axis(placing: Placing, records: str, labels: Labels, shown: bool, chosen: bool) -> Spec:
    """The axis of names on the right. Of thin rows it names some, with ticks, from the expression for their records."""
    seen, rows = placing.lines.image.observations, placing.rows
    channel = seen.fields.get(seen.label)
    if chosen:  # an empty axis keeps the legends clear of the chosen names
        return HIDDEN_AXIS | {"orient": "right", "minExtent": _room(seen.names, labels) + _LEADER}
    if not shown or (channel and channel.axis is None):
        return HIDDEN_AXIS
    own: Spec = {"orient": "right", "labelPadding": 5, "labelOverlap": "greedy"}
    own["labelExpr"] = labels.expression(f"split(datum.value, {literal(UNSEEN)})[0]")
    if rows.thin:
        own |= {"values": expr(f"pluck({records}, 'name')"), "tickCount": _most_names(rows), "labelPadding": 3}
        own |= {"ticks": True, "tickSize": 4, "tickColor": GUIDE_COLOR, "tickRound": False}
        # Other names come into view, and the chart does not grow for them.
        own["minExtent"] = _room(placing.lines.names if rows.pooled else seen.names, labels) + 4
    return RowScale(NAME, 1, 1).name_axis(channel, labels=labels) | own | ((channel and channel.axis) or {})


def _room(names: list[str], labels: Labels) -> int:
    return round(label_width(sorted(map(labels.of, names), key=len)[-20:], labels.limit))


def chosen_names(lines: ImageLines, rows: ImageBands, labels: Sequence[Any], shown: Labels) -> list[str]:
    """For each line, the names of its rows that are among the labels."""
    names, wanted = lines.image.observations.names, set(map(to_name, labels))
    if strangers := sorted(wanted - set(names)):
        if len(strangers) == 1:
            raise unknown("label in row_labels=", strangers[0], names)
        raise TwoToneError(
            f"row_labels= has labels that no row has: {listing(strangers)}. Correct them or take them out."
        )
    drawn = np.split(np.array(names, dtype=object)[lines.image.rows.order], lines.firsts[1:-1])
    texts = [", ".join(shown.of(name) for name in own if name in wanted) for own in drawn]
    if (needed := sum(map(bool, texts)) * _CHOSEN_PITCH) > rows.length and rows.thin:
        raise TwoToneError(f"The names in row_labels= do not fit. Use height={needed} or more, or name fewer rows.")
    return texts


def chosen_layers(rows: ImageBands, labels: Labels) -> list[Spec]:
    """The chosen names, moved apart where they would collide, each with a line to its row.

    Names that are pushed down from the top keep their order and their distance, and so do those pushed up from the
    bottom. So does the mean of the two, and lines between things in the same order cannot cross.
    """
    middle = edge("x", "width") | band("y", NAME, 0.5)
    roomy = "!datum.__blanks" if rows.thin else "datum.__shown.chosen"  # enlarged rows all get their names
    name = expr(labels.expression(LABEL))
    beside = text_layer(middle, [{"filter": roomy}], text=name, align="left", dx=5, limit=labels.cut_at)
    if not rows.thin:
        return [beside]
    pitch, order = _CHOSEN_PITCH, ["__place"]
    slack = f"{rows.length} - datum.__chosen * {pitch}"
    steps = [
        *calculate(__own_bands="1 + (datum.__ends ? datum.__blanks : 0)"),
        window([{"op": "sum", "field": "__own_bands", "as": "__reach"}], order),
        {"joinaggregate": [{"op": "sum", "field": "__own_bands", "as": "__bands"}], "groupby": []},
        {"filter": "datum.__shown.chosen && datum.__blanks"},
        window([{"op": "row_number", "as": "__nth"}], order),
        {"joinaggregate": [{"op": "count", "as": "__chosen"}], "groupby": []},
        *calculate(
            __y=f"(datum.__reach - datum.__own_bands + 0.5) * {rows.length} / datum.__bands",
            __free=f"datum.__y - (datum.__nth - 0.5) * {pitch}",
        ),
        window([{"op": "max", "field": "__free", "as": "__down"}], order, [None, 0]),
        window([{"op": "min", "field": "__free", "as": "__up"}], order, [0, None]),
        *calculate(__shift=f"clamp((datum.__down + datum.__up) / 2, 0, {slack}) - datum.__free"),
    ]
    shift, ends = expr("datum.__shift"), {"x2": {"value": "width"}, "y2": {"field": NAME, "bandPosition": 0.5}}
    pieces = [(1, 5, 0, 0), (5, _LEADER - 4, 0, shift), (_LEADER - 4, _LEADER, shift, shift)]
    lines = [
        mark_layer(
            "rule", middle | ends, stroke=GUIDE_COLOR, xOffset=x, x2Offset=x2, yOffset=y, y2Offset=y2 or expr("0")
        )
        for x, x2, y, y2 in pieces
    ]
    text = text_layer(
        middle, text=expr("datum.__shown.chosen"), align="left", dx=_LEADER + 3, dy=shift, limit=labels.limit
    )
    return [beside, {"transform": steps, "layer": [*lines, text]}]


def pooled_layer(lines: ImageLines, labels: Labels) -> Spec:
    """The names of lines that are enlarged but still pool rows. The axis names only single rows."""
    enlarged = {"filter": f"datum.__count < {len(lines)} && datum.__shown.size > {0 if lines.slivers else 1}"}
    place = edge("x", "width") | band("y", NAME, 0.5)
    return text_layer(place, [enlarged, NAMED], text=expr(LABEL), align="left", dx=7, limit=labels.limit)


def diagonal_layer(lines: ImageLines, labels: Labels) -> Spec:
    """The names of a lower triangle's rows, where each row ends."""
    steps = [
        NAMED,
        *calculate(__last=f"{literal(lines.image.variables)}[datum.__row]"),
    ]
    encoding = band("x", "__last", 1) | band("y", NAME, 0.5)
    return text_layer(encoding, steps, text=expr(labels.expression(LABEL)), align="left", dx=5, limit=labels.cut_at)


def group_layers(groups: RowGroups, right: int) -> list[Spec]:
    """Each group's label, beside a line along its rows at x = `right`."""
    span = [{"op": op, "field": "__place", "as": f"__{op}"} for op in ("min", "max")]
    middle = [
        {"joinaggregate": span, "groupby": ["__block"]},
        {"filter": "datum.__place == floor((datum.__min + datum.__max) / 2)"},
    ]
    half = "(datum.__max - datum.__min + 1) / 2 * datum.__step"
    shift = "(datum.__max - datum.__min) % 2 * datum.__step / 2"
    place = edge("x", right) | band("y", NAME, 0.5) | UNAFFECTED
    words: Spec = {"text": expr(f"{literal(groups.labels)}[datum.__block]"), "dy": expr(shift), "limit": NAME_LIMIT}
    ends: Spec = {"yOffset": expr(f"{shift} - {half} + 2"), "y2Offset": expr(f"{shift} + {half} - 2")}
    line = mark_layer("rule", place | {"y2": {"field": NAME, "bandPosition": 0.5}}, stroke=GUIDE_COLOR, **ends)
    return [{"transform": middle, "layer": [line, text_layer(place, heading=True, align="right", dx=-5, **words)]}]
