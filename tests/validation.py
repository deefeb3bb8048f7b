"""Checking charts against Vega-Lite's schema with a compiled validator, as Altair's own takes 0.2 s for each."""

import functools
import json
from urllib.parse import quote, unquote

import altair as alt
import jsonschema_rs

_validate_in_python = alt.SchemaBase.validate.__func__


def _with_legal_references(part):
    """Vega-Lite's definitions have names with brackets and bars, which a URI must escape."""
    return part | {"$ref": quote(unquote(part["$ref"]), safe="#/")} if isinstance(part.get("$ref"), str) else part


@functools.cache
def _validator(chart_class):
    schema = chart_class._schema | {"definitions": alt.Root._schema["definitions"]}
    schema = json.loads(json.dumps(schema), object_hook=_with_legal_references)
    return jsonschema_rs.Draft7Validator(schema, validate_formats=False)


def passes(chart_class, spec):
    try:
        return _validator(chart_class).is_valid(spec)
    except ValueError:  # it holds something other than JSON's own types
        return False


def validate(cls, instance, schema=None):
    """Stands in for `SchemaBase.validate`, which still judges whatever does not pass, and words the error."""
    if not (schema is None and issubclass(cls, alt.TopLevelMixin) and passes(cls, instance)):
        _validate_in_python(cls, instance, schema)
