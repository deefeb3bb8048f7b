"""100 million rows of Parquet through DuckDB, against the bare SQL aggregation to the same bins."""

import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor

import duckdb
import numpy as np

import twotone_vl as tt

WRITE = """COPY (
    SELECT 'series ' || i // 1000000 AS series, TIMESTAMP '2020-01-01' + INTERVAL (i % 1000000) MINUTE AS time,
        round(sin(i / 30000) * 40 + random(), 2) AS value
    FROM range(100000000) AS rows(i)
) TO '{path}'"""


def write(path):
    duckdb.sql(WRITE.format(path=path))


def ours(path):
    spec = tt.two_tone(duckdb.read_parquet(path), x="time", y="value", series="series", width=700).to_dict()
    if "mean of 1 day" not in str(spec):
        raise RuntimeError("The chart's bins are not the peer's.")


def bare(path):
    duckdb.sql(f"SELECT series, epoch_us(time) // 86400000000, avg(value) FROM '{path}' GROUP BY ALL").df()


def timed(work, *arguments):
    """The time that a call takes, and its CPU time, in seconds."""
    start, cpu = time.perf_counter(), time.process_time()
    work(*arguments)
    return time.perf_counter() - start, time.process_time() - cpu


def measured(work, argument, repeat):
    """The best time and CPU time, without that of imports, and the process's peak memory in bytes."""
    duckdb.sql("SET enable_progress_bar = false")
    if work.__name__ == "ours":
        tt.two_tone({"v": [1, 2]}).to_dict()
    best = np.min([timed(work, argument) for _ in range(repeat)], axis=0)
    return *best, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def main(repeat=5):
    fresh = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1)
    with tempfile.TemporaryDirectory() as folder, fresh:
        path = f"{folder}/rows.parquet"
        fresh.submit(measured, write, path, 1).result()
        mine, peer = (fresh.submit(measured, work, path, repeat).result() for work in (ours, bare))
    print("| 100 million rows | ours | bare SQL | ratio |\n|---|---|---|---|")
    for i, name in enumerate(("time", "CPU time")):
        print(f"| {name} | {mine[i]:.2f} s | {peer[i]:.2f} s | {mine[i] / peer[i]:.2f} |")
    print(f"| peak memory | {mine[2] / 1e6:.0f} MB | {peer[2] / 1e6:.0f} MB | {mine[2] / peer[2]:.1f} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
