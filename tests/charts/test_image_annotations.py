"""What users of clustermap and pheatmap ask of a data image, read from the picture."""

import itertools
import json

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import twotone_vl as tt
from tests.pictures import Picture, rgb
from twotone_vl.cli import main

RENDERS = pytest.mark.parametrize("render", ["rects", "raster"])
AS_GIVEN = {"sort": "input", "sort_columns": "input", "cell_labels": "none", "summary": False}
GENES = pd.DataFrame(
    {"p": [0, 10, 1, 11, 5], "q": [51, 9, 52, 8, 255], "r": [1, 11, 2, 12, 6], "set": list("ababa")},
    index=list("vwxyz"),
)
SAMPLES = pd.DataFrame({"arm": ["drug", "none", "drug"], "age": [20.0, 70, 45]}, index=list("pqr"))
R = pd.DataFrame([[1, -0.5, 0.9], [-0.5, 1, -0.2], [0.9, -0.2, 1]], index=list("abc"), columns=list("abc"))


def css(pixel):
    return "#" + bytes(pixel.astype(np.uint8)).hex()


def at(picture, x, y):
    left, top = picture.scene["origin"]
    return picture.pixels[int(top + y), int(left + x)]


def placed(picture, role):
    """The visible texts of a role, each with its x and y."""
    return {"".join(i["text"]): (i["x"], i["y"] + i.get("dy", 0)) for i in picture.items("text", role) if i.get("text")}


def legend_colors(picture):
    """The color of the ramp over each of the legend's labels."""
    return {text: at(picture, x, y - 12) for text, (x, y) in placed(picture, "legend-label").items()}


@pytest.mark.parametrize(
    ("options", "values", "labels"),
    [
        ({"scale_by": "all"}, [-5, 0, 20, 40, 45], {"0": 1, "20": 2, "40": 3}),
        ({"scale_by": "all", "scale": "log"}, [0.5, 1, 100, 10_000, 20_000], {"1": 1, "100": 2, "10,000": 3}),
        ({"levels": [0, 1, 10, 100]}, [-3, 1, 10, 100], {"1": 1, "10": 2}),
        ({"levels": [0, 0.4], "value_format": ".0%"}, [0.1, 0.3, 0.9], {"10%": 0, "30%": 1}),
        ({"scale": "zscore"}, [1, 2, 3], {"0": 1}),
        ({"scale": "rank"}, [1, 2, 30, 400, 5000], {"25": 1, "75": 3}),
        ({"scale": "logluv", "scale_by": "all", "exposure": 2}, [0.5, 10, 100, 2000], {"10": 1, "100": 2}),
        ({}, [2, 4, 6], {"halfway": 1}),
    ],
)
def test_the_legend_has_each_cells_color_over_its_value(options, values, labels):
    picture = Picture(tt.data_image({"v": values}, **AS_GIVEN, **options))
    colors = legend_colors(picture)
    for label, row in labels.items():
        assert np.abs(colors[label] - picture.plot[20 * row + 10, 9]).max() <= 5, label


@RENDERS
def test_each_name_stands_at_its_row_or_column(render):
    values = np.random.default_rng(0).permutation(256)[:240].reshape(120, 2) * 1.0
    frame = pd.DataFrame(values, index=[f"r{i % 119}" for i in range(120)], columns=["v", "w"])
    chart = tt.data_image(frame, levels=[0, 255], palette="grayscale", groups=3, render=render)
    picture = Picture(chart)
    names = placed(picture, "axis-label")
    rows = {text: y for text, (_, y) in names.items() if y > 0}
    assert len(rows) >= 59 and "120 rows, one in 2 named" in " ".join(picture.texts())
    for (row, y), column in itertools.product(rows.items(), "vw"):
        assert at(picture, names[column][0], y)[0] in np.atleast_1d(frame.loc[row, column])


def test_levels_give_two_charts_one_scale_and_the_origin_is_neutral():
    one, other = (Picture(tt.data_image({"v": v}, levels=[-2, 8], **AS_GIVEN)) for v in ([3, 0, 8], [3, -1, 30]))
    assert css(one.plot[10, 9]) == css(other.plot[10, 9]) and css(one.plot[50, 9]) == css(other.plot[50, 9])
    assert np.abs(one.plot[30, 9] - rgb("#ebe8e2")).max() <= 2
    assert "≥ 8" in other.texts("legend-label") and "8" in one.texts("legend-label")
    plot = Picture(tt.data_image({"v": [9, 10, 19]}, origin=10, palette=["blue", "white", "red"], **AS_GIVEN)).plot
    assert plot[30, 9].min() >= 252 and plot[10, 9, 2] > plot[10, 9, 0] and plot[50, 9, 0] > plot[50, 9, 2]


@RENDERS
def test_groups_and_attributes_of_rows_and_columns(render):
    colors = {"arm": {"drug": "#ff0000", "none": "#0000ff"}, "age": "grayscale"}
    groups = {"group_by": "set", "column_group_by": "arm", "column_attributes": SAMPLES, "attribute_colors": colors}
    picture = Picture(tt.data_image(GENES, **groups, levels=[0, 255], palette="grayscale", render=render))
    names, others = placed(picture, "axis-label"), placed(picture, "mark")
    assert {n for n in "vwxyz" if names[n][1] < 60} == set("vxz") and abs(names["v"][1] - names["x"][1]) == 20
    assert [others[group][1] for group in "ab"] == [30, 80] and [others[g][0] for g in ("drug", "none")] == [64, 160]
    for row, column in itertools.product("vwxyz", "pqr"):
        assert at(picture, names[column][0] - 25, names[row][1])[0] == GENES.loc[row, column]
    assert np.all(picture.plot[59:62, :192] == 255) and np.all(picture.plot[:100, 127:130] == 255)
    arms, ages = ([at(picture, names[column][0], others[strip][1]) for column in "pqr"] for strip in ("arm", "age"))
    assert list(map(css, arms)) == ["#ff0000", "#0000ff", "#ff0000"]
    assert ages[0][0] == 0 and ages[1][0] == 255 and 90 < ages[2][0] < 140
    assert {"drug (2)", "none (1)", "20", "70"} <= set(picture.texts("legend-label"))
    beside = [rule for rule in picture.items("rule", "mark") if rule.get("strokeCap") and rule["x"] < 0]
    assert len(beside) == 3 * 3 and all((rule["y"] < 60) == (rule["y2"] < 60) for rule in beside)


def test_sixty_floats_get_a_ramp_and_codes_do_not():
    frame = pd.DataFrame({"v": range(60), "size": np.linspace(0, 6, 60), "code": np.arange(60) % 2})
    picture = Picture(tt.data_image(frame, attributes=["size", "code:N"], **AS_GIVEN))
    lightness = [at(picture, -26, 15 * row + 7).sum() for row in range(60)]
    assert np.all(np.diff(lightness) <= 0) and len(set(lightness)) > 25
    assert [t for t in picture.texts("legend-label") if t] == ["min", "halfway", "max", "0", "6", "0 (30)", "1 (30)"]


@RENDERS
@pytest.mark.parametrize("triangle", ["lower", "upper"])
def test_a_triangle_with_stars(render, triangle):
    stars = pd.DataFrame("", index=list("cba"), columns=list("bca"))
    stars.loc["c", "a"] = stars.loc["a", "c"] = "**"
    picture = Picture(tt.data_image(R, triangle=triangle, cell_labels=stars, width=120, render=render))
    order = sorted("abc", key=lambda name: placed(picture, "axis-label" if triangle == "upper" else "mark")[name][1])
    assert order in (list("acb"), list("bca"), list("cab"), list("bac"))
    drawn = picture.plot[3:120:40, 3:120:40].min(axis=2) < 255
    assert np.array_equal(drawn, np.tri(3, dtype=bool) if triangle == "lower" else np.tri(3, dtype=bool).T)
    ((x, y),) = [(item["x"], item["y"]) for item in picture.items("text") if item.get("text") == "**"]
    assert {order[int(x // 40)], order[int(y // 40)]} == {"a", "c"}


def test_a_square_table_has_one_scale_and_one_order_unless_told_otherwise():
    picture = Picture(tt.data_image(R[list("cab")], cell_labels="none", width=120))
    cells = picture.plot[20:120:40, 20:120:40]
    assert np.array_equal(cells, cells.transpose(1, 0, 2)) and len({css(cells[i, i]) for i in range(3)}) == 1
    alone = Picture(tt.data_image(R, scale_by="variable", sort_columns="cluster"))
    assert "Place in each variable's range" in alone.texts()


def test_chosen_rows_are_named_with_lines_that_do_not_cross():
    chosen = [0, 1, 2, 3, 700, 701, 705, 1497, 1498, 1499]
    picture = Picture(tt.data_image({"v": np.arange(1500)}, row_labels=chosen, render="raster", **AS_GIVEN))
    names = {int(text): y for text, (x, y) in placed(picture, "mark").items() if x >= 64}
    assert sorted(names, key=names.get) == chosen and list(placed(picture, "axis-label")) == ["v"]
    heights = list(names.values())
    assert np.diff(sorted(heights)).min() >= 11.99 and 0 < min(heights) < max(heights) < 1500
    slants = sorted((r["y"], r["y2"]) for r in picture.items("rule", "mark") if r.get("x2", 0) - r["x"] > 10)
    assert [y for y, _ in slants] == [row + 0.5 for row in chosen]
    assert [y2 for _, y2 in slants] == pytest.approx(sorted(heights))


@RENDERS
def test_states_keep_their_colors(render):
    answers = {"who": list("abc"), "tea": ["yes", "no", None], "milk": ["no", "maybe", "yes"]}
    palette = {"yes": "#008000", "maybe": "#ffd700", "no": "#ff0000"}
    picture = Picture(tt.data_image(answers, label="who", scale="nominal", palette=palette, render=render, **AS_GIVEN))
    found = [[css(picture.plot[y, x]) for y in (10, 30, 50)] for x in (9, 80)]
    assert found == [[palette["yes"], palette["no"], "#9a9a9a"], [palette[state] for state in answers["milk"]]]
    keys = {text: css(at(picture, x + 5, y - 12)) for text, (x, y) in placed(picture, "legend-label").items()}
    assert keys == palette | {"no data": "#9a9a9a"}


def test_pooled_booleans_are_never_blended():
    flags = pd.DataFrame({"hit": [True, True, False] * 5 + [False, False, True] * 5})
    plot = Picture(tt.data_image(flags, height=10, **AS_GIVEN)).plot
    assert [css(pixel) for pixel in plot[:10, 9]] == ["#24448f"] * 5 + ["#e4e6ea"] * 5


def test_second_tables_come_from_files_in_commands_and_specs(tmp_path):
    GENES.rename_axis("gene").to_csv(tmp_path / "genes.csv")
    SAMPLES.rename_axis("sample").to_csv(tmp_path / "samples.csv")
    flags = ["--column-attributes", tmp_path / "samples.csv", "--column-group-by", "arm", "--scale-by", "row"]
    result = CliRunner().invoke(
        main, list(map(str, ["image", tmp_path / "genes.csv", *flags, "-o", tmp_path / "t.csv"]))
    )
    assert result.exit_code == 0, result.output
    assert pd.read_csv(tmp_path / "t.csv").query("column_order == 2").arm.unique().tolist() == ["none"]
    mark = {"type": "dataimage", "column_attributes": "samples.csv", "search": True, "row_labels": ["v"]}
    (tmp_path / "spec.json").write_text(json.dumps({"data": {"url": "genes.csv"}, "mark": mark}))
    assert "drug (2)" in Picture(tt.from_spec(tmp_path / "spec.json")).texts("legend-label")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"row_labels": ["v", "nope", "nor"]}, "'nope', 'nor'"),
        ({"row_labels": ["vv"]}, "Did you mean 'v'"),
        ({"row_labels": list("vwx"), "height": 20}, "height=36"),
        ({"column_attributes": SAMPLES.rename({"q": "Q"})}, "nothing for 1 variable: 'q'. It has 'Q'"),
        ({"column_attributes": pd.concat([SAMPLES, SAMPLES[:1]])}, "'p' more than once"),
        ({"column_attributes": "samples"}, "a table, or a file"),
        ({"column_attributes": SAMPLES, "column_group_by": "am"}, "Did you mean 'arm'"),
        ({"column_group_by": "arm"}, "column_attributes="),
        ({"attribute_colors": {"sett": "ocean"}}, "Did you mean 'set'"),
        ({"attribute_colors": {"set": {"a": "red"}}}, "no color for 'b' of 'set'"),
        ({"attributes": "p", "attribute_colors": {"p": {"0": "red"}}}, "holds numbers"),
        ({"cell_labels": GENES[:4]}, "nothing for 1 row: 'z'"),
        ({"cell_labels": GENES[["p", "q"]]}, "nothing for 1 variable: 'r'"),
        ({"cell_labels": np.ones((2, 2))}, "2 x 2 cells, and the image has 5 x 3"),
        ({"cell_labels": "value"}, "Did you mean 'values'"),
        ({"triangle": "lower"}, "square table"),
        ({"palette": {"a": "red"}}, "scale='nominal'"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        tt.data_image(GENES, **options)
