"""What sorts and brushes the lines, and says how they stand: the rail, the buttons, the brush and the caption."""

from dataclasses import dataclass

from twotone_vl.charts.lines.keys import SortKeys
from twotone_vl.charts.lines.layout import RAIL, LinesLayout
from twotone_vl.charts.lines.marks import ACCENT, brush_line, outline, texts, zones
from twotone_vl.charts.lines.state import NO_LINE, PRESET, Brush, State
from twotone_vl.charts.parts.canvas import Box, Guides, Label, spanning
from twotone_vl.charts.parts.layers import Spec, calculate, inline
from twotone_vl.charts.parts.text import text_width

BUTTON_HEIGHT = 17
TRACK_COLOR = "#8c8c8c45"
EDGE_COLOR = "#8c8c8c80"
LEAST_ROOM = 380  # texts may be this wide, however narrow the lines are

_WORDS = {"input": "In input order", "list": "In the order given", "name": "Sorted by name"}
_WORDS |= {"similarity": "Sorted by similarity"}


@dataclass(frozen=True)
class RankBrush:
    """Expressions for the order that the lines were in when they were brushed, and the brushed ranks in it."""

    active: str
    order: str
    first: str
    last: str


def add_rank_brush(state: State, layout: LinesLayout, preset: tuple[int, range] | None) -> RankBrush:
    """Add the brush across lines. `preset` is an order and the ranks in it. A click takes one line."""
    grab = state.grab("lines", ["order", "rank"], {"order": preset[0], "rank": PRESET} if preset else None)
    drag, lines = state.drag("lines", ["y"]), f"{layout.count} / {layout.height}"
    top, bottom = (f"{end}({drag}.y[0], {drag}.y[1])" for end in ("min", "max"))
    first, last = f"{grab}.rank[0]", f"{grab}.rank[0]"
    if preset:
        first, last = (f"{grab}.rank[0] == {PRESET} ? {end} : {grab}.rank[0]" for end in (preset[1][0], preset[1][-1]))
    row = f"floor({top} + 1e-6)"
    from_row = f"ceil({row} * {lines})" if layout.count > layout.height else f"ceil(({row} + 1) * {lines}) - 1"
    brush = RankBrush(
        f"({grab}.order && ({drag}.y || {grab}.rank[0] != {NO_LINE}))",
        f"{grab}.order[0]",
        f"({drag}.y ? {from_row} : {first})",
        f"({drag}.y ? min(ceil(ceil({bottom} - 1e-6) * {lines}), {layout.count}) - 1 : {last})",
    )
    state.brushes.append(Brush(brush.active, f"inrange({state.rank(brush.order)}, [{brush.first}, {brush.last}])"))
    return brush


class Controls:
    """The rail under the lines and a row of buttons above them. `top` is where the buttons start.

    The rail is drawn into `guides`, and the buttons into `header`.
    """

    def __init__(self, keys: SortKeys, layout: LinesLayout, state: State, guides: Guides, bottom: int) -> None:
        self.layout, self.state, self.guides = layout, state, guides
        self.header = Guides()
        self.room = max(layout.right, LEAST_ROOM)
        state.click("sort")
        state.click("reverse", toggle=True)
        self.keys = self._rail(keys.columns)
        self.rail_keys = len(self.keys)
        self.switches: list[Spec] = []
        self._buttons(keys.buttons, bottom - BUTTON_HEIGHT - 7)

    def _rail(self, labels: list[str]) -> list[Spec]:
        layout, keys = self.layout, []
        y, y2 = layout.height, layout.height + RAIL
        parted = (layout.rights - layout.lefts)[: layout.columns].min() >= 6
        if not parted:
            self.guides.boxes.append(Box(0, y + 1, layout.width, y2, TRACK_COLOR))
        for key, (x, x2) in enumerate(zip(layout.lefts.tolist(), layout.rights.tolist(), strict=True)):
            if parted or key >= layout.columns:
                self.guides.boxes.append(Box(x + (0 < key < layout.columns), y + 1, x2, y2, TRACK_COLOR))
            box = {"x": x, "x2": x2, "y": y, "y2": y2, "line": (x + x2) // 2}
            keys.append({**box, **self._key(key, labels[key], None)})
        return keys

    def _key(self, key: int, label: str, words: str | None) -> Spec:
        said = [f"Sorted by {label}, {end} at the top" for end in ("lowest", "highest")]
        said = [words, f"{words}, reversed"] if words else said
        return {"key": key, "zone": self.state.zone("sort"), "tip": f"Sort by {label}", "said": said}

    def _buttons(self, labels: list[str], y: int) -> None:
        state = self.state
        self.top, self.x = y, round(text_width("Sort by")) + 6
        self.header.labels.append(Label(0, y + BUTTON_HEIGHT / 2, "Sort by"))
        for label in labels:
            self.keys.append({**self._button(label), "line": -3, **self._key(len(self.keys), label, _WORDS.get(label))})
        self.x += 8
        self.switches.append({**self._button("reverse"), "zone": state.zone("reverse"), "tip": "Reverse the order"})
        if len(state.brushes) > 1:
            state.click("combine", toggle=True)
            self.x += 8
            box = self._button("brushes: AND", written=False)
            self.switches.append({**box, "zone": state.zone("combine"), "tip": "Switch between AND and OR"})

    def _button(self, label: str, *, written: bool = True) -> Spec:
        x, x2, y = self.x, self.x + round(text_width(label)) + 12, self.top
        self.header.boxes += outline(x, y, x2, y + BUTTON_HEIGHT, EDGE_COLOR)
        if written:
            self.header.labels.append(Label((x + x2) / 2, y + BUTTON_HEIGHT / 2, label, "center"))
        self.x = x2 + 3
        return {"x": x, "x2": x2, "y": y, "y2": y + BUTTON_HEIGHT, "key": 0}

    def rail_zones(self) -> Spec:
        return _clickable(self.keys[: self.rail_keys])

    def header_layers(self) -> list[Spec]:
        """The buttons, which show the sort and the switches, and all else in `header`. Switches toggle one key."""
        state, buttons = self.state, self.keys[self.rail_keys :]
        layers = [
            _clickable(buttons + self.switches),
            spanning(inline(buttons), "rect", [{"filter": f"datum.key == {state.key}"}], fill=ACCENT, opacity=0.3),
            spanning(inline(self.switches[:1]), "rect", [{"filter": state.reversed}], fill=ACCENT, opacity=0.3),
            *self.header.layers(),
        ]
        if self.switches[1:]:
            text = calculate(text=f"{state.uniting} ? 'brushes: OR' : 'brushes: AND'")
            layers.append(texts(_middle(self.switches[1]), text, align="center"))
        return layers

    def markers(self, brush: RankBrush) -> list[Spec]:
        """The layers that show the sort and where the brush was made."""
        state, layout, keys = self.state, self.layout, inline(self.keys)
        current = {"filter": f"datum.key == {state.key}"}
        marks = inline(
            {"key": box["key"], "x": min(box["x"], box["x2"] - 3), "x2": max(box["x2"], box["x"] + 3)}
            | {"y": box["y"] + 1, "y2": box["y2"]}
            for box in self.keys[: self.rail_keys]
        )
        pixels = f"{layout.height} / {layout.count}"
        line = [
            {"filter": f"{brush.active} && datum.key == floor({brush.order} / 2)"},
            *calculate(x="datum.line", x2="datum.line", y=f"floor({brush.first} * {pixels})"),
            *calculate(y2=f"max(datum.y + 1, floor(({brush.last} + 1) * {pixels}))"),
        ]
        said = calculate(text=f"datum.said[{state.reversed}]", x="0", y=str(layout.split_top - 26))
        return [
            spanning(marks, "rect", [current], fill=ACCENT),
            texts(keys, [current, *said], limit=self.room),
            *brush_line(keys, line),
        ]

    def caption(self) -> Spec:
        """How many of the lines are brushed, from their records."""
        state, count = self.state, self.layout.count
        lines = f"{count:,} line{'s' * (count != 1)}"
        share = f"format(datum.count / {count}, datum.count * 1000 < {count} ? '.2~%' : '.1~%')"
        text = f"{state.active} ? format(datum.count, ',') + ' of {lines} brushed (' + {share} + ')' : '{lines}'"
        steps = [
            *calculate(selected=state.selected, held="datum.selected ? 1 : 0"),
            {"aggregate": [{"op": "sum", "field": "held", "as": "count"}]},
            *calculate(text=text, x="0", y=str(self.layout.split_top - 11)),
        ]
        return texts(None, steps, heading=True)

    def empty_split(self) -> list[Spec]:
        """The frame of the split view, with a word on what it is for until there is a brush."""
        layout = self.layout
        box = {"x": 0.5, "x2": layout.width - 0.5, "y": layout.split_top + 0.5, "y2": layout.bottom - 0.5}
        frame, idle = inline([box]), [{"filter": f"!{self.state.active}"}]
        words = calculate(text="'Brushed lines appear here'")
        return [
            spanning(frame, "rect", idle, fill="transparent", stroke=EDGE_COLOR, strokeWidth=1, strokeDash=[3, 3]),
            texts(_middle(box), [*idle, *words], align="center", opacity=0.6, limit=layout.width - 8),
        ]


def _clickable(boxes: list[Spec]) -> Spec:
    fields = ("x", "x2", "y", "y2", "key", "zone", "tip")
    return zones(inline({name: box[name] for name in fields} for box in boxes), cursor="pointer")


def _middle(box: Spec) -> Spec:
    return inline([{"x": (box["x"] + box["x2"]) / 2, "y": (box["y"] + box["y2"]) / 2}])
