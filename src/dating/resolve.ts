// Resolves polytomies at random.
import { type Random, randomBelow } from "../model/random.js";
import { foldTree, type TreeNode } from "../model/tree.js";

/** Each clade in turn joins any branch so far, the root's included, which makes all rooted resolutions equally likely. */
function joinAtRandom(clades: readonly TreeNode[], random: Random): TreeNode[] {
  const top = [clades[0]];
  const branches: [siblings: TreeNode[], place: number][] = [[top, 0]];
  for (const clade of clades.slice(1)) {
    const [siblings, place] = branches[randomBelow(random, branches.length)];
    const children = [siblings[place], clade];
    siblings[place] = { children };
    branches.push([children, 0], [children, 1]);
  }
  return top[0].children;
}

/** A copy with no polytomy, and without lengths. */
export function resolvedAtRandom(root: TreeNode, random: Random): TreeNode {
  return foldTree<TreeNode>(root, ({ name }, children) => ({
    name,
    children: children.length > 2 ? joinAtRandom(children, random) : children,
  }));
}
