// The chart's canvas: how many pixels it has, how large it shows, and where the pointer is on it.

import {clamp} from "./dom.js";

export const RENDERER = "twotone";

// Past these device pixels a canvas goes blank. Older versions of iOS have the least room.
const CAPS = matchMedia("(any-pointer: coarse)").matches
  ? {side: 16_384, area: 4096 ** 2}
  : {side: 32_767, area: 16_384 ** 2};
const LEAST_PLOT_WIDTH = 160;
const LEAST_SCALE = 0.9; // which leaves labels of 9 pixels

export function pixelRatio(width, height, wanted) {
  return Math.min(wanted, CAPS.side / Math.max(width, height), Math.sqrt(CAPS.area / (width * height)));
}

/** Vega's renderer, within the caps. Its canvas has the `chartSize` in the chart's pixels, and tells of each 'paint'. */
class CappedRenderer extends vega.CanvasRenderer {
  resize(width, height, origin, scaleFactor) {
    super.resize(width, height, origin, scaleFactor);
    const canvas = this.canvas();
    const ratio = pixelRatio(width, height, devicePixelRatio);
    if (ratio < devicePixelRatio) {
      Object.assign(canvas, {width: Math.floor(width * ratio), height: Math.floor(height * ratio)});
      this.context().pixelRatio = ratio;
      this.context().setTransform(ratio, 0, 0, ratio, ratio * origin[0], ratio * origin[1]);
    }
    canvas.chartSize = [width, height];
    showAt(canvas, canvas.chartScale ?? 1);
    return this;
  }

  _render(...scene) {
    super._render(...scene);
    this.canvas().dispatchEvent(new Event("paint"));
    return this;
  }
}
vega.renderModule(RENDERER, {...vega.renderModule("canvas"), renderer: CappedRenderer});

function showAt(canvas, scale) {
  const [width, height] = canvas.chartSize.map((side) => `${Math.floor(side) * scale}px`);
  canvas.chartScale = scale;
  Object.assign(canvas.style, {width, height});
}

/**
 * Keep a chart within the width `room()`: narrow its plot if it `narrows`, and then shrink it a little.
 * Resolves once it fits for the first time.
 */
export function fitWidth(view, canvas, room, narrows, signal) {
  const planned = view.width();
  const drawn = () => canvas.chartSize[0];
  const margins = drawn() - planned;
  async function setWidth(wanted) {
    const width = Math.floor(Math.min(planned, Math.max(wanted, LEAST_PLOT_WIDTH)));
    if (width !== view.width()) await view.width(width).resize().runAsync();
  }
  async function fit() {
    if (narrows) {
      await setWidth(room() - margins);
      if (drawn() * LEAST_SCALE > room()) await setWidth(room() / LEAST_SCALE - margins);
    }
    showAt(canvas, clamp(room() / Math.floor(drawn()), LEAST_SCALE, 1));
  }
  let fitted = fit();
  const fitAgain = () => {
    fitted = fitted.then(fit);
  };
  addEventListener("resize", fitAgain, {signal});
  return fitted;
}

/**
 * Vega finds the pointer from the canvas's corner. So the corner makes up for shrinking, and for any `shift(event)`:
 * how far below its place on the canvas the thing under the pointer is shown.
 */
export function correctPointer(canvas, shift) {
  canvas.getBoundingClientRect = () => {
    const rect = trueRect(canvas);
    const pointer = window.event;
    if (pointer?.clientX === undefined) return rect;
    const stretch = 1 / canvas.chartScale;
    const left = pointer.clientX - (pointer.clientX - rect.left) * stretch;
    const top = pointer.clientY - (pointer.clientY - rect.top - shift(pointer)) * stretch;
    return new DOMRect(left, top, rect.width, rect.height);
  };
}

export const trueRect = (canvas) => Element.prototype.getBoundingClientRect.call(canvas);

/** The tooltip of an image needs this event before each movement, and Safari and pages on plain http lack it. */
export function announceMovements(canvas, signal) {
  if ("onpointerrawupdate" in window) return;
  const announce = (event) =>
    event.target === canvas && event.isTrusted && canvas.dispatchEvent(new PointerEvent("pointerrawupdate", event));
  addEventListener("pointermove", announce, {capture: true, signal});
}

export function keepTooltipOnScreen(canvas) {
  function move() {
    const tooltip = document.querySelector("#vg-tooltip-element.visible");
    if (!tooltip) return;
    const {left, top, width, height} = tooltip.getBoundingClientRect();
    tooltip.style.left = `${clamp(left, 4, document.documentElement.clientWidth - width - 4)}px`;
    tooltip.style.top = `${clamp(top, 4, innerHeight - height - 4)}px`;
  }
  canvas.addEventListener("pointermove", () => requestAnimationFrame(move));
}
