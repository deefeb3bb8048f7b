// The values of a chart of rows. A hidden view unpacks them from the chart's own data, a few rows at a time.

import {visible} from "./rows.js";

const CELLS_AT_ONCE = 20_000;

export class CellReader {
  constructor(chart, spec) {
    Object.assign(this, {chart, spec, queue: Promise.resolve(), rowsAtOnce: 1});
  }

  /** For each of some rows in turn, its cells within the zoom. */
  async *each(rows) {
    for (let first = 0; first < rows.length; ) {
      const some = rows.slice(first, first + this.rowsAtOnce);
      first += some.length;
      const reading = this.queue.then(() => this.read(some));
      this.queue = reading.catch(() => {});
      yield* await reading;
    }
  }

  async of(row) {
    return (await this.each([row]).next()).value;
  }

  async read(rows) {
    const {page, names, zoom} = this.chart;
    this.hidden ??= await this.embed();
    await this.hidden.view.signal("wanted", Object.fromEntries(rows.map((row) => [row, true]))).runAsync();
    const data = this.hidden.view.data(this.result);
    this.rowsAtOnce = Math.max(1, Math.min(Math.floor((CELLS_AT_ONCE * rows.length) / data.length), 4 * rows.length));
    const found = new Map(rows.map((row) => [row, []]));
    for (const datum of data) {
      if (zoom && (datum.__end <= zoom.from || datum.__start >= zoom.to)) continue;
      const row = datum[page.number];
      const variable = datum.__variable ?? 0;
      const number = Number.isNaN(datum.__value) || datum.__value === "" ? null : (datum.__value ?? null);
      const value = (typeof number === "number" && page.states?.[variable]?.[number]) || number;
      const [name, label, start, end] = [visible(datum.__row_name ?? names[row]), datum.__label, datum.__start, datum.__end];
      found.get(row).push({row, name, variable, strip: datum.__row ?? 0, within: datum.__within ?? 0, label, start, end, value});
    }
    return [...found.values()].map(joinRepeats);
  }

  async embed() {
    const {page, source, view} = this.chart;
    const {datasets, usermeta} = this.spec;
    const transform = [{filter: `wanted[datum.${page.number}]`}, ...source.lookups, ...page.cells];
    const params = [{name: "wanted", value: {}}];
    const used = new Set(Array.from(JSON.stringify(page.cells).matchAll(/data\('(\w+)'\)/g), (match) => match[1]));
    const lists = [...used].map((list) => ({name: list, values: view.data(list).map((record) => ({...record}))}));
    const patch = (compiled) => {
      this.result = compiled.marks[0].from.data;
      return {...compiled, marks: [], data: [...lists, ...compiled.data]};
    };
    const own = source.data.name in (datasets ?? {}) ? {datasets: {[source.data.name]: datasets[source.data.name]}} : {};
    const spec = {...own, data: source.data, params, transform, mark: "rect"};
    const options = {patch, mode: "vega-lite", renderer: "none", actions: false, ast: usermeta?.embedOptions?.ast};
    return vegaEmbed(document.createElement("div"), spec, options);
  }
}

/** Cells in their order. A sample that lasts through several columns of a shared grid is one. */
function joinRepeats(cells) {
  const sameLine = (a, b) => a.within === b.within && a.variable === b.variable;
  cells.sort((a, b) => a.within - b.within || a.variable - b.variable || a.strip - b.strip || a.start - b.start);
  const joined = [];
  for (const cell of cells) {
    const last = joined.at(-1);
    const repeats = last && sameLine(last, cell) && last.label === cell.label && last.value === cell.value;
    if (repeats && last.strip === cell.strip) last.end = cell.end;
    else if (!repeats) joined.push(cell);
  }
  return joined;
}
