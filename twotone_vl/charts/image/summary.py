"""The real range and spread of each variable, under its column."""

import math

import numpy as np

from twotone_vl.charts.image.colors import CellColors
from twotone_vl.charts.image.frame import ImageFrame
from twotone_vl.charts.image.layout import ImageLayout, band, edge
from twotone_vl.charts.image.numbers import digits_for, short
from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.layers import GUIDE_COLOR, UNAFFECTED, Spec, expr, inline, mark_layer, text_layer
from twotone_vl.charts.vega.locale import marks_in_locale
from twotone_vl.charts.vega.text import text_width
from twotone_vl.data.tables.frames import Floats
from twotone_vl.transforms.image import DataImage

LINE = 13
BASE, HISTOGRAM_HEIGHT = 32, 24  # the histograms stand this far under the cells
_BIN_WIDTH = 4


def statistics(image: DataImage) -> list[dict[str, str]]:
    """The figures of each variable from left to right, as text. For states, they are the counts."""
    columns = image.values.T[image.columns.order]
    if image.states:
        counts = (
            {f"{state} ": f"{np.sum(column == i):,}" for i, state in enumerate(image.states)} for column in columns
        )
    else:
        counts = (_statistics(column) for column in columns)
    return [one | {"missing": f"{np.isnan(column).sum():,}"} for one, column in zip(counts, columns, strict=True)]


def _statistics(column: Floats) -> dict[str, str]:
    known, digits = column[~np.isnan(column)], digits_for(column)
    unit = float(np.abs(known).max(initial=0)) or 1  # so that squares cannot overflow
    high, median, low = (np.quantile(known / 2, [1, 0.5, 0]) * 2).tolist() if len(known) else [math.nan] * 3
    return {
        "max": short(high, digits),
        "median": short(median, digits),
        "min": short(low, digits),
        "SD": short(float((known / unit).std(ddof=1)) * unit if len(known) > 1 else math.nan),
    }


def summary_layers(frame: ImageFrame, layout: ImageLayout) -> tuple[list[Spec], list[Spec]]:
    """Histograms over a table of figures or, under narrow columns, an upright line of them.

    The first layers have data of their own. The others, over the placed lines, say so when only some rows show.
    """
    image, step = frame.lines.image, layout.columns.step
    figures = dict(zip(image.variables, statistics(image), strict=True))
    keys = [
        key
        for key in figures[image.variables[0]]
        if any(one[key] != "0" for one in figures.values()) or key != "missing"
    ]
    under = band("x", "variable", 0.5) | edge("y", "height") | UNAFFECTED
    left = edge("x", -sized(6)) | edge("y", "height") | UNAFFECTED
    text: Spec = {"text": expr(marks_in_locale("datum.__text")), "yOffset": expr("datum.__y")}
    once = [{"filter": "datum.__dense == 1"}]
    whole = f"all {len(image.values):,} rows"
    needed = max(
        sized(26) * (not image.states), *(text_width(one[key]) + sized(4) for one in figures.values() for key in keys)
    )
    if step < needed:
        if layout.columns.thin or image.states:
            return [], []
        ranges = {name: f"{one['min']} to {one['max']}, SD {one['SD']}" for name, one in figures.items()}
        lines = [{"variable": n, "__text": "no data" if t[0] == "–" else t, "__y": sized(6)} for n, t in ranges.items()]
        caption = text_layer(left, once, text=expr(f"{frame.whole} ? '' : '{whole}'"), align="right", dy=sized(12))
        return [{"data": inline(lines), **text_layer(under, angle=270, align="right", **text)}], [caption]

    base = sized(BASE) if not image.states else sized(14) * bool(frame.search)
    ys = {key: base + sized(11) + i * sized(LINE) for i, key in enumerate(keys)}
    table = [{"variable": name, "__text": one[key], "__y": ys[key]} for name, one in figures.items() for key in keys]
    text["text"] = expr(layout.if_roomy(needed, text["text"]["expr"]))
    layers = [
        {"data": inline(table), **text_layer(under, align="center", limit=expr(layout.column_step), **text)},
        {"data": inline({"__text": key, "__y": y} for key, y in ys.items()), **text_layer(left, align="right", **text)},
    ]
    words = expr(f"{frame.whole} ? '{'' if image.states else 'spread'}' : '{whole}'")
    caption = text_layer(
        left, once, text=words, align="right", dy=max(ys.values()) + sized(LINE) if image.states else sized(BASE - 7)
    )
    return layers + ([] if image.states else [_histograms(image, layout, frame.lines.cell_colors)]), [caption]


def _histograms(image: DataImage, layout: ImageLayout, cell_colors: CellColors) -> Spec:
    """A bar's sides are in pixels from its column's middle, and stretch with the column."""
    step, bars = layout.columns.step, []
    for name, number in zip(image.variables, image.columns.order.tolist(), strict=True):
        floor = {"__from": 3 - step / 2, "__to": step / 2 - 3, "__height": -0.7, "__color": -1}
        bars += [
            {"variable": name, **bar}
            for bar in [*_bars(image, number, int(step - sized(6)) // sized(_BIN_WIDTH), cell_colors), floor]
        ]
    stretch = f"{layout.column_step} / {step}"
    look: Spec = {"xOffset": expr(f"datum.__from * {stretch}"), "x2Offset": expr(f"datum.__to * {stretch}")}
    look |= {
        "yOffset": expr(f"{sized(BASE)} - datum.__height"),
        "y2Offset": sized(BASE),
        "stroke": GUIDE_COLOR,
        "strokeWidth": 0.3,
    }
    look["fill"] = expr(f"datum.__color < 0 ? '{GUIDE_COLOR}' : {cell_colors.fill('datum.__color')}")
    encoding = band("x", "variable", 0.5) | {"x2": {"field": "variable", "bandPosition": 0.5}}
    return {"data": inline(bars), **mark_layer("rect", encoding | edge("y", "height", "height") | UNAFFECTED, **look)}


def _bars(image: DataImage, number: int, count: int, cell_colors: CellColors) -> list[Spec]:
    """Bars from the least value to the greatest, or over the shared range, each in the color of its values."""
    table, logarithmic = image.values, image.scaled.logarithmic[number]
    values = table[:, number]
    known = values > 0 if logarithmic else ~np.isnan(values)
    if not known.any():
        return []
    span = values[known] if image.scaled.by == "variable" else table[table > 0 if logarithmic else ~np.isnan(table)]
    stretch = np.log if logarithmic else lambda part: part / 2
    low, high = stretch(span.min()), stretch(span.max())
    if not logarithmic and 0 < high - low < count / 2 and np.all(span % 1 == 0):  # few whole numbers, evenly apart
        count -= (count - 1) % int(np.ptp(span))
    place = (stretch(values[known]) - low) / (high - low) if high > low else np.full(known.sum(), 0.5)
    bins = np.minimum(place * count, count - 1).astype(int)
    sizes = np.bincount(bins)
    colors = cell_colors.color_index(np.bincount(bins, image.cell_scale.places[known, number]) / np.maximum(sizes, 1))
    return [
        {
            "__from": (i - count / 2) * sized(_BIN_WIDTH),
            "__to": (i + 1 - count / 2) * sized(_BIN_WIDTH),
            "__height": math.ceil(sizes[i] / sizes.max() * sized(HISTOGRAM_HEIGHT)),
            "__color": int(colors[i]),
        }
        for i in np.flatnonzero(sizes).tolist()
    ]
