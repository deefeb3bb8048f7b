"""The site is built once, which fails if an example warns or draws nothing. Then every page is opened."""

import functools
import io
import json
import re
import threading
import zipfile
from html.parser import HTMLParser
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit

import numpy as np
import pytest
import vl_convert
from click.testing import CliRunner
from PIL import Image
from playwright.sync_api import expect

import twotone_vl as tt
from gallery import render
from gallery.build import main
from gallery.catalog import find_examples
from gallery.manual import manual_pages, site_path
from gallery.reference import entries
from tests.pages import OF_ANY_ROWS
from tests.site_page import DESKTOP, PHONE, Visitor

pytestmark = pytest.mark.slow

EXAMPLES = {example.name: example for example in find_examples()}
OTHER_PAGES = [
    "index.md",
    "reading.md",
    "gallery/index.md",
    "gallery/figures.md",
    "reference/index.md",
    *map(site_path, manual_pages()),
    *(entry.page for entry in entries()),
]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    out = tmp_path_factory.mktemp("server") / "any base" / "päth"
    result = CliRunner().invoke(main, [str(out)], catch_exceptions=False)
    if result.exit_code:
        pytest.fail(result.output, pytrace=False)
    return out


@pytest.fixture(scope="module")
def shared_tab(browser, site):
    return Visitor(browser, site.as_uri(), viewport=PHONE)


@pytest.fixture
def tab(shared_tab):
    shared_tab.problems.clear()
    shared_tab.page.set_viewport_size(PHONE)
    yield shared_tab
    assert shared_tab.problems == []


@pytest.fixture
def visit(browser, site):
    visitors = []

    def visit(base=None, **context):
        visitors.append(Visitor(browser, base or site.as_uri(), **context))
        return visitors[-1]

    yield visit
    for visitor in visitors:
        visitor.context.close()
    assert [problem for visitor in visitors for problem in visitor.problems] == []


@pytest.mark.parametrize("name", EXAMPLES)
def test_example_page(name, tab, site):
    tab.page.set_viewport_size(DESKTOP)  # a narrow window would lay the chart out again
    page, example = tab.open(f"gallery/{name}.html"), EXAMPLES[name]
    (picture,) = tab.pictures()
    assert render.shows_data(picture)
    if "color_lines" in example.calls:  # only a page keeps room for names on the left, and for a split view
        still = Image.open(io.BytesIO(vl_convert.vegalite_to_png(page.evaluate(f"JSON.stringify(specs.{name})"))))
        picture = picture.crop(
            (max(0, picture.width - still.width), 0, picture.width, min(picture.height, still.height))
        )
    # Chromium drew the one and vl-convert the other, so a layer that either leaves out shows here. The slack is
    # for the hints, which take some room only on a page.
    live, thumbnail = render.shrink(picture), Image.open(site / f"thumbnails/{name}.webp").convert("RGB")
    assert np.mean(live, axis=(0, 1)) == pytest.approx(np.mean(thumbnail, axis=(0, 1)), abs=7)
    text = " ".join(page.locator("article").text_content().split())
    assert example.title in text and example.data in text
    assert re.sub(r"[\s`*]", "", example.notice) in re.sub(r"[\s`*]", "", text)
    assert page.locator(".highlight code").text_content().strip() == example.code
    page.set_viewport_size(PHONE)
    page.wait_for_function(f"document.documentElement.scrollWidth <= {PHONE['width']}")
    tab.check_page()


@pytest.mark.parametrize("source", OTHER_PAGES)
def test_other_page(source, tab):
    tab.open(source.removesuffix(".md") + ".html")
    assert [number for number, picture in enumerate(tab.pictures(), 1) if not render.shows_data(picture)] == []
    tab.check_page()
    # Vega-Lite also says that it stopped optimizing a faceted data image, which it draws all the same.
    notices = (*OF_ANY_ROWS, "Maximum optimization runs") if source == "docs/images.md" else OF_ANY_ROWS
    tab.problems[:] = [problem for problem in tab.problems if not any(text in problem for text in notices)]


def test_each_chart_of_the_tutorial_is_under_its_code(tab):
    page = tab.open("docs/tutorial.html")
    code = page.locator("figure.chart").evaluate_all("all => all.map(one => one.previousElementSibling.textContent)")
    calls = [re.search(r"two_tone|color_lines|twotone-vl lines", snippet)[0] for snippet in code]
    assert calls == ["two_tone", "two_tone", "color_lines", "twotone-vl lines"]
    assert "US jobs through the recession" in page.evaluate("JSON.stringify(specs['tutorial-3'].title)")


def test_no_page_is_left_unopened(site):
    built = {page.relative_to(site).with_suffix(".md").as_posix() for page in site.rglob("*.html")}
    assert built == {*OTHER_PAGES, *(f"gallery/{name}.md" for name in EXAMPLES)}


class Links(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.ids, self.links = {""}, set()
        self.feed(page.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.ids |= {value for name, value in attrs if name == "id"}
        self.links |= {(tag, value) for name, value in attrs if name in ("href", "src")}


def test_links_are_relative_and_lead_somewhere(site):
    pages, faults = {page: Links(page) for page in site.rglob("*.html")}, []
    for page, found in pages.items():
        for tag, link in found.links:
            url = urlsplit(link)
            if url.scheme == "https" and tag == "a":
                continue
            target = (page.parent / unquote(url.path)).resolve() if url.path else page
            inside = not url.scheme and not url.netloc and target.is_relative_to(site) and target.is_file()
            if not inside or (target in pages and url.fragment not in pages[target].ids):
                faults.append(f"{page.relative_to(site)}: {link}")
    assert faults == []
    assert {("a", f"../gallery/{name}.html") for name in EXAMPLES} <= pages[site / "gallery/index.html"].links


def test_there_is_one_copy_of_vega(site):
    copies = [file for file in site.rglob("*.*") if b"window.vegaEmbed=" in file.read_bytes()]
    assert copies == [site / "assets/vega.js"]


def test_every_chart_type_has_an_example():
    charts = {entry.name for entry in entries() if entry.group == "Charts"}
    assert charts >= {"two_tone", "two_tone_ribbon", "color_lines", "data_image", "contours", "weave"}
    assert charts <= {call for example in EXAMPLES.values() for call in example.calls}


@pytest.mark.parametrize(("author", "count"), [("Saito", 12), ("Matković", 9), ("Shenas", 6), ("LogLuv", 4)])
def test_every_figure_has_an_example(author, count):
    figures = [figure for example in EXAMPLES.values() for figure in example.figures if author in figure[0]]
    assert len({paper for paper, _ in figures}) == 1, "the paper is cited in more than one way"
    assert {number for _, number in figures} == set(range(1, count + 1))


def test_every_illustrated_section_of_the_paper_without_figure_numbers_has_an_example():
    parts = [part for example in EXAMPLES.values() for paper, part in example.sources if "and contours" in paper]
    assert set(re.findall(r"section (\d[\d.]*)", " ".join(parts))) >= {"1.3", "2", "3", "4"}


def test_the_reference_has_every_name_and_option(site):
    index = (site / "reference/index.html").read_text(encoding="utf-8")
    names = {*tt.__all__, *(f"palettes.{name}" for name in tt.palettes.__all__)} - {"palettes"}
    assert [name for name in names if f"<code>tt.{name}</code>" not in index] == []
    for entry in entries():
        anchors = Links(site / entry.page.replace(".md", ".html")).ids
        assert set(entry.parameters) <= anchors, entry.name
    page = (site / "reference/two_tone.html").read_text(encoding="utf-8")
    assert "one of 'linear', 'log', 'periodic', 'circular'" in page.replace("&#39;", "'")


def test_search_leads_to_an_option(visit):
    page = visit().open("reference/index.html")
    page.locator(".md-search__button").click()
    page.locator("input[name=search]").press_sequentially("optimal_ordering")
    page.get_by_role("option").filter(has_text="optimal_ordering=None").first.click(timeout=30_000)
    page.wait_for_url("**/reference/data_image*.html*#optimal_ordering")


def test_the_first_screen_has_a_live_chart_the_wheel_and_the_code(visit, site, tmp_path, monkeypatch):
    visitor = visit()
    page = visitor.open("index.html")
    install, code = page.locator(".home .highlight code").all()
    for part in (page.locator("h1"), page.locator(".home .marks"), install, code):
        expect(part).to_be_in_viewport(ratio=1)
    wheel = page.get_by_role("link", name="Download the wheel").get_attribute("href")
    assert install.text_content().strip() == f"pip install {wheel}" and zipfile.is_zipfile(site / wheel)
    page.mouse.move(*visitor.point_at("lines_storm", 300, 100), steps=2)
    expect(page.locator("#vg-tooltip-element.visible")).to_contain_text("2021-01-29", timeout=20_000)
    monkeypatch.chdir(tmp_path)
    exec(code.text_content(), {})
    assert (tmp_path / "storm.html").exists()


def test_how_to_read(tab):
    page = tab.open("reading.html")
    assert page.locator("h1").text_content().startswith("How to read a two-tone chart")
    assert [render.shows_data(picture) for picture in tab.pictures()] == [True] * 7
    answers = page.locator("li:has-text('Put them') strong, .quiz strong").all_text_contents()
    assert answers == ["Put them together.", "4.8", "4.7", "6.5", "1.9", "3.7"]  # as in world_fertility.csv
    exec(page.locator(".highlight code").text_content(), {})


@pytest.mark.parametrize("touch", [False, True])
def test_the_worked_reading_follows_the_pointer(visit, touch):
    visitor = visit(**{"viewport": PHONE, "has_touch": True, "device_scale_factor": 2} if touch else {})
    page = visitor.open("reading.html")
    shown = """figure => {
        const texts = (item) => [item.fontSize === 18 ? item.text : [], (item.items ?? []).map(texts)];
        return texts(figure.result.view.scenegraph().root).flat(Infinity);
    }"""
    figure = page.locator("[data-chart=reading_one_value]")
    assert figure.evaluate(shown) == ["4.8"]
    x = figure.evaluate("figure => figure.result.view.width()") * 10.5 / 13  # the middle of the eleventh of 13 years
    (page.touchscreen.tap if touch else page.mouse.move)(*visitor.point_at("reading_one_value", x, 50))
    page.wait_for_function(f"figure => ({shown})(figure)[0] === '3.2'", arg=figure.element_handle())  # in 1995


@pytest.mark.parametrize("density", [1, 3])
def test_a_wide_chart_on_a_phone(visit, density):
    visitor = visit(viewport=PHONE, device_scale_factor=density, has_touch=True)
    page = visitor.open("gallery/strips_too_fast.html")

    def tap(day):
        page.touchscreen.tap(*visitor.point_at("strips_too_fast", 3 * day + 1.5, 6))  # three pixels a day
        return expect(page.locator("#vg-tooltip-element.visible"))

    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    tap(45).to_contain_text(re.compile("EWR.*2013-02-15"), timeout=20_000)
    page.locator(".view").evaluate("view => view.scrollTo(700, 0)")
    tap(288).to_contain_text(re.compile("EWR.*2013-10-16"), timeout=20_000)


def test_charts_follow_the_color_scheme(visit):
    visitor = visit(color_scheme="dark")
    page = visitor.open("gallery/strips_styles.html")
    (dark,) = visitor.pictures()
    page.get_by_title("Switch to light").click()
    page.wait_for_selector("body[data-md-color-scheme=default]")
    visitor.settle()
    (light,) = visitor.pictures()
    title = (0, 0, 200, 16)
    assert max(dark.getpixel((0, 0))) < 60 and np.max(dark.crop(title)) > 230
    assert min(light.getpixel((0, 0))) == 255 and np.min(light.crop(title)) < 30


def test_downloads_and_the_copy_button(visit, open_chart, tmp_path):
    example, visitor = EXAMPLES["strips_daily_extremes"], visit(permissions=["clipboard-read", "clipboard-write"])
    page = visitor.open(f"gallery/{example.name}.html")
    for label in ("Download HTML", "Download Vega-Lite JSON"):
        with page.expect_download() as download:
            page.get_by_role("button", name=label).click()
        download.value.save_as(tmp_path / download.value.suggested_filename)
    spec = render.spec_of(example, render.run(example))
    assert json.loads((tmp_path / f"{example.name}.json").read_text(encoding="utf-8")) == spec
    alone = open_chart(tmp_path / f"{example.name}.html")  # away from the site, and offline
    assert alone.page.title() == example.title and "EWR" in str(alone.hover(300, 8))
    page.bring_to_front()
    page.get_by_title("Copy to clipboard").click()
    assert page.evaluate("navigator.clipboard.readText()").strip() == example.code


def search(page):
    page.locator(".md-search__button").click()
    page.locator("input[name=search]").press_sequentially("3x")
    page.get_by_role("option").filter(has_text="The 3x + 1 problem").first.click(timeout=30_000)
    page.wait_for_url("**/gallery/strips_collatz.html*")


def test_search_from_a_file(visit):
    search(visit().open("docs/start.html"))


def test_from_a_server_under_a_base_path(visit, site):
    handler = functools.partial(SimpleHTTPRequestHandler, directory=site.parent.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever).start()
        try:
            visitor = visit(f"http://127.0.0.1:{server.server_port}/any%20base/p%C3%A4th")
            search(visitor.open("reference/index.html"))
            visitor.page.wait_for_load_state("networkidle")
            visitor.settle()
            assert render.shows_data(*visitor.pictures())
            visitor.page.goto("about:blank")
        finally:
            server.shutdown()
