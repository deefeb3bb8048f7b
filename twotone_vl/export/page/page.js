// A saved page: one figure, whose spec is in the page and whose colors follow the reader's device.

import {Figure} from "./figure.js";

const DARK_PAPER = "#1e2129";

/** `window.chart` is the promise of vega-embed's result. */
export function openPage() {
  const device = matchMedia("(prefers-color-scheme: dark)");
  const made = readSpec(document.getElementById("spec")).then((spec) => {
    const fits = Boolean(spec.usermeta?.twotone_vl?.fit);
    return new Figure(document.getElementById("figure"), spec, {name: document.title, fits});
  });
  async function draw() {
    const figure = await made;
    const embedded = await figure.draw(device.matches ? DARK_PAPER : null);
    document.body.style.background = figure.paper;
    document.documentElement.style.colorScheme = figure.dark ? "dark" : "light";
    return embedded;
  }
  window.chart = draw();
  device.addEventListener("change", () => {
    window.chart = window.chart.then(draw);
  });
}

/** A large spec is compressed, and written with five digits of base 85 for each four bytes. */
async function readSpec(script) {
  const text = script.textContent;
  script.remove();
  if (script.type === "application/json") return JSON.parse(text);
  const words = new DataView(new ArrayBuffer((text.length / 5) * 4));
  for (let i = 0; i < text.length; i += 5) {
    let word = 0;
    for (let j = i; j < i + 5; j++) {
      const code = text.charCodeAt(j);
      word = word * 85 + code - (code > 60 ? 41 : 40); // the digits start at '(' and leave out '<'
    }
    words.setUint32((i / 5) * 4, word);
  }
  const packed = new Uint8Array(words.buffer, 0, words.byteLength - Number(script.type.at(-1)));
  return new Response(new Response(packed).body.pipeThrough(new DecompressionStream("deflate"))).json();
}
