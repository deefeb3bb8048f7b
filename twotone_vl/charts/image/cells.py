"""Layers over the placed lines: cells as rects or images, the text on them, and their tooltips."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from twotone_vl.charts.image.frame import ImageFrame
from twotone_vl.charts.image.layout import ImageLayout, band, edge
from twotone_vl.charts.image.records import SMALLER, ImageLines
from twotone_vl.charts.vega.box import font_size
from twotone_vl.charts.vega.data import stored
from twotone_vl.charts.vega.hover import Pointer
from twotone_vl.charts.vega.layers import Spec, calculate, expr, mark_layer
from twotone_vl.charts.vega.locale import marks_in_locale
from twotone_vl.charts.vega.text import tooltip, value_text

_COLOR = "datum.__shown.colors[datum.__column]"


def under_next(pixels: str) -> Spec:
    """Marks reach under those painted after them, so that no seam shows at any zoom. Faded ones would show stripes."""
    return expr(f"item.opacity < 1 ? min({pixels}, 0) : {pixels}")


@dataclass(frozen=True)
class CellLayers:
    """`title` and `value_format` are those of the values in tooltips."""

    frame: ImageFrame
    layout: ImageLayout
    title: str
    value_format: str | None

    @property
    def lines(self) -> ImageLines:
        return self.frame.lines

    @property
    def box(self) -> tuple[Spec, Spec]:
        """The encodings and the properties that put a mark on its line."""
        late, under = self.frame.margins
        return self.frame.y.band(), {"yOffset": expr(late), "y2Offset": under_next(under)}

    def rects(self, before: Sequence[Spec] = ()) -> Spec:
        turn = calculate(__turn=f"datum.__place * {len(self.layout.columns)} + datum.__column")
        encoding = band("x", self.lines.public("variable")) | self.box[0] | _in_turn("__turn")
        look: dict[str, Any] = {"xOffset": expr("datum.__own[2]"), "x2Offset": under_next("datum.__own[3]")}
        look |= {"fill": expr(self.lines.cell_colors.fill(_COLOR)), "cursor": "crosshair", **self.box[1]}
        tip = expr(self._tooltip("datum.__column", f"datum.{self.lines.public('value')}"))
        return mark_layer("rect", encoding, [*before, *self._cells(), *turn], tooltip=tip, **look)

    def images(self) -> list[Spec]:
        """Each line is an image. Only the rows of an enlarged line are rects."""
        pointer, columns = Pointer(self.frame.state.name), self.layout.columns
        self.frame.state.params.append(pointer.param)
        slots = {slot: number for number, slot in enumerate(columns.slots.tolist())}

        def at(share: str) -> str:
            slot = f"floor(clamp({share}, 0, 0.999999) * {columns.count})"
            column = (
                f"{[slots.get(i, -1) for i in range(columns.count)]}[{slot}]" if columns.count > len(slots) else slot
            )
            return f"datum.__shown.colors[{column}] >= 0 ? {self._tooltip(column)} : ''"

        url = calculate(__url=self.lines.cell_colors.at_exposure("datum.__shown.urls"))
        encoding = edge("x", 0, "width") | self.box[0] | _in_turn("__place") | {"url": {"field": "__url"}}
        look = {"aspect": False, "smooth": False, "tooltip": pointer.tooltip(at), "cursor": "crosshair", **self.box[1]}
        images = mark_layer("image", encoding, [{"filter": "!datum.__within"}, *url], **look)
        return [images, self.rects([{"filter": "datum.__within"}])] if self.lines.pooled else [images]

    def texts(self, needed: int) -> Spec:
        """The text of each cell, in black or white, while columns have the `needed` pixels."""
        text = "datum.__shown.texts[datum.__column]"
        written = marks_in_locale(text)
        text = f"isNumber({text}) ? {value_text(text, self.value_format)} : {written}" if self.value_format else written
        look = {
            "text": expr(self.layout.if_roomy(needed, text)),
            "fill": expr(self.lines.cell_colors.ink(_COLOR)),
            "dy": expr(f"{self.frame.margins[0]} / 3"),
        }
        encoding = band("x", self.lines.public("variable"), 0.5) | self.frame.y.middle()
        return mark_layer(
            "text", encoding, self._cells(), fontSize=font_size(), limit=expr(self.layout.column_step), **look
        )

    @cached_property
    def columns(self) -> tuple[str, Spec]:
        """The list of each column's name, title and margins, as `stored` gives it."""
        margins = (pixels.tolist() for pixels in self.layout.columns.margins)
        return stored(list(zip(self.lines.image.variables, self.lines.image.titles, *margins, strict=True)), SMALLER)

    def each_cell(self) -> list[Spec]:
        """Transforms that give a datum for each cell, with its `__label`, its `__value` and its place."""
        fields = {
            "__row_name": "datum.__shown.name",
            "__label": "datum.__own[1]",
            "__scaled": "datum.__shown.scaled ? datum.__shown.scaled[datum.__column] : null",
            "__value": f"datum.{self.lines.public('value')}",
        }
        return [*self._cells(), *calculate(**fields, __start="datum.__column", __end="datum.__column + 1")]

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

    def _tooltip(self, column: str, value: str | None = None) -> str:
        """The tooltip of a line's cell in a `column`, whose `value` may be at hand."""
        image, value = self.lines.image, value or self.lines.value_at("datum.__shown", column)
        text = f"isValid({value}) ? {value_text(value, self.value_format)} : 'no data'"
        if self.lines.pooled:
            text = f"({text}) + (datum.__shown.size > 1 ? ' ({'commonest' if image.states else 'mean'})' : '')"
        rows = [self.frame.name_tip, ("variable", f"{self.columns[0]}[{column}][1]"), (self.title, text)]
        if image.scaled.by == "row" and image.scaled.kind == "zscore":
            score = f"datum.__shown.scaled[{column}]"
            rows.append(("z-score", f"isValid({score}) ? format({score}, '.2f') : 'no data'"))
        for i, note in enumerate(self.lines.notes):
            rows.append((note, f"isValid(datum.__shown.notes[{i}]) ? '' + datum.__shown.notes[{i}] : 'no data'"))
        return tooltip(rows)


def _in_turn(field: str) -> Spec:
    return {"order": {"field": field, "type": "quantitative"}}
