// What the run records say of a dataset's best trees.
import { type Dataset, recordsOf, treesOf } from "./dataset.js";
import type { RunRecord } from "./records/index.js";

// Fractional scores that were summed in another order differ in their last digits.
const SCORE_TOLERANCE = 1e-11;

export function isSameScore(a: unknown, b: unknown): boolean {
  if (typeof a !== "number" || typeof b !== "number") return false;
  return a === b || Math.abs(a - b) <= SCORE_TOLERANCE * Math.max(1, Math.min(Math.abs(a), Math.abs(b)));
}

/** The run that made the best trees: a search, or an mx-bremer that corrected them. */
export function runOfBestTrees(dataset: Dataset): RunRecord | undefined {
  return recordsOf(dataset, "run").findLast(
    ({ tool, shard, result }) =>
      tool === "mx-search" || (tool === "mx-bremer" && !shard && result?.corrected),
  );
}

/** What that run knew of the equally short trees that it had no room for, while the best trees have its score. */
export function unkeptConsensus(dataset: Dataset): string | undefined {
  const { strictConsensus, score } = runOfBestTrees(dataset)?.result ?? {};
  const stillHolds = treesOf(dataset, "best").every((tree) => isSameScore(tree.score, score));
  return typeof strictConsensus === "string" && stillHolds ? strictConsensus : undefined;
}

export const UNSETTLED_WARNING =
  "the shortest trees lie on more islands than the challenge could cover, so the consensus may have false groups; " +
  "mx-bremer, or mx-search --effort thorough, looks harder";
