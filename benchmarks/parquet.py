"""100 million rows of Parquet through DuckDB, against the bare SQL aggregation to the same bins."""

import multiprocessing
import resource
import sys
import tempfile
import timeit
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


def measured(work, path, repeat):
    """The best time in seconds, and the process's peak memory in bytes."""
    duckdb.sql("SET enable_progress_bar = false")
    seconds = min(timeit.repeat(lambda: work(path), number=1, repeat=repeat))
    return seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def main():
    fresh = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1)
    with tempfile.TemporaryDirectory() as folder, fresh:
        path = f"{folder}/rows.parquet"
        fresh.submit(measured, write, path, 1).result()
        rounds = [[fresh.submit(measured, work, path, 3).result() for work in (ours, bare)] for _ in range(3)]
    (mine, peer), (memory, peer_memory) = np.min(rounds, axis=0)[:, 0], np.max(rounds, axis=0)[:, 1]
    print("| 100 million rows | ours | bare SQL | ratio |\n|---|---|---|---|")
    print(f"| time | {mine:.2f} s | {peer:.2f} s | {mine / peer:.2f} |")
    print(f"| peak memory | {memory / 1e6:.0f} MB | {peer_memory / 1e6:.0f} MB | {memory / peer_memory:.1f} |")


if __name__ == "__main__":
    main()
