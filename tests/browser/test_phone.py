"""Saved pages on a phone: Chromium's emulation of a small touch screen."""

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import twotone_vl as tt
from tests.rows_page import RowsPage
from twotone_vl.cli import main

pytestmark = pytest.mark.slow

PHONE = {"viewport": {"width": 390, "height": 700}, "is_mobile": True, "has_touch": True, "device_scale_factor": 2}
TOWNS = {"town": list("abcd"), "Jan": [1, 2, 3, 4], "Feb": [7, 5, 8, 6]}


class Finger:
    """Touches a `ChartPage` at points given from the origin of the view, however much the page has shrunk it."""

    def __init__(self, page):
        self.page, self.input = page, page.page.context.new_cdp_session(page.page)
        self.time = 1e9

    def at(self, x, y):
        canvas = self.page.page.locator("canvas")
        box = canvas.bounding_box()
        scale = box["width"] / canvas.evaluate("canvas => parseFloat(canvas.style.width)")
        x, y = self.page.at(x, y)
        return box["x"] + (x - box["x"]) * scale, box["y"] + (y - box["y"]) * scale

    def touch(self, start, end=None, pause=1):
        """A tap, or a drag to `end`, some seconds after the last."""
        self.time += pause
        path = np.linspace(self.at(*start), self.at(*(end or start)), 4 if end else 1).tolist()
        events = [("touchMove" if i else "touchStart", [{"x": x, "y": y}]) for i, (x, y) in enumerate(path)]
        for kind, points in [*events, ("touchEnd", [])]:
            self.time += 0.02
            self.input.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points, "timestamp": self.time})
            self.page.settle()

    def tooltip(self):
        return self.page.page.locator("#vg-tooltip-element.visible .value").all_text_contents()


def overflow(page):
    return page.page.evaluate("document.documentElement.scrollWidth") - page.page.viewport_size["width"]


@pytest.mark.parametrize("render", ["rects", "raster"])
def test_a_finger_sorts_brushes_and_reads(open_chart, render):
    chart = tt.color_lines(TOWNS, series="town", width=600, height=240, render=render)
    page = open_chart(chart, **PHONE)
    view, finger = RowsPage(page), Finger(page)
    assert overflow(page) == 0
    finger.touch(view.sorter("Feb").middle)
    assert view.named("abcd", bottom=240) == list("bdac")
    finger.touch((450, 150))
    assert finger.tooltip() == ["a", "Feb", "7"]
    finger.touch((100, 20), (100, 100))
    assert view.brushed_in_python(chart) == {"b", "d"}
    finger.touch((100, 200))
    finger.touch((100, 200), pause=0.05)
    assert view.brushed_in_python(chart) == set("abcd")


def test_a_finger_enlarges_an_image(open_chart):
    table = pd.DataFrame(np.random.default_rng(1).normal(size=(300, 4)), columns=list("wxyz")).rename("row {}".format)
    page = open_chart(tt.data_image(table, sort="input", height=900), **PHONE)
    finger = Finger(page)
    finger.touch((20, 31), (20, 88))  # three pixels a row
    assert {text for text in page.labels() if text.startswith("row")} == {f"row {i}" for i in range(10, 30)}
    assert page.page.evaluate("scrollY") == 0


def test_a_drag_up_plain_strips_scrolls_the_page(open_chart):
    page = open_chart(tt.two_tone({f"s{i}": [1, 2, i] for i in range(30)}, width=300, strip_height=40), **PHONE)
    Finger(page).touch((100, 400), (100, 200))
    page.page.wait_for_function("scrollY > 50")


@pytest.mark.parametrize(
    "arguments, least_scale",
    [
        ("demo", 0.75),
        ("lines FILE --series airport --y Jan,Feb,Mar", 0.7),
        ("strips FILE --series airport --y Jan,Feb,Mar --n-columns 3", 0.2),
        ("image FILE --label airport", 0.2),
    ],
)
def test_the_commands_pages_fit_the_window(open_chart, tmp_path, gallery_data, arguments, least_scale):
    file = str(gallery_data / "nyc_arrival_delay_by_airport.csv")
    words = [file if word == "FILE" else word for word in arguments.split()]
    assert CliRunner().invoke(main, [*words, "-o", str(tmp_path / "page.html")]).exit_code == 0
    page = open_chart(tmp_path / "page.html")
    canvas, planned = page.page.locator("canvas"), page.view("view.width()")

    def scale_at(width):
        page.resize(width, 800)
        page.settle()
        assert overflow(page) == 0
        return canvas.evaluate("canvas => canvas.clientWidth / canvas.width")

    assert least_scale < scale_at(390) <= 1
    assert (page.view("view.width()") < planned) == (least_scale > 0.5)
    assert scale_at(2000) == pytest.approx(1, abs=0.002) and page.view("view.width()") == planned
