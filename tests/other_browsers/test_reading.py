"""A reader's job in Firefox and WebKit, with real pointer events."""

import json

import numpy as np
import pandas as pd
import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

import twotone_vl as tt
from tests.page.reader import LABEL
from tests.pages import SETTLE, TOOLTIP
from twotone_vl.export import vega_bundle

NAMES = ["ash", "elm", "fir", "oak"]
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May"]
TREES = pd.DataFrame(
    [[1, 27, 2, 9, 10], [3, 25, 4, 11, 12], [5, 28, 6, 13, 14], [7, 20, 8, 15, 16]], NAMES, MONTHS
).rename_axis("tree")
CHARTS = {
    "strips": lambda **more: tt.two_tone(TREES.reset_index(), series="tree", controls=True, width=400, **more),
    "lines": lambda **more: tt.color_lines(TREES.reset_index(), series="tree", height=120, width=400, **more),
    "image": lambda **more: tt.data_image(
        TREES.reset_index(), label="tree", sort="input", sort_columns="input", **more
    ),
}


class Window:
    def __init__(self, driver, address):
        self.driver = driver
        driver.get("about:blank")
        driver.get(address)
        self.settle()

    def call(self, function, *arguments):
        return self.driver.execute_script(f"return ({function})(...arguments)", *arguments)

    def settle(self):
        self.call(SETTLE)

    def cell(self, row, column):
        return round(self.call(LABEL, column)[0]), round(self.call(LABEL, row)[1])

    def order(self):
        return sorted(NAMES, key=lambda name: self.call(LABEL, name)[1])

    def pointer(self, *steps):
        """Each step is a place to move to, or 'down' or 'up'."""
        actions = ActionChains(self.driver, duration=0)
        mouse = actions.w3c_actions.pointer_action
        for step in steps:
            getattr(mouse, f"pointer_{step}")() if isinstance(step, str) else mouse.move_to_location(*step)
            mouse.pause(0.05)
        actions.perform()
        self.settle()

    def tooltip(self):
        return [value for _, value in self.call(f"() => {TOOLTIP}")]

    def press(self, name):
        self.driver.find_element(By.XPATH, f"//button[.='{name}']").click()
        self.settle()

    def texts(self, selector):
        return self.call("selector => [...document.querySelectorAll(selector)].map(each => each.textContent)", selector)

    def wait_for(self, selector, texts):
        WebDriverWait(self.driver, 30).until(lambda _: self.texts(selector)[: len(texts)] == texts, f"no {texts}")


@pytest.mark.parametrize("render", ["rects", "raster"])
@pytest.mark.parametrize("kind", CHARTS)
def test_a_reader_hovers_sorts_brushes_and_shares(driver, tmp_path, kind, render):
    tt.save(CHARTS[kind](render=render), path := tmp_path / "trees.html")
    page = Window(driver, path.as_uri())
    page.pointer(page.cell("oak", "May"), page.cell("elm", "Feb"))
    assert page.tooltip()[:3] == ["elm", "Feb", "25"]

    page.pointer(page.cell("Feb", "Feb"), "down", "up")
    rising = ["oak", "elm", "ash", "fir"]
    order = rising[::-1] if kind == "image" else rising  # an image puts the highest first
    assert page.order() == order
    (x, top), (_, foot) = page.cell(order[1], "Mar"), page.cell(order[2], "Mar")
    page.pointer((x, top), "down", (x, (top + foot) // 2), (x, foot), "up")
    page.wait_for("[aria-label=Brushed] li", order[1:3])
    assert page.call("() => String(getSelection())") == ""

    page = Window(driver, driver.current_url)
    assert page.texts("[aria-label=Brushed] li") == order[1:3]
    page.press("Show table")
    page.wait_for("tbody td", ["Jan", str(TREES.Jan[order[1]])])
    driver.find_element(By.ID, "vis").send_keys(Keys.ESCAPE)
    page.wait_for("[role=status]", ["No rows are brushed."])
    assert page.order() == order
    page.press("Reset")
    assert page.order() == NAMES and driver.current_url == path.as_uri()


@pytest.mark.parametrize("renderer", ["svg", "canvas"])
@pytest.mark.parametrize("kind", CHARTS)
def test_rows_that_are_images_have_tooltips_in_any_host(driver, tmp_path, kind, renderer):
    """The chart stands alone in vega-embed, as Altair shows it. There a tooltip may be one movement late."""
    spec, options = CHARTS[kind](render="raster").to_json(), json.dumps({"renderer": renderer})
    start = f"window.chart = vegaEmbed('#vis', {spec}, {options})"
    (path := tmp_path / "host.html").write_text(
        f'<meta charset="utf-8"><div id="vis"></div><script>{vega_bundle()}</script><script>{start}</script>', "utf-8"
    )
    page = Window(driver, path.as_uri())
    cells = [("ash", month) for month in MONTHS] + [(name, "May") for name in NAMES[1:]]
    for name, month in cells:
        x, y = page.cell(name, month)
        page.pointer((x - 2, y))
        for nudge in (0, 2):
            page.pointer((x + nudge, y))
            assert page.tooltip()[:3] == [name, month, str(TREES.loc[name, month])]
    page.pointer((2, 2))
    assert page.tooltip() == []


def test_a_large_page_is_unpacked(driver, tmp_path):
    values = np.random.default_rng(0).normal(size=(400, 1000))
    tt.save(tt.color_lines(pd.DataFrame(values).add_prefix("s"), brush_series=["s7"]), path := tmp_path / "large.html")
    assert "x-deflate" in path.read_text("utf-8").partition('id="spec"')[2][:50]
    page = Window(driver, path.as_uri())
    page.press("Show table")
    page.wait_for("tbody td", ["0"])
    assert float(page.texts("tbody td")[1]) == pytest.approx(values[0, 7])
