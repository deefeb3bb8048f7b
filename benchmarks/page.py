"""What a saved page costs: the time that its script adds to opening a chart, its size, and the time to write one.

A bare page holds the same scripts and the same spec as JSON, and only calls vega-embed. The pages open in turn, and the
figure is the median of the ratios within those pairs. See `open_lines` for the clock.
"""

import io
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import plotly.graph_objects as go
from playwright.sync_api import sync_playwright

import twotone_vl as tt
from benchmarks.open_lines import HEIGHT, TIMER, VEGA_DONE, WIDTH, open_page, stations
from tests.chromium import find_chromium
from twotone_vl.export import vega_bundle

RUNS = 15
BARE = """<!DOCTYPE html><meta charset="utf-8"><script>%s</script><div id="vis"></div>
<script id="spec" type="application/json">%s</script>
<script>window.chart = vegaEmbed("#vis", JSON.parse(spec.textContent), {renderer: "canvas", actions: false})</script>"""


def saved(chart: object, format: str) -> str:
    tt.save(chart, file := io.StringIO(), format=format)
    return file.getvalue()


def opening(folder: Path) -> None:
    size = {"width": WIDTH, "height": HEIGHT}
    charts = {
        "strips, 100 x 1,000": tt.two_tone(stations(100, 1000).T, width=1000, controls=True, search=True),
        "color lines, 7,501 x 12": tt.color_lines(stations(7501, 12).T, sort=6, **size),
        "data image, 500 x 50": tt.data_image(stations(500, 50), **size),
        "color lines, 5,000 x 365": tt.color_lines(stations(5000, 365).T, sort=6, **size),
    }
    print("| chart | bare page | saved page | times the bare | in main thread time |\n" + "|---" * 5 + "|")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright))
        for name, chart in charts.items():
            spec = chart.to_json(indent=None, separators=(",", ":"), validate=False)
            pages = {folder / "bare.html": BARE % (vega_bundle(), spec), folder / "saved.html": saved(chart, "html")}
            for path, text in pages.items():
                path.write_text(text + TIMER % VEGA_DONE, encoding="utf-8")
            times = np.array([[open_page(browser, path) for path in pages] for _ in range(RUNS)])
            (bare, ours), (shown, worked) = np.median(times[..., 0], 0), np.median(times[:, 1] / times[:, 0], 0)
            print(f"| {name} | {bare:,.0f} ms | {ours:,.0f} ms | {shown:.2f} | {worked:.2f} |", flush=True)


def sizes() -> None:
    table = stations(5000, 365)
    ours = len(saved(tt.color_lines(table.T, sort=6, width=WIDTH, height=HEIGHT), "html").encode())
    peer = len(go.Figure(go.Heatmap(z=table, x=table.columns, y=table.index)).to_html().encode())
    print(f"\n5,000 x 365 as a page: {ours / 1e6:.1f} MB, which is {ours / peer:.2f} of Plotly's {peer / 1e6:.1f} MB.")


def writing(folder: Path) -> None:
    """The command in a new process each time. Its first page fills an empty cache, where that can be redirected."""

    def seconds(name: str) -> float:
        start = time.perf_counter()
        command = [sys.executable, "-c", "from twotone_vl.cli import main; main()", "demo", "-o", str(folder / name)]
        subprocess.run(command, check=True, capture_output=True, env=os.environ | {"XDG_CACHE_HOME": str(folder)})
        return time.perf_counter() - start

    first = seconds("demo.html")
    as_json, as_html = np.median([[seconds("demo.json"), seconds("demo.html")] for _ in range(7)], axis=0)
    print(
        f"\n`twotone-vl demo`: {as_html:.2f} s to HTML, which is {as_html / as_json:.2f} times its {as_json:.2f} s to "
        f"JSON. With an empty cache, {first:.2f} s."
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        opening(Path(temporary))
        sizes()
        writing(Path(temporary))
