"""A clustered image from a frame to a PNG, against seaborn's clustermap with the same scaling and method."""

import io
import statistics
import sys
import time
import warnings

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import seaborn

import twotone_vl as tt
from twotone_vl.transforms.ordering.clustering import MOST_EXACT, SAMPLE

TARGET = 2  # times as fast


def table(rows, columns):
    """Eight kinds of row, with noise."""
    random = np.random.default_rng(0)
    values = random.normal(size=(8, columns))[random.integers(8, size=rows)] + random.normal(size=(rows, columns))
    return pd.DataFrame(values.round(4), index=[f"gene{i}" for i in range(rows)]).add_prefix("sample")


def ours(frame):
    chart = tt.data_image(frame, scale="zscore", scale_by="row", method="average")
    tt.save(chart, io.BytesIO(), format="png", zoom=1)


def theirs(frame):
    grid = seaborn.clustermap(frame, z_score=0, method="average")
    grid.savefig(io.BytesIO(), format="png")
    plt.close(grid.figure)


def seconds(draw, frame):
    start = time.perf_counter()
    draw(frame)
    return time.perf_counter() - start


def main():
    matplotlib.use("agg")
    warnings.simplefilter("ignore")
    sys.setrecursionlimit(100_000)  # SciPy's dendrogram recurses
    for draw in (ours, theirs):  # imports, fonts and the JavaScript engine load once
        draw(table(20, 5))
    print("| table | `data_image` | `clustermap` | times as fast | rows that we cluster |\n|---|---|---|---|---|")
    for rows, columns, runs in ((2_000, 50, 5), (20_000, 12, 1)):
        frame = table(rows, columns)
        pairs = [(seconds(ours, frame), seconds(theirs, frame)) for _ in range(runs)]
        own, peer = map(statistics.median, zip(*pairs, strict=True))
        clustered = "all" if rows <= MOST_EXACT else f"a sample of {SAMPLE:,}"
        ratio = f"{peer / own:.1f}" + ("" if peer / own >= TARGET else f", short of {TARGET}")
        print(f"| {rows:,} x {columns} | {own:.2f} s | {peer:.2f} s | {ratio} | {clustered} |", flush=True)


if __name__ == "__main__":
    main()
