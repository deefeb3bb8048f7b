"""`scale="auto"` is the same as the options that a person would choose."""

from pathlib import Path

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
    assert "Log scale" in texts and "Each sample is the mean of 2 samples." in texts


def test_an_image_takes_logarithms_of_skewed_variables_and_one_scale_for_years():
    frame = pd.DataFrame({"calm": WAVE, "skewed": np.exp(WAVE * 9 + T / 20)})
    found = tt.data_image_table(frame, scale="auto")
    pd.testing.assert_frame_equal(found, tt.data_image_table(frame, scale={"skewed": "log"}))
    with pytest.warns(tt.TwoToneWarning, match="scale='auto'"):
        tt.data_image(frame[["skewed"]].assign(twice=frame.skewed * 2))
    years = pd.DataFrame({str(2000 + i): WAVE + i for i in range(3)})
    pd.testing.assert_frame_equal(tt.data_image_table(years, scale="auto"), tt.data_image_table(years, scale_by="all"))


def test_like_wells_share_a_scale_and_the_temperature_has_its_own():
    table = tt.two_tone_table(
        tt.read_table(Path(__file__).parent.parent / "files/cases/blank_wells.csv"), x="Time", scale="auto"
    )
    place = (table.interval + table.fraction).groupby(table.series)
    assert (place.max() - place.min())[["Temp", "W1", "W2", "W3"]].max() < 0.2 and place.max().W8 > 4
    wells = table[table.series != "Temp"].sort_values("value")
    assert (wells.interval + wells.fraction).is_monotonic_increasing and 2 < place.mean().Temp < 5


NOISE = np.random.default_rng(3).normal(size=len(T))


@pytest.mark.parametrize(
    ("frame", "flat", "varied"),
    [
        (wide(total=8e9 + 2e5 * (T < 50)), ["total"], []),
        (APART.assign(total=8e9 + 2e5 * (T < 50), hum=900 + NOISE), ["total", "hum"], ["a", "b", "c"]),
        (wide(hum=900 + NOISE), [], ["hum"]),
        (wide(ch1=1010 + WAVE, ch2=60 + WAVE, ch3=0.3 + WAVE / 99), [], ["ch1", "ch2", "ch3"]),
        (
            wide(**{"idle load (%)": 1 + WAVE / 9, "busy load (%)": 50 + WAVE * 40, "rate": 9e5 + WAVE * 1e5}),
            ["idle load (%)"],
            ["busy load (%)", "rate"],
        ),
    ],
)
def test_noise_is_not_magnified(frame, flat, varied):
    table = tt.two_tone_table(frame, x="t", scale="auto")
    intervals = (table.interval + table.fraction).groupby(table.series).agg(np.ptp)
    assert (intervals[flat] < 0.2).all() and (intervals[varied] > 3).all()


def test_a_series_named_like_a_direction_is_not_averaged_in_silence():
    frame = wide(wind_dir=np.tile([350, 10], 60), ozone=40 + WAVE).melt("t", var_name="item")
    roles = {"x": "t", "y": "value", "series": "item"}
    with pytest.warns(tt.TwoToneWarning, match="'wind_dir' may hold directions"):
        tt.two_tone_table(frame, **roles, resample=6)
    assert tt.two_tone_table(frame, **roles, resample=6, aggregate="mean").value[0] == 180


def test_a_few_like_names_among_many_keep_their_own_scales():
    table = tt.two_tone_table(APART.assign(zone1=90 + 9 * WAVE, zone2=10 + WAVE), x="t", scale="auto")
    assert table.interval[table.series == "zone2"].nunique() > 3
