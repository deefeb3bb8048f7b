"""`scale="auto"` is the same as the options that a person would choose."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

import twotone_vl as tt
from tests.pictures import Picture
from twotone_vl.transforms.scales.auto import names_a_direction

T = np.arange(120)
WAVE = np.sin(T / 8)


def wide(**columns):
    return pd.DataFrame({"t": T, **columns})


def spiked(value):
    return wide(a=np.where(T == 50, value, 20 + 5 * WAVE), b=22 - 5 * WAVE)


GROWTH = wide(**{name: np.floor(10 ** (T / 120 * top) - 1) for name, top in zip("abcd", (2, 3, 4, 6), strict=True)})
APART = wide(**{name: size * (1 + WAVE / 20) for name, size in zip("abc", (3, 400, 5e4), strict=True)})
CASES = {
    "alike": (wide(a=20 + 5 * WAVE, b=25 - 4 * WAVE), {}),
    "apart, but each shows": (wide(a=8 + WAVE / 2, b=20 + WAVE / 2, c=30 - WAVE / 2), {}),
    "constant": (wide(a=T * 0 + 1, b=T * 0 + 900), {}),
    "growth": (GROWTH, {"scale": "log"}),
    "a spike": (spiked(9000), {"breaks": "robust"}),
    "sizes": (APART, {"scale_by": "series"}),
    "growth and a negative": (GROWTH.assign(a=GROWTH.a - 1), {"scale_by": "series"}),
}


@pytest.mark.parametrize("table", [tt.two_tone_table, tt.color_lines_table])
@pytest.mark.parametrize(("frame", "options"), CASES.values(), ids=CASES)
def test_the_choice(table, frame, options):
    pd.testing.assert_frame_equal(table(frame, x="t", scale="auto"), table(frame, x="t", **options))


def test_a_spike_is_marked_and_a_negative_value_is_placed_below_zero():
    table = tt.two_tone_table(spiked(9000), x="t", scale="auto")
    assert table.value[table.status != "ok"].tolist() == [9000]
    table = tt.two_tone_table(spiked(-999), x="t", scale="auto")
    assert set(table.status) == {"ok"} and table.value[table.interval == 0].tolist() == [-999]
    assert table.interval[table.series == "b"].nunique() >= 4


def test_each_variable_has_its_own_choice_and_keeps_what_was_given():
    frame = GROWTH.melt("t", var_name="k").assign(calm=np.tile(WAVE, 4), other=np.tile(2 + WAVE, 4))
    roles = {"x": "t", "y": ["value", "calm", "other"], "series": "k"}
    found = tt.two_tone_table(frame, **roles, scale={"value": "auto", "calm": "auto", "other": "log"})
    pd.testing.assert_frame_equal(found, tt.two_tone_table(frame, **roles, scale={"value": "log", "other": "log"}))


@pytest.mark.parametrize("make", [pd.DataFrame, pl.LazyFrame])
@pytest.mark.parametrize(
    ("name", "pair", "mean"),
    [("wind_dir", (350, 30), 10), ("depth", (350, 30), 190), ("wind_dir", (370, 30), 200), ("heading", (-10, 90), 40)],
)
def test_directions_are_averaged_around_the_circle(make, name, pair, mean):
    table = tt.two_tone_table(make({"t": T, name: np.tile(pair, 60)}), x="t", y=name, resample=2, scale="auto")
    assert table.value.tolist() == pytest.approx([mean] * 60)


def test_names_of_directions():
    names = ["WDIR", "wind_dir_deg", "Wind Direction (°)", "trueHeading", "MWD", "winddirection_10m"]
    others = ["direct_radiation", "direction_id", "wind_dir_std", "dirt", "wind_speed", "cogs"]
    assert list(filter(names_a_direction, names + others)) == names


@pytest.mark.parametrize("builder", [tt.two_tone, tt.color_lines])
def test_a_flat_default_warns_once_and_a_named_one_does_not(builder):
    with pytest.warns(tt.TwoToneWarning, match="scale='auto', which here means scale_by='series'") as caught:
        builder(APART, x="t")
    assert len(caught) == 1
    builder(APART, x="t", scale="linear")


def test_a_matrix_has_no_scale_for_each_series():
    frame = APART.melt("t", var_name="k").assign(j="one")
    chart = tt.two_tone(frame, x="t", y="value", series=["k", "j"], layout="matrix", scale="auto")
    assert "own scale" not in chart.to_json()


def test_the_legend_says_what_was_chosen_and_ramp_keeps_only_what_was_done():
    texts = Picture(tt.two_tone(GROWTH, x="t", scale="auto", resample=2, legend="ramp")).texts()
    assert "value, log scale" in texts and "Each sample is the mean of 2 samples." in texts


def test_an_image_takes_logarithms_of_skewed_variables_and_one_scale_for_years():
    frame = pd.DataFrame({"calm": WAVE, "skewed": np.exp(WAVE * 9 + T / 20)})
    found = tt.data_image_table(frame, scale="auto")
    pd.testing.assert_frame_equal(found, tt.data_image_table(frame, scale={"skewed": "log"}))
    with pytest.warns(tt.TwoToneWarning, match="scale='auto'"):
        tt.data_image(frame[["skewed"]].assign(twice=frame.skewed * 2))
    years = pd.DataFrame({str(2000 + i): WAVE + i for i in range(3)})
    pd.testing.assert_frame_equal(tt.data_image_table(years, scale="auto"), tt.data_image_table(years, scale_by="all"))
