"""`scale="nominal"` on strips and color lines."""

import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import Picture, rgb

PALETTE = {"up": "#00aa00", "slow": "#ffaa00", "down": "#cc0000"}
STATES = ["up"] * 3 + ["down"] + ["slow"] * 3 + ["up"] + ["up"] * 24
FRAME = pd.DataFrame({"t": range(32), "state": STATES, "host": "a"})
OPTIONS = {"x": "t", "y": "state", "series": "host", "scale": "nominal", "palette": PALETTE}
BUILDERS = pytest.mark.parametrize("builder", [tt.two_tone, tt.color_lines])


@BUILDERS
@pytest.mark.parametrize("render", ["rects", "raster"])
def test_each_state_has_its_color_its_key_and_its_name_on_hover(open_chart, builder, render):
    chart = builder(FRAME, **OPTIONS, width=320, render=render)
    page, picture = open_chart(chart), Picture(chart)
    assert [picture.plot[4, 10 * i + 5].tolist() for i in range(32)] == [rgb(PALETTE[s]).tolist() for s in STATES]
    keys = zip(picture.texts("legend-label"), picture.items("symbol", "legend-symbol"), strict=True)
    assert [(text, symbol["fill"]) for text, symbol in keys][:3] == list(PALETTE.items())
    assert [page.hover(x, 4)["state"] for x in (45, 35, 5)] == ["slow", "down", "up"]


@pytest.mark.parametrize("table", [tt.two_tone_table, tt.color_lines_table])
@pytest.mark.parametrize(("aggregate", "first"), [(None, ["up", "slow", "up"]), ("extreme", ["down", "up", "up"])])
def test_a_bin_shows_its_commonest_or_its_rarest_state(table, aggregate, first):
    assert table(FRAME, **OPTIONS, width=8, aggregate=aggregate).value.tolist()[:3] == first


@BUILDERS
def test_text_needs_the_option_and_states_are_never_averaged(builder):
    with pytest.raises(tt.TwoToneError, match=r"'up'.*scale='nominal'"):
        builder(FRAME, x="t", y="state")
    with pytest.raises(tt.TwoToneError, match="states in 'state' have no mean"):
        builder(FRAME, **OPTIONS, aggregate="mean")


def test_booleans_beside_numbers_and_a_filter_by_state():
    frame = FRAME.assign(ok=FRAME.state == "up", load=range(32))
    texts = Picture(tt.two_tone(frame, x="t", y=["ok", "load"], series="host", scale={"ok": "nominal"})).texts(
        "legend-label"
    )
    assert {"False", "True", "0", "30"} <= set(texts)
    troubles = Picture(tt.two_tone(FRAME, **OPTIONS, legend=False).transform_filter("datum.state != 'up'"))
    assert troubles.count(PALETTE["up"]) == 0 < troubles.count(PALETTE["slow"])
