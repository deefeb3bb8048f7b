"""step='hold': a value lasts until the next, and the last one to the chart's end."""

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest

import twotone_vl as tt

DAY = pd.Timestamp("2023-04-01")
CHANGES = pd.DataFrame(
    {
        "t": DAY + pd.to_timedelta([0, 5, 360, 720, 0, 180], "min"),
        "s": ["pump"] * 4 + ["fan"] * 2,
        "v": ["on", "off", "on", "off", "off", "on"],
    }
)
ROLES = {"x": "t", "y": "v", "series": "s", "step": "hold"}
ENGINES = {
    "pandas": lambda frame: frame,
    "polars": lambda frame: pl.from_pandas(frame).lazy(),
    "duckdb": duckdb.from_df,
}


def stretches(table, series):
    own = table[table.series == series]
    minutes = [((own[side] - DAY) / pd.Timedelta("1min")).round() for side in ("start", "end")]
    return list(zip(own.value, *minutes, strict=True))


@pytest.mark.parametrize("table_of", [tt.two_tone_table, tt.color_lines_table])
def test_states_last_until_the_next_and_all_end_together(table_of):
    table = table_of(CHANGES, scale="nominal", **ROLES)
    end = stretches(table, "pump")[-1][2]
    assert end > 720
    assert stretches(table, "pump") == [("on", 0, 5), ("off", 5, 360), ("on", 360, 720), ("off", 720, end)]
    assert stretches(table, "fan") == [("off", 0, 180), ("on", 180, end)]


def test_blanks_are_held_but_not_before_the_first_value():
    frame = pd.DataFrame({"a": [1, None, None, 4, None], "b": [None, 2, None, None, None]})
    table = tt.two_tone_table(frame, step="hold")
    np.testing.assert_array_equal(table.value, frame.ffill().T.to_numpy().ravel())
    assert table.end.tolist() == [1, 2, 3, 4, 5] * 2


def test_values_last_into_a_range_and_to_its_end():
    table = tt.two_tone_table(CHANGES, scale="nominal", x_range=["2023-04-01 04:00", "2023-04-02"], **ROLES)
    assert stretches(table, "pump") == [("off", 240, 360), ("on", 360, 720), ("off", 720, 1440)]
    assert stretches(table, "fan") == [("on", 240, 1440)]


def test_a_value_lasts_through_wrapped_rows():
    table = tt.two_tone_table(CHANGES, scale="nominal", wrap="4h", x_range=[None, "2023-04-01 16:00"], **ROLES)
    fan = table[table.series == "fan"][["value", "row", "start", "end"]].to_numpy().tolist()
    assert fan == [["off", 0, 0, 3], ["on", 0, 3, 4], ["on", 1, 0, 4], ["on", 2, 0, 4], ["on", 3, 0, 4]]


def test_a_brief_state_does_not_color_the_long_one_that_shares_its_pixel():
    log = {"t": [0, 1, 2, 1000], "v": ["a", "a", "b", "a"]}
    table = tt.two_tone_table(log, x="t", y="v", scale="nominal", step="hold", width=1000 // 8)
    assert table[(table.start <= 500) & (table.end > 500)].value.tolist() == ["b"]
    table = tt.two_tone_table({"t": [0, 0.3, 50, 170, 200], "v": [9, 1, 2, 3, 4]}, x="t", y="v", step="hold", width=100)
    assert table.value.tolist() == [9, 1, 2, 3, 4]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("how", ["mean", "median", "min", "max"])
@pytest.mark.parametrize("options", [{"resample": "6h"}, {"width": 8}], ids=str)
def test_bins_are_those_of_a_sample_for_every_minute(engine, how, options):
    rng, minutes = np.random.default_rng(1), pd.date_range(DAY, periods=2880, freq="min")
    kept = {"a": np.sort(rng.choice(2880, 60, replace=False)), "b": [0, 7, 700]}
    log = pd.concat(pd.DataFrame({"s": s, "t": minutes[at], "v": rng.normal(size=len(at))}) for s, at in kept.items())
    log = pd.concat([log, pd.DataFrame({"s": ["b"], "t": minutes[[1500]], "v": np.nan})], ignore_index=True)
    dense = log.pivot(index="t", columns="s", values="v").reindex(minutes).ffill()
    ends = [None, "2023-04-03"]
    table = tt.two_tone_table(ENGINES[engine](log), aggregate=how, x_range=ends, **options, **ROLES)
    found = table.pivot(index="x", columns="series", values="value")
    expected = dense.resample(found.index[1] - found.index[0]).agg(how)
    np.testing.assert_allclose(found, expected)


def test_the_commonest_state_is_the_one_that_lasts_longest():
    table = tt.two_tone_table(CHANGES, scale="nominal", resample="4h", **ROLES)
    assert table[table.series == "fan"].value.tolist() == ["off", "on", "on", "on"]
    assert table[table.series == "pump"].value[0] == "off"


@pytest.mark.parametrize(
    ("options", "values"), [({"derive": "diff"}, [np.nan, np.nan, 3, 3]), ({"accumulate": "all"}, [1, 1, 5, 5])]
)
def test_blanks_are_held_after_values_are_computed(options, values):
    np.testing.assert_array_equal(tt.two_tone_table({"v": [1, None, 4, None]}, step="hold", **options).value, values)


def test_periods_after_the_last_sample_hold_its_value():
    log = {"t": DAY + pd.to_timedelta([0, 18], "h"), "v": [0, 8]}
    table = tt.two_tone_table(log, x="t", y="v", step="hold", resample="day", x_range=[None, "2023-04-04"])
    assert table.value.tolist() == [2, 8, 8]


def test_levels_have_no_sum():
    with pytest.raises(tt.TwoToneError, match=r"step='hold'.*no sum"):
        tt.two_tone_table({"v": [1, 2]}, step="hold", aggregate="sum")
