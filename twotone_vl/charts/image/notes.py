"""What a data image's legends and notes say."""

import math
from typing import Any

import numpy as np

from twotone_vl.charts.guides.legend import Legend
from twotone_vl.charts.image.colors import CELL_STEPS
from twotone_vl.charts.image.numbers import digits_for, short
from twotone_vl.charts.image.records import ImageLines
from twotone_vl.charts.vega.layers import expr
from twotone_vl.charts.vega.text import Caption, literal, number_captions
from twotone_vl.data.tables.frames import to_name
from twotone_vl.errors import listing
from twotone_vl.transforms.image import DataImage
from twotone_vl.transforms.scales.cell_scale import place_on
from twotone_vl.transforms.scales.scale import Scale
from twotone_vl.transforms.scales.thresholds import round_thresholds

RAMP_WIDTH = 256
_RAMP_FILLS = 64
_TITLES = {
    "range": "Place in each {}'s range",
    "log": "Place in each {}'s range, on a log scale",
    "mixed": "Place in each {}'s range",
    "rank": "Percentile within each {}",
    "zscore": "Standard deviations from each {}'s mean",
    "logluv": "Share of each {}'s maximum",
}
_SHARED_TITLES = {"rank": "Percentile among all cells", "zscore": "Standard deviations from the mean of all cells"}


def cell_legend(lines: ImageLines, title: str | None, value_format: str | None) -> Legend:
    """The ramp or the states, and a key for each special color that is in the picture. It follows the exposure."""
    image, colors = lines.image, lines.cell_colors
    scaling = _SHARED_TITLES.get(image.scaled.kind) if image.scaled.by == "all" else _TITLES[image.scaled.kind]
    scaling = scaling and scaling.format(image.scaled.by)
    if image.scaled.by == "all" and image.scaled.kind == "log":
        title = f"{title}, log scale" if title else "Log scale"
    legend = Legend(f"{title}: {scaling[0].lower()}{scaling[1:]}" if title and scaling else title or scaling or "")
    palette = colors.scales[0].palette
    for state, color in zip(image.states, palette, strict=False):
        legend.add_swatch(state, color)
    if not image.states:
        stops = [
            [scale.fills[i] for scale in colors.scales] for i in np.linspace(0, CELL_STEPS - 1, _RAMP_FILLS).astype(int)
        ]
        fills: list[Any] = [own[0] if len(own) == 1 else expr(colors.at_exposure(literal(own))) for own in stops]
        legend.add_fills(fills, 0, RAMP_WIDTH, _spaced(_ticks(image, value_format), RAMP_WIDTH))
    for index, text in ((len(palette) - 1, "0"), (len(palette) - 2, "no data")):
        if index in lines.colors:
            legend.add_swatch(text, palette[index])
    return legend


def _ticks(image: DataImage, value_format: str | None) -> list[tuple[float, Caption]]:
    """Places from 0 to 1 along the ramp, and their labels. An end says so if values lie beyond it."""
    scaled, scale, shown = image.scaled, image.cell_scale.scale, image.cell_scale.shown
    if scaled.by != "all" and scaled.kind in ("range", "log", "mixed"):
        return [(0, Caption("min")), (0.5, Caption("halfway")), (1, Caption("max"))]
    value_format = value_format if scaled.by == "all" and scaled.kind not in _SHARED_TITLES else None
    low, high = scale.thresholds[0], scale.thresholds[-1]
    if low == high:
        return [(0.5, number_captions([low], value_format)[0])]
    known = shown[shown > 0 if scale.kind == "log" else ~np.isnan(shown)]
    below, above = bool(np.any(known < low)), bool(np.any(known > high))
    ticks = [0, 25, 50, 75, 100] if scaled.kind == "rank" else _round_ticks(scale, bool(np.all(known % 1 == 0)))
    ticks = sorted({*ticks, *[low] * below, *[high] * above})
    if scale.kind == "log":
        labels = [number_captions([tick], value_format)[0] for tick in ticks]
    else:
        labels = number_captions(ticks, value_format)
    labels[0], labels[-1] = Caption.join("≤ " * below, labels[0]), Caption.join("≥ " * above, labels[-1])
    return list(zip(place_on(scale, np.array(ticks, float)).tolist(), labels, strict=True))


def _round_ticks(scale: Scale, whole: bool) -> list[float]:
    """The thresholds, if there are any between the ends, or else round numbers. `whole` values get whole ticks."""
    low, *inner, high = scale.thresholds
    if inner:
        return list(scale.thresholds)
    if scale.kind == "log":
        first, last = math.log10(low), math.log10(high)
        numbers = [
            (m, d)
            for d in range(math.floor(first), math.ceil(last) + 1)
            for m in ((1, 2, 5) if last - first < 2.5 else (1,))
        ]
        ticks = [float(f"{m}e{d}") for m, d in numbers if first - 1e-9 <= d + math.log10(m) <= last + 1e-9]
        ticks = ticks[:: math.ceil(len(ticks) / 10) or 1]
    else:
        ticks = [tick for tick in round_thresholds(low, high, 6) if low <= tick <= high and not (whole and tick % 1)]
        if low < -high / 6 and min(ticks, default=0) >= 0:  # a short arm of a diverging ramp
            ticks.insert(0, float(f"{low:.2g}"))
    digits = digits_for(np.array([low, high]))
    return ticks if len(ticks) > 1 else [min(float(f"{end:.{digits}g}"), high) for end in (low, high)]


def _spaced(ticks: list[tuple[float, Caption]], width: int) -> list[tuple[float, Caption | None]]:
    """Ticks in pixels. A label gives way to the one before it, and to the last."""
    placed: list[tuple[float, Caption | None]] = []
    end, last = -math.inf, ticks[-1][0] * width - ticks[-1][1].width / 2
    for i, (place, label) in enumerate(ticks):
        x, half = place * width, label.width / 2
        fits = i == len(ticks) - 1 or (x - half > end + 5 and x + half < last - 5)
        placed.append((x, label if fits else None))
        end = x + half if fits else end
    return placed


def scalings(image: DataImage) -> list[str]:
    """Sentences on the variables that are not scaled by their range, if others are."""
    notes = []
    for kind in ("log", "rank") if image.scaled.kind == "mixed" else ():
        if names := [n for n, own in zip(image.observations.variables, image.scaled.kinds, strict=True) if own == kind]:
            notes.append(f"By {'logarithm' if kind == 'log' else kind}: {_names(names)}.")
    return notes


def reading(image: DataImage) -> list[str]:
    """Sentences on how the picture was made."""
    ways: dict[str, list[str]] = {}
    for noun, one in (("rows", image.rows), ("columns", image.columns)):
        if any(tree.leaves > 1 for tree in one.trees):
            ways.setdefault(f"{'within groups ' * bool(one.group_by)}by {one.how}", []).append(noun)
    return [f"{' and '.join(nouns).capitalize()} clustered {how}." for how, nouns in ways.items()]


def caveats(lines: ImageLines) -> list[str]:
    """Sentences on what the picture leaves out or approximates, which are shown even with no legend."""
    image, notes = lines.image, []
    for noun, one in (("rows", image.rows), ("columns", image.columns)):
        if sampled := sum(tree.leaves for tree in one.trees if tree.sampled):
            notes.append(f"Approximate: {sampled:,} sampled {noun} were clustered, and the rest joined their nearest.")
    if lines.pooled:
        count, pool = len(image.values), "commonest state" if image.states else "mean"
        each = short(count / len(lines), 2)
        notes.append(f"Each line is the {pool} of about {each} of the {count:,} rows, and is sorted as one.")
    return notes


def on_hover(image: DataImage) -> list[str]:
    """The sentence on the columns that only a page's tooltips show."""
    others = [to_name(column.name) for column in image.observations.others]
    return [f"On hover only: {_names(others)}."] if others else []


def _names(names: list[str]) -> str:
    return ", ".join(names) if len(names) <= 8 else listing(names, 8)
