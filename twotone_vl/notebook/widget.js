// The browser's side of `explore`. widget.py puts `bundled.vegaEmbed` before it.
//
// A view is a pair of positions on x. A gesture changes the wanted view and stretches the picture at hand to it. Python
// is then asked for that view, one request at a time, so a slow engine never has a queue to work off.

const PAUSE = 60; // milliseconds without a gesture before Python is asked
const REACH = 24; // pixels above and below the strips in which gestures still count

function element(tag, parent, style, properties = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  made.style.cssText = style;
  return parent.appendChild(made);
}

const same = (a, b) => a[0] === b[0] && a[1] === b[1];

// The view of this length that has the position `at` at a share of its width, as far as the data allows.
function viewAround({bounds: [first, last], least}, at, share, length) {
  length = Math.max(length, least);
  if (length >= last - first) return [first, last];
  const low = Math.min(Math.max(at - share * length, first), last - length);
  return [low, low + length];
}

// Give the next view the search of the last one and, if it has the same rows, its order and its brush.
async function handOn(last, next, {name}, sameRows) {
  const {signals} = last.getState({signals: (own) => own === `${name}_search`, data: () => false, recurse: false});
  for (const [signal, value] of Object.entries(signals)) next.signal(signal, value);
  const stores = (view) => Object.keys(view._runtime.data[`${name}_facts`] ? view.data(`${name}_facts`)[0].opening ?? {} : {});
  for (const store of sameRows ? stores(next) : []) next.data(store, last.data(store).map((record) => JSON.parse(JSON.stringify(record))));
  await next.runAsync();
}

// Shows one picture after another, with the plot in the same place.
class Stage {
  constructor(parent) {
    this.box = element("div", parent, "position: relative; overflow-x: auto; touch-action: pan-y; user-select: none");
    this.cover = element("canvas", this.box, "position: absolute; z-index: 1; pointer-events: none; display: none");
    this.corner = [0, 0];
    this.turn = 0;
  }

  async show(picture) {
    const turn = ++this.turn, spec = JSON.parse(picture.spec);
    const holder = element("div", this.box, "position: absolute; top: 0; width: 100%; visibility: hidden");
    let embedded;
    try {
      embedded = await bundled.vegaEmbed(holder, spec, {renderer: "canvas", actions: false});
      await embedded.view._renderer?._ready; // images load after the first paint
    } finally {
      if (!embedded || turn !== this.turn) embedded?.finalize(), holder.remove();
    }
    if (turn !== this.turn) return;
    if (this.picture) await handOn(this.embedded.view, embedded.view, picture, String(this.picture.rows) === String(picture.rows));
    if (turn !== this.turn) return embedded.finalize(), holder.remove();
    this.close();
    Object.assign(this, {holder, embedded, picture, canvas: holder.querySelector("canvas")});
    this.brushes = `${picture.name}_brushed` in embedded.view._runtime.data;
    // Notes and labels come and go, and must not move the strips from under the pointer.
    const origin = this.origin(), fills = spec.width === "container";
    this.corner = origin.map((own, i) => (fills && i === 0 ? own : Math.max(own, this.corner[i])));
    holder.style.cssText = `display: block; padding: ${this.corner[1] - origin[1]}px 0 0 ${this.corner[0] - origin[0]}px`;
    this.box.style.minHeight = `${this.box.offsetHeight}px`;
  }

  close() {
    this.embedded?.finalize();
    this.holder?.remove();
  }

  origin() {
    const {view} = this.embedded, [x, y] = view.origin(), {left, top} = view.padding();
    return [x + left, y + top];
  }

  // The plot in the window's pixels.
  plot() {
    const {view} = this.embedded, {left, top} = this.canvas.getBoundingClientRect(), [x, y] = this.origin();
    return new DOMRect(left + x, top + y, view.width(), view.height());
  }

  // Cover the plot with its own pixels, stretched to another view.
  stretchTo(view) {
    const {cover, canvas, picture} = this, [low, high] = picture.view;
    cover.style.display = same(view, picture.view) ? "none" : "block";
    if (same(view, picture.view)) return;
    const plot = this.plot(), box = this.box.getBoundingClientRect(), density = canvas.width / canvas.offsetWidth;
    const [x, y] = this.origin().map((own) => own * density);
    Object.assign(cover, {width: plot.width * density, height: plot.height * density});
    Object.assign(cover.style, {
      left: `${plot.left - box.left + this.box.scrollLeft}px`,
      top: `${plot.top - box.top}px`,
      width: `${plot.width}px`,
      height: `${plot.height}px`,
      background: this.embedded.view.background() ?? "white",
    });
    const pixels = cover.width / (view[1] - view[0]), context = cover.getContext("2d");
    const start = (picture.reversed ? view[1] - high : low - view[0]) * pixels;
    context.imageSmoothingEnabled = false;
    context.drawImage(canvas, x, y, cover.width, cover.height, start, 0, (high - low) * pixels, cover.height);
  }
}

function listen(stage, current, move) {
  const {box} = stage;
  const shareAt = ({clientX}) => {
    const plot = stage.plot(), share = (clientX - plot.left) / plot.width;
    return stage.picture.reversed ? 1 - share : share;
  };
  const over = (event) => {
    if (!stage.picture) return false;
    const {left, right, top, bottom} = stage.plot(), {clientX: x, clientY: y} = event;
    return x >= left && x <= right && y >= top - REACH && y <= bottom + REACH;
  };
  const held = (event) => {
    const [low, high] = current();
    return {at: low + shareAt(event) * (high - low), length: high - low};
  };
  let grip = null;

  box.addEventListener("wheel", (event) => {
    if (!over(event)) return;
    event.preventDefault();
    const {at, length} = held(event), unit = event.deltaMode ? 30 : 1;
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY))
      move(at, shareAt({clientX: event.clientX - event.deltaX * unit}), length);
    else move(at, shareAt(event), length * 2 ** ((event.deltaY * unit) / (event.ctrlKey ? 60 : 150)));
  }, {passive: false});
  box.addEventListener("pointerdown", (event) => {
    grip = event.button === 0 && over(event) ? {...held(event), from: event.clientX, down: event.clientY} : null;
  });
  box.addEventListener("pointermove", (event) => {
    if (!event.buttons) grip = null;
    box.style.cursor = grip ? "grabbing" : over(event) ? "grab" : "";
    if (grip && !box.hasPointerCapture(event.pointerId)) {
      const [across, down] = [event.clientX - grip.from, event.clientY - grip.down].map(Math.abs);
      if (stage.brushes && down >= 2 && across < 3 * down) grip = null; // the chart takes that for a brush
      if (across < 4) return;
    }
    if (!grip) return;
    box.setPointerCapture(event.pointerId);
    move(grip.at, shareAt(event), grip.length);
  });
  box.addEventListener("dblclick", (event) => over(event) && move(0, 0, Infinity));
}

function render({model, el}) {
  const root = element("div", el, "width: 100%; font: 12px sans-serif", {className: "twotone-explore"});
  const stage = new Stage(root);
  const bar = element("div", root, "display: flex; gap: 6px; align-items: baseline; margin: 2px 5px");
  const name = Math.random().toString(36).slice(2);
  // `wanted` is null unless a gesture waits for its picture. `asked` is the request that Python is working on.
  let wanted = null, asked = null, requests = 0, timer = null, painting = 0, failure = null;
  const current = () => wanted ?? stage.picture.view;

  for (const [text, title, factor] of [["+", "Zoom in", 0.25], ["−", "Zoom out", 4], ["All", "Show all", Infinity]]) {
    const look = "min-width: 28px; padding: 1px 6px; border: 1px solid #8888; border-radius: 3px; cursor: pointer";
    const button = element("button", bar, `${look}; font: inherit; color: inherit; background: none`);
    Object.assign(button, {type: "button", textContent: text, title, ariaLabel: title});
    button.onclick = () => {
      if (!stage.picture) return;
      const [low, high] = current();
      move((low + high) / 2, 0.5, (high - low) * factor);
    };
  }
  const line = element("span", bar, "margin-left: 4px; white-space: pre-wrap", {role: "status"});

  function refresh() {
    const busy = Boolean(wanted || painting), error = failure ?? model.get("_status").error;
    root.ariaBusy = String(busy);
    line.textContent = busy ? "Loading…" : (error ?? "Scroll to zoom, drag to pan, double-click to see all.");
    Object.assign(line.style, error && !busy ? {color: "#d9382c", opacity: 1} : {color: "", opacity: 0.7});
    if (stage.picture) stage.stretchTo(current());
  }

  function move(at, share, length) {
    const view = viewAround(stage.picture, at, share, length);
    if (same(view, current())) return;
    wanted = view;
    clearTimeout(timer);
    timer = setTimeout(ask, PAUSE);
    refresh();
  }

  function ask() {
    timer = null;
    if (asked || !wanted) return;
    asked = {id: `${name}-${++requests}`, view: wanted};
    model.send({id: asked.id, view: same(wanted, stage.picture.bounds) ? null : wanted});
  }

  // A gesture is over when its request has been answered and the answer painted.
  function settle() {
    if (asked && !painting && model.get("_status").answered === asked.id) {
      if (wanted === asked.view) wanted = null;
      asked = null;
      if (!timer) ask();
    }
    refresh();
  }

  async function paint() {
    painting++;
    refresh();
    try {
      await stage.show(model.get("_picture"));
      failure = null;
    } catch (error) {
      failure = String(error);
    }
    painting--;
    settle();
  }

  const onStatus = () => setTimeout(settle); // after the picture that came with it has started to paint
  listen(stage, current, move);
  model.on("change:_picture", paint);
  model.on("change:_status", onStatus);
  // A chart that fills its box can measure it only once the host has put it on the page.
  const placed = new ResizeObserver(() => root.offsetWidth && (placed.disconnect(), paint()));
  placed.observe(root);
  root.ariaBusy = "true";

  return () => {
    model.off("change:_picture", paint);
    model.off("change:_status", onStatus);
    placed.disconnect();
    clearTimeout(timer);
    stage.turn++;
    stage.close();
  };
}

export default {render};
