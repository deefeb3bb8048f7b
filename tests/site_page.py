"""The built site in Chromium."""

import base64
import io

from PIL import Image

DESKTOP, PHONE = {"width": 1400, "height": 900}, {"width": 375, "height": 700}

# Images load after vegaEmbed resolves, and Vega then paints again.
SETTLE = """async () => {
    await window.charts;
    const frame = () => new Promise(requestAnimationFrame);
    for (const {result: {view}} of document.querySelectorAll("[data-chart]")) {
        await view.runAsync();
        do { await frame(); await frame(); } while (view._renderer._ready);
    }
}"""


class Visitor:
    """One tab. `problems` collects console warnings, errors, failed requests and requests to anywhere but `base`."""

    def __init__(self, browser, base, **context):
        self.context = browser.new_context(**{"viewport": DESKTOP, "offline": base.startswith("file:"), **context})
        self.page, self.base, self.problems = self.context.new_page(), base + "/", []
        note = self.problems.append
        self.page.on("console", lambda message: message.type in ("warning", "error") and note(message.text))
        self.page.on("pageerror", lambda error: note(str(error)))
        self.page.on("requestfailed", lambda request: note(request.url))
        self.page.on("request", lambda request: request.url.startswith((base, "data:", "blob:")) or note(request.url))

    def open(self, path):
        self.page.goto(self.base + path)
        self.settle()
        return self.page

    def settle(self):
        self.page.evaluate(SETTLE)

    def pictures(self):
        urls = self.page.evaluate("[...document.querySelectorAll('.chart .marks')].map(canvas => canvas.toDataURL())")
        return [Image.open(io.BytesIO(base64.b64decode(url.partition(",")[2]))).convert("RGB") for url in urls]

    def point_at(self, key, x, y):
        """Where on the screen a chart shows the point that is x, y chart pixels from the origin of its view."""
        figure = self.page.locator(f"[data-chart={key}]")
        figure.scroll_into_view_if_needed()
        (left, top), zoom = figure.evaluate("f => [f.result.view.origin(), f.querySelector('.marks').chartScale]")
        box = figure.locator(".marks").bounding_box()
        return box["x"] + (5 + left + x) * zoom, box["y"] + (5 + top + y) * zoom

    def check_page(self):
        """It has one title, its images load, and it is no wider than a phone."""
        assert self.page.locator("h1").count() == 1
        assert self.page.evaluate("[...document.images].filter(image => !image.naturalWidth).map(i => i.src)") == []
        assert self.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
