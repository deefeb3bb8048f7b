"""Sorting by a click, in Vega-Lite alone.

The selection holds a `column` and a `way`: -1 for the highest first, 1 for the lowest, 0 for the order that Python
gave. Side colors are the columns -1, -2 and so on. Each heading knows the way that a click on it leads to.
"""

from dataclasses import dataclass

from twotone_vl.charts.image.layout import Track
from twotone_vl.charts.parts.canvas import spanning
from twotone_vl.charts.parts.layers import GUIDE_COLOR, Spec, calculate, inline

ARROW_ROOM = 10


@dataclass(frozen=True)
class Sorting:
    name: str

    @property
    def way(self) -> str:
        return f"({self.name}.way || [0])[0]"

    @property
    def column(self) -> str:
        return f"({self.name}.column || [0])[0]"

    def place(self, rows: Track) -> list[Spec]:
        """Transforms that give each line its `rank`, `y` and `bottom`, and a `y2` that reaches under the next."""
        way, column, pitch = self.way, self.column, f"{rows.length} / {len(rows)}"
        return [
            *calculate(
                key=f"!{way} ? 0 : {column} >= 0 ? datum.values[{column}] : datum.sides[-1 - {column}]",
                absent=f"isValid(datum.key) && ({column} >= 0 || datum.key >= 0) ? 0 : 1",
                signed=f"{way} * datum.key",
            ),
            {
                "window": [{"op": "row_number", "as": "rank"}],
                "sort": [{"field": "absent"}, {"field": "signed"}, {"field": "line"}],
            },
            *calculate(
                y=f"{way} ? floor((datum.rank - 1) * {pitch}) : datum.top",
                bottom=f"{way} ? floor(datum.rank * {pitch}) : datum.foot",
                y2=f"datum.bottom + ({way} ? datum.rank < {len(rows)} : datum.under)",
            ),
        ]

    def headings(self, zones: list[Spec]) -> list[Spec]:
        """Layers for zones to click, each with a `column` and a `tip`, and for the arrow on the one that sorts."""
        mine = f"datum.column == {self.column}"
        steps = calculate(way=f"!({mine} && {self.way}) ? -1 : {self.way} < 0 ? 1 : 0", zone=f"'{self.name}'")
        look = {"fill": "transparent", "cursor": "pointer", "tooltip": {"expr": "datum.tip"}}
        clickable = spanning(None, "rect", steps, **look)
        events = f"click[event.item && event.item.datum && event.item.datum.zone == '{self.name}']"
        select = {"type": "point", "fields": ["column", "way"], "on": events, "toggle": False, "clear": False}
        clickable["params"] = [{"name": self.name, "select": select}]
        shape = {"expr": f"{self.way} < 0 ? 'triangle-down' : 'triangle-up'"}
        solid = {"filled": True, "color": GUIDE_COLOR, "size": 70, "opacity": 1}
        arrow = {
            "transform": [
                {"filter": f"{self.way} && {mine}"},
                *calculate(x="(datum.x + datum.x2) / 2", y=str(-ARROW_ROOM / 2)),
            ],
            "mark": {"type": "point", "shape": shape, **solid, "aria": False, "tooltip": None},
        }
        return [{"data": inline(zones), "layer": [clickable, arrow]}]
