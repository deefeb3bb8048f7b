// The keyboard in a chart of rows: a mark that the arrow keys move from cell to cell, and keys that sort and brush.

import {trueRect} from "./canvas.js";
import {inLines, lineOf, middleOf} from "./cells.js";
import {clamp, element} from "./dom.js";

const ROW_STEPS = {ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10};
const CELL_STEPS = {ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity};
const ZOOMS = {"+": 0.5, "=": 0.5, "-": 2};
const LEAST_MARK = 6;

export function keyHint(chart) {
  const keys = [
    "Arrow keys read values.",
    chart.sorts && `Enter sorts there${chart.averages ? ", and Shift+Enter by the mean since the last" : ""}.`,
    chart.brushes && "Space brushes a row, Shift with an arrow adds more, and Escape clears.",
    "zoom" in chart.opening && "+ and - zoom.",
  ];
  return keys.filter(Boolean).join(" ");
}

export class Cursor {
  /** `tools` has the `figure` and the `chart` in use. */
  constructor(tools) {
    Object.assign(this, {tools, cell: null, queue: Promise.resolve()});
    this.mark = element("div", {class: "tt-cursor", hidden: ""});
    const {box, body} = tools.figure;
    body.append(this.mark);
    box.addEventListener("keydown", (event) => {
      const action = event.ctrlKey || event.metaKey || event.altKey ? null : this.actionOf(event);
      if (!action) return;
      event.preventDefault();
      this.queue = this.queue.then(action).catch(reportError);
    });
    box.addEventListener("focus", () => box.matches(":focus-visible") && tools.figure.say(keyHint(tools.chart)));
    box.addEventListener("blur", () => this.show(null));
    box.addEventListener("scroll", () => this.mark.hidden || this.show(this.cell));
  }

  actionOf({key, shiftKey}) {
    const {chart} = this.tools;
    if (key in ROW_STEPS || key in CELL_STEPS) return () => this.move(ROW_STEPS[key] ?? 0, CELL_STEPS[key] ?? 0, shiftKey);
    if (key === "Escape" && chart.brushes) return () => chart.clearBrushes();
    const here = (action) => async () => {
      if (!this.cell) await this.move(0, 0);
      if (this.cell) await action(this.cell);
      this.show(this.cell, true);
    };
    if (key === "Enter" && shiftKey && chart.averages) return here((cell) => this.sortUpTo(cell));
    if (key === "Enter" && chart.sorts) return here((cell) => this.sortAt(cell));
    if (key === " " && chart.brushes) return here((cell) => this.brush([cell.row], true));
    if (key in ZOOMS && "zoom" in chart.opening) return here((cell) => this.zoomAt(cell, ZOOMS[key]));
    return null;
  }

  async linesOf(row) {
    const {reader, zoom} = this.tools.chart;
    return inLines(await reader.of(row, zoom));
  }

  async move(down, across, brushing) {
    const {chart, figure} = this.tools;
    const rows = chart.shown;
    const from = rows.includes(this.cell?.row) ? this.cell : null;
    if (!rows.length) return;
    let place = from ? rows.indexOf(from.row) : 0;
    let lines = await this.linesOf(rows[place]);
    let line = from ? lines.findIndex(([first]) => lineOf(first) === lineOf(from)) + down : 0;
    if (!lines[line] && down && rows[place + Math.sign(down)] !== undefined) {
      place = clamp(place + (lines.length > 1 ? Math.sign(down) : down), 0, rows.length - 1);
      lines = await this.linesOf(rows[place]);
      line = down < 0 ? lines.length : 0;
    }
    const cells = lines[clamp(line, 0, lines.length - 1)];
    if (!cells) return;
    const there = from ? cells.findIndex((cell) => cell.end > middleOf(from)) : 0;
    const step = from ? across * (chart.page.reversed ? -1 : 1) : 0;
    this.cell = cells[clamp((there < 0 ? cells.length - 1 : there) + step, 0, cells.length - 1)];
    if (brushing && down && from && chart.brushes) {
      const ends = [rows.indexOf(from.row), place];
      await this.brush(rows.slice(Math.min(...ends), Math.max(...ends) + 1));
    } else {
      const {name, label, variable, value} = this.cell;
      figure.say(`${name}, ${label}: ${value ?? "no data"} (${chart.page.value_titles[variable]})`);
    }
    this.show(this.cell, true);
  }

  /** Add some rows to the brush. With `toggle`, one that is in it is taken out. */
  brush(rows, toggle) {
    const {chart} = this.tools;
    const held = new Set(chart.state.brushed.map((record) => record.row));
    for (const row of rows) {
      if (!(toggle && held.delete(row))) held.add(row);
    }
    return chart.set({brushed: [...held].map((row) => ({row}))});
  }

  sortAt(cell) {
    const {chart} = this.tools;
    const [key, {key: before, way}] = [chart.columnAt(middleOf(cell)), chart.order];
    this.sortedAt = key;
    return chart.set({order: [{key, way: key === before ? -way : way}]});
  }

  /** Sort by the mean from where Enter was last pressed to this cell, as a drag along the gray bar does. */
  sortUpTo(cell) {
    const {chart} = this.tools;
    const ends = [this.sortedAt ?? 0, chart.columnAt(middleOf(cell))];
    const stretch = {from: Math.min(...ends), to: Math.max(...ends)};
    return chart.set({order: [{key: chart.facts.ranked_key, way: chart.order.way, ...stretch}]});
  }

  zoomAt(cell, times) {
    const {chart} = this.tools;
    const [low, high] = chart.facts.extent;
    const length = Math.max((chart.zoom ? chart.zoom.to - chart.zoom.from : high - low) * times, cell.end - cell.start);
    const from = clamp(middleOf(cell) - length / 2, low, high - length);
    return chart.set({zoom: length < high - low ? [{from, to: from + length}] : []});
  }

  /** Put the mark on a cell, or hide it. */
  show(cell, scroll) {
    const {chart, figure} = this.tools;
    const place = cell && figure.canvas && placeOf(chart, cell);
    this.mark.hidden = !place;
    if (!place) return;
    const scale = figure.canvas.chartScale;
    const [width, height] = [place.width, place.height].map((side) => Math.max(side * scale, LEAST_MARK));
    const middle = (place.x + place.width / 2) * scale;
    if (scroll && Math.abs(middle - figure.box.scrollLeft - figure.box.clientWidth / 2) > figure.box.clientWidth / 2) {
      figure.box.scrollLeft = middle - figure.box.clientWidth / 2;
    }
    const [canvas, body] = [trueRect(figure.canvas), figure.body.getBoundingClientRect()];
    const left = canvas.left - body.left + middle - width / 2;
    const top = canvas.top - body.top + (place.y + place.height / 2) * scale - height / 2;
    for (const [side, pixels] of Object.entries({left, top, width, height})) this.mark.style[side] = `${pixels}px`;
    if (scroll) this.mark.scrollIntoView({block: "nearest"});
  }
}

/** A cell's box on the canvas, from the marks that paint it. One of them may paint its whole row. */
function placeOf(chart, cell) {
  const {number, reversed} = chart.page;
  let place = null;
  for (const item of chart.items()) {
    const {datum, mark} = item;
    if (datum[number] !== cell.row || (datum.__row ?? 0) !== cell.strip || (datum.__variable ?? 0) !== cell.variable) continue;
    if (datum.__within && datum.__within !== cell.within) continue;
    const start = datum.__start ?? datum.__column ?? 0;
    const end = datum.__end ?? ("__column" in datum ? start + 1 : chart.page.columns);
    if (!(start <= middleOf(cell) && middleOf(cell) < end) || (place && place.mark !== mark)) continue;
    const corner = chart.cornerOf(mark.group);
    const each = item.width / (end - start);
    const before = reversed ? end - Math.min(cell.end, end) : Math.max(cell.start, start) - start;
    const [y, foot] = [corner.y + item.y, corner.y + item.y + item.height];
    const width = (Math.min(cell.end, end) - Math.max(cell.start, start)) * each;
    const top = Math.min(y, place?.y ?? y); // a cell of a strip has an upper and a lower part
    const height = Math.max(foot, place ? place.y + place.height : foot) - top;
    place = {x: corner.x + item.x + before * each, y: top, width, height, mark};
  }
  return place;
}
