"""`explore` zooms to a hundredth of 100 million Parquet rows sorted by x, against the bare SQL for that range.

The clock runs until the widget has its spec. Either side would then paint once, which is timed in Chromium.
"""

import sys
import tempfile
from datetime import datetime, timedelta

import duckdb
import numpy as np
from playwright.sync_api import sync_playwright

import twotone_vl as tt
from benchmarks.parquet import timed
from benchmarks.render import paint
from tests.chromium import find_chromium

SERIES, START = 10, datetime(2020, 1, 1)
WRITE = """COPY (
    SELECT 'series ' || i % 10 AS series, TIMESTAMP '2020-01-01' + INTERVAL (i // 10) SECOND AS time,
        round(sin(i / 300000) * 40 + random(), 2) AS value
    FROM range({count}) AS rows(i)
) TO '{path}'"""
BARE = "SELECT series, epoch_us(time) // {size}, avg(value) FROM '{path}' WHERE time BETWEEN ? AND ? GROUP BY ALL"


def main(count=10**8):
    duckdb.sql("SET enable_progress_bar = false")
    length, times, specs = count // SERIES // 100, [], []
    with tempfile.TemporaryDirectory() as folder:
        duckdb.sql(WRITE.format(count=count, path=(path := f"{folder}/rows.parquet")))
        widget = tt.explore(duckdb.read_parquet(path), x="time", y="value", series="series", style="discrete")
        bare = BARE.format(size=length * 10**6 // 800, path=path)
        for part in range(10, 100, 10):
            view = [START + timedelta(seconds=(part + end) * length) for end in (0, 1)]
            mine = timed(setattr, widget, "x_range", view)[0]
            if widget.x_range != view:
                raise RuntimeError(f"The zoom failed: {widget.error}")
            times.append([mine, timed(lambda ends: duckdb.execute(bare, ends).df(), view)[0]])
            specs.append(widget.chart.to_json())
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright))
        painting = np.median([paint(browser, spec) for spec in specs])
    mine, peer = np.median(times, axis=0) * 1e3
    print("| a zoom, median of nine | ours | bare SQL | ratio |\n|---|---|---|---|")
    for name, more in (("until the spec is ready", 0), ("with one paint", painting)):
        print(f"| {name} | {mine + more:.0f} ms | {peer + more:.0f} ms | {(mine + more) / (peer + more):.1f} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
