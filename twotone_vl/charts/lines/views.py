"""The linked views: curves, a scatter plot, histograms and parallel coordinates, each with its own brush."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Literal, get_args

import numpy as np

from twotone_vl.charts.guides.margins import ACCENT, box_layer
from twotone_vl.charts.guides.ticks import x_ticks
from twotone_vl.charts.lines.panel import (
    CONTEXT_COLOR,
    Drag,
    Panel,
    PanelGuides,
    PanelTicks,
    add_bar_brush,
    focus_and_context,
    path,
    paths,
)
from twotone_vl.charts.lines.view_places import AXIS_ROOM, ViewPlaces
from twotone_vl.charts.rows.state import SERIES, Brush, ChartState
from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.layers import Spec, calculate, expr, inline
from twotone_vl.charts.vega.text import literal, nullable, number_labels, tooltip
from twotone_vl.errors import TwoToneError
from twotone_vl.transforms.lines import ColorLines
from twotone_vl.transforms.rows.attributes import Attribute
from twotone_vl.transforms.scales.fit import fit_scale
from twotone_vl.transforms.scales.scale import ScaleOptions
from twotone_vl.transforms.scales.thresholds import round_thresholds, steps_from

View = Literal["curves", "scatter", "histogram", "parallel"]

CURVES_HEIGHT = 300  # if they are the only view
MOST_BARS = 100
# A black line with a white edge, which shows on any color. It is a rect with no width.
BRUSH_LINE: Spec = {"fill": "#000000", "stroke": "#ffffff", "strokeWidth": 1, "xOffset": -1.5, "x2Offset": 1.5}
MAX_CURVE_POINTS = 400_000


def choose_views(views: str | Sequence[str] | None, attributes: int, *, curves: bool) -> list[str]:
    """The views that `views=` asks for, if there are attributes enough for them, and perhaps the `curves` too."""
    chosen = list(get_args(View)) if isinstance(views, str) and views == "all" else views
    names = [] if chosen is None else [chosen] if isinstance(chosen, str) else list(chosen)
    for view, least in (("scatter", 2), ("parallel", 2), ("histogram", 1)):
        if view in names and attributes < least:
            raise TwoToneError(
                f"The {view} view shows attributes, and needs at least {least}. Name them with attributes=, "
                "or choose views='curves'."
            )
    return [*names, "curves"] if curves and "curves" not in names else names


@dataclass
class Views:
    """Collects the views' parts. Their marks are made later, from the test of all brushes together.

    `name` heads a line's tooltip, and `on_clicked` are more transforms for the areas that are dragged across.
    """

    lines: ColorLines
    state: ChartState
    name: tuple[str, str]
    on_clicked: list[Spec]
    _guides: PanelGuides = field(default_factory=PanelGuides)
    _fields: dict[str, list[Any]] = field(default_factory=dict)
    _zones: list[Spec] = field(default_factory=list)  # like the guides, those of the view that is being added
    _beneath: list[Spec] = field(default_factory=list)
    _marks: list[Callable[[str], list[Spec]]] = field(default_factory=list)
    _overlays: list[Spec] = field(default_factory=list)

    def add(self, names: list[str], places: ViewPlaces, title: str, preset: tuple[int, float, float] | None) -> None:
        attributes = self.lines.attributes
        if set(names) - {"curves"}:
            self._fields["places"] = nullable(np.column_stack([each.place for each in attributes]).round(5))
            self._fields["bins"] = np.column_stack([each.bins for each in attributes]).tolist()
        views: list[tuple[Callable[[Panel], None], bool, int]] = []  # with whether each is wide, and its height
        if "curves" in names:
            height = CURVES_HEIGHT if names == ["curves"] else 170
            views.append((partial(self._add_curves, title=title, preset=preset), True, height))
        views += [(self._add_scatter, False, 140)] * ("scatter" in names)
        if "histogram" in names:
            views += [(partial(self._add_histogram, number=i), False, 90) for i in range(len(attributes))]
        views += [(self._add_parallel, True, 140)] * ("parallel" in names)
        where = places.places([(wide, sized(height)) for _, wide, height in views])
        for (add, wide, height), place in zip(views, where, strict=True):
            self._guides, self._zones = PanelGuides(), []
            add(panel := Panel(sized(AXIS_ROOM), 0, places.width(wide) - sized(AXIS_ROOM), sized(height), place))
            box = panel.at(**{side: f"datum.__{side}" for side in ("x", "x2", "y", "y2")})
            zones = box_layer(box, self.on_clicked, "datum.__tip", fill="transparent", cursor="crosshair")
            self._beneath.append({"data": inline(self._zones), **zones})
            self._overlays += self._guides.layers(panel)

    @property
    def datasets(self) -> list[Spec]:
        """The named data with what the views know of each line."""
        rows = (dict(zip(self._fields, row, strict=True)) for row in zip(*self._fields.values(), strict=True))
        return [{"name": self.state.named("views"), **inline(rows)}] if self._fields else []

    def layers(self, one_each: list[Spec]) -> list[Spec]:
        """All the views. The transforms `one_each` leave a datum for each line."""
        if not self._marks:
            return []
        marks = [layer for make in self._marks for layer in make(self.state.brushed)]
        drawn = {"transform": one_each, "layer": marks}
        return [*self._beneath, drawn, *self._overlays]

    def _own(self, name: str) -> str:
        """The expression for one of the `datasets`' fields of a line."""
        return f"data('{self.state.named('views')}')[{SERIES}].{name}"

    def _add_zone(self, part: str, x: float, x2: float, y: float, y2: float, **more: object) -> None:
        sides = {"x": x, "x2": x2, "y": y, "y2": y2, "zone": self.state.named(part), **more}
        self._zones.append({f"__{name}": value for name, value in sides.items()})

    def _add_curves(self, panel: Panel, title: str, preset: tuple[int, float, float] | None) -> None:
        """A drag selects the curves whose values, at the x where it started, are within its range."""
        grid, log = self.lines.grid, self.lines.scale.kind == "log"
        thresholds = fit_scale(grid.value.ravel(), ScaleOptions(6, "log" if log else "linear"), title).thresholds

        def place(values: Any) -> Any:
            with np.errstate(divide="ignore"):
                own, levels = (np.log(np.maximum(v, 0)) if log else np.divide(v, 2) for v in (values, thresholds))
            return np.clip((own - levels[0]) / (levels[-1] - levels[0]), -1e9, 1e9)

        panel.heading(self._guides, title)
        panel.y_axis(self._guides, list(zip(place(thresholds).tolist(), number_labels(thresholds), strict=True)))
        panel.x_axis(self._guides, _x_ticks(self.lines, panel.width))
        edges = grid.edges / grid.edges[-1] * panel.width
        middles, depths = ((edges[:-1] + edges[1:]) / 2).round(1), (1 - place(grid.value)) * panel.height
        drawn = np.where(depths > 2 * panel.height, np.nan, depths)  # zero has no place on a log scale
        self._fields["curve"] = [path(middles.tolist(), ys) for ys in nullable(drawn.round(1))]
        self._fields["pixels"] = nullable(panel.y + depths)
        self._marks.append(partial(paths, count=self.lines.count, shape=self._own("curve"), panel=panel))

        first = None
        if preset:
            y, y2 = (panel.y + (1 - place(preset[1:])) * panel.height).tolist()
            first = {"column": preset[0], "x": 0, "x2": 1, "y": y, "y2": y2}
        drag = Drag(self.state, "curves", panel, first)
        pixel = f"{self._own('pixels')}[{drag.column}]"
        self.state.brushes.append(Brush(drag.active, f"(isValid({pixel}) && inrange({pixel}, {drag.y}))"))
        for i, (x, x2) in enumerate(zip(panel.x + edges[:-1].round(2), panel.x + edges[1:].round(2), strict=True)):
            self._add_zone("curves", x, x2, panel.y, panel.bottom, column=i, tip=grid.labels[i])
        x = f"{literal((panel.x + middles).tolist())}[{drag.column}]"
        line = box_layer(*panel.clamped(drag.active, f"[{x}, {x}]", drag.y), **BRUSH_LINE)
        self._overlays.append({"data": inline([{}]), **line})

    def _add_scatter(self, panel: Panel) -> None:
        across, up = pair = self.lines.attributes[:2]
        panel.heading(self._guides, f"{up.name} by {across.name}")
        panel.x_axis(self._guides, _ticks(across))
        panel.y_axis(self._guides, _ticks(up))
        drag, places = Drag(self.state, "scatter", panel), self._own("places")
        x, y = panel.across(f"{places}[0]"), panel.up(f"{places}[1]")
        placed = f"isValid({places}[0]) && isValid({places}[1])"
        self.state.brushes.append(Brush(drag.active, f"({placed} && inrange({x}, {drag.x}) && inrange({y}, {drag.y}))"))
        self._add_zone("scatter", panel.x - 5, panel.right + 5, panel.y - 5, panel.bottom + 5)
        self._overlays.append(panel.shade(drag.active, drag.x, drag.y))
        self._fields["shown"] = list(zip(across.shown(), up.shown(), strict=True))
        tip = tooltip([self.name, *((each.name, f"'' + {self._own('shown')}[{i}]") for i, each in enumerate(pair))])
        steps = [
            {"filter": placed},
            *self.state.zone("scatter"),
            *calculate(__picked=f"[{{__record: {{row: {SERIES}}}}}]"),
        ]
        self.state.add_click("scatter", f"datum.__picked && {self.state.click_of('pick')}")
        look = {"filled": True, "shape": "circle", "size": sized(20), "tooltip": expr(tip), "cursor": "pointer"}
        self._marks.append(lambda test: focus_and_context(test, self.lines.count, panel.at(x=x, y=y), steps, **look))

    def _add_histogram(self, panel: Panel, number: int) -> None:
        """A click takes one bar, and a drag every bar that it touches. Shift adds to them."""
        attribute, part, own = self.lines.attributes[number], f"bars{number}", f"{self._own('bins')}[{number}]"
        counts = np.bincount(attribute.bins + 1, minlength=len(attribute.edges))[1:].tolist()
        if len(counts) > MOST_BARS:
            raise TwoToneError(
                f"{attribute.name!r} has {len(counts):,} categories, and a histogram has room for {MOST_BARS}. "
                "Leave it out of attributes=, or the histogram out of views=."
            )
        unit = int(next(steps_from(max(*counts, 4) / 4, ("1", "2", "5"))))
        levels, step = list(range(0, max(*counts, 1) + unit, unit)), panel.width / len(counts)
        panel.heading(self._guides, f"Lines by {attribute.name}")
        panel.x_axis(self._guides, _ticks(attribute))
        panel.y_axis(self._guides, [(n / levels[-1], t) for n, t in zip(levels, number_labels(levels), strict=True)])
        for i in range(len(counts)):
            tip = attribute.categories[i] if attribute.categorical else None
            self._add_zone(part, panel.x + i * step, panel.x + (i + 1) * step, panel.y, panel.bottom, column=i, tip=tip)
        chosen = add_bar_brush(self.state, part, len(counts))
        self.state.brushes.append(Brush(chosen.active, chosen.holds(own)))
        sides = f"[{panel.x} + datum.bar * {step}, {panel.x} + (datum.bar + 1) * {step}]"
        shade = panel.shade(chosen.holds("datum.bar"), sides)
        self._overlays.append(shade | {"data": inline({"bar": i} for i in range(len(counts)))})

        def bars(test: str, color: str) -> Spec:
            x, x2 = (f"round({panel.x} + ({side}) * {step})" for side in ("datum.__bin", "datum.__bin + 1"))
            box = panel.at(
                x=x, x2=f"max({x} + 1, {x2} - 1)", y=panel.up(f"datum.lines / {levels[-1]}"), y2=panel.bottom
            )
            counted = {"aggregate": [{"op": "count", "as": "lines"}], "groupby": ["__bin"]}
            return box_layer(box, [{"filter": f"{own} >= 0 && {test}"}, *calculate(__bin=own), counted], fill=color)

        self._marks.append(lambda test: [bars("true", CONTEXT_COLOR), bars(test, ACCENT)])

    def _add_parallel(self, panel: Panel) -> None:
        attributes, panel = self.lines.attributes, replace(panel, width=panel.width - sized(40))
        xs = np.linspace(0, panel.width, len(attributes)).round().astype(int).tolist()
        for number, (attribute, x) in enumerate(zip(attributes, xs, strict=True)):
            axis, part = replace(panel, x=panel.x + x - 8, width=17), f"axis{number}"
            self._guides.label(
                panel.x + x, panel.y, attribute.name, "center", min(xs[1] - 6, sized(100)), heading=True, dy=-sized(13)
            )
            panel.y_axis(self._guides, _ticks(attribute), panel.x + x, right=x == xs[-1])
            drag, place = Drag(self.state, part, panel), f"{self._own('places')}[{number}]"
            self.state.brushes.append(Brush(drag.active, f"(isValid({place}) && inrange({panel.up(place)}, {drag.y}))"))
            self._add_zone(part, axis.x, axis.right, axis.y - 5, axis.bottom + 5)
            self._overlays.append(axis.shade(drag.active, y=drag.y))
        heights = (1 - np.column_stack([each.place for each in attributes])) * panel.height
        self._fields["parallel"] = [path(xs, ys) for ys in nullable(heights.round(1))]
        self._marks.append(partial(paths, count=self.lines.count, shape=self._own("parallel"), panel=panel))


def _x_ticks(lines: ColorLines, width: int) -> PanelTicks:
    """A curve passes through the middle of a sample's column, so the tick that names the sample stands there."""
    grid, ticks = lines.grid, []
    edges = grid.edges / grid.edges[-1]
    single = grid.own is None and grid.rows.axis.kind != "category" and not lines.table.samples.prepared.bins
    for share, text in x_ticks(grid.rows, width):
        column = int(np.abs(edges[:-1] - share).argmin())
        starts = single and abs(edges[column] - share) * width <= 0.51
        ticks.append(
            (edges[column : column + 2].mean() if starts else share, text if isinstance(text, str) else text[0])
        )
    return ticks


def _ticks(attribute: Attribute) -> PanelTicks:
    """Labels at places from 0 to 1: each category, round numbers, or the first and last time."""
    axis, edges = attribute.axis, attribute.edges
    if attribute.categorical:
        return [((i + 0.5) / len(axis.categories), name) for i, name in enumerate(axis.categories)]
    if axis.kind == "number":
        ticks = [tick for tick in round_thresholds(edges[0], edges[-1], 5) if edges[0] <= tick <= edges[-1]]
        return list(zip(attribute.place_of(np.array(ticks)).tolist(), number_labels(ticks), strict=True))
    return list(zip((0.0, 1.0), axis.labels(edges[[0, -1]]), strict=True))
