import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from twotone_vl.transforms.scales.fit import fit_scale
from twotone_vl.transforms.scales.scale import ScaleOptions

COLORS = ["#0000ff", "#8080ff", "#ffffff", "#ff8080", "#ff0000"]


def table(values, **options):
    return tt.two_tone_table(pd.Series(values), **options)


def painted(found):
    return list(zip(found.upper_color, found.lower_color, found.fraction.round(9), strict=True))


def test_periodic_colors_repeat_while_intervals_count_on():
    found = table([1, 7, 13, -5], scale="periodic", levels=3, period=6)
    assert found.interval.tolist() == [0, 3, 6, -3]
    assert len(set(painted(found))) == 1 and found.fraction[0] == 0.5


def test_on_a_circle_359_and_1_degree_are_mostly_north():
    north, east, south, west = "#0000ff", "#00ff00", "#ff0000", "#ffff00"
    found = table([359, 1, 360, -90, 135], scale="circular", palette=[north, east, south, west])
    expected = [(west, north, 89 / 90), (north, east, 1 / 90), (north, east, 0), (west, north, 0), (east, south, 0.5)]
    assert painted(found) == [(upper, lower, round(share, 9)) for upper, lower, share in expected]


def test_north_is_cold_and_south_is_hot():
    north, south = (list(bytes.fromhex(color[1:])) for color in table([0, 180], scale="circular").upper_color)
    assert np.argmax(north) == 2 and np.argmax(south) == 0


def test_horizon_negatives_are_mirrored_or_hang():
    options = {"style": "horizon", "levels": [-20, -10, 0, 10, 20], "palette": COLORS}
    blue, pale_blue, white, pale_red, _ = COLORS
    assert painted(table([3, -3, -13], **options)) == [
        (white, pale_red, 0.3),
        (white, pale_blue, 0.3),
        (pale_blue, blue, 0.3),
    ]
    assert painted(table([-3, -13], negative="hang", **options)) == [(pale_blue, white, 0.7), (blue, pale_blue, 0.7)]


@pytest.mark.parametrize(("origin", "places"), [("first", [0, 1, 8]), ("mean", [-3, -2, 5]), ("median", [-1, 0, 7])])
def test_each_series_has_its_own_origin(origin, places):
    frame = pd.DataFrame({"a": [10, 11, 18], "b": [110, 111, 118]})
    found = tt.two_tone_table(frame, origin=origin, levels=[-10, 0, 10])
    assert ((found.interval + found.fraction) * 10 - 10).tolist() == pytest.approx(places * 2)
    assert found.value.tolist() == [10, 11, 18, 110, 111, 118]


def test_a_numeric_origin_is_a_threshold():
    scale = fit_scale(np.array([15.0, 68]), ScaleOptions(origin=32), "v")
    assert scale.thresholds == (12, 22, 32, 42, 52, 62, 72) and scale.center == 2


def test_quantile_and_robust_breaks():
    values = np.append(np.arange(100.0), 10_000)
    assert fit_scale(values, ScaleOptions(4, breaks="quantile"), "v").thresholds == (0, 25, 50, 75, 10_000)
    assert fit_scale(values, ScaleOptions(5, breaks="robust"), "v").thresholds == (0, 20, 40, 60, 80, 100)
    assert table(values, breaks="robust").status.value_counts().to_dict() == {"ok": 100, "above": 1}


def test_discrete_and_continuous_styles_have_one_tone():
    options = {"levels": [0, 1, 2], "palette": ["#000000", "#777777", "#ffffff"]}
    discrete, continuous = (table([0.1, 0.9, 1.5], style=style, **options) for style in ("discrete", "continuous"))
    assert discrete.upper_color.equals(discrete.lower_color) and continuous.upper_color.equals(continuous.lower_color)
    assert discrete.upper_color[0] == discrete.upper_color[1] < discrete.upper_color[2]
    assert continuous.upper_color[0] < continuous.upper_color[1] < "#777777" < continuous.upper_color[2]


def test_daily_extremes_agree_with_pandas(weather):
    found = tt.two_tone_table(weather, x="time", y="temp_f", series="station", resample="day", aggregate=["max", "min"])
    expected = weather.groupby(["station", weather.time.dt.floor("D")]).temp_f.agg(["max", "min"])
    np.testing.assert_array_equal(found.pivot(index=["series", "x"], columns="variable", values="value"), expected)


def test_running_totals_agree_with_pandas(weather):
    found = tt.two_tone_table(weather, x="time", y="precip_in", series="station", accumulate="day", scale="periodic")
    np.testing.assert_allclose(found.value, weather.groupby(["station", weather.time.dt.date]).precip_in.cumsum())


def test_smoothing():
    assert table([0, 3, 9, None, 6, 0, 0, 0], smooth=3).value.fillna(-1).tolist() == [1.5, 4, 6, -1, 3, 2, 0, 0]
    assert table([350, 10, 30], smooth=3, scale="circular").value.tolist() == pytest.approx([0, 10, 20])
    days = pd.Series([0, 2, 10], index=pd.to_datetime(["2020-01-01", "2020-01-02", "2020-01-09"]))
    assert tt.two_tone_table(days, smooth="3d").value.tolist() == [1, 1, 10]


def test_directions_are_resampled_around_the_circle():
    assert table([350, 20], resample=2, scale="circular").value.tolist() == pytest.approx([5])


@pytest.mark.parametrize("series", ["station", None])
def test_variables_have_their_own_scales_and_hues(weather, series):
    found = tt.two_tone_table(
        weather[:2000], x="time", y=["temp_f", "precip_in"], series=series, scale={"precip_in": "log"}
    ).groupby("variable")
    assert "zero" in set(found.get_group("precip_in").status) - set(found.get_group("temp_f").status)
    assert not set.intersection(*(set(group.upper_color.dropna()) for _, group in found))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scale": {"rain": "log"}}, "Unknown variable in scale= 'rain'"),
        ({"period": 5}, "scale='periodic'"),
        ({"scale": "circular", "levels": 2}, "three intervals"),
        ({"style": "horizon", "origin": 1.5, "levels": [0, 1, 2]}, "must be a threshold"),
        ({"resample": "day"}, "needs dates"),
    ],
)
def test_options_that_cannot_work(options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        table([1, 2], **options)
