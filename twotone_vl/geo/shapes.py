"""Regions from GeoJSON, TopoJSON or anything with `__geo_interface__`, as shapely geometries."""

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import shapely

from twotone_vl.data.tables.frames import Floats, to_name
from twotone_vl.errors import TwoToneError, unknown
from twotone_vl.files.formats.decoding import decode
from twotone_vl.files.formats.source import MAX_MARKUP_BYTES, check_bytes, name_of, read_bytes
from twotone_vl.geo.geometry import Geometries, cut_at_antimeridian, is_geographic, mend
from twotone_vl.geo.topojson import check_vertices, topology_features

MAX_FEATURES = 200_000
MAX_NESTING = 8
_CONVERT = "Give GeoJSON or TopoJSON; for other formats, pass the result of geopandas.read_file."


@dataclass(frozen=True)
class Shapes:
    """Features in the order of their source. If they have no ids of their own, they are `numbered` from 0.

    Geometries are valid and in the source's coordinates; one that is absent is empty. A ring that crosses the
    180th meridian is cut there.
    """

    ids: list[str]
    properties: list[Mapping[str, Any]]
    geometries: Geometries
    numbered: bool = False

    def __len__(self) -> int:
        return len(self.ids)

    @property
    def fields(self) -> list[str]:
        """What `keys` accepts: "id", and the names of the properties."""
        return list(dict.fromkeys(["id", *(name for properties in self.properties for name in properties)]))

    @property
    def own_fields(self) -> list[str]:
        """The fields that the source itself has, which leaves out ids that are only positions."""
        has_id = not self.numbered or any("id" in properties for properties in self.properties)
        return self.fields if has_id else self.fields[1:]

    def keys(self, field: str = "id") -> list[str]:
        """Each feature's value of a property as text, or its id."""
        if field not in self.fields:
            raise unknown("property of the shapes", field, self.fields)
        use_ids = field == "id" and not (self.numbered and "id" in self.own_fields)
        fallbacks = self.ids if use_ids else [None] * len(self)
        return [to_name(own.get(field, other)) for own, other in zip(self.properties, fallbacks, strict=True)]

    def names(self) -> list[str]:
        """What to call each feature: its property "name", in any case, or else its id."""
        field = next((name for name in self.fields if name.casefold() == "name"), "id")
        return [to_name(own.get(field) or other) for own, other in zip(self.properties, self.ids, strict=True)]

    def take(self, positions: Iterable[int]) -> "Shapes":
        chosen = list(positions)
        ids, properties = [self.ids[i] for i in chosen], [self.properties[i] for i in chosen]
        return Shapes(ids, properties, self.geometries[chosen], self.numbered)


def read_shapes(source: Any, *, layer: str | None = None, flat: bool = False) -> Shapes:
    """Read a path or dict of GeoJSON (of either winding) or TopoJSON, or an object with `__geo_interface__`.

    `layer` names an object of a TopoJSON; the default is its first. `flat` says that coordinates are not degrees.
    """
    if isinstance(source, Shapes):
        return source
    is_file = isinstance(source, str | os.PathLike) or hasattr(source, "read")
    failure = f"Cannot read the shapes{f' in {name_of(source)}' if is_file else ''}."
    try:
        return _shapes(_features(_parse(source) if is_file else source, layer), flat, _has_row_numbers(source))
    except TwoToneError as error:
        raise TwoToneError(f"{failure} {error}") from error
    except RecursionError as error:
        raise TwoToneError(f"{failure} They are nested too deeply. {_CONVERT}") from error
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError, shapely.errors.ShapelyError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)[:120]
        raise TwoToneError(f"{failure} They are malformed ({cause}). {_CONVERT}") from error


def _parse(source: Any) -> Any:
    content = read_bytes(source)
    check_bytes(len(content), MAX_MARKUP_BYTES, "Simplify the shapes, with mapshaper for one.")
    if not content[:1000].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith((b"{", b"[")):
        raise TwoToneError(f"It is not JSON. {_CONVERT}")
    return json.loads(decode(content)[0])


def _has_row_numbers(source: Any) -> bool:
    """Whether this is a GeoDataFrame whose index, which it gives out as ids, only counts its rows."""
    index = getattr(source, "index", None)
    return isinstance(index, pd.Index) and index.name is None and index.dtype.kind in "iu"


def _plain(item: Any) -> Any:
    return getattr(item, "__geo_interface__", item)


def _features(source: Any, layer: str | None) -> list[Any]:
    source = _plain(source)
    kind = source.get("type") if isinstance(source, Mapping) else None
    if kind == "Topology":
        return topology_features(source, layer)
    if layer is not None:
        raise TwoToneError("They are not TopoJSON, so they have no layers. Leave layer= out.")
    if isinstance(source, list | tuple | np.ndarray):
        return list(source)
    if kind is None:
        raise TwoToneError(f"A {type(source).__name__} with no 'type' holds no shapes. {_CONVERT}")
    return list(source["features"]) if kind == "FeatureCollection" else [source]


def _shapes(features: list[Any], flat: bool, row_numbers: bool) -> Shapes:
    if len(features) > MAX_FEATURES:
        raise TwoToneError(
            f"There are {len(features):,} features; the limit is {MAX_FEATURES:,}. Merge or filter them."
        )
    features = [one if one["type"] == "Feature" else {"geometry": one} for one in map(_plain, features)]
    builder = _Builder()
    geometries = np.array([builder.geometry(one["geometry"]) for one in features], dtype=object)
    if shapely.is_empty(geometries).all():
        raise TwoToneError("They hold no geometry. Check the filter or the file that they came from.")
    if not flat and is_geographic(shapely.total_bounds(geometries)):
        geometries = np.array([cut_at_antimeridian(geometry) for geometry in geometries], dtype=object)
    no_ids = all(one.get("id") is None for one in features)
    return Shapes(
        [to_name(i if no_ids else one.get("id")) for i, one in enumerate(features)],
        [{str(name): value for name, value in (one.get("properties") or {}).items()} for one in features],
        mend(geometries),
        no_ids or row_numbers,
    )


class _Builder:
    def __init__(self) -> None:
        self.vertices = 0

    def geometry(self, source: Any, depth: int = 0) -> Any:
        source = _plain(source)
        if source is None:
            return shapely.Polygon()
        if depth > MAX_NESTING:
            raise RecursionError
        kind = source["type"]
        if kind == "GeometryCollection":
            return shapely.GeometryCollection([self.geometry(inner, depth + 1) for inner in source["geometries"]])
        makers = {"Point": self._point, "LineString": self._line, "Polygon": self._polygon}
        if kind.removeprefix("Multi") not in makers:
            raise unknown("type of geometry", kind, [*makers, *(f"Multi{name}" for name in makers)])
        make, coordinates = makers[kind.removeprefix("Multi")], source["coordinates"]
        if len(coordinates) == 0:
            return shapely.Polygon()
        return make(coordinates) if kind in makers else getattr(shapely, kind)([make(part) for part in coordinates])

    def _path(self, positions: Any) -> Floats:
        self.vertices += len(positions)
        check_vertices(self.vertices)
        path = np.asarray(positions if isinstance(positions, np.ndarray) else [xy[:2] for xy in positions], dtype=float)
        if path.ndim != 2 or path.shape[1] < 2 or not (np.abs(path[:, :2]) < 1e100).all():
            raise ValueError("a position is not two finite numbers")
        return path[:, :2]

    def _point(self, position: Any) -> Any:
        return shapely.points(self._path([position])[0])

    def _line(self, positions: Any) -> Any:
        return shapely.linestrings(self._path(positions))

    def _polygon(self, rings: Any) -> Any:
        paths = [self._path(ring) for ring in rings if len(ring)]
        if not paths or len(paths[0]) < 3:
            return shapely.Polygon()
        return shapely.Polygon(paths[0], [hole for hole in paths[1:] if len(hole) >= 3])
