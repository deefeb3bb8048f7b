"""A chart of rows as a reader has it: real pointer events in, and pixels, tooltips and rendered texts out.

Nothing here knows a name or an offset from inside the package. Rows are found by their colors, and controls by the
words below. Positions are from the origin of the view.
"""

import base64
import re
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby, pairwise

import altair as alt
import numpy as np

import twotone_vl as tt
from tests.pages import ORIGIN
from tests.pictures import decode

SORT_TIP = "Sort by {}"
REVERSE_BUTTON = "reverse"
OPENING_ORDER_BUTTON = "original"
OVERVIEW_LABEL = "overview"
MARK_COLOR = (47, 111, 208)
NONE_FOUND = "No name contains this text."
BRUSH_COUNT = re.compile(r"([\d,]+) of ([\d,]+) \w+ brushed")

# The colors of the values 0 to 5. Each channel is full or empty, so no gray, faded or guide's color is taken for one.
COLORS = ["#0000ff", "#00ffff", "#00ff00", "#ffff00", "#ff0000", "#ff00ff"]
_VALUE_OF_CHANNELS = np.array([-1, 0, 2, 1, 4, 5, 3, -1])  # by red, green and blue as three bits
_THINNEST = 3  # pixels of a row or a cell; thinner ones are blends of their neighbors

_ITEMS = """(function walk(mark, x, y) {
    if (mark.marktype == 'group')
        return mark.items.flatMap(g => g.items.flatMap(inner => walk(inner, x + (g.x ?? 0), y + (g.y ?? 0))));
    const hasText = item => mark.marktype == 'text' && item.text != null && item.text !== '';
    const isTable = item => item.tooltip && typeof item.tooltip == 'object';
    const tip = item => isTable(item) ? item.cursor && '' + Object.values(item.tooltip)[0] : item.tooltip;
    return mark.items.filter(item => item.opacity !== 0 && (hasText(item) || tip(item)))
        .map(item => ({
            text: hasText(item) ? [item.text].flat().join(' ') : null,
            tip: tip(item) || null,
            in_legend: /^legend/.test(mark.role), x: x + item.x, y: y + item.y,
            box: [x + item.bounds.x1, y + item.bounds.y1, x + item.bounds.x2, y + item.bounds.y2],
        }));
})(view.scenegraph().root, 0, 0)"""
_PAINTS = """(function walk(mark) {
    if (mark.marktype == 'group') return mark.items.flatMap(group => group.items.flatMap(walk));
    return mark.role != 'mark' ? [] : mark.items.filter(item => item.url || item.fill?.gradient)
        .map(item => item.url ? 'images' : 'gradients');
})(view.scenegraph().root)"""


@dataclass(frozen=True)
class Item:
    """A text, or a mark with a `tip`: a tooltip of plain words, or the first value in that of a mark to click.

    `box` is its left, top, right and bottom.
    """

    text: str | None
    tip: str | None
    in_legend: bool
    x: float
    y: float
    box: list

    @property
    def middle(self):
        return (self.box[0] + self.box[2]) / 2, (self.box[1] + self.box[3]) / 2


@dataclass
class Row:
    """A row in full color. `cells` has the left and right of each cell with a value, by its column."""

    name: str
    top: int
    bottom: int
    cells: dict

    @property
    def y(self):
        return (self.top + self.bottom) // 2

    def x(self, column):
        return sum(self.cells[column]) // 2


class RowsPage:
    """Drives a `ChartPage`. To read its `rows`, the chart must draw a `table` in `COLORS`.

    The table has the rows' names as its index, and values from 0 to 5 of which no two neighbors in a row are equal.
    So the colors along a line of pixels tell whose row it is.
    """

    def __init__(self, page, table=None):
        self.page, self.table = page, table
        self._opening = None if table is None else self.canvas()[0]

    def rows(self, columns=None):
        """The rows in full color, from the top down, which show these columns from left to right."""
        pixels, (left, top) = self.canvas()
        full, clear = pixels > 190, ((pixels > 190) | (pixels < 120)).all(axis=2)
        values = np.where(clear, _VALUE_OF_CHANNELS[full @ [4, 2, 1]], -1)
        table = self.table if columns is None else self.table[list(columns)]
        known = {name: row.dropna().astype(int) for name, row in table.iterrows()}
        spelled = {name: "".join(map(str, row)) for name, row in known.items()}
        rows = []
        for y in np.flatnonzero((values >= 0).any(axis=1)).tolist():
            runs = _runs(values[y], left)
            seen = "".join(str(value) for value, _ in runs)
            for name in (name for name in known if spelled[name] in seen):
                if rows and rows[-1].name == name and rows[-1].bottom == y - top:
                    rows[-1].bottom += 1
                else:
                    spans = [span for _, span in runs[seen.index(spelled[name]) :]]
                    rows.append(Row(name, y - top, y - top + 1, dict(zip(known[name].index, spans, strict=False))))
        return [row for row in rows if row.bottom - row.top >= _THINNEST]

    def order(self, columns=None):
        return [row.name for row in self.rows(columns)]

    def render(self):
        """Whether the rows are 'rects', 'images' or 'gradients'."""
        paints = self.page.view(_PAINTS)
        return next((kind for kind in ("gradients", "images") if paints.count(kind) >= len(self.table)), "rects")

    def colors(self, points):
        pixels, (left, top) = self.canvas()
        return np.array([pixels[int(top + y), int(left + x)] for x, y in points])

    def is_as_opened(self):
        self.leave()
        now = self.canvas()[0]
        return now.shape == self._opening.shape and np.abs(now - self._opening).max() <= 8

    def items(self):
        return [Item(**item) for item in self.page.view(_ITEMS)]

    def texts(self):
        """The texts outside the legends."""
        return {item.text: item for item in self.items() if item.text and not item.in_legend}

    def named(self, names, top=-np.inf, bottom=np.inf):
        """Those of some names that are written between two heights, from the top down."""
        found = [item for item in self.items() if item.text in set(names) and top <= item.y < bottom]
        return [item.text for item in sorted(found, key=lambda item: item.y) if not item.in_legend]

    def written(self):
        """Every text as it is drawn, which may be cut short."""
        svg = "new DOMParser().parseFromString(await view.toSVG(), 'image/svg+xml')"
        return self.page.view(f"[...{svg}.querySelectorAll('text')].map(text => text.textContent)")

    def brush_count(self):
        """The numbers of brushed rows and of all rows, if the chart gives them."""
        found = next(filter(None, map(BRUSH_COUNT.search, self.texts())), None)
        return found and tuple(int(number.replace(",", "")) for number in found.groups())

    def brushed_in_python(self, chart):
        """Do what JupyterChart's script does, which is to send each parameter's value to Python as JSON."""
        widget = alt.JupyterChart(chart)
        widget.local_tz = self.page.view("Intl.DateTimeFormat().resolvedOptions().timeZone")
        values = f"Object.fromEntries({list(widget._params)}.map(name => [name, view.signal(name)]))"
        widget._params = self.page.view(f"JSON.parse(JSON.stringify({values}))")
        return set(tt.brushed_series(widget))

    def marked(self, rows):
        """Whether each of some `Row`s has the brush's mark in the margin."""
        left = min(row.cells[next(iter(row.cells))][0] for row in rows)
        return [abs(color - MARK_COLOR).max() < 20 for color in self.colors((left - 4, row.y) for row in rows)]

    def legend_entry(self, name):
        return next(item for item in self.items() if item.in_legend and (item.text or "").startswith(name))

    def searched(self):
        return self.page.page.locator("input[type=search]").input_value()

    @contextmanager
    def shift(self):
        self.page.page.keyboard.down("Shift")
        yield
        self.page.page.keyboard.up("Shift")

    def tooltip(self, x, y):
        """The tooltip after a single movement of the pointer."""
        return self.page.hover(x, y, moves=1)

    def leave(self):
        self.page.page.mouse.move(0, 0)
        self.page.settle()

    def click(self, x, y, count=1):
        self.page.hover(x, y, moves=1)
        self.page.page.mouse.click(*self.page.at(x, y), click_count=count)
        self.leave()

    def sorter(self, label):
        """What offers to sort by a column, an attribute or a statistic, or else its name. The first, if several do."""
        items = [item for item in self.items() if not item.in_legend]
        offers = [item for item in items if item.tip in (SORT_TIP.format(label), str(label))]
        return min(offers or [item for item in items if item.text == str(label)], key=lambda item: item.y)

    def sort(self, label):
        self.click(*self.sorter(label).middle)

    def reverse(self):
        self.press(REVERSE_BUTTON)

    def unsort(self):
        """Go back to the opening order, from one that was sorted and then reversed."""
        self.press(OPENING_ORDER_BUTTON)
        if any("reversed" in text for text in self.texts()):
            self.reverse()

    def press(self, button):
        self.click(*self.texts()[button].middle)

    def brush(self, first, last):
        """Drag from the first line of pixels of one `Row` to the last of another."""
        x = first.x(next(iter(first.cells)))
        self.page.drag((x, first.top + 0.5), (x + 3, last.bottom - 0.5))
        self.leave()

    def clear_brush(self, row):
        self.click(row.x(next(iter(row.cells))), row.y, count=2)

    def search(self, text):
        box = self.page.page.locator("input[type=search]")
        box.fill(text[:-1])
        box.press_sequentially(text[-1:])
        self.page.settle()

    def choose(self, option):
        """Choose from the page's only menu."""
        self.page.page.select_option("select", option)
        self.page.settle()

    def zoom(self, left, right):
        self.page.drag((left, self._overview()), (right, self._overview()))
        self.leave()

    def unzoom(self, x):
        self.click(x, self._overview(), count=2)

    def _overview(self):
        return self.texts()[OVERVIEW_LABEL].middle[1]

    def canvas(self):
        """The chart's pixels with no tooltip over them, and the origin of the view among them."""
        url, origin = self.page.view(f"[document.querySelector('#vis canvas').toDataURL(), {ORIGIN}]")
        return decode(base64.b64decode(url.partition(",")[2])), [round(each) for each in origin]


def _runs(values, origin):
    """The value, left and right of each cell along a line of pixels. A line drawn across a cell does not part it."""
    edges = [0, *(np.flatnonzero(np.diff(values)) + 1).tolist(), len(values)]
    runs = [(values[a], a, b) for a, b in pairwise(edges) if values[a] >= 0 and b - a >= _THINNEST]
    cells = [(value, list(parts)) for value, parts in groupby(runs, lambda run: run[0])]
    return [(value, (parts[0][1] - origin, parts[-1][2] - origin)) for value, parts in cells]
