"""`explore` without a notebook: the tests send what the browser would. tests/hosts/ has the real thing."""

import io
import json
import sys
import threading

import altair as alt
import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr

import twotone_vl as tt
from twotone_vl.charts.strips.builder import draw_strips
from twotone_vl.notebook import widget as widget_module

N = 20_000
START = pd.Timestamp("2024-03-01")
ROLES = {"x": "time", "y": "v", "series": "site"}
ENGINES = {
    "pandas": lambda frame: frame,
    "polars": lambda frame: pl.from_pandas(frame).lazy(),
    "duckdb": duckdb.from_df,
}


@pytest.fixture(scope="module")
def frame():
    """A sample a second. In `a` the value is the second's number; `b` falls, ends early, and has one spike."""
    i = np.arange(N)
    a = pd.DataFrame({"site": "a", "time": START + pd.to_timedelta(i, "s"), "v": i * 1.0})
    b = a.assign(site="b", v=np.where(i == 777, 50_000.0, N - i))[:15_000]
    return pd.concat([a, b], ignore_index=True)


def at(*seconds):
    return [START + pd.Timedelta(seconds=second) for second in seconds]


def drawn(widget):
    """The data of the chart on display."""
    spec = json.loads(widget._picture["spec"])
    return pd.read_csv(io.StringIO(spec["datasets"][spec["data"]["name"]]))


def values(widget, site):
    return drawn(widget).query("site == @site")["v"].tolist()


def thresholds(widget):
    return [scale.thresholds for scale in widget._zoom.shown.scales.scales]


def ask(widget, view, name="1"):
    widget._handle_custom_msg({"id": name, "view": view}, [])


def test_a_view_of_many_cells_is_painted_as_images_unless_rects_are_asked_for(frame):
    widget = tt.explore(frame, **ROLES)
    assert len(drawn(widget)) == 2  # an image for each site
    widget.x_range = at(100, 110)
    assert values(widget, "a") == list(range(100, 110))
    assert len(drawn(tt.explore(frame, **ROLES, render="rects"))) > 1000


@pytest.mark.parametrize("engine", ENGINES)
def test_a_zoom_brings_the_detail_down_to_single_samples(frame, engine):
    widget = tt.explore(ENGINES[engine](frame), **ROLES, width=200)
    assert values(widget, "a")[:2] == [59.5, 179.5]  # means of two minutes
    assert widget.x_range == at(0, 20_040)
    widget.x_range = at(3000, 4500)
    assert values(widget, "a")[:2] == [3003.5, 3011.5]  # of eight seconds
    low = widget._picture["view"][0]
    ask(widget, [low + 0.5e6, low + 3.5e6])
    assert values(widget, "a") == [3000, 3001, 3002, 3003]
    assert widget.x_range == at(3000.5, 3003.5)
    assert widget._status == {"error": None, "answered": "1"}
    widget.x_range = at(19_990, 20_050)  # beyond the end, and where b has no samples
    assert widget.x_range == at(19_980, 20_040)
    assert (values(widget, "a")[-1], np.isnan(values(widget, "b")).tolist()) == (19_999, [True])
    ask(widget, None)
    assert widget.x_range == at(0, 20_040)


@pytest.mark.parametrize("engine", ENGINES)
def test_uneven_samples_gaps_and_a_blank_variable(engine):
    x = np.append(np.cumsum(np.random.default_rng(0).exponential(size=5000)), 9000 + np.arange(3000) / 1000)
    table = pd.DataFrame({"x": x, "u": np.arange(8000.0), "w": np.where(x < 100, 1.0, np.nan)})
    widget = tt.explore(ENGINES[engine](table), x="x", y=["u", "w"], scale_by="variable", width=200)
    widget.x_range = [9001, 9001.003]
    u, w = widget._zoom.shown.prepared.variables
    assert (widget.error, u.value.tolist(), np.isnan(w.value).all()) == (None, [6000, 6001, 6002], True)
    widget.x_range = [7000, 7100]
    assert (widget.error, widget.x_range) == (None, [7000, 7100])
    assert all(np.isnan(each.value).all() for each in widget._zoom.shown.prepared.variables)


@pytest.mark.parametrize("options", [{}, {"scale_by": "series", "origin": "mean"}], ids=str)
def test_the_scales_and_the_order_are_those_of_the_whole(frame, options):
    widget = tt.explore(frame, **ROLES, width=200, sort="mean", **options)
    before, shift = thresholds(widget), widget._zoom.shown.scales.shift
    for view in (at(770, 780), at(14_000, 14_010)):  # b is the higher, and then the lower
        widget.x_range = view
        assert thresholds(widget) == before
        assert np.array_equal(widget._zoom.shown.scales.shift, shift)
        assert drawn(widget).sort_values("__rank")["site"].unique().tolist() == ["a", "b"]
    if not options:
        assert before[0][-1] >= 50_000  # the spike, which no mean comes near


def test_periods_and_running_values_do_not_depend_on_the_view(frame):
    widget = tt.explore(duckdb.from_df(frame), **ROLES, resample="minute", aggregate="sum", derive="diff", width=100)
    widget.x_range = at(630, 750)
    assert values(widget, "a") == [3600, 3600, 3600]


def test_other_kinds_of_x():
    names = tt.explore({"x": list("abcdef"), "v": range(6)}, x="x", y="v")
    names.x_range = ["b", "d"]
    assert (names.x_range, drawn(names)["v"].tolist()) == (["b", "d"], [1, 2, 3])
    zoned = pd.date_range("2024-10-27", periods=5 * 3600, freq="s", tz="Europe/Oslo")
    table = pd.DataFrame({"t": zoned, "v": np.arange(len(zoned))})
    for engine in ENGINES.values():
        widget = tt.explore(engine(table), x="t", y="v")
        for first in (9000, 12_600):  # both are at 02:30
            widget.x_range = [zoned[first], zoned[first + 2]]
            assert drawn(widget)["v"].tolist() == [first, first + 1]
    array = tt.explore(xr.DataArray(np.arange(5000.0), dims="i", name="v"), x=alt.X("i").scale(reverse=True))
    array.x_range = [10, 12]
    assert (drawn(array)["v"].tolist(), array._picture["reversed"]) == ([10, 11], True)


def test_x_range_as_an_option_limits_the_data(frame):
    widget = tt.explore(frame, **ROLES, x_range=at(100, 199), scale="linear")
    widget.x_range = at(0, 10)
    assert values(widget, "a") == list(range(100, 110))


def test_an_engine_s_error_is_shown_and_the_picture_stays(frame, tmp_path):
    frame.to_parquet(path := tmp_path / "rows.parquet")
    widget = tt.explore(duckdb.read_parquet(str(path)), **ROLES)
    picture, moved = widget._picture, path.rename(tmp_path / "moved")
    widget.x_range = at(5, 7)
    assert "engine failed" in widget.error and "rows.parquet" in widget.error
    assert widget._picture is picture
    moved.rename(path)
    widget.x_range = at(5, 7)
    assert (widget.error, values(widget, "a")) == (None, [5, 6])


def test_update_keeps_the_view_and_if_it_can_the_scale(frame):
    widget = tt.explore(frame, **ROLES)
    before = thresholds(widget)
    widget.x_range = at(5, 8)
    widget.update(frame.assign(v=frame["v"] / 10))
    assert (widget.x_range, values(widget, "a"), thresholds(widget)) == (at(5, 8), [0.5, 0.6, 0.7], before)
    widget.update(frame.assign(v=frame["v"] * 10))
    assert thresholds(widget)[0][-1] >= 500_000
    widget.update(frame.drop(columns="v"))
    assert "Unknown column 'v'" in widget.error
    widget.x_range = at(6, 8)
    assert values(widget, "a") == [60, 70]
    widget.x_range = None
    widget.update(frame[:100])
    widget.update(frame[:200])
    assert widget.x_range == at(0, 200)  # a view of everything grows with the data


def test_a_slow_answer_never_replaces_a_newer_one(frame, monkeypatch):
    widget, started, release = tt.explore(frame, **ROLES), threading.Event(), threading.Event()
    first = widget._picture["view"][0]

    def slow_at_first(*arguments, **options):
        if not started.is_set():
            started.set()
            release.wait(10)
        return draw_strips(*arguments, **options)

    monkeypatch.setattr(widget_module, "draw_strips", slow_at_first)
    old, new = (threading.Thread(target=ask, args=(widget, [first, first + n * 1e6], str(n))) for n in (50, 2))
    old.start()
    started.wait(10)
    new.start()
    new.join(0.5)
    release.set()
    for thread in (old, new):
        thread.join()
    assert (values(widget, "a"), widget._status["answered"]) == ([0, 1], "2")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"wrap": "hour"}, "Leave out wrap="),
        ({"overview": True}, "Leave out overview="),
        ({"n_columns": 2}, "Leave out n_columns="),
        ({"x": alt.X("time").scale(domain=at(0, 5))}, "x_range"),
        ({"x_range": "2024"}, "two values"),
        ({"pallete": "blues"}, "Did you mean 'palette'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(frame, options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        tt.explore(frame, **ROLES | options)


def test_without_anywidget(monkeypatch):
    monkeypatch.delitem(sys.modules, widget_module.__name__)
    monkeypatch.setitem(sys.modules, "anywidget", None)
    with pytest.raises(tt.TwoToneError, match="pip install anywidget"):
        tt.explore({"v": [1, 2]})
