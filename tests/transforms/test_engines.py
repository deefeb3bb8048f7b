"""Lazy engines give what pandas gives. Spark runs only with TWOTONE_SPARK set: `make test-spark`."""

import os
import sys

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest

import twotone_vl as tt
from twotone_vl.data.tables.samples import Roles
from twotone_vl.data.tables.table import open_table
from twotone_vl.transforms.series import extent, lazy
from twotone_vl.transforms.series.prepare import Resolution, SeriesOptions, prepare

ZONE = "America/New_York"
FIT = Resolution(lambda series, variables: 100)


@pytest.fixture(scope="module", params=["spark"] if os.environ.get("TWOTONE_SPARK") else ["polars", "duckdb"])
def engine(request):
    if request.param == "polars":
        return lambda frame: pl.from_pandas(frame).lazy()
    if request.param == "duckdb":
        return duckdb.connect().execute(f"SET TimeZone = '{ZONE}'").from_df
    import pyarrow as pa
    from pyspark.sql import SparkSession

    os.environ["PYSPARK_PYTHON"] = sys.executable
    settings = {
        "spark.sql.session.timeZone": ZONE,
        "spark.sql.shuffle.partitions": 2,
        "spark.sql.timestampType": "TIMESTAMP_NTZ",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": False,
    }
    spark = SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
    request.addfinalizer(spark.stop)
    return lambda frame: spark.createDataFrame(pa.Table.from_pandas(frame, preserve_index=False))


def table(x, series=("a", "b")):
    rng = np.random.default_rng(0)
    frame = pd.concat([pd.DataFrame({"s": name, "t": x, "size": len(name)}) for name in series], ignore_index=True)
    frame["v"], frame["w"] = rng.uniform(0, 360, len(frame)), rng.integers(0, 9, len(frame))
    frame.loc[100:300, "v"] = np.nan
    frame.loc[[5, 700], "v"] = np.inf
    return frame.drop(range(1000, 1200))


def assert_same(found, expected):
    assert found.bins == expected.bins
    for one, other in zip(found.variables, expected.variables, strict=True):
        assert (one.names, one.variable, one.axis.title) == (other.names, other.variable, other.axis.title)
        assert one.axis.labels(one.x) == other.axis.labels(other.x)
        assert one.series.tolist() == other.series.tolist()
        np.testing.assert_allclose(one.value, other.value, rtol=1e-9)
        assert one.attributes.to_numpy().tolist() == other.attributes.to_numpy().tolist()


HOURS = pd.date_range("2021-02-01", periods=2000, freq="h")


@pytest.mark.parametrize("how", [None, "median", "min", "max", "sum", "extreme", "circular"])
def test_aggregates(engine, how):
    frame, roles = table(HOURS), Roles("t", "v", "s", attributes=["size"])
    assert_same(prepare(open_table(engine(frame)), roles, how, FIT), prepare(open_table(frame), roles, how, FIT))


@pytest.mark.parametrize("x", [np.arange(2000), np.arange(2000) * 0.1, HOURS.tz_localize("UTC").tz_convert(ZONE)])
@pytest.mark.parametrize("roles", [Roles("t", "v", "s"), Roles("t", ["v", "w"], ["s", "size"]), Roles("t", ["v", "w"])])
def test_kinds_of_x_and_table_shapes(engine, x, roles):
    frame = table(x, ("a", "bb") if roles.series else ("a",))
    assert_same(prepare(open_table(engine(frame)), roles, None, FIT), prepare(open_table(frame), roles, None, FIT))


@pytest.mark.parametrize("period", ["day", "week", "month", "6h", 7])
def test_resampling(engine, period):
    frame, roles = table(HOURS.tz_localize("UTC").tz_convert(ZONE)), Roles("t", "v", "s")
    found, expected = (
        prepare(open_table(data), roles, ["max", "min"], None, SeriesOptions(period)) for data in (engine(frame), frame)
    )
    assert_same(found, expected)


def test_only_small_results_reach_python(engine, monkeypatch):
    sizes, collect = [], lazy.collect
    monkeypatch.setattr(extent, "FIRST_ROWS", 50)
    monkeypatch.setattr(lazy, "collect", lambda *args: sizes.append(len(rows := collect(*args))) or rows)
    chart = tt.two_tone(engine(table(HOURS)), x="t", y="v", series="s", width=100)
    assert sizes[:2] == [2, 50]  # the totals of each series, and the rows that show the step
    assert 100 < sum(sizes[2:]) <= 200
    assert "each column is the mean of 1 day (24 samples)" in chart.to_json()


def test_a_table_that_fits_is_drawn_as_it_is(engine):
    frame = pd.DataFrame({"s": ["a", "a", "b"], "t": pd.date_range("2020-01-01", periods=3).date, "v": [1.0, 2, 3]})
    options = {"x": "t", "y": "v", "series": "s"}
    assert tt.two_tone(engine(frame), **options).to_dict() == tt.two_tone(frame, **options).to_dict()


@pytest.mark.parametrize("most_cells", [10, 5_000_000])
def test_a_wide_table_is_the_same_fetched_or_reduced(engine, most_cells, monkeypatch):
    monkeypatch.setattr(lazy, "MAX_CELLS", most_cells)
    names = [f"c{i}" for i in range(101)]
    frame = pd.DataFrame(np.arange(404.0).reshape(4, 101), columns=names).assign(t=range(4))
    found = tt.two_tone_table(engine(frame), x="t", y=names, resample=2)
    assert found.value.tolist() == [first + i for i in range(101) for first in (50.5, 252.5)]


def test_a_forgotten_series_is_noticed_beyond_the_first_rows(engine, monkeypatch):
    monkeypatch.setattr(extent, "FIRST_ROWS", 10)
    with pytest.raises(tt.TwoToneError, match=r"more than one sample at t = 2021-02-01.*series="):
        tt.two_tone(engine(table(HOURS)), x="t", y="v", width=100)


def test_errors(engine):
    data = engine(table(HOURS))
    with pytest.raises(tt.TwoToneError, match=r"more than one sample.*aggregate="):
        tt.two_tone(data, x="t", y="v", width=100)
    with pytest.raises(tt.TwoToneError, match="Did you mean 'size'"):
        tt.two_tone(data, x="t", y="sise")
    with pytest.raises(tt.TwoToneError, match="'s' must hold numbers, but has"):
        tt.two_tone(data, x="t", y="s", aggregate="mean", width=100)


@pytest.mark.parametrize("mark", [".", '"', "`", " (", "*"])
@pytest.mark.parametrize(
    "call",
    [
        {"x": "t?", "y": "v?", "series": "s?", "width": 100, "x_range": ["2021-02-03", "2021-04-01"]},
        {"x": "t?", "y": "v?", "series": "s?", "detail": "size?"},
        {"x": "hours(t?)", "y": "max(v?)", "series": "quarter(t?)"},
    ],
    ids=["bins", "samples", "shorthand"],
)
def test_names_that_sql_would_take_apart(engine, mark, call):
    frame = table(HOURS).rename(columns=lambda name: f"{name}{mark}1")
    call = {option: own.replace("?", f"{mark}1") if isinstance(own, str) else own for option, own in call.items()}
    pd.testing.assert_frame_equal(tt.two_tone_table(engine(frame), **call), tt.two_tone_table(frame, **call))


@pytest.mark.parametrize("period", ["day", "5h", 7])
@pytest.mark.parametrize("smooth", [None, 1])
def test_a_range_keeps_the_whole_periods_that_start_in_it(engine, period, smooth):
    frame, ends = pd.DataFrame({"t": HOURS[:200], "v": np.arange(200.0)}), ["2021-02-02 12:00", "2021-02-05"]
    expected = frame.set_index("t").v.resample({"day": "D", 7: "7h"}.get(period, period)).sum()
    expected = expected[pd.Timestamp(ends[0]) : pd.Timestamp(ends[1])]
    for data in (frame, engine(frame)):
        found = tt.two_tone_table(data, x="t", y="v", resample=period, aggregate="sum", smooth=smooth, x_range=ends)
        assert (found.x.tolist(), found.value.tolist()) == (expected.index.tolist(), expected.tolist())
