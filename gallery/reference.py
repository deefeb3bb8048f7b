"""What the API reference holds, and how mkdocstrings shows its options."""

import inspect
import operator
import re
from dataclasses import dataclass
from typing import Any

import griffe

import twotone_vl as tt
from twotone_vl.options import in_words, options_of


@dataclass(frozen=True)
class Entry:
    name: str  # as it is written after `tt.`
    summary: str
    group: str
    aliases: tuple[str, ...]

    @property
    def page(self) -> str:
        """A chart has a page of its own. Anything else is on its group's."""
        return f"reference/{self.name if self.group == 'Charts' else self.group.lower().replace(' ', '-')}.md"

    @property
    def link(self) -> str:
        return self.page if self.group == "Charts" else f"{self.page}#twotone_vl.{self.name}"


def entries() -> list[Entry]:
    """Every public name, by group. A second name for one thing has no entry of its own."""
    names = [name for name in tt.__all__ if name != "palettes"] + [f"palettes.{name}" for name in tt.palettes.__all__]
    things: dict[Any, list[str]] = {}
    for name in names:
        things.setdefault(operator.attrgetter(name)(tt), []).append(name)
    found = [Entry(name, _summary(thing), _group(name, thing), tuple(more)) for thing, (name, *more) in things.items()]
    return sorted(found, key=lambda entry: (_GROUPS.index(entry.group), not entry.name.startswith("two_tone")))


_GROUPS = ["Charts", "Notebooks", "Tidy tables", "Files and specs", "Linking", "Palettes", "Errors", "Other"]


def _group(name: str, thing: Any) -> str:
    if name.startswith("palettes."):
        return "Palettes"
    if thing.__module__.endswith(".link"):
        return "Linking"
    homes = {"charts": "Charts", "notebook": "Notebooks", "transforms": "Tidy tables", "errors": "Errors"}
    homes |= dict.fromkeys(["data", "export", "spec", "tiff"], "Files and specs")
    return homes.get(thing.__module__.split(".")[1], "Other")


def _summary(thing: Any) -> str:
    return " ".join((inspect.getdoc(thing) or "").split("\n\n")[0].split())


class OptionsInWords(griffe.Extension):
    """Show the values that an option takes, as its error message would, in place of a private type alias."""

    def on_package(self, *, pkg: griffe.Module, **_: Any) -> None:
        for entry in entries():
            thing, shown = operator.attrgetter(entry.name)(tt), pkg[entry.name]
            if not inspect.isfunction(thing) or shown.docstring is None:
                continue
            options, hints = options_of(thing), thing.__annotations__
            for parameter in shown.parameters:
                hint = options[parameter.name].annotation if parameter.name in options else hints.get(parameter.name)
                words = in_words(hint).replace(" (each an object)", "")
                if parameter.name in options and isinstance(default := options[parameter.name].default, str | None):
                    parameter.default = repr(default)  # not the name of a constant
                parameter.annotation = None if "an object" in words else words or None
            text = inspect.getdoc(thing) or ""  # with the help of shared options, which the source lacks
            shown.docstring.value = re.sub(r"(?<= )__\w+__\b", r"`\g<0>`", text)  # not bold
