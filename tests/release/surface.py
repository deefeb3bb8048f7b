"""The public surface as data: signatures, commands and table columns, and what a later version has lost of it.

Each release's `surface.json` is this script's output with that release on the path. It is never made again.
"""

import inspect
import json
import math
import typing
from collections.abc import Mapping, Sequence
from pathlib import Path

import pandas as pd

import twotone_vl as tt
from twotone_vl.cli import main
from twotone_vl.options import Range, fits, forms

RELEASES = {"first": Path(__file__).parent / "frozen", "second": Path(__file__).parent / "frozen2"}
REQUIRED = "required"

DAYS = pd.DataFrame(
    {
        "day": pd.date_range("2020-01-01", periods=6).repeat(2),
        "site": ["a", "b"] * 6,
        "v": [1.0, 9, 2, 7, 4, 6, 3, 8, 5, 2, 9, 1],
        "w": [3.0, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8],
        "size": [10, 20] * 6,
    }
)
LONG = {"x": "day", "y": "v", "series": "site"}
WIDE = pd.DataFrame({"site": list("abcd"), "kind": list("ppqq"), "1990": [1, 2, 8, 9], "1991": [4, 2, 7, 5]})
HILL = [[0, 1, 0], [1, 4, 2], [0, 1, 0]]

TABLES = {
    "strips": lambda: tt.two_tone_table(DAYS, **LONG),
    "strips, wide": lambda: tt.two_tone_table(WIDE, series="site"),
    "strips, variables": lambda: tt.two_tone_table(DAYS, x="day", y=["v", "w"], series="site"),
    "strips, resampled": lambda: tt.two_tone_table(DAYS, **LONG, resample="2d", aggregate=["min", "max"]),
    "strips, horizon": lambda: tt.two_tone_table(DAYS, **LONG, style="horizon", origin=5),
    "strips, zoned": lambda: tt.two_tone_table(DAYS.assign(day=DAYS.day.dt.tz_localize("Asia/Tokyo")), **LONG),
    "lines": lambda: tt.color_lines_table(DAYS, **LONG),
    "lines, brushed": lambda: tt.color_lines_table(DAYS, **LONG, attributes="size", brush=[0.5, 1]),
    "image": lambda: tt.data_image_table(WIDE),
    "image, grouped": lambda: tt.data_image_table(WIDE, groups=2, column_groups=2),
    "contour lines": lambda: tt.contour_table(HILL, levels=[1.5]),
    "contour bands": lambda: tt.contour_table(HILL, levels=[1.5], filled=True),
    "contour cases": lambda: tt.contour_cases(HILL, levels=[1.5]),
}


def public():
    """Every public object and member of a public class, by its name after `tt.`."""
    found = {name: getattr(tt, name) for name in tt.__all__}
    found |= {f"palettes.{name}": getattr(tt.palettes, name) for name in tt.palettes.__all__}
    for name, kind in list(found.items()):
        if inspect.isclass(kind):
            members = [*vars(kind), *inspect.get_annotations(kind)]
            found |= {f"{name}.{member}": getattr(kind, member, None) for member in members if member[0] != "_"}
    return found


def hints(function):
    import altair

    return typing.get_type_hints(function, localns={"alt": altair}, include_extras=True)


def samples(annotation):
    """Values that an annotation allows: each literal, each bound, and one of each other form."""
    for form in forms(annotation):
        origin, arguments = typing.get_origin(form), typing.get_args(form)
        if origin is typing.Literal:
            yield from arguments
        elif origin is typing.Annotated and isinstance(bounds := arguments[1], Range):
            yield from (bounds.low, bounds.high if bounds.high < math.inf else 10**9)
        elif origin is typing.Annotated:
            yield from (value for value in ("a", 1) if fits(value, form))
        elif origin is Sequence:
            yield list(samples(arguments[0]))
        elif origin is Mapping:
            yield from ({"a": value} for value in samples(arguments[1]))
        else:
            yield from {type(None): [None], bool: [True, False], int: [1], float: [0.5], str: ["a"]}.get(form, [])


def parameters(function):
    return {
        name: {
            "by name": p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY),
            "position": None if p.kind is p.KEYWORD_ONLY else position,
            "default": REQUIRED if p.default is p.empty else repr(p.default),
        }
        for position, (name, p) in enumerate(inspect.signature(function).parameters.items())
    }


def flags(command):
    """Each spelling of a flag, and each argument by its position."""
    arguments = [p for p in command.params if p.param_type_name == "argument"]
    found = {f"argument {i}": {"values": p.nargs, "required": p.required} for i, p in enumerate(arguments)}
    for p in command.params:
        if p not in arguments:
            facts = {"values": 0 if p.is_flag else p.nargs, "repeats": p.multiple, "required": p.required}
            found |= dict.fromkeys([*p.opts, *p.secondary_opts], facts)
    return found


def dtype(column):
    """A dtype without what the version of pandas decides: the storage of text, and the unit of times."""
    if column.dtype.kind == "M":
        return f"datetime, zone {column.dt.tz}"
    return "text" if column.dtype != "category" and pd.api.types.is_string_dtype(column) else str(column.dtype)


def describe():
    functions = {name: value for name, value in public().items() if inspect.isfunction(value)}
    commands = {name: main.get_command(None, name) for name in main.list_commands(None)}
    return {
        "names": {name: [base.__name__ for base in getattr(value, "__mro__", [])] for name, value in public().items()},
        "signatures": {name: parameters(function) for name, function in functions.items()},
        "accepts": {
            f"{name}({parameter})": list(samples(annotation))
            for name, function in functions.items()
            for parameter, annotation in hints(function).items()
            if parameter != "return"
        },
        "commands": {name: flags(command) for name, command in {"twotone-vl": main, **commands}.items()},
        "tables": {name: {column: dtype(cells) for column, cells in make().items()} for name, make in TABLES.items()},
    }


def losses(old, new, where=""):
    """What `new` lacks or has changed of `old`. It may have more, unless the addition is required."""
    if isinstance(old, list):
        return [f"{where}: {item} is gone" for item in old if item not in new]
    if not isinstance(old, dict):
        relaxed = old == REQUIRED or (where.endswith("required") and not new)
        widened = where.endswith(("by name", "repeats", "position")) and (old is None or old is False)
        widened |= where.endswith("/options/position")  # `**options` take no place among the arguments
        return [] if old == new or relaxed or widened else [f"{where}: {old} became {new}"]
    found = [f"{where}/{key}: new and required" for key in new if key not in old and _required(new[key])]
    for key in old:
        found += losses(old[key], new[key], f"{where}/{key}") if key in new else [f"{where}/{key}: gone"]
    return found


def _required(facts):
    return isinstance(facts, dict) and (facts.get("default") == REQUIRED or facts.get("required") is True)


def refused(accepts, objects):
    """The values of `accepts` that the annotations of `objects` no longer allow."""
    found = []
    for key, values in accepts.items():
        name, parameter = key.rstrip(")").split("(")
        annotation = hints(objects[name]).get(parameter) if name in objects else None
        found += [f"{key}: {value!r}" for value in values if annotation is None or not fits(value, annotation)]
    return found


if __name__ == "__main__":
    sections = (
        f'"{section}": {{\n' + ",\n".join(f" {json.dumps(k)}: {json.dumps(v)}" for k, v in facts.items()) + "\n}"
        for section, facts in describe().items()
    )
    print("{\n" + ",\n".join(sections) + "\n}")
