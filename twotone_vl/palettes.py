"""Palettes, and a check of whether one can be trusted.

Every palette is a `Palette`: give it to any chart as `palette=`, or use its `scale()` in a chart of your own.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import numpy as np

from twotone_vl.color.categories import MOST_CATEGORIES, categorical
from twotone_vl.color.logluv import decode_logluv, encode_logluv, tone_map
from twotone_vl.color.makers import blue_white_red, cyclic, diverging, grayscale, heat, hsv, logluv, rainbow, sequential
from twotone_vl.color.palette import MOST_COLORS, Count, Kind, Palette
from twotone_vl.color.ramps import PaletteLike, Ramp, get_ramp
from twotone_vl.color.regions import assign, neighbors, smallest_distance
from twotone_vl.color.rules import Finding, in_grayscale, judge
from twotone_vl.errors import TwoToneError
from twotone_vl.options import Range, checked, is_list

if TYPE_CHECKING:
    import altair as alt

__all__ = [
    "Palette",
    "Report",
    "assign",
    "blue_white_red",
    "categorical",
    "check",
    "cyclic",
    "decode_logluv",
    "diverging",
    "encode_logluv",
    "get",
    "grayscale",
    "greyscale",
    "heat",
    "hsv",
    "logluv",
    "neighbors",
    "rainbow",
    "sequential",
    "smallest_distance",
    "tone_map",
]

greyscale = grayscale


@dataclass(frozen=True, repr=False)
class Report:
    """What `check` found. It is true if the palette keeps every rule, and prints as a table.

    `grayscale` is the finding on gray print. It is among the `findings` only if it was asked for as a rule.
    """

    name: str
    palette: Palette
    findings: tuple[Finding, ...]
    grayscale: Finding

    @property
    def failed(self) -> list[str]:
        """The names of the rules that are broken."""
        return [finding.rule for finding in self.findings if not finding.passed]

    @property
    def passed(self) -> bool:
        return not self.failed

    def __bool__(self) -> bool:
        return self.passed

    @property
    def verdict(self) -> str:
        outcome = "passes" if self.passed else f"fails {len(self.failed)} of {len(self.findings)} rules"
        return f"{self.name} ({self.palette.kind}, {len(self.palette)} colors) {outcome}"

    def __repr__(self) -> str:
        return "\n".join([self.verdict, *(f"  {mark:<5} {one.rule:<13} {one.detail}" for mark, one in self._rows)])

    @property
    def _rows(self) -> list[tuple[str, Finding]]:
        rows = [("ok" if one.passed else "FAIL", one) for one in self.findings]
        return rows if self.grayscale in self.findings else [*rows, ("note", self.grayscale)]

    def chart(self) -> "alt.LayerChart":
        """A preview: the colors with each kind of vision and in gray, their lightness, and the findings."""
        from twotone_vl.charts.palette import preview

        return preview(self.palette, self._rows, self.verdict)


@checked
def get(palette: PaletteLike, *, n: Count | None = None) -> Palette:
    """The colors of anything that a chart takes as `palette=`.

    Parameters
    ----------
    palette
        A name, such as 'ember' or 'viridis_r', or CSS colors.
    n
        How many colors. By default, all of a list or a categorical palette, and about 256 of a named ramp.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> tt.palettes.get("viridis", n=2)
    ('#440154', '#fde725')
    """
    return _sample(palette, None, n, None)


@checked
def check(
    colors: PaletteLike,
    *,
    kind: Kind | None = None,
    n: Count | None = None,
    center: Annotated[float, Range(0)] | None = None,
    grayscale: bool = False,
) -> Report:
    """Check a palette's extremes, lightness, hues, middle and neighbours, also under color blindness.

    Parameters
    ----------
    colors
        A palette, its name, or CSS colors from low to high.
    kind
        What the colors are to show. By default, the palette's own kind, or sequential for a plain list.
    n
        Judge this many steps. By default, a list as it is, and a named ramp as continuous.
    center
        The index of the middle color of a diverging scale that is used off-center.
    grayscale
        Count it as a broken rule if colors merge in gray print. Otherwise the report only notes them.

    Returns
    -------
    Report
        With `passed`, the names of the `failed` rules, all `findings`, the one on `grayscale`, and a preview `chart()`.

    Notes
    -----
    Color blindness is simulated at full strength. No rule can tell whether a color's usual meaning suits the data.

    Examples
    --------
    >>> import twotone_vl as tt
    >>> tt.palettes.check("viridis").passed
    True
    >>> "lightness" in tt.palettes.check(tt.palettes.rainbow()).failed
    True
    """
    palette = _sample(colors, kind, n, center)
    if len(palette) < 2:
        raise TwoToneError("A check needs at least two colors.")
    if palette.kind == "categorical" and len(palette) > MOST_CATEGORIES:
        raise TwoToneError(f"At most {MOST_CATEGORIES} categories can be checked. Give fewer colors, or n=.")
    if center is not None and (palette.kind != "diverging" or center > len(palette) - 1):
        raise TwoToneError(f"center= needs kind='diverging', and an index from 0 to {len(palette) - 1}.")
    gray = in_grayscale(palette, palette.kind)
    findings = (*judge(palette, palette.kind, center), *[gray] * grayscale)
    return Report(colors if isinstance(colors, str) else "The palette", palette, findings, gray)


def _sample(palette: PaletteLike, kind: str | None, n: int | None, center: float | None) -> Palette:
    """Lists are taken as they are, unless `n` asks for another number of colors. Ramps are sampled as by a chart."""
    if is_list(palette) and len(palette) > MOST_COLORS:
        raise TwoToneError(f"A palette has at most {MOST_COLORS:,} colors, not {len(palette):,}. Give fewer.")
    ramp = get_ramp(palette)
    kind, stops = kind or ("sequential" if ramp.kind == "list" else ramp.kind), ramp.stops
    closed = kind == "cyclic" and stops[0] == stops[-1] and len(stops) > 2
    if ramp.kind == "categorical":
        if n is not None and n > len(stops):
            raise TwoToneError(f"The palette has only {len(stops)} colors. Use n={len(stops)} or fewer.")
        return Palette(stops[:n], kind)
    if n is None and (not isinstance(palette, str) or "(" in palette):
        return Palette(stops[: len(stops) - closed], kind)
    n = n or 256 - (kind == "diverging")
    if kind == "cyclic":
        return Palette(Ramp(stops if closed else (*stops, stops[0]), kind).at(np.arange(n) / n), kind)
    return Palette(ramp.colors(n, center), kind)
