// Ordering rows by their distance to one of them, as `like=` does in Python. See `series_likeness` in rows/page.py.

import {inLines, middleOf} from "./cells.js";
import {clamp} from "./dom.js";

const sum = (pairs, term) => pairs.reduce((total, [a, b]) => total + term(a, b), 0);

// Each takes the pairs of numbers that both rows have. Means stand for sums, so that a gap is not a likeness.
const METRICS = {
  euclidean: (pairs) => sum(pairs, (a, b) => (a - b) ** 2) / pairs.length,
  cityblock: (pairs) => sum(pairs, (a, b) => Math.abs(a - b)) / pairs.length,
  chebyshev: (pairs) => pairs.reduce((most, [a, b]) => Math.max(most, Math.abs(a - b)), 0),
  cosine(pairs) {
    const lengths = [sum(pairs, (a) => a * a), sum(pairs, (_, b) => b * b)].map(Math.sqrt);
    const defined = pairs.length > 1 && Math.min(...lengths) > 1e-12;
    return defined ? 1 - sum(pairs, (a, b) => a * b) / lengths[0] / lengths[1] : NaN;
  },
  correlation(pairs) {
    const means = [sum(pairs, (a) => a), sum(pairs, (_, b) => b)].map((total) => total / pairs.length);
    return METRICS.cosine(pairs.map(([a, b]) => [a - means[0], b - means[1]]));
  },
};

/** Pairs of a row and its rank, with `row` first. Rows that cannot be compared with it are left out. */
export async function likenessRanks(chart, row) {
  const {likeness} = chart.page;
  const [from, to] = likeness.within ?? [-Infinity, Infinity];
  const cells = (await chart.reader.of(row)).filter(({start, end}) => end > from && start <= to);
  const columns = inLines(cells).filter(([first]) => first.within === cells[0].within);
  const own = profile(cells, columns, likeness);
  const distances = [];
  for await (const other of chart.reader.each([...chart.names.keys()].filter((each) => each !== row))) {
    const pairs = profile(other, columns, likeness).flatMap((numbers, i) =>
      numbers && own[i] ? numbers.map((number, j) => [own[i][j], number]) : [],
    );
    const distance = pairs.length ? METRICS[likeness.metric](pairs) : NaN;
    if (!Number.isNaN(distance)) distances.push([other[0].row, distance]);
  }
  distances.sort((a, b) => a[1] - b[1]);
  return [[row, 0], ...distances.map(([other], place) => [other, place + 1])];
}

/** A row's numbers at the middle of each cell in some lines of `columns`, or null. Rows that it pools are averaged. */
function profile(cells, columns, likeness) {
  const lines = inLines(cells);
  return columns.flatMap((wanted) => {
    const own = lines.filter(([first]) => first.variable === wanted[0].variable);
    const next = own.map(() => 0);
    return wanted.map((column) => {
      const middle = middleOf(column);
      const found = [];
      own.forEach((line, i) => {
        while (line[next[i]]?.end <= middle) next[i]++;
        const cell = line[next[i]];
        if (cell?.start <= middle && cell.value !== null) found.push(asDrawn(cell, likeness));
      });
      if (found.length < 2) return found[0] ?? null;
      return found[0].map((_, j) => found.reduce((total, numbers) => total + numbers[j], 0) / found.length);
    });
  });
}

/** A cell's place on its scale. A direction is its sine and cosine, and a state is a flag for each state. */
function asDrawn({row, variable, start, value, scaled}, {scales, index, shift}) {
  if (!scales.length) return [scaled];
  const ofRow = (lists) => lists[variable][row] ?? lists[variable][0];
  const {kind, states, thresholds, places} = scales[index ? ofRow(index) : start] ?? scales[0];
  if (kind === "nominal") return states.map((state) => Number(state === value));
  const [low, high, last] = [thresholds[0], thresholds.at(-1), thresholds.length - 1];
  const number = value - (shift ? ofRow(shift) : 0);
  if (kind === "circular") return [Math.sin, Math.cos].map((wave) => wave((2 * Math.PI * number) / (high - low)) / 2);
  if (kind === "periodic") return [(number - low) / (high - low)];
  const inside = clamp(number, low, high);
  const step = Math.max(thresholds.findIndex((threshold) => threshold >= inside), 1);
  const [here, under, over] = [inside, thresholds[step - 1], thresholds[step]].map(kind === "log" ? Math.log : Number);
  const share = (here - under) / (over - under) || 0;
  return [places ? places[step - 1] + share * (places[step] - places[step - 1]) : (step - 1 + share) / last];
}
