"""A woven variable's values as steps in the strength of its hue, or as its presence."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from twotone_vl.color.ramps import Ramp, get_ramp, to_hex, to_rgb
from twotone_vl.data.tables.frames import Floats, Ints
from twotone_vl.errors import TwoToneError, listing, plural, warn, warn_unused
from twotone_vl.options import as_list, check_variables, is_list, pick
from twotone_vl.transforms.scales.channel import merge_value_options
from twotone_vl.transforms.scales.fit import fit_scale
from twotone_vl.transforms.scales.rounding import flattened, snapped
from twotone_vl.transforms.scales.scale import Scale, ScaleOptions, Status
from twotone_vl.transforms.weave.patterns import NEUTRAL, Bytes
from twotone_vl.transforms.weave.regions import Regions

Threshold = float | Literal["mean", "median"]

HUES = ("#1d54c4", "#d42a1e", "#e3a600", "#0c8f52", "#741a86", "#00a9c7")
FAINTEST = 0.2  # the share of the hue in the lowest step, which has to differ from an empty region
ABSENT = "#" + bytes(NEUTRAL).hex()


@dataclass(frozen=True)
class WovenVariable:
    """One variable. `steps` are each region's place in `colors`, or -1 where it is missing.

    It is shown in the steps of a `scale`, or else by presence: step 0 is above the `threshold`, and step 1 is not.
    """

    name: str
    values: Floats
    steps: Ints
    colors: Sequence[str]
    scale: Scale | None = None
    threshold: float = 0

    @property
    def is_flag(self) -> bool:
        return self.scale is None and self.threshold == 0 and _only_flags(self.values)

    @property
    def shown(self) -> Any:
        """In which regions there is any of the hue to see."""
        return self.steps == 0 if self.scale is None else self.steps >= 0

    def rgba(self, steps: Ints) -> Bytes:
        return np.vstack([np.insert(to_rgb(self.colors), 3, 255, axis=1), np.zeros(4, dtype=np.uint8)])[steps]


@dataclass(frozen=True)
class HueOptions:
    """The options that turn values into colors. Each may be a dict by variable."""

    levels: Any
    scale: Any
    breaks: Any
    threshold: Any
    palette: Any

    def variables(self, regions: Regions) -> list[WovenVariable]:
        """The regions' variables, with these options filled in from their channels."""
        names = [str(field.column) for field in regions.fields]
        for option, given in vars(self).items():
            check_variables(option, given, names)
        said = merge_value_options(
            regions.fields, "variables", levels=self.levels, scale=self.scale, breaks=self.breaks
        )
        listed = [
            values for name, values in zip(names, regions.values, strict=True) if is_list(pick(self.levels, name))
        ]
        if len(listed) == len(names) and not any((values == 0).any() for values in listed):
            warn_unused("with a list of levels= and no value of zero", scale=self.scale != "linear")
        return replace(self, **said)._variables(names, regions.values)

    def _variables(self, names: list[str], columns: list[Floats]) -> list[WovenVariable]:
        variables = list(map(self._variable, names, columns, self._hues(names)))
        unstepped = [variable.name for variable in variables if variable.scale is None]
        for option, default in (("levels", None), ("scale", "linear"), ("breaks", "round")):
            given = getattr(self, option)
            if isinstance(given, Mapping) or len(unstepped) == len(variables):
                unused = [name for name in unstepped if is_list(own := pick(given, name, default)) or own != default]
                warn_unused(f"on {listing(unused)}, shown only as above a threshold or not", **{option: unused})
        return variables

    def _hues(self, names: Sequence[str]) -> list[str]:
        if isinstance(self.palette, str):
            ramp = get_ramp(self.palette)
            if ramp.kind != "categorical":
                raise TwoToneError(
                    f"palette={self.palette!r} is a ramp, but each variable needs a hue of its own. Give a color for "
                    "each, or a categorical scheme such as 'dark2'."
                )
            hues = ramp.colors(len(names))
        elif isinstance(self.palette, Mapping) or self.palette is None:
            hues = [to_hex(pick(self.palette or {}, name, hue)) for name, hue in zip(names, HUES, strict=False)]
        else:
            hues = [to_hex(color) for color in as_list(self.palette)][: len(names)]
        if len(set(hues)) < len(names):
            raise TwoToneError(f"palette= needs a different color for each of the {len(names)} variables.")
        return hues

    def _variable(self, name: str, values: Floats, hue: str) -> WovenVariable:
        missing = np.isnan(values)
        if missing.all():
            raise TwoToneError(f"Every value of {name!r} is missing. Leave it out of variables=.")
        threshold, levels = pick(self.threshold, name), pick(self.levels, name)
        if threshold is None and levels is None and _only_flags(values):
            threshold = 0
        values = flattened(values)
        if threshold is not None:
            edge = float(getattr(np, threshold)(values[~missing]) if isinstance(threshold, str) else threshold)
            steps: Ints = np.where(snapped(values, [edge]) > edge, 0, 1)
            return WovenVariable(name, values, np.where(missing, -1, steps), (hue, ABSENT), threshold=edge)
        kind, breaks = pick(self.scale, name, "linear"), pick(self.breaks, name, "round")
        scale = fit_scale(values, ScaleOptions(4 if levels is None else levels, kind, breaks=breaks), name)
        fills = Ramp(("#ffffff", hue), "list").at(np.linspace(1, FAINTEST, scale.intervals)[::-1])
        scale = replace(scale, fills=tuple(fills), center=None, special={Status.ZERO: ABSENT})
        outside = int(np.isin(scale.locate(values)[2], (Status.BELOW, Status.ABOVE)).sum())
        if outside and breaks != "robust":
            warn(
                f"{name!r} has {plural(outside, 'value')} outside {scale.thresholds[0]:g} to {scale.thresholds[-1]:g}, "
                "drawn as the nearest step. Widen levels= to tell them apart."
            )
        steps = scale.color_index(snapped(values, scale.thresholds))
        return WovenVariable(name, values, np.where(missing, -1, steps), scale.palette, scale)


def _only_flags(values: Floats) -> bool:
    return bool(np.isin(values[~np.isnan(values)], (0, 1)).all())
