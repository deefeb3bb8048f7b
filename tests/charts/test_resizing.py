"""`.properties(width=..., height=...)` stretches the data and leaves legends and buttons as they are."""

import altair as alt
import pandas as pd
import pytest

from tests.charts.test_layering import CHARTS
from tests.pictures import Picture


def header(chart):
    """The texts over the plot, apart from a data image's headings, which belong to its columns."""
    picture = Picture(chart)
    items = [*picture.items("text", "mark"), *picture.items("text", "legend-label")]
    texts = [item for item in items if item["y"] < 0 and str(item["text"]) not in "xyvw"]
    return [(item["text"], round(item["x"]), round(item["y"])) for item in texts]


@pytest.mark.parametrize("name", CHARTS)
def test_legends_keep_their_size(name):
    chart = CHARTS[name][0]()
    assert len(before := header(chart)) > 3
    assert header(chart.properties(width=150, height=700)) == before


@pytest.mark.parametrize(("name", "share"), [("strips", 1 / 2), ("lines", 1 / 2), ("contours", 1)])
def test_a_users_layer_follows(name, share):
    rule = alt.Chart(pd.DataFrame({"x": [1]})).mark_rule(stroke="#00ff01").encode(x="x:Q")
    items = Picture((CHARTS[name][0]() + rule).properties(width=150)).items("rule", "mark")
    assert [item["x"] for item in items if item.get("stroke") == "#00ff01"] == [150 * share]
