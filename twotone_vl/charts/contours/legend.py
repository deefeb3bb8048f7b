"""What contours put in the shared legend: a ramp of the bands, or a key for each line."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from twotone_vl.charts.contours.style import ContourStyle
from twotone_vl.charts.parts.layers import GUIDE_COLOR, Spec
from twotone_vl.charts.parts.legend import (
    BOTTOM,
    TOP,
    Legend,
    LegendEntry,
    box,
    category_legend,
    header_layers,
    polygon,
)
from twotone_vl.charts.parts.text import Caption, number_captions
from twotone_vl.transforms.contours.colors import ContourColors
from twotone_vl.transforms.contours.levels import Bands
from twotone_vl.transforms.contours.tables import Contours


def edge_captions(bands: Bands, value_format: str | None) -> list[Caption]:
    """Edges of more than six digits are cut to four, if that hardly moves them."""
    edges = bands.edges.tolist()
    short = [edge if edge == float(f"{edge:.6g}") else float(f"{edge:.4g}") for edge in edges]
    near = np.all(np.abs(np.subtract(short, edges)) <= np.diff(edges).min() / 20)
    return number_captions(short if near and value_format is None else edges, value_format)


def level_captions(bands: Bands, value_format: str | None) -> list[Caption]:
    captions = edge_captions(bands, value_format)
    return [captions[i] for i in np.searchsorted(bands.edges, bands.levels)]


def contour_legend(
    contours: Contours, colors: ContourColors, style: ContourStyle, title: str, value_format: str | None, room: int
) -> list[Spec]:
    bands, properties = contours.bands, contours.grid.field.legend or {}
    legend, layers = Legend(title, properties=properties), []
    if style.colored or not len(bands.levels):
        alpha = f"{round(255 * style.opacity):02x}".removesuffix("ff")
        scale = replace(colors.scale, fills=tuple(fill + alpha for fill in colors.scale.fills))
        legend.add_ramp(scale, edge_captions(bands, value_format), room, step=max(36, 130 // len(bands)))
    else:
        layers.append(_line_keys(title, level_captions(bands, value_format), colors.lines, room, properties))
        legend = Legend("")
    if np.isnan(contours.grid.values).any():
        x = legend.next_left()
        hatch = "".join(
            polygon([(at, BOTTOM), (at + 10, TOP), (at + 11, TOP), (at + 1, BOTTOM)]) for at in (x, x + 6, x + 12)
        )
        legend.entries.append(LegendEntry(GUIDE_COLOR, hatch, Caption("no data"), x, "left"))
        legend.width = x + Caption("no data").width
    return [*layers, *header_layers([legend] if legend.entries else [], [], room)]


def _line_keys(title: str, captions: Sequence[Caption], colors: Sequence[str], room: int, properties: Spec) -> Spec:
    keys = {"orient": "top", "offset": 10, "symbolType": box(-1, -0.15, 1, 0.15), "symbolSize": 180}
    keys["columns"] = max(3, int((room - 60) / (34 + max(caption.width for caption in captions))))
    keys["labelExpr"] = f"[{','.join(caption.expression for caption in captions)}][datum.value]"
    return category_legend(title, [caption.text for caption in captions], colors, **keys | properties)
