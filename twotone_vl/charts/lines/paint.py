"""Painting the lines, as a rect for each sample or an image for each line, and their tooltips.

Lines are painted from the top down. Those that share a row of pixels have the opacities 1, 1/2, 1/3 and so on,
which makes the row their mean color.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from twotone_vl.charts.lines.layout import LABEL_LIMIT, LABEL_PITCH, LinesLayout
from twotone_vl.charts.lines.marks import texts, zones
from twotone_vl.charts.lines.records import Paints, digits_for, pack
from twotone_vl.charts.lines.state import NO_LINE, State, unpack
from twotone_vl.charts.parts.canvas import spanning
from twotone_vl.charts.parts.layers import Spec, calculate, inline, lookup
from twotone_vl.charts.parts.raster import png_url
from twotone_vl.charts.parts.text import tooltip
from twotone_vl.color.ramps import to_rgb
from twotone_vl.transforms.line_grid import LineGrid
from twotone_vl.transforms.lines import ColorLines

TILE_WIDTH, TILE_HEIGHT, TILE_MARGIN = 28, 20, 4

_OPACITY = {"expr": "1 / (1 + datum.depth)"}
_CURSOR = {"expr": "datum.cursor"}


@dataclass(frozen=True)
class Film:
    """The image of a line holds its colors and, `shift` pixels to the right, its grays.

    The chart's edges clip away the half that is not wanted, so brushing only slides images and loads none.
    One pixel of the image stands for `unit` of ours.
    """

    shift: int
    unit: int

    @classmethod
    def fitting(cls, layout: LinesLayout, chart_width: int) -> "Film":
        unit = int(np.gcd.reduce(np.append(layout.lefts, layout.rights)))
        return cls((chart_width // unit + 1) * unit, unit)

    def urls(self, paints: Paints, layout: LinesLayout) -> list[str]:
        pixels = np.arange(0, layout.right, self.unit)
        column = np.searchsorted(layout.lefts, pixels, "right") - 1
        painted = np.flatnonzero(pixels < layout.rights[column])
        column, second = column[painted], self.shift // self.unit
        colors, grays = (np.insert(to_rgb(table), 3, 255, axis=1) for table in (paints.colors, paints.grays))
        image, urls = np.zeros((1, second + len(pixels), 4), np.uint8), []
        for shades in paints.shade:
            image[0, painted], image[0, second + painted] = colors[shades[column]], grays[shades[column]]
            urls.append(png_url(image))
        return urls


def packed_shades(paints: Paints) -> list[str]:
    """What each line's record needs to be painted with rects."""
    return pack(paints.shade, digits_for(len(paints.colors)))


@dataclass(frozen=True)
class LinePainter:
    """Makes the layers that draw the lines' records. `title` names their values."""

    lines: ColorLines
    grid: LineGrid
    paints: Paints
    layout: LinesLayout
    state: State
    title: str

    def rects(self) -> list[Spec]:
        """The cells are made before they are placed, so that they last through sorting and brushing."""
        paints, total = self.paints, len(self.layout.lefts)
        shade = unpack("datum.shades", "datum.column", digits_for(len(paints.colors)))
        cells = [*self._cells("0", str(total)), *calculate(shade=shade)]
        colors = [lookup("shade", ({"color": c, "gray": g} for c, g in zip(paints.colors, paints.grays, strict=True)))]
        sides = calculate(
            x2="datum.right + (datum.depth ? 0 : datum.under)", turn=f"datum.rank * {total} + datum.column"
        )
        look = {"fill": {"expr": "datum.selected ? datum.color : datum.gray"}, "fillOpacity": _OPACITY}
        return [
            _in_turn(spanning(None, "rect", [*cells, *colors, *steps, *sides], **look, **self._pointing()))
            for steps in self._views(calculate(selected=self.state.selected))
        ]

    def images(self, film: Film) -> list[Spec]:
        """An image for each line, under invisible cells with tooltips that are made only near the pointer."""
        state, layers = self.state, []
        look = state.point("look", ["band", "since", "until"], on=self._moved(), toggle=False, clear=False)
        length = film.shift + self.layout.right
        box = calculate(x=f"datum.selected ? 0 : {-film.shift}", x2=f"datum.x + {length}", turn="datum.rank")
        sharp = {"aspect": False, "smooth": False, "clip": True, "tooltip": None, "opacity": _OPACITY}
        for steps in self._views(calculate(selected=state.selected)):
            layers.append(_in_turn(spanning(None, "image", [*steps, *box], **sharp)))
            layers[-1]["encoding"]["url"] = {"field": "url"}
        top = f"{look}.band[0] * {TILE_HEIGHT}"
        near = f"datum.foot > {top} - {TILE_MARGIN} && datum.y < {top} + {TILE_HEIGHT + TILE_MARGIN}"
        cells = [
            {"filter": f"{look}.band && {near}"},
            *self._cells(f"max({look}.since[0], 0)", f"min({look}.until[0], {len(self.layout.lefts)})"),
            *calculate(
                x2="datum.right",
                band=f"clamp({look}.band[0], floor(datum.y / {TILE_HEIGHT}), floor((datum.foot - 1) / {TILE_HEIGHT}))",
                current=f"datum.band == {look}.band[0] && datum.since == {look}.since[0]",
                turn="datum.rank",
            ),
        ]
        for steps in self._views([], cells):
            layers.append(_in_turn(spanning(None, "rect", steps, fill="transparent", opacity=0, **self._pointing())))
        return layers

    def tiles(self) -> Spec:
        """Zones over the images. The one under the pointer gets invisible cells, which have the tooltips."""
        layout, state, tiles = self.layout, self.state, []
        lefts, rights = layout.lefts.tolist(), layout.rights.tolist()
        for part, top, bottom in (("lines", 0, layout.height), ("split", layout.split_top, layout.bottom)):
            for band in range(top // TILE_HEIGHT, math.ceil(bottom / TILE_HEIGHT) if bottom > top else 0):
                y, y2 = max(top, band * TILE_HEIGHT), min(bottom, (band + 1) * TILE_HEIGHT)
                for first, stop, reach in self._blocks():
                    zone = state.zone(part if first < layout.columns else "sort")
                    box = {"x": lefts[first], "x2": rights[stop - 1], "y": y, "y2": y2}
                    tiles.append({**box, **reach, "band": band, "zone": zone, "key": first, "rank": NO_LINE})
        return zones(inline(tiles), calculate(order=state.order))

    def labels(self) -> list[Spec]:
        """The names of lines that are tall enough: on the left or, if only the split view has any, on the right."""
        layout = self.layout
        x, align = (-7, "right") if layout.labelled else (layout.right + 6, "left")
        named = [
            {"filter": f"datum.foot - datum.y >= {LABEL_PITCH}"},
            *calculate(x=str(x), text="datum.name"),
        ]
        look: Spec = {"dy": {"expr": "(datum.foot - datum.y) / 2"}, "opacity": {"expr": "datum.selected ? 1 : 0.5"}}
        views = self._views(calculate(selected=self.state.selected), named)
        return [texts(None, steps, align=align, limit=LABEL_LIMIT, **look) for steps in views[not layout.labelled :]]

    def _views(self, main: list[Spec], after: list[Spec] | None = None) -> list[list[Spec]]:
        """The transforms that place lines in the main view and in the split view."""
        state, layout = self.state, self.layout
        ranked = calculate(order=state.order, rank=state.rank("datum.order"))
        views = [[*ranked, *main, *layout.main_rows()]]
        if layout.split:
            kept = {"filter": f"{state.active} && {state.selected}"}
            views.append([kept, *ranked, *calculate(selected="true"), *layout.split_rows()])
        return [
            [*steps, *(after or []), *self._zone(part)] for steps, part in zip(views, ("lines", "split"), strict=False)
        ]

    def _zone(self, part: str) -> list[Spec]:
        sorts = f"datum.column >= {self.layout.columns}"
        return calculate(zone=f"{sorts} ? '{self.state.zone('sort')}' : '{self.state.zone(part)}'")

    def _cells(self, first: str, stop: str) -> list[Spec]:
        """Transforms that cut lines into a cell for each of a range of columns."""
        layout, grid = self.layout, self.grid
        names = [*grid.labels[: grid.columns], *(attribute.name for attribute in self.lines.attributes)]
        lefts, rights = layout.lefts.tolist(), layout.rights.tolist()
        columns = [
            {
                "key": i,
                "x": lefts[i],
                "right": rights[i],
                "under": int(i + 1 < layout.columns),
                "at": names[i],
                "cursor": "crosshair" if i < layout.columns else "pointer",
                **reach,
            }
            for since, until, reach in self._blocks()
            for i in range(since, until)
        ]
        steps = [*calculate(column=f"sequence({first}, {stop})"), {"flatten": ["column"]}, lookup("column", columns)]
        if grid.own is not None:
            own = unpack("datum.own", "datum.column", digits_for(len(grid.labels)))
            steps += [*calculate(label=own), lookup("label", ({"own_at": label} for label in grid.labels))]
        return steps

    def _blocks(self) -> list[tuple[int, int, Spec]]:
        """The columns of each tile, and the slightly wider range that gets cells when the pointer is in it."""
        columns, total = self.layout.columns, len(self.layout.lefts)
        size = max(1, round(TILE_WIDTH * columns / self.layout.width))
        starts, margin = [*range(0, columns, size), *range(columns, total + 1)], math.ceil(size / 4)
        return [(first, stop, {"since": first - margin, "until": stop + margin}) for first, stop in pairwise(starts)]

    def _moved(self) -> str:
        """Each change makes the cells anew, which would swallow their tooltip if it happened on every move."""
        over = self.state.within("lines", "split", "sort")
        return f"pointermove[!event.buttons && {over} && event.item.datum.until && !event.item.datum.current]"

    def _pointing(self) -> Spec:
        samples, columns = self.lines.samples, self.layout.columns
        value = "isValid(datum.values[datum.column]) ? '' + datum.values[datum.column] : 'no data'"
        series = (samples.series_title, "datum.name")
        at = (samples.axis.title, "datum.at" if self.grid.own is None else "datum.own_at")
        choices = [
            f"datum.column == {columns + i} ? {tooltip([series, (attribute.name, value)])} : "
            for i, attribute in enumerate(self.lines.attributes)
        ]
        return {"tooltip": {"expr": "".join(choices) + tooltip([series, at, (self.title, value)])}, "cursor": _CURSOR}


def _in_turn(layer: Spec) -> Spec:
    layer["encoding"]["order"] = {"field": "turn", "type": "quantitative"}
    return layer
