"""The controls of a page, on each chart of rows."""

from pathlib import Path
from xml.etree import ElementTree

import altair as alt
import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import twotone_vl as tt
from tests.page.reader import PHONE, Reader
from tests.pictures import decode

NAMES = ["ash", "=1+1", 'oak, "old"', "<b>elm"]
ASH, SUM, OAK, ELM = NAMES
VALUES = [[1, 7, 2], [2, 5, 2.5], [3, 8, 4], [4, -6, None]]
MONTHS = ["Jan", "Feb", "Mar"]
TREES = pd.DataFrame(VALUES, columns=MONTHS).assign(tree=NAMES)
AXE = Path(__file__).parents[2] / "build/js/node_modules/axe-core/axe.min.js"


def strips(table=TREES, **options):
    return tt.two_tone(table, series="tree", value_title="mm", **{"controls": True, "search": True} | options)


def lines(table=TREES, **options):
    return tt.color_lines(table, series="tree", value_title="mm", **{"search": True, "height": 160} | options)


def image(table=TREES, **options):
    fixed = {"label": "tree", "value_title": "mm", "sort": "input", "sort_columns": "input", "search": True}
    return tt.data_image(table, **fixed | options)


each_chart = pytest.mark.parametrize("chart", [strips, lines, image])


def records(*names):
    """The rows of a CSV for these trees, as a spreadsheet should get them."""
    return [
        [f"'{name}" if name == SUM else name, month, "" if value is None else str(value)]
        for name in names
        for month, value in zip(MONTHS, VALUES[NAMES.index(name)], strict=True)
    ]


@each_chart
def test_the_view_is_in_the_link(open_chart, chart):
    page = Reader(open_chart(chart(), permissions=["clipboard-read", "clipboard-write"]))
    plain = page.page.url
    page.page.get_by_label("Sort by").select_option("Feb")
    expect(page.status).to_have_text("Sorted by Feb, lowest at the top.")
    page.press("Reverse")
    assert page.order(NAMES) == [OAK, ASH, SUM, ELM]
    page.drag(page.cell(ASH, "Jan"), page.cell(SUM, "Jan"))
    expect(page.brushed).to_have_text([ASH, SUM])
    expect(page.status).to_have_text("2 of 4 rows brushed.")
    page.page.get_by_label("Search").press_sequentially("as")
    expect(page.status).to_have_text("1 of 4 rows found.")
    page.press("Copy link")
    assert page.page.evaluate("navigator.clipboard.readText()") == page.page.url != plain

    page.page.reload()
    page.settle()
    assert page.order(NAMES) == [ASH] and page.page.get_by_label("Search").input_value() == "as"
    page.page.go_back()
    expect(page.page.get_by_label("Search")).to_have_value("")
    expect(page.brushed).to_have_text([ASH, SUM])
    page.page.go_back()  # the whole drag was one step
    expect(page.brushed).to_have_count(0)
    assert page.order(NAMES) == [OAK, ASH, SUM, ELM]
    page.press("Reset")
    assert page.order(NAMES) == NAMES and page.page.url == plain


WALKS = pd.DataFrame(np.random.default_rng(1).normal(size=(9, 12)).cumsum(axis=1).round(2) * np.arange(1, 10)[:, None])
WALKS = WALKS.mask(np.eye(9, 12, 2, dtype=bool)).round(2).assign(tree=[f"t{i}" for i in range(9)])
WALKERS = WALKS.tree.tolist()


def ranked(table):
    return table.sort_values("rank").iloc[:, 0].unique().tolist()


def keywords(page):
    if page.button("Show Python").get_attribute("aria-expanded") == "false":
        page.press("Show Python")
    expect(panel := page.page.get_by_label("Keywords")).to_contain_text("Add these")
    return eval(f"dict({panel.inner_text()}\n)")


def slow(*case):
    return pytest.param(*case, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("chart", "options"),
    [
        (strips, {"scale_by": "series", "sort_range": [2, 8]}),
        (image, {"metric": "cityblock"}),
        slow(lines, {"metric": "correlation", "render": "raster"}),
        slow(lines, {"metric": "chebyshev", "levels": [-30, -2, 0, 1, 40]}),
        slow(strips, {"scale": "circular", "period": 10}),
        slow(strips, {"scale": "periodic", "period": 10, "metric": "cosine"}),
        slow(strips, {"origin": "mean"}),
        slow(image, {"scale": "rank"}),
        slow(image, {"scale": "zscore", "scale_by": "row"}),
        slow(image, {"scale_by": "all", "metric": "cosine"}),
    ],
)
def test_likeness_is_that_of_python_and_is_kept_in_the_link(open_chart, chart, options):
    page = Reader(open_chart(chart(WALKS, brush_series=["t4"], sort="cluster", **options)))
    page.press("Sort by likeness")
    expect(page.status).to_have_text("Sorted by likeness to t4.")
    assert keywords(page) == {"like": "t4"}
    table = tt.data_image_table if chart is image else tt.two_tone_table
    expected = ranked(
        table(WALKS, series="tree", like="t4", **{key: options[key] for key in options.keys() - {"render"}})
    )
    page.press("Clear")
    assert page.order(WALKERS) == expected
    page.press("Reverse")
    page.page.reload()
    page.settle()
    assert page.order(WALKERS) == expected[::-1]


def test_a_drag_along_the_gray_bar_is_kept_in_the_link(open_chart):
    page = Reader(open_chart(strips()))
    page.drag(page.cell("sort", "Feb"), page.cell("sort", "Mar"))
    expect(page.status).to_have_text("Sorted by the mean from Feb to Mar, lowest at the top.")
    dragged = page.page.url
    page.press("Reverse")
    assert page.order(NAMES) == [OAK, ASH, SUM, ELM]  # whose means are 6, 4.5, 3.75 and -6
    page.page.reload()
    page.settle()
    assert page.order(NAMES) == [OAK, ASH, SUM, ELM]
    assert keywords(page) == {"sort": "mean", "sort_range": ["Feb", "Mar"], "reverse": True}
    page.press("Reset")
    page.page.locator("#vis").focus()
    page.keys("Home", "ArrowRight", "Enter", "ArrowRight", "Shift+Enter")
    assert page.page.url == dragged and page.order(NAMES) == [ELM, SUM, ASH, OAK]


@pytest.mark.parametrize(
    "x",
    [
        pd.date_range("2021-03-13 22:00", periods=12, freq="h", tz="America/Chicago"),
        slow(pd.date_range("2021-01-01", periods=12, freq="MS")),
        slow(pd.to_timedelta(range(12), "min")),
        slow(np.arange(12) / 2 - 2),
    ],
)
def test_the_keywords_open_the_same_view(open_chart, x):
    table = WALKS.set_index("tree").T.set_axis(pd.Index(x, name="at")).fillna(0)
    options = {"controls": True, "search": True, "overview": True}
    page = Reader(open_chart(tt.two_tone(table, **options)))
    page.page.locator("#vis").focus()
    page.keys("Home", *["ArrowRight"] * 6, "Enter", "Enter", "Space", "Shift+ArrowDown", "+")
    page.page.get_by_label("Search").fill("T")
    expect(page.status).to_contain_text("found")
    given = keywords(page)
    assert given.keys() == {"sort", "reverse", "brush_series", "search", "overview"}
    again = Reader(open_chart(tt.two_tone(table, **options | given)))
    assert again.order(WALKERS) == page.order(WALKERS) == table.iloc[6].sort_values(ascending=False).index.tolist()
    assert again.csv() == page.csv()


def test_the_brushed_can_stand_alone_and_no_tooltip_stays_on_a_row_that_has_moved(open_chart):
    page = Reader(open_chart(strips(brush_series=[SUM, OAK])))
    expect(page.button("Sort by likeness")).to_have_count(0)
    page.press("Only brushed")
    assert page.order(NAMES) == [SUM, OAK]
    page.page.mouse.move(*page.cell(SUM, "Feb"), steps=2)
    assert page.tooltip()[0] == SUM
    page.page.get_by_label("Search").fill("ash")
    expect(page.status).to_contain_text("found")
    assert page.tooltip() == []


def test_a_link_that_does_not_fit_is_ignored(open_chart):
    page = Reader(open_chart(strips(overview=True)))
    page.press("Reverse")
    plain, _, fragment = page.page.url.partition("#")
    view = fragment.partition("&")[0]
    wrong = [
        "order=99,1",
        "order=1,0",
        "brushed=0-99999999999",
        "brushed=2,1",
        "zoom=2,1",
        "zoom=-9,9e9",
        "2.order=0,1",
    ]
    wrong += ["order=2-1,1", "order=0-3,1", "order=like4,1", "__proto__=1", "search=" + "a" * 300_000]
    for bad in ["view=stale&order=0,1", "%E0<img src=x onerror=alert(1)>", *(f"{view}&{part}" for part in wrong)]:
        page.press("Reset")
        page.page.goto(f"{plain}#{bad}")
        expect(page.status).to_contain_text("is ignored")
        assert page.order(NAMES) == NAMES and page.page.locator("img").count() == 0


@pytest.mark.parametrize("render", ["rects", "raster"])
@each_chart
def test_the_values_can_be_read_and_taken_away(open_chart, chart, render):
    page = Reader(open_chart(chart(render=render)))
    heading, *rows = page.csv()
    assert [heading[0], heading[2]] == ["tree", "mm"] and rows == records(*NAMES)

    page.page.locator("#vis").focus()
    page.keys("ArrowDown", "ArrowDown", "ArrowRight")
    expect(page.status).to_have_text("=1+1, Feb: 5 (mm)")
    mark, (x, y) = page.page.locator(".tt-cursor").bounding_box(), page.cell(SUM, "Feb")
    assert (mark["x"] + mark["width"] / 2, mark["y"] + mark["height"] / 2) == pytest.approx((x, y), abs=3)
    page.keys("Enter")
    assert page.order(NAMES) == [ELM, SUM, ASH, OAK]
    page.keys("Space", "Shift+ArrowUp")
    expect(page.brushed).to_have_text([ELM, SUM])
    assert page.csv()[1:] == records(ELM, SUM)

    page.press("Show table")
    expect(page.page.get_by_role("rowheader")).to_have_text([ELM] * 3 + [SUM] * 3)
    assert page.page.get_by_role("cell").all_inner_texts()[:6] == ["Jan", "4", "Feb", "-6", "Mar", "no data"]
    page.page.locator("#vis").press("Escape")
    expect(page.page.get_by_role("rowheader")).to_have_count(12)


@pytest.mark.parametrize("render", ["rects", "raster"])
def test_plain_strips_give_each_variable_and_state_and_no_gap(open_chart, render):
    table = {"t": [0, 1, 2, 3, 9, 10], "mm": [1, 2, 3, 4, 5, 6], "sky": list("aabbab")}
    page = Reader(open_chart(tt.two_tone(table, x="t", y=["mm", "sky"], scale={"sky": "nominal"}, render=render)))
    expected = [
        [str(t), name, str(own)] for name in ("mm", "sky") for t, own in zip(table["t"], table[name], strict=True)
    ]
    assert [row[1:] for row in page.csv()] == [["t", "variable", "value"], *expected]
    page.page.locator("#vis").focus()
    page.keys("ArrowDown", "ArrowDown", "End")
    expect(page.status).to_contain_text("10: b (sky)")


def test_the_table_has_pages_and_the_csv_keeps_to_the_zoom(open_chart):
    page = Reader(open_chart(tt.two_tone({"a": np.arange(120.0)}, overview=[20, 89.5], width=600)))
    assert [row[2] for row in page.csv()[1:]] == [str(value) for value in range(20, 90)]
    page.press("Show table")
    page.press("Next page")
    expect(page.page.get_by_role("rowheader")).to_have_count(20)
    expect(page.button("Next page")).to_be_disabled()
    page.page.locator("#vis").press("-")
    expect(page.status).to_have_text("All of x is shown.")
    page.page.reload()
    page.settle()
    assert len(page.csv()) == 121


def test_reduced_values_are_called_so(open_chart):
    page = Reader(open_chart(tt.two_tone({"a": np.arange(400.0)}, width=100)))
    assert [row[2] for row in page.csv()[1:3]] == ["1.5", "5.5"]
    expect(page.status).to_contain_text("The values are reduced")


def test_every_brushed_row_is_named_also_where_lines_pool_them(open_chart):
    table = pd.DataFrame({"tree": [f"t{i}" for i in range(600)], "Jan": range(600), "Feb": 1})
    page = Reader(open_chart(image(table, height=200)))
    page.page.locator("#vis").focus()
    page.keys("Home", "Space", *["Shift+PageDown"] * 2)
    names = page.brushed.all_inner_texts()
    assert len(names) >= 6 and names == [f"t{i}" for i in range(len(names))]
    assert page.csv()[1::2] == [[name, "Jan", name[1:]] for name in names]


def test_charts_in_a_concatenation_have_a_state_each(open_chart):
    other = TREES.assign(tree=list("wxyz"))
    page = Reader(open_chart(strips(search=False) & alt.Chart(other).mark_tick().encode(x="Jan") & lines(other)))
    page.page.get_by_role("combobox", name="Chart").select_option(index=1)
    page.press("Reverse")
    page.page.reload()
    page.settle()
    assert (page.order(NAMES), page.order("wxyz")) == (NAMES, list("zyxw"))
    assert page.csv()[1] == ["z", "Jan", "4"]


def test_a_picture_is_the_present_view_without_its_controls(open_chart):
    page = Reader(open_chart(lines()))
    page.press("Reverse")
    svg = ElementTree.fromstring(page.download("Save as SVG"))
    texts = " ".join("".join(text.itertext()) for text in svg.iterfind(".//{*}text"))
    assert "In the original order, reversed" in texts
    assert "Drag" in "".join(page.chart.labels("mark"))
    assert not any(word in texts for word in ("reset", "Drag", "Click", "appear here"))
    places = {
        text.text: float(text.get("transform").split(",")[1][:-1])
        for text in svg.iterfind(".//{*}text")
        if text.text in NAMES
    }
    assert sorted(places, key=places.get) == NAMES[::-1]


def test_the_controls_the_legend_and_the_axis_stay_in_view(open_chart):
    table = pd.DataFrame(np.random.default_rng(0).random((150, 3)), columns=MONTHS).assign(tree=range(150))
    page = Reader(open_chart(strips(table), viewport={"width": 1100, "height": 700}))
    title, feb = page.label("mm"), page.label("Feb")
    header = {"x": 0, "y": title[1] - 8, "width": 800, "height": feb[1] - title[1] + 14}
    before = decode(page.page.screenshot(clip=header))
    page.page.mouse.wheel(0, 1000)
    page.page.wait_for_function("scrollY == 1000")
    page.settle()
    expect(page.button("Reverse")).to_be_in_viewport()
    window = decode(page.page.screenshot())[:, :800]
    (top,) = [y for y in range(300) if (window[y : y + len(before)] == before).all()]
    page.drag(*[(feb[0], feb[1] - header["y"] + top)] * 2)
    expect(page.status).to_contain_text("Sorted by Feb")


@each_chart
def test_on_a_phone_the_controls_are_large_and_a_tap_keeps_the_brush(open_chart, chart):
    page = Reader(open_chart(chart(), **PHONE))
    page.touch(page.cell(ASH, "Jan"), page.cell(OAK, "Jan"), hold=0.6)
    expect(page.brushed).to_have_text([ASH, SUM, OAK])
    page.touch(page.cell(ELM, "Feb"))
    assert page.tooltip()[:3] == [ELM, "Feb", "-6"]
    expect(page.brushed).to_have_text([ASH, SUM, OAK])
    page.press("Show table")
    boxes = [control.bounding_box() for control in page.page.locator(":is(button, input, select):visible").all()]
    assert min(side for box in boxes for side in (box["width"], box["height"])) >= 24 and page.overflow() == 0


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_violation(open_chart, scheme):
    if not AXE.exists():
        pytest.skip("axe-core is missing; `make test-slow` installs it")
    ours = Reader(open_chart(lines(brush_series=[ASH]), color_scheme=scheme))
    ours.press("Show table")
    for page in (ours, open_chart(alt.Chart(TREES).mark_point().encode(x="Jan"), color_scheme=scheme)):
        page.page.add_script_tag(path=AXE)
        assert page.page.evaluate("axe.run().then(({violations}) => violations)") == []
