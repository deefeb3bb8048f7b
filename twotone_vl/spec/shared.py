"""The options that give the panels of a facet one color scale, and rows of series one x scale."""

import dataclasses
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.field_values import read_columns
from twotone_vl.data.fields import POSITION, VALUE
from twotone_vl.data.frames import Floats, get_column, to_numbers
from twotone_vl.data.grid_source import GridSource
from twotone_vl.data.samples import Roles
from twotone_vl.errors import warn
from twotone_vl.options import is_list, options_of, pick
from twotone_vl.spec.marks import Call
from twotone_vl.transforms.ordering.series import statistic
from twotone_vl.transforms.scales.channel import merge_value_options
from twotone_vl.transforms.scales.fit import fit_scale
from twotone_vl.transforms.scales.line_scales import DEFAULT_LEVELS
from twotone_vl.transforms.scales.scale import ScaleOptions
from twotone_vl.transforms.series.channels import read_series_fields
from twotone_vl.transforms.series.prepare import Resolution, SeriesOptions, prepare

Options = dict[str, Any]

PANEL_WIDTH = 600  # of series that have to be reduced alike
_LEVELS = {"color_lines": DEFAULT_LEVELS, "weave": 4}


def shared_options(calls: list[Call], independent: Collection[str]) -> Options | None:
    """What to add to each of these calls, which differ in their tables alone. None if their colors stay apart.

    `independent` has the channels whose scales are not to be shared.
    """
    mark = calls[0].mark
    if len(calls) == 1 or "color" in independent:
        return None
    options = {name: option.default for name, option in options_of(mark.builder).items()} | calls[0].options
    if mark.value is None or options["scale"] in ("auto", "nominal"):
        warn(
            "Each panel of this facet has a color scale of its own. To say that this is meant, add "
            '"resolve": {"scale": {"color": "independent"}}.'
        )
        return None
    values, options, shared = (_series_values if mark.value == "y" else _column_values)(calls, options)
    if options.get("scale_by") == "series":
        return shared
    found = {name: _pinned(column, options, name, _LEVELS.get(mark.builder_name)) for name, column in values.items()}
    for name in dict.fromkeys(name for pinned in found.values() for name in pinned):
        each = {column: pinned.get(name, pick(options[name], column)) for column, pinned in found.items()}
        by_variable = len(each) > 1 or isinstance(options[name], Mapping)
        shared[name] = {k: v for k, v in each.items() if v is not None} if by_variable else next(iter(each.values()))
    return shared


def _series_values(calls: list[Call], given: Options) -> tuple[dict[str, Floats], Options, Options]:
    """The values that all panels draw on each scale, the options with the channels' own, and a width if need be."""
    parts: dict[str, list[Floats]] = {}
    width = given["width"] or PANEL_WIDTH
    resolution = Resolution(lambda series, variables: width, given.get("wrap"))
    shared: Options = {}
    for call in calls:
        roles = Roles(given["x"], given["y"], given["series"], given["columns"])
        fields = read_series_fields(call.table, roles, **given)
        options, scales = fields.options, _filled(ScaleOptions, fields.options)
        apart = any(isinstance(options.get(name), Mapping) for name in ("aggregate", "smooth", "accumulate"))
        roles = dataclasses.replace(
            fields.roles, as_variables=apart or bool(scales.dicts) or scales.scale_by == "variable"
        )
        shaping = _filled(SeriesOptions, options | {"circle": lambda name, scales=scales: scales.of(name).circle})
        prepared = prepare(fields.data, roles, options["aggregate"], resolution, shaping)
        shared |= {"width": width} if prepared.bins else {}
        for samples, aggregation in zip(prepared.variables, prepared.aggregations, strict=True):
            name = (prepared.aggregations[0] if scales.scale_by == "all" else aggregation).column
            origin = scales.of(name).origin
            shift = np.nan_to_num(statistic(samples, origin))[samples.series] if isinstance(origin, str) else 0
            parts.setdefault(name, []).append(samples.value - shift)
    return {name: np.concatenate(values) for name, values in parts.items()}, options, shared


def _column_values(calls: list[Call], given: Options) -> tuple[dict[str, Floats], Options, Options]:
    """As `_series_values`, for grids, maps and paths."""
    parts: dict[str, list[Floats]] = {}
    role = str(calls[0].mark.value)
    for call in calls:
        table, fields = read_columns(call.table, given[role], role, VALUE)
        options = merge_value_options(fields, role, **given)
        for side in ("x", "y"):
            table, found = read_columns(table, given[side], side, POSITION)
            options[side] = found[0].column if found else None
        for name, aggregate in {field.column: field.aggregate for field in fields}.items() or [(None, None)]:
            source = _filled(GridSource, options | ({"aggregate": aggregate} if aggregate else {}))
            values = _values(table, name, source)
            parts.setdefault(str(name), []).append(values)
    return {name: np.concatenate(values) for name, values in parts.items()}, options, {}


def _values(table: pd.DataFrame, name: Any, source: GridSource) -> Floats:
    if name is None or source.aggregate:
        return source.read(table, name).values.ravel()
    return to_numbers(get_column(table, name))


def _pinned(values: Floats, options: Options, name: str, count: int | None) -> Options:
    """The options that fix one variable's colors, whichever of its values a panel has."""
    scale = _filled(ScaleOptions, options).of(name)
    if (threshold := pick(options.get("threshold"), name)) is not None:
        return {"threshold": float(getattr(np, f"nan{threshold}")(values))} if isinstance(threshold, str) else {}
    flags = "threshold" in options and scale.levels is None and np.isin(values[~np.isnan(values)], (0, 1)).all()
    if is_list(scale.levels) or scale.circle or scale.period or flags:
        return {}
    fitted = fit_scale(values, dataclasses.replace(scale, levels=scale.levels or count), name)
    pinned: Options = {"levels": list(fitted.thresholds)}
    if scale.style == "horizon" and scale.origin is None and fitted.center is not None:
        pinned["origin"] = 0
    return pinned | ({"breaks": "round"} if scale.breaks != "round" else {})


def _filled(kind: Any, options: Options) -> Any:
    """A dataclass of those options that it has a field for."""
    return kind(**{field.name: options[field.name] for field in dataclasses.fields(kind) if field.name in options})
