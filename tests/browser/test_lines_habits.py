"""Altair's everyday habits on color lines, judged by pixels and a real pointer.

Each tree has a color of its own in every hour but the last, in which the trees come in the order elm, oak, fir, ash.
"""

import itertools
import re

import altair as alt
import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import rgb
from tests.rows_page import RowsPage

pytestmark = pytest.mark.parametrize("render", ["rects", "raster"])

COLORS = {"oak": "#0000ff", "ash": "#008080", "fir": "#ffa000", "elm": "#ff0000"}
HOURS = pd.date_range("2021-06-01", periods=10, freq="h")
TREES = pd.concat(
    pd.DataFrame({"time": HOURS, "tree": tree, "region": region, "v": [float(i)] * 9 + [last]})
    for i, (tree, region, last) in enumerate(zip(COLORS, ["west", "east"] * 2, [1, 3, 2, 0], strict=True))
)
LAST = "2021-06-01 09:00"


def lines(render, **options):
    given = {"x": "time:T", "y": "v", "series": "tree", "detail": "region", "width": 400, "height": 80}
    return tt.color_lines(TREES, levels=[0, 1, 2, 3], palette=list(COLORS.values()), render=render, **given | options)


def runs(pixels):
    """The trees along a line of pixels, each with its length."""
    near = {tree: np.abs(pixels - rgb(color)).max(axis=1) < 12 for tree, color in COLORS.items()}
    names = [next((tree for tree in near if near[tree][i]), None) for i in range(len(pixels))]
    found = [(name, len(list(same))) for name, same in itertools.groupby(names)]
    return [(name, length) for name, length in found if name and length > 2]


def rows(page, x=100):
    return runs(page.plot()[:, x])


def green(page):
    """The middle of the user's green mark."""
    ys, xs = np.nonzero(np.all(page.plot() == [0, 255, 0], axis=2))
    return xs.mean() + 0.5, ys.mean() + 0.5


def dot(**fields):
    return alt.Chart(pd.DataFrame([fields])).mark_square(color="#00ff00", opacity=1, size=16)


def test_a_click_selection_fades_the_others_and_a_sort_does_not_fade_all(open_chart, render):
    click = alt.selection_point(fields=["region"])
    opacity = alt.when(click).then(alt.value(1)).otherwise(alt.value(0.2))
    view = RowsPage(open_chart(lines(render, split=False).add_params(click).encode(opacity=opacity)))
    view.click(100, 30)
    view.page.hover(100, 31)
    view.page.hover(-20, -20)
    assert rows(view.page) == [("ash", 20)]
    assert re.findall(r'opacity="0[.\d]+">(oak|ash|fir|elm)<', view.page.view("view.toSVG()")) == ["oak", "fir", "elm"]
    pixels = view.page.plot()
    assert pixels[2:18, 2:350].min() > max(200, pixels[62:78, 2:350].min())  # oak is faded; elm is only not brushed
    assert np.ptp(pixels[2:18, 2:350]) <= 1  # with no streaks
    view.click(100, 30, count=2)
    view.sort(LAST)
    assert rows(view.page) == [(tree, 20) for tree in ("elm", "oak", "fir", "ash")]


def test_an_interval_on_x_filters_the_users_chart_and_brushes_no_lines(open_chart, render):
    interval = alt.selection_interval(encodings=["x"])
    count = alt.Chart(TREES).transform_filter(interval).mark_text().encode(text="count()", tooltip="min(time):T")
    view = RowsPage(open_chart(lines(render).add_params(interval) | count))
    view.page.drag((100, 18), (220, 23))
    assert {"12", "4 lines"} <= set(view.texts())  # 03:00 to 05:00 of four trees


def test_a_users_layer_follows_sorts_and_zooms(open_chart, render):
    mark = dot(when=HOURS[5], who="oak").encode(x="when:T", y="who:N")
    view = RowsPage(open_chart((lines(render, brush=[0, 1]) + mark).interactive(), timezone_id="Asia/Kolkata"))
    page = view.page
    assert green(page) == (200, 10)
    view.sort(LAST)
    assert green(page) == (200, 30) and rows(page)[1] == ("oak", 20)
    page.drag((300, 70), (180, 70))
    page.hover(-20, -20)
    assert green(page) == (80, 30)
    pixels = page.plot()
    assert runs(pixels[50]) == [("fir", 280)] and runs(pixels[25]) == [("oak", 240), ("ash", 40)]
    assert [runs(line) for line in pixels[80:]].count([("oak", 240), ("ash", 40)]) >= 10  # in the split view
    assert page.hover(250, 25) == {"tree": "oak", "region": "west", "time": LAST, "v": "1"}
    assert view.sorter(LAST).middle[0] == pytest.approx(260, abs=1)  # what sorts has moved too


def test_size_themes_and_a_shared_x(open_chart, render):
    line = alt.Chart(TREES, width=300, height=40).mark_line(color="black").encode(x="time:T", y="mean(v)")
    both = (line + dot(when=HOURS[9]).encode(x="when:T")) & lines(render).properties(width=300)
    both = both.resolve_scale(x="shared").configure_axis(labelFontSize=14).configure_legend(labelColor="gray")
    view = RowsPage(open_chart(both))
    page, top = view.page, round(view.texts()["oak"].y) - 10
    assert green(page)[0] == 270 and runs(page.plot()[top + 10]) == [("oak", 270), ("ash", 30)]
    assert page.labels()["oak"][2] == 14 and page.labels("legend-label")["3"][3] == "gray"


def test_a_container_is_filled_at_any_size(open_chart, render):
    view = RowsPage(open_chart(lines(render, width="container", detail=None, attributes="region")))
    ticks = []
    for window in (1100, 600):
        view.page.resize(window, 700)
        width = view.page.view("view.width()")
        assert window - 220 < width and sum(n for _, n in runs(view.page.plot()[10, : round(width)])) == round(width)
        assert view.page.hover(view.texts()["region"].x, 30) == {"tree": "ash", "region": "east"}
        ticks.append(len(view.page.labels()))
    assert ticks[0] > ticks[1]


def test_a_clock_change_of_the_viewer_shifts_nothing(open_chart, render):
    hours = pd.date_range("2021-03-13 18:00", periods=20, freq="h")
    frame = pd.DataFrame({"v": 3.0 * (np.arange(20) == 12)}, index=hours)
    chart = tt.color_lines(frame, levels=[0, 3], palette=["#0000ff", "#ff0000"], width=380, render=render)
    page = open_chart(chart + dot(t=hours[12]).encode(x="t:T"), timezone_id="America/New_York")
    assert green(page)[0] == 220 and runs(page.plot()[3]) == [("oak", 220), ("elm", 20), ("oak", 140)]
