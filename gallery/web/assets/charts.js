// Draws each <figure data-chart="key"> from window.specs, fits it to the page, and makes its downloads.
(() => {
  const figures = [...document.querySelectorAll("[data-chart]")];
  const isDark = () => document.body.dataset.mdColorScheme === "slate";

  function themed(spec) {
    const copy = structuredClone(spec);
    if (!isDark() || spec.background || spec.config?.background) return [copy, {}];
    const background = getComputedStyle(document.body).backgroundColor;
    const config = {background, text: {color: "#fff"}, axis: {gridColor: "#454852"}, view: {stroke: "#454852"}};
    return [copy, {theme: "dark", config, tooltip: {theme: "dark"}}];
  }

  // Vega subtracts the canvas's corner from the pointer's position, and knows nothing of scaling by CSS.
  // A shrunken canvas therefore reports the corner that makes this difference come out in chart pixels.
  function correctPointer(canvas) {
    const measure = canvas.getBoundingClientRect.bind(canvas);
    canvas.getBoundingClientRect = () => {
      const box = measure();
      const pointer = window.event?.changedTouches?.[0] ?? window.event;
      if (pointer?.clientX === undefined) return box;
      const excess = parseFloat(canvas.style.width) / box.width - 1 || 0;
      const left = box.left - (pointer.clientX - box.left) * excess;
      return new DOMRect(left, box.top - (pointer.clientY - box.top) * excess, box.width, box.height);
    };
  }

  // A finger cannot hover, so a tap stands in. Over an image, a tooltip takes two movements.
  async function hoverOnTap({pointerType, clientX, clientY, target}) {
    if (pointerType !== "touch") return;
    for (const _ of [1, 2]) {
      await new Promise((resume) => setTimeout(resume, 50));
      target.dispatchEvent(new PointerEvent("pointermove", {clientX, clientY, bubbles: true}));
    }
  }

  function offerZoom(figure) {
    const canvas = figure.querySelector("canvas");
    if (!canvas) return;
    // Vega leaves the canvas's style alone on screens with one pixel for each CSS pixel.
    if (devicePixelRatio === 1) canvas.style.width = `${canvas.width}px`;
    figure.classList.toggle("shrunken", parseFloat(canvas.style.width) * 0.8 > figure.clientWidth);
  }

  async function draw(figure) {
    figure.result?.finalize();
    const [spec, theme] = themed(specs[figure.dataset.chart]);
    figure.result = await vegaEmbed(figure.querySelector(".view"), spec, {renderer: "canvas", actions: false, ...theme});
    correctPointer(figure.querySelector("canvas"));
    figure.querySelector("canvas").addEventListener("pointerup", hoverOnTap);
    figure.result.view.addResizeListener(() => requestAnimationFrame(() => offerZoom(figure)));
    offerZoom(figure);
  }

  let drawnDark;
  function drawAll() {
    if (drawnDark === isDark()) return;
    drawnDark = isDark();
    window.charts = Promise.resolve(window.charts).then(() => Promise.all(figures.map(draw)));
  }

  function standalonePage(spec, title) {
    const parts = {
      "@title@": title.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
      "@scripts@": `(${loadVega})();`,
      "@spec@": JSON.stringify(spec).replaceAll("<", "\\u003c"),
    };
    return savedPage.replace(/@(title|scripts|spec)@/g, (name) => parts[name]);
  }

  function download({download: format, name, title}) {
    const text = format === "json" ? JSON.stringify(specs[name], null, 1) : standalonePage(specs[name], title);
    const href = URL.createObjectURL(new Blob([text], {type: format === "json" ? "application/json" : "text/html"}));
    Object.assign(document.createElement("a"), {href, download: `${name}.${format}`}).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  for (const figure of figures) {
    const button = figure.querySelector(".zoom");
    button.onclick = () => {
      const actual = figure.classList.toggle("actual");
      button.textContent = actual ? "Fit to screen" : "Show at full size";
    };
    new ResizeObserver(() => requestAnimationFrame(() => offerZoom(figure))).observe(figure);
  }
  for (const button of document.querySelectorAll("[data-download]")) button.onclick = () => download(button.dataset);
  const hideTooltip = () => document.getElementById("vg-tooltip-element")?.classList.remove("visible");
  addEventListener("touchstart", hideTooltip, {passive: true});
  new MutationObserver(drawAll).observe(document.body, {attributeFilter: ["data-md-color-scheme"]});
  drawAll();
})();
