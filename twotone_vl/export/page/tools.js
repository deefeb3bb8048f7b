// The HTML controls of a figure's charts of rows. They only read and write the charts' own state.

import {BrushedList} from "./brushed.js";
import {button, counted, download, element} from "./dom.js";
import {Cursor} from "./keys.js";
import {keywordsOf} from "./keywords.js";
import {Link, written} from "./link.js";
import {csvOf, ValueTable} from "./table.js";

const MOST_LISTED_COLUMNS = 400;
const MOVING_ROWS = ["order", "search", "enlarged", "zoom"];

export class RowTools {
  /** The controls act on one `chart`: the one that was last chosen or changed. */
  constructor(figure, charts) {
    Object.assign(this, {figure, charts, chart: charts[0], link: new Link(charts, figure.key)});
    this.hasState = charts.some((chart) => chart.searches || Object.keys(chart.opening).length);
    this.cursor = new Cursor(this);
    this.table = new ValueTable();
    this.list = new BrushedList(this);
    this.keywords = element("pre", {class: "tt-scroll", hidden: "", tabindex: 0, role: "group", "aria-label": "Keywords"});
    this.makeControls();
    figure.dock.append(this.list.root, this.table.root, this.keywords);
    figure.root.classList.add("tt-rows");

    // A drag changes the state at every movement, and is one step.
    figure.box.addEventListener("pointerdown", () => {
      this.pressed = true;
    });
    for (const type of ["pointerup", "pointercancel", "blur"]) {
      addEventListener(type, () => {
        if (this.pressed) this.followSoon();
        this.pressed = false;
      });
    }
    if (this.hasState) addEventListener("hashchange", () => this.restore());
  }

  makeControls() {
    const {charts} = this;
    const titles = charts.map(({page}, i) => element("option", {}, `${i + 1}: ${page.value_titles.join(", ")}`));
    this.chooser = element("select", {}, ...titles);
    this.chooser.addEventListener("change", () => this.choose(charts[this.chooser.selectedIndex]));
    this.sorter = element("select");
    const sort = (order) => this.chart.set({order: [order]});
    this.sorter.addEventListener("change", () => sort({key: Number(this.sorter.value), way: this.chart.order.way}));
    this.reverse = button("Reverse", () => sort({...this.chart.order, way: -this.chart.order.way}));
    const only = (wanted, ...controls) => (wanted ? controls : []);
    this.changing = [
      ...only(charts.length > 1, element("label", {}, "Chart ", this.chooser)),
      ...only(charts.some((chart) => chart.sorts), element("label", {}, "Sort by ", this.sorter), this.reverse),
      ...only(this.hasState, button("Reset", () => this.reset())),
    ];
    this.sharing = [
      ...only(this.hasState, button("Copy link", () => this.copyLink())),
      button("Download CSV", () => this.downloadCsv()),
      this.opener("Show table", this.table.root, () => this.fillTable()),
    ];
    this.forAuthors = only(this.hasState, this.opener("Show Python", this.keywords, () => this.fillKeywords()));
  }

  /** A button that fills a panel and shows it, or hides it. */
  opener(text, panel, fill) {
    const toggle = async () => {
      const opens = made.getAttribute("aria-expanded") === "false";
      made.setAttribute("aria-expanded", opens);
      if (opens) await fill();
      panel.hidden = made.getAttribute("aria-expanded") === "false";
    };
    const made = button(text, toggle, {"aria-expanded": false});
    return made;
  }

  /** Take up a view that has just been drawn. The `first` time, it is put in the state that the address gives. */
  async attach(view, first) {
    const changed = () => this.pressed || this.followSoon();
    for (const chart of this.charts) chart.attach(view, changed);
    if (!first) return;
    this.seen = this.snapshot();
    this.refresh();
    if (this.hasState && location.hash) await this.restore();
  }

  snapshot() {
    return this.charts.map((chart) => {
      const parts = Object.entries(chart.state).map(([part, value]) => [part, written(part, value)]);
      return {...Object.fromEntries(parts), rows: chart.brushedText};
    });
  }

  /** The chart is painted first. */
  followSoon() {
    requestAnimationFrame(() => setTimeout(() => this.pressed || this.follow()));
  }

  /** Bring the address, the controls and the status line up to date with a change, whatever made it. */
  follow(quietly) {
    if (this.busy || !this.seen) return;
    const [before, now] = [this.seen, this.snapshot()];
    const changes = now.map((parts, i) => Object.keys(parts).filter((part) => parts[part] !== before[i][part]));
    const own = this.charts.indexOf(this.chart);
    const number = changes[own].length ? own : changes.findIndex((parts) => parts.length);
    this.seen = now;
    if (number < 0) return;
    const parts = changes[number];
    const typing = parts.join() === "search";
    if (!quietly) this.link.write(typing && this.wasTyping);
    this.wasTyping = typing && !quietly;
    // Vega would leave the tooltip of a row that has moved away until the pointer moves.
    if (parts.some((part) => MOVING_ROWS.includes(part))) document.getElementById("vg-tooltip-element")?.classList.remove("visible");
    this.choose(this.charts[number]);
    this.figure.say(this.news(parts));
  }

  news(parts) {
    const {chart} = this;
    const has = (...wanted) => wanted.some((part) => parts.includes(part));
    const total = chart.namesOf(chart.names.map((_, row) => row)).length;
    const share = (rows) => `${chart.namesOf(rows).length.toLocaleString("en")} of ${counted(total, "row")}`;
    const sentences = [
      has("order") && chart.orderText,
      has("search", "enlarged") && `${share(chart.shown)} ${chart.search.trim() ? "found" : "shown"}`,
      has("rows") && (chart.brushed ? `${share(chart.brushed)} brushed` : "No rows are brushed"),
      has("zoom") && (chart.zoom ? "Zoomed to a part of x" : "All of x is shown"),
    ];
    return sentences.filter(Boolean).map((sentence) => `${sentence}.`).join(" ");
  }

  choose(chart) {
    if (chart !== this.chart) this.cursor.cell = null;
    this.chart = chart;
    this.chooser.selectedIndex = this.charts.indexOf(chart);
    this.refresh();
  }

  refresh() {
    const {chart} = this;
    this.sorter.disabled = this.reverse.disabled = !chart.sorts;
    if (chart.sorts) this.listSortKeys();
    this.reverse.setAttribute("aria-pressed", chart.sorts && chart.order.way < 0);
    this.list.refresh();
    if (!this.table.root.hidden) this.fillTable();
    if (!this.keywords.hidden) this.fillKeywords();
    if (!this.cursor.mark.hidden) this.cursor.show(this.cursor.cell);
  }

  /** The words first, then the attributes and the columns. Of very many columns, only the one in use. */
  listSortKeys() {
    const {facts, order} = this.chart;
    const keys = facts.key_labels.map((_, key) => key);
    const columns = keys.slice(0, facts.columns).filter((key) => facts.columns <= MOST_LISTED_COLUMNS || key === order.key);
    const words = keys.slice(facts.columns + facts.attributes);
    const ranked = order.key === facts.ranked_key ? [order.key] : [];
    const listed = [...ranked, ...words, ...keys.slice(facts.columns, facts.columns + facts.attributes), ...columns];
    const option = (key) => element("option", {value: key}, this.chart.keyText(key));
    const signature = JSON.stringify([this.chart.name, listed, ranked.length && order]);
    if (signature !== this.listed) this.sorter.replaceChildren(...listed.map(option));
    this.listed = signature;
    this.sorter.value = order.key;
  }

  /** Give each chart a whole state, as one step. */
  async setStates(states, quietly) {
    const step = async () => {
      const now = this.snapshot();
      this.busy = true;
      for (const [i, chart] of this.charts.entries()) {
        const changed = Object.entries(states[i]).filter(([part, value]) => written(part, value) !== now[i][part]);
        if (changed.length) await chart.set(Object.fromEntries(changed)).catch(reportError);
      }
      this.busy = false;
      this.follow(quietly);
    };
    this.steps = Promise.resolve(this.steps).then(step);
    await this.steps;
  }

  async reset() {
    await this.setStates(this.charts.map((chart) => chart.opening));
    this.link.write();
    this.figure.say("The chart is as it opened.");
  }

  async restore() {
    const states = this.link.read();
    if (states) await this.setStates(states, true);
    else this.figure.say("The link does not fit this chart, and is ignored.");
  }

  async copyLink() {
    const {address} = this.link;
    try {
      await navigator.clipboard.writeText(address);
      this.figure.say("The link to this view is copied.");
    } catch {
      const field = element("textarea", {class: "tt-unseen"}, address); // a page that is not secure has no clipboard
      this.figure.bar.append(field);
      field.select();
      this.figure.say(document.execCommand("copy") ? "The link to this view is copied." : "Copy the link from the address bar.");
      field.remove();
    }
  }

  /** What some rows' values are, as sentences. */
  describe(rows, brushed) {
    const {chart} = this;
    const count = counted(chart.namesOf(rows).length, brushed ? "brushed row" : "row");
    const reduced = chart.page.reduced ? ` The values are reduced. ${chart.page.reduced}` : "";
    return `${count}${chart.zoom ? ", within the zoom" : ""}.${reduced}`;
  }

  async downloadCsv() {
    const {chart, figure} = this;
    const {brushed} = chart;
    const rows = brushed ?? chart.inOrder(chart.names.keys());
    const about = this.describe(rows, brushed);
    figure.say("Making the CSV…");
    download(await csvOf(chart, rows), `${figure.name}${chart.page.reduced ? " (reduced)" : ""}.csv`);
    figure.say(`Downloaded ${about}`);
  }

  fillTable() {
    const {brushed, shown} = this.chart;
    const held = brushed && new Set(brushed);
    const rows = shown.filter((row) => !held || held.has(row));
    return this.table.show(this.chart, rows, this.describe(rows, brushed));
  }

  async fillKeywords() {
    this.keywords.textContent = await keywordsOf(this.chart);
  }
}
