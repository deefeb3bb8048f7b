"""Saved pages on a phone: Chromium's emulation of a small touch screen."""

import pytest
from click.testing import CliRunner

import twotone_vl as tt
from tests.page.reader import PHONE, Reader
from twotone_vl.cli import main

TOWNS = {"town": list("abcd"), "Jan": [1, 2, 3, 4], "Feb": [7, 5, 8, 6]}


@pytest.mark.parametrize("render", ["rects", "raster"])
def test_a_tap_reads_and_only_a_long_press_brushes(open_chart, render):
    page = Reader(open_chart(tt.color_lines(TOWNS, series="town", height=240, render=render), **PHONE))
    plain, (x, y) = page.chart.pixels(), page.cell("a", "Feb")
    assert page.overflow() == 0
    page.touch((x, y))
    assert page.tooltip() == ["a", "Feb", "7"]
    box = page.page.locator("#vg-tooltip-element").bounding_box()
    assert 0 <= box["x"] < box["x"] + box["width"] <= 390
    page.touch((2, 2))
    assert page.tooltip() == [] and (page.chart.pixels() == plain).all()
    page.touch(page.cell("b", "Jan"), page.cell("c", "Jan"), hold=0.6)
    page.touch((2, 2))
    assert (page.chart.pixels() != plain).any()


@pytest.mark.parametrize(
    "chart",
    [
        lambda: tt.color_lines(TOWNS | {"coast": list("xyxy")}, series="town", attributes="coast", search=True),
        lambda: tt.two_tone(TOWNS, series="town", overview=True, controls=True, search=True, width=900),
    ],
)
def test_a_chart_is_laid_out_again_and_has_only_real_buttons(open_chart, chart):
    page = Reader(open_chart(chart(), **PHONE))
    assert page.page.locator("#vis").evaluate("box => box.scrollWidth - box.clientWidth") == page.overflow() == 0
    marks, scale = page.chart.labels("mark"), page.page.locator(".marks").evaluate("canvas => canvas.chartScale")
    assert min(size for _, _, size, _ in (marks | page.chart.labels()).values()) * scale >= 9
    assert "reverse" not in marks and page.button("Reverse").is_visible()
    assert page.page.get_by_label("Search").bounding_box()["y"] < page.page.locator("#vis").bounding_box()["y"]
    lowest = max(y for _, y, _, _ in marks.values())
    assert all(y > lowest for _, y, _, _ in page.chart.labels("legend-label").values() if y > 0)


def test_a_swipe_over_rows_scrolls_the_page(open_chart):
    rows = {f"s{i}": [1, 2, i] for i in range(30)}
    page = Reader(open_chart(tt.two_tone(rows, strip_height=40, controls=True), **PHONE))
    page.touch((200, 600), (200, 400))
    page.page.wait_for_function("scrollY > 50")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "narrows"),
    [
        ("demo", True),
        ("lines FILE --series airport --y Jan,Feb,Mar", True),
        ("strips FILE --series airport --y Jan,Feb,Mar --n-columns 3", False),
    ],
)
def test_the_commands_pages_fit_the_window(open_chart, tmp_path, gallery_data, arguments, narrows):
    file = str(gallery_data / "nyc_arrival_delay_by_airport.csv")
    words = [file if word == "FILE" else word for word in arguments.split()]
    assert CliRunner().invoke(main, [*words, "-o", str(tmp_path / "page.html")]).exit_code == 0
    page = Reader(open_chart(tmp_path / "page.html"))
    planned = page.chart.view("view.width()")

    def scale_at(width):
        page.page.set_viewport_size({"width": width, "height": 800})
        page.settle()
        page.settle()
        assert page.overflow() == 0
        return page.page.locator(".marks").evaluate("canvas => canvas.clientWidth / canvas.width")

    assert 0.899 < scale_at(390) <= 1
    assert (page.chart.view("view.width()") < planned) == narrows
    assert scale_at(2000) == 1 and page.chart.view("view.width()") == planned
