"""TopoJSON, in which neighbours share their borders as numbered arcs, as GeoJSON features."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from twotone_vl.data.tables.frames import Floats
from twotone_vl.errors import TwoToneError, unknown

MAX_VERTICES = 5_000_000
_DEPTHS = {"LineString": 0, "MultiLineString": 1, "Polygon": 1, "MultiPolygon": 2}  # lists around a path


def check_vertices(count: int) -> None:
    if count > MAX_VERTICES:
        raise TwoToneError(f"They have more than {MAX_VERTICES:,} vertices. Simplify them, with mapshaper for one.")


def topology_features(topology: Mapping[str, Any], layer: str | None) -> list[dict[str, Any]]:
    """The features of the object that `layer` names, or of the first object."""
    objects = topology["objects"]
    if not objects:
        return []
    if layer is not None and layer not in objects:
        raise unknown("layer", layer, objects)
    chosen = objects[next(iter(objects)) if layer is None else layer]
    members = chosen["geometries"] if chosen["type"] == "GeometryCollection" else [chosen]
    arcs = _Arcs(topology)
    return [
        {"type": "Feature", "id": one.get("id"), "properties": one.get("properties"), "geometry": arcs.geometry(one)}
        for one in members
    ]


class _Arcs:
    def __init__(self, topology: Mapping[str, Any]) -> None:
        self.transform = topology.get("transform")
        steps = [np.array([position[:2] for position in arc], dtype=float) for arc in topology["arcs"]]
        self.arcs = [self._place(arc.cumsum(axis=0)) for arc in steps] if self.transform else steps
        self.vertices = 0  # a small file can name one long arc very many times

    def geometry(self, member: Mapping[str, Any]) -> dict[str, Any] | None:
        kind = member.get("type")
        if kind is None:
            return None
        if kind == "GeometryCollection":
            return {"type": kind, "geometries": [self.geometry(inner) for inner in member["geometries"]]}
        if kind in ("Point", "MultiPoint"):
            return {"type": kind, "coordinates": self._place(np.array(member["coordinates"], dtype=float)[..., :2])}
        return {"type": kind, "coordinates": self._paths(member["arcs"], _DEPTHS[kind]) if kind in _DEPTHS else []}

    def _place(self, positions: Floats) -> Floats:
        return positions * self.transform["scale"] + self.transform["translate"] if self.transform else positions

    def _paths(self, numbers: list[Any], depth: int) -> Any:
        if depth:
            return [self._paths(inner, depth - 1) for inner in numbers]
        arcs = [self.arcs[number] if number >= 0 else self.arcs[~number][::-1] for number in numbers]
        self.vertices += sum(map(len, arcs))
        check_vertices(self.vertices)
        return np.concatenate([arcs[0], *(arc[1:] for arc in arcs[1:])])
