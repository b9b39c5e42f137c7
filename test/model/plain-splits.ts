// The slow, plain twin of src/model/splits.ts, and the trees to try both on.
import { randomBelow, shuffle } from "../../src/model/random.js";
import { preorder, tipNames } from "../../src/model/tree.js";

export function namesFor(count) {
  return Array.from({ length: count }, (_, position) => `t${position}`);
}

/** Each split as the sorted names, joined by spaces, on the side away from `outgroup`. */
export function plainSplits(tree, outgroup) {
  const all = tipNames(tree);
  const sides = preorder(tree)
    .map(tipNames)
    .map((below) => (below.includes(outgroup) ? all.filter((name) => !below.includes(name)) : below))
    .filter((side) => side.length >= 2 && side.length <= all.length - 2);
  return [...new Set(sides.map((side) => side.sort().join(" ")))].sort();
}

/** A tree with polytomies and nodes of one child. */
export function untidyTree(names, random) {
  const parts = names.map((name) => ({ name, children: [] }));
  while (parts.length > 1 || random() < 0.2) {
    const size = [1, 2, 2, 2, 2, 2, 3, 4][randomBelow(random, 8)];
    parts.push({ children: shuffle(parts, random).splice(0, size) });
  }
  return parts[0];
}

export function ladder(names) {
  return names.map((name) => ({ name, children: [] })).reduce((below, tip) => ({ children: [below, tip] }));
}
