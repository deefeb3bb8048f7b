"""A two-tone scale: thresholds with a color each (Saito et al. 2005, section 3.1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Annotated, Any, Literal

import numpy as np

from twotone_vl.color.ramps import HUE_FAMILIES, PaletteLike, get_ramp
from twotone_vl.data.frames import Floats, Ints
from twotone_vl.errors import TwoToneError
from twotone_vl.limits import MAX_INTERVALS
from twotone_vl.options import Range, is_list
from twotone_vl.transforms.scales import thresholds as th

Levels = Annotated[int, Range(1, MAX_INTERVALS)] | Sequence[float]
ScaleKind = Literal["linear", "log", "periodic", "circular"]
Base = Annotated[float, Range(1.01, 1e100)]
Positive = Annotated[float, Range(1e-300)]
Breaks = Literal["round", "quantile", "robust"]
Origin = float | Literal["first", "mean", "median"]

ZERO_COLOR = "#e9e9ec"


class Status(IntEnum):
    OK = 0
    MISSING = 1
    BELOW = 2
    ABOVE = 3
    ZERO = 4  # on a log scale


@dataclass(frozen=True)
class Coloring:
    """The options that decide a scale. `family` is the ramp to use if nothing calls for another."""

    levels: Any = None
    scale: ScaleKind = "linear"
    base: float | None = None
    palette: PaletteLike | None = None
    period: float | None = None
    breaks: Breaks = "round"
    origin: Origin | None = None
    family: str = "ember"

    def __post_init__(self) -> None:
        for option, used, scales in (
            ("base=", self.base is not None, ["log"]),
            ("period=", self.period is not None, ["periodic", "circular"]),
            ("origin=", self.origin is not None, ["linear"]),
            (f"breaks={self.breaks!r}", self.breaks != "round", ["linear"]),
        ):
            if used and self.scale not in scales:
                raise TwoToneError(f"{option} does not apply to a {self.scale} scale. Use scale={scales[0]!r}.")
        if is_list(self.levels) and (self.breaks != "round" or self.period is not None):
            raise TwoToneError("breaks= and period= choose thresholds. Leave them out, or give levels= a count.")

    @property
    def count(self) -> int:
        return int(self.levels or (4 if self.scale == "circular" else 6))

    @property
    def circle(self) -> float | None:
        """A full turn, if the values are directions."""
        if self.scale != "circular":
            return None
        return float(np.ptp(self.levels) if is_list(self.levels) else self.period or 360)


@dataclass(frozen=True)
class Scale:
    """Rising thresholds and their colors. `center` is the place among them from which colors diverge.

    The thresholds of a periodic or circular scale span one cycle, and its last color is its first.
    """

    kind: ScaleKind
    thresholds: tuple[float, ...]
    colors: tuple[str, ...]
    center: float | None = None

    @property
    def intervals(self) -> int:
        return len(self.thresholds) - 1

    @property
    def repeats(self) -> bool:
        return self.kind in ("periodic", "circular")

    def locate(self, values: Floats) -> tuple[Ints, Floats, Ints]:
        """Each value's interval, its fraction of the way through that interval, and its `Status`.

        On a periodic scale, intervals are counted on through the cycles.
        """
        edges = np.array(self.thresholds)
        status = np.where(np.isnan(values), Status.MISSING, Status.OK).astype(np.int8)
        values, cycles = np.nan_to_num(values, nan=edges[0]), np.zeros(1)
        if self.repeats:
            cycles = np.floor((values - edges[0]) / np.ptp(edges) + 1e-12)
            values = values - cycles * np.ptp(edges)
        else:
            slack = np.abs(edges[[0, -1]]) * 1e-15
            status[values < edges[0] - slack[0]] = Status.BELOW
            status[values - slack[1] > edges[-1]] = Status.ABOVE
        if self.kind == "log":
            status[values == 0] = Status.ZERO
        values = np.clip(values, edges[0], edges[-1])
        interval = np.minimum(np.searchsorted(edges, values, "right") - 1, self.intervals - 1)
        values, edges = self._stretch(values), self._stretch(edges)
        fraction = (values - edges[interval]) / np.diff(edges)[interval]
        if self.kind == "periodic":
            interval = interval + np.clip(cycles, -1e15, 1e15).astype(np.int64) * self.intervals
        return interval, fraction, status

    def values_at(self, places: Any) -> Floats:
        """The values at places that are counted in intervals from the first threshold."""
        stretched = np.interp(places, np.arange(self.intervals + 1), self._stretch(np.array(self.thresholds)))
        return np.exp(stretched) if self.kind == "log" else stretched * 2

    def _stretch(self, values: Floats) -> Floats:
        return np.log(values) if self.kind == "log" else values / 2  # halves cannot overflow when subtracted


def fit_scale(values: Floats, coloring: Coloring, name: str, *, exact: bool = False) -> Scale:
    """The scale for some values. With `exact`, scales of different values differ in their thresholds alone."""
    values = values[~np.isnan(values)]
    if coloring.scale == "log":
        check_not_negative(values, name)
        values = values[values > 0]
    origin = 0.0 if isinstance(coloring.origin, str) else coloring.origin
    thresholds = _thresholds(values if len(values) else np.ones(1), coloring, origin, exact)
    center, default = None, coloring.family
    if coloring.scale in ("periodic", "circular"):
        default = "cycle" if coloring.scale == "periodic" else "compass"
        return Scale(coloring.scale, tuple(thresholds), _cycle(coloring.palette, default, len(thresholds) - 1))
    if origin is not None or (not exact and thresholds[0] < 0 < thresholds[-1]):
        center = float(np.interp(origin or 0, thresholds, np.arange(len(thresholds))))
        default = "balance" if center > 0 else default
    ramp = get_ramp(default if coloring.palette is None else coloring.palette)
    colors = ramp.colors(len(thresholds), center)
    if coloring.scale == "log" and (default if coloring.palette is None else str(coloring.palette)) in HUE_FAMILIES:
        colors = ramp.at(np.linspace(0.15, 1, len(thresholds)))  # the palest colors would pass for zero's
    return Scale(coloring.scale, tuple(thresholds), tuple(colors), center)


def _cycle(palette: PaletteLike | None, default: str, intervals: int) -> tuple[str, ...]:
    """Colors that end as they start."""
    if intervals < 3:
        raise TwoToneError("Colors that repeat need at least three intervals to be told apart. Use more levels=.")
    ramp = get_ramp(default if palette is None else palette)
    closed = ramp.kind == "cyclic" or ramp.stops[0] == ramp.stops[-1]
    colors = ramp.colors(intervals + 1)[:-1] if closed else ramp.colors(intervals)
    return (*colors, colors[0])


def check_not_negative(values: Floats, name: str) -> None:
    if (negative := values[values < 0]).size:
        raise TwoToneError(
            f"A log scale cannot show negative values, and {name!r} has {len(negative):,}, down to "
            f"{negative.min():g}. Use scale='linear', or mark them as missing."
        )


def _thresholds(values: Floats, coloring: Coloring, origin: float | None, exact: bool) -> list[float]:
    if is_list(coloring.levels):
        thresholds = th.given_thresholds(coloring.levels)
        if coloring.scale == "log" and thresholds[0] <= 0:
            raise TwoToneError("On a log scale the thresholds in levels= must be above 0. Zero has its own look.")
        return thresholds
    count = coloring.count
    if period := coloring.circle or coloring.period:
        return [float(f"{period * i / count:.15g}") for i in range(count + 1)]
    if coloring.scale == "periodic":  # about three cycles in all
        return th.exactly(0, np.ptp(values) / 3, count)
    if coloring.scale == "log":
        thresholds = th.log_thresholds(values.min(), values.max(), count, coloring.base)
        return np.geomspace(thresholds[0], thresholds[-1], count + 1).tolist() if exact else thresholds
    if coloring.breaks == "quantile":
        if exact:
            raise TwoToneError("breaks='quantile' needs a legend for each scale, so it cannot have scale_by='series'.")
        return th.quantile_thresholds(values, count, origin)
    low, high = th.robust_range(values) if coloring.breaks == "robust" else (values.min(), values.max())
    if origin is None:
        return th.exactly(low, high, count) if exact else th.round_thresholds(low, high, count)
    low, high = min(low - origin, 0), max(high - origin, 0)
    if exact:
        half = th.exactly(0, max(-low, high), max(1, count // 2))
        offsets = [-offset for offset in half[:0:-1]] + half
    else:
        offsets = th.round_thresholds(low, high, count)
    return [float(f"{origin + offset:.15g}") if offset else float(origin) for offset in offsets]
