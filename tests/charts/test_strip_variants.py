import warnings

import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import Picture, read_back

COLORS = ["#f7efad", "#40b0a0", "#d03030", "#202060"]
RANDOM = np.random.default_rng(2).uniform(0, 1, 60)


@pytest.mark.parametrize("render", ["rects", "raster"])
@pytest.mark.parametrize(
    ("options", "values", "places"),
    [
        ({"scale": "log", "levels": [1, 4, 16, 64]}, 64**RANDOM, 3 * RANDOM),
        ({"scale": "periodic", "levels": 4, "period": 8}, 40 * RANDOM, 20 * RANDOM % 4),
        ({"scale": "circular"}, 720 * RANDOM - 360, 8 * RANDOM % 4),
    ],
)
def test_read_back_on_other_scales(options, values, places, render):
    plot = Picture(tt.two_tone(pd.Series(values), palette=COLORS, width=120, render=render, **options)).plot
    colors = COLORS if options["scale"] == "log" else [*COLORS, COLORS[0]]
    seen, off_blend = np.array([read_back(plot[:12, x], colors) for x in range(120)]).T
    assert off_blend.max() <= 2
    assert np.abs((seen - np.repeat(places, 2) + 2) % 4 - 2).max() <= 0.51 / 12


@pytest.mark.parametrize(
    "options",
    [
        {"y": "temp_f", "wrap": "week"},
        {"y": "temp_f", "style": "horizon", "origin": "mean"},
        {"y": "temp_f", "style": "continuous"},
        {"y": "temp_f", "overview": True},
        {"y": ["precip_in", "wind_dir_deg"], "scale": {"precip_in": "log", "wind_dir_deg": "circular"}},
    ],
)
def test_rects_and_raster_are_the_same_picture(weather, options):
    rects, raster = (
        Picture(tt.two_tone(weather.query("time < '2013-01-12'"), x="time", series="station", render=r, **options), 2)
        for r in ("rects", "raster")
    )
    # The rasterizer has four steps of coverage to a pixel, so a boundary may be an eighth of the contrast off.
    assert np.abs(rects.pixels - raster.pixels).max() <= 255 / 8 + 2
    assert np.abs(rects.pixels - raster.pixels).mean() < 0.3 < rects.pixels.std()


@pytest.mark.parametrize("overview", [False, True])
@pytest.mark.parametrize(("render", "images"), [("rects", 0), ("raster", 2)])
def test_raster_has_an_image_for_each_strip(overview, render, images):
    chart = tt.two_tone(pd.DataFrame({"a": [1, 2, 3], "b": [3, 2, 1]}), overview=overview, render=render)
    assert len(Picture(chart).items("image")) == images


def test_fast_alternation_draws_a_warning_that_resampling_ends(weather):
    options = {"x": "time", "y": "temp_f", "series": "station"}
    with pytest.warns(tt.TwoToneWarning, match="alternate too fast.*resample=.*smooth="):
        tt.two_tone(weather, **options)
    with warnings.catch_warnings(action="error"):
        tt.two_tone(weather, resample="day", aggregate=["max", "min"], **options)
        tt.two_tone(weather, smooth="day", **options)
        tt.two_tone(pd.Series([359, 1] * 300), scale="circular")


def test_each_variable_has_a_legend_and_a_label(weather):
    titles = {"temp_f": "°F", "wind_dir_deg": "Wind from"}
    chart = tt.two_tone(
        weather[:99], x="time", y=list(titles), series="station", scale={"wind_dir_deg": "circular"}, value_title=titles
    )
    texts = Picture(chart).texts()
    assert texts.count("°F") == texts.count("Wind from") == 2
    assert {"EWR", "N 0°", "E 90°", "S 180°", "W 270°", "north is up"} <= set(texts)


def test_a_matrix_puts_each_series_in_its_cell():
    pairs = {("a", "x"): 0.5, ("a", "y"): 1.5, ("b", "y"): 2.5}
    frame = pd.DataFrame(
        [(*key, t, v + t // 2 * 0.25) for key, v in pairs.items() for t in range(4)], columns=list("rctv")
    )
    chart = tt.two_tone(
        frame, x="t", y="v", series=["r", "c"], layout="matrix", wrap=2, width=40, levels=range(4), palette=COLORS
    )
    plot = Picture(chart).plot
    seen = [read_back(plot[y : y + 12, x], COLORS)[0] for x, y in [(5, 0), (5, 13), (50, 0), (50, 39), (50, 52)]]
    assert seen == pytest.approx([0.5, 0.75, 1.5, 2.5, 2.75], abs=0.02)
    assert plot[39:64, :20].min() == 255


def test_a_short_series_ends_without_a_gap_line():
    frame = pd.DataFrame({"s": list("aaaaaabbbb"), "t": [*range(6), *range(4)], "v": 1})
    plot = Picture(tt.two_tone(frame, x="t", y="v", series="s", width=60)).plot
    assert plot[14:26, 39].min() < 255 == plot[14:26, 40:60].min()


@pytest.mark.parametrize("builder", [tt.two_tone, tt.color_lines])
def test_business_days(builder):
    prices = pd.Series(np.arange(25.0), pd.bdate_range("2024-01-01", periods=25))  # 33 days from a Monday
    with pytest.warns(tt.TwoToneWarning, match="weekend.*step='3d'"):
        builder(prices)
    kept, covered = (Picture(builder(prices, step=step, width=330)).plot[2] for step in ("1d", "3d"))
    friday, sunday = 45, 65
    assert kept[sunday].tolist() == [255, 255, 255]
    assert covered[sunday].tolist() == covered[friday].tolist() == kept[friday].tolist() != [255, 255, 255]


def test_variables_have_their_own_scales_whether_or_not_y_names_them():
    frame = pd.DataFrame({"t": [0, 1] * 2, "host": list("aabb"), "load": [1, 2, 3, 4], "bytes": [1e9, 2e9, 3e9, 4e9]})
    table = tt.two_tone_table(frame, x="t", series="host")
    pd.testing.assert_frame_equal(table, tt.two_tone_table(frame, x="t", series="host", y=["load", "bytes"]))
    assert table[table.value < 5].interval.nunique() == 4
