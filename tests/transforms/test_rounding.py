"""Rounding noise is never signal, under any transform or scale, and small true differences stay."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

import twotone_vl as tt

NOISY = [0.3, 0.1 + 0.2, 0.3, 0.7 - 0.4] * 5
HOURS = pd.date_range("2020-01-01", periods=75, freq="h")
ENGINES = pytest.mark.parametrize("engine", [pd.DataFrame, pl.LazyFrame])


def assert_flat(table):
    assert table.interval.dropna().nunique() == 1
    assert np.nanmax(table.fraction) - np.nanmin(table.fraction) < 1e-9
    assert set(table.status) <= {"ok", "missing"}


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"scale": "log"},
        {"scale": "periodic"},
        {"scale": "auto"},
        {"scale_by": "series"},
        {"breaks": "quantile"},
        {"breaks": "robust"},
        {"origin": "mean"},
        {"origin": "first", "scale_by": "series"},
        {"origin": 0.3},
        {"levels": [0, 0.3, 1], "style": "discrete"},
        {"derive": "diff"},
        {"derive": "percent"},
        {"smooth": 3},
        {"resample": 3, "derive": "diff"},
    ],
    ids=str,
)
def test_one_number_computed_in_several_ways_is_flat(options):
    assert_flat(tt.two_tone_table({"v": NOISY}, **options))
    assert tt.color_lines_table({"v": NOISY}, **{k: v for k, v in options.items() if k != "style"}).color.nunique() == 1


@pytest.mark.parametrize("step", [0.1, 1 / 3])
@pytest.mark.parametrize("resample", [None, 4])
def test_the_change_of_an_even_rise_is_flat(step, resample):
    table = tt.two_tone_table({"m": 1000 + np.arange(40) * step}, derive="diff", resample=resample)
    assert_flat(table)
    assert table.value[1] == pytest.approx(step * (resample or 1), rel=1e-10)


@ENGINES
@pytest.mark.parametrize("resample", [None, "day"])
def test_a_constant_has_no_z_score(engine, resample):
    with pytest.raises(tt.TwoToneError, match="needs values that differ"):
        tt.two_tone_table(engine({"t": HOURS, "v": [21.7] * 75}), x="t", y="v", resample=resample, derive="zscore")


def test_the_means_of_many_equal_samples_are_that_value():
    assert tt.two_tone_table({"v": np.full(250_000, 21.7)}, resample=100_000).value.tolist() == [21.7] * 3


@ENGINES
def test_a_cycle_that_cancels_out_is_zero_and_small_values_are_not(engine):
    data = engine({"t": HOURS[:72], "tide": np.sin(np.arange(72) * np.pi / 12), "dose": np.arange(72) * 1e-20})
    table = tt.two_tone_table(data, x="t", y=["tide", "dose"], resample="day")
    assert table.value.tolist() == pytest.approx([0, 0, 0, 11.5e-20, 35.5e-20, 59.5e-20], rel=1e-9, abs=0)


def test_small_true_changes_of_large_values_stay():
    counter = 1_700_000_000_000_000 + np.array([0, 1, 3, 4])
    assert tt.two_tone_table({"v": counter}, derive="diff").value.tolist()[1:] == [1, 2, 1]
    seconds = 1.7e9 + np.array([0, 1, 2.0001, 3.0001])
    assert tt.two_tone_table({"v": seconds}, derive="diff").value[1:].tolist() == pytest.approx([1, 1.0001, 1])


@pytest.mark.parametrize("scale", ["range", "zscore", "rank", "log"])
@pytest.mark.parametrize("by", ["variable", "row", "all"])
def test_a_data_image_of_one_number_is_flat(scale, by):
    cells = pd.DataFrame(np.reshape(NOISY, (4, 5))).add_prefix("c")
    table = tt.data_image_table(cells, scale=scale, scale_by=by, sort="input", sort_columns="input")
    assert set(table.scaled) == {0 if scale == "zscore" else 0.5}


def test_values_that_differ_by_rounding_share_a_rank():
    table = tt.data_image_table({"v": [*NOISY[:3], 0, 9]}, scale="rank", sort="input")
    assert table.scaled.tolist() == [0.5, 0.5, 0.5, 0, 1]
