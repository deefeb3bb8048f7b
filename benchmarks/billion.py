"""A billion rows through DuckDB, against a tenth of them and against bare SQL. The rows are computed, not stored."""

import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor

import duckdb

import twotone_vl as tt
from benchmarks.parquet import measured

SERIES = 10
ROWS = "SELECT i // {each} AS series, i % {each} AS x, (i % 1000003)::DOUBLE AS value FROM range({count}) AS rows(i)"


def query(count):
    return ROWS.format(each=count // SERIES, count=count)


def ours(count):
    tt.two_tone(duckdb.sql(query(count)), x="x", y="value", series="series", width=1000, style="discrete").to_dict()


def bare(count):
    duckdb.sql(f"SELECT series, x // {count // SERIES // 1000}, avg(value) FROM ({query(count)}) GROUP BY ALL").df()


def main(most=10**9):
    print("| rows | ours | CPU | bare SQL | CPU | our peak memory |\n|---|---|---|---|---|---|")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as fresh:
        for count in (most // 10, most):
            mine, peer = (fresh.submit(measured, work, count, 1).result() for work in (ours, bare))
            times = " | ".join(f"{seconds:.1f} s" for seconds in (*mine[:2], *peer[:2]))
            print(f"| {count:,} | {times} | {mine[2] / 1e6:.0f} MB |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
