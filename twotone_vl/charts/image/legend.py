"""The legend of a data image: its ramp, the special looks, the side colors, and notes on how it was made."""

import math
from collections.abc import Collection

import numpy as np

from twotone_vl.charts.image.colors import MISSING, RAMP_STEPS, ZERO, CellColors, SideColors
from twotone_vl.charts.image.layout import ImageLayout
from twotone_vl.charts.image.numbers import digits_for, short
from twotone_vl.charts.parts.canvas import Box, Guides, Label, spanning
from twotone_vl.charts.parts.layers import Spec, inline
from twotone_vl.charts.parts.text import LINE_HEIGHT, break_lines, number_labels, text_width
from twotone_vl.errors import listing
from twotone_vl.transforms.image import DataImage
from twotone_vl.transforms.scales.thresholds import round_thresholds

Ticks = list[tuple[float, str]]  # from 0 to 1 along the ramp

RAMP_HEIGHT, KEY = 12, 11
_TEXT_LIMIT = 200
_TITLES = {
    "range": "Place in each variable's range",
    "log": "Place in each variable's range, on a log scale",
    "mixed": "Place in each variable's range",
    "rank": "Percentile within each variable",
    "zscore": "Standard deviations from each variable's mean",
    "logluv": "Share of each variable's maximum",
}
_SHARED_TITLES = {"rank": "Percentile among all cells", "zscore": "Standard deviations from the mean of all cells"}


def add_ramp(
    guides: Guides, image: DataImage, cell_colors: CellColors, seen: Collection[int], title: str | None
) -> list[Spec]:
    """Draw the ramp from (0, 0), with keys for the special shades that are `seen`. Returns its boxes with a `shade`."""
    kind, top = image.scaled.kind, 16
    if image.scaled.shared and kind not in _SHARED_TITLES:
        title = title or "value"
    else:
        scaling = _SHARED_TITLES[kind] if image.scaled.shared else _TITLES[kind]
        title = f"{title}: {scaling[0].lower()}{scaling[1:]}" if title else scaling
    guides.labels.append(Label(0, 6, title, heading=True))
    boxes = [{"x": x, "x2": min(x + 2, RAMP_STEPS), "shade": x} for x in range(RAMP_STEPS)]
    end = -math.inf
    for place, text in _ticks(image, cell_colors):
        x, half = int(np.clip(round(place * RAMP_STEPS), 0, RAMP_STEPS - 1)), text_width(text) / 2
        guides.boxes.append(Box(x, top + RAMP_HEIGHT, x + 1, top + RAMP_HEIGHT + 3))
        middle = max(x + 0.5, half)
        if middle - half > end + 5:
            guides.labels.append(Label(middle, top + RAMP_HEIGHT + 10, text, "center"))
            end = middle + half
    x = RAMP_STEPS + 24
    for shade, text in ((ZERO, "0"), (MISSING, "no data")):
        if shade in seen:
            boxes.append({"x": x, "x2": x + RAMP_HEIGHT, "shade": shade})
            guides.labels.append(Label(x + RAMP_HEIGHT + 4, top + RAMP_HEIGHT / 2, text))
            x += RAMP_HEIGHT + 20 + round(text_width(text))
    return [{**box, "y": top, "y2": top + RAMP_HEIGHT} for box in boxes]


def _ticks(image: DataImage, cell_colors: CellColors) -> Ticks:
    scaled, values = image.scaled, image.observations.values
    if scaled.kind == "zscore":
        least, most = map(round, cell_colors.scales[0].thresholds)
        steps = list(range(least, most + 1))
        labels = number_labels(steps)
        labels[0] = "≤ " * bool(np.nanmin(scaled.values) < least) + labels[0]
        labels[-1] = "≥ " * bool(np.nanmax(scaled.values) > most) + labels[-1]
        return list(zip(np.linspace(0, 1, len(steps)).tolist(), labels, strict=True))
    if scaled.kind == "rank":
        return [(share / 100, str(share)) for share in range(0, 101, 25)]
    if scaled.kind == "logluv":
        peak = float(scaled.peaks[0]) if scaled.shared else 1
        return _log_ticks(math.log10(peak) - math.log10(scaled.ratio), math.log10(peak))
    if not scaled.shared:
        return [(0, "min"), (0.5, "halfway"), (1, "max")]
    known = values[values > 0 if scaled.kind == "log" else ~np.isnan(values)]
    if not len(known) or known.min() == known.max():
        return [(0.5, short(float(known[0])))] if len(known) else []
    low, high = float(known.min()), float(known.max())
    if scaled.kind == "log":
        return _log_ticks(math.log10(low), math.log10(high))
    inside = [tick for tick in round_thresholds(low, high, 6) if low <= tick <= high]
    if np.all(known % 1 == 0):
        inside = [tick for tick in inside if tick % 1 == 0] or [low, high]
    if low < -high / 6 and min(inside, default=0) >= 0:  # a short arm of a diverging ramp
        inside.insert(0, float(f"{low:.2g}"))
    places = [(tick / 2 - low / 2) / (high / 2 - low / 2) for tick in inside]
    return list(zip(places, number_labels(inside), strict=True))


def _log_ticks(low: float, high: float) -> Ticks:
    """Ticks between two powers of ten: at decades, with 2 and 5 over a short range, or else at the ends."""
    decades = range(math.floor(low), math.ceil(high) + 1)
    mantissas = (1, 2, 5) if high - low < 2.5 else (1,)
    ticks = [float(f"{m}e{d}") for d in decades for m in mantissas if low - 1e-9 <= d + math.log10(m) <= high + 1e-9]
    if len(ticks) < 2:
        ends = np.array([10**low, 10**high])
        return [(place, short(float(end), digits_for(ends))) for place, end in enumerate(ends)]
    ticks = ticks[:: math.ceil(len(ticks) / 10)]
    return [((math.log10(tick) - low) / (high - low), number_labels([tick])[0]) for tick in ticks]


def add_keys(guides: Guides, sides: list[SideColors], room: float, top: int) -> int:
    """A flowing line of keys for each strip of side colors, with the number of rows of each. Returns where they end."""
    indent = min(_TEXT_LIMIT, max((text_width(side.attribute.name, 12) for side in sides), default=0)) + 8
    for side in sides:
        attribute, x = side.attribute, indent
        guides.labels.append(Label(0, top + KEY / 2, attribute.name, heading=True, limit=_TEXT_LIMIT))
        blank, *counts = np.bincount(attribute.bins + 1, minlength=len(side.colors) + 1).tolist()
        keys = list(zip(attribute.categories, side.colors, counts, strict=True))
        for category, color, count in keys + [("blank: no data", "transparent", blank)] * bool(blank):
            text = f"{category} ({count:,})"
            width = KEY + 4 + min(text_width(text), _TEXT_LIMIT)
            if x > indent and x + width > room:
                x, top = indent, top + LINE_HEIGHT + 1
            guides.boxes.append(Box(round(x), top, round(x) + KEY, top + KEY, color))
            guides.labels.append(Label(round(x) + KEY + 4, top + KEY / 2, text, limit=_TEXT_LIMIT))
            x += width + 12
        top += LINE_HEIGHT + 4
    return top


def reading(image: DataImage, layout: ImageLayout, stride: int) -> list[str]:
    """Sentences on how the picture was made and how to use it."""
    seen, scaled, how = image.observations, image.scaled, image.clustering
    notes = []
    for kind in ("log", "rank") if scaled.kind == "mixed" else ():
        if names := [name for name, own in zip(seen.variables, scaled.kinds, strict=True) if own == kind]:
            notes.append(f"By {'logarithm' if kind == 'log' else kind}: {_names(names)}.")
    parts = {"rows": image.rows, "columns": image.columns}
    if clustered := [
        noun for noun, one in parts.items() if one.groups is not None or (one.tree and one.tree.leaves > 1)
    ]:
        linkage = "Ward" if how.linkage == "ward" else how.linkage
        notes.append(
            f"{' and '.join(clustered).capitalize()} clustered by {linkage} linkage of {how.metric} distances."
        )
    if stride > 1 and not layout.rows.pooled:
        notes.append(f"One in {stride} of the {len(seen.names):,} rows is named; hover for the rest.")
    return [*notes, "Click a variable to sort by it."]


def caveats(image: DataImage, layout: ImageLayout) -> list[str]:
    """Sentences on what the picture leaves out or approximates, which are shown even with no legend."""
    seen, notes = image.observations, []
    for noun, one in (("rows", image.rows), ("columns", image.columns)):
        if one.tree and one.tree.sampled:
            notes.append(
                f"Approximate: {one.tree.leaves:,} sampled {noun} were clustered, and the rest joined their nearest."
            )
    if layout.rows.pooled:
        each = len(seen.names) / len(layout.rows)
        notes.append(
            f"Each line is the mean of about {short(each, 2)} of the {len(seen.names):,} rows, and is sorted as one."
        )
    if image.details:
        notes.append(f"On hover only: {_names([detail.name for detail in image.details])}.")
    return notes


def _names(names: list[str]) -> str:
    return ", ".join(names) if len(names) <= 8 else listing(names, 8)


def add_sentences(guides: Guides, sentences: list[str], room: float, top: int) -> int:
    """Returns where they end."""
    lines = break_lines(" ".join(sentences), room) if sentences else []
    guides.labels += [Label(0, top + (i + 0.5) * LINE_HEIGHT, line) for i, line in enumerate(lines)]
    return top + len(lines) * LINE_HEIGHT


def ramp_layer(boxes: list[Spec], cell_colors: CellColors, name: str, x: int, y: int) -> Spec:
    """The boxes of `add_ramp`, moved by x and y."""
    moved = ({**box, "x": box["x"] + x, "x2": box["x2"] + x, "y": box["y"] + y, "y2": box["y2"] + y} for box in boxes)
    return spanning(inline(moved), "rect", cell_colors.paint(name), fill={"expr": "datum.color"})
