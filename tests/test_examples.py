"""Each gallery example makes a valid chart with no warning. `make test-slow` also draws them, in the site."""

import runpy

import pytest
import vl_convert

from gallery.catalog import ROOT


@pytest.mark.parametrize("path", sorted(ROOT.glob("gallery/examples/*.py")), ids=lambda path: path.stem)
def test_an_example_compiles(path, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert vl_convert.vegalite_to_vega(runpy.run_path(str(path))["chart"].to_dict())["marks"]
