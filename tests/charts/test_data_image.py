import runpy

import altair as alt
import numpy as np
import pandas as pd
import pytest
from coloraide import Color

import twotone_vl as tt
from tests.pictures import Picture, rgb

RENDERS = pytest.mark.parametrize("render", ["rects", "raster"])
GRAYS = tt.palettes.grayscale()
POINTS = pd.DataFrame({"v": [0, 1, 10, 14], "w": [0, 0, 0, 0]}, index=list("abcd"))


def css(pixel):
    return "#" + bytes(pixel.astype(np.uint8)).hex()


@RENDERS
def test_each_cell_has_its_color_in_its_place(gallery_data, render):
    states = tt.read_table(gallery_data / "us_states_2009.csv")
    cuts = {"groups": 3, "column_groups": 2}
    plot = Picture(tt.data_image(states, palette=GRAYS, cell_labels="none", render=render, **cuts)).plot
    table = tt.data_image_table(states, **cuts)
    y, x = table.row_order * 17, table.column_order * 64
    for down, across in ((2, 2), (15, 62)):  # a gap takes the two pixels after it and the one before
        assert np.abs(plot[y + down, x + across, 0] - table.scaled * 255).max() <= 0.5
    gap_y, gap_x = y[table.group == 2].min(), x[table.column_group == 2].min()
    assert np.all(plot[gap_y - 1 : gap_y + 2, :384] == 255) and np.all(plot[:867, gap_x - 1 : gap_x + 2] == 255)


def test_the_dendrogram_joins_at_the_right_heights():
    picture = Picture(tt.data_image(POINTS[["v"]], method="single", optimal_ordering=False, groups=2))
    upright = [rule for rule in picture.items("rule", "mark") if rule["x"] == rule["x2"] < 0]
    dashed = [rule for rule in upright if rule.get("strokeDash")]
    joins = sorted((round(-20 - rule["x"], -1), rule["y"], rule["y2"]) for rule in upright if rule not in dashed)
    assert joins == [(10, 10.5, 30.5), (40, 50.5, 70.5), (90, 20.5, 60.5)]  # the distances are 1, 4 and 9
    assert [-110 < rule["x"] < -60 for rule in dashed] == [True]


def test_a_crowded_dendrogram_leaves_out_the_branches_that_would_run_together():
    pairs = pd.DataFrame({"v": [0, 1, 10, 11, 100, 101, 110, 111]})
    picture = Picture(tt.data_image(pairs, method="single", optimal_ordering=False, height=16))
    rules = [rule for rule in picture.items("rule", "mark") if rule["x"] < 0]
    joins = sorted((rule["y"], rule["y2"]) for rule in rules if rule["x"] == rule["x2"])
    assert joins == [(2.5, 6.5), (4.5, 12.5), (10.5, 14.5)]  # the rows of a pair are only 2 pixels apart
    stems = [rule for rule in rules if rule["strokeOpacity"] < 1]
    assert sorted((rule["y"], rule["x"]) for rule in stems) == [(y, -7.5) for y in (2.5, 6.5, 10.5, 14.5)]


def test_a_row_that_a_group_leaves_alone_on_a_line_is_not_named_among_pooled_ones():
    frame = pd.DataFrame({"v": range(90), "kind": ["a"] * 44 + ["b", "c"] + ["d"] * 44}).rename("row {}".format)
    texts = Picture(tt.data_image(frame, group_by="kind", sort="input", height=39)).texts()
    assert {"a", "b", "c", "d"} <= set(texts) and [text for text in texts if text.startswith("row ")] == []


def test_real_ranges_side_colors_and_other_text():
    frame = POINTS.assign(w=[5, None, 5, 5], kind=["x", "y", "x", None], code=list("pqrs"))
    picture = Picture(tt.data_image(frame, sort="input", sort_columns="input", cell_labels="none"))
    under = [item["text"] for item in picture.items("text") if item["y"] > 80 and item["x"] == 32]
    assert under == ["14", "5.5", "0", "6.85", "0"]
    assert {"x (2)", "y (1)", "blank: no data (1)", "no data"} <= set(picture.texts())
    assert "On hover only" not in " ".join(picture.texts())
    left, top = map(round, picture.scene["origin"])
    strip = [css(picture.pixels[top + y, left - 10]) for y in (10, 30, 50, 70)]
    assert strip == [*tt.palettes.categorical(2), strip[0], "#ffffff"]


@pytest.mark.parametrize("palette", ["ember", "balance", "grayscale", "heat", "hsv"])
def test_gaps_and_zeros_look_like_no_value(palette):
    chart = tt.data_image({"v": [None, 0, 1, 9]}, scale="log", sort="input", palette=palette)
    gap, zero = map(css, Picture(chart).plot[[10, 30], 3])
    for special, others in ((gap, [zero]), (zero, [])):
        assert min(Color(special).delta_e(c, method="2000") for c in [*tt.palettes.get(palette, n=30), *others]) > 10


def test_signed_values_are_neutral_at_zero():
    for options, values in (({"scale_by": "all"}, [-1, 0, 9]), ({"scale": "zscore"}, [1, 2, 3])):
        plot = Picture(tt.data_image({"v": values}, sort="input", **options)).plot
        assert plot[10, 3, 2] > plot[10, 3, 0] and plot[50, 3, 0] > plot[50, 3, 2]
        assert np.abs(plot[30, 3] - rgb(tt.palettes.get("balance", n=3)[1])).max() <= 3


def test_labels_read_on_any_background():
    frame = pd.DataFrame({"v": np.arange(12) * 1.5}, index=[f"row {i}" for i in range(12)])
    picture = Picture(tt.data_image(frame, palette="heat", sort="input"))
    labels = [item for item in picture.items("text") if item["x"] == 32 and 0 < item["y"] < 240]
    assert [item["text"] for item in labels[:3]] == ["0.0", "1.5", "3.0"]
    assert min(Color(item["fill"]).contrast(css(picture.plot[int(item["y"]), 2])) for item in labels) > 4.5
    on_black = Picture(tt.data_image(frame, palette="heat", sort="input", cell_labels="names")).plot[:20, :40]
    assert np.all(on_black > 240, axis=2).sum() > 30


def test_logluv_keeps_ten_thousand_to_one_apart():
    data = {"v": [1, 2, 10, 100, 1000, 5000, 10_000]}

    def steps(**options):
        plot = Picture(tt.data_image(data, sort="input", **options)).plot
        return np.diff([Color(css(pixel)).get("lab-d65.l") for pixel in plot[10:140:20, 2]])

    plain, bright, linear = steps(scale="logluv"), steps(scale="logluv", exposure=6), steps(palette="logluv")
    assert plain.min() > 3 and linear[:2].max() < 0.5
    assert bright[0] > 1.6 * plain[0]


def test_many_rows_are_pooled_into_images_and_say_so():
    values = np.tile(np.arange(3000.0)[:, None], 40)
    chart = tt.data_image(values, sort="input", sort_columns="input", palette=GRAYS, legend=False)
    picture = Picture(chart)
    assert len(picture.items("image")) == 1000
    assert np.abs(picture.plot[:1000, 100, 0] - np.linspace(0, 255, 1000)).max() <= 1
    assert "mean of about 3 of the 3,000 rows" in " ".join(picture.texts())


def test_the_colleges_are_legible(reference_data):
    picture = Picture(tt.data_image(tt.read_table(reference_data / "college_scorecard_2020.csv"), render="raster"))
    names = sorted(item["y"] for item in picture.items("text", "axis-label") if item["y"] > 0)
    assert len(names) == 66 and set(np.diff(names)) == {16}
    assert {"Public (418)", "143,372"} <= set(picture.texts())


def test_the_heavy_cars_of_the_gallery_are_american(gallery_data):
    cars = runpy.run_path(str(gallery_data.parent / "examples/image_cars.py"))["cars"]
    table = tt.data_image_table(cars, label="Name", scale="zscore", groups=3)
    heaviest = table.query("column == 'Weight in lbs'").groupby("group").value.mean().idxmax()
    assert set(table.Origin[table.group == heaviest]) == {"USA"}


@pytest.mark.parametrize("scale", ["range", "zscore", "rank", "log", "logluv"])
def test_odd_tables_draw(scale):
    tables = [{"v": [3]}, {"v": [0, 0]}, {"v": [1e-300, 1.7e308], "w": [None, None], "x": [1e9, 1e9 + 1]}]
    charts = [tt.data_image(table, scale=scale, scale_by=by) for table in tables for by in ("variable", "all")]
    picture = Picture(alt.hconcat(*charts).to_dict(validate=False))
    cells = [item for item in picture.items("rect") if item.get("fill") not in (None, "transparent")]
    assert sum(item["height"] in (20, 21) and item["width"] >= 64 for item in cells) == 2 * 9
    assert not any("nan" in text.lower().split() or "inf" in text for text in picture.texts())


@pytest.mark.parametrize(("render", "scale"), [("rects", "logluv"), ("raster", "range")])
def test_it_combines(render, scale):
    chart, other = (tt.data_image(frame, render=render, scale=scale) for frame in (POINTS, POINTS + 1))
    bars = alt.Chart(POINTS).mark_bar().encode(x="v:O", y="v", color="w:N")
    alone = Picture(chart)
    color = css(alone.plot[2, 2]), css(alone.plot[2, 126])
    count = sum(map(alone.count, color))
    assert sum(map(Picture((chart | chart) & (chart | chart)).count, color)) == pytest.approx(4 * count, rel=0.1)
    beside = Picture(bars | chart | other)
    assert beside.count("#4c78a8") > 1000 and sum(map(beside.count, color)) >= 0.9 * count


@pytest.mark.parametrize(("groups", "y"), [(None, 50), (2, 50)])
def test_a_users_layer_finds_a_cell(groups, y):
    mark = alt.Chart(pd.DataFrame({"r": ["c"], "c": ["w"]})).mark_square(color="#00ff00", opacity=1)
    options = {"sort_columns": "input", "optimal_ordering": False, "groups": groups}
    plot = Picture(tt.data_image(POINTS, **options) + mark.encode(x="c:N", y="r:N")).plot
    assert np.argwhere(np.all(plot == [0, 255, 0], axis=2)).mean(axis=0) == pytest.approx([y, 96], abs=1)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ({"a": range(61), "b": range(61)}, {"attributes": "b:N"}, "61 distinct"),
        (POINTS, {"exposure": 1}, "scale='logluv'"),
        (POINTS, {"scale": "logluv", "palette": "heat"}, "chromaticity="),
        (POINTS, {"palette": "tableau10"}, "no order"),
        (POINTS, {"cell_labels": "values", "height": 8}, "width=128 and height=44"),
        (np.eye(20), {"width": 10}, "width=20 or more"),
        (np.eye(20), {"height": 10, "cell_labels": "names"}, "a line for each row"),
        (np.eye(400), {"render": "rects", "sort": "input", "sort_columns": "input"}, "render='raster'"),
    ],
)
def test_bad_input(data, options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        tt.data_image(data, **options)


def test_cells_on_one_scale_have_one_number_format():
    matrix = pd.DataFrame({"p": [1, -0.178], "q": [-0.0000906, 0.00715]}, index=["r", "s"])
    assert {"1.00", "−0.18", "0.00", "0.01"} <= set(Picture(tt.data_image(matrix, scale_by="all")).texts())


def test_whole_numbers_get_whole_ticks():
    texts = Picture(tt.data_image(pd.DataFrame({"p": [1, 2], "q": [4, 5]}), scale_by="all", summary=False)).texts()
    assert "3" in texts and "1.5" not in texts
