"""`attributes=`: columns of color beside the rows, with their names over them and their legends."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from twotone_vl.charts.guides.legend import Legend, StateLegend, category_legend
from twotone_vl.charts.guides.margins import RIGHT, at, box_layer, label_layer
from twotone_vl.charts.rows.state import SERIES, ChartState, NumberSet
from twotone_vl.charts.vega.box import current_box, sized
from twotone_vl.charts.vega.layers import UNAFFECTED, Spec, calculate, expr, inline, mark_layer
from twotone_vl.charts.vega.locale import in_locale
from twotone_vl.charts.vega.stores import clickable_legend
from twotone_vl.charts.vega.text import Caption, literal, number_labels, text_width, tooltip
from twotone_vl.color.categories import MOST_CATEGORIES, categorical
from twotone_vl.color.ramps import PaletteLike, get_ramp
from twotone_vl.data.tables.frames import Floats, to_name
from twotone_vl.errors import TwoToneError, listing, unknown
from twotone_vl.transforms.rows.attributes import MOST_SWATCHES, RAMP_STEPS, Attribute, attribute_scale
from twotone_vl.transforms.scales.nominal import nominal_scale
from twotone_vl.transforms.scales.scale import Scale

SIDE_GAP, SIDE_WIDTH, SIDE_PITCH = 8, 13, 16
NAME_LIMIT = 110
LEGEND_GAP, LEGEND_WIDTH, RAMP_WIDTH = 16, 112, 96

AttributeColors = Mapping[str, PaletteLike | Mapping[str, str]]


@dataclass(frozen=True)
class SideColors:
    """The colors of an attribute: `distinct` ones for its categories, or else a ramp."""

    title: str
    attribute: Attribute
    scale: Scale
    distinct: bool

    def colors(self, keys: Floats) -> list[str]:
        """A row with no value stays blank."""
        fills = np.array(self.scale.fills)[self.scale.color_index(keys)]
        return list(np.where(np.isnan(keys), "transparent", fills).tolist())

    @property
    def keys(self) -> dict[str, str]:
        """The distinct color of each category, by its name and count."""
        if not self.distinct:
            return {}
        categories = self.attribute.categories
        blank, *counts = np.bincount(self.attribute.bins + 1, minlength=len(categories) + 1).tolist()
        keys = {f"{name} ({n:,})": fill for name, n, fill in zip(categories, counts, self.scale.fills, strict=True)}
        return keys | ({f"blank: no data ({blank:,})": "transparent"} if blank else {})

    def legend(self, **place: Any) -> Spec:
        """The layer of its legend, where Vega places that."""
        if self.distinct:
            return category_legend(self.title, list(self.keys), list(self.keys.values()), **place)
        return self.key().layer(**place)

    def key(self, **look: Any) -> Legend:
        """Its legend for a heading. `look` is for one of categories."""
        if self.distinct:
            states = StateLegend(self.title, look=look)
            for name, color in self.keys.items():
                states.add_swatch(name, color)
            return states
        attribute, ends = self.attribute, self.attribute.edges[[0, -1]]
        if attribute.categorical:
            texts = [name if len(name) <= 10 else name[:9] + "…" for name in np.take(attribute.categories, [0, -1])]
        else:
            texts = number_labels(ends.tolist()) if attribute.axis.kind == "number" else attribute.axis.labels(ends)
        legend = Legend(self.title)
        legend.add_ends(
            self.scale.fills, RAMP_WIDTH, *(Caption(t, None if attribute.categorical else in_locale(t)) for t in texts)
        )
        return legend


def side_colors(
    attributes: Sequence[Attribute], chosen: Mapping[str, Any] | None, most_distinct: int = MOST_SWATCHES
) -> list[SideColors]:
    """The colors of a chart's attributes, of which `attribute_colors=` has `chosen` some. No default is used twice."""
    chosen, names = {to_name(name): own for name, own in (chosen or {}).items()}, [each.name for each in attributes]
    if chosen and not attributes:
        raise TwoToneError("attribute_colors= colors attributes, and the chart has none. Name some in attributes=.")
    for name in chosen.keys() - set(names):
        raise unknown("attribute in attribute_colors=", name, names)
    sides, taken, ramps = [], 0, 0
    for attribute in attributes:
        count = len(attribute.categories)
        distinct = bool(count) and (attribute.name in chosen or count <= min(most_distinct, MOST_CATEGORIES - taken))
        if attribute.name in chosen:
            scale = _chosen_scale(attribute, chosen[attribute.name])
        elif distinct:
            scale, taken = nominal_scale(attribute.categories, None), taken + count
            scale = replace(scale, fills=tuple(categorical(taken))[-count:])
        else:
            scale, ramps = attribute_scale(attribute, ramps), ramps + 1
        sides.append(SideColors(attribute.name, attribute, scale, distinct))
    return sides


def _chosen_scale(attribute: Attribute, palette: Any) -> Scale:
    if isinstance(palette, Mapping):
        if not attribute.categories:
            raise TwoToneError(
                f"{attribute.name!r} holds numbers or times, so attribute_colors= needs a palette's name or a list of "
                "colors for it. To color each value alone, make the column categorical."
            )
        if left_out := [name for name in attribute.categories if name not in map(to_name, palette)]:
            raise TwoToneError(
                f"attribute_colors= has no color for {listing(left_out)} of {attribute.name!r}. Give one for each."
            )
    try:
        if attribute.categories:
            return nominal_scale(attribute.categories, palette)
        low, high = attribute.edges[[0, -1]]
        return Scale.between(low, high, get_ramp(palette).at(np.linspace(0, 1, RAMP_STEPS)))
    except TwoToneError as error:
        raise TwoToneError(str(error).replace("palette=", f"attribute_colors= for {attribute.name!r}")) from error


def sides_width(count: int) -> int:
    """The pixels from the plot to the far side of this many columns."""
    return sized(SIDE_GAP) + sized(SIDE_PITCH) * (count - 1) + sized(SIDE_WIDTH) if count else 0


class SideColumns:
    """The columns of some `sides`, to the right of the rows or `on_left`. `shown` are their attributes row by row."""

    def __init__(
        self, state: ChartState, sides: Sequence[SideColors], shown: Sequence[Attribute], on_left: bool = False
    ) -> None:
        self.state, self.sides, self.shown, self.on_left = state, sides, shown, on_left
        self.width = sides_width(len(sides))
        fills = [side.colors(own.key) for side, own in zip(sides, shown, strict=True)]
        self._fill = f"{state.add_fact('side_fills', fills)}[datum.__side][{SERIES}]"
        self._value = f"{state.add_fact('side_values', [own.shown() for own in shown])}[datum.__side][{SERIES}]"

    @property
    def names_height(self) -> int:
        """The room that the names take over the columns. On the right they slant, and on the left they are upright."""
        longest = min(max((text_width(side.title) for side in self.sides), default=0), sized(NAME_LIMIT))
        return round(longest * (1 if self.on_left else 0.71)) + sized(12) * bool(self.sides)

    def left(self, number: str = "datum.__side") -> str:
        """The expression for the left side of a column."""
        return f"({-self.width if self.on_left else f'{RIGHT} + {sized(SIDE_GAP)}'} + {sized(SIDE_PITCH)} * {number})"

    def cell_layers(self, steps: Sequence[Spec], box: tuple[Spec, Spec], name: tuple[str, str]) -> list[Spec]:
        """Over placed rows: their cells, after more `steps`. `box` places one, and `name` heads its tooltip."""
        if not self.sides:
            return []
        value = f"isValid({self._value}) ? '' + {self._value} : 'no data'"
        tips = ", ".join(tooltip([name, (side.title, value)]) for side in self.sides)
        look = {"fill": expr(self._fill), "tooltip": expr(f"[{tips}][datum.__side]"), "clip": False, **box[1]}
        each = [*calculate(__sides=f"sequence({len(self.sides)})"), {"flatten": ["__sides"], "as": ["__side"]}]
        across = at(x=self.left(), x2=f"{self.left()} + {sized(SIDE_WIDTH)}")
        in_turn = {"order": {"field": "__place", "type": "quantitative"}}
        return [mark_layer("rect", across | box[0] | in_turn, [*each, *steps], **look)]

    def name_layers(self, clicks: Sequence[Spec] | None, arrow: tuple[str, str] | None) -> list[Spec]:
        """The names. With transforms for `clicks`, they sort. An `arrow` marks one: a test, and the way it points."""
        if not self.sides:
            return []
        text, middle = (
            f"{literal([side.title for side in self.sides])}[datum.__side]",
            f"{self.left()} + {sized(SIDE_WIDTH) / 2}",
        )
        names = label_layer(text, middle, -sized(12), limit=sized(NAME_LIMIT), angle=270 if self.on_left else 315)
        layers = [names]
        if clicks is not None and arrow is not None:
            tip = f"'Sort by ' + {text}"
            box = at(
                x=self.left(),
                x2=f"{self.left()} + {sized(SIDE_PITCH)}",
                y=-self.names_height if self.on_left else -sized(14),
                y2=0,
            )
            names |= {"transform": list(clicks), "encoding": names["encoding"] | {"tooltip": {"value": expr(tip)}}}
            names["mark"]["cursor"] = "pointer"
            layers = [box_layer(box, clicks, tip, fill="transparent", cursor="pointer"), names]
            layers.append(arrow_layer(*arrow, at(x=middle, y=-sized(6))))
        return [{"data": inline({"__side": number} for number in range(len(self.sides))), "layer": layers}]

    def legend_field(self, number: int) -> str:
        """What the layer of a side's legend must call its entries."""
        return self.state.named(f"side{number}")

    def brush_by_legends(self, layers: Sequence[Spec], brush: NumberSet) -> None:
        """Let a click on a category, in the `layers` of the sides' legends, put its rows in the `brush`."""
        for number, (side, own, layer) in enumerate(zip(self.sides, self.shown, layers, strict=True)):
            if not side.distinct:
                continue
            entries = np.where(own.bins < 0, len(own.categories), own.bins)
            members = [[{"row": row} for row in np.flatnonzero(entries == i).tolist()] for i in range(len(side.keys))]
            action = brush.choose(f"{self.state.add_fact(f'side{number}_rows', members)}[datum.value]")
            self.state.add_event(f"legend{number}", clickable_legend(layer, self.legend_field(number)), action)


def arrow_layer(sorts: str, way: str, encoding: Spec, **properties: object) -> Spec:
    """The triangle on the heading for which the expression `sorts` holds. It points down if the highest is first."""
    look = {
        "shape": expr(f"{way} < 0 ? 'triangle-down' : 'triangle-up'"),
        "filled": True,
        "size": round(70 * current_box().zoom ** 2),
        "clip": False,
    }
    return mark_layer("point", encoding | UNAFFECTED, [{"filter": sorts}], fill="#8c8c8c", **look, **properties)
