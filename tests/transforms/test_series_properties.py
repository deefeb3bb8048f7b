"""Resampling, smoothing, accumulating and reducing give what plain pandas gives, from a frame and from an engine."""

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import twotone_vl as tt
from twotone_vl.data.tables.samples import Roles
from twotone_vl.data.tables.table import open_table
from twotone_vl.transforms.series.prepare import Resolution, prepare

# Each table starts shortly before a clock change: of an hour, at midnight, of half an hour, or at a minute past.
STARTS = [
    (None, "1969-12-30 22:00"),
    ("UTC", "2020-02-27 00:00"),
    ("America/New_York", "2021-03-12 09:00"),
    ("Europe/Berlin", "2021-10-29 22:00"),
    ("America/Sao_Paulo", "2017-10-13 03:00"),
    ("Australia/Lord_Howe", "2021-04-01 13:00"),
    ("America/St_Johns", "2006-04-01 03:30"),
    ("Asia/Kathmandu", "2021-12-30 18:15"),
]
HOWS = st.sampled_from(["mean", "median", "min", "max", "sum"])
ROLES = {"x": "t", "y": "v", "series": "s"}
CONNECTION = duckdb.connect()

pytestmark = pytest.mark.parametrize("engine", ["pandas", "duckdb", "polars"])
few = settings(max_examples=25)


def given_to(engine, frame):
    if engine == "duckdb":
        return CONNECTION.execute(f"SET TimeZone = '{frame.t.dt.tz or 'UTC'}'").from_df(frame)
    return pl.from_pandas(frame).lazy() if engine == "polars" else frame


@st.composite
def tables(draw, steps=("30min", "1h", "5h")):
    """Two series of very different size, with absent rows, missing values and duplicates, shuffled; and their step."""
    (zone, start), step = draw(st.sampled_from(STARTS)), pd.Timedelta(draw(st.sampled_from(steps)))
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    times = pd.date_range(start, periods=draw(st.integers(150, 400)), freq=step, tz=zone and "UTC", unit="us")
    parts = []
    for name in "ab":
        values = rng.uniform(1, 2, len(times)) * draw(st.sampled_from([2e13, 0.03, -5, 1e-9]))
        values[rng.random(len(times)) < draw(st.sampled_from([0, 0.2]))] = np.nan
        part = pd.DataFrame({"s": name, "t": times.tz_convert(zone) if zone else times, "v": values})
        hole = draw(st.integers(1, 100))
        part = part.drop(range(hole, hole + draw(st.sampled_from([0, 1, 40]))))
        part = part.sample(frac=draw(st.sampled_from([1, 0.8])), random_state=rng)
        again = part.sample(draw(st.sampled_from([0, 3, 400])), replace=True, random_state=rng)
        parts += [part, again.assign(v=again.v * rng.uniform(1, 2, len(again)))]
    return pd.concat(parts).sample(frac=1, random_state=rng).reset_index(drop=True), step


def combined(frame, by, how):
    groups = frame.groupby(["s", by]).v
    return groups.agg(how).where(groups.count() > 0)


def start_of(times, period, step):
    """The start of each time's period."""
    if isinstance(period, int):
        return times.min() + (times - times.min()) // (period * step) * (period * step)
    if period[0].isdigit():
        midnight = times.min().normalize()
        return midnight + (times - midnight) // pd.Timedelta(period) * pd.Timedelta(period)
    starts = times.dt.tz_localize(None).dt.to_period(period[0].upper()).dt.start_time
    return starts.dt.tz_localize(times.dt.tz, nonexistent="shift_forward")


def assert_same(found, expected):
    found = found.sort_values(["series", "x"])
    assert list(zip(found.series, found.x, strict=True)) == expected.index.tolist()
    np.testing.assert_allclose(found.value, expected, rtol=1e-11)


PERIODS = st.sampled_from(["day", "week", "month", "6h", "24h", 7, 12])


@few
@given(tables(), PERIODS, HOWS)
def test_resample(engine, table, period, how):
    frame, step = table
    found = tt.two_tone_table(given_to(engine, frame), **ROLES, resample=period, aggregate=how)
    assert_same(found, combined(frame, start_of(frame.t, period, step), how))


@few
@given(tables(), st.sampled_from([2, 5, 24, "3h", "10h", "2d"]), HOWS)
def test_smooth(engine, table, window, how):
    frame, _ = table
    samples, parts = combined(frame, "t", how), {}
    for name in "ab":
        rolling = (
            {"window": window} if isinstance(window, int) else {"window": window.replace("d", "D"), "closed": "left"}
        )
        means = samples[name].rolling(**rolling, center=True, min_periods=1).apply(np.nanmean, raw=True)
        parts[name] = means.where(samples[name].notna())
    assert_same(tt.two_tone_table(given_to(engine, frame), **ROLES, smooth=window, aggregate=how), pd.concat(parts))


@few
@given(tables(), PERIODS, HOWS)
def test_accumulate(engine, table, period, how):
    frame, step = table
    samples = combined(frame, "t", how)
    rows = samples.reset_index()
    totals = rows.groupby(["s", start_of(rows.t, period, step)]).v.cumsum().set_axis(samples.index)
    assert_same(tt.two_tone_table(given_to(engine, frame), **ROLES, accumulate=period, aggregate=how), totals)


@few
@given(tables(("7min", "30min", "1h", "5h")), st.integers(8, 100), HOWS)
def test_reduce(engine, table, width, how):
    frame, step = table
    prepared = prepare(
        open_table(given_to(engine, frame)), Roles(**ROLES), how, Resolution(lambda series, variables: width)
    )
    (samples,), size = prepared.variables, pd.Timedelta(prepared.bins.size, "us")
    assert size % step == pd.Timedelta(0)
    assert width / 3 <= prepared.bins.count <= width
    found = pd.DataFrame(
        {"series": samples.series_column(), "x": samples.axis.values(samples.x), "value": samples.value}
    )
    rows, first = combined(frame, "t", how).reset_index(), found.x.min()
    if prepared.bins.unit == "wall":
        wall, first = rows.t.dt.tz_localize(None), first.tz_localize(None)
        starts = (first + (wall - first) // size * size).dt.tz_localize(rows.t.dt.tz, nonexistent="shift_forward")
    else:
        starts = first + (rows.t - first) // size * size
    assert_same(found, combined(rows, starts, how))
