"""A nominal scale: states such as up, slow and down. They travel as the codes 0, 1, 2 and are never blended."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.color.categories import categorical
from twotone_vl.color.ramps import get_ramp, to_hex
from twotone_vl.data.tables.axis import x_labels
from twotone_vl.data.tables.frames import get_column, to_name, to_pandas
from twotone_vl.data.tables.samples import Roles
from twotone_vl.data.tables.table import InMemory, Table
from twotone_vl.errors import TwoToneError, listing
from twotone_vl.options import as_list
from twotone_vl.transforms.rows.order import name_key, sort_order
from twotone_vl.transforms.scales.scale import Scale, ScaleOptions

MOST_STATES = 24  # more colors than this cannot be looked up in a legend


def encode_states(data: Table, roles: Roles, options: ScaleOptions) -> tuple[Table, ScaleOptions]:
    """The table with codes in its columns of states, and the options with the `states` that those stand for.

    With no nominal scale among the options, both come back as they are.
    """
    by_variable = options.scale if isinstance(options.scale, Mapping) else {}
    if options.scale != "nominal" and "nominal" not in by_variable.values():
        return data, options
    frame = to_pandas(data.frame).copy(deep=False)
    labels = _value_labels(frame, roles)
    if not options.dicts:
        return InMemory(frame), replace(options, states=encode_columns(frame, labels, options.palette))
    columns = {str(label): [label] for label in labels} if roles.y is not None else {"value": labels}
    states = {
        name: encode_columns(frame, own, options.of(name).palette)
        for name, own in columns.items()
        if options.of(name).scale == "nominal"
    }
    return InMemory(frame), replace(options, states=states)


def _value_labels(frame: pd.DataFrame, roles: Roles) -> list[Hashable]:
    if named := as_list(roles.y) or as_list(roles.columns):
        return list(dict.fromkeys(named))
    taken = [*as_list(roles.x), *as_list(roles.series), *roles.attributes]
    rest = [label for label in frame.columns if label not in taken]
    return x_labels(rest) if roles.x is None and roles.series is not None else rest


def encode_columns(frame: pd.DataFrame, labels: list[Hashable], palette: Any) -> tuple[str, ...]:
    """Put codes in place of the columns, and return the states.

    They are in the order of a palette by state, of an ordered categorical, or else of their values or names.
    """
    columns = [get_column(frame, label) for label in labels]
    factors = [pd.factorize(column) for column in columns]
    found = {
        to_name(item): item for _, distinct in factors for item in distinct[: MOST_STATES + 2] if str(item).strip()
    }
    if len(found) > MOST_STATES:
        raise TwoToneError(
            f"A nominal scale can show {MOST_STATES} states, and there are more in {listing(labels, 4)}. "
            "Merge the rare ones, or leave scale= out if the values are measurements."
        )
    if isinstance(palette, Mapping):
        states = [to_name(state) for state in palette]
        if left_out := [name for name in found if name not in states]:
            raise TwoToneError(f"palette= has no color for {listing(left_out)}. Give one for every state.")
    else:
        ordered = [c for c in columns if isinstance(c.dtype, pd.CategoricalDtype) and c.cat.ordered]
        first = [to_name(item) for column in ordered for item in column.cat.categories if to_name(item) in found]
        order = sort_order(name_key(pd.DataFrame({"state": list(found.values())})))
        states = list(dict.fromkeys([*first, *np.array(list(found), dtype=object)[order]]))
    numbers = {state: number for number, state in enumerate(states)}
    for column, (codes, distinct) in zip(columns, factors, strict=True):
        frame[column.name] = np.array([*(numbers.get(to_name(item), np.nan) for item in distinct), np.nan])[codes]
    return tuple(states)


def nominal_scale(states: Sequence[str], palette: Any) -> Scale:
    """A color for each state. `palette` is a dict by state, a color for each in order, or a ramp to sample."""
    count = len(states)
    if palette is None:
        fills = list(categorical(count))
    elif isinstance(palette, Mapping):
        named = {to_name(state): color for state, color in palette.items()}
        fills = [to_hex(named[state]) for state in states]
    elif (ramp := get_ramp(palette)).kind in ("list", "categorical"):
        if len(ramp.stops) < count:
            raise TwoToneError(
                f"palette= has {len(ramp.stops)} colors for {count} states: {listing(states)}. Give a color for each."
            )
        fills = list(ramp.stops[:count])
    else:
        fills = ramp.colors(count + (ramp.kind == "cyclic"))[:count]
    thresholds = tuple(i - 0.5 for i in range(count + 1))
    return Scale("nominal", thresholds, (*fills, fills[-1]), fills=tuple(fills), states=tuple(states))
