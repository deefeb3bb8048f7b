// Fits a saved chart to a small window, and lets a finger do what a mouse does.

const LEAST_WIDTH = 200, TAP_PIXELS = 10, DOUBLE_TAP_MS = 400;

const fullWidth = (canvas) => parseFloat(canvas.style.width) || canvas.width;

/** Narrow the plot while that makes the chart narrower. The style sheet shrinks whatever is still too wide. */
function narrowToWindow(view, box) {
  const planned = view.width();
  const drawn = () => fullWidth(box.querySelector(".marks"));
  const setWidth = (width) => view.width(Math.round(Math.min(planned, Math.max(width, LEAST_WIDTH)))).resize().runAsync();
  const margins = drawn() - planned;
  async function fit() {
    const room = document.body.clientWidth - parseFloat(getComputedStyle(box).paddingRight);
    if (room - margins >= planned && view.width() === planned) return;
    await setWidth(room - margins);
    if (drawn() > room + 1) await setWidth(drawn() - margins); // a legend or a note is wider than the plot
  }
  let fitted = fit();
  addEventListener("resize", () => (fitted = fitted.then(fit)));
  return fitted;
}

/** Vega finds the pointer from the canvas's corner, and knows nothing of shrinking. So the corner makes up for it. */
function followShrinking(canvas) {
  const measure = canvas.getBoundingClientRect.bind(canvas);
  let x = 0, y = 0;
  for (const type of ["pointerrawupdate", "pointermove", "pointerdown", "pointerup", "wheel"])
    addEventListener(type, (event) => ({clientX: x, clientY: y} = event), {capture: true, passive: true});
  canvas.getBoundingClientRect = () => {
    const rect = measure(), stretch = fullWidth(canvas) / rect.width;
    if (!(stretch > 1.001)) return rect;
    return new DOMRect(x - (x - rect.left) * stretch, y - (y - rect.top) * stretch, rect.width, rect.height);
  };
}

/** A canvas learns what is under the pointer only as it moves there, which a finger does not. So act as a mouse. */
function followTouch(view, canvas) {
  let queue = Promise.resolve(), start = null, dragging = false, lastTap = null, under = null;
  const send = (type, {clientX, clientY}, buttons = 0) => {
    const made = {clientX, clientY, buttons, bubbles: true, cancelable: true, pointerType: "mouse", isPrimary: true};
    queue = queue.then(() => (canvas.dispatchEvent(new PointerEvent(type, made)), view.runAsync()));
  };
  // The cells of an image appear at the first movement.
  const hover = (at) => ["pointerrawupdate", "pointermove", "pointermove"].forEach((type) => send(type, at));
  const distance = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
  const brushes = (item) => item?.datum?.__zone && !item.datum.__zone.endsWith("_sort");
  const canPan = () => visualViewport.width < document.documentElement.scrollWidth - 1;
  const letGo = (at) => {
    if (dragging) send("pointerup", at);
    start = null, dragging = false;
  };

  view.addEventListener("pointermove", (event, item) => (under = item));
  for (const type of ["over", "rawupdate", "down", "move", "up", "cancel", "out"])
    addEventListener(`pointer${type}`, (event) => {
      if (event.pointerType === "touch" && event.target === canvas) event.stopImmediatePropagation();
    }, true);

  addEventListener("touchstart", (event) => {
    letGo(event.touches[0]);
    if (event.target !== canvas || event.touches.length > 1) return send("pointerout", event.touches[0]);
    hover((start = event.touches[0]));
  });
  canvas.addEventListener("touchmove", (event) => {
    const at = event.touches[0];
    if (!start || (!dragging && distance(at, start) < TAP_PIXELS)) return;
    if (!dragging) {
      const level = Math.abs(at.clientX - start.clientX) > Math.abs(at.clientY - start.clientY);
      dragging = event.cancelable && (level ? !canPan() : !!brushes(under));
      if (!dragging) return letGo(at), send("pointerout", at); // the page scrolls
      send("pointerdown", start, 1);
    }
    event.preventDefault();
    send("pointermove", at, 1);
  }, {passive: false});
  canvas.addEventListener("touchend", (event) => {
    if (start && !dragging && event.cancelable) {
      event.preventDefault(); // or the browser would click too
      send("pointerdown", start, 1), send("pointerup", start), send("click", start);
      const twice = lastTap && event.timeStamp - lastTap.time < DOUBLE_TAP_MS && distance(start, lastTap.at) < 3 * TAP_PIXELS;
      if (twice) send("dblclick", start);
      lastTap = twice ? null : {time: event.timeStamp, at: start};
      hover(start);
    }
    letGo(event.changedTouches[0]);
  });
  canvas.addEventListener("touchcancel", (event) => letGo(event.changedTouches[0]));
}

/** Rows with an axis of names can take any width. In a matrix or on a map, the names need their room. */
const namesOnAxis = (spec) =>
  spec.layer ? spec.layer.some(namesOnAxis) : !!spec.encoding?.y?.axis && spec.encoding.y.axis.labels !== false;

async function adapt(embedded, box, narrows) {
  const {view} = embedded, canvas = box.querySelector("canvas.marks");
  document.body.style.background = view.background();
  if (narrows && namesOnAxis(embedded.spec)) await narrowToWindow(view, box);
  if (canvas) followShrinking(canvas), followTouch(view, canvas);
  return embedded;
}
