"""What `sort="unusual"` adds for 20,000 series of 365 days, against NumPy's bare matrix product in blocks.

That is more cells than a chart draws, so the table is timed.
"""

import timeit
import tracemalloc
from functools import partial

import numpy as np
import pandas as pd

import twotone_vl as tt
from twotone_vl.transforms.rows.distances import unusualness


def products(values):
    for block in np.array_split(values, 50):
        block @ values.T


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def row(gaps):
    random = np.random.default_rng(0)
    values = random.normal(size=(20_000, 365)).cumsum(axis=1)
    bare = timeit.timeit(partial(products, values), number=1)
    values[random.random(values.shape) < gaps] = np.nan
    frame = pd.DataFrame(values.T, pd.date_range("2021-01-01", periods=365)).add_prefix("s")
    plain, unusual = partial(tt.two_tone_table, frame), partial(tt.two_tone_table, frame, sort="unusual")
    ranking = peak_megabytes(lambda: unusualness(values.copy(), "euclidean"))
    peaks = f"{ranking:,.0f} MB | {peak_megabytes(plain):,.0f} MB"
    added = timeit.timeit(unusual, number=1) - timeit.timeit(plain, number=1)
    return f"| {gaps:.0%} | {added:.1f} s | {bare:.1f} s | {added / bare:.1f} | {peaks} |"


def main():
    print("| gaps | adds | the product | ratio | memory for the sort | for the table |\n" + "|---" * 6 + "|")
    for gaps in (0, 0.05):
        print(row(gaps), flush=True)


if __name__ == "__main__":
    main()
