// The state of a figure's charts in the address's fragment, such as `#view=1x9k2&order=3,-1&brushed=0-4,7`.
// Only what differs from the opening state is written. `view` tells the chart that the link was made for.

const LONGEST_FRAGMENT = 200_000;
const ROW_SETS = ["brushed", "enlarged"];

export class Link {
  constructor(charts, key) {
    this.charts = charts;
    this.prefix = key && `${key}.`;
  }

  get id() {
    const text = JSON.stringify(this.charts.map(({facts}) => [facts.names, facts.key_labels]));
    let hash = 0;
    for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) >>> 0;
    return hash.toString(36);
  }

  /** The address of the present view. It keeps what other figures on the page have put there. */
  get address() {
    const own = this.charts.flatMap((chart, number) =>
      Object.entries(chart.state)
        .map(([part, value]) => [part, written(part, value)])
        .filter(([part, text]) => text !== written(part, chart.opening[part]))
        .map(([part, text]) => [`${number ? `${number + 1}.` : ""}${part}`, text]),
    );
    const pairs = (own.length ? [["view", this.id], ...own] : []).map(
      ([name, text]) => `${this.prefix}${name}=${new URLSearchParams({text}).toString().slice(5).replaceAll("%2C", ",")}`,
    );
    const others = pairsInAddress().filter((pair) => !pair.startsWith(this.prefix) && (pair.includes("=") || !own.length));
    const fragment = [...others, ...pairs].join("&");
    return location.href.split("#")[0] + (fragment && `#${fragment}`);
  }

  /** Put the present view in the address: as a step that Back undoes, or in place of the last. */
  write(replace) {
    const {address} = this;
    if (address === location.href) return;
    try {
      history[replace ? "replaceState" : "pushState"](null, "", address);
    } catch {
      // A sandboxed frame has no address of its own.
    }
  }

  /** The state that the address gives each chart, or null if it is stale, too long or malformed. */
  read() {
    const states = this.charts.map((chart) => ({...chart.opening}));
    const own = pairsInAddress().filter((pair) => pair.startsWith(this.prefix));
    if (!own.length) return states;
    if (location.hash.length > LONGEST_FRAGMENT) return null;
    const given = new URLSearchParams(own.map((pair) => pair.slice(this.prefix.length)).join("&"));
    if (given.get("view") !== this.id) return null;
    given.delete("view");
    for (const [name, text] of given) {
      const [, number = 1, part] = name.match(/^(?:(\d+)\.)?(.*)$/s);
      const chart = this.charts[number - 1];
      const value = chart && Object.hasOwn(chart.opening, part) ? parsed(part, text, chart) : null;
      if (value === null) return null;
      states[number - 1][part] = value;
    }
    return states;
  }
}

const pairsInAddress = () => location.hash.slice(1).split("&").filter(Boolean);

export function written(part, value) {
  if (part === "search") return value;
  if (part === "order") {
    const [{key, way, from, to, like}] = value;
    return `${like !== undefined ? `like${like}` : from !== undefined ? `${from}-${to}` : key},${way}`;
  }
  if (part === "zoom") return value.map(({from, to}) => `${from},${to}`).join();
  if (!ROW_SETS.includes(part)) return JSON.stringify(value);
  const runs = [];
  for (const row of [...new Set(value.map((record) => record.row))].sort((a, b) => a - b)) {
    if (runs.at(-1)?.[1] === row - 1) runs.at(-1)[1] = row;
    else runs.push([row, row]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join();
}

/** A part of the state from its text, or null unless it suits the chart. */
function parsed(part, text, chart) {
  const {facts} = chart;
  if (part === "search") return text.length <= 1000 ? text : null;
  if (part === "order") return parsedOrder(text, chart);
  if (part !== "zoom" && !ROW_SETS.includes(part)) return plainRecords(text);
  if (!text) return [];
  if (part === "zoom") {
    const [from, to, more] = text.split(",").map(Number);
    const slack = (facts.extent[1] - facts.extent[0]) * 1e-6;
    const within = facts.extent[0] - slack <= from && from < to && to <= facts.extent[1] + slack;
    return within && more === undefined ? [{from, to}] : null;
  }
  const rows = [];
  for (const run of text.split(",")) {
    const [, first, last = first] = run.match(/^(\d+)(?:-(\d+))?$/) ?? [];
    if (!(first > (rows.at(-1)?.row ?? -1) && Number(first) <= last && last < facts.names.length)) return null;
    for (let row = Number(first); row <= last; row++) rows.push({row});
  }
  return rows;
}

/** A key's number, the columns of a mean such as `3-7`, or a row such as `like4`, and then the way. */
function parsedOrder(text, {facts, page, averages}) {
  const [, key, from, to, like, way] = (text.match(/^(?:(\d+)|(\d+)-(\d+)|like(\d+)),(-?1)$/) ?? []).map(Number);
  if (key < facts.key_labels.length) return [{key, way}];
  if (averages && from <= to && to < facts.columns) return [{key: facts.ranked_key, way, from, to}];
  return page.likeness && like < facts.names.length ? [{key: facts.ranked_key, way, like}] : null;
}

/** JSON for a list of records that hold only numbers and truth values. */
function plainRecords(text) {
  const isPlain = (value) => Number.isFinite(value) || typeof value === "boolean" || value === null;
  try {
    const records = JSON.parse(text);
    return records.every((record) => record.constructor === Object && Object.values(record).every(isPlain)) ? records : null;
  } catch {
    return null;
  }
}
