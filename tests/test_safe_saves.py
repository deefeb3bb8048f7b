"""Saving never ends the program, loses a file or changes a setting."""

import io
import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

import altair as alt
import matplotlib
import numpy as np
import pandas as pd
import polars as pl
import pytest
from PIL import Image

import twotone_vl as tt
from twotone_vl import limits
from twotone_vl.cache import cached
from twotone_vl.charts.vega.data import chart_data, chart_spec

CHART = tt.two_tone({"v": [0, 1]}, levels=[0, 1], palette=["#ff0000", "#0000ff"])
ONE = alt.Chart(alt.Data(values=[{"a": 1}]))
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits, pipes and folders")


def saved(chart, format, **options):
    tt.save(chart, file := io.BytesIO(), format=format, **options)
    return file.getvalue()


def texts(chart):
    return [text.text for text in ElementTree.fromstring(saved(chart, "svg")).iterfind(".//{*}text")]


def run(code, **environment):
    """The output of a program of its own."""
    root = Path(tt.__file__).parent.parent
    done = subprocess.run([sys.executable, "-c", code], env=os.environ | environment, cwd=root, capture_output=True)
    assert (done.returncode, done.stderr.decode()) == (0, "")
    return done.stdout.decode()


BUILDERS = {
    "strips": lambda name: tt.two_tone({name: [1, 2], "b": [2, 1]}, title=name),
    "lines": lambda name: tt.color_lines({"s": [name, "b"], "Jan": [1, 2], "Feb": [3, 1]}, series="s", title=name),
    "image": lambda name: tt.data_image({"s": [name, "b"], name: [1, 2], "v": [3, 1]}, label="s"),
    "contours": lambda name: tt.contours(np.eye(3), value_title=name),
    "own": lambda name: alt.Chart(pd.DataFrame({"s": [name]})).mark_bar().encode(y="s", color="s"),
}


@pytest.mark.parametrize("builder", BUILDERS)
def test_a_control_character_is_drawn_as_a_space(builder):
    chart = BUILDERS[builder]("North\x0bgate\x01B")
    assert "North gate B" in texts(chart)
    assert saved(chart, "png").startswith(b"\x89PNG")


def test_texts_that_differ_in_a_forbidden_character_stay_apart(tmp_path):
    names = ["a\x00b", "a\x1fb", "a\udc80b", "a\uffffb", "C:\\files\\u000b"]
    chart = alt.Chart(alt.Data(values=[{"s": name} for name in names]), title="t\ud800").mark_bar()
    chart = chart.encode(alt.Y("s:N").sort(None).title(None))
    assert texts(chart) == ["a b", "a b", "aU+DC80b", "aU+FFFFb", "C:\\files\\u000b", "tU+D800"]
    assert saved(chart, "pdf").startswith(b"%PDF")
    assert [row["s"] for row in json.loads(saved(chart, "json"))["data"]["values"]] == names
    assert b"<title>tU+D800</title>" in saved(chart, "html", offline=False)


def test_escapes_in_expressions_are_replaced_too():
    chart = ONE.transform_calculate(t=r"'a\vb\x01c\u0002d\\v'").mark_text().encode(text="t:N")
    assert texts(chart) == ["a b c d\\v"]


def test_a_label_may_be_cut_within_an_emoji():
    (text,) = texts(ONE.mark_text(text="\U0001f600" * 20, limit=40))
    assert set(text[:-1]) == {"\U0001f600"} and text[-1] == "…"


def test_a_text_that_ends_the_converter_is_an_error_and_the_next_chart_is_drawn():
    computed = ONE.transform_calculate(t="'a' + format(1, 'c')").mark_text(font="A & <B>").encode(text="t:N")
    with pytest.raises(tt.TwoToneError, match="names of fonts"):
        saved(computed, "png")
    assert texts(ONE.mark_text(text="fine")) == ["fine"]


@pytest.mark.parametrize(
    ("chart", "format", "cause"),
    [
        (CHART.transform_filter("length(datum.typo) > 0"), "png", "reading 'length'"),
        (ONE.mark_text(text=alt.expr("datum.typo.x")), "svg", "reading 'x'"),
        (CHART.transform_filter("1 +"), "pdf", "Unexpected end"),
        (alt.Chart(alt.InlineData("[{", format={"type": "json"})).mark_point(), "png", "in JSON"),
    ],
)
def test_a_failed_drawing_leaves_the_old_file(tmp_path, chart, format, cause):
    (path := tmp_path / f"old.{format}").write_text("old")
    with pytest.raises(tt.TwoToneError, match=f"could not draw.*{cause}"):
        tt.save(chart, path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@on_linux
def test_with_few_addresses_a_page_is_made_and_a_picture_is_refused(tmp_path):
    code = f"""
import resource; resource.setrlimit(resource.RLIMIT_AS, (6_000_000 * 1024,) * 2)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
import twotone_vl as tt
chart = tt.two_tone(dict(v=[1, 3, 2]))
tt.save(chart, {str(tmp_path / "c.html")!r})
try: tt.save(chart, {str(tmp_path / "c.png")!r})
except tt.TwoToneError as error: print(error)
"""
    assert "ulimit -v" in run(code, XDG_CACHE_HOME=str(tmp_path / "empty"), OPENBLAS_NUM_THREADS="1")
    assert "window.vegaEmbed=" in (tmp_path / "c.html").read_text() and not (tmp_path / "c.png").exists()


@on_linux
def test_the_cache_is_used_only_while_it_is_whole(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert [cached("a", lambda: "first é"), cached("a", lambda: "second")] == ["first é"] * 2
    file = tmp_path / "twotone_vl/a"
    for damaged in (file.read_bytes()[:-1], b"", b"\xff\n\xff"):
        file.write_bytes(damaged)
        assert [cached("a", lambda: "mended"), cached("a", lambda: "again")] == ["mended"] * 2
    monkeypatch.setenv("XDG_CACHE_HOME", str(file))  # no folder can be made there, even by root
    assert [cached("a", lambda: "one"), cached("a", lambda: "two")] == ["one", "two"]


def test_threads_save_long_tables_and_no_setting_changes(monkeypatch):
    monkeypatch.setattr(type(alt.data_transformers), "enable", None)
    monkeypatch.setattr(type(alt.data_transformers), "disable_max_rows", None)
    charts = [alt.Chart(pd.DataFrame({"a": range(5001 + i)})).mark_bar().encode(x="sum(a)") for i in range(4)]
    with ThreadPoolExecutor(4) as pool:
        specs = list(pool.map(lambda chart: json.loads(saved(chart, "json")), charts))
        titles = list(pool.map(lambda word: texts(ONE.mark_text(text=word)), "abcd"))
    assert [len(*spec["datasets"].values()) for spec in specs] == [5001, 5002, 5003, 5004]
    assert titles == [["a"], ["b"], ["c"], ["d"]]
    with pytest.raises(alt.MaxRowsError):
        charts[0].to_dict()


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_the_spec_is_the_one_that_altair_writes(frame):
    table = frame({"a": [1, 2], "b": ["x", "y"], "t": pd.date_range("2020", periods=2).to_pydatetime().tolist()})
    pick = alt.selection_point(name="pick")
    base = alt.Chart(table).mark_point().encode(x="t", y="a", tooltip=["a", "b"])
    other = alt.Chart(frame({"a": ["p"], "c": [3]})).mark_bar().encode(x="a")
    for chart in (
        base.encode(color=alt.condition(pick, "b", alt.value("red"))).add_params(pick),
        (base + base.mark_line()).facet(row="b"),
        base.facet("b") | (other & CHART),
        base.encode(y=alt.Y(alt.repeat(), type="quantitative")).repeat(["a"]),
        base.transform_lookup("a", alt.LookupData(other.data, "c", ["a"])) + CHART,
    ):
        expected = chart.to_dict()
        with alt.data_transformers.enable("default", max_rows=0):
            assert chart_spec(chart) == expected


@on_linux
def test_a_named_pipe_is_written_to(tmp_path):
    os.mkfifo(pipe := tmp_path / "c.svg")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        tt.save(ONE.mark_point(), pipe)
        assert reader.read() == saved(ONE.mark_point(), "svg")
    assert pipe.is_fifo()


@on_linux
def test_a_descriptor_is_written_to_after_what_it_holds(tmp_path):
    with open(tmp_path / "log", "ab", buffering=0) as log:
        log.write(b"before\n")
        tt.save(CHART, f"/dev/fd/{log.fileno()}", format="json")
    assert (tmp_path / "log").read_bytes() == b"before\n" + saved(CHART, "json")


def test_the_limit_counts_bytes_and_not_letters(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SPEC_BYTES", 1000)
    assert chart_data({"s": ["a" * 900]})
    with pytest.raises(tt.TwoToneError, match="the limit is"):
        chart_data({"s": ["語" * 200]})


def test_a_file_past_the_limit_gives_a_warning(monkeypatch):
    monkeypatch.setattr("twotone_vl.export.MAX_SPEC_BYTES", 1_000_000)
    chart = alt.Chart(pd.DataFrame({"a": ["x" * 4_000_000]})).mark_point()
    with pytest.warns(tt.TwoToneWarning, match="4 MB, and past 1 MB"):
        saved(chart, "json")


def test_dpi_sets_the_pixels_and_is_written_in_the_file():
    chart = ONE.mark_point().properties(width=144, height=72, padding=0, autosize="none")
    image = Image.open(io.BytesIO(saved(chart, "png", dpi=300)))
    assert image.size == (600, 300) and image.info["dpi"] == pytest.approx((300, 300), abs=0.02)
    with pytest.raises(tt.TwoToneError, match="smaller zoom= or dpi="):
        saved(chart.properties(width=1440), "png", dpi=2400, zoom=8)
    with pytest.warns(tt.TwoToneWarning, match="dpi= has no effect on PDF"):
        saved(chart, "pdf", dpi=300)


@on_linux
def test_a_registered_font_is_measured(tmp_path):
    font = next(Path(matplotlib.get_data_path()).rglob("cmtt10.ttf"))  # each of its letters is 0.525 em wide
    (tmp_path / font.name).write_bytes(font.read_bytes())
    code = f"""
import sys, altair as alt, twotone_vl as tt, vl_convert
vl_convert.register_font_directory({str(tmp_path)!r})
mark = alt.MarkDef("text", text="i" * 20, font="cmtt10", fontSize=40)
tt.save(alt.Chart(alt.Data(values=[dict()]), mark=mark, padding=0), sys.stdout.buffer, format="svg")
"""
    assert float(ElementTree.fromstring(run(code)).get("width")) == pytest.approx(20 * 40 * 0.525, abs=15)
