import altair as alt
import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import read_back
from tests.rows_page import RowsPage

COLORS = ["#f7efad", "#40b0a0", "#202060"]
RENDERS = pytest.mark.parametrize("render", ["rects", "raster"])
ITEMS = """(function walk(mark, x, y) {
    return (mark.items ?? []).flatMap(item => mark.marktype == 'group'
        ? item.items.flatMap(inner => walk(inner, x + (item.x ?? 0), y + (item.y ?? 0)))
        : [{type: mark.marktype, text: item.text, halo: item.stroke == '#ffffff', x: x + item.x, y: y + item.y}]);
})(view.scenegraph().root, 0, 0)"""


@RENDERS
@pytest.mark.parametrize("style", ["two-tone", "horizon", "continuous"])
@pytest.mark.slow
def test_the_cursor_reads_out_every_strip(open_chart, render, style):
    frame = pd.DataFrame({"a": [1, 2.5, 3], "b": [-4, None, 6], "c": [7, 8, 9]})
    chart = tt.two_tone(frame, cursor=True, width=300, render=render, style=style)
    page = open_chart(alt.hconcat(chart) if style == "horizon" else chart)

    def readings():
        return [(item["text"], item["y"]) for item in page.view(ITEMS) if item["halo"] and item["text"]]

    assert readings() == []
    assert page.hover(150, 34) == {"series": "c", "column": "1", "value": "8"}
    assert readings() == [("2.5", 6), ("no data", 20), ("8", 34)]
    page.hover(10, 6)
    assert [text for text, _ in readings()] == ["1", "−4", "7"]
    page.hover(10, 300)
    assert readings() == []


@RENDERS
def test_the_overview_zooms_the_strips_and_the_line_follows_the_pointer(open_chart, render):
    ramp = np.arange(1600) / 800
    frame = pd.DataFrame({"up": ramp, "down": 2 - ramp})
    page = open_chart(tt.two_tone(frame, overview=True, width=400, levels=[0, 1, 2], palette=COLORS, render=render))
    view = RowsPage(page)
    top = round(view.texts()["up"].y - 6)

    def places():
        plot = page.plot()
        return [read_back(plot[top : top + 12, x], COLORS)[0] for x in (2, 200, 397)]

    assert places() == pytest.approx([0, 1, 2], abs=0.06)
    view.zoom(300, 350)
    assert places() == pytest.approx([1.5, 1.625, 1.75], abs=0.06)
    assert page.hover(201, top + 20) == {"series": "down", "column": "1300", "value": "0.375"}
    items = page.view(ITEMS)
    heading = view.texts()["down: value"].y
    ticks = [item for item in view.items() if item.x < 0 and item.y > heading and (item.text or " ")[0].isdigit()]
    assert [float(tick.text) for tick in ticks] == pytest.approx([0.5, 0.25], abs=0.003)
    line = sorted((item["x"], item["y"]) for item in items if item["type"] == "rule" and 0 < item["y"] - heading < 80)
    assert [line[0][1], line[-1][1]] == pytest.approx([tick.y for tick in ticks], abs=3.5)
    assert {"down: value", "1,300"} <= {str(item["text"]) for item in items}
    view.unzoom(100)
    assert places() == pytest.approx([0, 1, 2], abs=0.06)


def test_a_reduced_cell_tells_its_range(open_chart):
    hours = pd.Series(
        np.arange(2400) / 3, index=pd.date_range("2020-01-01", periods=2400, freq="h", name="t"), name="v"
    )
    tip = open_chart(tt.two_tone(hours, width=200)).hover(1.5, 6)
    assert tip == {"t": "2020-01-01 12:00 to 2020-01-02 00:00", "v, mean": "5.83333"}


def test_a_ribbon_has_tooltips(open_chart):
    chart = tt.two_tone_ribbon({"x": [0, 4], "y": [1, 1], "v": [2, 3.5]}, x="x", y="y", value="v", width=236)
    assert open_chart(chart).hover(218, 18) == {"x": "4", "y": "1", "v": "3.5"}


@pytest.mark.parametrize(
    ("x", "label"), [([f"gene {i}" for i in range(40)], "gene 24"), (pd.to_timedelta(range(0, 240, 6), "min"), "02:24")]
)
def test_an_overview_zooms_names_and_durations(open_chart, x, label):
    frame = pd.DataFrame({"x": x, "v": (np.arange(40) + 0.5) / 20, "s": "only"})
    options = {"overview": True, "width": 400, "levels": [0, 1, 2], "palette": COLORS, "render": "raster"}
    page = open_chart(tt.two_tone(frame, x="x", y="v", series="s", **options))
    RowsPage(page).zoom(200, 300)
    labels, plot = page.labels(), page.plot()
    top = round(labels["only"][1] - 5.9)
    assert [read_back(plot[top : top + 12, x], COLORS)[0] for x in (5, 395)] == pytest.approx([1.025, 1.475], abs=0.05)
    assert labels[label][0] == pytest.approx(160, abs=1)


TOWNS = pd.DataFrame({"town": ["Oslo", "Bern", "Bonn"], "region": ["north", "south", "north"], "height": [23, 540, 60]})
MONTHS = TOWNS.merge(pd.DataFrame({"date": pd.date_range("2024", periods=3, freq="MS"), "value": [0, 1, 2]}), "cross")
ROLES = {"x": "date", "y": "value", "series": "town"}


@pytest.mark.parametrize(
    "layout",
    [{"wrap": "year"}, {"n_columns": 2}, {"overview": True, "group_by": "region", "attributes": "height"}],
    ids=["wrapped", "columns", "overview"],
)
def test_search_in_other_layouts(open_chart, layout):
    view = RowsPage(open_chart(tt.two_tone(MONTHS, **ROLES, search=True, width=180, legend=False, **layout)))
    assert set(view.named(TOWNS.town)) == set(TOWNS.town)
    view.search("bo")
    assert view.named(TOWNS.town) == ["Bonn"]
    name = view.texts()["Bonn"]
    assert view.page.hover(*((name.x + 5, name.y + 6) if "wrap" in layout else (name.x + 15, name.y)))["town"] == "Bonn"


@RENDERS
def test_strips_with_controls_fill_a_container_and_leave_clicks_to_the_user(open_chart, render):
    options = {"controls": True, "group_by": "region", "attributes": "height", "width": "container", "render": render}
    chart = tt.two_tone(MONTHS, **ROLES, **options).add_params(alt.selection_point(name="click", fields=["town"]))
    view = RowsPage(open_chart(chart, viewport={"width": 900, "height": 700}))
    assert 800 < view.page.pixels().shape[1] <= 900
    view.click(100, view.texts()["Bonn"].y)
    assert view.page.view("view.signal('click').town") == ["Bonn"]
