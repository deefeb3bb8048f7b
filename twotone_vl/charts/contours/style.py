"""The options that say what is drawn of the contours."""

from dataclasses import dataclass
from typing import Literal

from twotone_vl.errors import TwoToneError, warn_unused

ContourRender = Literal["auto", "paths", "raster"]
Hover = Literal["contours", "samples"]


@dataclass(frozen=True)
class ContourStyle:
    filled: bool
    heatmap: bool
    lines: bool
    labels: bool
    closed: bool
    line_color: str | None
    opacity: float
    hover: Hover | None
    render: ContourRender

    def __post_init__(self) -> None:
        if self.filled and self.heatmap:
            raise TwoToneError("Filled bands would hide the heatmap. Leave out filled= or heatmap=.")
        if not (self.colored or self.lines):
            raise TwoToneError("With no lines and no fill there is nothing to draw. Leave out lines= or filled=.")
        if not self.lines:
            warn_unused("with lines=False", closed=self.closed, line_color=self.line_color)
        elif self.render == "raster":
            warn_unused("with render='raster'", closed=self.closed, line_color=self.filled and self.line_color)
        if self.render == "raster" or not (self.lines or self.filled):
            warn_unused("on an image, where tooltips give samples", hover=self.hover == "contours")
        warn_unused("with no fill and no heatmap", opacity=self.opacity != 1 and not self.colored)

    @property
    def colored(self) -> bool:
        return self.filled or self.heatmap
