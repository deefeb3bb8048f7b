"""The preview of a checked palette. It is a fixed figure, so its marks stand at pixels."""

from collections.abc import Sequence
from typing import Any

import altair as alt
import numpy as np

from twotone_vl.charts.vega.layers import GUIDE_COLOR, Spec, expr, inline, layer_chart, mark_layer, text_layer
from twotone_vl.charts.vega.text import LINE_HEIGHT, break_lines, tooltip
from twotone_vl.color.palette import Palette
from twotone_vl.color.rules import Finding
from twotone_vl.color.vision import VISIONS, coordinates, simulate

VIEWS = (*VISIONS, "grayscale")
WIDTH = 512
BAR, PITCH = 24, 28
PLOT_TOP, PLOT_HEIGHT = len(VIEWS) * PITCH + 12, 100
_MARKS = {"ok": "#3579c2", "FAIL": "#d6402f", "note": GUIDE_COLOR}
_GRID = "#8c8c8c55"
_POINT = {xy: {"field": xy, "type": "quantitative", "scale": None} for xy in "xy"}
_BOX = _POINT | {"x2": {"field": "x2"}, "y2": {"field": "y2"}}


def preview(palette: Palette, findings: Sequence[tuple[str, Finding]], title: str) -> alt.LayerChart:
    """Bars of the colors with each kind of vision, a plot of their lightness, and each finding with its mark."""
    edges = np.linspace(0, WIDTH, len(palette) + 1)
    tip = expr(tooltip([("color", "datum.color"), ("seen as", "datum.seen")]))
    visions = [(row * PITCH + BAR / 2, vision.capitalize()) for row, vision in enumerate(VIEWS)]
    listed, height = _findings(findings)
    return layer_chart(
        [
            mark_layer("rect", _BOX, fill=expr("datum.seen"), tooltip=tip),
            _texts(-8, visions),
            *_lightness(palette, edges),
            *listed,
        ],
        inline(_bars(palette, edges.round().tolist())),
        width=WIDTH,
        height=height,
        description=f"A preview of a palette. {title}.",
        title=title,
    )


def _bars(palette: Palette, edges: list[float]) -> list[Spec]:
    """Each color reaches a pixel under the next."""
    return [
        {"x": edges[i], "x2": min(edges[i + 1] + 1, WIDTH), "y": row * PITCH, "y2": row * PITCH + BAR}
        | {"color": color, "seen": seen}
        for row, vision in enumerate(VIEWS)
        for i, (color, seen) in enumerate(zip(palette, simulate(palette, vision), strict=True))
    ]


def _lightness(palette: Palette, edges: np.ndarray) -> list[Spec]:
    def depth(lightness: Any) -> Any:
        return PLOT_TOP + PLOT_HEIGHT * (1 - lightness / 100)

    levels = [(depth(0), "0"), (depth(50), "50"), (depth(100), "Lightness 100")]
    xs, ys = ((edges[:-1] + edges[1:]) / 2).round(1).tolist(), depth(coordinates(palette)[:, 0]).round(1).tolist()
    dots = inline({"x": x, "y": y, "color": color} for x, y, color in zip(xs, ys, palette, strict=True))
    few = len(palette) <= 64
    look: Spec = {"size": 60 if few else 24, "opacity": 1, "stroke": GUIDE_COLOR, "strokeWidth": 0.5 * few}
    line = [mark_layer("line", _POINT, stroke=GUIDE_COLOR, strokeWidth=1)] if palette.kind != "categorical" else []
    return [
        _boxes([(0, y, WIDTH, y + 1, _GRID) for y, _ in levels]),
        _texts(-8, levels),
        {"data": dots, "layer": [*line, mark_layer("circle", _POINT, fill=expr("datum.color"), **look)]},
    ]


def _findings(findings: Sequence[tuple[str, Finding]]) -> tuple[list[Spec], int]:
    """The layers of the list, and where it ends."""
    y, rows, details = PLOT_TOP + PLOT_HEIGHT + 24, [], []
    for mark, finding in findings:
        rows.append((y, mark, finding))
        for line in break_lines(finding.detail, WIDTH - 50):
            details.append((y, line))
            y += LINE_HEIGHT
        y += 3
    layers = [
        _texts(-8, [(top, finding.rule.capitalize()) for top, _, finding in rows]),
        _boxes([(0, top - 5, 9, top + 4, _MARKS[mark]) for top, mark, _ in rows]),
        _texts(14, [(top, mark) for top, mark, _ in rows if mark != "FAIL"]),
        _texts(14, [(top, mark) for top, mark, _ in rows if mark == "FAIL"], heading=True),
        _texts(50, details),
    ]
    return layers, y - LINE_HEIGHT


def _texts(x: int, texts: Sequence[tuple[float, str]], *, heading: bool = False) -> Spec:
    """Texts at some heights. Those left of the figure end at `x`, and the others start there."""
    layer = text_layer(_POINT | {"text": {"field": "text"}}, heading=heading, align="right" if x < 0 else "left")
    return {"data": inline({"x": x, "y": y, "text": text} for y, text in texts), **layer}


def _boxes(boxes: Sequence[tuple[float, float, float, float, str]]) -> Spec:
    records = (dict(zip(("x", "y", "x2", "y2", "color"), box, strict=True)) for box in boxes)
    return {"data": inline(records), **mark_layer("rect", _BOX, fill=expr("datum.color"))}
