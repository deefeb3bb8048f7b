"""The legend of every chart. It is one of Vega-Lite's own, so themes and `configure_legend` reach it.

Vega has no two-tone ramp, so each color is an entry of a symbol legend, with a shape of its own. All entries stand on
one spot: shapes are drawn above it, from y = `TOP` to `BOTTOM`, and labels hang under them.
"""

import bisect
import itertools
import math
import operator
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from twotone_vl.charts.guides.legend_layer import OF_KEYS, OF_RAMPS, SPACE, carrier, title_lines, warn_of_unused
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
    text_pitch,
)
from twotone_vl.charts.guides.room import NOTE_WIDTH, Room
from twotone_vl.charts.vega.box import HEADING, STANDARD_FONT, current_box, font_size, sized
from twotone_vl.charts.vega.layers import (
    GUIDE_COLOR,
    Spec,
    expr,
)
from twotone_vl.charts.vega.text import (
    BOLD,
    Caption,
    inert,
    literal,
    number_captions,
    text_width,
)
from twotone_vl.transforms.scales.scale import Scale, Status

KEY_WIDTH = 14
OUTLINE_COLOR = "#8c8c8c80"
PICTURE_COLORS = 10
KEY_LABEL_LIMIT = 160
_MARGIN = 8  # that Vega keeps left of the shapes, and a little on their right


@dataclass
class Legend:
    """A title over a ramp and keys, which are added from left to right.

    Its distances are pixels in the standard font. It is drawn larger or smaller with the chart's own.
    """

    title: str
    entries: list[LegendEntry] = field(default_factory=list)
    width: float = 0
    height: int = HEIGHT  # of its pictures
    properties: Spec = field(default_factory=dict)  # of the Vega-Lite legend, from the user's channel
    ramp: RampTicks | None = None
    keys: list[int] = field(default_factory=list)  # the x at which each starts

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
            max(
                14 if two_tone else 3,
                min(max(step, label_pitch(labels)), max(room / current_box().zoom - 120, 280) / scale.intervals),
            )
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
        label, x = Caption(label) if isinstance(label, str) else label, self.start_key()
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
        label, x = Caption(label) if isinstance(label, str) else label, self.start_key()
        first, *rest = _picture(pixels, x)
        self.entries += [LegendEntry(first.color, first.path, label, x, "left"), *rest]
        self.width = x + max(pixels.shape[1], label.width)

    def start_key(self) -> int:
        """Begin the next key, and return its left side."""
        self.keys.append(round(self.width) + SPACE if self.entries else 0)
        return self.keys[-1]

    def restyled(self, properties: Spec) -> "Legend":
        """The legend with its ramp as long as `gradientLength` says, and with ticks at the `values`."""
        if self.ramp is None or not properties.keys() & {"gradientLength", "values"}:
            return self
        ramp = self.ramp
        if "gradientLength" in properties:
            ramp = ramp.stretched(properties["gradientLength"], current_box().zoom)
        return self._with_ramp(ramp.ticked(properties.get("values")))

    def _with_ramp(self, new: RampTicks) -> "Legend":
        assert self.ramp
        old, legend = self.ramp, replace(self, entries=[])
        legend._add_ticks(new)
        shift = round(legend.width) - round(old.reach)

        def moved(x: float) -> float:
            return round(x * new.length / old.length) if x <= old.length else x + shift

        legend.entries += [entry.moved(moved) for entry in self.entries if not entry.tick]
        legend.width, legend.keys = self.width + shift, [x + shift for x in self.keys]
        return legend

    def fitted(self, pixels: float) -> "Legend":
        """The legend in this width: with a shorter ramp or, where that would get too short, with keys in more lines."""
        room, legend = pixels / current_box().zoom - self._indent - _MARGIN, self
        if self.width <= room:
            return self
        if ramp := self.ramp:
            length = ramp.length - (self.width - room)
            if length < max(0.6 * ramp.length, min(ramp.length, 120)):
                length = min(ramp.length, room - (ramp.reach - ramp.length))
            legend = self._with_ramp(ramp.stretched(max(math.floor(length), min(ramp.length, 40))))
        moves, shift, line, widest = [(0.0, 0)], 0.0, 0, legend.ramp.reach if legend.ramp else 0
        for start, end in itertools.pairwise([*legend.keys, legend.width + SPACE]):
            if start > shift and end - SPACE - shift > room + 2:
                shift, line = start, line + 1
            moves.append((shift, line))
            widest = max(widest, end - SPACE - shift)
        entries = []
        for entry in legend.entries:
            shift, own = moves[0 if entry.tick else bisect.bisect(legend.keys, entry.left + 2)]
            entries.append(entry.moved(partial(operator.add, -shift)).lowered(own * self._pitch) if own else entry)
        return replace(legend, entries=entries, width=widest)

    @property
    def _pitch(self) -> int:
        """The lines of text from one line of keys to the next."""
        return math.ceil((self.height + 20) / text_pitch())

    @property
    def _indent(self) -> int:
        """Vega keeps no room left of a legend, where the first label of a ramp reaches."""
        centered = [e.label.width / 2 - e.x for e in self.entries if e.label and e.align == "center"]
        return max(0, math.ceil(max(centered, default=0)) - math.floor(4 / max(current_box().zoom, 1)))

    def size(self, pixels: float) -> tuple[int, int]:
        """The pixels that it takes across and down, where it has so many across."""
        legend, (across, down) = self.restyled(self.properties).fitted(pixels), self._title_size(pixels)
        below = max(entry.line for entry in legend.entries) * text_pitch()
        return max(across, sized(legend.width + legend._indent + _MARGIN)), down + sized(self.height + 19 + below)

    def _title_size(self, pixels: float) -> tuple[int, int]:
        lines, size = title_lines(self.title), font_size() * HEADING
        across = min(max(text_width(line, size * BOLD) for line in lines), pixels)
        return math.ceil(across), round(len(lines) * (size + 2) - 2) if self.title else 0

    def layer(self, room: Room | None = None, **place: Any) -> Spec:
        """The layer that carries the legend. `place` is as for `carrier`."""
        unused = OF_RAMPS if self.ramp is None else () if self.ramp.takes_values else ("values",)
        warn_of_unused(self.properties, [*OF_KEYS, *unused])
        if self.ramp:
            self.ramp.warn_of_outside(self.properties.get("values", ()))
        return carrier(partial(self._look, room or Room((math.inf,))), self.title, place, self.properties)

    def _look(self, room: Room, wanted: Spec) -> tuple[list[str], Spec]:
        """A legend of the user's own length keeps it, unless the room is bounded."""
        whole = self.restyled(wanted)
        free = math.inf if not room.bounded else room.most
        fitted = {width: whole.fitted(free if width == room.most else width) for width in room.widths}
        ticks = max(sum(entry.tick for entry in legend.entries) for legend in fitted.values())
        entries = {width: legend._in_order(ticks) for width, legend in fitted.items()}
        zoom, widest = current_box().zoom, entries[room.most]

        def each(part: Callable[[LegendEntry], str]) -> str:
            return room.expression(lambda width: f"[{','.join(map(part, entries[width]))}]") + "[datum.value]"

        # Vega sets each entry beside the last, by their bounds. So all get the same bounds, which the padding undoes.
        # Only the first may reach further left, as the label at the start of a ramp does.
        def reach(width: float) -> int:
            return math.ceil((fitted[width].width + (_MARGIN if room.bounded or width < room.most else 16)) * zoom)

        indent = sized(whole._indent)

        def corner(width: float) -> str:
            lines = max(entry.line for entry in entries[width])
            down = lines * text_pitch() + STANDARD_FONT + 1 if lines else 0
            return f"'M0,0M{reach(width) / zoom - 1e-3 * (zoom != 1):g},{down:g}'"

        bounds = room.expression(corner)
        legend = {
            "type": "symbol",
            "direction": "horizontal",
            "columns": len(widest),
            "gridAlign": "none",
            "columnPadding": room.value(lambda width: -reach(width) - indent),
            "symbolLimit": 0,
            "symbolType": expr(f"{bounds} + " + each(lambda entry: entry.shown(f"'{entry.path}'"))),
            "symbolSize": 4 * zoom**2,  # at 4, a shape's units are pixels
            "symbolOffset": expr(f"{indent} - datum.offset / 2"),  # Vega keeps a margin of one font size
            "symbolOpacity": 1,
            "symbolStrokeWidth": 0,
            "labelExpr": each(lambda entry: entry.text),
            "labelOffset": expr(each(lambda entry: f"{entry.x * zoom:g}") + " - datum.offset / 2"),
            "labelAlign": expr(each(lambda entry: f"'{entry.align}'")),
            "labelBaseline": "top",
            "labelLimit": 0,
            "labelOverlap": False,
            "titleOrient": "top",
            "titlePadding": sized(self.height - BOTTOM - 1),
            "description": inert(
                f"Legend of {self.title or 'values'}: {', '.join(e.label.text for e in widest if e.label)}"
            ),
        }
        return [entry.color for entry in widest], legend

    def _in_order(self, ticks: int) -> list[LegendEntry]:
        """The entries, with so many for `ticks`: first their labels, and last their marks, which lie over the rest."""
        own = [entry for entry in self.entries if entry.tick]
        blanks = [LegendEntry(GUIDE_COLOR, "")] * (ticks - len(own))
        return [*own[1:], *blanks, *(entry for entry in self.entries if not entry.tick), *own[:1]]


@dataclass
class StateLegend(Legend):
    """Keys with their labels beside them, in as many lines as it takes. `look` has more properties of the legend."""

    look: Spec = field(default_factory=dict)
    values: Sequence[Any] = ()  # that the labels stand for

    def add_swatch(self, label: Caption | str, color: str, shape: str = "square") -> None:
        self.entries.append(LegendEntry(color, shape, Caption(label) if isinstance(label, str) else label))

    @property
    def _labels(self) -> list[Caption]:
        return [entry.label or Caption("") for entry in self.entries]

    def _across(self, columns: int) -> int:
        widths = [min(label.width, KEY_LABEL_LIMIT) + 28 for label in self._labels]
        return sized(sum(max(widths[i::columns]) for i in range(columns)) - 10)

    def _columns(self, pixels: float) -> int:
        return next((n for n in range(len(self.entries), 1, -1) if self._across(n) <= pixels), 1)

    def size(self, pixels: float) -> tuple[int, int]:
        columns, (across, down) = self._columns(pixels), self._title_size(pixels)
        lines = math.ceil(len(self.entries) / columns)
        return max(across, round(min(self._across(columns), pixels))), down + sized(5) + lines * (sized(13) + 2)

    def layer(self, room: Room | None = None, **place: Any) -> Spec:
        room, labels = room or Room((sized(NOTE_WIDTH),)), self._labels
        look = {
            "direction": "horizontal",
            "columns": room.value(self._columns),
            "symbolType": expr(f"{literal([entry.path for entry in self.entries])}[datum.value]"),
            "symbolSize": round(140 * current_box().zoom ** 2),
            "symbolStrokeColor": OUTLINE_COLOR,
            "symbolStrokeWidth": 0.5,
            "labelExpr": f"[{','.join(label.expression for label in labels)}][datum.value]",
            "labelLimit": room.value(lambda width: min(sized(KEY_LABEL_LIMIT), width - sized(20))),
        }
        names, colors = [label.text for label in labels], [entry.color for entry in self.entries]
        return category_legend(self.title, names, colors, self.properties, self.values, **look | self.look | place)


def state_legend(title: str, scale: Scale) -> StateLegend:
    legend = StateLegend(title)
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
