"""The options that turn a table into colors, shared by strips and their table. Most may be dicts by variable."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from twotone_vl.data.samples import Roles
from twotone_vl.errors import unknown
from twotone_vl.options import as_list
from twotone_vl.transforms.scales.scale import Negative, ScaleBy, ScaleOptions, Style
from twotone_vl.transforms.scales.scale_set import ScaleSet, fit_scales
from twotone_vl.transforms.series.prepare import Prepared, Resolution, SeriesOptions, prepare

_OF_A_SCALE = ("levels", "scale", "base", "palette", "period", "breaks", "origin", "scale_by", "style", "negative")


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

    @property
    def scale_options(self) -> ScaleOptions:
        return ScaleOptions(**{name: getattr(self, name) for name in _OF_A_SCALE})

    def encode(self, data: Any, roles: Roles, fit: Resolution | None = None) -> tuple[Prepared, ScaleSet]:
        """The tidy samples and their scales."""
        ys = [str(y) for y in as_list(roles.y)]
        named = {f.name: option for f in fields(self) if isinstance(option := getattr(self, f.name), Mapping)}
        for name, option in named.items():
            check_variables(name, option, ys)
        apart = bool(named) or self.scale_by == "variable"
        options = self.scale_options
        shaping = SeriesOptions(self.resample, self.smooth, self.accumulate, lambda column: options.of(column).circle)
        prepared = prepare(data, replace(roles, as_variables=apart), self.aggregate, fit, shaping)
        return prepared, fit_scales(prepared, options)


def check_variables(name: str, option: Any, ys: list[str]) -> None:
    """Refuse a dict by variable that names something else."""
    for key in option if isinstance(option, Mapping) else []:
        if str(key) not in (ys or ["value"]):
            raise unknown(f"variable in {name}=", key, ys or ["value"])
