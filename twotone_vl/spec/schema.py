"""The JSON Schema of declarative specs, derived from the builders' signatures and docstrings."""

import inspect
import math
import types
import typing
from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, Any, Literal

from twotone_vl.files import read_table
from twotone_vl.options import (
    LENGTH_PATTERN,
    NAME_PATTERN,
    Column,
    Length,
    Moment,
    Name,
    Option,
    Range,
    forms,
    options_of,
)
from twotone_vl.spec.marks import MARKS

Schema = dict[str, Any]

VERSION = 1
DRAFT = "http://json-schema.org/draft-07/schema#"
COMPOSITES = ("layer", "hconcat", "vconcat", "concat")
TOP_LEVEL = ("$schema", "config", "background", "padding", "autosize", "usermeta", "datasets")
FACET_CHANNELS = ("row", "column", "facet")
OF_A_FACET = ("align", "bounds", "center", "columns", "spacing", "resolve")

_SIMPLE = {bool: "boolean", int: "integer", float: "number", str: "string", types.NoneType: "null"}


def of_annotation(annotation: Any) -> Schema:
    choices = [_of_form(form) for form in forms(annotation) if _in_json(form)]
    return {} if {} in choices else choices[0] if len(choices) == 1 else {"anyOf": choices}


def _in_json(form: Any) -> bool:
    """JSON has no functions, and writes a time as text."""
    return typing.get_origin(form) is not Callable and form != Moment


def _of_form(form: Any) -> Schema:
    origin, arguments = typing.get_origin(form), typing.get_args(form)
    if form == Column:
        return {"type": ["string", "number"]}
    if form == Length:
        return {"type": "string", "pattern": f"^{LENGTH_PATTERN}$"}
    if form == Name:
        return {"type": "string", "pattern": f"^{NAME_PATTERN}$"}
    if origin is Annotated:
        bounds, schema = arguments[1], of_annotation(arguments[0])
        if isinstance(bounds, Range):
            limits = {"minimum": bounds.low, "maximum": bounds.high}
            schema |= {name: limit for name, limit in limits.items() if math.isfinite(limit)}
        return schema
    if origin is Literal:
        return {"enum": list(arguments)}
    if origin is Sequence:
        return {"type": "array", "items": of_annotation(arguments[0])}
    if origin is Mapping:
        return {"type": "object", "additionalProperties": of_annotation(arguments[1])}
    return {"type": _SIMPLE[form]} if form in _SIMPLE else {}


def _of_option(option: Option) -> Schema:
    default = {} if option.required or option.default is None else {"default": option.default}
    return {"description": option.help, **of_annotation(option.annotation), **default}


def _closed(properties: Schema, required: Sequence[str] = ()) -> Schema:
    needs = {"required": list(required)} if required else {}
    return {"type": "object", "properties": properties, **needs, "additionalProperties": False}


_AS_IN_VEGA_LITE = {"description": "As in Vega-Lite, as far as it applies to this channel."}
_NAME = {"description": "The column's name.", "type": ["string", "number"]}
_VALUE = {"type": ["string", "number", "boolean", "object", "null"]}
_TIME_UNIT = {"description": "One of Vega-Lite's time units, such as 'yearmonth'.", "type": ["string", "object"]}
_PREDICATES = {"type": "array", "minItems": 1}

FIELD = _closed(
    {
        "field": {"if": {"type": "object"}, "then": _closed({"repeat": {"type": "string"}}, ["repeat"]), "else": _NAME},
        "type": {
            "description": "Allowed, as in Vega-Lite. The mark takes the type from the data.",
            "enum": ["quantitative", "temporal", "ordinal", "nominal"],
        },
        "aggregate": {"description": "How to combine values, such as 'mean', 'max' or 'count'.", "type": "string"},
        "timeUnit": _TIME_UNIT,
        "title": {"description": "What axes, legends and tooltips call it.", "type": ["string", "array", "null"]},
        "format": {"description": "A d3 format for the values.", "type": "string"},
        **{key: {**_AS_IN_VEGA_LITE, "type": ["object", "null"]} for key in ("axis", "legend")},
        "scale": {**_AS_IN_VEGA_LITE, "type": "object"},
        "sort": _AS_IN_VEGA_LITE,
    }
) | {"if": {"required": ["aggregate"]}, "else": {"required": ["field"]}}
PREDICATE = _closed(
    {
        "field": _NAME,
        "timeUnit": _TIME_UNIT,
        "equal": _VALUE,
        **{key: {"type": ["string", "number", "object"]} for key in ("lt", "lte", "gt", "gte")},
        "range": {"type": "array", "items": _VALUE, "minItems": 2, "maxItems": 2},
        "oneOf": {"type": "array", "items": _VALUE, "minItems": 1},
        "valid": {"type": "boolean"},
        **{"and": _PREDICATES, "or": _PREDICATES, "not": {"type": "object"}},
    }
) | {"if": {"anyOf": [{"required": [key]} for key in ("and", "or", "not")]}, "then": {"maxProperties": 1}}
FILTER = _closed({"filter": {"description": "Keep the rows that meet a field predicate.", **PREDICATE}})
FOLD = _closed(
    {
        "fold": {"description": "Columns to turn into rows.", "type": "array", "items": _NAME, "minItems": 1},
        "as": {"type": "array", "items": {"type": "string"}, "minItems": 2, "maxItems": 2, "uniqueItems": True},
    }
)


def _channel(option: Option, field: Schema) -> Schema:
    if typing.get_origin(option.annotation) is Sequence:
        return {"description": option.help, "type": "array", "items": field}
    if any(typing.get_origin(form) is Sequence for form in forms(option.annotation)):
        return {"description": option.help, "if": {"type": "array"}, "then": {"items": field}, "else": field}
    return {"description": option.help, **field}


def data_schema() -> Schema:
    """The data of one of our marks."""
    reading = {name: _of_option(option) for name, option in options_of(read_table).items()}
    formats = ["csv", "tsv", "dsv", "json", "jsonl", "parquet", "xlsx"]
    parse = {"type": "object", "additionalProperties": {"enum": ["number", "date", "string"]}}
    vega_lite = {
        "type": {"description": "Allowed, as in Vega-Lite. The format is found from the content.", "enum": formats},
        "property": {"description": "The key of the table inside JSON.", "type": "string"},
        "parse": {"description": "Columns to read as dates or to keep as text.", **parse},
    }
    sources = {
        "url": {"description": "A local file, relative to the spec. Nothing is fetched.", "type": "string"},
        "values": {"description": "Records, the rows of a grid, or a file's text.", "type": ["array", "string"]},
        "name": {"description": "A key of the spec's datasets.", "type": "string"},
    }
    return _closed({**sources, "format": {"description": "How to read the table.", **_closed(vega_lite | reading)}})


def mark_schema(name: str, field: Schema = FIELD) -> Schema:
    """A view with one of our marks, whose channels each follow the schema `field`."""
    mark = MARKS[name]
    summary = (inspect.getdoc(mark.builder) or "").partition("\n")[0]
    properties = {"type": {"description": summary, "const": name}}
    properties |= {key: _of_option(option) for key, option in mark.properties.items()}
    needed = [key for key, option in mark.properties.items() if option.required]
    channels = {key: _channel(option, field) for key, option in mark.channels.items()}
    facets = {key: {"description": "Draw a panel for each value.", "type": "object"} for key in FACET_CHANNELS}
    sizes: Schema = {key: properties[key] for key in ("width", "height") if key in properties}
    return _closed(
        {
            "mark": {"if": {"type": "object"}, "then": _closed(properties, ["type", *needed])},
            "encoding": {"description": "The columns to draw.", **_closed(channels | facets)},
            "data": {"$ref": "#/definitions/data"},
            "title": {"description": "The chart's title.", "type": ["string", "array", "object"]},
            "description": {"description": "Replaces the chart's text for screen readers.", "type": "string"},
            "transform": {"type": "array", "items": {"$ref": "#/definitions/transform"}},
            **sizes,
            **{key: {"description": "With a row, column or facet channel, as in Vega-Lite."} for key in OF_A_FACET},
            **{key: {"description": "As at the top level of Vega-Lite."} for key in TOP_LEVEL},
        }
    )


def spec_schema() -> Schema:
    def is_mark(name: str) -> Schema:
        either = [{"const": name}, {"type": "object", "properties": {"type": {"const": name}}, "required": ["type"]}]
        return {"properties": {"mark": {"anyOf": either}}, "required": ["mark"]}

    kind = {"description": "One of these marks, or any of Vega-Lite's.", "examples": list(MARKS)}
    view = {
        "type": "object",
        "properties": {
            "mark": {**kind, "properties": {"type": kind}},
            **{key: {"type": "array", "items": {"$ref": "#/definitions/view"}} for key in COMPOSITES},
            "spec": {"$ref": "#/definitions/view"},
        },
        "allOf": [{"if": is_mark(name), "then": {"$ref": f"#/definitions/{name}"}} for name in MARKS],
    }
    return {
        "$schema": DRAFT,
        "title": f"twotone_vl spec, version {VERSION}",
        "description": "Vega-Lite with further marks. Views with Vega-Lite's own marks follow Vega-Lite's schema.",
        "allOf": [{"$ref": "#/definitions/view"}],
        "definitions": {
            **{"view": view, "data": data_schema(), "field": FIELD, "transform": {"anyOf": [FILTER, FOLD]}},
            **{name: mark_schema(name, {"allOf": [{"$ref": "#/definitions/field"}]}) for name in MARKS},
        },
    }
