"""The scale that the legend of a data image shows, and each cell's place along it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from twotone_vl.data.tables.frames import Floats
from twotone_vl.errors import TwoToneError
from twotone_vl.options import is_list
from twotone_vl.transforms.scales.fit import choose_ramp, fit_scale
from twotone_vl.transforms.scales.nominal import nominal_scale
from twotone_vl.transforms.scales.rounding import flattened
from twotone_vl.transforms.scales.scale import Scale, ScaleOptions
from twotone_vl.transforms.scales.standardize import Scaled

MOST_Z = 3
CELL_STEPS = 256

_FOR_FLAGS = ("#e4e6ea", "#24448f")


@dataclass(frozen=True)
class CellScale:
    """`scale` has thresholds but no colors. They are in the unit of `shown`: values, z-scores, or shares.

    `places` run from 0 at the first threshold to 1 at the last, where they stop.
    """

    scale: Scale
    shown: Floats
    places: Floats
    origin: float | None = None


def fit_cell_scale(values: Floats, scaled: Scaled, levels: Any, origin: float | None, states: int) -> CellScale:
    """The scale that `levels` and `origin` ask for, or else the one of the scaling. `states` counts nominal ones."""
    kind, in_unit = scaled.kind, scaled.by == "all" and scaled.kind in ("range", "log")
    shown = values if in_unit else scaled.values
    if levels is not None or origin is not None:
        if not in_unit and kind != "zscore":
            raise TwoToneError(
                f"{'origin' if levels is None else 'levels'}= needs one unit for all cells. "
                "Use scale='zscore', or scale_by='all' with a range or log scale."
            )
        options = ScaleOptions(levels, "log" if kind == "log" else "linear", origin=origin)
        scale = fit_scale(shown.ravel(), options, "value")
        if is_list(levels) and origin is not None and not scale.thresholds[0] <= origin <= scale.thresholds[-1]:
            raise TwoToneError(f"origin={origin:g} lies outside levels=. Widen them, or change the origin.")
        return CellScale(scale, shown, place_on(scale, shown), origin)
    if kind == "nominal":
        last = max(states - 1, 1)
        return CellScale(Scale("linear", (0, last), ()), shown, shown / last)
    if kind == "zscore":
        reach = min(MOST_Z, max(1, math.ceil(np.nanmax(np.abs(shown)))))
        scale = Scale("linear", (-reach, reach), (), 0.5)
        return CellScale(scale, shown, place_on(scale, shown))
    if kind == "logluv":
        peak = float(scaled.peaks[0, 0]) if scaled.by == "all" else 1
        scale = Scale("log", (max(peak / scaled.ratio, 5e-324), peak), ())
        return CellScale(scale, np.clip(values / scaled.peaks * peak, scale.thresholds[0], peak), scaled.values)
    if not in_unit:
        top = 100 if kind == "rank" else 1
        return CellScale(Scale("linear", (0, top), ()), shown * top, scaled.values)
    known = values[values > 0 if kind == "log" else ~np.isnan(values)]
    low, high = flattened(np.array([known.min(), known.max()])).tolist() if len(known) else (1, 1)
    center = low / 2 / (low / 2 - high / 2) if low < 0 < high else None
    return CellScale(Scale("log" if kind == "log" else "linear", (low, high), (), center), shown, scaled.values)


def cell_fills(cell_scale: CellScale, states: tuple[str, ...], palette: Any) -> list[str]:
    """The color of each state, or else `CELL_STEPS` colors from the first threshold to the last."""
    if states:
        flags = palette is None and states in (("False", "True"), ("0", "1"))
        return list(nominal_scale(states, _FOR_FLAGS if flags else palette).fills)
    if isinstance(palette, Mapping):
        raise TwoToneError("A dict in palette= names states, so it needs scale='nominal'.")
    scale = cell_scale.scale
    ramp = choose_ramp(scale, ScaleOptions(palette=palette, origin=cell_scale.origin))
    if ramp.kind == "categorical":
        raise TwoToneError("A categorical palette has no order to show numbers in. Use one such as palette='ocean'.")
    return ramp.colors(CELL_STEPS, None if scale.center is None else scale.center / scale.intervals * (CELL_STEPS - 1))


def place_on(scale: Scale, values: Floats) -> Floats:
    """How far along a scale each value lies, from 0 to 1. Its intervals are equally long."""
    interval, fraction, _ = scale.locate(values)
    return np.where(np.isnan(values), np.nan, (interval + fraction) / scale.intervals)
