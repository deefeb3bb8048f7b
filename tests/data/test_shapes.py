import json

import numpy as np
import pytest
import shapely

import twotone_vl as tt
from twotone_vl.geo import topojson
from twotone_vl.geo.shapes import read_shapes

SHELL, HOLE = [[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]], [[1, 1], [1, 2], [2, 2], [2, 1], [1, 1]]
TOPOLOGY = {
    "type": "Topology",
    "transform": {"scale": [2, 3], "translate": [10, 20]},
    "arcs": [[[1, 0], [0, 1]], [[1, 1], [-1, 0], [0, -1], [1, 0]], [[1, 0], [2, 0], [0, 1], [-2, 0]]],
    "objects": {
        "pair": {
            "type": "GeometryCollection",
            "geometries": [
                {"type": "Polygon", "arcs": [[0, 1]], "id": "01", "properties": {"NAME": "West"}},
                {"type": "MultiPolygon", "arcs": [[[2, -1]]], "id": 2},
                {"type": None},
            ],
        },
        "town": {"type": "Point", "coordinates": [1, 1]},
    },
}


def polygon(*rings):
    return {"type": "Polygon", "coordinates": list(rings)}


@pytest.mark.parametrize("step", [1, -1])
def test_either_winding_is_the_same_region(step):
    assert read_shapes(polygon(SHELL[::step], HOLE[::step])).geometries[0].equals(shapely.Polygon(SHELL, [HOLE]))


def test_topojson_arcs_are_summed_scaled_shared_and_reversed(tmp_path):
    (tmp_path / "t.json").write_text(json.dumps(TOPOLOGY), encoding="utf-8-sig")
    shapes = read_shapes(tmp_path / "t.json")
    assert shapes.geometries[0].equals(shapely.box(10, 20, 12, 23))
    assert shapes.geometries[1].equals(shapely.box(12, 20, 16, 23))
    assert shapes.geometries[2].is_empty
    assert (shapes.ids, shapes.names()) == (["01", "2", "(missing)"], ["West", "2", "(missing)"])
    assert read_shapes(TOPOLOGY, layer="town").geometries[0] == shapely.Point(12, 23)
    with pytest.raises(tt.TwoToneError, match="Did you mean 'town'"):
        read_shapes(TOPOLOGY, layer="towns")


def test_geo_interface_heights_and_a_ring_that_crosses_itself():
    bow = shapely.Polygon([(0, 0, 9), (2, 2, 9), (2, 0, 9), (0, 2, 9)])
    assert shapely.area(read_shapes([bow, shapely.box(0, 0, 3, 1)]).geometries).tolist() == [2, 3]


@pytest.mark.parametrize(
    ("ring", "area"),
    [
        ([[178, 0], [179, 0], [-179, 0], [-179, 2], [179, 2], [178, 2]], 6),
        ([[-179, -80], [-60, -80], [60, -80], [179, -80]], 3600),  # around the south pole
        ([[-179, 0], [179, 0], [179, 10], [-179, 10]], 3580),
        ([[-179, 10], [179, 10], [179, 0], [-179, 0]], 3580),
        ([[-179, 0], [179, 0], [175, 10], [-175, 10]], 3540),
        ([[-179, 0], [179, 0], [179, 10], [60, 10], [-60, 10], [-179, 10]], 3580),
        ([[178, 1], [179, 0], [-179, 0], [-178, 1], [-179, 2], [179, 2]], 6),
        ([[-180, 0], [180, 0], [180, 5], [-180, 5]], 1800),
    ],
)
def test_rings_at_the_antimeridian(ring, area):
    assert read_shapes(polygon(ring)).geometries[0].area == pytest.approx(area)


def test_a_line_across_the_antimeridian_is_cut_and_a_plan_is_not():
    lines = [shapely.LineString([(170, 0), (179, 0), (-179, 0), (-170, 0)]), shapely.LineString([(-179, 0), (179, 0)])]
    assert shapely.length(read_shapes(lines).geometries).tolist() == [20, 358]
    plan = shapely.Polygon([(0, 0), (350, 0), (345, 10), (350, 20), (0, 20), (5, 10)])
    assert read_shapes(plan, flat=True).geometries[0].equals(plan)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2", "not JSON"),
        ('{"type": "Polygon", "coord', "malformed"),
        ('{"type": "Polygon"}', "'coordinates' is missing"),
        ('{"type": "Polygon", "coordinates": [[[0, 0], [1, NaN], [1, 0]]]}', "finite"),
        ('{"type": "Polygon", "coordinates": [1, 2]}', "malformed"),
        ('{"type": "Circle", "coordinates": [1, 2]}', "Unknown type of geometry"),
        ('{"type": "FeatureCollection", "features": []}', "no geometry"),
        ('{"a": 1}', "holds no shapes"),
        ('{"type": "Topology", "arcs": [], "objects": {"a": {"type": "Polygon", "arcs": [[3]]}}}', "malformed"),
        pytest.param("[" * 100_000, "nested too deeply", id="brackets"),
        pytest.param('{"type":"GeometryCollection","geometries":[' * 30 + "]}" * 30, "too deeply", id="collections"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, text, message):
    (tmp_path / "bad.json").write_text(text)
    with pytest.raises(tt.TwoToneError, match=f"bad.json.*{message}"):
        read_shapes(tmp_path / "bad.json")


def test_a_small_file_cannot_repeat_an_arc_without_limit():
    arc = np.zeros((5000, 2)).tolist()
    repeats = [[0] * (topojson.MAX_VERTICES // len(arc) + 1)]
    with pytest.raises(tt.TwoToneError, match="more than 5,000,000 vertices"):
        read_shapes({"type": "Topology", "arcs": [arc], "objects": {"a": {"type": "Polygon", "arcs": repeats}}})
