"""The legends and the notes over a chart, laid out for the room that there is."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal

from twotone_vl.charts.guides.legend import Legend
from twotone_vl.charts.guides.legend_layer import SIDES, SPACE
from twotone_vl.charts.guides.margins import at, box_layer
from twotone_vl.charts.guides.room import Room
from twotone_vl.charts.vega.box import current_box, sized
from twotone_vl.charts.vega.layers import IN_BROWSER, UNAFFECTED, Spec, calculate, expr, inline, text_layer
from twotone_vl.charts.vega.text import LINE_HEIGHT, break_lines, inert, literal

CAPTION = "Caption: "  # starts the description of the layer that holds a chart's legends and notes
AXIS_ROOM = 60  # about what an axis of numbers takes, with its title


# Where a chart is shown: in a picture; live; on a page that has buttons of its own; or as there but with no hint for
# a mouse, which suits a finger and a picture of a reader's view.
Medium = Literal["picture", "live", "page", "hintless"]


@dataclass(frozen=True)
class Notes:
    """The paragraphs that are `shown`, and those of the `caption`, which also has what the options leave out.

    The `hint` on clicks and drags follows the first paragraph, where there is a mouse.
    """

    shown: Sequence[str] = ()
    caption: Sequence[str] = ()
    hint: str = ""

    def lines(self, width: float, medium: Medium) -> list[str]:
        note = current_box().note
        if note is True:
            first, *rest = self.shown or [""]
            paragraphs = [f"{first} {self.hint * (medium in ('live', 'page'))}".strip(), *rest]
        else:
            paragraphs = (note or "").splitlines()
        return [line for paragraph in paragraphs if paragraph for line in break_lines(paragraph, width)]


@dataclass(frozen=True)
class Heading:
    """`legends` over `notes`, over the pixels that stand `above` the plot in a room of some width, and in some medium.

    `axis` of those pixels are an x axis, which Vega keeps legends clear of by itself. `margins` are the pixels that
    marks take to the "left", "right" and "bottom" of the plot and its axes, which a legend on that side must clear.
    `page` is the store in which a saved page tells of itself.
    """

    legends: Sequence[Legend]
    notes: Notes
    room: Room
    above: Callable[[float, Medium], float] = lambda width, medium: 0
    axis: int = 0
    margins: Mapping[str, float] = field(default_factory=dict)
    page: str | None = None

    def layer(self) -> Spec:
        """Its first layers are those of the legends."""
        caption = " ".join(filter(None, self.notes.caption))
        return {"description": inert(CAPTION + caption), "layer": [*self._legend_layers(), self._note_layer()]}

    def _by_medium(self, make: Callable[[Medium], Any]) -> Any:
        def either(test: str, one: Any, other: Any) -> Any:
            return one if one == other else f"({test} ? {one} : {other})"

        alone, record = either(IN_BROWSER, make("live"), make("picture")), f"data('{self.page}')[0]"
        return either(record, either(f"{record}.hint", make("page"), make("hintless")), alone) if self.page else alone

    def _past_notes(self, more: Callable[[float], float], way: int = 1) -> object:
        """The top of the notes, counted upwards if the `way` is 1, and some `more` pixels."""

        def top(width: float, medium: Medium) -> float:
            notes = len(self.notes.lines(width, medium)) * sized(LINE_HEIGHT)
            return more(width) + way * (self.above(width, medium) + sized(8) + notes)

        return self.room.value(cache(lambda width: self._by_medium(lambda medium: top(width, medium))))

    def _note_layer(self) -> Spec:
        def lines(width: float) -> str:
            return str(self._by_medium(lambda medium: literal(self.notes.lines(width, medium))))

        text, y = self.room.expression(lines), self._past_notes(lambda _: sized(LINE_HEIGHT) // 2, -1)
        if text == "[]":
            return {"data": inline([]), **text_layer(at(x=0, y=0) | UNAFFECTED)}
        place = at(x=self.room.left) | {"y": {"value": y}} | UNAFFECTED
        look: Spec = {"text": expr("datum.lines"), "align": "left", "lineHeight": sized(LINE_HEIGHT)}
        return {
            "data": inline([{}]),
            **text_layer(place, [*calculate(lines=text), {"filter": "length(datum.lines)"}], **look),
        }

    def _legend_layers(self) -> list[Spec]:
        """Vega sets legends side by side. Those that are too many stand on the right, or in a bounded room in lines."""
        room, legends = self.room, self.legends
        sides: Spec = {side: sized(SPACE) + self.margins.get(side, 0) for side in (*SIDES, "bottom")}
        sides["top"] = self._past_notes(lambda _: sized(5) - self.axis)
        if not room.bounded or (len(legends) < 2 and room.left == 0 and not current_box().width):
            across = sum(legend.size(room.most)[0] + 24 for legend in legends)
            orient = "top" if len(legends) < 2 or across <= room.most + 80 else "right"
            return [legend.layer(room, orient=orient, offset=sides[orient], offsets=sides) for legend in legends]
        places, layers = cache(self._in_lines), []
        for i, legend in enumerate(legends):
            x = room.value(lambda width, i=i: room.x(places(width)[i][0]))  # type: ignore[misc]
            y = self._past_notes(lambda width, i=i: places(width)[i][1], -1)  # type: ignore[misc]
            layers.append(legend.layer(room, orient="none", legendX=x, legendY=y, offsets=sides))
        if legends and current_box().container:  # a chart that is fitted keeps no room for such legends
            top = {"y": {"value": self._past_notes(lambda width: min(y for _, y in places(width)) - 1, -1)}}
            layers.append({"data": inline([{}]), **box_layer(at(x=0, x2=1, y2=0) | top, fill="transparent")})
        return layers

    def _in_lines(self, width: float) -> list[tuple[int, int]]:
        """The corner of each legend, from the top left of the notes. One that the user has moved takes no room."""
        corners, x, top, bottom = [], 0, 0, 0
        for legend in self.legends:
            across, down = legend.size(width)
            if "orient" in legend.properties:
                corners.append((0, 0))
                continue
            if x and x + across > width:
                x, top = 0, bottom
            corners.append((x, top))
            x, bottom = x + across + sized(SPACE), max(bottom, top + down + sized(7))
        return [(x, y - bottom + sized(3)) for x, y in corners]


def plane_heading(legends: Sequence[Legend], width: float, notes: Notes) -> Spec:
    """The heading of a plot of this width, which may have an axis on its left."""
    return Heading(legends, notes, Room.over(width, sized(AXIS_ROOM))).layer()
