// Roots a tree for the characters whose length depends on the root.
import type { NameIndex } from "../../model/names.js";
import { outgroupPositions } from "../../model/outgroup.js";
import { rerootTree } from "../../model/tree.js";
import { type CodedCharacter, isSymmetric } from "../characters/coding.js";
import { type FlatTree, flattenTree } from "./flat-tree.js";

/** Whether the character's length depends on the root. */
export function isAsymmetric({ costs }: CodedCharacter): boolean {
  return costs !== undefined && !isSymmetric(costs);
}

/** The tree rooted by the first of the outgroup that it has. If it has none, its first in the matrix stands in. */
export function rootedOnOutgroup(tree: FlatTree, names: NameIndex, outgroup?: string): FlatTree {
  const named = outgroup === undefined ? [] : outgroupPositions(outgroup, names);
  const tip = tree.rows.indexOf(named.find((row) => tree.taxa.includes(row)) ?? tree.taxa[0]);
  const [root] = tree.nodes;
  if (tree.parents[tip] === 0 && root.children.length === 2) return tree;
  return flattenTree(rerootTree(root, tree.nodes[tip]), names);
}
