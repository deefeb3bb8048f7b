"""Sorting, brushing, searching and grouping strips with a real pointer, as rects and as images.

Each strip starts with a value of its own, so a pixel tells whose strip it is, and whether it is faded.
"""

import altair as alt
import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.lines_page import hand_over
from tests.pictures import rgb

COLORS = ["#f7efad", "#40b0a0", "#d03030", "#202060", "#e070e0", "#806000"]
TOWNS = pd.DataFrame(
    {
        "town": ["Oslo", "Kyiv (UA)", "Bern", "Baku", "Bonn"],
        "region": ["west", "east", "west", "east", "west"],
        "height": [23, 179, 540, -28, 60],
        "Jan": [0, 1, 2, 3, 4],
        "Feb": [4, 3, 0, 1, 2],
        "Mar": [1, 4, np.nan, 2, 3],
    }
)
OSLO, KYIV, BERN, BAKU, BONN = TOWNS.town
LONG = TOWNS.melt(["town", "region", "height"], var_name="month").assign(
    date=lambda frame: pd.to_datetime("2024 " + frame.month, format="%Y %b")
)
RAIL = -8


@pytest.fixture(params=["rects", "raster"])
def strips(request):
    def strips(**options):
        look = {"levels": range(6), "palette": COLORS, "width": 480, "render": request.param, "name": "view"}
        return tt.two_tone(LONG, **{"x": "date", "y": "value", "series": "town"} | look | options)

    return strips


def rows(page):
    """The strips that are painted, from the top down: each one's name, and whether it is in full color."""
    plot, found = page.plot(), []
    for name, (x, y, *_) in sorted(page.labels().items(), key=lambda label: label[1][1]):
        if name in set(TOWNS.town):
            color, seen = rgb(COLORS[TOWNS.set_index("town").Jan[name]]), plot[round(y), round(x) + 40].astype(int)
            lit = np.abs(seen - color).max() <= 2
            assert lit or np.abs(seen - (0.35 * color + 0.65 * 255)).max() <= 3, name
            found.append((name, lit))
    return found


def order(page):
    return [name for name, _ in rows(page)]


def lit(page):
    return {name for name, full in rows(page) if full}


def y_of(page, name):
    return page.labels()[name][1]


def press(page, button):
    page.click(*page.labels("mark")[button][:2])


def search(page, text):
    box = page.page.locator("input[type=search]")
    box.clear()
    box.press_sequentially(text)
    page.settle()


def test_sorting_brushing_and_searching(open_chart, strips):
    chart = strips(controls=True, search=True, attributes="height", link="pick")
    pick = alt.selection_point(name="pick", fields=["town"])
    mine = alt.Chart(TOWNS, width=60, height=100).mark_text().encode(y=alt.Y("town").axis(None), text="height")
    count = alt.Chart(TOWNS).transform_filter(tt.brushed(chart)).transform_aggregate(total="sum(height)")
    chart = chart | mine.add_params(pick) | count.mark_text().encode(text=alt.Text("total:Q", format="+d"))
    page = open_chart(chart)
    assert rows(page) == [(name, True) for name in TOWNS.town]
    assert page.page.locator("input[type=search]").bounding_box()["y"] < page.at(0, 0)[1]

    page.click(240, RAIL)
    assert order(page) == [BERN, BAKU, BONN, KYIV, OSLO]
    assert any(text.startswith("Sorted by") and "lowest" in text for text in page.labels("mark"))
    page.drag((100, 13), (110, 34))  # from between two strips
    assert lit(page) == {BERN, BAKU, BONN}
    assert {"3 of 5 strips brushed (60%)", "+572"} <= page.labels("mark").keys()
    assert page.plot()[3:38, 238:242].max(axis=(0, 2)).min() == 0  # the black line, in the middle of February

    page.click(400, RAIL)
    assert order(page) == [OSLO, BAKU, BONN, KYIV, BERN]  # no value comes last
    press(page, "reverse")
    assert order(page) == [KYIV, BONN, BAKU, OSLO, BERN]
    page.click(495, 20)
    assert order(page) == [BERN, KYIV, BONN, OSLO, BAKU]
    assert page.hover(495, 20) == {"town": KYIV, "height": "179"}
    assert lit(page) == {BERN, BAKU, BONN}
    assert page.hover(200, 20)["value"] == "3"  # through the veil
    page.page.mouse.dblclick(*page.at(100, 20))
    page.hover(-60, -60)
    assert len(lit(page)) == 5

    left = page.at(0, 0)[0]
    search(page, "(u")
    assert order(page) == [KYIV]
    assert [page.hover(100, y, moves=1)["town"] for y in (1, 11)] == [KYIV, KYIV]
    page.hover(-60, -60)
    search(page, ".*")
    assert order(page) == [] and "No name contains this text." in page.labels("mark")
    search(page, "B")
    assert order(page) == [BERN, BONN, BAKU]
    assert page.at(0, 0)[0] == pytest.approx(left, abs=4)
    page.drag((100, 20), (100, 34))
    search(page, "")
    page.hover(-60, -60)
    assert rows(page) == [(BERN, False), (KYIV, False), (BONN, True), (OSLO, False), (BAKU, True)]
    assert "+32" in page.labels("mark")
    assert hand_over(page, alt.JupyterChart(chart), "view") == {BONN, BAKU}
    page.click(*page.labels("mark")["60"][:2])
    assert lit(page) == {BONN}


@pytest.mark.slow
def test_groups_with_the_users_own_filter_selection_and_layer(open_chart, strips):
    chart = strips(controls=True, search=True, group_by="region", attributes="height", sort="height", width="container")
    least = alt.param(name="least", value=-99, bind=alt.binding_select(options=[-99, 0]))
    click = alt.selection_point(name="click", fields=["town"])
    mine = alt.Chart(LONG.query("town == 'Bern' and month == 'Feb'")).mark_text(text="here").encode(x="date", y="town")
    chart = chart.add_params(least, click).transform_filter(alt.datum.height > least) + mine
    page = open_chart(chart, viewport={"width": 900, "height": 700})

    def from_the_top():
        texts = page.labels() | page.labels("mark")
        return sorted({*order(page), *texts.keys() & {"east", "west"}}, key=lambda text: texts[text][1])

    assert 800 < page.pixels().shape[1] <= 900
    assert from_the_top() == ["east", BAKU, KYIV, "west", OSLO, BONN, BERN]
    assert (y_of(page, KYIV) - y_of(page, BAKU), y_of(page, OSLO) - y_of(page, KYIV)) == (14, 42)
    page.click(330, RAIL)
    assert from_the_top() == ["east", BAKU, KYIV, "west", BERN, BONN, OSLO]
    assert page.labels("mark")["here"][1] == pytest.approx(y_of(page, BERN), abs=1)
    page.drag((100, y_of(page, KYIV)), (100, y_of(page, BERN)))
    page.hover(-60, -60)
    assert lit(page) == {KYIV, BERN}
    page.click(100, y_of(page, BONN))
    assert page.view("view.signal('click').town") == [BONN]
    page.hover(-60, -60)
    page.page.select_option("select", "0")
    page.settle()
    assert from_the_top() == ["east", KYIV, "west", BERN, BONN, OSLO]
    search(page, "o")
    assert from_the_top() == ["west", BONN, OSLO]
    assert y_of(page, BONN) == pytest.approx(34, abs=1)


def test_facets_sort_and_search_together(open_chart, strips):
    chart = strips(controls=True, search=True, attributes="height", detail="region", legend=False)
    page = open_chart(chart.facet(row="region:N").resolve_scale(y="independent"))
    assert order(page) == [KYIV, BAKU, OSLO, BERN, BONN]
    page.click(240, y_of(page, KYIV) - 6 + RAIL)
    assert order(page) == [BAKU, KYIV, BERN, BONN, OSLO]
    page.drag((100, y_of(page, BERN)), (100, y_of(page, BONN)))
    page.hover(-60, -60)
    assert lit(page) == {BERN, BONN}
    search(page, "b")
    assert order(page) == [BAKU, BERN, BONN]


@pytest.mark.parametrize(
    "layout",
    [{"wrap": "year"}, {"n_columns": 2}, {"overview": True, "group_by": "region", "attributes": "height"}],
    ids=["wrapped", "columns", "overview"],
)
def test_search_in_other_layouts(open_chart, layout):
    look = {"levels": range(6), "palette": COLORS, "width": 180, "legend": False}
    page = open_chart(tt.two_tone(LONG, x="date", y="value", series="town", search=True, **look, **layout))

    def names():
        return (page.labels() | page.labels("mark")).keys() & set(TOWNS.town)

    assert len(names()) == 5
    search(page, "bo")
    assert names() == {BONN}
    x, y, *_ = (page.labels() | page.labels("mark"))[BONN]
    print(x, y)
    assert page.hover(*((x + 5, y + 6) if "wrap" in layout else (x + 15, y)))["town"] == BONN
