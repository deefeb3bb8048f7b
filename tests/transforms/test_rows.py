"""The one model of rows: orders, groups, trees and brushes, as the tidy tables of all three charts give them."""

import datetime
import json
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest
from click.testing import CliRunner
from scipy import stats
from scipy.cluster import hierarchy
from scipy.spatial import distance

import twotone_vl as tt
from tests.pictures import Picture
from twotone_vl.charts.guides.captions import spoken_groups, spoken_range
from twotone_vl.cli import main
from twotone_vl.options import options_of
from twotone_vl.transforms.rows import distances
from twotone_vl.transforms.rows.groups import read_groups

RANDOM = np.random.default_rng(3)
YEARS = [str(year) for year in range(2001, 2025)]
VALUES = pd.DataFrame(
    RANDOM.normal(size=(3, 24))[np.arange(15) % 3] * 3 + RANDOM.normal(size=(15, 24)) * RANDOM.uniform(0.3, 1, (15, 1)),
    index=pd.Index([f"s{i}" for i in range(15)], name="id"),
    columns=YEARS,
)
GAPPED = VALUES.mask(RANDOM.random(VALUES.shape) < 0.15)
SIDE = pd.Series(list("NNSNS") * 3, VALUES.index, name="side")

OF_SERIES = [tt.two_tone_table, tt.color_lines_table]
every_table = pytest.mark.parametrize("table", [*OF_SERIES, tt.data_image_table])
series_tables = pytest.mark.parametrize("table", OF_SERIES)


def tidy(table, values=VALUES, **options):
    """A table of a frame with a row for each series, under the same names for every chart."""
    found = table(values.reset_index(), **{"series": "id", "scale_by": "all"} | options)
    return found.rename(columns={"row": "series", "column": "x"})


def rows(table, values=VALUES, **options):
    """A record for each row, from the top down."""
    return tidy(table, values, **options).drop_duplicates("series").sort_values("rank").set_index("series")


def order(table, values=VALUES, **options):
    return rows(table, values, **options).index.tolist()


def by(key, **options):
    return key.sort_values(kind="stable", **options).index.tolist()


def partition(groups):
    return {frozenset(members) for members in groups.groupby(groups).groups.values()}


def apart(values):
    """Euclidean distances over the columns that both rows have, scaled up to a whole row."""
    array = values.to_numpy()
    squares = np.nanmean((array[:, None] - array[None]) ** 2, axis=2) * array.shape[1]
    return pd.DataFrame(np.sqrt(squares), values.index, values.index)


def slope(row):
    return stats.linregress(row.dropna().index.astype(int), row.dropna()).slope


STATISTICS = {
    "std": lambda values: values.std(axis=1),
    "range": lambda values: values.max(axis=1) - values.min(axis=1),
    "trend": lambda values: values.apply(slope, axis=1),
    "peak": lambda values: values.idxmax(axis=1),
    "unusual": lambda values: -apart(values).apply(lambda row: row.drop(row.name).nsmallest(5).mean()),
}


@every_table
@pytest.mark.parametrize("word", STATISTICS)
def test_a_statistic_is_that_of_pandas_or_scipy(table, word):
    assert order(table, GAPPED, sort=word) == by(STATISTICS[word](GAPPED))


@series_tables
@pytest.mark.parametrize("word", STATISTICS)
def test_a_range_limits_a_statistic_and_keeps_its_ends(table, word):
    expected = by(STATISTICS[word](VALUES.loc[:, "2005":"2011"]))
    assert order(table, sort=word, sort_range=[2005, 2011]) == expected != order(table, sort=word)


@every_table
@pytest.mark.parametrize("metric", ["euclidean", "cityblock", "correlation", lambda a, b: abs(a[0] - b[0])])
def test_like_puts_a_row_first_and_the_rest_by_distance(table, metric):
    expected = pd.Series(distance.cdist(VALUES.loc[["s4"]], VALUES, metric)[0], VALUES.index)
    assert order(table, like="s4", metric=metric) == by(expected)


@every_table
def test_a_gap_is_neither_a_zero_nor_a_likeness(table):
    values = GAPPED.copy()
    values.loc["s4", "2010":], values.loc["s1", :"2009"] = np.nan, np.nan
    with pytest.warns(RuntimeWarning, match="empty"):
        expected = by(apart(values)["s4"])
    assert order(table, values, like="s4") == expected and expected[-1] == "s1"


@pytest.mark.parametrize("metric", ["euclidean", "correlation"])
@pytest.mark.parametrize("values", [VALUES, GAPPED])
@pytest.mark.parametrize("most_double", [0, 100])
def test_many_rows_are_measured_in_blocks_with_the_same_result(values, metric, most_double, monkeypatch):
    expected = distances.unusualness(values.to_numpy(), metric)
    for name, limit in (("MOST_DIRECT", 0), ("BLOCK_CELLS", 45), ("MOST_DOUBLE", most_double)):
        monkeypatch.setattr(distances, name, limit)
    assert distances.unusualness(values.to_numpy(), metric) == pytest.approx(expected, rel=1e-4)
    assert max(block.size for _, block in distances.in_blocks(values.to_numpy(), np.arange(15), metric)) == 45


@every_table
@pytest.mark.parametrize("options", [{}, {"method": "single"}, {"metric": "correlation"}])
def test_groups_are_scipys_cut(table, options):
    method = options.get("method", "average" if options else "ward")
    tree = hierarchy.linkage(VALUES, method, options.get("metric", "euclidean"))
    found = rows(table, sort="cluster", groups=5, **options)["group"]
    assert partition(found) == partition(pd.Series(hierarchy.fcluster(tree, 5, "maxclust"), VALUES.index))
    assert found.is_monotonic_increasing


@series_tables
def test_any_sort_works_within_the_groups_of_a_cut(table):
    found = rows(table, sort="mean", groups=3).assign(mean=VALUES.mean(axis=1))
    assert found.index.tolist() == found.sort_values(["group", "mean"]).index.tolist()
    assert partition(found["group"]) == partition(pd.Series(np.arange(15) % 3, VALUES.index))


@series_tables
@pytest.mark.parametrize("reverse", [False, True])
def test_a_series_with_no_value_is_in_no_cluster(table, reverse):
    values = VALUES.copy()
    values.loc["s7"] = np.nan
    assert order(table, values, sort="cluster", reverse=reverse)[-1] == "s7"
    assert rows(table, values, groups=3, reverse=reverse)["group"].eq(4).tolist() == [False] * 14 + [True]


@series_tables
@pytest.mark.parametrize("scale", [{"scale_by": "series"}, {"scale": "auto", "scale_by": None}])
def test_like_shapes_stand_together_whatever_their_size(table, scale):
    shapes = np.array([20 + wave(np.arange(24) / 2) for wave in (np.sin, np.cos)])
    names = [f"{word} {shape}" for word in ("one", "two", "three", "four") for shape in ("sin", "cos")]
    values = pd.DataFrame(np.vstack([shapes * size for size in (1, 37, 900, 21_000)]), names, YEARS).rename_axis("id")
    kinds = [name[-3:] for name in order(table, values, sort="cluster", **scale)]
    assert kinds[:4] == [kinds[0]] * 4


@series_tables
def test_a_slow_series_is_compared_wherever_it_is_drawn(table):
    long = pd.concat(
        pd.DataFrame({"id": name, "t": times, "v": level})
        for name, times, level in (("fast", range(1, 12, 2), 5), ("far", range(1, 12, 2), 9), ("slow", [0, 4, 8], 6))
    )
    found = table(long, x="t", y="v", series="id", like="fast")
    assert found.sort_values("rank").series.unique().tolist() == ["fast", "slow", "far"]


@series_tables
@pytest.mark.parametrize(
    ("word", "first"), [("mean", "north"), ("median", "north"), ("std", "east"), ("range", "east")]
)
def test_directions_have_circular_statistics(table, word, first):
    winds = pd.DataFrame({"east": [90, 90], "north": [355, 15], "south": [150, 210]})
    ranks = table(winds, scale="circular", sort=word).groupby("series")["rank"].first()
    assert (ranks.idxmin(), ranks.idxmax()) == (first, "south")


@every_table
@pytest.mark.parametrize(
    "names",
    [["0.005", "0.025", "0.1", "10", "+Inf"], ["-5", "-1", "1e2", "500", "other"], ["v1.2", "v1.10", "v2", "w"]],
)
def test_names_that_are_numbers_in_text_are_sorted_by_value(table, names):
    assert order(table, VALUES[: len(names)].set_axis(pd.Index(names[::-1], name="id")), sort="name") == names


@every_table
def test_ordered_categories_keep_their_order_as_names(table):
    names = pd.CategoricalIndex(["high", "low", "mid"], ["low", "mid", "high"], ordered=True, name="id")
    assert order(table, VALUES[:3].set_axis(names), sort="name") == ["low", "mid", "high"]


@series_tables
@pytest.mark.parametrize(
    "moment", [pd.Timestamp("2020-01-02"), datetime.date(2020, 1, 2), np.datetime64("2020-01-02"), "2020-01-02"]
)
def test_a_moment_sorts_at_that_x(table, moment):
    days = pd.DataFrame({"a": [1, 9, 1], "b": [2, 0, 2]}, pd.date_range("2020-01-01", periods=3))
    assert table(days, sort=moment).groupby("series")["rank"].first().tolist() == [1, 0]


@every_table
def test_a_brush_is_a_set_of_rows(table):
    found = rows(table, sort="name", brush=[0.8, 1], brush_sort="2003", brush_series=["s0"])
    assert set(found.index[found.brushed]) == {*VALUES["2003"].nlargest(3).index, "s0"}


@every_table
def test_a_users_column_keeps_its_meaning(table):
    values = VALUES.assign(range=np.arange(15.0)[::-1], group=SIDE)
    found = rows(table, values, attributes="range", detail="group", sort="range")
    assert found.index.tolist() == VALUES.index[::-1].tolist() and found["group"].equals(SIDE[::-1].rename("group"))


def test_a_users_column_called_rank_stays():
    for table in (tt.two_tone_table, tt.data_image_table):
        found = table(VALUES.assign(rank=7).reset_index(), series="id", detail="rank")
        assert set(found["rank"]) == {7} and set(found["rank_"]) == set(range(15))


@every_table
@pytest.mark.parametrize("how", ["mean", "median", "min", "max", "sum"])
def test_collapse_is_pandas_aggregate(table, how):
    found = tidy(table, GAPPED.join(SIDE), group_by="side", collapse=how)
    expected = GAPPED.groupby(SIDE).agg(how).set_axis(["N (9)", "S (6)"])
    assert found.value.to_numpy() == pytest.approx(expected.to_numpy().ravel())
    assert dict(zip(found.series, found["count"], strict=True)) == {"N (9)": 9, "S (6)": 6}


@series_tables
def test_a_collapsed_row_has_its_quartiles(table):
    found = tidy(table, GAPPED.join(SIDE), group_by="side", collapse="median")
    for name, share in (("lower_quartile", 0.25), ("upper_quartile", 0.75)):
        assert found[name].to_numpy() == pytest.approx(GAPPED.groupby(SIDE).quantile(share).to_numpy().ravel())


@every_table
def test_a_cut_can_be_collapsed_and_its_groups_named(table):
    groups = rows(table, sort="cluster", groups=3)["group"]
    found = tidy(table, groups=3, collapse="mean", like="Group 2")
    assert found.value.to_numpy() == pytest.approx(VALUES.groupby(groups).mean().to_numpy().ravel())
    assert found.loc[found["rank"] == 0, ["series", "group"]].iloc[0].tolist() == ["Group 2 (5)", 2]


def test_collapse_counts_a_slow_series_for_as_long_as_it_lasts():
    long = pd.DataFrame({"id": ["a"] * 12 + ["b"] * 6, "t": [*range(12), *range(0, 12, 2)], "g": "all"})
    long["v"] = np.where(long["id"] == "a", 1, 10 * long.t)
    options = {"x": "t", "y": "v", "series": "id", "group_by": "g", "collapse": "sum"}
    for data in (long, pl.from_pandas(long).lazy()):
        assert tt.two_tone_table(data, **options).value.tolist() == [1 + 20 * (t // 2) for t in range(12)]


def test_a_collapsed_chart_says_so():
    frame = VALUES.join(SIDE).reset_index()
    for builder in (tt.two_tone, tt.color_lines):
        spec = builder(frame, series="id", group_by="side", collapse="median").to_json()
        assert "N (9)" in spec and "median of a group" in spec and "s11" not in spec


@every_table
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"like": "s44"}, "in like= 's44'. Did you mean 's4'"),
        ({"like": "s4", "sort": "name"}, "so does sort="),
        ({"brush_series": ["x"]}, "in brush_series= 'x'"),
        ({"brush_sort": "mean"}, "Give brush="),
        ({"groups": 16}, "there are 15"),
        ({"groups": 2, "group_by": "side"}, "Keep one"),
        ({"collapse": "mean"}, "group_by= or groups="),
        ({"sorrt": "mean"}, r"^Unknown option 'sorrt'\. Did you mean 'sort'[^,]*\?$"),
    ],
)
def test_errors_name_the_fix(table, options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        tidy(table, VALUES.join(SIDE), **options)


@series_tables
def test_a_range_of_no_use_is_refused(table):
    with pytest.raises(tt.TwoToneError, match=r"No value is within sort_range=.* from 2001 to 2024"):
        tidy(table, sort="mean", sort_range=[1900, 1910])
    with pytest.raises(tt.TwoToneError, match=r"^sort_range= must be two"):
        tidy(table, sort="mean", sort_range=[2010])
    with pytest.warns(tt.TwoToneWarning, match="method= and sort_range= have no effect"):
        tidy(table, sort="name", sort_range=[2001, 2005], method="single")


def test_a_table_has_the_thresholds_and_colors_that_it_uses():
    values = pd.DataFrame({"a": [0, 10, 20], "b": [20, 10, 0]})
    options = {"levels": [0, 10, 20], "palette": ["#000000", "#808080", "#ffffff"]}
    expected = {"kind": "linear", "thresholds": [0, 10, 20], "colors": options["palette"]}
    assert tt.two_tone_table(values, **options).attrs["scale"] == expected
    lines = tt.color_lines_table(values, **options)
    assert lines.attrs["scale"]["colors"] == lines.color[:3].tolist()
    own = tt.two_tone_table(values.assign(b=[0, 100, 200]), scale_by="series", levels=2).attrs["scale"]
    assert {name: scale["thresholds"] for name, scale in json.loads(json.dumps(own)).items()} == {
        "a": [0, 10, 20],
        "b": [0, 100, 200],
    }
    image = tt.data_image_table(values, levels=[0, 10, 20]).attrs["scale"]
    assert image["thresholds"] == [0, 10, 20] and image["colors"][::2] == list(tt.palettes.get("ember", n=2))
    states = tt.two_tone_table({"s": ["up", "down"]}, y="s", scale="nominal", palette={"up": "red", "down": "blue"})
    scale = states.attrs["scale"]
    assert dict(zip(scale["states"], scale["colors"], strict=True)) == {"up": "#ff0000", "down": "#0000ff"}


def test_an_image_takes_the_names_that_series_have():
    frame = VALUES.reset_index()
    expected = tt.data_image_table(frame, label="id", scale_by="row")
    pd.testing.assert_frame_equal(tt.data_image_table(frame, series="id", scale_by="series"), expected)
    with pytest.raises(tt.TwoToneError, match="another name for label="):
        tt.data_image(frame, series="id", label="id")


@pytest.mark.parametrize("scale_by", ["variable", None])
def test_spelling_out_an_images_default_changes_nothing(scale_by):
    expected = tt.data_image(VALUES, levels=4).to_dict()
    assert tt.data_image(VALUES, levels=4, scale_by=scale_by).to_dict() == expected


@pytest.mark.parametrize("function", [tt.two_tone, tt.color_lines, tt.data_image])
def test_the_defaults_that_help_shows_change_nothing(function):
    square = pd.DataFrame(np.corrcoef(VALUES[:4]), pd.Index(YEARS[:4], name="id"), YEARS[:4]).reset_index()
    shown = {name: option.default for name, option in options_of(function).items()}
    assert function(square, **shown | {"series": "id"}).to_dict() == function(square, series="id").to_dict()


def test_an_image_takes_back_its_own_tree_for_each_group():
    frame = VALUES.assign(side=["alone", *SIDE[1:]])
    table = tt.data_image_table(frame, group_by="side", method="single")
    again = tt.data_image_table(frame, group_by="side", linkage=table.attrs["linkage"])
    assert again["rank"].equals(table["rank"]) and not table["rank"].equals(
        tt.data_image_table(frame, group_by="side")["rank"]
    )
    with pytest.raises(tt.TwoToneError, match="The tree for 'N' in linkage= joins 6 leaves"):
        tt.data_image_table(frame, group_by="side", linkage=table.attrs["linkage"] | {"N": table.attrs["linkage"]["S"]})


def test_false_and_an_empty_list_leave_things_out():
    assert tt.data_image(VALUES, cell_labels=False).to_dict() == tt.data_image(VALUES, cell_labels="none").to_dict()
    for builder in (tt.two_tone, tt.color_lines):
        assert np.array_equal(Picture(builder(VALUES.T, events=[])).pixels, Picture(builder(VALUES.T)).pixels)


@pytest.mark.parametrize("command", ["strips", "lines", "image"])
def test_flags_give_the_same_order(command, tmp_path):
    VALUES.set_axis(pd.Index([f"0{i}" for i in range(15)], name="id")).to_csv(file := tmp_path / "in.csv")
    words = [command, file, "--series", "id", "--like", "04", "--scale-by", "all", "-o", tmp_path / "out.csv"]
    result = CliRunner().invoke(main, list(map(str, words)))
    assert result.exit_code == 0, result.output
    ranks = pd.read_csv(tmp_path / "out.csv")["rank"].drop_duplicates()
    assert VALUES.index[np.argsort(ranks)].tolist() == by(apart(VALUES)["s4"])


@series_tables
@pytest.mark.parametrize("width", [None, 12])
def test_a_derived_value_comes_with_its_original_and_its_baseline(table, width):
    found = tidy(table, VALUES.join(SIDE), baseline="peers", group_by="side", width=width)
    assert found.value.to_numpy() == pytest.approx((found.original - found.baseline).to_numpy())
    if width is None:
        assert found.original.tolist() == VALUES.to_numpy().ravel().tolist()
        assert found.baseline.to_numpy() == pytest.approx(VALUES.groupby(SIDE).transform("median").to_numpy().ravel())


def test_the_winter_storm_in_texas_comes_first():
    demand = tt.read_table(Path(__file__).parents[2] / "gallery/data/us_hourly_demand_mw_2021.csv").set_index(
        "time_utc"
    )
    options = {"baseline": "week", "derive": "percent", "sort": "unusual"}
    table = tt.two_tone_table(demand, **options)
    assert table.sort_values("rank").series.unique()[:3].tolist() == ["ERCO-FWES", "TEPC", "ERCO-SOUT"]
    assert round(table[table["rank"] == 0].set_index("x").value["2021-02-15":"2021-02-19"].mean()) == -56
    chart = tt.two_tone(demand, **options)
    assert "(ERCO-FWES, TEPC, ERCO-SOUT, " in chart.description and "% above" in chart.description
    assert "percent above each series" in chart.to_json(validate=False)


def test_a_zoom_keeps_the_baseline_of_the_whole():
    hours = pd.DataFrame(
        RANDOM.normal(size=(2400, 2)).cumsum(axis=0), pd.date_range("2021-01-01", periods=2400, freq="h"), ["a", "b"]
    )
    widget = tt.explore(hours, baseline="day", step="hold")
    widget.x_range = ["2021-01-05", "2021-01-06"]
    shown = widget._zoom.shown.first
    medians = hours.groupby(hours.index.hour).median().to_numpy().T.ravel()
    assert widget.error is None and shown.inputs["baseline"] == pytest.approx(medians)


@pytest.mark.parametrize(
    ("options", "title"),
    [
        ({}, ""),
        ({"scale": "log"}, "Log scale"),
        ({"scale_by": "series"}, "Each series on its own scale"),
        ({"value_title": "Rain", "scale": "log"}, "Rain, log scale"),
    ],
)
def test_no_legend_is_titled_value(options, title):
    chart = tt.two_tone(pd.DataFrame({"oak": [1, 20], "elm": [3, 400]}), **options)
    assert Picture(chart).texts().count(title or "value") == bool(title)


def test_a_specs_config_reaches_the_legend():
    spec = {"data": {"values": [{"t": 0, "rain": 1}, {"t": 1, "rain": 9}]}, "mark": "twotone"}
    spec["encoding"] = {"x": {"field": "t"}, "y": {"field": "rain"}}
    assert "rain" in Picture(tt.from_spec(spec)).texts()
    assert "rain" not in Picture(tt.from_spec(spec | {"config": {"legend": {"disable": True}}})).texts()


def test_the_spoken_summary_has_round_numbers_and_names_the_groups():
    assert spoken_range(0.123456789, 21345.678) == ("0.12346", "21,346")
    assert spoken_range(1013.21, 1013.24) == ("1,013.21", "1,013.24")
    assert spoken_groups(read_groups(pd.Series(list("cab")))) == ", in the groups a, b and c"
    assert spoken_groups(read_groups(pd.Series(range(20)))).endswith("5, 6 and 13 more")


@series_tables
def test_a_held_value_counts_in_a_range_that_it_lasts_into(table):
    changes = pd.DataFrame({"s": list("aabb"), "t": [0, 9, 0, 4], "v": [1, 9, 0, 5]})
    found = table(changes, x="t", y="v", series="s", step="hold", sort="mean", sort_range=[5, 8])
    assert found.groupby("series")["rank"].first().tolist() == [0, 1]


@pytest.mark.parametrize("mark", ["twotone", "colorlines", "dataimage"])
def test_panels_share_a_scale_that_covers_their_collapsed_rows(mark):
    frame = (VALUES.iloc[:, :3] + 20).join(SIDE).assign(panel=np.arange(15) // 8).reset_index()
    encoding = {role: {"field": name} for role, name in (("series", "id"), ("group_by", "side"), ("row", "panel"))}
    encoding["columns"] = [{"field": year} for year in YEARS[:3]]
    marked = {"type": mark, "collapse": "sum", "scale_by": "all"}
    chart = tt.from_spec({"data": {"values": frame.to_dict("records")}, "mark": marked, "encoding": encoding})
    assert "100" in Picture(chart).texts()


@pytest.mark.parametrize("table", [tt.two_tone_table, tt.color_lines_table])
def test_levels_for_sums_neither_warn_of_the_members_nor_blur_their_groups(table):
    members = pd.DataFrame({f"s{i}": [1, 3] if i % 3 else [3, 1] for i in range(12)})  # 8 rise and 4 fall
    found = table(members, groups=2, collapse="sum", levels=[4, 14, 24])
    assert sorted(found.groupby("series", observed=True).value.agg(list)) == [[8, 24], [12, 4]]
