// Follows a tree's branches through a pruning.
import { isTip, numberNodes, postorder, preorder, pruneTree, type TreeNode } from "../model/tree.js";

/** Where a branch of the whole tree lies in the pruned one. */
export interface BranchFate {
  /** The number of the branch that it has become part of. */
  branch: number;
  /** Its lower node is still a node. */
  survives: boolean;
  /** The shares of the new branch, from its rootward end, at which it begins and ends. */
  start: number;
  end: number;
}

export interface BranchMap {
  /** By old number. Branches that lead only to dropped tips have no entry. */
  fates: Map<number, BranchFate>;
  /** The new root's number. */
  root: number;
  /** The old root has dissolved and had no stem, so what happened before the new root is off the tree. */
  stemLost: boolean;
}

type Numbered = TreeNode & { number?: number };

/** The chains of branches that pruning joins into one, each from its surviving node up. */
function chainsOf(root: TreeNode, keep: (tip: TreeNode) => boolean): TreeNode[][] {
  const chainOf = new Map<TreeNode, TreeNode[]>();
  for (const node of postorder(root)) {
    const live = node.children.filter((child) => chainOf.has(child));
    if (isTip(node) ? !keep(node) : live.length === 0) continue;
    const chain = live.length === 1 ? (chainOf.get(live[0]) as TreeNode[]) : [];
    chain.push(node);
    chainOf.set(node, chain);
  }
  return [...new Set(chainOf.values())];
}

/** How node numbers and places along branches change when a tree is pruned to at least one tip. */
export function branchMap(root: TreeNode, keep: (tip: TreeNode) => boolean): BranchMap {
  // Pruning copies a node's fields, so each survivor carries its old number into the new tree.
  for (const [node, number] of numberNodes(root)) (node as Numbered).number = number;
  const pruned = pruneTree(root, keep) as Numbered;
  const newNumbers = numberNodes(pruned);
  const renumbered = new Map(
    preorder(pruned).map((node: Numbered) => [node.number, newNumbers.get(node) as number]),
  );
  const fates = new Map<number, BranchFate>();
  for (const chain of chainsOf(root, keep) as Numbered[][]) {
    const branch = renumbered.get(chain[0].number) as number;
    const total = chain.reduce((sum, { length = 0 }) => sum + length, 0);
    let above = 0;
    for (const node of chain.toReversed()) {
      const start = total > 0 ? above / total : 0;
      above += node.length ?? 0;
      const survives = node === chain[0];
      fates.set(node.number as number, {
        branch,
        survives,
        start,
        end: survives ? 1 : total > 0 ? above / total : 0,
      });
    }
  }
  const stemLost = root.length === undefined && pruned.number !== (root as Numbered).number;
  return { fates, root: newNumbers.get(pruned) as number, stemLost };
}
