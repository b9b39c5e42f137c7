// Links the children of each node of a flat tree.
import { type FlatTree, NONE } from "../parsimony/score/flat-tree.js";

/** A flat tree that can be walked downwards. In preorder, a node's first child is the next node. */
export interface LinkedTree extends FlatTree {
  nextSiblings: Int32Array;
}

export function linkTree(tree: FlatTree): LinkedTree {
  const { parents } = tree;
  const nextSiblings = new Int32Array(parents.length).fill(NONE);
  const laterChildren = new Int32Array(parents.length).fill(NONE);
  for (let node = parents.length - 1; node > 0; node--) {
    nextSiblings[node] = laterChildren[parents[node]];
    laterChildren[parents[node]] = node;
  }
  return { ...tree, nextSiblings };
}
