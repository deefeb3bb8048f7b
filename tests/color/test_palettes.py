import colorsys
import copy
import pickle
from itertools import pairwise

import altair as alt
import numpy as np
import pandas as pd
import pytest
from coloraide import Color
from hypothesis import given
from hypothesis import strategies as st

import twotone_vl as tt
from tests.pictures import Picture, rgb
from twotone_vl import palettes
from twotone_vl.color.ramps import get_ramp
from twotone_vl.color.vision import coordinates, delta_e

SHARE = st.floats(0, 1)
POINT = st.tuples(st.floats(0, 720), SHARE, SHARE)
HEX = st.binary(min_size=3, max_size=3).map(lambda three: "#" + three.hex())


def steps(colors):
    return np.array([Color(a).delta_e(b, method="2000") for a, b in pairwise(colors)])


@given(POINT, POINT)
def test_hsv_agrees_with_colorsys(low, high):
    expected = [colorsys.hsv_to_rgb(h / 360 % 1, s, v) for h, s, v in np.linspace(low, high, 9)]
    found = [rgb(color) for color in palettes.hsv(low, high, n=9)]
    assert np.abs(np.array(found) - np.array(expected) * 255).max() <= 0.5001


def test_the_papers_hsv_settings():
    # By hand: the least channel is v(1 - s), and at 222 degrees green is v(1 - 0.7 s).
    second, third = palettes.hsv(), palettes.hsv((0, 0.25, 1), (0, 0.85, 0.8))
    assert (len(second), second[0], second[-1]) == (256, "#bfd2ff", "#2667ff")
    assert (len(third), third[0], third[-1]) == (256, "#ffbfbf", "#cc1f1f")


@given(HEX, HEX)
def test_distance_agrees_with_coloraide(first, second):
    assert delta_e(*coordinates([first, second])) == pytest.approx(steps([first, second])[0], abs=1e-6)


def test_ramps_are_even_through_uneven_colors():
    anchors = ["#ffffe0", "#f0f0c0", "#008080", "#000040"]
    assert np.ptp(steps(get_ramp(anchors).colors(17))) > 5
    ramp = palettes.sequential(anchors, n=17)
    assert (ramp[0], ramp[-1]) == (anchors[0], anchors[-1])
    loop = palettes.cyclic(anchors[1:], n=30)
    arms = palettes.diverging(["navy", "lightblue", "white", "red", "darkred"], n=25)
    assert arms[12] == "#ffffff"
    for even in (steps(ramp), steps([*loop, loop[0]]), steps(arms[:13]), steps(arms[12:])):
        assert np.percentile(even, 90) < 1.2 * np.percentile(even, 10)


def test_38_categories_are_further_apart_than_38_hues():
    colors = palettes.categorical(38)
    closest = min(Color(a).delta_e(b, method="2000") for i, a in enumerate(colors) for b in colors[:i])
    assert closest > 10 > 5 * steps(palettes.rainbow(38)).min()
    assert colors[:5] == palettes.categorical(5)
    assert len(set(palettes.categorical(256))) == 256


MADE = [
    *("hsv", "logluv", "rainbow", "blue-white-red", "heat", "greyscale", "categorical(9)"),
    *("sequential(['white', 'red'])", "diverging(['teal', 'brown'], n=5)", "hsv([0, 0.25, 1], [0, 0.85, 0.8])"),
]


@pytest.mark.parametrize("name", MADE)
def test_every_palette_works_in_our_charts_and_in_the_users(name):
    palette = palettes.get(name)
    last = palette[2] if palette.kind == "categorical" else palette[-1]
    for given_as in (name, palette):
        table = tt.two_tone_table({"v": [0, 2]}, levels=[0, 1, 2], palette=given_as)
        assert (table.upper_color[0], table.lower_color[1]) == (palette[0], last)
    color = alt.Color("v:N" if palette.kind == "categorical" else "v:Q", scale=palette.scale(), legend=None)
    chart = alt.Chart(pd.DataFrame({"v": [0, 1, 2]})).mark_rect().encode(x="v:O", color=color)
    plot = Picture(chart).plot
    assert np.abs(plot[10, [10, 50]] - [rgb(palette[0]), rgb(last)]).max() <= 1


def test_a_scale_for_names_or_around_a_middle():
    assert palettes.heat().scale(["low", "high"]).range == ["#000000", "#ffffff"]
    color = alt.Color("v:Q", scale=palettes.blue_white_red(255).scale([-1, 9], domainMid=0))
    chart = alt.Chart(pd.DataFrame({"v": [-1, 0, 9]})).mark_rect().encode(x="v:O", color=color)
    assert Picture(chart).plot[10, [10, 30, 50]].tolist() == [[0, 0, 255], [255, 255, 255], [255, 0, 0]]


def test_a_palette_keeps_its_kind():
    palette = palettes.blue_white_red(255)
    for same in (palette, copy.deepcopy(palette), pickle.loads(pickle.dumps(palette)), palette.reversed()):
        assert get_ramp(same).colors(5, center=1)[1] == "#ffffff"
    assert palettes.get("heat_r", n=4) == palettes.heat(4).reversed() == palettes.heat(4)[::-1]
    loop = palettes.cyclic(["navy", "crimson", "khaki"], n=4)
    table = tt.two_tone_table({"v": [0, 90, 180, 270]}, scale="circular", palette=loop)
    assert tuple(table.upper_color) == loop


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: palettes.hsv((0, 2, 1)), "from 0 to 1"),
        (lambda: palettes.hsv("red"), "low must be a list"),
        (lambda: palettes.heat(10**9), "from 2 to 4,096"),
        (lambda: palettes.categorical(257), "from 1 to 256"),
        (lambda: palettes.categorical(2).scale(list("abc")), "2 colors for 3"),
        (lambda: palettes.sequential(["red", "red"]), "2 different colors"),
        (lambda: palettes.cyclic(["red", "blue", [1]]), "not a color"),
        (lambda: palettes.logluv((0.2, 0)), "u' and v'"),
        (lambda: palettes.get("heta"), "Did you mean 'heat'"),
        (lambda: palettes.get("hsv(print(1))"), "plain numbers"),
        (lambda: palettes.get("hsv(hue=3)"), r"hsv\(low, high, n\)"),
        (lambda: palettes.get("categorical"), r"categorical\(n, grayscale\)"),
        (lambda: palettes.get("categorical(3)", n=4), "only 3"),
        (lambda: palettes.check(["red"]), "two colors"),
        (lambda: palettes.check("ember", center=2), "diverging"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(tt.TwoToneError, match=message):
        call()
