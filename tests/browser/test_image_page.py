import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import rgb
from tests.rows_page import RowsPage

pytestmark = pytest.mark.slow

RENDERS = pytest.mark.parametrize("render", ["rects", "raster"])
FRAME = pd.DataFrame(
    {"name": list("abcd"), "v": [2.5, None, 0, 10], "w": [4, 3, 2, 1], "kind": list("yxyx"), "note": list("pqrs")}
)
AS_GIVEN = {"sort": "input", "sort_columns": "input", "cell_labels": "none"}


@RENDERS
def test_hover_gives_raw_values_and_a_variables_figures(open_chart, render):
    page = open_chart(tt.data_image(FRAME, render=render, **AS_GIVEN))
    assert page.hover(100, 70)["value"] == "1"
    assert page.hover(20, 10) == {"name": "a", "variable": "v", "value": "2.5", "kind": "y", "note": "p"}
    assert page.hover(20, 30)["value"] == "no data"
    assert page.hover(-10, 50) == {"name": "c", "kind": "y"}
    assert page.hover(*RowsPage(page).texts()["v"].middle) == {
        "variable": "v",
        "max": "10",
        "median": "2.5",
        "min": "0",
        "SD": "5.2",
        "missing": "1",
    }


def test_the_tree_is_hidden_while_it_does_not_apply(open_chart):
    page = open_chart(tt.data_image(FRAME, groups=2))
    left, top = (round(corner) + 5 for corner in page.view("view.origin()"))
    first = page.pixels()[top : top + 83, : left - 40]
    RowsPage(page).sort("v")
    assert first.min() < 200 and page.pixels()[top : top + 83, : left - 40].min() == 255
    RowsPage(page).sort("v")
    RowsPage(page).sort("v")
    assert np.array_equal(page.pixels()[top : top + 83, : left - 40], first)


@RENDERS
def test_the_exposure_slider(open_chart, render):
    data = {"v": [1, 10, 100, 10_000]}
    chart = tt.data_image(data, scale="logluv", render=render, **AS_GIVEN)
    page = open_chart(chart | chart)
    slider = page.page.locator("input[type=range]")
    box = slider.bounding_box()
    for x, way in ((box["width"] - 2, 1), (2, -1)):
        slider.click(position={"x": x, "y": box["height"] / 2})
        page.settle()
        stops = float(slider.input_value())
        expected = 255 * tt.palettes.tone_map(np.array(data["v"]) / 1e4, 0.262, 0.528, exposure=stops)
        assert stops * way > 6.6 and np.abs(page.plot()[10:80:20, 20] - expected).max() <= 4
        (x, y, *_), (left, top) = page.labels("legend-label")["0.01"], page.view("view.origin()")
        assert np.abs(page.pixels()[round(top + y) - 7, round(left + x) + 5] - expected[2]).max() <= 8


@RENDERS
def test_no_seams_before_or_after_sorting(open_chart, render):
    values = np.random.default_rng(0).random((30, 7))
    chart = tt.data_image(values, palette=["#204080", "#204081"], width=100, height=70, render=render, **AS_GIVEN)
    page = open_chart(chart, device_scale_factor=1.5)
    for _ in range(2):
        assert np.abs(page.plot()[2:103, 2:148] - rgb("#204080")).max() <= 4
        RowsPage(page).sort(1)


def test_one_pixel_rows_can_be_hovered(open_chart):
    page = open_chart(tt.data_image({"v": np.arange(600) / 8}, render="raster", **AS_GIVEN))
    for y in (0, 301, 302, 599):
        assert page.hover(20, y + 0.2) == {"row": str(y), "variable": "v", "value": f"{y / 8:g}"}


@RENDERS
def test_names_stay_text(open_chart, render):
    odd = "</script><b>a.b[0]:'\"\\ 東京"
    frame = pd.DataFrame({"title": [odd, "if"], odd: [1, 2], "constructor": [odd, "toString"]})
    page = open_chart(tt.data_image(frame, title=odd, value_title=odd, render=render, **AS_GIVEN))
    assert page.hover(20, 10) == {"title": odd, "variable": odd, odd: "1", "constructor": odd}
    assert page.page.locator("b").count() == 0


def row_names(page):
    heights = {text: y for text, (_, y, *_) in page.labels().items() if y > 0}
    return sorted(heights, key=heights.get)


@RENDERS
def test_a_drag_enlarges_rows_and_a_double_click_goes_back(open_chart, render):
    frame = pd.DataFrame({"v": np.arange(256)}, index=[f"r{i}" for i in range(256)])
    page = open_chart(tt.data_image(frame, palette="grayscale", height=512, render=render, **AS_GIVEN))
    whole = page.plot()[:512, :64]
    RowsPage(page).click(20, 201)  # which brushes a row, and enlarges nothing
    assert np.array_equal(page.plot()[200:202, :64], whole[200:202]) and page.hover(20, 511)["row"] == "r255"
    page.drag((20, 263), (20, 201))
    assert row_names(page) == [f"r{i}" for i in range(100, 132)]
    assert page.hover(20, 24) == {"row": "r101", "variable": "v", "value": "101"}
    page.page.mouse.move(0, 0)
    assert page.plot()[8:512:16, 3, 0].tolist() == list(range(100, 132))
    page.drag((20, 488), (20, 530))  # past the last row
    assert RowsPage(page).brush_count() == (2, 32)  # rows that have names are brushed, and not enlarged again
    page.page.mouse.dblclick(*page.at(20, 10))
    page.page.mouse.move(0, 0)
    page.settle()
    assert np.array_equal(page.plot()[:512, :64], whole)


@RENDERS
def test_averaged_lines_give_way_to_their_rows(open_chart, render):
    frame = pd.DataFrame({"v": np.arange(3000) % 256}, index=[f"r{i}" for i in range(3000)])
    page = open_chart(tt.data_image(frame, palette="grayscale", height=300, search=True, render=render, **AS_GIVEN))
    assert page.hover(20, 100.2) == {"row": "r1000 and 9 others", "variable": "v", "value": "236.5 (mean)"}
    page.drag((20, 100.2), (20, 139.2))
    assert {"r1000 and 9 others", "r1380 and 9 others"} <= page.labels("mark").keys()
    page.drag((20, 1), (20, 71))
    page.drag((20, 1), (20, 58))
    assert row_names(page) == [f"r{i}" for i in range(1000, 1020)]
    assert page.hover(20, 22) == {"row": "r1001", "variable": "v", "value": "233"}
    page.page.mouse.dblclick(*page.at(20, 10))
    page.page.mouse.move(0, 0)
    RowsPage(page).search("r2345")
    assert row_names(page) == ["r2345"] and page.plot()[10, 3, 0] == 2345 % 256


def test_a_click_sorts_within_groups_by_the_scaled_values(open_chart):
    frame = pd.DataFrame({"v": [9, 1, 5, 2], "w": [99, 0, 9, 1], "set": list("ppqq")}, index=list("abcd"))
    page = open_chart(tt.data_image(frame, group_by="set", scale="zscore", scale_by="row", **AS_GIVEN))
    RowsPage(page).sort("v")
    assert row_names(page) == list("badc") and np.all(page.plot()[39:42, :128] == 255)
    assert page.hover(20, 10) == {"row": "b", "variable": "v", "value": "1", "z-score": "0.71", "set": "p"}
