"""Palette functions by name, so that flags and JSON can use them: 'heat', or 'hsv([0, 0.25, 1], [0, 0.85, 0.8])'."""

import ast
import functools
import inspect
from collections.abc import Callable

from twotone_vl.color import makers
from twotone_vl.color.categories import categorical
from twotone_vl.color.palette import Palette
from twotone_vl.errors import TwoToneError, unknown

MAKERS: dict[str, Callable[..., Palette]] = {
    "hsv": makers.hsv,
    "logluv": makers.logluv,
    "rainbow": makers.rainbow,
    "blue_white_red": makers.blue_white_red,
    "heat": makers.heat,
    "grayscale": makers.grayscale,
    "greyscale": makers.grayscale,
    "sequential": makers.sequential,
    "diverging": makers.diverging,
    "cyclic": makers.cyclic,
    "categorical": categorical,
}
_LONGEST = 2000


def maker_name(text: str) -> str:
    return text.partition("(")[0].strip().lower().replace("-", "_")


@functools.lru_cache(maxsize=64)
def make(text: str) -> Palette:
    """The palette of a name or a call. Arguments are literals: nothing is run."""
    name, arguments = maker_name(text), "".join(text.partition("(")[1:]) or "()"
    if name not in MAKERS:
        raise unknown("palette function", name, MAKERS)
    signature = inspect.signature(MAKERS[name])
    try:
        call = ast.parse(f"f{arguments[:_LONGEST]}", mode="eval").body
        if not (isinstance(call, ast.Call) and isinstance(call.func, ast.Name)):
            raise ValueError(text)
        named = {str(item.arg): ast.literal_eval(item.value) for item in call.keywords}
        given = signature.bind(*map(ast.literal_eval, call.args), **named)
    except (SyntaxError, TypeError, ValueError, RecursionError, MemoryError):
        raise TwoToneError(
            f"Cannot read the palette {text[:80]!r}. Write it as {name}({', '.join(signature.parameters)}), "
            "with plain numbers, lists and quoted colors."
        ) from None
    return MAKERS[name](*given.args, **given.kwargs)
