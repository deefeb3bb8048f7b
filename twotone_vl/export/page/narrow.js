// Laying a chart out for a phone. Its own guides follow the width of its plot; see `fitWidth` for that.

const BELOW = "twotone_legends_below"; // the signal with the pixels from the x axis to the legends
const GAP = 16;

/** A concatenation of one layered chart as that chart, which unlike a panel can be narrowed. */
export function unwrapped(spec) {
  const {vconcat: [panel, other] = [], description, ...outer} = spec;
  const plain = panel?.layer && !other && !Object.keys(outer).some((key) => key in panel || key === "resolve");
  return plain ? {description, ...outer, ...panel} : spec;
}

/** Rows with an axis of names can take any width. In a matrix or on a map, the names need their room. */
export const hasNamesOnAxis = (spec) =>
  spec.layer ? spec.layer.some(hasNamesOnAxis) : Boolean(spec.encoding?.y?.axis) && spec.encoding.y.axis.labels !== false;

/** A Vega spec with the legends on its right moved below it, one under another. */
export function withLegendsBelow(compiled) {
  const {config = {}, legends = [], signals = []} = compiled;
  const onRight = ({orient}) => (orient ?? config.legend?.orient ?? "right") === "right";
  const layout = {top: {direction: "vertical"}, bottom: {direction: "vertical"}, ...config.legend?.layout};
  return {
    ...compiled,
    signals: [...signals, {name: BELOW, value: GAP}],
    legends: legends.map((legend) => (onRight(legend) ? {...legend, orient: "bottom", offset: {signal: BELOW}} : legend)),
    config: {...config, legend: {...config.legend, layout}},
  };
}

/** Vega keeps those legends clear of the axis, but not of marks under it, such as a split view. */
export async function clearLegends(view) {
  const {items: marks} = view.scenegraph().root.items[0];
  const foot = (own) => Math.max(view.height(), ...own.map(({bounds}) => bounds.y2));
  const reach = foot(marks.filter(({role}) => role !== "legend")) - foot(marks.filter(({role}) => role === "axis"));
  const moved = marks.some(({role, items}) => role === "legend" && items[0]?.orient === "bottom");
  if (moved && reach > 0) await view.signal(BELOW, reach + GAP).resize().runAsync();
}
