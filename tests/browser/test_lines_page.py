"""The color lines view under a real pointer. Expected orders and sets come from pandas."""

import re

import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.lines_page import LinesPage
from tests.pictures import rgb

pytestmark = pytest.mark.slow

RENDERS = pytest.mark.parametrize("render", ["rects", "raster"])


@pytest.fixture
def airports(gallery_data):
    frame = pd.read_csv(gallery_data / "nyc_arrival_delay_by_airport.csv").drop(columns="name")
    frame.loc[[3, 40], "Jul"] = np.nan
    return frame.assign(coast=np.where(frame.longitude > -85, "east", "west"))


def by(frame, column, ascending=True):
    return frame.sort_values(column, ascending=ascending, kind="stable").iloc[:, 0].tolist()


def replay(view, frame, attribute):
    """Figures 4 to 8 of the paper: sort, brush, sort again, and sort by an attribute."""
    count, quarter = len(frame), len(frame) // 4
    for month, x in (("Jan", 25), ("Feb", 75), ("Dec", 575)):
        view.sort(month)
        assert view.order() == by(frame, month)
        view.brush(count - quarter, count - 1, x=300)
        chosen, lines = set(by(frame, month)[-quarter:]), view.lines()
        drawn = [(x, lines[-quarter]["y"], lines[-1]["y"] + lines[-1]["height"])]
        for later in ("Jul", attribute) if month == "Jan" else ("Jul",):
            view.sort(later)
            assert view.order() == by(frame, later)
            assert view.colored() == chosen
            assert view.order("split") == [name for name in by(frame, later) if name in chosen]
            assert view.brush_lines() == drawn
    assert f"{quarter} of {count} lines brushed ({quarter / count:.1%})" in view.texts()
    view.click(200, 30, count=2)
    assert len(view.colored()) == count
    assert view.order("split") == view.brush_lines() == []
    assert view.order() == by(frame, "Jul")


@RENDERS
def test_the_brush_survives_sorting(open_chart, airports, render):
    chart = tt.color_lines(
        airports, series="airport", attributes="latitude", width=600, height=345, render=render, name="view"
    )
    replay(LinesPage(open_chart(chart)), airports, "latitude")


def test_the_papers_findings_in_california(open_chart, reference_data):
    frame = pd.read_csv(reference_data / "california_monthly_temp_normals_f.csv")
    view = LinesPage(
        open_chart(tt.color_lines(frame, series="station", attributes="elevation_m", width=600, name="view"))
    )
    replay(view, frame, "elevation_m")
    places = {}
    for label in ("Jan", "Dec", "Jul", "elevation_m"):
        view.sort(label)
        places[label] = pd.Series(range(len(frame)), view.order())
    assert pd.DataFrame(places).corr().Jan.tolist() == pytest.approx([1, 1, 0.18, -0.65], abs=0.01)


@RENDERS
def test_every_way_to_sort(open_chart, airports, render):
    frame = airports.assign(Mar=airports.Mar.round(-1))  # many ties
    view = LinesPage(
        open_chart(tt.color_lines(frame, series="airport", attributes="coast", render=render, name="view"))
    )
    months = frame.loc[:, "Jan":"Dec"]
    frame = frame.assign(mean=months.mean(axis=1), max=months.max(axis=1), name=frame.airport)
    for label in ("mean", "max", "name", "Mar"):
        view.sort(label)
        assert view.order() == by(frame, label)
    view.press("Reverse the order")
    assert view.order() == by(frame, "Mar", ascending=False)
    view.sort("Jul")
    assert view.order() == by(frame, "Jul", ascending=False)
    assert "Sorted by Jul, highest at the top" in view.texts()
    rail = next(item for item in view.items("sort") if item.get("tip") == "Sort by Jul")
    assert rail["height"] >= 12 and rail["y"] - 1 == max(line["y"] + line["height"] for line in view.lines())
    assert np.array_equal(view.page.plot()[rail["y"] + 6, rail["x"] + 20], rgb("#2f6fd0"))
    view.press("Reverse the order")
    view.click(624 + 14, 100)  # on the attribute's column itself
    assert view.order() == by(frame, "coast")


@RENDERS
def test_going_back_gives_the_same_picture(open_chart, airports, render):
    chart = tt.color_lines(airports[:9], series="airport", sort="Jan", views="curves", render=render, name="view")
    view = LinesPage(open_chart(chart))
    left, top, *_ = view.box("curves")
    pictures = []
    for _ in range(2):
        pictures.append(view.page.pixels())
        view.brush(2, 6)
        view.sort("Mar")
        view.page.drag((left + 100, top + 10), (left + 100, top + 250))
        view.page.hover(-60, -60)
        pictures.append(view.page.pixels())
        assert set(airports.airport[:9]) <= set(view.texts())
        view.click(30, 30, count=2)
        view.sort("Jan")
        view.page.hover(-60, -60)
    assert np.abs(np.subtract(pictures[:2], pictures[2:])).max() <= 4


@RENDERS
def test_hover(open_chart, airports, render):
    options = {"sort": "Jul", "brush": [0, 0.1], "width": 600, "height": 345, "value_title": "delay", "render": render}
    view = LinesPage(open_chart(tt.color_lines(airports, series="airport", attributes="coast", name="view", **options)))
    rows = airports.set_index("airport").loc[by(airports, "Jul")]
    for place, month in ((0, 0), (30, 11), (31, 10), (66, 4)):
        label = rows.columns[2 + month]
        expected = {"airport": rows.index[place], "x": label, "delay": f"{rows[label].iloc[place]:g}"}
        assert view.page.hover(month * 50 + 20, place * 5 + 2) == expected
    assert view.page.hover(320, 342)["delay"] == "no data"
    assert view.page.hover(614, 52) == {"airport": rows.index[10], "coast": rows.coast.iloc[10]}
    third = view.lines("split")[2]
    assert view.page.hover(20, third["y"] + 5) == {
        "airport": rows.index[2],
        "x": "Jan",
        "delay": f"{rows.Jan.iloc[2]:g}",
    }
    view.sort("Jan")
    assert view.page.hover(20, 2)["airport"] == by(airports, "Jan")[0]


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
        chart = tt.color_lines(airports, series="airport", sort="Jan", brush=[0.3, 0.9], name="view", **options)
        view = LinesPage(open_chart(chart, device_scale_factor=density))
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
    chart = tt.color_lines(frame, series="id", sort="Jan", height=90, width=200, render="raster", name="view")
    view = LinesPage(open_chart(chart))
    table = tt.color_lines_table(frame, series="id", sort="Jan").sort_values("rank", kind="stable")
    means = np.array([rgb(color) for color in table.color]).reshape(90, 10, 2, 3).mean(axis=1)
    assert np.abs(view.page.plot()[:90, [50, 150]] - means).max() <= 8
    view.page.drag((50, 20.5), (50, 22.5))
    view.sort("Feb")
    assert view.order() == by(frame, "Feb")
    assert view.colored() == set(view.order("split")) == set(by(frame, "Jan")[200:230])
    assert any("about 10 lines" in text for text in view.texts())


def test_hundreds_of_lines_in_a_pixel_keep_their_color(open_chart):
    frame = pd.DataFrame(np.zeros((2, 1600)))
    chart = tt.color_lines(frame, levels=[0, 1], palette=["#d0a070", "#000000"], width=100, height=8, render="raster")
    assert np.abs(open_chart(chart).plot()[:8, :100] - rgb("#d0a070")).max() <= 12


def test_all_stations_of_the_united_states(open_chart, reference_data):
    frame = pd.read_csv(reference_data / "us_monthly_temp_normals_f.csv")
    view = LinesPage(open_chart(tt.color_lines(frame, series="station", sort="Jan", height=500, name="view")))
    view.page.drag((100, 375), (100, 520))
    view.sort("Jul")
    assert view.order() == by(frame, "Jul")
    assert view.colored() == set(view.order("split")) == set(by(frame, "Jan")[-1875:])
    assert view.page.plot()[:500, 40:600].min(axis=2).max() < 225  # no pixel is left blank


def test_two_charts_do_not_affect_each_other(open_chart, airports):
    charts = [tt.color_lines(airports, series="airport", width=400, height=207, sort=sort) for sort in ("Jan", "Feb")]
    page = open_chart(charts[0] | charts[1])
    left, right = (LinesPage(page, chart.params[0].name.removesuffix("_state")) for chart in charts)
    left.brush(0, 9)
    right.brush(60, 64)
    right.sort("Mar")
    assert (left.order(), left.colored()) == (by(airports, "Jan"), set(by(airports, "Jan")[:10]))
    assert (right.order(), right.colored()) == (by(airports, "Mar"), set(by(airports, "Feb")[60:65]))
    left.click(50, 50, count=2)
    assert (len(left.colored()), len(right.colored())) == (69, 5)


@RENDERS
def test_in_altairs_own_page_with_hostile_names(open_chart, tmp_path, render):
    name = "</script><b>a.b[0]:'\"\\ 東京 datum"
    frame = pd.DataFrame({name: [name, name, "b", "b"], "title": ["<!--", "x'\\"] * 2, "constructor": [1, 2, 3, 0]})
    options = {"series": name, "attributes": name, "title": name, "width": 200, "render": render, "name": "view"}
    tt.color_lines(frame, x="title", y="constructor", views="histogram", **options).save(
        tmp_path / "page.html", inline=True
    )
    text = (tmp_path / "page.html").read_text()  # this page is drawn as SVG, and does not keep the view
    (tmp_path / "page.html").write_text(re.sub(r"vegaEmbed\(.#vis", r"window.chart = \g<0>", text))
    view = LinesPage(open_chart(tmp_path / "page.html"))
    assert view.page.hover(50, 6) == {name: name, "title": "<!--", "constructor": "1"}
    view.sort("x'\\")
    view.click(50, 30)  # a click takes one line
    assert (view.order(), view.colored()) == (["b", name], {name})
    view.click(50, 10, count=2)
    assert view.colored() == {"b", name}
    assert view.page.page.locator("b").count() == 0


@RENDERS
def test_a_tooltip_has_the_true_value_at_the_first_movement(open_chart, render):
    frame = pd.DataFrame({"t": range(400), "v": np.where(np.arange(400) < 200, 1_234_567, 0.25)})
    page = open_chart(tt.color_lines(frame, x="t", y="v", width=100, value_format=",", render=render))
    assert page.hover(10, 10, moves=1)["v, mean"] == "1,234,567"
    assert "Brushed lines appear here" in page.labels("mark")
