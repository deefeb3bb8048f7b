"""The options that turn a table into colors, shared by strips and their table. Most may be dicts by variable."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Literal

import numpy as np

from twotone_vl.color.ramps import HUE_FAMILIES
from twotone_vl.data.frames import Floats
from twotone_vl.data.samples import Roles
from twotone_vl.errors import TwoToneError, plural, unknown, warn
from twotone_vl.options import as_list, is_list, pick
from twotone_vl.transforms.ordering.order import statistic
from twotone_vl.transforms.scales.scale import Coloring, Scale, Status, fit_scale
from twotone_vl.transforms.scales.tones import Negative, ScaleSet, Style
from twotone_vl.transforms.series.prepare import Prepared, Resolution, SeriesOptions, prepare

ScaleBy = Literal["all", "series", "variable"]

HORIZON_GROUND = "#f2f2f2"
_OF_A_SCALE = ("levels", "scale", "base", "palette", "period", "breaks", "origin")


@dataclass(frozen=True)
class Encoding:
    levels: Any = None
    scale: Any = "linear"
    base: Any = None
    period: Any = None
    breaks: Any = "round"
    origin: Any = None
    palette: Any = None
    scale_by: ScaleBy | None = None
    style: Style = "two-tone"
    negative: Negative = "mirror"
    aggregate: Any = None
    resample: Any = None
    smooth: Any = None
    accumulate: Any = None

    def coloring(self, column: str) -> Coloring:
        return Coloring(**{name: pick(getattr(self, name), column, getattr(Coloring, name)) for name in _OF_A_SCALE})

    def encode(self, data: Any, roles: Roles, fit: Resolution | None = None) -> tuple[Prepared, ScaleSet]:
        """The tidy samples and their scales."""
        ys = [str(y) for y in as_list(roles.y)]
        named = {f.name: option for f in fields(self) if isinstance(option := getattr(self, f.name), Mapping)}
        for name, option in named.items():
            check_variables(name, option, ys)
        apart = bool(named) or self.scale_by == "variable"
        if self.scale_by == "all" and set(named) & set(_OF_A_SCALE):
            raise TwoToneError("Options for each variable need a scale for each. Leave scale_by= out.")
        shaping = SeriesOptions(
            self.resample, self.smooth, self.accumulate, lambda column: self.coloring(column).circle
        )
        prepared = prepare(data, replace(roles, as_variables=apart), self.aggregate, fit, shaping)
        several = len({recipe.column for recipe in prepared.aggregations}) > 1
        return prepared, self._fit(prepared, self.scale_by or ("variable" if apart or several else "all"))

    def _fit(self, prepared: Prepared, by: str) -> ScaleSet:
        variables, columns = prepared.variables, [recipe.column for recipe in prepared.aggregations]
        distinct, count = list(dict.fromkeys(columns)), len(variables[0].keys)
        shift = np.zeros((len(variables), count))
        groups: dict[tuple[str, int], list[Floats]] = {}  # by column and series, as far as they have their own scales
        index = np.zeros(shift.shape, int)
        for v, (samples, column) in enumerate(zip(variables, columns, strict=True)):
            if isinstance(origin := self.coloring(column).origin, str):
                shift[v] = np.nan_to_num(statistic(samples, origin))
            values = samples.value - shift[v, samples.series]
            parts = samples.slices() if by == "series" else [slice(None)]
            for s, part in enumerate(parts):
                groups.setdefault((columns[0] if by == "all" else column, s), []).append(values[part])
            index[v] = (0 if by == "all" else distinct.index(column)) * len(parts) + np.arange(len(parts))
        scales, outside = [], []
        for (column, _), pieces in groups.items():
            values, coloring = np.concatenate(pieces), self.coloring(column)
            coloring = replace(coloring, family=HUE_FAMILIES[distinct.index(column) % len(HUE_FAMILIES)])
            if by == "series" and is_list(coloring.levels):
                raise TwoToneError("scale_by='series' picks thresholds for each series. Give levels= a count.")
            fit = _fit_horizon if self.style == "horizon" else fit_scale
            scales.append(fit(values, coloring, column, exact=by == "series"))
            if is_list(coloring.levels):
                outside += count_outside(scales[-1], values, column)
        warn_outside(outside)
        return ScaleSet(scales, index, shift, by, self.style, self.negative)


def check_variables(name: str, option: Any, ys: list[str]) -> None:
    """Refuse a dict by variable that names something else."""
    for key in option if isinstance(option, Mapping) else []:
        if str(key) not in (ys or ["value"]):
            raise unknown(f"variable in {name}=", key, ys or ["value"])


def _fit_horizon(values: Floats, coloring: Coloring, name: str, *, exact: bool) -> Scale:
    """A scale with the origin as a threshold, in a color that recedes like a background."""
    if coloring.scale in ("periodic", "circular"):
        raise TwoToneError(f"A horizon chart has an origin, and a {coloring.scale} scale has none. Leave style= out.")
    if coloring.origin is None and coloring.scale == "linear" and not exact and np.any(values < 0):
        coloring = replace(coloring, origin=0.0)
    scale = fit_scale(values, coloring, name, exact=exact)
    center = scale.center or 0
    if center % 1:
        raise TwoToneError("The origin of a horizon chart must be a threshold. Add it to levels=, or change origin=.")
    if is_list(coloring.palette):
        return scale
    return replace(scale, colors=tuple(HORIZON_GROUND if i == center else c for i, c in enumerate(scale.colors)))


def count_outside(scale: Scale, values: Floats, name: str) -> list[str]:
    """In words, the values that a scale clamps, if any."""
    status, (low, *_, high) = scale.locate(values)[2], scale.thresholds
    below, above = int(np.sum(status == Status.BELOW)), int(np.sum(status == Status.ABOVE))
    counts = f"{below:,} below {low:g}, {above:,} above {high:g}"
    return [f"{plural(below + above, 'value')} of {name!r} ({counts})"] if below or above else []


def warn_outside(counts: list[str]) -> None:
    if counts:
        warn(f"Outside levels=, and so clamped and marked: {'; '.join(counts)}. Widen levels= to show them.")
