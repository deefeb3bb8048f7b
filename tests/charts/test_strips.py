import itertools

import altair as alt
import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import Picture, read_back, rgb
from twotone_vl.charts.vega.text import number_labels

COLORS = ["#f7efad", "#40b0a0", "#d03030", "#202060"]
SCALE = {"levels": [0, 10, 20, 30], "palette": COLORS}
WHITE = rgb("#ffffff")


def strips(values, x=None, **options):
    frame = pd.DataFrame({"t": range(len(values)) if x is None else x, "v": values})
    return tt.two_tone(frame, x="t", y="v", **options)


def row_names(picture, names):
    items = [item for item in picture.items("text") if str(item["text"]) in names]
    return [item["text"] for item in sorted(items, key=lambda item: (item["x"], item["y"]))]


@pytest.mark.parametrize("render", ["rects", "raster"])
@pytest.mark.filterwarnings("ignore:.*alternate too fast")
@pytest.mark.parametrize(("width", "zoom"), [(240, 1), (333, 1), (333, 2)])
def test_every_value_can_be_read_back_from_the_pixels(render, width, zoom):
    values = np.random.default_rng(1).uniform(0, 30, (120, 3))
    values[:4, 0] = [0, 10, 20, 30]
    plot = Picture(tt.two_tone(pd.DataFrame(values), width=width, render=render, **SCALE), zoom).plot
    for strip, x in itertools.product(range(3), range(width * zoom)):
        place, off_blend = read_back(plot[strip * 14 * zoom :][: 12 * zoom, x], COLORS)
        assert off_blend <= 2
        sample = np.searchsorted(np.arange(1, 120) * width / 120, x // zoom + 0.5)  # under the pixel's center
        assert place * 10 == pytest.approx(values[sample, strip], abs=0.51 * 10 / 12)  # half a pixel


def test_the_boundary_is_anti_aliased():
    column = Picture(strips([10 * 3.5 / 12], **SCALE)).plot[:12, 5]
    assert column[8] == pytest.approx((rgb(COLORS[0]) + rgb(COLORS[1])) / 2, abs=2)


def test_no_seams_when_stretched_to_fractional_pixels():
    plot = Picture(strips([15] * 50, width=100, **SCALE).properties(width=237)).plot
    assert np.abs(plot[:6, :237] - rgb(COLORS[1])).max() <= 1
    assert np.abs(plot[7:12, :237] - rgb(COLORS[2])).max() <= 1


@pytest.mark.parametrize("font_size", [10, 15])
def test_the_legend_reads_as_the_strips_do(font_size):
    chart = strips([1, 29], value_title="Depth (m)", **SCALE).configure_legend(labelFontSize=font_size)
    picture = Picture(chart)
    assert picture.texts("legend-title") == ["Depth (m)"]
    ticks = {item["text"]: item for item in picture.items("text", "legend-label")}
    left, top = (round(corner) for corner in picture.scene["origin"])
    for low, high, place in (("0", "10", 0.5), ("10", "20", 1.5), ("20", "30", 2.5)):
        x, y = int(ticks[low]["x"] + ticks[high]["x"]) // 2, round(ticks[low]["y"]) - 17
        assert read_back(picture.pixels[top + y :][:12, left + x], COLORS)[0] == pytest.approx(place, abs=0.06)


@pytest.mark.parametrize("render", ["rects", "raster"])
@pytest.mark.parametrize("layout", [{}, {"n_columns": 2}, {"wrap": "year"}, {"x": "month(t)"}])
def test_each_month_is_drawn_at_its_label(render, layout):
    days = pd.date_range("2021-01-01", "2021-12-31")
    frame = pd.concat([pd.DataFrame({"t": days, "v": 2.5 * days.month - 1, "s": name}) for name in "ab"])
    options = {"x": "t", "y": "mean(v)", "series": "s", "width": 730, "render": render}
    picture = Picture(tt.two_tone(frame, **options | layout, **SCALE))
    months = {f"{day:%b}": day.month for day in days}
    labels = [(item, months.get(str(item["text"]).strip("\u200b"))) for item in picture.items("text", "axis-label")]
    labels = [(item, month) for item, month in labels if month and item["opacity"]]
    assert len(labels) >= 11
    for item, month in labels:
        assert read_back(picture.plot[:12, round(item["x"]) + 3], COLORS)[0] * 10 == pytest.approx(
            2.5 * month - 1, abs=0.5
        )


@pytest.mark.parametrize("render", ["rects", "raster"])
def test_gaps_are_bare_with_a_line(render):
    picture = Picture(strips([5, np.nan, 5, 5, 5], x=[0, 1, 2, 3, 5], width=60, render=render, **SCALE))
    for x in (10, 19, 40, 49):
        assert np.all(np.delete(picture.plot[:12, x], 6, axis=0) == WHITE)
        assert np.all(picture.plot[6, x] < 200)
    assert all(np.all(picture.plot[0, x] == rgb(COLORS[0])) for x in (9, 20, 39, 50))
    assert "no data" in picture.texts()


def test_clamped_values_are_marked():
    with pytest.warns(tt.TwoToneWarning):
        picture = Picture(strips([30, 99, 0, -5], width=40, **SCALE))
    assert picture.plot[2, [5, 15]].tolist() == [rgb(COLORS[3]).tolist(), WHITE.tolist()]
    assert picture.plot[9, [25, 35]].tolist() == [rgb(COLORS[0]).tolist(), [0, 0, 0]]
    assert {"above 30", "below 0"} <= set(picture.texts())


@pytest.mark.parametrize("values", [[7], [0, 0], [-3, -3], [1e-200, 2e-200], [-1e300, 1e300], [1e9 + 0.1, 1e9 + 0.2]])
def test_odd_values_draw_with_distinct_thresholds(values):
    picture = Picture(strips(values))
    labels = [item["text"] for item in picture.items("text", "legend-label") if item["align"] == "center"]
    labels = list(filter(None, labels))
    assert len(set(labels)) == len(labels) > 1 and max(map(len, labels)) < 18
    assert np.all(np.any(picture.plot[:12, 1] != WHITE, axis=1))


@pytest.mark.parametrize("word", ["if", "constructor", "__proto__", "toString"])
def test_javascripts_own_words_are_names_like_any_other(word):
    frame = pd.DataFrame({word: [word, word], "t": [word, "b"], "v": [1, 2]})
    assert Picture(tt.two_tone(frame, x="t", y="v", series=word, legend=False)).texts().count(word) == 2


def test_labels_keep_the_digits_that_matter():
    assert number_labels([1e9 + 0.15, 1e9 + 0.175]) == ["1,000,000,000.15", "1,000,000,000.175"]
    assert number_labels([-2.5e6, 0, 5e3]) == ["−2.5M", "0", "5k"]


def test_the_variables_of_one_series_have_no_series_name():
    picture = Picture(tt.two_tone(pd.DataFrame({"a": [1, 2], "b": [3, 4]}), y=["a", "b"], scale_by="variable"))
    assert [item["text"] for item in picture.items("text") if item["align"] == "right"] == ["a", "b"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, ["b10", "C", "b2"]),
        ({"sort": "name"}, ["b2", "b10", "C"]),
        ({"sort": "mean"}, ["C", "b2", "b10"]),
        ({"sort": "max", "reverse": True}, ["b2", "b10", "C"]),
        ({"sort": ["b2"]}, ["b2", "b10", "C"]),
    ],
)
def test_order(options, expected):
    frame = pd.DataFrame({"b10": [5, 5], "C": [1, 1], "b2": [0, 8]})
    assert row_names(Picture(tt.two_tone(frame, **options)), expected) == expected


def test_hundreds_of_strips_flow_into_columns(gallery_data):
    frame = pd.read_csv(gallery_data / "world_fertility.csv")
    picture = Picture(tt.two_tone(frame, series="Country Code"))
    assert row_names(picture, set(frame["Country Code"])) == frame["Country Code"].tolist()
    assert picture.scene["height"] < 1300 and picture.scene["width"] < 1400


@pytest.mark.parametrize(
    ("x", "wrap", "rows", "ticks"),
    [
        (
            pd.date_range("2024-01-03", periods=240, freq="h"),
            "week",
            ["2024  Jan 1", "Jan 8"],
            ["Mon", "Sun"],
        ),
        (
            pd.date_range("2024-01-03", periods=48, freq="h"),
            "day",
            ["2024  Jan 3", "Jan 4"],
            ["00:00", "12:00"],
        ),
        (pd.date_range("2023-12-01", periods=62), "month", ["2023  Dec", "2024  Jan"], ["1", "15"]),
        (pd.date_range("2023-01-01", periods=24, freq="MS"), "year", ["2023", "2024"], ["Jan", "Dec"]),
        (range(100, 140), 20, ["100", "120"], ["+0", "+10"]),
    ],
)
def test_wrap(x, wrap, rows, ticks):
    picture = Picture(strips(np.arange(len(x)) * 30 / len(x), x=x, wrap=wrap, legend=False, **SCALE))
    assert [item["text"] for item in picture.items("text") if item["align"] == "right"] == rows
    assert set(ticks) <= set(picture.texts())
    assert read_back(picture.plot[14:26, 0], COLORS)[0] == pytest.approx(1.5, abs=0.04)


def test_a_scale_for_each_series_shows_its_range():
    frame = pd.DataFrame({"small": [0, 3, 6], "large": [100, 400, 700]})
    picture = Picture(tt.two_tone(frame, scale_by="series", width=30))
    assert {"0 to 6", "100 to 700"} <= set(picture.texts())
    assert np.array_equal(picture.plot[:12, :30], picture.plot[14:26, :30])


def test_a_large_table_needs_no_global_setting(weather):
    chart = tt.two_tone(weather, x="time", y="temp_f", series="station", wrap="week")
    assert "text/html" in chart._repr_mimebundle_()
    assert "100.04 (EWR, 2013-07-18 14:00)" in chart.to_dict()["description"]
    with pytest.raises(alt.MaxRowsError):
        alt.Chart(weather).mark_point().to_dict()


@pytest.mark.parametrize("render", ["rects", "raster"])
def test_it_combines_with_itself_and_other_charts(render):
    chart = strips([0, 15, 30], render=render, legend=False, **SCALE)
    other = alt.Chart(pd.DataFrame({"a": ["p"], "b": [1]})).mark_bar().encode(x="a", y="b", color="a")
    alone = Picture(chart).count(COLORS[3])
    assert alone > 500
    assert Picture(chart | chart).count(COLORS[3]) == 2 * alone
    assert Picture((chart | chart) & (chart | chart)).count(COLORS[3]) == 4 * alone
    beside = Picture(other | chart)
    assert beside.count(COLORS[3]) == alone and beside.count("#4c78a8") > 1000


def test_layers_land_in_data_coordinates():
    frame = pd.DataFrame({"a": 1.0, "b": 2.0}, index=pd.date_range("2024-01-01", periods=10))
    note = alt.Chart(pd.DataFrame({"day": [pd.Timestamp("2024-01-04")], "who": ["b"]}))
    rule, label = (
        note.mark_rule(color="#00ff00").encode(x="day"),
        note.mark_text(text="here").encode(x="day", y="who"),
    )
    picture = Picture(tt.two_tone(frame, width=200) + rule + label)
    assert [item["x"] for item in picture.items("rule", "mark")] == [60]
    assert [(item["x"], item["y"]) for item in picture.items("text") if item["text"] == "here"] == [(60, 20)]
    assert "day" not in picture.texts()


@pytest.mark.parametrize("builder", [tt.two_tone, tt.color_lines])
def test_keys_that_read_alike_keep_their_own_rows(builder):
    frame = pd.DataFrame({"p": ["a", None], "q": [None, "a"], "t": 0, "v": [1, 2]})
    assert Picture(builder(frame, x="t", y="v", series=["p", "q"])).texts("axis-label")[-2:] == ["a", "a (2)"]
