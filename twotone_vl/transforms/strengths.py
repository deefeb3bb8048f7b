"""A woven variable's values as steps in the strength of its hue, or as its presence."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from twotone_vl.color.ramps import Ramp, get_ramp, to_hex, to_rgb
from twotone_vl.data.frames import Floats, Ints
from twotone_vl.errors import TwoToneError, plural, warn
from twotone_vl.options import as_list, pick
from twotone_vl.transforms.cloth import NEUTRAL, Bytes
from twotone_vl.transforms.scales.fit import fit_scale
from twotone_vl.transforms.scales.scale import ScaleOptions, Status

Threshold = float | Literal["mean", "median"]

HUES = ("#1d54c4", "#d42a1e", "#e3a600", "#0c8f52", "#741a86", "#00a9c7")
FAINTEST = 0.2  # the share of the hue in the lowest step, which has to differ from an empty region
ABSENT = "#" + bytes(NEUTRAL).hex()


@dataclass(frozen=True)
class Strand:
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
class Dyeing:
    """The options that turn values into colors. Each may be a dict by variable."""

    levels: Any
    scale: Any
    breaks: Any
    threshold: Any
    palette: Any

    def strands(self, columns: Mapping[str, Floats]) -> list[Strand]:
        hues = self._hues(list(columns))
        return [self._strand(name, values, hue) for (name, values), hue in zip(columns.items(), hues, strict=True)]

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

    def _strand(self, name: str, values: Floats, hue: str) -> Strand:
        missing = np.isnan(values)
        if missing.all():
            raise TwoToneError(f"Every value of {name!r} is missing. Leave it out of variables=.")
        threshold, levels = pick(self.threshold, name), pick(self.levels, name)
        if threshold is None and levels is None and _only_flags(values):
            threshold = 0
        if threshold is not None:
            edge = float(getattr(np, threshold)(values[~missing]) if isinstance(threshold, str) else threshold)
            return Strand(name, values, np.where(missing, -1, np.where(values > edge, 0, 1)), (hue, ABSENT), (edge,))
        coloring = ScaleOptions(
            4 if levels is None else levels, pick(self.scale, name, "linear"), breaks=pick(self.breaks, name, "round")
        )
        scale = fit_scale(values, coloring, name)
        steps, _, status = scale.locate(values)
        if outside := int(np.isin(status, (Status.BELOW, Status.ABOVE)).sum()) if coloring.breaks != "robust" else 0:
            warn(
                f"{name!r} has {plural(outside, 'value')} outside {scale.thresholds[0]:g} to {scale.thresholds[-1]:g}, "
                "drawn as the nearest step. Widen levels= to tell them apart."
            )
        strengths = np.linspace(1, FAINTEST, scale.intervals)[::-1]
        colors = (*Ramp(("#ffffff", hue), "list").at(strengths), ABSENT)
        steps = np.where(missing, -1, np.where(status == Status.ZERO, scale.intervals, steps))
        return Strand(name, values, steps, colors, scale.thresholds, frozenset(map(Status, np.unique(status))))


def _only_flags(values: Floats) -> bool:
    return bool(np.isin(values[~np.isnan(values)], (0, 1)).all())
