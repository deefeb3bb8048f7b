"""Strips in the split view of color lines, and lines that share pixels, under a real pointer."""

import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import rgb
from tests.rows_page import NONE_FOUND, RowsPage

RENDERS = pytest.mark.parametrize("render", ["rects", "raster"])
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun"]
COLORS = ["#0000ff", "#00ffff", "#00ff00", "#ffff00", "#ff0000"]


@pytest.fixture
def sites():
    """120 lines in three zones. January's values are distinct, and under 39 so that each cell has an upper part."""
    random = np.random.default_rng(3)
    frame = pd.DataFrame(random.uniform(0, 39, (120, 6)).round(3), columns=MONTHS)
    names = [f"{kind} {i}" for i in range(40) for kind in ("Oak", "Ash", "Elm")]
    names[:2] = ["a.b (x)", "aXb"]
    return frame.assign(site=names, zone=random.choice(["north", "south", "west"], 120))


@RENDERS
def test_brushed_and_found_lines_are_strips(open_chart, sites, render):
    sites.loc[sites.Jan.idxmin(), MONTHS[1:]] = [12.5, 37.5, np.nan, 55, 20.123456]
    with pytest.warns(tt.TwoToneWarning, match="levels") as warned:
        chart = tt.color_lines(
            sites, series="site", sort="Jan", split="strips", search=True, levels=[0, 10, 20, 30, 40], palette=COLORS,
            width=600, height=360, render=render,
        )  # fmt: skip
    assert len(warned) == 1
    page = open_chart(chart)
    view, order = RowsPage(page), sites.sort_values("Jan").site.tolist()
    key = "25 is halfway from 20 to 30"

    def strips():
        return view.named(order, top=360)

    def brush(first, last, pitch=3):
        page.drag((100, first * pitch + 1), (115, (last + 1) * pitch - 1))

    assert strips() == []
    assert key not in page.labels("legend-label")

    brush(0, 4)
    assert strips() == order[:5]
    tops = [view.texts()[name].y - 6 for name in order[:5]]
    assert np.diff(tops).tolist() == [14] * 4
    assert 360 < page.labels("legend-label")[key][1] < tops[0]

    # 12.5 is a quarter of the way from 10 to 20, so the color of 20 fills the lowest 3 of 12 pixels.
    top, pixels = int(tops[0]), page.plot()
    for x, upper, lower, boundary in ((150, 1, 2, 9), (250, 3, 4, 3)):
        expected = [rgb(COLORS[upper])] * boundary + [rgb(COLORS[lower])] * (12 - boundary) + [rgb("#ffffff")] * 2
        assert pixels[top : top + 14, x].tolist() == np.array(expected).tolist()
    assert (pixels[top : top + 12, 350] != 255).any(axis=1).tolist() == [y == 6 for y in range(12)]  # a gap's line
    assert (pixels[top : top + 12, 450] != rgb(COLORS[4])).any(axis=1).tolist() == [y in (2, 3) for y in range(12)]
    assert page.hover(550, top + 3) == {"site": order[0], "column": "Jun", "value": "20.123456"}
    assert page.hover(350, top + 3)["value"] == "no data"

    brush(10, 59)
    view.sort("Jun")
    brushed = sites[sites.site.isin(order[10:60])].sort_values("Jun").site.tolist()
    assert strips() == brushed[:20]
    assert "These are the first 20 of 50. Sort, or choose fewer, to see others." in view.texts()
    view.click(200, top + 3, count=2)
    assert strips() == []

    view.search(" A.B (")
    assert view.named(order, bottom=25) == strips() == ["a.b (x)"]  # a lone line does not fill the plot
    view.search("oak 1")
    found = sites[sites.site.str.startswith("Oak 1")].sort_values("Jun").site.tolist()
    assert view.named(order, bottom=360) == found
    ys = {item.text: item.y for item in view.items() if item.y < 360}
    page.drag((100, ys[found[2]]), (115, ys[found[5]]))
    view.search("")
    assert strips() == found[2:6] and view.brushed_in_python(chart) == set(found[2:6])
    view.search("[")
    assert view.named(order) == [] and NONE_FOUND in view.texts()


def test_a_first_brush_is_of_all_lines_whatever_their_groups(open_chart, sites):
    options = {"series": "site", "group_by": "zone", "sort": "Jan", "brush": [0.875, 1]}
    chart = tt.color_lines(sites, **options, split="strips", height=420, render="raster")
    view, highest = RowsPage(open_chart(chart)), sites.nlargest(15, "Jan")
    table = tt.color_lines_table(sites, **options).drop_duplicates("series").sort_values("rank")
    assert table.series.tolist() == sites.sort_values(["zone", "Jan"]).site.tolist()
    assert view.brushed_in_python(chart) == set(highest.site) == set(table.series[table.brushed])
    view.sort("May")
    assert view.named(sites.site, top=420) == highest.sort_values(["zone", "May"]).site.tolist()
    assert view.named(sites.zone) == 2 * ["north", "south", "west"]
    tip = view.tooltip(30, 419)
    assert (tip["site"], tip["zone"]) == (sites.sort_values(["zone", "May"]).site.iloc[-1], "west")


def test_a_group_of_one_line_shows_among_many(open_chart):
    """The blank rows of a gap must not count as lines that share its pixel."""
    frame = pd.DataFrame({"site": range(900), "zone": ["a"] * 899 + ["b"], "Jan": [0] * 899 + [1], "Feb": 0.5})
    options = {"levels": [0, 1], "palette": ["#0000ff", "#ff0000"], "scale": "linear", "height": 140}
    pixels = open_chart(tt.color_lines(frame, series="site", group_by="zone", **options)).plot()
    assert pixels[139, 100].tolist() == pytest.approx([255, 0, 0], abs=12)


def test_thousands_of_short_lines_are_gradients_that_act_as_images(open_chart):
    """A pixel for each line, so that the picture can be read against the table."""
    values = np.random.default_rng(0).permutation(21_000).reshape(1000, 21)
    frame = pd.DataFrame(values, columns=range(2000, 2021)).assign(site=[f"s{i}" for i in range(1000)])
    options = {"series": "site", "sort": 2003, "brush": [0.5, 1], "brush_sort": 2020}
    chart = tt.color_lines(frame, **options, width=420, height=1000, split="strips")
    assert "data:image" not in chart.to_json(validate=False)
    page = open_chart(chart, viewport={"width": 900, "height": 1700})

    def check(**options):
        table = tt.color_lines_table(frame, **options).sort_values(["rank", "x"])
        expected = np.reshape([rgb(color) for color in table.color], (1000, 21, 3))
        for inside in (0, 19):  # browsers dither gradients
            assert np.abs(page.plot()[:1000, inside:420:20] - expected).max() <= 2
        return table.series.unique().tolist()

    check(**options)
    RowsPage(page).sort(2010)
    order = check(**options | {"sort": 2010})
    for y, year in ((300, 2004), (301, 2017), (301, 2001)):
        value = frame.set_index("site").loc[order[y], year]
        tip = page.hover((year - 2000) * 20 + 10, y + 0.5, moves=1)
        assert tip == {"site": order[y], "year": str(year), "value": str(value)}
    page.drag((50, 100.5), (50, 109.5))
    assert RowsPage(page).named(order, top=1000) == order[100:110]
