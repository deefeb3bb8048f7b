"""The package's error and warning, and the wording that they share."""

import difflib
import inspect
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_HELD: ContextVar[list[str]] = ContextVar("held warnings")


class TwoToneError(ValueError):
    """The input cannot be charted. The message names the cause and the fix."""


class TooSmallError(TwoToneError):
    """The plot's `side`, "width" or "height", `lacks` some pixels."""

    def __init__(self, message: str, side: str = "", lacks: float = 0) -> None:
        super().__init__(message)
        self.side, self.lacks = side, lacks


class TwoToneWarning(UserWarning):
    """The chart was made, but something in it needs the author's attention."""


def warn(message: str) -> None:
    """Issue a `TwoToneWarning` that points at the first caller outside the package."""
    if (held := _HELD.get(None)) is not None:
        held.append(message)
        return
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("twotone_vl."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, TwoToneWarning, stacklevel=level)


@contextmanager
def held_warnings() -> Iterator[list[str]]:
    """Collect the messages of this thread's warnings, and do not issue them."""
    token = _HELD.set([])
    try:
        yield _HELD.get()
    finally:
        _HELD.reset(token)


def warn_unused(why: str, **given: object) -> None:
    """Warn of the options that have no effect in this call. Each is passed with whether it was given."""
    if names := [f"{name}=" for name, is_given in given.items() if is_given]:
        verb, them = ("have", "them") if len(names) > 1 else ("has", "it")
        warn(f"{' and '.join(names)} {verb} no effect {why}. Leave {them} out.")


def listing(items: Iterable[object], most: int = 20) -> str:
    """Quote the first `most` items and count the rest."""
    shown = [repr(str(item)) for item in items]
    rest = f" and {len(shown) - most:,} more" if len(shown) > most else ""
    return ", ".join(shown[:most]) + rest


def unknown(what: str, given: object, choices: Iterable[object], most: int = 20) -> TwoToneError:
    """The error for a name that is not among the choices, with the nearest ones."""
    texts = list(map(str, choices))
    names = {text.casefold(): text for text in texts}
    near = [repr(names[name]) for name in difflib.get_close_matches(str(given).casefold(), names, cutoff=0.65)]
    guess = f" Did you mean {' or '.join(near)}?" if near else ""
    return TwoToneError(f"Unknown {what} {given!r}.{guess} The choices are {listing(texts, most)}.")


def plural(number: float, noun: str) -> str:
    """Count a noun: '1 day', '1,200 days'."""
    return f"{number:,.10g} {noun}{'' if number == 1 or noun.endswith('series') else 's'}"
