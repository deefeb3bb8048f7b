"""With VegaFusion enabled, charts are drawn as without it."""

import warnings
from pathlib import Path

import altair as alt
import pandas as pd
import pytest
import vl_convert

import twotone_vl as tt

TABLE = pd.read_csv(Path(__file__).parents[2] / "specs/data/delays.csv", index_col=0).select_dtypes("number")


@pytest.mark.parametrize("builder", [tt.two_tone, tt.color_lines, tt.data_image])
def test_the_picture_is_the_same(builder):
    plain = builder(TABLE).to_dict(format="vega")
    with alt.data_transformers.enable("vegafusion"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "VegaFusion is enabled")
        fused = builder(TABLE).to_dict(format="vega")
    assert vl_convert.vega_to_png(fused) == vl_convert.vega_to_png(plain)


def test_a_chart_built_before_it_was_enabled_says_why_it_fails():
    chart = tt.two_tone(TABLE)
    with (
        alt.data_transformers.enable("vegafusion"),
        pytest.warns(tt.TwoToneWarning, match="enabled after this chart was built"),
        pytest.raises(ValueError, match="item"),
    ):
        chart.to_dict(format="vega")
