// The list of the brushed rows, with the buttons that act on them.

import {button, counted, element} from "./dom.js";

export class BrushedList {
  /** `tools` has the `figure` and the `chart` in use. */
  constructor(tools) {
    this.tools = tools;
    this.heading = element("strong");
    this.alone = button("Only brushed", () => this.toggle("enlarged", tools.chart.brushed?.map((row) => ({row}))));
    this.any = button("In any brush", () => this.toggle("union", [{on: true}]));
    this.alike = button("Sort by likeness", () => this.sortByLikeness());
    this.clear = button("Clear", () => tools.chart.clearBrushes());
    this.list = element("ol", {"aria-label": "Brushed", class: "tt-scroll", tabindex: 0});
    const buttons = element("div", {class: "tt-group"}, this.heading, this.alone, this.any, this.alike, this.clear);
    this.root = element("div", {class: "tt-brushed", hidden: ""}, buttons, this.list);
  }

  refresh() {
    const {chart, figure} = this.tools;
    const {brushed, state} = chart;
    const focused = this.root.contains(document.activeElement);
    const names = chart.namesOf(brushed ?? []);
    const items = document.createDocumentFragment();
    for (const name of names) items.append(element("li", {}, name));
    this.list.replaceChildren(items);
    this.heading.textContent = `${counted(names.length, "row")} brushed`;
    this.alone.setAttribute("aria-pressed", Boolean(state.enlarged?.length));
    this.any.setAttribute("aria-pressed", Boolean(state.union?.length));
    this.any.hidden = !state.union;
    this.alike.hidden = !(chart.page.likeness && brushed?.length === 1);
    this.root.hidden = !brushed && !state.enlarged?.length;
    if (focused && this.root.hidden) figure.box.focus({preventScroll: true});
  }

  /** Empty a store, or fill it if it is empty. */
  toggle(part, records) {
    const {chart} = this.tools;
    return chart.set({[part]: chart.state[part].length ? [] : records});
  }

  async sortByLikeness() {
    const {chart, figure} = this.tools;
    figure.say("Comparing the rows…");
    await chart.set({order: [{key: chart.facts.ranked_key, way: 1, like: chart.brushed[0]}], enlarged: []});
    figure.say(`${chart.orderText}.`);
    if (figure.root.getBoundingClientRect().top < 0) figure.root.scrollIntoView();
  }
}
