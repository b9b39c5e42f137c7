// Measures Robinson–Foulds distances between trees.
import { type DistanceMatrix, mirrorLowerTriangle, squareOfZeros } from "../model/distances.js";
import { NameIndex } from "../model/names.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import { SplitNumbering } from "../model/splits.js";
import { pruneTree, type TreeNode, tipNames } from "../model/tree.js";
import { listed } from "../model/wording.js";

export interface NamedTree {
  name: string;
  /** Called when the tree is needed, so that thousands of trees need not be held at once. */
  root(): TreeNode;
}

export interface TreeDistanceOptions {
  /** Divide by the number of splits that the two trees have, so that 1 is no split in common. */
  scaled?: boolean;
}

/** The splits of each tree on the taxa of `trees[basis]`, or the index of a tree that has fewer. */
function numberedSplits(
  trees: readonly NamedTree[],
  basis: number,
  reporter: Reporter,
): Int32Array[] | number {
  const taxa = new NameIndex(tipNames(trees[basis].root()));
  const numbering = new SplitNumbering(taxa);
  const home = `tree "${trees[basis].name}"`;
  const prunedAway = new Set<string>();
  const splits: Int32Array[] = [];
  for (const [index, tree] of trees.entries()) {
    let root = tree.root();
    const names = tipNames(root);
    if (names.length < taxa.names.length) return index;
    if (names.length > taxa.names.length) {
      const places = new NameIndex(names).findAll(taxa.names, home, `tree "${tree.name}"`);
      const shared = new Set(places.map((place) => names[place]));
      for (const name of names) if (!shared.has(name)) prunedAway.add(name);
      root = pruneTree(root, (tip) => shared.has(tip.name ?? "")) as TreeNode;
    }
    splits.push(numbering.numbersOf(root, `tree "${tree.name}"`, home));
    if (index % 64 === 63) reporter.progress({ text: `tree ${index + 1} of ${trees.length}` });
  }
  if (prunedAway.size > 0) {
    reporter.warn(`compared without the taxa that some trees lack: ${listed([...prunedAway])}`);
  }
  return splits;
}

/**
 * Each tree as its departures from the majority: the rare splits that it has and the common ones that it lacks.
 * Two trees differ in the same splits as before, but similar trees now have short lists.
 */
function departures(splits: readonly Int32Array[]): number[][] {
  const frequency: number[] = [];
  for (const tree of splits) for (const split of tree) frequency[split] = (frequency[split] ?? 0) + 1;
  const isCommon = (split: number): boolean => 2 * frequency[split] > splits.length;
  const common = [...frequency.keys()].filter(isCommon);
  const lastHolder = new Int32Array(frequency.length).fill(-1);
  return splits.map((tree, index) => {
    for (const split of tree) lastHolder[split] = index;
    const lacking = common.filter((split) => lastHolder[split] !== index);
    return [...tree.filter((split) => !isCommon(split)), ...lacking];
  });
}

/**
 * Robinson–Foulds distances: the number of splits in one unrooted tree but not the other. Trees with further taxa
 * are first pruned to those of the smallest tree.
 */
export function treeDistances(
  trees: readonly NamedTree[],
  reporter: Reporter = silentReporter,
  { scaled = false }: TreeDistanceOptions = {},
): DistanceMatrix {
  const size = trees.length;
  const values = squareOfZeros(size, "tree");
  let splits: Int32Array[] | number = size === 0 ? [] : 0;
  while (typeof splits === "number") splits = numberedSplits(trees, splits, reporter);

  const lists = departures(splits);
  const splitCounts = splits.map((tree) => tree.length);
  const holders = new Map<number, number[]>();
  const shared = new Int32Array(size);
  lists.forEach((list, row) => {
    shared.fill(0);
    for (const split of list) {
      const earlier = holders.get(split) ?? [];
      for (let index = 0; index < earlier.length; index++) shared[earlier[index]]++;
      if (earlier.push(row) === 1) holders.set(split, earlier);
    }
    for (let other = 0; other < row; other++) {
      const apart = list.length + lists[other].length - 2 * shared[other];
      values[row * size + other] =
        scaled && apart > 0 ? apart / (splitCounts[row] + splitCounts[other]) : apart;
    }
  });
  mirrorLowerTriangle(values, size);
  return { by: "tree", names: trees.map((tree) => tree.name), values };
}
