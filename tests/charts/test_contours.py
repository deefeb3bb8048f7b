import runpy

import altair as alt
import numpy as np
import pandas as pd
import pytest
from scipy import ndimage

import twotone_vl as tt
from tests.pictures import Picture, rgb

Y, X = np.mgrid[-1:1:41j, -2:2:81j]
BOWL = np.hypot(X - 0.5, Y - 0.25)  # its middle is at pixel 250, 75
PLACED = {"extent": [-2, 2, -1, 1], "width": 400}
COLORS = ["#ff0000", "#00ff00", "#0000ff"]
PLAIN = {"levels": [0.3, 0.6], "palette": COLORS, "lines": False, **PLACED}


def dot(x, y):
    return alt.Chart(pd.DataFrame({"a": [x], "b": [y]})).mark_point().encode(x="a", y="b")


@pytest.mark.parametrize("render", ["paths", "raster"])
def test_bands_have_their_place_and_area(render):
    plot = Picture(tt.contours(BOWL, render=render, **PLAIN)).plot[:200, :400]
    for color, area in (("#ff0000", np.pi * 30**2), ("#00ff00", np.pi * (60**2 - 30**2))):
        share = plot @ rgb(color) / 255**2 * (plot.sum(axis=2) < 260)
        assert share[2:-2, 2:-2].sum() == pytest.approx(area, rel=0.02)
        np.testing.assert_allclose(ndimage.center_of_mass(share), (74.5, 249.5), atol=0.3)
    assert plot[2:-2, 2:-2].sum(axis=2).max() < 260  # no white shows through a seam


def test_translucent_bands_do_not_overlap():
    plot = Picture(tt.contours(BOWL, opacity=0.5, **PLAIN)).plot
    np.testing.assert_allclose(plot[75, [250, 295, 350]], [(rgb(color) + 255) / 2 for color in COLORS], atol=1.5)


@pytest.mark.parametrize("options", [{}, {"render": "raster"}, {"heatmap": True}])
def test_missing_values_are_a_hatched_hole(options):
    picture = Picture(tt.contours(np.where((abs(X + 1) < 0.3) & (abs(Y) < 0.3), np.nan, BOWL), **PLAIN, **options))
    hole = picture.plot[80:120, 80:120]
    assert np.ptp(hole, axis=2).max() == 0 and 0.1 < (hole[..., 0] < 200).mean() < 0.25
    assert "no data" in picture.texts()


def test_labels_lie_upright_on_their_lines_in_gaps():
    picture = Picture(tt.contours(BOWL, levels=[0.5, 1, 1.5], filled=False, legend=False, **PLACED))
    labels = picture.items("text", "mark")
    assert {label["text"] for label in labels} == {"0.5", "1", "1.5"}
    vertices = np.array(
        [
            (item["x"], item["y"])
            for item in picture.items("line")
            if item.get("defined") and item["stroke"] != "transparent"
        ]
    )
    for label in labels:
        assert np.hypot(label["x"] - 250, label["y"] - 75) == pytest.approx(100 * float(label["text"]), abs=1.5)
        assert np.cos(np.radians(label["angle"])) >= 0
        assert np.hypot(*(vertices - [label["x"], label["y"]]).T).min() > 4


def test_the_heatmap_has_y_up():
    plot = Picture(tt.contours([[0, 0], [0, 1]], heatmap=True, lines=False, palette=["blue", "red"], width=100)).plot
    assert plot[25, 75].tolist() == [255, 0, 0] and plot[75, 75].tolist() == plot[25, 25].tolist() == [0, 0, 255]


def test_colors_diverge_at_zero():
    plot = Picture(tt.contours(X + 1, lines=False, **PLACED)).plot
    assert plot[100, 95, 2] > plot[100, 95, 0] and plot[100, 105, 2] < plot[100, 105, 0]


def test_a_users_points_land_in_place_at_any_size():
    chart = tt.contours(BOWL, **PLAIN)
    for layered, (x, y) in [
        (chart + dot(0.5, 0.25), (250, 75)),
        ((chart + dot(0.5, 0.25)).properties(width=800, height=120), (500, 45)),
    ]:
        picture = Picture(layered)
        assert [(item["x"], item["y"]) for item in picture.items("symbol", "mark")] == [(x, y)]
        assert picture.plot[y, x].tolist() == [255, 0, 0]


def test_times_and_names_as_axes():
    table = pd.DataFrame(
        {
            "t": pd.to_datetime(["2020-01-01", "2020-01-05"] * 3),
            "m": np.repeat(["Mar", "Jan", "Feb"], 2),
            "v": [0, 4] * 3,
        }
    )
    rule = alt.Chart(pd.DataFrame({"t": pd.to_datetime(["2020-01-02"])})).mark_rule().encode(x="t")
    picture = Picture(tt.contours(table, x="t", y="m", levels=[1], palette=COLORS[:2], lines=False, width=400) + rule)
    assert picture.items("rule", "mark")[0]["x"] == 100
    assert picture.plot[50, [97, 103]].tolist() == [[255, 0, 0], [0, 255, 0]]
    assert [text for text in picture.texts("axis-label") if text in set(table.m)] == ["Jan", "Feb", "Mar"]


def test_it_combines_with_itself_and_with_a_users_chart():
    chart = tt.contours(BOWL, legend=False, **PLAIN)
    alone = Picture(chart).count("#ff0000")
    bars = alt.Chart(pd.DataFrame({"k": ["a"], "n": [1]})).mark_bar().encode(x="k", y="n", color="k")
    assert alone > 2500
    assert Picture((chart | chart) & (chart | chart)).count("#ff0000") == pytest.approx(4 * alone, rel=0.03)
    assert Picture(chart | bars).count("#ff0000") == pytest.approx(alone, rel=0.03)


@pytest.mark.filterwarnings("ignore:Every value", "ignore:No level lies")
@pytest.mark.parametrize("look", [{}, {"filled": False}, {"heatmap": True}, {"filled": False, "render": "raster"}])
@pytest.mark.parametrize(
    ("grid", "levels"), [(np.ones((2, 2)), 5), (np.ones((2, 2)), [1]), (BOWL, [9]), (BOWL, 1), (BOWL < 0.5, [1])]
)
def test_degenerate_fields_still_have_a_legend(grid, levels, look):
    assert "Depth" in Picture(tt.contours(grid, levels=levels, value_title="Depth", width=60, **look)).texts()


def test_a_million_samples_make_a_small_page():
    noise = np.random.default_rng(0).normal(size=(1000, 1000))
    assert len(tt.contours(ndimage.gaussian_filter(noise, 8)).to_json()) < 2_000_000
    with pytest.warns(tt.TwoToneWarning, match="drawn as an image"):
        assert len(tt.contours(noise).to_json()) < 2_000_000
    with pytest.raises(tt.TwoToneError, match="render='raster'"):
        tt.contours(noise, render="paths")


def test_the_gallery_explains_every_case(gallery_data):
    cases = runpy.run_path(str(gallery_data.parent / "examples/contours_marching_squares.py"))["cases"]
    assert set(cases.case) == set(range(16))
    assert len(cases.dropna().drop_duplicates(["case", "saddle"])) == 4


@pytest.mark.parametrize("render", ["paths", "raster"])
def test_log_axes(render):
    sweep = pd.DataFrame([(x, y, np.log10(x * y)) for x in (0.01, 1, 100) for y in (1, 100)], columns=["x", "y", "v"])
    options = {"x": "x", "y": "y", "x_scale": "log", "y_scale": "log", "levels": [1]}
    table = tt.contour_table(sweep, **options)
    assert sorted(table[["x", "y"]].round(9).values.tolist()) == [[0.1, 100], [1, 10], [10, 1]]
    chart = tt.contours(sweep, palette=COLORS[:2], lines=False, width=400, render=render, **options)
    picture = Picture(chart + dot(1, 10))
    assert [(item["x"], item["y"]) for item in picture.items("symbol", "mark")] == [pytest.approx((200, 100))]
    assert picture.plot[50, [147, 153]].tolist() == [[255, 0, 0], [0, 255, 0]]
    with pytest.raises(tt.TwoToneError, match=r"x_scale='log' needs numbers above 0, and 'x' starts at 0\."):
        tt.contours(BOWL, x_scale="log")


@pytest.mark.parametrize(
    "options", [{}, {"palette": "viridis"}, {"palette": COLORS}, {"palette": COLORS[:2]}, {"origin": 2}]
)
def test_the_same_levels_have_the_same_colors(options):
    seen = {}
    for low, high in [(-9, 9), (1.2, 2.8), (1.2, 9), (0, 2.8)]:
        chart = tt.contours([[low, high]] * 2, levels=[1, 2, 3], lines=False, width=200, height=20, **options)
        plot = Picture(chart).plot
        for value in (0.5, 1.5, 2.5, 3.5):
            if low < value < high:
                seen.setdefault(value, set()).add(tuple(plot[10, int(200 * (value - low) / (high - low))]))
    assert [len(colors) for colors in seen.values()] == [1] * 4 and len(set.union(*seen.values())) == 4


@pytest.mark.parametrize(
    ("options", "unused"),
    [
        ({"levels": [1], "scale": "log"}, "scale"),
        ({"lines": False, "closed": True}, "closed"),
        ({"lines": False, "line_color": "red"}, "line_color"),
        ({"render": "raster", "hover": "contours"}, "hover"),
        ({"filled": False, "opacity": 0.5}, "opacity"),
        ({"filled": False, "line_color": "red", "palette": "moss"}, "palette"),
        ({"palette": "moss", "origin": 1}, "origin"),
        ({"aggregate": "mean"}, "aggregate"),
    ],
)
def test_an_option_with_no_effect_is_named(options, unused):
    with pytest.warns(tt.TwoToneWarning, match=f"^{unused}= has no effect"):
        tt.contours(BOWL, **options)


def test_times_along_y_are_filled_as_numbers_are():
    days = pd.DataFrame(np.random.default_rng(0).random((6, 4)))
    dates = days.set_axis(pd.date_range("2021-01-01", periods=6))
    plots = [
        Picture(tt.contours(each, width=120, height=100, labels=False)).plot[:100, 2:120] for each in (days, dates)
    ]
    assert np.abs(plots[0] - plots[1]).mean() < 1
