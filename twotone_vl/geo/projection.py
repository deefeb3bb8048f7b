"""Longitude and latitude as pixels from the top left.

The formulas are those of Snyder's Map Projections: A Working Manual (1987) on a sphere, and of Šavrič, Patterson and
Jenny (2018) for Equal Earth. Each has a twin in Vega, so that a user's own geographic marks can be laid on top.
"""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from twotone_vl.data.tables.frames import Floats
from twotone_vl.errors import TwoToneError
from twotone_vl.geo.geometry import Geometries, is_geographic, mend, wrap_around

ProjectionName = Literal["auto", "albers", "albers_usa", "equal_earth", "mercator", "equirectangular", "identity"]

_IN_VEGA = {"albers": "conicEqualArea", "albers_usa": "albersUsa", "equal_earth": "equalEarth"}


@dataclass(frozen=True)
class _Part:
    """A part of the United States: the box of degrees that it owns, its own cone, and its place on the sheet."""

    box: tuple[float, float, float, float]
    meridian: float
    parallels: tuple[float, float]
    center: tuple[float, float]
    size: float = 1
    shift: tuple[float, float] = (0, 0)


# The first three lie where Vega's albersUsa has them.
_LOWER_48 = _Part((-127, 23.5, -65, 50), -96, (29.5, 45.5), (-96.6, 38.7))
_ALASKA = _Part((-189, 50.5, -129, 72), -154, (55, 65), (-156, 58.5), 0.35, (-0.307, 0.201))
_HAWAII = _Part((-161, 18, -154, 23), -157, (8, 18), (-160, 19.9), 1, (-0.205, 0.212))
_PUERTO_RICO = _Part((-68.1, 17.5, -64.4, 18.7), -66, (8, 18), (-66, 18), 1, (0.32, 0.224))
_USA = (_LOWER_48, _ALASKA, _HAWAII, _PUERTO_RICO)
_PACIFIC = ((-230, 0, -185, 21), (-172, -15, -168, -11), (-179, 23, -161, 29))  # islands in US data that have no inset


@dataclass(frozen=True)
class Projection:
    """A projection that is fitted to `width` x `height` pixels."""

    name: str
    meridian: float = 0
    parallels: tuple[float, float] = (0, 0)
    scale: float = 1
    shift: tuple[float, float] = (0, 0)
    width: int = 0
    height: int = 0

    def points(self, longitude: ArrayLike, latitude: ArrayLike) -> tuple[Floats, Floats]:
        """The pixels of places. They are NaN for a place that `albers_usa` does not show."""
        x, y = self._plane(np.asarray(longitude, dtype=float), np.asarray(latitude, dtype=float))
        return x * self.scale + self.shift[0], y * self.scale + self.shift[1]

    def shapes(self, geometries: Geometries) -> Geometries:
        """Geometries in pixels. What `albers_usa` does not show is left out, so one may come back empty."""
        if self.name == "albers_usa":
            geometries = _within_usa(geometries)
        elif self.name != "identity":
            geometries, bounds = geometries.copy(), shapely.bounds(geometries) - self.meridian
            for i in np.flatnonzero((bounds[:, 0] < -180.001) | (bounds[:, 2] > 180.001)):
                geometries[i] = wrap_around(geometries[i], self.meridian)
            geometries = shapely.segmentize(geometries, 2)  # straight in degrees is curved on the map
        return mend(shapely.transform(geometries, self.points, interleaved=False))

    def vega(self, zoom: str | None = None) -> dict[str, Any]:
        """The same projection for Vega-Lite, which has no inset for Puerto Rico.

        It is fitted to two places, as Vega-Lite will not share one that has a scale with other layers. `zoom` is
        an expression for the factor by which the map is enlarged.
        """
        places = np.array([[-24.0, 45], [16, 30]]) + np.array([self.meridian, 0])
        corners = np.sort(np.column_stack(self.points(*places.T)), axis=0)
        fit = {"type": "Feature", "properties": {}, "geometry": {"type": "MultiPoint", "coordinates": places.tolist()}}
        spec: dict[str, Any] = {"type": _IN_VEGA.get(self.name, self.name), "fit": fit, "extent": corners.tolist()}
        if zoom:
            rows = (f"[{x} * {zoom}, {y} * {zoom}]" for x, y in corners.tolist())
            spec["extent"] = {"expr": f"[{', '.join(rows)}]"}
        if self.name == "identity":
            return {**spec, "reflectY": True}
        if self.name == "albers":
            spec["parallels"] = list(self.parallels)
        return spec if self.name == "albers_usa" else {**spec, "rotate": [-self.meridian, 0, 0]}

    def _plane(self, longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
        if self.name == "identity":
            return longitude, -latitude
        if self.name == "albers_usa":
            return _albers_usa(longitude, latitude)
        east, north = np.radians(_turned(longitude, self.meridian)), np.radians(latitude)
        if self.name == "albers":
            return _albers(east, north, self.parallels)
        if self.name == "equal_earth":
            return _equal_earth(east, north)
        return east, -(np.arcsinh(np.tan(north.clip(-1.4844, 1.4844))) if self.name == "mercator" else north)


def fit_projection(
    geometries: Geometries, *, projection: str = "auto", width: int, height: int | None = None, margin: float = 1
) -> Projection:
    """The projection that fits geometries into a width, and a height if one is given, less a margin all round.

    For places, pass `shapely.points(longitude, latitude)`. "auto" keeps areas true: `albers_usa` for the United States
    with Alaska or Hawaii, `equal_earth` for much of the world, and otherwise `albers`. Coordinates that cannot be
    degrees are taken as already projected: `identity`. With no height, the map is at most 1.25 times as high as wide.
    """
    places = shapely.get_coordinates(geometries)
    places = places[np.isfinite(places).all(axis=1)]
    if not len(places):
        raise TwoToneError("There is no place to draw: all coordinates are missing.")
    if is_geographic((*places.min(axis=0), *places.max(axis=0))):  # a long edge covers the longitudes between its ends
        edges = shapely.segmentize(geometries[shapely.length(geometries) > 10], 10)
        places = np.vstack([places, shapely.get_coordinates(edges)])
    unit = _choose(projection, places[:, 0], places[:, 1])
    drawn = shapely.get_coordinates(unit.shapes(geometries[np.isfinite(shapely.bounds(geometries)).all(axis=1)]))
    if not len(drawn):
        raise TwoToneError("projection='albers_usa' shows only the United States. Use projection='auto'.")
    low, high = drawn.min(axis=0), drawn.max(axis=0)
    span = np.maximum(high - low, (high - low).max() * 1e-6 or 1e-3)
    room = np.maximum(np.array([width, height or width * 1.25]) - 2 * margin, 1)
    scale = float((room / span).min())
    height = height or max(8, int(np.ceil(span[1] * scale + 2 * margin - 1e-9)))
    x, y = np.array([width, height]) / 2 - (low + high) / 2 * scale
    return replace(unit, scale=scale, shift=(float(x), float(y)), width=width, height=height)


def _choose(name: str, longitude: Floats, latitude: Floats) -> Projection:
    degrees = is_geographic((longitude.min(), latitude.min(), longitude.max(), latitude.max()))
    if name == "identity" or (name == "auto" and not degrees):
        return Projection("identity")
    if not degrees:
        raise TwoToneError(
            f"projection={name!r} needs degrees, but the latitudes run from {latitude.min():g} to {latitude.max():g} "
            f"and the longitudes from {longitude.min():g} to {longitude.max():g}. Check that they are not swapped, "
            "or use projection='identity' for coordinates that are already projected."
        )
    around = np.unique(longitude % 360)
    gaps = np.diff(around, append=around[0] + 360)
    span = 360 - gaps.max()
    middle = (around[gaps.argmax()] - span / 2 + 180) % 360 - 180
    world = span > 200 or (np.ptp(longitude) > 359.99 > 2 * span and np.ptp(latitude) > 100)
    if name == "auto":
        inside = [_inside(box, longitude, latitude) for box in (*(part.box for part in _USA), *_PACIFIC)]
        usa = np.any(inside, axis=0).all() and inside[0].any() and (inside[1].any() or inside[2].any())
        name = "albers_usa" if usa else "equal_earth" if world or np.ptp(latitude) > 90 else "albers"
    if name == "albers_usa":
        return Projection(name, _LOWER_48.meridian)
    south, north = latitude.min() + np.ptp(latitude) * np.array([1, 5]) / 6
    return Projection(name, 0 if world else float(middle), (float(south), float(north)))


def _turned(longitude: Floats, meridian: float) -> Floats:
    east = longitude - meridian
    return np.where(np.abs(east) > 180.001, (east + 180) % 360 - 180, east)


def _inside(box: tuple[float, ...], longitude: Floats, latitude: Floats) -> NDArray[np.bool_]:
    return ((longitude - box[0]) % 360 <= box[2] - box[0]) & (latitude >= box[1]) & (latitude <= box[3])


def _albers(east: Any, north: Any, parallels: tuple[float, float]) -> tuple[Floats, Floats]:
    first, second = np.sin(np.radians(parallels))
    cone = (first + second) / 2
    if abs(cone) < 1e-6:  # the cone has become a cylinder
        squeeze = np.cos(np.radians(parallels[0]))
        return east * squeeze, -np.sin(north) / squeeze
    constant = 1 + first * second
    radius = np.sqrt(np.maximum(constant - 2 * cone * np.sin(north), 0)) / cone
    return radius * np.sin(cone * east), radius * np.cos(cone * east) - np.sqrt(constant) / cone


def _equal_earth(east: Floats, north: Floats) -> tuple[Floats, Floats]:
    height = np.polynomial.Polynomial([0, 1.340264, 0, -0.081106, 0, 0, 0, 0.000893, 0, 0.003796])
    angle = np.arcsin(np.sqrt(0.75) * np.sin(north))
    return east * np.cos(angle) / (np.sqrt(0.75) * height.deriv()(angle)), -height(angle)


def _albers_usa(longitude: Floats, latitude: Floats) -> tuple[Floats, Floats]:
    x, y = np.full(longitude.shape, np.nan), np.full(longitude.shape, np.nan)
    for part in _USA:
        own = _inside(part.box, longitude, latitude)
        across, down = _albers(np.radians(_turned(longitude, part.meridian)), np.radians(latitude), part.parallels)
        center = _albers(np.radians(part.center[0] - part.meridian), np.radians(part.center[1]), part.parallels)
        x = np.where(own, (across - center[0]) * part.size + part.shift[0], x)
        y = np.where(own, (down - center[1]) * part.size + part.shift[1], y)
    return x, y


def _within_usa(geometries: Geometries) -> Geometries:
    places, owners = shapely.get_coordinates(geometries, return_index=True)
    shown = np.any([_inside(part.box, places[:, 0], places[:, 1]) for part in _USA], axis=0)
    boxes = [shapely.box(*np.add(part.box, [turn, 0, turn, 0])) for part in _USA for turn in (0, 360)]
    geometries, cut = geometries.copy(), np.unique(owners[~shown])
    geometries[cut] = shapely.intersection(geometries[cut], shapely.union_all(boxes).buffer(-1e-6))
    return geometries
