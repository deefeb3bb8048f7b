"""Rows on a band scale of y, whose names are the labels of a real axis."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from twotone_vl.charts.guides.axes import HIDDEN_AXIS
from twotone_vl.charts.guides.labels import LABEL_LIMIT, Labels
from twotone_vl.charts.vega.box import font_size, sized
from twotone_vl.charts.vega.hosts import FROM_Y
from twotone_vl.charts.vega.layers import Spec, expr
from twotone_vl.charts.vega.text import inert, text_width
from twotone_vl.data.tables.fields import Field

RANK = "__rank"
LABEL_PAD = 6

# A domain that follows the data, and yet is stated. The rows would turn alphabetical if a user's layer had a say in it.
OWN_DOMAIN: Spec = {"unionWith": []}


@dataclass(frozen=True)
class RowScale:
    """A row for each value of `field`, in the order of the field `order`. Each is `inner` of `pitch` pixels high.

    With the chart's height as `step`, the rows close up after a filter.
    """

    field: str
    pitch: float
    inner: float
    order: str | None = RANK

    @property
    def step(self) -> Spec:
        return {"step": self.pitch}

    def encoding(self, *, ranged: bool = True) -> Spec:
        """y and y2, which `between` moves from the top of the row. One layer must add the `guides` to its y."""
        y = {"y": {"field": self.field, "type": "nominal", "bandPosition": 0}}
        return y | FROM_Y if ranged else y

    def band(self) -> Spec:
        """y and y2 at the two sides of the row."""
        return self.encoding(ranged=False) | {"y2": {"field": self.field, "bandPosition": 1}}

    def middle(self) -> Spec:
        return {"y": {"field": self.field, "type": "nominal", "bandPosition": 0.5}}

    def pixels(self, depth: str) -> str:
        """The expression for a distance within a row, which stretches if the user gives the chart another height."""
        # In a concatenation the scale has another name, and then the height is taken to be the planned one.
        return f"({depth}) * ((bandwidth('y') || bandwidth('child_y')) / {self.inner:g} || 1)"

    def between(self, top: str, bottom: str) -> Spec:
        """The properties of a mark that lies between two distances from the top of its row."""
        return {"yOffset": expr(self.pixels(top)), "y2Offset": expr(self.pixels(f"{bottom} - ({top})"))}

    def guides(self, axis: Spec = HIDDEN_AXIS, domain: Any = OWN_DOMAIN) -> Spec:
        scale = {"type": "band", "domain": domain, "paddingInner": 1 - self.inner / self.pitch, "paddingOuter": 0}
        sort = {"sort": {"field": self.order, "op": "min"}} if self.order and domain == OWN_DOMAIN else {}
        return {"scale": scale, "axis": axis, **sort}

    def name_axis(
        self, channel: Field | None = None, *, indent: float = 0, labels: Labels | None = None, on_right: bool = False
    ) -> Spec:
        """The axis of the rows' names, `indent` pixels further out, with what the user's channel says of it."""
        if channel and channel.axis is None:
            return HIDDEN_AXIS
        title = channel.title or None if channel else None
        axis: Spec = {
            "title": inert(title) if isinstance(title, str) else title,
            "orient": "right" if on_right else "left",
        }
        axis |= {"domain": False, "ticks": False, "grid": False}
        axis |= {
            "labelPadding": sized(LABEL_PAD) + indent,
            "labelLimit": labels.cut_at if labels else sized(LABEL_LIMIT),
        }
        axis |= {"labelExpr": labels.expression("datum.value")} if labels and (labels.changed or labels.shorter) else {}
        axis |= {"labelOverlap": "greedy"} if self.pitch < font_size() else {}
        return axis | (channel.axis or {}) if channel else axis


def names_room(names: Sequence[str], labels: Labels, indent: float) -> str:
    """The expression for the pixels that the longest name takes, `indent` pixels further out."""

    def room(own: Labels) -> int:
        return round(label_width(sorted(map(own.of, names), key=len)[-20:] or [""], own.limit) + indent)

    return labels.by_width(str(room(labels)), lambda shorter: str(room(shorter)))


def label_width(texts: list[str], limit: float | None = None) -> float:
    """The room that labels need beside their rows."""
    return min(max(map(text_width, texts)), limit or sized(LABEL_LIMIT)) + sized(LABEL_PAD)
