"""Tooltips with the series, x and exact value of a cell, and the cursor that reads out every strip."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from twotone_vl.charts.parts.canvas import spanning
from twotone_vl.charts.parts.layers import Spec, calculate, lookup
from twotone_vl.charts.parts.text import FONT_SIZE, tooltip
from twotone_vl.charts.strips.paint import Patches, Tips
from twotone_vl.data.frames import Ints
from twotone_vl.data.samples import Samples
from twotone_vl.limits import check_bytes
from twotone_vl.transforms.cells import Cells
from twotone_vl.transforms.series.reduce import Bins, stretch_labels


@dataclass(frozen=True)
class Readout:
    """What hovering tells about cells. `titles` name each variable's values."""

    cells: Cells
    samples: Samples
    titles: list[str]
    bins: Bins | None

    @cached_property
    def x_labels(self) -> tuple[list[str], Ints]:
        """The distinct texts for x, and the one that each cell has."""
        cells, axis = self.cells, self.samples.axis
        pooled = not np.array_equal(cells.x, cells.until)
        pairs, which = np.unique(cells.x + 1j * cells.until if pooled else cells.x, return_inverse=True)
        return stretch_labels(axis, self.bins, pairs.real, pairs.imag if pooled else pairs.real), which

    def tooltip(self, value: str) -> str:
        rows = [(self.samples.axis.title, "datum.at")]
        if self.samples.named:
            rows.insert(0, (self.samples.series_title, "datum.name"))
        choices = [tooltip([*rows, (title, value)]) for title in self.titles]
        return "".join(f"datum.variable == {i} ? {tip} : " for i, tip in enumerate(choices[:-1])) + choices[-1]


def rect_tips(readout: Readout) -> Tips:
    """Tooltips that the rects carry themselves."""
    cells, (labels, which) = readout.cells, readout.x_labels
    columns = {"series": cells.series, "label": which, "value": cells.value}
    if len(readout.titles) > 1:
        columns["variable"] = cells.variable
    steps = [
        lookup("series", ({"name": name} for name in readout.samples.names)),
        lookup("label", ({"at": label} for label in labels)),
    ]
    return Tips(columns, steps, readout.tooltip("isValid(datum.value) ? '' + datum.value : 'no data'"))


@dataclass(frozen=True)
class Packed:
    """Cells in few bytes: a datum a strip, with its values in a string. Strips that are cut alike share a pattern."""

    strips: list[Spec]
    patterns: list[Spec]

    def unpack(self) -> list[Spec]:
        """Transforms that make a datum of each cell, with its x, x2, text for x (`at`) and `value`."""
        return [
            lookup("pattern", self.patterns),
            *calculate(value="split(datum.values, ' ')"),
            {"flatten": ["start", "end", "at", "value"]},
            *calculate(x="datum.left + datum.start", x2="datum.left + datum.end"),
        ]


def pack(readout: Readout, patches: Patches) -> Packed:
    cells, (labels, which) = readout.cells, readout.x_labels
    starts, names, size = cells.strip_starts().tolist(), readout.samples.names, 0
    packed = Packed([], [])
    known: dict[bytes, int] = {}
    for part in map(slice, starts, [*starts[1:], len(which)]):
        key = which[part].tobytes() + cells.left[part].tobytes() + cells.right[part].tobytes()
        if known.setdefault(key, len(known)) == len(packed.patterns):
            at = [labels[i] for i in which[part].tolist()]
            packed.patterns.append({"start": cells.left[part].tolist(), "end": cells.right[part].tolist(), "at": at})
            size += len(at) * (len(at[0]) + 12)
        values = ("%.15g " * (part.stop - part.start) % tuple(cells.value[part].tolist()))[:-1]
        check_bytes(size := size + len(values))
        first = part.start
        packed.strips.append(
            {
                "left": int(patches.left[first] - cells.left[first]),
                "top": int(patches.top[first]),
                "x": int(patches.left[first]),
                "x2": int(patches.right[part.stop - 1]),
                "name": names[cells.series[first]],
                "variable": int(cells.variable[first]),
                "pattern": known[key],
                "values": values,
            }
        )
    return packed


def hover_layers(readout: Readout, packed: Packed, reach: int, name: str, cursor: bool) -> list[Spec]:
    """Layers over the packed strips: invisible cells, made only for the strip under the pointer and its neighbours.

    A strip is `reach` pixels high with the space under it. The selection `name` holds its `left` and `top`.
    """
    place = calculate(y="datum.top", y2=f"datum.top + {reach}")
    zones = spanning(None, "rect", place, fill="transparent")
    # Each change makes the cells anew, which would swallow their tooltip if it happened on every move.
    zones["params"] = [_pointed_at(name, ["left", "top"], "event.item.datum.values && !event.item.datum.current")]
    steps = [
        {"filter": f"{name}.left && datum.left == {name}.left[0] && abs(datum.top - {name}.top[0]) <= {reach + 4}"},
        *calculate(current=f"{name}.top && datum.top == {name}.top[0]"),
        *place,
        *packed.unpack(),
        *calculate(middle="(datum.start + datum.end) / 2"),
    ]
    tip = readout.tooltip("datum.value == 'nan' ? 'no data' : datum.value")
    cells = spanning(None, "rect", steps, fill="transparent", tooltip={"expr": tip})
    if cursor:
        cells["params"] = [_pointed_at(f"{name}_cursor", ["middle"], "event.item.datum.middle", clear="pointerout")]
    return [zones, cells]


def _pointed_at(name: str, fields: list[str], test: str, clear: str | bool = False) -> Spec:
    events = f"pointermove[event.item && event.item.datum && {test}]"
    return {"name": name, "select": {"type": "point", "fields": fields, "on": events, "toggle": False, "clear": clear}}


def cursor_layers(packed: Packed, width: int, height: int, gap: int, name: str) -> list[Spec]:
    """Layers over the packed strips: a line through all at the pointer's x, and each one's value beside it."""
    owners = []
    for pattern in packed.patterns:
        owner = np.full(width, -1)
        for cell, (start, end) in enumerate(zip(pattern["start"], pattern["end"], strict=True)):
            owner[start:end] = cell
        owners.append({"owner": owner.tolist()})
    at = f"({name}_cursor.middle || [0])[0]"
    shown = [{"filter": f"{at} > 0"}, *calculate(x=f"datum.left + {at}")]
    place = calculate(x2="datum.x", y="datum.top", y2=f"datum.top + {height + gap}")
    line = spanning(None, "rule", [*shown, *place], stroke="#000000", tooltip=None)
    steps = [
        lookup("pattern", owners),
        *calculate(list="split(datum.values, ' ')", y=f"datum.top + {height / 2}"),
        *shown,
        *calculate(value=f"toNumber(datum.list[datum.owner[floor({at})]] || 'nan')"),
    ]
    before = f"{at} > {width * 0.1}"  # the tooltip is on the other side
    text = {
        "type": "text",
        "text": {"expr": "isNaN(datum.value) ? 'no data' : format(datum.value, '~g')"},
        "align": {"expr": f"{before} ? 'right' : 'left'"},
        "dx": {"expr": f"{before} ? -5 : 5"},
        **{"baseline": "middle", "fontSize": FONT_SIZE, "fill": "#000000", "aria": False, "tooltip": None},
    }
    halo = {**text, "stroke": "#ffffff", "strokeWidth": 4, "strokeJoin": "round"}
    return [line, {"transform": steps, "layer": [{"mark": halo}, {"mark": text}]}]
