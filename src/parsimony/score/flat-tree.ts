// Lays a tree out in arrays for scoring.
import { DataError } from "../../model/errors.js";
import type { NameIndex } from "../../model/names.js";
import { isTip, preorder, type TreeNode } from "../../model/tree.js";

export const NONE = -1;

/** A tree as arrays in preorder, so that the root is node 0 and a parent precedes its children. */
export interface FlatTree {
  nodes: TreeNode[];
  /** NONE for the root. */
  parents: Int32Array;
  /** A tip's row in the matrix; NONE for an inner node. */
  rows: Int32Array;
  /** The rows of all the tips, ascending. */
  taxa: number[];
}

/** `source` names the tree in messages. */
export function flattenTree(root: TreeNode, names: NameIndex, source = "the tree"): FlatTree {
  const nodes = preorder(root);
  const tips = nodes.filter(isTip);
  if (tips.some((tip) => !tip.name))
    throw new DataError(`${source} has a tip with no name; name or remove it`);
  const tipRows = names.findAll(
    tips.map((tip) => tip.name as string),
    source,
  );
  const taxa = tipRows.toSorted((a, b) => a - b);
  const repeated = taxa.find((row, at) => row === taxa[at - 1]);
  if (repeated !== undefined) {
    throw new DataError(`${source} has taxon "${names.names[repeated]}" more than once; remove all but one`);
  }

  const parents = new Int32Array(nodes.length);
  const rows = new Int32Array(nodes.length);
  const awaitingChild = [NONE];
  let tip = 0;
  nodes.forEach((node, at) => {
    parents[at] = awaitingChild.pop() as number;
    rows[at] = isTip(node) ? tipRows[tip++] : NONE;
    for (const _ of node.children) awaitingChild.push(at);
  });
  return { nodes, parents, rows, taxa };
}
