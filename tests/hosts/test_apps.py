"""Charts in Streamlit, marimo, Shiny, Panel and Dash: how they look, and the brush that comes back to Python."""

import re
from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.pictures import decode

SPECS = Path(__file__).parents[2] / "specs"
# By February, from the lowest, the towns are b, d, a, c.
TOWNS = {"town": list("abcd"), "Jan": [1, 2, 3, 4], "Feb": [7, 5, 8, 6]}
OPTIONS = "series='town', name='view', width=400, height=120"
expect.set_options(timeout=120_000)


def streamlit(serve, tmp_path, code):
    (tmp_path / "app.py").write_text(f"import altair as alt, streamlit as st, twotone_vl as tt\n{code}")
    quiet = ["--browser.gatherUsageStats=false", "--server.headless=true", "--server.fileWatcherType=none"]
    local = ["--server.address={host}", "--browser.serverAddress={host}", "--server.port={port}"]
    return serve("streamlit", "run", "app.py", *quiet, *local)


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=5)
    page.mouse.up()


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_streamlit_keeps_sizes_and_labels_in_its_dark_theme(serve, page, tmp_path):
    code = f"""
rows = {{"town": list("abcdef"), "Jan": range(6), "Feb": range(6, 0, -1)}}
st.altair_chart(tt.two_tone(rows, series="town"))
st.altair_chart(tt.color_lines(rows, series="town", height=48))
st.altair_chart(tt.contours([[0, 1, 2], [1, 3, 5], [2, 5, 9]], width=300, height=200))
for name in ("twotone", "ribbon", "dataimage", "weave", "facet", "combined"):
    st.altair_chart(tt.from_spec({str(SPECS)!r} + f"/{{name}}.json"))
"""
    page.emulate_media(color_scheme="dark")
    page.set_viewport_size({"width": 1400, "height": 3600})
    page.goto(streamlit(serve, tmp_path, code))
    charts = page.locator("svg.marks")
    expect(charts.or_(page.get_by_test_id("stException")).nth(8)).to_be_visible()
    assert charts.count() == 9
    page.screenshot(path=tmp_path / "dark.png")

    def plot(number):
        """The size of the plot area."""
        path = charts.nth(number).locator(".root > g > .background, .concat_0_group > g > .background").last
        return path.evaluate("path => [path.getBBox().width, path.getBBox().height]")

    assert plot(1)[1] == 48 and plot(1)[0] > 500  # as high as asked, and as wide as the page
    assert plot(2) == [300, 200]
    names = charts.first.locator(".role-axis-label text[opacity='1']").filter(has_text=re.compile("^.$"))
    assert names.all_text_contents() == list("abcdef")
    assert min(np.diff([middle(name)[1] for name in names.all()])) >= 12
    words = """texts => texts.filter(text => /[a-z]/i.test(text.textContent))
        .map(text => [text.textContent, getComputedStyle(text).fill.match(/\\d+/g).slice(0, 3).map(Number)])"""
    fills = page.locator("svg.marks text").evaluate_all(words)
    assert len(fills) > 50 and [text for text, fill in fills if min(fill) < 128] == []


@pytest.mark.parametrize("chart", ["view", "alt.Chart().mark_point() | view"], ids=["alone", "combined"])
def test_streamlit_returns_the_brush(serve, page, tmp_path, chart):
    code = f"""
view = tt.color_lines({TOWNS}, {OPTIONS})
chart = {chart}
event = st.altair_chart(chart, on_select="rerun", selection_mode="view_brush")
st.text("Brushed: " + "".join(tt.brushed_series(event, chart)) + ".")
"""
    page.goto(streamlit(serve, tmp_path, code))
    answer = page.get_by_text("Brushed: ")
    expect(answer).to_have_text("Brushed: abcd.")

    def label(text):
        return middle(page.locator(".role-axis-label").get_by_text(text, exact=True))

    (x, top), rail = label("a"), label("d")[1] + 15 + 7
    page.mouse.click(label("Feb")[0], rail)
    page.wait_for_function("document.querySelector('svg.marks').textContent.includes('Sorted by Feb')")
    drag(page, (x + 100, top), (x + 100, top + 30))
    expect(answer).to_have_text("Brushed: bd.")
    drag(page, (x + 100, top + 60), (x + 100, top + 90))  # the script has run again, and the order has stayed
    expect(answer).to_have_text("Brushed: ac.")
    page.mouse.dblclick(x + 100, top)
    expect(answer).to_have_text("Brushed: abcd.")


def test_marimo_returns_the_brush(serve, page, tmp_path):
    (tmp_path / "app.py").write_text(f"""
import marimo
app = marimo.App()

@app.cell
def _():
    import marimo as mo, twotone_vl as tt
    shown = mo.ui.altair_chart(tt.color_lines({TOWNS}, {OPTIONS}, sort="Feb", palette=["#ff0000", "#ff0001"]))
    mo.vstack([shown, mo.ui.altair_chart(tt.two_tone({TOWNS}, series="town", palette=["#0000ff", "#0001ff"]))])
    return mo, shown, tt

@app.cell
def _(mo, shown, tt):
    mo.md("Brushed: " + "".join(tt.brushed_series(shown)) + ".")
""")
    page.goto(serve("marimo", "run", "app.py", "--headless", "--host={host}", "--port={port}"))
    answer, (lines, strips) = page.get_by_text("Brushed: "), map(page.locator("canvas.marks").nth, (0, 1))
    expect(answer).to_have_text("Brushed: abcd.")
    assert (decode(strips.screenshot())[..., :3] == (0, 0, 255)).all(axis=2).sum() > 1000
    red = (np.abs(decode(lines.screenshot())[..., :3].astype(int) - (255, 0, 0)) < 9).all(axis=2)
    box = lines.bounding_box()
    x, top = box["x"] + 200, box["y"] + int(np.flatnonzero(red.sum(axis=1) > 390)[-1]) - 105
    drag(page, (x, top), (x, top + 30))
    expect(answer).to_have_text("Brushed: bd.")
    page.mouse.dblclick(x, top)
    expect(answer).to_have_text("Brushed: abcd.")


def test_shiny_stacks_charts_and_returns_the_brush(serve, page, tmp_path):
    (tmp_path / "app.py").write_text(f"""
import altair as alt, twotone_vl as tt
from shiny import App, render, ui
from shinywidgets import output_widget, reactive_read, render_altair

alt.JupyterChart.enable_offline()

def server(input, output, session):
    @render_altair
    def lines():
        return tt.color_lines({TOWNS}, series="town", name="view", width=400, height=480)

    @render_altair
    def strips():
        return tt.two_tone({TOWNS}, series="town")

    @render.text
    def answer():
        reactive_read(lines.widget, "_params")
        return "Brushed: " + "".join(tt.brushed_series(lines.widget)) + "."

boxes = [output_widget(name, height="auto") for name in ("lines", "strips")]
app = App(ui.page_fluid(*boxes, ui.output_text("answer")), server)
""")
    page.goto(serve("shiny", "run", "app.py", "--host={host}", "--port={port}"))
    charts, answer = page.locator(".marks"), page.get_by_text("Brushed: ")
    expect(charts.nth(1)).to_be_visible()
    expect(answer).to_have_text("Brushed: abcd.")
    upper, lower = (chart.bounding_box() for chart in charts.all())
    assert upper["height"] > 480 and upper["y"] + upper["height"] <= lower["y"]
    x, y = upper["x"] + 200, upper["y"] + 150
    drag(page, (x, y), (x, y + 120))
    expect(answer).to_have_text("Brushed: ab.")


PANEL = """
import panel as pn
pn.extension("vega")
pn.Column(*map(pn.pane.Vega, charts)).servable()
"""
DASH = """
import sys, dash, dash_vega_components as dvc
app = dash.Dash()
app.layout = [dvc.Vega(spec=chart.to_dict()) for chart in charts]
app.run(*sys.argv[1:])
"""


@pytest.mark.parametrize(
    ("code", "command"),
    [
        (PANEL, "panel serve app.py --address={host} --port={port} --allow-websocket-origin={host}:{port} --index=app"),
        (DASH, "app {host} {port}"),
    ],
    ids=["panel", "dash"],
)
def test_panel_and_dash_draw_the_charts_and_sort_them(serve, page, tmp_path, code, command):
    (tmp_path / "app.py").write_text(f"""
import twotone_vl as tt
COLORS = {{value: "#ff0000" if value > 6 else "#0000ff" for value in range(1, 9)}}
lines = tt.color_lines({TOWNS}, {OPTIONS}, scale="nominal", palette=COLORS)
charts = [lines, tt.two_tone({TOWNS}, series="town", palette=["#0000ff", "#0001ff"], render="raster")]
{code}""")
    page.goto(serve(*command.split()))
    lines, strips = map(page.locator(".marks").nth, (0, 1))

    def painted(chart, color):
        return (np.abs(decode(chart.screenshot())[..., :3] - color) < 9).all(axis=2)

    def red_lines():
        """Which of the four lines are high in February, and where the plot's lower right corner is."""
        red, blue = painted(lines, (255, 0, 0)), painted(lines, (0, 0, 255))
        bottom = np.flatnonzero((red | blue).sum(axis=1) > 390)[-1]
        right = np.flatnonzero((red | blue)[bottom])[-1]
        return red[bottom - 105 : bottom : 30, right - 100].tolist(), (int(right), int(bottom))

    expect(strips).to_be_visible()
    page.wait_for_timeout(500)  # for the images
    assert painted(strips, (0, 0, 255)).sum() > 1000
    high, (right, bottom) = red_lines()
    assert high == [True, False, True, False]
    lines.click(position={"x": right - 100, "y": bottom + 8})
    page.wait_for_timeout(500)
    assert red_lines()[0] == [False, False, True, True]
