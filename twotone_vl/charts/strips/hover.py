"""Tooltips with the series, x and exact value of a cell."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from twotone_vl.charts.canvas import Spec, calculate, inline, lookup, spanning
from twotone_vl.charts.strips.paint import Patches, Tips
from twotone_vl.charts.text import tooltip
from twotone_vl.data.frames import Ints
from twotone_vl.data.samples import Samples
from twotone_vl.limits import check_bytes
from twotone_vl.transforms.cells import Cells
from twotone_vl.transforms.reduce import Bins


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
        first = pairs.real
        last = pairs.imag if pooled else first
        if self.bins is not None:
            last = last + self.bins.size - (0 if axis.temporal else min(self.bins.step, self.bins.size))
        if np.array_equal(first, last):
            return axis.labels(first), which
        labels = axis.labels(np.append(first, last))
        return [a if a == b else f"{a} to {b}" for a, b in zip(labels, labels[len(first) :], strict=False)], which

    def tooltip(self, value: str) -> str:
        rows = [(self.samples.axis.title, "datum.at")]
        if self.samples.names != [self.samples.variable]:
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


def hover_layer(readout: Readout, patches: Patches, reach: int, name: str) -> Spec:
    """Tooltips over an image: invisible cells, made only for the strip under the pointer and its neighbours.

    Each strip is one datum with its values in a string. Strips that are cut alike share a pattern of cells.
    """
    cells, (labels, which) = readout.cells, readout.x_labels
    starts = cells.strip_starts().tolist()
    strips: list[Spec] = []
    patterns: list[Spec] = []
    known: dict[bytes, int] = {}
    names, size = readout.samples.names, 0
    for part in map(slice, starts, [*starts[1:], len(which)]):
        key = which[part].tobytes() + cells.left[part].tobytes() + cells.right[part].tobytes()
        if known.setdefault(key, len(patterns)) == len(patterns):
            at = [labels[i] for i in which[part]]
            patterns.append({"start": cells.left[part].tolist(), "end": cells.right[part].tolist(), "at": at})
            size += len(at) * (len(at[0]) + 12)
        values = ("%.15g " * (part.stop - part.start) % tuple(cells.value[part].tolist()))[:-1]
        check_bytes(size := size + len(values))
        first = part.start
        strips.append(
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
    zones = spanning(None, "rect", fill="transparent")
    # Each change makes the cells anew, which would swallow their tooltip if it happened on every move.
    elsewhere = "pointermove[event.item && event.item.datum && !event.item.datum.current]"
    select = {"type": "point", "fields": ["left", "top"], "on": elsewhere, "toggle": False, "clear": False}
    zones["params"] = [{"name": name, "select": select}]
    steps = [
        {"filter": f"{name}.left && datum.left == {name}.left[0] && abs(datum.top - {name}.top[0]) <= {reach + 4}"},
        lookup("pattern", patterns),
        *calculate(value="split(datum.values, ' ')", current=f"{name}.top && datum.top == {name}.top[0]"),
        {"flatten": ["start", "end", "at", "value"]},
        *calculate(x="datum.left + datum.start", x2="datum.left + datum.end"),
    ]
    tip = readout.tooltip("datum.value == 'nan' ? 'no data' : datum.value")
    return {
        "data": inline(strips),
        "transform": calculate(y="datum.top", y2=f"datum.top + {reach}"),
        "layer": [zones, spanning(None, "rect", steps, fill="transparent", tooltip={"expr": tip})],
    }
