"""Shapely geometries made fit for a flat map: valid, and cut where they cross the map's edge."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from twotone_vl.data.tables.frames import Floats

Geometries = NDArray[np.object_]

JUMP = 340  # degrees of longitude in one step, beyond which a path may have gone the short way round


def is_geographic(bounds: Iterable[float]) -> bool:
    """Whether a box (west, south, east, north) can be in degrees of longitude and latitude."""
    west, south, east, north = bounds
    return west >= -360.001 and east <= 360.001 and south >= -90.001 and north <= 90.001


def mend(geometries: Geometries) -> Geometries:
    """Geometries with rings that cross themselves or each other made valid."""
    mended, broken = geometries.copy(), ~shapely.is_valid(geometries)
    mended[broken] = shapely.make_valid(geometries[broken], method="structure", keep_collapsed=False)
    return mended


def wrap_around(geometry: Any, center: float) -> Any:
    """A geometry cut and moved by whole turns, so that it lies within 180 degrees of a meridian."""
    world = shapely.box(center - 180, -91, center + 180, 91)
    turns = [shapely.transform(geometry, lambda xy, by=turn: xy + np.array([by, 0])) for turn in (-360, 0, 360)]
    pieces = shapely.get_parts(shapely.intersection(mend(np.array(turns, dtype=object)), world))
    return shapely.union_all(pieces[shapely.get_dimensions(pieces) == shapely.get_dimensions(geometry)])


def cut_at_antimeridian(geometry: Any) -> Any:
    """Files made for d3 let a path step from 179 to -179, or run around a pole; on a plane that is a streak.

    GeoJSON's standard reads the same step as a long edge. That reading is kept wherever it gives a plausible shape.
    """
    if not geometry.bounds[2] - geometry.bounds[0] > JUMP:
        return geometry
    if hasattr(geometry, "geoms"):
        return shapely.union_all(mend(np.array([cut_at_antimeridian(part) for part in geometry.geoms], dtype=object)))
    if geometry.geom_type == "LineString":
        path = shapely.get_coordinates(geometry)
        return wrap_around(shapely.LineString(_unwrapped(path)), 0) if _doubles_back(path) else geometry
    shell, *holes = map(_ring_area, shapely.get_rings(geometry))
    return shell.difference(shapely.union_all(holes)) if holes else shell


def _ring_area(ring: Any) -> Any:
    path = shapely.get_coordinates(ring)
    steps = np.abs(np.diff(path[:, 0]))
    along_edge = np.all(steps[steps > JUMP] >= 360 - 1e-6)  # a plane's own way to close a band or a polar cap
    plausible = along_edge or len(path) <= 5 or not _doubles_back(np.vstack([path, path[1:2]]))
    if steps.max() <= JUMP or (plausible and shapely.Polygon(path).is_valid):
        return shapely.make_valid(shapely.Polygon(path), method="structure", keep_collapsed=False)
    path = _unwrapped(path)
    if abs(path[-1, 0] - path[0, 0]) > 180:
        pole = np.copysign(90, path[:, 1].mean())
        path = np.vstack([path, [path[-1, 0], pole], [path[0, 0], pole]])
    return wrap_around(shapely.make_valid(shapely.Polygon(path), method="structure", keep_collapsed=False), 0)


def _doubles_back(path: Floats) -> bool:
    """Whether a jump runs against the step before or after it, as it does where a path crosses the meridian."""
    steps = np.diff(path[:, 0])
    jumps = np.abs(steps) > JUMP
    return bool(np.any((jumps[1:] ^ jumps[:-1]) & (steps[1:] * steps[:-1] < 0)))


def _unwrapped(path: Floats) -> Floats:
    steps = np.diff(path[:, 0], prepend=path[0, 0])
    return np.column_stack([path[:, 0] - 360 * np.cumsum(np.sign(steps) * (np.abs(steps) > JUMP)), path[:, 1]])
