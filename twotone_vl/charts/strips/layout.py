"""Where the strips go in a list: one column, several columns, or a panel of wrapped rows for each series.

Places are worked out in the browser, from the series that the user's filters leave.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from twotone_vl.charts.guides.axes import HIDDEN_AXIS, XScale
from twotone_vl.charts.guides.labels import Labels
from twotone_vl.charts.guides.ticks import row_labels
from twotone_vl.charts.rows.events import EventLayers
from twotone_vl.charts.rows.scale import LABEL_PAD, RANK, RowScale, label_width, names_room
from twotone_vl.charts.rows.series_data import VARIABLE
from twotone_vl.charts.strips.records import ROW, Y
from twotone_vl.charts.strips.sizes import PAGE_WIDTH, SizeOptions, StripSize
from twotone_vl.charts.vega.box import font_size, sized
from twotone_vl.charts.vega.layers import UNAFFECTED, Spec, calculate, expr, text_layer, unseen_layer
from twotone_vl.charts.vega.locale import in_locale
from twotone_vl.charts.vega.text import Caption, literal
from twotone_vl.data.tables.fields import Field
from twotone_vl.transforms.rows.events import Event

COLUMN_GAP = 18
TALL = 480  # from this height on, the x axis stands at the top, where a reader starts
PANEL = "__panel"

# Numbers the series from 1. Vega-Lite crashes in a facet on a window with no `groupby`.
_NUMBERED: Spec = {"window": [{"op": "dense_rank", "as": "__number"}], "sort": [{"field": RANK}], "groupby": []}


@dataclass(frozen=True)
class StripLabels:
    """The texts beside strips. `names` and `ranges` go by rank, and each series has a range for each variable.

    `shown` are the labels of the names, where they stand on the left. Side columns take `sides_width` on the right.
    """

    field: str
    names: list[str]
    named: bool
    variables: list[str]
    ranges: list[list[Caption]] | None
    channel: Field | None
    shown: Labels
    sides_width: int

    @property
    def variables_width(self) -> float:
        return label_width(self.variables, self.shown.limit) if len(self.variables) > 1 else 0


@dataclass(frozen=True)
class StripLayout:
    """The scales that strips stand on, and all that is drawn around them.

    `steps` give a datum its y and the expression `panel` its value. Every layer starts with them, so that Vega-Lite
    runs them once, and before it counts the rows of a facet. `guides` go into the x and y of the strips.
    `size` is the chart's planned width and height, and `above`, `left` and `right` the room that labels take there,
    of which `left` may be an expression.
    `cursor` is the pointer's look over the strips.
    """

    x: XScale
    y: RowScale
    guides: Spec
    size: tuple[int, int]
    steps: Sequence[Spec] = ()
    panel: str = "0"
    layers: Sequence[Spec] = ()
    beneath: Sequence[Spec] = ()
    above: int = 0
    note: str = ""
    subtitle: str = ""
    left: float | str = 0
    right: float = 0
    cursor: str | None = None
    height: Any = None
    lookups: Sequence[Spec] = ()

    def encoding(self, *, ranged: bool = True) -> Spec:
        return self.x.encoding(ranged=ranged) | self.y.encoding(ranged=ranged)

    def label(self, steps: Sequence[Spec], text: str, depth: str, *, end: bool = False, **look: Any) -> Spec:
        """A layer of texts at the start of a panel, or at its `end`, and `depth` pixels below the top of a row."""
        encoding = self.encoding(ranged=False) | UNAFFECTED
        if self.x.panels == 1:  # at the edge of the plot, where zooming leaves them
            encoding["x"] = {"value": "width" if end else 0}
        else:
            steps = [
                *steps,
                *self.x.steps(repr(self.x.extent[end] - (end and self.x.kind == "nominal")), None, self.panel),
            ]
            encoding["x"] |= {"bandPosition": 1} if end and self.x.kind == "nominal" else {}
        return text_layer(encoding, steps, text=expr(text), yOffset=expr(self.y.pixels(depth)), **look)


def in_columns(x: XScale, size: StripSize, labels: StripLabels, options: SizeOptions) -> StripLayout:
    """A row for each series, in columns that are read from the top down."""
    count = len(labels.names)
    ranges = [caption.text for captions in labels.ranges or [] for caption in captions]
    beside = [label_width(own, labels.shown.limit) for own in (list(map(labels.shown.of, labels.names)), ranges) if own]
    spacing = sized(COLUMN_GAP) + labels.variables_width + sum(beside)
    columns = options.columns(count, size.variables)
    if not options.n_columns and columns > 1:
        columns = max(min(columns, round(PAGE_WIDTH / (x.width + spacing) + 0.3)), math.ceil(count * size.pitch / 8000))
    columns = math.ceil(count / math.ceil(count / columns))
    height = size.rows_height(math.ceil(count / columns))
    x = replace(x, panels=columns, spacing=round(spacing), on_top=height >= TALL)
    if columns == 1:
        y = RowScale(labels.field, size.pitch, size.inner)
        axis = (
            y.name_axis(labels.channel, indent=labels.variables_width, labels=labels.shown)
            if labels.named
            else HIDDEN_AXIS
        )
        layout = StripLayout(x, y, {"x": x.guides(), "y": y.guides(axis)}, (x.width, height), above=x.above)
        left, right = names_room(labels.names * labels.named, labels.shown, labels.variables_width), sum(beside[1:])
        return replace(layout, layers=_strip_labels(layout, [RANK, labels.field], size, labels), left=left, right=right)
    # A row is called after its series in the first column, which is where a user's layer falls.
    y, length = RowScale(Y, size.pitch, size.inner), f"ceil(datum.__count / {columns})"
    steps = [
        _NUMBERED,
        {"joinaggregate": [{"op": "max", "field": "__number", "as": "__count"}], "groupby": []},
        *calculate(**{PANEL: f"floor((datum.__number - 1) / {length})", "__line": f"(datum.__number - 1) % {length}"}),
        {
            "window": [{"op": "first_value", "field": labels.field, "as": Y}],
            "groupby": ["__line"],
            "sort": [{"field": RANK}],
        },
    ]
    guides = {"x": x.guides(), "y": y.guides()}
    layout = StripLayout(x, y, guides, (x.full_width, height), steps, f"datum.{PANEL}", above=x.above)
    each = [*steps, *one_datum_each(RANK, labels.field, PANEL, Y, "__line")]
    shown = [*each, {"filter": f"datum.__line % {math.ceil(font_size() / size.pitch)} == 0"}]
    look: Spec = {"align": "right", "xOffset": -sized(LABEL_PAD) - labels.variables_width, "limit": labels.shown.cut_at}
    names = layout.label(shown, labels.shown.expression(f"datum[{literal(labels.field)}]"), f"{size.inner / 2}", **look)
    return replace(layout, layers=[names, *_strip_labels(layout, [RANK, PANEL, Y], size, labels)])


def in_panels(x: XScale, size: StripSize, labels: StripLabels, options: SizeOptions) -> StripLayout:
    """A panel of wrapped rows for each series, under its name. Empty rows part one line of panels from the next."""
    count, rows = len(labels.names), x.rows.count
    columns = options.columns(count, 1)
    if not options.n_columns:
        columns = max(1, min(columns, round(PAGE_WIDTH / (x.width + sized(COLUMN_GAP)) + 0.3)))
    period = rows + math.ceil(sized(26) / size.pitch)
    height = size.rows_height((math.ceil(count / columns) - 1) * period + rows)
    x = replace(x, panels=columns, spacing=sized(COLUMN_GAP), on_top=height >= TALL)
    y = RowScale(Y, size.pitch, size.inner, order=None)
    place = {PANEL: f"(datum.__number - 1) % {columns}", "__top": f"floor((datum.__number - 1) / {columns}) * {period}"}
    steps = [_NUMBERED, *calculate(**place, **{Y: f"datum.__top + datum.{ROW}"})]
    heading = sized(18) if labels.named else 0
    layout = StripLayout(x, y, {}, (x.full_width, height), steps, f"datum.{PANEL}")

    # An unseen mark at both ends of each row, empty ones too, gives the scales their domains.
    each = [*steps, *one_datum_each(RANK, labels.field, PANEL, "__top")]
    every_row = [
        *calculate(__line="0", __low=repr(x.extent[0]), __high=repr(x.extent[1])),
        {"fold": ["__low", "__high"], "as": ["__side", "__end"]},
        {
            "impute": "__cells",
            "key": "__line",
            "keyvals": {"start": rows - period, "stop": rows},
            "value": 0,
            "groupby": [PANEL, "__top", "__end"],
        },
        *calculate(**{Y: "max(datum.__top + datum.__line, 0)"}),
    ]
    frame = unseen_layer(
        layout.encoding(ranged=False), [*each, *every_row, *x.steps("datum.__end", None, layout.panel)]
    )
    names = {"labelExpr": f"[{','.join(map(in_locale, row_labels(x.rows)))}][datum.value % {period}] || ''"}
    frame["encoding"]["y"] |= y.guides(y.name_axis(indent=labels.variables_width) | names)
    frame["encoding"]["x"] |= {"scale": x.scale() | {"domain": {"unionWith": [0]}}, "axis": x.axis()}
    layers = [frame]
    if labels.named:
        top = [*each, *calculate(**{Y: "datum.__top"})]
        title = labels.shown.expression(f"datum[{literal(labels.field)}]")
        if labels.ranges:
            ranges = (" + ', ' + ".join(caption.expression for caption in own) for own in labels.ranges)
            title += f" + '  (' + [{', '.join(ranges)}][datum.{RANK}] + ')'"
        lift = expr(f"datum.{Y} ? {-sized(10)} : {-sized(10) - x.above}")
        layers.append(layout.label(top, title, "0", heading=True, align="left", dy=lift, limit=x.width))
    at_the_edge = replace(layout, x=replace(x, panels=1))
    layers += _strip_labels(
        at_the_edge,
        [Y, *([RANK] if count == 1 else [])],
        size,
        replace(labels, ranges=None if labels.named else labels.ranges),
    )
    return replace(layout, layers=layers, above=x.above + heading)


def with_events(layout: StripLayout, events: Sequence[Event], name: str) -> StripLayout:
    """The layout with the layers of events, and room for their labels between the strips and what is over them."""
    if not events:
        return layout
    x, marks = layout.x, EventLayers(events, layout.x, name)
    if x.rows.wrap is not None:
        each = [*layout.steps, *one_datum_each(name, PANEL, "__top")]
        return replace(
            layout, layers=[*layout.layers, *marks.in_wrapped_rows(layout.y, each, layout.panel, "datum.__top")]
        )
    each = [*layout.steps, *one_datum_each(*dict.fromkeys([name, layout.y.field, *([PANEL] if x.panels > 1 else [])]))]
    x = replace(x, lift=marks.height, whole=True)
    return replace(
        layout,
        x=x,
        guides=layout.guides | {"x": x.guides()},
        layers=[*layout.layers, *marks.over_rows(layout.y, each, layout.panel)],
        above=layout.above + marks.height,
    )


def one_datum_each(*names: str) -> list[Spec]:
    """The transform that leaves one datum for each series."""
    return [{"aggregate": [{"op": "count", "as": "__cells"}], "groupby": list(names)}]


def _strip_labels(layout: StripLayout, rows: list[str], size: StripSize, labels: StripLabels) -> list[Spec]:
    """Name each variable on the left, and give its own range on the right. `rows` are the fields that place a row."""
    strips = [*layout.steps, *one_datum_each(*rows, *([VARIABLE] if size.variables > 1 else []))]
    variable = f"(datum.{VARIABLE} || 0)"
    middle, layers = f"{variable} * {size.height + size.gap} + {size.height / 2}", []
    if size.variables > 1 and size.height + size.gap >= font_size():
        text = f"{literal(labels.variables)}[{variable}]"
        layers.append(layout.label(strips, text, middle, align="right", xOffset=-sized(LABEL_PAD)))
    if labels.ranges:
        texts = np.ravel([[caption.expression for caption in own] for own in labels.ranges])
        text = f"[{','.join(texts)}][datum.{RANK} * {size.variables} + {variable}]"
        layers.append(
            layout.label(strips, text, middle, end=True, align="left", xOffset=sized(LABEL_PAD) + labels.sides_width)
        )
    return layers
