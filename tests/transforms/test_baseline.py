"""baseline= gives what pandas' groupby().transform('median') gives."""

from dataclasses import replace

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest

import twotone_vl as tt
from twotone_vl.data.tables.samples import Roles
from twotone_vl.transforms.cells import cut_inputs
from twotone_vl.transforms.series.channels import read_series_fields
from twotone_vl.transforms.series.data_options import DataOptions
from twotone_vl.transforms.series.prepare import Resolution
from twotone_vl.transforms.strips import read_strips

ZONE = "America/New_York"


def long_table(times):
    """Six series in two groups, with blanks and absent rows."""
    rng = np.random.default_rng(0)
    frame = pd.concat([pd.DataFrame({"s": s, "g": s < "d", "t": times}) for s in "abcdef"], ignore_index=True)
    frame["v"] = rng.normal(100, 20, len(frame))
    frame.loc[rng.choice(len(frame), 20), "v"] = np.nan
    return frame.drop(rng.choice(len(frame), 20)).reset_index(drop=True)


AUTUMN = long_table(pd.date_range("2021-10-18", "2021-11-22", freq="30min", tz=ZONE))
YEARS = long_table(pd.date_range("1967-01-01", "1972-01-01", freq="5D", tz=ZONE))


def strips(data, width=None, **options):
    fields = read_series_fields(data, Roles("t", "v", "s"), DataOptions(**options))
    return read_strips(fields, Resolution(lambda *_: width) if width else None)


def median_by(frame, *keys):
    return frame.v.groupby([getattr(frame.t.dt, key) if key not in frame else frame[key] for key in keys]).transform(
        "median"
    )


@pytest.mark.parametrize(
    ("frame", "options", "keys"),
    [
        (AUTUMN, {"baseline": "day"}, ["s", "hour"]),
        (AUTUMN, {"baseline": "week"}, ["s", "day_of_week", "hour"]),
        (YEARS, {"baseline": "week"}, ["s", "day_of_week", "hour"]),
        (YEARS, {"baseline": "year"}, ["s", "month"]),
        (AUTUMN, {"baseline": "peers"}, ["t"]),
        (AUTUMN, {"baseline": "peers", "group_by": "g"}, ["g", "t"]),
    ],
)
def test_baselines(frame, options, keys):
    usual = median_by(frame, *keys)
    found = strips(frame.sort_values(["t", "s"]), **options).first
    found = found.take(np.argsort(np.array(found.names)[found.series], kind="stable"))
    np.testing.assert_allclose(found.value, frame.v - usual)
    np.testing.assert_array_equal(found.inputs["original"], frame.v)
    np.testing.assert_allclose(found.inputs["baseline"], usual)


@pytest.mark.parametrize("derive", ["percent", "diff", "zscore"])
def test_derive_follows_the_baseline(derive):
    usual = median_by(AUTUMN, "s", "hour")
    rest = (AUTUMN.v - usual).groupby(AUTUMN.s)
    expected = {
        "percent": 100 * (AUTUMN.v / usual - 1),
        "diff": rest.diff(),
        "zscore": (rest.obj - rest.transform("mean")) / rest.transform("std"),
    }
    found = strips(AUTUMN, baseline="day", derive=derive).first
    np.testing.assert_allclose(found.value, expected[derive])
    np.testing.assert_array_equal(found.inputs["original"], AUTUMN.v)


@pytest.mark.parametrize("engine", ["pandas", "polars", "duckdb"])
def test_the_baseline_follows_resample_and_ignores_x_range(engine):
    connection = duckdb.connect().execute(f"SET TimeZone = '{ZONE}'")
    data = {"pandas": AUTUMN, "polars": pl.from_pandas(AUTUMN).lazy(), "duckdb": connection.from_df(AUTUMN)}[engine]
    daily = AUTUMN.set_index("t").groupby("s").v.resample("D").mean().reset_index()
    expected = (daily.v - median_by(daily, "s", "day_of_week"))[daily.t >= "2021-11-15"]
    found = strips(data, baseline="week", resample="day", x_range=["2021-11-15", None]).first
    np.testing.assert_allclose(found.value, expected, atol=1e-10)


@pytest.mark.parametrize("how", ["mean", "sum", "max", "extreme"])
@pytest.mark.parametrize(("reduced", "width"), [(40, 40), (None, 100)])
def test_each_cell_is_its_original_less_its_baseline(how, reduced, width):
    samples = strips(AUTUMN, reduced, baseline="day", aggregate=how)
    table = replace(samples.in_rows(DataOptions()), width=width)
    inputs = cut_inputs(samples.first, table.spans, table.rows, width, how)
    assert len(table.cells.value) < len(AUTUMN) / 10
    np.testing.assert_allclose(inputs["original"] - inputs["baseline"], table.cells.value, atol=1e-9)


def test_a_derived_value_keeps_its_original_without_a_baseline():
    found = strips({"t": [1, 2, 3], "v": [2, 3, 1], "s": "a"}, derive="percent").first
    assert {name: own.tolist() for name, own in found.inputs.items()} == {"original": [2, 3, 1]}


def test_a_baseline_of_zero_is_a_counted_gap_and_a_negative_one_keeps_the_sign():
    frame = pd.DataFrame({"t": [0, 1] * 3, "s": list("aabbcc"), "v": [0, -1, 0, -2, 5, -4]})
    with pytest.warns(tt.TwoToneWarning, match="gaps for 3 values of 'v'"):
        found = strips(frame, baseline="peers", derive="percent").first
    np.testing.assert_array_equal(found.value, [np.nan, 50, np.nan, 0, np.nan, -100])
    with pytest.raises(tt.TwoToneError, match="zero throughout"):
        strips(frame[frame.t == 0], baseline="peers", derive="percent")


def test_fewer_than_three_cycles_or_peers_give_a_warning():
    strips(AUTUMN[AUTUMN.t < "2021-11-08"], baseline="week")  # three whole weeks; any warning fails a test
    with pytest.warns(tt.TwoToneWarning, match="mostly the data itself in 'a', .*fewer than three weeks"):
        strips(AUTUMN[AUTUMN.t < "2021-11-06"], baseline="week")
    with pytest.warns(tt.TwoToneWarning, match="mostly the data itself.*fewer than three series"):
        strips(AUTUMN[AUTUMN.s < "c"], baseline="peers")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"baseline": "day"}, "baseline='day' needs dates, but 't' holds number values"),
        ({"baseline": "peers", "scale": "nominal"}, "baseline= needs numbers"),
        ({"baseline": "peers", "scale": "circular"}, "baseline= has no meaning for the directions"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        strips({"t": [1, 2, 3], "v": [2, 3, 1], "s": "a"}, **options)
