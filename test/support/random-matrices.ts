import { STANDARD_SYMBOLS } from "../../src/model/cells.js";
import { randomBelow, shuffle } from "../../src/model/random.js";

export function pick(items, random) {
  return items[randomBelow(random, items.length)];
}

function randomSteps(stateCount, random) {
  const symmetric = random() < 0.5;
  const costs = Array.from({ length: stateCount }, () => new Array(stateCount).fill(0));
  for (let from = 0; from < stateCount; from++) {
    for (let to = 0; to < stateCount; to++) {
      // State 0 can always reach the others, so every tree has a finite length.
      const cost = from > 0 && to > 0 && random() < 0.15 ? null : pick([1, 1, 2, 3, 0.5, 7], random);
      if (from !== to) costs[from][to] = symmetric && to < from ? costs[to][from] : cost;
    }
  }
  return { symbols: STANDARD_SYMBOLS.slice(0, stateCount), costs };
}

function randomColumn(taxonCount, stateCount, random) {
  const [gaps, missing, several] = [
    [0, 0.3, 0.6],
    [0, 0.1, 0.5],
    [0, 0, 0.25],
  ].map((shares) => pick(shares, random));
  const state = () => STANDARD_SYMBOLS[randomBelow(random, stateCount)];
  return Array.from({ length: taxonCount }, () => {
    if (random() < gaps) return "-";
    if (random() < missing) return "?";
    if (random() >= several) return state();
    return [...new Set([random() < 0.4 ? "-" : state(), state()])].join(pick(["/", "&"], random));
  });
}

/** Some have few distinct values, so that trees tie. A cell that is a pair is a range. */
function randomMeasurements(taxonCount, random) {
  const [levels, unit, origin] = [
    pick([2, 4, 1000], random),
    pick([1, 10, 1000], random),
    pick([0, -3, 250], random),
  ];
  const [missing, ranges] = [pick([0, 0.1, 0.6], random), pick([0, 0.3], random)];
  const value = () => (origin + randomBelow(random, levels)) / unit;
  return Array.from({ length: taxonCount }, () => {
    if (random() < missing) return pick(["?", "-"], random);
    return random() < ranges ? [value(), value()].sort((a, b) => a - b) : value();
  });
}

/** Noise of every kind that parsimony must cope with. `models` are "unordered", "ordered", "steps" and "continuous". */
export function randomMatrix(
  random,
  { taxa, characters, mostStates = 4, models = ["unordered"], weights = [1] },
) {
  const columns = Array.from({ length: characters }, (_, position) => {
    const model = pick(models, random);
    if (model === "continuous") {
      const character = { number: position + 1, kind: model, ordered: false, weight: pick(weights, random) };
      return { character, cells: randomMeasurements(taxa, random) };
    }
    const stateCount = 1 + Math.ceil(random() ** 2 * ((model === "steps" ? 4 : mostStates) - 1));
    const character = {
      number: position + 1,
      kind: "discrete",
      ordered: model === "ordered",
      weight: pick(weights, random),
      ...(model === "steps" && { steps: randomSteps(stateCount, random) }),
    };
    return { character, cells: randomColumn(taxa, stateCount, random) };
  });
  return matrixOfColumns(columns, taxa);
}

function taxonOf(name, given) {
  const ranges = given.flatMap((cell, position) => (Array.isArray(cell) ? [[position + 1, cell]] : []));
  const cells = given.map((cell) => (Array.isArray(cell) ? (cell[0] + cell[1]) / 2 : cell));
  return { name, cells, ...(ranges.length > 0 && { ranges: Object.fromEntries(ranges) }) };
}

function matrixOfColumns(columns, taxonCount) {
  return {
    characters: columns.map(({ character }) => character),
    taxa: Array.from({ length: taxonCount }, (_, row) =>
      taxonOf(
        `t${row}`,
        columns.map(({ cells }) => cells[row]),
      ),
    ),
    charsets: [],
  };
}

/** Characters with a history, as real ones have: neighbouring taxa are alike, and gaps come in runs. */
export function structuredMatrix(random, { taxa, characters, ordered = 0 }) {
  const rows = shuffle([...Array(taxa).keys()], random);
  const columns = Array.from({ length: characters }, (_, position) => {
    const cells = new Array(taxa);
    const symbols = pick(["01", "012", "01-", "01--", "012-"], random);
    let symbol = pick(symbols, random);
    for (const row of rows) {
      if (random() < 4 / taxa) symbol = pick(symbols, random);
      cells[row] = random() < 0.15 ? "?" : random() < 0.05 ? pick(symbols, random) : symbol;
    }
    return {
      character: { number: position + 1, kind: "discrete", ordered: random() < ordered, weight: 1 },
      cells,
    };
  });
  return matrixOfColumns(columns, taxa);
}
