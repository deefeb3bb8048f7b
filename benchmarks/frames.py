"""From a pandas frame of 100 series to a finished spec, against a group-by mean to the same bins."""

import timeit
import tracemalloc
from functools import partial

import numpy as np
import pandas as pd

import twotone_vl as tt

SERIES, WIDTH = 100, 1000


def frame_of(samples):
    each = samples // SERIES
    return pd.DataFrame(
        {
            "series": np.repeat([f"series {i:03}" for i in range(SERIES)], each),
            "time": np.tile(pd.date_range("2020-01-01", periods=each, freq="min"), SERIES),
            "value": np.random.default_rng(0).normal(size=(SERIES, each)).cumsum(axis=1).ravel(),
        }
    )


def spec(frame):
    return tt.two_tone(frame, x="time", y="value", series="series", width=WIDTH).to_dict()


def group_by(frame):
    size = {10**6: "10min", 10**7: "2h"}[len(frame)]  # the bins that the chart's note names
    return frame.groupby(["series", frame.time.dt.floor(size)]).value.mean()


def best(*jobs):
    """The least time of each, over five rounds in which they take turns."""
    rounds = [[timeit.timeit(partial(work, frame), number=1) for work, frame in jobs] for _ in range(5)]
    return np.min(rounds, axis=0)


def main():
    small, large = frame_of(10**6), frame_of(10**7)
    if "mean of 2 hours" not in str(spec(large)):
        raise RuntimeError("The chart's bins are not the peer's.")
    ours, peer, tenth = best((spec, large), (group_by, large), (spec, small))
    by_time = large.sort_values("time", kind="stable", ignore_index=True)
    mixed, mixed_peer = best((spec, by_time), (group_by, by_time))
    tracemalloc.start()
    spec(large)
    extra, size = tracemalloc.get_traced_memory()[1], large.memory_usage(deep=True).sum()
    print("| 10 million samples | ours | peer | ratio |\n|---|---|---|---|")
    print(f"| time, against the group-by | {ours:.2f} s | {peer:.2f} s | {ours / peer:.1f} |")
    print(f"| the same, with rows in order of time | {mixed:.2f} s | {mixed_peer:.2f} s | {mixed / mixed_peer:.1f} |")
    print(f"| extra memory, against the frame | {extra / 1e6:.0f} MB | {size / 1e6:.0f} MB | {extra / size:.1f} |")
    print(f"| time, against 1 million samples | {ours:.2f} s | {tenth:.2f} s | {ours / tenth:.1f} |")


if __name__ == "__main__":
    main()
