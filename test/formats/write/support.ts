import fc from "fast-check";
import { readDataset } from "../../../src/formats/read/datasets.js";
import { formatDataset } from "../../../src/formats/write/index.js";
import { formatCell, STANDARD_SYMBOLS } from "../../../src/model/cells.js";
import { unquotedKey } from "../../../src/model/names.js";
import { silentReporter } from "../../../src/model/reporter.js";
import { createDataset, matrixRecords } from "../../../src/stream/dataset.js";

export function datasetOf(matrix, further = [], name = "sample") {
  return createDataset(name, [...matrixRecords(matrix), ...further]);
}

export function run(tool, options = {}, result?) {
  return { type: "run", tool, version: "0.1.0", options, result };
}

/** The text of an export, and the warnings that came with it. */
export async function written(dataset, options) {
  const warnings = [];
  const reporter = { ...silentReporter, warn: (message) => warnings.push(message) };
  const text = await formatDataset(dataset, options, reporter);
  return { text, warnings: warnings.join("\n") };
}

export async function readBack(dataset, options, readOptions = {}) {
  const { text } = await written(dataset, options);
  try {
    return await readDataset([{ name: "written", bytes: Buffer.from(text) }], readOptions);
  } catch (error) {
    throw new Error(`${error.message}\n${text}`);
  }
}

export const AWKWARD_NAMES = [
  "Amia calva",
  "Amia_sp. nov",
  "O'Brien's fish",
  '"Lacerta" viridis',
  "cf. Salmo (juv.)",
  "Perca [AMNH 12]",
  "a,b;c:d",
  "=SUM(A1)",
  "+1 more",
  "-incertae",
  "@home",
  "'=quoted",
  "Müller’s æsop",
  "魚",
  "12",
  "2b",
  "END",
  "matrix",
  "x & y",
  "#4",
  "NA",
  "{t}/u*",
];

const PIECES = [..."abXY019 _'\"()[]{},;:=+-@&/*#.?é魚"];
const madeUp = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 7 })
  .map((pieces) => pieces.join("").trim())
  .filter((text) => unquotedKey(text) !== "");

export const awkwardText = fc.oneof(fc.constantFrom(...AWKWARD_NAMES), madeUp);

export function distinctNames(minLength, maxLength, text = awkwardText) {
  return fc.uniqueArray(text, { minLength, maxLength, selector: (name) => unquotedKey(name).toLowerCase() });
}

function cells(states, { joiners = "&/", gapSets = true }) {
  const state = fc.nat(states - 1);
  const set = fc
    .record({
      states: fc.uniqueArray(state, { minLength: 1, maxLength: 3 }).map((list) => list.sort((a, b) => a - b)),
      gap: gapSets ? fc.constantFrom(false, false, true) : fc.constant(false),
      polymorphic: fc.constantFrom(...joiners).map((joiner) => joiner === "&"),
    })
    .map((cell) => formatCell(cell, STANDARD_SYMBOLS));
  const single = state.map((at) => STANDARD_SYMBOLS[at]);
  return fc.oneof(single, single, set, fc.constantFrom("?", "-"));
}

const measurement = fc.oneof(
  fc.integer({ min: -500, max: 500 }),
  fc.double({ min: -1e6, max: 1e6, noNaN: true }).map((value) => value + 0),
);

function settings(states, { labels = awkwardText, weights = [1, 1, 2, 0.25, 0], costs = [1, 2, 0.5, null] }) {
  const size = Math.min(states, 4);
  const square = fc.array(fc.array(fc.constantFrom(...costs), { minLength: size, maxLength: size }), {
    minLength: size,
    maxLength: size,
  });
  const steps = square.map((rows) => ({
    symbols: STANDARD_SYMBOLS.slice(0, size),
    costs: rows.map((row, from) => row.map((cost, to) => (from === to ? 0 : cost))),
  }));
  const optional = (values) => fc.option(values, { nil: undefined, freq: 2 });
  return fc
    .record({
      label: optional(labels),
      stateLabels: optional(
        fc.dictionary(fc.constantFrom("0", "1"), labels, { minKeys: 1, noNullPrototype: true }),
      ),
      ordered: fc.boolean(),
      weight: fc.constantFrom(...weights),
      excluded: optional(fc.constant(true)),
      steps: states <= 4 ? optional(steps) : fc.constant(undefined),
    })
    .map((fields) => ({ ...fields, ordered: fields.ordered && !fields.steps }));
}

function column(taxa, limits) {
  const size = { minLength: taxa, maxLength: taxa };
  const discrete = fc.constantFrom(2, 3, 4, limits.states ?? 62).chain((states) =>
    fc.record({
      character: settings(states, limits).map((fields) => ({ kind: "discrete", ...fields })),
      cells: fc.array(cells(states, limits), size),
    }),
  );
  const continuous = fc.record({
    character: fc.constant({ kind: "continuous", ordered: false, weight: 1 }),
    cells: fc.array(measurement, size).map((values) => (taxa > 2 ? values.with(1, "?") : values)),
  });
  return limits.continuous === false ? discrete : fc.oneof(discrete, discrete, discrete, continuous);
}

/** Matrices with all that a format might lose. `limits` narrows them to what it can hold. */
export function matrices(limits = {}) {
  return distinctNames(2, 6, limits.names).chain((names) =>
    fc.array(column(names.length, limits), { minLength: 1, maxLength: 7 }).map((columns) => ({
      characters: columns.map(({ character }, at) => ({ number: at + 1, ...character })),
      taxa: names.map((name, row) => ({ name, cells: columns.map(({ cells }) => cells[row]) })),
      charsets: [
        { name: "odd_ones", characters: columns.flatMap((_, at) => (at % 2 === 0 ? [at + 1] : [])) },
      ],
    })),
  );
}

/** Continuous characters, from rows in which a pair is a range. */
export function measuredMatrix(rows) {
  const middle = ([low, high]) => Number((low / 2 + high / 2).toPrecision(15));
  const taxa = Object.entries<unknown[]>(rows).map(([name, cells]) => {
    const ranges = cells.flatMap((cell, at) => (Array.isArray(cell) ? [[at + 1, cell]] : []));
    return {
      name,
      cells: cells.map((cell) => (Array.isArray(cell) ? middle(cell) : cell)),
      ranges: ranges.length > 0 ? Object.fromEntries(ranges) : undefined,
    };
  });
  const characters = taxa[0].cells.map((_, at) => ({
    number: at + 1,
    kind: "continuous",
    ordered: false,
    weight: 1,
  }));
  return { characters, taxa, charsets: [] };
}
