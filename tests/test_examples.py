"""Each example, and the code of each page of the manual, runs with no warning: in an empty folder, from the wheel."""

import multiprocessing
import zipfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pytest
from click.testing import CliRunner

import twotone_vl as tt
from gallery.catalog import ROOT, find_examples
from gallery.manual import manual_pages
from gallery.snippets import SNIPPET
from gallery.wheel import build_wheel
from tests import installed
from twotone_vl.cli import main

PAGES = {page: (ROOT / page).read_text(encoding="utf-8") for page in manual_pages()}


@pytest.fixture(scope="session")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    with zipfile.ZipFile(build_wheel(tmp_path_factory.mktemp("wheel"))) as wheel:
        wheel.extractall(folder)
    return folder


@pytest.fixture(scope="module")
def from_wheel(unpacked):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), installed.start, (unpacked,)) as process:
        yield lambda *call: process.submit(installed.call, *call).result()


@pytest.mark.parametrize("example", find_examples(), ids=lambda example: example.name)
def test_an_example_compiles(example, from_wheel):
    assert from_wheel(installed.marks_of_example, example.script) > 0


@pytest.mark.parametrize("page", [page for page, text in PAGES.items() if SNIPPET.search(text)])
def test_the_code_of_a_page_runs(page, from_wheel):
    from_wheel(installed.run_page, PAGES[page], page)


@pytest.mark.parametrize("code", ["open('gallery/data/brick.png')", "import gallery.catalog", "import benchmarks"])
def test_code_that_needs_the_clone_fails(code, from_wheel):
    with pytest.raises(AssertionError, match=r"FileNotFoundError|ModuleNotFoundError"):
        from_wheel(installed.run_page, f"```python\n{code}\n```", "page.md")


def test_the_wheel_has_the_data_and_credits_each_file(from_wheel, unpacked, gallery_data):
    files = {path.name: path for path in from_wheel(installed.example_files)}
    assert sorted(files) == sorted(path.name for path in gallery_data.glob("[!.]*"))
    assert all(path.is_relative_to(unpacked.resolve()) for path in files.values())
    credits = files["README.md"].read_text(encoding="utf-8")
    assert [name for name in files if name not in credits] == ["README.md"]


@pytest.mark.parametrize("name", ["world_fertility", "../data/world_fertility.csv", "gallery/data/world_fertility.csv"])
def test_an_unknown_file(name):
    with pytest.raises(tt.TwoToneError, match=r"Did you mean 'world_fertility\.csv'"):
        tt.example_file(name)


def test_the_command_copies_a_file_but_never_over_another(tmp_path, monkeypatch, gallery_data):
    monkeypatch.chdir(tmp_path)
    assert "brick.png\n" in CliRunner().invoke(main, ["example"]).stdout
    for _ in range(2):
        assert CliRunner().invoke(main, ["example", "brick.png"]).exit_code == 0
    assert Path("brick.png").read_bytes() == (gallery_data / "brick.png").read_bytes()
    Path("README.md").write_text("mine")
    result = CliRunner().invoke(main, ["example", "us_states_2009.csv", "README.md"])
    assert result.exit_code == 2 and "would be overwritten" in result.stderr
    assert Path("README.md").read_text() == "mine" and not Path("us_states_2009.csv").exists()
