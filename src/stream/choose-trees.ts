// Chooses the trees that a command works on, by role and by number.
import { DataError } from "../model/errors.js";
import { counted } from "../model/wording.js";
import { type Dataset, latestTrees, treesOf } from "./dataset.js";
import type { TreeRecord, TreeRole } from "./records/index.js";

export function requireTrees(dataset: Dataset): TreeRecord[] {
  const trees = treesOf(dataset);
  if (trees.length > 0) return trees;
  throw new DataError(
    `dataset "${dataset.header.name}" has no trees; find some with mx-search, or read some: mx-read MATRIX TREES`,
  );
}

/** The trees of a role, or of the latest stage. There is at least one. */
export function chosenTrees(dataset: Dataset, role?: TreeRole): TreeRecord[] {
  const roles = [...new Set(requireTrees(dataset).map((tree) => tree.role))];
  const trees = role === undefined ? latestTrees(dataset) : treesOf(dataset, role);
  if (trees.length > 0) return trees;
  throw new DataError(
    `dataset "${dataset.header.name}" has no ${role} trees; --role can be: ${roles.join(", ")}`,
  );
}

/** The tree that `--tree number` means among `chosenTrees`, counting from 1. */
export function chosenTree(dataset: Dataset, role: TreeRole | undefined, number: number): TreeRecord {
  const trees = chosenTrees(dataset, role);
  if (trees[number - 1] !== undefined) return trees[number - 1];
  throw new DataError(
    `--tree ${number}: dataset "${dataset.header.name}" has only ${counted(trees.length, `${trees[0].role} tree`)}`,
  );
}
