// Dark mode. It changes the paper, the text and the guides, and never the data's colors.

const INK = "#eee";
const GUIDE = "#454852";
// What sizes a chart or picks its data's colors says nothing of whether it suits a dark page.
const NEUTRAL_CONFIG = ["view", "concat", "facet", "range", "scale", "locale", "font", "numberFormat", "timeFormat"];

/** Whether the chart's author has chosen its look: by a theme, a background, or the color of some text or guide. */
export function hasOwnTheme(spec) {
  const config = Object.entries(spec.config ?? {}).filter(([key]) => !NEUTRAL_CONFIG.includes(key));
  const colored = /(background|color|fill|stroke)":"/i.test(JSON.stringify(Object.fromEntries(config)));
  return Boolean(spec.background || spec.config?.view?.fill || spec.usermeta?.embedOptions?.theme || colored);
}

/** vega-embed's options for a chart on dark paper of this color. */
export function darkOptions(background) {
  const config = {background, text: {color: INK}, rule: {color: INK}, axis: {gridColor: GUIDE}, view: {stroke: GUIDE}};
  return {theme: "dark", config, tooltip: {theme: "dark"}};
}

/** Whether a CSS color is dark, as it shows on white. */
export function isDark(color) {
  const context = document.createElement("canvas").getContext("2d", {willReadFrequently: true});
  for (const layer of ["white", color]) {
    context.fillStyle = layer;
    context.fillRect(0, 0, 1, 1);
  }
  const [red, green, blue] = context.getImageData(0, 0, 1, 1).data;
  return 0.3 * red + 0.59 * green + 0.11 * blue < 128;
}
