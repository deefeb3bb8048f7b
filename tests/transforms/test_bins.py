"""Bins, periods and running values, against sums that can be done by hand."""

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pytest

import twotone_vl as tt
from twotone_vl.data.tables.samples import Roles
from twotone_vl.data.tables.table import open_table
from twotone_vl.transforms.cells import cut_cells
from twotone_vl.transforms.series import extent
from twotone_vl.transforms.series.periods import period_words
from twotone_vl.transforms.series.prepare import Resolution, SeriesOptions, prepare
from twotone_vl.transforms.series.reduce import stretch_labels
from twotone_vl.transforms.series.wrap import fold

ZONE = "America/New_York"
HOURS = pd.date_range("2021-01-01", periods=1500, freq="h")
MONTHS = pd.date_range("1900-01-01", periods=1500, freq="MS")
WOBBLE = np.random.default_rng(0).uniform(-0.05, 0.05, 1500)


@pytest.fixture(scope="module", params=["pandas", "polars", "duckdb"])
def engine(request):
    if request.param == "duckdb":
        return duckdb.connect().execute(f"SET TimeZone = '{ZONE}'").from_df
    return (lambda frame: pl.from_pandas(frame).lazy()) if request.param == "polars" else lambda frame: frame


def ones(x, **more):
    return pd.DataFrame({"t": x, "v": 1.0, **more})


def prepared(data, how=None, width=None, wrap=None, series=None, **options):
    resolution = width and Resolution(lambda series, variables: width, wrap)
    return prepare(open_table(data), Roles("t", "v", series), how, resolution, SeriesOptions(**options))


def values(*arguments, **options):
    return prepared(*arguments, **options).variables[0].value.tolist()


STEADY = {
    "hours": HOURS,
    "seven minutes": pd.date_range("2021-01-01", periods=1500, freq="7min"),
    "sixteen hours": pd.date_range("2021-01-01", periods=1500, freq="16h"),
    "days in a zone": pd.date_range("2021-01-01", periods=1500, tz=ZONE),
    "noons in a zone": pd.date_range("2021-01-01 12:00", periods=1500, tz=ZONE),
    "weeks": pd.date_range("2000-01-01", periods=1500, freq="W"),
    "months": MONTHS,
    "month ends": pd.date_range("1900-01-01", periods=1500, freq="ME"),
    "quarters": pd.date_range("1800-01-01", periods=1500, freq="QS"),
    "thirds": np.arange(1500) / 3,
    "tenths far from zero": 1e9 + np.arange(1500) / 10,
    "rounded twelfths": np.round(1900 + np.arange(1500) / 12, 3),
    "a logger that wobbles": HOURS + pd.to_timedelta(np.rint(WOBBLE * 3600), "s"),
    "durations": pd.to_timedelta(np.arange(1500) * 250, "us"),
}


@pytest.mark.parametrize("x", STEADY.values(), ids=STEADY)
def test_a_bin_is_a_whole_number_of_samples_though_one_is_absent(engine, x):
    data = engine(ones(x).drop(700))
    for width in (1000, 333):
        sums = values(data, "sum", width)
        assert sum(sums) == 1499
        assert sorted(set(sums[1:-1])) == [max(sums) - 1, max(sums)] and sums[1:-1].count(max(sums) - 1) == 1
    assert values(data, "sum", resample=12) == [12] * 58 + [11] + [12] * 66
    assert values(data, accumulate=12)[695:709] == [12, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 1, 2]


def test_sums_of_weekdays_are_in_whole_weeks(engine):
    found = prepared(engine(ones(pd.bdate_range("2018-01-01", periods=900))), "sum", 1000)
    assert found.variables[0].value.tolist() == [5] * 180
    assert found.bins.note(found.variables[0].axis, "sum").endswith("1 week (5 samples).")


def test_bins_suit_series_of_different_rates(engine):
    frame = pd.concat([ones(HOURS, s="hourly"), ones(HOURS[::3], s="three-hourly")])
    assert values(engine(frame), "sum", 1000, series="s") == [3] * 500 + [1] * 500


@pytest.mark.parametrize("order", ["shuffled", "dense series last", "each x many times"])
def test_the_step_is_found_when_the_first_rows_mislead(engine, order, monkeypatch):
    monkeypatch.setattr(extent, "FIRST_ROWS", 60)
    frame, times = pd.concat([ones(np.arange(0, 1200, 4), s="a"), ones(np.delete(np.arange(1200), 15), s="b")]), 1
    if order == "shuffled":
        frame = frame.sample(frac=1, random_state=0)
    elif order == "each x many times":
        frame, times = frame.iloc[np.arange(len(frame)).repeat(70)], 70
    found = prepared(engine(frame), "sum", series="s", resample=12).variables[0]
    assert (found.value[found.series == found.names.index("b")] / times).tolist() == [12, 11] + [12] * 98


def test_monthly_bins_are_named_in_months():
    found = prepared(ones(MONTHS), "sum", 500)
    axis, x = found.variables[0].axis, found.variables[0].x[:1]
    assert found.bins.note(axis, "sum").endswith("the sum of 3 months (3 samples).")
    assert stretch_labels(axis, found.bins, x, x) == ["1900-01 to 1900-03"]
    assert "3 months (3 samples)" in tt.two_tone(ones(MONTHS), x="t", y="v", width=500, step="40d").to_json()


def test_duplicates_are_combined_before_anything_is_reduced(engine):
    years = np.arange(1990, 2020).repeat(50)
    found = prepared(engine(ones(years, v=np.arange(1500.0))), "mean", 1000)
    assert found.bins is None
    assert found.variables[0].x.tolist() == list(range(1990, 2020))
    assert found.variables[0].value.tolist() == [24.5 + 50 * i for i in range(30)]


@pytest.mark.parametrize(("how", "expected"), [("mean", 50), ("median", 50), ("circular", 50), ("extreme", 90)])
def test_each_x_counts_once_in_a_bin(engine, how, expected):
    frame = ones([0, 0, 0, 1, 2, 3], v=[10.0, 10, 10, 90, 5, 5])
    assert values(engine(frame), how, 2) == pytest.approx([expected, 5])


def test_states_are_picked_and_never_averaged():
    frame, nominal = ones(range(8), v=[0, 0, 2, 0, 2, 1, 2, 2]), {"nominal": lambda column: True}
    assert values(frame, None, 2, **nominal) == values(frame, None, 8, resample=4, **nominal) == [0, 2]
    assert values(frame, "extreme", 2, **nominal) == values(frame, "extreme", 8, resample=4, **nominal) == [2, 1]
    with pytest.raises(tt.TwoToneError, match="states in 'v' have no mean"):
        values(frame, "mean", **nominal)
    with pytest.raises(tt.TwoToneError, match="smooth= needs numbers"):
        values(frame, smooth=3, **nominal)


def test_the_last_microsecond_of_a_day_is_in_that_day(engine):
    frame = ones(pd.date_range("2021-01-03 23:59:59.999999", periods=3, freq="us"))
    assert values(engine(frame), "sum", resample="day") == values(engine(frame), "sum", resample="week") == [1, 2]


def test_a_number_of_uneven_samples_draws_a_warning():
    with pytest.warns(tt.TwoToneWarning, match="'t' has no regular step, so resample=5"):
        prepared(ones(np.geomspace(1, 1e4, 50)), resample=5)


@pytest.mark.parametrize(("wrap", "width"), [(None, 1000), (None, 333), ("week", 100), (499, 300)])
def test_pixels_of_a_sum_hold_equal_numbers_of_samples(wrap, width):
    found = prepared(ones(HOURS).drop(700), "sum")
    samples, spans = found.variables[0], found.spans(None)
    cells = cut_cells(samples, 0, spans, fold(samples.axis, spans, wrap), width, "sum", 360)
    inner = np.append(np.diff(cells.row) == 0, False) & np.append(False, np.diff(cells.row) == 0)
    assert cells.value.sum() == 1499
    assert np.sum(cells.value[inner] != np.median(cells.value)) == 1
    assert np.all((cells.left[1:] >= cells.right[:-1]) | (np.diff(cells.row) > 0))


def test_a_prime_wrap_has_whole_bins():
    assert set(values(ones(np.arange(3027)), "sum", 500, wrap=1009)) == {3}


def test_a_sample_cut_by_the_end_of_a_row_adds_to_no_neighbour():
    found = prepared(ones(pd.date_range("2021-01-01", periods=617, freq="7min")), "sum")
    samples, spans = found.variables[0], found.spans(None)
    cells = cut_cells(samples, 0, spans, fold(samples.axis, spans, "day"), 240, "sum", 360)
    assert set(cells.value) == {1}
    assert np.bincount(cells.row, cells.right - cells.left).tolist() == [240] * 3


def test_no_series_or_spike_disturbs_a_moving_average():
    small = 0.03 + np.arange(20) / 1000
    frame = pd.concat([ones(range(500), s="a", v=2e13 + np.arange(500) * 1e9), ones(range(20), s="b", v=small)])
    np.testing.assert_allclose(values(frame, series="s", smooth=5)[502:-2], small[2:-2], rtol=1e-14)
    np.testing.assert_allclose(values(ones(range(21), v=[1e30, *small]), smooth=5)[3:-2], small[2:-2], rtol=1e-14)


def test_totals_of_means_draw_a_warning():
    with pytest.warns(tt.TwoToneWarning, match="adds up the means.*aggregate='sum'"):
        assert values(ones(HOURS[:720]), resample="day", accumulate="month")[-1] == 30
    assert values(ones(HOURS[:720]), "sum", resample="day", accumulate="month")[-1] == 720


@pytest.mark.parametrize(
    ("library", "spellings"),
    [
        ("pandas", ["MS", "QS", "YS", "2MS", "D", "3D", "h", "24h", "90min", "7200s", "3600000ms", "W"]),
        ("polars", ["1mo", "3mo", "1q", "1y", "1w", "1d", "1h", "3600000000us"]),
    ],
)
def test_periods_mean_what_they_mean_elsewhere(library, spellings):
    frame = ones(pd.date_range("2021-01-01", periods=10_000, freq="h", tz=ZONE))
    for spelling in spellings:
        if library == "pandas":
            expected = frame.resample(spelling, on="t").v.sum()
        else:
            expected = pl.from_pandas(frame).group_by_dynamic("t", every=spelling).agg(pl.col("v").sum())["v"]
        assert values(frame, "sum", resample=spelling) == expected.to_list(), spelling


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"resample": "5m"}, "'5m' is a minute in Polars.*'5min' or '5mo'"),
        ({"resample": "ME"}, "'ME' names months by their last day.*'1MS'"),
        ({"accumulate": "Y"}, "'Y' names years"),
        ({"resample": "W-MON"}, "'W-MON' is not a period"),
        ({"resample": "B"}, "'B' is not a period"),
        ({"resample": "1.5mo"}, "not a period"),
        ({"smooth": "MS"}, "smooth='MS' needs a fixed length"),
        ({"step": "MS"}, "step='MS' needs a fixed length"),
        ({"wrap": "QS"}, "wrap='QS' is neither one month nor one year"),
    ],
)
def test_other_periods_are_refused_by_name(options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        tt.two_tone(ones(HOURS), x="t", y="v", **options)


def test_any_spelling_of_a_month_wraps_by_month():
    found = prepared(ones(HOURS))
    rows = fold(found.variables[0].axis, found.spans(None), "MS")
    assert (rows.wrap, (np.diff(rows.edges) / 86400e6).tolist()) == ("month", [31, 28, 31])
    assert list(map(period_words, ["MS", "QS", "2y", "90min", "150.5s"])) == [
        "one month",
        "3 months",
        "2 years",
        "90 minutes",
        "150.5 seconds",
    ]


@pytest.mark.parametrize(
    ("how", "expected"),
    [
        ("diff", [np.nan, 2, np.nan, np.nan, np.nan, 10, 10]),
        ("percent", [0, 100, np.nan, 200, 0, 50, 100]),
        ("zscore", [-1, 0, np.nan, 1, -1, 0, 1]),
    ],
)
def test_derived_values(engine, how, expected):
    frame = ones([0, 1, 2, 3, 0, 1, 2], s=list("aaaabbb"), v=[2, 4, np.nan, 6, -20, -10, 0])
    np.testing.assert_allclose(values(engine(frame), series="s", derive=how), expected)


@pytest.mark.parametrize("how", ["percent", "zscore"])
def test_series_that_cannot_be_derived_are_named(how):
    frame = ones([0, 1, 0, 1], s=list("aabb"), v=[1, 2, 0, 0])
    with pytest.warns(tt.TwoToneWarning, match="left empty: 'b'"):
        assert np.isnan(values(frame, series="s", derive=how)).tolist() == [False, False, True, True]
    with pytest.raises(tt.TwoToneError, match=f"derive='{how}' needs"):
        values(frame[2:], derive=how)


@pytest.mark.parametrize(
    ("x", "x_range"),
    [
        (np.arange(1500), [99.5, 149]),
        (np.arange(1500) / 10, [10, 14.9]),
        (HOURS, ["2021-01-05 04:00", pd.Timestamp("2021-01-07 05:00")]),
        (HOURS.tz_localize("UTC").tz_convert(ZONE), ["2021-01-04 23:00", "2021-01-07T05:00Z"]),
        (pd.date_range("2021-01-01", periods=1500).date, ["2021-04-11", "2021-05-30"]),
        (pd.to_timedelta(np.arange(1500), "min"), ["01:40", pd.Timedelta("149min")]),
    ],
)
def test_x_range_cuts_before_reducing(engine, x, x_range):
    data = engine(pd.concat([ones(x, s="a", v=np.arange(1500.0)), ones(x[:5], s="b")]))
    found = prepared(data, None, 60, series="s", x_range=x_range)
    assert (found.bins, found.variables[0].names) == (None, ["a"])
    assert found.variables[0].value.tolist() == list(range(100, 150))
    assert sum(values(data, "sum", 10, series="s", x_range=x_range)) == sum(range(100, 150))
    assert values(data, series="s", x_range=[x_range[0], None])[::1399] == [100, 1499]
    assert values(data, series="s", x_range=x_range, accumulate="all")[0] == 5050


@pytest.mark.parametrize(
    ("x_range", "message"),
    [([20, 30], "No value.*within x_range="), ([5, 1], "the lower first"), (["2020-01-01", None], "is not a number")],
)
def test_a_wrong_x_range(engine, x_range, message):
    with pytest.raises(tt.TwoToneError, match=message):
        values(engine(ones(range(10))), x_range=x_range)
