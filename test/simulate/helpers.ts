import { expect } from "vitest";
import {
  scenarioFrom,
  simulatedDataset,
  simulateOnDrawnTrees,
  simulateOnGivenTrees,
} from "../../src/simulate/index.js";
import { createDataset, recordsOf } from "../../src/stream/dataset.js";

/** A table from rows such as "branch,age". */
export function table(...lines) {
  return { source: "table", rows: lines.map((text, at) => ({ line: at + 1, cells: text.split(",") })) };
}

/** Packed simulations on a Newick tree, or on drawn trees. A setting that names a file is looked up in `files`. */
export async function simulations({ newick, seed = 1, replicates = 1, files = {}, ...settings }) {
  const scenario = await scenarioFrom(settings, async (path) => table(...files[path]));
  const replication = { seed, replicates };
  if (newick === undefined) {
    return [...simulateOnDrawnTrees({ birth: 1, death: 0, ...settings }, scenario, replication)];
  }
  const input = createDataset("given", [{ type: "tree", role: "input", newick }]);
  const all = [];
  for await (const simulation of simulateOnGivenTrees([input], scenario, replication)) all.push(simulation);
  return all;
}

export async function simulate(settings) {
  return simulatedDataset((await simulations(settings))[0]);
}

/** The cells of the taxon or fossil with this name, or of the inner node with this number. */
export function cellsOf(dataset, name) {
  const rows = ["taxon", "node", "fossil"].flatMap((type) => recordsOf(dataset, type));
  return rows.find((row) => (row.name ?? row.number) === name).cells;
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;

export function covariance(xs, ys) {
  const [meanX, meanY] = [mean(xs), mean(ys)];
  return sum(xs.map((x, at) => (x - meanX) * (ys[at] - meanY))) / (xs.length - 1);
}

/** Right answers pass at 4.5 standard errors in all but one trial of 150,000. */
export function expectWithinError(observed, expected, standardError) {
  const message = `${observed} should be ${expected} ± ${standardError}`;
  expect(Math.abs(observed - expected), message).toBeLessThanOrEqual(4.5 * standardError + 1e-9);
}

export function expectShare(count, trials, chance) {
  expectWithinError(count, trials * chance, Math.sqrt(Math.max(0, trials * chance * (1 - chance))));
}

export function expectMean(values, expected) {
  expectWithinError(mean(values), expected, Math.sqrt(covariance(values, values) / values.length));
}

/** For jointly normal values. */
export function expectCovariance(xs, ys, expected) {
  const error = Math.sqrt((covariance(xs, xs) * covariance(ys, ys) + expected ** 2) / xs.length);
  expectWithinError(covariance(xs, ys), expected, error);
}
