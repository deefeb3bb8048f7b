"""When a command asks for `scale="auto"`, and how it hears what was chosen."""

import contextlib
import logging
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from twotone_vl.options import fits, is_list, options_of
from twotone_vl.transforms.scales.auto import AUTO, Choice, log

_OF_THE_SCALE = {"scale", "scale_by", "breaks", "base", "period", "origin"}


def wants_auto(builder: Callable[..., Any], options: Mapping[str, Any]) -> bool:
    """Whether the builder can choose its scale, and no flag says what it should be."""
    own_colors = any(is_list(value := options.get(name)) or isinstance(value, dict) for name in ("levels", "palette"))
    return fits(AUTO, options_of(builder)["scale"].annotation) and not (own_colors or options.keys() & _OF_THE_SCALE)


@contextlib.contextmanager
def on_choice(listener: Callable[[Choice, str], None]) -> Iterator[None]:
    """Within this, the listener gets the options that 'auto' chooses, and what they cannot say."""

    def hear(record: logging.LogRecord) -> bool:
        if (chosen := getattr(record, "chosen", None)) is not None:
            listener(chosen, getattr(record, "remark", ""))
        return chosen is None

    level = log.level
    log.setLevel(logging.INFO)
    log.addFilter(hear)
    try:
        yield
    finally:
        log.removeFilter(hear)
        log.setLevel(level)
