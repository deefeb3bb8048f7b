"""Strips at longitude and latitude, moved apart so that none hides another (Saito et al. 2005, figure 3).

The x and y of a map are pixels from its top left corner.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import shapely

from twotone_vl.charts.guides.axes import HIDDEN_AXIS, XScale
from twotone_vl.charts.planes.outlines import outline_layer, region_layer
from twotone_vl.charts.rows.scale import LABEL_LIMIT, RANK, RowScale, label_width
from twotone_vl.charts.strips.layout import StripLabels, StripLayout, one_datum_each
from twotone_vl.charts.strips.records import ROW, Y
from twotone_vl.charts.strips.sizes import MapOptions, StripSize
from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.hosts import FROM_Y
from twotone_vl.charts.vega.layers import (
    GUIDE_COLOR,
    UNAFFECTED,
    Spec,
    calculate,
    expr,
    lookup,
    mark_layer,
    text_layer,
)
from twotone_vl.charts.vega.text import literal
from twotone_vl.data.tables.frames import Floats, Ints, to_numbers
from twotone_vl.errors import TooSmallError, TwoToneError, listing, plural, warn
from twotone_vl.geo.placing import MOST_PLACES, capacity, place_boxes
from twotone_vl.geo.projection import Projection, fit_projection
from twotone_vl.geo.shapes import read_shapes

SPACE = 4  # between strips, with their frames
NAME_HEIGHT = 12
MOST_STRIPS = MOST_PLACES // 4
LEADER_COLOR = "#707070"


@dataclass(frozen=True)
class MapX(XScale):
    """A strip's panel is the pixel at which it starts."""

    kind = "quantitative"
    field = "__x"

    def steps(self, start: str, end: str | None = None, panel: str = "0", *, aligned: bool = False) -> list[Spec]:
        (low, high), ends = self.extent, {"__x": start} | ({"__x2": end} if end else {})
        return calculate(
            **{name: f"{panel} + ({place} - {low!r}) * {self.width / (high - low)!r}" for name, place in ends.items()}
        )


@dataclass(frozen=True)
class MapY(RowScale):
    """A row's y is the pixel of its top."""

    def encoding(self, *, ranged: bool = True) -> Spec:
        return _at(y=self.field) | (FROM_Y if ranged else {})

    def pixels(self, depth: str) -> str:
        return depth


def on_map(x: XScale, size: StripSize, labels: StripLabels, places: pd.DataFrame, options: MapOptions) -> StripLayout:
    """`places` holds the longitude and latitude by rank. Series with no place on the map stand in rows beneath it."""
    if x.reversed:
        raise TwoToneError("Strips on a map run from left to right. Leave out the reverse of x.")
    longitude, latitude = (to_numbers(places.iloc[:, i]) for i in (0, 1))
    shapes = read_shapes(options.basemap).geometries if options.basemap is not None else np.array([], dtype=object)
    strip = x.width, size.rows_height(x.rows.count)
    margin = min(max(strip[0] // 2, strip[1] + sized(NAME_HEIGHT)) + 8, options.width // 4)
    extent = _extent(longitude, latitude, shapes)
    fitted = fit_projection(extent, projection=options.projection, width=options.width, margin=margin)
    room = options.width, max(fitted.height, strip[1] + SPACE)
    anchors = np.column_stack(fitted.points(longitude, latitude))
    shown: Any = np.isfinite(anchors).all(axis=1)
    heading = sized(NAME_HEIGHT) * (
        capacity((strip[0] + SPACE, strip[1] + sized(NAME_HEIGHT) + SPACE), room) >= 4 * shown.sum()
    )
    box = strip[0] + SPACE, strip[1] + heading + SPACE
    _check_room(int(shown.sum()), box, room)
    corners = np.zeros((len(anchors), 2), int)
    corners[shown] = place_boxes(anchors[shown], box, room) + np.array([0, heading])
    corners[~shown] = _shelve([name for name, on in zip(labels.names, shown, strict=True) if not on], strip, room)
    height = room[1] if shown.all() else int(corners[:, 1].max()) + strip[1]

    leaders = np.hstack([anchors, _leader_ends(anchors, corners, strip, heading)]).round(1)
    records = [
        {"__left": left, "__top": top, "__leader": leader if on else None}
        for (left, top), leader, on in zip(corners.tolist(), leaders.tolist(), shown, strict=True)
    ]
    frames, *around = _around_strips(one_datum_each(labels.field, *records[0]), strip, labels.field, heading > 0)
    if not shown.all():
        caption = {"x": {"value": 0}, "y": {"datum": room[1] + 10}} | UNAFFECTED
        shelf = text_layer(caption, heading=True, align="left", text="Not on this map")
        around.append({"data": {"values": [{}]}, **shelf})
    scales: Spec = {"x": {"domain": [0, room[0]], "round": True}, "y": {"domain": [height, 0]}}
    return StripLayout(
        MapX(x.rows, x.width, x.channel),
        MapY(Y, size.pitch, size.inner),
        {name: {"scale": {**scale, "nice": False}, "axis": HIDDEN_AXIS} for name, scale in scales.items()},
        (room[0], height),
        calculate(**{Y: f"datum.__top + (datum.{ROW} || 0) * {size.pitch}"}),
        "datum.__left",
        beneath=[frames, *_basemap(fitted, shapes), *around],
        note=f"From the top: {', '.join(labels.variables)}." if size.variables > 1 else "",
        height=height,
        lookups=[lookup(RANK, records)],
    )


def _at(**fields: str) -> Spec:
    return {
        channel: {"field": name} | ({} if "2" in channel else {"type": "quantitative"})
        for channel, name in fields.items()
    }


def _extent(longitude: Floats, latitude: Floats, shapes: Any) -> Any:
    """The places, and those shapes around them that are not much larger than all places together."""
    known = np.isfinite(longitude + latitude)
    places = shapely.points(longitude[known], latitude[known])
    if not len(shapes) or not len(places):
        return places
    around = shapes[np.unique(shapely.STRtree(shapes).query(places, "intersects")[1])]
    spread = np.hypot(np.ptp(longitude[known]), np.ptp(latitude[known]))
    return np.append(places, around[np.sqrt(shapely.area(around)) < (spread / 2 or np.inf)])


def _check_room(count: int, size: tuple[int, int], room: tuple[int, int]) -> None:
    if count > MOST_STRIPS:
        raise TwoToneError(f"{count:,} strips are too many for a map; the limit is {MOST_STRIPS:,}. Use fewer series.")
    if count > capacity(size, room):
        enough = math.ceil(math.sqrt(2 * count * size[0] * size[1] * room[0] / room[1]) / 100) * 100
        raise TooSmallError(
            f"{count:,} strips cannot fit on this map without overlapping; it has room for {capacity(size, room):,}. "
            f"Use map_width={enough}, a smaller width= or strip_height=, or fewer series.",
            "width",
            enough - room[0],
        )


def _shelve(names: list[str], strip: tuple[int, int], room: tuple[int, int]) -> Ints:
    """The corners of series that stand in rows under the map."""
    if not names:
        return np.empty((0, 2), int)
    warn(
        f"{plural(len(names), 'series')} with no coordinates, or outside the projection, stand under the map: "
        f"{listing(names, 5)}. Give them coordinates, or use another projection=."
    )
    advance = round(max(strip[0], label_width(names))) + 8
    row, column = np.divmod(np.arange(len(names)), max(1, room[0] // advance))
    return np.column_stack([column * advance, room[1] + 32 + row * (strip[1] + 18)])


def _basemap(fitted: Projection, shapes: Any) -> list[Spec]:
    if not len(shapes):
        return []
    projected, sheet = fitted.shapes(shapes), shapely.box(0, 0, fitted.width, fitted.height)
    edges = np.where(shapely.get_dimensions(projected) == 2, shapely.boundary(projected), projected)
    layers = [
        region_layer(shapely.intersection(projected, sheet), fill=GUIDE_COLOR, fillOpacity=0.07),
        outline_layer(shapely.intersection(edges, sheet), strokeOpacity=0.4),
    ]
    return [{"layer": layers, "encoding": _at(x="x", y="y") | {"opacity": {"value": 1}}}]


def _leader_ends(anchors: Floats, corners: Ints, strip: tuple[int, int], heading: int) -> Floats:
    """The point of each strip that is nearest to its place."""
    ends = anchors.clip(corners + np.array([1, -heading]), corners + np.array([strip[0] - 1, strip[1]]))
    beside = (anchors[:, 0] < corners[:, 0]) | (anchors[:, 0] > corners[:, 0] + strip[0])
    ends[beside, 1] = np.maximum(ends[beside, 1], corners[beside, 1])
    return ends


def _around_strips(series: list[Spec], strip: tuple[int, int], name: str, named: bool) -> list[Spec]:
    """For the series that the user's filters leave: a frame, a dot at its place, a line between them, and its name.

    The frame sets a pale strip off from the land. It is hollow, so that gaps stay bare.
    """
    box = calculate(__right=f"datum.__left + {strip[0]}", __bottom=f"datum.__top + {strip[1]}")
    outside = {"xOffset": -0.5, "yOffset": -0.5, "x2Offset": 0.5, "y2Offset": 0.5}
    around = _at(x="__left", y="__top", x2="__right", y2="__bottom") | UNAFFECTED
    ends = {f"__end{i}": f"datum.__leader[{i}]" for i in range(4)}
    placed = [*series, {"filter": "datum.__leader"}, *calculate(**ends)]
    names: Spec = {
        "text": expr(f"datum[{literal(name)}]"),
        "align": expr("datum.__leader ? 'center' : 'left'"),
        "xOffset": expr(f"datum.__leader ? {strip[0] / 2} : 0"),
        "limit": expr(f"datum.__leader ? {strip[0]} : {sized(LABEL_LIMIT)}"),
    }
    return [
        mark_layer("rect", around, [*series, *box], fill=None, stroke=GUIDE_COLOR, strokeWidth=1, **outside),
        mark_layer(
            "rule", _at(x="__end0", y="__end1", x2="__end2", y2="__end3") | UNAFFECTED, placed, stroke=LEADER_COLOR
        ),
        mark_layer("circle", _at(x="__end0", y="__end1") | UNAFFECTED, placed, size=14, fill=LEADER_COLOR),
        text_layer(
            _at(x="__left", y="__top") | UNAFFECTED,
            [*series, *([] if named else [{"filter": "!datum.__leader"}])],
            yOffset=-6,
            **names,
        ),
    ]
