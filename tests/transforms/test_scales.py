import numpy as np
import pandas as pd
import pytest
from coloraide import Color

import twotone_vl as tt
from twotone_vl.data.tables.samples import Roles
from twotone_vl.data.tables.table import open_table
from twotone_vl.transforms.scales.line_scales import fit_line_scales
from twotone_vl.transforms.scales.nominal import encode_states
from twotone_vl.transforms.scales.scale import ScaleOptions
from twotone_vl.transforms.scales.scale_set import fit_scales
from twotone_vl.transforms.series.aggregate import pick_state
from twotone_vl.transforms.series.prepare import prepare

BLUE, WHITE, RED = COLORS = ["#0000ff", "#ffffff", "#ff0000"]
NAN = np.nan


def table(values, **options):
    return tt.two_tone_table(pd.Series(values), **options)


def line_colors(frame, **options):
    prepared = prepare(open_table(frame), Roles(), None)
    samples, colors = prepared.variables[0], []
    for scale, _, values in fit_line_scales(prepared, ScaleOptions(**options)).split(0, samples.series, samples.value):
        colors += [scale.palette[i] for i in scale.color_index(values)]
    return colors


@pytest.mark.parametrize(
    "options",
    [
        {"origin": 0},
        {"origin": 0, "levels": [-1, 0, 3, 6, 9]},
        {"origin": 0, "levels": 2},
        {"origin": 0, "breaks": "quantile"},
        {"origin": "median"},
        {"origin": 0, "scale_by": "series"},
        {"style": "horizon"},
    ],
)
def test_a_list_of_colors_has_its_middle_at_the_origin(options):
    assert table([-1, 0, 9], palette=COLORS, **options).upper_color[1] == WHITE


@pytest.mark.parametrize("style", ["discrete", "continuous", "lines"])
def test_single_colors_change_sides_at_the_origin(style):
    values, options = pd.Series([-1, -0.2, 0.2, 3, 9]), {"origin": 0, "palette": COLORS}
    colors = line_colors(values, **options) if style == "lines" else table(values, style=style, **options).upper_color
    assert [np.sign(Color(color)["red"] - Color(color)["blue"]) for color in colors] == [-1, -1, 1, 1, 1]


def test_a_list_with_as_many_colors_as_round_thresholds_is_centered_too():
    seven = ["navy", "blue", "skyblue", "white", "pink", "red", "maroon"]
    assert table([-1, 0, 9], origin=0, palette=seven).upper_color[1] == WHITE


def test_an_origin_at_the_end_halves_only_a_diverging_list():
    assert table([0, 9], origin=0, palette=COLORS).upper_color[0] == WHITE
    assert table([0, 9], origin=0, palette=["blue", "gray", "red"]).upper_color[0] == "#808080"
    assert table([0, 9], origin=0, palette=["white", "orange", "maroon"]).upper_color[0] == WHITE


def test_colors_paired_with_levels_stay_in_place():
    assert table([-1, 4], origin=0, levels=[-1, 4, 9], palette=COLORS).upper_color.tolist() == [BLUE, WHITE]


@pytest.mark.parametrize(
    ("values", "options", "expected"),
    [
        ([0, 1, 2], {"levels": [0, 1, 2]}, COLORS),
        ([0, 1, 2], {"levels": 2}, COLORS),
        ([0.9, 1.9, 2], {"levels": [0, 1, 2]}, COLORS),
        ([1, 10, 100], {"levels": [1, 10, 100], "scale": "log"}, COLORS),
        ([0, 1, 2, 3], {"levels": [0, 1, 2, 3]}, [*COLORS, RED]),
        ([10, 130, 350], {"levels": 3, "scale": "circular"}, COLORS),
        ([0, 1, 2], {"levels": [0, 1, 2], "palette": "category10"}, ["#1f77b4", "#ff7f0e", "#2ca02c"]),
    ],
)
def test_discrete_colors_that_the_user_chose_are_not_blended(values, options, expected):
    found = table(values, **{"style": "discrete", "palette": COLORS, **options})
    assert found.upper_color.tolist() == found.lower_color.tolist() == expected


@pytest.mark.parametrize(("origin", "distances"), [("min", [1, 0, 8]), ("midpoint", [-3, -4, 4])])
def test_origins_from_the_range_of_each_series(origin, distances):
    frame = pd.DataFrame({"a": [11, 10, 18], "b": [111, 110, 118]})
    found = tt.two_tone_table(frame, origin=origin, levels=[-10, 0, 10])
    assert ((found.interval + found.fraction) * 10 - 10).tolist() == pytest.approx(distances * 2)


def test_a_scale_from_the_minimum_has_no_empty_half():
    found = table([10, 13, 16], origin="min", scale_by="series", style="horizon")
    assert (found.interval + found.fraction).tolist() == [0, 3, 6]


@pytest.mark.parametrize(("options", "factor"), [({"scale_by": "series"}, 100), ({"origin": "first"}, 1)])
def test_lines_can_have_a_scale_or_an_origin_each(options, factor):
    values = np.array([0.0, 5.05, 12])
    colors = line_colors(pd.DataFrame({"a": values, "b": values * factor + 1200}), **options)
    assert colors[:3] == colors[3:] and len(set(colors)) == 3


def nominal(data, roles=None, **options):
    """The scales, and the color of each sample of the first variable."""
    roles = roles or Roles()
    frame, encoded = encode_states(open_table(data), roles, ScaleOptions(**{"scale": "nominal", **options}))
    prepared = prepare(frame, roles, None)
    scales, samples = fit_scales(prepared, encoded), prepared.variables[0]
    painted = scales.paint(samples.series * 0, samples.series, samples.value)
    assert (painted.upper == painted.lower).all()
    return scales.scales, [
        None if gap else painted.colors[i] for i, gap in zip(painted.upper, painted.status, strict=True)
    ]


def test_states_have_the_colors_and_the_order_of_a_dict():
    frame = pd.DataFrame({"web": ["up", "down", None], "mail": ["down", "", "up"]})
    before = frame.copy()
    (scale,), colors = nominal(frame, palette={"up": "blue", "slow": "white", "down": "red"})
    assert scale.states == ("up", "slow", "down") and colors == [BLUE, RED, None, RED, None, BLUE]
    assert frame.equals(before)


@pytest.mark.parametrize(
    ("values", "states"),
    [
        ([True, False, True], ("False", "True")),
        ([500.0, -1, NAN, 20], ("-1", "20", "500")),
        (["s10", "S2", "s10"], ("S2", "s10")),
        (pd.Categorical(["high", "low"], ["low", "mid", "high"], ordered=True), ("low", "high")),
    ],
)
def test_the_order_of_states(values, states):
    (scale,), colors = nominal(pd.Series(values), palette=COLORS)
    assert scale.states == states and colors[:2] == [COLORS[len(states) - 1], BLUE]


def test_states_in_a_row_a_series_and_beside_numbers():
    wide = pd.DataFrame({"host": ["a", "b"], "note": ["x", "y"], "Jan": ["up", "down"], "Feb": ["up", "up"]})
    assert nominal(wide, Roles(series="host"), palette=COLORS)[1] == [WHITE, WHITE, BLUE, WHITE]
    long = pd.DataFrame({"host": "a", "t": [0, 1], "state": ["up", "down"], "load": [0.5, 3]})
    options = {"scale": {"state": "nominal"}, "palette": {"state": {"down": RED, "up": BLUE}}}
    scales, colors = nominal(long, Roles("t", ["state", "load"], "host"), **options)
    assert [scale.kind for scale in scales] == ["nominal", "linear"] and colors == [BLUE, RED]


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        (["a", "b"], {"palette": {"a": "red"}}, "no color for 'b'"),
        (["a", "b", "c"], {"palette": ["red", "blue"]}, "2 colors for 3 states"),
        (range(30), {}, "can show 24 states"),
        ([None, None], {}, "is missing"),
        (["a"], {"levels": 3}, "Leave levels= out"),
        (["a"], {"origin": 0}, "does not apply to a nominal scale"),
    ],
)
def test_states_that_cannot_be_shown(values, options, message):
    with pytest.raises(tt.TwoToneError, match=message):
        nominal(pd.Series(values), **options)


def test_a_bin_shows_its_commonest_or_its_rarest_state():
    groups, codes = np.array([0, 0, 0, 0, 0, 0, 1, 1, 2]), np.array([0, 0, 0, 2, 2, 1, 0, 2, NAN])
    np.testing.assert_array_equal(pick_state(groups, codes, 4), [0, 2, NAN, NAN])
    np.testing.assert_array_equal(pick_state(groups, codes, 4, rarest=True), [1, 2, NAN, NAN])


def test_lines_of_states_keep_their_colors_and_gaps_get_another():
    palette = {"up": BLUE, "slow": WHITE, "down": RED}
    states = pd.Series(["down", "slow", "up", None])
    frame, options = encode_states(open_table(states), Roles(), ScaleOptions(scale="nominal", palette=palette))
    *colors, gap = line_colors(frame.frame, **vars(options))
    assert colors == [RED, WHITE, BLUE] and gap not in COLORS


def test_thresholds_that_fall_are_quoted_as_given():
    with pytest.raises(tt.TwoToneError, match=r"must rise.*\[30, 20, 10\]"):
        tt.two_tone_table({"v": [1, 2]}, levels=[30, 20, 10])
