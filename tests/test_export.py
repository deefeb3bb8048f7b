import json
import os

import altair as alt
import pandas as pd
import pytest

import twotone_vl as tt
from tests.pictures import Picture, decode

CHART = tt.two_tone(pd.DataFrame({"v": [0, 1]}), levels=[0, 1], palette=["#ff0000", "#0000ff"], title="A < B")


def test_formats(tmp_path):
    for suffix in ("json", "PNG", "svg", "pdf"):
        tt.save(CHART, tmp_path / f"c.{suffix}")
    spec = json.loads((tmp_path / "c.json").read_text())
    assert Picture(alt.LayerChart.from_dict(spec)).count("#0000ff") > 700
    assert (decode((tmp_path / "c.PNG").read_bytes()) == Picture(spec).pixels).all()
    assert 'fill="#0000ff"' in (tmp_path / "c.svg").read_text()
    assert (tmp_path / "c.pdf").read_bytes().startswith(b"%PDF")


def test_the_cdn_page_is_small(tmp_path):
    tt.save(CHART, tmp_path / "c.html", offline=False)
    page = (tmp_path / "c.html").read_text()
    assert len(page) < 30_000 and "npm/vega-lite@6" in page and "<title>A &lt; B</title>" in page


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    (tmp_path / "c.json").write_text("old")
    monkeypatch.setattr(os, "replace", full_disk)
    with pytest.raises(tt.TwoToneError, match="No space"):
        tt.save(CHART, tmp_path / "c.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(("name", "message"), [("c.gif", "'.png'"), ("absent/c.png", "does not exist")])
def test_bad_paths(tmp_path, name, message):
    with pytest.raises(tt.TwoToneError, match=message):
        tt.save(CHART, tmp_path / name)
