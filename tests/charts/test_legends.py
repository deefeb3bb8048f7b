"""What a channel's legend, `configure_legend` and `.encode()` do to the chart of every builder."""

import copy
import pickle

import altair as alt
import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import Picture

TABLE = pd.DataFrame([(t, n, "pq"[n // 2], 100 * t + n) for t in range(4) for n in range(4)], columns=list("tngv"))
LEVELS = [0, 100, 200, 300, 400]
SIZE = {"width": 400, "height": 100}


def strips(value="v", **options):
    return tt.two_tone(TABLE, x="t", y=value, series="n", **{"levels": LEVELS, "width": 400} | options)


def lines(value="v"):
    return tt.color_lines(TABLE, x="t", y=value, series="n", levels=LEVELS, width=400)


def contours(value="v", **options):
    return tt.contours(
        TABLE.assign(v=TABLE.v.replace(303, 400)), x="t", y="n", value=value, levels=LEVELS, **SIZE | options
    )


def ribbon(value="v"):
    return tt.two_tone_ribbon(TABLE, x="t", y="n", value=value, levels=LEVELS, **SIZE)


def weave(value="v"):
    hidden = alt.Color("w").legend(None)
    return tt.weave(TABLE.assign(w=TABLE.n), x="t", y="n", variables=[value, hidden], levels={"v": LEVELS}, **SIZE)


def image():
    return tt.data_image(TABLE.pivot(index="t", columns="n", values="v"), scale_by="all", levels=LEVELS)


WITH_CHANNELS = [strips, lines, contours, ribbon, weave]
ALL = pytest.mark.parametrize("build", [*WITH_CHANNELS, image])


def labels(chart):
    return {item["text"]: item["x"] for item in Picture(chart).items("text", "legend-label") if item["text"]}


@pytest.mark.parametrize("build", WITH_CHANNELS)
def test_a_channel_sets_the_ticks_and_the_length_of_the_ramp(build):
    at = labels(build(alt.Color("v").legend(values=[0, 150, 400], gradientLength=160)))
    assert {text: x - at["0"] for text, x in at.items() if text.isdigit()} == {"0": 0, "150": 60, "400": 160}


@ALL
def test_the_config_moves_and_resizes_the_legend(build):
    picture = Picture(build().configure_legend(orient="bottom", gradientLength=200))
    at = {item["text"]: item for item in picture.items("text", "legend-label")}
    assert at["400"]["x"] - at["0"]["x"] == 200
    assert at["0"]["y"] > max(item["y"] for item in picture.items("text", "axis-label"))


def test_the_config_reaches_charts_in_a_concatenation():
    joined = alt.vconcat(strips(), alt.hconcat(image(), contours(filled=False)))
    assert len(Picture(joined).texts("legend-title")) == 3
    assert Picture(joined.configure_legend(disable=True)).texts("legend-title") == []


def test_a_theme_sets_the_side_unless_the_chart_does():
    before = alt.theme.active
    try:
        alt.theme.register("legends_below", enable=True)(lambda: {"config": {"legend": {"orient": "bottom"}}})
        specs = [chart.to_dict() for chart in (strips(), strips().configure_legend(orient="top"))]
    finally:
        alt.theme.enable(before)
    assert [Picture(spec).items("text", "legend-title")[0]["y"] > 0 for spec in specs] == [True, False]


def test_a_short_ramp_drops_labels_and_its_keys_follow_it():
    with pytest.warns(tt.TwoToneWarning):
        at = labels(strips(alt.Color("v").legend(gradientLength=60), levels=[0, 100, 200, 300], legend="ramp"))
    ticks = [x for text, x in at.items() if text.isdigit()]
    assert len(ticks) == 2 and np.ptp(ticks) == 40
    assert 70 < at["above 300"] - min(ticks) < 95


def test_values_choose_among_states_and_lines():
    assert list(labels(strips(alt.Color("g:N").legend(values=["q"]), levels=None))) == ["q"]
    assert list(labels(contours(alt.Color("v").legend(values=[100, 300]), filled=False))) == ["100", "300"]
    with pytest.raises(tt.TwoToneError, match="Unknown value for the legend 'r'"):
        strips(alt.Color("g:N").legend(values=["r"]), levels=None)


@pytest.mark.parametrize(
    ("legend", "words"),
    [({"values": [100, 900]}, "no tick at 900"), ({"tickCount": 3}, "'tickCount'"), ({"columns": 2}, "'columns'")],
)
def test_what_a_ramp_cannot_take_is_named_and_left_out(legend, words):
    with pytest.warns(tt.TwoToneWarning, match=words):
        chart = strips(alt.Color("v").legend(**legend))
    assert (
        chart.to_dict()["layer"]
        == strips(alt.Color("v").legend(values=[100]) if "values" in legend else "v").to_dict()["layer"]
    )


def test_values_must_be_numbers():
    with pytest.raises(tt.TwoToneError, match="list of numbers"):
        strips(alt.Color("v").legend(values=["low"]))


def test_a_facet_shows_its_legend_once():
    facets = strips(detail="g").facet(row="g:N").resolve_scale(y="independent")
    assert Picture(facets).texts("legend-title") == ["v"]


@ALL
def test_encoded_colors_and_positions_warn_and_change_nothing(build):
    chart = build()
    encoded = chart.encode(color="g", x=alt.X("t").axis(format=".2f"), y=alt.Y("n").sort("descending"))
    with pytest.warns(tt.TwoToneWarning) as caught:
        assert encoded.to_dict() == chart.to_dict()
    for words in ("palette=", "x=alt.X", "sort="):
        assert sum(words in str(each.message) for each in caught) == 1


@pytest.mark.parametrize("join", [lambda chart: chart & lines(), lambda chart: chart.facet(row="g:N")])
def test_encoded_colors_change_nothing_in_a_larger_chart(join):
    chart = strips(detail="g")
    with pytest.warns(tt.TwoToneWarning, match="palette="):
        assert np.array_equal(Picture(join(chart.encode(color="g:N"))).pixels, Picture(join(chart)).pixels)


@pytest.mark.parametrize("layer", [lambda ours, dots: ours + dots, alt.layer])
def test_shared_encodings_reach_only_the_users_layers(layer):
    dots = alt.Chart(TABLE.astype({"n": str})).mark_point().encode(y="n:N")
    with pytest.warns(tt.TwoToneWarning, match="palette="):
        shared = Picture(layer(strips(), dots).encode(x="t:Q", color="g:N"))
    assert np.array_equal(shared.pixels, Picture(layer(strips(), dots.encode(x="t:Q", color="g:N"))).pixels)


def test_a_chart_can_be_copied_and_pickled():
    chart = strips()
    assert pickle.loads(pickle.dumps(chart)).to_dict() == copy.deepcopy(chart).to_dict() == chart.to_dict()
