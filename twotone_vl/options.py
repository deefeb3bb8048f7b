"""A public function's signature and docstring are the one definition of its options.

Argument checks and command-line flags are derived from them here. Annotations may use `None`, `bool`,
`int`, `float`, `str`, `Literal`, `Sequence`, `Mapping`, `Callable`, unions, `Column` and `Annotated[..., Range]`;
anything else is left for the function itself to check.
"""

import datetime
import difflib
import functools
import inspect
import math
import re
import textwrap
import types
import typing
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import Annotated, Any, Literal, ParamSpec, TypeVar

from twotone_vl.errors import TwoToneError, listing, unknown

P = ParamSpec("P")
R = TypeVar("R")


@dataclass(frozen=True)
class Range:
    """Inclusive bounds on a numeric option."""

    low: float
    high: float = math.inf


class Default(str):
    """A word as the default of an option, which can be told from the same word given by the user."""


class DataDefault(Default):
    """A default that holds for most tables but not for all. Help shows None for it, and None may be given for it."""


Column = Annotated[Hashable, "column"]
Name = Annotated[str, "name"]  # of a selection, so it appears in expressions
Moment = Annotated[datetime.date, "moment"]  # a date, a time or a duration, also of NumPy or pandas
NAME_PATTERN = "[A-Za-z][A-Za-z0-9_]*"
Pixels = Annotated[int, Range(8, 16_000)]
Length = Annotated[str, "length"]  # on paper
LENGTH_PATTERN = r"\s*(\d+\.?\d*|\.\d+)\s*(mm|cm|in|pt)\s*"
POINTS = {"mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72, "pt": 1}  # on paper, a chart's pixel is a point
Width = Pixels | Length | Literal["container"]
Height = Pixels | Length
FontSize = Annotated[float, Range(4, 48)]
LegendKind = bool | Literal["ramp"]  # with 'ramp', the key has no prose under it
Render = Literal["auto", "rects", "raster"]

_PARAMETERS, _RETURNS, _NOTES, _EXAMPLES = (
    f"\n{heading}\n{'-' * len(heading)}\n" for heading in ("Parameters", "Returns", "Notes", "Examples")
)
_OTHERS_WORDS = {
    "value": "y",
    "z": "value",
    "by": "series",
    "ascending": "reverse",
    "cmap": "palette",
    "scheme": "palette",
}


@dataclass(frozen=True)
class Option:
    """One keyword-only parameter of a public function."""

    name: str
    annotation: Any
    default: Any
    help: str

    @property
    def required(self) -> bool:
        return self.default is inspect.Parameter.empty

    @property
    def names_columns(self) -> bool:
        return any(Column in (form, *typing.get_args(form)) for form in forms(self.annotation))


@functools.cache
def options_of(function: Callable[..., Any]) -> dict[str, Option]:
    """The keyword-only parameters, with their text from the numpydoc Parameters section."""
    hints = typing.get_type_hints(function, include_extras=True)
    helps = {name: " ".join(text.split()) for name, text in doc_entries(inspect.getdoc(function) or "").items()}
    return {
        name: Option(name, hints[name], None if isinstance(p.default, DataDefault) else p.default, helps.get(name, ""))
        for name, p in inspect.signature(function).parameters.items()
        if p.kind is p.KEYWORD_ONLY
    }


def documented(shared: str) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Complete a docstring's Parameters and Notes from a `shared` text. The function's own entries are preferred."""
    shared_entries, _, notes = shared.partition(_NOTES)

    def decorate(function: Callable[P, R]) -> Callable[P, R]:
        if doc := inspect.getdoc(function):  # python -OO has none
            doc, _, examples = doc.partition(_EXAMPLES)
            doc += f"\n{notes}" if _NOTES in doc else _NOTES + notes
            before, _, after = doc.partition(_RETURNS)
            summary, _, own = before.partition(_PARAMETERS)
            texts = doc_entries(shared_entries) | doc_entries(own)
            entries = "".join(f"{name}\n{texts[name]}" for name in inspect.signature(function).parameters)
            doc = f"{summary}{_PARAMETERS}{entries}{_RETURNS}{after}{_EXAMPLES}{examples}\n"
            function.__doc__ = textwrap.indent(doc, "    ").lstrip()
        return function

    return decorate


def doc_entries(text: str) -> dict[str, str]:
    """The indented lines under each name in numpydoc's form. Of two entries for one name, the later counts."""
    found = re.findall(r"^\**(\w[\w, ]*?)(?: : .*)?\n((?: {4}.*\n?)+)", text, re.MULTILINE)
    return {name.strip(): lines for names, lines in found for name in names.split(",")}


def forms(annotation: Any) -> tuple[Any, ...]:
    """The members of a union, or the annotation alone."""
    is_union = typing.get_origin(annotation) in (typing.Union, types.UnionType)
    return typing.get_args(annotation) if is_union else (annotation,)


def is_list(value: object) -> bool:
    """Whether a value is a list, tuple, range, array or index rather than a single item."""
    sized = isinstance(value, Iterable) and hasattr(value, "__len__")
    return sized and not isinstance(value, str | bytes | Mapping)


def is_channel(value: object) -> bool:
    """Whether a value is one of Altair's channels, such as `alt.X("date")`, or a Vega-Lite field definition."""
    if isinstance(value, Mapping):
        return not value.keys().isdisjoint(("field", "aggregate", "shorthand"))
    return "field" in getattr(value, "_kwds", ())


def as_list(value: Any) -> list[Any]:
    """None as no items, a list as its items, and anything else as one item."""
    return [] if value is None else list(value) if is_list(value) else [value]


def pick(option: Any, name: str, default: Any = None) -> Any:
    """An option's value for one variable: its entry if the option is a dict by name, else the option itself."""
    if isinstance(option, Mapping):
        return {str(key): value for key, value in option.items()}.get(name, default)
    return option


def check_variables(name: str, option: Any, ys: list[str]) -> None:
    """Refuse a dict by variable that names something else."""
    for key in option if isinstance(option, Mapping) else []:
        if str(key) not in (ys or ["value"]):
            raise unknown(f"variable in {name}=", key, ys or ["value"])


def filled(kind: type[R], arguments: Mapping[str, Any], /, **others: Any) -> R:
    """A dataclass of those arguments of a call that it has a field for, and of `others`, which come first."""
    names = [field.name for field in fields(kind)]  # type: ignore[arg-type]
    return kind(**{name: arguments[name] for name in names if name in arguments} | others)


def fits(value: Any, annotation: Any) -> bool:
    """Whether a value is of an annotated type."""
    return any(_fits_form(value, form) for form in forms(annotation))


def _fits_form(value: Any, form: Any) -> bool:
    origin, arguments = typing.get_origin(form), typing.get_args(form)
    if form == Column:
        return is_channel(value) or (isinstance(value, Hashable) and value is not None)
    if form == Moment:
        kinds = datetime.date | datetime.time | datetime.timedelta
        return isinstance(value, kinds) or type(value).__name__ in ("datetime64", "timedelta64", "Period")
    if form == Name:
        return isinstance(value, str) and bool(re.fullmatch(NAME_PATTERN, value))
    if form == Length:
        return isinstance(value, str) and bool(re.fullmatch(LENGTH_PATTERN, value)) and split_length(value)[0] > 0
    if origin is Annotated:
        bounds = arguments[1]
        return fits(value, arguments[0]) and (not isinstance(bounds, Range) or bounds.low <= value <= bounds.high)
    if origin is Literal:
        return isinstance(value, str | int) and value in arguments
    if origin is Sequence:
        return is_list(value) and all(fits(item, arguments[0]) for item in value)
    if origin is Mapping:
        return isinstance(value, Mapping) and all(fits(item, arguments[1]) for item in value.values())
    if origin is Callable:
        return callable(value)
    if form in (int, float):
        numeric = isinstance(value, Integral if form is int else Real) and not isinstance(value, bool)
        return numeric and abs(value) < math.inf
    if form is bool:
        return type(value).__name__ == "bool"  # numpy's too
    return isinstance(value, form) if form in (str, types.NoneType) else True


def split_length(length: str) -> tuple[float, str]:
    """The number and the unit of a `Length`."""
    return float(length.strip()[:-2]), length.strip()[-2:]


def in_words(annotation: Any) -> str:
    """What an annotation allows, for error messages."""
    return " or ".join(_form_in_words(form) for form in forms(annotation) if form is not types.NoneType)


def _form_in_words(form: Any) -> str:
    origin, arguments = typing.get_origin(form), typing.get_args(form)
    if form == Column:
        return "a column name"
    if form == Moment:
        return "a time"
    if form == Name:
        return "a name of letters, digits and '_' that starts with a letter"
    if form == Length:
        return "a length with its unit (as in '89mm', '8.9cm', '3.5in' or '252pt')"
    if origin is Annotated:
        bounds, words = arguments[1], in_words(arguments[0])
        if not isinstance(bounds, Range):
            return words
        if bounds.high == math.inf:
            return f"{words} of at least {bounds.low:,}"
        return f"{words} from {bounds.low:,} to {bounds.high:,}"
    if origin is Literal:
        return f"one of {listing(arguments)}"
    if origin is Sequence:
        return "a list of names" if arguments[0] is Any else f"a list (each {in_words(arguments[0])})"
    if origin is Callable:
        return "a function"
    if origin is Mapping:
        return f"a dict by name (each {in_words(arguments[1])})"
    return {int: "a whole number", float: "a number", bool: "True or False", str: "text"}.get(form, "an object")


def checked(function: Callable[P, R]) -> Callable[P, R]:
    """Check keyword arguments against their annotations before the call."""

    @functools.wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        check_arguments(function, kwargs)
        return function(*args, **kwargs)

    return call


def check_arguments(function: Callable[..., Any], given: Mapping[str, Any]) -> None:
    """Refuse keywords that a function does not have or whose values do not fit, and ask for those that it needs."""
    options = options_of(function)
    for name, value in given.items():
        if name not in options and name not in inspect.signature(function).parameters:
            if _OTHERS_WORDS.get(name) in options:
                raise TwoToneError(f"Unknown option {name!r}. Use {_OTHERS_WORDS[name]}=.")
            raise TwoToneError(f"Unknown option {name!r}. {_nearest_options(name, function)}")
        if name in options and not fits(value, options[name].annotation):
            raise TwoToneError(f"{name}= must be {in_words(options[name].annotation)}, not {repr(value)[:80]}.")
    for option in options.values():
        if option.required and option.name not in given:
            raise TwoToneError(f"{function.__name__}() needs {option.name}=. {option.help}".strip())


def _nearest_options(name: str, function: Callable[..., Any]) -> str:
    options = list(options_of(function))
    near = difflib.get_close_matches(name, options, cutoff=0.65)
    near += [option for option in options if name in option.split("_") and option not in near]
    if near:
        return f"Did you mean {' or '.join(map(repr, near[:3]))}?"
    return f"The choices are {listing(options)}." if len(options) <= 8 else f"help({function.__name__}) lists them all."


def with_defaults(function: Callable[..., Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """Every option of a call: as it was given, or else its default."""
    parameters = inspect.signature(function).parameters
    return {name: parameters[name].default for name in options_of(function)} | dict(given)
