"""A plot whose shapes and images are laid out in pixels, and then put on real scales, as contours and ribbons are."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np
from numpy.typing import NDArray

from twotone_vl.charts.parts.axes import HIDDEN_AXIS
from twotone_vl.charts.parts.data import can_encode
from twotone_vl.charts.parts.layers import Spec, calculate, expr, inline, layer_chart, mark_layer
from twotone_vl.charts.parts.raster import png_url
from twotone_vl.charts.parts.text import inert, literal
from twotone_vl.data import clock as ck
from twotone_vl.data.fields import UNSET
from twotone_vl.data.frames import Floats
from twotone_vl.data.grid import Grid, Side
from twotone_vl.limits import check_bytes

NARROW_CONTAINER = 560


@dataclass(frozen=True)
class PlotSize:
    """The pixels that a plot is laid out in. If it fills its `container`, its height follows if it `keeps_aspect`."""

    width: int
    height: int
    container: bool = False
    keeps_aspect: bool = False

    @property
    def room(self) -> int:
        """The width that legends can count on."""
        return min(self.width, NARROW_CONTAINER) if self.container else self.width

    def image(self, pixels: NDArray[np.uint8], *, pattern: bool = False) -> Spec:
        """A layer that stretches an image over the plot. It stays sharp, unless that would make a `pattern` uneven."""
        url = png_url(pixels)
        check_bytes(len(url))
        data = inline([{"x": 0, "y": 0, "x2": self.width, "y2": self.height, "url": url}])
        encoding = {name: {"field": name} for name in ("x2", "y2", "url")}
        return {"data": data, **mark_layer("image", encoding, aspect=False, smooth=pattern and self.container)}

    def chart(self, frame: Spec, layers: Sequence[Spec], description: str, title: str | None) -> alt.LayerChart:
        """The layers, over an empty one with the encodings in `frame`, which a user's selections and layers share."""
        width = "container" if self.container else self.width
        first = mark_layer("rect", frame)
        chart = layer_chart(
            [first, *layers], inline([]), width=width, height=self.height, description=description, title=title
        )
        # The layers hold shapes, not the user's rows. With no data at the top, Altair refuses to facet them.
        chart.layer[0].data, chart.data = chart.data, alt.Undefined
        if self.container and self.keeps_aspect:
            chart.params = [alt.VariableParameter(name="height", expr=f"round(width * {self.height / self.width})")]
        return chart


@dataclass(frozen=True)
class Plot:
    """Two axes, whose ends lie on the edges of `size`."""

    x: Side
    y: Side
    size: PlotSize

    @classmethod
    def of(cls, grid: Grid, width: Any, height: int | None) -> "Plot":
        keeps_aspect = height is None and grid.aspect is not None
        return cls(grid.x, grid.y, PlotSize(*grid.size(width, height), width == "container", keeps_aspect))

    def pixels(self, x: Floats, y: Floats) -> Floats:
        """Positions as rows of pixels from the top left."""
        return np.column_stack([self.x.shares(x) * self.size.width, (1 - self.y.shares(y)) * self.size.height])

    def chart(
        self, layers: Sequence[Spec], guides: Sequence[Spec], description: str, title: str | None
    ) -> alt.LayerChart:
        """The chart of `layers`, whose fields x, y, x2 and y2 are pixels, and of `guides`, which use no scale."""
        frame = {"x": _channel("x", self.x), "y": _channel("y", self.y)}
        encoding = {name: {"field": f"__{name}", "type": channel["type"]} for name, channel in frame.items()}
        drawing = {"layer": [self._on_scales(layer) for layer in layers], "encoding": encoding}
        return self.size.chart(frame, [drawing, *guides], description, title)

    def _on_scales(self, layer: Spec) -> Spec:
        shares = {"x": f"datum.{{}} / {self.size.width}", "y": f"(1 - datum.{{}} / {self.size.height})"}
        second = [name for name in ("x2", "y2") if name in layer["encoding"]]
        moves = {
            f"__{name}": _position(name, shares[name[0]].format(name), getattr(self, name[0]))
            for name in ("x", "y", *second)
        }
        return {
            **layer,
            "transform": [*layer.get("transform", []), *calculate(**moves)],
            "mark": {**layer["mark"], "clip": True},  # for when the user zooms
            "encoding": layer["encoding"] | {name: {"field": f"__{name}"} for name in second},
        }


def _ends(side: Side) -> list[str]:
    """Expressions for the ends. Times are local, as the zoneless ones of a user's layer are."""
    if side.axis.kind == "time":
        times = np.datetime_as_string(ck.to_datetimes(side.axis.clock.wall(side.ends)), "ms")
        return [f"time(toDate('{time}'))" for time in times]
    return [f"({end!r})" for end in (side.ends / (ck.HOUR if side.axis.temporal else 1)).tolist()]


def _position(field: str, share: str, side: Side) -> str:
    first, last = _ends(side)
    position = f"{first} + {share} * ({last} - {first})"
    return f"isValid(datum.{field}) ? {f'pow(10, {position})' if side.log else position} : null"


def _channel(name: str, side: Side) -> Spec:
    """It has the name of the user's column if it has that column's values, so a brush filters other charts."""
    kind, field, rising = side.axis.kind, side.field, 1 if side.ends[0] < side.ends[1] else -1
    scale: Spec = {"domain": list(map(expr, _ends(side)))[::rising], "reverse": rising < 0, "nice": False, "padding": 0}
    if side.log:
        scale |= {"type": "log", "domain": sorted(float(f"{10**end:.14g}") for end in side.ends.tolist())}
    elif kind != "time":
        scale["zero"] = False
    if isinstance(field.domain, dict):
        scale["domainRaw"] = expr(f"{field.domain['param']}[{literal(str(field.column))}]")
    column = side.axis.title if field.column is None else str(field.column)
    own = kind in ("number", "time") and field.time_unit is None and can_encode(column)
    return {
        "field": column if own else f"__{name}",
        "type": "temporal" if kind == "time" else "quantitative",
        "scale": scale,
        "axis": HIDDEN_AXIS if field.axis is None else _axis(side) | (field.axis or {}),
    }


def _axis(side: Side) -> Spec:
    axis, said = side.axis, side.field.title
    unit = "h" if axis.kind == "duration" else axis.zone_name
    title = (f"{axis.title} ({unit})" if unit else axis.title) if said is UNSET else said
    spec: Spec = {"title": inert(title) if isinstance(title, str) else title, "grid": False}
    if axis.kind == "category":
        places = list(range(len(axis.categories)))
        spec |= {
            "values": places,
            "tickCount": 2 * len(places),
            "labelExpr": f"{literal(axis.categories)}[datum.value]",
        }
    elif axis.kind == "number" and np.all(
        (side.positions >= 1000) & (side.positions < 2500) & (side.positions % 1 == 0)
    ):
        spec |= {"format": "~f", "tickMinStep": 1}  # years
    elif axis.kind == "time":
        spec["tickMinStep"] = float(np.diff(side.positions).min()) / 1e3
    return spec
