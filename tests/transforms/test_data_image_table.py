import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy.cluster import hierarchy
from scipy.spatial import distance

import twotone_vl as tt
from twotone_vl.transforms.rows import clustering
from twotone_vl.transforms.rows.distances import distances

NAN = np.nan
METRICS = ["euclidean", "cityblock", "chebyshev", "cosine", "correlation"]


@pytest.fixture
def states(gallery_data):
    return pd.read_csv(gallery_data / "us_states_2009.csv", index_col="state").drop(columns="fips")


def clustermap(frame, **options):
    with warnings.catch_warnings(action="ignore"):
        import matplotlib

        matplotlib.use("agg")
        import seaborn

        grid = seaborn.clustermap(frame, yticklabels=False, **options)
        matplotlib.pyplot.close(grid.figure)
    return grid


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
    theirs = clustermap(
        states, method=method, metric=metric, **{"z_score" if scale == "zscore" else "standard_scale": 1}
    )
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
    found = distance.squareform(distances(points, metric))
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
        ({"a": ["x", "y"]}, {}, "scale='nominal'"),
        ({"a": [1, 2, 3]}, {"linkage": [[0, 1, 1, 2]]}, "joins 2 leaves, but the image has 3 rows"),
        ({"a": [1, 2, 3]}, {"linkage": [[0, 1, 1, 2], [0, 3, 2, 3]]}, "linkage= must be what scipy"),
        ({"a": [1, 2]}, {"column_linkage": "ward"}, "column_linkage= must be what scipy"),
        ({"a": [1, 2]}, {"linkage": [[0, 1, 1, 2]], "sort": "name"}, "and so does sort="),
        ({"a": [1, 2], "k": ["x", "y"]}, {"group_by": "k", "groups": 2}, "group_by= parts them"),
        ({"a": [1, 2]}, {"metric": lambda u, v: NAN}, "returned nan"),
        ({"a": [1, 2]}, {"metric": "euclid"}, "or a function"),
        ({"a": [1, 2]}, {"sort_columns": "rows"}, "'0', '1', 'a' are on one side only"),
        ({"a": [1, 2]}, {"levels": [0, 1], "scale_by": "row"}, "one unit"),
        ({"a": [1, 2]}, {"levels": [0, 1], "origin": 5}, "outside levels="),
        ({"a": [1, 2]}, {"levels": {"a": [3, 1]}}, "a low and a higher value"),
        ({"a": [1, 2], "b": [1, 2]}, {"label": "a", "columns": ["mean(b)", "a"]}, "every one of columns="),
        ({"a": range(2001)}, {"optimal_ordering": True}, "limit is 2,000"),
        (pd.DataFrame([[1, 2]], columns=["a", "a"]), {}, "2 columns named"),
    ],
)
def test_bad_input(data, options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        tt.data_image_table(data, **options)


@pytest.mark.parametrize("method", ["average", "complete", "ward"])
def test_z_scores_by_row_are_clustermaps(method):
    frame = pd.DataFrame(np.random.default_rng(1).lognormal(size=(40, 9))).add_prefix("s").rename(index="g{}".format)
    theirs = clustermap(frame, method=method, z_score=0)
    ours = tt.data_image_table(frame, method=method, scale="zscore", scale_by="row")
    assert (order(ours), order(ours, "column")) == (list(theirs.data2d.index), list(theirs.data2d.columns))
    assert ours.sort_values(["row_order", "column_order"]).scaled.values == pytest.approx(theirs.data2d.values.ravel())
    np.testing.assert_allclose(ours.attrs["linkage"], theirs.dendrogram_row.linkage)
    np.testing.assert_allclose(ours.attrs["column_linkage"], theirs.dendrogram_col.linkage)


def test_other_scales_by_row_and_levels():
    data = {"a": [1, 100], "b": [10, 10], "c": [100, 55]}
    for scale, expected in (("range", [0, 1 / 11, 1, 1, 0, 0.5]), ("rank", [0, 0.5, 1, 1, 0, 0.5])):
        assert tt.data_image_table(data, scale=scale, scale_by="row").scaled.tolist() == pytest.approx(expected)
    assert tt.data_image_table(data, scale="logluv", scale_by="row").luminance.tolist() == [0.01, 0.1, 1, 1, 0.1, 0.55]
    assert tt.data_image_table(data, levels=[10, 30, 80]).place.tolist() == [0, 0, 1, 1, 0, 0.75]
    assert tt.data_image_table(data, levels={"c": [50, 75]}).scaled.tolist() == [0, 0.5, 1, 1, 0.5, 0.2]


@pytest.mark.parametrize("reverse", [False, True])
def test_clustering_works_within_each_group(states, reverse):
    scaled, south = (states - states.min()) / (states.max() - states.min()), states.poverty > 14
    kinds = pd.DataFrame({"name": states.columns, "kind": list("xxyyxy")})
    groups = {"group_by": "south", "column_attributes": kinds, "column_group_by": "kind"}
    table = tt.data_image_table(states.assign(south=south), optimal_ordering=False, reverse=reverse, **groups)

    def leaves(part):
        return list(part.index[hierarchy.leaves_list(hierarchy.linkage(part, "ward"))])

    step = -1 if reverse else 1
    assert order(table) == leaves(scaled[~south])[::step] + leaves(scaled[south])[::step]
    assert order(table, "column") == leaves(scaled.T.iloc[[0, 1, 4]]) + leaves(scaled.T.iloc[[2, 3, 5]])
    np.testing.assert_allclose(table.attrs["linkage"]["True"], hierarchy.linkage(scaled[south], "ward"))


def test_linkages_and_metrics_of_the_users_own(states):
    rows, columns = hierarchy.linkage(states, "complete"), hierarchy.linkage(states.T, "single", "cosine")
    table = tt.data_image_table(states, linkage=rows, column_linkage=columns, groups=3)
    assert order(table) == list(states.index[hierarchy.leaves_list(rows)])
    assert order(table, "column") == list(states.columns[hierarchy.leaves_list(columns)])
    assert len(set(zip(table.group[::6], hierarchy.fcluster(rows, 3, "maxclust"), strict=True))) == 3

    scaled, apart = (states - states.min()) / (states.max() - states.min()), {"optimal_ordering": False}
    apart |= {"metric": distance.canberra, "column_metric": "cosine", "column_method": "single"}
    ours = tt.data_image_table(states, **apart).attrs
    np.testing.assert_allclose(ours["linkage"], hierarchy.linkage(scaled, "average", "canberra"))
    np.testing.assert_allclose(ours["column_linkage"], hierarchy.linkage(scaled.T, "single", "cosine"))


def test_a_square_table_keeps_its_released_numbers_and_warns(states):
    square = states.corr().iloc[:, ::-1]
    with pytest.warns(tt.TwoToneWarning, match="add scale_by='all' and sort_columns='rows'"):
        table = tt.data_image_table(square)
    pd.testing.assert_frame_equal(table, tt.data_image_table(square, scale_by="variable", sort_columns="cluster"))
    one = tt.data_image_table(square, scale_by="all", sort_columns="rows", groups=2)
    assert order(one) == order(one, "column") and one.scaled.corr(one.value) == pytest.approx(1)
    assert one.query("row == column").eval("group == column_group").all()


def test_states_are_clustered_by_the_cells_in_which_they_differ():
    answers = pd.DataFrame(np.random.default_rng(4).choice(["yes", "no", "maybe"], (9, 30)))
    table = tt.data_image_table(answers, columns=list(answers), scale="nominal", method="single", metric="cityblock")
    differing = distance.pdist(answers.map(["yes", "no", "maybe"].index), "hamming") * 30
    assert np.array(table.attrs["linkage"])[:, 2] == pytest.approx(2 * hierarchy.linkage(differing, "single")[:, 2])
    assert table.value.tolist() == answers.values.ravel().tolist()


def test_aggregates_combine_the_rows_of_each_label():
    data = {"k": list("aab"), "v": [1, 3, None]}
    table = tt.data_image_table(data, label="k", columns=["mean(v)", "sum(v)", "count()"])
    assert table.column[:3].tolist() == ["Mean of v", "Sum of v", "Count of Records"]
    np.testing.assert_array_equal(table.value, [2, 4, 2, NAN, NAN, 1])
