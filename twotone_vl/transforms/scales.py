"""A two-tone scale: thresholds with a color each (Saito et al. 2005, section 3.1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Annotated, Literal

import numpy as np

from twotone_vl.color.ramps import PaletteLike, get_ramp
from twotone_vl.data.frames import Floats, Ints
from twotone_vl.errors import TwoToneError
from twotone_vl.limits import MAX_INTERVALS
from twotone_vl.options import Range, is_list
from twotone_vl.transforms import thresholds as th

Levels = Annotated[int, Range(1, MAX_INTERVALS)] | Sequence[float]
ScaleKind = Literal["linear", "log"]
Base = Annotated[float, Range(1.01, 1e100)]

ZERO_COLOR = "#e9e9ec"


class Status(IntEnum):
    OK = 0
    MISSING = 1
    BELOW = 2
    ABOVE = 3
    ZERO = 4  # on a log scale


@dataclass(frozen=True)
class Coloring:
    """The options that decide a scale."""

    levels: Levels = 6
    scale: ScaleKind = "linear"
    base: float | None = None
    palette: PaletteLike | None = None

    def __post_init__(self) -> None:
        if self.base is not None and self.scale != "log":
            raise TwoToneError("base= is the base of a log scale. Add scale='log', or leave base= out.")


@dataclass(frozen=True)
class Scale:
    """Rising thresholds and their colors. `center` is the place among them from which colors diverge."""

    kind: ScaleKind
    thresholds: tuple[float, ...]
    colors: tuple[str, ...]
    center: float | None = None

    @property
    def intervals(self) -> int:
        return len(self.thresholds) - 1

    def locate(self, values: Floats) -> tuple[Ints, Floats, Ints]:
        """Each value's interval, its fraction of the way through that interval, and its `Status`."""
        edges = np.array(self.thresholds)
        status = np.zeros(len(values), np.int8)
        slack = np.abs(edges[[0, -1]]) * 1e-15
        status[values < edges[0] - slack[0]] = Status.BELOW
        status[values - slack[1] > edges[-1]] = Status.ABOVE
        status[np.isnan(values)] = Status.MISSING
        if self.kind == "log":
            status[values == 0] = Status.ZERO
        values = np.clip(np.nan_to_num(values, nan=edges[0]), edges[0], edges[-1])
        interval = np.minimum(np.searchsorted(edges, values, "right") - 1, self.intervals - 1)
        values, edges = (np.log(values), np.log(edges)) if self.kind == "log" else (values / 2, edges / 2)
        return interval, (values - edges[interval]) / np.diff(edges)[interval], status


def fit_scale(values: Floats, coloring: Coloring, name: str, *, exact: bool = False) -> Scale:
    """The scale for some values. With `exact`, it has just the count of intervals that was asked for."""
    values = values[~np.isnan(values)]
    if coloring.scale == "log":
        check_not_negative(values, name)
        values = values[values > 0]
    thresholds = _thresholds(values if len(values) else np.ones(1), coloring, exact)
    center = None
    if not exact and thresholds[0] < 0 < thresholds[-1]:
        center = float(np.interp(0, thresholds, np.arange(len(thresholds))))
    default = "ember" if center is None else "balance"
    ramp = get_ramp(default if coloring.palette is None else coloring.palette)
    return Scale(coloring.scale, tuple(thresholds), tuple(ramp.colors(len(thresholds), center)), center)


def check_not_negative(values: Floats, name: str) -> None:
    if (negative := values[values < 0]).size:
        raise TwoToneError(
            f"A log scale cannot show negative values, and {name!r} has {len(negative):,}, down to "
            f"{negative.min():g}. Use scale='linear', or mark them as missing."
        )


def _thresholds(values: Floats, coloring: Coloring, exact: bool) -> list[float]:
    if is_list(coloring.levels):
        thresholds = th.given_thresholds(coloring.levels)  # type: ignore[arg-type]
        if coloring.scale == "log" and thresholds[0] <= 0:
            raise TwoToneError("On a log scale the thresholds in levels= must be above 0. Zero has its own look.")
        return thresholds
    count, low, high = int(coloring.levels), values.min(), values.max()  # type: ignore[arg-type]
    if coloring.scale == "linear":
        return th.exactly(low, high, count) if exact else th.round_thresholds(low, high, count)
    thresholds = th.log_thresholds(low, high, count, coloring.base)
    if exact:
        return np.geomspace(thresholds[0], thresholds[-1], count + 1).tolist()
    return thresholds
