"""The names of rows that are too thin for an axis to name them all, and the labels of groups."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from twotone_vl.charts.guides.labels import Labels
from twotone_vl.charts.guides.margins import RIGHT, at
from twotone_vl.charts.rows.place import NAMED_PITCH
from twotone_vl.charts.rows.scale import LABEL_PAD, RowScale
from twotone_vl.charts.vega.box import share_of_box, sized
from twotone_vl.charts.vega.layers import GUIDE_COLOR, UNAFFECTED, Spec, calculate, expr, mark_layer, text_layer, window
from twotone_vl.data.tables.frames import to_name
from twotone_vl.errors import TwoToneError, listing, unknown

LEADER = 24  # the width of the lines that lead to chosen names
CHOSEN_PITCH = 12
GROUP_LIMIT = 220


def read_row_labels(labels: Sequence[Any], names: Sequence[str]) -> set[str]:
    wanted = set(map(to_name, labels))
    if len(strangers := sorted(wanted - set(names))) == 1:
        raise unknown("label in row_labels=", strangers[0], names)
    if strangers:
        raise TwoToneError(f"row_labels= has labels that no row has: {listing(strangers)}. Correct or remove them.")
    return wanted


@dataclass(frozen=True)
class RowNames:
    """Layers over placed rows, whose names the expression `name` gives. They stand to the left, or `on_right`."""

    name: str
    labels: Labels
    on_right: bool = False

    def _beside(self, pixels: float) -> str | float:
        return f"{RIGHT} + {pixels}" if self.on_right else -pixels

    def _text(self, text: str, away: float, down: Spec, steps: Sequence[Spec], **look: Any) -> Spec:
        look |= {"text": expr(text), "align": "left" if self.on_right else "right"}
        return text_layer(at(x=self._beside(away)) | down | UNAFFECTED, steps, **look)

    def when_roomy(self, height: float | str, down: Spec) -> Spec:
        """All names, once so few rows share the `height` that each has room. `down` encodes the middle of a row."""
        roomy = [{"filter": f"datum.__count * {sized(NAMED_PITCH)} <= {height}"}]
        return self._text(self.labels.expression(self.name), sized(LABEL_PAD), down, roomy, limit=self.labels.cut_at)

    def chosen(self, text: str, y: RowScale, height: int) -> Spec:
        """Until then, the rows that have a `text`: moved apart where they would collide, each with a line to its row.

        Names that are pushed down from the top keep their order and their distance, and so do those pushed up from the
        bottom. So does the mean of the two, and lines between things in the same order cannot cross.
        """
        order, slack = ["__place"], f"{height} - datum.__chosen * {sized(CHOSEN_PITCH)}"
        steps = [
            {"filter": f"datum.__count * {sized(NAMED_PITCH)} > {height} && {text}"},
            window([{"op": "row_number", "as": "__nth"}, {"op": "count", "as": "__chosen"}], order, [None, None]),
            *calculate(
                __free=f"(datum.__place + 0.5) * {height} / datum.__count - (datum.__nth - 0.5) * {sized(CHOSEN_PITCH)}"
            ),
            window([{"op": "max", "field": "__free", "as": "__down"}], order, [None, 0]),
            window([{"op": "min", "field": "__free", "as": "__up"}], order, [0, None]),
            *calculate(__shift=f"clamp((datum.__down + datum.__up) / 2, 0, {slack}) - datum.__free"),
        ]
        shift, level = expr("datum.__shift"), expr("0")
        pieces = [
            (sized(5), sized(8), level, level),
            (sized(8), sized(LEADER - 3), level, shift),
            (sized(LEADER - 3), sized(LEADER), shift, shift),
        ]
        down = y.middle() | {"y2": {"field": y.field, "bandPosition": 0.5}} | UNAFFECTED
        lines = []
        for near, far, y1, y2 in pieces:
            look: Spec = {"stroke": GUIDE_COLOR, "yOffset": y1, "y2Offset": y2, "clip": False}
            lines.append(mark_layer("rule", at(x=self._beside(near), x2=self._beside(far)) | down, **look))
        names = self._text(text, sized(LEADER) + 3, y.middle(), [], dy=shift, limit=self.labels.limit)
        return {"transform": steps, "layer": [*lines, names]}


def group_heading(label: str, y: RowScale, steps: Sequence[Spec]) -> Spec:
    """Over placed rows: each group's `label`, in the gap over its first row."""
    look: Spec = {"text": expr(label), "align": "left", "dy": -sized(7), "limit": share_of_box(400, 0.6)}
    first = [*steps, {"filter": "datum.__in_group == 1"}]
    return text_layer(at(x=0) | y.encoding(ranged=False) | UNAFFECTED, first, heading=True, **look)


def group_bracket(label: str, y: RowScale, steps: Sequence[Spec], x: str, pitch: str) -> list[Spec]:
    """Over placed rows that are `pitch` apart: a line along each group at `x`, and its `label` to the left of that."""
    first, length = [*steps, {"filter": "datum.__in_group == 1"}], f"datum.__group_size * {pitch}"
    place = at(x=x) | y.encoding(ranged=False) | UNAFFECTED
    ends: Spec = {"yOffset": 2, "y2Offset": expr(f"{length} - 2"), "stroke": GUIDE_COLOR}
    line = mark_layer("rule", place | {"y2": {"field": y.field, "bandPosition": 0}}, first, **ends)
    look: Spec = {
        "text": expr(label),
        "align": "right",
        "dx": -sized(5),
        "dy": expr(f"{length} / 2"),
        "limit": share_of_box(GROUP_LIMIT, 0.2),
    }
    return [line, text_layer(place, first, heading=True, **look)]
