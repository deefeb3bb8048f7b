"""The site's sources: Markdown from the templates in web/pages, the scripts of charts, and the navigation."""

import itertools
import posixpath
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeVar

import jinja2
from markdown.extensions.toc import slugify

import twotone_vl as tt
from gallery import render
from gallery.catalog import ROOT, Example, SiteError
from gallery.manual import manual_files, manual_sections, site_path
from gallery.reference import as_markdown, entries
from gallery.snippets import SNIPPET, run_snippets
from gallery.wheel import build_wheel

WEB = ROOT / "gallery/web"
_SAMPLERS = [
    "strips_year_by_week",
    "lines_sort",
    "image_annotated",
    "contours_terrain",
    "weave_states",
    "strips_bezier",
]
_COMMON = ("read_table", "example_file")  # nearly every example calls them, so they are not linked with any
Item = TypeVar("Item")


class Sources:
    """Writes the folder that Zensical reads."""

    def __init__(self, folder: Path, examples: Sequence[Example]) -> None:
        self.folder, self.examples, self.entries = folder, examples, entries()
        self.themes = _grouped(examples, "theme")
        self.templates = jinja2.Environment(
            loader=jinja2.FileSystemLoader(WEB / "pages"),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        self.templates.filters["slug"] = lambda text: slugify(text, "-")
        self.templates.filters["prose"] = as_markdown

    def write(self, path: str, content: str | bytes) -> None:
        (self.folder / path).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / path).write_bytes(content.encode() if isinstance(content, str) else content)

    def write_page(self, path: str, template: str, **values: Any) -> None:
        root = posixpath.relpath(".", posixpath.dirname(path) or ".")
        self.write(
            path, self.templates.get_template(template).render(root=root, size=render.THUMBNAIL, **values).lstrip()
        )

    def write_example(self, example: Example, cache: Path) -> None:
        spec = render.spec_of(example, render.run(example))
        self.write(f"thumbnails/{example.name}.webp", render.thumbnail(example, spec, cache))
        self.write(f"charts/{example.name}.js", render.spec_script(example.name, spec))
        calls = [entry for entry in self.entries if entry.name in example.calls and entry.name not in _COMMON]
        self.write_page(f"gallery/{example.name}.md", "example.md", example=example, calls=calls)

    def write_home(self) -> None:
        """The home page has the wheel, and shows one example whole and one thumbnail for each kind of chart."""
        wheel, samplers = build_wheel(self.folder).name, list(map(self._example, _SAMPLERS))
        self.write_page("index.md", "home.md", wheel=wheel, example=self._example("lines_storm"), samplers=samplers)

    def _example(self, name: str) -> Example:
        for example in self.examples:
            if example.name == name:
                return example
        raise SiteError(f"The site's own pages need gallery/examples/{name}.py.")

    def write_reading(self) -> None:
        """The page on reading strips shows parts of examples, and takes the numbers in its text from their tables."""
        example = self._example("reading_four_ways")
        variables = render.run(example)
        for way in ("lines", "heatmap", "horizon", "two_tone"):
            self.write(
                f"charts/way_{way}.js", render.spec_script(f"way_{way}", render.spec_of(example, variables, way))
            )
        table = tt.two_tone_table(variables["births"], x="year", y="births", series="country", levels=range(1, 9))
        self.write_page("reading.md", "reading.md", cells={(cell.series, cell.x): cell for cell in table.itertuples()})

    def write_indexes(self) -> None:
        papers: dict[str, list[tuple[str, Example]]] = defaultdict(list)
        for example in self.examples:
            for paper, part in example.sources:
                papers[paper].append((part, example))
        for parts in papers.values():
            parts.sort(key=lambda pair: (not pair[1].figures, pair[1].figures[:1], pair[0]))
        self.write_page("gallery/index.md", "gallery.md", themes=self.themes)
        self.write_page("gallery/figures.md", "figures.md", papers=papers)

    def write_manual(self) -> None:
        for path, content in manual_files():
            self.write(path, self._with_charts(path, content) if isinstance(content, str) else content)

    def _with_charts(self, path: str, text: str) -> str:
        """The page, with the charts of each snippet under it."""
        charts, numbers = run_snippets(text, path), itertools.count(1)
        if not any(charts):
            return text
        figure = self.templates.get_template("parts.md").module.chart

        def show(spec: render.Spec) -> str:
            key = f"{Path(path).stem}-{next(numbers)}"
            self.write(f"charts/{key}.js", render.spec_script(key, spec))
            return "\n\n" + figure(key, "The chart that the code above makes", "..").strip()

        text = SNIPPET.sub(lambda snippet: snippet[0] + "".join(map(show, charts.pop(0))), text)
        return f'{text}\n<script src="../assets/vega.js"></script>\n'

    def write_reference(self) -> None:
        self.write_page("reference/index.md", "reference.md", groups=_grouped(self.entries, "group"))
        for entry in self.entries:
            users = [example for example in self.examples if entry.name in example.calls and entry.name not in _COMMON]
            self.write_page(entry.page, "entry.md", entry=entry, examples=users)

    def navigation(self) -> list[Any]:
        themes = [{theme: [f"gallery/{one.name}.md" for one in group]} for theme, group in self.themes.items()]
        manual = [{title: list(map(site_path, pages))} for title, pages in manual_sections().items()]
        names = [{title: [entry.page for entry in group]} for title, group in _grouped(self.entries, "group").items()]
        return [
            {"Home": "index.md"},
            {"How to read": "reading.md"},
            {"Gallery": ["gallery/index.md", *themes, "gallery/figures.md"]},
            {"Manual": [{"Overview": site_path("README.md")}, *manual]},
            {"Reference": ["reference/index.md", *names]},
        ]


def _grouped(items: Sequence[Item], attribute: str) -> dict[str, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[getattr(item, attribute)].append(item)
    return groups
