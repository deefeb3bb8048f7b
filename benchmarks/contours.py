"""Contour tables of a million samples against contourpy alone, and the build of a weave of the US counties."""

import time
import timeit
import warnings

import contourpy
import numpy as np
import pandas as pd
from scipy import ndimage

import twotone_vl as tt
from twotone_vl.geo.shapes import read_shapes

COUNTIES = "gallery/data/us-counties-10m.json"


def seconds(work):
    return min(timeit.repeat(work, number=1, repeat=5, timer=time.process_time))


def contour_row(name, field):
    levels = np.linspace(field.min(), field.max(), 12)[1:-1]
    ours = seconds(lambda: tt.contour_table(field, levels=levels))
    peer = seconds(lambda: contourpy.contour_generator(z=field, line_type="ChunkCombinedOffset").multi_lines(levels))
    size = len(tt.contours(field, levels=levels).to_json(indent=None))
    return f"| {name} | {ours * 1e3:.0f} ms | {peer * 1e3:.0f} ms | {ours / peer:.1f} | {size / 1e6:.1f} MB |"


def weave_row(table, **options):
    def build():
        return tt.weave(COUNTIES, table, variables=list(table), **options).to_json(indent=None)

    ours, reading = seconds(build), seconds(lambda: read_shapes(COUNTIES))
    return f"| {options.get('texture', 'noise')} | {ours:.1f} s | {reading:.1f} s | {len(build()) / 1e6:.1f} MB |"


def main():
    warnings.simplefilter("ignore", tt.TwoToneWarning)
    random = np.random.default_rng(0)
    noise = random.normal(size=(1000, 1000))
    print("| 1,000 x 1,000, 10 levels | table | contourpy | ratio | chart |\n|---|---|---|---|---|")
    for name, blur in (("smooth", 30), ("rough", 4), ("white noise", 0)):
        print(contour_row(name, ndimage.gaussian_filter(noise, blur)))
    keys = read_shapes(COUNTIES).ids
    table = pd.DataFrame(random.random((len(keys), 5)), index=keys, columns=list("abcde"))
    print(f"\n| {len(keys):,} counties, 5 variables | build | of which reading | chart |\n|---|---|---|---|")
    print(weave_row(table), weave_row(table, texture="parquet"), sep="\n")


if __name__ == "__main__":
    main()
