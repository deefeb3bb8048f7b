"""Color lines with linked views, whose many marks are read from Vega's scenegraph by the package's own fields."""

import json

import numpy as np

from tests.rows_page import RowsPage

_ITEMS = """(() => {
    const found = [], keys = view.data('view_index')[0].keys;
    const walk = (mark, x, y) => mark.items.forEach(item => {
        if (mark.marktype == 'group') return item.items.forEach(m => walk(m, x + (item.x || 0), y + (item.y || 0)));
        const d = item.datum || {}, line = d.__series >= 0, image = mark.marktype == 'image';
        // One cell stands for a line.
        if (line && mark.marktype == 'rect' && (d.__column > 0 || item.fill == 'transparent')) return;
        const round = n => Math.round(n * 1e4) / 1e4;
        found.push({
            type: mark.marktype, role: mark.role, x: round(x + item.x), y: round(y + item.y), width: round(item.width),
            height: round(item.height), text: item.text, opacity: item.opacity, stroke: item.stroke, fill: item.fill,
            zone: d.__zone, name: line ? d.__name ?? keys[d.__series]?.[0] : undefined, bin: d.__bin, turn: d.__turn,
            tip: typeof item.tooltip == 'string' ? item.tooltip : undefined, series: d.series ?? d.day,
            colored: image ? item.url == d.__url : d.__fill == d.__gray ? d.__brushed : item.fill == d.__fill,
        });
    });
    walk(view.scenegraph().root, 0, 0);
    return JSON.stringify(found);
})()"""


class LinesPage(RowsPage):
    """The chart with `name="view"` on a `ChartPage`."""

    def marks(self, zone=None):
        items = json.loads(self.page.view(_ITEMS))
        return [item for item in items if zone is None or item.get("zone") == f"view_{zone}"]

    def box(self, zone):
        """The left, top, right and bottom of a zone."""
        boxes = np.array(
            [
                [i["x"], i["y"], i["x"] + i["width"], i["y"] + i["height"]]
                for i in self.marks(zone)
                if i["type"] != "symbol"
            ]
        )
        return boxes[:, :2].min(axis=0).tolist() + boxes[:, 2:].max(axis=0).tolist()

    def lines(self, zone="rows"):
        """The lines that are painted, from the top down."""
        painted = [item for item in self.marks(zone) if "name" in item and item["type"] != "text" and item["height"]]
        return sorted(painted, key=lambda item: (item["y"], item["turn"]))

    def painted(self, zone="rows"):
        return [line["name"] for line in self.lines(zone)]

    def colored(self):
        return {line["name"] for line in self.lines() if line["colored"]}

    def brush_lines(self, first, last, x=100):
        """Drag from the top of one line, counted from 0, to the foot of another."""
        lines = self.lines()
        x += max(line["x"] for line in lines)
        foot = lines[last + 1]["y"] - 1 if last + 1 < len(lines) else lines[last]["y"] + 40
        self.page.drag((x, lines[first]["y"] + (lines[first]["height"] > 2)), (x + 15, foot))
