"""A clustered image from a frame to a PNG, against seaborn's clustermap with the same scaling and method."""

import io
import sys
import time
import warnings
from functools import partial

import altair as alt
import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import seaborn
import vl_convert
from scipy import stats
from scipy.cluster import hierarchy

import twotone_vl as tt
from twotone_vl.transforms.rows.clustering import MOST_EXACT, SAMPLE

OPTIONS = {"scale": "zscore", "scale_by": "row", "method": "average"}
NAMED_ROWS = 125  # of 2,000, in our picture


def table(rows, columns):
    """Eight kinds of row, with noise."""
    random = np.random.default_rng(0)
    values = random.normal(size=(8, columns))[random.integers(8, size=rows)] + random.normal(size=(rows, columns))
    return pd.DataFrame(values.round(4), index=[f"gene{i}" for i in range(rows)]).add_prefix("sample")


def ours(frame, **options):
    chart = tt.data_image(frame, **OPTIONS, **options)
    tt.save(chart, io.BytesIO(), format="png")


def ours_alike(frame):
    """With the size and the parts of a clustermap."""
    ours(frame, height=750, summary=False, enlarge=False, legend="ramp")


def floor(frame):
    """The two trees from SciPy, and an Altair chart with no cells that has as many names and figures as ours."""
    scores = stats.zscore(frame, axis=1, ddof=1)
    for points in (scores, scores.T):
        hierarchy.linkage(points if len(points) <= MOST_EXACT else points[:SAMPLE], "average")
    summary = [f"{one.min():.2f} to {one.max():.2f}, SD {one.std():.2f}" for _, one in frame.items()]
    names = {"row": frame.index[:NAMED_ROWS], "column": frame.columns, "summary": summary}
    table = pd.DataFrame({name: np.resize(texts, NAMED_ROWS) for name, texts in names.items()})
    empty = alt.Chart(table, width=700, height=2000).mark_rect(opacity=0).encode(y="row:N")
    chart = alt.layer(empty.encode(x="column:N"), empty.encode(x="summary:N")).resolve_scale(x="independent")
    tt.save(chart, io.BytesIO(), format="png")


def stages(frame):
    """Where the time of `ours` goes: the seconds of each step, which takes the result of the one before."""
    steps = {
        "building the chart": partial(tt.data_image, **OPTIONS),
        "Altair's validation": lambda chart: chart.to_dict(),
        "Vega-Lite's compiler": vl_convert.vegalite_to_vega,
        "Vega": vl_convert.vega_to_svg,
        "SVG to PNG": vl_convert.svg_to_png,
    }
    result, times = frame, {}
    for name, step in steps.items():
        start = time.perf_counter()
        result = step(result)
        times[name] = time.perf_counter() - start
    return times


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
    steps = pd.DataFrame([stages(table(2_000, 50)) for _ in range(5)]).median()
    print("\nFor 2,000 x 50:", "; ".join(f"{name}, {own:.2f} s" for name, own in steps.items()))


if __name__ == "__main__":
    main()
