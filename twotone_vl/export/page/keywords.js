// The keywords of Python that open a chart as the reader has left it.

import {inLines} from "./cells.js";

function literal(value) {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  return value === undefined ? "None" : JSON.stringify(value);
}

/** Only what differs from the opening state has a keyword. */
export async function keywordsOf(chart) {
  const changed = (part) => chart.hasChanged(part);
  const keywords = changed("order") ? orderKeywords(chart) : [];
  if (["brushed", ...chart.otherBrushes, "union"].some(changed)) {
    keywords.push(`brush_series=${chart.brushed?.length ? literal(chart.namesOf(chart.brushed)) : "None"}`);
  }
  if (changed("search")) keywords.push(`search=${chart.search ? literal(chart.search) : "True"}`);
  if (changed("zoom")) keywords.push(`overview=${chart.zoom ? literal(await zoomEnds(chart)) : "True"}`);
  if (!keywords.length) return "# The chart is as it opened. Sort, brush, search or zoom to get keywords.";
  return `# Add these to the call, or change its own:\n${keywords.join(",\n")},`;
}

function orderKeywords(chart) {
  const {order, opening, facts, page} = chart;
  const {key, way, from, to, like} = order;
  const [first, labels] = [opening.order[0], facts.key_labels];
  const reverse = way === first.way ? [] : [`reverse=${way < 0 ? "True" : "False"}`];
  if (key === first.key) return reverse;
  if (like !== undefined) return [`like=${literal(chart.namesOf([like])[0])}`, ...reverse];
  const ends = (column) => endsOf(labels[column], page);
  // A range takes in every bin that it touches, so it ends where the last one starts.
  if (from !== undefined) return ['sort="mean"', `sort_range=${literal([ends(from)[0], ends(to).at(page.binned ? 0 : -1)])}`, ...reverse];
  return [`sort=${literal(key < facts.columns ? ends(key)[0] : labels[key])}`, ...reverse];
}

/** The x at which the first sample in view starts, and at which the last one ends. Names end with themselves. */
async function zoomEnds({reader, shown, zoom, page}) {
  const [cells = []] = inLines(await reader.of(shown[0] ?? 0));
  const slack = (zoom.to - zoom.from) * 1e-9;
  const beyond = ({start}) => start >= zoom.to - slack;
  const last = page.x_kind === "category" ? cells.findLast((cell) => !beyond(cell)) : cells.find(beyond);
  return [cells.find(({end}) => end > zoom.from + slack), last].map((cell) => cell && endsOf(cell.label, page)[0]);
}

/** The values of x in a label, such as 'hour 3 to 5' or 'after 2021-02-15'. */
function endsOf(label, {x_kind: kind = "category"}) {
  if (kind === "category") return [label];
  const ends = label.replace(/^after /, "").split(" to ").slice(-2);
  return kind === "number" ? ends.map((end) => Number(end.split(" ").at(-1))).filter(Number.isFinite) : ends;
}
