"""A reader of a saved page, who uses its controls by their names."""

import csv
import io
import time
from pathlib import Path

import numpy as np

PHONE = {"viewport": {"width": 390, "height": 700}, "is_mobile": True, "has_touch": True, "device_scale_factor": 2}

# Where the middle of an axis label is in the window, however much the page has shrunk the chart.
LABEL = """async text => {
    const {view} = await window.chart, canvas = document.querySelector('#vis .marks');
    const find = (mark, x, y) => mark.items.flatMap(item => mark.marktype == 'group'
        ? item.items.flatMap(inner => find(inner, x + (item.x ?? 0), y + (item.y ?? 0)))
        : mark.marktype == 'text' && item.opacity !== 0 && String(item.text) == text
            ? [[x + (item.bounds.x1 + item.bounds.x2) / 2, y + (item.bounds.y1 + item.bounds.y2) / 2]] : []);
    const [[x, y]] = find(view.scenegraph().root, ...view.origin().map(corner => corner + 5));
    const box = canvas.getBoundingClientRect();
    const scale = canvas.chartScale ?? 1;
    return [box.x + x * scale, box.y + y * scale];
}"""


class Reader:
    """`chart` is a `ChartPage`."""

    def __init__(self, chart):
        self.chart, self.page, self.settle = chart, chart.page, chart.settle
        self._time = time.time()

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, name):
        self.button(name).click()
        self.settle()

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
            self.settle()

    def download(self, name):
        with self.page.expect_download() as download:
            self.press(name)
        return Path(download.value.path()).read_bytes()

    def csv(self):
        return list(csv.reader(io.StringIO(self.download("Download CSV").decode("utf-8-sig"), newline="")))

    @property
    def status(self):
        return self.page.get_by_role("status")

    @property
    def brushed(self):
        return self.page.get_by_role("list", name="Brushed").get_by_role("listitem")

    def label(self, text):
        return self.page.evaluate(LABEL, text)

    def cell(self, row, column):
        """The place in the window that is beside one label and over another."""
        return self.label(column)[0], self.label(row)[1]

    def order(self, names):
        """Those of the names that are drawn, from the top down."""
        drawn = self.chart.labels() | self.chart.labels("mark")
        return sorted(drawn.keys() & set(names), key=lambda name: drawn[name][1])

    def drag(self, start, end):
        for nudge in (1, 0):
            self.page.mouse.move(start[0] + nudge, start[1])
            self.settle()
        self.page.mouse.down()
        for point in np.linspace(start, end, 4).tolist()[1:] * (start != end):
            self.page.mouse.move(*point)
            self.settle()
        self.page.mouse.up()
        self.settle()

    def touch(self, start, end=None, *, hold=0.02, pause=1):
        """A finger rests for some seconds, and then is lifted or moves to `end`."""
        self._time += pause
        screen = self.page.context.new_cdp_session(self.page)
        moves = np.linspace(start, end, 4).tolist()[1:] if end else []
        for kind, points in [("Start", [start]), *(("Move", [point]) for point in moves), ("End", [])]:
            points = [{"x": x, "y": y} for x, y in points]
            screen.send(
                "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points, "timestamp": self._time}
            )
            self._time += hold if kind == "Start" else 0.02
            self.settle()

    def tooltip(self):
        return self.page.locator("#vg-tooltip-element.visible .value").all_text_contents()

    def overflow(self):
        return self.page.evaluate("document.documentElement.scrollWidth") - self.page.viewport_size["width"]
