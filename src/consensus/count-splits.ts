// Counts how often each split occurs among trees.

import { DataError } from "../model/errors.js";
import type { NameIndex } from "../model/names.js";
import { parseNewick } from "../model/newick.js";
import {
  areCompatible,
  outlineOf,
  prunedOutline,
  type Split,
  splitsOfOutline,
  type TreeOutline,
} from "../model/splits.js";
import type { TreeNode } from "../model/tree.js";
import { scanNewick } from "./scan-newick.js";

/** Newick is parsed a tree at a time, so a long list of it takes little memory. */
export type TreeOrNewick = TreeNode | string;

/** `source` names the tree in the message if it cannot be read. */
export function asTree(tree: TreeOrNewick, source: string): TreeNode {
  if (typeof tree !== "string") return tree;
  try {
    return parseNewick(tree);
  } catch (error) {
    throw error instanceof DataError ? new DataError(`${source}: ${error.message}`) : error;
  }
}

export interface Sample {
  trees: readonly TreeOrNewick[];
  /** What a message calls one of them: "best tree". */
  noun: string;
}

/** `home` names the tree that `taxa` came from. */
export function outlineAt(
  { trees, noun }: Sample,
  position: number,
  taxa: NameIndex,
  home: string,
): TreeOutline {
  const tree = trees[position];
  const source = `${noun} ${position + 1}`;
  const scanned = typeof tree === "string" ? scanNewick(tree, taxa) : undefined;
  return scanned ?? outlineOf(asTree(tree, source), taxa, source, home);
}

/** Calls `visit` with each tree's splits, once it is pruned to the first `kept` of the taxa. */
export function forEachTree(
  sample: Sample,
  taxa: NameIndex,
  home: string,
  visit: (splits: Split[], position: number) => void,
  kept = taxa.names.length,
): void {
  for (let position = 0; position < sample.trees.length; position++) {
    visit(splitsOfOutline(prunedOutline(outlineAt(sample, position, taxa, home), kept)), position);
  }
}

/** How many trees have each split. */
export class SplitCounts {
  // A counter in an object saves a second look-up for each split of each tree.
  private readonly counters = new Map<Split, { count: number }>();
  private commonestFirst: [Split, { count: number }][] | undefined;

  /** The splits of interest may be given ahead, with a count of 0. */
  constructor(expected: readonly Split[] = []) {
    for (const split of expected) this.counters.set(split, { count: 0 });
  }

  /** Counts one tree. Unless `admitNew`, splits that have not been met before are passed over. */
  add(splits: readonly Split[], admitNew: boolean): void {
    this.commonestFirst = undefined;
    for (const split of splits) {
      const counter = this.counters.get(split);
      if (counter !== undefined) counter.count++;
      else if (admitNew) this.counters.set(split, { count: 1 });
    }
  }

  countOf(split: Split): number {
    return this.counters.get(split)?.count ?? 0;
  }

  inAtLeast(count: number): Split[] {
    const splits: Split[] = [];
    for (const [split, counter] of this.counters) if (counter.count >= count) splits.push(split);
    return splits;
  }

  /** The count of the commonest split that contradicts `split`, among `total` trees. */
  strongestRival(split: Split, total: number): number {
    // No tree has both a split and its rival.
    const most = total - this.countOf(split);
    if (most === 0) return 0;
    this.commonestFirst ??= [...this.counters].sort((a, b) => b[1].count - a[1].count);
    const rival = this.commonestFirst.find(
      ([other, { count }]) => count <= most && !areCompatible(split, other),
    );
    return rival?.[1].count ?? 0;
  }
}
