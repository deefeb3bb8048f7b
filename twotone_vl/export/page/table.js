// Taking the values away: as CSV, and as a table in pages.

import {button, element} from "./dom.js";

const PAGE_LENGTH = 50;

/** The headings of a chart's tidy table, and the function that gives a cell's record. */
function tidy({facts, page}) {
  const [title, ...others] = page.value_titles;
  const values = others.length ? ["variable", "value"] : [title];
  const record = ({name, label, variable, value}) =>
    others.length ? [name, label, page.value_titles[variable], value] : [name, label, value];
  return {headings: [facts.title, page.x_title, ...values], record};
}

/** Text that a spreadsheet would run gets a quote before it, unless it is only a number. */
export function csvField(value) {
  if (typeof value !== "string") return value ?? "";
  const runs = /^\s*[=+\-@]|^[\t\r\n]/.test(value) && !/^-\d+(\.\d+)?$/.test(value);
  const text = runs ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export async function csvOf(chart, rows) {
  const {headings, record} = tidy(chart);
  const line = (fields) => `${fields.map(csvField).join(",")}\r\n`;
  const parts = ["\ufeff", line(headings)]; // Excel needs the mark to read UTF-8
  for await (const cells of chart.reader.each(rows, chart.zoom)) parts.push(cells.map((cell) => line(record(cell))).join(""));
  return new Blob(parts, {type: "text/csv"});
}

/** A table that reads only as many rows as its page needs. */
export class ValueTable {
  constructor() {
    this.table = element("table");
    this.place = element("span");
    this.previous = button("Previous page", () => this.turnTo(this.first - PAGE_LENGTH));
    this.next = button("Next page", () => this.turnTo(this.first + PAGE_LENGTH));
    const pages = element("div", {class: "tt-group"}, this.previous, this.next, this.place);
    this.box = element("div", {class: "tt-scroll", tabindex: 0, role: "group", "aria-label": "Values"}, this.table);
    this.root = element("div", {class: "tt-table", hidden: ""}, pages, this.box);
  }

  show(chart, rows, caption) {
    this.content = {...tidy(chart), caption, cells: [], source: chart.reader.each(rows, chart.zoom), done: false};
    return this.turnTo(0);
  }

  async turnTo(first) {
    const {content} = this;
    this.first = first;
    while (!content.done && content.cells.length <= first + PAGE_LENGTH) {
      const {done, value} = await content.source.next();
      content.done = done;
      for (const cell of value ?? []) content.cells.push(cell);
    }
    if (content !== this.content || first !== this.first) return;
    const cells = content.cells.slice(first, first + PAGE_LENGTH);
    const line = ([name, ...rest]) =>
      element("tr", {}, element("th", {scope: "row"}, name), ...rest.map((own) => element("td", {}, own ?? "no data")));
    this.table.replaceChildren(
      element("caption", {}, content.caption),
      element("thead", {}, element("tr", {}, ...content.headings.map((text) => element("th", {scope: "col"}, text)))),
      element("tbody", {}, ...cells.map(content.record).map(line)),
    );
    this.place.textContent = cells.length ? `Values ${first + 1} to ${first + cells.length}` : "No values";
    const focused = document.activeElement;
    this.previous.disabled = first <= 0;
    this.next.disabled = content.cells.length <= first + PAGE_LENGTH;
    if (focused?.disabled) this.box.focus();
  }
}
