import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from twotone_vl.transforms.rows.groups import read_groups
from twotone_vl.transforms.rows.order import rank, sort_order

NAN = np.nan
TABLE = pd.DataFrame(
    {"id": ["b10", "B2", "a", "none"], "Jan": [1, 5, 3, NAN], "Feb": [9, 5, 0, NAN], "Mar": [2, 5, 4, NAN]}
)


def orders(sort, reverse=False):
    """The names from the top, in strips, color lines and a data image."""
    options = {"series": "id", "sort": sort, "reverse": reverse, "scale_by": "all"}
    tables = (tt.two_tone_table, "series"), (tt.color_lines_table, "series"), (tt.data_image_table, "row")
    return [" ".join(table(TABLE, **options).sort_values("rank")[name].unique()) for table, name in tables]


@pytest.mark.parametrize(
    ("sort", "reverse", "expected"),
    [
        ("input", True, "none a B2 b10"),
        ("name", False, "a B2 b10 none"),
        ("mean", False, "a b10 B2 none"),
        ("mean", True, "B2 b10 a none"),
        ("median", False, "b10 a B2 none"),
        ("min", False, "a b10 B2 none"),
        ("max", False, "a B2 b10 none"),
        ("first", False, "b10 a B2 none"),
        ("last", True, "B2 a b10 none"),
        (["a", "none"], False, "a none b10 B2"),
    ],
)
def test_a_word_means_the_same_in_every_chart(sort, reverse, expected):
    assert orders(sort, reverse) == [expected] * 3


def test_similarity_is_another_name_for_cluster():
    assert orders("similarity") == orders("cluster") != orders("input")


def test_rows_are_sorted_within_their_groups():
    groups = read_groups(pd.Series(["west", None, "East", "west", "East", "west"], name="region"))
    key = np.array([2, 0, NAN, 1, 7, 2])
    assert groups.labels[:2] == ["East", "west"] and groups.starts.tolist() == [0, 2, 5, 6]
    assert sort_order(key, groups=groups.key).tolist() == [4, 2, 3, 0, 5, 1]
    assert sort_order(key, True, groups.key).tolist() == [4, 2, 0, 5, 3, 1]
    assert rank(np.column_stack([key, -key]), groups=groups.key).T.tolist() == [[3, 5, 1, 2, 0, 4], [2, 5, 1, 4, 0, 3]]


@pytest.mark.parametrize(
    ("values", "labels"),
    [
        ([10.0, 9, 10], ["9", "10"]),
        ([True, False], ["False", "True"]),
        (["Feb", "Jan"], ["Jan", "Feb"]),
        (pd.to_datetime(["2021-03-02", "2020-01-05"]), ["2020-01-05", "2021-03-02"]),
    ],
)
def test_groups_are_labelled_in_order(values, labels):
    assert read_groups(pd.Series(values)).labels == labels


def test_states_are_clustered_by_agreement_and_not_by_their_codes():
    codes = pd.DataFrame({"a": [0, 0, 0, 0], "b": [1, 1, 1, 1], "a2": [0, 0, 0, 9], "b2": [1, 1, 1, 9]})
    ranks = tt.two_tone_table(codes, scale="nominal", sort="cluster").groupby("series")["rank"].first()
    assert abs(ranks["a"] - ranks["a2"]) == abs(ranks["b"] - ranks["b2"]) == 1


def test_names_that_are_numbers_are_sorted_by_value():
    image = tt.data_image_table({"dose": [0.5, -1, 0.25, -5], "v": [1, 2, 3, 4]}, label="dose", sort="name")
    assert image.sort_values("row_order").row.tolist() == ["-5", "-1", "0.25", "0.5"]
