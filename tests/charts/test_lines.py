"""The color lines view as a still picture."""

import altair as alt
import numpy as np
import pandas as pd
import polars as pl
import pytest
from coloraide import Color

import twotone_vl as tt
from tests.pictures import Picture, rgb

RENDERS = pytest.mark.parametrize("render", ["rects", "raster"])
TOWNS = pd.DataFrame(
    {"town": list("abcd"), "z": [3, 1, None, 2], "kind": list("xyxy"), "Jan": [5, -3, np.nan, 1], "Feb": [6, 0, 9, 2]}
)


def towns(**options):
    return tt.color_lines(TOWNS, series="town", attributes=["z", "kind"], **{"width": 100, "height": 48, **options})


def marks(chart):
    return {kind for kind in ("image", "rect") if f'"type": "{kind}"' in chart.to_json(validate=False)}


@RENDERS
@pytest.mark.parametrize(
    "options",
    [{"sort": "Feb", "brush": [0.5, 1], "brush_sort": "Jan", "reverse": True}, {"sort": "Jan", "brush_values": [1, 5]}],
)
def test_the_picture_is_the_table(render, options):
    picture = Picture(towns(render=render, **options))
    table = tt.color_lines_table(TOWNS, series="town", **options).fillna({"color": "#ffffff"})
    for row in table.itertuples():
        cell = picture.plot[12 * row.rank : 12 * row.rank + 12, 50 * (row.x == "Feb") :][:, :50]
        assert np.all(cell[:, [1, 48]] == rgb(row.color))
    count = table.brushed.sum() // 2
    assert f"{count} of 4 lines brushed ({count / 4:.0%})" in picture.texts()


def test_what_is_written():
    texts = Picture(towns(sort="z", title="Towns", value_title="°C")).texts()
    assert {"Towns", "°C", "no data", "not brushed", "z", "kind", "x", "y", "Jan", "4 lines"} <= set(texts)
    assert {*"abcd", "Sorted by z, lowest at the top"} <= set(texts)
    assert any(text.startswith("Click the rail") for text in texts)
    bare = Picture(towns(height=20, legend=False, split=False)).texts()
    assert not {*"abcd", "no data", "x", "Brushed lines appear here"} & set(bare)


@pytest.mark.parametrize("palette", [None, "blues", "greys", "magma"])
def test_no_palette_resembles_a_gap(palette):
    frame = pd.Series([*range(100), np.nan])
    row = Picture(tt.color_lines(frame, palette=palette, width=101, legend=False)).plot[5, :101]
    colors = [Color("srgb", pixel / 255) for pixel in row]
    assert min(colors[-1].delta_e(color, method="ok") for color in colors[:-1]) > 0.09


def test_lines_with_samples_at_different_x_cover_their_own_spans():
    frame = pd.DataFrame({"s": [*"aaaaaa", *"bbbb"], "t": [0, 1, 2, 3, 8, 9, 0.5, 2.5, 4.5, 6.5], "v": [0, 1] * 5})
    chart = tt.color_lines(frame, x="t", y="v", series="s", width=100, levels=[0, 1], palette=["red", "blue"])
    picture = Picture(chart)
    names = {(255, 0, 0): "r", (0, 0, 255): "b", (255, 255, 255): "-"}
    rows = ["".join(names[tuple(pixel)] for pixel in picture.plot[y, 2:100:5]) for y in (5, 30)]
    assert rows == ["rrbbrrbb--------rrbb", "-rrrrbbbbrrrrbbbb---"]


@pytest.mark.parametrize("lazy", [False, True])
def test_a_spike_survives_reduction(lazy):
    frame = pd.DataFrame({"s": np.repeat(["a", "b"], 50_000), "t": np.tile(np.arange(50_000), 2), "v": 0.0})
    frame.loc[12_345, "v"] = 1
    data = pl.from_pandas(frame).lazy() if lazy else frame
    options = {"aggregate": "max", "width": 100, "palette": ["red", "blue"], "sort": 12_345}
    picture = Picture(tt.color_lines(data, x="t", y="v", series="s", **options))
    assert np.argwhere(picture.plot[[5, 30], :100, 2] > 200).tolist() == [[1, 24]]
    assert "Reduced to fit: each column is the maximum of 500 samples." in picture.texts()


@pytest.mark.parametrize("values", [[7], [7, 7], [-1e-12, -2e-12], [1e300, -1e300]])
def test_odd_values(values):
    frame = pd.DataFrame({"v": values, "a": 1, "when": pd.Timestamp("2020-01-01")})
    picture = Picture(tt.color_lines(frame, y="v", attributes=["a", "when"], views="all", width=100))
    assert np.array_equal(picture.plot[5, 5], rgb(tt.color_lines_table(frame, y="v").color[0]))


@RENDERS
def test_it_combines_with_itself_and_with_a_users_chart(render):
    one, other = towns(render=render), towns(render=render, palette=["#00ff00", "#ff00ff"], levels=[-3, 9], views="all")
    mine = alt.Chart(TOWNS).mark_bar().encode(x="town", y="Feb", color="kind")
    picture = Picture((one | one) & (other | mine))
    assert picture.texts().count("4 lines") == 3
    assert min(picture.count("#00ff00"), picture.count("#ff00ff"), picture.count("#4c78a8")) >= 500
    assert not {"config", "padding", "background", "autosize"} & {
        key for key, value in one._kwds.items() if value is not alt.Undefined
    }


def test_charts_that_differ_in_their_unit_alone_keep_their_own_data():
    charts = [tt.color_lines(pd.Series([1, 2, 4]) * unit, width=90) for unit in (1, 1000)]
    assert {"4", "4,000"} <= set(Picture(charts[0] | charts[1]).texts())


def test_a_users_layer_shares_x():
    rule = alt.Chart(pd.DataFrame({"x": ["Feb"]})).mark_rule(color="#00ff00", strokeWidth=2).encode(x="x:N")
    assert np.flatnonzero(np.all(Picture(towns() + rule).plot[5] == [0, 255, 0], axis=1)).tolist() == [74, 75]


def test_auto_chooses_by_the_number_of_cells():
    assert "image" not in marks(tt.color_lines(pd.DataFrame(np.eye(400, 50))))
    assert "image" in marks(tt.color_lines(pd.DataFrame(np.eye(400, 51))))


@pytest.mark.parametrize(
    ("shape", "options", "message"),
    [
        ((20_001, 2), {}, "20,001 lines; the limit is 20,000"),
        ((400, 400), {"render": "rects"}, "render='raster'"),
        ((2, 2), {"width": 16_000, "height": 16_000}, "smaller width="),
        ((1000, 401), {"views": "curves"}, "Leave it out of views="),
        ((2, 2), {"views": "scatter"}, "needs at least 2"),
        ((2, 2), {"link": "a b"}, "letters, digits"),
    ],
)
def test_refusals(shape, options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        tt.color_lines(pd.DataFrame(np.zeros(shape)), columns=range(shape[1]), **options)


def test_linking_says_what_it_needs():
    two = towns(name="one") | towns(name="two", sort="Feb", brush=[0, 0.5])
    assert tt.brushed_series(alt.JupyterChart(two), name="two") == ["b", "d"]
    for call, message in (
        (lambda: tt.brushed(two), "name=: 'one', 'two'"),
        (lambda: tt.brushed(two, name="tow"), "Did you mean 'two'"),
        (lambda: tt.brushed(alt.Chart(TOWNS).mark_bar()), "no color lines"),
        (lambda: tt.brushed(towns(), series=["a", "b"]), "a column for each of 'town'"),
        (lambda: tt.brushed_series(two), "JupyterChart"),
    ):
        with pytest.raises(tt.TwoToneError, match=message):
            call()
