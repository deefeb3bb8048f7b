import base64
import io
import json
import os
import re
import subprocess
import sys
import tempfile
import urllib.request

import altair as alt
import pandas as pd
import pytest
from PIL import Image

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


def test_a_widget_is_saved_as_the_chart_that_it_shows():
    for widget in (alt.JupyterChart(CHART), tt.explore({"v": [1, 3, 2]})):
        assert json.loads(saved(widget, "json")) == json.loads(widget.chart.to_json())


def test_the_cdn_page_is_small(tmp_path):
    tt.save(CHART, tmp_path / "c.html", offline=False)
    page = (tmp_path / "c.html").read_text()
    assert len(page) < 120_000 and "<title>A &lt; B</title>" in page
    assert f"npm/vega-lite@{alt.VEGALITE_VERSION[0]}" in page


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


def unnumbered(content):
    """Vega numbers the clip paths of an SVG with a counter that runs on from one chart to the next."""
    return re.sub(rb"clip\d+", b"clip", content)


def saved(chart, format, **options):
    tt.save(chart, file := io.BytesIO(), format=format, **options)
    return file.getvalue()


@pytest.mark.parametrize("format", ["html", "json", "png", "svg"])
def test_an_open_file_gets_what_a_path_gets(tmp_path, format):
    chart = CHART.properties(title="Größe − 1")
    tt.save(chart, path := tmp_path / f"c.{format}")
    assert unnumbered(saved(chart, format)) == unnumbered(path.read_bytes())
    with open(tmp_path / f"named.{format}", "wb", buffering=0) as file:
        tt.save(chart, file)
        assert file.tell() == (tmp_path / f"named.{format}").stat().st_size > 0
    assert unnumbered((tmp_path / f"named.{format}").read_bytes()) == unnumbered(path.read_bytes())
    if format != "png":
        with tempfile.SpooledTemporaryFile(mode="w+", encoding="utf-8", newline="") as file:
            tt.save(chart, file, format=format)
            file.seek(0)
            assert unnumbered(file.read().encode()) == unnumbered(path.read_bytes())


def test_format_stands_in_for_an_extension_but_may_not_contradict_it(tmp_path):
    tt.save(CHART, tmp_path / "c.out", format="pdf")
    assert (tmp_path / "c.out").read_bytes().startswith(b"%PDF")
    with pytest.raises(tt.TwoToneError, match="disagrees"):
        tt.save(CHART, tmp_path / "c.png", format="svg")


def closed():
    with io.BytesIO() as file:
        return file


@pytest.mark.parametrize(
    ("file", "format", "message"),
    [
        (io.BytesIO, None, "Give format="),
        (io.BytesIO, "gif", "'png'"),
        (io.StringIO, "png", "'wb'"),
        (lambda: io.TextIOWrapper(io.BytesIO(), "cp1252"), "html", "encoding='utf-8'"),
        (lambda: io.BufferedReader(io.BytesIO()), "svg", "open for writing"),
        (closed, "svg", "open for writing"),
        (list, "svg", "a path or an open file"),
    ],
)
def test_bad_files(file, format, message):
    with pytest.raises(tt.TwoToneError, match=message):
        tt.save(CHART, file(), format=format)


def test_a_tiff_goes_to_a_binary_file(tmp_path):
    table = {"flux": [0.01, 1, 100]}
    tt.save_logluv(table, tmp_path / "c.tif")
    tt.save_logluv(table, file := io.BytesIO())
    assert file.getvalue() == (tmp_path / "c.tif").read_bytes()
    with pytest.raises(tt.TwoToneError, match="'wb'"):
        tt.save_logluv(table, io.StringIO())


@pytest.mark.parametrize(
    ("format", "option"), [("svg", {"zoom": 2}), ("html", {"zoom": 2}), ("png", {"offline": False})]
)
def test_an_option_of_another_format_warns(format, option):
    with pytest.warns(tt.TwoToneWarning, match=f"{next(iter(option))}=.* no effect on {format.upper()}"):
        assert unnumbered(saved(CHART, format, **option)) == unnumbered(saved(CHART, format))


def test_zoom_multiplies_pixels():
    height, width, _ = decode(saved(CHART, "png")).shape
    assert decode(saved(CHART, "png", zoom=2)).shape == (2 * height, 2 * width, 3)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder with a red image and a table, and its URL. The server is a process, as vl-convert may hold the GIL."""
    folder = tmp_path_factory.mktemp("site")
    Image.new("RGB", (4, 4), "red").save(folder / "red.png")
    (folder / "rows.json").write_text('[{"a": 1}]')
    command = [sys.executable, "-u", "-m", "http.server", "0", "--bind", "127.0.0.1"]
    with (
        open(folder / "log", "w") as log,
        subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=log, text=True) as server,
    ):
        try:
            yield folder, f"http://127.0.0.1:{re.search(r'port (.*?) ', server.stdout.readline())[1]}"
        finally:
            server.terminate()


@pytest.fixture
def url(site):
    """The server's URL. The test fails if it asks for anything there."""
    folder, url = site
    before = (folder / "log").read_text()
    yield url
    urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{url}/rows.json?last").close()
    assert re.findall(r"GET (\S+)", (folder / "log").read_text().removeprefix(before)) == ["/rows.json?last"]


def images(*urls, **mark):
    rows = alt.Data(values=[{"u": url} for url in urls])
    return alt.Chart(rows).mark_image(width=20, height=20, **mark).encode(url="u:N")


def red_pixels(chart):
    return (decode(saved(chart, "png")) == (255, 0, 0)).all(axis=2).sum()


def test_images_are_not_fetched(url, tmp_path):
    one = alt.Chart(alt.Data(values=[{"name": "red"}]))
    for chart in (
        images(f"{url}/red.png"),
        CHART + one.mark_image(url=f"{url}/red.png"),
        one.transform_calculate(u=f"'{url}/' + datum.name + '.png'").mark_image().encode(url="u:N", tooltip="name:N"),
    ):
        for format in ("png", "pdf"):
            with pytest.raises(tt.TwoToneError, match=r"images at 'http.*/red.png'.*'data:' URL"):
                tt.save(chart, tmp_path / f"c.{format}")
        with pytest.warns(tt.TwoToneWarning, match="only links"):
            assert f"{url}/red.png" in saved(chart, "svg").decode()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("format", ["png", "svg", "pdf"])
def test_data_is_not_fetched(url, format):
    lookup = alt.LookupData(alt.UrlData(f"{url}/rows.json"), "a", ["a"])
    own = alt.Chart(alt.Data(values=[{"a": 1}])).mark_point()
    for chart in (alt.Chart(f"{url}/rows.json").mark_point(), own.transform_lookup("a", from_=lookup)):
        with pytest.raises(tt.TwoToneError, match=r"data is at 'http.*/rows.json'.*Read the data first"):
            saved(chart, format)


@pytest.mark.parametrize("format", ["png", "svg", "pdf"])
def test_fonts_links_and_images_within_images_are_not_fetched(url, format):
    inner = f'<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><image href="{url}/red.png"/></svg>'
    text = alt.Chart(alt.Data(values=[{}])).mark_text(text="a", font=f"url({url}/font.ttf)", href=url)
    assert saved(text + images("data:image/svg+xml;base64," + base64.b64encode(inner.encode()).decode()), format)


def test_what_needs_no_network_is_drawn(site):
    file = site[0] / "red.png"
    inline = "data:image/png;base64," + base64.b64encode(file.read_bytes()).decode()
    assert red_pixels(images(inline, None, "")) >= 19 * 19
    assert red_pixels(images(file.as_uri())) >= 19 * 19
    assert red_pixels(alt.Chart("data:application/json,[{}]").mark_square(color="red", opacity=1, size=400)) >= 19 * 19


def test_characters_without_a_font_are_named():
    chart = CHART.properties(title=["Größe − Ж \u0378", "\u0379 & \u0378"])  # unassigned, so no font has them
    for format in ("png", "pdf"):
        with pytest.warns(tt.TwoToneWarning, match=r"font has '\\u0378', '\\u0379', so .* Install"):
            saved(chart, format)
    assert "\u0378" in saved(chart, "svg").decode()


def test_a_font_that_is_not_installed_gives_way_to_the_default():
    label = alt.Chart(alt.Data(values=[{}]), width=80, height=20).mark_text(text="words").configure_view(stroke=None)
    plain = decode(saved(label, "png"))
    assert plain.min() < 100
    for font in ("No Such Font", "'No Such', Font"):
        assert (decode(saved(label.configure_text(font=font), "png")) == plain).all()


FILLING = alt.Chart(alt.Data(values=[{"a": 1}]), width="container").mark_bar().encode(x="a:Q")


def test_a_picture_is_a_container_of_800_pixels():
    assert decode(saved(FILLING, "png")).shape[1] == 800
    assert decode(saved(FILLING.properties(height="container"), "png")).shape[:2] == (500, 800)
    assert b'width="800"' in saved(FILLING, "svg")[:200]
    assert re.search(rb"MediaBox ?\[0 0 800 ", saved(FILLING, "pdf"))
    assert decode(saved(FILLING.configure_view(continuousWidth=450), "png")).shape[1] == 450


def test_a_page_is_a_container_as_wide_as_the_window(open_chart):
    shown = open_chart(FILLING.properties(height="container"))
    for width, height in ((1500, 1200), (600, 400), (900, 700)):
        shown.page.set_viewport_size({"width": width, "height": height})
        shown.settle()
        shown.settle()
        box = shown.page.locator("#vis .marks").bounding_box()
        assert width - 80 <= box["width"] <= width - 32 and height - 100 <= box["height"] <= height - 32
        assert shown.page.evaluate("[document.documentElement.scrollWidth, document.documentElement.scrollHeight]") == [
            width,
            height,
        ]
