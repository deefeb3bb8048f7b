"""Nights and weekends are no gaps in a reduced chart, and longer closures are."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

import twotone_vl as tt

DAYS = pd.bdate_range("2020-01-01", "2023-12-29")
MINUTES = pd.date_range("2024-01-01", "2024-03-01", freq="5min")
OPEN = MINUTES[(MINUTES.day_of_week < 5) & (MINUTES.hour >= 9) & (MINUTES.hour < 17)]


def frame(times, closed=("2000", "2000")):
    times = times[(times < closed[0]) | (times >= closed[1])]
    return pd.DataFrame({"t": times, "v": np.arange(len(times), dtype=float)})


def gaps(data, **options):
    table = tt.two_tone_table(data, x="t", y="v", width=800, **options).dropna(subset="value")
    ends, starts = table.end.to_numpy()[:-1], table.start.to_numpy()[1:]
    return [(pd.Timestamp(a), pd.Timestamp(b)) for a, b in zip(ends, starts, strict=True) if b - a > pd.Timedelta("1s")]


@pytest.mark.parametrize("form", [lambda f: f, lambda f: pl.from_pandas(f).lazy()], ids=["pandas", "lazy"])
@pytest.mark.parametrize(
    ("times", "closed"),
    [(DAYS, ("2021-08-02", "2021-08-16")), (OPEN, ("2024-01-17", "2024-01-18"))],
    ids=["weekends", "nights"],
)
def test_only_the_longer_closure_is_a_gap(form, times, closed):
    ((start, end),) = gaps(form(frame(times, closed)))
    assert start <= pd.Timestamp(closed[0]) + pd.Timedelta("1D") and end >= pd.Timestamp(closed[1]) - pd.Timedelta("1D")


def test_blank_rows_are_closures_too():
    assert gaps(frame(DAYS).set_index("t").asfreq("D").reset_index()) == []


def test_a_step_keeps_the_gaps_and_so_does_chance():
    assert len(gaps(frame(DAYS), step="1d")) > 90
    days = pd.date_range("2020-01-01", periods=1400)
    kept = np.random.default_rng(0).random(700) > 0.2
    assert len(gaps(frame(days[np.repeat(kept, 2)]))) == np.sum(np.diff(np.flatnonzero(kept)) > 1)
