import numpy as np
import pandas as pd
import polars as pl
import pytest
from coloraide import Color
from hypothesis import given
from hypothesis import strategies as st

import twotone_vl as tt
from tests.pictures import rgb

TOWNS = pd.DataFrame(
    {
        "town": list("abcde"),
        "height": [30, 10, None, 10, 50],
        "kind": ["port", "Hill", "port", None, "farm"],
        "Jan": [5, -3, np.nan, 5, 1],
        "Feb": [6, 0, 9, 2, 1],
    }
)


def order(table):
    return "".join(table.sort_values("rank").series.unique())


def brushed(table):
    return "".join(table[table.brushed].series.unique())


def towns(**options):
    return tt.color_lines_table(TOWNS, series="town", attributes=["height", "kind"], **options)


@pytest.mark.parametrize(
    ("sort", "forwards", "backwards"),
    [
        ("input", "abcde", "edcba"),
        ("Jan", "beadc", "adebc"),
        ("height", "bdaec", "eabdc"),
        ("kind", "ebacd", "acbed"),
        ("mean", "bedac", "cadeb"),
        ("max", "bedac", "cadeb"),
        ("min", "bedac", "cadeb"),
        (["d", "a"], "dabce", "ecbad"),
    ],
)
def test_ties_keep_their_order_and_missing_comes_last(sort, forwards, backwards):
    assert order(towns(sort=sort)) == forwards
    assert order(towns(sort=sort, reverse=True)) == backwards


@given(st.lists(st.sampled_from([0.0, 1.0, 2.5, -1e300, np.nan]), min_size=1, max_size=30), st.booleans())
def test_ranks_are_those_of_pandas(values, reverse):
    frame = pd.DataFrame({"id": range(len(values)), "Jan": values, "Feb": 1})
    table = tt.color_lines_table(frame, series="id", sort="Jan", reverse=reverse)
    expected = frame.sort_values("Jan", ascending=not reverse, kind="stable").id.tolist()
    assert table.sort_values("rank").series.unique().tolist() == expected


def test_presets():
    assert brushed(towns()) == "abcde"
    assert brushed(towns(sort="Jan", brush=[0.5, 1])) == "ad"  # of the four that have a January
    assert brushed(towns(sort="Jan", brush=[0.5, 1], reverse=True)) == "ad"
    assert brushed(towns(sort="Feb", brush=[0, 0.25], brush_sort="Jan")) == "b"
    both = {"sort": "Jan", "brush": [0, 0.5], "brush_values": [1, 5]}
    assert (brushed(towns(**both)), brushed(towns(**both, combine="or"))) == ("e", "abde")


def test_colors_run_from_blue_to_red_and_grays_keep_the_order():
    frame = pd.DataFrame({"id": range(10), "Jan": range(0, 100, 10), "Feb": range(0, 100, 10)})
    colors = [Color(color) for color in tt.color_lines_table(frame, series="id").color[::2]]
    assert colors[0]["blue"] > 2 * colors[0]["red"] and colors[-1]["red"] > 2 * colors[-1]["blue"]
    assert min(color.convert("oklch")["chroma"] for color in colors) > 0.04  # none could be taken for a gray
    grays = [Color(color) for color in tt.color_lines_table(frame, series="id", brush=[0.9, 1]).color[:-2:2]]
    assert all(gray.is_achromatic() for gray in grays)
    assert np.all(np.diff([gray.luminance() for gray in grays]) < 0)


def test_levels_place_the_colors():
    values = pd.Series([0, 1, 100, 101, -1, np.nan])
    with pytest.warns(tt.TwoToneWarning, match=r"Outside levels=.* 2 values .*\(1 below 0, 1 above 100\)"):
        colors = tt.color_lines_table(values, levels=[0, 1, 100], palette=["red", "lime", "blue"]).color
    for color, expected in zip(colors, ["red", "lime", "blue"], strict=False):
        assert Color(color).delta_e(expected, method="ok") < 0.01
    assert len(set(colors[:5])) == 5 and pd.isna(colors[5])
    log = tt.color_lines_table(
        pd.Series([1, 10, 100, 0]), scale="log", levels=[1, 100], palette=["red", "lime", "blue"]
    )
    assert Color(log.color[1]).delta_e("lime", method="ok") < 0.01 and log.color.nunique() == 4


def test_zeros_on_a_log_scale_are_quiet():
    zero = Color(tt.color_lines_table(pd.Series([0, 1, 100]), scale="log").color[0])
    assert zero.luminance() > 0.5 and not zero.is_achromatic()


def test_the_shapes_and_engines_agree():
    wide = TOWNS[["town", "Jan", "Feb"]]
    long = wide.melt("town", var_name="month")
    expected = tt.color_lines_table(wide, series="town", sort="Feb")
    for data, roles in (
        (long, {"x": "month", "y": "value", "series": "town"}),
        (pl.from_pandas(long).lazy(), {"x": "month", "y": "value", "series": "town"}),
        (wide.set_index("town").T, {}),
    ):
        pd.testing.assert_frame_equal(tt.color_lines_table(data, sort="Feb", **roles), expected)


def test_sorting_at_a_time_uses_the_sample_that_covers_it():
    days = pd.date_range("2020-01-01", periods=4)
    frame = pd.DataFrame({"a": [0, 9, 0, 0], "b": [1, 1, 1, 1]}, index=days)
    assert [order(tt.color_lines_table(frame, sort=t)) for t in ("2020-01-02 18:00", "2020-01-03")] == ["ba", "ab"]


@pytest.mark.parametrize("each", [5, 150])
def test_similarity_gathers_shapes_that_have_the_same_mean(each):
    rng, x = np.random.default_rng(0), np.linspace(0, 2 * np.pi, 24, endpoint=False)
    kinds = rng.permutation(np.repeat([1, 2, 3], each))
    values = np.sin(x[:, None] * kinds) + rng.normal(0, 0.05, (24, len(kinds)))
    values[3, ::4] = np.nan
    frame = pd.DataFrame(values).assign(empty=np.nan)
    names = tt.color_lines_table(frame, sort="similarity").sort_values("rank").series.unique()
    assert names[-1] == "empty"
    assert np.count_nonzero(np.diff(kinds[names[:-1].astype(int)])) == 2


def test_attributes_come_along_and_the_input_is_unchanged():
    frame = TOWNS.rename(columns={"height": "rank"})
    before = frame.copy()
    table = tt.color_lines_table(frame, series="town", attributes="rank", sort="rank")
    assert list(table) == ["series", "x", "value", "rank", "brushed", "color", "rank_attribute"]
    assert table.rank_attribute.tolist()[:4] == [30, 30, 10, 10]
    pd.testing.assert_frame_equal(frame, before)


@pytest.mark.parametrize("function", [tt.color_lines, tt.color_lines_table])
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sort": "hieght"}, "Did you mean 'height'"),
        ({"sort": "kind"}, "a column that is in attributes="),
        ({"sort": ["z"]}, "Unknown series"),
        ({"brush": [0.9, 0.1]}, "the lower first"),
        ({"brush": [0, 25]}, "from 0 to 1"),
        ({"brush": [0.41, 0.42]}, "holds none of the 5 lines"),
        ({"brush_sort": "Jan"}, "Give brush="),
        ({"brush_values": [0, 1], "sort": "height"}, "applies at one x"),
        ({"y": ["Jan", "Feb"], "x": "height", "attributes": None}, "one variable"),
    ],
)
@pytest.mark.filterwarnings("ignore:Left out")
def test_errors_name_the_fix(function, options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        function(TOWNS, **{"series": "town", "attributes": "height", **options})


@pytest.mark.parametrize(
    ("values", "options"),
    [
        ([0, -20, 50], {}),
        ([0, 20, -50], {}),
        ([100, 90, 70], {"derive": "percent"}),
        ([100, 90, 70], {"derive": "percent", "scale": "auto"}),
    ],
)
def test_zero_has_the_pale_yellow_of_the_default_colors(values, options):
    color = tt.color_lines_table({"v": values}, **options).color[0]
    assert np.abs(rgb(color) - rgb("#e7dfb4")).max() < 8
