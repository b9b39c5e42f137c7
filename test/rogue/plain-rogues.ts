// The slow, plain twin of src/rogue, and sets of trees with rogues in them.
import { randomBelow, shuffle } from "../../src/model/random.js";
import { preorder, pruneTree, tipNames } from "../../src/model/tree.js";
import { plainSplits } from "../model/plain-splits.js";
import { randomTree } from "../support/samples.js";

const doubleFactorial = (n) => (n <= 1 ? 1 : n * doubleFactorial(n - 2));

export const without = (tree, dropped) => pruneTree(tree, (tip) => !dropped.includes(tip.name));

/** The information in the consensus of the trees without the dropped taxa, by Smith's (2022) formula as written. */
export function plainBits(trees, rule, dropped) {
  const kept = tipNames(trees[0]).filter((name) => !dropped.includes(name));
  const counts = new Map();
  for (const split of trees.flatMap((tree) => plainSplits(without(tree, dropped), kept[0]))) {
    counts.set(split, (counts.get(split) ?? 0) + 1);
  }
  const all = doubleFactorial(2 * kept.length - 5);
  let bits = 0;
  for (const [split, count] of counts) {
    const [p, q] = [count / trees.length, 1 - count / trees.length];
    if (rule === "strict" ? p < 1 : p <= 0.5) continue;
    const size = split.split(" ").length;
    const having = doubleFactorial(2 * size - 3) * doubleFactorial(2 * (kept.length - size) - 3);
    bits += Math.log2(all) + p * Math.log2(p / having) + (q > 0 ? q * Math.log2(q / (all - having)) : 0);
  }
  return bits;
}

export function subsetsOf(items) {
  return items.reduce((sets, item) => sets.concat(sets.map((set) => [...set, item])), [[]]);
}

function graft(root, scion, random) {
  const nodes = preorder(root);
  const host = nodes[randomBelow(random, nodes.length)];
  Object.assign(host, { name: undefined, children: [{ ...host }, scion] });
}

/** Trees that share a backbone, on which each of the `wanderers`, a list of names, lands anywhere as a clade. */
export function wanderingTrees(stable, wanderers, count, random, noise = 0) {
  const backbone = randomTree(stable, random);
  return Array.from({ length: count }, () => {
    const strays = shuffle([...stable], random).slice(0, random() < noise ? 1 : 0);
    const tree = without(backbone, strays);
    for (const names of [...strays.map((name) => [name]), ...wanderers])
      graft(tree, randomTree(names, random), random);
    return tree;
  });
}
