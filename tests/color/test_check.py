import numpy as np
import pytest
from coloraide import Color

from tests.pictures import Picture
from twotone_vl import palettes
from twotone_vl.color.ramps import HUE_FAMILIES, RAMPS, get_ramp
from twotone_vl.limits import MAX_INTERVALS
from twotone_vl.palettes import check
from twotone_vl.transforms.scales.fit import fit_scale
from twotone_vl.transforms.scales.line_scales import BLUE_RED
from twotone_vl.transforms.scales.scale import ScaleOptions
from twotone_vl.transforms.weave.variables import HUES

COUNTS = range(2, MAX_INTERVALS + 2)


@pytest.mark.parametrize("n", [None, *range(5, MAX_INTERVALS + 2, 4)])
def test_the_rainbow_is_flagged_and_viridis_passes(n):
    assert {"lightness", "protanopia"} <= set(check("rainbow", n=n).failed)
    assert check("viridis", n=n)


@pytest.mark.parametrize("name", RAMPS)
def test_our_ramps_pass_at_every_number_of_levels(name):
    for n in (*COUNTS, None):
        assert (report := check(name, n=n)), report


@pytest.mark.parametrize("name", HUE_FAMILIES)
def test_the_part_that_log_scales_use_passes(name):
    for n in COUNTS:
        assert (report := check(get_ramp(name).at(np.linspace(0.15, 1, n)))), report


def test_the_diverging_ramp_passes_wherever_its_center_is():
    for n in COUNTS:
        for center in np.arange(0, n - 0.9, 0.5):
            assert (report := check("balance", n=n, center=center)), report


def test_the_other_defaults_pass():
    assert check(palettes.logluv())
    assert all(check(BLUE_RED.colors(n), kind="diverging") for n in COUNTS)
    assert check(HUES, kind="categorical")
    assert all(check(palettes.categorical(n)) for n in range(2, 42))


@pytest.mark.parametrize(
    ("colors", "kind", "failed"),
    [
        (["#202060", "#f0f0f0", "#202068"], "diverging", ["extremes"]),
        (["#000000", "#999999", "#555555", "#ffffff"], "sequential", ["lightness"]),
        (["#cccccc", "#ffffff", "#bbbbbb", "#888888", "#666666", "#444444", "#000000"], "sequential", ["lightness"]),
        (["#400000", "#0030c0", "#e04040", "#80b0ff", "#ffe0c0"], "sequential", ["hues"]),
        (["#000080", "#00e060", "#801000"], "diverging", ["middle"]),
        (
            ["#000000", "#777777", "#7a7a7a", "#ffffff"],
            "sequential",
            ["neighbors", *("protanopia", "deuteranopia", "tritanopia")],
        ),
        (["#c85a5a", "#5f9455"], "categorical", ["deuteranopia"]),
        (["#23358c", "#5cb8b2", "#c8372d", "#f7dc6a"], "cyclic", ["lightness", "hues"]),
    ],
)
def test_each_rule_catches_its_own_fault(colors, kind, failed):
    report = check(colors, kind=kind)
    assert report.failed == failed and not report
    assert str(report).count("FAIL") == len(failed)


@pytest.mark.parametrize("name", ["magma", "cividis", "blues", "redblue", "purpleorange", "grayscale"])
def test_well_known_good_schemes_pass(name):
    assert check(name) and check(name, n=7)


def test_the_preview_shows_each_vision_and_finding():
    chart = check(["#ff0000", "#00a000", "#0000ff"], kind="categorical").chart()
    picture = Picture(chart)
    assert picture.plot[12, 80].tolist() == [255, 0, 0]
    red, green, _ = picture.plot[40, 80]
    assert red == green < 120  # without long-wave cones, red is a dark yellow
    assert {"Protanopia", "Neighbors", "ok"} <= set(picture.texts())
    assert Picture((chart | chart) & (chart | chart)).count("#ff0000") == 4 * picture.count("#ff0000")


@pytest.mark.parametrize("family", HUE_FAMILIES)
def test_the_shortened_ramps_of_log_scales_pass(family):
    for n in COUNTS:
        scale = fit_scale(np.ones(1), ScaleOptions([2.0**i for i in range(n)], "log", default_palette=family), "v")
        assert (report := check(scale.colors, kind="sequential")), report


def test_colors_that_merge_in_gray_are_noted_and_fail_only_on_request():
    colors = ["#ff0000", "#009400", "#000080"]  # red has a luminance of 0.213, and this green of 0.212
    report = check(colors, kind="categorical")
    assert "grayscale" not in report.failed and "note  grayscale     these merge: #ff0000 and #009400 (" in str(report)
    assert "grayscale" in check(colors, kind="categorical", grayscale=True).failed
    assert check("balance") and all(check("balance", n=n, grayscale=True).failed == ["grayscale"] for n in (7, None))


def test_the_choices_for_gray_print_survive_it():
    for n in (*COUNTS, None):
        assert (report := check("dawn", n=n, grayscale=True)), report
    assert all(check(name, n=n, grayscale=True) for name in HUE_FAMILIES for n in (5, 25, None))
    assert all(check(palettes.categorical(n, grayscale=True), grayscale=True) for n in range(2, 9))
    with pytest.raises(ValueError, match="At most 8 colors"):
        palettes.categorical(9, grayscale=True)


def test_the_first_categories_stand_out_from_light_and_dark_grounds():
    for color in palettes.categorical(21):
        assert Color(color).contrast("#0e1117") > 2.5 and Color(color).contrast("white") > 1.6
