"""What baseline="week" adds to a chart of 10 million samples, beside pandas' groupby().transform("median")."""

import warnings
from functools import partial

import numpy as np
import pandas as pd

import twotone_vl as tt
from benchmarks.parquet import timed

SERIES, HOURS = 100, 100_000


def cpu_time(call):
    return min(timed(call)[1] for _ in range(2))


def row(order, table):
    keys = [table.series, table.time.dt.day_of_week, table.time.dt.hour]
    pandas = cpu_time(lambda: table.v.groupby(keys).transform("median"))
    chart = partial(tt.two_tone, table, x="time", y="v", series="series")
    plain, week = cpu_time(chart), cpu_time(partial(chart, baseline="week"))
    return f"| {order} | {plain:.2f} s | {week:.2f} s | {pandas:.2f} s | {(week - plain) / pandas:.2f} |"


def main():
    warnings.simplefilter("ignore", tt.TwoToneWarning)
    levels = {"series": range(SERIES), "time": pd.date_range("2010-01-01", periods=HOURS, freq="h")}
    values = np.random.default_rng(0).normal(100, 10, SERIES * HOURS)
    print("| rows by | plain chart | with the baseline | pandas' median | added, over pandas |\n|---|---|---|---|---|")
    for names in (["series", "time"], ["time", "series"]):
        table = pd.MultiIndex.from_product([levels[name] for name in names], names=names).to_frame(index=False)
        print(row(names[0], table.assign(v=values)), flush=True)


if __name__ == "__main__":
    main()
