"""A plot whose shapes and images are laid out in pixels, and then put on real scales, as contours and ribbons are."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any

import altair as alt
import numpy as np
from numpy.typing import NDArray

from twotone_vl.charts.guides.axes import HIDDEN_AXIS
from twotone_vl.charts.guides.time_axis import time_labels
from twotone_vl.charts.vega import local_time as lt
from twotone_vl.charts.vega.data import can_encode
from twotone_vl.charts.vega.hosts import add_params
from twotone_vl.charts.vega.layers import Spec, calculate, expr, inline, layer_chart, mark_layer
from twotone_vl.charts.vega.raster import png_url
from twotone_vl.charts.vega.text import inert, literal
from twotone_vl.data.grids.grid import Grid, Side
from twotone_vl.data.tables.fields import UNSET
from twotone_vl.data.tables.frames import Floats
from twotone_vl.data.times import clock as ck
from twotone_vl.limits import check_bytes

NARROW_CONTAINER = 560


@dataclass(frozen=True)
class PlotSize:
    """The pixels that a plot is laid out in. If it fills its `container`, its height follows if it `keeps_aspect`.

    `cuts` are the columns and the rows of pixels at which images are cut, as a scale may change its pace there.
    """

    width: int
    height: int
    container: bool = False
    keeps_aspect: bool = False
    cuts: tuple[Sequence[int], Sequence[int]] = ((), ())

    @property
    def room(self) -> int:
        """The width that legends can count on."""
        return min(self.width, NARROW_CONTAINER) if self.container else self.width

    def image(self, pixels: NDArray[np.uint8], *, pattern: bool = False) -> Spec:
        """A layer that stretches an image over the plot. It stays sharp, unless that would make a `pattern` uneven."""
        columns, rows = ([0, *cuts, end] for cuts, end in zip(self.cuts, (self.width, self.height), strict=True))
        data = inline(
            {"x": x, "y": y, "x2": x2, "y2": y2, "url": png_url(pixels[y:y2, x:x2])}
            for (x, x2), (y, y2) in product(pairwise(columns), pairwise(rows))
        )
        check_bytes(len(data["values"]))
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
            add_params(chart, [alt.VariableParameter(name="height", expr=f"round(width * {self.height / self.width})")])
        return chart


@dataclass(frozen=True)
class Plot:
    """Two axes, whose ends lie on the edges of `size`."""

    x: Side
    y: Side
    size: PlotSize

    @classmethod
    def of(cls, grid: Grid, width: Any, height: Any) -> "Plot":
        keeps_aspect = height is None and grid.aspect is not None
        across, down = grid.size(width, height)
        cuts = _clock_changes(grid.x, across), [down - row for row in _clock_changes(grid.y, down)[::-1]]
        return cls(grid.x, grid.y, PlotSize(across, down, width == "container", keeps_aspect, cuts))

    def pixels(self, x: Floats, y: Floats) -> Floats:
        """Positions as rows of pixels from the top left."""
        return np.column_stack([self.x.shares(x) * self.size.width, (1 - self.y.shares(y)) * self.size.height])

    def chart(
        self, layers: Sequence[Spec], guides: Sequence[Spec], description: str, title: str | None
    ) -> alt.LayerChart:
        """The chart of `layers`, whose fields x, y, x2 and y2 are pixels, and of `guides`, which use no scale."""
        frame = {"x": _channel("x", self.x, self.size.width), "y": _channel("y", self.y, self.size.height)}
        encoding = {name: {"field": f"__{name}", "type": channel["type"]} for name, channel in frame.items()}
        if self.y.axis.kind == "time" and self.x.axis.kind != "time":  # or Vega-Lite would stack the areas along x
            encoding["x"]["stack"] = None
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


def _ends(side: Side) -> list[float]:
    """The ends in the units of the scale: wall times in milliseconds, and durations in hours."""
    return (side.shown(side.ends) / {"time": 1e3, "duration": ck.HOUR}.get(side.axis.kind, 1)).tolist()


def _on_scale(side: Side, position: str) -> str:
    """The expression for a position on the scale. Times are local, as the zoneless ones of a user's layer are."""
    return f"pow(10, {position})" if side.log else lt.local_time(position) if side.axis.kind == "time" else position


def _position(field: str, share: str, side: Side) -> str:
    first, last = _ends(side)
    return f"isValid(datum.{field}) ? {_on_scale(side, f'({first!r} + {share} * {last - first!r})')} : null"


def _clock_changes(side: Side, length: int) -> list[int]:
    """The pixels around the hours at which some viewer's clock changes, if an hour is wide enough to see."""
    first, last = _ends(side)
    if side.axis.kind != "time" or lt.HOUR / abs(last - first) * length < 0.5:
        return []
    pixels = np.rint((lt.uneven_blocks(*sorted((first, last))) - first) / (last - first) * length).astype(int)
    return np.unique(pixels[(pixels > 0) & (pixels < length)]).tolist()


def _channel(name: str, side: Side, pixels: int) -> Spec:
    """It has the name of the user's column if it has that column's values, so a brush filters other charts."""
    kind, field, (first, last) = side.axis.kind, side.field, _ends(side)
    scale: Spec = {"domain": sorted((first, last)), "reverse": first > last, "nice": False, "padding": 0}
    if side.log:
        scale |= {"type": "log", "domain": [float(f"{10**end:.14g}") for end in scale["domain"]]}
    elif kind == "time":
        scale["domain"] = [expr(_on_scale(side, f"({end!r})")) for end in scale["domain"]]
    else:
        scale["zero"] = False
    if isinstance(field.domain, dict):
        scale["domainRaw"] = expr(f"{field.domain['param']}[{literal(str(field.column))}]")
    column = side.axis.title if field.column is None else str(field.column)
    own = kind in ("number", "time") and field.time_unit is None and can_encode(column)
    return {
        "field": column if own else f"__{name}",
        "type": "temporal" if kind == "time" else "quantitative",
        "scale": scale,
        "axis": HIDDEN_AXIS if field.axis is None else _axis(name, side, pixels) | (field.axis or {}),
    }


def _axis(name: str, side: Side, pixels: int) -> Spec:
    axis, said = side.axis, side.field.title
    unit = "h" if axis.kind == "duration" and not side.field.time_unit else axis.zone_name
    title = (f"{axis.title} ({unit})" if unit else axis.title) if said is UNSET else said
    spec: Spec = {"title": inert(title) if isinstance(title, str) else title, "grid": False, "labelSeparation": 4}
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
        given, finest = side.field.axis or {}, float(np.abs(np.diff(side.positions)).min())
        spec["tickMinStep"] = finest / 1e3
        if not given.keys() & {"format", "labelExpr"}:
            spec |= time_labels(float(np.ptp(side.ends)), given.get("orient") == "top", pixels, finest, name)
    return spec
