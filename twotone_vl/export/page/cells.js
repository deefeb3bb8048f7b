// The values of a chart of rows. A hidden view unpacks them from the chart's own data, a few rows at a time.

const CELLS_AT_ONCE = 20_000;
const BUSY_MS = 100;

/** A row's name without the hidden ending that makes it differ from another's. */
export const visible = (name) => name.split("\u2063")[0];

/** Which of a row's lines a cell is in. It has one for each variable, wrapped stretch of x, or row that it pools. */
export const lineOf = ({within, strip, variable}) => `${within},${strip},${variable}`;
export const middleOf = ({start, end}) => (start + end) / 2;

/** A row's cells, line by line from the top. */
export function inLines(cells) {
  const lines = new Map();
  for (const cell of cells) {
    const line = lineOf(cell);
    (lines.get(line) ?? lines.set(line, []).get(line)).push(cell);
  }
  return [...lines.values()].sort(([a], [b]) => a.within - b.within || a.strip - b.strip || a.variable - b.variable);
}

export class CellReader {
  constructor(chart, spec) {
    Object.assign(this, {chart, spec, queue: Promise.resolve(), rowsAtOnce: 1});
  }

  /** For each of some rows in turn, its cells that reach in between the places `from` and `to`, if those are given. */
  async *each(rows, within) {
    let rested = performance.now();
    for (let first = 0; first < rows.length; ) {
      const some = rows.slice(first, first + this.rowsAtOnce);
      first += some.length;
      const reading = this.queue.then(() => this.read(some, within));
      this.queue = reading.catch(() => {});
      yield* await reading;
      if (performance.now() - rested < BUSY_MS) continue;
      await new Promise((resolve) => setTimeout(resolve)); // so that the page paints and takes input
      rested = performance.now();
    }
  }

  async of(row, within) {
    return (await this.each([row], within).next()).value;
  }

  async read(rows, within) {
    const {page, names} = this.chart;
    this.hidden ??= await this.embed();
    await this.hidden.view.signal("wanted", Object.fromEntries(rows.map((row) => [row, true]))).runAsync();
    const data = this.hidden.view.data(this.result);
    this.rowsAtOnce = Math.max(1, Math.min(Math.floor((CELLS_AT_ONCE * rows.length) / data.length), 4 * rows.length));
    const found = new Map(rows.map((row) => [row, []]));
    const slack = within && (within.to - within.from) * 1e-9;
    for (const datum of data) {
      if (within && (datum.__end <= within.from + slack || datum.__start >= within.to - slack)) continue;
      const row = datum[page.number];
      const variable = datum.__variable ?? 0;
      const number = Number.isNaN(datum.__value) || datum.__value === "" ? null : (datum.__value ?? null);
      const value = (typeof number === "number" && page.states?.[variable]?.[number]) || number;
      const {__label: label, __start: start, __end: end, __scaled: scaled} = datum;
      const name = datum.__row_name ? visible(datum.__row_name) : names[row];
      const [strip, member] = [datum.__row ?? 0, datum.__within ?? 0];
      found.get(row).push({row, name, variable, strip, within: member, label, start, end, value, scaled});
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
