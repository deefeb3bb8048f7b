from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import twotone_vl as tt
from twotone_vl.transforms.scales.fit import fit_scale
from twotone_vl.transforms.scales.scale import ScaleOptions

COLORS = ["#ffff00", "#00ff00", "#0000ff", "#000000"]


def table(values, **options):
    return tt.two_tone_table(pd.DataFrame({"t": range(len(values)), "v": values}), x="t", y="v", **options)


def test_section_3_1_by_hand():
    found = table([0, 2.5, 10, 19, 30], levels=[0, 10, 20, 30], palette=COLORS)
    assert list(found.columns[:7]) == [
        "series",
        "x",
        "value",
        "interval",
        "fraction",
        "lower_color",
        "upper_color",
    ]
    assert found.interval.tolist() == [0, 0, 1, 1, 2]
    assert found.fraction.tolist() == pytest.approx([0, 0.25, 0, 0.9, 1])
    assert found.upper_color.tolist() == [COLORS[i] for i in (0, 0, 1, 1, 2)]
    assert found.lower_color.tolist() == [COLORS[i] for i in (1, 1, 2, 2, 3)]


def test_uneven_thresholds():
    found = table([0.5, 4, 55], levels=np.array([0, 1, 10, 100]))
    assert found.fraction.tolist() == pytest.approx([0.5, 1 / 3, 0.5])


def test_log_scale_and_its_zero():
    found = table([0, 1, 2, 8, 64], scale="log", base=4)
    assert found.status.tolist() == ["zero", "ok", "ok", "ok", "ok"]
    assert found.interval[1:].tolist() == [0, 0, 1, 2]
    assert found.fraction[1:].tolist() == pytest.approx([0, 0.5, 0.5, 1])
    assert found.upper_color[0] not in {*found.upper_color[1:], *found.lower_color[1:]}


def test_missing_values_stay_missing():
    found = table([1, None, np.inf, -np.inf, 2])
    assert found.status.tolist() == ["ok", "missing", "missing", "missing", "ok"]
    assert found.iloc[1:4][["value", "interval", "fraction", "lower_color"]].isna().all(axis=None)


def test_values_outside_levels_are_clamped_with_one_warning():
    with pytest.warns(tt.TwoToneWarning, match="3 values.*1 below 0, 2 above 20") as caught:
        found = table([-1, 5, 21, 99], levels=[0, 10, 20])
    assert [warning.filename for warning in caught] == [__file__]
    assert found.status.tolist() == ["below", "ok", "above", "above"]
    assert found.fraction.tolist() == [0, 0.5, 1, 1]
    assert found.value.tolist() == [-1, 5, 21, 99]


@pytest.mark.parametrize(
    ("values", "options", "thresholds"),
    [
        ([3, 57], {}, (0, 10, 20, 30, 40, 50, 60)),
        ([-0.13, 0.38], {}, (-0.2, -0.1, 0, 0.1, 0.2, 0.3, 0.4)),
        ([-48, -11], {"levels": 4}, (-50, -40, -30, -20, -10)),
        ([1.1e-12, 3.9e-12], {"levels": 3}, (1e-12, 2e-12, 3e-12, 4e-12)),
        ([0.02, 900], {"scale": "log"}, (0.01, 0.1, 1, 10, 100, 1000)),
        ([3, 80], {"scale": "log"}, (2, 5, 10, 20, 50, 100)),
        ([1000, 1000], {"scale": "log", "base": 10}, (1000, 10000)),
    ],
)
def test_thresholds_are_round(values, options, thresholds):
    assert fit_scale(np.array(values, float), ScaleOptions(**options), "v").thresholds == thresholds


def test_data_around_zero_diverges_from_a_neutral_color():
    scale = fit_scale(np.array([-8.0, 27.0]), ScaleOptions(), "v")
    red, _, blue = np.array([list(bytes.fromhex(color[1:])) for color in scale.colors], float).T
    zero = scale.thresholds.index(0)
    assert abs(red[zero] - blue[zero]) < 12
    assert np.all(blue[:zero] > red[:zero]) and np.all(red[zero + 1 :] > blue[zero + 1 :])


def test_vega_schemes():
    found = table([0, 1], levels=[0, 1], palette="viridis")
    assert (found.upper_color[0], found.lower_color[0]) == ("#440154", "#fde725")
    assert table([0, 1], levels=[0, 1], palette="viridis_r").upper_color[0] == "#fde725"


@given(
    st.lists(st.floats(-1e300, 1e300), min_size=1, max_size=20) | st.lists(st.floats(-50, 50), min_size=1),
    st.integers(1, 24),
)
def test_the_table_gives_back_the_values(values, levels):
    found, edges = (
        table(values, levels=levels),
        np.array(fit_scale(np.array(values), ScaleOptions(levels), "v").thresholds),
    )
    low, high = edges[found.interval.to_numpy(int)], edges[found.interval.to_numpy(int) + 1]
    assert (found.status == "ok").all()
    assert np.all(np.abs(low + found.fraction * (high - low) - values) <= 1e-9 * (high - low) + 1e-15 * np.abs(values))


@given(st.lists(st.floats(1e-30, 1e30), min_size=1, max_size=20), st.sampled_from([None, 2, 4, 2.718281828, 10]))
def test_the_log_table_gives_back_the_values(values, base):
    found = table(values, scale="log", base=base)
    edges = np.array(fit_scale(np.array(values), ScaleOptions(scale="log", base=base), "v").thresholds)
    low, high = edges[found.interval.to_numpy(int)], edges[found.interval.to_numpy(int) + 1]
    assert (low * (high / low) ** found.fraction).tolist() == pytest.approx(values, rel=1e-9, abs=0)


@given(st.integers(0, 10**6), st.sampled_from([lambda frame: frame, pl.from_pandas, pa.Table.from_pandas]))
def test_every_shape_order_and_library_gives_the_same_table(seed, convert):
    rng = np.random.default_rng(seed)
    wide = pd.DataFrame(rng.normal(size=(5, 3)), columns=["a", "b", "c"]).assign(t=range(2001, 2006))
    wide.loc[rng.integers(5), "b"] = np.nan
    long = wide.melt("t", var_name="s", value_name="v")
    rows = wide.set_index("t").T.rename(columns=str).rename_axis(index="s", columns=None).reset_index()
    expected = tt.two_tone_table(long, x="t", y="v", series="s")
    for found in (
        tt.two_tone_table(convert(long.sample(frac=1, random_state=seed)), x="t", y="v", series="s"),
        tt.two_tone_table(convert(wide), x="t", y=["a", "b", "c"]),
        tt.two_tone_table(wide.set_index("t")),
        tt.two_tone_table(convert(rows), series="s"),
    ):
        found = found.sort_values(["series", "x"], ignore_index=True)
        pd.testing.assert_frame_equal(found.drop(columns="rank"), expected.drop(columns="rank"))  # by input order


@pytest.mark.parametrize(
    "values",
    [
        pd.array([1, None, 3], dtype="Int64"),
        pd.array([1, None, 3], dtype="float32[pyarrow]"),
        pd.Categorical([1, None, 3]),
        [Decimal(1), None, Decimal(3)],
        pd.array(["1", None, "3"], dtype="string"),
    ],
)
def test_storage_types_are_as_plain_floats(values):
    pd.testing.assert_frame_equal(table(values), table([1.0, np.nan, 3.0]))


def test_duplicates():
    frame = pd.DataFrame({"t": [1, 2, 2], "v": [1.0, 2.0, 6.0], "s": "a"})
    with pytest.raises(tt.TwoToneError, match=r"'a' has more than one sample at t = 2.*aggregate="):
        tt.two_tone_table(frame, x="t", y="v", series="s")
    for how, value in {"mean": 4, "min": 2, "max": 6, "sum": 8}.items():
        assert tt.two_tone_table(frame, x="t", y="v", aggregate=how).value.tolist() == [1, value]


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ([1, -2], {"scale": "log"}, "negative.*-2.*scale='linear'"),
        ([1, 2], {"scale": "lin"}, "'linear', 'log'"),
        ([1, 2], {"levels": [3, 1]}, "must rise"),
        ([1, 2], {"levels": 10**9}, "from 1 to 24"),
        ([1, 2], {"levels": [0, 1, np.nan]}, "levels= must be"),
        ([1, 2], {"palette": "virids"}, "Did you mean 'viridis'"),
        ([1, 2], {"palette": ["red", "blurple"]}, "'blurple' is not a color"),
        ([1, 2], {"series": "V"}, "Did you mean 'v'"),
        ([1, 2], {"pallete": "blues"}, "Did you mean 'palette'"),
        ([1, "two"], {}, "has 'two'"),
        ([None, None], {}, "Every value"),
        ([], {}, "empty"),
    ],
)
def test_errors_name_the_cause(values, options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        table(values, **options)
