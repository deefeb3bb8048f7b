"""What an Altair user does with any chart, done to a data image."""

import altair as alt
import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import Picture
from tests.rows_page import RowsPage

RENDERS = pytest.mark.parametrize("render", ["rects", "raster"])
FRAME = pd.DataFrame(
    {
        "tree": ["oak", "ash", "fir", "elm"],
        "v": [0, 51, 255, 102],
        "w": [204, 153, 17, 34],
        "zone": ["west", "east", "west", "east"],
        "secret": list("pqrs"),
    }
)
PLAIN = {"sort": "input", "sort_columns": "input", "cell_labels": "none", "summary": False}
GREEN = [0, 255, 0]


def image(render, frame=FRAME, **options):
    """A cell's gray is its value."""
    own = {"label": "tree", "columns": ["v", "w"], "detail": "zone", "scale_by": "all", "palette": "grayscale"}
    return tt.data_image(frame, render=render, **own | PLAIN | options)


def grays(plot, x=100, rows=4, step=20):
    return plot[step // 2 : rows * step : step, x, 0].tolist()


def names(picture):
    labels = [item for item in picture.items("text", "axis-label") if item["text"] in FRAME.tree.tolist()]
    return [item["text"] for item in sorted(labels, key=lambda item: (round(item["x"]), item["y"]))]


def tree_lines(picture):
    return [rule for rule in picture.items("rule", "mark") if rule.get("stroke") and rule.get("opacity") != 0]


@RENDERS
def test_a_filter_on_any_of_the_users_columns_closes_the_rows_up(render):
    chart = image(render)
    west, high = (Picture(chart.transform_filter(test)) for test in (alt.datum.zone == "west", alt.datum.v > 60))
    assert (grays(west.plot, rows=2), names(west)) == ([204, 17], ["oak", "fir"])
    assert (grays(high.plot, rows=2), names(high)) == ([17, 34], ["fir", "elm"])
    assert len(west.plot) < 50 and "secret" not in chart.to_json()


@pytest.mark.parametrize("height", [None, 16])
def test_dendrograms_go_when_rows_do(height):
    chart = image("rects", sort="cluster", sort_columns="cluster", summary=True, height=height)
    whole, part = Picture(chart), Picture(chart.transform_filter(alt.datum.tree != "ash"))
    assert (len(tree_lines(whole)), tree_lines(part)) == (3 * 3 + 3, [])
    assert "all 4 rows" in part.texts() and "all 4 rows" not in whole.texts()


@RENDERS
def test_a_click_fades_the_other_rows_and_filters_another_chart(open_chart, render):
    picked = alt.selection_point(fields=["tree"])
    faded = alt.when(picked).then(alt.value(1)).otherwise(alt.value(0.2))
    bars = alt.Chart(FRAME).mark_bar(color="#00ff00").encode(x="w:Q", y="tree:N").transform_filter(picked)
    page = open_chart(image(render, legend=False).add_params(picked).encode(opacity=faded) & bars)
    green = np.all(page.pixels() == GREEN, axis=2).any(axis=1).sum()
    page.click(100, 50)
    page.page.mouse.move(0, 0)
    plot = page.plot()
    # The click brushes the row too, so the others keep 0.28 of the user's opacity of 0.2.
    assert grays(plot) == pytest.approx([255 - 51 * 0.056, 255 - 102 * 0.056, 17, 255 - 221 * 0.056], abs=1)
    assert np.ptp(plot[:40, 100, 0]) <= 11, "faded rows have no darker line between them"
    assert np.all(page.pixels() == GREEN, axis=2).any(axis=1).sum() == green / 4
    RowsPage(page).click(100, 50, count=2)
    RowsPage(page).sort("v")  # sorting is no click on a row, which would fade them all
    assert grays(page.plot()) == [17, 34, 153, 204]


def test_opacity_can_follow_a_cells_value_or_variable():
    for test, expected in ((alt.datum.value > 100, [204, 153, 255, 255]), (alt.datum.variable == "v", [255] * 4)):
        opacity = alt.when(test).then(alt.value(1)).otherwise(alt.value(0))
        assert grays(Picture(image("rects").encode(opacity=opacity)).plot) == expected


@RENDERS
def test_a_brush_over_rows(open_chart, render):
    brush = alt.selection_interval(encodings=["y"], mark=alt.BrushConfig(fillOpacity=0))
    page = open_chart(
        image(render).add_params(brush).encode(opacity=alt.when(brush).then(alt.value(1)).otherwise(alt.value(0)))
    )
    page.drag((30, 25), (30, 55))
    page.page.mouse.move(0, 0)
    assert grays(page.plot()) == [255, 153, 17, 255]


@RENDERS
@pytest.mark.parametrize("height", [None, 32])
def test_facets(render, height):
    chart = image(render, height=height, legend=False)
    picture = Picture(chart.facet(row="zone:N").resolve_scale(y="independent"))
    assert names(picture) == ["ash", "elm", "oak", "fir"]
    left, top = picture.scene["origin"]
    labels = {item["text"]: item for item in picture.items("text", "axis-label") if isinstance(item["text"], str)}
    found = [picture.pixels[round(top + labels[n]["y"]), round(left + labels[n]["x"]) - 20, 0] for n in FRAME.tree]
    assert found == FRAME.w.tolist()
    side_by_side = Picture(image(render, height=height, legend=False, sort="w").facet(column="zone:N"))
    assert grays(side_by_side.plot, step=height // 4 if height else 20) == [255, 34, 153, 255]


def test_a_facet_of_averaged_lines():
    frame = pd.DataFrame(
        {"v": [0] * 40 + [255] * 40, "w": 51, "zone": ["east"] * 40 + ["west"] * 40, "tree": range(80)}
    )
    plot = Picture(image("raster", frame, height=20, legend=False, attributes="zone").facet(column="zone:N")).plot
    assert grays(plot, rows=2, step=10) == [51, 255]


@RENDERS
def test_themes_reach_the_axes_and_the_legends(render):
    chart = image(render, attributes="zone").configure_axis(labelFontSize=14).configure_legend(labelColor="#00ff00")
    picture = Picture(chart)
    assert [item["fontSize"] for item in picture.items("text", "axis-label")] == [14] * 6
    assert {item["fill"] for item in picture.items("text", "legend-label")} == {"#00ff00"}
    assert {"east (2)", "200"} <= set(picture.texts("legend-label"))


@RENDERS
def test_another_size(render):
    picture = Picture(image(render, sort_columns="cluster").properties(width=300, height=160))
    for x, column in ((2, "v"), (147, "v"), (152, "w"), (297, "w")):
        assert grays(picture.plot, x, step=40) == FRAME[column].tolist()
    assert {rule["x"] for rule in tree_lines(picture)} == {75.5, 225.5}


@RENDERS
def test_the_container_sets_the_width(open_chart, render):
    page = open_chart(image(render, width="container", sort_columns="cluster"), viewport={"width": 900, "height": 500})
    for window in (900, 600):
        page.resize(window, 500)
        width, plot = int(page.view("view.width()")), page.plot()
        assert window - 150 < width < window and grays(plot, width - 3) == FRAME.w.tolist()
        top = round(page.view("view.origin()")[1]) + 5
        legs = np.flatnonzero(page.pixels()[top - 35, :, 0] < 200) - (page.pixels().shape[1] - plot.shape[1])
        assert [legs.min(), legs.max()] == pytest.approx([width / 4, width * 3 / 4], abs=2)
    RowsPage(page).sort("w")
    assert page.hover(width - 10, 50) == {"tree": "elm", "variable": "w", "value": "34", "zone": "east"}


@RENDERS
@pytest.mark.parametrize("options", [{"sort": "cluster", "groups": 2}, {"sort": "cluster", "groups": 2, "height": 30}])
@pytest.mark.slow
def test_a_layer_stays_on_its_cell_when_a_click_sorts(open_chart, render, options):
    cell = alt.Chart(pd.DataFrame({"tree": ["elm"], "variable": ["w"]}))
    mark = cell.mark_square(color="#00ff00", opacity=1, size=16).encode(x="variable:N", y="tree:N")
    page, places = open_chart(image(render, **options) + mark), set()
    for _ in range(3):
        plot = page.plot()
        y, x = np.argwhere(np.all(plot == GREEN, axis=2)).mean(axis=0).round().astype(int)
        assert plot[y, x + 12, 0] == 34
        places.add(y)
        RowsPage(page).sort("v")
    assert len(places) > 1


@RENDERS
def test_shorthand_and_channels(open_chart, render):
    frame = pd.concat([FRAME, FRAME.assign(v=0, w=0)]).assign(day=pd.Timestamp("2020-03-05"))
    label = alt.Y("tree:N").title("Species").axis(labelColor="#00ff00")
    columns = ["max(v)", alt.X("sum(w)").title("Weight")]
    chart = image(render, frame, label=label, columns=columns, detail="month(day)", value_format="$.1f")
    page = open_chart(chart)
    assert grays(page.plot()) == FRAME.w.tolist() and grays(page.plot(), 20) == FRAME.v.tolist()
    assert page.hover(100, 30) == {"Species": "ash", "variable": "Weight", "value": "$153.0", "day (month)": "Mar"}
    picture = Picture(chart)
    assert {"Max of v", "Weight", "Species", "$200.0"} <= {text.strip() for text in picture.texts()}
    assert [item["fill"] for item in picture.items("text") if item["text"] == "oak"] == ["#00ff00"]


@RENDERS
def test_the_first_movement_shows_the_true_value(open_chart, render):
    page = open_chart(image(render, FRAME.assign(w=[1234567.891, 0.1 + 0.2, 1e-30, 2.0**53]), scale="range"))
    for y, text in ((10, "1234567.891"), (30, "0.30000000000000004"), (50, "1e-30"), (70, "9007199254740992")):
        assert page.hover(100, y, moves=1)["value"] == text


@RENDERS
def test_a_selection_with_no_fields_takes_the_row(open_chart, render):
    picked = alt.selection_point()
    shown = alt.when(picked).then(alt.value(1)).otherwise(alt.value(0))
    page = open_chart(image(render).add_params(picked).encode(opacity=shown))
    page.click(20, 30)
    page.page.mouse.move(0, 0)
    assert grays(page.plot()) == [255, 153, 255, 255]
