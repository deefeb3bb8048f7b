import shlex
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner

from twotone_vl.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run the command in an empty folder. Any exception but an exit fails the test."""
    monkeypatch.chdir(tmp_path)
    return lambda *words, **options: CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False, **options)


@pytest.fixture
def table(run):
    """The tidy table of `strips`, and what the command said."""

    def table(path, flags="", **options):
        result = run("strips", path, *shlex.split(flags), "-o", "out.csv", **options)
        assert result.exit_code == 0, result.stderr
        return pd.read_csv("out.csv", dtype={"series": str, "x": str}), result.stderr

    return table


@pytest.fixture(scope="session")
def cases():
    return Path(__file__).parent.parent / "files/cases"
