"""The API reference, as read from each public name's signature and docstring."""

import inspect
import operator
import re
from dataclasses import dataclass
from typing import Any

import twotone_vl as tt
from twotone_vl.option_topics import by_topic
from twotone_vl.options import doc_entries, in_words, options_of

_GROUPS = ["Charts", "Tidy tables", "Files and specs", "Notebooks and linking", "Palettes", "Errors"]
_HEADING = re.compile(r"^(\w+)\n-{3,}\n", re.MULTILINE)
_SHORT_LIST = 14  # parameters that need no topics


@dataclass(frozen=True)
class Parameter:
    name: str
    default: str  # as code, or empty if it must be given
    values: str
    help: str


@dataclass(frozen=True)
class Entry:
    name: str  # as it is written after `tt.`
    thing: Any
    aliases: tuple[str, ...]

    @property
    def page(self) -> str:
        return f"reference/{self.name}.md"

    @property
    def group(self) -> str:
        part = self.thing.__module__.split(".")[1]
        if self.name.startswith("palettes."):
            return "Palettes"
        if self.name == "caption":
            return "Files and specs"
        if part == "notebook" or self.name.startswith("brushed"):
            return "Notebooks and linking"
        return {"charts": "Charts", "transforms": "Tidy tables", "errors": "Errors"}.get(part, "Files and specs")

    @property
    def sections(self) -> dict[str, str]:
        """The docstring by heading. What stands before the first is 'Summary', but for any example in it."""
        head, *rest = _HEADING.split(inspect.getdoc(self.thing) or "")
        summary, prompt, example = head.partition(">>> ")
        found = {"Summary": summary, "Examples": prompt + example} | dict(zip(rest[::2], rest[1::2], strict=True))
        return {heading: text.strip() for heading, text in found.items() if text.strip()}

    @property
    def summary(self) -> str:
        return " ".join(self.sections["Summary"].split("\n\n")[0].split())

    @property
    def parameters(self) -> dict[str, Parameter]:
        if not inspect.isfunction(self.thing):
            return {}
        options, helps = options_of(self.thing), doc_entries(self.sections.get("Parameters", ""))
        found = {}
        for name, given in inspect.signature(self.thing, eval_str=True).parameters.items():
            source = options.get(name, given)
            words = in_words(source.annotation).replace(" (each an object)", "")
            default = "" if source.default is given.empty else repr(source.default)
            found[name] = Parameter(name, default, "" if "an object" in words else words, helps.get(name, ""))
        return found

    @property
    def topics(self) -> dict[str, list[Parameter]]:
        parameters = self.parameters
        groups = by_topic(parameters) if len(parameters) > _SHORT_LIST else {"Parameters": list(parameters)}
        return {topic: [parameters[name] for name in names] for topic, names in groups.items() if names}

    @property
    def call(self) -> str:
        """The signature without types. A long one leaves its options to the table of topics."""
        shown, parameters = [], self.parameters
        for given in inspect.signature(self.thing).parameters.values():
            default = parameters[given.name].default
            if given.kind is given.KEYWORD_ONLY and default and len(parameters) > _SHORT_LIST:
                continue
            shown.append(given.replace(annotation=given.empty, default=_Code(default) if default else given.empty))
        rest = ", ..." if len(shown) < len(parameters) else ""
        return f"tt.{self.name}{str(inspect.Signature(shown))[:-1]}{rest})"


class _Code(str):
    def __repr__(self) -> str:
        return str(self)


def entries() -> list[Entry]:
    """Every public name, by group. A second name for one thing has no entry of its own."""
    names = [name for name in tt.__all__ if name != "palettes"] + [f"palettes.{name}" for name in tt.palettes.__all__]
    things: dict[Any, list[str]] = {}
    for name in names:
        things.setdefault(operator.attrgetter(name)(tt), []).append(name)
    found = [Entry(name, thing, tuple(more)) for thing, (name, *more) in things.items()]
    return sorted(found, key=lambda entry: (_GROUPS.index(entry.group), not entry.name.startswith("two_tone")))


def as_markdown(text: str) -> str:
    """A docstring's prose, in which only backticks are markup."""
    escaped = re.sub(
        r"`[^`]*`|([*\[]|(?<!\w)_+)", lambda found: found[0] if not found[1] else "\\" + "\\".join(found[1]), text
    )
    return re.sub(r"(?m)^ +", "", escaped)
