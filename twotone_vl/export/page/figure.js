// A chart with its controls, in a saved page or on the site.

import {announceMovements, correctPointer, fitWidth, keepTooltipOnScreen, RENDERER} from "./canvas.js";
import {Context} from "./context.js";
import {button, download, element} from "./dom.js";
import {clearLegends, hasNamesOnAxis, unwrapped, withLegendsBelow} from "./narrow.js";
import {figureOf, readerState, setReaderState} from "./picture.js";
import {findCharts, onPage} from "./rows.js";
import {darkOptions, hasOwnTheme, isDark} from "./theme.js";
import {RowTools} from "./tools.js";
import {followTouch, TOUCH_HINT} from "./touch.js";

const TOUCH = matchMedia("(pointer: coarse)");
const NARROW = matchMedia("(max-width: 600px)");

export class Figure {
  /**
   * `root` holds one element, in which the chart is drawn. `name` is for files, and `key` tells this figure's part of
   * the address from that of others on the page. One that `fits` is narrowed in any small window, not only on a phone.
   */
  constructor(root, given, {name, key = "", fits = false}) {
    const spec = unwrapped(given);
    Object.assign(this, {root, spec, name, key, fits, box: root.firstElementChild});
    this.box.classList.add("tt-view");
    this.inputs = element("div", {class: "tt-group"});
    this.status = element("div", {class: "tt-status", role: "status"});
    const saving = ["png", "svg"].map((type) => button(`Save as ${type.toUpperCase()}`, () => this.save(type)));
    this.bar = element("div", {class: "tt-bar"});
    this.body = element("div", {class: "tt-body"}, this.box);
    root.classList.add("tt-figure");
    this.dock = element("div", {class: "tt-dock"});
    root.append(this.bar, this.body, this.dock);
    this.charts = findCharts(spec);
    this.tools = this.charts.length ? new RowTools(this, this.charts) : null;
    const {changing = [], sharing = [], forAuthors = []} = this.tools ?? {};
    const groups = [changing, sharing].map((own) => element("div", {class: "tt-group"}, ...own));
    const rare = element("div", {class: "tt-group tt-rare"}, ...saving, ...forAuthors);
    this.bar.append(this.inputs, ...groups, rare, this.status);

    const outline = JSON.stringify(spec, (part, own) => (part === "values" || part === "datasets" ? null : own));
    this.wide = root.classList.toggle("tt-wide", /"width":"container"|containerSize\(\)\[0]/.test(outline));
    root.classList.toggle("tt-tall", /"height":"container"|containerSize\(\)\[1]/.test(outline));
  }

  /** Draw the chart, or draw it again as the reader left it, on dark `paper` if given. Resolves to vega-embed's result. */
  async draw(paper) {
    const before = this.embedded && readerState(this.embedded);
    this.embedded?.finalize();
    this.listeners?.abort();
    this.listeners = new AbortController();
    this.inputs.replaceChildren();
    const theme = paper && !hasOwnTheme(this.spec) ? darkOptions(paper) : {};
    this.narrow = NARROW.matches && !this.wide;
    const patch = (compiled) => this.forPage(compiled);
    const options = {renderer: RENDERER, actions: false, bind: this.inputs, patch, ...theme};
    try {
      this.embedded = await vegaEmbed(this.box, this.spec, options);
    } catch (error) {
      const advice = error instanceof EvalError ? "This page may not use eval: save it with csp=True." : error.message;
      this.box.replaceChildren(element("p", {role: "alert"}, `The chart cannot be drawn. ${advice}`));
      throw error;
    }
    const {view} = this.embedded;
    if (before) await setReaderState(view, before);
    this.paper = view.background() && view.background() !== "transparent" ? view.background() : (paper ?? "white");
    this.root.style.setProperty("--tt-paper", this.paper);
    this.dark = this.root.classList.toggle("tt-dark", this.paper !== "white" && isDark(this.paper));
    this.box.tabIndex = 0; // so that keys can scroll it, or move through its rows
    if (this.tools) this.box.setAttribute("role", "application"); // a screen reader then passes the arrow keys on
    if (TOUCH.matches && this.charts.some((chart) => chart.brushes)) this.say(TOUCH_HINT);
    await this.tools?.attach(view, !before);
    this.canvas = this.box.querySelector("canvas.marks");
    if (this.canvas?.chartSize) await this.adaptCanvas(view, this.listeners.signal);
    return this.embedded;
  }

  /** The compiled chart with the data that the controls read, and without the buttons that they replace. */
  forPage(compiled) {
    const {data} = onPage(compiled, this.charts, !TOUCH.matches);
    const patched = {...compiled, data: [...data, ...this.charts.flatMap((chart) => chart.brushedData)]};
    return this.narrow ? withLegendsBelow(patched) : patched;
  }

  async adaptCanvas(view, signal) {
    const room = () => (this.fits || TOUCH.matches || NARROW.matches ? this.root.clientWidth : Infinity);
    await fitWidth(view, this.canvas, room, !this.wide && hasNamesOnAxis(this.spec), signal);
    if (this.narrow) await clearLegends(view);
    const context = new Context(this, this.charts, signal);
    correctPointer(this.canvas, (pointer) => context.shift(pointer));
    keepTooltipOnScreen(this.canvas);
    followTouch(view, this.canvas, signal);
    announceMovements(this.canvas, signal);
  }

  say(text) {
    this.status.textContent = this.status.title = text;
  }

  async save(type) {
    try {
      download(await figureOf(this, type), `${this.name}.${type}`);
    } catch (error) {
      this.say(`The picture cannot be saved. ${error.message}`);
    }
  }
}
