"""The options that a channel of values stands for, as `alt.Y("v").scale(domain=[0, 30])` stands for `levels=`."""

import math
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from twotone_vl.data.tables.fields import UNSET, Field
from twotone_vl.data.tables.frames import to_name
from twotone_vl.errors import TwoToneError
from twotone_vl.options import is_list, pick
from twotone_vl.transforms.scales.nominal import nominal_scale

_NOT_GIVEN = {"scale": "linear", "breaks": "round", "sort": "input", "reverse": False, "legend": True}
_YIELDING = {("scale", "auto"), ("legend", "ramp")}  # to what a channel says
_OPTION_OF = {"base": "base", "domainMid": "origin", "scheme": "palette", "range": "palette"}


def merge_value_options(fields: Sequence[Field], role: str, /, **given: Any) -> dict[str, Any]:
    """The `given` options, filled in from the fields. Where several fields differ, an option is a dict by column.

    Fields can set levels, scale, base, breaks, origin, palette, value_title, value_format and legend.
    """
    said: dict[str, dict[str, Any]] = {}
    for field in fields:
        column = str(field.column)
        options = _options(field, role)
        kind = options.get("scale") or pick(given.get("scale"), column)
        if field.domain is not None and kind == "nominal":
            options["palette"] = _colors_by_state(field.domain, options.get("palette"), role)
        elif field.domain is not None:
            options["levels"] = _thresholds(field.domain, pick(given.get("levels"), column), kind == "log", role)
        for name, value in options.items():
            if said.setdefault(name, {}).setdefault(column, value) != value:
                raise TwoToneError(f"The channels of {column!r} in {role}= differ in their {name}. Give it once.")
    merged = dict(given)
    for name in said.keys() & given.keys():
        values, mine = list(said[name].values()), given[name]
        for column, value in said[name].items():
            if name != "levels":  # a count of levels divides the domain
                merge_option(name, pick(mine, column), value, role)
        columns = dict.fromkeys(str(field.column) for field in fields)
        if name == "legend" or (len(values) == len(columns) and all(value == values[0] for value in values)):
            merged[name] = values[0]
        else:
            others = {column: value for column in columns if _is_given(name, value := pick(mine, column))}
            merged[name] = others | said[name]
    return merged


def merge_option(name: str, given: Any, said: Any, role: str) -> Any:
    """What a channel `said` for an option, unless the option was `given` otherwise."""
    yields = isinstance(given, str) and (name, given) in _YIELDING
    if _is_given(name, given) and not yields and (list(given) if is_list(given) else given) != said:
        raise TwoToneError(f"{role}= asks for {name} {said!r}, but {name}={given!r} was given too. Keep one of them.")
    return said


def _is_given(name: str, value: Any) -> bool:
    return is_list(value) or value not in (None, _NOT_GIVEN.get(name))


def _options(field: Field, role: str) -> dict[str, Any]:
    options = {_OPTION_OF[key]: value for key, value in field.scale.items() if key in _OPTION_OF}
    if isinstance(options.get("palette"), Mapping) or {"scheme", "range"} <= field.scale.keys():
        raise TwoToneError(f"Give the scale of {role}= one scheme by name or one list of colors, or use palette=.")
    if field.reverse:
        if (palette := options.get("palette")) is None:
            raise TwoToneError(f"To reverse the colors of {role}=, name a scheme too, or use palette='viridis_r'.")
        options["palette"] = f"{palette}_r" if isinstance(palette, str) else palette[::-1]
    if (kind := field.scale.get("type")) == "quantile":
        options["breaks"] = kind
    elif kind in ("linear", "log"):
        options["scale"] = kind
    elif kind not in (None, "quantize"):
        raise TwoToneError(f"{role}= cannot take a {kind!r} scale. Use scale='log', or give thresholds in levels=.")
    if field.discrete and not field.aggregate:
        options["scale"] = "nominal"
    if field.title is not UNSET:
        options["value_title"] = " ".join(field.title) if isinstance(field.title, list) else field.title or ""
    if field.format:
        options["value_format"] = field.format
    if field.legend is None:
        options["legend"] = False
    return options


def _colors_by_state(domain: Any, palette: Any, role: str) -> dict[str, str]:
    if not isinstance(domain, list):
        raise TwoToneError(f"The domain of {role}= must list the states, not {domain!r}.")
    states = [to_name(state) for state in domain]
    return dict(zip(states, nominal_scale(states, palette).fills, strict=True))


def _thresholds(domain: Any, count: Any, log: bool, role: str) -> list[float]:
    """The domain in `count` even steps or, without a count, in about six that are as round as can be."""
    numbers = isinstance(domain, list) and all(isinstance(end, Real) and math.isfinite(end) for end in domain)
    if not numbers or len(domain) < 2 or np.any(np.diff(domain) <= 0) or (log and domain[0] <= 0):
        raise TwoToneError(
            f"The domain of {role}= must be rising{' positive' if log else ''} numbers, not {domain!r}. "
            "To reverse or assign colors, use palette=."
        )
    if is_list(count) or (count and len(domain) > 2):
        raise TwoToneError(f"The domain of {role}= sets the thresholds, and so does levels=. Keep one of them.")
    if len(domain) > 2:
        return list(domain)
    spread = np.geomspace if log else np.linspace
    counts = [count] if count else [6, 5, 7, 4, 8, *([3, 9, 10, 2] if log else [])]
    noise = 0 if log else (domain[1] - domain[0]) * 1e-12
    choices = [
        [float(f"{x:.12g}") if abs(x) > noise else 0.0 for x in spread(domain[0], domain[1], n + 1)] for n in counts
    ]
    return min(choices, key=lambda steps: max(len(f"{abs(x):.11e}".split("e")[0].rstrip("0")) for x in steps))
