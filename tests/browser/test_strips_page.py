import re

import altair as alt
import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import read_back

RENDERS = pytest.mark.parametrize("render", ["rects", "raster"])


@RENDERS
def test_tooltips_give_the_exact_value(open_chart, weather, render):
    page = open_chart(
        tt.two_tone(weather, x="time", y="temp_f", series="station", wrap="week", width=336, render=render)
    )
    values = weather.set_index(["station", "time"]).temp_f
    for panel, station, week, hour in [(0, "EWR", 28, 86), (1, "JFK", 1, 0), (2, "LGA", 40, 167)]:
        time = pd.Timestamp("2012-12-31") + pd.Timedelta(weeks=week, hours=hour)
        tip = page.hover(panel * 354 + hour * 2 + 1, week * 14 + 6)
        assert tip == {
            "station": station,
            "time": f"{time:%Y-%m-%d %H:%M}",
            "temp_f": f"{values[station, time]:g}",
        }
    assert page.hover(49, 6)["temp_f"] == "no data"
    assert "Two-tone strips of 3 series" in page.page.locator("[role=graphics-document]").get_attribute("aria-label")


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_the_picture_is_the_same_in_every_time_zone(open_chart, zone):
    times = pd.date_range("2021-03-10", "2021-04-08", freq="h", tz=zone)
    frame = pd.DataFrame({"t": times, "v": np.sin(np.arange(len(times)) / 20)})
    unchanged = frame[frame.t.dt.day.isin(range(16, 27))]  # days on which no clock changes
    chart = tt.two_tone(unchanged, x="t", y="v") & tt.two_tone(frame, x="t", y="v", wrap="day")
    west, east = (open_chart(chart, timezone_id=name) for name in ("America/Los_Angeles", "Pacific/Auckland"))
    assert west.pixels().std() > 20
    assert np.array_equal(west.pixels(), east.pixels())
    assert west.hover(98, 6) == east.hover(98, 6) != {}


@RENDERS
@pytest.mark.parametrize(
    ("viewer", "day"), [("America/Los_Angeles", "03-14"), ("Pacific/Auckland", "04-04"), ("Europe/Helsinki", "03-28")]
)
def test_on_the_day_that_the_viewers_clock_changes(open_chart, render, viewer, day):
    """Every sample shows, and the strips agree with the ticks and with a user's layer."""
    frame = pd.DataFrame({"t": pd.date_range(f"2021-{day}", periods=24, freq="h"), "v": (np.arange(24) + 0.5) / 24})
    colors, noon = (
        ["#f0d040", "#204080"],
        alt.Chart(frame[12:13]).mark_rule(color="#00ff00", strokeWidth=2).encode(x="t"),
    )
    chart = tt.two_tone(frame, x="t", y="v", levels=[0, 1], palette=colors, width=480, strip_height=96, render=render)
    page = open_chart(chart + noon, timezone_id=viewer)
    plot = page.plot()
    left, right = np.flatnonzero(np.all(plot[6] == [0, 255, 0], axis=1)).tolist()
    hours = {x: int(read_back(plot[:96, x], colors)[0] * 24) for x in range(480) if x not in (left, right)}
    assert list(dict.fromkeys(hours.values())) == list(range(24))
    assert (hours[left - 1], hours[right + 1]) == (11, 12)
    assert page.labels()["12:00"][0] == pytest.approx(right, abs=1)
    assert page.hover(right + 5, 40)["t"] == f"2021-{day} 12:00"


def test_the_zone_is_named(open_chart):
    frame = pd.DataFrame({"t": pd.date_range("2021-06-01", periods=24, freq="h", tz="Asia/Tokyo"), "v": 1})
    assert "Times are in Asia/Tokyo." in open_chart(tt.two_tone(frame, x="t", y="v", legend=False)).labels("mark")


@RENDERS
@pytest.mark.parametrize(
    "options", [{}, {"width": 8}, {"width": 8, "aggregate": "max"}, {"smooth": 3}, {"resample": 2}]
)
def test_a_tooltip_keeps_every_digit_of_a_large_value(open_chart, render, options):
    values = pd.Series([1234567.5] * 12 + [0] * 4, name="v")
    text = "1,234,567.5" if options else "1234567.5"  # only what was computed has separators
    assert text in open_chart(tt.two_tone(values, render=render, **options)).hover(1, 6).values()


def test_an_images_tooltip_is_right_from_the_first_movement(open_chart):
    frame = pd.DataFrame({"a": np.arange(10), "b": np.arange(10) + 10})
    page = open_chart(tt.two_tone(frame, width=200, render="raster"))
    for x, y, value in ((150, 6, "7"), (50, 6, "2"), (30, 20, "11"), (190, 6, "9")):
        assert page.hover(x, y, moves=1)["value"] == value


def test_a_users_rule_keeps_its_place_in_every_time_zone(open_chart):
    frame = pd.DataFrame({"t": pd.date_range("2021-06-01", periods=24, freq="h"), "v": 1})
    rule = alt.Chart(frame[6:7]).mark_rule(color="#00ff00", strokeWidth=2).encode(x="t")
    for zone in ("America/Los_Angeles", "Pacific/Auckland"):
        plot = open_chart(tt.two_tone(frame, x="t", y="v", width=240) + rule, timezone_id=zone).plot()
        assert np.flatnonzero(np.all(plot[6] == [0, 255, 0], axis=1)).tolist() == [59, 60]


@RENDERS
@pytest.mark.parametrize("saver", [tt.save, lambda chart, path: chart.save(path, inline=True)])
def test_names_stay_text(open_chart, tmp_path, render, saver):
    name = "</script><b>a.b[0]:'\"\\ 東京"
    frame = pd.DataFrame({name: [name, name], "title": ["<!--", "x'\\"], "constructor": [1, 2]})
    chart = tt.two_tone(frame, x="title", y="constructor", series=name, title=name, width=200, render=render)
    saver(chart, tmp_path / "page.html")
    if saver is not tt.save:  # Altair's page, which is drawn as SVG, does not keep the view
        text = (tmp_path / "page.html").read_text()
        (tmp_path / "page.html").write_text(re.sub(r"vegaEmbed\(.#vis", r"window.chart = \g<0>", text))
    page = open_chart(tmp_path / "page.html")
    assert page.hover(50, 6) == {name: name, "title": "<!--", "constructor": "1"}
    assert "&lt;/script&gt;&lt;b&gt;a.b[0]" in page.view("view.toSVG()")
    assert page.page.locator("b").count() == 0


@RENDERS
@pytest.mark.parametrize("density", [1, 1.5, 2])
@pytest.mark.slow
def test_no_seams_on_any_screen(open_chart, render, density):
    colors = ["#f0d040", "#204080"]
    frame = pd.DataFrame({"v": [0.3] * 70})
    chart = tt.two_tone(frame, levels=[0, 1], palette=colors, width=100, render=render)
    inside = open_chart(chart, device_scale_factor=density).plot()[1 : int(12 * density) - 1, 1 : int(99 * density)]
    assert max(read_back(inside[:, x], colors)[1] for x in range(inside.shape[1])) <= 2


def test_raster_charts_side_by_side(open_chart):
    first, second = (tt.two_tone(pd.DataFrame({"v": [n, 9]}), render="raster", width=100) for n in (1, 2))
    assert open_chart((first | first) & (second | first)).hover(10, 6) == {"column": "0", "v": "1"}


def test_a_request_to_the_network_would_be_noticed(open_chart):
    page = open_chart(tt.two_tone(pd.DataFrame({"v": [1, 2]})))
    page.page.evaluate("fetch('https://example.invalid/a/b.js').catch(() => 0)")  # stopped before it leaves
    assert page.problems[0] == "https://example.invalid/a/b.js"
    page.page.close()
    page.problems.clear()
