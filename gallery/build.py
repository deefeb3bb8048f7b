"""Build the site: `python -m gallery.build [OUT]`. It needs the `docs` extra."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

import click
from rich.console import Console
from rich.progress import track

from gallery.catalog import ROOT, Example, SiteError, find_examples
from gallery.pages import WEB, Sources
from gallery.render import vega_script

CACHE = ROOT / "build/thumbnails"
_MARKER = ".twotone-site"


def build(out: Path, examples: Sequence[Example], cache: Path = CACHE) -> None:
    """Write the site to `out`. If anything fails, `out` stays as it was."""
    out = out.resolve()
    if out.exists() and not (out / _MARKER).exists() and (out.is_file() or any(out.iterdir())):
        raise SiteError(f"{out} holds something other than this site, and would be replaced. Name a new folder.")
    out.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".site-", dir=out.parent) as scratch:
        sources, site = Sources(Path(scratch, "sources"), examples), Path(scratch, "site")
        _write_examples(sources, cache)
        sources.write_home()
        sources.write_reading()
        sources.write_indexes()
        sources.write_manual()
        sources.write_reference()
        sources.write("assets/vega.js", vega_script())
        shutil.copytree(WEB / "assets", sources.folder / "assets", dirs_exist_ok=True)
        _run_zensical(sources, site)
        _make_portable(site)
        (site / _MARKER).touch()
        if out.exists():
            out.rename(Path(scratch, "old"))
        site.rename(out)


def _write_examples(sources: Sources, cache: Path) -> None:
    faults, console = [], Console(stderr=True)
    for example in track(sources.examples, "Examples", console=console, disable=not console.is_terminal):
        try:
            sources.write_example(example, cache)
        except SiteError as fault:
            faults.append(str(fault))
    if faults:
        raise SiteError("\n".join(faults))


def _run_zensical(sources: Sources, site: Path) -> None:
    """Any warning, such as one about a dead link, fails the build."""
    settings = {
        "INHERIT": str(WEB / "zensical.yml"),
        "docs_dir": sources.folder.name,
        "site_dir": site.name,
        "nav": sources.navigation(),
    }
    config = site.with_name("zensical.yml")  # both folders must lie beside it
    config.write_text(json.dumps(settings, ensure_ascii=False), encoding="utf-8")
    command = [sys.executable, "-m", "zensical", "build", "--strict", "--config-file", str(config)]
    result = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")
    if result.returncode:
        raise SiteError(re.sub(r"(?s)Traceback .*--strict flag is set", "", click.unstyle(result.stdout)))


def _make_portable(site: Path) -> None:
    """Give search its index and its worker as scripts, which load from file:// too; drop what no page uses."""
    index = (site / "search.json").read_text(encoding="utf-8")
    (site / "search.js").write_text(f"var __index = {index};\n", encoding="utf-8")
    worker = next(site.glob("assets/javascripts/workers/search.*.js")).read_text(encoding="utf-8")
    with (site / "assets/search.js").open("a", encoding="utf-8") as script:
        script.write(f"\nfunction searchWorker() {{\n{worker}\n}}\n")
    for file in [*site.glob("404.html"), *site.glob("sitemap.*")]:  # these need to know the site's address
        file.unlink()


@click.command()
@click.argument("out", type=click.Path(path_type=Path), default=ROOT / "site")
def main(out: Path) -> None:
    """Build the gallery, the manual and the API reference as one static site in OUT (by default, site/)."""
    try:
        build(out, find_examples())
    except (SiteError, OSError) as error:
        raise click.ClickException(str(error)) from error
    click.echo(f"Open {(out / 'index.html').resolve().as_uri()}")


if __name__ == "__main__":
    main()
