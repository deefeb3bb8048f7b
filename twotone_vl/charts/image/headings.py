"""What stands above the cells: the variables' names, which sort on a click, their attributes and their groups."""

import math
import re
from dataclasses import dataclass
from functools import cached_property

from twotone_vl.charts.guides.labels import Labels, fit_labels
from twotone_vl.charts.guides.margins import at, box_layer
from twotone_vl.charts.image.cells import under_next
from twotone_vl.charts.image.layout import UNSEEN, ImageLayout, band, edge, label_pitch
from twotone_vl.charts.image.summary import statistics
from twotone_vl.charts.rows.sides import SIDE_PITCH, SIDE_WIDTH, SideColors, arrow_layer
from twotone_vl.charts.rows.sorting import Sorter
from twotone_vl.charts.vega.box import current_box, share_of_box, sized
from twotone_vl.charts.vega.layers import GUIDE_COLOR, UNAFFECTED, Spec, expr, inline, mark_layer, text_layer
from twotone_vl.charts.vega.text import BLANK_LINE, literal, text_width, tooltip
from twotone_vl.transforms.image import DataImage

NAME_LIMIT = 150
TURNED_LIMIT = 60
PHONE_PLOT = 150
LINE = 12
ARROW_ROOM = 10
GROUP_ROOM = 22


@dataclass(frozen=True)
class Headings:
    """Names are level if all fit in five lines, and otherwise upright. With `below`, they hang under the cells."""

    image: DataImage
    layout: ImageLayout
    tops: list[SideColors]
    below: bool
    label_width: int | None

    @cached_property
    def labels(self) -> Labels:
        """Names that fit level are left whole, unless the user sets a limit."""
        whole = not self.label_width and self._wrapped(self.image.titles)
        return fit_labels([] if whole else self.image.titles, self.label_width or sized(NAME_LIMIT))

    @cached_property
    def texts(self) -> list[str]:
        return list(map(self.labels.of, self.image.titles))

    @cached_property
    def wrapped(self) -> list[list[str]] | None:
        """The lines of each name, if they are level."""
        return self._wrapped(self.texts)

    def _wrapped(self, texts: list[str]) -> list[list[str]] | None:
        room = self.layout.columns.step - sized(3)
        wrapped = [_wrap(text, room) for text in texts]
        return wrapped if all(len(lines) <= 5 and max(map(text_width, lines)) <= room for lines in wrapped) else None

    @property
    def height(self) -> int:
        """The room that the names and the attributes take above the cells."""
        if self.below:
            return -self.layout.top
        level = sized(LINE) * max(map(len, self.wrapped)) if self.wrapped else 0
        upright = _length(self.texts, self._upright_limit) if self._may_turn or not self.wrapped else 0
        return max(level, upright) + sized(ARROW_ROOM) - self.layout.top

    @cached_property
    def _level_step(self) -> float:
        """The pixels that a column needs for its level name."""
        return max(text_width(line) for lines in self.wrapped or [[""]] for line in lines) + 1

    @property
    def _may_turn(self) -> bool:
        """Whether the names are level, but stand upright in a narrow container."""
        return current_box().container and self._level_step * self.layout.columns.count > PHONE_PLOT

    @property
    def _upright_limit(self) -> float:
        return sized(TURNED_LIMIT) if self.wrapped else self.labels.limit

    def guides(self, above: int) -> Spec:
        """The x scale, and its axis, which takes all the room up to `above`."""
        columns, variables = self.layout.columns, self.image.variables
        named = dict(zip(columns.slots.tolist(), variables, strict=True))
        domain = [named.get(slot, f"{UNSEEN}{slot}") for slot in range(columns.count)]
        pad = sized(7) if self.below else sized(ARROW_ROOM) - self.layout.top
        axis: Spec = {"title": None, "domain": False, "ticks": False, "grid": False, "labelPadding": pad}
        axis |= {"orient": "bottom"} if self.below else {"orient": "top", "minExtent": above}
        place = f"[indexof({literal(variables)}, datum.value)]"
        limit = _length(self.texts, self._upright_limit) + 6
        if self.wrapped:
            most = max(map(len, self.wrapped))
            lines = self.wrapped if self.below else [[BLANK_LINE] * (most - len(own)) + own for own in self.wrapped]
            step, level = (
                f"(bandwidth('x') || bandwidth('child_x') || {columns.step})",
                f"{literal(lines)}{place} || ''",
            )
            lifted = pad + (0 if self.below else sized(LINE) * (most - 1) + 1)
            axis |= {"labelAngle": 0, "labelLineHeight": sized(LINE), "labelExpr": level}
            axis |= {"labelLimit": expr(step), "labelPadding": lifted}
            if self._may_turn and not self.below:
                turned = f"{step} < {self._level_step:g}"
                short = list(map(fit_labels(self.texts, self._upright_limit).of, self.texts))
                axis |= {"labelAngle": expr(f"{turned} ? 270 : 0"), "labelLimit": 0, "labelOverlap": "greedy"}
                axis |= {"labelPadding": expr(f"{turned} ? {pad} : {lifted}")}
                axis |= {"labelExpr": f"{turned} ? {literal(short)}{place} || '' : {level}"}
        else:
            every = math.ceil((label_pitch() + 2) / columns.step) if columns.thin else 1
            axis |= {"values": expr(literal(variables[::every]))}
            axis |= {"labelExpr": literal(self.texts) + place} if self.texts != variables else {}
            if columns.thin and not self.tops:
                axis |= {"ticks": True, "tickSize": sized(6), "labelPadding": pad - sized(6)}
            axis |= {"labelAngle": 270, "labelLimit": limit, "labelOverlap": "greedy"}
        return {"scale": {"type": "band", "domain": expr(literal(domain)), "padding": 0}, "axis": axis}

    def zones(self, sorter: Sorter, on_clicked: list[Spec]) -> Spec:
        """The boxes to click, with a variable's figures as its tooltip, and the arrow on the one that sorts."""
        step, top = self.layout.column_step, self.layout.top
        variables = zip(self.layout.columns.slots.tolist(), self.image.titles, statistics(self.image), strict=True)
        zones = inline(
            {"__number": i, "__slot": slot, "__tip": {"variable": title, **figures}}
            for i, (slot, title, figures) in enumerate(variables)
        )
        left, middle, right = (f"(datum.__slot + {share}) * {step}" for share in (0, 0.5, 1))
        box, clicks = at(x=left, x2=right, y=-self.height, y2=top), [*on_clicked, *sorter.on_click("datum.__number")]
        boxes = box_layer(box, clicks, "datum.__tip", fill="transparent", cursor="pointer")
        arrow = arrow_layer(f"datum.__number == {sorter.key}", sorter.way, at(x=middle, y=top - sized(ARROW_ROOM) / 2))
        return {"data": zones, "layer": [boxes, arrow]}

    def attribute_layers(self, on_clicked: list[Spec]) -> list[Spec]:
        """A strip of colors for each attribute of the columns, with its name on the right."""
        order, (lates, unders) = self.image.columns.order, self.layout.columns.margins
        cells, names = [], []
        for i, strip in enumerate(self.tops):
            y, shown, colors = (
                self.layout.top + i * sized(SIDE_PITCH),
                strip.attribute.shown(),
                strip.colors(strip.attribute.key),
            )
            names.append({"__y": y + sized(SIDE_WIDTH) / 2, "__text": strip.title})
            cells += [
                {"__name": name, "__title": title, "__y": y, "__left": late, "__right": under, "__fill": colors[n]}
                | {"__strip": i, "__text": "no data" if shown[n] is None else shown[n]}
                for name, title, n, late, under in zip(
                    self.image.variables, self.image.titles, order, lates.tolist(), unders.tolist(), strict=True
                )
            ]
        if not cells:
            return []
        tips = ", ".join(
            tooltip([("variable", "datum.__title"), (strip.title, "'' + datum.__text")]) for strip in self.tops
        )
        box: Spec = {
            "xOffset": expr("datum.__left"),
            "x2Offset": under_next("datum.__right"),
            "fill": expr("datum.__fill"),
        }
        box |= {"yOffset": expr("datum.__y"), "y2Offset": expr(f"datum.__y + {sized(SIDE_WIDTH)}")}
        encoding = band("x", "__name") | edge("y", 0, 0) | {"opacity": {"value": 1}}
        label: Spec = {
            "text": expr("datum.__text"),
            "yOffset": expr("datum.__y"),
            "limit": share_of_box(NAME_LIMIT, 0.25),
        }
        return [
            {
                "data": inline(cells),
                **mark_layer("rect", encoding, on_clicked, tooltip=expr(f"[{tips}][datum.__strip]"), **box),
            },
            {
                "data": inline(names),
                **text_layer(edge("x", "width") | edge("y", 0) | UNAFFECTED, align="left", dx=5, **label),
            },
        ]

    def group_layers(self, y: int) -> list[Spec]:
        """Each group's label, over a line along its columns at `y`."""
        columns, step, groups = self.layout.columns, self.layout.column_step, self.image.columns.group_by
        if groups is None:
            return []
        ends = zip(
            groups.labels, columns.slots[groups.starts[:-1]], columns.slots[groups.starts[1:] - 1] + 1, strict=True
        )
        spans = [{"__text": text, "__from": int(first), "__to": int(last)} for text, first, last in ends]
        box: Spec = {"xOffset": expr(f"datum.__from * {step} + 2"), "x2Offset": expr(f"datum.__to * {step} - 2")}
        line = mark_layer("rule", edge("x", 0, 0) | edge("y", y + 0.5) | UNAFFECTED, stroke=GUIDE_COLOR, **box)
        words: Spec = {"text": expr("datum.__text"), "limit": expr(f"(datum.__to - datum.__from) * {step}")}
        words["xOffset"] = expr(f"(datum.__from + datum.__to) / 2 * {step}")
        text = text_layer(edge("x", 0) | edge("y", y - sized(8)) | UNAFFECTED, heading=True, align="center", **words)
        return [{"data": inline(spans), "layer": [line, text]}]


def _length(names: list[str], limit: float) -> int:
    return math.ceil(min(limit, max(map(text_width, names))))


def _wrap(name: str, width: float) -> list[str]:
    lines = [""]
    for word in re.findall(r"[^ _/-]*[ _/-]*", name):
        if lines[-1] and text_width(lines[-1] + word.rstrip()) > width:
            lines.append("")
        lines[-1] += word
    return [line.strip() for line in lines if line] or [""]
