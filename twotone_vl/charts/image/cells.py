"""Layers over the placed lines: cells as rects or images, the text on them, side colors, and their tooltips."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from twotone_vl.charts.image.layout import NAME, SIDE_PITCH, SIDE_WIDTH, ImageLayout, band, edge
from twotone_vl.charts.image.placing import LABEL, NAMED
from twotone_vl.charts.image.records import SMALLER, ImageLines
from twotone_vl.charts.vega.data import stored
from twotone_vl.charts.vega.hover import IMAGE, ImageHover
from twotone_vl.charts.vega.layers import Spec, calculate, expr, mark_layer
from twotone_vl.charts.vega.text import FONT_SIZE, tooltip, value_text

_ROW = band("y", NAME)
_IN_TURN = {"order": {"field": "__place", "type": "quantitative"}}
_COLOR = "datum.__shown.colors[datum.__column]"


def under_next(pixels: str) -> Spec:
    """Marks reach under those painted after them, so that no seam shows at any zoom. Faded ones would show stripes."""
    return expr(f"item.opacity < 1 ? min({pixels}, 0) : {pixels}")


_ROW_MARGINS: Spec = {"yOffset": expr("datum.__late"), "y2Offset": under_next("datum.__under")}


@dataclass(frozen=True)
class CellLayers:
    """`title` and `value_format` are those of the values in tooltips."""

    lines: ImageLines
    layout: ImageLayout
    name: str
    title: str
    value_format: str | None

    def rects(self) -> list[Spec]:
        return [self._cell_layer([], self.lines.cell_colors.fill(_COLOR))]

    def images(self) -> list[Spec]:
        """Each line is an image. Only the rows of an enlarged line are rects, and unseen cells under the pointer."""
        hover, columns = ImageHover(f"{self.name}_hover"), self.layout.columns
        numbered = calculate(**{IMAGE: "datum.__row"})
        slots = {slot: number for number, slot in enumerate(columns.slots.tolist())}

        def at(share: str) -> str:
            slot = f"floor(clamp({share}, 0, 0.999999) * {columns.count})"
            column = (
                f"{[slots.get(i, -1) for i in range(columns.count)]}[{slot}]" if columns.count > len(slots) else slot
            )
            return f"datum.__shown.colors[{column}] >= 0 ? {self._tooltip(column)} : null"

        url = calculate(__url=self.lines.cell_colors.at_exposure("datum.__line.urls"))
        images = mark_layer(
            "image",
            {**edge("x", 0, "width"), **_ROW, **_IN_TURN, "url": {"field": "__url"}},
            [{"filter": "datum.__member < 0"}, *numbered, *url],
            **_ROW_MARGINS,
            aspect=False,
            smooth=False,
            tooltip=hover.tooltip_at(at),
        )
        fill = f"datum.__member < 0 ? 'transparent' : {self.lines.cell_colors.fill(_COLOR)}"
        cells = self._cell_layer([*numbered, {"filter": f"datum.__member >= 0 || {hover.hovered}"}], fill, exact=True)
        return [images, cells | {"params": hover.params}]

    def texts(self) -> Spec:
        """The text of each cell, in black or white."""
        text = "datum.__shown.texts[datum.__column]"
        if self.value_format:
            text = f"isNumber({text}) ? {value_text(text, self.value_format)} : {text}"
        look = {"text": expr(text), "fill": expr(self.lines.cell_colors.ink(_COLOR)), "dy": expr("datum.__late / 3")}
        encoding = band("x", self.lines.public("variable"), 0.5) | band("y", NAME, 0.5)
        return mark_layer(
            "text", encoding, self._cells(), fontSize=FONT_SIZE, limit=expr(self.layout.column_step), **look
        )

    def names(self) -> list[Spec]:
        """The rows' names on the cells, with a white shadow."""
        text: Spec = {
            "text": expr(LABEL),
            "align": "left",
            "limit": expr("item.mark.group.width - 8"),
            "fill": "#000000",
        }
        shadow: Spec = {"stroke": "#ffffff", "strokeWidth": 3, "strokeJoin": "round"}
        encoding = edge("x", 4) | band("y", NAME, 0.5)
        return [mark_layer("text", encoding, [NAMED], fontSize=FONT_SIZE, **text, **more) for more in (shadow, {})]

    def sides(self) -> list[Spec]:
        if not self.layout.sides:
            return []
        left = f"{self.layout.left} + datum.__side * {SIDE_PITCH}"
        steps = [*calculate(__side=f"sequence({self.layout.sides})"), {"flatten": ["__side"]}]
        look: Spec = {"xOffset": expr(left), "x2Offset": expr(f"{left} + {SIDE_WIDTH}"), **_ROW_MARGINS}
        look |= {"fill": expr("datum.__shown.sides[datum.__side]"), "tooltip": expr(self._tooltip())}
        return [mark_layer("rect", {**edge("x", 0, 0), **_ROW, **_IN_TURN}, steps, **look)]

    def _cell_layer(self, before: list[Spec], fill: str, exact: bool = False) -> Spec:
        """With `exact`, unseen cells do not reach over the next line, whose image they would hide from the pointer."""
        turn = calculate(__turn=f"datum.__place * {len(self.layout.columns)} + datum.__column")
        order = {"order": {"field": "__turn", "type": "quantitative"}}
        look: dict[str, Any] = {
            **_ROW_MARGINS,
            "xOffset": expr("datum.__own[2]"),
            "x2Offset": under_next("datum.__own[3]"),
        }
        if exact:
            look["y2Offset"] = under_next("(datum.__member < 0 ? min(datum.__under, 0) : datum.__under)")
        encoding = {**band("x", self.lines.public("variable")), **_ROW, **order}
        tip = expr(self._tooltip("datum.__column", f"datum.{self.lines.public('value')}"))
        return mark_layer("rect", encoding, [*before, *self._cells(), *turn], fill=expr(fill), tooltip=tip, **look)

    @cached_property
    def columns(self) -> tuple[str, Spec]:
        """The list of each column's name, title and margins, as `stored` gives it."""
        margins = (pixels.tolist() for pixels in self.layout.columns.margins)
        return stored(list(zip(self.lines.image.variables, self.lines.image.titles, *margins, strict=True)), SMALLER)

    def _cells(self) -> list[Spec]:
        """Transforms that make a datum of each cell, with its variable and its value."""
        lines, value = self.lines, self.lines.value_at("datum.__shown", "datum.__column")
        return [
            *calculate(__column=f"sequence({len(self.layout.columns)})"),
            {"flatten": ["__column"]},
            {"filter": f"{_COLOR} >= 0"},
            *calculate(__own=f"{self.columns[0]}[datum.__column]"),
            *calculate(**{lines.public("variable"): "datum.__own[0]", lines.public("value"): value}),
        ]

    def _tooltip(self, column: str | None = None, value: str | None = None) -> str:
        """The tooltip of a line, or of its cell in a `column`, whose `value` may be at hand."""
        image = self.lines.image
        rows = [(image.observations.title(image.observations.label), LABEL)]
        if column:
            value = value or self.lines.value_at("datum.__shown", column)
            text = f"isValid({value}) ? {value_text(value, self.value_format)} : 'no data'"
            if self.lines.pooled:
                text = f"({text}) + (datum.__shown.size > 1 ? ' ({'commonest' if image.states else 'mean'})' : '')"
            rows += [("variable", f"{self.columns[0]}[{column}][1]"), (self.title, text)]
            if image.scaled.by == "row" and image.scaled.kind == "zscore":
                score = f"datum.__shown.scaled[{column}]"
                rows.append(("z-score", f"isValid({score}) ? format({score}, '.2f') : 'no data'"))
        for i, note in enumerate(self.lines.notes):
            rows.append((note, f"isValid(datum.__shown.notes[{i}]) ? '' + datum.__shown.notes[{i}] : 'no data'"))
        return tooltip(rows)
