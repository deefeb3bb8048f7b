"""Strips in the split view, the search box and groups of color lines, under a real pointer and keyboard."""

import json

import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.lines_page import LinesPage
from tests.pictures import rgb

RENDERS = pytest.mark.parametrize("render", ["rects", "raster"])
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun"]
COLORS = ["#0000ff", "#00ffff", "#00ff00", "#ffff00", "#ff0000"]
STRIPS = """JSON.stringify((function walk(mark) {
    if (mark.marktype == 'group') return mark.items.flatMap(group => group.items.flatMap(walk));
    return mark.items.filter(item => item.datum?.__part == '__upper' && !item.datum.__column)
        .map(item => [item.y, item.datum.site]);
})(view.scenegraph().root))"""


@pytest.fixture
def sites():
    """120 lines in three zones. January's values are distinct, and under 39 so that each cell has an upper part."""
    random = np.random.default_rng(3)
    frame = pd.DataFrame(random.uniform(0, 39, (120, 6)).round(3), columns=MONTHS)
    names = [f"{kind} {i}" for i in range(40) for kind in ("Oak", "Ash", "Elm")]
    names[:2] = ["a.b (x)", "aXb"]
    return frame.assign(site=names, zone=random.choice(["north", "south", "west"], 120))


def strips(page):
    """The top and the name of each strip."""
    return sorted(map(tuple, json.loads(page.view(STRIPS))))


def search(page, text):
    page.page.locator("input[type=search]").fill("")
    page.page.keyboard.type(text)
    page.settle()


@RENDERS
def test_brushed_and_found_lines_are_strips(open_chart, sites, render):
    sites.loc[sites.Jan.idxmin(), MONTHS[1:]] = [12.5, 37.5, np.nan, 55, 20.123456]
    with pytest.warns(tt.TwoToneWarning, match="levels") as warned:
        chart = tt.color_lines(
            sites, series="site", sort="Jan", split="strips", search=True, levels=[0, 10, 20, 30, 40], palette=COLORS,
            width=600, height=360, render=render, name="view",
        )  # fmt: skip
    assert len(warned) == 1
    page = open_chart(chart)
    view, order = LinesPage(page), sites.sort_values("Jan").site.tolist()
    key = "25 is halfway from 20 to 30"
    assert strips(page) == []
    assert key not in page.labels("legend-label")

    view.brush(0, 4)
    tops, names = zip(*strips(page), strict=True)
    assert list(names) == order[:5]
    assert np.diff(tops).tolist() == [14] * 4
    assert [page.labels("mark")[name][1] for name in names] == [top + 6 for top in tops]
    assert 360 < page.labels("legend-label")[key][1] < tops[0]

    # 12.5 is a quarter of the way from 10 to 20, so the color of 20 fills the lowest 3 of 12 pixels.
    top, pixels = int(tops[0]), page.plot()
    for x, upper, lower, boundary in ((150, 1, 2, 9), (250, 3, 4, 3)):
        expected = [rgb(COLORS[upper])] * boundary + [rgb(COLORS[lower])] * (12 - boundary) + [rgb("#ffffff")] * 2
        assert pixels[top : top + 14, x].tolist() == np.array(expected).tolist()
    assert (pixels[top : top + 12, 350] != 255).any(axis=1).tolist() == [y == 6 for y in range(12)]  # a gap's line
    assert (pixels[top : top + 12, 450] != rgb(COLORS[4])).any(axis=1).tolist() == [y in (2, 3) for y in range(12)]
    assert page.hover(550, top + 3) == {"site": order[0], "x": "Jun", "value": "20.123456"}
    assert page.hover(350, top + 3)["value"] == "no data"

    view.brush(10, 59)
    view.sort("Jun")
    brushed = sites[sites.site.isin(order[10:60])].sort_values("Jun").site.tolist()
    assert [name for _, name in strips(page)] == brushed[:20]
    assert "These are the first 20 of 50. Sort, or choose fewer, to see others." in view.texts()
    view.click(200, top + 3, count=2)
    assert strips(page) == []

    search(page, " A.B (")
    assert view.order() == [name for _, name in strips(page)] == ["a.b (x)"]
    assert (view.lines()[0]["y"], view.texts().count("a.b (x)")) == (0, 2)
    assert view.lines()[0]["height"] <= 25
    search(page, "oak 1")
    found = sites[sites.site.str.startswith("Oak 1")].sort_values("Jun").site.tolist()
    assert view.order() == found
    view.brush(2, 5)
    search(page, "")
    assert view.colored() == {name for _, name in strips(page)} == set(found[2:6])
    search(page, "1")
    assert "Too many to name. Type more." in view.texts()
    search(page, "[")
    assert view.order() == strips(page) == []
    assert "No name contains this text." in view.texts()


@pytest.mark.parametrize(
    ("render", "height", "split"), [("rects", 420, True), ("raster", 420, "strips"), ("raster", None, True)]
)
@pytest.mark.slow
def test_lines_are_sorted_and_brushed_in_groups(open_chart, sites, render, height, split):
    sites = sites if height else sites.head(24)  # few enough to have names
    options = {"series": "site", "group_by": "zone", "sort": "Jan", "brush": [0.875, 1]}
    chart = tt.color_lines(sites, **options, split=split, search=True, height=height, render=render, name="view")
    page = open_chart(chart)
    view, zones = LinesPage(page), sites.set_index("site").zone

    def check(frame, month):
        """The order, and a heading in a gap over each group."""
        lines = view.lines()
        assert [line["name"] for line in lines] == frame.sort_values(["zone", month]).site.tolist()
        headings = [
            item for item in view.items() if item.get("text") in list(zones) and item["y"] <= lines[-1]["y"] + 1
        ]
        assert sorted(item["text"] for item in headings) == sorted(set(frame.zone))
        for heading in headings:
            first = next(i for i, line in enumerate(lines) if zones[line["name"]] == heading["text"])
            assert heading["y"] == pytest.approx(lines[first]["y"], abs=1)  # its text stands on that
            assert heading["y"] - 16 >= (lines[first - 1]["y"] + lines[first - 1]["height"] if first else 0)

    def in_split():
        return [name for _, name in strips(page)] if split == "strips" else view.order("split")

    check(sites, "Jan")
    highest = sites.nlargest(len(sites) // 8, "Jan")
    table = tt.color_lines_table(sites, **options).drop_duplicates("series").sort_values("rank")
    assert view.order() == table.series.tolist()
    assert view.colored() == set(highest.site) == set(table.series[table.brushed])
    assert len(view.brush_lines()) == highest.zone.nunique()
    view.sort("May")
    check(sites, "May")
    assert in_split() == highest.sort_values(["zone", "May"]).site.tolist()
    assert all(view.texts().count(zone) == 2 for zone in highest.zone)

    north, order = int((sites.zone == "north").sum()), view.order()
    view.brush(north - 2, north + 1)  # over a gap
    assert in_split() == order[north - 2 : north + 2]
    line = view.lines()[north]
    assert page.hover(30, line["y"] + 1) == {
        "site": line["name"], "zone": "south", "x": "Jan", "value": f"{sites.set_index('site').Jan[line['name']]:g}",
    }  # fmt: skip
    search(page, "elm")
    check(sites[sites.site.str.startswith("Elm")], "May")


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
    chart = tt.color_lines(frame, **options, width=420, height=1000, split="strips", name="view")
    assert "data:image" not in chart.to_json(validate=False)
    page = open_chart(chart, viewport={"width": 900, "height": 1700})

    def check(**options):
        table = tt.color_lines_table(frame, **options).sort_values(["rank", "x"])
        expected = np.reshape([rgb(color) for color in table.color], (1000, 21, 3))
        for inside in (0, 19):  # browsers dither gradients
            assert np.abs(page.plot()[:1000, inside:420:20] - expected).max() <= 2
        return table.series.unique().tolist()

    check(**options)
    page.click(210, 1007)
    order = check(**options | {"sort": 2010})
    for y, year in ((300, 2004), (301, 2017), (301, 2001)):
        value = frame.set_index("site").loc[order[y], year]
        tip = page.hover((year - 2000) * 20 + 10, y + 0.5, moves=1)
        assert tip == {"site": order[y], "year": str(year), "value": str(value)}
    page.drag((50, 100.5), (50, 109.5))
    assert [name for _, name in strips(page)] == order[100:110]
