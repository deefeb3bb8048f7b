"""Layers over the lines: cells as rects or images, side colors, labels and tooltips."""

import math
from dataclasses import dataclass

from twotone_vl.charts.image.colors import CellColors, SideColors
from twotone_vl.charts.image.layout import LABEL_PITCH, SIDE_PITCH, SIDE_WIDTH, ImageLayout
from twotone_vl.charts.image.sorting import Sorting
from twotone_vl.charts.parts.canvas import spanning
from twotone_vl.charts.parts.layers import Spec, calculate, guide_text, lookup
from twotone_vl.charts.parts.text import FONT_SIZE, literal, tooltip
from twotone_vl.transforms.image import DataImage

NAME_LIMIT = 220
_THINNED_PITCH = 15
_FILL = {"expr": "datum.color"}


@dataclass(frozen=True)
class CellPainter:
    """Makes layers whose data is the lines' records, placed by `Sorting.place`. `title` names the values."""

    image: DataImage
    layout: ImageLayout
    cell_colors: CellColors
    sides: list[SideColors]
    sorting: Sorting
    title: str

    def rects(self) -> list[Spec]:
        """Each cell reaches a pixel under those painted after it, so that no seam shows at any zoom."""
        turn = f"datum.rank * {len(self.layout.columns)} + datum.column"
        steps = [*self._cells(), *calculate(shade="datum.shades[datum.column]", turn=turn)]
        steps += self.cell_colors.paint(self.sorting.name)
        return [_in_turn(spanning(None, "rect", steps, fill=_FILL, tooltip=self._tooltip(cell=True)))]

    def images(self) -> list[Spec]:
        """An image a line. Invisible cells, which have the tooltips, are made only around the pointer."""
        name, whole = f"{self.sorting.name}_near", calculate(x="0", x2=str(self.layout.columns.length))
        chosen = calculate(url=f"datum.urls[{self.cell_colors.step(self.sorting.name)}]", turn="datum.rank")
        images = spanning(None, "image", [*whole, *chosen], aspect=False, smooth=False, tooltip=None)
        images["encoding"]["url"] = {"field": "url"}
        unseen = {"fill": "transparent", "opacity": 0}
        own = calculate(y2="datum.bottom", lane=literal(name))
        zones = spanning(None, "rect", [*whole, *own], **unseen, tooltip=self._tooltip(cell=False))
        # Each change makes the cells anew, which would swallow their tooltip if it happened on every move.
        test = f"event.item && event.item.datum && event.item.datum.lane == '{name}' && !event.item.datum.current"
        select = {"type": "point", "fields": ["rank"], "on": f"pointermove[{test}]", "toggle": False, "clear": False}
        zones["params"] = [{"name": name, "select": select}]
        rank = f"({name}.rank || [-9])[0]"
        near = [
            {"filter": f"abs(datum.rank - {rank}) <= {math.ceil(4 / self.layout.rows.pitch)}"},
            *self._cells(),
            *own,
            *calculate(current=f"datum.rank == {rank}"),
        ]
        return [_in_turn(images), zones, spanning(None, "rect", near, **unseen, tooltip=self._tooltip(cell=True))]

    def side_strips(self) -> list[Spec]:
        if not self.sides:
            return []
        colors = literal([list(side.colors) for side in self.sides])
        steps = [
            *calculate(side=f"sequence({len(self.sides)})"),
            {"flatten": ["side"]},
            *calculate(
                x=f"{self.layout.left} + datum.side * {SIDE_PITCH}",
                x2=f"datum.x + {SIDE_WIDTH}",
                color=f"{colors}[datum.side][datum.sides[datum.side]] || 'transparent'",
                turn="datum.rank",
            ),
        ]
        return [_in_turn(spanning(None, "rect", steps, fill=_FILL, tooltip=self._tooltip(cell=False)))]

    @property
    def stride(self) -> int:
        """Every how many lines there is room for a name."""
        rows = self.layout.rows
        return 1 if rows.pitch >= LABEL_PITCH else math.ceil(_THINNED_PITCH * len(rows) / rows.length)

    def names(self, on_cells: bool) -> list[Spec]:
        """Names on the right, or on the cells with a white shadow. Where only some fit, ticks show whose they are."""
        right, thinned = self.layout.columns.length, self.stride > 1
        steps = [
            {"filter": f"(datum.rank - 1) % {self.stride} == {min(self.stride // 2, len(self.layout.rows) - 1)}"},
            *calculate(x=str(4 if on_cells else right + 5 + 3 * thinned), y="(datum.y + datum.bottom) / 2"),
        ]
        words = {"text": {"expr": "datum.name"}, "align": "left"}
        if on_cells:
            text = _plain_text(**words, limit=max(right - 8, 1), fill="#000000")
            shadow = {**text, "stroke": "#ffffff", "strokeWidth": 3, "strokeJoin": "round"}
            return [{"transform": steps, "layer": [{"mark": shadow}, {"mark": text}]}]
        layers = [{"transform": steps, "mark": guide_text(False, **words, limit=NAME_LIMIT)}]
        if thinned:
            tick = calculate(x=str(right + 1), x2=str(right + 5), y="floor(datum.y)", y2="datum.y + 1")
            layers.append(spanning(None, "rect", [*steps, *tick], fill="#8c8c8c"))
        return layers

    def numbers(self) -> list[Spec]:
        """Each cell's value, in black or white: whichever reads better on it."""
        placed = calculate(
            shade="datum.shades[datum.column]", x="(datum.x + datum.right) / 2", y="(datum.y + datum.bottom) / 2"
        )
        steps = [*self._cells(), *placed, *self.cell_colors.paint(self.sorting.name, ink=True)]
        mark = _plain_text(text={"expr": "datum.texts[datum.column]"}, align="center", fill=_FILL)
        return [{"transform": steps, "mark": mark}]

    def _cells(self) -> list[Spec]:
        track = self.layout.columns
        slots = zip(track.starts.tolist(), track.ends.tolist(), track.touches_next.tolist(), strict=True)
        columns = [
            {"x": x, "right": right, "x2": right + under, "variable": name}
            for (x, right, under), name in zip(slots, self.image.variables, strict=True)
        ]
        return [*calculate(column=f"sequence({len(columns)})"), {"flatten": ["column"]}, lookup("column", columns)]

    def _tooltip(self, cell: bool) -> Spec:
        seen = self.image.observations
        rows = [(seen.label, "datum.name")]
        if cell:
            value = "isValid(datum.values[datum.column]) ? '' + datum.values[datum.column] : 'no data'"
            rows += [("variable", "datum.variable"), (self.title + ", mean" * self.layout.rows.pooled, value)]
        others = [*(side.attribute for side in self.sides), *self.image.details]
        rows += [(other.name, f"datum.details[{i}] || 'no data'") for i, other in enumerate(others)]
        return {"expr": tooltip(rows)}


def _plain_text(**properties: object) -> Spec:
    return {"type": "text", "baseline": "middle", "fontSize": FONT_SIZE, "aria": False, "tooltip": None, **properties}


def _in_turn(layer: Spec) -> Spec:
    layer["encoding"]["order"] = {"field": "turn", "type": "quantitative"}
    return layer
