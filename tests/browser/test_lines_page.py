"""The color lines view under a real pointer. Expected orders and sets come from pandas."""

import re

import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import rgb
from tests.rows_page import RowsPage

pytestmark = pytest.mark.slow

RENDERS = pytest.mark.parametrize("render", ["rects", "raster"])


@pytest.fixture
def airports(gallery_data):
    frame = pd.read_csv(gallery_data / "nyc_arrival_delay_by_airport.csv").drop(columns="name")
    frame.loc[[3, 40], "Jul"] = np.nan
    return frame.assign(coast=np.where(frame.longitude > -85, "east", "west"))


def by(frame, column):
    return frame.sort_values(column, kind="stable").iloc[:, 0].tolist()


def test_the_papers_findings_in_california(reference_data):
    frame, places = pd.read_csv(reference_data / "california_monthly_temp_normals_f.csv"), {}
    for label in ("Jan", "Dec", "Jul", "elevation_m"):
        table = tt.color_lines_table(frame, series="station", attributes="elevation_m", sort=label)
        places[label] = table.groupby("series")["rank"].first()
    assert pd.DataFrame(places).corr().Jan.tolist() == pytest.approx([1, 1, 0.18, -0.65], abs=0.01)


@RENDERS
def test_hover_gives_each_samples_own_x(open_chart, render):
    frame = pd.DataFrame({"s": [*"aaaabbbb"], "t": [0, 1, 2, 3, 0.5, 1.5, 2.5, 3.5], "v": range(8)})
    page = open_chart(tt.color_lines(frame, x="t", y="v", series="s", width=90, render=render))
    assert [page.hover(25, 5), page.hover(25, 30)] == [{"s": "a", "t": "1", "v": "1"}, {"s": "b", "t": "0.5", "v": "4"}]


@pytest.mark.parametrize(("height", "density"), [(100, 2), (23, 1)])
def test_rects_and_images_give_the_same_pixels(open_chart, airports, density, height):
    pictures = []
    for render in ("rects", "raster"):
        options = {"attributes": ["coast", "latitude"], "width": 310, "height": height, "render": render}
        chart = tt.color_lines(airports, series="airport", sort="Jan", brush=[0.3, 0.9], **options)
        view = RowsPage(open_chart(chart, device_scale_factor=density))
        view.sort("Jul")
        pictures.append(view.page.plot())
    assert pictures[0][: height * density, : 310 * density].std() > 20
    assert np.abs(pictures[0] - pictures[1]).max() <= 3


@RENDERS
def test_no_seams_on_a_screen_of_odd_density(open_chart, render):
    frame = pd.DataFrame(np.zeros((33, 50)))
    chart = tt.color_lines(frame, levels=[0, 1], palette=["#204080", "#f0d040"], width=100, height=75, render=render)
    inside = open_chart(chart, device_scale_factor=1.5).plot()[2:110, 2:148]
    assert np.abs(inside - rgb("#204080")).max() <= 4


def test_more_lines_than_pixels(open_chart):
    rng = np.random.default_rng(1)
    frame = pd.DataFrame({"id": [f"s{i}" for i in range(900)], "Jan": rng.permutation(900), "Feb": [0, 899] * 450})
    chart = tt.color_lines(frame, series="id", sort="Jan", height=90, width=200, render="raster")
    view = RowsPage(open_chart(chart))
    table = tt.color_lines_table(frame, series="id", sort="Jan").sort_values("rank", kind="stable")
    means = np.array([rgb(color) for color in table.color]).reshape(90, 10, 2, 3).mean(axis=1)
    assert np.abs(view.page.plot()[:90, [50, 150]] - means).max() <= 8
    view.page.drag((50, 20.5), (50, 22.5))
    view.sort("Feb")
    assert view.brushed_in_python(chart) == set(by(frame, "Jan")[200:230])
    for y in (0, 44, 45, 89):
        assert view.tooltip(50, y + 0.5)["id"] in by(frame, "Feb")[10 * y : 10 * y + 10]
    assert any("about 10 lines" in text for text in view.texts())


def test_hundreds_of_lines_in_a_pixel_keep_their_color(open_chart):
    frame = pd.DataFrame(np.zeros((2, 1600)))
    chart = tt.color_lines(frame, levels=[0, 1], palette=["#d0a070", "#000000"], width=100, height=8, render="raster")
    assert np.abs(open_chart(chart).plot()[:8, :100] - rgb("#d0a070")).max() <= 12


def test_all_stations_of_the_united_states(open_chart, reference_data):
    frame = pd.read_csv(reference_data / "us_monthly_temp_normals_f.csv")
    chart = tt.color_lines(frame, series="station", sort="Jan", height=500)
    view = RowsPage(open_chart(chart))
    view.page.drag((100, 375), (100, 520))
    view.sort("Jul")
    assert view.brushed_in_python(chart) == set(by(frame, "Jan")[-1875:])
    for y in (0, 250, 499):  # a tooltip is of one of the lines that reach into its pixel
        place = by(frame, "Jul").index(view.tooltip(100, y + 0.5)["station"])
        assert y * len(frame) / 500 - 1 < place < (y + 1) * len(frame) / 500
    assert view.page.plot()[:500, 40:600].min(axis=2).max() < 248  # no pixel is left blank


@RENDERS
def test_in_altairs_own_page_with_hostile_names(open_chart, tmp_path, render):
    name = "</script><b>a.b[0]:'\"\\ 東京 datum"
    frame = pd.DataFrame({name: [name, name, "b", "b"], "title": ["<!--", "x'\\"] * 2, "constructor": [1, 2, 3, 0]})
    options = {"series": name, "attributes": name, "title": name, "width": 200, "render": render}
    chart = tt.color_lines(frame, x="title", y="constructor", views="histogram", **options)
    chart.save(tmp_path / "page.html", inline=True)
    text = (tmp_path / "page.html").read_text()  # this page is drawn as SVG, and does not keep the view
    (tmp_path / "page.html").write_text(re.sub(r"vegaEmbed\(.#vis", r"window.chart = \g<0>", text))
    view = RowsPage(open_chart(tmp_path / "page.html"))
    assert view.page.hover(50, 6) == {name: name, "title": "<!--", "constructor": "1"}
    view.sort("x'\\")
    view.click(50, 30)  # a click takes one line
    assert (view.page.hover(50, 6)[name], view.brushed_in_python(chart)) == ("b", {name})
    view.click(50, 10, count=2)
    assert view.brushed_in_python(chart) == {"b", name}
    assert view.page.page.locator("b").count() == 0


@RENDERS
def test_a_tooltip_has_the_true_value_at_the_first_movement(open_chart, render):
    frame = pd.DataFrame({"t": range(400), "v": np.where(np.arange(400) < 200, 1_234_567, 0.25)})
    page = open_chart(
        tt.color_lines(frame, x="t", y="v", width=100, value_title="delay", value_format=",", render=render)
    )
    assert page.hover(10, 10, moves=1)["delay, mean"] == "1,234,567"
    assert "Brushed lines appear here" in page.labels("mark")
