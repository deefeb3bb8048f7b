import pytest
from click.testing import CliRunner

from twotone_vl.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Run the command in an empty folder. Any exception but an exit fails the test."""
    monkeypatch.chdir(tmp_path)
    return lambda *words, **options: CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False, **options)
