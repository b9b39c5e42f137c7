// Puts TNT's tags on a tree, whose nodes they call by number.
import { isTip, parentsOf, type TreeNode, tipsOf } from "../../../model/tree.js";

/**
 * Tips are 0 to `taxonCount` − 1, and the root comes next. Then, for each tip in turn, the nodes on its way to the
 * root that have no number yet take the next ones, nearest the tip first.
 */
function nodesByNumber(
  root: TreeNode,
  tipNumbers: readonly number[],
  taxonCount: number,
): Map<number, TreeNode> {
  const parents = parentsOf(root);
  const nodes = new Map(tipsOf(root).map((tip, index) => [tipNumbers[index], tip]));
  const inner = new Set([root]);
  for (const [, tip] of [...nodes].sort(([a], [b]) => a - b)) {
    for (let node = parents.get(tip); node && !inner.has(node); node = parents.get(node)) inner.add(node);
  }
  for (const [index, node] of [...inner].entries()) nodes.set(taxonCount + index, node);
  return nodes;
}

/** Labels the inner nodes, and gives the numbers of the tags that have no inner node. */
export function placeTags(
  root: TreeNode,
  tags: ReadonlyMap<number, string>,
  tipNumbers: readonly number[],
  taxonCount: number,
): number[] {
  const nodes = nodesByNumber(root, tipNumbers, taxonCount);
  const unplaced: number[] = [];
  for (const [number, tag] of tags) {
    const node = nodes.get(number);
    if (node === undefined || isTip(node)) unplaced.push(number);
    else node.name = node.name === undefined || node.name === tag ? tag : `${node.name}/${tag}`;
  }
  return unplaced;
}
