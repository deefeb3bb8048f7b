"""A color lines view in Chromium: real pointer events in, what is drawn out."""

import json

import numpy as np

import twotone_vl as tt

_ITEMS = """(() => {
    const found = [], keys = view.data('NAME_index')[0].keys;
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


class LinesPage:
    """The view called `name` on a `ChartPage`. Positions are from the origin of the whole chart."""

    def __init__(self, page, name="view"):
        self.page, self.name = page, name

    def items(self, zone=None):
        items = json.loads(self.page.view(_ITEMS.replace("NAME", self.name)))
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

    def lines(self, zone="rows"):
        """The lines that are painted, from the top down."""
        painted = [item for item in self.items(zone) if "name" in item and item["type"] != "text" and item["height"]]
        return sorted(painted, key=lambda item: (item["y"], item["turn"]))

    def order(self, zone="rows"):
        return [line["name"] for line in self.lines(zone)]

    def colored(self):
        return {line["name"] for line in self.lines() if line["colored"]}

    def texts(self):
        return [" ".join(np.atleast_1d(item["text"])) for item in self.items() if item["type"] == "text"]

    def brush_lines(self):
        """The x, top and bottom of each black line."""
        black = [i for i in self.items() if (i.get("fill"), i.get("stroke")) == ("#000000", "#ffffff")]
        return [(i["x"] + i["width"] / 2, i["y"] + 0.5, i["y"] + i["height"] - 0.5) for i in black]

    def click(self, x, y, count=1):
        point = self.page.at(x, y)
        self.page.page.mouse.move(point[0], point[1] + 0.25)
        self.page.page.mouse.click(*point, click_count=count)
        self.page.settle()

    def press(self, tip):
        """Click the part of the rail, or the button, with this tooltip."""
        item = next(i for i in self.items() if i.get("tip") == tip and i.get("zone", "").startswith(self.name))
        self.click(item["x"] + item["width"] // 2, item["y"] + item["height"] // 2)

    def sort(self, label):
        self.press(f"Sort by {label}")

    def brush(self, first, last, x=100):
        """Drag from the top of one line, counted from 0, to the foot of another."""
        lines = self.lines()
        x += max(line["x"] for line in lines)
        foot = lines[last + 1]["y"] - 1 if last + 1 < len(lines) else lines[last]["y"] + 40
        self.page.drag((x, lines[first]["y"] + (lines[first]["height"] > 2)), (x + 15, foot))


def hand_over(page, widget, name):
    """Do what JupyterChart's script does: send the parameter's value to Python as JSON."""
    name += "_state"
    widget.local_tz = page.view("Intl.DateTimeFormat().resolvedOptions().timeZone")
    widget._params = {**widget._params, name: page.view(f"JSON.parse(JSON.stringify(view.signal('{name}')))")}
    return set(tt.brushed_series(widget))
