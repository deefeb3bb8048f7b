"""The examples, as their docstrings describe them, in the order of the site."""

import ast
import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# Themes that are not named here follow, by alphabet.
_THEMES = ["Strips", "Scales", "Layouts", "Interaction", "Reading"]
_THEMES += ["Color lines", "Data images", "Contours", "Weaving"]
_FIELD = re.compile(r"^(Theme|Figure|Data):", re.MULTILINE)


class SiteError(Exception):
    """The site cannot be built. The message says which file is at fault."""


@dataclass(frozen=True)
class Example:
    script: Path
    title: str
    notice: str
    theme: str
    figure: str
    data: str
    code: str

    @property
    def name(self) -> str:
        return self.script.stem

    @property
    def calls(self) -> list[str]:
        """The public names that the code uses, such as 'two_tone' and 'palettes.check'."""
        return list(dict.fromkeys(re.findall(r"\btt\.((?:palettes\.)?\w+)\(", self.code)))

    @property
    def sources(self) -> list[tuple[str, str]]:
        """What the example follows, as (paper, part), such as ('Saito et al. (2005)', 'figure 4')."""
        cited = (re.fullmatch(r"(.+?)(?:, ([a-z].*))?", one.strip()) for one in self.figure.split(";"))
        return [(match[1], match[2] or "") for match in cited if match]

    @property
    def figures(self) -> list[tuple[str, int]]:
        """Each numbered figure that the example follows, as (paper, number)."""
        found = []
        for paper, part in self.sources:
            numbers = part.partition("figure")[2].partition("section")[0]
            for first, last in re.findall(r"(\d+)[a-z]?(?:(?: to |–|-)(\d+))?", numbers):
                found += [(paper, number) for number in range(int(first), int(last or first) + 1)]
        return list(dict.fromkeys(found))


def read_example(script: Path) -> Example:
    source = script.read_text(encoding="utf-8")
    module = ast.parse(source, script.name)
    head, *rest = _FIELD.split(ast.get_docstring(module) or "")
    title, _, notice = head.strip().partition("\n")
    fields = {name: " ".join(text.split()) for name, text in zip(rest[::2], rest[1::2], strict=True)}
    if not (notice and fields.get("Theme") and fields.get("Data")):
        raise SiteError(f"{script.name}: its docstring needs a title, what to notice, and 'Theme:' and 'Data:' lines.")
    code = "\n".join(source.splitlines()[module.body[0].end_lineno :]).strip()
    return Example(script, title, notice.strip(), fields["Theme"], fields.get("Figure", ""), fields["Data"], code)


def find_examples(folder: Path = ROOT / "gallery/examples") -> list[Example]:
    """By theme, and within a theme by the figure that they follow."""

    def place(example: Example) -> tuple[object, ...]:
        rank = _THEMES.index(example.theme) if example.theme in _THEMES else len(_THEMES)
        return rank, example.theme, not example.figures, example.figures[:1], example.name

    return sorted(map(read_example, folder.glob("*.py")), key=place)
