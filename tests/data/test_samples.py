import datetime as dt

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import twotone_vl as tt


def xs(x, convert=pd.DataFrame):
    return tt.two_tone_table(convert({"t": x, "v": list(range(len(x)))}), x="t", y="v").x.tolist()


@pytest.mark.parametrize(
    ("x", "expected"),
    [
        (["Mar", "Jan", "Feb"], ["Jan", "Feb", "Mar"]),
        (["sunday", "monday"], ["monday", "sunday"]),
        (["W10", "W2"], ["W2", "W10"]),
        (["low", "high"], ["low", "high"]),
        (pd.Categorical(["b", "a"], ["a", "b"], ordered=True), ["a", "b"]),
        (["10", "9"], [9, 10]),
        (["24:30", "6:00"], [pd.Timedelta("6h"), pd.Timedelta("24.5h")]),
        ([dt.time(7), dt.time(6)], [pd.Timedelta("6h"), pd.Timedelta("7h")]),
        (["1/22/20", "1/3/20"], [pd.Timestamp("2020-01-03"), pd.Timestamp("2020-01-22")]),
        (["Feb 2020", "Jan 2020"], [pd.Timestamp("2020-01-01"), pd.Timestamp("2020-02-01")]),
        (
            pd.period_range("2020-01", periods=2, freq="M"),
            [pd.Timestamp("2020-01-01"), pd.Timestamp("2020-02-01")],
        ),
        ([dt.date(1500, 1, 2), dt.date(1500, 1, 1)], [dt.datetime(1500, 1, 1), dt.datetime(1500, 1, 2)]),
    ],
)
def test_kinds_of_x(x, expected):
    assert xs(x) == expected


@pytest.mark.parametrize("convert", [pd.DataFrame, pl.DataFrame, pa.table])
def test_time_zones_and_dates_from_every_library(convert):
    times = pd.date_range("2021-11-07", periods=4, freq="h", tz="America/New_York")
    assert [(t.hour, t) for t in xs(times.to_pydatetime().tolist(), convert)] == list(
        zip([0, 1, 1, 2], times, strict=True)
    )
    assert xs([dt.date(2020, 1, 2), dt.date(2020, 1, 1)], convert) == list(pd.date_range("2020-01-01", periods=2))


def test_dates_are_not_guessed():
    with pytest.raises(tt.TwoToneError, match="day or the month first"):
        xs(["03/04/2020", "04/04/2020"])
    with pytest.raises(tt.TwoToneError, match="'2020-02-31' is not one"):
        xs(["2020-02-01", "2020-02-31"])


def test_values_with_no_x_are_counted():
    with pytest.warns(tt.TwoToneWarning, match="Left out 1 value with no 't'"):
        assert xs([1, None, 3]) == [1, 3]


def test_series_of_several_columns_and_missing_keys():
    frame = pd.DataFrame({"region": [None, "Bali", None], "land": ["Chad", "ID", None], "2000": 1, "2001": 2})
    found = tt.two_tone_table(frame, series=["region", "land"])
    assert found.series.unique().tolist() == ["Chad", "Bali, ID", "(missing)"]


def test_a_series_uses_its_index():
    found = tt.two_tone_table(pd.Series([5, 6], index=[20, 10], name="depth"))
    assert found[["series", "x", "value"]].to_numpy().tolist() == [["depth", 10, 6], ["depth", 20, 5]]


def test_columns_names_the_samples_of_a_row():
    frame = pd.DataFrame({"s": ["a"], "before": [1], "after": [2], "other": [9]})
    assert tt.two_tone_table(frame, series="s", columns=["before", "after"]).value.tolist() == [1, 2]
    with pytest.raises(tt.TwoToneError, match="columns="):
        tt.two_tone_table(frame, series="s")


def test_the_callers_data_is_unchanged():
    frame = pd.DataFrame({"t": ["2020-01-02", "2020-01-01"], "v": [np.inf, 1]})
    before = frame.copy()
    tt.two_tone(frame, x="t", y="v")
    table = tt.two_tone_table(frame, x="t", y="v")
    table.loc[:, "value"] = 0
    pd.testing.assert_frame_equal(frame, before)
