// A finger on the chart: a swipe scrolls, a tap reads or presses a button, and a long press acts as a mouse's button.

import {element} from "./dom.js";

export const TOUCH_HINT = "Tap to read. Hold, then drag, to brush.";

const TAP_PIXELS = 10;
const DOUBLE_TAP_MS = 400;
const LONG_PRESS_MS = 400;

const distance = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

/** A canvas learns what is under the pointer only as it moves there, which a finger does not. So act as a mouse. */
export function followTouch(view, canvas, signal) {
  let queue = Promise.resolve();
  let touch = null; // where and when it began, and whether it drags
  let lastTap = null;
  const ring = element("div", {class: "tt-ring"});

  function send(types, {clientX, clientY}, buttons = 0) {
    const made = {clientX, clientY, buttons, bubbles: true, cancelable: true, pointerType: "mouse", isPrimary: true};
    for (const type of types) {
      queue = queue.then(() => {
        canvas.dispatchEvent(new PointerEvent(type, made));
        return view.runAsync();
      });
    }
  }
  // The cells of an image appear at the first movement.
  const hover = (at) => send(["pointerrawupdate", "pointermove", "pointermove"], at);
  const isLong = (event) => event.timeStamp - touch.time >= LONG_PRESS_MS;

  function letGo(at) {
    if (touch?.drags) send(["pointerup"], at);
    touch = null;
    ring.remove();
  }

  function start(event) {
    const at = event.touches[0];
    letGo(at);
    if (event.target !== canvas || event.touches.length > 1) return send(["pointerout"], at);
    touch = {at, time: event.timeStamp, drags: false};
    Object.assign(ring.style, {left: `${at.clientX}px`, top: `${at.clientY}px`});
    ring.style.setProperty("--tt-delay", `${LONG_PRESS_MS}ms`);
    canvas.after(ring);
    hover(at);
  }

  function move(event) {
    const at = event.touches[0];
    if (!touch) return;
    if (isLong(event) && event.cancelable) event.preventDefault();
    if (!touch.drags) {
      if (distance(at, touch.at) < TAP_PIXELS) return;
      if (!event.defaultPrevented) {
        letGo(at);
        return send(["pointerout"], at);
      }
      touch.drags = true;
      ring.remove();
      send(["pointerdown"], touch.at, 1);
    }
    send(["pointermove"], at, 1);
  }

  function end(event) {
    if (touch && !touch.drags) {
      if (event.cancelable) event.preventDefault(); // or the browser would click too
      const {at} = touch;
      // Rows are brushed by the pointer's own events, and everything else by a click.
      send(isLong(event) ? ["pointerdown", "pointerup", "click"] : ["mousedown", "click"], at);
      const twice = lastTap && event.timeStamp - lastTap.time < DOUBLE_TAP_MS && distance(at, lastTap.at) < TAP_PIXELS;
      if (twice) send(["dblclick"], at);
      lastTap = twice ? null : {time: event.timeStamp, at};
      hover(at);
    }
    letGo(event.changedTouches[0]);
  }

  function keepFromVega(event) {
    if (event.pointerType === "touch" && event.target === canvas) event.stopImmediatePropagation();
  }
  for (const type of ["over", "rawupdate", "down", "move", "up", "cancel", "out"]) {
    addEventListener(`pointer${type}`, keepFromVega, {capture: true, signal});
  }
  addEventListener("touchstart", start, {signal});
  canvas.addEventListener("touchmove", move, {passive: false});
  canvas.addEventListener("touchend", end);
  canvas.addEventListener("touchcancel", (event) => letGo(event.changedTouches[0]));
  canvas.addEventListener("contextmenu", (event) => touch && event.preventDefault());
}
