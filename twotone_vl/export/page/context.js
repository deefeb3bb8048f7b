// While the rows of a tall chart scroll, copies of its legend and its x axis stay at the edges of the window.

import {trueRect} from "./canvas.js";
import {element} from "./dom.js";

const MOST_OF_WINDOW = 0.3; // that the copies at the top may take

export class Context {
  constructor(figure, charts, signal) {
    Object.assign(this, {figure, charts, stuck: []});
    const update = () => this.update();
    for (const type of ["scroll", "resize"]) addEventListener(type, update, {signal, capture: true, passive: true});
    figure.canvas.addEventListener("paint", update);
    const resized = new ResizeObserver(update); // which also reports once the page is first laid out
    for (const part of [figure.bar, figure.dock]) resized.observe(part);
    signal.addEventListener("abort", () => {
      resized.disconnect();
      this.keep(0);
    });
  }

  /** How far below its place on the canvas the thing under the pointer is shown. A drag keeps what it began with. */
  shift({clientY, buttons, type}) {
    if (type === "pointerdown" || (!buttons && type !== "pointerup")) {
      this.lastShift = this.stuck.find(({top, height}) => top <= clientY && clientY < top + height)?.shift ?? 0;
    }
    return this.lastShift ?? 0;
  }

  update() {
    const {canvas, bar, box, dock} = this.figure;
    const whole = trueRect(canvas);
    const window = {top: bar.getBoundingClientRect().bottom, bottom: innerHeight - dock.offsetHeight};
    const inView = whole.bottom > window.top && whole.top < window.bottom;
    const tall = inView && whole.height > window.bottom - bar.offsetHeight;
    const pieces = tall ? this.charts.flatMap((chart) => stuckPieces(chart, whole, canvas.chartScale, window)) : [];
    this.keep(pieces.length);
    const sides = box.getBoundingClientRect();
    const density = canvas.width / whole.width;
    pieces.forEach((piece, i) => {
      const copy = this.stuck[i]?.copy ?? element("canvas", {class: "tt-stuck", "aria-hidden": "true"});
      const left = Math.max(piece.left, sides.left);
      const width = Math.max(Math.min(piece.right, sides.right) - left, 1);
      const {top, height, shift} = piece;
      const part = [left - whole.left, top - shift - whole.top, width, height].map((side) => Math.round(side * density));
      [copy.width, copy.height] = part.slice(2);
      copy.getContext("2d").drawImage(canvas, ...part, 0, 0, copy.width, copy.height);
      for (const [side, pixels] of Object.entries({left, top, width, height})) copy.style[side] = `${pixels}px`;
      if (!copy.isConnected) this.figure.body.append(copy);
      this.stuck[i] = {copy, top, height, shift};
    });
  }

  keep(count) {
    for (const {copy} of this.stuck.splice(count)) copy.remove();
  }
}

/** The pieces of a chart that have left the `window` while its rows are in it, each with the place where it stays. */
function stuckPieces(chart, whole, scale, window) {
  const [plot, another] = chart.plots;
  if (!plot || another || plot.height * scale < (window.bottom - window.top) / 2) return [];
  const corner = chart.cornerOf(plot);
  const onScreen = (y) => whole.top + Math.round((corner.y + y) * scale);
  const across = (x) => whole.left + (corner.x - (plot.x ?? 0) + x) * scale;
  const sides = plot.mark.group ? {left: across(plot.bounds.x1), right: across(plot.bounds.x2)} : whole;
  const piece = ([from, to], top) => {
    const height = onScreen(to) - onScreen(from);
    return {left: sides.left, right: sides.right, top, height, shift: top - onScreen(from)};
  };
  const boundsOf = (role, orient) =>
    plot.items
      .filter((mark) => mark.role === role && mark.items[0]?.orient === orient && !mark.bounds.empty())
      .map((mark) => mark.bounds);

  const legends = boundsOf("legend", "top");
  const axis = [Math.min(0, ...boundsOf("axis", "top").map(({y1}) => y1)) - 2, 0];
  const legend = [Math.min(axis[0], ...legends.map(({y1}) => y1 - 2)), Math.min(Math.max(...legends.map(({y2}) => y2 + 2)), axis[0])];
  const most = (MOST_OF_WINDOW * window.bottom) / scale;
  let over = [[legend[0], 0]];
  if (-legend[0] > most) over = legends.length && legend[1] - legend[0] - axis[0] <= most ? [legend, axis] : [axis];
  over = over.filter(([from, to]) => to - from > 4 && to - from <= 1.5 * most);

  const heights = over.map((ends) => piece(ends, 0).height);
  let top = Math.min(window.top, onScreen(plot.height) - heights.reduce((sum, height) => sum + height, 0));
  const pieces = over.map((ends, i) => {
    top += heights[i];
    return piece(ends, top - heights[i]);
  });
  const foot = [plot.height, Math.max(plot.height, ...boundsOf("axis", "bottom").map(({y2}) => y2)) + 2];
  const under = piece(foot, Math.max(window.bottom - piece(foot, 0).height, onScreen(0)));
  return [...pieces.filter(({shift}) => shift > 0), ...(under.shift < 0 && under.height > 6 ? [under] : [])];
}
