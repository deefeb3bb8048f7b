"""The boxes of a chart's texts as Chromium draws them, and the faults among them."""

import io
import itertools
import json
from dataclasses import dataclass

import shapely

import twotone_vl as tt
from tests.pages import SETTLE
from twotone_vl.export import vega_bundle

# The corners of the ink of each line of text that shows: from the top of its capitals to its baseline.
_BOXES = """() => {
    const svg = document.querySelector('svg'), frame = svg.getBoundingClientRect(), lines = [];
    for (const text of svg.querySelectorAll('text')) {
        const style = getComputedStyle(text), size = parseFloat(style.fontSize);
        if (style.opacity == 0 || !size) continue;
        for (const line of text.children.length ? text.children : [text]) {
            if (!line.textContent.replace(/[\\s\\u200b-\\u2063]/g, '')) continue;
            const {x, width} = line.getBBox(), foot = line.getStartPositionOfChar(0).y, top = foot - 0.7 * size;
            const corners = [[x, top], [x + width, top], [x + width, foot], [x, foot]]
                .map(([x, y]) => new DOMPoint(x, y).matrixTransform(text.getScreenCTM()))
                .map(point => [point.x - frame.x, point.y - frame.y]);
            lines.push([line.textContent, size, corners]);
        }
    }
    return [frame.width, frame.height, lines];
}"""
_PAGE = '<body style="margin: 0"><div id="box" style="width: 100%"></div></body>'


@dataclass(frozen=True)
class Drawn:
    """The size of a chart in CSS pixels, and each line of its text with its font size and its box."""

    width: float
    height: float
    lines: list

    @property
    def texts(self):
        return [text for text, _, _ in self.lines]

    def faults(self):
        """Texts that overlap or reach past the edge. A text drawn twice in one place is one with a halo."""
        boxes = list({(text, str(corners)): shapely.Polygon(corners) for text, _, corners in self.lines}.items())
        frame = shapely.box(-0.5, -0.5, self.width + 0.5, self.height + 0.5)
        cut = [f"{text!r} is cut" for (text, _), box in boxes if not frame.contains(box)]
        tree = shapely.STRtree([box.buffer(-0.2) for _, box in boxes])
        pairs = tree.query(tree.geometries, "intersects").T if boxes else []
        return cut + [f"{boxes[i][0][0]!r} overlaps {boxes[j][0][0]!r}" for i, j in pairs if i < j]

    def has(self, words):
        """Whether a text is there, in one line or in several."""
        return words in " ".join(text for text, _ in itertools.groupby(self.texts))


class Sheet:
    """A plain page, on which a chart is drawn as a picture or, as in any host, live."""

    def __init__(self, browser):
        self.page = browser.new_page(offline=True)
        self.page.set_content(_PAGE)
        self.page.add_script_tag(content=vega_bundle())

    def picture(self, chart):
        tt.save(chart, svg := io.StringIO(), format="svg")
        self._clear()
        self.page.evaluate("svg => { document.getElementById('box').innerHTML = svg; }", svg.getvalue())
        return Drawn(*self.page.evaluate(_BOXES))

    def live(self, chart, width):
        """In a window of this width, which has told of its resizing before the chart is there."""
        self._clear()
        self.page.set_viewport_size({"width": width, "height": 900})
        self.page.wait_for_function("width => innerWidth == width", arg=width)
        self.page.evaluate("() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
        embed = "spec => { window.chart = vegaEmbed('#box', JSON.parse(spec), {renderer: 'svg', actions: false}); }"
        self.page.evaluate(embed, json.dumps(chart.to_dict(validate=False)))
        self.page.evaluate(SETTLE)
        return Drawn(*self.page.evaluate(_BOXES))

    @property
    def plot_width(self):
        return self.page.evaluate("async () => (await window.chart).view.width()")

    def _clear(self):
        self.page.evaluate("async () => { (await window.chart?.catch(() => null))?.finalize(); window.chart = null; }")
