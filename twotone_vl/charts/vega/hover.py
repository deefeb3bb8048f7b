"""Tooltips over rows that are drawn as images.

An image carries the values of its cells in one text. When the pointer enters it, the image itself takes the tooltip of
the cell there, and gets invisible cells that have the tooltips from then on.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from twotone_vl.charts.vega.layers import Spec, calculate, expr, lookup, mark_layer
from twotone_vl.data.tables.frames import Floats, Ints

IMAGE = "__image"
_MOVING = "view:pointerrawupdate[!event.buttons]"

# From the expressions for a cell's label of x and for its value, the expression for its tooltip.
Tooltip = Callable[[str, str], str]


@dataclass
class ImageHover:
    """The hover of one chart, whose selections are named after `name`. `flipped` images run from right to left."""

    name: str
    flipped: bool = False
    entered: str = "image:pointerover"  # the event of entering one
    _patterns: dict[bytes, tuple[int, Spec]] = field(default_factory=dict)

    def pack(self, values: Floats, label: Ints, labels: Sequence[str], places: Floats, pixels: Ints) -> Spec:
        """The fields of an image's datum, apart from a number `IMAGE` that tells it from the others.

        For each cell, `label` indexes the `labels` of x, `places` holds its start and end on the x scale, and `pixels`
        its first pixel in the image and the one after its last. Images that are cut alike share all but their values.
        """
        key = label.tobytes() + places.tobytes()
        if key not in self._patterns:
            widths = np.diff(pixels[:, 0], append=pixels[-1, 1])
            owners = np.repeat(np.arange(len(widths)), widths // np.gcd.reduce(widths))
            pattern = {"__starts": _short(places[:, 0]), "__ends": _short(places[:, 1])}
            pattern |= {"__labels": [labels[i] for i in label.tolist()]}
            self._patterns[key] = len(self._patterns), pattern | {"__owners": owners.tolist()}
        return {"__pattern": self._patterns[key][0], "__values": ("%.15g " * len(values) % tuple(values.tolist()))[:-1]}

    @property
    def steps(self) -> list[Spec]:
        """The transform that every layer of the images' data needs."""
        return [lookup("__pattern", (pattern for _, pattern in self._patterns.values()))]

    def cell_at(self, share: str) -> tuple[str, str]:
        """The expressions for the label and the value of the cell at a share of an image's length."""
        cell = f"datum.__owners[floor(clamp({share}, 0, 0.999999) * length(datum.__owners))]"
        return f"datum.__labels[{cell}]", f"toNumber(split(datum.__values, ' ')[{cell}])"

    def image_tooltip(self, tooltip: Tooltip) -> Spec:
        """The tooltip of the image mark."""
        return self.tooltip_at(lambda share: tooltip(*self.cell_at(share)))

    def tooltip_at(self, at: Callable[[str], str]) -> Spec:
        """The same, from the expression for the tooltip `at` a share of the image's length."""
        pointer = f"{self.name}_pointer_toggle"
        across, down = (f"({pointer}.{xy} - item.{xy} - {_in_view(xy)})" for xy in "xy")
        share = f"1 - {across} / item.width" if self.flipped else f"{across} / item.width"
        over = f"{pointer} && inrange({down}, [0, item.height]) && inrange({across}, [0, item.width])"
        return expr(f"{over} ? ({at(share)}) : null")

    def unpack(self) -> list[Spec]:
        """Transforms that make a datum of each cell, with its `__start`, `__end`, `__label` and `__value`."""
        fields = ["__start", "__end", "__label", "__text"]
        return [
            *calculate(__texts="split(datum.__values, ' ')"),
            {"flatten": [f"{name}s" for name in fields], "as": fields},
            *calculate(__value="toNumber(datum.__text)"),
        ]

    def cell_layer(
        self, before: Sequence[Spec], after: Sequence[Spec], encoding: Spec, tooltip: Tooltip, **properties: object
    ) -> Spec:
        """The invisible cells. The transforms `before` place the images, and those `after` the cells of one.

        The layer is often empty, so the chart must state the domain of x.
        """
        tip = expr(tooltip("datum.__label", "datum.__value"))
        steps = [*before, {"filter": self.hovered}, *self.unpack(), *after]
        layer = mark_layer("rect", encoding, steps, fill="transparent", tooltip=tip, **properties)
        return layer | {"params": self.params}

    @property
    def hovered(self) -> str:
        """Whether a datum is of the image that the pointer last entered."""
        return f"({self.name}.{IMAGE} && datum.{IMAGE} == {self.name}.{IMAGE}[0])"

    @property
    def params(self) -> list[Spec]:
        # No selection records where the pointer is. But `toggle` may be any expression, and Vega-Lite keeps its value.
        # On a canvas, only the raw event comes early enough for the tooltip of the same movement.
        pointer = pointed_at(f"{self.name}_pointer", [IMAGE], f"{_MOVING}, {self.entered}", toggle="{x: x(), y: y()}")
        return [pointed_at(self.name, [IMAGE], self.entered), pointer]


def _in_view(xy: str, group: str = "item.mark.group", depth: int = 4) -> str:
    """The expression for where a mark's plot lies in the view, which may nest it in facets and concatenations."""
    return f"({group} ? ({group}.{xy} || 0) + {_in_view(xy, f'{group}.mark.group', depth - 1)} : 0)" if depth else "0"


def never_empty(test: str) -> list[Spec]:
    """A filter that also keeps the first datum, as Vega warns of a layer that gives a scale's domain no values."""
    return [{"window": [{"op": "row_number", "as": "__nth"}], "groupby": []}, {"filter": f"{test} || datum.__nth == 1"}]


def pointed_at(name: str, fields: list[str], events: str, **select: object) -> Spec:
    """A selection of some fields of the datum that the pointer last met."""
    plain = {"type": "point", "fields": fields, "on": events, "toggle": False, "clear": False}
    return {"name": name, "select": plain | select}


def _short(numbers: Floats) -> list[float]:
    return [int(number) if number.is_integer() else float(f"{number:.15g}") for number in numbers.tolist()]
