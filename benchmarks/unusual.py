"""What `sort="unusual"` and `baseline=` add to a chart, against the bare work that each cannot do without."""

import time
import tracemalloc
import warnings

import numpy as np
import pandas as pd

import twotone_vl as tt

RANDOM = np.random.default_rng(0)


def seconds(work, runs=1):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def products(values):
    for block in np.array_split(values, 50):
        block @ values.T


def unusual(gaps):
    """Of 20,000 series of 365 days. That is more cells than a chart draws, so the table is timed."""
    values = RANDOM.normal(size=(20_000, 365)).cumsum(axis=1)
    bare = seconds(lambda: products(values))
    values[RANDOM.random(values.shape) < gaps] = np.nan
    frame = pd.DataFrame(values.T, pd.date_range("2021-01-01", periods=365)).add_prefix("s")
    added = seconds(lambda: tt.two_tone_table(frame, sort="unusual")) - seconds(lambda: tt.two_tone_table(frame))
    return f'`sort="unusual"`, 20,000 x 365, {gaps:.0%} gaps', added, "NumPy's matrix product in blocks", bare


def baseline():
    times = pd.date_range("2000-01-01", periods=100_000, freq="h")
    frame = pd.DataFrame({"t": np.tile(times, 100), "s": np.arange(100).repeat(len(times))})
    frame["v"] = RANDOM.normal(100, 10, len(frame))
    bare = seconds(lambda: frame.groupby(["s", frame.t.dt.weekday, frame.t.dt.hour]).v.transform("median"), 3)
    with_it, plain = (
        seconds(lambda kind=kind: tt.two_tone(frame, x="t", y="v", series="s", baseline=kind), 3)
        for kind in ("week", None)
    )
    return '`baseline="week"`, 10 million samples', with_it - plain, 'pandas\' `transform("median")`', bare


def peak_megabytes(gaps):
    """The most that finding the unusual rows holds at once, with their values."""
    from twotone_vl.transforms.rows.distances import unusualness

    tracemalloc.start()
    values = RANDOM.random((20_000, 365))
    values[values < gaps] = np.nan
    unusualness(values, "euclidean")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    warnings.simplefilter("ignore")
    print("| option | adds | against | which takes | ratio |\n|---|---|---|---|---|")
    for case in (lambda: unusual(0), lambda: unusual(0.05), baseline):
        name, added, other, bare = case()
        print(f"| {name} | {added:.1f} s | {other} | {bare:.1f} s | {added / bare:.2f} |", flush=True)
    print(f"\nThe distances need {peak_megabytes(0):,.0f} MB at most, or {peak_megabytes(0.05):,.0f} MB with gaps.")


if __name__ == "__main__":
    main()
