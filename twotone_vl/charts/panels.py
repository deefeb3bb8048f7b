"""Figures of a stated size as they are saved: alone, or as the panels of a larger one.

Each has an unseen frame, which takes up what its guides leave and records the size. Since it was built, the user may
have given it a title, a layer or a neighbour, so it is measured again.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace

from twotone_vl.charts.guides.heading import CAPTION
from twotone_vl.charts.guides.margins import at, box_layer
from twotone_vl.charts.vega.box import PADDING
from twotone_vl.charts.vega.drawing import Footprint, measure
from twotone_vl.charts.vega.layers import Spec, expr, inline
from twotone_vl.converter import ConverterError
from twotone_vl.errors import TwoToneError

_FRAME = "Frame: "  # starts the description of a frame
_JOINS = ("hconcat", "vconcat", "concat")
_SHARED = ("config", "data", "datasets", "params")  # what a panel needs of the chart around it
_SLACK = 3  # the pixels by which any plot may be stretched


def plot_size(extent: Footprint, inner: Mapping[str, float], stretches: bool) -> dict[str, float]:
    """The sides of the plot that fill the `inner` ones of a figure. Unless it `stretches`, it keeps its shape."""
    guides = {"width": extent.left + extent.right, "height": extent.top + extent.bottom}
    room = {side: inner[side] - guides[side] for side in inner}
    drawn = {"width": extent.width, "height": extent.height}
    if stretches or all(abs(room[side] - drawn[side]) <= _SLACK for side in room):
        return room
    if (shrink := min(room[side] / drawn[side] for side in room)) < 1:
        return {side: min(round(drawn[side] * shrink), room.get(side, drawn[side])) for side in drawn}
    return {}


def frame_layer(extent: Footprint, points: Mapping[str, float], stretches: bool) -> Spec:
    """The frame of a figure whose outer width or height is some `points`."""
    right = round(points["width"]) - 2 * PADDING - extent.left if "width" in points else 0
    bottom = round(points["height"]) - 2 * PADDING - extent.top if "height" in points else 0
    facts = json.dumps({"points": points, "extent": asdict(extent), "stretches": stretches})
    rect = box_layer(at(x=-extent.left, x2=right, y=0, y2=bottom), fill="transparent", strokeWidth=0)
    return {"description": _FRAME + facts, "layer": [{"data": inline([{}]), **rect}]}


def on_paper(spec: Spec) -> bool:
    """Whether a chart has a part whose size is a length."""
    return bool(described(spec, _FRAME))


def described(view: Spec, start: str) -> list[Spec]:
    """The layers, at any depth, whose descriptions start like this."""
    return [layer for layer in _views(view) if "layer" in layer and layer.get("description", "").startswith(start)]


def _views(view: Spec) -> Iterator[Spec]:
    yield view
    for inner in (
        *(each for key in ("layer", *_JOINS) for each in view.get(key, [])),
        *filter(None, [view.get("spec")]),
    ):
        yield from _views(inner)


@dataclass
class _Figure:
    """A `view` with a `frame`."""

    view: Spec
    frame: Spec
    points: dict[str, float]
    extent: Footprint
    stretches: bool

    @classmethod
    def of(cls, view: Spec, around: Spec) -> "_Figure | None":
        if "layer" not in view or len(frames := described(view, _FRAME)) != 1:
            return None
        facts = json.loads(frames[0]["description"].removeprefix(_FRAME))
        frames[0]["layer"][0]["encoding"] |= at(x=0, x2=0, y2=0)
        try:
            extent = measure(around | view)
        except ConverterError:  # it depends on another panel
            extent = Footprint(**facts["extent"])
        figure = cls(view, frames[0], facts["points"], extent, facts["stretches"])
        figure._move_heading("x", facts["extent"]["left"] - extent.left)
        return figure

    def reach_left(self, left: float) -> None:
        self._move_heading("x", self.extent.left - left)
        self.extent = replace(self.extent, left=left)

    def reach_up(self, top: float, offset: float) -> None:
        """Raise the legends, and the title with them, or else the title alone, whose usual `offset` is given."""
        pixels, self.extent = top - self.extent.top, replace(self.extent, top=top)
        if any("legendY" in legend for legend in self._legends()):
            self._move_heading("y", -pixels)
        elif title := self.view.get("title"):
            title = title if isinstance(title, dict) else {"text": title}
            self.view["title"] = title | {"offset": title.get("offset", offset) + pixels}

    def end_with(self, others: Sequence["_Figure"], side: str, margin: str) -> None:
        """Let the plot end where those of the same `side` do, unless their `margin` holds much more than an axis."""
        if self.stretches and side in self.points:
            margins = (getattr(each.extent, margin) for each in others if each.points.get(side) == self.points[side])
            most = getattr(self.extent, margin) + getattr(self.extent, side) / 4
            self.extent = replace(self.extent, **{margin: max(own for own in margins if own <= most)})

    def _encodings(self) -> list[Spec]:
        """Those of the legends and the notes, if the width is stated. They then start at the figure's left edge."""
        headings = described(self.view, CAPTION) if "width" in self.points else []
        return [layer["encoding"] for heading in headings for layer in _views(heading) if "encoding" in layer]

    def _legends(self) -> list[Spec]:
        legends = (encoding.get("color", {}).get("legend") for encoding in self._encodings())
        return [legend for legend in legends if legend and legend.get("orient") == "none"]

    def _move_heading(self, along: str, pixels: float) -> None:
        places = [(legend, f"legend{along.upper()}") for legend in self._legends()]
        places += [(encoding[along], "value") for encoding in self._encodings() if "color" not in encoding]
        for holder, key in places:
            if key in holder:
                own = holder[key]
                holder[key] = expr(f"{own['expr']} + {pixels}") if isinstance(own, dict) else own + pixels

    def fit(self) -> None:
        inner = {side: round(size) - 2 * PADDING for side, size in self.points.items()}
        size = plot_size(self.extent, inner, self.stretches)
        for side, pixels in size.items():
            if pixels < getattr(self.extent, side) / 2:
                raise TwoToneError(
                    f"What was added to a figure, or the guides of the panel beside it, leave its plot less than half "
                    f"of its {side}. Give it a larger {side}=, or the panels more alike guides."
                )
        self.view |= size
        self.frame |= frame_layer(replace(self.extent, **size), self.points, self.stretches)


def fit_figures(spec: Spec) -> None:
    """Give the figures in a spec their sizes, and make those of joined ones add up. Plots and titles are aligned."""
    for figure in _aligned(spec, {}) if on_paper(spec) else []:
        figure.fit()


def _aligned(view: Spec, around: Spec) -> list[_Figure]:
    around = around | {key: view[key] for key in _SHARED if key in view}
    if "spec" in view and on_paper(view):
        raise TwoToneError(
            "A facet repeats a chart, so a length cannot be the size of the whole. Give width= and height= in pixels, "
            "or build each panel with its own length and join them with | or &."
        )
    if (join := next((key for key in _JOINS if key in view), None)) is None:
        return list(filter(None, [_Figure.of(view, around)]))
    parts = [_aligned(inner, around) for inner in view[join]]
    if any(parts):
        view.setdefault("spacing", 2 * PADDING)
    columns = {"hconcat": len(parts), "vconcat": 1}.get(join) or view.get("columns", len(parts))
    firsts = [(i, part[0]) for i, part in enumerate(parts) if part and part[0].view is view[join][i]]
    offset = around.get("config", {}).get("title", {}).get("offset", 4)
    for i, figure in firsts:
        row = [each for j, each in firsts if j // columns == i // columns]
        column = [each for j, each in firsts if j % columns == i % columns]
        figure.reach_up(max(each.extent.top for each in row), offset)
        figure.reach_left(max(each.extent.left for each in column))
        figure.end_with(row, "height", "bottom")
        figure.end_with(column, "width", "right")
    if join != "concat":
        _round_together([figure for _, figure in firsts], "width" if join == "hconcat" else "height")
    return [figure for part in parts for figure in part]


def _round_together(figures: Sequence[_Figure], side: str) -> None:
    """Give the sides whole points, so that their sum is off by no more than one of them would be."""
    total = 0.0
    for figure in figures:
        if side in figure.points:
            before, total = total, total + figure.points[side]
            figure.points[side] = round(total) - round(before)
