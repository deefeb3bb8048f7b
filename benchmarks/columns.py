"""Ten times the columns, for every builder and table shape, in CPU time from the table to the spec."""

import sys
import warnings

import numpy as np
import pandas as pd
import polars as pl

import twotone_vl as tt
from benchmarks.parquet import timed

ROWS = 40
SMALL = {"strip_height": 2, "gap": 0, "width": 80, "n_columns": 2}  # so that thousands of strips fit a picture


def wide(count):
    values = np.random.default_rng(0).normal(size=(ROWS, count)).cumsum(axis=0)
    return pd.DataFrame(values, columns=[f"c{i}" for i in range(count)])


def row_a_series(count):
    days = pd.date_range("2000-01-01", periods=count).strftime("%Y-%m-%d")
    return wide(count).set_axis(days, axis=1).copy().assign(name=[f"r{i}" for i in range(ROWS)])


def long(count):
    return wide(count).melt(ignore_index=False).reset_index()


def with_x(count):
    return pl.from_pandas(wide(count).reset_index())


def series_cases(builder, **look):
    return {
        "a column for each series": (wide, lambda table: builder(table, **look)),
        "a row for each series": (row_a_series, lambda table: builder(table, series="name")),
        "long": (long, lambda table: builder(table, x="index", y="value", series="variable", **look)),
        "Polars": (with_x, lambda table: builder(table, x="index", **look)),
        "Polars, lazy": (with_x, lambda table: builder(table.lazy(), x="index", y=table.columns[1:], **look)),
    }


CASES = {
    "two_tone": series_cases(tt.two_tone, **SMALL),
    "color_lines": series_cases(tt.color_lines),
    "data_image": {"wide": (wide, tt.data_image), "Polars": (with_x, tt.data_image)},
    "contours": {"wide": (wide, lambda table: tt.contours(table, width=600, height=300))},
    "weave": {"grids": (wide, lambda table: tt.weave({"a": table.values, "b": -table.values}, variables=["a", "b"]))},
    "two_tone_ribbon": {"unused columns": (wide, lambda table: tt.two_tone_ribbon(table, x="c0", y="c1", value="c2"))},
}


def cpu_time(make, draw, count, repeat):
    table = make(count)
    return min(timed(lambda: draw(table).to_dict())[1] for _ in range(repeat))


def main(few=400):
    warnings.simplefilter("ignore", tt.TwoToneWarning)
    print(f"| builder | table | {few:,} columns | {10 * few:,} columns | ratio |\n|---|---|---|---|---|")
    for builder, cases in CASES.items():
        for shape, case in cases.items():
            small, large = cpu_time(*case, few, 2), cpu_time(*case, 10 * few, 1)
            print(f"| `{builder}` | {shape} | {small:.2f} s | {large:.2f} s | {large / small:.1f} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
