"""Tooltips over rows that are drawn as images.

An image carries the values of its cells in one text, and its tooltip follows the pointer. It is one element from end
to end, since Firefox hides a tooltip in SVG whenever the pointer passes from one element to the next.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from twotone_vl.charts.vega.data import Packing
from twotone_vl.charts.vega.layers import Spec, calculate, expr, lookup
from twotone_vl.charts.vega.stores import on_event
from twotone_vl.data.tables.frames import Floats, Ints

# Vega shows a tooltip before it runs the selections of the same movement. Where browsers have `pointerrawupdate`, it
# comes early enough. Elsewhere a tooltip is one movement late, so images near the pointer have theirs ready too.
_MOVES = ", ".join(f"view:pointer{event}[!event.buttons]" for event in ("rawupdate", "over", "move"))
_NEAR = 4  # pixels


@dataclass(frozen=True)
class Cell:
    """The expressions for a cell's `label` of x, its `value`, and by name the `inputs` that the value was made from."""

    label: str
    value: str
    inputs: Mapping[str, str]


Tooltip = Callable[[Cell], str]


@dataclass(frozen=True)
class Pointer:
    """Where the pointer is, for the images of the chart `name`. One layer must have its `param`."""

    name: str

    @property
    def param(self) -> Spec:
        last = self._signal
        still = f"{last} && {last}.x == x() && {last}.y == y()"
        return on_event(f"{self.name}_pointer", _MOVES, f"{still} ? {last} : {{x: x(), y: y()}}")

    def tooltip(self, at: Callable[[str], str], flipped: bool = False) -> Spec:
        """An image's tooltip, from the expression for the tooltip `at` a share of its length.

        It is never null, since Vega hides a tooltip only when the pointer leaves a mark that still has one.
        """
        across, down = (f"({self._signal}.{xy} - item.{xy} - {_in_view(xy)})" for xy in "xy")
        share = f"1 - {across} / item.width" if flipped else f"{across} / item.width"
        near = f"{self._signal} && inrange({down}, [-{_NEAR}, item.height + {_NEAR}])"
        return expr(f"{near} && inrange({across}, [-{_NEAR}, item.width + {_NEAR}]) ? ({at(share)}) : ''")

    @property
    def _signal(self) -> str:
        return f"{self.name}_pointer_toggle"


@dataclass
class ImageCells:
    """The cells of some images, of which none has more than `most`. Each has a value and perhaps some `inputs`.

    Images that are cut alike share their labels.
    """

    most: int
    inputs: Sequence[str]
    _patterns: dict[bytes, tuple[int, Spec]] = field(default_factory=dict)

    def pack(
        self, numbers: Sequence[Floats], label: Ints, labels: Sequence[str], edges: Ints, columns: Ints | None = None
    ) -> Spec:
        """The fields of an image's datum, from the `numbers` of its cells: their values, and then each input.

        `label` indexes the `labels` of x, and the cells lie between the pixels in `edges`.
        `columns` are numbers of the painter's own, which `each_cell` gives back.
        """
        key = label.tobytes() + (edges - edges[0]).tobytes()
        if key not in self._patterns:
            widths = np.diff(edges) // np.gcd.reduce(np.diff(edges))
            owners = Packing(self.most).pack(np.repeat(np.arange(len(widths)), widths)[None])[0]
            pattern: Spec = {"__labels": [labels[i] for i in label.tolist()], "__owners": owners}
            pattern |= {"__edges": [0, *np.cumsum(widths).tolist()]}
            pattern |= {} if columns is None else {"__columns": columns.tolist()}
            self._patterns[key] = len(self._patterns), pattern
        texts = (("%.15g " * len(own) % tuple(own.tolist()))[:-1] for own in numbers)
        names = (f"__{name}" for name in ("values", *self.inputs))
        return {"__pattern": self._patterns[key][0], **dict(zip(names, texts, strict=True))}

    @property
    def lookups(self) -> list[Spec]:
        """The transform that every layer of the images' data needs."""
        return [lookup("__pattern", (pattern for _, pattern in self._patterns.values()))]

    def at(self, share: str) -> Cell:
        """The cell at a share of an image's length."""
        slot = f"floor(clamp({share}, 0, 0.999999) * peek(datum.__edges))"
        return self.numbered(Packing(self.most).read("datum.__owners", slot))

    def numbered(self, cell: str = "datum.__cell") -> Cell:
        """The cell with a number, by default that of a datum of `each_cell`."""
        value, *inputs = (f"toNumber(split(datum.__{name}, ' ')[{cell}])" for name in ("values", *self.inputs))
        return Cell(f"datum.__labels[{cell}]", value, dict(zip(self.inputs, inputs, strict=True)))

    def each_cell(self) -> list[Spec]:
        """Transforms that make a datum of each cell, with `__start`, `__end`, `__label`, `__value` and `__column`."""
        start, end = (f"lerp(datum.__span, datum.__edges[datum.__cell + {i}] / peek(datum.__edges))" for i in (0, 1))
        return [
            *calculate(__texts="split(datum.__values, ' ')", __span="[datum.__start, datum.__end]"),
            *calculate(__cells="sequence(length(datum.__labels))"),
            {"flatten": ["__cells", "__labels", "__texts"], "as": ["__cell", "__label", "__text"]},
            *calculate(__start=start, __end=end, __value="toNumber(datum.__text)"),
            *calculate(__column="datum.__columns ? datum.__columns[datum.__cell] : datum.__cell"),
        ]


def _in_view(xy: str, group: str = "item.mark.group", depth: int = 4) -> str:
    """The expression for where a mark's plot lies in the view, which may nest it in facets and concatenations."""
    return f"({group} ? ({group}.{xy} || 0) + {_in_view(xy, f'{group}.mark.group', depth - 1)} : 0)" if depth else "0"


def never_empty(test: str) -> list[Spec]:
    """A filter that also keeps the first datum, as Vega warns of a layer that gives a scale's domain no values."""
    return [{"window": [{"op": "row_number", "as": "__nth"}], "groupby": []}, {"filter": f"{test} || datum.__nth == 1"}]
