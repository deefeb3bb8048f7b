import numpy as np
import pandas as pd
import pytest

from twotone_vl.data.tables.samples import Roles, read_samples
from twotone_vl.data.times import clock as ck
from twotone_vl.transforms.series.periods import Length
from twotone_vl.transforms.series.spans import find_spans
from twotone_vl.transforms.series.wrap import fold


def spans_of(x, step=None):
    (samples,) = read_samples(pd.DataFrame({"t": x, "v": 1}), Roles("t", "v"))
    return samples.axis, find_spans(samples, step and Length(step))


@pytest.mark.parametrize(
    ("x", "ends"),
    [
        ([1, 2, 3, 10, 11], [2, 3, 4, 11, 12]),
        ([0, 1, 3, 7, 15], [1, 3, 7, 15, 18]),
        ([0, 1, 3, 7, 10, 500], [1, 3, 7, 10, 13, 503]),
        ([0, 1, 2, 3, 4, 14, 24, 34, 44], [1, 2, 3, 4, 14, 24, 34, 44, 54]),
        ([0, 10.2, 19.9, 30.1, 60], [10.2, 19.9, 30.1, 40.3, 70.2]),
        ([5], [6]),
    ],
)
def test_a_sample_lasts_until_the_next_unless_there_is_a_gap(x, ends):
    assert spans_of(x)[1].end.tolist() == pytest.approx(ends)


def test_a_given_step_bridges_up_to_its_length():
    assert spans_of([1, 2, 5, 10], step=3)[1].end.tolist() == [2, 5, 8, 13]


@pytest.mark.parametrize("frequency", ["MS", "ME"])
def test_months_cover_their_own_days(frequency):
    _, spans = spans_of(pd.date_range("2020-01-01", periods=6, freq=frequency).delete(3))
    assert ((spans.end - spans.start) / ck.DAY).tolist() == [31, 29, 31, 31, 30]
    assert ck.to_datetimes(spans.start[0]) == np.datetime64("2020-01-01")


def test_a_month_end_among_quarter_ends_overlaps_neither():
    ends = pd.date_range("2020-01-01", periods=8, freq="QE").union(pd.DatetimeIndex(["2020-07-31"]))
    _, spans = spans_of(ends)
    assert np.all(spans.start[1:] >= spans.end[:-1])


def test_a_day_with_a_clock_change_has_its_true_length():
    _, spans = spans_of(pd.date_range("2021-03-12", periods=4, tz="America/New_York"))
    assert ((spans.end - spans.start) / ck.HOUR).tolist() == [24, 24, 23, 24]


@pytest.mark.parametrize("as_text", [False, True])
@pytest.mark.parametrize(
    ("day", "hours"),
    [("2021-03-14", [(0, 1), (1, 2), (3, 4), (4, 5)]), ("2021-11-07", [(0, 1), (1, 1.5), (1.5, 2), (2, 3)])],
)
def test_wrapped_rows_keep_to_the_wall_clock(day, hours, as_text):
    times = pd.date_range(day, periods=4, freq="h", tz="America/New_York")
    axis, spans = spans_of([time.isoformat() for time in times] if as_text else times)
    _, row, left, right = fold(axis, spans, "day").split(spans.start, spans.end)
    assert row.tolist() == [0] * 4
    assert np.column_stack([left, right]) * 24 == pytest.approx(np.array(hours))


def test_a_sample_across_the_end_of_a_row_is_in_both():
    axis, spans = spans_of(pd.date_range("2021-01-01 18:00", periods=2, freq="12h"))
    sample, row, left, right = fold(axis, spans, "day").split(spans.start, spans.end)
    assert (sample.tolist(), row.tolist()) == ([0, 0, 1], [0, 1, 1])
    assert (left.tolist(), right.tolist()) == ([0.75, 0, 0.25], [1, 0.25, 0.75])


def test_a_given_step_does_not_draw_out_the_last_sample():
    assert spans_of([1, 2, 3, 6, 7], step=3)[1].end.tolist() == [2, 3, 6, 7, 8]


@pytest.mark.parametrize(
    ("x", "ends"),
    [
        ([3, 4, 6, 12], [4, 5, 7, 13]),
        ([3, 5, 7, 16, 19], [4, 6, 8, 17, 20]),
        ([0, 7, 14, 28, 35], [7, 14, 21, 35, 42]),
        ([0, 3, 7, 10, 13, 17, 20, 23, 27, 30], [3, 7, 10, 13, 17, 20, 23, 27, 30, 33]),
        ([0.5, 1.7, 4.1, 10.9], [1.7, 4.1, 10.9, 13.3]),
    ],
    ids=["sparse", "sparse with a pair", "weekly", "slower in bins", "off the grid"],
)
def test_a_sparse_series_has_the_step_of_a_shared_grid_unless_it_keeps_a_rhythm(x, ends):
    frame = pd.DataFrame({"t": [*range(40), *x], "s": ["full"] * 40 + ["sparse"] * len(x), "v": 1})
    (samples,) = read_samples(frame, Roles("t", "v", "s"))
    assert find_spans(samples).end[40:].tolist() == pytest.approx(ends)
