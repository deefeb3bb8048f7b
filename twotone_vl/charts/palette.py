"""The preview of a checked palette."""

from collections.abc import Sequence

import altair as alt
import numpy as np

from twotone_vl.charts.parts.canvas import Box, Guides, Label, assemble, pixel_layer, spanning
from twotone_vl.charts.parts.layers import Spec, inline
from twotone_vl.charts.parts.text import LINE_HEIGHT, break_lines, tooltip
from twotone_vl.color.palette import Palette
from twotone_vl.color.rules import Finding
from twotone_vl.color.vision import VISIONS, coordinates, simulate

WIDTH = 512
BAR, PITCH = 24, 28
PLOT_TOP, PLOT_HEIGHT = len(VISIONS) * PITCH + 12, 100
_PASS, _FAIL = "#3579c2", "#d6402f"
_GRID = "#8c8c8c55"


def preview(palette: Palette, findings: Sequence[Finding], title: str) -> alt.LayerChart:
    """Bars of the colors with each kind of vision, a plot of their lightness, and a line for each finding."""
    edges = np.linspace(0, WIDTH, len(palette) + 1)
    guides = Guides()
    bars, dots = _bars(palette, edges.round().tolist(), guides), _lightness(palette, edges, guides)
    height = _list_findings(findings, guides)
    drawing = pixel_layer([*guides.layers(), bars, dots], WIDTH, height)
    return assemble({}, drawing, WIDTH, height, f"A preview of a palette. {title}.", title)


def _bars(palette: Palette, edges: list[float], guides: Guides) -> Spec:
    cells = []
    for row, vision in enumerate(VISIONS):
        top = row * PITCH
        guides.labels.append(Label(-8, top + BAR / 2, vision.capitalize(), "right"))
        for i, (color, seen) in enumerate(zip(palette, simulate(palette, vision), strict=True)):
            box = {"x": edges[i], "x2": min(edges[i + 1] + 1, WIDTH), "y": top, "y2": top + BAR}
            cells.append({**box, "color": color, "seen": seen})
    tip = tooltip([("color", "datum.color"), ("seen as", "datum.seen")])
    return spanning(inline(cells), "rect", fill={"expr": "datum.seen"}, tooltip={"expr": tip})


def _lightness(palette: Palette, edges: np.ndarray, guides: Guides) -> Spec:
    for level in (0, 50, 100):
        y = PLOT_TOP + PLOT_HEIGHT * (1 - level / 100)
        guides.boxes.append(Box(0, y, WIDTH, y + 1, _GRID))
        guides.labels.append(Label(-8, y, f"Lightness {level}" if level == 100 else str(level), "right"))
    ys = (PLOT_TOP + PLOT_HEIGHT * (1 - coordinates(palette)[:, 0] / 100)).round(1).tolist()
    xs = ((edges[:-1] + edges[1:]) / 2).round(1).tolist()
    if palette.kind != "categorical":
        guides.lines += map(Box, xs, ys, xs[1:], ys[1:])
    dots = [{"x": x, "y": y, "color": color} for x, y, color in zip(xs, ys, palette, strict=True)]
    few = len(palette) <= 64
    look = {"size": 60 if few else 24, "opacity": 1, "stroke": Box.color, "strokeWidth": 0.5 * few, "aria": False}
    return {"data": inline(dots), "mark": {"type": "circle", "fill": {"expr": "datum.color"}, **look}}


def _list_findings(findings: Sequence[Finding], guides: Guides) -> int:
    """Returns where the list ends."""
    y = PLOT_TOP + PLOT_HEIGHT + 24
    for finding in findings:
        guides.labels.append(Label(-8, y, finding.rule.capitalize(), "right"))
        guides.boxes.append(Box(0, y - 5, 9, y + 4, _PASS if finding.passed else _FAIL))
        guides.labels.append(Label(14, y, "ok" if finding.passed else "FAIL", heading=not finding.passed))
        for line in break_lines(finding.detail, WIDTH - 50):
            guides.labels.append(Label(50, y, line))
            y += LINE_HEIGHT
        y += 3
    return y - LINE_HEIGHT
