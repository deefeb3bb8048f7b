"""The options of a call on series that decide its numbers, or that a channel can set."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from twotone_vl.color.ramps import PaletteLike
from twotone_vl.options import LegendKind, filled
from twotone_vl.transforms.scales.scale import (
    Base,
    Breaks,
    Levels,
    Negative,
    Origin,
    Positive,
    ScaleBy,
    ScaleOptions,
    SeriesScale,
    Style,
)
from twotone_vl.transforms.series.aggregate import Aggregate
from twotone_vl.transforms.series.baseline import Baseline
from twotone_vl.transforms.series.periods import Period
from twotone_vl.transforms.series.running import Derive


@dataclass(frozen=True)
class DataOptions:
    """The options under their public names. One that a function does not have keeps its default."""

    levels: Levels | Mapping[str, Levels] | None = None
    scale: SeriesScale | Mapping[str, SeriesScale] = "linear"
    base: Base | Mapping[str, Base] | None = None
    period: Positive | Mapping[str, Positive] | None = None
    breaks: Breaks | Mapping[str, Breaks] = "round"
    origin: Origin | Mapping[str, Origin] | None = None
    palette: PaletteLike | Mapping[str, Any] | None = None
    scale_by: ScaleBy | None = None
    style: Style = "two-tone"
    negative: Negative = "mirror"
    aggregate: Aggregate | Sequence[Aggregate] | Mapping[str, Aggregate] | None = None
    resample: Period | None = None
    smooth: Period | Mapping[str, Period] | None = None
    accumulate: Period | Mapping[str, Period] | None = None
    baseline: Baseline | Mapping[str, Baseline] | None = None
    derive: Derive | Mapping[str, Derive] | None = None
    x_range: Sequence[Any] | None = None
    step: str | Positive | None = None
    wrap: Period | None = None
    wrap_start: str | None = None
    group_by: Any = None
    sort: Any = "input"
    reverse: bool = False
    value_title: str | Mapping[str, str] | None = None
    value_format: str | Mapping[str, str] | None = None
    legend: LegendKind = True

    def scale_options(self, scale: Any) -> ScaleOptions:
        """The options of the scales, with `scale` in place of the one given, which may be 'auto'."""
        return filled(ScaleOptions, vars(self), scale=scale)
