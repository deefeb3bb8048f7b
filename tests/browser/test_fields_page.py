import altair as alt
import numpy as np
import pandas as pd
import pytest
import shapely

import twotone_vl as tt

pytestmark = pytest.mark.slow

Y, X = np.mgrid[-1:1:21j, -2:2:41j]
BOWL = np.hypot(X, Y)
PLACED = {"extent": [-2, 2, -1, 1], "width": 400, "levels": [0.35, 0.75]}
HOSTILE = "</script><b>a.b['c']"


def test_hovering_contours(open_chart):
    bands = open_chart(tt.contours(np.where(X > 1.5, np.nan, BOWL), value_title=HOSTILE, **PLACED))
    assert [bands.hover(x, 100) for x in (200, 250, 40, 380)] == [
        {HOSTILE: "0 to 0.35"},
        {HOSTILE: "0.35 to 0.75"},
        {HOSTILE: "0.75 to 2.23606797749979"},
        {},
    ]
    lines = open_chart(tt.contours(BOWL, filled=False, **PLACED))
    for angle in np.linspace(0, 6, 7):
        assert lines.hover(200 + 75 * np.cos(angle), 100 + 75 * np.sin(angle)) == {"value, contour line": "0.75"}
    assert lines.hover(322, 49) == {"x": "1.2", "y": "0.5", "value": "1.3"}


def test_a_line_hides_neither_the_band_nor_the_sample_under_it(open_chart):
    ramp = {"extent": [0, 4, 0, 1], "width": 400, "height": 100, "levels": [600]}
    heights = np.tile([100, 200, 697, 800, 900], (2, 1))  # the line is at x = 1.805
    heatmap, bands = (tt.contours(heights, heatmap=each, **ramp) for each in (True, False))
    heatmap, filled = open_chart(heatmap), open_chart(bands | bands)
    for y in (10, 50):  # on the line, and on its label
        assert heatmap.hover(180.5, y)["value"] == "697"
        assert filled.hover(180.5, y)["value"] in ("100 to 600", "600 to 900")


def test_contours_zoom_with_their_axes(open_chart):
    page = open_chart(tt.contours(BOWL, **PLACED).interactive())
    legend = page.pixels()[:40]
    page.drag((200, 100), (300, 50))
    assert page.hover(300, 50) == {"value": "0 to 0.35"}
    assert page.view("view.origin()")[1] > 40 and np.array_equal(page.pixels()[:40, :300], legend[:, :300])


def test_hovering_a_weave_lists_all_values(open_chart):
    island = shapely.box(400, 400, 600, 600)
    shapes = [
        island,
        shapely.box(0, 0, 1000, 1000).difference(shapely.box(300, 300, 700, 700)),
        shapely.box(1000, 0, 2000, 1000),
    ]
    table = pd.DataFrame({"id": [0, 1], HOSTILE: [1234.5, np.nan], "wet": [True, False], "soil": ["</script>", "sand"]})
    named = [
        {"type": "Feature", "geometry": shape, "properties": {"name": name}}
        for shape, name in zip(shapes, "ABC", strict=True)
    ]
    page = open_chart(
        tt.weave(named, table, key="id", shape_key="id", variables=[HOSTILE, "wet"], texture_by="soil", width=402)
    )
    assert page.hover(100, 100) == {"Region": "A (0)", HOSTILE: "1,234.5", "wet": "yes", "soil": "</script>"}
    assert page.hover(30, 100) == {"Region": "B (1)", HOSTILE: "no data", "wet": "no", "soil": "sand"}
    assert page.hover(70, 100) == {}
    assert page.hover(300, 100) == {"Region": "C", HOSTILE: "no data", "wet": "no data", "soil": "no data"}


def test_the_swatch_of_a_small_region_has_its_tooltip(open_chart):
    boxes = {"Big": (shapely.box(0, 0, 2000, 1000), 1, 2), "Tiny": (shapely.box(0, 0, 3, 3), 3, 4)}
    shapes = [
        {"type": "Feature", "geometry": box, "properties": {"name": name, "a": a, "b": b}}
        for name, (box, a, b) in boxes.items()
    ]
    page = open_chart(tt.weave(shapes, variables=["a", "b"], enlarge=True, width=400))
    x, y, *_ = page.labels("mark")["Tiny"]
    assert page.hover(x + 18, y) == {"Region": "Tiny", "a": "3", "b": "4"}


def test_a_woven_grid_stays_sharp_on_a_dense_screen(open_chart):
    chart = tt.weave({"a": X, "b": Y}, variables=["a", "b"], threshold=-9, palette=["red", "blue"], width=400)
    page = open_chart(chart, device_scale_factor=2)
    assert np.unique(page.plot()[10:390, 10:790].reshape(-1, 3), axis=0).tolist() == [[0, 0, 255], [255, 0, 0]]
    assert page.hover(300, 50) == {"x": "30", "y": "15", "a": "1", "b": "0.5"}


def test_tooltips_are_not_rounded(open_chart):
    big = np.array([[1234567.89, 0], [1234567.89, 98765432.1]])
    placed, corner = {"extent": [1234567.5, 1234568.5, 0, 1], "width": 200}, {"x": "1234567.5", "y": "1"}
    path = {"x": [1234567.5, 1234569], "y": [0, 0], "v": big[1]}
    for chart, at, expected in [
        (tt.contours(big, levels=[1234567], **placed), (100, 100), {"value": "1,234,567 to 98,765,432.1"}),
        (tt.contours(big, hover="samples", **placed), (20, 20), {**corner, "value": "1,234,567.89"}),
        (
            tt.weave({"a": big, "b": -big}, variables=["a", "b"], **placed),
            (20, 20),
            {**corner, "a": "1,234,567.89", "b": "−1,234,567.89"},
        ),
        (
            tt.two_tone_ribbon(path, x="x", y="y", value="v"),
            (18, 18),
            {"x": "1,234,567.5", "y": "0", "v": "1,234,567.89"},
        ),
    ]:
        assert open_chart(chart).hover(*at) == expected


def scaled_charts():
    """Charts twice as wide as high that are red in the middle of their left half, with a user's green dot there."""
    spot, place = np.hypot(X + 1, Y) < 0.45, alt.Chart(pd.DataFrame({"a": [-1], "b": [0]}))
    dot, placed = place.mark_square(color="#00ff00", opacity=1), {"extent": [-2, 2, -1, 1], "width": "container"}
    woven = {"variables": ["a", "b"], "palette": ["red", "#fe0000"], "pattern": "composite", "width": "container"}
    shapes = [
        {"type": "Feature", "geometry": box, "properties": {"a": inside, "b": inside}}
        for box, inside in ((shapely.box(-2, -1, 2, 1), False), (shapely.box(-1.4, -0.4, -0.6, 0.4), True))
    ]
    path = {"x": [-1.4, -0.6], "y": [0, 0], "v": [0, 0]}
    x, y = alt.X("x").scale(domain=[-2, 2]), alt.Y("y").scale(domain=[-1, 1])
    ribbon = {"levels": [0, 1], "palette": ["red", "blue"], "strip_height": 60, "width": "container"}
    return {
        "contours": tt.contours(spot, levels=[0.5], palette=["gray", "red"], labels=False, **placed)
        + dot.encode(x="a", y="b"),
        "grid": tt.weave({"a": spot, "b": spot}, **woven | placed) + dot.encode(x="a", y="b"),
        "map": tt.weave(shapes, projection="equirectangular", **woven) + dot.encode(longitude="a", latitude="b"),
        "ribbon": tt.two_tone_ribbon(path, x=x, y=y, value="v", **ribbon) + dot.encode(x="a", y="b"),
    }


@pytest.mark.parametrize("name", ["contours", "grid", "map", "ribbon"])
def test_a_chart_fills_its_container_and_keeps_its_aspect(open_chart, name):
    page = open_chart(scaled_charts()[name], viewport={"width": 1200, "height": 900})
    for window in (1200, 620):
        page.page.set_viewport_size({"width": window, "height": 900})
        page.settle()
        page.settle()
        width, height = page.view("[view.width(), view.height()]")
        assert window - 130 < width < page.page.locator("#vis .marks").bounding_box()["width"] <= window
        assert height == pytest.approx(width / 2, abs=2)
        plot = page.plot()
        assert len(plot) >= height
        for color in ([255, 0, 0], [0, 255, 0]):
            rows, columns = np.nonzero(np.abs(plot - color).max(axis=2) < 9)
            assert (columns.mean(), rows.mean()) == pytest.approx((width / 4, height / 2), abs=2)


def test_a_map_keeps_its_aspect_where_the_height_is_fitted_too(open_chart):
    chart = scaled_charts()["map"].properties(autosize={"type": "fit", "contains": "padding"})
    page = open_chart(chart, viewport={"width": 700, "height": 900})
    height = page.view("view.height()")
    for color in ([255, 0, 0], [0, 255, 0]):
        rows, columns = np.nonzero(np.abs(page.plot() - color).max(axis=2) < 9)
        assert (columns.mean(), rows.mean()) == pytest.approx((height / 2, height / 2), abs=2)


def test_a_brush_on_contours_filters_a_users_chart(open_chart):
    table = pd.DataFrame({"east": X.ravel(), "north": Y.ravel(), "v": BOWL.ravel()})
    brush = alt.selection_interval(encodings=["x"])
    count = alt.Chart(table).transform_filter(brush).mark_text(fontSize=31).encode(text="count()")
    page = open_chart(tt.contours(table, x="east", y="north", width=400).add_params(brush) & count)
    page.drag((195, 100), (305, 100))
    assert page.view("await view.toSVG()").count(f">{11 * 21}<") == 1


def test_a_ribbon_zooms_with_its_axes(open_chart):
    path = {"x": [0, 1, 2], "y": [0, 1, 0], "v": [1, 2, 3]}
    page = open_chart(tt.two_tone_ribbon(path, x="x", y="y", value="v", width=436).interactive())
    assert page.hover(218, 18)["v"] == "2"
    page.drag((218, 100), (268, 160))
    assert page.hover(268, 78)["v"] == "2" and page.hover(218, 18) == {}


@pytest.mark.parametrize("viewer", ["UTC", "America/New_York"])
@pytest.mark.parametrize(
    ("day", "zone"), [("2021-03-14", None), ("2021-03-14", "America/New_York"), ("2021-11-07", "America/New_York")]
)
def test_a_grid_keeps_its_wall_clock_on_the_day_of_a_change(open_chart, viewer, day, zone):
    times = pd.date_range(f"{day} 00:00", f"{day} 12:00", freq="h", tz=zone)
    table = pd.DataFrame([(t, y, int(t.hour == 5)) for t in times for y in (0, 1)], columns=["t", "y", "v"])
    dot = alt.Chart(pd.DataFrame({"t": [pd.Timestamp(f"{day} 05:00")]})).mark_square(color="#00ff00", opacity=1)
    options = {"x": "t", "y": "y", "levels": [0.5], "palette": ["white", "red"], "lines": False, "legend": False}
    charts = [
        tt.contours(table, render=render, height=40, **options) + dot.encode(x="t") for render in ("paths", "raster")
    ]
    pixels = open_chart(alt.vconcat(*charts), timezone_id=viewer).pixels()
    for half in np.array_split(pixels, 2):
        red, green = (np.nonzero(np.abs(half - color).max(axis=2) < 9)[1] for color in ([255, 0, 0], [0, 255, 0]))
        assert red.mean() == pytest.approx(green.mean(), abs=1.5)
