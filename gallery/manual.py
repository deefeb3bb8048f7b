"""The README and docs/*.md as pages of the site. They keep their paths, so most links hold as they are."""

import posixpath
import re
from collections.abc import Iterator
from pathlib import Path

from gallery.catalog import ROOT

_ELSEWHERE = {
    "README.md": "docs/start.md",
    "CONTRIBUTING.md": "docs/contributing.md",
    "gallery/README.md": "docs/site.md",
    "gallery/data/README.md": "docs/example-data.md",
}
_TABLE = re.compile(r"^\| ([^|\n]+?) \|.*\n\|-.*\n((?:\|.*\n?)+)", re.MULTILINE)
_CODE_OR_LINK = re.compile(
    r"^```.*?^```|`[^`\n]*`|\[((?:[^\[\]]|\[[^\]]*\])*)\]\(([^)\s]+)\)", re.MULTILINE | re.DOTALL
)


def manual_sections(root: Path = ROOT) -> dict[str, list[str]]:
    """The pages under the first heading of each of the README's tables. Any that it does not list join the last."""
    unlisted = sorted(page.relative_to(root).as_posix() for page in root.glob("docs/*.md"))
    unlisted += [page for page in _ELSEWHERE if page != "README.md" and (root / page).exists()]
    sections: dict[str, list[str]] = {}
    for title, rows in _TABLE.findall((root / "README.md").read_text(encoding="utf-8")):
        for page in re.findall(r"^\| \[[^\]]*\]\(([^)#]+)", rows, re.MULTILINE):
            if page in unlisted:
                unlisted.remove(page)
                sections.setdefault(title, []).append(page)
    sections.setdefault(next(reversed(sections), "Pages"), []).extend(unlisted)
    return sections


def manual_pages(root: Path = ROOT) -> list[str]:
    return ["README.md", *(page for pages in manual_sections(root).values() for page in pages)]


def site_path(source: str) -> str:
    """Where a file of the repository is in the site."""
    if example := re.fullmatch(r"gallery/examples/(\w+)\.py", source):
        return f"gallery/{example[1]}.md"
    return _ELSEWHERE.get(source, source)


def manual_files(root: Path = ROOT) -> Iterator[tuple[str, str | bytes]]:
    """Each page, and each other file that a page links to, as (path in the site, content)."""
    for page in manual_pages(root):
        text, linked = _relink(page, root)
        yield site_path(page), text
        yield from ((path, (root / path).read_bytes()) for path in linked)


def _relink(page: str, root: Path) -> tuple[str, list[str]]:
    linked = []

    def move(match: re.Match[str]) -> str:
        if match[2] is None or re.match(r"#|[a-z]+:", match[2]):
            return match[0]
        address, mark, anchor = match[2].partition("#")
        target = posixpath.normpath(posixpath.join(posixpath.dirname(page), address))
        if (root / target).is_dir():  # a static site has no listings
            return match[1]
        if (root / target).is_file() and site_path(target) == target and not target.startswith(".."):
            linked.append(target)
        path = posixpath.relpath(site_path(target), posixpath.dirname(site_path(page)))
        return f"[{_CODE_OR_LINK.sub(move, match[1])}]({path}{mark}{anchor})"

    text = _CODE_OR_LINK.sub(move, (root / page).read_text(encoding="utf-8"))
    text = re.sub(r"^\|.*", _bare_pipes, text, flags=re.MULTILINE)
    return text, [path for path in linked if path not in manual_pages(root)]


def _bare_pipes(row: re.Match[str]) -> str:
    """In code in a table, GitHub needs a backslash before '|', which Zensical would show."""
    return re.sub(r"`[^`]*`", lambda code: code[0].replace("\\|", "|"), row[0])
