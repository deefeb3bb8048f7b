"""A function's keyword options as command-line flags, and their text as values."""

import contextlib
import json
import os
import re
import shlex
import typing
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, Literal

import click

from twotone_vl.errors import TwoToneError, warn, warn_unused
from twotone_vl.option_topics import by_topic
from twotone_vl.options import Option, as_list, fits, forms, in_words, options_of

_COMMA = re.compile(r",(?![^(]*\))")  # not one inside rgb(...)
_VERBATIM = r"""(?<!\w)'[^']*'|"[^"]*"|\w\([^)]*\)"""
_KEYWORD = r"\b(?P<name>[a-z][a-z_]*)=(?P<value>'[^']*'|True|False|-?\d(?:[\d.e+]*\d)?|\[[^\]]*\])?"
_CALL = r"\b(?:pandas|DataFrame|scipy|geopandas)\.\w(?:\w|\.\w|\([^)]*\)\.?(?=\w)|\([^)]*\))*"
# A clause of a sentence, or else a whole sentence, that names a function of a library.
_FOR_PROGRAMS = re.compile(
    rf"(?:, or|, as|;) [^.,']*{_CALL}[^.,']*(?P<end>[.,])|(?<=\.) [A-Z](?:(?!, or|, as|;)[^.'])*{_CALL}[^.,']*\.(?= |$)"
)


class _Flag(click.Option):
    """A flag that may be spelled with underscores too, which its help need not show."""

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        record = super().get_help_record(ctx)
        return record and (f"{self.opts[0]} {self.metavar}", record[1])


def flags_of(function: Callable[..., Any]) -> list[click.Parameter]:
    """A flag for each keyword-only option."""
    options = options_of(function).values()
    return [
        flag
        for option in options
        for flag in (_flag(option), *map(partial(_word_flag, option), _words(option)), *_value_flag(option))
    ]


class TopicCommand(click.Command):
    """A command whose help lists its flags by topic."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        records: dict[str, list[tuple[str, str]]] = {}
        for flag in self.get_params(ctx):
            if isinstance(flag, click.Option) and (record := flag.get_help_record(ctx)):
                option = flag.switch[2:].replace("-", "_") if isinstance(flag, _SwitchFlag) else str(flag.name)
                records.setdefault(option, []).append(record)
        for topic, names in by_topic(records).items():
            with formatter.section(topic):
                formatter.write_dl([record for name in names for record in records[name]])


class SwitchCommand(TopicCommand):
    """A command of one file, in which a switch that has a `_ValueFlag` may be followed by its value or by the file."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        valued = {flag.switch: flag.opts[0] for flag in self.params if isinstance(flag, _ValueFlag)}
        taking = {name for flag in self.params if not getattr(flag, "is_flag", True) for name in flag.opts}
        names, plain = set[int](), list[int]()  # the places of flags, and of words that are no flag's value
        for place, word in enumerate(args):
            if place - 1 not in names or args[place - 1] not in taking:
                (names.add if re.match(r"-(-|[A-Za-z])", word) else plain.append)(place)
        values = [place for place in plain if place - 1 in names and args[place - 1] in valued]
        if values and values == plain:  # so one of them is the file
            values.remove(
                next((place for place in values if args[place] == "-" or os.path.exists(args[place])), values[-1])
            )
        words = list(args)
        for place in names:
            name, equals, value = args[place].partition("=")
            if name in valued and (equals or place + 1 in values):
                words[place] = valued[name] + equals + value
        return super().parse_args(ctx, words)


class _SwitchFlag(click.Option):
    """A flag that stands for a switch with something after it, as `--legend-ramp` does for `--legend ramp`."""

    switch: str


class _ValueFlag(_SwitchFlag):
    """The value that a switch may be given in place of on, as in `--search oak`."""


def _value_flag(option: Option) -> list[click.Option]:
    """For an option that is off, on, or on with a text or a range."""
    kinds = set(forms(option.annotation))
    is_switch = option.default is False or (option.default is True and str in kinds)
    if not is_switch or kinds <= {bool, type(None)}:
        return []
    switch, kind = "--" + option.name.replace("_", "-"), "text" if str in kinds else "range"
    metavar = "TEXT" if kind == "text" else "A,B"
    flag = _ValueFlag(
        [f"{switch}-{kind}", f"{option.name}_value"], metavar=metavar, help=f"The same as {switch} {metavar}."
    )
    flag.switch = switch
    return [flag]


def _words(option: Option) -> list[str]:
    """The words that a switch may be given in place of on, as in `--legend ramp`."""
    kinds = forms(option.annotation)
    words = [word for form in kinds if typing.get_origin(form) is Literal for word in typing.get_args(form)]
    return words if option.default is True else []


def _word_flag(option: Option, word: str) -> click.Option:
    switch = f"--{option.name}"
    flag = _SwitchFlag([f"{switch}-{word}"], is_flag=True, default=None, help=f"The same as {switch} {word}.")
    flag.switch = switch
    return flag


def _flag(option: Option) -> click.Option:
    name = option.name.replace("_", "-")
    spellings = list(dict.fromkeys([name, option.name]))
    if set(forms(option.annotation)) <= {bool, type(None)} or _words(option) or _value_flag(option):
        text = option.help + (" [default: on]" if option.default else "")
        return click.Option([f"--{name}/--no-{name}", option.name], default=None, help=text)
    choices = [str(c) for f in forms(option.annotation) if typing.get_origin(f) is Literal for c in typing.get_args(f)]
    hints = [f"choices: {', '.join(choices)}"] if choices else []
    if option.default is not None and option.default != () and not option.required:
        hints.append(f"default: {option.default}")
    return _Flag(
        [*(f"--{spelling}" for spelling in spellings), option.name],
        multiple=True,
        required=option.required,
        metavar="COLUMN" if option.names_columns else "VALUE",
        help=option.help + (f" [{'; '.join(hints)}]" if hints else ""),
    )


def values_of(function: Callable[..., Any], flags: Mapping[str, Any], columns: Collection[str] = ()) -> dict[str, Any]:
    """The options of `function` that were given, as values of their annotated types."""
    values: dict[str, Any] = {}
    for name, option in options_of(function).items():
        given, value = flags.get(name), flags.get(f"{name}_value")
        if value is not None:  # an end of a range may be left out
            ends = [_number(end.strip()) if end.strip() else None for end in value.split(",")]
            values[name] = value if str in forms(option.annotation) else ends
        elif word := next((word for word in _words(option) if flags.get(f"{name}_{word}")), None):
            values[name] = word
        elif isinstance(given, bool):
            values[name] = given
        elif given:
            items = [item for text in given for item in ([text] if text in columns else _COMMA.split(text))]
            readings = list(_readings(given, [i if i in columns else i.strip() for i in items], option))
            _refuse_large_count(readings[0], option)
            values[name] = next((value for value in readings if fits(value, option.annotation)), readings[0])
            if len(set(given)) > 1 and values[name] == given[-1] and fits(given[-1], option.annotation):
                warn(f"{name}= takes one value, so all but the last, {given[-1]!r}, have no effect.")
    return values


def spelled(options: Mapping[str, Any]) -> str:
    """Options as the flags that `values_of` reads."""

    def texts(value: Any) -> list[str]:
        if isinstance(value, Mapping):
            plain = not any("=" in name or name[:1] in "[{" for name in value)
            return [f"{name}={texts(own)[0]}" for name, own in value.items()] if plain else [json.dumps(value)]
        items = as_list(value)
        return [",".join(map(repr, items))] if items and isinstance(items[0], float) else list(map(str, items))

    flags = ((name.replace("_", "-"), text) for name, value in options.items() for text in texts(value))
    return " ".join(f"--{name} {shlex.quote(text)}" for name, text in flags)


def warn_of_flags(flags: Mapping[str, Any], names: Iterable[str], where: str) -> None:
    """Warn of those of these flags that were given, as they have no effect."""
    warn_unused(
        where, **{name: flags.get(name) not in (None, ()) or bool(flags.get(f"{name}_value")) for name in names}
    )


def _refuse_large_count(value: Any, option: Option) -> None:
    """Where a flag takes a count or a list, a whole number is always a count, however large."""
    counts = [form for form in forms(option.annotation) if typing.get_args(form)[:1] == (int,)]
    if type(value) is int and counts and not fits(value, option.annotation) and fits([value], option.annotation):
        raise TwoToneError(
            f"{option.name}={value} is a count, which must be {in_words(counts[0])}. To give values in its place, "
            f"part them with commas or, for one alone, write {value}.0."
        )


def _readings(texts: Sequence[str], items: list[str], option: Option) -> Iterator[Any]:
    """What the flag could mean, the most specific first. Lists are comma-separated or repeated."""
    origins = {typing.get_origin(form) for form in forms(option.annotation)}
    if texts[-1].startswith(("[", "{")) and origins & {Sequence, Mapping}:
        with contextlib.suppress(ValueError):
            yield json.loads(texts[-1])
    if Mapping in origins and all("=" in text for text in texts):  # NAME=VALUE, once for each name
        pairs = (text.partition("=") for text in texts)
        yield {name: _typed(_COMMA.split(value)) for name, _, value in pairs}
    anything = Sequence[Any] in forms(option.annotation)  # names of series: '007' is not 7
    if not option.names_columns and not anything:
        yield _typed(items)
    if len(items) == 1:
        yield items[0]
    if not option.names_columns and not anything:
        yield [_number(item) for item in items]
    yield items
    yield texts[-1]


def _typed(items: list[str]) -> Any:
    return _number(items[0]) if len(items) == 1 else [_number(item) for item in items]


def _number(text: str) -> Any:
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(text)
    return {"true": True, "false": False}.get(text, text)


def as_flags(message: object) -> str:
    """Reword "use aggregate='mean'" as "use --aggregate mean", leaving quoted text and calls alone.

    Advice that only a program can follow is left out.
    """

    def reword(match: re.Match[str]) -> str:
        if not match["name"]:
            return match[0]
        name, value = match["name"].replace("_", "-"), match["value"] or ""
        texts = re.findall("'([^']*)'", value)
        if value.startswith("[") and any("," in text for text in texts):
            return f"--{name} {shlex.quote(json.dumps(texts, ensure_ascii=False))}"
        value = shlex.quote(value.strip("[]").replace("'", "").replace(", ", ",")) if value else ""
        return {"True": f"--{name}", "False": f"--no-{name}"}.get(value, f"--{name} {value}".strip())

    text = str(message).replace(" in read_table", "")
    return re.sub(f"{_VERBATIM}|{_KEYWORD}", reword, _FOR_PROGRAMS.sub(lambda found: found["end"] or "", text))
