"""What contours put in the shared legend: a ramp of the bands, or a key for each line."""

from dataclasses import replace

import numpy as np

from twotone_vl.charts.contours.style import ContourStyle
from twotone_vl.charts.guides.legend import Legend, StateLegend
from twotone_vl.charts.guides.legend_shapes import HEIGHT, TOP, LegendEntry, box, polygon
from twotone_vl.charts.vega.box import current_box
from twotone_vl.charts.vega.layers import GUIDE_COLOR, Spec
from twotone_vl.charts.vega.text import Caption, number_captions
from twotone_vl.transforms.contours.colors import ContourColors
from twotone_vl.transforms.contours.levels import Bands
from twotone_vl.transforms.contours.tables import Contours

NO_DATA = Caption("no data")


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
) -> Legend:
    bands, properties = contours.bands, contours.grid.field.legend or {}
    holes = bool(np.isnan(contours.grid.values).any())
    if not style.colored and len(bands.levels):
        return _line_keys(title, bands, value_format, colors.lines, holes, properties)
    legend, alpha = Legend(title, properties=properties), f"{round(255 * style.opacity):02x}".removesuffix("ff")
    scale = replace(colors.scale, fills=tuple(fill + alpha for fill in colors.scale.fills))
    step = max(36, 130 // len(bands))
    legend.add_ramp(scale, edge_captions(bands, value_format), room, step=step, value_format=value_format)
    if holes:
        x = legend.start_key()
        legend.entries.append(LegendEntry(GUIDE_COLOR, _hatch(x, TOP, HEIGHT), NO_DATA, x, "left"))
        legend.width = x + NO_DATA.width
    return legend


def _line_keys(
    title: str, bands: Bands, value_format: str | None, colors: list[str], holes: bool, properties: Spec
) -> Legend:
    look = {"symbolSize": round(180 * current_box().zoom ** 2), "symbolStrokeWidth": 0}
    legend = StateLegend(title, properties=properties, look=look, values=bands.levels.tolist())
    for caption, color in zip(level_captions(bands, value_format), colors, strict=True):
        legend.add_swatch(caption, color, box(-1, -0.15, 1, 0.15))
    if holes:
        legend.add_swatch(NO_DATA, GUIDE_COLOR, _hatch(-1, -0.6, 1.2))
    return legend


def _hatch(left: float, top: float, height: float) -> str:
    stroke = np.array([(0, 1), (0.7, 0), (0.8, 0), (0.1, 1)]) * height + (left, top)
    return "".join(polygon(stroke + np.array([shift * height, 0])) for shift in (0, 0.4, 0.8))
