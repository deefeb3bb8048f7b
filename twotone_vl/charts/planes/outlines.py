"""Shapely geometries as layers of lines and of filled regions.

They are line and area marks, not geoshapes, so they pass through the x and y scales: they stretch with the rest of
the chart, and leave the chart's projection to the user's layers. Each geometry is one record with its
vertices in two arrays, and a null between rings breaks the path.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import shapely

from twotone_vl.charts.vega.layers import GUIDE_COLOR, Spec, calculate, inline
from twotone_vl.geo.geometry import Geometries
from twotone_vl.limits import check_bytes

TOLERANCE = 0.15  # pixels by which a drawn path may stray from the true one

_Vertices = dict[int, tuple[list[float | None], list[float | None]]]
Records = Sequence[Mapping[str, Any]]


def outline_layer(
    geometries: Geometries,
    records: Records | None = None,
    *,
    tooltip: str | None = None,
    simplify: bool = True,
    **properties: Any,
) -> Spec:
    """The outlines of geometries that are in pixels. Points are not drawn.

    `records` gives each geometry fields for expressions to read, such as `stroke={"expr": "datum.color"}` or the
    `tooltip` expression from `text.tooltip`. `properties` are those of a line mark. Vega shows a line's tooltip
    only near a vertex; `simplify=False` keeps those that make no visible difference.
    """
    style = {"stroke": GUIDE_COLOR, "strokeWidth": 0.6, "strokeJoin": "round", "strokeCap": "round", "point": False}
    return _path_layer(
        _vertices(geometries, simplify=simplify), records, tooltip, {"type": "line", **style, **properties}
    )


def region_layer(
    geometries: Geometries, records: Records | None = None, *, tooltip: str | None = None, **properties: Any
) -> Spec:
    """The insides of polygons that are in pixels, with their holes, as `outline_layer` draws their edges.

    Give a `fill`; the default is a transparent one, which only serves to catch the pointer.
    """
    style = {"fill": "transparent", "stroke": None, "orient": "vertical", "line": False, "point": False}
    layer = _path_layer(_vertices(geometries, areas=True), records, tooltip, {"type": "area", **style, **properties})
    # An area returns along y2. With that level, the way back encloses nothing and the rings are what is filled.
    layer["transform"].insert(0, *calculate(y2="datum.ys[0]"))
    layer["encoding"]["y2"] = {"field": "y2"}
    return layer


def _path_layer(vertices: _Vertices, records: Records | None, tooltip: str | None, mark: Spec) -> Spec:
    data = inline(
        {**(records[i] if records else {}), "path": i, "xs": xs, "ys": ys} for i, (xs, ys) in vertices.items()
    )
    check_bytes(len(data["values"]), "Use a smaller width=, or simpler shapes.")
    plain = {
        "aria": False,
        "opacity": 1,
        "order": False,
        "interpolate": "linear",
        "invalid": "break-paths-show-domains",
    }
    return {
        "data": data,
        "transform": [*(calculate(tip=tooltip) if tooltip else []), {"flatten": ["xs", "ys"], "as": ["x", "y"]}],
        "mark": {**plain, "tooltip": {"expr": "datum.tip"} if tooltip else None, **mark},
        "encoding": {"detail": {"field": "path", "type": "nominal"}},
    }


def simple_parts(geometries: Geometries) -> tuple[Geometries, Any]:
    """The single points, lines and polygons within geometries, and the position of the geometry of each."""
    parts, owners = geometries, np.arange(len(geometries))
    while (shapely.get_type_id(parts) > shapely.GeometryType.POLYGON).any():
        parts, inner = shapely.get_parts(parts, return_index=True)
        owners = owners[inner]
    return parts, owners


def _vertices(geometries: Geometries, *, areas: bool = False, simplify: bool = True) -> _Vertices:
    parts, owners = simple_parts(geometries)
    dimensions = shapely.get_dimensions(parts)
    # Holes wind against their shells, which is what leaves them unfilled.
    paths, polygon = shapely.get_rings(shapely.orient_polygons(parts[dimensions == 2]), return_index=True)
    owner = owners[dimensions == 2][polygon]
    if not areas:
        paths, owner = np.append(paths, parts[dimensions == 1]), np.append(owner, owners[dimensions == 1])
    points, path = shapely.get_coordinates(paths, return_index=True)
    if not len(points):
        return {}
    lines = shapely.linestrings(points, indices=np.unique(path, return_inverse=True)[1])
    lines = shapely.simplify(lines, TOLERANCE, preserve_topology=False) if simplify else lines
    vertices: _Vertices = {}
    for i, line in zip(owner[np.unique(path)].tolist(), lines, strict=True):
        both = vertices.setdefault(i, ([], []))
        for values, more in zip(both, shapely.get_coordinates(line).round(1).T.tolist(), strict=True):
            values += [None, *more] if values else more
    return vertices
