"""The legend of every chart. It is one of Vega-Lite's own, so themes and `configure_legend` reach it.

Vega has no two-tone ramp, so each color is an entry of a symbol legend, with a shape of its own. All entries stand on
one spot: shapes are drawn above it, from y = `TOP` to `BOTTOM`, and labels hang under them.
"""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from twotone_vl.charts.guides.legend_layer import OF_KEYS, OF_RAMPS, SIDES, SPACE, carrier, warn_of_unused
from twotone_vl.charts.guides.legend_layer import category_legend as category_legend
from twotone_vl.charts.guides.legend_shapes import (
    BOTTOM,
    HEIGHT,
    TOP,
    LegendEntry,
    RampTicks,
    box,
    label_pitch,
    polygon,
)
from twotone_vl.charts.vega.layers import (
    GUIDE_COLOR,
    IN_BROWSER,
    UNAFFECTED,
    Spec,
    expr,
    inline,
    text_layer,
)
from twotone_vl.charts.vega.text import (
    LINE_HEIGHT,
    Caption,
    break_lines,
    inert,
    literal,
    number_captions,
    text_width,
)
from twotone_vl.transforms.scales.scale import Scale, Status

KEY_WIDTH = 14
OUTLINE_COLOR = "#8c8c8c80"
PICTURE_COLORS = 10
NOTE_WIDTH = 380  # notes may be this wide, however narrow the chart is


@dataclass
class Legend:
    """A title over a ramp and keys, which are added from left to right."""

    title: str
    entries: list[LegendEntry] = field(default_factory=list)
    width: float = 0
    height: int = HEIGHT  # of its pictures
    properties: Spec = field(default_factory=dict)  # of the Vega-Lite legend, from the user's channel
    ramp: RampTicks | None = None

    def add_ramp(
        self,
        scale: Scale,
        labels: Sequence[Caption],
        room: float,
        *,
        two_tone: bool = False,
        mirrored: float = 0,
        step: int = 40,
        beneath: Sequence[str] = (),
        picture: Callable[[int, int], NDArray[np.uint8]] | None = None,
        value_format: str | None = None,
        numbered: bool = True,
    ) -> None:
        """Add a scale with a label for each threshold, of which only some show where they would crowd.

        The ramp shows the scale's fills, or with `two_tone` the colors of its thresholds, of which the first `mirrored`
        intervals fall instead of rising. An interval is `step` pixels wide if there is `room`. `beneath` are fills for
        the ramp's lower third on a page. `picture(interval, width)` gives the pixels to show over an interval's fill.
        If the labels are `numbered`, the user may ask for others, which are written in `value_format`.
        """
        step = int(
            max(14 if two_tone else 3, min(max(step, label_pitch(labels)), max(room - 120, 280) / scale.intervals))
        )
        edges = [i * step for i in range(scale.intervals + 1)]
        if two_tone:
            self.entries += [LegendEntry(c, _threshold_shape(edges, i, mirrored)) for i, c in enumerate(scale.colors)]
        fills = [] if two_tone else scale.fills[: len(scale.fills) - scale.top_fill]
        self.entries += _fills(fills, 0, edges[-1], TOP)
        self._add_ticks(RampTicks(edges[-1], list(zip(edges, labels, strict=True)), scale, value_format, numbered))
        self.entries += [replace(each, page_only=True) for each in _fills(beneath, 0, edges[-1], BOTTOM - 5)]
        if picture:
            self.entries += [entry for i, x in enumerate(edges[:-1]) for entry in _picture(picture(i, step), x)]

    def add_fills(
        self,
        fills: Sequence[str],
        left: float,
        right: float,
        ticks: Sequence[tuple[float, Caption | None]],
        scale: Scale | None = None,
        value_format: str | None = None,
    ) -> None:
        """Add colors in equal steps from `left` to `right`, over ticks at any x. A `scale` places the user's ticks."""
        self.entries += _fills(fills, left, right, TOP)
        self._add_ticks(RampTicks(right, ticks, scale, value_format))

    def _add_ticks(self, ramp: RampTicks) -> None:
        self.ramp, self.width = ramp, ramp.reach
        self.entries += ramp.entries()

    def add_ends(self, fills: Sequence[str], width: int, low: Caption, high: Caption) -> None:
        """Add colors in equal steps, with a label under each end. They are wider than `width` if the labels need it."""
        self.width = max(width, round(low.width + high.width) + 8)
        self.ramp = RampTicks(self.width)
        self.entries += _fills(fills, 0, self.width, TOP)
        self.entries += [LegendEntry(GUIDE_COLOR, "", low, 0, "left")]
        self.entries += [LegendEntry(GUIDE_COLOR, "", high, self.width, "right")]

    def add_key(self, label: Caption | str, *bands: tuple[str, float, float], outlined: bool = False) -> None:
        """Add a swatch over its label. Each band is a color, and its upper and lower side from 0 to `HEIGHT`."""
        label, x = Caption(label) if isinstance(label, str) else label, self.next_left()
        shapes = [(color, box(x, TOP + top, x + KEY_WIDTH, TOP + bottom)) for color, top, bottom in bands]
        if outlined:  # the inner box runs the other way round, which makes it a hole
            hole = box(x + KEY_WIDTH, TOP, x, BOTTOM)
            shapes.insert(0, (OUTLINE_COLOR, box(x - 1, TOP - 1, x + KEY_WIDTH + 1, BOTTOM + 1) + hole))
        self.entries += [*(LegendEntry(*shape) for shape in shapes[:-1]), LegendEntry(*shapes[-1], label, x, "left")]
        self.width = x + max(KEY_WIDTH, label.width)

    def add_swatch(self, label: Caption | str, color: str) -> None:
        """Add a key of one color, outlined so that a white one shows."""
        self.add_key(label, (color, 0, HEIGHT), outlined=True)

    def add_picture_key(self, label: Caption | str, pixels: NDArray[np.uint8]) -> None:
        """Add a small RGBA picture, such as a piece of a texture, over its label."""
        label, x = Caption(label) if isinstance(label, str) else label, self.next_left()
        first, *rest = _picture(pixels, x)
        self.entries += [LegendEntry(first.color, first.path, label, x, "left"), *rest]
        self.width = x + max(pixels.shape[1], label.width)

    def next_left(self) -> int:
        """Where the next ramp or key starts."""
        return round(self.width) + SPACE if self.entries else 0

    def restyled(self, properties: Spec) -> "Legend":
        """The legend with its ramp as long as `gradientLength` says, and with ticks at the `values`."""
        old = self.ramp
        if old is None or not properties.keys() & {"gradientLength", "values"}:
            return self
        new = old.stretched(properties.get("gradientLength", old.length)).ticked(properties.get("values"))
        legend = replace(self, entries=[])
        legend._add_ticks(new)
        shift = round(legend.width) - round(old.reach)

        def moved(x: float) -> float:
            return round(x * new.length / old.length) if x <= old.length else x + shift

        legend.entries += [entry.moved(moved) for entry in self.entries if not entry.tick]
        legend.width = self.width + shift
        return legend

    def layer(self, **place: Any) -> Spec:
        """The layer that carries the legend. `place` is as for `carrier`."""
        unused = OF_RAMPS if self.ramp is None else () if self.ramp.takes_values else ("values",)
        warn_of_unused(self.properties, [*OF_KEYS, *unused])
        if self.ramp:
            self.ramp.warn_of_outside(self.properties.get("values", ()))
        return carrier(self._look, self.title, place, self.properties)

    def _look(self, wanted: Spec) -> tuple[list[str], Spec]:
        return self.restyled(wanted)._symbols()

    def _symbols(self) -> tuple[list[str], Spec]:
        # Vega sets each entry beside the last, by their bounds. So all get the same bounds, which the padding undoes.
        # Only the first may reach further left, as the label at the start of a ramp does.
        entries = sorted(self.entries, key=lambda e: not (e.label and e.align == "center" and e.x < e.label.width))
        reach = math.ceil(self.width) + 16
        centered = [e.label.width / 2 - e.x for e in entries if e.label and e.align == "center"]
        indent = max(0, math.ceil(max(centered, default=0)) - 4)  # Vega keeps no room left of a legend

        def each(items: Any) -> str:
            return f"[{','.join(items)}][datum.value]"

        legend = {
            "type": "symbol",
            "direction": "horizontal",
            "columns": len(entries),
            "gridAlign": "none",
            "columnPadding": -reach - indent,
            "symbolLimit": 0,
            "symbolType": expr(f"'M0,0M{reach},0' + " + each(entry.shown(f"'{entry.path}'") for entry in entries)),
            "symbolSize": 4,  # at which a shape's units are pixels
            "symbolOffset": expr(f"{indent} - datum.offset / 2"),  # Vega keeps a margin of one font size
            "symbolOpacity": 1,
            "symbolStrokeWidth": 0,
            "labelExpr": each(entry.shown(entry.label.expression) if entry.label else "''" for entry in entries),
            "labelOffset": expr(each(f"{entry.x:g}" for entry in entries) + " - datum.offset / 2"),
            "labelAlign": expr(each(f"'{entry.align}'" for entry in entries)),
            "labelBaseline": "top",
            "labelLimit": 0,
            "labelOverlap": False,
            "titleOrient": "top",
            "titlePadding": self.height - BOTTOM - 1,
            "description": inert(
                f"Legend of {self.title or 'values'}: {', '.join(e.label.text for e in entries if e.label)}"
            ),
        }
        return [entry.color for entry in entries], legend


@dataclass
class StateLegend(Legend):
    """Keys with their labels beside them, in as many lines as it takes to fit the `room`."""

    room: float = NOTE_WIDTH

    def add_swatch(self, label: Caption | str, color: str, shape: str = "square") -> None:
        label = Caption(label) if isinstance(label, str) else label
        self.entries.append(LegendEntry(color, shape, label))
        self.width = min(self.width + label.width + 26, self.room)

    def layer(self, **place: Any) -> Spec:
        labels = [entry.label or Caption("") for entry in self.entries]
        columns = max(1, int(self.room // (max(label.width for label in labels) + 26)))
        shapes = expr(f"{literal([entry.path for entry in self.entries])}[datum.value]")
        look = {"direction": "horizontal", "columns": columns, "symbolType": shapes, "symbolSize": 140}
        look |= {"symbolStrokeColor": OUTLINE_COLOR, "symbolStrokeWidth": 0.5}
        colors = [entry.color for entry in self.entries]
        return category_legend(self.title, [each.text for each in labels], colors, self.properties, **look | place)


def state_legend(title: str, scale: Scale, room: float) -> StateLegend:
    legend = StateLegend(title, room=max(room, NOTE_WIDTH))
    for state, color in zip(scale.states, scale.fills, strict=True):
        legend.add_swatch(state, color)
    return legend


def scale_legend(
    title: str,
    scale: Scale,
    room: float,
    statuses: Collection[Status] = (),
    value_format: str | None = None,
    **ramp: Any,
) -> Legend:
    """A scale's ramp, and a key for each of its special colors that is among the `statuses`."""
    legend, labels = Legend(title), number_captions(scale.thresholds, value_format)
    legend.add_ramp(scale, labels, room, value_format=value_format, **ramp)
    if scale.top_fill:
        legend.add_swatch(labels[-1], scale.fills[-1])
    for status, color in scale.special.items():
        if status in statuses:
            legend.add_swatch(status_caption(status, labels), color)
    return legend


def status_caption(status: Status, labels: Sequence[Caption]) -> Caption:
    """What a key calls the values that are not on a scale whose thresholds have these labels."""
    if status in (Status.BELOW, Status.ABOVE):
        return Caption.join(f"{status.name.lower()} ", labels[0 if status == Status.BELOW else -1])
    return Caption("0" if status == Status.ZERO else "no data")


def header_layers(
    legends: Sequence[Legend],
    notes: Sequence[str],
    room: float,
    above: int = 0,
    axis: int = 0,
    *,
    hint: str = "",
    buttons: int = 0,
    margins: Mapping[str, float] | None = None,
) -> list[Spec]:
    """Legends over notes, over a plot that is `room` wide and has `above` pixels of labels of its own on top.

    `axis` of those pixels are an x axis, which Vega keeps legends clear of by itself. Legends that would not fit side
    by side stand on the right. A picture has neither the `hint`, which follows the first note, nor the `buttons`
    pixels over the labels. `margins` are the pixels that marks take to the "left", "right" and "bottom" of the plot and
    its axes, which a legend on that side must clear.
    """
    on_page, in_picture = (
        [line for note in own if note for line in break_lines(note, max(room, NOTE_WIDTH))]
        for own in ([f"{notes[0]} {hint}".strip(), *notes[1:]] if hint else notes, notes)
    )
    offsets = above + buttons + 8 + len(on_page) * LINE_HEIGHT, above + 8 + len(in_picture) * LINE_HEIGHT

    def past_notes(more: int, way: int = 1) -> Any:
        page, picture = (more + way * offset for offset in offsets)
        return page if page == picture else expr(f"{IN_BROWSER} ? {page} : {picture}")

    widths = [max(legend.restyled(legend.properties).width + 16, text_width(legend.title, 12)) for legend in legends]
    fit = len(legends) < 2 or sum(widths) + 8 * len(legends) <= max(room, NOTE_WIDTH) + 80
    sides = {side: SPACE + (margins or {}).get(side, 0) for side in (*SIDES, "bottom")} | {"top": past_notes(5 - axis)}
    orient = "top" if fit else "right"
    layers = [legend.layer(orient=orient, offset=sides[orient], offsets=sides) for legend in legends]
    if on_page:
        corner = {"x": {"value": 0}, "y": {"value": past_notes(LINE_HEIGHT // 2, -1)}, "text": {"field": "lines"}}
        records: list[Spec] = [{"lines": on_page}, {"lines": in_picture, "still": True}]
        records = records if hint and in_picture else records[:1]
        steps = [{"filter": f"{IN_BROWSER} == !datum.still"}] if hint else []
        text = text_layer({**corner, **UNAFFECTED}, steps, align="left", lineHeight=LINE_HEIGHT)
        layers.append({"data": inline(records), **text})
    return layers


def _threshold_shape(edges: Sequence[float], i: int, mirrored: float) -> str:
    """A threshold's color grows through the interval before it, and lies under all of the interval after it."""
    right = edges[min(i + 1, len(edges) - 1)]
    tip = [(edges[i - 1], TOP if i <= mirrored else BOTTOM)] if i else []
    return polygon([*tip, (edges[i], TOP), (right, TOP), (right, BOTTOM), (edges[i], BOTTOM)])


def _fills(fills: Sequence[str], left: float, right: float, top: float) -> list[LegendEntry]:
    """Each color reaches under the next, so that no seam shows."""
    edges = np.linspace(left, right, len(fills) + 1).round().tolist()
    return [LegendEntry(c, box(edges[i], top, min(edges[i + 1] + 1, right), BOTTOM)) for i, c in enumerate(fills)]


def _picture(pixels: NDArray[np.uint8], left: int) -> list[LegendEntry]:
    """A legend cannot hold an image, so each color of it is a path of its runs of pixels. The first lies under all."""
    image = Image.fromarray(pixels).convert("RGB").quantize(PICTURE_COLORS, Image.Quantize.MAXCOVERAGE)
    codes, colors = np.asarray(image), np.reshape(image.getpalette() or [], (-1, 3))
    (height, width), entries = codes.shape, list[LegendEntry]()
    for code in np.unique(codes).tolist():
        rows, ends = np.nonzero(np.diff(codes == code, prepend=False, append=False))
        runs = zip(
            (rows[::2] + BOTTOM - height).tolist(),
            (ends[::2] + left).tolist(),
            (ends[1::2] + left).tolist(),
            strict=True,
        )
        path = "".join(f"M{x},{y}H{x2}v1H{x}Z" for y, x, x2 in runs)
        whole = box(left, BOTTOM - height, left + width, BOTTOM)
        entries.append(LegendEntry("#" + bytes(colors[code].tolist()).hex(), path if entries else whole))
    return entries
