"""Every example builds without a warning and draws something."""

import runpy
from pathlib import Path

import pytest

from tests.pictures import Picture

ROOT = Path(__file__).parent.parent


@pytest.mark.parametrize("script", sorted(ROOT.glob("gallery/examples/*.py")), ids=lambda script: script.stem)
def test_example(script, monkeypatch):
    monkeypatch.chdir(ROOT)
    pixels = Picture(runpy.run_path(str(script))["chart"]).pixels
    assert (pixels.max(axis=2) - pixels.min(axis=2) > 20).mean() > 0.01
