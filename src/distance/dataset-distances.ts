// Chooses what a dataset offers to measure: its matrix, ancestors or trees.

import { type DistanceMatrix, nodeNames } from "../model/distances.js";
import { DataError } from "../model/errors.js";
import { checkMatrix, type Matrix, taxonNames } from "../model/matrix.js";
import { parseNewick } from "../model/newick.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { chosenTrees } from "../stream/choose-trees.js";
import { type Dataset, hasMatrix, matrixOf, recordsOf, treesOf } from "../stream/dataset.js";
import type { TreeRecord, TreeRole } from "../stream/records/index.js";
import { matrixDistances } from "./matrix-distances.js";
import type { DistanceOptions } from "./options.js";
import { type TreeDistanceOptions, treeDistances } from "./tree-distances.js";

/** `matrixOf`, with advice for a dataset that holds something else to measure. */
export function matrixToMeasure(dataset: Dataset): Matrix {
  if (hasMatrix(dataset)) return matrixOf(dataset);
  const lack = `dataset "${dataset.header.name}" has no character matrix`;
  if (treesOf(dataset).length > 0) {
    throw new DataError(`${lack}; give one to mx-read, or compare its trees with --by tree`);
  }
  if (recordsOf(dataset, "distance").length === 0) return matrixOf(dataset);
  throw new DataError(`${lack}; its distances can go straight to mx-trim, mx-ord or mx-cluster`);
}

/** The distances between the matrix's taxa and the dataset's ancestors, which follow in the order of their numbers. */
export function distancesWithNodes(
  dataset: Dataset,
  matrix: Matrix,
  options: DistanceOptions = {},
  reporter: Reporter = silentReporter,
): DistanceMatrix {
  const ancestors = recordsOf(dataset, "node").sort((a, b) => a.number - b.number);
  if (ancestors.length === 0) {
    throw new DataError(
      `dataset "${dataset.header.name}" has no ancestors for --nodes; pipe it through mx-anc first, ` +
        "or run mx-sim without --no-ancestors",
    );
  }
  const numbers = ancestors.map(({ number }) => number);
  const names = nodeNames(numbers, taxonNames(matrix));
  const added = ancestors.map(({ cells }, index) => ({ name: names[index], cells }));
  checkMatrix({ ...matrix, taxa: added });
  const whole = { ...matrix, taxa: matrix.taxa.concat(added) };
  const distances = matrixDistances(whole, { ...options, by: "taxon" }, reporter);
  return { ...distances, nodes: [...matrix.taxa.map(() => undefined), ...numbers] };
}

/** The trees' own names where those tell them apart, else their places from 1. */
function treeNames(trees: readonly TreeRecord[]): string[] {
  const names = trees.map((tree, index) =>
    tree.role === "true" ? "true" : (tree.name ?? String(index + 1)),
  );
  if (new Set(names).size === names.length) return names;
  const lone = trees.filter((tree) => tree.role === "true").length === 1;
  return trees.map((tree, index) => (lone && tree.role === "true" ? "true" : String(index + 1)));
}

/** Between the trees with `role`, or the latest stage's, and then the `true` tree if there is one. */
export function datasetTreeDistances(
  dataset: Dataset,
  role?: TreeRole,
  reporter: Reporter = silentReporter,
  options: TreeDistanceOptions = {},
): DistanceMatrix & { fromTrue?: number[] } {
  const trees = [...new Set([...chosenTrees(dataset, role), ...treesOf(dataset, "true")])];
  if (trees.length === 1) {
    reporter.warn(
      trees[0].role === "true"
        ? "there is only the true tree to compare; pipe the dataset through mx-search first"
        : "there is only one tree to compare",
    );
  }
  const named = treeNames(trees).map((name, index) => ({
    name,
    root: () => parseNewick(trees[index].newick),
  }));
  const distances = treeDistances(named, reporter, options);
  const truth = trees.findIndex((tree) => tree.role === "true");
  if (truth < 0) return distances;
  const fromTrue = Array.from(distances.values.subarray(truth * trees.length, (truth + 1) * trees.length));
  return { ...distances, fromTrue };
}
