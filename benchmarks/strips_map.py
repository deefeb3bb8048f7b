"""Strips on a map, from a frame to a spec: 2,000 series against 200."""

import time
import timeit

import numpy as np
import pandas as pd

import twotone_vl as tt

MONTHS = pd.date_range("2020-01-01", periods=12, freq="MS")


def stations(count, crowded):
    """Places in the United States: spread evenly, or most of them around a few cities."""
    random = np.random.default_rng(0)
    places = random.uniform((-122, 27), (-72, 48), (count, 2))
    if crowded:
        places = places[random.integers(12, size=count)] + random.normal(scale=1.5, size=(count, 2))
    values = pd.DataFrame(random.normal(size=(count, 12)).cumsum(axis=1), columns=MONTHS.strftime("%Y-%m"))
    return values.assign(name=[f"S{i}" for i in range(count)], lon=places[:, 0], lat=places[:, 1])


def seconds(count, crowded):
    """The map's area grows with the number of series, so that both maps are equally full."""
    frame, width = stations(count, crowded), round(90 * count**0.5)

    def spec():
        return tt.two_tone(frame, series="name", longitude="lon", latitude="lat", map_width=width).to_dict()

    return min(timeit.repeat(spec, timer=time.process_time, number=1, repeat=3))


def main():
    print("| places | 200 series | 2,000 series | times as long |\n|---|---|---|---|")
    for name, crowded in (("spread evenly", False), ("around 12 cities", True)):
        few, many = seconds(200, crowded), seconds(2000, crowded)
        print(f"| {name} | {few:.2f} s | {many:.2f} s | {many / few:.1f} |", flush=True)


if __name__ == "__main__":
    main()
