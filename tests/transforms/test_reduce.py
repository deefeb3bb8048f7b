import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import Picture, read_back
from twotone_vl.data.tables.samples import Roles
from twotone_vl.data.tables.table import open_table
from twotone_vl.transforms.series.prepare import Resolution, prepare


def reduced(frame, how, width):
    prepared = prepare(open_table(frame), Roles("t", "v"), how, Resolution(lambda series, variables: width))
    return prepared.variables[0], prepared.bins


@pytest.mark.parametrize("how", ["mean", "min", "max", "sum"])
@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_bins_agree_with_pandas(how, zone):
    times = pd.date_range("2021-03-01 05:00", periods=1400, freq="h", tz=zone)
    frame = pd.DataFrame({"t": times, "v": np.random.default_rng(0).normal(size=1400)})
    samples, _ = reduced(frame.sample(frac=1, random_state=0), how, 60)
    expected = frame.resample("D", on="t").v.agg(how)
    assert samples.axis.values(samples.x).tolist() == expected.index.tolist()
    np.testing.assert_allclose(samples.value, expected)


@pytest.mark.parametrize("x", [np.arange(1001), np.arange(7777) * 0.1, np.geomspace(1, 1e6, 3000)])
@pytest.mark.parametrize("width", [8, 100, 999])
def test_bins_fill_at_least_half_the_width_and_never_more(x, width):
    assert width / 2 <= reduced(pd.DataFrame({"t": x, "v": 1}), None, width)[1].count <= width


def test_the_circular_mean_crosses_north():
    frame = pd.DataFrame({"t": range(8), "v": [350, 10, 340, 350, 80, 100, 0, 180]})
    np.testing.assert_allclose(reduced(frame, "circular", 4)[0].value, [0, 345, 90, np.nan])


def test_one_spike_among_a_million_stays_visible():
    values = np.sin(np.arange(1_000_000) / 50_000)
    values[[123_456, 700_000]] = [9.5, -9.5]
    colors = ["#0000ff", "#ffff00", "#ff0000"]
    chart = tt.two_tone(pd.Series(values), aggregate="extreme", width=500, levels=[-10, 0, 10], palette=colors)
    picture = Picture(chart)
    seen = np.array([read_back(picture.plot[:12, x], colors)[0] * 10 - 10 for x in range(500)])
    assert np.flatnonzero(np.abs(seen) > 2).tolist() == [61, 350]
    assert seen[[61, 350]] == pytest.approx([9.5, -9.5], abs=0.4)
    assert "Reduced to fit: each column is the most extreme value of 2,000 samples." in " ".join(picture.texts())


def test_crowded_samples_share_a_pixel_and_the_chart_says_so():
    chart = tt.two_tone(pd.Series([1, 5, 3, 2, 2, 2], index=[0, 0.001, 0.4, 31, 50, 100]), width=50, aggregate="max")
    assert "Where samples share a pixel, it shows their maximum." in " ".join(Picture(chart).texts())


def test_a_wrap_of_samples_counts_them_before_reduction():
    texts = Picture(tt.two_tone(pd.Series(np.arange(30_000)), wrap=10_000, width=200, legend=False)).texts()
    assert {"0", "10,000", "20,000", "+5,000"} <= set(texts) and "30,000" not in texts


STRAY = pd.Series(1, index=np.append(np.datetime64("2020-01-01", "s") + 3600 * np.arange(50), np.datetime64("2920")))


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (STRAY, {"wrap": "day"}, "2920-01.*stray value"),
        (STRAY, {"resample": "1min"}, "stray value"),
        (STRAY, {"width": 10**9}, "width= must be a whole number from 8 to 16,000"),
        (np.ones((400, 400)), {"render": "rects"}, "render='raster'"),
        (np.ones((5, 3000)), {"n_columns": 1}, "16,000 a side.*strip_height="),
    ],
)
def test_limits_name_the_option_that_helps(data, options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        tt.two_tone(data, **options)
