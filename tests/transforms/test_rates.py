"""Blank cells at a steady rhythm are a slower rate."""

import numpy as np
import pandas as pd
import pytest

from twotone_vl.data.tables.samples import Roles
from twotone_vl.data.tables.table import open_table
from twotone_vl.transforms.series.prepare import Resolution, prepare


def frame(rows, every, absent=()):
    t = np.arange(rows)
    return pd.DataFrame(
        {"t": t, "k": "a", "fast": t, "slow": np.where((t % every == 0) & ~np.isin(t, absent), t, np.nan)}
    )


def test_each_value_lasts_until_the_next_is_due():
    prepared = prepare(open_table(frame(100, 10, absent=[30])), Roles("t", "slow"), None)
    spans, starts = prepared.spans(None), list(range(0, 100, 10))
    np.testing.assert_array_equal(prepared.variables[0].value, [0, 10, 20, np.nan, 40, 50, 60, 70, 80, 90])
    assert spans.start.tolist() == starts and (spans.end - spans.start).tolist() == [10] * 10


def test_among_variables_the_value_is_repeated():
    slow = prepare(open_table(frame(100, 10, absent=[30])), Roles("t", ["fast", "slow"], "k"), None).variables[1]
    np.testing.assert_array_equal(slow.value, np.repeat([0, 10, 20, np.nan, 40, 50, 60, 70, 80, 90], 10))


@pytest.mark.parametrize("every", [11, 15, 33])
def test_a_reduced_chart_has_only_the_true_gap(every):
    table = frame(3000, every, absent=range(1000, 1200))
    (slow,) = prepare(open_table(table), Roles("t", "slow"), None, Resolution(lambda *_: 300)).variables
    blank = slow.x[np.isnan(slow.value) & (slow.x < 2950)]
    assert 980 <= blank.min() <= 1030 and 1180 <= blank.max() <= 1230


def test_blanks_with_no_rhythm_stay_missing():
    table = frame(60, 1, absent=[3, 4, 10, 22, 23, 24, 40, 41, 55])
    assert np.isnan(prepare(open_table(table), Roles("t", "slow"), None).variables[0].value).sum() == 9


def test_a_few_values_in_the_middle_are_no_rate(gallery_data):
    fertility = pd.read_csv(gallery_data / "world_fertility.csv")
    (samples,) = prepare(open_table(fertility), Roles(series="Country Name"), None).variables
    np.testing.assert_array_equal(samples.value, fertility.iloc[:, 2:].to_numpy().ravel())
