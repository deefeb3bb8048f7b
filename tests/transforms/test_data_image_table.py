import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy.cluster import hierarchy
from scipy.spatial import distance

import twotone_vl as tt
from twotone_vl.transforms.ordering import clustering

NAN = np.nan
METRICS = ["euclidean", "cityblock", "chebyshev", "cosine", "correlation"]


@pytest.fixture
def states(gallery_data):
    return pd.read_csv(gallery_data / "us_states_2009.csv", index_col="state").drop(columns="fips")


def order(table, axis="row"):
    return table.drop_duplicates(f"{axis}_order").sort_values(f"{axis}_order")[axis].tolist()


@pytest.mark.parametrize(
    ("method", "metric", "scale"),
    [
        ("average", "euclidean", "zscore"),
        ("ward", "euclidean", "range"),
        ("complete", "correlation", "zscore"),
        ("single", "cityblock", "range"),
    ],
)
def test_the_leaf_order_is_seaborns(states, method, metric, scale):
    with warnings.catch_warnings(action="ignore"):
        import matplotlib

        matplotlib.use("agg")
        import seaborn

        scaling = {"z_score" if scale == "zscore" else "standard_scale": 1}
        theirs = seaborn.clustermap(states, method=method, metric=metric, yticklabels=False, **scaling)
        matplotlib.pyplot.close(theirs.figure)
    ours = tt.data_image_table(states, method=method, metric=metric, scale=scale, optimal_ordering=False)
    assert (order(ours), order(ours, "column")) == (list(theirs.data2d.index), list(theirs.data2d.columns))
    assert ours.sort_values(["row_order", "column_order"]).scaled.values == pytest.approx(theirs.data2d.values.ravel())


@pytest.mark.parametrize("reverse", [False, True])
def test_optimal_order_and_cuts_are_scipys(states, reverse):
    merges = hierarchy.linkage((states - states.min()) / (states.max() - states.min()), "ward", optimal_ordering=True)
    table = tt.data_image_table(states, groups=5, column_groups=2, reverse=reverse)
    assert order(table) == list(states.index[hierarchy.leaves_list(merges)])[:: -1 if reverse else 1]
    ours = table.drop_duplicates("row")
    assert len(set(zip(ours.group, hierarchy.fcluster(merges, 5, "maxclust"), strict=True))) == 5
    assert ours.sort_values("row_order").group.drop_duplicates().tolist() == [1, 2, 3, 4, 5]
    assert set(table.column_group) == {1, 2}


@pytest.mark.parametrize(
    ("scale", "values", "expected"),
    [
        ("range", [2, 4, NAN, 10], [0, 0.25, NAN, 1]),
        ("range", [-1.7e308, 0, 1.7e308], [0, 0.5, 1]),
        ("zscore", [1, 2, np.inf, 3], [-1, 0, NAN, 1]),
        ("zscore", [1e300, 2e300, 3e300], [-1, 0, 1]),
        ("zscore", [0.1, 0.1, 0.1], [0, 0, 0]),
        ("rank", [5, 900, 5, NAN, 1], [0.5, 1, 0.5, NAN, 0]),
        ("log", [1, 10, 0, 10_000], [0, 0.25, 0, 1]),
        ("logluv", [1, 10, 0, 10_000], [0, 0.25, 0, 1]),
        *((scale, [7, 7, NAN], [0.5, 0.5, NAN]) for scale in ("range", "rank", "log")),
    ],
)
def test_scales(scale, values, expected):
    np.testing.assert_allclose(tt.data_image_table({"v": values}, scale=scale).scaled, expected, atol=1e-12)


def test_scales_by_column_or_for_all():
    data = {"a": [1, 10, 100], "b": [1, 101, 201]}
    assert tt.data_image_table(data, scale={"a": "log"}).scaled.tolist() == [0, 0, 0.5, 0.5, 1, 1]
    assert tt.data_image_table(data, scale_by="all").scaled.tolist() == [0, 0, 0.045, 0.5, 0.495, 1]
    assert tt.data_image_table(data, scale="logluv").luminance[::2].tolist() == [0.01, 0.1, 1]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"sort": "input"}, "b10 A b2 c"),
        ({"sort": "name"}, "A b2 b10 c"),
        ({"sort": "who", "reverse": True}, "c b10 b2 A"),
        ({"sort": "v"}, "b2 c b10 A"),
        ({"sort": "v", "reverse": True}, "b10 c b2 A"),
        ({"sort": "kind"}, "A c b10 b2"),
        ({"sort": "mean"}, "A b2 b10 c"),
        ({"sort": ["c", "b2"]}, "c b2 b10 A"),
    ],
)
def test_orders(options, expected):
    data = {"who": ["b10", "A", "b2", "c"], "v": [3, None, 1, 2], "w": [1, 0, 2, 4], "kind": list("yxyx")}
    table = tt.data_image_table(data, sort_columns="b10", **options)
    assert order(table) == expected.split() and order(table, "column") == ["w", "v"]


@pytest.mark.parametrize("metric", METRICS)
def test_rows_with_gaps_are_compared_where_both_have_values(metric):
    random = np.random.default_rng(2)
    points = random.normal(size=(12, 9))
    points[random.random(points.shape) < 0.1] = NAN
    found = distance.squareform(clustering.distances(points, metric))
    for i, j in zip(*np.triu_indices(12, 1), strict=True):
        both = ~np.isnan(points[i] + points[j])
        weight = {"euclidean": both.mean() ** -0.5, "cityblock": 1 / both.mean()}.get(metric, 1)
        assert found[i, j] == pytest.approx(getattr(distance, metric)(points[i, both], points[j, both]) * weight)


@pytest.mark.parametrize("metric", METRICS)
def test_constant_and_empty_rows_and_columns(metric):
    rows = [[1, 5, 9], [9, 5, 1], [4, 4, 4], [NAN] * 3, [1.1, 5, 9], [9, 5, 1.1]]
    frame = pd.DataFrame(rows, index=list("abcdef")).assign(empty=None)
    for data, scale_by in ((frame, "all"), (frame.assign(same=4), "variable")):
        place = tt.data_image_table(data, metric=metric, scale_by=scale_by).groupby("row").row_order.first()
        assert sorted(place) == list(range(6)) and abs(place.a - place.e) == abs(place.b - place.f) == 1


def test_no_column_is_lost():
    data = pl.DataFrame(
        {"id": [7, 8, 9], "name": list("abc"), "value": list("xxy"), "ok": [True, False, True], "v": [1, 2, 3]}
    )
    table = tt.data_image_table(data)
    assert (table.row.tolist(), set(table.column)) == (list("abc"), {"v"})
    assert table[["id", "value_", "ok"]].values.tolist()[1] == ["8", "x", "False"]
    assert set(tt.data_image_table(data, columns=["id", "ok"]).column) == {"id", "ok"}
    with pytest.warns(tt.TwoToneWarning, match="'w' holds text that mostly looks like numbers"):
        assert tt.data_image_table({"v": [1, 2, 3], "w": ["1", "2", "n/a"]}).w.tolist() == ["1", "2", "n/a"]


def test_the_callers_table_is_unchanged(states):
    before = states.copy()
    table = tt.data_image_table(states, scale="log")
    table.loc[:, "value"] = 0.0
    pd.testing.assert_frame_equal(states, before)


def test_many_rows_are_clustered_approximately_and_openly(monkeypatch):
    monkeypatch.setattr(clustering, "SAMPLE", 100)
    random = np.random.default_rng(3)
    truth = random.integers(3, size=5001)
    with pytest.warns(tt.TwoToneWarning, match="5,001 rows are more than the 5,000"):
        table = tt.data_image_table(np.eye(3)[truth] + random.normal(0, 0.05, (5001, 3)), groups=3)[::3]
    assert sorted(table.row_order) == list(range(5001))
    assert len(set(zip(table.group, truth, strict=True))) == 3


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ({"a": ["x", "y"]}, {}, "no numbers"),
        ({"a": [1, -2]}, {"scale": "log"}, "'a' goes down to -2"),
        ({"a": [1, 2]}, {"scale": {"b": "log"}}, "Unknown variable"),
        ({"a": [1, 2], "b": [1, 2]}, {"scale": {"b": "zscore"}}, "share a legend"),
        ({"a": [1, 2]}, {"method": "ward", "metric": "cosine"}, "method='average'"),
        ({"a": [1, 2]}, {"groups": 3}, "there are 2"),
        ({"age": [1, 2]}, {"sort": "aeg"}, "Did you mean 'age'"),
        ({"a": [1, 2]}, {"sort_columns": ["b"]}, "Unknown name"),
        ({"a": [1, 2]}, {"label": "b"}, "Unknown column"),
        ({"a": range(2001)}, {"optimal_ordering": True}, "limit is 2,000"),
        (pd.DataFrame([[1, 2]], columns=["a", "a"]), {}, "2 columns named"),
    ],
)
def test_bad_input(data, options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        tt.data_image_table(data, **options)
