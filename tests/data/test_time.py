"""Zones, clock changes and durations."""

import datetime as dt

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import twotone_vl as tt
from twotone_vl.data.tables.axis import read_axis
from twotone_vl.data.tables.samples import Roles
from twotone_vl.data.tables.table import open_table
from twotone_vl.data.times import clock as ck
from twotone_vl.transforms.series.prepare import SeriesOptions, prepare


def prepared(times, **options):
    return prepare(
        open_table(pd.DataFrame({"t": times, "v": 1.0})), Roles("t", "v"), "sum", None, SeriesOptions(**options)
    )


@pytest.mark.parametrize(
    ("times", "name"),
    [
        (pd.date_range("2021-01-01", periods=2), None),
        ([1, 2], None),
        (pd.date_range("2021-01-01", periods=2, tz="America/New_York"), "America/New_York"),
        (pd.date_range("2021-01-01", periods=2, tz="UTC"), "UTC"),
        (pd.date_range("2021-01-01", periods=2, tz=dt.timezone(dt.timedelta(hours=2))), "UTC+2"),
        (["2021-01-01T00:00-03:30", "2021-01-02T00:00-03:30"], "UTC-3:30"),
        (["2021-01-01T00:00+10:00", "2021-01-02T00:00+10:00"], "UTC+10"),
        (["2021-01-01T00:00+01:00", "2021-07-01T00:00+02:00"], "UTC+1/UTC+2"),
    ],
)
def test_the_name_of_the_zone(times, name):
    assert read_axis(pd.Series(times))[0].zone_name == name


@pytest.mark.parametrize("frequency", ["h", "D", "MS"])
@pytest.mark.parametrize("convert", [pd.Timestamp.isoformat, pd.Timestamp.to_pydatetime])
def test_series_of_different_zones_share_utc(frequency, convert):
    zones = ["Asia/Tokyo", "Europe/Paris"]
    times = [convert(t) for zone in zones for t in pd.date_range("2021-01-01", periods=12, freq=frequency, tz=zone)]
    with pytest.warns(tt.TwoToneWarning, match=r"different zones \(UTC\+1/.*UTC\+9\), so all are shown in UTC"):
        axis, x = read_axis(pd.Series(times, dtype=object))
    assert (axis.zone_name, axis.labels(x[[0, 12]])) == ("UTC", ["2020-12-31 15:00", "2020-12-31 23:00"])


CHANGES = [
    ("America/Sao_Paulo", "2017-10-15"),  # midnight is skipped
    ("America/Sao_Paulo", "2018-02-17"),  # the last hour of the day comes twice
    ("America/Havana", "2021-11-07"),  # the first one does
    ("Australia/Lord_Howe", "2021-10-03"),  # by half an hour
    ("Antarctica/Troll", "2021-10-31"),  # by two hours
    ("America/St_Johns", "2006-10-29"),  # at 00:01, back into the day before
    ("Pacific/Apia", "2011-12-30"),  # by a whole day
    ("Africa/Monrovia", "1972-01-07"),  # by 44 minutes and 30 seconds
]


@pytest.mark.parametrize(("zone", "day"), CHANGES)
def test_clock_changes_of_any_size_at_any_hour(zone, day):
    times = pd.date_range(pd.Timestamp(day) - pd.Timedelta("5D"), periods=28_800, freq="30s", tz="UTC").tz_convert(zone)
    axis, x = read_axis(pd.Series(times))
    assert np.array_equal(ck.to_datetimes(axis.clock.wall(x)), times.tz_localize(None))
    days = pd.Series(times).groupby(times.date)
    found = prepared(times, resample="day")
    samples, spans = found.variables[0], found.spans(None)
    assert samples.value.tolist() == days.size().tolist()
    assert samples.axis.values(samples.x)[1:].tolist() == days.min().tolist()[1:]
    assert samples.axis.labels(samples.x) == [str(date) for date in days.groups]
    for each in (spans, found.spans("1d")):
        assert each.end[:-1].tolist() == each.start[1:].tolist()


def test_the_two_passes_of_an_hour_stay_apart_as_objects():
    times = pd.date_range("2021-11-07", periods=4, freq="h", tz="America/New_York")
    assert np.diff(read_axis(pd.Series(times.to_pydatetime(), dtype=object))[1]).tolist() == [ck.HOUR] * 3


def test_windows_of_days_count_days():
    days = pd.Series(np.arange(9.0), pd.date_range("2021-11-03", periods=9, tz="America/New_York"))
    assert tt.two_tone_table(days, smooth="2d").value.tolist() == [0, *(np.arange(8) + 0.5)]


def from_sql(expression):
    return duckdb.sql(f"SELECT {expression} AS t, i AS v FROM range(3) AS numbers(i)")


def from_arrow(kind, ticks):
    return pa.table({"t": pa.array(ticks, pa.int64()).cast(kind), "v": [0, 1, 2]})


HOUR = 3_600_000_000_000
NANOSECONDS = [from_arrow(kind, [HOUR, HOUR + 1, HOUR + 2]) for kind in (pa.duration("ns"), pa.time64("ns"))]
READERS = [
    lambda table: table,
    pl.from_arrow,
    lambda table: pl.from_arrow(table).lazy(),
    lambda table: table.to_pandas(types_mapper=pd.ArrowDtype),
]
DURATIONS = [
    *((read(table), HOUR, 1) for table in NANOSECONDS for read in READERS),
    *((read(from_arrow(pa.duration("ms"), [-1, 0, 1])), -(10**6), 10**6) for read in READERS),
    (from_sql("to_days(400) + to_microseconds(i)"), 9600 * HOUR, 1000),
    (from_sql("to_days(400) + to_microseconds(i)").to_arrow_table(), 9600 * HOUR, 1000),
    (from_sql("TIME '01:00' + to_microseconds(i)"), HOUR, 1000),
    (pd.DataFrame({"t": pd.Series([dt.timedelta(1, 0, i) for i in range(3)], dtype=object), "v": 1}), 24 * HOUR, 1000),
]


@pytest.mark.parametrize(("data", "first", "step"), DURATIONS)
def test_durations_keep_their_precision(data, first, step):
    expected = [pd.Timedelta(first + i * step, "ns") for i in range(3)]
    assert tt.two_tone_table(data, x="t", y="v").x.tolist() == expected
    assert tt.two_tone_table(data, x="t", y="v", resample=2).x.tolist() == expected[::2]


def test_labels_of_durations():
    axis, x = read_axis(pd.Series(pd.to_timedelta([HOUR + 1, -90 * 10**9], "ns")))
    assert axis.labels(x) == ["01:00:00.000000001", "−00:01:30.000000000"]
    assert axis.labels(np.array([1e3, 26 * ck.HOUR])) == ["00:00:00.001", "26:00:00.000"]


def test_dates_that_only_nanoseconds_tell_apart_draw_a_warning():
    with pytest.warns(tt.TwoToneWarning, match="less than a microsecond apart"):
        assert prepared(pd.date_range("2021-01-01", periods=20, freq="100ns")).variables[0].value.tolist() == [10, 10]
