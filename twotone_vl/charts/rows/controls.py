"""The rail, the buttons and the caption that sort rows on a shared x.

Python ranks the rows in every order that they can take, so a row's rank in any order needs only its number, `SERIES`.
Order `2 * key` sorts by a key, and `2 * key + 1` reverses that.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.guides.margins import ACCENT, BOTTOM, EDGE_COLOR, RIGHT, at, box_layer, clip_to_x, label_layer
from twotone_vl.charts.rows.scale import RANK
from twotone_vl.charts.rows.side_columns import SIDE_WIDTH, side_left
from twotone_vl.charts.rows.sorting import SortState
from twotone_vl.charts.vega.data import Packing
from twotone_vl.charts.vega.layers import IN_BROWSER, Spec, calculate, expr, inline
from twotone_vl.charts.vega.text import text_width
from twotone_vl.data.tables.frames import Floats
from twotone_vl.transforms.rows.order import rank

SERIES = "datum.__series"
BUTTONS = ("input", "name", "mean", "max", "cluster")
RAIL = 14
BUTTON_HEIGHT = 17
BUTTONS_ROOM = BUTTON_HEIGHT + 7
TRACK_COLOR = "#8c8c8c45"

_WORDS = {"input": "In input order", "list": "In the order given", "name": "Sorted by name"}
_WORDS |= {"cluster": "Sorted by similarity"}


@dataclass
class SortKeys:
    """`matrix` has a column of keys for each label in `columns`, then in `attributes`, then in `buttons`.

    The columns lie along x, between the places in `edges`. With a number for each row in `groups`, rows are sorted
    within their groups. An order that is `ungrouped` is then also kept without them, as order number `last_order`.
    """

    matrix: Floats
    edges: Floats
    columns: list[str]
    attributes: list[str]
    buttons: list[str]
    groups: Floats | None = None
    ungrouped: int | None = None

    @property
    def last_order(self) -> int:
        return 2 * self.matrix.shape[1]

    def button(self, label: str, key: Floats) -> int:
        """The number of the button for a key, which is added if there is none."""
        for number, own in enumerate(self.buttons, len(self.columns) + len(self.attributes)):
            if own == label and np.array_equal(self.matrix[:, number], key, equal_nan=True):
                return number
        self.buttons.append(label)
        self.matrix = np.column_stack([self.matrix, key])
        return self.matrix.shape[1] - 1


@dataclass(frozen=True)
class Switch:
    """A button that does not sort: its expression for a `text` as wide as `widest`, and the `zone` of its clicks."""

    text: str
    widest: str
    tip: str
    zone: str


@dataclass(frozen=True)
class SortControl:
    """Sorts rows by `keys`. `shield` are the transforms of `sorting.shield`."""

    keys: SortKeys
    state: SortState
    x: XScale
    shield: list[Spec] = field(default_factory=list)

    @property
    def order(self) -> str:
        return f"(2 * {self.state.key} + ({self.state.way} < 0))"

    @property
    def data(self) -> Spec:
        """The named data with a record for each order."""
        keys, records = self.keys, []
        labels = [*keys.columns, *keys.attributes, *keys.buttons]
        ranks = [self._packing.pack(rank(keys.matrix, reverse, keys.groups).T) for reverse in (False, True)]
        for number, label in enumerate(labels):
            words = _WORDS.get(label) if number >= len(labels) - len(keys.buttons) else None
            said = [f"Sorted by {label}, {end} at the top" for end in ("lowest", "highest")]
            said = [words, f"{words}, reversed"] if words else said
            records += [{"ranks": ranks[way][number], "said": said[way]} for way in (0, 1)]
        if keys.ungrouped is not None:
            key, reverse = divmod(keys.ungrouped, 2)
            records.append({"ranks": self._packing.pack(rank(keys.matrix[:, [key]], bool(reverse)).T)[0]})
        return {"name": f"{self.state.name}_orders", **inline(records)}

    def rank(self, order: str) -> str:
        """The expression for a row's rank in an order, from 0."""
        return self._packing.read(f"{self._record(order)}.ranks", SERIES)

    @property
    def steps(self) -> list[Spec]:
        """The transform that sets `RANK`."""
        return calculate(**{RANK: self.rank(self.order)})

    def rail(self, edge: str = BOTTOM) -> list[Spec]:
        """The layers of a track under an `edge`, with a part to click for each column and each attribute."""
        keys, x, count = self.keys, self.x, len(self.keys.columns)
        parted = np.diff(keys.edges).min() / np.ptp(keys.edges) * x.width >= 6
        current = f"datum.__number == {self.state.key}"
        down = at(y=f"{edge} + 1", y2=f"{edge} + {RAIL}")
        steps = [*self.shield, *self.state.on_click("datum.__number")]
        fill = expr(f"{current} ? '{ACCENT}' : '{TRACK_COLOR}'")
        look: Spec = {"tip": "'Sort by ' + datum.__label", "cursor": "pointer"}
        across, way, clip = x.steps("datum.__start", "datum.__end"), -1 if x.reversed else 1, clip_to_x(x)
        parts = zip(keys.columns, keys.edges[:-1].tolist(), keys.edges[1:].tolist(), strict=True)
        columns = inline(
            {"__number": i, "__label": text, "__start": a, "__end": b} for i, (text, a, b) in enumerate(parts)
        )
        layers = [box_layer(x.encoding() | down, [*across, *steps], fill=fill, clip=clip, **look)]
        if parted:
            layers[0]["mark"]["xOffset"] = expr(f"datum.__number ? {way} : 0")
        else:  # a narrow part is marked a pixel wider on each side
            wider: Spec = {"xOffset": -way, "x2Offset": way, "fill": ACCENT, "clip": clip}
            layers.append(box_layer(x.encoding() | down, [{"filter": current}, *across], **wider))
        layers = [{"data": columns, "layer": layers}]
        if keys.attributes:
            left = f"{RIGHT} + {side_left(f'(datum.__number - {count})')}"
            sides = inline({"__number": i, "__label": label} for i, label in enumerate(keys.attributes, count))
            box = at(x=left, x2=f"{left} + {SIDE_WIDTH}") | down
            layers.append({"data": sides, **box_layer(box, steps, fill=fill, **look)})
        return layers

    def buttons(self, switches: Sequence[Switch] = (), above: int = 0) -> Spec:
        """The layer of a row of buttons, `above` pixels higher than just over the plot. A picture has none."""
        state, first = self.state, len(self.keys.columns) + len(self.keys.attributes)
        records: list[Spec] = [{"__label": "Sort by"}]
        records += [
            {"__label": b, "__tip": f"Sort by {b}", "__number": i} for i, b in enumerate(self.keys.buttons, first)
        ]
        records.append({"__label": "reverse", "__tip": "Reverse the order", "__flips": True})
        records += [{"__label": switch.widest, "__tip": switch.tip, "__switch": switch.zone} for switch in switches]
        left = -6
        for record in records:
            left += 8 * ("__flips" in record or "__switch" in record)
            record |= {"__left": left, "__right": left + round(text_width(record["__label"])) + 12}
            left = record["__right"] + 3 * ("__tip" in record)
        key, way = f"isValid(datum.__number) ? datum.__number : {state.key}", f"(datum.__flips ? -1 : 1) * {state.way}"
        steps = [
            {"filter": "datum.__tip"},
            *self.shield,
            *state.on_click(key, way, f"datum.__switch || '{state.name}'"),
        ]
        lit = f"datum.__number == {state.key} || (datum.__flips && {state.way} < 0)"
        top = -above - BUTTONS_ROOM
        box = at(x="datum.__left + 0.5", x2="datum.__right - 0.5", y=top + 0.5, y2=top + BUTTON_HEIGHT - 0.5)
        look: Spec = {"fill": expr(f"{lit} ? '{ACCENT}4d' : 'transparent'"), "stroke": EDGE_COLOR, "strokeWidth": 1}
        text = (
            "".join(f"datum.__switch == '{switch.zone}' ? ({switch.text}) : " for switch in switches) + "datum.__label"
        )
        x, align = "datum.__tip ? (datum.__left + datum.__right) / 2 : 0", expr("datum.__tip ? 'center' : 'left'")
        layers = [
            box_layer(box, steps, "datum.__tip", cursor="pointer", **look),
            label_layer(text, x, top + BUTTON_HEIGHT / 2, align=align),
        ]
        return {"data": inline(records), "transform": [{"filter": IN_BROWSER}], "layer": layers}

    def caption(self, below: int, limit: float | Spec, edge: str = BOTTOM) -> Spec:
        """The layer that says how the rows are sorted, some pixels `below` an edge of the plot."""
        said = f"{self._record(self.order)}.said"
        return {"data": inline([{}]), **label_layer(said, 0, f"{edge} + {below}", limit=limit)}

    @property
    def _packing(self) -> Packing:
        return Packing(len(self.keys.matrix))

    def _record(self, order: str) -> str:
        return f"data('{self.state.name}_orders')[{order}]"
