"""A woven variable's values as steps in the strength of its hue, or as its presence."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from twotone_vl.color.ramps import Ramp, get_ramp, to_hex, to_rgb
from twotone_vl.data.frames import Floats, Ints
from twotone_vl.errors import TwoToneError, listing, plural, warn, warn_unused
from twotone_vl.options import as_list, pick
from twotone_vl.transforms.contours.levels import flattened, snapped
from twotone_vl.transforms.scales.fit import fit_scale
from twotone_vl.transforms.scales.scale import ScaleOptions, Status
from twotone_vl.transforms.weave.patterns import NEUTRAL, Bytes

Threshold = float | Literal["mean", "median"]

HUES = ("#1d54c4", "#d42a1e", "#e3a600", "#0c8f52", "#741a86", "#00a9c7")
FAINTEST = 0.2  # the share of the hue in the lowest step, which has to differ from an empty region
ABSENT = "#" + bytes(NEUTRAL).hex()


@dataclass(frozen=True)
class WovenVariable:
    """One variable. `steps` are each region's place in `colors`, or -1 where it is missing.

    By strength, step i lies between `edges` i and i + 1, and one more stands for zero on a log scale. By presence,
    the one edge is the threshold, step 0 is above it and step 1 is not.
    """

    name: str
    values: Floats
    steps: Ints
    colors: tuple[str, ...]
    edges: tuple[float, ...]
    seen: frozenset[Status] = frozenset()

    @property
    def by_presence(self) -> bool:
        return len(self.edges) == 1

    @property
    def is_flag(self) -> bool:
        return self.edges == (0,) and _only_flags(self.values)

    @property
    def shown(self) -> Any:
        """In which regions there is any of the hue to see."""
        return self.steps == 0 if self.by_presence else self.steps >= 0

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

    def variables(self, columns: Mapping[str, Floats]) -> list[WovenVariable]:
        hues = self._hues(list(columns))
        variables = [
            self._variable(name, values, hue) for (name, values), hue in zip(columns.items(), hues, strict=True)
        ]
        unstepped = [variable.name for variable in variables if variable.by_presence]
        for option, default in (("levels", None), ("scale", "linear"), ("breaks", "round")):
            given = getattr(self, option)
            if isinstance(given, Mapping) or len(unstepped) == len(variables):
                names = [name for name in unstepped if not np.array_equal(pick(given, name, default), default)]
                warn_unused(f"on {listing(names)}, shown only as above a threshold or not", **{option: names})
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
            return WovenVariable(
                name,
                values,
                np.where(missing, -1, np.where(snapped(values, [edge]) > edge, 0, 1)),
                (hue, ABSENT),
                (edge,),
            )
        options = ScaleOptions(
            4 if levels is None else levels, pick(self.scale, name, "linear"), breaks=pick(self.breaks, name, "round")
        )
        scale = fit_scale(values, options, name)
        steps, _, status = scale.locate(snapped(values, scale.thresholds))
        if outside := int(np.isin(status, (Status.BELOW, Status.ABOVE)).sum()) if options.breaks != "robust" else 0:
            warn(
                f"{name!r} has {plural(outside, 'value')} outside {scale.thresholds[0]:g} to {scale.thresholds[-1]:g}, "
                "drawn as the nearest step. Widen levels= to tell them apart."
            )
        strengths = np.linspace(1, FAINTEST, scale.intervals)[::-1]
        colors = (*Ramp(("#ffffff", hue), "list").at(strengths), ABSENT)
        steps = np.where(missing, -1, np.where(status == Status.ZERO, scale.intervals, steps))
        return WovenVariable(name, values, steps, colors, scale.thresholds, frozenset(map(Status, np.unique(status))))


def _only_flags(values: Floats) -> bool:
    return bool(np.isin(values[~np.isnan(values)], (0, 1)).all())
