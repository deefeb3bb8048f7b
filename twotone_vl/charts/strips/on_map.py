"""Strips at longitude and latitude, moved apart so that none hides another (Saito et al. 2005, figure 3)."""

import math
from typing import Any

import numpy as np
import shapely

from twotone_vl.charts.parts.canvas import Box, Guides, Label, inline_numbers
from twotone_vl.charts.parts.layers import GUIDE_COLOR, Spec
from twotone_vl.charts.parts.outlines import outline_layer, region_layer
from twotone_vl.charts.strips.layout import Placement, Stack, widest
from twotone_vl.charts.strips.matrix import extent_note
from twotone_vl.data.frames import Floats, to_numbers
from twotone_vl.data.samples import Samples
from twotone_vl.errors import TwoToneError, listing, plural, warn
from twotone_vl.geo.placing import MOST_PLACES, capacity, place_boxes
from twotone_vl.geo.projection import Projection, fit_projection
from twotone_vl.geo.shapes import read_shapes

SPACE = 4  # between strips, with their frames
NAME_HEIGHT = 12
MOST_STRIPS = MOST_PLACES // 4


def on_map(stack: Stack, samples: Samples, basemap: Any, projection: str, map_width: int) -> Placement:
    """Series that the map has no place for stand in rows beneath it."""
    longitude, latitude = (to_numbers(samples.attributes.iloc[:, i]) for i in (0, -1))
    shapes = read_shapes(basemap).geometries if basemap is not None else np.array([], dtype=object)
    margin = min(max(stack.width // 2, stack.panel + NAME_HEIGHT) + 8, map_width // 4)
    fitted = fit_projection(_extent(longitude, latitude, shapes), projection=projection, width=map_width, margin=margin)
    room = map_width, max(fitted.height, stack.panel + SPACE)
    anchors = np.column_stack(fitted.points(longitude, latitude))
    shown = np.isfinite(anchors).all(axis=1)
    labelled = capacity((stack.width + SPACE, stack.panel + NAME_HEIGHT + SPACE), room) >= 4 * shown.sum()
    heading = NAME_HEIGHT if labelled else 0
    size = stack.width + SPACE, stack.panel + heading + SPACE
    _check_room(int(shown.sum()), size, room)
    corners = np.zeros((len(anchors), 2), int)
    corners[shown] = place_boxes(anchors[shown], size, room) + np.array([0, heading])
    guides = Guides()
    height = _shelve(stack, np.flatnonzero(~shown), corners, room, guides)
    for series in np.flatnonzero(shown & labelled):
        x, y = corners[series].tolist()
        guides.labels.append(Label(x + stack.width / 2, y - 6, stack.names[series], "center", limit=stack.width))
    beneath = [*_basemap(fitted, shapes), *_leaders(anchors[shown], corners[shown], stack, heading)]
    frames = np.hstack([corners - 1, corners + np.array([stack.width, stack.panel]) + 1]).tolist()
    beneath += Guides(lines=[edge for frame in frames for edge in _edges(*frame)]).layers()
    note = extent_note(stack, samples)
    if len(stack.variables) > 1:
        note += f" From the top: {', '.join(stack.variables)}."
    frame = {
        name: {"field": name, "type": "quantitative", "axis": None, "scale": {"domain": ends, "nice": False}}
        for name, ends in (("x", [0, map_width]), ("y", [height, 0]))
    }
    return Placement(corners[:, 0], corners[:, 1], map_width, height, guides, 0, beneath, note, frame)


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
        raise TwoToneError(
            f"{count:,} strips cannot fit on this map without overlapping; it has room for {capacity(size, room):,}. "
            f"Use map_width={enough}, a smaller width= or strip_height=, or fewer series."
        )


def _shelve(stack: Stack, series: Any, corners: Any, room: tuple[int, int], guides: Guides) -> int:
    """Put series in rows under the map. Returns the height of the whole."""
    if not len(series):
        return room[1]
    warn(
        f"{plural(len(series), 'series')} with no coordinates, or outside the projection, stand under the map: "
        f"{listing((stack.names[i] for i in series), 5)}. Give them coordinates, or use another projection=."
    )
    names = [stack.names[i] for i in series]
    advance = round(max(stack.width, widest(names))) + 8
    row, column = np.divmod(np.arange(len(series)), max(1, room[0] // advance))
    corners[series] = np.column_stack([column * advance, room[1] + 32 + row * (stack.panel + 18)])
    for name, (x, y) in zip(names, corners[series].tolist(), strict=True):
        guides.labels.append(Label(x, y - 7, name, limit=advance - 8))
    guides.labels.append(Label(0, room[1] + 10, "Not on this map", heading=True))
    return int(corners[series, 1].max()) + stack.panel


def _edges(x: float, y: float, x2: float, y2: float) -> list[Box]:
    """A frame, which sets a pale strip off from the land. It is hollow, so that gaps stay bare."""
    x, y, x2, y2 = x + 0.5, y + 0.5, x2 - 0.5, y2 - 0.5
    return [Box(x, y, x2, y), Box(x2, y, x2, y2), Box(x2, y2, x, y2), Box(x, y2, x, y)]


def _basemap(fitted: Projection, shapes: Any) -> list[Spec]:
    if not len(shapes):
        return []
    projected, sheet = fitted.shapes(shapes), shapely.box(0, 0, fitted.width, fitted.height)
    edges = np.where(shapely.get_dimensions(projected) == 2, shapely.boundary(projected), projected)
    return [
        region_layer(shapely.intersection(projected, sheet), fill=GUIDE_COLOR, fillOpacity=0.07),
        outline_layer(shapely.intersection(edges, sheet), strokeOpacity=0.4),
    ]


def _leaders(anchors: Floats, corners: Any, stack: Stack, heading: int) -> list[Spec]:
    """A dot at each place, and a line from it to the nearest point of its strip."""
    ends = anchors.clip(corners + np.array([1, -heading]), corners + np.array([stack.width - 1, stack.panel]))
    beside = (anchors[:, 0] < corners[:, 0]) | (anchors[:, 0] > corners[:, 0] + stack.width)
    ends[beside, 1] = np.maximum(ends[beside, 1], corners[beside, 1])
    lines = [Box(x, y, x2, y2, "#707070") for x, y, x2, y2 in np.hstack([anchors, ends]).round(1).tolist()]
    dots = {
        "data": inline_numbers({"x": anchors[:, 0].round(1), "y": anchors[:, 1].round(1)}),
        "mark": {"type": "circle", "size": 14, "fill": "#707070", "opacity": 1, "aria": False, "tooltip": None},
    }
    return [*Guides(lines=lines).layers(), dots]
