"""The user's columns in the data of a chart of series: x, the values, the series' own columns and the carried ones."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.charts.guides.axes import XScale
from twotone_vl.charts.guides.captions import Captions
from twotone_vl.charts.vega.data import can_encode, datum, public_name
from twotone_vl.charts.vega.hover import Cell
from twotone_vl.charts.vega.layers import Spec, lookup
from twotone_vl.charts.vega.text import ALL_DIGITS, rounded, value_text
from twotone_vl.data.tables.frames import Floats, Ints, to_name
from twotone_vl.data.times.clock import DAY, to_datetimes
from twotone_vl.options import pick
from twotone_vl.transforms.strips import StripSamples, StripTable, state_names

MOST_INPUTS = 1_000_000
NAME, VARIABLE = "__name", "__variable"
# Transforms that leave a datum for each series, with all its fields.
FIRST_OF_EACH: list[Spec] = [
    {"window": [{"op": "row_number", "as": "__piece"}], "groupby": ["__series"]},
    {"filter": "datum.__piece == 1"},
]


def name_field(samples: StripSamples) -> str:
    """The field with each series' name: the user's own column if that holds the names as text."""
    keys, names = samples.first.keys, samples.first.names
    name, column = public_name(keys.columns[0]), keys.iloc[:, 0]
    own = keys.shape[1] == 1 and can_encode(name) and column.tolist() == names
    return name if own and all(names) and name not in _sample_fields(samples) else NAME


def value_expression(samples: StripSamples) -> str:
    """The expression for the value of a datum of `user_columns`."""
    names = _sample_fields(samples)[1:]
    return datum(names[0]) if len(set(names)) == 1 else f"[{', '.join(map(datum, names))}][datum.{VARIABLE}]"


def x_title(x: XScale) -> str:
    """What tooltips call x. The columns of a table with a row for each series have no title of their own."""
    axis = x.rows.axis
    plain = {"time": "date" if x.rows.step >= DAY else "time", "duration": "time"}.get(axis.kind, "column")
    title = plain if axis.title == "x" and not (x.channel and x.channel.column == "x") else axis.title
    return x.channel.titled(title) if x.channel else title


def shown_values(table: StripTable, variable: int, values: Floats) -> Floats:
    """Values of a variable, with means cut to the digits that tell something."""
    options, prepared = table.samples.series_options, table.samples.prepared
    column, how = prepared.aggregations[variable].column, prepared.aggregations[variable].how
    averaged = (prepared.bins or options.resample or table.pooled) and how in ("mean", "circular")
    computed = any(pick(option, column) for option in (options.smooth, options.baseline, options.derive))
    return rounded(values, 6) if averaged or computed else values


def shown_inputs(table: StripTable) -> dict[str, Floats]:
    """What each cell's value was made from, for its tooltip. A page of very many cells would get too heavy with it."""
    many = len(table.cells.value) > MOST_INPUTS
    return {} if many else {name: rounded(values, 6) for name, values in table.inputs.items()}


def cell_rows(captions: Captions, x: XScale, cell: Cell, variable: int = 0) -> list[tuple[str, str]]:
    """The rows of a cell's tooltip: its x, its value, and what that was made from."""
    own = ALL_DIGITS if _is_computed(captions.samples, variable) else None  # other values read as in the user's table
    value = captions.value_text(cell.value, variable, own)
    rows = [(x_title(x), cell.label), (captions.tooltip_titles()[variable], value)]
    inputs = [(name, title) for name, title in captions.input_titles(variable).items() if name in cell.inputs]
    for name, title in inputs:  # only quartiles have the unit of the value, for which `value_format` was given
        text = value_text(cell.inputs[name], (name.endswith("quartile") and captions.format(variable)) or ALL_DIGITS)
        rows.append((title, f"isValid({cell.inputs[name]}) ? {text} : 'no data'"))
    return rows


def _is_computed(samples: StripSamples, variable: int) -> bool:
    options, column = samples.series_options, samples.prepared.aggregations[variable].column
    steps = (pick(each, column) for each in (options.smooth, options.accumulate, options.baseline, options.derive))
    return bool(samples.prepared.bins or options.resample or samples.collapse or any(steps))


def user_columns(
    table: StripTable, series: Ints, x: Floats, values: Floats, variable: Ints | int = 0, *, means: bool = False
) -> dict[str, Any]:
    """The user's columns for some samples, and the fields `NAME` and `VARIABLE` where they are needed.

    States are given by name. Where the values are the `means` of whole rows, states are left out.
    """
    samples, axis = table.samples, table.rows.axis
    first, (x_name, *value_names) = samples.first, _sample_fields(samples)
    carried = [*first.keys.items(), *first.attributes.items()]
    columns: dict[str, Any] = {public_name(name): column.array.take(series) for name, column in carried}
    if axis.temporal:
        columns[x_name] = to_datetimes(axis.clock.wall(x)) if axis.kind == "time" else table.rows.places_of(x)
    else:
        columns[x_name] = axis.values(x)
    for name in dict.fromkeys(value_names):
        own, states = (
            np.where(np.equal(value_names, name)[variable], values, np.nan),
            samples.states(value_names.index(name)),
        )
        columns[name] = state_names(own * np.nan if means else own, states) if states else own
    if name_field(samples) == NAME:
        columns[NAME] = np.array(first.names, dtype=object)[series]
    return columns | ({VARIABLE: variable} if len(value_names) > 1 else {})


def detail_steps(details: pd.DataFrame, number: str) -> list[Spec]:
    """The transform that gives each datum `__details`: as texts, the row of `details` that its field `number` names."""
    rows = ({"__details": list(map(to_name, row))} for row in details.itertuples(index=False))
    return [lookup(number, rows)] if details.shape[1] else []


def _sample_fields(samples: StripSamples) -> Sequence[str]:
    """What the data calls x, and then each variable's values."""
    x = public_name(samples.first.axis.title)
    return [x, *(f"{name}_" if name == x else name for name in map(public_name, samples.columns))]
