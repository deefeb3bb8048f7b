"""The color lines view as a still picture."""

import altair as alt
import numpy as np
import pandas as pd
import polars as pl
import pytest
from coloraide import Color

import twotone_vl as tt
from tests.pictures import Picture, rgb

RENDERS = pytest.mark.parametrize("render", ["rects", "raster"])
TOWNS = pd.DataFrame(
    {"town": list("abcd"), "z": [3, 1, None, 2], "kind": list("xyxy"), "Jan": [5, -3, np.nan, 1], "Feb": [6, 0, 9, 2]}
)


def towns(**options):
    return tt.color_lines(TOWNS, series="town", attributes=["z", "kind"], **{"width": 100, "height": 48, **options})


def marks(chart):
    return {kind for kind in ("image", "rect") if f'"type": "{kind}"' in chart.to_json(validate=False)}


@RENDERS
@pytest.mark.parametrize(
    "options",
    [{"sort": "Feb", "brush": [0.5, 1], "brush_sort": "Jan", "reverse": True}, {"sort": "Jan", "brush_values": [1, 5]}],
)
def test_the_picture_is_the_table(render, options):
    picture = Picture(towns(render=render, **options))
    table = tt.color_lines_table(TOWNS, series="town", **options).fillna({"color": "#ffffff"})
    for row in table.itertuples():
        cell = picture.plot[12 * row.rank : 12 * row.rank + 12, 50 * (row.x == "Feb") :][:, :50]
        assert np.all(cell[:, [1, 48]] == rgb(row.color))
    count = table.brushed.sum() // 2
    assert f"{count} of 4 lines brushed ({count / 4:.0%})" in picture.texts()


def test_a_picture_has_a_key_for_the_grays_only_with_a_brush():
    plain, brushed = (set(Picture(towns(sort="Feb", **brush)).texts()) for brush in ({}, {"brush": [0.5, 1]}))
    assert "not brushed" in brushed - plain
    assert {"−3", "0", "9"} <= plain


def test_what_is_written():
    texts = Picture(towns(sort="z", title="Towns", value_title="°C")).texts()
    assert {"Towns", "°C", "no data", "z", "kind", "x (2)", "y (2)", "Jan", "4 lines"} <= set(texts)
    assert {*"abcd", "Sorted by z, lowest at the top"} <= set(texts)
    bare = Picture(towns(height=20, legend=False, split=False)).texts()
    assert not {*"abcd", "no data", "x (2)", "Brushed lines appear here"} & set(bare)


@pytest.mark.parametrize("palette", [None, "blues", "greys", "magma"])
def test_no_palette_resembles_a_gap(palette):
    frame = pd.Series([*range(100), np.nan])
    row = Picture(tt.color_lines(frame, palette=palette, width=101, legend=False)).plot[5, :101]
    colors = [Color("srgb", pixel / 255) for pixel in row]
    assert min(colors[-1].delta_e(color, method="ok") for color in colors[:-1]) > 0.09


def test_lines_with_samples_at_different_x_cover_their_own_spans():
    frame = pd.DataFrame({"s": [*"aaaaaa", *"bbbb"], "t": [0, 1, 2, 3, 8, 9, 0.5, 2.5, 4.5, 6.5], "v": [0, 1] * 5})
    chart = tt.color_lines(frame, x="t", y="v", series="s", width=100, levels=[0, 1], palette=["red", "blue"])
    picture = Picture(chart)
    names = {(255, 0, 0): "r", (0, 0, 255): "b", (255, 255, 255): "-"}
    rows = ["".join(names[tuple(pixel)] for pixel in picture.plot[y, 2:100:5]) for y in (5, 30)]
    assert rows == ["rrbbrrbb--------rrbb", "-rrrrbbbbrrrrbbbb---"]


@pytest.mark.parametrize("lazy", [False, True])
def test_a_spike_survives_reduction(lazy):
    frame = pd.DataFrame({"s": np.repeat(["a", "b"], 50_000), "t": np.tile(np.arange(50_000), 2), "v": 0.0})
    frame.loc[12_345, "v"] = 1
    data = pl.from_pandas(frame).lazy() if lazy else frame
    options = {"aggregate": "max", "width": 100, "palette": ["red", "blue"], "sort": 12_345}
    picture = Picture(tt.color_lines(data, x="t", y="v", series="s", **options))
    assert np.argwhere(picture.plot[[5, 30], :100, 2] > 200).tolist() == [[1, 24]]
    assert "Reduced to fit: each column is the maximum of 500 samples." in " ".join(picture.texts())


@pytest.mark.parametrize("values", [[7], [7, 7], [-1e-12, -2e-12], [1e300, -1e300]])
@pytest.mark.slow
def test_odd_values(values):
    frame = pd.DataFrame({"v": values, "a": 1, "when": pd.Timestamp("2020-01-01")})
    picture = Picture(tt.color_lines(frame, y="v", attributes=["a", "when"], views="all", width=100))
    assert np.array_equal(picture.plot[5, 5], rgb(tt.color_lines_table(frame, y="v").color[0]))


@RENDERS
@pytest.mark.slow
def test_it_combines_with_itself_and_with_a_users_chart(render):
    one, other = towns(render=render), towns(render=render, palette=["#00ff00", "#ff00ff"], levels=[-3, 9], views="all")
    mine = alt.Chart(TOWNS).mark_bar().encode(x="town", y="Feb", color="kind")
    picture = Picture((one | one) & (other | mine))
    assert picture.texts().count("Feb") == 5
    assert min(picture.count("#00ff00"), picture.count("#ff00ff"), picture.count("#4c78a8")) >= 500
    assert not {"config", "padding", "background", "autosize"} & {
        key for key, value in one._kwds.items() if value is not alt.Undefined
    }


def test_charts_that_differ_in_their_unit_alone_keep_their_own_data():
    charts = [tt.color_lines(pd.Series([1, 2, 4]) * unit, width=90) for unit in (1, 1000)]
    assert {"4", "4,000"} <= set(Picture(charts[0] | charts[1]).texts())


def test_a_users_layer_shares_x():
    rule = alt.Chart(pd.DataFrame({"x": ["Feb"]})).mark_rule(color="#00ff00", strokeWidth=2).encode(x="x:N")
    assert np.flatnonzero(np.all(Picture(towns() + rule).plot[5] == [0, 255, 0], axis=1)).tolist() == [74, 75]


def test_auto_chooses_by_the_number_of_cells():
    assert "image" not in marks(tt.color_lines(pd.DataFrame(np.eye(400, 50))))
    assert "image" in marks(tt.color_lines(pd.DataFrame(np.eye(400, 51))))


@pytest.mark.parametrize(
    ("shape", "options", "message"),
    [
        ((20_001, 2), {}, "20,001 lines; the limit is 20,000"),
        ((400, 400), {"render": "rects"}, "render='raster'"),
        ((2, 2), {"width": 16_000, "height": 16_000}, "smaller width="),
        ((1000, 401), {"views": "curves"}, "Leave it out of views="),
        ((2, 2), {"views": "scatter"}, "needs at least 2"),
        ((2, 2), {"link": "a b"}, "letters, digits"),
    ],
)
def test_refusals(shape, options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        tt.color_lines(pd.DataFrame(np.zeros(shape)), columns=range(shape[1]), **options)


def test_linking_says_what_it_needs():
    two = towns(name="one") | towns(name="two", sort="Feb", brush=[0, 0.5])
    assert tt.brushed_series(alt.JupyterChart(two), name="two") == ["b", "d"]
    for call, message in (
        (lambda: tt.brushed(two), "name=: 'one', 'two'"),
        (lambda: tt.brushed(two, name="tow"), "Did you mean 'two'"),
        (lambda: tt.brushed(alt.Chart(TOWNS).mark_bar()), "has no brush"),
        (lambda: tt.brushed(towns(), series=["a", "b"]), "a column for each of 'town'"),
        (lambda: tt.brushed_series(two), "JupyterChart"),
    ):
        with pytest.raises(tt.TwoToneError, match=message):
            call()


@RENDERS
def test_the_legend_and_the_ticks_tell_the_data(render):
    months = pd.date_range("2020-01-01", periods=12, freq="MS", tz="Europe/Paris")
    frame = pd.DataFrame({"t": months, "share": np.arange(12) / 10})
    x = alt.X("t").axis(format="%b", tickCount="month")
    y = alt.Y("share").title("Share").scale(domain=[0, 1.2])
    picture = Picture(tt.color_lines(frame, x=x, y=y, levels=6, value_format=".0%", width=732, render=render))
    ticks = {item["text"]: round(item["x"]) for item in picture.items("text", "axis-label")}
    labels = {item["text"]: item for item in picture.items("text", "legend-label")}
    left, top = (round(corner) for corner in picture.scene["origin"])
    for month, share in (("Mar", "20%"), ("Jul", "60%"), ("Nov", "100%")):
        label = labels[share]
        key = picture.pixels[top + round(label["y"]) - 14, left + round(label["x"])]
        assert np.abs(picture.plot[5, ticks[month] + 2] - key).max() <= 8
        assert np.abs(picture.plot[5, ticks[month] - 3] - key).max() > 8
    assert "Share" in picture.texts() and "Times are in Europe/Paris." in " ".join(picture.texts())


@RENDERS
def test_the_table_of_a_width_is_the_picture(render):
    hours = pd.date_range("2020-01-01", periods=480, freq="h")
    values = np.random.default_rng(0).normal(size=3 * 480)
    frame = pd.DataFrame({"t": np.tile(hours, 3), "s": np.repeat([7, 8, 9], 480), "v": values})
    options = {"x": "t:T", "y": "max(v)", "series": "s", "width": 20, "sort": "2020-01-04", "origin": "first"}
    table, daily = tt.color_lines_table(frame, **options), values.reshape(3, 20, 24).max(axis=2)
    assert np.array_equal(table.value, daily.ravel())
    assert table["rank"][::20].tolist() == daily[:, 3].argsort().argsort().tolist()
    mark = alt.Chart(pd.DataFrame({"id": ["8"]})).mark_rule(stroke="#00ff01").encode(y="id:N")
    picture = Picture(tt.color_lines(frame, render=render, **options) + mark)
    drawn = picture.plot[24 * table["rank"] + 5, np.tile(np.arange(20), 3)]
    assert np.array_equal(drawn, [rgb(color) for color in table.color])
    assert [item["y"] for item in picture.items("rule", "mark")] == [24 * table["rank"][20] + 12]


@RENDERS
@pytest.mark.parametrize(
    ("x", "expected"),
    [
        (alt.X("t").scale(domain=[1, 3]), "bbrr-"),
        (alt.X("t").scale(reverse=True), "brbr-"),
        (alt.X("t:O").scale(reverse=True), "brbr-"),
    ],
)
def test_the_scale_of_x(render, x, expected):
    frame = pd.DataFrame({"t": range(4), "v": [0, 1, 0, 1]})
    chart = tt.color_lines(
        frame, x=x, y="v", width=80, levels=[0, 1], palette=["red", "blue"], brush=[0, 1], render=render
    )
    picture, names = Picture(chart), {(255, 0, 0): "r", (0, 0, 255): "b", (255, 255, 255): "-"}
    for row in (picture.plot[5], picture.plot[-12]):  # the split view too
        assert "".join(names[tuple(pixel)] for pixel in row[5:100:20]) == expected


def test_a_filter_on_samples_and_one_that_leaves_room_for_names():
    colors = {"levels": [-3, 9], "palette": ["#ff0000", "#ff0000"]}
    cells = Picture(towns(**colors).transform_filter("datum.value > 1 && datum.x == 'Feb'")).plot[:36, :100]
    assert np.all(cells[:, 50:] == [255, 0, 0]) and np.all(cells[:, 1:49] == 255)
    few = Picture(towns(height=30).transform_filter(alt.datum.kind == "y"))
    assert set("abcd") & set(few.texts("mark")) == {"b", "d"}


def test_a_picture_with_no_brush_has_no_room_for_the_split_view():
    plain, brushed = Picture(towns()), Picture(towns(brush=[0, 1]))
    assert plain.pixels.shape == Picture(towns(split=False)).pixels.shape
    assert len(brushed.pixels) >= len(plain.pixels) + 48 and "Brushed lines appear here" not in plain.texts()


def test_notes_say_what_was_done():
    frame = pd.DataFrame(
        {"a": np.arange(1.0, 49), "b": 100.0 + np.arange(48) ** 2}, pd.date_range("2020", periods=48, freq="h")
    )
    options = {"resample": "6h", "derive": "percent", "x_range": ["2020-01-01 06:00", "2020-01-01 12:00"]}
    assert tt.color_lines_table(frame, **options).value[:2].tolist() == pytest.approx([600 / 3.5, 1200 / 3.5])
    said = " ".join(Picture(tt.color_lines(frame, scale_by="series", **options)).texts())
    assert all(words in said for words in ("% change", "mean of 6 hours", "each series on its own scale", "high"))


def test_a_picture_has_strips_and_their_key_only_with_a_brush():
    plain = Picture(towns(split="strips"))
    brushed = Picture(towns(split="strips", brush=[0, 0.5], value_title="°C"))
    assert np.array_equal(plain.pixels, Picture(towns(split=False)).pixels)
    assert brushed.texts("legend-title").count("°C") == 2
    assert [name for name in brushed.texts("mark") if name in list("abcd")] == ["a", "b"]


@pytest.mark.parametrize(
    ("render", "options"),
    [("raster", {"scale": "log"}), ("rects", {"scale_by": "series"}), ("raster", {"origin": "mean", "levels": 4})],
)
def test_strips_in_the_split_view_are_those_of_two_tone(render, options):
    frame = pd.DataFrame({"a": [0, 12, np.nan, 340, 95], "b": [7, 1, 64, 210, 3]}, pd.date_range("2020", periods=5))
    options = {"palette": "viridis", "width": 100, "legend": False, "scale": "linear", **options}
    split = Picture(tt.color_lines(frame, split="strips", brush=[0, 1], render=render, **options))
    strips = Picture(tt.two_tone(frame, render="rects", **options))
    top = next(item["y"] for item in split.items("text", "mark") if item["text"] == "a") - 6
    ours = [item | {"y": item["y"] - top} for item in split.items("rect", "mark") if item["y"] >= top]
    assert len(ours) > 10
    thick = ([item for item in own if item["height"] > 1 / 16] for own in (ours, strips.items("rect", "mark")))
    both = (sorted(own, key=lambda item: (item["x"], item["y"])) for own in thick)
    for one, other in zip(*both, strict=True):
        assert (one["fill"], one["x"], one["width"]) == (other["fill"], other["x"], other["width"])
        assert (one["y"], one["height"]) == pytest.approx((other["y"], other["height"]), abs=1 / 16)
    assert {text for text in split.texts() if " to " in text} == {text for text in strips.texts() if " to " in text}


def test_strips_add_little_to_a_large_page():
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(100, 400)).cumsum(axis=0).round(1))
    plain, strips = (len(tt.color_lines(frame, split=split).to_json(validate=False)) for split in (True, "strips"))
    assert strips - plain < 3.5 * frame.size


def test_groups_need_room():
    with pytest.raises(tt.TwoToneError, match=r"height=40 leaves no room .* 2 groups"):
        towns(group_by="kind", height=40)
