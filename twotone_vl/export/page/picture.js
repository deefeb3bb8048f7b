// The present view as a figure: drawn again as `tt.save` would, without what works only on a page.

import {pixelRatio} from "./canvas.js";
import {copies, onPage} from "./rows.js";

const PNG_PIXEL_RATIO = 2;

/** What the reader has changed in a chart: its stores and selections, and its inputs. */
export function readerState({view, vgSpec}) {
  const inputs = new Set((vgSpec.signals ?? []).filter((signal) => signal.bind).map((signal) => signal.name));
  const changed = (name, source) => source.modified && Array.isArray(source.input.value) && !name.startsWith("_:vega:");
  const {signals, data} = view.getState({signals: (name) => inputs.has(name), data: changed, recurse: false});
  return {signals, data: Object.fromEntries(Object.entries(data).map(([name, records]) => [name, copies(records)]))};
}

export async function setReaderState(view, state) {
  await view.setState(state).runAsync();
  await view.resize().runAsync();
}

/** A `Figure` as a blob of the type 'png' or 'svg'. Rows that the reader has sorted or brushed say so. */
export async function figureOf({spec, embedded, box, charts}, type) {
  const changed = charts.filter((chart) => chart.hasChanged("order") || chart.brushed);
  // Marks that are only for a page ask for the size of the window, which a picture does not have.
  const sizes = {"windowSize()": "[null, null]", "containerSize()": `[${box.clientWidth}, ${box.clientHeight}]`};
  const patch = (compiled) => replaced(onPage(compiled, changed, false), /(window|container)Size\(\)/g, (call) => sizes[call]);
  const made = await vegaEmbed(document.createElement("div"), spec, {patch, renderer: "none", actions: false});
  try {
    await setReaderState(made.view, readerState(embedded));
    const svg = await made.view.toSVG();
    if (type === "svg") return new Blob([svg], {type: "image/svg+xml"});
    const [width, height] = svg.match(/width="([\d.]+)" height="([\d.]+)"/).slice(1);
    const canvas = await made.view.toCanvas(pixelRatio(width, height, PNG_PIXEL_RATIO));
    return await new Promise((resolve) => canvas.toBlob(resolve));
  } finally {
    made.finalize();
  }
}

/** A spec with a pattern replaced in every text but its data. */
function replaced(node, pattern, replacement) {
  if (typeof node === "string") return node.replace(pattern, replacement);
  if (Array.isArray(node)) return node.map((item) => replaced(item, pattern, replacement));
  if (!node || typeof node !== "object") return node;
  const parts = Object.entries(node);
  return Object.fromEntries(parts.map(([key, own]) => [key, key === "values" ? own : replaced(own, pattern, replacement)]));
}
