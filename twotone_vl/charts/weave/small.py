"""Regions that are too small for the pattern: a warning, or swatches of them under the map."""

from twotone_vl.charts.guides.room import Room
from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.layers import UNAFFECTED, Spec, expr, inline, mark_layer, text_layer
from twotone_vl.charts.vega.raster import png_url
from twotone_vl.charts.vega.text import text_width
from twotone_vl.charts.weave.draw import region_tooltips
from twotone_vl.charts.weave.legend import WeaveLabels
from twotone_vl.errors import TwoToneError, listing, plural, warn
from twotone_vl.transforms.weave.maps import MapRegions
from twotone_vl.transforms.weave.picture import Weaving

MAX_ENLARGED = 24
SWATCH_WIDTH, SWATCH_HEIGHT = 36, 24
NAME_WIDTH = 160
FINER = "Use a larger width=, fewer variables, or a smaller grain= or texture_size="


def warn_small_cells(weaving: Weaving) -> None:
    """Small cells do no harm where their neighbours are alike."""
    cells = int(weaving.regions.has_data.sum())
    if weaving.change_rate() > 0.3 and (small := len(weaving.too_small())) > cells / 4:
        warn(
            f"{small:,} of the {cells:,} cells are too small for the pattern, and the values change from cell to cell. "
            f"{FINER}; or smooth the grid."
        )


def small_regions(weaving: Weaving, regions: MapRegions, labels: WeaveLabels, enlarge: bool, width: int) -> list[Spec]:
    if not (small := weaving.too_small()).size:
        return []
    names = [regions.names[i] for i in small]
    cause = (
        f"{plural(len(small), 'region')} of {regions.has_data.sum():,} {'is' if len(small) == 1 else 'are'} too small "
        f"for the pattern to show every variable: {listing(names, 6)}. {FINER}"
    )
    if not enlarge:
        warn(f"{cause}; or show them below the map with enlarge=True." if len(small) <= MAX_ENLARGED else f"{cause}.")
        return []
    if len(small) > MAX_ENLARGED:
        raise TwoToneError(f"enlarge=True shows up to {MAX_ENLARGED} regions, but {cause}.")
    advance = SWATCH_WIDTH + round(min(max(map(text_width, names)), sized(NAME_WIDTH))) + 24
    hovered, tip = region_tooltips(weaving, regions, labels)
    records = []
    for i, (region, name) in enumerate(zip(small, names, strict=True)):
        tile = weaving.tiles[int(regions.categories.codes[region])]
        url = png_url(tile.swatch(weaving.colors[region], SWATCH_WIDTH, SWATCH_HEIGHT))
        records.append(hovered[region] | {"nth": i, "label": name, "url": url})
    corner = {"x": {"value": 0}, "y": {"value": "height"}, **UNAFFECTED}
    columns = Room.over(width).expression(lambda room: max(1, int(min(room, width) // advance)))
    down = f"{sized(22) + SWATCH_HEIGHT // 2} + floor(datum.nth / {columns}) * {max(SWATCH_HEIGHT, sized(12)) + 6}"
    placed: Spec = {"xOffset": expr(f"datum.nth % {columns} * {advance}"), "yOffset": expr(down)}
    placed |= {"align": "left", "baseline": "middle"}
    look: Spec = {"width": SWATCH_WIDTH, "height": SWATCH_HEIGHT, "smooth": False, "tooltip": expr(tip)}
    swatches = mark_layer("image", {**corner, "url": {"field": "url"}}, **placed, **look)
    captions = text_layer(
        {**corner, "text": {"field": "label"}}, **placed, dx=SWATCH_WIDTH + 5, limit=sized(NAME_WIDTH)
    )
    heading = text_layer(corner, heading=True, text="Too small to see", align="left", dy=sized(11))
    return [{"data": inline(records), "layer": [swatches, captions]}, {"data": inline([{}]), **heading}]
