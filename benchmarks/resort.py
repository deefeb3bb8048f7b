"""Re-sorting 1,000 series of 365 samples: color lines against a Plotly heatmap, and strips against color lines.

Each gets a fresh page with a picture of the same size, and is sorted by several columns in turn. The clock runs
from the pointer's release until the frame with the new pixels is done; a screenshot then checks them. Plotly is
spared the sorting, as its orders are computed beforehand.

300 strips of 1,000 samples are sorted in the same way, and searched: digits are typed and deleted again, so that each
keystroke hides or brings back over half of the strips. Both should take at most twice as long as the color lines.
"""

import json
import statistics
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from playwright.sync_api import Browser, Page, sync_playwright
from plotly.offline import get_plotlyjs

import twotone_vl as tt
from tests.chromium import find_chromium
from tests.lines_page import LinesPage
from tests.pages import ChartPage
from tests.pictures import decode
from tests.rows_page import RowsPage

LINES, SAMPLES, WIDTH, HEIGHT = 1000, 365, 730, 500
STRIPS, STRIP_SAMPLES, PITCH = 300, 1000, 14
COLUMNS = [20, 200, 90, 310, 150, 40, 260, 120, 340]
PALETTE = ["#000080", "#ffff00"]  # red rises with the value

# `done()` resolves when the library has drawn. A message posted in the next frame arrives once that is painted.
TIMER = """([first, last, done]) => document.addEventListener(first, () => {
    const start = performance.now();
    window.elapsed = new Promise(heard => window.addEventListener(last, heard, {once: true}))
        .then(eval(done))
        .then(() => new Promise(painted => requestAnimationFrame(() => {
            const channel = new MessageChannel();
            channel.port1.onmessage = painted;
            channel.port2.postMessage(0);
        })))
        .then(() => performance.now() - start);
}, true)"""
VEGA_DONE = """async () => {
    const {view} = await window.chart;
    await view.runAsync();
    while (view._renderer._ready) await view._renderer._ready;
}"""
PLOTLY_DONE = """async () => {
    await Plotly.restyle("plot", {z: [orders.shift().map(line => values[line])]});
    await document.querySelector("#plot .hm image").decode();
}"""


def family(count: int, samples: int) -> np.ndarray:
    """Series whose values at distant columns are unrelated, so that a stale picture fails the check."""
    steps = np.random.default_rng(0).normal(size=(count, samples + 19))
    return np.lib.stride_tricks.sliding_window_view(steps, 20, axis=1).sum(axis=2).round(1)


def click(page: Page, point: tuple[float, float]) -> float:
    page.mouse.move(*point)
    page.wait_for_timeout(300)
    page.mouse.click(*point)
    return page.evaluate("window.elapsed")


def check_rising(red: np.ndarray, column: int) -> None:
    if not pd.Series(red).rank().corr(pd.Series(range(len(red)))) > 0.95:
        raise SystemExit(f"The picture is not sorted by column {column}.")


def timed_click(page: Page, point: tuple[float, float], corner: tuple[float, float], column: int, rows: slice) -> float:
    """Click, and check that the column then rises from the top down."""
    elapsed = click(page, point)
    clip = {"x": corner[0], "y": corner[1], "width": WIDTH, "height": HEIGHT}
    check_rising(decode(page.screenshot(clip=clip))[rows, 2 * column + 1, 0], column)
    return elapsed


def time_lines(browser: Browser, values: np.ndarray, folder: Path, *, brushed: bool) -> list[float]:
    chart = tt.color_lines(pd.DataFrame(values.T), palette=PALETTE, width=WIDTH, height=HEIGHT, name="view")
    tt.save(chart, folder / "lines.html")
    view = ChartPage(browser.new_context(viewport={"width": 1100, "height": 1000}), folder / "lines.html")
    view.hover(100, 100)  # as a reader would, which leaves cells for tooltips behind
    corner, rows = view.at(0, 0), slice(None)
    if brushed:  # the split view is checked, as the lines above it are a mix of colors and grays
        view.drag((100, 375), (100, 520))
        corner, rows = view.at(*LinesPage(view).box("split")[:2]), slice(5, 160)
    view.page.evaluate(TIMER, ["pointerup", "click", VEGA_DONE])
    times = [timed_click(view.page, view.at(2 * column + 1, HEIGHT + 7), corner, column, rows) for column in COLUMNS]
    view.page.context.close()
    return times


def time_strips(browser: Browser, folder: Path) -> tuple[list[float], list[float]]:
    """The times of sorts, and those of keystrokes."""
    frame = pd.DataFrame(family(STRIPS, STRIP_SAMPLES).T).add_prefix("sensor ")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*alternate too fast")
        chart = tt.two_tone(frame, palette=PALETTE, width=STRIP_SAMPLES, controls=True, search=True)
    tt.save(chart, folder / "strips.html")
    view = ChartPage(browser.new_context(viewport={"width": 1200, "height": 1000}), folder / "strips.html")
    view.hover(100, 100)
    page, sorts, keystrokes = view.page, [], []

    def strips_at(column: int) -> np.ndarray:
        """The red in each strip that is painted."""
        canvas, (left, top) = RowsPage(view).canvas()
        pixels = canvas[top:, left + column]
        tops = np.arange(0, len(pixels) - 12, PITCH)
        return np.array([pixels[top : top + 12, 0].mean() for top in tops if pixels[top + 6].min() < 250])

    page.evaluate(TIMER, ["pointerup", "click", VEGA_DONE])
    page.evaluate(TIMER, ["keydown", "input", VEGA_DONE])
    for column in COLUMNS:
        page.evaluate("scrollTo(0, 0)")
        sorts.append(click(page, view.at(column + 0.5, -8)))
        check_rising(strips_at(column), column)
    for key in ["1", "Backspace", "2", "Backspace"] * 2:
        page.focus("input[type=search]")
        page.wait_for_timeout(300)
        page.keyboard.press(key)
        keystrokes.append(page.evaluate("window.elapsed"))
        if len(strips_at(0)) != sum(key in name or key == "Backspace" for name in frame):
            raise SystemExit(f"The picture has the wrong strips after the key {key}.")
    page.context.close()
    return sorts, keystrokes


def time_plotly(browser: Browser, values: np.ndarray, folder: Path, *, zsmooth: str | bool) -> list[float]:
    orders = [np.argsort(values[:, column], kind="stable").tolist() for column in COLUMNS]
    trace = {"type": "heatmap", "colorscale": list(enumerate(PALETTE)), "showscale": False, "zsmooth": zsmooth}
    layout = {"width": WIDTH, "height": HEIGHT, "margin": dict.fromkeys("lrtb", 0), "yaxis": {"autorange": "reversed"}}
    (folder / "plotly.html").write_text(
        f"<body style='margin: 0'><div id='plot'></div><script>{get_plotlyjs()}</script><script>"
        f"const values = {json.dumps(values.tolist())}, orders = {json.dumps(orders)};"
        f"window.chart = Plotly.newPlot('plot', [{{...{json.dumps(trace)}, z: values}}], {json.dumps(layout)},"
        "{displayModeBar: false});"
        "</script>",
        encoding="utf-8",
    )
    page = browser.new_context(viewport={"width": 1100, "height": 1000}).new_page()
    page.goto((folder / "plotly.html").as_uri())
    page.evaluate("window.chart.then(() => 0)")
    page.evaluate(TIMER, ["pointerup", "click", PLOTLY_DONE])
    times = [timed_click(page, (10, HEIGHT + 50), (0, 0), column, slice(None)) for column in COLUMNS]
    page.context.close()
    return times


def main() -> None:
    values = family(LINES, SAMPLES)
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as name:
        browser, folder = playwright.chromium.launch(executable_path=find_chromium(playwright)), Path(name)
        results = {
            "Plotly heatmap": time_plotly(browser, values, folder, zsmooth=False),
            'Plotly heatmap, `zsmooth="fast"`': time_plotly(browser, values, folder, zsmooth="fast"),
            "color lines": time_lines(browser, values, folder, brushed=False),
            "color lines, a quarter brushed, with the split view": time_lines(browser, values, folder, brushed=True),
        }
        sorts, keystrokes = time_strips(browser, folder)
    peer = statistics.median(results["Plotly heatmap"])
    print(f"| re-sort of {LINES:,} x {SAMPLES} | median, ms | range, ms | times faster |\n|---|---|---|---|")
    for label, times in results.items():
        median = statistics.median(times)
        print(f"| {label} | {median:.0f} | {min(times):.0f} to {max(times):.0f} | {peer / median:.1f} |")
    lines = statistics.median(results["color lines"])
    print(f"\n| {STRIPS} strips of {STRIP_SAMPLES:,} | median, ms | range, ms | times the re-sort of color lines |")
    print("|---|---|---|---|")
    for label, times in {"re-sort": sorts, "keystroke": keystrokes}.items():
        median = statistics.median(times)
        print(f"| {label} | {median:.0f} | {min(times):.0f} to {max(times):.0f} | {median / lines:.1f} |")


if __name__ == "__main__":
    main()
