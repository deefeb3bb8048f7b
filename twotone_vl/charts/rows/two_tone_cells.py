"""A cell of a strip as rects: its upper part, its lower part and perhaps a line that marks it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from twotone_vl.charts.guides.two_tone_legend import GAP_COLOR, status_line
from twotone_vl.charts.vega.layers import Spec
from twotone_vl.charts.vega.text import literal
from twotone_vl.color.ramps import ink_on
from twotone_vl.transforms.scales.scale import Status
from twotone_vl.transforms.scales.scale_set import ValueColors

MARKED = (Status.MISSING, Status.BELOW, Status.ABOVE)
SOLID = "(item.opacity < 1 || item.fillOpacity < 1 ? 0 : 1)"  # Vega sets a mark's opacity before its position

_UPPER, _LINE = "datum.__part == '__upper'", "datum.__part == '__status'"


@dataclass(frozen=True)
class TwoToneCells:
    """Cells of these `colors` in strips that are `height` pixels high. One rect mark draws all their parts.

    Nothing may show between the parts at any zoom, so the upper reaches a pixel under the lower, unless it is faded.
    """

    colors: ValueColors
    height: int

    @cached_property
    def _marked(self) -> bool:
        return bool(np.isin(self.colors.status, MARKED).any())

    def fields(self) -> dict[str, Any]:
        """What the datum of each cell must hold."""
        colors = self.colors
        upper = np.where(colors.status == Status.MISSING, len(colors.colors), colors.upper)
        fields = {"__fraction": colors.fraction.round(4), "__upper": upper, "__lower": colors.lower}
        return fields | ({"__status": colors.status} if self._marked else {})

    @property
    def steps(self) -> list[Spec]:
        """Transforms that make a datum for each part that shows."""
        shown = f"{_UPPER} ? datum.__fraction < 1 : datum.__fraction > 0"
        shown = self._of_line(f"inrange(datum.__status, [{min(MARKED):d}, {max(MARKED):d}])", shown)
        parts = ["__upper", "__lower", *(["__status"] if self._marked else [])]
        return [{"fold": parts, "as": ["__part", "__color"]}, {"filter": shown}]

    @property
    def sides(self) -> tuple[str, str]:
        """The expressions for the top and the bottom of a part, in pixels from the top of its strip."""
        height, boundary = self.height, f"{self.height} * (1 - datum.__fraction)"
        tops, bottoms = (literal(side) for side in zip(*(status_line(each, height) for each in Status), strict=True))
        top, bottom = f"{_UPPER} ? 0 : {boundary}", f"{_UPPER} ? min({boundary} + {SOLID}, {height}) : {height}"
        return self._of_line(f"{tops}[datum.__status]", top), self._of_line(f"{bottoms}[datum.__status]", bottom)

    @property
    def fill(self) -> str:
        colors = self.colors.colors
        ink = f"{literal([*map(ink_on, colors), GAP_COLOR])}[datum.__fraction ? datum.__lower : datum.__upper]"
        return self._of_line(ink, f"{literal([*colors, 'transparent'])}[datum.__color]")

    def _of_line(self, line: str, otherwise: str) -> str:
        return f"{_LINE} ? {line} : {otherwise}" if self._marked else otherwise
