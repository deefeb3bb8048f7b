"""Opening a saved page of thousands of series: color lines against a Plotly heatmap.

The data is made to resemble a year of temperatures at weather stations. Each page holds its library, and opens in
a fresh browser context. The clock runs from the request for the page until the frame with the chart is presented; a
screenshot then checks the picture.
"""

import tempfile
from pathlib import Path

import altair as alt
import numpy as np
import pandas as pd
import plotly.graph_objects as go
from playwright.sync_api import Browser, sync_playwright

import twotone_vl as tt
from tests.chromium import find_chromium
from tests.pictures import decode

SHAPES, WIDTH, HEIGHT, RUNS = [(7501, 12), (3000, 60), (5000, 365)], 730, 577, 5

# Once the library is done, a word is added to the page, and the Element Timing API tells when it was presented.
TIMER = """<script>window.elapsed = (async () => {
    const presented = new Promise(tell => new PerformanceObserver(tell).observe({type: "element"}));
    %s
    document.body.insertAdjacentHTML("beforeend", '<p elementtiming="done" style="position: fixed; top: 0">done</p>');
    return (await presented).getEntries()[0].renderTime;
})()</script>"""
VEGA_DONE = "const {view} = await window.chart; while (view._renderer._ready) await view._renderer._ready;"
PLOTLY_DONE = "await window.drawn; await document.querySelector('.hm image').decode();"
PLOTLY_HOOK = "<script>window.drawn = new Promise(tell => window.tellDrawn = tell)</script>"


def stations(lines: int, samples: int) -> pd.DataFrame:
    random, year = np.random.default_rng(0), (np.arange(samples) / samples - 0.52) * 2 * np.pi
    mean = random.normal(53, 9, (lines, 1))
    swing = (42 - 0.4 * mean + random.normal(0, 3, (lines, 1))) * np.cos(year)
    frame = pd.DataFrame((mean + swing + random.normal(0, 0.7, (lines, samples))).round(1))
    return frame.set_axis([f"USC{number:08}" for number in range(lines)])


def write_pages(table: pd.DataFrame, folder: Path) -> dict[str, Path]:
    ordered, frame = table.sort_values(6), table.T
    heatmap = go.Figure(go.Heatmap(z=ordered, x=ordered.columns, y=ordered.index))
    heatmap.update_layout(width=WIDTH + 220, height=HEIGHT + 180)
    pages = {"Plotly heatmap": PLOTLY_HOOK + heatmap.to_html(post_script="tellDrawn()") + TIMER % PLOTLY_DONE}
    lines = {"sort": 6, "width": WIDTH, "height": HEIGHT}
    bar = alt.Chart(pd.DataFrame({"value": [1]}), width=WIDTH, height=HEIGHT).mark_bar(size=HEIGHT).encode(x="value:Q")
    charts = {
        "color lines": tt.color_lines(frame, **lines),
        "color lines with strips and a search box": tt.color_lines(frame, **lines, split="strips", search=True),
        "one bar in Vega-Lite": bar,
    }
    for name, chart in charts.items():
        tt.save(chart, folder / "chart.html")
        pages[name] = (folder / "chart.html").read_text(encoding="utf-8") + TIMER % VEGA_DONE
    paths = {name: folder / f"{number}.html" for number, name in enumerate(pages)}
    for name, path in paths.items():
        path.write_text(pages[name], encoding="utf-8")
    return paths


def open_page(browser: Browser, path: Path) -> tuple[float, float]:
    """The milliseconds until the chart shows, and those that the page's main thread worked."""
    context = browser.new_context(viewport={"width": 1100, "height": 1200}, offline=True)
    page = context.new_page()
    session = context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})
    page.goto(path.as_uri(), timeout=120_000)
    elapsed = page.evaluate("window.elapsed")
    metrics = {each["name"]: each["value"] for each in session.send("Performance.getMetrics")["metrics"]}
    if (np.ptp(decode(page.screenshot()), axis=2) > 20).sum() < 0.8 * WIDTH * HEIGHT:
        raise SystemExit(f"The chart of {path.name} was not painted.")
    context.close()
    return elapsed, 1000 * metrics["TaskDuration"]


def main() -> None:
    print("| table | chart | until shown | times Plotly's | main thread | times Plotly's | page |\n" + "|---" * 7 + "|")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright))
        for lines, samples in SHAPES:
            paths = write_pages(stations(lines, samples), Path(folder))
            medians = np.median([[open_page(browser, path) for path in paths.values()] for _ in range(RUNS)], axis=0)
            for (name, path), own in zip(paths.items(), medians, strict=True):
                times = (f"{time:,.0f} ms | {time / peer:.2f}" for time, peer in zip(own, medians[0], strict=True))
                print(f"| {lines:,} x {samples} | {name} | {' | '.join(times)} | {path.stat().st_size / 1e6:.1f} MB |")


if __name__ == "__main__":
    main()
