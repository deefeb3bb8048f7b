"""Checks on a spec, with errors that give the JSON path and the valid choices."""

import contextlib
import json
import re
from collections.abc import Iterator
from typing import Any

import altair as alt
import jsonschema
from altair.utils.schemapi import SchemaValidationError, debug_mode

from twotone_vl.errors import TwoToneError, listing, unknown
from twotone_vl.files import read_table
from twotone_vl.limits import MAX_SPEC_DEPTH
from twotone_vl.options import in_words, options_of
from twotone_vl.spec.marks import MARKS, mark_type
from twotone_vl.spec.schema import FILTER, FOLD, OF_A_FACET, PREDICATE, VERSION, data_schema, mark_schema

_MARK_CLASSES = {"boxplot": alt.BoxPlotDef, "errorband": alt.ErrorBandDef, "errorbar": alt.ErrorBarDef}
_CLASSES = {
    "layer": alt.LayerChart,
    "hconcat": alt.HConcatChart,
    "vconcat": alt.VConcatChart,
    "concat": alt.ConcatChart,
    "facet": alt.FacetChart,
    "repeat": alt.RepeatChart,
}
VEGA_LITE_MARKS = (*alt.Mark.resolve_references()["enum"], *_MARK_CLASSES)


class SpecError(TwoToneError):
    """An error that already says where in the spec it is."""


def step(path: str, *keys: object) -> str:
    for key in keys:
        path += f".{key}" if isinstance(key, str) and key.isidentifier() else f"[{json.dumps(key)}]"
    return path


@contextlib.contextmanager
def at(path: str) -> Iterator[None]:
    """Give errors from within a place in the spec."""
    try:
        yield
    except SpecError:
        raise
    except TwoToneError as error:
        raise SpecError(f"At {path}: {error}") from error


def check_outline(spec: Any) -> None:
    """The version and the depth, before anything recurses."""
    if not isinstance(spec, dict):
        raise TwoToneError(f"A spec is a JSON object with a mark, not a {type(spec).__name__}.")
    version = re.search(r"spec\.v(\d+)\.json$", str(spec.get("$schema")))
    if version and int(version[1]) > VERSION:
        raise TwoToneError(f"The spec has version {version[1]}, and this release reads up to {VERSION}. Upgrade it.")
    level: list[Any] = [spec]
    for _ in range(MAX_SPEC_DEPTH):
        inner = (item for node in level for item in (node.values() if isinstance(node, dict) else node))
        level = list({id(item): item for item in inner if isinstance(item, dict | list)}.values())
    if level:
        raise TwoToneError(f"The spec is nested more than {MAX_SPEC_DEPTH} levels deep. Flatten it.")


def check_mark_type(view: dict[str, Any], path: str) -> None:
    name = mark_type(view)
    if "mark" in view and not (isinstance(name, str) and name in (*MARKS, *VEGA_LITE_MARKS)):
        with at(step(path, "mark", "type") if isinstance(view["mark"], dict) else step(path, "mark")):
            raise unknown("mark", name, [*MARKS, *VEGA_LITE_MARKS], most=99)


def check_view(view: dict[str, Any], path: str) -> None:
    """A view with one of our marks, once its data, transforms and facets are taken out."""
    name = mark_type(view)
    if stray := [key for key in OF_A_FACET if key in view]:
        raise SpecError(f"At {step(path, stray[0])}: It applies only with a row, column or facet channel.")
    _check(view, mark_schema(name), path, {"mark": MARKS[name].properties})
    mark = view["mark"] if isinstance(view["mark"], dict) else {}
    if twice := sorted(mark.keys() & view.get("encoding", {}).keys()):
        raise SpecError(f"At {step(path, 'mark', twice[0])}: It is in the encoding too. Give it in one place.")
    for part, given, options in (
        ("encoding", view.get("encoding", {}), MARKS[name].channels),
        ("mark", mark, MARKS[name].properties),
    ):
        if lacking := [key for key, option in options.items() if option.required and key not in given]:
            raise SpecError(f"At {step(path, part)}: A {name} mark needs {listing(lacking)}.")


def check_transform(transform: Any, path: str) -> None:
    if not isinstance(transform, dict) or not transform.keys() & {"filter", "fold"}:
        raise SpecError(
            f"At {path}: These marks are computed in Python, which runs only 'filter' and 'fold'. Use a channel's "
            "aggregate or timeUnit, or derive the data beforehand."
        )
    if "filter" in transform:
        _check_predicate(transform["filter"], step(path, "filter"))
    _check(transform, FILTER if "filter" in transform else FOLD, path, {})


def _check_predicate(predicate: Any, path: str) -> None:
    if not isinstance(predicate, dict) or not predicate.keys() & {"field", "and", "or", "not"}:
        raise SpecError(
            f"At {path}: These marks are computed in Python, which cannot filter by an expression or a parameter. "
            'Write a field predicate, such as {"field": "year", "gte": 2020}.'
        )
    _check(predicate, PREDICATE, path, {})
    inner = [(each, step(path, key, i)) for key in ("and", "or") for i, each in enumerate(predicate.get(key, []))]
    for pair in inner + ([(predicate["not"], step(path, "not"))] if "not" in predicate else []):
        _check_predicate(*pair)


def check_data(data: Any, path: str) -> None:
    _check(data, data_schema(), path, {"format": options_of(read_table)})


def _check(value: Any, schema: dict[str, Any], path: str, options: dict[str, Any]) -> None:
    error = next(jsonschema.Draft7Validator(schema).iter_errors(value), None)
    if error is None:
        return
    keys: list[Any] = list(error.absolute_path)
    own: Any = error.schema
    if len(keys) > 1 and (option := options.get(keys[0], {}).get(keys[1])):
        given = json.dumps(value[keys[0]][keys[1]], default=str)[:80]
        raise SpecError(f"At {step(path, *keys[:2])}: It must be {in_words(option.annotation)}, not {given}.")
    if error.validator == "additionalProperties":
        stranger = next(key for key in error.instance if key not in own["properties"])
        with at(step(path, *keys, stranger)):
            raise unknown("channel" if keys == ["encoding"] else "property", stranger, own["properties"], most=99)
    hint = ' Write a channel as {"field": "name"}.' if keys[:1] == ["encoding"] else ""
    raise SpecError(f"At {step(path, *keys)}: {error.message[:200]}.{hint}")


def chart_class(view: dict[str, Any]) -> Any:
    return next((kind for key, kind in _CLASSES.items() if key in view), alt.Chart)


def check_vega_lite(view: dict[str, Any], path: str) -> None:
    """A view, or what is left of one, that is plain Vega-Lite."""
    if isinstance(mark := view.get("mark"), dict):  # first, or the error would list every other kind of mark
        _validate(_MARK_CLASSES.get(mark["type"], alt.MarkDef), mark, step(path, "mark"))
    _validate(chart_class(view), view, path)


def _validate(kind: Any, value: dict[str, Any], path: str) -> None:
    try:
        kind.validate(value)
    except jsonschema.ValidationError as error:
        with debug_mode(False):  # Altair words the error from an object of the class
            explained = str(SchemaValidationError(kind(), error)).split("\n\nSee the help for")[0]
        raise SpecError(f"At {step(path, *error.absolute_path)}: {explained[:1200]}") from None
