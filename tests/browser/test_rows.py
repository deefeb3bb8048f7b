"""The contract of charts of rows: every tool, on every chart that has it, in every render.

Expected orders come from pandas. Tests share pages, so each ends by undoing what it did, as a reader would.
"""

import functools
from contextlib import closing
from dataclasses import dataclass
from itertools import combinations, pairwise

import altair as alt
import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pages import Pages
from tests.rows_page import COLORS, NONE_FOUND, RowsPage

# Which chart has which tool. A chart that is added to a line gets that tool's tests.
TOOLS = {
    "sort": {"strips", "lines", "image"},
    "sort buttons": {"strips", "lines"},
    "search": {"strips", "lines", "image"},
    "search says that none is found": {"strips", "lines"},
    "search without accents": set(),
    "groups": {"strips", "lines", "image"},
    "attributes": {"strips", "lines", "image"},
    "brush": {"strips", "lines"},
    "filter": {"strips", "lines", "image"},
    "reversed x": {"strips", "lines", "image"},
    "events": {"strips", "lines"},
    "zoom": {"strips"},
    "zoom with controls": set(),
}
HIGHEST_FIRST = {"image"}  # after the first click on a column
RENDERS = {"strips": ["rects", "images"], "lines": ["rects", "images", "gradients"], "image": ["rects", "images"]}

YEARS, CELL = range(2000, 2021), 20
WIDTH = CELL * len(YEARS)
TOWNS = pd.DataFrame(
    [
        ("Oslo", "west", 23, "rock", "143012541052023143010"),
        ("Kyiv (UA)", "east", 179, "clay", "405430205314134510143"),
        ("Bern", "west", 540, None, "052353412505.15252425"),
        ("Baku", "east", -28, "sand", "234204123243501401351"),
        ("Bonn", "west", None, "clay", "310145350420450324504"),
        ("Köln", "west", 300, "rock", "521521034131342035232"),
    ],
    columns=["town", "region", "height", "soil", "digits"],
).set_index("town")
OSLO, KYIV, BERN, BAKU, BONN, KOLN = ALL = list(TOWNS.index)
VALUES = pd.DataFrame([[np.nan if d == "." else int(d) for d in row] for row in TOWNS.pop("digits")], ALL, YEARS)
GAP_YEAR = 2012  # Bern has no value
EVENTS = {2002: "a drought that lasted all summer", 2005: "the great flood", 2016: "frost"}


def by(key, descending=False, among=ALL, grouped=False):
    """Low comes first, ties keep input order, and no value comes last, also in reverse."""
    keys = pd.concat([TOWNS, VALUES], axis=1).assign(mean=VALUES.mean(axis=1), max=VALUES.max(axis=1), name=ALL)
    keys = keys[keys.index.isin(among)].sort_values(key, ascending=not descending, kind="stable")
    return list((keys.sort_values("region", kind="stable") if grouped else keys).index)


@dataclass(frozen=True)
class Case:
    chart: str
    render: str

    def __str__(self):
        return f"{self.chart}-{self.render}"

    def has(self, tool):
        return self.chart in TOOLS[tool]

    @property
    def copies(self):
        """Only a thousand lines or more are gradients, so there each town is a band of like lines."""
        return 167 if self.render == "gradients" else 1

    @property
    def descends(self):
        return self.chart in HIGHEST_FIRST

    def build(self, *, controls=True, reversed_x=False, **options):
        wide = pd.concat([TOWNS, VALUES.rename(columns=str)], axis=1).rename_axis("town").reset_index()
        if self.copies > 1:
            wide = wide.loc[wide.index.repeat(self.copies)].reset_index(drop=True)
            wide["town"] += " #" + wide.index.astype(str).str.zfill(4)
        render = {"rects": "rects", "images": "raster", "gradients": "auto"}[self.render]
        options = {"levels": range(6), "palette": COLORS, "width": WIDTH, "render": render} | options
        if self.chart == "image":
            years = [str(year) for year in YEARS]
            plain = {"sort": "input", "scale_by": "all", "cell_labels": "none", "summary": False, "attributes": []}
            across = {"columns": years, "sort_columns": years[::-1] if reversed_x else "input"}
            return tt.data_image(wide, label="town", **plain | across | options)
        long = wide.melt(["town", *TOWNS], var_name="year").astype({"year": int})
        options |= {"x": alt.X("year").scale(reverse=True) if reversed_x else "year", "y": "value", "series": "town"}
        if self.chart == "strips":
            return tt.two_tone(long, controls=controls, **options)
        return tt.color_lines(long, split=False, height=120 if self.copies == 1 else 230, **options)


def cases(*tools):
    having = [Case(chart, render) for chart in RENDERS for render in RENDERS[chart]]
    return pytest.mark.parametrize("case", [case for case in having if all(map(case.has, tools))], ids=str)


def with_a_menu(chart):
    menu = alt.param(value="all", bind=alt.binding_select(options=["all", "west", "east"]))
    return chart.add_params(menu).transform_filter((menu == "all") | (alt.datum.region == menu))


def events_of(case):
    return {"events": [{"start": year, "label": text} for year, text in EVENTS.items()]} if case.has("events") else {}


LAYOUTS = {
    "plain": lambda case: with_a_menu(case.build(search=True, attributes=["height", "soil"], detail="region")),
    "grouped": lambda case: with_a_menu(case.build(search=True, group_by="region", **events_of(case))),
    "reversed": lambda case: case.build(reversed_x=True),
    "overview": lambda case: case.build(overview=True, search=True, controls=False),
    "everything": lambda case: case.build(overview=True, search=True, attributes="height", **events_of(case)),
}


@pytest.fixture(scope="module")
def shared(browser, tmp_path_factory):
    """Gives the page of a case in a layout, which is opened again only if a test has left it changed."""
    with closing(Pages(browser, tmp_path_factory.mktemp("rows"))) as pages:
        views = {}

        def shared(case, layout):
            if (case, layout) not in views or not views[case, layout].is_as_opened():
                page = pages.open(LAYOUTS[layout](case), viewport={"width": 1000, "height": 800})
                views[case, layout] = RowsPage(page, VALUES)
            return views[case, layout]

        yield shared


@pytest.fixture
def show(shared, case):
    return functools.partial(shared, case)


def town_at(view, x, y):
    return view.tooltip(x, y)["town"].partition(" #")[0]


def assert_rows(view, case, expected, columns=YEARS):
    """These rows are painted in this order, with no row's room between neighbors, and each is named beside it."""
    rows, texts = view.rows(columns), view.texts()
    assert [row.name for row in rows] == expected
    if case.copies == 1:
        assert texts.keys() & set(ALL) == set(expected)
        assert all(row.top <= texts[row.name].middle[1] <= row.bottom for row in rows)
    for upper, lower in pairwise(rows):
        if not (TOWNS.region[upper.name] != TOWNS.region[lower.name] and "west" in texts):
            assert lower.top - upper.bottom <= 3
    return rows


def assert_tooltips(view, row, years):
    for year in years:
        tip = view.tooltip(row.x(year), row.y)
        assert tip["town"].startswith(row.name)
        assert str(year) in tip.values() and tip["value"] == f"{VALUES[year][row.name]:g}"


def assert_even_cells(rows, years):
    left = rows[0].cells[years[0]][0]
    for row in rows:
        expected = [(left + CELL * years.index(year), left + CELL * (years.index(year) + 1)) for year in row.cells]
        assert np.abs(np.subtract(list(row.cells.values()), expected)).max() <= 1


@cases()
def test_each_cell_has_its_place_its_color_and_its_tooltip(show, case):
    view = show("plain")
    rows = assert_rows(view, case, ALL)
    assert_even_cells(rows, YEARS)
    for row, years in ((rows[0], [2020, 2000]), (rows[1], [2000]), (rows[5], [2007, 2008])):
        assert_tooltips(view, row, years)
    assert view.tooltip(rows[0].x(GAP_YEAR), rows[2].y)["value"] == "no data"
    assert view.render() == case.render


@cases("sort")
def test_sort_and_reverse(show, case):
    view = show("plain")
    view.sort(2003)
    assert_tooltips(view, assert_rows(view, case, by(2003, case.descends))[0], [2003, 2015])
    view.sort(GAP_YEAR)
    assert_rows(view, case, by(GAP_YEAR, case.descends))
    view.reverse()
    assert_rows(view, case, by(GAP_YEAR, not case.descends))
    view.unsort()
    assert view.is_as_opened()


@cases("sort buttons")
def test_buttons_sort_and_a_caption_says_how(show, case):
    view = show("plain")
    for key in ("name", "max", "mean"):
        view.sort(key)
        assert view.order() == by(key)
    assert "Sorted by mean, lowest at the top" in view.texts()
    view.reverse()
    view.sort(2003)
    assert view.order() == by(2003, descending=True)
    assert "Sorted by 2003, highest at the top" in view.texts()
    view.unsort()
    assert view.is_as_opened()


@cases("search")
def test_a_search_is_for_plain_text_in_any_case(show, case):
    view = show("plain")
    for text, found in (("(u", [KYIV]), (" kÖ", [KOLN]), (".*", []), ("'\"[\\", []), ("B", [BERN, BAKU, BONN])):
        view.search(text)
        assert_rows(view, case, found)
        assert (NONE_FOUND in view.texts()) == (not found and case.has("search says that none is found"))
    view.sort(2003)
    rows = assert_rows(view, case, by(2003, case.descends, found))
    assert [town_at(view, rows[1].x(2001), y) for y in (rows[1].top + 1, rows[1].bottom - 2)] == [rows[1].name] * 2
    view.search("")
    assert_rows(view, case, by(2003, case.descends))
    view.reverse()
    view.unsort()
    assert view.is_as_opened()


@cases("search without accents")
def test_a_search_needs_no_accents(show, case):
    view = show("plain")
    view.search("koln")
    assert_rows(view, case, [KOLN])
    view.search("")


@cases("attributes")
def test_attributes_stand_beside_their_rows(show, case):
    view = show("plain")

    def beside(attribute):
        rows, x = view.rows(), view.texts()[attribute].x
        return dict(zip([row.name for row in rows], view.colors((x, row.y) for row in rows), strict=True))

    def alike(a, b):
        return np.abs(a - b).max() <= 5

    soil, height = beside("soil"), beside("height")
    for a, b in combinations(ALL, 2):  # so a row with no value has a color that no value has
        assert alike(soil[a], soil[b]) == (TOWNS.soil[a] == TOWNS.soil[b]), (a, b)
        assert not alike(height[a], height[b]), (a, b)
    assert alike(soil[BERN], height[BONN])
    assert sorted(set(ALL) - {BONN}, key=lambda town: -sum(height[town])) == by("height")[:-1]  # light to dark
    tip = view.tooltip(view.texts()["height"].x, view.rows()[1].y)
    assert tip["town"].startswith(KYIV) and tip["height"] == "179"

    view.sort("height")
    assert_rows(view, case, by("height", case.descends))
    assert all(alike(color, soil[town]) for town, color in beside("soil").items())
    assert all(alike(color, height[town]) for town, color in beside("height").items())
    view.sort("soil")
    assert view.order() == by("soil", case.descends)
    view.reverse()
    assert view.order() == by("soil", not case.descends)
    view.unsort()
    assert view.is_as_opened()


@cases("filter")
def test_a_filter_closes_the_rows_up(show, case):
    view, west = show("plain"), [OSLO, BERN, BONN, KOLN]
    top = view.rows()[0].top
    view.choose("east")
    rows = assert_rows(view, case, [KYIV, BAKU])
    assert rows[0].top == top
    assert_tooltips(view, rows[1], [2004])
    view.sort(2003)
    view.choose("west")
    assert_rows(view, case, by(2003, case.descends, west))
    view.reverse()
    view.search("b")
    assert_rows(view, case, by(2003, not case.descends, [BERN, BONN]))
    view.search("")
    view.choose("all")
    view.unsort()
    assert view.is_as_opened()


def assert_brushed(view, case, expected, of=6):
    """Only these are in full color. Where lines share pixels, a drag may take a pixel's lines more or fewer."""
    assert view.order() == expected
    brushed, count = view.brush_count()
    assert count == of * case.copies
    assert brushed == pytest.approx(len(expected) * case.copies, abs=case.copies // 12)


@cases("brush")
def test_the_brush_keeps_its_rows_through_a_sort(show, case):
    view = show("plain")
    places = view.rows()
    view.brush(places[1], places[3])
    assert_brushed(view, case, [KYIV, BERN, BAKU])
    assert_tooltips(view, places[5], [2009])  # which is not brushed
    view.sort(2003)
    assert_brushed(view, case, by(2003, case.descends, [KYIV, BERN, BAKU]))
    assert [town_at(view, place.x(2001), place.y) for place in places] == by(2003, case.descends)
    view.reverse()
    view.brush(places[4], places[5])  # in place of the first
    assert_brushed(view, case, by(2003, not case.descends)[4:])
    view.clear_brush(places[0])
    assert (view.order(), view.brush_count()) == (by(2003, not case.descends), None)
    view.unsort()
    assert view.is_as_opened()


@cases("brush", "search", "filter")
def test_a_brush_takes_only_the_rows_that_are_shown(show, case):
    view = show("plain")
    view.search("o")
    rows = assert_rows(view, case, [OSLO, BONN] + [KOLN] * case.has("search without accents"))
    view.brush(rows[0], rows[1])
    view.search("")
    assert_brushed(view, case, [OSLO, BONN])
    view.clear_brush(view.rows()[0])
    view.choose("west")
    rows = view.rows()
    view.brush(rows[0], rows[1])
    assert_brushed(view, case, [OSLO, BERN], of=4)
    view.clear_brush(rows[0])
    view.choose("all")
    assert view.is_as_opened()


def assert_groups(view, case, expected):
    """A gap parts the groups, and each one's label is below the group before it and above its own end."""
    rows, texts, above = assert_rows(view, case, expected), view.texts(), -np.inf
    regions = TOWNS.region[expected].unique()
    assert texts.keys() & {"east", "west"} == set(regions)
    for region in regions:
        own = [row for row in rows if TOWNS.region[row.name] == region]
        assert above < texts[region].box[1] < own[-1].bottom and own[0].top >= above + 2
        above = own[-1].bottom
    return rows


@cases("groups", "sort", "search", "filter")
def test_rows_stay_in_their_groups(show, case):
    view = show("grouped")
    assert_tooltips(view, assert_groups(view, case, by("region"))[2], [2001])
    view.sort(2003)
    assert_groups(view, case, by(2003, case.descends, grouped=True))
    view.reverse()
    view.search("b")
    assert_groups(view, case, by(2003, not case.descends, [BERN, BAKU, BONN], grouped=True))
    view.choose("west")
    assert_groups(view, case, by(2003, not case.descends, [BERN, BONN]))
    view.search("")
    view.choose("all")
    view.unsort()
    assert view.is_as_opened()


@cases("groups", "brush")
def test_a_brush_ends_with_its_group_or_crosses_the_gap(show, case):
    view = show("grouped")
    rows = view.rows()
    for own in (rows[:2], rows[2:]):
        view.brush(own[0], own[-1])
        assert view.order() == [row.name for row in own]
        assert view.brush_count() == (len(own) * case.copies, 6 * case.copies)
    view.brush(rows[1], rows[2])
    assert_brushed(view, case, [BAKU, OSLO])
    view.clear_brush(rows[0])
    assert view.is_as_opened()


@cases("events")
def test_events_cross_the_rows_and_their_labels_are_whole(show, case):
    view = show("grouped")
    rows, texts = view.rows(), view.texts()
    for year in EVENTS:
        assert view.colors((rows[0].cells[year][0] - 1 + dx, rows[-1].y) for dx in range(-2, 2)).max(axis=1).min() < 60
    assert set(EVENTS.values()) <= set(view.written())
    for a, b in combinations([texts[label].box for label in EVENTS.values()], 2):
        assert a[2] <= b[0] or a[3] <= b[1] or b[3] <= a[1]
    assert max(texts[label].box[3] for label in EVENTS.values()) <= rows[0].top


@cases("reversed x")
def test_a_reversed_x_mirrors_cells_tooltips_and_controls(show, case):
    view, years = show("reversed"), YEARS[::-1]
    rows = assert_rows(view, case, ALL, years)
    assert_even_cells(rows, years)
    assert_tooltips(view, rows[1], [2020, 2003, 2000])
    view.sort(2003)
    assert view.order(years) == by(2003, case.descends)


ZOOMED = range(2004, 2010)


def zoom_in(view):
    row = view.rows()[0]
    view.zoom(row.cells[ZOOMED[0]][0], row.cells[ZOOMED[-1]][1])


def assert_zoomed(view, expected):
    rows = view.rows(ZOOMED)
    assert [row.name for row in rows] == expected
    for row in rows:
        assert [right - left for left, right in row.cells.values()] == pytest.approx([WIDTH / 6] * 6, abs=5)
    assert_tooltips(view, rows[-1], [2004, 2009])
    return rows


@cases("zoom", "search")
def test_an_overview_zooms(show, case):
    view = show("overview")
    zoom_in(view)
    rows = assert_zoomed(view, ALL)
    view.search("b")
    assert_zoomed(view, [BERN, BAKU, BONN])
    view.search("")
    view.unzoom(rows[0].x(2008))
    assert_even_cells(assert_rows(view, case, ALL), YEARS)


@cases("zoom with controls")
def test_a_zoomed_chart_is_sorted_and_brushed_and_has_its_events(show, case):
    view = show("everything")
    zoom_in(view)
    view.sort(2006)
    rows = assert_zoomed(view, by(2006, case.descends))
    assert view.texts()[EVENTS[2005]].box[0] == pytest.approx(rows[0].cells[2005][0], abs=10)
    view.brush(rows[1], rows[2])
    assert_zoomed(view, by(2006, case.descends)[1:3])
    view.unzoom(rows[0].x(2008))
    assert_brushed(view, case, by(2006, case.descends)[1:3])
