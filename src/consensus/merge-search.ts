// Combines the shards of a search into one result.

import { NameIndex } from "../model/names.js";
import { formatNewick } from "../model/newick.js";
import type { TreeRecord } from "../stream/records/index.js";
import { isSameScore } from "../stream/search-result.js";
import { consensusOf, orderedTaxa } from "./consensus.js";
import { asTree, forEachTree } from "./count-splits.js";
import type { Share } from "./shares.js";

function searchScore({ result }: Share): number {
  return typeof result?.score === "number" ? result.score : Number.POSITIVE_INFINITY;
}

function least(scores: readonly number[]): number {
  return scores.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
}

function distinctTrees(trees: TreeRecord[], known: readonly string[]): TreeRecord[] {
  const home = "best tree 1";
  const taxa = new NameIndex(orderedTaxa(asTree(trees[0].newick, home), known, home));
  const distinct = new Map<string, TreeRecord>();
  forEachTree(
    { trees: trees.map((tree) => tree.newick), noun: "best tree" },
    taxa,
    home,
    (splits, position) => {
      const key = splits.sort().join("");
      if (!distinct.has(key)) distinct.set(key, trees[position]);
    },
  );
  return [...distinct.values()];
}

function total(shares: readonly Share[], field: string): number | undefined {
  const counts = shares.map(({ result }) => result?.[field]).filter((count) => typeof count === "number");
  return counts.length === 0 ? undefined : counts.reduce((a, b) => a + b);
}

function mergedResult(shares: readonly Share[], trees: readonly TreeRecord[], known: readonly string[]) {
  const productive = shares.filter((share) => share.trees.length > 0);
  const found = least(productive.map(searchScore));
  const winners = productive.filter((share) => isSameScore(searchScore(share), found));
  const results = winners.map((share) => share.result ?? {});
  const unkept = results.map((result) => result.strictConsensus).filter((tree) => typeof tree === "string");
  return {
    score: results[0].score,
    hits: total(winners, "hits"),
    replicates: total(shares, "replicates"),
    trees: trees.length,
    bufferFull: results.some((result) => result.bufferFull),
    exhaustive: results.some((result) => result.exhaustive) || undefined,
    // The merged consensus has only groups that each of these shards has.
    challenged: results.some((result) => result.challenged),
    islands: Math.max(...results.map(({ islands = 0 }) => islands as number)) || undefined,
    unsettled:
      (results.every((result) => !result.challenged || result.unsettled) &&
        results.some((result) => result.unsettled)) ||
      undefined,
    strictConsensus: unkept.length > 0 ? formatNewick(consensusOf(unkept, { taxa: known }).tree) : undefined,
    stopped: shares.map(({ result }) => result?.stopped).find((reason) => reason !== undefined),
  };
}

/**
 * The shortest trees of a search's shards, each once, and the result that its run record should then have.
 * `known` are the matrix's taxa.
 */
export function mergeSearch(
  shares: readonly Share[],
  known: readonly string[],
): { trees: TreeRecord[]; result?: Record<string, unknown> } {
  // A later stage may have scored the trees anew, or taken their scores away.
  const scored = shares.flatMap((share) =>
    share.trees.map((tree) => ({ tree, score: tree.score ?? searchScore(share) })),
  );
  if (scored.length === 0) return { trees: [] };
  const shortest = least(scored.map(({ score }) => score));
  const trees = distinctTrees(
    scored.filter(({ score }) => isSameScore(score, shortest)).map(({ tree }) => tree),
    known,
  );
  return { trees, result: mergedResult(shares, trees, known) };
}
