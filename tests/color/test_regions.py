import itertools
import json
from collections import Counter

import pytest
import shapely
from coloraide import Color

import twotone_vl as tt
from twotone_vl import palettes
from twotone_vl.color.vision import VISIONS


def test_neighbors_meet_along_a_border_at_a_corner_or_across_a_sliver():
    boxes = [(0, 0, 1, 1), (1.0001, 0, 2, 1), (2, 1, 3, 2), (5, 5, 6, 6)]
    found = palettes.neighbors([shapely.box(*box) for box in boxes])
    assert found == {"0": ["1"], "1": ["0", "2"], "2": ["1"], "3": []}


def test_the_neighbors_of_texas(gallery_data):
    found = palettes.neighbors(gallery_data / "us-states-10m.json", key="name", layer="states")
    assert sorted(found["Texas"]) == ["Arkansas", "Louisiana", "New Mexico", "Oklahoma"]


def test_a_small_assignment_is_the_best_of_all():
    ring = {i: [(i + 1) % 6] for i in range(6)}
    grays = palettes.grayscale(6)

    def closest(colors):
        return min(Color(colors[i]).delta_e(colors[(i + 1) % 6], method="2000") for i in range(6))

    found = palettes.assign(ring, palette=list(grays))
    best = max(closest([grays[0], *rest]) for rest in itertools.permutations(grays[1:]))
    assert closest(found) == pytest.approx(best) == palettes.smallest_distance(found, ring)
    assert dict(zip(found.scale().domain, found.scale().range, strict=True)) == found


def test_texas_counties(gallery_data):
    atlas = json.loads((gallery_data / "us-counties-10m.json").read_text(encoding="utf-8"))
    counties = atlas["objects"]["counties"]
    counties["geometries"] = [county for county in counties["geometries"] if county["id"].startswith("48")]
    neighbors = palettes.neighbors(atlas, layer="counties")
    colors = palettes.assign(neighbors)
    assert len(colors) == 254 and set(Counter(colors.values()).values()) == {6, 7}
    normal, *blind = (palettes.smallest_distance(colors, neighbors, vision=vision) for vision in VISIONS)
    assert normal > 25 and min(blind) > 12


def test_texas_districts(reference_data):
    neighbors = palettes.neighbors(reference_data / "texas_congressional_districts_2016.geojson", key="district")
    colors = palettes.assign(neighbors)
    in_order = dict(zip(sorted(neighbors, key=int), palettes.get("viridis", n=36), strict=True))
    assert len(set(colors.values())) == 36
    assert palettes.smallest_distance(colors, neighbors) > 25 > 3 > palettes.smallest_distance(in_order, neighbors)


def test_too_few_colors_warn_and_bad_input_is_refused():
    with pytest.warns(tt.TwoToneWarning, match="both sides of 1 of the borders"):
        palettes.assign({"a": ["b", "c"], "b": ["c"]}, palette=["red", "blue"])
    assert list(palettes.assign({"alone": []})) == ["alone"]
    with pytest.raises(tt.TwoToneError, match="dict from each region"):
        palettes.assign(["a", "b"])
    with pytest.raises(tt.TwoToneError, match="'b' has no color"):
        palettes.smallest_distance({"a": "red"}, {"a": ["b"]})
