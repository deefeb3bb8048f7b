import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import twotone_vl as tt
from tests.pictures import Picture, read_back
from twotone_vl.geo.placing import capacity, place_boxes

PLACES = {"longitude": "longitude", "latitude": "latitude"}
COLORS = ["#f7efad", "#40b0a0", "#d03030"]


def assert_apart(corners, size):
    for one, other in itertools.combinations(corners, 2):
        assert abs(one[0] - other[0]) >= size[0] or abs(one[1] - other[1]) >= size[1]


@given(st.integers(0, 1000), st.integers(1, capacity((30, 10), (200, 100))), st.sampled_from([0, 5, 100]))
def test_boxes_never_overlap_or_leave_the_map(seed, count, spread):
    anchors = 50 + np.random.default_rng(seed).uniform(-0.5, 0.5, (count, 2)) * spread
    corners = place_boxes(anchors, (30, 10), (200, 100))
    assert_apart(corners.tolist(), (30, 10))
    assert np.all((corners >= 0) & (corners <= [170, 90]))


@pytest.mark.parametrize("render", ["rects", "raster"])
def test_each_strip_stands_by_its_place(render):
    frame = pd.DataFrame({"name": ["west", "east"], "longitude": [0, 9], "latitude": [50, 53], "1": [0.5, 1.5]})
    chart = tt.two_tone(frame, series="name", width=40, levels=range(3), palette=COLORS, render=render, **PLACES)
    picture = Picture(chart)
    west, east = picture.items("symbol", "mark")
    assert west["x"] < east["x"] and west["y"] > east["y"]
    for dot, name, value in ((west, "west", 0.5), (east, "east", 1.5)):
        label = next(item for item in picture.items("text") if item["text"] == name)
        assert abs(label["x"] - dot["x"]) < 22 and abs(label["y"] - dot["y"]) < 30
        assert read_back(picture.plot[int(label["y"]) + 6 :][:12, int(label["x"])], COLORS)[0] == pytest.approx(value)


def test_294_stations_are_all_in_full_view(reference_data, gallery_data):
    frame = pd.read_csv(reference_data / "us_hourly_temp_normals_jul15_f.csv")
    frame.loc[:, "00:00":] = 0.0
    options = {"levels": [0, 1], "palette": ["#ff00ff", "#000000"], "legend": False, "projection": "albers_usa"}
    with pytest.warns(tt.TwoToneWarning, match="stand under the map"):
        chart = tt.two_tone(frame, series="station", basemap=gallery_data / "us-states-10m.json", **options, **PLACES)
    assert Picture(chart).count("#ff00ff") == 294 * 24 * 12


def test_strips_that_cannot_fit_are_refused(gallery_data):
    frame = pd.read_csv(gallery_data / "nyc_arrival_delay_by_airport.csv").query("longitude > -130")
    with pytest.raises(tt.TwoToneError, match=r"cannot fit.*map_width=\d+"):
        tt.two_tone(frame, series="airport", map_width=200, **PLACES)
