"""With VegaFusion enabled, charts are drawn as without it."""

import warnings
from pathlib import Path

import altair as alt
import numpy as np
import pandas as pd
import pytest
import vl_convert

import twotone_vl as tt
from tests.pictures import decode

TABLE = pd.read_csv(Path(__file__).parents[2] / "specs/data/delays.csv", index_col=0).select_dtypes("number")


PLACES = {"town": ["a", "b"], "east": [0, 9], "north": [50, 45], "Jan": [1, 2], "Feb": [3, 4]}
CHARTS = {
    "strips": lambda: tt.two_tone(TABLE),
    "images": lambda: tt.two_tone(TABLE, render="raster"),
    "overview": lambda: tt.two_tone({"a": range(30), "b": range(30, 0, -1)}, overview=True),
    "map": lambda: tt.two_tone(PLACES, series="town", longitude="east", latitude="north"),
    "lines": lambda: tt.color_lines(TABLE),
    "data image": lambda: tt.data_image(TABLE),
}


@pytest.mark.parametrize("name", CHARTS)
def test_the_picture_is_the_same(name):
    plain = vl_convert.vega_to_png(CHARTS[name]().to_dict(format="vega"))
    with alt.data_transformers.enable("vegafusion"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "VegaFusion is enabled")
        fused = [CHARTS[name]().to_dict(format="vega") for _ in range(8)]  # it orders properties at random
    assert [np.abs(decode(vl_convert.vega_to_png(spec)) - decode(plain)).max() for spec in fused] == [0] * 8


def test_a_chart_built_before_it_was_enabled_says_why_it_fails():
    chart = tt.two_tone(TABLE)
    with (
        alt.data_transformers.enable("vegafusion"),
        pytest.warns(tt.TwoToneWarning, match="enabled after this chart was built"),
        pytest.raises(ValueError, match="item"),
    ):
        chart.to_dict(format="vega")
