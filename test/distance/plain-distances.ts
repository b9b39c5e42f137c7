// The definitions in docs/distances.md, one cell at a time, for standard symbols.
import { STANDARD_SYMBOLS } from "../../src/model/cells.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);

/** null (incomparable), "any", or { states, mean }. The states "?" and "-" stay strings. */
function readCell(cell, ordered, options) {
  if (typeof cell === "number") return { states: [cell], mean: true };
  const setRule = cell.includes("&")
    ? options.polymorphism
    : cell.includes("/")
      ? options.uncertainty
      : "mean";
  if (setRule === "missing") return readCell("?", ordered, options);
  const states = [];
  for (const symbol of cell.split(/[&/]/)) {
    const rule = { "?": options.missing ?? "skip", "-": options.gap ?? "skip" }[symbol];
    if (rule === "any") return "any";
    if (rule === undefined) states.push(STANDARD_SYMBOLS.indexOf(symbol));
    if (rule === "state" && !ordered) states.push(symbol);
  }
  return states.length === 0 ? null : { states, mean: setRule === "mean" || states.length === 1 };
}

function translated(cells) {
  const seen = [...new Set(cells.flatMap((cell) => cell?.states ?? []))].filter(Number.isFinite);
  const rename = (state) => (typeof state === "number" ? seen.indexOf(state) + 1 : state);
  return cells.map((cell) => (cell?.states ? { ...cell, states: cell.states.map(rename) } : cell));
}

function differenceOf(a, b, ordered) {
  if (a === null || b === null) return null;
  if (a === "any" || b === "any") return 0;
  const all = a.states.flatMap((x) => b.states.map((y) => (ordered ? Math.abs(x - y) : Number(x !== y))));
  return a.mean && b.mean ? sum(all) / all.length : Math.min(...all);
}

function rangeOf(cells, ordered) {
  const states = [...new Set(cells.flatMap((cell) => cell?.states ?? []))];
  if (states.length < 2) return 0;
  return ordered ? Math.max(...states) - Math.min(...states) : 1;
}

function positionsOf(matrix, options) {
  const byTaxon = options.by === "taxon";
  const columns = matrix.characters.flatMap((character, place) => {
    if (character.excluded) return [];
    const continuous = character.kind === "continuous";
    const ordered = options.numeric || continuous || (byTaxon ? character.ordered : options.ordered);
    const cells = matrix.taxa.map((taxon) => readCell(taxon.cells[place], ordered, options));
    const { weight, number } = character;
    return {
      cells: options.translate && !continuous ? translated(cells) : cells,
      ordered,
      w: weight,
      number,
    };
  });
  const positions = byTaxon
    ? columns
    : matrix.taxa.map((_, taxon) => ({
        cells: columns.map((column) => column.cells[taxon]),
        ordered: columns[0].ordered,
        w: 1,
      }));
  const weighted = ["mord", "gc", "red", "ged"].includes(options.metric);
  return positions.map((p) => ({ ...p, w: weighted ? p.w : 1, r: rangeOf(p.cells, p.ordered) }));
}

function termsOf(positions, i, j, { dependencies = [], alpha = 0.5 }) {
  const termOf = (position) => {
    const below = dependencies
      .filter(({ controlling }) => controlling === position.number)
      .map(({ dependent }) => termOf(positions.find(({ number }) => number === dependent)))
      .filter(({ d }) => d !== null);
    const weight = sum(below.map(({ w }) => w));
    const own = differenceOf(position.cells[i], position.cells[j], position.ordered);
    const d = weight > 0 ? (alpha * sum(below.map(({ w, d }) => w * d))) / weight : own;
    return { w: position.w, r: position.r, d };
  };
  return positions
    .filter(({ number }) => !dependencies.some(({ dependent }) => dependent === number))
    .map(termOf);
}

function distanceFrom(terms, options, pooled) {
  const known = terms.filter(({ d }) => d !== null);
  const n = known.length;
  const over = (term) => sum(known.map(term));
  const mord = over(({ w, d }) => w * d) / over(({ w, r }) => w * r);
  if (options.metric === "ged") {
    const own = over(({ w, r }) => w * r) > 0 ? mord : Number.NaN;
    const s = { wills: own, legacy: pooled, hybrid: Number.isNaN(own) ? pooled : own }[options.ged];
    const unknown = terms.filter(({ d, w }) => d === null && (w > 0 || n === 0));
    return Math.sqrt(over(({ w, d }) => w * (w * d) ** 2) + sum(unknown.map(({ w }) => w * s * s)));
  }
  if (n === 0) return Number.NaN;
  return {
    mord,
    gc: over(({ w, d }) => w * d) / over(({ w }) => w),
    red: Math.sqrt(over(({ w, d }) => (w * d) ** 2)),
    gower: over(({ d, r }) => (options.numeric && r > 0 ? d / r : d)) / n,
    hamming: over(({ d }) => d) / (options.translate ? n - 1 : n),
    mean: over(({ d }) => d) / n,
    manhattan: over(({ d }) => d),
    comparable: n,
    euclidean: Math.sqrt((over(({ d }) => d * d) * terms.length) / n),
    maximum: Math.max(...known.map(({ d }) => d)),
  }[options.metric];
}

/** Untransformed distances, null where incomparable, and the counts of comparable positions. */
export function plainDistances(matrix, options) {
  const positions = positionsOf(matrix, options);
  const rows = [...positions[0].cells.keys()];
  const terms = rows.map((i) => rows.map((j) => termsOf(positions, i, j, options)));
  const everyKnown = terms.flatMap((row, i) => row.slice(0, i).flat()).filter(({ d }) => d !== null);
  const pooled = sum(everyKnown.map(({ w, d }) => w * d)) / sum(everyKnown.map(({ w, r }) => w * r));
  const comparable = terms.map((row) => row.map((pair) => pair.filter(({ d }) => d !== null).length));
  const values = rows.map((i) =>
    rows.map((j) => {
      if (i === j) return options.metric === "comparable" ? comparable[i][i] : 0;
      const value = distanceFrom(terms[i][j], options, pooled);
      return Number.isFinite(value) ? value : null;
    }),
  );
  return { values, comparable };
}
