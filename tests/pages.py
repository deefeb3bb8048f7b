"""A saved chart in Chromium, with no network."""

import re
import tempfile
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import ClassVar

import twotone_vl as tt
from tests.pictures import decode
from twotone_vl.export import vega_bundle

DESKTOP = {"width": 1500, "height": 1200}

# Images load after vegaEmbed resolves, and Vega then paints again.
SETTLE = """async () => {
    const {view} = await window.chart;
    await view.runAsync();
    const frame = () => new Promise(requestAnimationFrame);
    do { await frame(); await frame(); } while (view._renderer._ready);
}"""

# What Vega-Lite says of any layered chart with rows of names, if it is zoomed, faceted or fills its container.
OF_ANY_ROWS = (
    "Scale bindings are currently only supported for scales with unbinned, continuous domains",
    "faceted independent scales that union domain of the same fields",
    'Dropping "fit-y" because spec has discrete height',
)
# With Altair 5, vl-convert pairs Vega-Lite 5 with Vega 6, and vega-embed says so of every chart.
OF_ALTAIR_5 = "The compiled spec uses Vega v5, but current version is v6"
TEXTS = """function walk(mark, x, y, role) {
    if (mark.marktype == 'group')
        return mark.items.flatMap(g => g.items.flatMap(inner => walk(inner, x + (g.x ?? 0), y + (g.y ?? 0), role)));
    if (mark.marktype != 'text' || mark.role != role) return [];
    return mark.items.filter(item => item.opacity !== 0 && item.text)
        .map(item => [[item.text].flat().join(' '), x + item.x, y + item.y, item.fontSize, item.fill]);
}"""
ORIGIN = "[view.origin()[0] + view.padding().left, view.origin()[1] + view.padding().top]"
# A page that shrinks its chart gives the canvas a method of its own, which tells of a false corner.
CORNER = "(box => [box.x, box.y])(Element.prototype.getBoundingClientRect.call(document.querySelector('#vis .marks')))"
TOOLTIP = """[...document.querySelectorAll('#vg-tooltip-element.visible tr')]
    .map(row => [row.querySelector('.key').textContent.trim(), row.querySelector('.value').textContent])"""


HOST = """<!doctype html><meta charset="utf-8"><div id="vis" style="width: 100%"></div>
<script src="{script}"></script><script src="{spec}"></script>
<script>window.chart = vegaEmbed("#vis", spec, {{renderer: "canvas", actions: false}})</script>"""


@cache
def _vega_script():
    """One file for all pages, which the browser then compiles once."""
    folder = tempfile.TemporaryDirectory()
    (path := Path(folder.name, "vega.js")).write_text(vega_bundle(), encoding="utf-8")
    return path.as_uri(), folder


def save_in_a_host(chart, path):
    """Write a page that only embeds the chart, as a notebook does, with none of the scripts of `tt.save`."""
    tt.save(chart, spec := path.with_suffix(".json"))
    path.with_suffix(".js").write_text(f"const spec = {spec.read_text(encoding='utf-8')}", encoding="utf-8")
    path.write_text(HOST.format(script=_vega_script()[0], spec=path.with_suffix(".js").name), encoding="utf-8")


class ChartPage:
    """`page` is Playwright's. `problems` collects console warnings, errors and requests to the network."""

    def __init__(self, context, path=None):
        self.page, self.problems = context.new_page(), []
        self.page.on("console", self._note)
        self.page.on("pageerror", lambda error: self.problems.append(str(error)))
        self.page.route(re.compile("^https?:"), lambda route: (self.problems.append(route.request.url), route.abort()))
        if path:
            self.load(path)

    def load(self, path):
        self.page.goto(path.as_uri())
        self.settle()

    def _note(self, message):
        known = any(text in message.text for text in (*OF_ANY_ROWS, OF_ALTAIR_5))
        if message.type in ("warning", "error") and not known:
            self.problems.append(message.text)

    def settle(self):
        self.page.evaluate(SETTLE)

    def view(self, expression):
        """Evaluate JavaScript in which `view` is the Vega view."""
        return self.page.evaluate(f"async () => {{ const {{view}} = await window.chart; return {expression}; }}")

    def at(self, x, y):
        """The page coordinates of a point given from the origin of the view."""
        corner, origin = self.view(f"[{CORNER}, {ORIGIN}]")
        return corner[0] + origin[0] + x, corner[1] + origin[1] + y

    def labels(self, role="axis-label"):
        """The visible texts of a role, each with its x and y from the origin of the view, and its size and color."""
        return {text: tuple(rest) for text, *rest in self.view(f"({TEXTS})(view.scenegraph().root, 0, 0, {role!r})")}

    def click(self, x, y):
        self.hover(x, y)
        self.page.mouse.click(*self.at(x, y))
        self.settle()

    def hover(self, x, y, moves=2):
        """Move there, as a hand would, in more than one event. Returns the tooltip's rows."""
        for nudge in (0.25, 0)[-moves:]:
            self.page.mouse.move(*self.at(x, y + nudge))
            self.settle()
        return dict(self.page.evaluate(TOOLTIP))

    def drag(self, start, end):
        self.page.mouse.move(*self.at(*start))
        self.page.mouse.down()
        self.page.mouse.move(*self.at(*end), steps=4)
        self.page.mouse.up()
        self.settle()

    def wheel(self, x, y, delta):
        """Playwright does not wait for a wheel's event to arrive."""
        self.hover(x, y)
        self.page.evaluate("() => { window.wheeled = new Promise(done => addEventListener('wheel', done, true)); }")
        self.page.mouse.wheel(0, delta)
        self.page.evaluate("async () => { await window.wheeled; }")
        self.settle()

    def resize(self, width, height):
        """Give the window another size, and wait until the chart has heard of it."""
        if self.page.viewport_size != {"width": width, "height": height}:
            self.page.evaluate("() => { window.resized = new Promise(done => addEventListener('resize', done)); }")
            self.page.set_viewport_size({"width": width, "height": height})
            self.page.evaluate("async () => { await window.resized; }")
        self.settle()

    def pixels(self):
        return decode(self.page.locator("#vis .marks").screenshot())

    def plot(self):
        """The pixels from the origin of the view on."""
        density, (left, top) = self.page.evaluate("devicePixelRatio"), self.view("view.origin()")
        return self.pixels()[round((top + 5) * density) :, round((left + 5) * density) :]


class Pages:
    """Opens charts and saved pages in a browser, until it is closed.

    A new tab costs three times as much as another page in an old one, so tabs are handed on to later tests.
    """

    _idle: ClassVar = defaultdict(list)  # by browser and the options of their context

    def __init__(self, browser, folder, save=tt.save):
        self.browser, self.folder, self.save, self.opened = browser, folder, save, []

    def open(self, chart, viewport=DESKTOP, **context):
        path = chart if isinstance(chart, Path) else self.folder / f"chart{len(self.opened)}.html"
        if path is not chart:
            self.save(chart, path)
        idle = self._idle[self.browser, repr(context)]
        page = idle.pop() if idle else ChartPage(self.browser.new_context(viewport=viewport, offline=True, **context))
        self.opened.append((page, idle))
        page.page.set_viewport_size(viewport)
        page.load(path)
        return page

    def close(self):
        """Fails if a page has logged a warning or used the network."""
        problems = []
        for page, idle in self.opened:
            if not page.page.is_closed():
                page.page.mouse.move(0, 0)
                idle.append(page)
            problems += page.problems
            page.problems.clear()
        assert not problems, problems
