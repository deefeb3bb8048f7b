"""Altair's embed options for a locale, as the config that both pages and pictures follow."""

from typing import Any

import altair as alt

from twotone_vl.converter import ConverterError, convert
from twotone_vl.errors import TwoToneError

_OPTIONS = {"number": ("formatLocale", "get_format_locale"), "time": ("timeFormatLocale", "get_time_format_locale")}


def with_locale(spec: dict[str, Any]) -> dict[str, Any]:
    """The spec with the locale of its own embed options or the renderer's, where its config states none."""
    options = (alt.renderers.options.get("embed_options") or {}) | spec.get("usermeta", {}).get("embedOptions", {})
    config, locale = spec.get("config", {}), {}
    for part, (option, getter) in _OPTIONS.items():
        if given := options.get(option):
            try:
                locale[part] = convert(getter, given) if isinstance(given, str) else given
            except ConverterError:
                raise TwoToneError(f"Unknown {option} {given!r}. Give a name such as 'de-DE', or a dict.") from None
    return spec | {"config": config | {"locale": locale | config.get("locale", {})}} if locale else spec
