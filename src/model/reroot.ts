// Moves a tree's root so that its labels stay true: a support value belongs to a branch, and a name to a clade.
import { isTip, parentsOf, rerootTree, type TreeNode } from "./tree.js";

/** Whether an inner label is one or more support values, such as 95, 1e-3, 3/95 or 87%, and not a clade's name. */
export function isSupportLabel(label: string): boolean {
  return !/\p{L}/u.test(label.replace(/(?<=\d)e[-+]?\d|\bNA\b|\binf\b/gi, ""));
}

export interface Rerooted {
  root: TreeNode;
  droppedNames: string[];
  moved: boolean;
}

/** Roots on the branch above `lower`, leaving no length on the other side. */
function rerootWithNames(root: TreeNode, lower: TreeNode): Rerooted {
  const parents = parentsOf(root);
  const droppedNames: string[] = [];
  for (let node = parents.get(lower); node !== undefined && node !== root; node = parents.get(node)) {
    if (!node.name || isSupportLabel(node.name)) continue;
    droppedNames.push(node.name);
    node.name = undefined;
  }
  const rerooted = rerootTree(root, lower);
  // All the taxa are a clade wherever the root is.
  if (root.name !== undefined && !isSupportLabel(root.name)) rerooted.name = root.name;
  return { root: rerooted, droppedNames, moved: true };
}

/** Roots the tree on the branch above `lower`. The tree has no nodes of one child, and is used up. */
export function rootOnBranch(root: TreeNode, lower: TreeNode): Rerooted {
  if (root.children.length === 2 && root.children.includes(lower))
    return { root, droppedNames: [], moved: false };
  const rerooted = rerootWithNames(root, lower);
  const [near, far] = rerooted.root.children;
  if (isTip(near) || isTip(far)) return rerooted;
  // The two halves are one branch of the unrooted tree, and each is a group of the rooted one.
  if (near.length !== undefined) near.length = far.length = near.length / 2;
  if (near.name !== undefined && isSupportLabel(near.name)) far.name = near.name;
  return rerooted;
}

/** Makes a node of three or more branches the root. The tree has no nodes of one child, and is used up. */
export function rootAtNode(root: TreeNode, node: TreeNode): Rerooted {
  if (node === root) return { root, droppedNames: [], moved: false };
  const rerooted = rerootWithNames(root, node.children[0]);
  const [first, rest] = rerooted.root.children;
  rerooted.root.children = [first, ...rest.children];
  return rerooted;
}
