"""Altair's shorthand, channels and configuration on contours, weaves and ribbons."""

import altair as alt
import numpy as np
import pandas as pd
import pytest
import shapely

import twotone_vl as tt
from tests.pictures import Picture

RED, BLUE = [255, 0, 0], [0, 0, 255]
TABLE = pd.DataFrame([(x, y, int(x >= 8 and y >= 8)) for x in range(11) for y in range(11)], columns=["e", "n", "v"])
SIZE = {"width": 200, "height": 200}


def contours(x="e", y="n", value="v", data=TABLE, **options):
    return tt.contours(data, x=x, y=y, value=value, **{"levels": [0.5], "palette": ["blue", "red"], **SIZE, **options})


def weave(x="e", y="n", value="v", data=TABLE, **options):
    plain = {"palette": ["red", "blue"], "grain": 1, **SIZE}
    return tt.weave(data.assign(w=0), x=x, y=y, variables=[value, "w"], **plain | options)


def ribbon(x="e", y="n", value="v", **options):
    path = {"e": [0, 8, 8, 10], "n": [0, 9, 9, 9], "v": [0, 0, 1, 1]}
    return tt.two_tone_ribbon(
        path, x=x, y=y, value=value, **{"levels": [0, 1], "palette": ["blue", "red"], **SIZE, **options}
    )


BUILDERS = pytest.mark.parametrize("build", [contours, weave, ribbon])


def red_middle(picture):
    rows, columns = np.nonzero((picture.plot[:200, :200] == RED).all(axis=2))
    return columns.mean() + 0.5, rows.mean() + 0.5


@BUILDERS
def test_channels_name_and_format_the_guides(build):
    x, y = alt.X("e:Q").title("East").axis(format=".2f", values=[5]), alt.Y("n").axis(None)
    picture = Picture(build(x, y, alt.Color("v:Q").title("Share").legend(titleColor="#123456", format=".0%")))
    assert picture.texts("axis-title") == ["East"] and picture.texts("axis-label") == ["5.00"]
    assert ("Share", "#123456") in [(item["text"], item["fill"]) for item in picture.items("text", "legend-title")]
    assert build is weave or {"0%", "100%"} <= set(picture.texts("legend-label"))
    assert "v" not in Picture(build(value=alt.Color("v").legend(None))).texts()


@BUILDERS
def test_a_domain_and_a_reversal_move_the_picture_and_a_users_layer_alike(build):
    x, y = alt.X("e").scale(domain=[5, 15]), alt.Y("n").scale(domain=[0, 10], reverse=True)
    middle = 9 if build is ribbon else 8.75
    dot = alt.Chart(pd.DataFrame({"a": [middle]})).mark_point(size=0).encode(x="a", y="a")
    picture = Picture(build(x, y) + dot)
    (item,) = [item for item in picture.items("symbol", "mark") if item["size"] == 0]
    assert (item["x"], item["y"]) == pytest.approx((20 * (middle - 5), 20 * middle))
    assert red_middle(picture) == pytest.approx((item["x"], item["y"]), abs=1.5)
    assert (picture.plot[5:195, 105:195] == 255).all()


@BUILDERS
def test_axes_and_legends_follow_the_configuration(build):
    picture = Picture(build().configure_axis(labelFontSize=14, tickCount=2).configure_legend(labelColor="gray"))
    assert {item["fontSize"] for item in picture.items("text", "axis-label")} == {14}
    assert set(picture.texts("axis-label")) == {"0", "5", "10"}
    assert {item["fill"] for item in picture.items("text", "legend-label")} == {"gray"}


@BUILDERS
def test_what_cannot_apply_is_an_error(build):
    for options in ({"x": alt.X("e").bin()}, {"x": alt.X("e").scale(type="sqrt")}, {"y": "mean(n)"}, {"value": "v:N"}):
        with pytest.raises(tt.TwoToneError, match=r"cannot|shows numbers"):
            build(**options)
    with pytest.raises(ValueError, match="Facet charts require data"):
        build().facet(row="n:N")


def test_time_units_and_aggregates_are_those_of_pandas(weather):
    table = tt.contour_table(weather, x="month(time)", y="hours(time)", value="max(temp_f)", levels=[80])
    wide = weather.groupby([weather.time.dt.hour.rename("h"), weather.time.dt.month.rename("m") - 1]).temp_f.max()
    expected = tt.contour_table(wide.unstack(), levels=[80])
    assert len(table) > 30
    np.testing.assert_allclose(table.x, expected.x)
    np.testing.assert_allclose(table.y / pd.Timedelta("1h"), expected.y, atol=1e-6)
    texts = Picture(tt.contours(weather, x="month(time)", y="hours(time)", value="max(temp_f)")).texts()
    assert {"Max of temp_f", "time (month)", "Jul"} <= set(texts)


def test_a_channel_of_values_sets_the_levels_and_the_colors():
    value = alt.Color("v").scale(domain=[0.2, 0.4, 0.9], range=["lime", "blue", "blue", "red"])
    assert set(tt.contour_table(TABLE, x="e", y="n", value=value).level) == {0.2, 0.4, 0.9}
    plot = Picture(tt.contours(TABLE, x="e", y="n", value=value, lines=False, **SIZE)).plot
    assert plot[20, [20, 150, 180]].tolist() == [[0, 255, 0], BLUE, RED]


def test_a_map_takes_two_aggregates_of_one_column():
    shapes = [
        {"type": "Feature", "id": name, "geometry": shapely.box(1e3 * i, 0, 1e3 * i + 1e3, 1e3)}
        for i, name in enumerate("ab")
    ]
    table = pd.DataFrame({"id": list("aabb"), "v": [1, 9, 7, 8]})
    options = {"threshold": {"Min of v": 5, "Max of v": 8.5}, "palette": ["red", "blue"], "width": 200}
    picture = Picture(tt.weave(shapes, table, key="id:N", variables=["min(v)", "max(v)"], **options))
    halves = [picture.plot[10:90, x : x + 80].reshape(-1, 3).tolist() for x in (10, 110)]
    assert [(RED in half, BLUE in half) for half in halves] == [(False, True), (True, False)]
    assert picture.texts("legend-title") == ["Min of v", "Max of v"]


def test_the_lines_are_those_of_the_table():
    grid = np.random.default_rng(1).random((6, 6))
    options = {"levels": 4, "breaks": "quantile", "closed": True, "first_row": "top", "extent": [0, 200, 0, 200]}
    table = tt.contour_table(grid, **options)
    items = Picture(tt.contours(grid, filled=False, labels=False, hover="samples", **options | SIZE)).items("line")
    drawn = shapely.multipoints([(item["x"], 200 - item["y"]) for item in items if item.get("defined")])
    lines = shapely.multilinestrings(shapely.linestrings(table[["x", "y"]], indices=table.piece))
    assert shapely.distance(shapely.multipoints(table[["x", "y"]]), shapely.get_parts(drawn)).max() < 0.1
    assert len(drawn.geoms) > len(table) * 0.7 and shapely.distance(lines, shapely.get_parts(drawn)).max() < 0.1
