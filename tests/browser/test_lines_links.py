"""Brushing between the color lines, their linked views, a user's chart and Python."""

import altair as alt
import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.lines_page import LinesPage

ACCENT = "#2f6fd0"


@pytest.fixture
def airports(gallery_data):
    frame = pd.read_csv(gallery_data / "nyc_arrival_delay_by_airport.csv").drop(columns="name")
    return frame.assign(coast=np.where(frame.longitude > -85, "east", "west"))


def ruler(view, box, first, second, along):
    """Pixels from values, as a reader gets them: from two labels of an axis beside or beneath a box."""
    left, top, right, bottom = box
    near = [
        item
        for item in view.marks()
        if item["type"] == "text"
        and (
            left - 14 < item["x"] < left + 9 and top - 2 < item["y"] < bottom + 2
            if along == "y"
            else left < item["x"] < right and bottom < item["y"] < bottom + 14
        )
    ]
    a, b = (next(i[along] - 0.5 for i in near if i["text"] == str(n).replace("-", "−")) for n in (first, second))
    return lambda value: round(a + (value - first) / (second - first) * (b - a))


def names(frame):
    return set(frame.airport)


@pytest.mark.parametrize("render", ["rects", "raster"])
@pytest.mark.slow
def test_each_view_brushes_all_the_others(open_chart, airports, render):
    options = {"attributes": ["longitude", "latitude", "coast"], "views": "all", "height": 345, "render": render}
    view = LinesPage(open_chart(tt.color_lines(airports, series="airport", sort="Jan", name="view", **options)))

    def check(expected):
        items = view.marks()
        assert 0 < len(expected) < 69
        assert view.colored() == set(view.painted("split")) == names(expected)
        focus = [i["name"] for i in items if i["type"] == "symbol" and ACCENT in (i.get("fill"), i.get("stroke"))]
        assert sorted(focus) == sorted(3 * list(expected.airport))  # curves, points and polylines
        bars = [i for i in items if i.get("fill") == ACCENT and "bin" in i and i["width"] > 50]
        shares = np.array([bar["height"] for bar in sorted(bars, key=lambda bar: bar["x"])])
        assert shares / shares.sum() == pytest.approx(expected.coast.value_counts(normalize=True).sort_index())

    box = view.box("curves")  # figure 9: a range of values in December
    y = ruler(view, box, 0, 20, "y")
    view.page.drag((box[2] - 10, y(7.7)), (box[2] - 60, box[1] - 20))
    late = airports.Dec > 7.7
    check(airports[late])

    view.brush_lines(0, 9)
    punctual = airports.airport.isin(airports.sort_values("Jan", kind="stable").airport[:10])
    check(airports[late & punctual])
    view.click(*next(i for i in view.items() if i.tip == "Switch between AND and OR").middle)
    check(airports[late | punctual])
    view.click(box[0] + 30, box[1] + 5, count=2)  # clears that view's brush alone
    check(airports[punctual])
    view.click(30, 30, count=2)

    box = view.box("scatter")
    x, y = ruler(view, box, -120, -80, "x"), ruler(view, box, 30, 40, "y")
    view.page.drag((x(-101), y(31.4)), (box[2] + 20, box[3] + 20))
    south = (airports.longitude > -101) & (airports.latitude < 31.4)
    check(airports[south])
    west = next(item for item in view.marks("bars2") if item["tip"] == "west")
    view.click(west["x"] + 10, west["y"] + 10)
    check(airports[south | (airports.coast == "west")])
    view.click(30, 30, count=2)

    box = view.box("axis1")
    view.page.drag((box[0] + 8, ruler(view, box, 30, 40, "y")(31.4)), (box[0] + 8, box[1] - 20))
    check(airports[airports.latitude > 31.4])
    view.click(30, 30, count=2)
    box = view.box("bars0")
    view.page.drag((ruler(view, box, -120, -80, "x")(-101), box[1] + 10), (box[0] - 20, box[1] + 10))
    check(airports[airports.longitude < -100])  # whole bars
    view.click(30, 30, count=2)

    east, west = (next(item for item in view.marks("bars2") if item["tip"] == name) for name in ("east", "west"))
    view.click(east["x"] + 10, east["y"] + 10)
    with view.shift():
        view.click(west["x"] + 10, west["y"] + 10)
        assert view.colored() == names(airports)
        view.click(east["x"] + 10, east["y"] + 10)
    check(airports[airports.coast == "west"])
    view.click(30, 30, count=2)
    point = next(item for item in view.marks("scatter") if item.get("name") == "HNL")
    view.click(point["x"], point["y"])
    assert view.colored() == {"HNL"}


def test_a_users_chart_and_python(open_chart, airports):
    lines = tt.color_lines(
        airports, series="airport", attributes="latitude", sort="Jan", height=207, link="box", name="view"
    )
    mine = (
        alt.Chart(airports.rename(columns={"airport": "series"}), width=200, height=200)
        .mark_circle()
        .encode(
            alt.X("latitude").scale(domain=[10, 50]),
            alt.Y("Jul").scale(domain=[-40, 60]),
            color=alt.when(tt.brushed(lines, series="series")).then(alt.value("red")).otherwise(alt.value("gray")),
        )
        .add_params(alt.selection_interval(name="box"))
    )
    view, widget = LinesPage(open_chart(mine | lines)), alt.JupyterChart(mine | lines)

    def check(expected):
        red = {item["series"] for item in view.marks() if item.get("fill") == "red"}
        assert red == view.colored() == view.brushed_in_python(mine | lines) == expected

    assert tt.brushed_series(widget) == airports.airport.tolist()
    check(names(airports))
    view.brush_lines(40, 68)
    view.sort("Jul")
    late = names(airports.sort_values("Jan", kind="stable")[40:])
    check(late)
    view.page.drag((107, 80), (220, -10))
    check(late & names(airports.query("latitude >= 31.4 and Jul >= 20")))


def test_series_that_are_dates_link_in_any_time_zone(open_chart, weather):
    days = weather[weather.time < "2013-01-11"].assign(
        day=lambda w: w.time.dt.normalize(), hour=lambda w: w.time.dt.hour
    )
    lines = tt.color_lines(days, x="hour", y="temp_f", series=["station", "day"], sort=12, link="box", name="view")
    mine = (
        alt.Chart(days[days.hour == 12], width=240, height=100)
        .mark_circle()
        .encode(
            alt.X("day:T").scale(nice=False),
            y="temp_f",
            color=alt.condition(tt.brushed(lines), alt.value("red"), alt.value("gray")),
        )
        .add_params(alt.selection_interval(name="box", encodings=["x"]))
    )
    expected = {(station, pd.Timestamp(f"2013-01-0{day}")) for station in ("EWR", "JFK", "LGA") for day in (3, 4)}
    view = LinesPage(open_chart(mine | lines, timezone_id="Pacific/Auckland"))
    view.page.drag((40, 50), (95, 50))
    assert view.colored() == {f"{station}, {day:%Y-%m-%d}" for station, day in expected}
    assert sum(item.get("fill") == "red" for item in view.marks()) == 6
    assert view.brushed_in_python(mine | lines) == expected


@pytest.mark.parametrize("render", ["rects", "raster"])
@pytest.mark.slow
def test_going_back_gives_the_same_picture(open_chart, airports, render):
    chart = tt.color_lines(airports[:9], series="airport", sort="Jan", views="curves", render=render, name="view")
    view = LinesPage(open_chart(chart))
    left, top, *_ = view.box("curves")
    pictures = []
    for _ in range(2):
        pictures.append(view.page.pixels())
        view.brush_lines(2, 6)
        view.sort("Mar")
        view.page.drag((left + 100, top + 10), (left + 100, top + 250))
        view.page.hover(-60, -60)
        pictures.append(view.page.pixels())
        assert set(airports.airport[:9]) <= set(view.texts())
        view.click(30, 30, count=2)
        view.sort("Jan")
        view.page.hover(-60, -60)
    assert np.abs(np.subtract(pictures[:2], pictures[2:])).max() <= 4
