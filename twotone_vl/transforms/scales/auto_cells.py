"""`scale="auto"` for a data image: a range or a log scale, and one scale for all columns if they are times."""

from dataclasses import replace

import numpy as np

from twotone_vl.data.tables.axis import x_labels
from twotone_vl.data.tables.frames import Floats
from twotone_vl.options import Default
from twotone_vl.transforms.scales.auto import ENOUGH, Choice, Variable, choose_scales, is_flat, share_seen, warn_of_flat
from twotone_vl.transforms.scales.scale import ScaleOptions

_MOST_ROWS = 200  # that are looked at, where each has its own scale


def choose_cell_scale(values: Floats, variables: list[str], scale_by: str) -> Choice:
    """The options that 'auto' stands for, without those at their defaults."""
    if isinstance(scale_by, Default) and len(variables) > 2 and x_labels(variables) == variables:
        chosen = _choose(groups := _groups(values, variables, "all"))
        if share_seen(groups["value"], **chosen) >= ENOUGH * 2 / 3:
            return chosen | {"scale_by": "all"}
    chosen = _choose(groups := _groups(values, variables, scale_by))
    if scale_by == "row" and isinstance(logs := chosen.get("scale"), dict):  # rows cannot differ in their kind
        return {"scale": "log"} if len(logs) > len(groups) / 2 and not (values < 0).any() else {}
    return {} if scale_by == "row" and (values < 0).any() else chosen


def warn_if_cells_are_flat(values: Floats, variables: list[str], scale_by: str) -> None:
    """Name the option if most of the image would be flat, and it would help."""
    groups = _groups(values, variables, scale_by)
    flat = [name for name, each in groups.items() if is_flat(each)]
    if len(flat) > len(groups) / 2 and (chosen := choose_cell_scale(values, variables, scale_by)):
        warn_of_flat(flat if scale_by == "variable" else ["value"], chosen, "range")


def _choose(groups: dict[str, Variable]) -> Choice:
    return choose_scales(groups, by_series=False, clamps=False)


def _groups(values: Floats, variables: list[str], scale_by: str) -> dict[str, Variable]:
    """The cells that share a scale."""
    plain = Variable([], ScaleOptions())
    if scale_by == "all":
        return {"value": replace(plain, series=list(values.T))}
    rows = values[:: int(np.ceil(len(values) / _MOST_ROWS))]
    named = zip(variables, values.T, strict=True) if scale_by == "variable" else enumerate(rows)
    return {str(name): replace(plain, series=[own]) for name, own in named}
