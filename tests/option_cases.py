"""For each builder: the modes in which an option could be dead, and a value of each option that should matter.

A new option needs a value here, and a mode if it works only beside another option. A new layout needs a mode.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

import twotone_vl as tt

RANDOM = np.random.default_rng(0)


class Either(tuple):
    """Values to try in turn, since a mode may have one of them already, given or by default."""


@dataclass(frozen=True)
class Family:
    """A builder and its table functions. A mode is the options that it adds to `base`, with `args` for other data."""

    functions: tuple
    base: dict
    modes: dict
    values: dict


def skewed(*shape):
    """Positive values with outliers, so that every scale and kind of breaks gives other thresholds."""
    values = np.round(np.exp(RANDOM.normal(2, 0.6, shape)), 2)
    values.flat[RANDOM.integers(values.size)] = 400
    return values


def repeated(frame, *columns):
    """With a second, different value at the same place for some rows, for `aggregate` to combine."""
    again = frame.iloc[::3]
    return pd.concat([frame, again.assign(**{column: again[column] + 60 for column in columns})], ignore_index=True)


SITES = pd.DataFrame(
    {
        "site": ["oak", "ash", "fir", "elm"],
        "code": ["k", "h", "r", "m"],
        "zone": ["north", "north", "south", "south"],
        "soil": ["sand", "clay", "sand", "clay"],
        "lon": [-100.0, -90, -95, -80],
        "lat": [45.0, 44, 33, 35],
        "size": [-90.0, -85, -110, -75],
        "age": [30.0, 48, 41, 37],
    }
)
DAYS = pd.DataFrame({"day": pd.date_range("2021-03-01", periods=16).delete([6, 7])})
SERIES = SITES.merge(DAYS.assign(n=range(14)), how="cross")
SERIES = repeated(SERIES.assign(v=skewed(56), w=skewed(56), u=skewed(56)), "v", "w")
YEARS = SITES.join(pd.DataFrame(skewed(4, 5), columns=["1990", "1991", "1992", "1996", "1997"]))
YEARS = repeated(YEARS, "1990")


def square(name, x, y, side=5):
    ring = [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]
    properties = {"name": name, "other": {"oak": "ash", "ash": "oak"}.get(name, "")}
    return {"type": "Feature", "properties": properties, "geometry": {"type": "Polygon", "coordinates": [ring]}}


# 'elm' is too small for a pattern, and 'yew' has no row.
SQUARES = [square(name, -105 + 5 * i, 35, 0.05 if name == "elm" else 5) for i, name in enumerate([*SITES.site, "yew"])]
SHAPES = {"type": "FeatureCollection", "features": SQUARES}
PARTS = [{**f["geometry"], "arcs": [[i]], "properties": f["properties"]} for i, f in enumerate(SQUARES)]
TOPOLOGY = {
    "type": "Topology",
    "arcs": [part.pop("coordinates")[0] for part in PARTS],
    "objects": {
        "all": {"type": "GeometryCollection", "geometries": PARTS},
        "four": {"type": "GeometryCollection", "geometries": PARTS[:4]},
    },
}

COMMON = {
    "levels": Either([12, 2]),
    "scale": Either(["log", "linear"]),
    "base": 3,
    "period": 50,
    "breaks": "quantile",
    "origin": 12,
    "palette": ["#102030", "#f0e0d0"],
    "aggregate": Either(["max", "min"]),
    "width": 333,
    "height": 222,
    "font_size": 14,
    "note": "In place of the notes.",
    "title": "A title",
    "value_title": "A unit",
    "value_format": ".3f",
    "label_width": 9,
    "legend": Either([False, True]),
    "render": Either(["raster", "rects"]),
    "name": "other",
    "reverse": True,
    "line_color": "#123456",
    "projection": "mercator",
}
ROWS = {
    "x": "n",
    "y": "u",
    "series": "code",
    "columns": ["1990", "1991", "1992"],
    "step": "5d",
    "sort": "name",
    "like": "fir",
    "sort_range": Either([["2021-03-03", "2021-03-05"], [1991, 1992]]),
    "groups": Either([2, 3]),
    "method": "single",
    "metric": "correlation",
    "dendrograms": True,
    "collapse": "max",
    "brush": [0.5, 1],
    "brush_series": Either([["fir"], ["oak"], ["ash"], ["elm"]]),
    "detail": "age",
    "row_labels": ["oak"],
    "attribute_colors": {"lon": "viridis"},
    "overview": Either([True, False]),
    "baseline": "peers",
    "derive": "diff",
    "events": Either([[{"start": "2021-03-03", "label": "a"}], [{"start": 1991, "label": "a"}]]),
    "x_range": Either([["2021-03-03", "2021-03-12"], [1991, 1996]]),
}
LONG = {"args": [SERIES], "x": "day", "y": "v", "series": "site", "aggregate": "mean", "name": "chart"}
WIDE = {"args": [YEARS], "x": None, "y": None}
MORE = [
    SERIES.assign(site=SERIES.site + end, code=SERIES.code + end, v=np.roll(SERIES.v, 5 * len(end)))
    for end in ("s", "es")
]
CLUSTERED = {"args": [pd.concat([SERIES, *MORE], ignore_index=True)], "sort": "cluster", "groups": 3}
NO_LEGEND = {"legend": False}

STRIPS = Family(
    (tt.two_tone, tt.two_tone_table),
    LONG,
    {
        "plain": {},
        "wide": WIDE,
        "one series": {"args": [SERIES[SERIES.site == "oak"]], "series": None},
        "wrapped": {"wrap": "week"},
        "one wrapped": {"args": [SERIES[SERIES.site == "oak"]], "series": None, "wrap": "week"},
        "matrix": {"series": ["zone", "soil"], "layout": "matrix"},
        "map": {"longitude": "lon", "latitude": "lat"},
        "overview": {"overview": True},
        "variables": {"y": ["v", "w"]},
        "own scales": {"scale_by": "series"},
        "no legend": NO_LEGEND,
        "given levels": {"levels": [0, 5, 10, 20]},
        "log": {"scale": "log"},
        "periodic": {"scale": "periodic", "period": 20},
        "horizon": {"style": "horizon", "origin": 8},
        "continuous": {"style": "continuous"},
        "raster": {"render": "raster"},
        "controls": {"controls": True},
        "brushed": {"brush": [0, 0.5]},
        "attributes": {"attributes": "lon"},
        "clustered": CLUSTERED,
    },
    {
        **COMMON,
        **ROWS,
        "scale_by": Either(["series", "all"]),
        "style": "discrete",
        "negative": "hang",
        "resample": "2d",
        "smooth": 3,
        "accumulate": "all",
        "wrap": 4,
        "wrap_start": "Sun",
        "layout": Either(["matrix", "list"]),
        "n_columns": 3,
        "longitude": "size",
        "latitude": "age",
        "basemap": SHAPES,
        "map_width": 700,
        "strip_height": 21,
        "gap": 7,
        "cursor": True,
        "attributes": "size",
        "group_by": "soil",
        "search": True,
        "controls": Either([True, False]),
        "link": "mine",
        "brush_sort": "2021-03-04",
    },
)

RIBBON = Family(
    (tt.two_tone_ribbon,),
    {"args": [SERIES[:28].assign(b=SERIES.n**2 + SERIES.lon)], "x": "n", "y": "b", "value": "v"},
    {
        "plain": {},
        "no legend": NO_LEGEND,
        "no axes": {"axes": False},
        "given levels": {"levels": [0, 5, 10, 20]},
        "log": {"scale": "log"},
        "periodic": {"scale": "periodic", "period": 20},
    },
    {
        **COMMON,
        "x": "u",
        "y": "u",
        "value": "w",
        "series": "site",
        "closed": True,
        "strip_height": 9,
        "axes": Either([False, True]),
    },
)

LINES = Family(
    (tt.color_lines, tt.color_lines_table),
    LONG,
    {
        "plain": {},
        "wide": WIDE,
        "attributes": {"attributes": ["lon", "lat"]},
        "brushed": {"brush": [0, 0.5]},
        "two brushes": {"sort": "2021-03-02", "brush": [0, 0.75], "brush_values": [6, 500]},
        "views": {"attributes": ["lon", "lat"], "views": "all"},
        "clustered": CLUSTERED,
        "no split": {"split": False},
        "strips": {"split": "strips", "search": True, "group_by": "zone"},
        "no legend": NO_LEGEND,
        "given levels": {"levels": [1, 5, 10, 20]},
        "log": {"scale": "log"},
        "periodic": {"scale": "periodic", "period": 20},
        "narrow": {"width": 8},
        "raster": {"render": "raster"},
    },
    {
        **COMMON,
        **ROWS,
        "levels": Either([12, 2, [2, 9, 30]]),
        "attributes": ["size", "age"],
        "detail": "soil",
        "scale_by": "series",
        "resample": "2d",
        "smooth": 3,
        "accumulate": "all",
        "derive": "diff",
        "x_range": ["2021-03-02", "2021-03-12"],
        "brush_values": [0, 7],
        "brush_sort": "2021-03-04",
        "split": Either([False, True]),
        "search": Either([True, False]),
        "group_by": Either(["zone", "soil"]),
        "views": Either(["curves", "scatter"]),
        "link": "mine",
        "combine": "or",
    },
)

TABLE = pd.DataFrame(skewed(12, 7), columns=list("gcafbed"))
TABLE = TABLE.assign(who=list("qwertyuiopas"), code=list("zxcvbnmlkjhg"), zone=list("NS") * 6, soil=list("ABC") * 4)
VARIABLES = pd.DataFrame({"kind": list("xyxyxyy"), "dose": range(7)}, index=list("abcdefg"))
SQUARE = TABLE.head(7).assign(who=list("abcdefg"))

IMAGE = Family(
    (tt.data_image, tt.data_image_table),
    {"args": [TABLE], "label": "who", "name": "chart"},
    {
        "plain": {},
        "unclustered": {"sort": "input", "sort_columns": "input"},
        "rows clustered": {"sort_columns": "input"},
        "groups": {"groups": 2, "column_groups": 2},
        "unlabelled": {"label": None},
        "brushed": {"brush": [0, 0.5]},
        "one scale": {"scale_by": "all"},
        "zscore": {"scale": "zscore"},
        "logluv": {"scale": "logluv"},
        "small": {"width": 28, "height": 24},
        "annotated": {"column_attributes": VARIABLES, "attributes": "soil"},
        "square": {"args": [SQUARE], "scale_by": "all", "sort_columns": "rows"},
        "no legend": NO_LEGEND,
        "raster": {"render": "raster"},
    },
    {
        **COMMON,
        "label": "code",
        "series": "code",
        "like": "e",
        "collapse": "max",
        "brush": [0.5, 1],
        "brush_series": ["e"],
        "brush_sort": "b",
        "columns": ["a", "b", "c"],
        "attributes": "zone",
        "scale": "rank",
        "scale_by": Either(["all", "variable"]),
        "sort": "name",
        "sort_columns": "name",
        "method": "single",
        "metric": "correlation",
        "optimal_ordering": False,
        "groups": 3,
        "column_groups": 3,
        "chromaticity": [0.18, 0.42],
        "exposure": 2,
        "dendrograms": False,
        "summary": False,
        "cell_labels": "names",
        "detail": "a",
        "group_by": "zone",
        "column_attributes": VARIABLES[["kind"]],
        "column_group_by": "kind",
        "column_method": "single",
        "column_metric": "correlation",
        "linkage": [[0, 1, 1, 2]] + [[i, i + 10, i, i + 1] for i in range(2, 12)],
        "column_linkage": [[0, 1, 1, 2]] + [[i, i + 5, i, i + 1] for i in range(2, 7)],
        "attribute_colors": {"soil": "viridis"},
        "triangle": "lower",
        "row_labels": ["q"],
        "search": True,
        "link": "mine",
        "enlarge": False,
    },
)

SIDE = (1, 2, 3, 4, 6, 7, 8)  # with a break, which a log scale does not have
CELLS = pd.DataFrame([{"x": x, "y": y, "east": x * x, "north": y * y} for x in SIDE for y in SIDE])
CELLS = repeated(CELLS.assign(v=skewed(49), w=skewed(49), u=skewed(49), zone=np.resize(["N", "S"], 49)), "v", "w")
GRID = {"args": [CELLS], "x": "x", "y": "y", "aggregate": "mean"}
ARRAY = {"x": None, "y": None, "aggregate": None}
AXES = {"x": "east", "y": "north", "extent": [2, 9, 3, 7], "first_row": "top", "x_scale": "log", "y_scale": "log"}

CONTOURS = Family(
    (tt.contours, tt.contour_table, tt.contour_cases),
    {**GRID, "value": "v"},
    {
        "plain": {},
        "array": {**ARRAY, "args": [skewed(5, 6)], "value": None},
        "given levels": {"levels": [5, 10, 20]},
        "quantiles": {"breaks": "quantile"},
        "log": {"scale": "log"},
        "unfilled": {"filled": False},
        "one color": {"filled": False, "line_color": "black"},
        "no lines": {"lines": False},
        "bands alone": {"lines": False, "labels": False},
        "heatmap": {"heatmap": True},
        "no legend": NO_LEGEND,
        "raster": {"render": "raster"},
    },
    {
        **COMMON,
        **AXES,
        "value": "w",
        "breaks": Either(["quantile", "round"]),
        "filled": Either([True, False]),
        "lines": Either([False, True]),
        "labels": Either([False, True]),
        "heatmap": Either([True, False]),
        "closed": True,
        "opacity": 0.5,
        "hover": Either(["samples", "contours"]),
        "basemap": square("land", 2, 2),
        "render": Either(["raster", "paths"]),
    },
)

REGIONS = repeated(SITES.assign(v=[1, 30, 8, 400], w=[90, 2, 35, 11], u=[4, 3, 9, 1], twin=SITES.site[::-1].array), "v")
ON_GRID = {**GRID, "key": None}

WEAVE = Family(
    (tt.weave,),
    {"args": [SHAPES, REGIONS], "variables": ["v", "w"], "key": "site", "aggregate": "mean", "width": 150},
    {
        "map": {},
        "topojson": {"args": [TOPOLOGY, REGIONS]},
        "enlarged": {"enlarge": True},
        "grid": ON_GRID,
        "arrays": {**ARRAY, "args": [{name: skewed(5, 6) for name in "vwu"}], "key": None},
        "stripes": {"pattern": "stripes"},
        "composite": {"pattern": "composite"},
        "texture": {"texture": "basket", "texture_size": 24},
        "intensity": {"texture": np.eye(24) * 255},
        "two textures": {"texture": ["basket", "parquet"], "texture_size": 24, "texture_by": "zone"},
        "threshold": {"threshold": "median"},
        "given levels": {"levels": [1, 5, 10, 20]},
        "no legend": NO_LEGEND,
    },
    {
        **COMMON,
        **AXES,
        "variables": ["v", "u"],
        "key": "twin",
        "shape_key": "other",
        "layer": "four",
        "unmatched": "hide",
        "threshold": 3,
        "palette": ["#aa0000", "#0000aa"],
        "pattern": Either(["stripes", "noise"]),
        "grain": 7,
        "angle": 90,
        "texture": "parquet",
        "texture_by": "soil",
        "texture_size": 40,
        "foreground": "dark",
        "seed": 5,
        "enlarge": Either([True, False]),
        "height": 20,
        "value_title": {"v": "A unit"},
    },
)

FAMILIES = [STRIPS, RIBBON, LINES, IMAGE, CONTOURS, WEAVE]
