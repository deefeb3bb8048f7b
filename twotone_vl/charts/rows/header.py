"""What stands over a chart of rows: the line on the order and the brush, the buttons, the notes and the legends."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from twotone_vl.charts.guides.legend import NOTE_WIDTH, header_layers
from twotone_vl.charts.guides.margins import RIGHT, label_layer
from twotone_vl.charts.rows.controls import Button, buttons_layer, sort_buttons
from twotone_vl.charts.rows.plan import Header
from twotone_vl.charts.rows.sides import LEGEND_GAP, LEGEND_WIDTH
from twotone_vl.charts.vega.layers import (
    IN_BROWSER,
    Spec,
    calculate,
    expr,
    inline,
)
from twotone_vl.charts.vega.stores import write

if TYPE_CHECKING:
    from twotone_vl.charts.rows.frame import Frame

STATUS_ROOM = 16
COUNT_WIDTH = 200
BRUSH_HINT = "Drag over rows to brush them; Shift adds, and a double-click clears."


@dataclass(frozen=True)
class HeaderLayers:
    """Lays out the `header` of a `frame`."""

    frame: "Frame"
    header: Header

    def _status_line(self) -> tuple[float, str, list[Spec]]:
        """Its y, its right end, and the transforms that keep it out of a picture."""
        right = RIGHT if self.frame.options.width == "container" else f"max({RIGHT}, {NOTE_WIDTH})"
        return (
            -self.header.above - STATUS_ROOM / 2 - 1,
            right,
            [] if self.frame.status_in_picture else [{"filter": IN_BROWSER}],
        )

    def count(self) -> Spec:
        """Over placed rows: how many are shown, and how many of those are brushed."""
        y, right, steps = self._status_line()
        noun, size = self.frame.layout.noun, "(datum.__size || 1)"
        rows = f"format(datum.rows, ',') + (datum.rows == 1 ? ' {noun}' : ' {noun}s')"
        share = "format(datum.held / datum.rows, datum.held * 1000 < datum.rows ? '.2~%' : '.1~%')"
        brushed = f"format(datum.held, ',') + ' of ' + {rows} + ' brushed (' + {share} + ')'"
        text = f"{self.frame.state.any_brush} ? {brushed} : {rows}"
        sums = [{"op": "sum", "field": f"__{name}_here", "as": name} for name in ("held", "rows")]
        steps = [*steps, *calculate(__rows_here=size, __held_here=f"{self.frame.state.brushed} ? {size} : 0")]
        steps.append({"aggregate": sums, "groupby": ["__rows"]})
        return label_layer(f"({text}) + {self.frame.count_remark()}", right, y, steps, align="right", heading=True)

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
        layout, options, layers = self.frame.layout, self.frame.options, []
        above, page_only, hint = self.header.above, 0, self.header.hint
        if self.frame.brush:
            y, right, steps = self._status_line()
            if self.frame.sorter:
                caption = label_layer(
                    self.frame.sorter.caption, 0, y, steps, limit=expr(f"max({right} - {COUNT_WIDTH}, 1)")
                )
                layers.append({"data": inline([{}]), **caption})
            room = 240 if options.width == "container" else max(layout.width, NOTE_WIDTH) + 30
            clicks = [*self.frame.on_buttons, *(self.frame.search.reset_steps if self.frame.search else [])]
            buttons, page_only = buttons_layer(self._buttons(), room, above + STATUS_ROOM, clicks)
            above, page_only = (
                (above + STATUS_ROOM - 4, page_only) if not steps else (above, page_only + STATUS_ROOM - 4)
            )
            layers, hint = [*layers, buttons], f"{hint} {BRUSH_HINT}".strip()
        room = layout.width + 110 * layout.mirrored
        margins = {"bottom": self.header.below, "left" if layout.mirrored else "right": self.frame.outer}
        hint, legends = hint * (options.legend is True), self.header.legends if options.legend else []
        layers += header_layers(
            legends, self.header.notes, room, above, self.header.axis, hint=hint, buttons=page_only, margins=margins
        )
        if not options.legend:
            return layers
        place: Spec = {"orient": "right"}
        if not layout.mirrored:
            place |= {"offset": self.frame.outer + LEGEND_GAP, "titleLimit": LEGEND_WIDTH}
        elif (
            sum(each.legend_width for each in [*self.frame.sides.sides, *self.header.more_sides])
            + sum(each.width for each in legends)
            <= room
        ):
            place = {"orient": "top", "offset": 0}
        more = [side.legend(**place) for side in self.header.more_sides]
        return [
            *layers,
            *more,
            *self.frame.sides.legend_layers(self.frame.brush.rows if self.frame.brush else None, **place),
        ]
