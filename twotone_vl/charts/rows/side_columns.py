"""`attributes=`: columns of color to the right of rows, with their names over them and their legends beyond."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from twotone_vl.charts.guides.legend import Legend, category_legend
from twotone_vl.charts.guides.margins import RIGHT, at, label_layer
from twotone_vl.charts.vega.layers import Spec, calculate, expr, inline, lookup, mark_layer
from twotone_vl.charts.vega.text import Caption, literal, number_labels, text_width, tooltip
from twotone_vl.transforms.rows.attributes import MOST_SWATCHES, Attribute, attribute_scale
from twotone_vl.transforms.scales.scale import Scale

SIDE_GAP, SIDE_WIDTH, SIDE_PITCH = 8, 14, 17
NAME_LIMIT = 110
LEGEND_GAP, LEGEND_WIDTH, RAMP_WIDTH = 16, 112, 96


def side_left(number: str) -> str:
    """The expression for the pixels from the plot to a column."""
    return f"({SIDE_GAP} + {SIDE_PITCH} * {number})"


@dataclass(frozen=True)
class SideColumns:
    """The columns of some attributes. A row with no value has the color `blank`."""

    attributes: list[Attribute]
    blank: str

    @property
    def width(self) -> int:
        return SIDE_GAP + SIDE_PITCH * (len(self.attributes) - 1) + SIDE_WIDTH if self.attributes else 0

    @property
    def names_height(self) -> int:
        longest = max((text_width(attribute.name) for attribute in self.attributes), default=0)
        return round(min(longest, NAME_LIMIT) * 0.71)

    @cached_property
    def _scales(self) -> list[Scale]:
        return [attribute_scale(attribute, number) for number, attribute in enumerate(self.attributes)]

    def lookups(self, row: str) -> list[Spec]:
        """The chart's transform that adds the attributes to each datum, whose field `row` numbers its row."""
        fills = [
            np.array([*scale.fills, self.blank])[np.where(np.isnan(each.key), -1, scale.color_index(each.key))].tolist()
            for each, scale in zip(self.attributes, self._scales, strict=True)
        ]
        rows = zip(zip(*fills, strict=True), zip(*(each.shown() for each in self.attributes), strict=True), strict=True)
        return [lookup(row, ({"__fills": own, "__values_beside": shown} for own, shown in rows))] if fills else []

    @property
    def cell_steps(self) -> list[Spec]:
        """Transforms that make a datum for each attribute, numbered `__side`, of a row's datum."""
        return [*calculate(__sides=f"sequence({len(self.attributes)})"), {"flatten": ["__sides"], "as": ["__side"]}]

    def cell_layer(self, steps: Sequence[Spec], down: Spec, name: tuple[str, str], **properties: object) -> Spec:
        """The cells, after `steps` that include the `cell_steps`. `down` encodes y, and `name` heads their tooltips."""
        own = "datum.__values_beside[datum.__side]"
        value = f"isValid({own}) ? '' + {own} : 'no data'"
        tips = ", ".join(tooltip([name, (attribute.name, value)]) for attribute in self.attributes)
        left = f"{RIGHT} + {side_left('datum.__side')}"
        look = {"fill": expr("datum.__fills[datum.__side]"), "tooltip": expr(f"[{tips}][datum.__side]"), "clip": False}
        return mark_layer("rect", at(x=left, x2=f"{left} + {SIDE_WIDTH}") | down, steps, **look, **properties)

    def name_layer(self, lift: int = 0) -> Spec:
        """Each name, slanting up from `lift` pixels over its column."""
        text = f"{literal([attribute.name for attribute in self.attributes])}[datum.side]"
        x = f"{RIGHT} + {side_left('datum.side')} + {SIDE_WIDTH / 2 - 1}"
        sides = inline({"side": number} for number in range(len(self.attributes)))
        return {"data": sides, **label_layer(text, x, -6 - lift, limit=NAME_LIMIT, angle=315)}

    def legend_layers(self, between: float = 0) -> list[Spec]:
        """The legends, past the columns and some pixels `between` that hold other things."""
        place = {"orient": "right", "offset": self.width + between + LEGEND_GAP, "titleLimit": LEGEND_WIDTH}
        return [
            category_legend(each.name, each.categories, scale.fills, labelLimit=RAMP_WIDTH, **place)
            if 0 < len(each.categories) <= MOST_SWATCHES
            else ramp_legend(each.name, each, scale).layer(**place)
            for each, scale in zip(self.attributes, self._scales, strict=True)
        ]


def ramp_legend(title: str, attribute: Attribute, scale: Scale) -> Legend:
    """The legend of an attribute's ramp, with a label at each end."""
    ends = attribute.edges[[0, -1]]
    if attribute.categorical:
        texts = [
            name if len(name) <= 10 else name[:9] + "…" for name in attribute.categories[:: len(attribute.edges) - 2]
        ]
    else:
        texts = number_labels(ends.tolist()) if attribute.axis.kind == "number" else attribute.axis.labels(ends)
    legend = Legend(title)
    legend.add_ends(scale.fills, RAMP_WIDTH, *map(Caption, texts))
    return legend
