import numpy as np
import pandas as pd
import polars as pl
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from skimage import measure

import twotone_vl as tt

# Corners are 4 or 0 and the level is 3, so a crossing is a quarter of an edge from the high corner.
# Each segment has the high ground on its left.
SEGMENTS = {
    0: [],
    1: [[(0.25, 0), (0, 0.25)]],
    2: [[(1, 0.25), (0.75, 0)]],
    3: [[(1, 0.25), (0, 0.25)]],
    4: [[(0.75, 1), (1, 0.75)]],
    5: [[(0.25, 0), (0, 0.25)], [(0.75, 1), (1, 0.75)]],
    6: [[(0.75, 1), (0.75, 0)]],
    7: [[(0.75, 1), (0, 0.25)]],
    8: [[(0, 0.75), (0.25, 1)]],
    9: [[(0.25, 0), (0.25, 1)]],
    10: [[(0, 0.75), (0.25, 1)], [(1, 0.25), (0.75, 0)]],
    11: [[(1, 0.25), (0.25, 1)]],
    12: [[(0, 0.75), (1, 0.75)]],
    13: [[(0.25, 0), (1, 0.75)]],
    14: [[(0, 0.75), (0.75, 0)]],
    15: [],
}


def cell(case):
    return np.where([[case & 1, case & 2], [case & 8, case & 4]], 4, 0)


def pieces(table, by="piece"):
    return sorted(list(zip(piece.x, piece.y, strict=True)) for _, piece in table.groupby(by))


def signed_area(ring):
    x, y = np.transpose(ring)
    return (x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


@pytest.mark.filterwarnings("ignore:No level lies within")
@pytest.mark.parametrize("case", range(16))
def test_each_case(case):
    assert pieces(tt.contour_table(cell(case), levels=[3])) == SEGMENTS[case]
    found = tt.contour_cases(cell(case), levels=[3]).iloc[0]
    assert found["case"] == case
    assert found["saddle"] == "straits" if case in (5, 10) else pd.isna(found["saddle"])


@pytest.mark.parametrize("case", [5, 10])
@pytest.mark.parametrize(
    ("level", "saddle", "area"), [(1, "isthmus", 15 / 16), (2, "isthmus", 3 / 4), (3, "straits", 1 / 16)]
)
def test_the_mean_of_the_corners_decides_a_saddle(case, level, saddle, area):
    rings = pieces(tt.contour_table(cell(case), levels=[level], closed=True))
    assert tt.contour_cases(cell(case), levels=[level]).saddle[0] == saddle
    assert len(rings) == (1 if saddle == "isthmus" else 2)
    assert sum(map(signed_area, rings)) == area


@given(arrays(int, (4, 5), elements=st.integers(0, 4)), st.sampled_from([1.5, 2.5, 2.25]))
def test_lines_agree_with_the_cases(grid, level):
    grid[0, :2] = 0, 4
    lines = shapely.MultiLineString(pieces(tt.contour_table(grid, levels=[level])))
    rings = pieces(tt.contour_table(grid, levels=[level], closed=True))
    for found in tt.contour_cases(grid, levels=[level]).itertuples():
        within = lines.intersection(shapely.box(found.x, found.y, found.x2, found.y2))
        segments = [part for part in shapely.get_parts(within) if part.length]
        assert len(segments) == len(SEGMENTS[found.case])
        if found.case in (5, 10):
            between = shapely.MultiPoint([segment.centroid for segment in segments]).centroid
            inside = sum(shapely.Polygon(ring).contains(between) for ring in rings) % 2
            assert found.saddle == ("isthmus" if inside else "straits")


def test_a_sample_equal_to_the_level_is_above_it():
    plateau = np.pad(np.ones((2, 3)), 1)
    (ring,) = pieces(tt.contour_table(plateau, levels=[1]))
    assert signed_area(ring) == 2 and len(ring) == 7
    assert (tt.contour_cases(plateau, levels=[1]).case == 15).sum() == 2
    assert tt.contour_table(plateau, levels=[0]).empty
    assert tt.contour_table(np.pad([[1]], 1), levels=[1]).empty


def test_a_circle_has_its_area_and_length():
    y, x = np.mgrid[-1:1:201j, -2:2:301j]
    (ring,) = pieces(tt.contour_table(-np.hypot(x, y), extent=[-2, 2, -1, 1], levels=[-0.77]))
    assert signed_area(ring) == pytest.approx(np.pi * 0.77**2, rel=1e-4)
    assert shapely.LineString(ring).length == pytest.approx(2 * np.pi * 0.77, rel=1e-4)


@pytest.mark.parametrize("level", [400.5, 650.25, 900.5])
def test_the_elevation_grid_agrees_with_scikit_image(gallery_data, level):
    heights = tt.read_table(gallery_data / "jacksboro_elevation_m.csv")

    def segments(lines):
        return {frozenset(map(tuple, np.round(line[i : i + 2], 6))) for line in lines for i in range(len(line) - 1)}

    ours = segments(map(np.array, pieces(tt.contour_table(heights, levels=[level]))))
    saddles = tt.contour_cases(heights, levels=[level]).set_index(["column", "row"]).saddle.dropna()
    theirs = set()
    for joined, saddle in (("high", "isthmus"), ("low", "straits")):  # it resolves all saddles one way
        for segment in segments(line[:, ::-1] for line in measure.find_contours(heights.to_numpy(), level, joined)):
            if saddles.get(tuple(np.mean(list(segment), axis=0).astype(int)), saddle) == saddle:
                theirs.add(segment)
    assert len(ours) > 300 and ours == theirs


def test_a_missing_sample_is_a_hole_not_a_cliff():
    ramp = np.tile(np.arange(5.0), (5, 1))
    ramp[2, 2] = np.nan
    assert pieces(tt.contour_table(ramp, levels=[1.5])) == [[(1.5, 1), (1.5, 0)], [(1.5, 4), (1.5, 3)]]
    rings = pieces(tt.contour_table(ramp, levels=[0.5], closed=True))
    assert sorted(map(signed_area, rings)) == [-4, 14]
    assert tt.contour_cases(ramp, levels=[1.5]).case.isna().sum() == 4
    for same in (np.ma.masked_array(np.nan_to_num(ramp), np.isnan(ramp)), np.nan_to_num(ramp, nan=np.inf)):
        pd.testing.assert_frame_equal(tt.contour_table(same), tt.contour_table(ramp))


def test_bands_have_holes_and_tile_the_grid():
    pyramid = np.pad(np.pad([[4]], 1, constant_values=2), 1)
    table = tt.contour_table(pyramid, levels=[1, 3], filled=True)
    areas = table.groupby(["level", "upper", "ring"])[["x", "y"]].apply(lambda ring: signed_area(ring.to_numpy()))
    assert areas.to_dict() == {(0, 1, 0): 16, (0, 1, 1): -8.5, (1, 3, 0): 8.5, (1, 3, 1): -0.5, (3, 4, 0): 0.5}


def test_every_shape_of_input_gives_the_same_uneven_contour():
    wide = pd.DataFrame([[0, 0, 4], [0, 4, 4]], index=pd.Index([10, 30], name="n"), columns=[0, 1, 5])
    long = wide.melt(ignore_index=False, var_name="e").reset_index().astype(float).sample(frac=1, random_state=0)
    before = long.copy()
    for data, options in [
        (wide, {}),
        (wide.iloc[::-1, ::-1], {}),
        (wide.rename(columns=str).reset_index(), {"y": "n"}),
        (long, {"x": "e", "y": "n"}),
        (pl.DataFrame(long.to_dict("list")), {"x": "e", "y": "n", "value": "value"}),
        (pd.concat([long, long]), {"x": "e", "y": "n", "aggregate": "mean"}),
    ]:
        assert pieces(tt.contour_table(data, levels=[1], **options)) == [[(0.25, 30), (1, 15), (2, 10)]]
    pd.testing.assert_frame_equal(long, before)


def test_first_row_and_times():
    assert set(tt.contour_table([[4, 4], [0, 0]], levels=[1], first_row="top").y) == {0.25}
    days = pd.DataFrame([[0, 4], [0, 4]], columns=pd.to_datetime(["2020-01-01", "2020-01-02"]))
    assert set(tt.contour_table(days, levels=[1]).x) == {pd.Timestamp("2020-01-01 06:00")}


@pytest.mark.parametrize("size", [1e-200, 1, 1.6e308])
def test_round_levels_at_any_magnitude(size):
    table = tt.contour_table(np.array([[-1, 1], [-1, 1]]) * size, levels=4)
    assert 0 in set(table.level)
    np.testing.assert_allclose(table.x, table.level / size / 2 + 0.5)


@pytest.mark.parametrize("top", [1, 13, 100])
def test_a_count_of_one_is_one_isovalue_near_the_middle(top):
    (level,) = set(tt.contour_table([[0, top], [0, top]], levels=1).level)
    assert 0.35 < level / top < 0.65


def test_no_contours_is_a_warning():
    with pytest.warns(tt.TwoToneWarning, match="Every value of 'value' is 7"):
        assert tt.contour_table(np.full((3, 3), 7)).empty
    with pytest.warns(tt.TwoToneWarning, match="run from 0 to 4"):
        assert tt.contour_table(cell(1), levels=[9]).empty


LONG = pd.DataFrame({"a": [0, 1, 0, 1], "b": [0, 0, 1, 1], "v": [1, 2, 3, 4]})


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ([1, 2, 3], {}, "2-D array"),
        ([[1, 2], [3]], {}, "differ in length"),
        ([[1, 2]], {}, "two rows"),
        ([["a", 1], [2, 3]], {}, "must hold numbers"),
        ("grid.csv", {}, "read_table"),
        (np.full((2, 2), np.nan), {}, "missing"),
        ([[1, np.nan], [2, 3]], {}, "all four corners"),
        (np.broadcast_to(0.0, (6000, 6000)), {}, "limit"),
        (cell(1), {"extent": [1, 0, 0, 1]}, "extent="),
        (cell(1), {"levels": []}, "1 to 100"),
        (cell(1), {"levels": [np.nan]}, "levels="),
        (LONG, {}, "x=, y= and value="),
        (LONG, {"x": "a"}, "both"),
        (LONG, {"x": "a", "y": "b", "extent": [0, 1, 0, 1]}, "its own x and y"),
        (LONG.assign(w=1), {"x": "a", "y": "b"}, "value="),
        (pd.concat([LONG, LONG[3:]]), {"x": "a", "y": "b"}, "a = 1, b = 1.*aggregate="),
        (pd.DataFrame(np.random.default_rng(0).random((90, 3))), {"x": 0, "y": 1}, "scattered"),
    ],
)
def test_bad_input(data, options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        tt.contour_table(data, **options)


@pytest.mark.parametrize("names", [range(8), [f"s{i}" for i in range(12)], pd.date_range("2020", periods=9)])
def test_a_column_of_depths_is_not_contoured(names):
    wide = pd.DataFrame([[0] * len(names), [4] * len(names)], columns=names).assign(depth=[100, 500])
    with pytest.raises(tt.TwoToneError, match="y='depth'"):
        tt.contour_table(wide)
    assert set(tt.contour_table(wide, y="depth", levels=[1]).y) == {200}


def test_columns_of_any_names_are_contoured_with_a_warning():
    with pytest.warns(tt.TwoToneWarning, match="y='depth'"):
        tt.contour_table(
            pd.DataFrame(
                np.eye(9), columns=["depth", "Bergen", "Bodø", "Oslo", "Moss", "Hamar", "Alta", "Røros", "Voss"]
            )
        )


DAYS = pd.date_range("2020-01-01", periods=20)


@pytest.mark.parametrize(
    ("positions", "spans"),
    [
        (DAYS.delete(slice(5, 15)), [(DAYS[0], DAYS[4]), (DAYS[15], DAYS[19])]),
        (DAYS.delete(5), [(DAYS[0], DAYS[4]), (DAYS[6], DAYS[19])]),
        ([1990, 1991, 1992, 1995, 1996], [(1990, 1992), (1995, 1996)]),
        (["Jan", "Feb", "Mar", "Jul", "Aug"], [(0, 2), (6, 7)]),
        (pd.date_range("2020", periods=13, freq="MS"), [(pd.Timestamp("2020"), pd.Timestamp("2021"))]),
        ([0, 10, 20, 30, 40, 50, 100, 200], [(0, 200)]),  # wider on purpose
        (["Jan", "Apr", "Jul", "Oct"], [(0, 9)]),
    ],
)
def test_absent_rows_and_columns_are_not_bridged(positions, spans):
    wide = pd.DataFrame([[0] * len(positions), [2] * len(positions)], index=[0, 7], columns=positions)
    long = wide.rename_axis(index="b", columns="a").melt(ignore_index=False).reset_index()
    for data, options, along in [(wide, {}, "x"), (wide.T, {}, "y"), (long, {"x": "a", "y": "b"}, "x")]:
        lines = tt.contour_table(data, levels=[1], **options).groupby("piece")[along]
        assert sorted(zip(lines.min(), lines.max(), strict=True)) == spans


def test_rounding_makes_no_contours():
    noise = np.random.default_rng(0).choice([-1e-15, 0, 1e-15], (9, 9))
    with pytest.warns(tt.TwoToneWarning, match="Every value of 'value' is 5"):
        assert tt.contour_table(5 + noise).empty
    assert tt.contour_table(5 + noise, levels=[5]).empty
    plateau = np.pad(5 + noise, 1)
    assert [signed_area(ring) for ring in pieces(tt.contour_table(plateau, levels=[5]))] == [64]


def test_log_levels_within_a_power_of_ten():
    def levels(low, high):
        return tt.contour_table(np.array([[low, high], [low, high]]), scale="log").level.unique().tolist()

    assert levels(5, 35) == [6, 8, 10, 12, 15, 20, 25, 30]
    assert levels(0.5, 1) == [0.56, 0.63, 0.71, 0.8, 0.9]
    with pytest.warns(tt.TwoToneWarning, match="from 100 to 105, which is too little for round log levels"):
        assert levels(100, 105) == np.arange(100.5, 105, 0.5).tolist()
