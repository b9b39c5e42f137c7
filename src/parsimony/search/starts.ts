// Takes a stream's trees as the starts of a search.
import { DataError } from "../../model/errors.js";
import { NameIndex } from "../../model/names.js";
import { parseNewick } from "../../model/newick.js";
import { randomFor } from "../../model/random.js";
import { tipPositions } from "../../model/splits.js";
import { tipNames } from "../../model/tree.js";
import { listed } from "../../model/wording.js";
import { type Dataset, latestTrees, treesOf } from "../../stream/dataset.js";
import type { TreeRecord } from "../../stream/records/index.js";
import { Engine } from "../engine/engine.js";
import { type Shape, shapeOf } from "../engine/shape.js";
import type { Problem } from "./problem.js";

/** Polytomies are resolved at random. */
export function shapesOf(
  records: readonly Pick<TreeRecord, "newick" | "resolved">[],
  problem: Problem,
  noun: string,
): Shape[] {
  const taxa = new NameIndex(problem.names);
  const random = randomFor(problem.seed, problem.datasetId, "polytomies");
  return records.map((record, index) => {
    const tree = parseNewick(record.resolved ?? record.newick);
    tipPositions(tipNames(tree), taxa, `${noun} ${index + 1}`, "the matrix");
    return shapeOf(tree, taxa, problem.packed.root, random);
  });
}

/** `remedy` ends the message for a tree that breaks the problem's demands. */
export function checkDemands(shapes: readonly Shape[], problem: Problem, noun: string, remedy: string): void {
  if (problem.demands.length === 0) return;
  const engine = new Engine(problem.packed);
  shapes.forEach((shape, index) => {
    engine.load(shape);
    // A group that a tree has costs it one step.
    const lacksGroup = engine.kernel.constraintSteps() > problem.packed.constraint.length;
    if (!lacksGroup && !engine.hasForbiddenGroup) return;
    const fault = lacksGroup ? "lacks a group of the constraint" : "has a forbidden group";
    throw new DataError(`${noun} ${index + 1} ${fault}; ${remedy}, or without ${listed(problem.demands)}`);
  });
}

/** The stream's best trees, or else its latest. */
export function startingShapes(dataset: Dataset, problem: Problem, flag: string): Shape[] {
  const best = treesOf(dataset, "best");
  const records = best.length > 0 ? best : latestTrees(dataset);
  if (records.length === 0) {
    throw new DataError(
      `${flag} starts from the trees in the stream, and dataset "${dataset.header.name}" has none; ` +
        "run mx-search first, or give a tree file to mx-read",
    );
  }
  const shapes = shapesOf(records, problem, "starting tree");
  checkDemands(shapes, problem, "starting tree", `search without ${flag}`);
  return shapes;
}
