import altair as alt
import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import Picture, read_back, rgb

COLORS = ["#f7efad", "#40b0a0", "#d03030", "#202060"]
PLAIN = {"x": "x", "y": "y", "value": "v", "levels": range(4), "palette": COLORS, "strip_height": 16, "width": 240}


def test_a_straight_ribbon_reads_like_a_strip():
    plot = Picture(tt.two_tone_ribbon({"x": [0, 1], "y": [0, 0], "v": [0, 3]}, **PLAIN)).plot
    seen, off_blend = np.array([read_back(plot[12:28, x], COLORS) for x in range(20, 220)]).T
    assert np.abs(seen - 3 * (np.arange(200) + 0.5) / 200).max() < 1 / 16
    assert np.median(off_blend) <= 2 and off_blend.max() < 30  # three colors meet where an interval ends


@pytest.mark.parametrize("points_a_side", [1, 100])
def test_a_closed_square_has_mitered_corners_and_no_seam(points_a_side):
    t = np.linspace(0, 4, 4 * points_a_side, endpoint=False)
    square = {
        "x": np.interp(t, range(5), [0, 1, 1, 0, 0]),
        "y": np.interp(t, range(5), [0, 0, 1, 1, 0]),
        "v": t * 0 + 1.5,
    }
    plot = Picture(tt.two_tone_ribbon(square, closed=True, axes=False, **PLAIN)).plot[:240, :240]
    ring = np.abs(np.indices((240, 240)) - 119.5).max(axis=0)  # the path is 100 from the middle
    for inner, outer, color in [(0, 92, "#ffffff"), (92, 100, COLORS[1]), (100, 108, COLORS[2]), (108, 120, "#ffffff")]:
        assert np.abs(plot[(ring > inner) & (ring < outer)] - rgb(color)).max() <= 2


def test_a_missing_value_leaves_a_gap_and_repeated_points_do_no_harm():
    path = {"x": [0, 1, 1, 2, 3, 4], "y": [0] * 6, "v": [1, 1, 1, None, 2, 2]}
    row = Picture(tt.two_tone_ribbon(path, **PLAIN)).plot[14]
    assert row[[60, 120, 200]].tolist() == [rgb(color).tolist() for color in (COLORS[1], "#ffffff", COLORS[2])]


def test_clamping_starts_where_the_value_leaves_the_scale():
    with pytest.warns(tt.TwoToneWarning, match="1 above 3"):
        plot = Picture(tt.two_tone_ribbon({"x": [0, 1], "y": [0, 0], "v": [0, 6]}, **PLAIN)).plot
    assert read_back(plot[12:28, 70], COLORS)[0] == pytest.approx(1.5, abs=1 / 16)
    assert plot[[12, 14], 125].tolist() == [rgb(COLORS[3]).tolist(), [255] * 3]


def test_layers_land_on_the_path():
    path = pd.DataFrame({"x": [10, 30], "y": [5, 15], "v": [0, 3]})
    picture = Picture(tt.two_tone_ribbon(path, **PLAIN) + alt.Chart(path).mark_text(text="end").encode(x="x", y="y"))
    ends = [(item["x"], item["y"]) for item in picture.items("text") if item["text"] == "end"]
    assert np.array(ends) == pytest.approx(np.array([(20, 120), (220, 20)]))


def test_a_path_of_one_point_is_named():
    with pytest.raises(tt.TwoToneError, match="'b' has one"):
        tt.two_tone_ribbon({"x": [0, 1, 2], "y": [0] * 3, "v": [1] * 3, "s": list("aab")}, series="s", **PLAIN)
