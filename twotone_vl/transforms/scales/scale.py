"""The one map from values to colors, and the options that decide it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Annotated, Any, Literal

import numpy as np

from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.errors import TwoToneError
from twotone_vl.limits import MAX_INTERVALS
from twotone_vl.options import Range, is_list, pick
from twotone_vl.transforms.scales.rounding import noise

Levels = Annotated[int, Range(1, MAX_INTERVALS)] | Sequence[float]
ScaleKind = Literal["linear", "log", "periodic", "circular"]
SeriesScale = Literal["linear", "log", "periodic", "circular", "nominal", "auto"]  # of strips and color lines
Base = Annotated[float, Range(1.01, 1e100)]
Positive = Annotated[float, Range(1e-300)]
Breaks = Literal["round", "quantile", "robust"]
Origin = float | Literal["first", "mean", "median", "min", "midpoint"]
ScaleBy = Literal["all", "series", "variable"]
Style = Literal["two-tone", "discrete", "continuous", "horizon"]
Negative = Literal["mirror", "hang"]

ZERO_COLOR = "#e9e9ec"

_BY_VARIABLE = ("levels", "scale", "base", "palette", "period", "breaks", "origin", "states")


class Status(IntEnum):
    OK = 0
    MISSING = 1
    BELOW = 2
    ABOVE = 3
    ZERO = 4  # on a log scale


@dataclass(frozen=True)
class ScaleOptions:
    """The user's options, under their public names. Those up to `origin` may be dicts by variable; see `of`.

    `default_palette` is used if neither `palette` nor the values call for another. `states` are the names behind
    the codes of a nominal scale, and are filled in by `encode_states`. `automatic` are the columns whose scale was left
    to 'auto'.
    """

    levels: Any = None
    scale: Any = "linear"
    base: Any = None
    palette: Any = None
    period: Any = None
    breaks: Any = "round"
    origin: Any = None
    scale_by: ScaleBy | None = None
    style: Style = "two-tone"
    negative: Negative = "mirror"
    default_palette: str = "ember"
    states: Any = ()
    automatic: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.dicts:
            if self.scale_by == "all":
                raise TwoToneError("Options for each variable need a scale for each. Leave scale_by= out.")
            return
        for option, used, scales in (
            ("base=", self.base is not None, ["log"]),
            ("period=", self.period is not None, ["periodic", "circular"]),
            ("origin=", self.origin is not None, ["linear"]),
            (f"breaks={self.breaks!r}", self.breaks != "round", ["linear"]),
        ):
            if used and self.scale not in scales:
                raise TwoToneError(f"{option} does not apply to a {self.scale} scale. Use scale={scales[0]!r}.")
        if self.scale == "nominal":
            for option, used in (
                ("levels=", self.levels is not None),
                ("scale_by='series'", self.scale_by == "series"),
                (f"style={self.style!r}", self.style in ("continuous", "horizon")),
            ):
                if used:
                    raise TwoToneError(f"On a nominal scale each state has one color. Leave {option} out.")
        if is_list(self.levels) and (self.breaks != "round" or self.period is not None):
            raise TwoToneError("breaks= and period= choose thresholds. Leave them out, or give levels= a count.")

    @property
    def dicts(self) -> dict[str, Mapping[str, Any]]:
        """The options that are given by variable. The palette of a nominal scale is by state instead."""
        names = [name for name in _BY_VARIABLE if name != "palette" or self.scale != "nominal"]
        return {name: option for name in names if isinstance(option := getattr(self, name), Mapping)}

    def of(self, variable: str) -> "ScaleOptions":
        """The options for one variable."""
        own = {name: pick(option, variable, getattr(ScaleOptions, name)) for name, option in self.dicts.items()}
        options = replace(self, **own)
        if options.dicts:
            raise TwoToneError(f"A dict in palette= for {variable!r} names states, so it needs scale='nominal'.")
        return options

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

    A value is painted in two of the `colors`, of which each threshold has one (Saito et al. 2005, section 3.1), or
    else in one of the `fills`. Each interval has the same number of fills: one for bands, and many for a blend. With
    `top_fill`, the last threshold has one more to itself. `special` has the colors, if any, for values off the scale.

    The thresholds of a periodic or circular scale span one cycle, and its last color is its first. On a nominal
    scale, the value i stands for `states[i]`, lies in the middle of interval i and has `fills[i]`.
    """

    kind: ScaleKind | Literal["nominal"]
    thresholds: tuple[float, ...]
    colors: tuple[str, ...]
    center: float | None = None
    fills: tuple[str, ...] = ()
    special: Mapping[Status, str] = field(default_factory=dict)
    top_fill: bool = False
    states: tuple[str, ...] = ()

    @classmethod
    def between(cls, low: float, high: float, fills: Sequence[str]) -> "Scale":
        """A linear scale of one interval, which the fills share equally."""
        return cls("linear", (low, high), (fills[0], fills[-1]), fills=tuple(fills))

    @property
    def intervals(self) -> int:
        return len(self.thresholds) - 1

    @property
    def repeats(self) -> bool:
        return self.kind in ("periodic", "circular")

    @property
    def palette(self) -> list[str]:
        """The fills, and then the special colors."""
        return [*self.fills, *self.special.values()]

    def color_index(self, values: Floats) -> Ints:
        """Each value's one color, as an index into `palette`. With no special color, it has the nearest fill."""
        interval, fraction, status = self.locate(values)
        each = (len(self.fills) - self.top_fill) // self.intervals
        index = interval % self.intervals * each + np.clip(fraction * each, 0, each - 1).astype(int)
        if self.top_fill:
            index[values >= self.thresholds[-1] - noise(self.thresholds[-1])] = len(self.fills) - 1
        for number, kind in enumerate(self.special, len(self.fills)):
            index[status == kind] = number
        return index

    def statuses(self, values: Floats) -> set[Status]:
        """The statuses that occur among the values, for a legend to explain."""
        return set(map(Status, np.flatnonzero(np.bincount(self.locate(values)[2].ravel())).tolist()))

    def locate(self, values: Floats) -> tuple[Ints, Floats, Ints]:
        """Each value's interval, its fraction of the way through that interval, and its `Status`.

        On a periodic scale, intervals are counted on through the cycles.
        """
        edges = np.array(self.thresholds)
        status = np.where(np.isnan(values), Status.MISSING, Status.OK).astype(np.int8)
        slack = noise(edges)  # a value that misses a threshold by rounding alone is on it
        values, cycles = np.nan_to_num(values, nan=edges[0]), np.zeros(1)
        if self.repeats:
            cycles = np.floor((values - edges[0]) / np.ptp(edges) + 1e-12)
            values = values - cycles * np.ptp(edges)
        else:
            status[values < edges[0] - slack[0]] = Status.BELOW
            status[values - slack[-1] > edges[-1]] = Status.ABOVE
        if self.kind == "log":
            status[values == 0] = Status.ZERO
        values = np.clip(values, edges[0], edges[-1])
        interval = np.minimum(np.searchsorted(edges - slack, values, "right") - 1, self.intervals - 1)
        values, edges = self._stretch(values), self._stretch(edges)
        fraction = np.maximum(values - edges[interval], 0) / np.diff(edges)[interval]
        if self.kind == "periodic":
            interval = interval + np.clip(cycles, -1e15, 1e15).astype(np.int64) * self.intervals
        return interval, fraction, status

    def values_at(self, places: Any) -> Floats:
        """The values at places that are counted in intervals from the first threshold."""
        stretched = np.interp(places, np.arange(self.intervals + 1), self._stretch(np.array(self.thresholds)))
        return np.exp(stretched) if self.kind == "log" else stretched * 2

    def _stretch(self, values: Floats) -> Floats:
        return np.log(values) if self.kind == "log" else values / 2  # halves cannot overflow when subtracted
