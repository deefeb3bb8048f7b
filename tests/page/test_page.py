"""What every saved page does, whoever made its chart."""

from xml.etree import ElementTree

import altair as alt
import numpy as np
import pandas as pd
import pytest

import twotone_vl as tt
from tests.page.reader import PHONE, Reader
from tests.pictures import decode

TABLE = pd.DataFrame({"a": ["x", "y"], "b": [1, 2]})
BARS = alt.Chart(TABLE, width=200, height=100).mark_bar(color="#ff0000").encode(x="a", y="b", tooltip=["b"])
BODY = "getComputedStyle(document.body).backgroundColor"


def red(pixels):
    return (pixels == (255, 0, 0)).all(axis=2).sum()


def test_a_chart_that_is_not_ours_has_a_plain_page_and_saves_its_present_view(open_chart):
    least = alt.param(value=0, bind=alt.binding_select(options=[0, 2], name="Least "))
    page = Reader(open_chart(BARS.add_params(least).transform_filter(alt.datum.b >= least)))
    assert page.chart.hover(150, 50) == {"b": "2"}
    assert page.page.get_by_role("button").all_inner_texts() == ["Save as PNG", "Save as SVG"]
    page.page.get_by_label("Least").select_option("2")
    page.settle()
    texts = {text.text for text in ElementTree.fromstring(page.download("Save as SVG")).iterfind(".//{*}text")}
    assert "y" in texts and "x" not in texts
    assert red(decode(page.download("Save as PNG"))) == pytest.approx(4 * red(page.chart.pixels()), rel=0.03)


def test_the_page_follows_the_device_into_the_dark_and_keeps_the_datas_colors(open_chart):
    pick = alt.selection_point()
    page = open_chart(BARS.add_params(pick).transform_filter(pick))
    page.click(150, 50)
    page.hover(-20, -20)
    light = page.pixels()
    page.page.emulate_media(color_scheme="dark")
    page.page.wait_for_function(f"{BODY} == 'rgb(30, 33, 41)'")
    page.settle()
    dark = page.pixels()
    assert red(dark) == red(light) > 1000 and tuple(dark[0, 0]) == (30, 33, 41)
    assert page.labels()["y"][3] == "#fff" and "x" not in page.labels()
    assert tuple(decode(Reader(page).download("Save as PNG"))[0, 0]) == (255, 255, 255)


def test_an_authors_theme_stays_and_the_controls_suit_it(open_chart):
    own = open_chart(BARS.configure_axis(labelColor="navy"), color_scheme="dark")
    assert own.page.evaluate(BODY) == "rgb(255, 255, 255)"
    with alt.theme.enable("dark"):
        page = open_chart(tt.two_tone({"a": [1, 2], "b": [2, 1]}, search=True)).page
    assert page.locator(".vega-bind-name").evaluate("name => getComputedStyle(name).color") == "rgb(238, 238, 238)"


@pytest.mark.parametrize("extra", range(2))
def test_a_large_spec_is_held_compressed(open_chart, tmp_path, extra):
    note = "</script> é 語 " * 100_000 + str(np.random.default_rng(extra).random(9))
    tt.save(BARS.properties(usermeta={"note": note}), path := tmp_path / "large.html")
    assert path.stat().st_size < 1_200_000
    page = open_chart(path)
    assert page.page.evaluate("window.chart.then(({spec}) => spec.usermeta.note)") == note
    assert red(page.pixels()) > 1000


def test_a_tall_chart_on_a_phone_stays_within_the_canvas_of_old_ios(open_chart):
    page = open_chart(BARS.properties(width=300, height=9000), **PHONE | {"device_scale_factor": 3})
    width, height, shown = page.page.locator("canvas").evaluate("c => [c.width, c.height, c.clientHeight]")
    assert width * height <= 4096**2 and 9000 < shown < height <= 16_384
    assert page.hover(220, 300) == {"b": "2"} and page.hover(80, 300) == {}


def test_a_chart_that_cannot_be_drawn_says_so(browser, tmp_path):
    tt.save(BARS.transform_filter("1 +"), path := tmp_path / "broken.html")
    with browser.new_page() as page:
        page.goto(path.as_uri())
        assert "cannot be drawn. Unexpected end" in page.get_by_role("alert").inner_text()
