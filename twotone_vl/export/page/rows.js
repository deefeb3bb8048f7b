// A chart of rows, as its dataset `<name>_facts` describes it: reading and changing its order, brush, search and zoom.

import {CellReader, visible} from "./cells.js";
import {clamp} from "./dom.js";
import {likenessRanks} from "./likeness.js";
import {written} from "./link.js";

const KNOWN_STORES = ["order", "brushed", "enlarged", "zoom", "union"];

/** The charts of rows in a Vega-Lite spec. Each one's layer of facts gets a name, by which its plot is found. */
export function findCharts(spec) {
  const charts = new Map();
  function visit(node, data, lookups) {
    const steps = node.transform ?? [];
    const held = steps.map((step) => step.from?.data).find((source) => source?.name?.endsWith("_facts"));
    const facts = typeof held?.values === "string" && JSON.parse(held.values)[0];
    if (facts?.page) {
      const name = held.name.slice(0, -"_facts".length);
      const key = facts.opening ? name : charts.size; // charts of one name share their state
      if (charts.has(key)) return;
      node.name ??= `twotone_plot_${charts.size}x`;
      charts.set(key, new RowsChart(name, facts, node.name, {spec, data, lookups}));
    }
    const own = [...(node.data ? [] : lookups), ...steps.filter((step) => step.lookup?.startsWith("__"))];
    for (const part of ["layer", "hconcat", "vconcat", "concat", "spec"].flatMap((key) => node[key] ?? [])) {
      visit(part, node.data ?? data, own);
    }
  }
  visit(spec, null, []);
  return [...charts.values()];
}

/** A Vega spec in which some charts say how they stand but draw no buttons, and perhaps no `hint` for a mouse. */
export function onPage(compiled, charts, hint) {
  const stores = charts.map(({name}) => `${name}_page`);
  return {...compiled, data: (compiled.data ?? []).map((data) => (stores.includes(data.name) ? {...data, values: [{hint}]} : data))};
}

export class RowsChart {
  /** `source` has the whole spec, the chart's data and the lookups into it. `view` is set once the chart is drawn. */
  constructor(name, facts, marker, source) {
    Object.assign(this, {name, facts, marker, source, page: facts.page, names: facts.names.map(visible)});
    const stores = Object.entries(facts.opening ?? {});
    this.opening = Object.fromEntries(stores.map(([store, records]) => [store.slice(name.length + 1), records]));
    this.sorts = "order" in this.opening;
    this.brushes = "brushed" in this.opening;
    this.otherBrushes = Object.keys(this.opening).filter((part) => !KNOWN_STORES.includes(part)); // in a split view
    this.searches = "searched" in facts;
    this.averages = "edges" in facts && !this.page.states?.[0];
    this.reader = new CellReader(this, source.spec);
  }

  /** The Vega data that lists the brushed rows by the chart's own test, which covers linked selections too. */
  get brushedData() {
    const rows = {type: "sequence", start: 0, stop: this.names.length, as: "__series"};
    const filter = {type: "filter", expr: `${this.page.any_brush} && (${this.page.brushed})`};
    const flag = {name: `${this.name}_page_any`, values: [{}], transform: [{type: "filter", expr: this.page.any_brush}]};
    return this.brushes ? [{name: `${this.name}_page_rows`, transform: [rows, filter]}, flag] : [];
  }

  attach(view, onChange) {
    this.view = view;
    const stores = Object.keys(this.opening).filter((part) => part !== "search");
    const watched = [...stores, ...(this.brushes ? ["page_rows", "page_any"] : [])];
    for (const part of watched) view.addDataListener(`${this.name}_${part}`, onChange);
    if (!this.searches) return;
    this.opening.search ??= this.search;
    view.addSignalListener(`${this.name}_search`, onChange);
  }

  get search() {
    return this.searches ? String(this.view.signal(`${this.name}_search`) ?? "") : "";
  }

  /** Each store's records, and the text of the search. */
  get state() {
    const read = (part) => (part === "search" ? this.search : copies(this.view.data(`${this.name}_${part}`)));
    return Object.fromEntries(Object.keys(this.opening).map((part) => [part, read(part)]));
  }

  /** Whether a part of the state differs from how the chart opened. */
  hasChanged(part) {
    return part in this.opening && written(part, this.state[part]) !== written(part, this.opening[part]);
  }

  /** Change some parts of the state. */
  async set(parts) {
    const [order] = parts.order ?? [];
    if (order) this.lastOrder = order;
    const ranks = order && order.key === this.facts.ranked_key ? {ranks: await this.ranksFor(order)} : {};
    if (order && order !== this.lastOrder) return; // the reader has sorted again while the rows were compared
    return this.view.runAsync(null, () => {
      for (const [part, value] of Object.entries({...ranks, ...parts})) {
        if (part === "search") this.view.signal(`${this.name}_search`, value);
        else this.view.data(`${this.name}_${part}`, copies(value));
      }
    });
  }

  clearBrushes() {
    return this.set(Object.fromEntries(["brushed", "enlarged", ...this.otherBrushes].map((part) => [part, []])));
  }

  /** The records of the store `ranks`. For a mean over some columns, the chart fills it itself. */
  async ranksFor({like}) {
    if (like === undefined) return [];
    if (this.likeness?.row !== like) this.likeness = {row: like, ranks: likenessRanks(this, like)};
    return [{text: (await this.likeness.ranks).map(([row, rank]) => `;${row}:${rank}`).join("")}];
  }

  /** The number of the column that sorts at a place on x. */
  columnAt(place) {
    const {edges, columns} = this.facts;
    return clamp(edges ? edges.findLastIndex((edge) => edge <= place) : Math.floor(place), 0, columns - 1);
  }

  get order() {
    return this.view.data(`${this.name}_order`)[0];
  }

  get zoom() {
    return "zoom" in this.opening ? this.view.data(`${this.name}_zoom`)[0] : undefined;
  }

  /** The numbers of the brushed rows, or null while no brush is in use. */
  get brushed() {
    if (!this.brushes || !this.view.data(`${this.name}_page_any`).length) return null;
    return this.inOrder(this.view.data(`${this.name}_page_rows`).map((row) => row.__series));
  }

  /** A text that changes when the brushed rows do. */
  get brushedText() {
    if (!this.brushes || !this.view.data(`${this.name}_page_any`).length) return null;
    const rows = this.view.data(`${this.name}_page_rows`).map((row) => row.__series);
    return rows.sort((a, b) => a - b).join();
  }

  /** Rows as they stand from the top down, and then those that are hidden. */
  inOrder(rows) {
    const places = new Map(this.shown.map((row, place) => [row, place]));
    return [...rows].sort((a, b) => (places.get(a) ?? places.size + a) - (places.get(b) ?? places.size + b));
  }

  /** The numbers of the rows that a search or a filter has left, from the top down. */
  get shown() {
    const places = new Map();
    for (const {datum} of this.items()) places.set(datum[this.page.number], datum.__order ?? datum.__rank);
    return [...places.keys()].sort((a, b) => places.get(a) - places.get(b));
  }

  /** The names of the user's rows in some of the chart's, which may each pool several. */
  namesOf(rows) {
    return rows.flatMap((row) => this.page.members?.[row] ?? this.names[row]);
  }

  get orderText() {
    const {key, way, like} = this.order;
    const caption = like === undefined ? this.facts.captions[key] : `Sorted by ${this.keyText(key)}`;
    if (caption) return way < 0 ? `${caption}, reversed` : caption;
    return `Sorted by ${this.keyText(key)}, ${way < 0 ? "highest" : "lowest"} at the top`;
  }

  keyText(key) {
    const {key_labels: labels, ranked_key: ranked, captions} = this.facts;
    if (key !== ranked) return key in captions && labels[key] === "input" ? "original" : labels[key];
    const {like, from, to} = this.order;
    if (like !== undefined) return `likeness to ${this.names[like]}`;
    return `the mean from ${labels[from].split(" to ")[0]} to ${labels[to].split(" to ").at(-1)}`;
  }

  /** The groups of the scene in which the rows are drawn: one, or one for each facet. */
  get plots() {
    const within = (group) =>
      group.items.some((mark) => mark.name?.endsWith(`${this.marker}_marks`))
        ? [group]
        : group.items.filter((mark) => mark.marktype === "group").flatMap((mark) => mark.items.flatMap(within));
    return within(this.view.scenegraph().root.items[0]);
  }

  /** What paints the rows. */
  *items() {
    for (const mark of this.plots.flatMap((plot) => plot.items)) {
      if (mark.marktype !== "rect" && mark.marktype !== "image") continue;
      for (const item of mark.items) {
        const {datum} = item;
        if (datum?.[this.page.number] === undefined || datum.__hidden) continue;
        if ("__start" in datum || "__column" in datum || mark.marktype === "image") yield item;
      }
    }
  }

  /** Where a group of the scene is on the canvas. */
  cornerOf(group) {
    const [[left, top], padding] = [this.view.origin(), this.view.padding()];
    const corner = {x: left + padding.left, y: top + padding.top};
    for (let outer = group; outer; outer = outer.mark.group) {
      corner.x += outer.x ?? 0;
      corner.y += outer.y ?? 0;
    }
    return corner;
  }
}

/** Records without the marks that Vega puts on its own. */
export const copies = (records) => records.map((record) => Object.fromEntries(Object.entries(record)));
