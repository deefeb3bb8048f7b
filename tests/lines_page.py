"""A color lines view in Chromium: real pointer events in, what is drawn out."""

import json

import numpy as np

_ITEMS = """(() => {
    const found = [];
    const walk = (mark, x, y) => mark.items.forEach(item => {
        if (mark.marktype == 'group') return item.items.forEach(m => walk(m, x + (item.x || 0), y + (item.y || 0)));
        const d = item.datum || {};
        if ((d.column > 0 && d.name) || (d.band >= 0 && !d.name)) return; // one cell stands for a line
        found.push({
            type: mark.marktype, x: x + item.x, y: y + item.y, width: item.width, height: item.height,
            x2: x + item.x2, y2: y + item.y2, text: item.text, opacity: item.opacity, stroke: item.stroke,
            fill: item.fill, zone: d.zone, name: d.name, tip: d.tip, key: d.key, bin: d.bin, column: d.column,
            colored: mark.marktype == 'image' ? item.x == 0
                : d.color == d.gray ? d.selected : item.fill == d.color, turn: d.turn,
            series: d.series ?? d.day,
        });
    });
    walk(view.scenegraph().root, 0, 0);
    return JSON.stringify(found);
})()"""


class LinesPage:
    """The view called `name` on a `ChartPage`. Positions are from the origin of the whole chart."""

    def __init__(self, page, name="view"):
        self.page, self.name = page, name

    def items(self, zone=None):
        items = json.loads(self.page.view(_ITEMS))
        return [item for item in items if zone is None or item.get("zone") == f"{self.name}_{zone}"]

    def box(self, zone):
        """The left, top, right and bottom of a zone."""
        boxes = np.array(
            [
                [i["x"], i["y"], i["x"] + i["width"], i["y"] + i["height"]]
                for i in self.items(zone)
                if i["type"] != "symbol"
            ]
        )
        return boxes[:, :2].min(axis=0).tolist() + boxes[:, 2:].max(axis=0).tolist()

    def lines(self, zone="lines"):
        """The lines that are painted, from the top down."""
        painted = [
            item
            for item in self.items(zone)
            if "name" in item and item["type"] != "text" and item["opacity"] and item["height"]
        ]
        return sorted(painted, key=lambda item: (item["y"], item["turn"]))

    def order(self, zone="lines"):
        return [line["name"] for line in self.lines(zone)]

    def colored(self):
        return {line["name"] for line in self.lines() if line["colored"]}

    def texts(self):
        return [item["text"] for item in self.items() if item["type"] == "text"]

    def brush_lines(self):
        """The x, top and bottom of each black line."""
        return [(i["x"], i["y"], i["y2"]) for i in self.items() if i["type"] == "rule" and i["stroke"] == "#000000"]

    def click(self, x, y, count=1):
        point = self.page.at(x, y)
        self.page.page.mouse.move(point[0], point[1] + 0.25)
        self.page.page.mouse.click(*point, click_count=count)
        self.page.settle()

    def press(self, tip):
        """Click the part of the rail, or the button, with this tooltip."""
        item = next(i for i in self.items() if i.get("tip") == tip and i["zone"].startswith(self.name))
        self.click(item["x"] + item["width"] // 2, item["y"] + item["height"] // 2)

    def sort(self, label):
        self.press(f"Sort by {label}")

    def brush(self, first, last, x=100):
        """Drag from the top of one line, counted from 0, to the foot of another."""
        lines = self.lines()
        x += max(line["x"] for line in lines)
        foot = lines[last + 1]["y"] if last + 1 < len(lines) else lines[last]["y"] + 40
        self.page.drag((x, lines[first]["y"]), (x + 15, foot))
