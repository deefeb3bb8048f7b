"""What the charts of a grid share: their size, real axes in data coordinates, and tooltips of samples."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from twotone_vl.charts.parts.canvas import inline_numbers, spanning
from twotone_vl.charts.parts.layers import Spec, calculate, lookup
from twotone_vl.charts.parts.text import inert, literal, tooltip
from twotone_vl.data import clock as ck
from twotone_vl.data.frames import Floats, Ints
from twotone_vl.data.grid import Grid, Side
from twotone_vl.limits import check_size

LONG_SIDE = 600
MAX_PROBES = 12_000


@dataclass(frozen=True)
class Field:
    """A grid's place in a chart. Its first and last samples lie on the edges of `width` x `height` pixels."""

    x: Side
    y: Side
    width: int
    height: int

    @classmethod
    def of(cls, grid: Grid, width: int | None, height: int | None) -> "Field":
        """A size that is not given makes units of x and y equally long, if they are numbers of a similar range."""
        aspect = float(np.ptp(grid.y.positions) / np.ptp(grid.x.positions))
        if not (grid.x.axis.kind == grid.y.axis.kind == "number" and grid.x.log == grid.y.log and 1 / 4 <= aspect <= 4):
            aspect = 0.6
        width = width or max(8, round(height / aspect if height else LONG_SIDE / max(1, aspect)))
        height = height or max(8, round(width * aspect))
        check_size(width, height, "Use a smaller width= or height=.")
        return cls(grid.x, grid.y, width, height)

    def pixels(self, points: Floats) -> Floats:
        """Rows of x and y as pixels from the top left."""
        return np.column_stack(
            [self.x.shares(points[:, 0]) * self.width, (1 - self.y.shares(points[:, 1])) * self.height]
        )

    def nearest(self) -> tuple[Ints, Ints]:
        """The row and column of the sample nearest to each pixel, to index a grid's values with."""
        return self.y.nearest(self.height)[::-1, None], self.x.nearest(self.width)[None, :]

    def frame(self) -> Spec:
        """The x and y encodings, whose scales and axes the user's layers share."""
        return {"x": _channel("x", self.x, self.width / 70), "y": _channel("y", self.y, self.height / 50)}

    def layer(self, layers: Sequence[Spec]) -> Spec:
        """Layers whose fields x, y, x2 and y2 are pixels, moved onto the scales of the frame."""
        shares = {"x": f"datum.{{}} / {self.width}", "y": f"(1 - datum.{{}} / {self.height})"}
        placed = []
        for layer in layers:
            fields = ["x", "y", *(name for name in ("x2", "y2") if name in layer.get("encoding", {}))]
            moves = {name: _position(name, shares[name[0]].format(name), getattr(self, name[0])) for name in fields}
            mark = {**layer["mark"], "clip": True}  # for when the user zooms
            placed.append({**layer, "mark": mark, "transform": [*layer.get("transform", []), *calculate(**moves)]})
        encoding = {name: {"field": name, "type": channel["type"]} for name, channel in self.frame().items()}
        return {"layer": placed, "encoding": encoding}

    def probes(self, columns: Mapping[str, Floats | Ints], rows: Sequence[tuple[str, str]]) -> Spec:
        """Unseen cells whose tooltips give a sample's x and y, then `rows`, which read the fields in `columns`.

        On a fine grid, a cell of a few pixels stands for the sample at its middle.
        """
        pitch = max(4.0, np.sqrt(self.width * self.height / MAX_PROBES))
        across, up = _cells(self.x, self.width, pitch), _cells(self.y, self.height, pitch)
        row, column = (places.ravel() for places in np.indices((len(up), len(across))))
        picked = np.ix_([cell[0] for cell in up], [cell[0] for cell in across])
        data = {"row": row, "column": column, **{name: values[picked].ravel() for name, values in columns.items()}}
        x_labels, y_labels = _labels(self.x, picked[1].ravel()), _labels(self.y, picked[0].ravel())
        transform = [
            lookup("column", ({"x": a, "x2": b, "across": t} for (_, a, b), t in zip(across, x_labels, strict=True))),
            lookup(
                "row",
                (
                    {"y": self.height - a, "y2": self.height - b, "up": t}
                    for (_, a, b), t in zip(up, y_labels, strict=True)
                ),
            ),
        ]
        tip = tooltip([(self.x.axis.title, "datum.across"), (self.y.axis.title, "datum.up"), *rows])
        return spanning(inline_numbers(data), "rect", transform, fill="transparent", tooltip={"expr": tip})


def exact(number: float) -> str:
    """A number as `number_or_gap` writes it."""
    return f"{number:,.15g}".replace("-", "−")


def number_or_gap(field: str) -> str:
    """The expression for a sample's value in a tooltip."""
    return f"isValid(datum.{field}) ? format(datum.{field}, ',.15~g') : 'no data'"


def _labels(side: Side, places: Ints) -> list[str]:
    positions = side.positions[places]
    if side.log:
        return [f"{10**position:.13g}" for position in positions.tolist()]
    if side.axis.kind == "number":  # without the digits that only arithmetic gave them, as in 1e-17 for 0
        digits = 13 - int(np.floor(np.log10(np.abs(side.positions).max())))
        positions = np.array([round(position, digits) + 0.0 for position in positions.tolist()])
    return side.axis.labels(positions)


def _cells(side: Side, length: int, pitch: float) -> list[tuple[int, float, float]]:
    """(sample, start, end) in pixels, for samples that are about `pitch` apart, or all if they are further."""
    chosen = np.arange(len(side.positions))
    if len(chosen) > length / pitch:
        chosen = np.unique(side.nearest(int(np.ceil(length / pitch))))
    middles = side.shares(side.positions[chosen]) * length
    edges = np.round([0, *((middles[1:] + middles[:-1]) / 2), length], 2).tolist()
    return list(zip(chosen.tolist(), edges[:-1], edges[1:], strict=True))


def _ends(side: Side) -> list[str]:
    """Expressions for the first and last position. Times are local, as the zoneless ones of a user's layer are."""
    ends = side.positions[[0, -1]]
    if side.axis.kind == "time":
        return [
            f"time(toDate('{t}'))" for t in np.datetime_as_string(ck.to_datetimes(side.axis.clock.wall(ends)), "ms")
        ]
    return [f"({end!r})" for end in (ends / (ck.HOUR if side.axis.temporal else 1)).tolist()]


def _position(field: str, share: str, side: Side) -> str:
    first, last = _ends(side)
    position = f"{first} + {share} * ({last} - {first})"
    return f"isValid(datum.{field}) ? {f'pow(10, {position})' if side.log else position} : null"


def _channel(name: str, side: Side, ticks: float) -> Spec:
    kind, title = side.axis.kind, side.axis.title
    axis: Spec = {"title": inert(f"{title} (h)" if kind == "duration" else title), "grid": False}
    axis["tickCount"] = len(side.axis.categories) * 2 if kind == "category" else max(2, round(ticks))
    scale: Spec = {"domain": [{"expr": end} for end in _ends(side)], "nice": False, "padding": 0}
    if side.log:
        scale |= {"type": "log", "domain": [float(f"{10**end:.14g}") for end in side.positions[[0, -1]].tolist()]}
    elif kind == "category":
        axis |= {
            "values": list(range(len(side.axis.categories))),
            "labelExpr": f"{literal(side.axis.categories)}[datum.value]",
        }
    elif kind == "number" and np.all((side.positions >= 1000) & (side.positions < 2500) & (side.positions % 1 == 0)):
        axis["format"] = "~f"  # years
    if kind != "time" and not side.log:
        scale["zero"] = False
    return {"field": name, "type": "temporal" if kind == "time" else "quantitative", "scale": scale, "axis": axis}
