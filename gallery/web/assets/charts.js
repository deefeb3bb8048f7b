// Draws each <figure data-chart="key"> from window.specs, as a saved page would, and makes its downloads.
(() => {
  const figures = [...document.querySelectorAll("[data-chart]")].map((root) => {
    const key = root.dataset.chart;
    return new twotone.Figure(root, structuredClone(specs[key]), {name: key, key, fits: true});
  });

  let drawnDark;
  function drawAll() {
    const dark = document.body.dataset.mdColorScheme === "slate";
    if (drawnDark === dark) return;
    drawnDark = dark;
    async function draw(figure) {
      figure.root.result = await figure.draw(dark ? getComputedStyle(document.body).backgroundColor : null);
    }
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

  for (const button of document.querySelectorAll("[data-download]")) button.onclick = () => download(button.dataset);
  new MutationObserver(drawAll).observe(document.body, {attributeFilter: ["data-md-color-scheme"]});
  drawAll();
})();
