"""The split view under the lines: its room, its headings, and the brushed lines as two-tone strips."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.charts.guides.captions import Captions
from twotone_vl.charts.guides.margins import BOTTOM, EDGE_COLOR, RIGHT, at, box_layer, clip_to_x, label_layer
from twotone_vl.charts.guides.room import NOTE_WIDTH, Room
from twotone_vl.charts.guides.two_tone_legend import two_tone_legend
from twotone_vl.charts.lines.paint import TURN, LineImages, LineRects
from twotone_vl.charts.lines.sizes import SPLIT_PITCH
from twotone_vl.charts.rows.place import PixelRows, Placement
from twotone_vl.charts.rows.scale import LABEL_PAD
from twotone_vl.charts.rows.two_tone_cells import SOLID, TwoToneCells
from twotone_vl.charts.vega.box import current_box, font_size, sized
from twotone_vl.charts.vega.data import Packing, stored
from twotone_vl.charts.vega.layers import IN_BROWSER, Spec, calculate, expr, inline, mark_layer
from twotone_vl.charts.vega.text import literal
from twotone_vl.transforms.scales.scale import Status

MOST_STRIPS = 20
STRIP_HEIGHT = 12
KEY_ROOM = 56

_STEPS = 8 * STRIP_HEIGHT  # of the boundary between two tones


def waiting_layer(hint: str, shown: str, below: int, height: int) -> Spec:
    """A frame with a hint, some pixels `below` the plot, until the expression `shown` holds. A picture has none."""
    top = f"{BOTTOM} + {below}"
    box = at(x=0.5, x2=f"{RIGHT} - 0.5", y=f"{top} + 0.5", y2=f"{top} + {height - 0.5}")
    frame = box_layer(box, fill="transparent", stroke=EDGE_COLOR, strokeWidth=1, strokeDash=[3, 3])
    text = label_layer(literal(hint), f"{RIGHT} / 2", f"{top} + {height / 2}", align="center")
    text["mark"]["limit"] = expr(f"{RIGHT} - 8")
    text["encoding"]["opacity"] = {"value": 0.6}
    return {"data": inline([{}]), "transform": [{"filter": f"{IN_BROWSER} && !{shown}"}], "layer": [frame, text]}


def heading_layer(label: str, rows: PixelRows) -> Spec:
    """Over placed lines: each group's `label` over its first, if the gap has room."""
    roomy = f"(datum.__count - datum.__rows) / datum.__groups * {rows.pitch} >= {font_size() + 2}"
    first, y = {"filter": f"datum.__in_group == 1 && {roomy}"}, f"{BOTTOM} + {rows.below - sized(7)} + {rows.top}"
    return label_layer(label, 0, y, [first], heading=True, limit=sized(NOTE_WIDTH))


@dataclass(frozen=True)
class SplitStrips:
    """The first of some lines as strips, from `top` pixels below the plot on. Their key is over them if `explained`.

    A page may hold thousands of lines, of which few are ever strips. So it has no picture of each, but a few digits
    for each cell, from which the browser draws the rects of those that are shown. The transforms `level` leave the data
    of the `cells`, where a chart has several. `names_room` is the expression for the pixels left of the plot.
    """

    cells: LineRects | LineImages
    line_captions: Captions
    top: int
    explained: bool
    level: list[Spec]
    names_room: str

    @cached_property
    def captions(self) -> Captions:
        return replace(self.line_captions, samples=self.cells.lines.strip_samples)

    @property
    def placement(self) -> Placement:
        """A heading takes the place of one strip."""
        lines = self.cells.lines
        return Placement(lines.count, len(lines.groups.labels), 1) if lines.groups else Placement(lines.count)

    @cached_property
    def rows(self) -> PixelRows:
        below = self.top + sized(KEY_ROOM) * self.explained
        return PixelRows(
            f"(datum.__count * {sized(SPLIT_PITCH)})", None, below, sized(SPLIT_PITCH) - sized(STRIP_HEIGHT)
        )

    @property
    def height(self) -> int:
        """The most that the key, the strips, their headings and the line on the rest can take."""
        strips = min(self.cells.lines.count, MOST_STRIPS + 1) + min(self.placement.groups, MOST_STRIPS)
        return self.rows.below - self.top + strips * sized(SPLIT_PITCH)

    @property
    def fitting(self) -> Spec:
        """The transform that keeps the lines that fit, once they have their places."""
        return {"filter": f"datum.__dense <= {MOST_STRIPS}"}

    def layers(self, placed: list[Spec], zone: list[Spec], shown: str, beside: int) -> list[Spec]:
        """The strips of the lines that `placed` leaves, and what explains them while the expression `shown` holds.

        The transforms `zone` are for what is pointed at. The attributes take `beside` pixels on the right.
        """
        each = [*self.level, *self.cells.one_each, *placed, self.fitting]
        layers = [*self._strips([*self.level, *placed, self.fitting, *zone]), self._rest(each)]
        if ranges := self.captions.ranges(np.arange(self.cells.lines.count)):
            text = f"[{','.join(own[0].expression for own in ranges)}][datum.__series]"
            layers.append(label_layer(text, f"{RIGHT} + {beside + sized(LABEL_PAD)}", 0, each))
            layers[-1]["encoding"] |= self.rows.middle()
        return [*layers, self._key_layer(shown)] if self.explained else layers

    @cached_property
    def _tones(self) -> TwoToneCells:
        grid, scales = self.cells.lines.grid, self.captions.samples.scales
        series = np.repeat(np.arange(len(grid.value)), grid.columns)
        return TwoToneCells(scales.paint(np.zeros_like(series), series, grid.value.ravel()), sized(STRIP_HEIGHT))

    def _unpacked(self) -> tuple[list[Spec], Spec]:
        """The transforms that give each cell the fields of its tones, and the layer that holds them, packed."""
        fields, known = self._tones.fields(), ~np.isnan(self.cells.lines.grid.value)
        fields["__reach"] = (known & np.pad(known[:, 1:], ((0, 0), (0, 1)))).ravel()
        step = np.rint(fields.pop("__fraction") * _STEPS).astype(int)
        shape = [int(own.max()) + 1 for own in fields.values()]
        look, distinct = pd.factorize(np.ravel_multi_index([own.astype(int) for own in fields.values()], shape))
        packing = Packing(len(distinct) * (_STEPS + 1))
        texts = packing.pack((look * (_STEPS + 1) + step).reshape(known.shape))
        items, holder = stored(texts, "Use a smaller width=, fewer series, or split=True.")
        looks = zip(fields, np.unravel_index(distinct, shape), strict=True)
        steps = calculate(
            __tone=packing.read(f"{items}[datum.__series]", "datum.__column"),
            __fraction=f"datum.__tone % {_STEPS + 1} / {_STEPS}",
            **{name: f"{literal(own.tolist())}[floor(datum.__tone / {_STEPS + 1})]" for name, own in looks},
        )
        return steps, holder

    def _strips(self, placed: list[Spec]) -> list[Spec]:
        cells, tones, x = self.cells, self._tones, self.cells.x
        unpacked, holder = self._unpacked()
        steps = [*placed, *cells.each_cell(), *unpacked, *x.steps("datum.__start", "datum.__end"), *tones.steps]
        steps += calculate(__turn="datum.__column * 3 + indexof(['__upper', '__lower', '__status'], datum.__part)")
        top, bottom = (f"{BOTTOM} + {self.rows.below} + {self.rows.top} + ({side})" for side in tones.sides)
        look: dict[str, Any] = {
            "fill": expr(tones.fill),
            "xOffset": expr(cells.to_pixel("datum.__start")),
            "x2Offset": expr(f"{cells.to_pixel('datum.__end')} + {'-' * x.reversed}datum.__reach * {SOLID}"),
            "tooltip": expr(cells.tooltip(cells.cell)),
            "clip": clip_to_x(x),
        }
        return [holder, mark_layer("rect", x.encoding() | at(y=top, y2=bottom) | TURN, steps, **look)]

    def _rest(self, each: list[Spec]) -> Spec:
        """The line under the last strip that says how many did not fit."""
        last = {"filter": f"datum.__dense == {MOST_STRIPS} && datum.__rows > {MOST_STRIPS}"}
        said = f"'These are the first {MOST_STRIPS} of ' + format(datum.__rows, ',') + '.'"
        y = f"{BOTTOM} + {self.rows.below + sized(SPLIT_PITCH + 7)} + {self.rows.top}"
        return label_layer(
            f"{said} + ({IN_BROWSER} ? ' Sort, or choose fewer, to see others.' : '')", 0, y, [*each, last]
        )

    def _key_layer(self, shown: str) -> Spec:
        """While there are no strips, the key has no entries, and its title lies unseen on the plot."""
        scales = self.captions.samples.scales
        width, box = self.cells.x.width, current_box()
        room = Room((width,), bounded=True) if box.width else Room.over(width, self.names_room)
        key = two_tone_legend(
            self.captions.legend_title([0]),
            scales.scales[0],
            set(map(Status, np.unique(self._tones.colors.status))),
            0 if room.bounded else room.most,
            value_format=self.captions.format(0),
            numbered=scales.by != "series",
        )
        entries = f"sequence({shown} ? {len(key.entries)} : 0)"
        place: Spec = {"orient": "none", "legendX": 0, "legendY": expr(f"{shown} ? {BOTTOM} + {self.top + 2} : 0")}
        return key.layer(room, **place, values=expr(entries), titleOpacity=expr(f"{shown} ? 1 : 0"))
