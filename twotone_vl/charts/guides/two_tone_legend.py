"""The legend of strips and ribbons, and the marks for gaps and clamped values that it explains."""

from collections.abc import Collection

import numpy as np

from twotone_vl.charts.guides.legend import Legend, state_legend, status_caption
from twotone_vl.charts.guides.legend_shapes import HEIGHT, TOP, LegendEntry, polygon
from twotone_vl.charts.vega.box import sized
from twotone_vl.charts.vega.text import Caption, number_captions
from twotone_vl.color.ramps import ink_on
from twotone_vl.transforms.ribbon import ribbon_pieces
from twotone_vl.transforms.scales.scale import ZERO_COLOR, Scale, Status

GAP_COLOR = "#9a9a9a"
COMPASS = {0: "N", 90: "E", 180: "S", 270: "W", 360: "N"}


def status_line(status: Status, height: int) -> tuple[int, int]:
    """The top and bottom of the line that marks a value in a strip of this height.

    A gap is bare background with a thin line through it, which no palette can imitate. A clamped value has a
    contrasting line along the edge by which it left the scale.
    """
    if status == Status.MISSING:
        return height // 2, height // 2 + 1
    thickness = 2 if height >= 10 else 1  # and as far from the edge, or it could pass for background
    top = thickness if status == Status.ABOVE else height - 2 * thickness
    return top, top + thickness


def two_tone_legend(
    title: str,
    scale: Scale,
    statuses: Collection[Status],
    room: float,
    *,
    style: str = "two-tone",
    negative: str = "mirror",
    value_format: str | None = None,
    alone: bool = True,
    numbered: bool = True,
) -> Legend:
    """The ramp in the chart's own style, and a key for each of the `statuses`.

    A legend that is `alone` is wider, and reads one value as an example. One that is not `numbered` stands for the
    scales of many series.
    """
    if scale.states:
        states = state_legend(title, scale)
        if Status.MISSING in statuses:
            states.add_swatch("no data", GAP_COLOR, "M-1,-0.05H1V0.05H-1Z")
        return states
    legend, labels = Legend(title), number_captions(scale.thresholds, value_format)
    compass = scale.kind == "circular" and (scale.thresholds[0], scale.thresholds[-1]) == (0, 360)
    if compass:
        names = [f"{COMPASS[int(t)]} " if t in COMPASS else "" for t in scale.thresholds]
        labels = [Caption.join(name, label, "°") for name, label in zip(names, labels, strict=True)]
    elif not numbered:
        labels = [Caption(text) for text in ("low", *[""] * (scale.intervals - 1), "high")]
    two_tone, mirrored = style in ("two-tone", "horizon"), (style, negative) == ("horizon", "mirror")
    legend.add_ramp(
        scale,
        labels,
        room,
        two_tone=two_tone,
        mirrored=(scale.center or 0) * mirrored,
        step=40 if alone else 30,
        value_format=value_format,
        numbered=numbered,
    )
    if scale.top_fill:
        legend.add_key(labels[-1], (scale.fills[-1], 0, HEIGHT))
    if Status.ZERO in statuses:
        legend.add_key("0", (ZERO_COLOR, 0, HEIGHT))
    for status, end in ((Status.BELOW, 0), (Status.ABOVE, -1)):
        if status in statuses:
            color = (scale.colors if two_tone else scale.fills)[end]
            label = status_caption(status, labels if numbered else [Caption("the range")])
            legend.add_key(label, (color, 0, HEIGHT), (ink_on(color), *status_line(status, HEIGHT)))
    if Status.MISSING in statuses:
        legend.add_key("no data", (GAP_COLOR, *status_line(Status.MISSING, HEIGHT)))
    if compass:
        _add_compass(legend, scale)
    elif alone and numbered and style == "two-tone" and scale.kind != "log" and sized(legend.width + 180) < room:
        i = scale.intervals // 2
        half = number_captions([float(scale.values_at(i + 0.5)), *scale.thresholds], value_format)[0]
        label = Caption.join(half, " is halfway from ", labels[i], " to ", labels[i + 1])
        legend.add_key(label, (scale.colors[i], 0, HEIGHT), (scale.colors[i + 1], HEIGHT / 2, HEIGHT))
    return legend


def _add_compass(legend: Legend, scale: Scale) -> None:
    """The same ramp bent into a ring, with north at the top."""
    center, degrees = np.array([legend.start_key() + 24, TOP + 2]), np.linspace(0, 360, 73)
    outward = np.column_stack([np.sin(np.radians(degrees)), -np.cos(np.radians(degrees))])
    pieces = ribbon_pieces(center + 11 * outward, degrees, scale, 8, closed=True)
    legend.entries += [LegendEntry(piece.color, polygon(piece.outline)) for piece in pieces]
    legend.entries.append(LegendEntry(GAP_COLOR, "", Caption("north is up"), center[0]))
    legend.width = center[0] + 24
