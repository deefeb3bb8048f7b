"""Wrapped rows start where `wrap_start=` says."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

import twotone_vl as tt
from tests.pictures import Picture


def series(start, count, step, **options):
    return pd.DataFrame({"t": pd.date_range(start, periods=count, freq=step, **options), "v": np.arange(count) % 50.0})


@pytest.mark.parametrize(
    ("frame", "wrap", "start", "sizes", "first"),
    [
        (series("2019-10-01", 36, "MS"), "year", "Oct", [12, 12, 12], 0),
        (series("2020-01-01", 24, "MS"), "year", "October", [9, 12, 3], 3),
        (series("2019-10-01", 731, "D"), "year", "okt", [366, 365], 0),
        (series("2023-04-02", 21, "D"), "week", "Sun", [7, 7, 7], 0),
        (series("2023-04-03", 14, "D"), "week", "sunday", [6, 7, 1], 1),
        (series("2023-04-03", 48, "h"), "day", "18:00", [18, 24, 6], 6),
        (series("2023-10-28 18:00", 49, "h", tz="Europe/Oslo"), "day", "18:00", [25, 24], 0),
        (series("2023-04-03", 12, "h"), "6h", "02:00", [2, 6, 4], 4),
    ],
)
def test_rows_start_there(frame, wrap, start, sizes, first):
    table = tt.two_tone_table(frame, x="t", wrap=wrap, wrap_start=start)
    assert table.groupby("row").size().tolist() == sizes and table.start[0] == first


@pytest.mark.parametrize("make", [pd.DataFrame, pl.LazyFrame])
def test_no_reduced_column_mixes_two_rows(make):
    frame = series("2023-04-03 19:00", 3 * 1440, "min").assign(v=np.arange(3 * 1440) // 1440 * 1.0)
    table = tt.two_tone_table(make(frame.to_dict("list")), x="t", y="v", wrap="day", wrap_start="19:00", width=12)
    assert table.value.tolist() == table.row.tolist() == [0] * 12 + [1] * 12 + [2] * 12


@pytest.mark.parametrize(
    ("frame", "wrap", "start", "ticks", "rows"),
    [
        (series("2019-10-01", 24, "MS"), "year", "Oct", ["Oct", "Nov", "Dec", "Jan"], ["2019/20", "2020/21"]),
        (series("2023-04-02", 14, "D"), "week", "Sun", ["Sun", "Mon"], ["2023  Apr 2", "Apr 9"]),
        (series("2023-04-03 23:00", 48, "h"), "day", "23:00", ["23:00", "01:00"], ["2023  Apr 3", "Apr 4"]),
    ],
)
def test_the_axes_follow(frame, wrap, start, ticks, rows):
    texts = Picture(tt.two_tone(frame, x="t", wrap=wrap, wrap_start=start, width=720)).texts("axis-label")
    texts = [" ".join(text.split()) for text in texts]
    assert texts[texts.index(ticks[0]) :][: len(ticks)] == ticks and texts.index(ticks[0]) in (0, len(rows))
    assert {" ".join(row.split()) for row in rows} <= set(texts)


@pytest.mark.parametrize(
    ("wrap", "start", "said"),
    [
        ("year", "Sun", "a month"),
        ("week", "Oct", "a weekday"),
        ("day", "25:00", "a time of day"),
        *((wrap, "Sun", "needs wrap=") for wrap in (None, 7, "month")),
    ],
)
def test_a_start_must_suit_the_period(wrap, start, said):
    with pytest.raises(tt.TwoToneError, match=said):
        tt.two_tone_table(series("2023-04-03", 48, "h"), x="t", wrap=wrap, wrap_start=start)
