import { expect, test } from "vitest";
import { formatNewick, parseNewick } from "../../src/model/newick.js";
import { randomBelow, randomFor, shuffle } from "../../src/model/random.js";
import {
  numberNodes,
  postorder,
  preorder,
  pruneTree,
  rerootTree,
  tipNames,
  tipsOf,
} from "../../src/model/tree.js";
import { ladder, namesFor, plainSplits, untidyTree } from "./plain-splits.js";

function pathLength(tree, a, b) {
  const separates = (node) => tipNames(node).includes(a) !== tipNames(node).includes(b);
  return preorder(tree)
    .filter(separates)
    .reduce((sum, node) => sum + node.length, 0);
}

test("nodes are walked in order, and numbered as ape does", () => {
  const tree = parseNewick("((a,b)x,(c,d)y)r;");
  const names = (nodes) => [...nodes].map((node) => node.name).join("");
  expect([preorder(tree), postorder(tree), numberNodes(tree).keys()].map(names)).toEqual([
    "rxabycd",
    "abxcdyr",
    "abcdrxy",
  ]);
});

test("rerooting keeps the splits, and both it and pruning keep the paths between tips", () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = randomFor(seed);
    const tree = untidyTree(namesFor(3 + randomBelow(random, 8)), random);
    for (const node of preorder(tree).slice(1)) node.length = randomBelow(random, 9);
    const [outgroup, a, b] = shuffle(tipsOf(tree), random);
    const rerooted = rerootTree(tree, outgroup);
    expect(rerooted.children[0].name).toBe(outgroup.name);
    expect(plainSplits(rerooted, "t0")).toEqual(plainSplits(tree, "t0"));
    expect(pathLength(rerooted, a.name, outgroup.name)).toBe(pathLength(tree, a.name, outgroup.name));
    for (const changed of [rerooted, pruneTree(tree, (tip) => tip !== outgroup)]) {
      expect(pathLength(changed, a.name, b.name)).toBe(pathLength(tree, a.name, b.name));
    }
  }
});

test("support values stay with their branches when the root moves", () => {
  const tree = parseNewick("(a,(b,(c,(d,e)90)70));");
  expect(formatNewick(rerootTree(tree, tipsOf(tree)[4]))).toBe("(e,(d,(c,(b,a)70)90));");
});

test("a support value on one side of the old root is not lost", () => {
  for (const newick of ["((a,b)80,(c,d));", "((a,b),(c,d)80);"]) {
    const tree = parseNewick(newick);
    expect(formatNewick(rerootTree(tree, tipsOf(tree)[0]))).toBe("(a,(b,(c,d)80));");
  }
});

test("a ladder of 10,000 tips is written, read, rerooted and pruned", () => {
  const names = namesFor(10_000);
  const tree = parseNewick(formatNewick(ladder(names)));
  expect(tipNames(rerootTree(tree, tipsOf(tree)[0]))).toEqual(names);
  expect(tipNames(pruneTree(tree, (tip) => tip.name !== "t5"))).toEqual(names.toSpliced(5, 1));
  expect(pruneTree(tree, () => false)).toBeUndefined();
});
