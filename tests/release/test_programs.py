"""Each release's manual and spec files still run. They may warn."""

import ast
import re
import shlex
from pathlib import Path

import altair as alt
import numpy as np
import pytest
import vl_convert
from click.testing import CliRunner

import twotone_vl as tt
from tests.pictures import decode
from tests.release.surface import RELEASES
from twotone_vl.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::twotone_vl.TwoToneWarning")


def frozen(pattern):
    """The files of all releases that match a pattern."""
    found = ((release, path) for release, folder in RELEASES.items() for path in sorted(folder.glob(pattern)))
    return [pytest.param(path, id=f"{release}-{path.stem}") for release, path in found]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", frozen("manual/*.txt"))
def test_the_manual_runs(page, tmp_path, monkeypatch, gallery_data):
    (tmp_path / "gallery").symlink_to(gallery_data.parent)
    (tmp_path / "specs").symlink_to(page.parent.parent / "specs")
    monkeypatch.chdir(tmp_path)
    names = {}
    for statement in ast.parse("".join(blocks(page, "python"))).body:
        if not isinstance(statement, ast.Expr):
            exec(ast.unparse(statement), names)
        elif isinstance(shown := eval(ast.unparse(statement), names), alt.TopLevelMixin):
            assert vl_convert.vegalite_to_vega(shown.to_dict(validate=False))["marks"]
    for line in "".join(blocks(page, "sh")).replace("\\\n", "").splitlines():
        words = shlex.split(line, comments=True)[1:]
        result = CliRunner().invoke(main, words, catch_exceptions=False)
        assert result.exit_code == 0, f"{line}\n{result.stderr}"
        assert Path(words[words.index("-o") + 1]).stat().st_size > 1000 if "-o" in words else result.stdout


@pytest.mark.parametrize("path", frozen("specs/*.json"))
def test_a_spec_still_draws(path):
    pixels = decode(vl_convert.vegalite_to_png(tt.from_spec(path).to_dict()))
    colored = np.ptp(pixels, axis=2) > 20
    assert colored.mean() > 0.06  # more than a legend alone
