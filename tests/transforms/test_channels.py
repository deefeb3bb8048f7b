"""Shorthand and channels, against pandas and against Vega-Lite's own aggregation."""

import json
import subprocess
import sys

import altair as alt
import duckdb
import narwhals as nw
import numpy as np
import pandas as pd
import polars as pl
import pytest
import vl_convert

from twotone_vl import TwoToneError, TwoToneWarning
from twotone_vl.data.tables.field_values import read_columns
from twotone_vl.data.tables.fields import POSITION, UNSET, VALUE, read_field
from twotone_vl.data.tables.samples import Roles
from twotone_vl.options import Column, fits
from twotone_vl.transforms.series.channels import read_series_fields
from twotone_vl.transforms.series.data_options import DataOptions
from twotone_vl.transforms.series.prepare import SeriesOptions, prepare

TIMES = pd.date_range("2011-12-20", "2013-01-20", freq="19h17min3s")
DATA = pd.DataFrame(
    {
        "date": np.tile(TIMES, 2),
        "v": np.random.default_rng(1).integers(1, 999, 2 * len(TIMES)).astype(float),
        "s": np.repeat(["a", "b"], len(TIMES)),
        "rank": np.repeat([2, 1], len(TIMES)),
    }
)
ENGINES = {
    "pandas": lambda frame: frame,
    "polars": lambda frame: pl.from_pandas(frame).lazy(),
    "duckdb": duckdb.from_df,
}
UNITS = [
    "year",
    "quarter",
    "month",
    "week",
    "day",
    "dayofyear",
    "date",
    "hours",
    "minutes",
    "yearquarter",
    "yearquartermonth",
    "yearmonth",
    "yearmonthdate",
    "yearmonthdatehours",
    "yearweek",
    "yearweekday",
    "yeardayofyear",
    "quartermonth",
    "monthdate",
    "monthdatehours",
    "weekday",
    "dayhours",
    "hoursminutes",
    "minutesseconds",
    "utcyearmonth",
]
UNITS += [{"unit": "yearmonth", "step": 2}, {"unit": "hours", "step": 6}, {"unit": "date", "step": 10}]


def variables(data, x, y, series=None, **options):
    fields = read_series_fields(data, Roles(x, y, series), DataOptions(**options))
    shaping = SeriesOptions(resample=fields.options.resample)
    return prepare(fields.data, fields.roles, fields.options.aggregate, None, shaping).variables


@pytest.fixture(scope="module")
def vega_sums():
    """For each unit, the times and sums that Vega-Lite finds for series 'a'."""
    layers = []
    for i, unit in enumerate(UNITS):
        unit = (unit if isinstance(unit, dict) else {"unit": unit.removeprefix("utc")}) | {"utc": True}
        steps = [
            {"timeUnit": unit, "field": "date", "as": f"t{i}"},
            {"aggregate": [{"op": "sum", "field": "v", "as": "v"}], "groupby": [f"t{i}"]},
            {"calculate": f"'@{i} ' + time(datum.t{i}) + ' ' + datum.v + '@'", "as": "text"},
        ]
        layers.append(
            {"transform": steps, "mark": {"type": "text", "aria": False}, "encoding": {"text": {"field": "text"}}}
        )
    rows = json.loads(DATA[DATA.s == "a"].assign(date=TIMES.as_unit("ms").asi8).to_json(orient="records"))
    texts = vl_convert.vegalite_to_svg({"data": {"values": rows}, "layer": layers}).split("@")[1::2]
    found = np.array([text.split() for text in texts], float)
    return [np.array(sorted(found[found[:, 0] == i, 1:].tolist())) for i in range(len(UNITS))]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.slow
def test_time_units_give_what_vega_lite_gives(engine, vega_sums):
    for unit, expected in zip(UNITS, vega_sums, strict=True):
        (samples,) = variables(ENGINES[engine](DATA), alt.X("date", timeUnit=unit), "sum(v)", "s")
        first = samples.take(samples.series == 0)
        assert first.value.tolist() == expected[:, 1].tolist(), unit
        if samples.axis.kind == "time":
            assert (first.x / 1000).tolist() == expected[:, 0].tolist(), unit


@pytest.mark.parametrize(
    ("unit", "labels"),
    [
        ("month", ["Jan", "Feb"]),
        ("day", ["Sun", "Mon"]),
        ("quarter", ["Q1", "Q2"]),
        ("hours", ["00:00", "01:00"]),
        ("monthdate", ["Jan 1", "Jan 2"]),
        ("dayhours", ["Sun 00:00", "Sun 01:00"]),
        ("date", ["1", "2"]),
    ],
)
def test_cyclic_units_have_readable_labels(unit, labels):
    hourly = pd.DataFrame({"date": pd.date_range("2013", periods=4000, freq="h"), "v": 1})
    (samples,) = variables(hourly, f"{unit}(date):O", "v")
    assert samples.axis.labels(samples.x[:2]) == labels


def test_an_absent_month_is_a_gap_and_units_follow_the_wall_clock():
    times = pd.to_datetime(["2020-01-31 23:00", "2020-04-30 23:00"]).tz_localize("America/New_York")
    frame = pd.DataFrame({"t": times, "v": [1, 2]})
    for data in (frame, ENGINES["polars"](frame)):
        assert variables(data, "month(t)", "v")[0].axis.categories == ("Jan", "Feb", "Mar", "Apr")
        assert variables(data, "utcmonth(t)", "v")[0].axis.categories == ("Feb", "Mar", "Apr", "May")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("unit", ["yearmonth", "month"])
def test_mixed_aggregates_and_counts_match_pandas(engine, unit):
    frame = DATA.assign(v=DATA.v.where(DATA.v > 100))
    groups = frame.groupby(["s", frame.date.dt.to_period("M") if unit == "yearmonth" else frame.date.dt.month]).v
    for y, hows in [
        (["max(v)", "min(v)"], ["max", "min"]),
        (["average(v)", "median(v)", "count()", "valid(v)"], ["mean", "median", "size", "count"]),
    ]:
        found = variables(ENGINES[engine](frame), f"{unit}(date)", y, "s")
        for samples, how in zip(found, hows, strict=True):
            np.testing.assert_allclose(samples.value, groups.agg(how))


@pytest.mark.parametrize("engine", ENGINES)
def test_series_by_a_time_unit_or_sorted_by_a_column(engine):
    data = ENGINES[engine](DATA)
    (samples,) = variables(data, "month(date)", "max(v)", "year(date)")
    assert samples.names == ["2011", "2012", "2013"]
    assert samples.value.tolist() == DATA.groupby([DATA.date.dt.year, DATA.date.dt.month]).v.max().tolist()
    fields = read_series_fields(data, Roles("date", "v", "day(date)"), DataOptions())
    assert fields.options.sort[:3] == ["Sun", "Mon", "Tue"]
    assert isinstance(nw.to_native(fields.data.frame, pass_through=True), type(data))
    by_rank = alt.Y("s").sort(field="rank", op="max")
    assert read_series_fields(data, Roles("date", "v", by_rank), DataOptions()).options.sort == ["b", "a"]


@pytest.mark.parametrize("engine", ENGINES)
def test_types_convert(engine):
    data = ENGINES[engine](pd.DataFrame({"year": [2001, 1990, 2000], "text": ["2001", "1990", "2000"], "v": [3, 1, 2]}))
    for x, kind, labels in [
        ("year:T", "time", ["1990-01", "2000-01", "2001-01"]),
        ("text:T", "time", ["1990-01", "2000-01", "2001-01"]),
        ("year:O", "category", ["1990", "2000", "2001"]),
        ("text:Q", "number", ["1990", "2000", "2001"]),
    ]:
        (samples,) = variables(data, x, "v:Q")
        assert (samples.axis.kind, samples.axis.labels(samples.x), samples.value.tolist()) == (kind, labels, [1, 2, 3])


@pytest.mark.parametrize("engine", ENGINES)
def test_rows_with_no_time_are_counted_before_they_are_combined(engine):
    frame = DATA.assign(date=DATA.date.where(DATA.index >= 3).dt.tz_localize("UTC"))
    with pytest.warns(TwoToneWarning, match="Left out 3 values with no 'date'"):
        (samples,) = variables(ENGINES[engine](frame), "month(date)", "count()", "s")
    assert samples.value.sum() == len(frame) - 3


def test_a_cyclic_unit_picks_the_commonest_state():
    days = pd.to_datetime(["2020-01-01", "2021-01-01", "2022-01-01", "2020-02-01"])
    frame = pd.DataFrame({"t": days, "state": ["down", "up", "up", "slow"]})
    assert read_series_fields(frame, Roles("month(t)", "state:N"), DataOptions()).data.frame.state.tolist() == [
        "up",
        "slow",
    ]


def test_names_and_both_syntaxes():
    frame = pd.DataFrame(columns=["max(v)", "v", "a:T", "a.b", 7, "t (°C)"])
    for given, column in [
        *[(name, name) for name in frame.columns],
        *[("max(v):Q", "max(v)"), ("a\\.b", "a.b"), ("a\\:T:Q", "a:T"), ("7:Q", 7), ("min(t (°C))", "t (°C)")],
        (alt.X(field="a\\.b"), "a.b"),
    ]:
        assert fits(given, Column)
        assert read_field(given, frame, "y", VALUE).column == column
    methods = alt.X("v:T").title(None).axis(format="%b").scale(domain=[alt.DateTime(year=2020, month="feb"), "2021"])
    scale = alt.Scale(domain=[pd.Timestamp("2020-02-01"), "2021"])
    arguments = alt.X(field="v", type="temporal", title=None, axis=alt.Axis(format="%b"), scale=scale)
    field = read_field(methods, frame, "x", POSITION)
    assert field == read_field(arguments, frame, "x", POSITION)
    assert (field.title, field.axis, field.format, field.legend) == (None, {"format": "%b"}, "%b", UNSET)


@pytest.mark.parametrize(
    ("y", "given", "expected"),
    [
        (alt.Y("v").scale(domain=[0, 30]), {"levels": None}, {"levels": [0, 5, 10, 15, 20, 25, 30]}),
        (alt.Y("v").scale(domain=[0, 100]), {"levels": None}, {"levels": [0, 20, 40, 60, 80, 100]}),
        (alt.Y("v").scale(domain=[-0.1, 0.2]), {"levels": 3}, {"levels": [-0.1, 0, 0.1, 0.2]}),
        (alt.Y("v").scale(domain=[0, 30]), {"levels": 3}, {"levels": [0, 10, 20, 30]}),
        (
            alt.Y("v").scale(domain=[1, 1000], type="log"),
            {"levels": None, "scale": "linear"},
            {"levels": [1, 10, 100, 1000], "scale": "log"},
        ),
        (alt.Color("v").scale(scheme="blues", reverse=True), {"palette": None}, {"palette": "blues_r"}),
        (
            alt.Color("s:N").scale(domain=["b", "a"], range=["red", "blue"]),
            {"palette": None, "scale": "linear"},
            {"palette": {"b": "#ff0000", "a": "#0000ff"}, "scale": "nominal"},
        ),
        (alt.Color("v").legend(None), {"legend": True}, {"legend": False}),
        ([alt.Y("v").title("°C"), "rank"], {"value_title": None}, {"value_title": {"v": "°C"}}),
    ],
)
def test_a_channel_of_values_sets_options(y, given, expected):
    options = read_series_fields(DATA, Roles("date", y, "s"), DataOptions(**given)).options
    assert {name: getattr(options, name) for name in expected} == expected


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ({"x": alt.X("date").bin()}, "resample="),
        ({"x": alt.X("date").scale(type="log")}, "scale="),
        ({"x": "max(date)"}, "aggregate on the values"),
        ({"x": "s:T"}, "must hold dates"),
        ({"x": "v:T"}, "must hold dates"),
        ({"x": "month(dat)"}, "Did you mean 'date'"),
        ({"x": "yearmonth(date)", "resample": "week"}, "Keep one"),
        ({"x": "month(date)", "resample": "week"}, "Keep one"),
        ({"y": "max(v)", "aggregate": "min"}, "Keep one"),
        ({"y": "stdev(v)"}, "Compute it"),
        ({"y": alt.Y("v").stack("zero")}, "accumulate="),
        ({"y": alt.Y("v").axis(grid=False)}, "axis.grid"),
        ({"y": alt.Y("v").scale(scheme="blues"), "palette": "reds"}, "Keep one"),
        ({"series": alt.Y("s").sort("-x"), "sort": "input"}, "sort='mean'"),
    ],
)
def test_what_cannot_apply_is_an_error(call, message):
    with pytest.raises(TwoToneError, match=message):
        variables(DATA, **{"x": "date", "y": "v", "series": "s"} | call)


def test_plain_columns_get_their_values_and_the_input_is_unchanged():
    before = DATA.copy()
    assert read_columns(DATA, ["v", "s"], "columns")[0] is DATA
    frame, (day, rank) = read_columns(DATA, ["dayofyear(date)", "rank:N"], "x", POSITION)
    assert frame[day.column].tolist() == DATA.date.dt.day_of_year.tolist()
    assert frame[rank.column].cat.categories.tolist() == ["1", "2"]
    pd.testing.assert_frame_equal(DATA, before)


def test_reading_fields_needs_no_altair():
    code = "import sys, twotone_vl.transforms.series.channels; sys.exit('altair' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
