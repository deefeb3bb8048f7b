"""A clustered image from a frame to a PNG, against seaborn's clustermap with the same scaling and method."""

import io
import sys
import time
import warnings

import altair as alt
import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import seaborn
from scipy import stats
from scipy.cluster import hierarchy

import twotone_vl as tt
from twotone_vl.transforms.rows.clustering import MOST_EXACT, SAMPLE


def table(rows, columns):
    """Eight kinds of row, with noise."""
    random = np.random.default_rng(0)
    values = random.normal(size=(8, columns))[random.integers(8, size=rows)] + random.normal(size=(rows, columns))
    return pd.DataFrame(values.round(4), index=[f"gene{i}" for i in range(rows)]).add_prefix("sample")


def ours(frame, **options):
    chart = tt.data_image(frame, scale="zscore", scale_by="row", method="average", **options)
    tt.save(chart, io.BytesIO(), format="png")


def ours_alike(frame):
    """With the size and the parts of a clustermap."""
    ours(frame, height=750, summary=False, enlarge=False, legend="ramp")


def floor(frame):
    """What no Altair chart can do without: the two trees from SciPy, and two axes of names around no cells."""
    scores = stats.zscore(frame, axis=1, ddof=1)
    for points in (scores, scores.T):
        hierarchy.linkage(points if len(points) <= MOST_EXACT else points[:SAMPLE], "average")
    names = pd.DataFrame({"row": frame.index[:50], "column": np.resize(frame.columns, 50)})
    chart = alt.Chart(names, width=750, height=750).mark_rect(opacity=0).encode(x="column:N", y="row:N")
    tt.save(chart, io.BytesIO(), format="png")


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
    ways = {"`clustermap`": theirs, "`data_image`": ours, "at its size": ours_alike, "the floor": floor}
    for draw in ways.values():  # imports, fonts and the JavaScript engine load once
        draw(table(60, 5))
    print("| table | chart | time | times as fast | rows clustered |\n|---|---|---|---|---|")
    for rows, columns, runs in ((2_000, 50, 5), (20_000, 12, 1)):
        frame = table(rows, columns)
        times = np.median([[seconds(draw, frame) for draw in ways.values()] for _ in range(runs)], axis=0)
        for (name, draw), own in zip(ways.items(), times, strict=True):
            clustered = "all" if rows <= MOST_EXACT or draw is theirs else f"a sample of {SAMPLE:,}"
            print(f"| {rows:,} x {columns} | {name} | {own:.2f} s | {times[0] / own:.1f} | {clustered} |", flush=True)


if __name__ == "__main__":
    main()
