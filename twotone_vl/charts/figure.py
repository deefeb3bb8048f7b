"""Figures of a stated outer size. A builder draws, Vega measures, and the builder draws again in what is left."""

import functools
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, ParamSpec, TypeVar

import altair as alt

from twotone_vl.charts.panels import frame_layer, plot_size
from twotone_vl.charts.vega.box import FIRST_SHARE, PADDING, STANDARD_FONT, Box
from twotone_vl.charts.vega.data import chart_spec
from twotone_vl.charts.vega.drawing import Footprint, measure
from twotone_vl.errors import TooSmallError, TwoToneError, held_warnings, warn
from twotone_vl.options import POINTS, Length, fits, split_length

P = ParamSpec("P")
R = TypeVar("R")

LEAST_PLOT = {"width": 4, "height": 2}  # times the size of the font
_MOST_DRAFTS = 5
_STEPS = {"mm": 1, "cm": 0.1, "in": 0.05, "pt": 2}  # to which the least size is found
_LARGEST = 5000  # points
# How much wider than planned the text is in the families that are known to be wide.
_SPREADS = {"mono|courier|consol|menlo": 1.25, "verdana|dejavu|bitstream|montserrat": 1.1}


def box_of(options: Mapping[str, Any]) -> Box:
    """The box for a builder's options and the active theme, as yet with no outer size."""
    theme: Any = alt.theme.get()
    config = theme().get("config") or {}
    labels = [(config.get(part) or {}).get("labelFontSize") for part in ("axis", "axisX", "axisY", "legend")]
    style = (config.get("style") or {}).get("guide-label") or {}
    sizes = [size for size in (*labels, style.get("fontSize")) if isinstance(size, int | float) and size > 0]
    fonts = str([config.get("font"), style.get("font"), (config.get("axis") or {}).get("labelFont")]).lower()
    given, note = options.get("font_size"), options.get("note")
    return Box(
        font=float(given or max(sizes, default=STANDARD_FONT)),
        spread=next((spread for names, spread in _SPREADS.items() if re.search(names, fonts)), 1),
        themed=None if given else config,
        container=options.get("width") == "container",
        note=note if isinstance(note, str) else note is None or bool(note),
    )


def in_box(builder: Callable[P, R]) -> Callable[P, R]:
    """Give `font_size=`, `note=` and lengths their effect. The builder gets the pixels of its plot for a length."""

    @functools.wraps(builder)
    def call(*args: P.args, **options: P.kwargs) -> Any:
        box = box_of(options)
        lengths: Any = {side: options[side] for side in LEAST_PLOT if fits(options.get(side), Length)}
        if not lengths:
            return box.call(builder, *args, **options)
        if box.container:
            raise TwoToneError("A chart that fills its container has no size on paper. Give height= in pixels.")
        return _Fitting(lambda plot: builder(*args, **options | plot), box).figure(lengths)  # type: ignore[arg-type]

    return call


@dataclass(frozen=True)
class _Fitting:
    """`build` makes the chart for some pixels of the plot's width, its height or both."""

    build: Callable[[dict[str, int]], Any]
    box: Box

    def figure(self, lengths: dict[str, str]) -> alt.LayerChart:
        """The figure of these lengths. If it cannot be made, the error names lengths at which it can."""
        asked = {side: split_length(length) for side, length in lengths.items()}
        try:
            chart, messages = self._fitted({side: number * POINTS[unit] for side, (number, unit) in asked.items()})
        except TooSmallError as error:
            if error.side not in asked:
                raise
            raise TwoToneError(
                f"The figure does not fit in that size: it needs {self._least(asked, error)} or more. Use that, or "
                "make room with a smaller font_size=, with note=False or with fewer parts."
            ) from None
        for message in messages:
            warn(message)
        return chart

    def _least(self, asked: dict[str, tuple[float, str]], error: TooSmallError) -> str:
        """The least lengths that fit, as options in the user's units. They grow until they do, and then close in."""
        steps = {side: _STEPS[unit] * POINTS[unit] for side, (_, unit) in asked.items()}
        enough = {side: number * POINTS[unit] for side, (number, unit) in asked.items()}
        short: dict[str, int] = {}  # how many steps are too few

        def failure(points: dict[str, float]) -> TooSmallError | None:
            try:
                self._fitted(points)
            except TooSmallError as error:
                return error
            return None

        lacking: TooSmallError | None = error
        while lacking:
            if (side := lacking.side) not in asked or enough[side] > _LARGEST:
                raise lacking
            short[side] = math.floor(enough[side] / steps[side] + 1e-9)
            enough[side] = math.ceil(max(enough[side] + lacking.lacks, 1.2 * enough[side]) / steps[side]) * steps[side]
            lacking = failure(enough)
        for side, step in ((side, steps[side]) for side in short):
            while (middle := (short[side] + round(enough[side] / step)) // 2) > short[side]:
                if failure(enough | {side: middle * step}):
                    short[side] = middle
                else:
                    enough[side] = middle * step
        units = {side: asked[side][1] for side in short}
        return " and ".join(f"{side}='{enough[side] / POINTS[unit]:g}{unit}'" for side, unit in units.items())

    def _fitted(self, points: dict[str, float]) -> tuple[alt.LayerChart, list[str]]:
        """The figure and its warnings. Guides depend on the size of the plot, so it takes a few drafts."""
        inner = {side: round(size) - 2 * PADDING for side, size in points.items()}
        least = {side: math.ceil(LEAST_PLOT[side] * self.box.font) for side in inner}
        box = replace(self.box, **{side: max(inner[side], 1) for side in inner})  # type: ignore[arg-type]
        plot = {side: max(round(FIRST_SHARE * inner[side]), least[side], 8) for side in inner}
        for draft in range(1, _MOST_DRAFTS + 1):
            try:
                with held_warnings() as messages:
                    chart = box.call(self.build, plot)
            except TooSmallError as error:
                if draft > 1 or error.side not in plot:
                    raise
                plot[error.side] += math.ceil(error.lacks)  # which was only a guess
                with held_warnings() as messages:
                    chart = box.call(self.build, plot)
            with held_warnings():
                extent = measure(chart_spec(chart, validate=False))
            room, drawn = _room(extent, inner), {"width": extent.width, "height": extent.height}
            # Panels side by side are together wider than the width that was asked for.
            asked = {side: math.floor(room[side] * min(plot[side] / max(drawn[side], 1), 1)) for side in inner}
            asked = {side: max(asked[side], 8) for side in inner}
            placed = "width" not in inner or box.left == extent.left
            if placed and all(abs(asked[side] - plot[side]) <= 1 for side in inner):
                break
            plot, box = asked, replace(box, left=math.ceil(extent.left))
        for side in inner:
            if (lacks := max(least[side], 0.9 * drawn[side]) - room[side]) > 0:
                raise TooSmallError(f"The guides leave the plot no room, whatever its {side}=.", side, lacks)
        size = plot_size(extent, inner, stretches=_has_rows(chart))
        chart.width, chart.height = size.get("width", chart.width), size.get("height", chart.height)
        own: Any = chart.layer[-1]
        own.layer.append(frame_layer(replace(extent, **size), points, _has_rows(chart)))
        return chart, messages


def _room(extent: Footprint, inner: dict[str, int]) -> dict[str, float]:
    """What the guides leave for the plot."""
    guides = {"width": extent.left + extent.right, "height": extent.top + extent.bottom}
    return {side: inner[side] - guides[side] for side in inner}


def _has_rows(chart: alt.LayerChart) -> bool:
    """Rows may be stretched to any shape, unlike a map."""
    y = chart.layer[0].encoding._get("y")
    return isinstance(y, dict) and y.get("type") == "nominal"
