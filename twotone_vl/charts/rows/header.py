"""What stands over a chart of rows: the line on the order and the brush, the buttons, the notes and the legends."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from twotone_vl.charts.guides.heading import Heading, Medium
from twotone_vl.charts.guides.margins import RIGHT, label_layer
from twotone_vl.charts.guides.room import NOTE_WIDTH, Room
from twotone_vl.charts.rows.controls import Button, buttons_height, buttons_layer, sort_buttons
from twotone_vl.charts.rows.plan import Header
from twotone_vl.charts.rows.sides import LEGEND_GAP, LEGEND_WIDTH
from twotone_vl.charts.rows.sorting import Sorter
from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.layers import (
    IN_BROWSER,
    Spec,
    calculate,
    inline,
)
from twotone_vl.charts.vega.stores import write
from twotone_vl.charts.vega.text import LINE_HEIGHT

if TYPE_CHECKING:
    from twotone_vl.charts.rows.frame import Frame

STATUS_ROOM = 16
COUNT_WIDTH = 200
NAMES_ROOM = 110  # about, on the right of a data image
BRUSH_HINT = "Drag over rows to brush them; Shift adds, and a double-click clears."


@dataclass(frozen=True)
class HeaderLayers:
    """Lays out the `header` of a `frame`."""

    frame: "Frame"
    header: Header

    @cached_property
    def room(self) -> Room:
        frame, layout = self.frame, self.frame.layout
        return Room.over(layout.width, frame.left_room, sized(NAMES_ROOM) * layout.mirrored, known=True)

    def _two_lines(self, width: float) -> bool:
        """Whether the count of the rows stands under the words on their order, and not beside them."""
        return bool(self.frame.sorter) and width < sized(NOTE_WIDTH)

    def _past_status(self, width: float) -> int:
        return self.header.above + sized(STATUS_ROOM + LINE_HEIGHT * self._two_lines(width))

    @property
    def _status_steps(self) -> list[Spec]:
        return [] if self.frame.status_in_picture else self._for_readers

    @property
    def _for_readers(self) -> list[Spec]:
        """The filter for a live chart, and for the picture that a page makes of a reader's view."""
        return [{"filter": f"{IN_BROWSER} || length(data('{self.frame.state.named('page')}'))"}]

    def _right_end(self, width: float) -> str:
        """Of the line on the order and the brush."""
        return f"max({RIGHT}, {self.room.x(min(width, sized(NOTE_WIDTH)))})"

    def count(self) -> Spec:
        """Over a datum for each row: how many are shown, and how many of those are brushed."""
        y, steps = -self.header.above - sized(STATUS_ROOM) / 2 - 1, self._status_steps
        noun, size = self.frame.layout.noun, "(datum.__size || 1)"
        rows = f"format(datum.rows, ',') + (datum.rows == 1 ? ' {noun}' : ' {noun}s')"
        share = "format(datum.held / datum.rows, datum.held * 1000 < datum.rows ? '.2~%' : '.1~%')"
        brushed = f"format(datum.held, ',') + ' of ' + {rows} + ' brushed (' + {share} + ')'"
        text = f"{self.frame.state.any_brush} ? {brushed} : {rows}"
        sums = [{"op": "sum", "field": f"__{name}_here", "as": name} for name in ("held", "rows")]
        steps = [*steps, *calculate(__rows_here=size, __held_here=f"{self.frame.state.brushed} ? {size} : 0")]
        steps += [*calculate(__all="0"), {"aggregate": [*sums, {"op": "count", "as": "__rows"}], "groupby": ["__all"]}]
        x = self.room.expression(lambda width: self.room.left if self._two_lines(width) else self._right_end(width))
        align = self.room.value(lambda width: "'left'" if self._two_lines(width) else "'right'")
        return label_layer(f"({text}) + {self.frame.count_remark()}", x, y, steps, align=align, heading=True)

    def _order(self, sorter: Sorter) -> Spec:
        """The words on the order. A picture has them unless the rows stand as they came."""

        def limit(width: float) -> str:
            return (
                f"{self._right_end(width)} - ({self.room.left}) - {0 if self._two_lines(width) else sized(COUNT_WIDTH)}"
            )

        y = self.room.expression(lambda width: sized(STATUS_ROOM) / 2 - 1 - self._past_status(width))
        steps = self._for_readers if self.frame.rows.sort.label == "input" else self._status_steps
        return {
            "data": inline([{}]),
            **label_layer(sorter.caption, self.room.left, y, steps, limit=self.room.value(limit)),
        }

    def _buttons(self) -> list[Button]:
        assert self.frame.brush
        state, enlarged, zone = self.frame.state, self.frame.brush.enlarged, self.frame.state.named
        buttons = sort_buttons(self.frame.sorter) if self.frame.sorter else []
        state.add_click("enlarge", write(enlarged.store, f"{enlarged.active} ? null : {self.frame.brush.rows.records}"))
        buttons.append(Button("only brushed", zone("enlarge"), "Show the brushed rows alone", enlarged.active))
        if len(state.brushes) > 1:
            union = state.add_store("union", [{"on": True}] * (self.frame.options.combine == "or"))
            state.add_click("combine", write(union, f"{state.uniting} ? null : {{on: true}}"))
            text = f"{state.uniting} ? 'brushes: OR' : 'brushes: AND'"
            buttons.append(Button("brushes: AND", zone("combine"), "Switch between AND and OR", text=text))
        return [*buttons, Button("reset", zone("reset"), "Go back to the chart as it opened")]

    def layers(self) -> list[Spec]:
        """From the rows up: the line on the order and the brush, the buttons, the notes and the legends."""
        frame, header, room, layers = self.frame, self.header, self.room, []
        buttons, hint = self._buttons() if frame.brush else [], header.notes.hint
        page = frame.state.add_scratch("page") if buttons else None  # which is filled where a page has its own buttons
        if buttons:
            clicks = [*frame.on_buttons, *(frame.search.reset_steps if frame.search else [])]
            layers += [self._order(frame.sorter)] if frame.sorter else []
            shown = f"{IN_BROWSER} && !length(data('{page}'))"
            layers.append(buttons_layer(buttons, room, self._past_status, clicks, shown))
            hint = f"{hint} {BRUSH_HINT}".strip()

        def above(width: float, medium: Medium) -> float:
            if not (buttons and (medium != "picture" or frame.status_in_picture)):
                return header.above
            return self._past_status(width) - sized(4) + (medium == "live") * buttons_height(buttons, width)

        notes = replace(header.notes, hint=hint * (frame.options.legend is True))
        notes = replace(notes, caption=notes.caption if any(notes.caption) else [header.description])
        margins = {"bottom": header.below, "left" if frame.layout.mirrored else "right": frame.outer}
        legends = header.legends if frame.options.legend else []
        heading = Heading(legends, notes, room, above, header.axis, margins, page)
        return [*layers, *(self._with_sides(heading) if frame.options.legend else [heading.layer()])]

    def _with_sides(self, heading: Heading) -> list[Spec]:
        """The heading and the legends of attributes. They join it in a bounded room, and else stand where they fit."""
        frame, room = self.frame, self.room
        sides = [*self.header.more_sides, *frame.sides.sides]
        looks: list[Spec] = [{}] * len(self.header.more_sides)
        looks += [{"field": frame.sides.legend_field(i)} for i in range(len(frame.sides.sides))]
        legends = [*heading.legends, *(side.key(**look) for side, look in zip(sides, looks, strict=True))]
        across = sum(legend.size(math.inf)[0] + 12 for legend in legends)
        if room.bounded or (frame.layout.mirrored and across <= room.most):
            layers = [replace(heading, legends=legends).layer()]
            of_sides = layers[0]["layer"][len(heading.legends) : len(legends)]
        else:
            place: Spec = {"orient": "right"}
            if not frame.layout.mirrored:
                place |= {"offset": frame.outer + sized(LEGEND_GAP), "titleLimit": sized(LEGEND_WIDTH)}
            of_sides = [side.legend(**place, **look) for side, look in zip(sides, looks, strict=True)]
            layers = [heading.layer(), *of_sides]
        if frame.brush:
            frame.sides.brush_by_legends(of_sides[len(self.header.more_sides) :], frame.brush.rows)
        return layers
