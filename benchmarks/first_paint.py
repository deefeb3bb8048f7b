"""First paint of 100 series x 1,000 samples, with labels and hover, against two horizon charts."""

import json
import statistics
from pathlib import Path

import altair as alt
import numpy as np
import pandas as pd
from playwright.sync_api import sync_playwright

import twotone_vl as tt
from tests.chromium import find_chromium
from tests.pictures import decode
from twotone_vl.export import vega_bundle

SERIES, SAMPLES, BANDS, RUNS = 100, 1000, 6, 9
PEERS = Path("build/peers/node_modules")

# The clock starts with the scripts loaded and the data still text. Once the library is done, a word is added to the
# page, and the Element Timing API tells when the frame with that word, and so with the chart, was presented.
TIMED = """async text => {
    const presented = new Promise(tell => new PerformanceObserver(tell).observe({type: "element"}));
    const start = performance.now();
    %s
    document.body.insertAdjacentHTML("beforeend", '<p elementtiming="done" style="position: fixed; top: 0">done</p>');
    return (await presented).getEntries()[0].renderTime - start;
}"""
VEGA = """const {view} = await vegaEmbed("#vis", JSON.parse(text), {renderer: "canvas", actions: false});
    while (view._renderer._ready) await view._renderer._ready;"""
PLOT = """const {rows, step, bands} = JSON.parse(text);
    document.querySelector("#vis").append(Plot.plot({
        width: 1060, height: 1400, marginLeft: 60, marginRight: 0,
        y: {domain: [0, step], axis: null}, fy: {axis: "left", label: null, padding: 0.14},
        color: {type: "ordinal", scheme: "YlOrRd", legend: true},
        marks: [
            d3.range(bands).map(band =>
                Plot.areaY(rows, {x: "x", y: d => d.value - band * step, fy: "series", fill: band, clip: true})),
            Plot.tip(rows, Plot.pointerX({x: "x", fy: "series", channels: {value: "value"}})),
        ],
    }));"""


def walks():
    values = np.random.default_rng(0).normal(size=(SERIES, SAMPLES)).cumsum(axis=1)
    names = np.repeat([f"series {i:03}" for i in range(SERIES)], SAMPLES)
    value = (values - values.min()).ravel().round(2)
    return pd.DataFrame({"series": names, "x": np.tile(np.arange(SAMPLES), SERIES), "value": value})


def altair_horizon(frame, step):
    base = alt.Chart(width=SAMPLES, height=12).encode(x="x:Q", tooltip=["series:N", "x:Q", "value:Q"])
    bands = [
        base.transform_calculate(height=alt.datum.value - band * step)
        .mark_area(clip=True, color="firebrick", opacity=0.25)
        .encode(y=alt.Y("height:Q", axis=None, stack=None, scale=alt.Scale(domain=[0, step])))
        for band in range(BANDS)
    ]
    rows = alt.Row("series:N", title=None, header=alt.Header(labelAngle=0, labelAlign="left"))
    with alt.data_transformers.disable_max_rows():
        return alt.layer(*bands, data=frame).facet(row=rows, spacing=2).to_json(indent=None, separators=(",", ":"))


def one_bar():
    """The floor: what Vega-Lite takes to show anything at all."""
    bar = alt.Chart(pd.DataFrame({"name": ["a"], "value": [1]}), width=SAMPLES, height=14 * SERIES).mark_bar()
    return bar.encode(x="value:Q", y="name:N").to_json(indent=None, separators=(",", ":"))


def paint(browser, scripts, draw, text):
    page = browser.new_page(viewport={"width": 1200, "height": 1700})
    page.set_content('<div id="vis"></div>')
    for script in scripts:
        page.add_script_tag(content=script)
    milliseconds = page.evaluate(TIMED % draw, text)
    pixels = decode(page.screenshot())
    page.close()
    if (np.ptp(pixels, axis=2) > 20).sum() < 0.5 * SERIES * SAMPLES * 12:
        raise RuntimeError("The chart was not painted.")
    return milliseconds


def main():
    frame, vega = walks(), [vega_bundle()]
    step = float(frame.value.max()) / BANDS
    plot = [(PEERS / name).read_text() for name in ("d3/dist/d3.min.js", "@observablehq/plot/dist/plot.umd.min.js")]
    ours = tt.two_tone(frame, x="x", y="value", series="series", levels=BANDS, width=SAMPLES)
    charts = {
        "twotone_vl": (vega, VEGA, ours.to_json(indent=None, separators=(",", ":"))),
        "one bar in Vega-Lite": (vega, VEGA, one_bar()),
        "Altair layered areas": (vega, VEGA, altair_horizon(frame, step)),
        "Observable Plot": (plot, PLOT, json.dumps({"rows": frame.to_dict("records"), "step": step, "bands": BANDS})),
    }
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright))
        runs = [{name: paint(browser, *chart) for name, chart in charts.items()} for _ in range(RUNS)]
    times = {name: statistics.median(run[name] for run in runs) for name in charts}
    print("| chart | first paint | times ours | text |\n|---|---|---|---|")
    for name, (_, _, text) in charts.items():
        print(
            f"| {name} | {times[name]:,.0f} ms | {times[name] / times['twotone_vl']:.2f} | {len(text) / 1e6:.2f} MB |"
        )


if __name__ == "__main__":
    main()
