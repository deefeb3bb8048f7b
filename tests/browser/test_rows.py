"""The contract of charts of rows: every tool, on every chart that has it, in every render.

Expected orders come from pandas. A test that shares its page ends by undoing what it did, as a reader would.
"""

from contextlib import closing
from dataclasses import dataclass
from itertools import combinations, pairwise

import altair as alt
import numpy as np
import pandas as pd
import pytest
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import pdist

import twotone_vl as tt
from tests.pages import Pages, save_in_a_host
from tests.rows_page import COLORS, MARK_COLOR, NONE_FOUND, OVERVIEW_LABEL, RowsPage

# The tools that only some charts have. Every chart has all others.
TOOLS = {
    "events": {"strips", "lines"},
    "zoom": {"strips", "lines"},
    "zoomed facets": {"lines"},  # strips with an overview are a concatenation, which Altair does not facet
    "rail": {"strips", "lines"},
    "split view": {"lines"},
}
HIGHEST_FIRST = {"image"}  # after the first click on a column
RENDERS = {"strips": ["rects", "images"], "lines": ["rects", "images", "gradients"], "image": ["rects", "images"]}
QUICK = {"strips-images", "lines-rects", "image-images"}  # `make test-slow` has the other cases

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
        return self.chart in TOOLS.get(tool, RENDERS)

    @property
    def copies(self):
        """Only a thousand lines or more are gradients, so there each town is a band of like lines."""
        return 167 if self.render == "gradients" else 1

    @property
    def descends(self):
        return self.chart in HIGHEST_FIRST

    def build(self, *, towns=ALL, controls=True, reversed_x=False, **options):
        wide = pd.concat([TOWNS, VALUES.rename(columns=str)], axis=1).loc[towns].rename_axis("town").reset_index()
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
        options = {"x": alt.X("year").scale(reverse=reversed_x), "y": "value", "series": "town"} | options
        if self.chart == "strips":
            return tt.two_tone(long, controls=controls, **options)
        return tt.color_lines(
            long, **{"split": False, "height": 20 * len(towns) if self.copies == 1 else 230} | options
        )


def cases(*tools, but=None):
    every = [Case(chart, render) for chart in RENDERS for render in RENDERS[chart] if render != but]
    marks = {case: [] if str(case) in QUICK else [pytest.mark.slow] for case in every if all(map(case.has, tools))}
    return pytest.mark.parametrize("case", [pytest.param(case, marks=marks[case]) for case in marks], ids=str)


def with_a_menu(chart):
    menu = alt.param(value="all", bind=alt.binding_select(options=["all", "west", "east"]))
    return chart.add_params(menu).transform_filter((menu == "all") | (alt.datum.region == menu))


def events_of(case):
    return {"events": [{"start": year, "label": text} for year, text in EVENTS.items()]} if case.has("events") else {}


def with_the_users_charts(case):
    """A layer on Bern's 2004, a list of heights that brushes, and the sum of the heights of the brushed towns."""
    towns = TOWNS.rename_axis("town").reset_index().dropna(subset="height")
    cell = pd.DataFrame({"town": [BERN], "x": ["2004" if case.chart == "image" else 2004]})
    layer = alt.Chart(cell).mark_text(text="here", fontSize=4).encode(x="x", y="town")
    chart, pick = case.build(link="pick"), alt.selection_point(name="pick", fields=["town"])
    heights = alt.Chart(towns, width=60).mark_text().encode(y=alt.Y("town").axis(None), text="height").add_params(pick)
    total = alt.Chart(towns).transform_filter(tt.brushed(chart)).transform_aggregate(total="sum(height)")
    return (chart + layer) | heights | total.mark_text().encode(text=alt.Text("total:Q", format="+d"))


def in_facets(case):
    chart = case.build(search=True, detail="region", attributes="height", legend=False)
    return chart.facet(row="region:N").resolve_scale(y="independent")


def in_zoomed_facets(case):
    """Twelve pixels are too few for all years, so the chart holds a finer level of them too."""
    chart = case.build(overview=[2006, 2008], detail="region", legend=False, width=12)
    return chart.facet(row="region:N").resolve_scale(y="independent")


def with_an_overview_of_altair(case):
    span = alt.selection_interval(encodings=["x"])
    years = alt.Chart(pd.DataFrame({"year": [YEARS[0], YEARS[-1] + 1]}), width=WIDTH, height=20).mark_line(color="gray")
    years = years.encode(x=alt.X("year").scale(nice=False, zero=False).title(OVERVIEW_LABEL)).add_params(span)
    return case.build(x=alt.X("year").scale(domain=span)) & years


LAYOUTS = {
    "plain": lambda case: with_a_menu(case.build(search=True, attributes=["height", "soil"], detail="region")),
    "grouped": lambda case: with_a_menu(case.build(search=True, group_by="region", **events_of(case))),
    "linked": with_the_users_charts,
    "facets": in_facets,
    "zoomed facets": in_zoomed_facets,
    "two charts": lambda case: case.build(towns=ALL[:3], legend=False) & case.build(towns=ALL[3:], legend=False),
    "split": lambda case: case.build(split=True, group_by="region"),
    "preset": lambda case: case.build(search="b", brush_series=[BERN, OSLO], sort="name"),
    "tree": lambda case: case.build(sort="cluster", dendrograms=True),
    "preset zoom": lambda case: case.build(overview=[ZOOMED[0], ZOOMED[-1] + 1]),
    "detail": with_an_overview_of_altair,
    "reversed": lambda case: case.build(reversed_x=True),
    "overview": lambda case: case.build(overview=True, search=True, controls=False),
    "everything": lambda case: case.build(overview=True, search=True, attributes="height", **events_of(case)),
}
SHARED = {"plain", "grouped"}
WINDOW = {"width": 1000, "height": 800}


@pytest.fixture(scope="module")
def shared_pages(browser, tmp_path_factory):
    with closing(Pages(browser, tmp_path_factory.mktemp("rows"), save_in_a_host)) as pages:
        yield pages, {}


@pytest.fixture
def show(shared_pages, open_chart, case):
    """Gives the case in a layout. A page that tests share is opened again only if one has left it changed."""
    pages, views = shared_pages

    def show(layout):
        if layout not in SHARED:
            return RowsPage(open_chart(LAYOUTS[layout](case), WINDOW), VALUES)
        if (case, layout) not in views or not views[case, layout].is_as_opened():
            views[case, layout] = RowsPage(pages.open(LAYOUTS[layout](case), WINDOW), VALUES)
        return views[case, layout]

    return show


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
    assert view.tooltip(-20, -20) == {}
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


@cases("rail")
def test_buttons_sort_and_a_caption_says_how(show, case):
    view = show("plain")
    for key in ("name", "max", "mean"):
        view.sort(key)
        assert view.order() == by(key)
    assert "Sorted by mean, lowest at the top" in view.texts()
    view.reverse()
    view.sort(2003)
    assert view.order() == by(2003, descending=True)
    sorters = [view.sorter(year) for year in (2002, 2003, 2004)]
    before, own, after = view.colors(sorter.middle for sorter in sorters).tolist()
    assert before == after != own and sorters[1].box[3] - sorters[1].box[1] >= 12  # it is marked, and easy to hit
    assert "Sorted by 2003, highest at the top" in view.texts()
    view.unsort()
    assert view.is_as_opened()


@cases("rail")
def test_a_drag_along_the_rail_sorts_by_the_mean_of_that_stretch(show, case):
    view, means = show("plain"), VALUES.loc[:, 2010:2013].mean(axis=1)  # Bern's gap does not count
    view.search("b")
    (left, y), (right, _) = view.sorter(2010).middle, view.sorter(2013).middle
    view.page.drag((right, y), (left, y + 30))
    view.search("")
    assert view.order() == list(means.sort_values(kind="stable").index)
    assert "Sorted by the mean from 2010 to 2013, lowest at the top" in view.texts()
    view.reverse()
    assert view.order() == list(means.sort_values(ascending=False, kind="stable").index)
    before, *own, after = view.colors(view.sorter(year).middle for year in range(2009, 2015)).tolist()
    assert own == [list(MARK_COLOR)] * 4 and before == after != own[0]
    view.press("reset")
    assert view.is_as_opened()


@cases("search")
def test_a_search_is_for_plain_text_in_any_case(show, case):
    view = show("plain")
    corner = view.page.at(0, 0)
    for text, found in (("(u", [KYIV]), (" kÖ", [KOLN]), (".*", []), ("'\"[\\", []), ("B", [BERN, BAKU, BONN])):
        view.search(text)
        assert_rows(view, case, found)
        assert (NONE_FOUND in view.texts()) == (not found)
    assert view.page.at(0, 0)[0] == pytest.approx(corner[0], abs=4)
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

    view.click(view.texts()["height"].x, view.rows()[1].y)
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
    assert any(text.endswith("brushed (50%)") for text in view.texts()) or case.copies > 1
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


@cases("brush", but="gradients")
def test_shift_adds_rows_and_takes_them_out_and_they_can_stand_alone(show, case):
    view = show("plain")
    places = view.rows()
    view.click(places[0].x(2001), places[0].y)
    with view.shift():
        view.brush(places[2], places[4])
        assert_brushed(view, case, [OSLO, BERN, BAKU, BONN])
        view.click(places[3].x(2001), places[3].y)
        view.click(places[5].x(2001), places[5].y)
    brushed = [OSLO, BERN, BONN, KOLN]
    assert_brushed(view, case, brushed)
    view.sort(2003)
    assert view.marked(places) == [town in brushed for town in by(2003, case.descends)]
    view.press("only brushed")
    view.reverse()
    assert_rows(view, case, by(2003, not case.descends, brushed))
    view.search("kyiv")  # which looks through all rows
    assert KYIV in view.texts()
    view.press("reset")
    assert view.is_as_opened() and view.searched() == ""


@cases("brush", but="gradients")
def test_a_chart_opens_in_a_state_and_goes_back_to_it(show, case):
    view = show("preset")
    assert (view.named(ALL), view.order(), view.searched()) == ([BAKU, BERN, BONN], [BERN], "b")
    view.search("")
    assert view.order() == [BERN, OSLO]
    view.click(view.rows()[0].x(2001), view.rows()[0].y)
    view.sort(2003)
    view.press("reset")
    assert view.is_as_opened() and view.searched() == "b"


@cases("brush")
def test_labels_sort_and_brush(show, case):
    view = show("plain")
    view.click(*view.texts()["2008"].middle)
    assert view.order() == by(2008, case.descends)
    view.click(*view.texts()["height"].middle)
    assert view.order() == by("height", case.descends)
    view.click(*view.legend_entry("clay").middle)
    assert view.order() == by("height", case.descends, [KYIV, BONN])
    with view.shift():
        view.click(*view.legend_entry("sand").middle)
    assert_brushed(view, case, by("height", case.descends, [KYIV, BONN, BAKU]))
    view.press("reset")
    view = show("grouped")
    view.click(*view.texts()["east"].middle)
    assert_brushed(view, case, [KYIV, BAKU])
    view.press("reset")
    assert view.is_as_opened()


@cases("brush", but="gradients")
def test_a_branch_brushes_its_rows(show, case):
    """The stem that reaches furthest from the rows leads to one of the two clusters that SciPy finds."""
    view = show("tree")
    order, middle = view.order(), view.rows()[0].x(2010)
    stems = [item for item in view.items() if item.tip == "Brush this branch" and item.box[2] - item.box[0] > 8]
    view.click(*max(stems, key=lambda item: max(abs(item.box[0] - middle), abs(item.box[2] - middle))).middle)
    distances = pdist(VALUES, lambda a, b: np.sqrt(np.nanmean((a - b) ** 2)))
    cut = dict(zip(ALL, fcluster(linkage(distances, "ward"), 2, "maxclust"), strict=True))
    assert view.order() in [[town for town in order if cut[town] == number] for number in (1, 2)]
    view.sort(2003)
    assert not any(item.tip == "Brush this branch" for item in view.items())


@cases("brush", "search", "filter")
def test_a_brush_takes_only_the_rows_that_are_shown(show, case):
    view = show("plain")
    view.search("o")
    rows = assert_rows(view, case, [OSLO, BONN, KOLN])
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


@cases("split view")
def test_the_split_view_has_the_brushed_rows_in_their_order_and_groups(show, case):
    view = show("split")
    rows = view.rows()
    view.brush(rows[0], rows[3])
    view.sort(2003)
    assert view.order() == 2 * by(2003, among=[KYIV, BAKU, OSLO, BERN], grouped=True)
    assert view.named(["east", "west"]) == ["east", "west"] * 2
    assert_tooltips(view, view.rows()[-2], [2001, 2019])
    view.clear_brush(view.rows()[-1])
    assert view.order() == by(2003, grouped=True)


@cases("facets", "sort", "search", but="gradients")
def test_facets_are_sorted_searched_and_brushed_together(show, case):
    view = show("facets")
    assert view.order() == by("region")
    view.sort(2003)
    assert view.order() == by(2003, case.descends, grouped=True)
    view.search("b")
    assert view.order() == by(2003, case.descends, [BERN, BAKU, BONN], grouped=True)
    view.search("")
    rows = view.rows()[2:5]
    view.brush(rows[0], rows[-1])
    assert view.order() == [row.name for row in rows]


@cases("zoomed facets", but="gradients")
def test_a_facet_has_the_detail_that_a_zoom_brings(show, case):
    view = show("zoomed facets")
    plot, bern = view.texts()[OVERVIEW_LABEL].box[2] + 5, view.texts()[BERN].y
    tip = view.tooltip(plot + view.page.view("view.signal('child_width')") / 2 + 1, bern)
    assert (tip["town"], tip["year"], tip["value"]) == (BERN, "2007", str(int(VALUES[2007][BERN])))


@cases("sort", but="gradients")
def test_two_charts_do_not_affect_each_other(show, case):
    view = show("two charts")
    view.sort(2003)
    assert view.order() == by(2003, case.descends, ALL[:3]) + ALL[3:]
    rows = view.rows()
    view.brush(rows[0], rows[1])
    view.brush(rows[4], rows[5])
    assert view.order() == [rows[0].name, rows[1].name, BONN, KOLN]
    view.clear_brush(rows[0])
    assert view.order() == [*by(2003, case.descends, ALL[:3]), BONN, KOLN]


@cases("sort", but="gradients")
def test_a_users_layer_follows_its_row(show, case):
    view = show("linked")
    for step in (lambda: view.sort(2003), view.reverse, view.unsort):
        step()
        row, mark = next(row for row in view.rows() if row.name == BERN), view.texts()["here"]
        assert row.cells[2004][0] - 1 <= mark.x < row.cells[2004][1] and mark.y == pytest.approx(row.y, abs=1.5)
    assert view.is_as_opened()


@cases("link", but="gradients")
def test_the_brush_reaches_the_users_charts_and_python_and_theirs_reaches_the_rows(show, case):
    view = show("linked")
    rows = view.rows()
    assert "+1014" in view.texts()
    view.brush(rows[1], rows[3])
    view.sort(2003)
    assert "+691" in view.texts()  # 179 + 540 - 28
    assert view.brushed_in_python(with_the_users_charts(case)) == {KYIV, BERN, BAKU}
    view.click(*view.texts()["540"].middle)
    assert view.order() == [BERN] and "+540" in view.texts()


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


@cases("zoom")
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


@cases("zoom", but="gradients")
def test_a_chart_opens_zoomed_and_its_window_is_dragged(show, case):
    view = show("preset zoom")
    assert_zoomed(view, ALL)
    left = view.rows(ZOOMED)[0].cells[ZOOMED[0]][0]
    view.zoom(left + 6 * CELL, left + 9 * CELL)
    assert view.order(range(2007, 2013)) == ALL
    view.press("reset")
    assert view.is_as_opened()


@cases("zoom")
def test_a_selection_of_the_users_zooms(show, case):
    view = show("detail")
    row, y = view.rows()[0], view.texts()[OVERVIEW_LABEL].y - 30
    view.page.drag((row.cells[ZOOMED[0]][0], y), (row.cells[ZOOMED[-1]][1], y))
    assert_zoomed(view, ALL)
