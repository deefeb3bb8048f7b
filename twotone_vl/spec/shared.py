"""The options that give the panels of a facet one color scale, and strips one x scale."""

import dataclasses
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from twotone_vl.data.grids.grid_source import GridSource, read_values
from twotone_vl.data.tables.fields import VALUE, read_field
from twotone_vl.data.tables.frames import Floats, to_numbers
from twotone_vl.data.tables.observations import ImageRoles, Observations, read_observations
from twotone_vl.data.tables.samples import Roles
from twotone_vl.errors import warn
from twotone_vl.options import as_list, filled, is_list, pick, with_defaults
from twotone_vl.spec.marks import Call
from twotone_vl.transforms.image import BY_VARIABLE, is_square, read_image, with_own_names
from twotone_vl.transforms.rows.series import statistic
from twotone_vl.transforms.rows.series_rows import before_collapse, collapsed, read_call
from twotone_vl.transforms.scales.auto import AUTO
from twotone_vl.transforms.scales.auto_cells import choose_cell_scale
from twotone_vl.transforms.scales.cell_scale import MOST_Z
from twotone_vl.transforms.scales.channel import merge_value_options
from twotone_vl.transforms.scales.fit import fit_scale
from twotone_vl.transforms.scales.line_scales import DEFAULT_LEVELS
from twotone_vl.transforms.scales.nominal import encode_states, nominal_scale
from twotone_vl.transforms.scales.scale import ScaleOptions
from twotone_vl.transforms.scales.standardize import as_range
from twotone_vl.transforms.series.auto_scale import AutoScale
from twotone_vl.transforms.series.channels import SeriesFields, read_series_fields
from twotone_vl.transforms.series.data_options import DataOptions
from twotone_vl.transforms.series.prepare import Prepared, Resolution, SeriesOptions, prepare
from twotone_vl.transforms.strips import read_strips

Options = dict[str, Any]

PANEL_WIDTH = 600  # of series that have to be reduced alike
_LEVELS = {"color_lines": DEFAULT_LEVELS, "weave": 4}


def shared_colors(calls: list[Call]) -> Options | None:
    """What gives one color scale to these calls, which differ in their tables alone. None if nothing does."""
    mark, options = calls[0].mark, _with_defaults(calls[0])
    if len(calls) == 1:
        return None
    if chosen := _chosen_for_all(calls, options):
        shared = shared_colors([dataclasses.replace(call, options=call.options | chosen) for call in calls])
        return None if shared is None else chosen | shared
    if mark.value is None and (ranges := _shared_ranges(calls, options)) is not None:
        return ranges
    if mark.value is None:
        warn(
            "Each panel of this facet has a color scale of its own. To say that this is meant, add "
            '"resolve": {"scale": {"color": "independent"}}.'
        )
        return None
    if options["scale"] == "nominal":
        return _shared_states(calls, options)
    values, options, shared = (_series_values if mark.value == "y" else _column_values)(calls, options)
    if options.get("scale_by") == "series":
        return shared
    found = {name: _pinned(column, options, name, _LEVELS.get(mark.builder_name)) for name, column in values.items()}
    for name in dict.fromkeys(name for pinned in found.values() for name in pinned):
        each = {column: pinned.get(name, pick(options[name], column)) for column, pinned in found.items()}
        by_variable = len(each) > 1 or isinstance(options[name], Mapping) or mark.value == "variables"
        shared[name] = {k: v for k, v in each.items() if v is not None} if by_variable else next(iter(each.values()))
    return shared


def _chosen_for_all(calls: list[Call], given: Options) -> Options:
    """What `scale='auto'` stands for, given the values of all panels. Nothing if it is not asked for."""
    mark, scale = calls[0].mark, given["scale"]
    if AUTO not in (scale.values() if isinstance(scale, Mapping) else [scale]):
        return {}
    if mark.value is None:
        panels = [_observations(call, given, AUTO) for call in calls]
        alike = not any(seen.nominal or seen.variables != panels[0].variables for seen in panels)
        if not alike or given["levels"] is not None or given["origin"] is not None:
            return {"scale": "range"}
        return {"scale": "range"} | choose_cell_scale(_cells(panels), panels[0].variables, given["scale_by"])
    tables = [_fields(call.table, given) for call in calls]
    listed = given.get("layout") in (None, "list") and given.get("longitude") is None
    auto = AutoScale.of(tables, ["series"] * listed + ["variable"] * ("style" in given))
    prepared = [_prepared(call, given | {"scale": auto.start})[0] for call in calls]
    options = tables[0].options.scale_options(auto.start)
    return {"scale": auto.start} | auto.choose(prepared, options)


def _observations(call: Call, given: Options, scale: Any) -> Observations:
    """A panel's rows, as its image will draw them."""
    if given["collapse"]:
        return read_image(call.table, given).observations
    return read_observations(call.table, filled(ImageRoles, given), scale)


def _cells(panels: list[Observations]) -> Floats:
    return np.vstack([np.column_stack([to_numbers(cells) for cells in seen.cells]) for seen in panels])


def _shared_ranges(calls: list[Call], options: Options) -> Options | None:
    """The `levels` of data images. None if their scale cannot be pinned, as one of ranks cannot."""
    scale, by, levels = as_range(options["scale"]), options["scale_by"], options["levels"]
    if is_list(levels) or (scale == "nominal" and isinstance(options["palette"], Mapping)):
        return {}
    if by == "row":
        return {"levels": [-MOST_Z, MOST_Z]} if scale == "zscore" else {}
    panels = [_observations(call, options, scale) for call in calls]
    kinds = np.array([pick(scale, name, "range") for name in panels[0].variables])
    if set(kinds) - {"range", "log"} or any(seen.nominal or seen.variables != panels[0].variables for seen in panels):
        return None
    values = _cells(panels)
    values = np.where((values > 0) | (kinds != "log"), values, np.nan)
    counted = levels is not None and not isinstance(levels, Mapping)
    if by == "all" or counted or options["origin"] is not None or (by is BY_VARIABLE and is_square(panels[0])):
        fitted = fit_scale(
            values.ravel(),
            ScaleOptions(levels, str(kinds[0]).replace("range", "linear"), origin=options["origin"]),
            "value",
        )
        return {"levels": list(fitted.thresholds)}
    ends = zip(panels[0].variables, np.fmin.reduce(values).tolist(), np.fmax.reduce(values).tolist(), strict=True)
    return {"levels": {name: [low, high] for name, low, high in ends if low < high} | (levels or {})}


def shared_x(calls: list[Call]) -> Options:
    """What gives these calls one range of x, if they draw series over different times or numbers."""
    given = _with_defaults(calls[0])
    if calls[0].mark.value != "y" or len(calls) == 1 or len(as_list(given["x"])) != 1:
        return {}
    x = as_list(given["x"])[0]
    x = x if isinstance(x, dict) else {"field": x}
    if "domain" in x.get("scale", {}) or any(given.get(name) for name in ("wrap", "layout", "longitude", "overview")):
        return {}
    panels = [_prepared(call, given)[0] for call in calls]
    spans = [panel.spans(given["step"]) for panel in panels]
    ends = np.array([[span.start.min(), span.end.max()] for span in spans])
    axis = panels[0].variables[0].axis
    if axis.kind == "category" or (ends == ends[0]).all():
        return {}
    domain = list(axis.values(np.array([ends.min(), ends.max()])))
    return {"x": x | {"scale": x.get("scale", {}) | {"domain": domain}}, "width": given["width"] or PANEL_WIDTH}


def _with_defaults(call: Call) -> Options:
    options = with_defaults(call.mark.builder, call.options)
    return with_own_names(options) if call.mark.value is None else options


def _fields(table: Any, given: Options) -> SeriesFields:
    return read_series_fields(table, filled(Roles, given, attributes=()), filled(DataOptions, given))


def _prepared(call: Call, given: Options) -> tuple[Prepared, Options]:
    """A panel's samples, as its builder will draw them, and the options with the channels' own."""
    fields = _fields(call.table, given)
    options, width = given | vars(fields.options), given["width"] or PANEL_WIDTH
    scales = filled(ScaleOptions, options | {"scale": AutoScale.of([fields]).start})
    data, scales = encode_states(fields.data, fields.roles, scales)
    apart = any(
        isinstance(options.get(name), Mapping) for name in ("aggregate", "smooth", "accumulate", "baseline", "derive")
    )
    roles = dataclasses.replace(fields.roles, as_variables=apart or bool(scales.dicts) or scales.scale_by == "variable")
    kinds = {"circle": lambda y: scales.of(y).circle, "nominal": lambda y: scales.of(y).scale == "nominal"}
    resolution = Resolution(lambda series, variables: width, given.get("wrap"), given.get("wrap_start"))
    if given["collapse"]:
        whole = read_call(call.table, given)
        members = read_strips(whole.fields, resolution, before_collapse(whole))
        return collapsed(whole, members)[1].prepared, options
    return prepare(data, roles, options["aggregate"], resolution, filled(SeriesOptions, options | kinds)), options


def _series_values(calls: list[Call], given: Options) -> tuple[dict[str, Floats], Options, Options]:
    """The values that all panels draw on each scale, the options with the channels' own, and a width if need be."""
    parts: dict[str, list[Floats]] = {}
    shared: Options = {}
    for call in calls:
        prepared, options = _prepared(call, given)
        shared |= {"width": given["width"] or PANEL_WIDTH} if prepared.bins else {}
        for samples, aggregation in zip(prepared.variables, prepared.aggregations, strict=True):
            name = (prepared.aggregations[0] if options.get("scale_by") == "all" else aggregation).column
            origin = pick(options.get("origin"), name)
            shift = np.nan_to_num(statistic(samples, origin))[samples.series] if isinstance(origin, str) else 0
            parts.setdefault(name, []).append(samples.value - shift)
    return {name: np.concatenate(values) for name, values in parts.items()}, options, shared


def _shared_states(calls: list[Call], given: Options) -> Options:
    """A color for each state of any panel."""
    table = pd.concat([call.table for call in calls], ignore_index=True)
    fields = _fields(table, given)
    if isinstance(palette := fields.options.palette, Mapping):
        return {}
    states = encode_states(fields.data, fields.roles, ScaleOptions(scale="nominal"))[1].states
    return {"palette": dict(zip(states, nominal_scale(states, palette).fills, strict=True))}


def _column_values(calls: list[Call], given: Options) -> tuple[dict[str, Floats], Options, Options]:
    """As `_series_values`, for grids, maps and paths."""
    role, first = str(calls[0].mark.value), calls[0].table
    is_grid = "extent" in given and (given["y"] is not None or role == "value")
    values, fields = {}, []
    for channel in as_list(given[role]) or [None]:
        if is_grid:
            parts = [filled(GridSource, given).read(call.table, channel).values.ravel() for call in calls]
        else:
            parts = [read_values(call.table, channel, role, VALUE)[1] for call in calls]
        fields.append(read_field(channel, first, role, VALUE))
        values[str(fields[-1].column)] = np.concatenate(parts)
    return values, merge_value_options(fields, role, **given), {}


def _pinned(values: Floats, options: Options, name: str, count: int | None) -> Options:
    """The options that fix one variable's colors, whichever of its values a panel has."""
    scale = filled(ScaleOptions, options).of(name)
    if (threshold := pick(options.get("threshold"), name)) is not None:
        return {"threshold": float(getattr(np, f"nan{threshold}")(values))} if isinstance(threshold, str) else {}
    flags = "threshold" in options and scale.levels is None and np.isin(values[~np.isnan(values)], (0, 1)).all()
    if is_list(scale.levels) or scale.scale == "nominal" or scale.circle or scale.period or flags:
        return {}
    fitted = fit_scale(values, dataclasses.replace(scale, levels=scale.levels or count), name)
    pinned: Options = {"levels": list(fitted.thresholds)}
    if scale.style == "horizon" and scale.origin is None and fitted.center is not None:
        pinned["origin"] = 0
    return pinned | ({"breaks": "round"} if scale.breaks != "round" else {})
