"""Every chart takes a user's layer beneath it as well as over it."""

import altair as alt
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import Picture

FRAME = pd.DataFrame({"x": [0, 1, 0, 1], "y": [0, 0, 1, 1], "v": [1, 2, 4, 3], "w": [4, 1, 2, 2]})
AT_ONE = alt.X("x:Q")

CHARTS = {
    "strips": (lambda: tt.two_tone(FRAME, x="x", y="v", series="y"), AT_ONE),
    "ribbon": (lambda: tt.two_tone_ribbon(FRAME, x="x", y="y", value="v"), AT_ONE),
    "lines": (lambda: tt.color_lines(FRAME, x="x", y="v", series="y"), AT_ONE),
    "image": (lambda: tt.data_image(FRAME), alt.X("name:N")),
    "contours": (lambda: tt.contours(FRAME, x="x", y="y", value="v"), AT_ONE),
    "weave": (lambda: tt.weave(FRAME, x="x", y="y", variables=["v", "w"]), AT_ONE),
}


@pytest.mark.parametrize("name", CHARTS)
def test_a_rule_has_the_same_place_beneath_and_above(name):
    build, x = CHARTS[name]
    chart, rule = build(), alt.Chart(pd.DataFrame({"x": [1], "name": ["v"]})).mark_rule(stroke="#00ff01").encode(x)
    under, over = (
        [item["x"] for item in Picture(both).items("rule", "mark") if item.get("stroke") == "#00ff01"]
        for both in (rule + chart, chart + rule)
    )
    assert under == over and under[0] > 0
