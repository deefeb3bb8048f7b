"""The linked views: curves, a scatter plot, histograms and parallel coordinates, each with its own brush."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

import numpy as np

from twotone_vl.charts.lines.legend import attribute_ticks
from twotone_vl.charts.lines.marks import ACCENT, brush_line, zones
from twotone_vl.charts.lines.panel import CONTEXT_COLOR, Panel, focus_and_context, path, paths
from twotone_vl.charts.lines.records import nullable
from twotone_vl.charts.lines.state import Brush, State
from twotone_vl.charts.parts.canvas import Box, Guides, Label, spanning
from twotone_vl.charts.parts.layers import Spec, calculate, inline
from twotone_vl.charts.parts.text import number_labels, tooltip
from twotone_vl.charts.parts.ticks import x_ticks
from twotone_vl.errors import TwoToneError
from twotone_vl.transforms.line_grid import LineGrid
from twotone_vl.transforms.lines import ColorLines
from twotone_vl.transforms.scales.fit import fit_scale
from twotone_vl.transforms.scales.scale import ScaleOptions
from twotone_vl.transforms.scales.thresholds import steps_from

View = Literal["curves", "scatter", "histogram", "parallel"]

WIDTH = 500  # of the column of views
AXIS_ROOM = 56  # to the left of each panel
ROW_GAP = 58
CURVES_HEIGHT = 300  # if they are the only view
MOST_BARS = 100


def choose_views(views: str | Sequence[str] | None, attributes: int) -> list[str]:
    """The views that `views=` asks for, if there are attributes enough for them."""
    chosen = list(get_args(View)) if isinstance(views, str) and views == "all" else views
    names = [] if chosen is None else [chosen] if isinstance(chosen, str) else list(chosen)
    for view, least in (("scatter", 2), ("parallel", 2), ("histogram", 1)):
        if view in names and attributes < least:
            raise TwoToneError(
                f"The {view} view shows attributes, and needs at least {least}. Name them with attributes=, "
                "or choose views='curves'."
            )
    return names


@dataclass
class Views:
    """Collects the views' parts. Their `layers` come later, when the state knows every brush."""

    lines: ColorLines
    grid: LineGrid
    state: State
    guides: Guides
    fields: dict[str, list[Any]] = field(default_factory=dict)
    zones: list[Spec] = field(default_factory=list)
    overlays: list[Spec] = field(default_factory=list)
    bottom: int = 0
    _paths: list[tuple[str, Panel]] = field(default_factory=list)
    _bars: list[tuple[int, Panel, float]] = field(default_factory=list)
    _scatter: Panel | None = None

    def add(self, names: list[str], left: int, title: str, preset: tuple[int, float, float] | None) -> None:
        """Stack the views in a column from `left`: the wide ones alone, the others two abreast."""
        attributes, x, y = self.lines.attributes, left + AXIS_ROOM, 0
        if set(names) - {"curves"}:
            self.fields["places"] = nullable(np.column_stack([each.place for each in attributes]).round(5))
            self.fields["bins"] = np.column_stack([each.bins for each in attributes]).tolist()
        if "curves" in names:
            height = CURVES_HEIGHT if names == ["curves"] else 170
            self._add_curves(Panel(x, y, WIDTH - AXIS_ROOM, height), title, preset)
            y += height + ROW_GAP + 6
        small: list[int | None] = [None] if "scatter" in names else []
        small += range(len(attributes)) if "histogram" in names else []
        for row in range(0, len(small), 2):
            height = 140 if small[row] is None else 90
            for column, number in enumerate(small[row : row + 2]):
                panel = Panel(x + column * WIDTH // 2, y, WIDTH // 2 - AXIS_ROOM, height)
                self._add_scatter(panel) if number is None else self._add_histogram(panel, number)
            y += height + ROW_GAP
        if "parallel" in names:
            self._add_parallel(Panel(x, y, WIDTH - AXIS_ROOM - 40, 140))
            y += 140 + ROW_GAP
        self.bottom = y - ROW_GAP + 8

    def layers(self) -> list[Spec]:
        """The layers that draw the lines' records."""
        state, count = self.state, self.lines.count
        layers = [layer for name, panel in self._paths for layer in paths(state, count, name, panel)]
        if self._scatter:
            x, y = self._scatter.across("datum.places[0]"), self._scatter.up("datum.places[1]")
            steps = [{"filter": _PLACED}, *calculate(x=x, y=y, zone=f"'{state.zone('scatter')}'")]
            rows = [
                (each.name, f"'' + datum.values[{self.grid.columns + i}]")
                for i, each in enumerate(self.lines.attributes)
            ]
            tip = {"expr": tooltip([(self.lines.samples.series_title, "datum.name"), *rows[:2]])}
            layers += focus_and_context(state, count, steps, tip, filled=True, shape="circle", size=20)
        for number, panel, most in self._bars:
            step = 1 / (len(self.lines.attributes[number].edges) - 1)
            steps = [
                {"filter": f"datum.bins[{number}] >= 0 && {state.selected}"},
                *calculate(bin=f"datum.bins[{number}]"),
                {"aggregate": [{"op": "count", "as": "count"}], "groupby": ["bin"]},
                *calculate(
                    x=f"round{panel.across(f'datum.bin * {step}')}",
                    x2=f"max(datum.x + 1, round{panel.across(f'(datum.bin + 1) * {step}')} - 1)",
                    y=panel.up(f"datum.count / {most}"),
                    y2=str(panel.bottom),
                ),
            ]
            layers.append(spanning(None, "rect", steps, fill=ACCENT))
        return layers

    def _add_curves(self, panel: Panel, title: str, preset: tuple[int, float, float] | None) -> None:
        """A drag selects the curves whose values, at the x where it started, are within its range."""
        grid, state, log = self.grid, self.state, self.lines.scale.kind == "log"
        thresholds = fit_scale(grid.value.ravel(), ScaleOptions(6, "log" if log else "linear"), title).thresholds
        with np.errstate(divide="ignore"):
            stretched, levels = (np.log(v) if log else np.divide(v, 2) for v in (grid.value, thresholds))
        low, length = float(levels[0]), float(levels[-1] - levels[0])
        panel.heading(self.guides, title)
        panel.y_axis(self.guides, list(zip((levels - low) / length, number_labels(thresholds), strict=True)))
        self.guides.boxes.append(Box(panel.x, panel.bottom, panel.x + panel.width, panel.bottom + 1))
        edges = grid.edges / grid.edges[-1] * panel.width
        self.guides.x_axis([(panel.x + x, t) for x, t in axis_ticks(grid, panel.width)], panel.bottom + 1)
        xs = ((edges[:-1] + edges[1:]) / 2).round(1).tolist()
        heights = np.where(np.isinf(stretched), np.nan, (1 - (stretched - low) / length) * panel.height)
        self.fields["curve"] = [path(xs, ys) for ys in nullable(heights.round(1))]
        self._paths.append(("curve", panel))

        def pixel(value: str) -> str:
            return panel.up(f"({f'log(max({value}, 0))' if log else f'{value} / 2'} - {low!r}) / {length!r}")

        grab = state.grab("curves", ["column", "preset"], {"column": preset[0], "preset": 1} if preset else None)
        drag, value = state.drag("curves", ["y"]), f"datum.values[{grab}.column[0]]"
        active = f"({grab}.column && ({drag}.y || {grab}.preset[0]))"
        span = f"({drag}.y || [{pixel(repr(preset[1]))}, {pixel(repr(preset[2]))}])" if preset else f"{drag}.y"
        state.brushes.append(Brush(active, f"(isValid({value}) && inrange({pixel(value)}, {span}))"))
        columns = [
            {**panel.box, "x": panel.x + x, "x2": panel.x + x2, "column": i, "preset": 0, "tip": grid.labels[i]}
            for i, (x, x2) in enumerate(zip(edges[:-1].round(2), edges[1:].round(2), strict=True))
        ]
        self.zones += [{**column, "zone": state.zone("curves")} for column in columns]
        ends = {name: f"clamp({span}[{i}], {panel.y}, {panel.bottom})" for i, name in enumerate(("y", "y2"))}
        line = [{"filter": f"{active} && datum.column == {grab}.column[0]"}]
        middles = ({"column": i, "x": panel.x + x, "x2": panel.x + x} for i, x in enumerate(xs))
        self.overlays += brush_line(inline(middles), [*line, *calculate(**ends)])

    def _add_scatter(self, panel: Panel) -> None:
        across, up = self.lines.attributes[:2]
        panel.heading(self.guides, f"{up.name} by {across.name}")
        panel.x_axis(self.guides, attribute_ticks(across))
        panel.y_axis(self.guides, attribute_ticks(up))
        drag = self.state.drag("scatter", ["x", "y"])
        x, y = panel.across("datum.places[0]"), panel.up("datum.places[1]")
        self.state.brushes.append(
            Brush(f"{drag}.x", f"({_PLACED} && inrange({x}, {drag}.x) && inrange({y}, {drag}.y))")
        )
        around = {side: pixel + (5 if "2" in side else -5) for side, pixel in panel.box.items()}
        self.zones.append({**around, "zone": self.state.zone("scatter")})
        self.overlays.append(panel.shade(f"{drag}.x", f"{drag}.x", f"{drag}.y"))
        self._scatter = panel

    def _add_histogram(self, panel: Panel, number: int) -> None:
        """A click takes one bar, and a drag every bar that it touches."""
        attribute, state, part = self.lines.attributes[number], self.state, f"bars{number}"
        counts = np.bincount(attribute.bins + 1, minlength=len(attribute.edges))[1:].tolist()
        if len(counts) > MOST_BARS:
            raise TwoToneError(
                f"{attribute.name!r} has {len(counts):,} categories, and a histogram has room for {MOST_BARS}. "
                "Leave it out of attributes=, or the histogram out of views=."
            )
        unit = int(next(steps_from(max(*counts, 4) / 4, ("1", "2", "5"))))
        levels = list(range(0, max(*counts, 1) + unit, unit))
        panel.heading(self.guides, f"Lines by {attribute.name}")
        panel.x_axis(self.guides, attribute_ticks(attribute))
        panel.y_axis(
            self.guides, [(n / levels[-1], text) for n, text in zip(levels, number_labels(levels), strict=True)]
        )
        step = panel.width / len(counts)
        for i, count in enumerate(counts):
            x, x2 = (int(panel.x + side * step + 0.5) for side in (i, i + 1))
            top = panel.bottom - count / levels[-1] * panel.height
            self.guides.boxes.append(Box(x, top, max(x + 1, x2 - 1), panel.bottom, CONTEXT_COLOR))
            tip = attribute.axis.categories[i] if attribute.categorical else None
            self.zones.append({**panel.box, "x": x, "x2": x2, "bin": i, "zone": state.zone(part), "tip": tip})
        grab, drag = state.grab(part, ["bin"]), state.drag(part, ["x"])
        first, last = (
            f"({drag}.x ? clamp(floor(({drag}.x[{end}] - {panel.x}) / {step}), 0, {len(counts) - 1}) : {grab}.bin[0])"
            for end in (0, 1)
        )
        state.brushes.append(Brush(f"{grab}.bin", f"inrange(datum.bins[{number}], [{first}, {last}])"))
        span = f"[{panel.x} + min({first}, {last}) * {step}, {panel.x} + (max({first}, {last}) + 1) * {step}]"
        self.overlays.append(panel.shade(f"{grab}.bin", span))
        self._bars.append((number, panel, levels[-1]))

    def _add_parallel(self, panel: Panel) -> None:
        attributes, state = self.lines.attributes, self.state
        xs = np.linspace(0, panel.width, len(attributes)).round().astype(int).tolist()
        for number, (attribute, x) in enumerate(zip(attributes, xs, strict=True)):
            axis = Panel(panel.x + x - 8, panel.y, 17, panel.height)
            self.guides.labels.append(
                Label(panel.x + x, panel.y - 13, attribute.name, "center", True, min(xs[1] - 6, 130))
            )
            panel.y_axis(self.guides, attribute_ticks(attribute), panel.x + x, right=x == xs[-1])
            drag, place = state.drag(f"axis{number}", ["y"]), f"datum.places[{number}]"
            state.brushes.append(Brush(f"{drag}.y", f"(isValid({place}) && inrange({panel.up(place)}, {drag}.y))"))
            self.zones.append({**axis.box, "y": axis.y - 5, "y2": axis.bottom + 5, "zone": state.zone(f"axis{number}")})
            self.overlays.append(axis.shade(f"{drag}.y", y=f"{drag}.y"))
        heights = (1 - np.column_stack([each.place for each in attributes])) * panel.height
        self.fields["parallel"] = [path(xs, ys) for ys in nullable(heights.round(1))]
        self._paths.append(("parallel", panel))

    def zone_layers(self) -> list[Spec]:
        return [zones(inline(self.zones))] if self.zones else []


_PLACED = "isValid(datum.places[0]) && isValid(datum.places[1])"


def axis_ticks(grid: LineGrid, width: int) -> list[tuple[float, Any]]:
    """The x axis in pixels. A number or a date that names a wide column stands under its middle."""
    edges, ticks = grid.edges / grid.edges[-1] * width, []
    for place, text in x_ticks(grid.rows, width):
        x = place * width
        column = int(np.abs(edges[:-1] - x).argmin())
        starts = abs(edges[column] - x) <= 0.51 and grid.rows.axis.kind != "category" and not grid.pooled
        ticks.append(((edges[column] + edges[column + 1]) / 2 if starts and grid.own is None else x, text))
    return ticks
